function Hx = HxFunc(x, ~, Prob)
% HXFUNC  The standard Hessian product of the direct calls.
%
%   Hx = HXFUNC(x, nState, Prob) is Prob.QP.F * x, and zero if F is empty.
%
%   See also BQPDS, MIQPBB.
if isempty(Prob.QP.F)
    Hx = zeros(size(x));
else
    Hx = Prob.QP.F * x;
end
end
