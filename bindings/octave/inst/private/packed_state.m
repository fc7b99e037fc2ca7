function state = packed_state(bytes, sizes)
% What a warm start needs, as a vector of whole numbers: the problem's sizes, the count of bytes, and the bytes.
state = [sizes(:); numel(bytes); double(bytes(:))];
end
