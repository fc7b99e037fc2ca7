function solvers = definesolvers()
% DEFINESOLVERS  YALMIP's list of solvers, with leadline added at its end.
%
%   This file shadows YALMIP's own, and calls it. LEADLINE_USE YALMIP puts it on the path.
%
%   See also LEADLINE_USE, LEADLINE_OPTIMIZE.
solvers = shadowed_solvers(shadowed_folder());
solvers = [solvers, leadline_entry(solvers(strcmpi({solvers.tag}, 'bmibnb')))];
end

function folder = shadowed_folder()
own = fileparts(mfilename('fullpath'));
for candidate = strsplit(path(), pathsep())
    folder = candidate{1};
    if ~any(strcmp(folder, {own, '.'})) && exist(fullfile(folder, 'definesolvers.m'), 'file')
        return
    end
end
error('leadline:yalmip', 'YALMIP is not on the path: add it with addpath(genpath(folder))');
end

% Starts from BMIBNB's entry, which has the fields of this release of YALMIP.
function entry = leadline_entry(entry)
entry = entry(1);
entry.tag = 'LEADLINE';
entry.checkfor = {'leadline_yalmip'};
entry.call = 'leadline_yalmip';
entry.usesother = 0;
entry.builtin = 0;
entry.dual = 1;
entry = enable(entry, {'exponentialcone', 'powercone'});
entry.constraint = enable(entry.constraint, {'semivar', 'semiintvar', 'sos1', 'sos2'});
entry.constraint.equalities = enable(entry.constraint.equalities, {'quadratic', 'sigmonial'});
inequalities = entry.constraint.inequalities;
inequalities.semidefinite.sigmonial = 1;
inequalities.secondordercone.nonlinear = 1;
inequalities.rotatedsecondordercone.linear = 0; % so YALMIP rewrites them as plain ones
entry.constraint.inequalities = inequalities;
end

function features = enable(features, names)
for name = names(isfield(features, names))
    features.(name{1}) = 1;
end
end
