function [request, bounds] = yalmip_bounds(request)
% YALMIP hands bounds over as rows. This makes them bounds again, so that they hold exactly, and lists those rows with
% their entries and weights. A weight is 0 unless its row is the one that sets the bound.
found = single_variable_rows(request);
lower = tightest(request.lower, found, found.weights > 0, @max);
upper = tightest(request.upper, found, found.weights < 0, @min);
% Bounds that cross stay rows, which have the checker's tolerance.
is_consistent = lower <= upper;
request.lower(is_consistent) = lower(is_consistent);
request.upper(is_consistent) = upper(is_consistent);
bounds = structfun(@(x) x(is_consistent(found.entries), 1), found, 'UniformOutput', false);

is_lower = bounds.weights > 0;
tight = find((is_lower & bounds.values == lower(bounds.entries)) | ...
             (~is_lower & bounds.values == upper(bounds.entries)));
[~, first] = unique(2 * bounds.entries(tight) + is_lower(tight), 'first');
bounds.weights(setdiff(1:numel(bounds.weights), tight(first))) = 0;
end

function sides = tightest(sides, found, is_chosen, pick)
sides = accumarray([(1:numel(sides)).'; found.entries(is_chosen, 1)], [sides; found.values(is_chosen, 1)], ...
                   size(sides), pick);
end
