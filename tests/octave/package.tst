% The package as a whole.

%!assert(regexp(leadline_version(), '^\d+\.\d+\.\d+$'))

%!test # options come from the library's table
%! table = leadline_options(struct('relgaptol', 0.25, 'time_limit', Inf, 'presolve', false, 'target', NaN));
%! value = @(name) table(strcmp({table.name}, name)).value;
%! assert(cellfun(value, {'gap', 'time_limit', 'presolve', 'target'}, 'UniformOutput', false), ...
%!        {'0.25', 'inf', 'false', 'none'});
%! assert(regexp(evalc('leadline_options'), 'gap = 0.0001'));
%! assert_error(@() leadline_options(struct('gap', [1 2])), 'leadline:option', 'gap');
%! assert_error(@() leadline_options(struct('gapp', 1)), 'leadline:option', 'gapp');

%!test # every public function has help that starts with its name
%! root = fileparts(which('leadline_run'));
%! files = glob(fullfile(root, {'*.m', 'tomlab/*.m', 'yalmip/*.m'}));
%! assert(numel(files) > 25);
%! for k = 1:numel(files)
%!     [~, name] = fileparts(files{k});
%!     assert(strtok(get_help_text_from_file(files{k})), upper(name));
%! end

%!test # the shim wraps whichever definesolvers it shadows
%! mkdir('mock');
%! file = fopen('mock/definesolvers.m', 'w');
%! fputs(file, ['function s = definesolvers, c = struct("sos1", 0, "equalities", struct(), ' ...
%!              '"inequalities", struct());' ...
%!              's = struct("tag", {"A", "BMIBNB"}, "checkfor", 0, "call", "", "usesother", 1, "builtin", 1,' ...
%!              '"dual", 0, "constraint", c); end']);
%! fclose(file);
%! [mock, here] = deal(fullfile(pwd(), 'mock'), pwd());
%! addpath(mock);
%! shim = leadline_use('yalmip');
%! for attempt = 1:2
%!     solvers = definesolvers();
%!     assert({solvers.tag}, {'A', 'BMIBNB', 'LEADLINE'});
%!     assert({solvers(3).call, solvers(3).constraint.sos1}, {'leadline_yalmip', 1});
%! end
%! assert(pwd(), here);
%! rmpath(shim);
%! assert(numel(definesolvers()), 2);
%! rmpath(mock);

%!test # the example
%! example = fullfile(fileparts(which('assert_error')), '../../../examples/octave/tomlab_style.m');
%! evalc('source(example)');
%! rmpath(leadline_use('tomlab'));
%! assert([cold.Inform, warm.Inform, whole.Inform, warm.Iter < cold.Iter], [0, 0, 0, 1]);
