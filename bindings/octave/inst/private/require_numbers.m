function require_numbers(data, name)
% Refuses anything but real numbers.
if ~(isnumeric(data) || islogical(data))
    error('leadline:value', '%s must hold numbers, but is a %s', name, class(data));
elseif ~isreal(data)
    error('leadline:value', '%s must be real, but is complex', name);
end
end
