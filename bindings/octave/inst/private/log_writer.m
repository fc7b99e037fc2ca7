function log = log_writer(screen_level, file_level, file)
% A function that takes the library's log to the screen and to an open file, or [] if both are silent. A level of 0 is
% silent, 1 takes warnings and progress, and 2 also details.
log = [];
if screen_level > 0 || file_level > 0
    log = @(level, line) write_line(level, line, screen_level, file_level, file);
end
end

function nothing = write_line(level, line, screen_level, file_level, file)
nothing = [];
if level == 0
    line = ['Warning: ' line];
end
if max(level, 1) <= screen_level
    fprintf('%s\n', line);
    if exist('OCTAVE_VERSION', 'builtin')
        fflush(stdout);
    end
end
if max(level, 1) <= file_level
    fprintf(file, '%s\n', line);
end
end
