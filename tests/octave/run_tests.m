function run_tests(varargin)
% Runs the named .tst files of this folder, or all of them, on the leadline that is on the path. It works in a temporary
% folder, and ends with an error if any test fails. Files that start with yalmip_ need YALMIP_DIR to name a YALMIP.
here = fileparts(mfilename('fullpath'));
addpath(fullfile(here, 'support'));
names = varargin;
if isempty(names)
    names = sort(regexprep({dir(fullfile(here, '*.tst')).name}, '\.tst$', ''));
end
scratch = tempname();
mkdir(scratch);
previous = cd(scratch);
cleanup = onCleanup(@() leave(previous, scratch));
failures = 0;
for name = names
    if strncmp(name{1}, 'yalmip_', 7) && ~add_yalmip(here)
        fprintf('%-20s skipped: YALMIP_DIR is not set\n', name{1});
        continue
    end
    [passed, count, ~, ~, ~, skipped] = test(fullfile(here, [name{1} '.tst']), 'quiet', stdout);
    fprintf('%-20s %d of %d passed\n', name{1}, passed, count);
    failures = failures + count - passed + (count + skipped == 0);
end
if failures > 0
    error('%d tests failed', failures);
end
end

function is_there = add_yalmip(here)
is_there = ~isempty(getenv('YALMIP_DIR'));
if is_there
    warning('off', 'all'); % Octave warns of YALMIP's syntax, thousands of times
    addpath(genpath(getenv('YALMIP_DIR')), fullfile(here, 'stub'));
end
end

function leave(previous, scratch)
cd(previous);
confirm_recursive_rmdir(false, 'local');
rmdir(scratch, 's');
end
