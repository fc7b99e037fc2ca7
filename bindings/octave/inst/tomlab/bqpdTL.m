function Result = bqpdTL(Prob)
% BQPDTL  Solve a linear or quadratic program in TOMLAB's format.
%
%   Result = BQPDTL(Prob) is LEADLINE_RUN('bqpd', Prob).
%
%   See also LEADLINE_RUN, QPASSIGN.
narginchk(1, 1);
Result = leadline_run('bqpd', Prob);
end
