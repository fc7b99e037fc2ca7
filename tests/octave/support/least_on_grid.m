function best = least_on_grid(Prob)
% The minimum of a random_qp over its integer points, by enumeration.
n = numel(Prob.QP.c);
X = dec2base(0:5^n - 1, 5).' - '0' - 2;
values = sum(X .* (Prob.QP.F * X), 1) / 2 + Prob.QP.c' * X;
best = min(values(all(Prob.A * X <= Prob.b_U, 1)));
end
