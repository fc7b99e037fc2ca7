function list = yalmip_options(settings)
% The list of options that an sdpsettings struct stands for.
own = struct('verbosity', min(max(floor(field_or(settings, 'verbose', 1)), 0), 2), ...
             'duals', field_or(settings, 'saveduals', 1) ~= 0, ...
             'save_history', field_or(settings, 'savesolveroutput', 0) ~= 0);
list = [option_list(own), changed_options(settings, 'bnb'), changed_options(settings, 'bmibnb'), ...
        option_list(field_or(settings, 'leadline', struct()))];
end

% The settings of one of YALMIP's own solvers that are aliases in the option table. Those at YALMIP's defaults are left
% out: they would stop every search after 100 nodes, or at a gap of 1%.
function list = changed_options(settings, solver)
list = cell(2, 0);
given = field_or(settings, solver, struct());
defaults = field_or(default_settings(), solver, struct());
table = call_library('options', struct(), {}, []);
aliases = strsplit(strjoin({table.aliases}, ', '), ', ');
for field = reshape(fieldnames(given), 1, [])
    name = [solver '.' field{1}];
    value = given.(field{1});
    if ~any(strcmp(name, aliases)) || isempty(value) || isequal(value, field_or(defaults, field{1}, []))
        continue
    end
    option = {name; option_text(name, value)};
    % leadline needs no other solver, so the name of one that it does not know is no error.
    if ~ischar(value) || is_accepted(option)
        list(:, end + 1) = option;
    end
end
end

function answer = is_accepted(option)
try
    call_library('options', struct(), option, []);
    answer = true;
catch
    answer = false;
end
end

function settings = default_settings()
persistent known
if isempty(known) && exist('sdpsettings', 'file')
    known = sdpsettings();
end
settings = known;
end
