function Result = leadline_run(solver, Prob)
% LEADLINE_RUN  Solve a problem in TOMLAB's format.
%
%   Result = LEADLINE_RUN(solver, Prob) minimises 0.5*x'*F*x + c'*x, or f(x), subject to
%
%       x_L <= x <= x_U,    b_L <= A*x <= b_U,    c_L <= c(x) <= c_U.
%
%   solver is 'bqpd' (QP), 'miqpBB' (MIQP), 'filterSQP' (NLP) or 'minlpBB' (MINLP). These
%   are local methods: their answer is the global optimum if the problem is convex.
%
%   Fields of Prob; any may be missing or empty:
%       x_0, x_L, x_U, A, b_L, b_U, c_L, c_U
%       QP.F, QP.c              the quadratic objective; F may be a function v -> F*v
%       FUNCS.f, g, H           the objective, its gradient and Hessian, as f(x, Prob) or f(x)
%       FUNCS.c, dc, d2c        the constraints, their Jacobian, and d2c(x, lam, Prob)
%       ConsPattern             where the Jacobian may be nonzero
%       MIP.IntVars             indices, or a mask as long as x
%       MIP.VarWeight           priorities: lowest first in miqpBB, highest first in minlpBB
%       MIP.sos1, MIP.sos2      struct arrays with the fields var, row and prio
%       PriLevOpt               0 is silent, 1 shows progress, 2 details
%       optParam.MaxIter, DUNDEE.optPar, DUNDEE.PrintFile
%       WarmStart               1 continues from Prob.DUNDEE = Result.DUNDEE
%       leadline                a struct of leadline's own options
%
%   Result has x_k, f_k, g_k, c_k, cJac, v_k, xState, bState, cState, Inform, ExitFlag (0 if
%   solved), ExitText, Iter, FuncEv, DUNDEE and more; Result.leadline is leadline's own
%   result. Ctrl-C stops the solve, which returns its best point.
%
%   Example:
%       Prob = struct('x_0', [-1.2; 1]);
%       Prob.FUNCS.f = @(x) 100*(x(2) - x(1)^2)^2 + (1 - x(1))^2;
%       Result = leadline_run('filterSQP', Prob);
%
%   See also LEADLINE_USE, LEADLINE_OPTIONS.
if nargin < 2 || ~isstruct(Prob) || ~isscalar(Prob)
    error('leadline:argument', 'call leadline_run(solver, Prob), where Prob is a struct');
end
solver = solver_named(solver);
problem = tomlab_problem(Prob, solver);
[options, screen_level] = tomlab_options(Prob, solver);
printer = tomlab_printer(Prob, solver, screen_level);
options = [option_list(struct('verbosity', min(max(screen_level, printer.level), 2))), options];

Result = struct('Name', field_or(Prob, 'Name', ''), 'Solver', solver.name, 'SolverAlgorithm', solver.algorithm, ...
                'x_0', problem.start, 'DUNDEE', field_or(Prob, 'DUNDEE', struct()), 'MinorIter', 0);
if solver.is_nonlinear
    Result = run_nlp(Result, Prob, problem, options, printer.log);
else
    Result = run_qp(Result, Prob, problem, options, printer.log);
end
Result.ExitFlag = exit_flag(Result);
Result.ExitText = Result.leadline.reason;
Result.REALtime = Result.leadline.seconds;
Result.QP.B = basis(Result.xState);
Result.Prob = Prob;
printer.finish(sprintf('%sInform     %d\n', summary(Result.leadline), Result.Inform));
end

function solver = solver_named(name)
solvers = struct('name', {'bqpd', 'miqpBB', 'filterSQP', 'minlpBB'}, ...
                 'is_nonlinear', {false, false, true, true}, ...
                 'searches', {false, true, false, true}, ...
                 'algorithm', {'leadline: null-space active set', 'leadline: branch and bound over QPs', ...
                               'leadline: trust-region filter SQP', 'leadline: branch and bound over SQP'});
solver = [];
if ischar(name)
    solver = solvers(strcmpi(regexprep(name, 'tl$', '', 'ignorecase'), {solvers.name}));
end
if isempty(solver)
    error('leadline:argument', 'the solver must be ''bqpd'', ''miqpBB'', ''filterSQP'' or ''minlpBB''');
end
end

function flag = exit_flag(Result)
flags = struct('optimal', 0, 'local_optimal', 0, 'unbounded', 2, 'numerical_trouble', 3, 'infeasible', 4, ...
               'locally_infeasible', 4, 'evaluation_error', 10);
flag = field_or(flags, Result.leadline.status, 1);
if strcmp(Result.leadline.status, 'target_reached')
    if isnan(Result.leadline.objective)
        flag = 4; % nothing beats fIP
    elseif strcmp(Result.Solver, 'filterSQP')
        flag = 2; % a point below f_Low
    end
end
end

% 1 between the bounds, 0 at the lower one, and -1 at the upper.
function B = basis(states)
B = (states == 0) - (states == 2);
end
