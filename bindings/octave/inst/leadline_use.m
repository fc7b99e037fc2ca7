function folder = leadline_use(name)
% LEADLINE_USE  Put one of leadline's optional folders at the front of the path.
%
%   LEADLINE_USE YALMIP makes sdpsettings('solver', 'leadline') work. It shadows YALMIP's
%   definesolvers, so call it after YALMIP has been added to the path.
%
%   LEADLINE_USE TOMLAB gives the names of the TOMLAB /MINLP guide: tomRun, qpAssign,
%   bqpdTL, filSQPs and so on.
%
%   folder = LEADLINE_USE(...) also returns the folder, which rmpath takes off again.
%
%   See also LEADLINE_OPTIMIZE, LEADLINE_RUN.
if nargin < 1 || ~ischar(name) || ~any(strcmpi(name, {'yalmip', 'tomlab'}))
    error('leadline:argument', 'leadline_use takes ''yalmip'' or ''tomlab''');
end
place = fullfile(fileparts(mfilename('fullpath')), lower(name));
addpath(place);
if nargout > 0
    folder = place;
end
end
