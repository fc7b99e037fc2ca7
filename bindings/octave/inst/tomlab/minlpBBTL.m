function Result = minlpBBTL(Prob)
% MINLPBBTL  Solve a mixed-integer nonlinear program in TOMLAB's format.
%
%   Result = MINLPBBTL(Prob) is LEADLINE_RUN('minlpBB', Prob).
%
%   See also LEADLINE_RUN, MINLPASSIGN.
narginchk(1, 1);
Result = leadline_run('minlpBB', Prob);
end
