function [ifail, x_k, f_k, c_k, v_k, lws, istat, rstat] = filSQPs(varargin)
% FILSQPS  Solve a nonlinear program, by the guide's direct call.
%
%   [ifail, x_k, f_k, c_k, v_k, lws, istat, rstat] = FILSQPS(A, bl, bu, nnCon, x_0, Scale, ...
%       scmode, fLow, MaxIter, rho, mlp, kmax, maxf, WarmStart, lws, istat, PriLev, pname, ...
%       optPar, Prob, moremem)
%
%   minimises f(x) subject to bl <= [x; c(x); B*x] <= bu, where A = [g, ConsPattern', B'],
%   g is any column, and c has nnCon entries. x_k is [x; c(x); B*x], and v_k has the same
%   order. Arguments after nnCon may be [] or left out. The functions are those on the path,
%
%       [mode, f, g] = funfdf(x, Prob, mode, nstate)
%       [mode, c, dc] = funcdc(x, Prob, mode, nstate)
%
%   where a negative mode says that x is outside the domain; without them, Prob.FUNCS.
%
%   scmode is 1 to scale the variables by Scale, 2 the constraints, and 3 both. WarmStart
%   continues from the lws of an earlier call. With PriLev > 0 it writes pname.out and
%   pname.sum. Memory grows on demand, so mlp, kmax, maxf and moremem have no effect.
%
%   See also FILTERSQPTL, LEADLINE_RUN.
names = {'A', 'bl', 'bu', 'nnCon', 'x_0', 'Scale', 'scmode', 'fLow', 'MaxIter', 'rho', 'mlp', 'kmax', 'maxf', ...
         'WarmStart', 'lws', 'istat', 'PriLev', 'pname', 'optPar', 'Prob', 'moremem'};
given = named_arguments(mfilename(), names, varargin);
Prob = direct_problem(given, sum(given.nnCon));
Prob.x_0 = given.x_0;
Prob.f_Low = given.fLow;
Prob.optParam.MaxIter = given.MaxIter;
Prob.WarmStart = given.WarmStart;
Prob.DUNDEE.rho = given.rho;
Prob.DUNDEE.lws = given.lws;
Prob.DUNDEE.Name = given.pname;
Prob.DUNDEE = with_scales(Prob.DUNDEE, given.Scale, sum(given.scmode), Prob.N, numel(Prob.c_L), numel(Prob.b_L));
A = Prob.A;
Prob = with_functions(Prob, given.Prob);

Result = leadline_run('filterSQP', Prob);
x_k = Result.x_k;
if ~isempty(x_k)
    x_k = [x_k; Result.c_k; NaN(numel(Prob.c_L) - numel(Result.c_k), 1); A * x_k];
end
[ifail, f_k, c_k, v_k] = deal(Result.Inform, Result.f_k, Result.c_k, Result.DUNDEE.lam);
[lws, istat, rstat] = deal(Result.DUNDEE.lws, Result.DUNDEE.istat, Result.DUNDEE.rstat);
end

function DUNDEE = with_scales(DUNDEE, Scale, scmode, n, nonlinear_count, linear_count)
if ~any(scmode == 0:3)
    error('leadline:value', 'scmode must be 0, 1, 2 or 3');
end
needed = n * (scmode > 0) + (nonlinear_count + linear_count) * (scmode >= 2);
if numel(Scale) < needed
    error('leadline:size', 'scmode %d needs %d entries in Scale, not %d', scmode, needed, numel(Scale));
end
if scmode == 1 || scmode == 3
    DUNDEE.xScale = Scale(1:n);
end
if scmode >= 2
    DUNDEE.cScale = Scale(n + (1:nonlinear_count));
    DUNDEE.bScale = Scale(n + nonlinear_count + (1:linear_count));
end
end

function Prob = with_functions(Prob, own)
if isfield(own, 'FUNCS')
    Prob.FUNCS = own.FUNCS;
end
if isfield(own, 'QP')
    Prob.QP = own.QP;
end
routines = {'funfdf', 'funcdc'};
is_used = [exist('funfdf') > 1, exist('funcdc') > 1 && ~isempty(Prob.c_L)];
if ~is_used(1) && ~isfield(own, 'FUNCS') && ~isfield(own, 'QP')
    error('leadline:argument', 'filSQPs needs the function funfdf on the path, or else Prob.FUNCS');
end
routines(~is_used) = {[]};
Prob = with_paired_functions(Prob, routines{:});
end
