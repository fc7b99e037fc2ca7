% The YALMIP bridge, on structures built here.

%!function rows = box(n, entries, lower, upper)
%!     picks = eye(n)(entries, :);
%!     rows = [-lower * ones(numel(entries), 1), picks; upper * ones(numel(entries), 1), -picks];
%!endfunction

%!function value = minimum(p)
%!     output = leadline_yalmip(p);
%!     assert({output.problem, output.solveroutput.status}, {0, 'optimal'});
%!     z = output.Primal(:, 1);
%!     value = full(p.f + p.c' * z + z' * p.Q * z);
%!     assert(output.solveroutput.objective, value, 1e-9);
%!endfunction

%!test # a QP, with the multipliers of an equation, a row, and the tightest of three bounds
%! rows = [-1 1 1 0; -1 0 1 1; 0 2 0 0; 5 1 0 0; 0 1 0 0];
%! p = model_of([9 0 0], rows, 'K.f', 1, 'K.l', 4, 'Q', sparse([0 0 0; 0 1 0; 0 0 1]), 'f', 2);
%! p.c(3) = 1;
%! output = leadline_yalmip(p);
%! assert([output.Primal; output.solveroutput.objective], [0; 1; 0; 3], 1e-9);
%! assert(output.Dual, [1; 1; 4; 0; 0], 1e-7);
%! assert(output.solveroutput.variables, [1; 2; 3]);

%!test # an infinite side is no bound
%! output = leadline_yalmip(model_of(1, [Inf -1; -2 1; Inf 1]));
%! assert([output.Primal; output.Dual], [2; 0; 1; 0], 1e-9);

%!test # monomials, in any order, and with negative and fractional powers
%! table = sparse([0 1 1 0; 0 1 0 0; 0 0 1 0; 0 -1 0.5 0]);
%! p = model_of([-1 0 0 0], [box(4, 2:3, 1, 4); -1 0 0 0 1], 'monomtable', table);
%! assert(minimum(p), -8, 1e-5);
%! assert(leadline_yalmip(p).Primal, [8; 2; 4; 1], 1e-5);
%! assert(minimum(setfield(p, 'ub', [3; Inf; Inf; Inf])), -3, 1e-5);

