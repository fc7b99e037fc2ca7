function answer = wants_names(options)
% Whether a solve with this list of options explains itself, and so speaks of constraints and variables.
table = call_library('options', struct(), options, []);
asks = ismember({table.name}, {'explain', 'report', 'plot'});
answer = ~isequal({table(asks).value}, {table(asks).default});
end
