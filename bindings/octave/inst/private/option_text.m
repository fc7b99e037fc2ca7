function text = option_text(name, value)
% An option's value as the library reads it.
if ischar(value) && size(value, 1) <= 1
    text = value;
elseif ~(isnumeric(value) || islogical(value)) || ~isscalar(value) || ~isreal(value)
    error('leadline:option', 'the option %s must be one real number, or a text', name);
elseif isnan(value)
    text = 'none';
else
    text = lower(sprintf('%.17g', full(double(value))));
end
end
