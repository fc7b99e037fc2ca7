% filterSQP and minlpBB through leadline_run.

%!test # the fields of Result
%! P = setfield(setfield(hs71(), 'A', [1 1 1 1]), 'b_U', 20);
%! R = leadline_run('filterSQP', P);
%! assert([R.Inform, R.ExitFlag, R.f_k], [0, 0, 17.0140173], 1e-6);
%! assert([R.c_k, R.cState], [25, 1; 40, 3], 1e-7);
%! assert([R.xState; R.bState], [1; 0; 0; 0; 0]);
%! assert(R.cJac, P.FUNCS.dc(R.x_k), 1e-9);
%! assert(R.g_k, [eye(4); P.A; R.cJac]' * R.v_k, 1e-5);
%! assert(R.DUNDEE.lam, R.v_k([1:4, 6, 7, 5]));
%! assert(R.DUNDEE.istat([2, 4:7]), [R.Iter; R.FuncEv; R.ConstrEv; R.GradEv; R.HessEv]);
%! assert([numel(R.DUNDEE.istat), numel(R.DUNDEE.rstat), R.HessEv > 0], [14, 5, 1]);

%!test # derivatives may be missing, sparse or scaled
%! P = hs71();
%! dc = P.FUNCS.dc;
%! forms = {setfield(P, 'FUNCS', rmfield(P.FUNCS, 'd2c')), setfield(P, 'FUNCS', rmfield(P.FUNCS, {'g', 'H', 'dc'})), ...
%!          setfield(P, 'FUNCS', 'dc', @(x) sparse(dc(x))), setfield(P, 'DUNDEE', struct('xScale', 2, 'cScale', 10))};
%! for k = 1:numel(forms)
%!     assert(leadline_run('filterSQP', forms{k}).f_k, 17.0140173, 1e-5);
%! end

%!test # patterns, and Prob as an argument
%! n = 50;
%! P = struct('x_0', ones(n, 1), 'c_U', ones(n, 1), 'ConsPattern', speye(n), 'HessPattern', speye(n), 'LargeScale', 1);
%! P.user.target = 3;
%! P.FUNCS = struct('f', @(x, Prob) sum((x - Prob.user.target).^2), 'g', @(x, Prob) 2 * (x - Prob.user.target), ...
%!                  'H', @(x) 2 * speye(n), 'c', @(x) x.^4 / 16, 'dc', @(x) spdiags(x.^3 / 4, 0, n, n), ...
%!                  'd2c', @(x, lam, Prob) spdiags(0.75 * lam .* x.^2, 0, n, n));
%! R = leadline_run('filterSQP', P);
%! assert(R.x_k, 2 * ones(n, 1), 1e-7);
%! assert(issparse(R.cJac));
%! P.ConsPattern(2, 2) = 0;
%! assert_error(@() leadline_run('filterSQP', P), 'leadline:value', '(2,2), which is outside Prob.ConsPattern');

%!test # functions by name, and a quadratic objective
%! assert(leadline_run('filterSQP', struct('x_0', 3, 'FUNCS', struct('f', 'cos'))).x_k, pi, 1e-5);
%! P = random_qp(6, 4, 1);
%! assert(leadline_run('filterSQP', P).f_k, leadline_run('bqpd', P).f_k, 1e-7);

%!test # a complex value or NaN shortens the step
%! for f = {@(x) x - 0.1 * log(x), @(x) x - 0.1 * log(abs(x)) + 0 / (x > 0)}
%!     assert(leadline_run('filterSQP', struct('x_0', 4, 'FUNCS', struct('f', f{1}))).x_k, 0.1, 1e-4);
%! end

%!test # a warm start takes fewer iterations, in both solvers
%! for solver = {'filterSQP', 'minlpBB'}
%!     P = setfield(hs71(), 'MIP', 'IntVars', [1 2]);
%!     first = leadline_run(solver{1}, P);
%!     P.c_L(1) = 25.1;
%!     cold = leadline_run(solver{1}, P);
%!     P.WarmStart = 1;
%!     P.DUNDEE = first.DUNDEE;
%!     warm = leadline_run(solver{1}, P);
%!     assert(warm.f_k, cold.f_k, 1e-5);
%!     assert(warm.Iter < cold.Iter);
%! end

%!test # a warm start takes an x_0 that has changed
%! P = struct('x_0', 3, 'FUNCS', struct('f', @(x) cos(x)), 'WarmStart', 1);
%! P.DUNDEE = leadline_run('filterSQP', P).DUNDEE;
%! P.DUNDEE.rho = 0.5;
%! assert(leadline_run('filterSQP', setfield(P, 'x_0', -9)).x_k, -3 * pi, 1e-4);

%!test # filterSQP's Inform codes
%! codes = @(R) [R.Inform, R.ExitFlag];
%! outcome = @(P) codes(leadline_run('filterSQP', P));
%! P = hs71();
%! assert(outcome(struct('x_0', 0, 'f_Low', -100, 'FUNCS', struct('f', @(x) x))), [1, 2]);
%! assert(outcome(struct('x_0', 1, 'f_Low', 0, 'FUNCS', struct('f', @(x) x^2, 'g', @(x) 2 * x, 'H', @(x) 2))), [0, 0]);
%! assert(outcome(setfield(setfield(P, 'A', [1 1 1 1]), 'b_U', 3)), [2, 4]);
%! assert(outcome(setfield(P, 'c_L', [700; 40])), [3, 4]);
%! assert(outcome(setfield(P, 'optParam', 'MaxIter', 1)), [6, 1]);
%! assert(outcome(setfield(P, 'FUNCS', 'f', @(x) NaN)), [7, 10]);

%!test # optPar(9) is NLP_eps
%! P = struct('x_0', 3, 'FUNCS', struct('f', @(x) x^4, 'g', @(x) 4 * x^3, 'H', @(x) 12 * x^2));
%! loose = setfield(P, 'DUNDEE', 'optPar', [repmat(-999, 1, 8), 1e-2]);
%! assert(leadline_run('filterSQP', loose).Iter < leadline_run('filterSQP', P).Iter);
%! loose.DUNDEE.optPar(10) = -1;
%! assert_error(@() leadline_run('filterSQP', loose), 'leadline:option', 'filter_ceiling');

%!test # minlpBB agrees with enumeration
%! P = setfield(random_qp(4, 2, 5), 'MIP', 'IntVars', ones(4, 1));
%! best = least_on_grid(P);
%! P.FUNCS.f = @(x, Prob) x' * Prob.QP.F * x / 2 + Prob.QP.c' * x;
%! for method = {'minlp', 'minlp-early'}
%!     R = leadline_run('minlpBB', setfield(P, 'leadline', struct('solver', method{1}, 'assume_convex', true)));
%!     assert([R.Inform, R.f_k], [0, best], 1e-4);
%!     assert({R.x_k, R.leadline.status}, {round(R.x_k), 'optimal'});
%! end

%!test # ordered sets, in both tree solvers
%! P = struct('A', [3 1 2; 1 1 1], 'b_U', [100; 100], 'QP', struct('F', eye(3), 'c', -[3; 2.5; 1]));
%! for solver = {'minlpBB', 'miqpBB'}
%!     for row = {1, 2, []}
%!         P.MIP = struct('sos1', struct('var', 1:3, 'row', row{1}, 'prio', 2));
%!         assert(leadline_run(solver{1}, P).x_k, [3; 0; 0], 1e-6);
%!     end
%!     P.MIP = struct('sos2', struct('var', 1:3, 'row', 1));
%!     assert(leadline_run(solver{1}, P).x_k, [3; 0; 1], 1e-6);
%!     P.MIP.sos2.row = 3;
%!     assert_error(@() leadline_run(solver{1}, P), 'leadline:value', 'sos2(1).row');
%! end

%!test # minlpBB's Inform codes
%! P = struct('x_L', 0, 'x_U', 3, 'c_L', 0.2, 'c_U', 0.8, 'FUNCS', struct('f', @(x) x, 'c', @(x) x^2));
%! P.MIP.IntVars = 1;
%! assert(leadline_run('minlpBB', P).Inform, 2);
%! assert(leadline_run('minlpBB', setfield(P, 'x_L', 2)).Inform, 1);
%! assert(leadline_run('minlpBB', setfield(P, 'FUNCS', 'f', @(x) NaN)).Inform, 7);

%!test # the log and the summary have a file each
%! leadline_run('filterSQP', setfield(hs71(), 'DUNDEE', struct('optPar', 1, 'Name', 'hs71')));
%! assert(numel(strfind(fileread('hs71.out'), "\n")) > numel(strfind(fileread('hs71.sum'), "\n")));
%! assert(regexp(fileread('hs71.sum'), 'Objective +17.014'));
