% The tutorials' models under a real YALMIP, if their folder lies beside the project. Those in the old syntax are left
% out, since YALMIP itself refuses them.

%!function diagnostic = solve_and_compare(status, reference, F, h, varargin)
%!     diagnostic = leadline_optimize(F, h, varargin{:});
%!     assert(diagnostic.solveroutput.status, status);
%!     if strcmp(status, 'optimal')
%!         assert(real(value(h)), reference, 1e-4 * abs(reference));
%!     end
%!endfunction

%!function run_tutorial(script, expected_status, expected_value)
%!     script = strrep(script, 'optimize(', 'solve_and_compare(expected_status, expected_value, ');
%!     evalc(strrep(script, 'clear all', ''));
%!endfunction

%!shared folder
%! folder = fullfile(fileparts(which('assert_error')), '../../../../shared/sets/tutorials');

%!testif ; exist(folder, 'dir')
%! for line = strsplit(strtrim(fileread(fullfile(folder, 'reference.csv'))), "\n")(2:end)
%!     row = strsplit(strtrim(line{1}), ',', 'CollapseDelimiters', false);
%!     if ~strcmp(row{2}, 'old')
%!         try
%!             run_tutorial(fileread(fullfile(folder, row{1})), row{4}, str2double(row{5}));
%!         catch failure
%!             error('%s: %s', row{1}, failure.message);
%!         end
%!     end
%! end
