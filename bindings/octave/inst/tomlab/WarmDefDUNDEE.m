function Prob = WarmDefDUNDEE(~, Prob, Result)
% WARMDEFDUNDEE  Make the next solve continue from a result.
%
%   Prob = WARMDEFDUNDEE(solver, Prob, Result) sets Prob.WarmStart, and copies what the warm
%   start needs from Result.DUNDEE. The problem's data may change, but not its sizes.
%
%   See also TOMRUN.
narginchk(3, 3);
Prob.WarmStart = 1;
names = {'x', 'k', 'e', 'ls', 'lp', 'peq', 'lws', 'lam', 'istat'};
for name = names(isfield(Result.DUNDEE, names))
    Prob.DUNDEE.(name{1}) = Result.DUNDEE.(name{1});
end
end
