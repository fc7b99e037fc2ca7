function indices = checked_indices(indices, name, limit)
% Whole numbers from 1 to the limit, as a column.
require_numbers(indices, name);
indices = full(double(indices(:)));
bad = find(~(indices >= 1 & indices <= limit & indices == fix(indices)), 1);
if ~isempty(bad)
    error('leadline:value', '%s(%d) is %g, but must be an index from 1 to %d', name, bad, indices(bad), limit);
end
end
