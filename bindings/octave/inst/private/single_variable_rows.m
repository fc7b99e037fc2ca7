function found = single_variable_rows(request)
% The inequalities that are no cuts and hold one variable: weight * z(entry) >= weight * value.
count = nnz(cumprod(request.block_cones <= 1));
body = request.rows(2:end, 1:count);
is_single = request.block_cones(1:count) == 1 & ~request.block_cuts(1:count) & full(sum(body ~= 0, 1)).' == 1;
rows = reshape(find(is_single), [], 1);
[entries, ~, weights] = find(body(:, rows));
values = -full(request.rows(1, rows)).' ./ weights(:);
found = struct('rows', rows, 'entries', entries(:), 'weights', weights(:), 'values', values);
found = structfun(@(x) x(request.kinds(entries(:)) == 0 & isfinite(values), 1), found, 'UniformOutput', false);
end
