% The optional folder of the TOMLAB guide's names.

%!test
%! assert(~exist('tomRun'));
%! leadline_use tomlab
%! assert(exist('tomRun'), 2);

%!test # the builders
%! [F, c, A] = deal([4 -2; -2 4], [-6; 0], [1 1]);
%! assert(tomRun('bqpd', lpAssign(c, A, [], 1.9, [0; 0])).f_k, -11.4, 1e-9);
%! assert(bqpdTL(qpAssign(F, c, A, -Inf, 1.9, [0; 0], [], [], 'name')).x_k, [1.45; 0.45], 1e-9);
%! assert(miqpBBTL(mipAssign(c, A, [], 1.9, [0; 0], [], [], '', [], [], 1)).f_k, -6, 1e-9);
%! assert(tomRun('miqpBB', miqpAssign(F, c, A, [], 1.9, [0; 0], [], [], 1)).x_k, [1; 0.5], 1e-9);
%! disc = {[], [], '', [1; 0], [], [], [], @(x) x' * x, [], [], [], [], 4};
%! assert(tomRun('filterSQP', lpconAssign(c, disc{:})).f_k, -12, 1e-6);
%! assert(tomRun('filterSQP', qpconAssign(2 * eye(2), c, disc{:})).f_k, -8, 1e-6);
%! P = hs71();
%! [U, common] = deal(P.FUNCS, {P.FUNCS.f, P.FUNCS.g, P.FUNCS.H, [], P.x_L, P.x_U, 'hs71', P.x_0});
%! R = filterSQPTL(conAssign(common{:}, [], [], [], [], [], U.c, U.dc, U.d2c, [], P.c_L, P.c_U));
%! assert({R.Name, R.f_k}, {'hs71', 17.0140173}, 1e-6);
%! R = minlpBBTL(minlpAssign(common{:}, [1 2], [], [], [], [], [], [], U.c, U.dc, U.d2c, [], P.c_L, P.c_U));
%! assert([R.Inform; R.x_k(1:2)], [0; 1; 5]);
%! assert_error(@() lpAssign(cell(1, 16){:}), 'leadline:argument', 'lpAssign takes at most 15');

%!test # ProbDef, ProbCheck, tomRun's print level and WarmDefDUNDEE
%! P = ProbDef;
%! P.QP.c = [1; 1];
%! P.x_L = [1; 2];
%! P.DUNDEE.optPar(3) = 0;
%! assert(regexp(evalc('tomRun(''bqpd'', P, 2);'), 'Inform 0.*f_k 3 .*x_k 1 2'));
%! P = ProbCheck(random_qp(30, 20, 2), 'bqpd');
%! assert({P.N, P.mLin, P.mNonLin, P.MIP.IntVars}, {30, 20, 0, []});
%! cold = bqpdTL(P);
%! assert(bqpdTL(WarmDefDUNDEE('bqpd', P, cold)).Iter < cold.Iter);

%!function Hx = recorded_product(x, nState, Prob)
%!     states = Prob.user.states;
%!     states(sprintf('%06d', states.Count)) = nState;
%!     Hx = Prob.QP.F * x;
%!endfunction

%!test # bqpds and its twins
%! P = random_qp(10, 6, 1);
%! best = leadline_run('bqpd', P);
%! [A, bl, bu] = deal([P.QP.c, P.A'], [P.x_L; -Inf(6, 1)], [P.x_U; P.b_U]);
%! [Inform, x_k, Obj, g, cold, k, ls, e, peq, lp, v_k] = bqpds(sparse(A), [], bl, bu, P.QP.F);
%! assert({Inform, x_k, Obj, g, v_k}, {0, best.x_k, best.f_k, best.g_k, best.v_k}, 1e-9);
%! [~, ~, Obj, ~, warm] = bqpdd(A, x_k, bl, bu, P.QP.F, [], [], 2, [], 1, 'direct.txt', k, ls, e, peq, lp, [], [], []);
%! assert([Obj, warm < cold], [best.f_k, 1], 1e-9);
%! assert(regexp(fileread('direct.txt'), 'Inform +0'));
%! P.user.states = containers.Map();
%! assert(nthargout(3, @bqpd, A, [], bl, bu, 'recorded_product', cell(1, 12){:}, P), best.f_k, 1e-9);
%! assert(find(cell2mat(values(P.user.states))), 1);
%! assert(nthargout(3, @bqpd, A, [], bl, bu, @HxFunc, cell(1, 12){:}, P), best.f_k, 1e-9);
%! assert_error(@() bqpds(A, [], bl(2:end), bu), 'leadline:size', 'bl and bu must have 16 entries');

%!test # miqpbb and its twins
%! P = random_qp(5, 3, 3);
%! [A, bl, bu] = deal([P.QP.c, P.A'], [P.x_L; -Inf(3, 1)], [P.x_U; P.b_U]);
%! for call = {@miqpbb, @miqpBBs, @miqpBBd}
%!     [Inform, x_k, Obj, Iter] = call{1}(A, bl, bu, 5:-1:1, 1:5, 'HxFunc', [], [], [], [], 1, [], P, []);
%!     assert([Inform, Obj, Iter > 0], [0, least_on_grid(P), 1], 1e-4);
%! end
%! assert(regexp(fileread('miqpbbout.txt'), 'nodes.*Inform +0'));
%! assert(nthargout(2, @miqpbb, [-1, 2], [0; 0], [9; 5], 1), 2);

%!test # filSQPs with Prob.FUNCS, scales and a warm start
%! P = hs71();
%! start = {ones(4, 4), [P.x_L; P.c_L; 0], [P.x_U; P.c_U; 20], 2, P.x_0};
%! [ifail, x_k, f_k, c_k, v_k, lws, istat, rstat] = filSQPs(start{:}, cell(1, 14){:}, P);
%! assert({ifail, f_k, x_k(5:7), numel(v_k)}, {0, 17.0140173, [c_k; sum(x_k(1:4))], 7}, 1e-6);
%! assert(rstat(5) <= 1e-8);
%! again = nthargout(7, @filSQPd, start{:}, 2 * ones(7, 1), 3, [], 50, 10, [], [], [], 1, lws, istat(1), ...
%!                   1, 'run', [], P);
%! assert(again(2) < istat(2));
%! assert(regexp(fileread('run.sum'), 'Inform +0'));
%! assert_error(@() filSQPs(start{:}), 'leadline:argument', 'funfdf');

%!function [mode, f, g] = funfdf(x, Prob, mode, nstate)
%!     [f, g] = deal(Prob.user * x(1) - log(abs(x(1))) + x(2), [Prob.user - 1 / x(1); 1]);
%!     mode = -(x(1) <= 0);
%!endfunction
%!function [mode, c, dc] = funcdc(x, Prob, mode, nstate)
%!     [c, dc] = deal(x(2)^2, 2 * x(2));
%!endfunction
%!function [f, g] = two_outputs(x, Prob, mode, nstate)
%!     [f, g] = deal((x - 2)^2, 2 * (x - 2));
%!endfunction

%!test # the guide's routines, which give a value with its derivative
%! x_k = nthargout(2, @filSQPs, [0 0; 0 1], [-9; -9; -Inf], [9; 9; 4], 1, [5; 1], cell(1, 14){:}, struct('user', 4));
%! assert(x_k, [0.25; -2; 4], 1e-5);
%! assert(filterSQPTL('two_outputs', [], struct('x_0', 0)).x_k, 2, 1e-6);
%! assert(filterSQPTL('nlp_fg', 'nlp_cdcS', hs71()).f_k, 17.0140173, 1e-6);
%! rmpath(leadline_use('tomlab'));