%!test # a BMI: the decay rate t of dx/dt = A x, over P = [a b; b 1 - a]
%! A = [-1 2; -3 -4];
%! [P0, Pa, Pb] = deal([0 0; 0 1], [1 0; 0 -1], [0 1; 1 0]);
%! decay = @(P) -reshape(A' * P + P * A, 4, 1);
%! rows = [0 0 0 1 0 0; P0(:), Pa(:), Pb(:), zeros(4, 3); decay(P0), decay(Pa), decay(Pb), -2 * [P0(:), Pa(:), Pb(:)]];
%! table = [speye(3, 5); 1 0 1 0 0; 0 1 1 0 0];
%! assert(minimum(model_of([0 0 -1 0 0], rows, 'K.l', 1, 'K.s', [2 2], 'monomtable', table)), -2.5, 1e-3);

%!test # each cone, and the multipliers of those that have them
%! p = model_of([1 0], [0 1 0; 3 0 0; 4 0 0; 0 0 1; 1 0 0; 1 + 1e-13 0 0; 4 0 0], 'K.l', 0, 'K.q', 3, 'K.s', 2);
%! p.c(2) = 1;
%! assert(minimum(p), 5.25, 1e-5);
%! assert(p.F_struc(:, 2:end)' * leadline_yalmip(p).Dual, p.c, 1e-5);
%! assert(leadline_yalmip(p).Dual, [1; -0.6; -0.8; 1; -0.25; -0.25; 0.0625], 1e-3);
%! assert(minimum(model_of([0 1], [2 0 0; 0 1 0; 0 0 1], 'K.l', 0, 'K.e', 1)), 2 * exp(1), 1e-3);
%! assert(minimum(model_of(-1, [16 0; 1 0; 0 1; 0.25 0], 'K.l', 0, 'K.p', 4)), -2, 1e-3);

%!test # a cut binds no point
%! p = model_of([1 0], [box(2, 1, -1, 1); 3 0 1], 'monomtable', sparse([1 0; 3 0]), 'KCut.l', 3);
%! assert(minimum(p), -1, 1e-6);
%! p = model_of(1, [0 1; -1 1], 'KCut.l', 2, 'options.leadline.solver', 'sqp');
%! assert(leadline_yalmip(p).Primal, 0, 1e-9);

%!test # integer, binary and semicontinuous variables
%! p = model_of([-1 -1 -1], [box(3, [1 3], -9, 2.5)], 'integer_variables', 1, 'binary_variables', 2);
%! assert(leadline_yalmip(p).Primal, [2; 1; 2.5]);
%! nearest = @(target, rows) leadline_yalmip(model_of(-2 * target, rows, 'Q', 1, 'semicont_variables', 1)).Primal;
%! assert(arrayfun(@(t) nearest(t, [-2 1; 5 -1]), [-1 0.9 1.1 3 7]), [0 0 2 3 5], 1e-3);
%! assert(arrayfun(@(t) nearest(t, [-2 1]), [0.9 1.1 70]), [0 2 70], 0.05);
%! assert(arrayfun(@(t) nearest(t, [5 1; -2 -1]), [-0.9 -1.1 1]), [0 -2 0], 1e-3);
%! assert(nearest(-0.5, [1 1; 1 -1]), -0.5, 1e-6);

%!test # ordered sets
%! p = model_of([-3 -1 -2], box(3, 1:3, 0, 1));
%! p.K.sos = struct('type', '1', 'variables', {{1:3}}, 'weight', {{[1 1 1]}});
%! assert(minimum(p), -3);
%! [p.K.sos.type, p.K.sos.weight] = deal('2', {[1 2 3]});
%! assert(minimum(p), -4);
%! p.K.sos.weight = {[1 3 2]};
%! assert(minimum(p), -5);

%!test # operators of one operand, by their values at a fixed point
%! same = {'exp', 'log', 'sin', 'cos', 'tan', 'sec', 'csc', 'cot', 'sinh', 'cosh', 'tanh', 'sech', 'csch', 'coth', ...
%!         'asin', 'acos', 'atan', 'acot', 'asinh', 'atanh', 'asech', 'acsch', 'erf', 'erfc', 'erfcx', 'erfinv', ...
%!         'erfcinv', 'gamma', 'gammaln', 'psi', 'expint', 'pow2'};
%! at = @(x, names) cellfun(@(name) {name, x, feval(name, x)}, names, 'UniformOutput', false);
%! cases = [at(0.3, same), at(1.7, {'asec', 'acsc', 'acosh', 'acoth'}), ...
%!          {{'sqrtm_internal', 9, 3}, {'cabs', -2, 2}, {'acos_internal', 0, pi / 2}, {'logistic', log(3), 0.75}, ...
%!           {'lambertw', 2 * exp(2), 2}, {'slog', 1, log(2)}, {'xexp', 2, 2 * exp(2)}, {'pow10', 2, 100}, ...
%!           {'norminv', 0.975, 1.959963984540054}, {'power_internal1', 2, 9, 3}, {'power_internal2', 2, 8, 3}, ...
%!           {'interp1_internal', 2.5, 4, [3; 2; 0], [6; 2; 1], 'linear', []}}];
%! for k = 1:numel(cases)
%!     [name, x, expected] = cases{k}{1:3};
%!     p = model_of([0 1], box(2, 1, x, x), 'evalMap', {call_of(name, 2, 1, cases{k}{4:end})});
%!     assert({name, minimum(p)}, {name, expected}, 1e-9);
%! end

%!test # operators of several operands
%! x = [0.5; 2; 3; 0.25];
%! cases = {'entropy', 4, -x' * log(x); 'logsumexp', 4, log(sum(exp(x))); 'sum_square', 4, x' * x; ...
%!          'kullbackleibler', 4, x(1:2)' * log(x(1:2) ./ x(3:4)); ...
%!          'crossentropy_internal', 4, -x(1:2)' * log(x(3:4)); ...
%!          'plog', 2, 0.5 * log(4); 'pexp', 2, 0.5 * exp(4); 'atan2_internal', 2, atan2(0.5, 2); ...
%!          'slogfrac', 2, log(1.25); 'det_internal', 4, det(reshape(x, 2, 2))};
%! for k = 1:rows(cases)
%!     p = model_of([0 0 0 0 1], zeros(0, 6), 'lb', [x; -Inf], 'ub', [x; Inf]);
%!     p.evalMap = {call_of(cases{k, 1}, 5, 1:cases{k, 2})};
%!     assert({cases{k, 1}, minimum(p)}, cases(k, [1 3]), 1e-9);
%! end

%!test # the stand-in for an operand becomes a definition: sin(z4), where z4 = 1 + 2 * z1^2
%! p = model_of([0 0 1 0], [1 0 2 0 -1; box(4, 1, 0, 2)], 'K.f', 1, 'K.l', 2, 'aux_variables', [3 4], ...
%!              'extended_variables', 3, 'evalMap', {call_of('sin', 3, 4)}, 'used_variables', [7 8 11 12]);
%! p.monomtable(2, 1:2) = [2 0];
%! output = leadline_yalmip(p);
%! assert(output.solveroutput.variables, 7);
%! assert(output.Primal([3 4]), [-1; 1 + 2 * output.Primal(1)^2], [1e-4; 1e-15]);

%!test # what has no rigorous envelope is refused by name
%! with = @(call) model_of([0 1], box(2, 1, 0, 1), 'evalMap', {call});
%! assert_error(@() leadline_yalmip(with(call_of('blackbox', 2, 1, @sin))), 'leadline:unsupported', '''blackbox''');
%! assert_error(@() leadline_yalmip(with(call_of('psi', 2, 1, 3))), 'leadline:unsupported', '''psi''');
%! assert_error(@() leadline_yalmip(with(call_of('interp1_internal', 2, 1, 0:1, 0:1, 'spline', []))), ...
%!              'leadline:unsupported', '''spline''');
%! warning('off', 'leadline:unsupported', 'local');
%! output = leadline_yalmip(setfield(with(call_of('airy', 2, 1)), 'options', 'debug', 0));
%! assert({output.problem, output.Primal}, {-4, [NaN; NaN]});
%! assert(strfind(output.infostr, '''airy'''));

%!test # problem codes
%! output = leadline_yalmip(model_of(1, [-2 1; 1 -1]));
%! assert({output.problem, output.Primal, output.Dual}, {1, NaN, []});
%! assert(leadline_yalmip(model_of(-1, [0 1])).problem, 2);
%! assert(leadline_yalmip(model_of([0 0], [-1 1 1])).problem, 0);
%! assert(leadline_yalmip(model_of([], 1)).problem, 0);
%! assert(leadline_yalmip(model_of(1, [-0.1 * 3, 1; 0.3, -1])).problem, 0);

%!test # an explanation, its report, the pool and the history
%! p = model_of([0 0], [0 1 0; 0 0 1; 9 -1 0; -1 -1 -1], 'constraint_names', {'a', 'b', 'idle', 'c'});
%! p.options.leadline = struct('explain', true, 'report', 'conflict.html');
%! result = leadline_yalmip(p).solveroutput;
%! conflict = result.explanation.findings(strcmp({result.explanation.findings.kind}, 'conflict'));
%! assert({result.explanation.kind, result.explanation.conflict_is_minimal}, {'infeasible', true});
%! assert(sort({conflict.name}), {'a', 'b', 'c'});
%! assert(fileread(result.report_path), result.report);
%! p = model_of(0, [1 1; 2 -1], 'Q', -1, 'options.leadline', struct('pool_size', 5, 'save_history', true));
%! output = leadline_yalmip(p);
%! assert([output.Primal; output.solveroutput.pool.objective], [2 -1; -4 -1], 1e-6);
%! assert(output.solveroutput.history.objective(end), -4, 1e-6);

%!shared hard
%! randn('state', 1);
%! hard = model_of(zeros(60, 1), [ones(120, 1), [eye(60); -eye(60)]; 0, randn(1, 60)], 'Q', sparse(randn(60)));

%!test # options
%! assert(leadline_yalmip(setfield(hard, 'options', 'leadline', 'time_limit', 0.01)).problem, 3);
%! hard.options.bmibnb = struct('maxiter', 0, 'lowersolver', 'unheard of', 'branchrule', 'omega');
%! assert(leadline_yalmip(hard).solveroutput.status, 'node_limit');
%! hard.options.bmibnb = struct('target', -1);
%! hard.options.savesolveroutput = 1;
%! hard.x0 = [NaN; zeros(59, 1)];
%! output = leadline_yalmip(hard);
%! assert({output.problem, output.solveroutput.status}, {0, 'target_reached'});
%! assert(output.solveroutput.incumbents.x(:, end), output.Primal);
%! hard.options = struct('verbose', 0, 'bmibnb', struct('relgaptol', -1));
%! assert_error(@() leadline_yalmip(hard), 'leadline:option', 'gap');
%! hard.options = struct('verbose', 0);

%!test # the start is used
%! p = model_of([0 1], zeros(0, 3), 'evalMap', {call_of('cos', 2, 1)}, 'x0', [9; NaN]);
%! p.options.leadline.solver = 'sqp';
%! assert(leadline_yalmip(p).Primal, [3 * pi; -1], 1e-5);

%!test # progress is shown, unless verbose is 0
%! p = model_of(0, [1 1; 2 -1], 'Q', -1);
%! assert(evalc('leadline_yalmip(p);'), '');
%! p.options.verbose = 1;
%! assert(regexp(evalc('leadline_yalmip(p);'), 'Method.*Status +optimal.*Objective +-4'));

%!test # Ctrl-C, sent after half a second of work, keeps the best point
%! hard.options.leadline = struct('time_limit', 100, 'gap', 0, 'abs_gap', 0);
%! ticks = sprintf('$(cut -d" " -f14 /proc/%d/stat)', getpid());
%! wait_for_work = sprintf('goal=$((%s + 50)); while [ %s -lt $goal ]; do sleep 0.1; done', ticks, ticks);
%! child = system(sprintf('%s; kill -INT %d', wait_for_work, getpid()), false, 'async');
%! output = leadline_yalmip(hard);
%! waitpid(child);
%! assert(output.problem, 16);
%! assert(output.Primal' * hard.Q * output.Primal, output.solveroutput.objective, 1e-9);
%! assert(~(output.solveroutput.bound >= output.solveroutput.objective));

%!test # bad structures are named
%! good = model_of([1 1], [0 1 0; 0 0 1]);
%! refuses = @(p, kind, words) assert_error(@() leadline_yalmip(p), ['leadline:' kind], words);
%! refuses(5, 'argument', 'export');
%! refuses(setfield(good, 'c', [1; NaN]), 'value', 'c(2)');
%! refuses(setfield(good, 'F_struc', [0 1 NaN; 0 0 1]), 'value', 'F_struc(1,3)');
%! refuses(setfield(good, 'F_struc', [0 1; 0 1]), 'size', 'F_struc must be 2x3');
%! refuses(setfield(good, 'K', 'l', 3), 'size', 'K have 3 rows');
%! refuses(setfield(good, 'Q', 1), 'size', 'Q must be 2x2');
%! refuses(setfield(good, 'integer_variables', 3), 'value', 'integer_variables');
%! refuses(setfield(good, 'monomtable', [0 2; 2 0]), 'value', 'cycle');
%! refuses(setfield(good, 'K', 'r', 3), 'unsupported', 'rotated');
