function given = named_arguments(caller, names, values)
% A call's arguments as a struct, with [] for those left out.
if numel(values) > numel(names)
    error('leadline:argument', '%s takes at most %d arguments, not %d', caller, numel(names), numel(values));
end
values(end + 1:numel(names)) = {[]};
given = cell2struct(values(:), names(:), 1);
end
