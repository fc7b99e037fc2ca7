function table = leadline_options(options)
% LEADLINE_OPTIONS  List leadline's options.
%
%   LEADLINE_OPTIONS prints every option with its default, range and meaning.
%
%   table = LEADLINE_OPTIONS returns them as a struct array of texts, with the fields
%   name, aliases, values, default, help and value.
%
%   table = LEADLINE_OPTIONS(options) checks a struct such as struct('gap', 1e-6), and
%   shows its effect in the field value.
%
%   A solve takes such a struct as ops.leadline in YALMIP, and as Prob.leadline in
%   TOMLAB-style calls.
%
%   See also LEADLINE_OPTIMIZE, LEADLINE_RUN.
if nargin < 1
    options = struct();
end
rows = call_library('options', struct(), option_list(options), []);
if nargout > 0
    table = rows;
    return
end
for k = 1:numel(rows)
    fprintf('%s = %s (%s)\n    %s\n', rows(k).name, rows(k).value, rows(k).values, rows(k).help);
end
end
