function Prob = hs71()
% Hock and Schittkowski's problem 71, with exact derivatives. Its minimum is 17.0140173.
Prob = struct('x_0', [1; 5; 5; 1], 'x_L', ones(4, 1), 'x_U', 5 * ones(4, 1), 'c_L', [25; 40], 'c_U', [Inf; 40]);
Prob.FUNCS.f = @(x) x(1) * x(4) * sum(x(1:3)) + x(3);
Prob.FUNCS.g = @(x) [x(4) * (x(1) + sum(x(1:3))); x(1) * x(4); x(1) * x(4) + 1; x(1) * sum(x(1:3))];
Prob.FUNCS.H = @(x) [2 * x(4), x(4), x(4), x(1) + sum(x(1:3)); x(4), 0, 0, x(1); x(4), 0, 0, x(1); ...
                     x(1) + sum(x(1:3)), x(1), x(1), 0];
Prob.FUNCS.c = @(x) [prod(x); x' * x];
Prob.FUNCS.dc = @(x) [prod(x) ./ x'; 2 * x'];
Prob.FUNCS.d2c = @(x, lam) lam(1) * prod(x) ./ (x * x') .* ~eye(4) + 2 * lam(2) * eye(4);
end
