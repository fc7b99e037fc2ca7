function wrapped = user_function(given, name, shape, Prob, argument_count)
% A user's function, given by its handle or name, as a handle that checks what it returns; [] for none. It takes
% argument_count arguments, and passes Prob too if the user's has room for it. A shape of one number is a length.
wrapped = [];
if isempty(given)
    return
elseif ischar(given) && isvarname(given)
    given = str2func(given);
elseif ~isa(given, 'function_handle')
    error('leadline:value', '%s must be a function handle, or the name of a function', name);
end
try
    takes_prob = nargin(given) < 0 || nargin(given) > argument_count;
catch
    takes_prob = false; % a built-in function does not tell
end
extra = repmat({Prob}, 1, takes_prob);
wrapped = @(varargin) checked_call(given, name, shape, varargin{:}, extra{:});
end

function value = checked_call(given, name, shape, varargin)
try
    value = given(varargin{:});
catch failure
    identifier = failure.identifier;
    if isempty(identifier)
        identifier = 'leadline:callback';
    end
    rethrow(struct('message', sprintf('%s failed: %s', name, failure.message), 'identifier', identifier, ...
                   'stack', failure.stack));
end
if ~(isnumeric(value) || islogical(value))
    error('leadline:value', '%s must return numbers, but returned a %s', name, class(value));
elseif isscalar(shape) || any(shape == 1)
    if ~isvector(value) || numel(value) ~= prod(shape)
        error('leadline:size', '%s must return a vector of length %d, but returned %s', name, prod(shape), ...
              size_text(value));
    end
    value = reshape(full(value), shape(1), []);
elseif ~ismatrix(value) || any(size(value) ~= shape)
    error('leadline:size', '%s must return a %dx%d matrix, but returned %s', name, shape, size_text(value));
end
value = double(value);
if ~isreal(value)
    % As from log(-1). The solver takes NaN for a point outside the domain, and steps back.
    value(imag(value) ~= 0) = NaN;
    value = real(value);
end
end
