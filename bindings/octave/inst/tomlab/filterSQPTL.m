function Result = filterSQPTL(varargin)
% FILTERSQPTL  Solve a nonlinear program in TOMLAB's format.
%
%   Result = FILTERSQPTL(Prob) is LEADLINE_RUN('filterSQP', Prob).
%
%   Result = FILTERSQPTL(funfdf, funcdc, Prob) takes the objective and the constraints from
%
%       [f, g] = funfdf(x, Prob, mode, nstate)
%       [c, dc] = funcdc(x, Prob, mode, nstate)
%
%   given as handles or names. A function that declares three outputs returns mode first,
%   as for FILSQPS. For [], 'nlp_fg' and 'nlp_cdcS', Prob.FUNCS is used.
%
%   See also LEADLINE_RUN, CONASSIGN, FILSQPS.
if nargin == 3
    Prob = with_paired_functions(varargin{[3, 1, 2]});
elseif nargin == 1
    Prob = varargin{1};
else
    error('leadline:argument', 'call filterSQPTL(Prob), or filterSQPTL(funfdf, funcdc, Prob)');
end
Result = leadline_run('filterSQP', Prob);
end
