function value = counted(counter, limit, action, value)
% Returns the value, but from call number `limit` on it first does the action. The counter is a containers.Map.
counter(sprintf('%d', counter.Count + 1)) = true;
if counter.Count >= limit
    action();
end
end
