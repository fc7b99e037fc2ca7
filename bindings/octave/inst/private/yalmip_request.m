function [request, layout] = yalmip_request(p, is_named)
% The request for the command `model`, and the layout that leads from its answer back to p.
%
% request.rows has a column of weights on [1; z] for each row of F_struc that remains. Equations and inequalities come
% first, each as a block of its own, so for them a block's number is also its row's.
n = numel(p.c);
request = checked_data(p, n);
[request, has_duals] = yalmip_blocks(request, field_or(p, 'K', struct()), field_or(p, 'KCut', struct()));
request.block_names = {};
request.variable_names = {};
if is_named
    request.block_names = names_or(p, 'constraint_names', 'block', numel(request.block_cones));
    request.variable_names = names_or(p, 'variable_names', 'z', n);
end
row_count = size(request.rows, 2);
[request, defining_rows] = yalmip_entries(request, p);
semicontinuous = checked_indices(field_or(p, 'semicont_variables', []), 'semicont_variables', n);
request = yalmip_semicontinuous(request, semicontinuous);
request = bound_defined_entries(request);
bounds = struct('rows', [], 'entries', [], 'weights', []);
if ~is_named % a bound has no name of its own
    [request, bounds] = yalmip_bounds(request);
end
dropped = [defining_rows(:); bounds.rows(:)];
layout = struct('row_count', row_count, 'has_duals', has_duals, 'variables', find(request.kinds == 0), ...
                'kept_rows', setdiff(1:size(request.rows, 2), dropped), 'bounds', bounds);
request = drop_rows(request, dropped);
end

function request = checked_data(p, n)
F = without_infinite_sides(field_or(p, 'F_struc', []), field_or(p, 'K', struct()));
request.rows = checked_matrix(F, 'F_struc', size(F, 1), n + 1).';
request.cost = sparse([checked_vector(field_or(p, 'f', []), 'f', 1, 0); checked_vector(p.c, 'c', n, 0)]);
Q = checked_matrix(field_or(p, 'Q', []), 'Q', n, n);
request.quadratic = tril(Q) + tril(Q.', -1);
request.lower = checked_vector(field_or(p, 'lb', []), 'lb', n, -Inf);
request.upper = checked_vector(field_or(p, 'ub', []), 'ub', n, Inf);
start = field_or(p, 'x0', []);
start(isinf(start) | imag(start) ~= 0) = NaN; % the value of an operator outside its domain
request.start = checked_vector(real(start), 'x0', n, NaN);

binaries = checked_indices(field_or(p, 'binary_variables', []), 'binary_variables', n);
request.lower(binaries) = max(request.lower(binaries), 0);
request.upper(binaries) = min(request.upper(binaries), 1);
request.is_integer = zeros(n, 1);
request.is_integer([binaries; checked_indices(field_or(p, 'integer_variables', []), 'integer_variables', n)]) = 1;
request.sets = ordered_sets(field_or(field_or(p, 'K', struct()), 'sos', struct()), n);
end

% x <= Inf is no bound. Its row becomes 1 >= 0, so that the others keep their numbers.
function F = without_infinite_sides(F, K)
if isempty(F) || ~isnumeric(F)
    return
end
rows = find(F(:, 1) == Inf);
place = rows - sum(field_or(K, 'f', 0));
rows = rows(place >= 1 & place <= sum(field_or(K, 'l', 0)));
F(rows, :) = 0;
F(rows, 1) = 1;
end

function sets = ordered_sets(sos, n)
types = field_or(sos, 'type', '');
sets = cell(numel(types), 1);
for k = 1:numel(types)
    members = checked_indices(sos.variables{k}, sprintf('K.sos.variables{%d}', k), n);
    weights = checked_vector(sos.weight{k}, sprintf('K.sos.weight{%d}', k), numel(members), 0);
    if types(k) == '1' && numel(unique(weights)) < numel(weights)
        weights = []; % in a set of type 1 they only guide the search
    end
    sets{k} = struct('order', types(k) - '0', 'priority', 0, 'members', members, 'weights', weights);
end
end

function names = names_or(p, field, stem, count)
names = field_or(p, field, {});
if isempty(names)
    names = arrayfun(@(k) sprintf('%s(%d)', stem, k), 1:count, 'UniformOutput', false);
elseif ~iscellstr(names) || numel(names) ~= count
    error('leadline:size', '%s must be a cell of %d texts', field, count);
end
names = names(:);
end

% Only variables have bounds, so those of other entries become rows.
function request = bound_defined_entries(request)
n = numel(request.kinds);
below = find(request.kinds ~= 0 & isfinite(request.lower));
above = find(request.kinds ~= 0 & isfinite(request.upper));
count = numel(below) + numel(above);
signs = [ones(numel(below), 1); -ones(numel(above), 1)];
constants = reshape([-request.lower(below); request.upper(above)], 1, count);
request.rows = [request.rows, [sparse(constants); sparse([below; above], 1:count, signs, n, count)]];
request.block_cones = [request.block_cones; ones(count, 1)];
request.block_sizes = [request.block_sizes; ones(count, 1)];
request.block_cuts = [request.block_cuts; zeros(count, 1)];
if ~isempty(request.block_names)
    request.block_names = [request.block_names; request.variable_names([below; above])];
end
end

function request = drop_rows(request, rows)
request.rows(:, rows) = [];
request.block_cones(rows) = [];
request.block_sizes(rows) = [];
request.block_cuts(rows) = [];
if ~isempty(request.block_names)
    request.block_names(rows) = [];
end
end
