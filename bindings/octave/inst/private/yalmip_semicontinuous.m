function request = yalmip_semicontinuous(request, entries)
% A semicontinuous variable is 0, or else within the bounds that its rows give. A new binary cancels the constants
% of those rows when it is 1. That forces 0 if they bound both sides, and else a set of type 1 does.
if isempty(entries)
    return
end
found = single_variable_rows(request);
for entry = entries.'
    own = found.entries == entry;
    rows = found.rows(own);
    constants = request.rows(1, rows);
    if all(constants >= 0)
        continue % the bounds allow 0 anyway
    end
    request = add_binary(request, entry);
    added = numel(request.kinds);
    request.rows(1 + added, rows) = -constants;
    if all(found.weights(own) > 0) || all(found.weights(own) < 0)
        request.sets{end + 1} = struct('order', 1, 'priority', 0, 'members', [entry; added], 'weights', []);
    end
end
end

function request = add_binary(request, owner)
n = numel(request.kinds) + 1;
request.kinds(n, 1) = 0;
request.lower(n, 1) = 0;
request.upper(n, 1) = 1;
request.start(n, 1) = NaN;
request.is_integer(n, 1) = 1;
request.rows = [request.rows; sparse(1, size(request.rows, 2))];
request.cost = [request.cost; 0];
request.quadratic(n, n) = 0;
request.definitions(n + 1, n) = 0;
if ~isempty(request.variable_names)
    request.variable_names{n, 1} = ['the switch of ' request.variable_names{owner}];
end
end
