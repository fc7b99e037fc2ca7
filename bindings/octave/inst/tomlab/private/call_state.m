function state = call_state()
% A function that returns 1 when it is first called and then 0, which is the guide's nState.
memory = containers.Map();
state = @() take_first(memory);
end

function answer = take_first(memory)
answer = double(memory.Count == 0);
if answer
    memory('called') = true;
end
end
