function [Inform, x_k, Obj, Iter] = miqpbb(varargin)
% MIQPBB  Solve a mixed-integer linear or quadratic program, by the guide's direct call.
%
%   [Inform, x_k, Obj, Iter] = MIQPBB(A, bl, bu, IntVars, Priority, Func, mlp, kmax, ...
%       stackmax, optPar, PriLev, PrintFile, Prob, moremem)
%
%   minimises 0.5*x'*F*x + c'*x subject to bl <= [x; B*x] <= bu, with x(IntVars) integer,
%   where A = [c, B']. Priority has an entry for each of IntVars, and the highest is branched
%   on first. Func is the handle or name of Fx = Func(x, nState, Prob), or the matrix F;
%   for 'HxFunc' and [], F is Prob.QP.F. Arguments after IntVars may be [] or left out.
%
%   With PriLev > 0 it writes its log to PrintFile, by default miqpbbout.txt. Memory grows
%   on demand, so mlp, kmax, stackmax and moremem have no effect.
%
%   See also MIQPBBTL, LEADLINE_RUN.
names = {'A', 'bl', 'bu', 'IntVars', 'Priority', 'Func', 'mlp', 'kmax', 'stackmax', 'optPar', 'PriLev', 'PrintFile', ...
         'Prob', 'moremem'};
given = named_arguments(mfilename(), names, varargin);
Prob = direct_problem(given, 0);
if isempty(given.Func)
    given.Func = 'HxFunc';
end
Prob.QP = struct('F', direct_hessian(given.Func, given.Prob), 'c', given.A(:, 1));
Prob.MIP.IntVars = given.IntVars;
if ~isempty(given.Priority)
    if numel(given.Priority) ~= numel(given.IntVars)
        error('leadline:size', 'Priority must have an entry for each of IntVars');
    end
    [Prob.MIP.IntVars, order] = sort(given.IntVars);
    Prob.MIP.VarWeight = -given.Priority(order);
end
Prob.DUNDEE.PrintFile = given.PrintFile;
if isempty(given.PrintFile)
    Prob.DUNDEE.PrintFile = 'miqpbbout.txt';
end
Result = leadline_run('miqpBB', Prob);
[Inform, x_k, Obj, Iter] = deal(Result.Inform, Result.x_k, Result.f_k, Result.Iter);
end
