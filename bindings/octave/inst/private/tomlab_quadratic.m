function [F, product] = tomlab_quadratic(Prob, n)
% The symmetric part of Prob.QP.F; or, if that is a function, zeros and a handle for its product with a vector.
F = field_or(field_or(Prob, 'QP', struct()), 'F', []);
product = [];
if ischar(F) || isa(F, 'function_handle')
    product = user_function(F, 'Prob.QP.F', n, Prob, 1);
    F = [];
end
F = checked_matrix(F, 'Prob.QP.F', n, n);
F = (F + F.') / 2;
end
