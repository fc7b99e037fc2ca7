function [values, failure] = trap_error(callback, varargin)
% Calls a function for the library, and returns its error instead of raising it.
values = [];
failure = [];
try
    values = callback(varargin{:});
catch caught
    failure = struct('message', caught.message, 'identifier', caught.identifier, 'stack', caught.stack);
end
end
