function Result = tomRun(solver, Prob, varargin)
% TOMRUN  Solve a problem with bqpd, miqpBB, filterSQP or minlpBB.
%
%   Result = TOMRUN(solver, Prob) is LEADLINE_RUN(solver, Prob).
%
%   Result = TOMRUN(solver, Prob, PriLev), or (solver, Prob, [], PriLev), then prints the
%   outcome if PriLev is 1, and also x_k if it is 2 or more.
%
%   See also LEADLINE_RUN, QPASSIGN, MIQPASSIGN, CONASSIGN, MINLPASSIGN.
narginchk(2, 4);
Result = leadline_run(solver, Prob);
level = max([0, varargin{:}]);
if level >= 1
    fprintf('%s  Inform %d: %s\nf_k %.10g  Iter %d\n', Result.Solver, Result.Inform, Result.ExitText, Result.f_k, ...
            Result.Iter);
end
if level >= 2
    fprintf('x_k%s\n', sprintf(' %.10g', Result.x_k));
end
end
