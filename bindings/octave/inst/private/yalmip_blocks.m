function [request, has_duals] = yalmip_blocks(request, K, KCut)
% Splits the rows into blocks, each in one cone. The cones' numbers are those of Cone in src/model.c.
refuse_other_cones(K);
equations = sum(sizes_of(K, 'f'));
inequalities = sum(sizes_of(K, 'l'));
orders = sizes_of(K, 's');
sizes = {ones(equations, 1), ones(inequalities, 1), sizes_of(K, 'q'), repmat(3, sum(sizes_of(K, 'e')), 1), ...
         sizes_of(K, 'p'), orders.^2};
letters = 'flqeps';
[cones, cuts] = deal(cell(size(sizes)));
for k = 1:numel(sizes)
    cones{k} = repmat(k - 1, numel(sizes{k}), 1);
    cuts{k} = zeros(numel(sizes{k}), 1);
    cuts{k}(checked_indices(field_or(KCut, letters(k), []), ['KCut.' letters(k)], numel(sizes{k}))) = 1;
end
request.block_cones = vertcat(cones{:});
request.block_sizes = vertcat(sizes{:});
request.block_cuts = vertcat(cuts{:});
if sum(request.block_sizes) ~= size(request.rows, 2)
    error('leadline:size', 'the cones of K have %d rows, but F_struc has %d', sum(request.block_sizes), ...
          size(request.rows, 2));
end
request.rows = symmetrised(request.rows, orders);
% YALMIP would read the rows of exponential and power cones as multipliers of the matrices after them.
has_duals = isempty(orders) || (isempty(sizes{4}) && isempty(sizes{5}));
end

function sizes = sizes_of(K, letter)
sizes = field_or(K, letter, []);
sizes = checked_indices(sizes(sizes ~= 0), ['K.' letter], double(intmax()));
end

function refuse_other_cones(K)
others = {'r', 'rotated cones'; 'c', 'complementarity rows'; 'm', 'logdet terms'};
for k = 1:size(others, 1)
    if any(field_or(K, others{k, 1}, 0))
        error('leadline:unsupported', 'K.%s holds %s: let leadline_optimize have YALMIP rewrite them', others{k, :});
    end
end
ranks = field_or(K, 'rank', []);
if ~isempty(ranks) && any(ranks(:) < reshape(K.s(1:numel(ranks)), [], 1))
    error('leadline:unsupported', 'rank constraints are not supported');
end
end

% YALMIP takes matrices that are symmetric only to round-off. They are the last rows.
function rows = symmetrised(rows, orders)
mirror = 1:size(rows, 2);
first = size(rows, 2) - sum(orders.^2);
for order = orders.'
    mirror(first + (1:order^2)) = first + reshape(reshape(1:order^2, order, order).', 1, []);
    first = first + order^2;
end
rows = rows + (rows(:, mirror) - rows) / 2;
end
