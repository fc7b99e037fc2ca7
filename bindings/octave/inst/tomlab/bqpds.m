function [Inform, x_k, Obj, g, Iter, k, ls, e, peq, lp, v_k] = bqpds(varargin)
% BQPDS  Solve a linear or quadratic program, by the guide's direct call.
%
%   [Inform, x_k, Obj, g, Iter, k, ls, e, peq, lp, v_k] = BQPDS(A, x_0, bl, bu, H, fLowBnd, ...
%       mlp, mode, kmax, PriLev, PrintFile, k, ls, e, peq, lp, optPar, Prob, moremem)
%
%   minimises 0.5*x'*H*x + c'*x subject to bl <= [x; B*x] <= bu, where A = [c, B']. H is a
%   matrix, [] for an LP, or the handle or name of Hx = H(x, nState, Prob). Arguments after
%   bu may be [] or left out.
%
%   With mode >= 2 it starts warm, from the k, ls, e, peq and lp of an earlier call. With
%   PriLev > 0 it writes its log to PrintFile, by default bqpd.txt. Memory grows on demand,
%   so mlp, kmax and moremem have no effect.
%
%   See also BQPDTL, LEADLINE_RUN.
names = {'A', 'x_0', 'bl', 'bu', 'H', 'fLowBnd', 'mlp', 'mode', 'kmax', 'PriLev', 'PrintFile', 'k', 'ls', 'e', ...
         'peq', 'lp', 'optPar', 'Prob', 'moremem'};
given = named_arguments(mfilename(), names, varargin);
Prob = direct_problem(given, 0);
Prob.QP = struct('F', direct_hessian(given.H, given.Prob), 'c', given.A(:, 1));
Prob.x_0 = given.x_0;
Prob.f_Low = given.fLowBnd;
Prob.DUNDEE.mode = given.mode;
if isempty(given.mode) && isfield(given.Prob, 'WarmStart')
    Prob.WarmStart = given.Prob.WarmStart;
end
Prob.DUNDEE.e = given.e;
Prob.DUNDEE.PrintFile = given.PrintFile;
Result = leadline_run('bqpd', Prob);
[Inform, x_k, Obj, g, Iter, v_k] = deal(Result.Inform, Result.x_k, Result.f_k, Result.g_k, Result.Iter, Result.v_k);
[k, ls, e, peq, lp] = deal(Result.DUNDEE.k, Result.DUNDEE.ls, Result.DUNDEE.e, Result.DUNDEE.peq, Result.DUNDEE.lp);
end
