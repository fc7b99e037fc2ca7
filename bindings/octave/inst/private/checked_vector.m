function vector = checked_vector(vector, name, count, default)
% Real data as a full column of this length. [] stands for the default in every entry. An entry must be finite, unless
% it equals the default: so a lower bound may be -Inf, but not Inf.
require_numbers(vector, name);
if isempty(vector)
    vector = repmat(default, count, 1);
    return
elseif ~isvector(vector) || numel(vector) ~= count
    error('leadline:size', '%s must be a vector of length %d, but is %s', name, count, size_text(vector));
end
vector = full(double(vector(:)));
bad = find(~(isfinite(vector) | vector == default | (isnan(vector) & isnan(default))), 1);
if ~isempty(bad)
    error('leadline:value', '%s(%d) cannot be %g', name, bad, vector(bad));
end
end
