function text = size_text(array)
% Such as '2x3'.
text = sprintf('%dx', size(array));
text(end) = [];
end
