function F = direct_hessian(H, Prob)
% QP.F for a direct call's Hessian: a matrix, or the handle or name of Hx = H(x, nState, Prob).
if isequal(H, 'HxFunc')
    F = [];
    if isfield(Prob, 'QP') && isfield(Prob.QP, 'F')
        F = Prob.QP.F;
    end
elseif ischar(H) || isa(H, 'function_handle')
    state = call_state();
    extra = repmat({Prob}, 1, ~isempty(Prob) || nargin(H) == 3);
    F = @(x) feval(H, x, state(), extra{:});
else
    F = H;
end
end
