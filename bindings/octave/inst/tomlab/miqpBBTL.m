function Result = miqpBBTL(Prob)
% MIQPBBTL  Solve a mixed-integer linear or quadratic program in TOMLAB's format.
%
%   Result = MIQPBBTL(Prob) is LEADLINE_RUN('miqpBB', Prob).
%
%   See also LEADLINE_RUN, MIQPASSIGN.
narginchk(1, 1);
Result = leadline_run('miqpBB', Prob);
end
