function value = field_or(structure, name, default)
% A struct's field, or the default if it is missing or empty.
if isfield(structure, name) && ~isempty(structure.(name))
    value = structure.(name);
else
    value = default;
end
end
