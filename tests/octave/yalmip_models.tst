% The bridge under a real YALMIP.

%!function solves(F, h, expected)
%!     persistent quiet = sdpsettings('verbose', 0);
%!     diagnostic = leadline_optimize(F, h, quiet);
%!     assert({diagnostic.problem, diagnostic.solveroutput.status}, {0, 'optimal'});
%!     assert(value(h), expected, 2e-4 * max(1, abs(expected)));
%!     residuals = check(F);
%!     assert(min([residuals; 0]), 0, 1e-5);
%!endfunction

%!shared x, y, quiet
%! x = sdpvar(1, 1);
%! y = sdpvar(3, 1);
%! quiet = sdpsettings('verbose', 0);

%!test # a complex Hermitian LMI: the largest eigenvalue, from both sides
%! H = [2, 1 + 2i, -1i; 1 - 2i, 0, 3; 1i, 3, -1];
%! solves(x * eye(3) - H >= 0, x, max(eig(H)));
%! X = sdpvar(3, 3, 'hermitian', 'complex');
%! solves([X >= 0, trace(X) == 1], -real(trace(H * X)), -max(eig(H)));
%! assert(H * value(X), max(eig(H)) * value(X), 1e-3);

%!test # infinite bounds, and settings that are not YALMIP's
%! solves([1; -Inf; 2] <= y <= [Inf; 0; Inf], y(1) - y(2) + y(3), 3);
%! fail('leadline_optimize(x >= 1, x, struct(''gap'', 0.1))', 'must come from sdpsettings');

