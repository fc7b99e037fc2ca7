% bqpd and miqpBB through leadline_run.

%!shared small
%! small = struct('A', [1 1; 1 -1], 'b_L', [-Inf; -5], 'b_U', [1; 5], 'x_L', [0; 0]);
%! small.QP = struct('F', [2 0; 0 2], 'c', [-4; 1]);

%!test # the fields of Result
%! R = leadline_run('bqpd', small);
%! assert([R.Inform, R.ExitFlag, R.MinorIter, R.ConstrEv], [0, 0, 0, 0]);
%! assert([R.x_k; R.f_k], [1; 0; -3], 1e-12);
%! assert(R.g_k, [-2; 1], 1e-12);
%! assert(R.v_k, [0; 3; -2; 0], 1e-12);
%! assert([R.xState, R.bState, R.QP.B], [0, 2, 1; 1, 0, 0]);
%! assert([R.FuncEv, R.GradEv], [R.Iter, R.Iter]);
%! assert(R.DUNDEE.ls, [2; -3; 1; 4]);
%! assert({R.Solver, R.leadline.status}, {'bqpd', 'optimal'});

%!test # it agrees with Octave's qp, however the data are given
%! P = random_qp(12, 8, 1);
%! [~, best] = qp(zeros(12, 1), P.QP.F, P.QP.c, [], [], P.x_L, P.x_U, [], P.A, P.b_U);
%! F = P.QP.F;
%! forms = {P, setfield(P, 'A', sparse(P.A)), setfield(P, 'QP', 'F', @(v) F * v), ...
%!          setfield(P, 'DUNDEE', 'callback', 1), setfield(P, 'QP', 'F', 2 * triu(F) - diag(diag(F))), ...
%!          setfield(P, 'x_L', int32(P.x_L'))};
%! for k = 1:numel(forms)
%!     assert(leadline_run('BQPDTL', forms{k}).f_k, best, 1e-8);
%! end

%!test # a warm start takes fewer iterations
%! P = random_qp(30, 20, 2);
%! first = leadline_run('bqpd', P);
%! P.QP.c = P.QP.c + 0.05;
%! cold = leadline_run('bqpd', P);
%! P.WarmStart = 1;
%! P.DUNDEE = first.DUNDEE;
%! warm = leadline_run('bqpd', P);
%! assert(warm.f_k, cold.f_k, 1e-9);
%! assert(warm.Iter < cold.Iter / 3);
%! assert_error(@() leadline_run('bqpd', setfield(setfield(P, 'A', []), 'b_U', [])), 'leadline:size', 'DUNDEE.e');

%!test # bqpd's Inform codes
%! inform = @(P) leadline_run('bqpd', P).Inform;
%! assert(inform(struct('QP', struct('c', [1; 0]))), 1);
%! assert(inform(struct('QP', struct('c', 1), 'x_L', -1e20)), 1);
%! assert(inform(setfield(small, 'f_Low', -1)), 1);
%! assert(inform(setfield(small, 'f_Low', -3)), 0);
%! assert(inform(setfield(small, 'x_U', [-1; 1])), 2);
%! R = leadline_run('bqpd', setfield(small, 'x_L', [2; 1]));
%! assert([R.Inform, R.ExitFlag, R.f_k], [3, 4, 2], 1e-9);
%! R = leadline_run('bqpd', setfield(random_qp(30, 20, 2), 'optParam', 'MaxIter', 2));
%! assert([R.Inform, R.ExitFlag], [-1, 1]);

%!test # IntVars as indices or as a mask, and every branching rule
%! P = random_qp(5, 3, 3);
%! for IntVars = {1:5, true(5, 1), [5 4 3 2 1]}
%!     for rule = 1:3
%!         P.MIP.IntVars = IntVars{1};
%!         P.DUNDEE.optPar = [repmat(-999, 1, 16), rule];
%!         R = leadline_run('miqpBB', P);
%!         assert([R.Inform, R.f_k], [0, least_on_grid(P)], 1e-4);
%!     end
%! end
%! P = struct('QP', struct('F', eye(3), 'c', -[0.4; 1.4; 2.4]));
%! for IntVars = {[1 3], [1 0 1], [true false true]}
%!     assert(leadline_run('miqpBB', setfield(P, 'MIP', 'IntVars', IntVars{1})).x_k, [0; 1.4; 2], 1e-9);
%! end

%!test # VarWeight: x(1) is fractional and cannot be an integer, so branching on it first ends the search soonest
%! P = struct('A', [1, 0, 0, 0, 0, -1; 1, 0, 0, 0, 0, 1]);
%! [P.b_L, P.b_U] = deal([0.5; 0.5]);
%! P.QP = struct('F', eye(6), 'c', -0.5 * ones(6, 1));
%! P.MIP.IntVars = 1:5;
%! nodes = @(solver, weights) leadline_run(solver, setfield(P, 'MIP', 'VarWeight', weights)).leadline.nodes;
%! assert(nodes('miqpBB', [0.5 2 3 4 5]) < nodes('miqpBB', [9 2 3 4 5]));
%! assert(nodes('minlpBB', [9 2 3 4 5 0]) < nodes('minlpBB', [0.5 2 3 4 5 0]));

%!test # a warm search takes fewer iterations
%! P = setfield(random_qp(14, 6, 4), 'MIP', 'IntVars', 1:14);
%! cold = leadline_run('miqpBB', P);
%! P.WarmStart = 1;
%! P.DUNDEE = cold.DUNDEE;
%! warm = leadline_run('miqpBB', P);
%! assert(warm.f_k, cold.f_k, 1e-4);
%! assert(warm.Iter < cold.Iter);

%!test # miqpBB's Inform codes
%! P = setfield(random_qp(14, 6, 4), 'MIP', 'IntVars', 1:14);
%! best = leadline_run('miqpBB', P).f_k;
%! with = @(index, value) setfield(P, 'DUNDEE', 'optPar', [repmat(-999, 1, index - 1), value]);
%! assert(leadline_run('miqpBB', with(18, 1)).Inform, 6);
%! assert(leadline_run('miqpBB', with(14, best)).Inform, 5);
%! assert(leadline_run('miqpBB', setfield(P, 'MIP', 'fIP', best)).f_k, best, 1e-4);
%! assert(leadline_run('miqpBB', with(16, 1e-9)).leadline.status, 'time_limit');
%! R = leadline_run('miqpBB', setfield(setfield(P, 'optParam', 'MaxIter', 1), 'x_0', zeros(14, 1)));
%! assert([R.Inform, R.ExitFlag], [4, 1]);
%! parity = struct('A', [2 2], 'b_L', 1, 'b_U', 1, 'x_L', [0; 0], 'MIP', struct('IntVars', [1 2]));
%! assert(leadline_run('miqpBB', parity).Inform, 5);
%! assert(leadline_run('miqpBB', setfield(parity, 'x_L', [1; 1])).Inform, 7);
%! assert(leadline_run('miqpBB', struct('QP', struct('c', [1; 1]), 'MIP', struct('IntVars', 1))).Inform, 2);

%!test # the zeros that fill an optPar are no settings
%! P = struct('QP', struct('c', 1), 'x_L', 0.5, 'MIP', struct('IntVars', 1));
%! P.DUNDEE.optPar(17) = 2;
%! assert(leadline_run('miqpBB', P).f_k, 1);

%!test # the screen and the print file
%! assert(evalc('leadline_run(''bqpd'', small);'), '');
%! assert(~exist('bqpd.txt', 'file'));
%! P = setfield(setfield(small, 'MIP', 'IntVars', 1), 'PriLevOpt', 1);
%! assert(regexp(evalc('leadline_run(''miqpBB'', P);'), 'nodes.*Objective +-3\n.*Inform +0'));
%! P = setfield(small, 'DUNDEE', struct('optPar', 1, 'PrintFile', 'a %s.txt'));
%! assert(evalc('leadline_run(''bqpd'', P);'), '');
%! assert(regexp(fileread('a %s.txt'), 'Objective +-3'));
%! P.DUNDEE.PrintFile = 'no/such/folder';
%! assert_error(@() leadline_run('bqpd', P), 'leadline:file', 'no/such/folder');
%! assert(all(~strcmp(arrayfun(@fopen, fopen('all'), 'UniformOutput', false), 'a %s.txt')));

%!test # bad data are named
%! refuses = @(P, kind, words) assert_error(@() leadline_run('miqpBB', P), ['leadline:' kind], words);
%! refuses(setfield(small, 'A', [1 1 1; 1 1 1]), 'size', 'Prob.A must be 2x2, but is 2x3');
%! refuses(setfield(small, 'b_U', [1 2 3]), 'size', 'Prob.b_U must be a vector of length 2');
%! refuses(setfield(small, 'QP', 'F', eye(3)), 'size', 'Prob.QP.F');
%! refuses(setfield(small, 'A', [1 1; NaN 1]), 'value', 'Prob.A(2,1) is NaN');
%! refuses(setfield(small, 'QP', 'c', [1; NaN]), 'value', 'Prob.QP.c(2)');
%! refuses(setfield(small, 'x_L', [Inf; 0]), 'value', 'Prob.x_L(1)');
%! refuses(setfield(small, 'x_0', [1i; 0]), 'value', 'complex');
%! refuses(setfield(small, 'x_U', 'ab'), 'value', 'char');
%! refuses(setfield(small, 'MIP', 'IntVars', 3), 'value', 'IntVars(1) is 3');
%! refuses(setfield(small, 'MIP', struct('IntVars', 1, 'VarWeight', 1:3)), 'size', 'VarWeight');
%! refuses(setfield(small, 'DUNDEE', 'optPar', 1:21), 'size', 'optPar');
%! refuses(setfield(small, 'DUNDEE', 'optPar', [0 0.5]), 'option', 'tol');
%! refuses(setfield(small, 'leadline', 'no_such', 1), 'option', 'no_such');
%! refuses(hs71(), 'unsupported', 'filterSQP');
%! refuses(struct(), 'size', 'how many variables');
%! assert_error(@() leadline_run('snopt', small), 'leadline:argument', 'filterSQP');
