function list = option_list(options)
% A struct of options as a 2-by-k cell of names and texts, in which a later column overrides an earlier one.
if ~isstruct(options) || ~isscalar(options)
    error('leadline:option', 'leadline''s options must be a struct, such as struct(''gap'', 1e-6)');
end
names = fieldnames(options);
list = cell(2, numel(names));
for k = 1:numel(names)
    list(:, k) = {names{k}; option_text(names{k}, options.(names{k}))};
end
end
