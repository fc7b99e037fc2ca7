function duals = yalmip_duals(answer, layout)
% One multiplier for each row of F_struc, or [] if the solve gave none.
duals = [];
if isempty(answer.result.reduced_costs) || ~layout.has_duals || numel(answer.duals) ~= numel(layout.kept_rows)
    return
end
duals = zeros(layout.row_count, 1);
duals(layout.kept_rows) = answer.duals;
reduced_costs = zeros(max(layout.variables), 1);
reduced_costs(layout.variables) = answer.result.reduced_costs;
bounds = layout.bounds;
is_tight = bounds.weights ~= 0;
duals(bounds.rows(is_tight)) = max(reduced_costs(bounds.entries(is_tight)) ./ bounds.weights(is_tight), 0);
duals = duals(1:layout.row_count);
end
