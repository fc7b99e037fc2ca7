function names = yalmip_variable_names(numbers, workspace)
% YALMIP's variables have no names. This finds them in a struct of the user's variables, or for [] in the base
% workspace. The rest are called as sdisplay calls them.
if isempty(workspace)
    workspace = struct();
    for name = reshape(evalin('base', 'who'), 1, [])
        workspace.(name{1}) = evalin('base', name{1});
    end
end
names = arrayfun(@(k) sprintf('internal(%d)', k), numbers(:), 'UniformOutput', false);
owner_sizes = Inf(size(names));
for name = reshape(fieldnames(workspace), 1, [])
    array = workspace.(name{1});
    if ~isa(array, 'sdpvar')
        continue
    end
    [places, variables] = plain_entries(array);
    [is_used, entries] = ismember(variables, numbers);
    % The smallest array names a variable best: x, not the [x y] made from it.
    for k = reshape(find(is_used), 1, [])
        if prod(size(array)) < owner_sizes(entries(k))
            owner_sizes(entries(k)) = prod(size(array));
            names{entries(k)} = [name{1} subscript(size(array), places(k))];
        end
    end
end
end

% The entries that are one variable and nothing else.
function [places, variables] = plain_entries(array)
base = getbase(array);
places = find(sum(base ~= 0, 2) == 1 & sum(base(:, 2:end), 2) == 1);
[columns, ~] = find(base(places, 2:end).');
variables = getvariables(array);
variables = variables(columns);
end

function text = subscript(shape, place)
if prod(shape) == 1
    text = '';
elseif min(shape) == 1
    text = sprintf('(%d)', place);
else
    [row, column] = ind2sub(shape, place);
    text = sprintf('(%d,%d)', row, column);
end
end
