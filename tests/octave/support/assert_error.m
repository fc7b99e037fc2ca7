function assert_error(call, identifier, words)
% The call must fail with this identifier, and with these words in its message.
try
    call();
catch failure
    assert(failure.identifier, identifier);
    assert(~isempty(strfind(failure.message, words)), 'the message was: %s', failure.message);
    return
end
error('no error, where %s was expected', identifier);
end
