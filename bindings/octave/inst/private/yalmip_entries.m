function [request, defining_rows] = yalmip_entries(request, p)
% Says what each entry of z is, by the numbers of EntryKind in src/entries.c, and orders the defined ones so that each
% comes after those that it uses. defining_rows are the equations that have become definitions.
[MONOMIAL, SUM, OPERATOR] = deal(1, 2, 3);
n = numel(request.lower);
exponents = monomial_table(p, n).';
is_monomial = full(any(exponents ~= speye(n), 1)).';
request.kinds = MONOMIAL * is_monomial;
request.definitions = [sparse(1, n); exponents * spdiags(double(is_monomial), 0, n, n)];

[request.operators, operands] = operator_calls(p, n);
request.kinds(~cellfun('isempty', request.operators)) = OPERATOR;

is_discrete = request.is_integer ~= 0;
for k = 1:numel(request.sets)
    is_discrete(request.sets{k}.members) = true;
end
is_discrete(checked_indices(field_or(p, 'semicont_variables', []), 'semicont_variables', n)) = true;
if any(is_discrete & request.kinds ~= 0)
    error('leadline:unsupported', ['a nonlinear term cannot be integer, semicontinuous or in an ordered set: ' ...
                                   'set a new variable equal to it']);
end

is_stand_in = full(any(operands, 2)) & request.kinds == 0 & ~is_discrete & ...
              ismember((1:n).', setdiff(field_or(p, 'aux_variables', []), field_or(p, 'extended_variables', [])));
[stand_ins, defining_rows, sums] = definitions_of(is_stand_in, request.rows(:, 1:nnz(request.block_cones == 0)));
request.kinds(stand_ins) = SUM;
request.definitions(:, stand_ins) = sums;
request.order = dependency_order(double(request.definitions(2:end, :) ~= 0 | operands), request.kinds ~= 0);
end

function table = monomial_table(p, n)
table = field_or(p, 'monomtable', []);
% With removeequalities, YALMIP leaves the table of a linear model at its old size.
if isequal(table, speye(size(table, 1)))
    table = speye(n);
end
table = checked_matrix(table, 'monomtable', n, n);
end

% calls{k} describes entry k if it is an operator, and operands(j, k) is true if it then uses entry j.
function [calls, operands] = operator_calls(p, n)
map = field_or(p, 'evalMap', {});
calls = cell(n, 1);
pairs = cell(numel(map), 1);
for k = 1:numel(map)
    entry = checked_indices(map{k}.computes, sprintf('evalMap{%d}.computes', k), n);
    used = checked_indices(map{k}.variableIndex, sprintf('evalMap{%d}.variableIndex', k), n);
    if ~isscalar(entry)
        error('leadline:unsupported', 'the operator ''%s'' has no rigorous envelope for its %d values', map{k}.fcn, ...
              numel(entry));
    end
    calls{entry} = struct('name', map{k}.fcn, 'operands', used, 'parameters', constant_arguments(map{k}));
    pairs{k} = [used, repmat(entry, size(used))];
end
pairs = vertcat(zeros(0, 2), pairs{:});
operands = sparse(pairs(:, 1), pairs(:, 2), 1, n, n) ~= 0;
end

% The last of `arg` is YALMIP's stand-in for the variable one.
function parameters = constant_arguments(call)
others = field_or(call, 'arg', {});
others = others(setdiff(1:numel(others) - 1, field_or(call, 'argumentIndex', 1)));
if strcmp(call.fcn, 'interp1_internal')
    if ~any(strcmp(others{3}, {'linear', 'graph', 'lp', 'milp', 'sos2'}))
        error('leadline:unsupported', 'interp1 with the method ''%s'' has no rigorous envelope: use ''linear''', ...
              others{3});
    elseif ~isnumeric(others{2}) || numel(others{1}) ~= numel(others{2})
        error('leadline:size', 'interp1 needs one number for each point of its grid');
    end
    [knots, order] = sort(others{1}(:));
    others = {knots, others{2}(order)};
end
numbers = cellfun(@(x) full(double(x(:))), others(cellfun(@isnumeric, others)), 'UniformOutput', false);
parameters = vertcat(zeros(0, 1), numbers{:});
end

% YALMIP writes f(g) as f(v), with a new variable v and the equation g - v = 0, in which v is the newest entry. Putting
% g back lets the solver see the function whole, and check a point on it as the user wrote it.
function [entries, rows, sums] = definitions_of(is_stand_in, equations)
[places, rows, weights] = find(equations);
is_last = [diff(rows(:)) ~= 0; true(~isempty(rows))];
is_stand_in = [false; is_stand_in];
found = find(is_last(:) & is_stand_in(places(:)) & abs(weights(:)) == 1);
[places, first] = unique(places(found), 'first');
rows = rows(found(first));
count = numel(rows);
sums = sparse(places, 1:count, 1, size(equations, 1), count) - ...
       equations(:, rows) * sparse(1:count, 1:count, weights(found(first)), count, count);
entries = places - 1;
end

function order = dependency_order(uses, is_waiting)
order = zeros(0, 1);
while any(is_waiting)
    is_ready = is_waiting & (double(is_waiting).' * uses).' == 0;
    if ~any(is_ready)
        error('leadline:value', 'monomtable and evalMap define entry %d through a cycle', find(is_waiting, 1));
    end
    order = [order; find(is_ready)];
    is_waiting = is_waiting & ~is_ready;
end
end
