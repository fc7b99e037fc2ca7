function problem = tomlab_functions(problem, Prob)
% Adds the callbacks of the command `nlp`, and the patterns of their derivatives. Without FUNCS.f the objective is QP's.
FUNCS = field_or(Prob, 'FUNCS', struct());
n = numel(problem.cost);
m = numel(problem.nonlinear_lower);
wrap = @(field, shape, count) user_function(field_or(FUNCS, field, []), ['Prob.FUNCS.' field], shape, Prob, count);

if isempty(field_or(FUNCS, 'f', []))
    [problem.objective, problem.gradient, H, curved] = quadratic_objective(Prob, problem.cost);
else
    problem.objective = wrap('f', 1, 1);
    problem.gradient = wrap('g', n, 1);
    H = wrap('H', [n, n], 1);
    curved = field_or(Prob, 'HessPattern', []);
end

problem.constraints = wrap('c', m, 1);
if isempty(problem.constraints) ~= (m == 0)
    error('leadline:size', 'nonlinear constraints need both Prob.FUNCS.c and their bounds Prob.c_L or Prob.c_U');
end
pattern = checked_pattern(field_or(Prob, 'ConsPattern', []), 'Prob.ConsPattern', m, n);
problem.jacobian_pattern = pattern;
problem.jacobian = [];
dc = wrap('dc', [m, n], 1);
if ~isempty(dc)
    places = find(pattern);
    problem.jacobian = @(x) entries_at(dc(x), places, 'Prob.FUNCS.dc', 'Prob.ConsPattern');
end

problem.hessian = [];
d2c = wrap('d2c', [n, n], 2);
if ~isempty(H) && (m == 0 || ~isempty(d2c))
    [problem.hessian_pattern, source] = lagrangian_pattern(Prob, curved, pattern);
    places = find(problem.hessian_pattern);
    problem.hessian = @(x, weight, lam) entries_at(lagrangian(H, d2c, x, weight, lam), places, 'the Hessian', source);
end
end

function [objective, gradient, H, curved] = quadratic_objective(Prob, c)
n = numel(c);
[F, product] = tomlab_quadratic(Prob, n);
if isempty(product)
    product = @(x) F * x;
    H = @(x) F;
    curved = F ~= 0 | speye(n);
else
    [H, curved] = deal([]);
end
objective = @(x) x.' * product(x) / 2 + c.' * x;
gradient = @(x) product(x) + c;
end

function pattern = checked_pattern(given, name, row_count, column_count)
if isempty(given) || row_count == 0
    pattern = sparse(ones(row_count, column_count));
else
    pattern = spones(checked_matrix(given, name, row_count, column_count));
end
end

% The lower triangle.
function [pattern, source] = lagrangian_pattern(Prob, curved, jacobian_pattern)
n = size(jacobian_pattern, 2);
if isempty(field_or(Prob, 'd2LPattern', []))
    source = 'Prob.HessPattern and Prob.ConsPattern';
    pattern = checked_pattern(curved, 'Prob.HessPattern', n, n) + jacobian_pattern.' * jacobian_pattern;
else
    source = 'Prob.d2LPattern';
    pattern = checked_pattern(Prob.d2LPattern, source, n, n);
end
pattern = spones(tril(pattern + pattern.'));
end

function matrix = lagrangian(H, d2c, x, weight, lam)
matrix = sparse(numel(x), numel(x));
if weight ~= 0
    matrix = weight * H(x);
end
if ~isempty(lam)
    matrix = matrix + d2c(x, lam);
end
matrix = tril(matrix + matrix.') / 2;
end

function values = entries_at(matrix, places, name, source)
values = full(matrix(places));
if nnz(matrix) > nnz(values) && all(isfinite(values))
    matrix(places) = 0;
    [row, column] = find(matrix, 1);
    error('leadline:value', '%s has a nonzero at (%d,%d), which is outside %s', name, row, column, source);
end
end
