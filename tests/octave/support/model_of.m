function p = model_of(c, rows, varargin)
% A struct as YALMIP's export makes it, with inequalities and plain variables. Further arguments are pairs of a field,
% which may be nested as in 'K.f', and its value.
n = numel(c);
K = struct('f', 0, 'l', size(rows, 1), 'c', 0, 'q', 0, 'r', 0, 'e', 0, 'p', 0, 's', 0, 'm', 0);
p = struct('c', c(:), 'f', 0, 'Q', sparse(n, n), 'F_struc', sparse(rows), 'K', K, 'monomtable', speye(n), ...
           'lb', -Inf(n, 1), 'ub', Inf(n, 1), 'options', struct('verbose', 0, 'debug', 1));
for k = 1:2:numel(varargin)
    fields = strsplit(varargin{k}, '.');
    p = setfield(p, fields{:}, varargin{k + 1});
end
end
