function Prob = ProbCheck(Prob, varargin)
% PROBCHECK  Give a problem the fields that it lacks.
%
%   Prob = PROBCHECK(Prob, solver) adds those of PROBDEF, and sets N, mLin and mNonLin, the
%   numbers of variables and of linear and nonlinear constraints. The data are checked
%   when the problem is solved.
%
%   See also PROBDEF, LEADLINE_RUN.
if nargin < 1 || ~isstruct(Prob) || ~isscalar(Prob)
    error('leadline:argument', 'Prob must be a struct');
end
Prob = completed(Prob, ProbDef());
Prob.N = max([Prob.N, numel(Prob.x_0), numel(Prob.x_L), numel(Prob.x_U), numel(Prob.QP.c), size(Prob.A, 2), ...
              size(Prob.QP.F, 1) * isnumeric(Prob.QP.F)]);
Prob.mLin = size(Prob.A, 1);
Prob.mNonLin = max(numel(Prob.c_L), numel(Prob.c_U));
end

function structure = completed(structure, defaults)
for field = fieldnames(defaults).'
    name = field{1};
    if ~isfield(structure, name) || isempty(structure.(name))
        structure.(name) = defaults.(name);
    elseif isstruct(defaults.(name))
        structure.(name) = completed(structure.(name), defaults.(name));
    end
end
end
