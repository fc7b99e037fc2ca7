function Prob = random_qp(n, m, seed)
% A strictly convex QP over [-2, 2]^n, for which the origin is feasible.
randn('state', seed);
R = randn(n);
Prob = struct('A', randn(m, n), 'b_U', ones(m, 1), 'x_L', -2 * ones(n, 1), 'x_U', 2 * ones(n, 1));
Prob.QP = struct('F', R' * R / n + 0.1 * eye(n), 'c', 3 * randn(n, 1));
end
