function solvers = shadowed_solvers(folder)
% Calls the definesolvers of that folder, since the current folder comes before the path. This is a file of its own
% because inside definesolvers.m that name always means the file itself.
persistent known_folder known_solvers
if ~strcmp(folder, known_folder)
    previous = enter(folder);
    cleanup = onCleanup(@() enter(previous));
    known_solvers = feval('definesolvers');
    known_folder = folder;
end
solvers = known_solvers;
end

function previous = enter(folder)
previous = pwd();
cd(folder);
rehash(); % or Octave keeps the function that it found before
end
