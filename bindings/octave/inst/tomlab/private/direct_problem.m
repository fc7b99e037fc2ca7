function Prob = direct_problem(given, nonlinear_count)
% The Prob for what the direct calls share: A = [column, ConsPattern', A'], bl, bu, optPar and PriLev. It keeps the
% fields of the user's Prob that the solvers do not read, since callbacks may.
[n, columns] = size(given.A);
if ~isnumeric(given.A) || n == 0 || ~any(nonlinear_count == 0:columns - 1)
    error('leadline:size', 'A must have a row for each variable, and a column for the objective and each constraint');
end
count = n + columns - 1;
if numel(given.bl) ~= count || numel(given.bu) ~= count
    error('leadline:size', 'bl and bu must have %d entries, for the variables and the constraints, not %d and %d', ...
          count, numel(given.bl), numel(given.bu));
end
Prob = ProbDef();
if isstruct(given.Prob)
    for name = reshape([setdiff(fieldnames(given.Prob), fieldnames(Prob)); {'leadline'}], 1, [])
        if isfield(given.Prob, name{1})
            Prob.(name{1}) = given.Prob.(name{1});
        end
    end
end
nonlinear = 1:nonlinear_count;
linear = nonlinear_count + 1:columns - 1;
Prob.N = n;
Prob.ConsPattern = given.A(:, 1 + nonlinear).';
Prob.A = given.A(:, 1 + linear).';
[Prob.x_L, Prob.c_L, Prob.b_L] = deal(given.bl(1:n), given.bl(n + nonlinear), given.bl(n + linear));
[Prob.x_U, Prob.c_U, Prob.b_U] = deal(given.bu(1:n), given.bu(n + nonlinear), given.bu(n + linear));
Prob.DUNDEE.optPar = given.optPar;
if any(given.PriLev > 0)
    Prob.DUNDEE.optPar(1) = given.PriLev;
end
end