%!test # the shim, and the path afterwards
%! before = path();
%! solves(-1 <= x <= 2, -x^2, -4);
%! assert(path(), before);
%! assert(optimize(x >= 0, x, sdpsettings(quiet, 'solver', 'leadline', 'warning', 0)).problem, -9);
%! shim = leadline_use('yalmip');
%! ops = sdpsettings(quiet, 'solver', 'leadline');
%! assert(optimize([y' * y <= 3, y(1) * y(2) <= -1], y(3), ops).problem, 0);
%! assert(value(y(3)), -1, 1e-3);
%! diagnostic = optimize(0 <= x <= 1, blackbox(x, @(t) sin(t)), ops);
%! assert({diagnostic.problem, isempty(strfind(diagnostic.info, 'blackbox'))}, {-4, false});
%! controller = optimizer(-2 <= x <= 2, -x^2 + y(1) * x, ops, y(1), x);
%! assert([controller(1), controller(-1)], [-2, 2], 1e-6);
%! rmpath(shim);

%!test # the route through export
%! h = sin(1 + x * y(1))^2 + cos(x * y(1));
%! [~, ~, ~, p] = export(-1 <= [x; y(1)] <= 1, h, sdpsettings(quiet, 'solver', 'bmibnb'));
%! output = leadline_yalmip(p);
%! assign(recover(output.solveroutput.variables), output.solveroutput.x);
%! assert(value(h), 0.540302, 1e-4);

%!test # integer, binary and semicontinuous variables
%! [n, b, s] = deal(intvar(1, 1), binvar(2, 1), semivar(1, 1));
%! solves([-9 <= n <= 9, integer(x)], (n - 2.4)^2 + (x + 0.7)^2 - 3 * b(1) * b(2) + b(1), -1.75);
%! leadline_optimize(2 <= s <= 5, (s - 0.9)^2, quiet);
%! assert(value(s), 0, 1e-6);
%! solves(2 <= s <= 5, (s - 1.1)^2, 0.81);

%!test # ordered sets, logic and big-M
%! solves([sos1(y), 0 <= y <= 1], -[3 1 2] * y, -3);
%! solves([sos2(y), 0 <= y <= 1], -[3 1 2] * y, -4);
%! solves([sos2(y([2 1 3])), 0 <= y <= 1], -[1 3 2] * y, -4);
%! assert_error(@() leadline_optimize(sos1(y - 1), [], quiet), 'leadline:unsupported', 'distinct variables');
%! b = binvar(1, 1);
%! leadline_optimize([-5 <= x <= 5, implies(b, x >= 3), implies(1 - b, x <= -2)], x^2 - 4 * b, quiet);
%! assert(value([x, b]), [-2, 0], 1e-6);
%! solves([0 <= y <= 3, complements(y(1) >= 0, y(2) >= 0)], -y(1) - 2 * y(2), -6);

%!test # abs, max and min, convex or not
%! solves(-2 <= y <= 1, abs(y(1) - 3) + max(y(2), -y(2) - 1) - min(y(3), 0.5), 1);
%! solves(-2 <= y <= 1, -abs(y(1)) - max(y(2), y(3)) + min(y(2), y(3)), -5);

%!test # norms and cones
%! solves(sum(y) == 3, norm(y) + norm(y, 1) + norm(y, Inf), sqrt(3) + 4);
%! solves([cone(y(1:2), 5), rcone(y(3), x, 2), x <= 4], -[3 4 1] * y, -29);
%! solves(expcone([2; x; y(1)]), y(1), 2 * exp(1));
%! solves(pcone(16, 1, x, 0.25), -x, -2);
%! P = sdpvar(2, 2);
%! leadline_optimize(trace([1 0; 0 4] * P) <= 2, -logdet(P), quiet);
%! assert(value(P), diag([1 0.25]), 1e-2);

%!test # operators, as YALMIP names them
%! simplex = [y >= 0, sum(y) == 1];
%! solves(simplex, -entropy(y), -log(3));
%! solves(sum(y) == 0, logsumexp(y), log(3));
%! solves(simplex, kullbackleibler(y, [0.2; 0.4; 1.4]), -log(2));
%! solves([simplex, x == 0.5], crossentropy([x; x / 2; x / 2], y), 1.5 * log(2));
%! [~, least] = fminbnd(@(t) t * exp(2 / t) - t * log(3 / t), 0.1, 5);
%! solves(0.1 <= x <= 5, pexp([x; 2]) - plog([x; 3]), least);
%! solves(0 <= x <= 3, interp1(0:3, [2 -1 3 0], x, 'linear') + x / 4, -0.75);

%!test # a determinant
%! M = [x, 2, 0; 1, x, 3; y(1), 0, 1];
%! solves([-1 <= x <= 1, -1 <= y(1) <= 1], det(M), -8);

%!test # each against a fine grid
%! f = @(t) [sqrtm(t + 1) * log(1 + t) - 2^t / 3 + t^-0.5; logistic(4 * t - 3) * cos(5 * t) + erfc(t); ...
%!           gamma(t) - gammaln(2 * t) * sin(3 * t); erfinv(t / 3) - sec(t / 2) + coth(t) * sech(t) + acot(t)];
%! h = f(x);
%! grid = cell2mat(arrayfun(f, linspace(0.2, 2.5, 1000), 'UniformOutput', false));
%! for k = 1:4
%!     solves(0.2 <= x <= 2.5, h(k), min(grid(k, :)));
%! end

%!test # refusals
%! refuses = @(h, words) assert_error(@() leadline_optimize(0 <= x <= 1, h, quiet), 'leadline:unsupported', words);
%! refuses(blackbox(x, @(t) sin(t)), 'blackbox');
%! refuses(interp1(0:3, [2 -1 3 0], x, 'spline'), 'spline');

%!test # no objective, no constraints, no solution
%! F = [x^2 == 2, x <= 0];
%! assert(leadline_optimize(F, [], quiet).problem, 0);
%! assert(value(x), -sqrt(2), 1e-6);
%! assert(leadline_optimize([], (x - 1)^2, quiet).problem, 0);
%! assert(value(x), 1, 1e-6);
%! assert(leadline_optimize([F, x >= -1], x, quiet).problem, 1);
%! assert(value(x), NaN);
%! assert(leadline_optimize(x <= 0, x, quiet).problem, 2);

%!test # duals, with the signs of YALMIP's other solvers
%! P = sdpvar(2, 2);
%! F = [P >= 0, P(1, 2) == 1, x >= 2, x + P(1, 1) <= 9];
%! solves(F, trace(P) + 3 * x, 8);
%! assert({dual(F(1)), dual(F(2)), dual(F(3)), dual(F(4))}, {[1 -1; -1 1], -2, 3, 0}, 1e-3);
%! F = [y(1:2)' * y(1:2) >= 4, 0 <= y <= 9];
%! solves(F, y(1) + 2 * y(2), 2);
%! assert(dual(F(1)), 0.25, 1e-4);

%!test # sdpsettings
%! ops = sdpsettings(quiet, 'usex0', 1);
%! ops.leadline.solver = 'sqp';
%! assign(x, 9);
%! leadline_optimize([], cos(x), ops);
%! assert(value(x), 3 * pi, 1e-4);
%! [F, h] = deal(-3 <= y <= 3, sin(3 * y(1) * y(2)) + cos(2 * y(2) * y(3)) + sum(y) / 9);
%! assert(leadline_optimize(F, h, sdpsettings(quiet, 'bmibnb.maxiter', 0, 'bmibnb.lowersolver', 'cbc')).problem, 3);
%! assert(regexp(evalc('leadline_optimize(F, h);'), 'nodes.*Status +optimal'));

%!test # an explanation calls constraints by their tags or positions, and variables by their names
%! ops = quiet;
%! ops.leadline = struct('explain', true, 'report', 'report.html');
%! F = [(y >= 0):'signs', x == abs(y(3)), y(1) + y(2) <= 1, (y(1) >= 2):'a <demand>'];
%! result = leadline_optimize(F, [], ops).solveroutput;
%! conflict = result.explanation.findings(strcmp({result.explanation.findings.kind}, 'conflict'));
%! assert(sort({conflict.name}), {'a <demand>', 'constraint #3', 'signs, entry 2'});
%! assert(strfind(fileread('report.html'), 'a &#60;demand&#62;'));
%! P = sdpvar(2, 2);
%! result = leadline_optimize([x >= 0, (P >= 0):'positive', trace(P) <= -1], x, ops).solveroutput;
%! assert(all(ismember({'positive', 'constraint #3'}, {result.explanation.findings.name})));
%! result = leadline_optimize(y(2) >= 0, -y(2), ops).solveroutput;
%! assert(any(strcmp({result.explanation.findings.name}, 'y(2)')));

%!test # the pool is YALMIP's list of solutions
%! leadline_optimize(-2 <= x <= 2, (x^2 - 1)^2 + x / 100, setfield(quiet, 'leadline', 'pool_size', 5));
%! assert(value(x), -1, 1e-2);
%! selectsolution(2);
%! assert(value(x), 1, 1e-2);
%! selectsolution(1);

%!test # the example
%! evalc('source(fullfile(fileparts(which(''assert_error'')), ''../../../examples/octave/yalmip_feedback.m''))');
%! cost = @(k) trace(sylvester((A + B * k * C)', A + B * k * C, -eye(3) - k^2 * (C' * C)));
%! assert([diagnostic.problem, trace(value(P))], [0, nthargout(2, @fminbnd, cost, -5, 0.9)], 2e-3);
