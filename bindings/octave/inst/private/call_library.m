function answer = call_library(command, request, options, log)
% Runs a command of the MEX function, and raises an error of a callback once the library has returned.
% options is a list from option_list, and log a function from log_writer.
request.options = options;
request.log = log;
request.trap = @trap_error;
try
    [answer, failure] = leadline_mex(command, request);
catch refusal
    % Octave starts the message with the MEX function's name, which means nothing to a user.
    error(struct('message', regexprep(refusal.message, '^leadline_mex: ', ''), 'identifier', refusal.identifier));
end
if ~isempty(failure)
    rethrow(failure);
end
end
