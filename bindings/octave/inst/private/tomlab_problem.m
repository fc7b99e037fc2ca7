function problem = tomlab_problem(Prob, solver)
% The checked data that all four solvers share, under the names that the commands `qp` and `nlp` read.
QP = field_or(Prob, 'QP', struct());
A = field_or(Prob, 'A', []);
n = variable_count(Prob, QP, A);
m = size(A, 1) * ~isempty(A);
par = tomlab_parameters(Prob);
problem.matrix = checked_matrix(A, 'Prob.A', m, n);
problem.cost = checked_vector(field_or(QP, 'c', []), 'Prob.QP.c', n, 0);
problem.start = checked_vector(field_or(Prob, 'x_0', []), 'Prob.x_0', n, 0);
[problem.lower, problem.upper] = sides(Prob, 'x', n, par.infty);
[problem.row_lower, problem.row_upper] = sides(Prob, 'b', m, par.infty);
nonlinear_count = max(numel(field_or(Prob, 'c_L', [])), numel(field_or(Prob, 'c_U', [])));
[problem.nonlinear_lower, problem.nonlinear_upper] = sides(Prob, 'c', nonlinear_count, par.infty);
problem.searches = double(solver.searches);
if solver.searches
    MIP = field_or(Prob, 'MIP', struct());
    problem = discrete_part(problem, MIP, solver);
    if ~isempty(field_or(MIP, 'xIP', []))
        problem.start = checked_vector(MIP.xIP, 'Prob.MIP.xIP', n, 0);
    end
end
end

function n = variable_count(Prob, QP, A)
F = field_or(QP, 'F', []);
counts = [numel(field_or(QP, 'c', [])), numel(field_or(Prob, 'x_L', [])), numel(field_or(Prob, 'x_U', [])), ...
          numel(field_or(Prob, 'x_0', [])), size(F, 1) * isnumeric(F), size(A, 2), field_or(Prob, 'N', 0)];
n = counts(find(counts, 1));
if isempty(n)
    error('leadline:size', 'Prob does not show how many variables there are: set Prob.x_0 or Prob.N');
end
end

function [lower, upper] = sides(Prob, letter, count, infinity)
lower = checked_vector(field_or(Prob, [letter '_L'], []), ['Prob.' letter '_L'], count, -Inf);
upper = checked_vector(field_or(Prob, [letter '_U'], []), ['Prob.' letter '_U'], count, Inf);
lower(lower <= -infinity) = -Inf;
upper(upper >= infinity) = Inf;
end

function problem = discrete_part(problem, MIP, solver)
n = numel(problem.cost);
problem.integers = integer_indices(field_or(MIP, 'IntVars', []), n);
count = numel(problem.integers);
weights = field_or(MIP, 'VarWeight', []);
if numel(weights) == n
    weights = weights(problem.integers);
end
weights = checked_vector(weights, 'Prob.MIP.VarWeight', count, 0);
problem.sets = [ordered_sets(MIP, 1, problem.matrix); ordered_sets(MIP, 2, problem.matrix)];

% The library takes whole numbers, highest first, on one scale for variables and sets.
weights = [weights; cellfun(@(set) set.priority, problem.sets)];
if ~solver.is_nonlinear
    weights = -weights;
end
[~, ~, ranks] = unique(weights);
problem.priorities = ranks(1:count);
for k = 1:numel(problem.sets)
    problem.sets{k}.priority = ranks(count + k);
end
end

% As long as x it is a mask, which for a list of all the indices comes to the same.
function indices = integer_indices(IntVars, n)
require_numbers(IntVars, 'Prob.MIP.IntVars');
if numel(IntVars) == n || (islogical(IntVars) && ~isempty(IntVars))
    indices = find(checked_vector(IntVars, 'Prob.MIP.IntVars', n, 0));
else
    indices = checked_indices(IntVars, 'Prob.MIP.IntVars', n);
end
end

function sets = ordered_sets(MIP, order, A)
field = sprintf('sos%d', order);
given = field_or(MIP, field, []);
if ~isempty(given) && ~isfield(given, 'var')
    error('leadline:value', 'Prob.MIP.%s must be a struct array with the field var', field);
end
sets = cell(numel(given), 1);
for k = 1:numel(given)
    name = sprintf('Prob.MIP.%s(%d)', field, k);
    members = checked_indices(given(k).var, [name '.var'], size(A, 2));
    if numel(unique(members)) < numel(members)
        error('leadline:value', '%s.var names a variable twice', name);
    end
    weights = [];
    row = field_or(given(k), 'row', 0);
    if ~isequal(row, 0)
        row = checked_indices(checked_vector(row, [name '.row'], 1, 0), [name '.row'], size(A, 1));
        weights = full(A(row, members));
    end
    if numel(unique(weights)) < numel(weights)
        if order == 2
            error('leadline:value', 'the reference row of %s must have a different entry for each variable', name);
        end
        weights = []; % such as the row sum(x) = 1, which gives no order
    end
    priority = checked_vector(field_or(given(k), 'prio', []), [name '.prio'], 1, 0);
    sets{k} = struct('order', order, 'priority', priority, 'members', members, 'weights', weights);
end
end
