function printer = tomlab_printer(Prob, solver, screen_level)
% Where a solve prints: printer.log takes its log, and printer.finish its summary. The files close when it is cleared.
DUNDEE = field_or(Prob, 'DUNDEE', struct());
par = tomlab_parameters(Prob);
printer.level = max(floor(par.iprint), 0);
if printer.level == 0 && ~isempty(field_or(DUNDEE, 'PrintFile', ''))
    printer.level = screen_level;
end
files = [];
printer.closers = {};
if printer.level > 0
    for name = file_names(DUNDEE, solver)
        [file, reason] = fopen(name{1}, 'w');
        if file < 0
            error('leadline:file', 'cannot write the print file %s: %s', name{1}, reason);
        end
        files(end + 1) = file;
        printer.closers{end + 1} = onCleanup(@() fclose(file));
    end
end
printer.log = log_writer(screen_level, printer.level, files(1:min(1, end)));
targets = [files, ones(1, screen_level > 0)];
printer.finish = @(text) write_to_all(targets, text);
end

% The log goes to the first.
function names = file_names(DUNDEE, solver)
defaults = struct('bqpd', 'bqpd.txt', 'miqpBB', 'miqpBBout.txt');
names = {field_or(DUNDEE, 'PrintFile', field_or(defaults, solver.name, ''))};
stem = field_or(DUNDEE, 'Name', solver.name);
if ~ischar(names{1}) || ~ischar(stem)
    error('leadline:value', 'Prob.DUNDEE.PrintFile and Prob.DUNDEE.Name must be texts');
elseif isempty(names{1})
    names = {[stem '.out'], [stem '.sum']};
end
end

function write_to_all(files, text)
for file = files
    fprintf(file, '%s', text);
end
end
