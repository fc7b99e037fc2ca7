% Errors and interrupts inside a solve.

%!test # an error in any callback keeps its identifier, names the callback, and is the last call
%! for solver = {'filterSQP', 'minlpBB'}
%!     for name = {'f', 'g', 'H', 'c', 'dc', 'd2c'}
%!         P = setfield(hs71(), 'MIP', 'IntVars', 2);
%!         [good, calls] = deal(P.FUNCS.(name{1}), containers.Map());
%!         P.FUNCS.(name{1}) = @(varargin) counted(calls, 3, @() error('my:own', '100%% wrong'), ...
%!                                                 good(varargin{1:end - 1}));
%!         assert_error(@() leadline_run(solver{1}, P), 'my:own', ['Prob.FUNCS.' name{1} ' failed: 100% wrong']);
%!         assert(double(calls.Count), 3);
%!     end
%! end
%! assert(leadline_run('filterSQP', hs71()).Inform, 0);

%!test # so does one in a Hessian product
%! P = setfield(setfield(random_qp(4, 2, 1), 'QP', 'F', @(v) error('no product')), 'MIP', 'IntVars', 1);
%! assert_error(@() leadline_run('bqpd', P), 'leadline:callback', 'Prob.QP.F failed: no product');
%! assert_error(@() leadline_run('miqpBB', P), 'leadline:callback', 'Prob.QP.F failed: no product');

%!test # answers of the wrong shape or type
%! refuses = @(name, given, kind, words) ...
%!     assert_error(@() leadline_run('filterSQP', setfield(hs71(), 'FUNCS', name, given)), kind, words);
%! refuses('f', @(x) x, 'leadline:size', 'Prob.FUNCS.f must return a vector of length 1, but returned 4x1');
%! refuses('g', @(x) [], 'leadline:size', 'Prob.FUNCS.g must return a vector of length 4');
%! refuses('dc', @(x) ones(4, 2), 'leadline:size', 'Prob.FUNCS.dc must return a 2x4 matrix, but returned 4x2');
%! refuses('c', @(x) {1, 2}, 'leadline:value', 'cell');
%! refuses('f', 'no_such_function', 'leadline:callback', 'no_such_function');
%! refuses('f', 5, 'leadline:value', 'function handle');
%! refuses('c', [], 'leadline:size', 'Prob.FUNCS.c');

%!test # a callback may solve another problem
%! inner = @(t) leadline_run('bqpd', struct('QP', struct('F', 2, 'c', -2 * t), 'x_U', 1)).f_k;
%! P = struct('x_0', 0, 'FUNCS', struct('f', @(t) t^2 * 2 + inner(t) - t));
%! assert(leadline_run('filterSQP', P).x_k, 0.5, 1e-4);

%!test # Ctrl-C ends a search with its best point, and the next solve is undisturbed
%! P = setfield(setfield(random_qp(20, 2, 6), 'MIP', 'IntVars', 1:20), 'x_0', zeros(20, 1));
%! calls = containers.Map();
%! interrupt_once = @() calls.Count == 100 && kill(getpid(), SIG().INT);
%! P.FUNCS.f = @(x, Prob) counted(calls, 100, interrupt_once, x' * Prob.QP.F * x / 2 + Prob.QP.c' * x);
%! R = leadline_run('minlpBB', P);
%! assert({R.leadline.status, R.Inform, R.ExitFlag}, {'interrupted', 3, 1});
%! assert(R.f_k <= 0 && isequal(R.x_k, round(R.x_k)) && all(P.A * R.x_k <= P.b_U));
%! assert(leadline_run('filterSQP', hs71()).Inform, 0);

%!function interrupt_and_hang()
%!     kill(getpid(), SIG().INT);
%!     while true
%!     end
%!endfunction

%!test # Ctrl-C breaks a callback that does not return
%! calls = containers.Map();
%! P = struct('x_0', 3, 'FUNCS', struct('f', @(x) counted(calls, 5, @interrupt_and_hang, x^4)));
%! R = leadline_run('filterSQP', P);
%! assert({R.leadline.status, R.Inform}, {'interrupted', -1});
%! assert(R.f_k <= 81);
