function bytes = unpacked_state(state, name, sizes)
% The bytes that packed_state was given, for a problem of the same sizes.
header = [sizes(:); numel(state) - numel(sizes) - 1];
if ~isnumeric(state) || numel(state) < numel(header) || ~isequal(reshape(state(1:numel(header)), [], 1), header)
    error('leadline:size', '%s must come from a Result for a problem with as many variables and constraints', name);
end
bytes = uint8(reshape(state(numel(header) + 1:end), [], 1));
end
