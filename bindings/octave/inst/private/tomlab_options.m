function [list, screen_level] = tomlab_options(Prob, solver)
% The list of options that Prob stands for. The guide's names are aliases in the option table.
DUNDEE = field_or(Prob, 'DUNDEE', struct());
[par, is_given] = tomlab_parameters(Prob);
options = pick(struct(), par, {'tol', 'emin', 'sgnf', 'nrep', 'npiv', 'nres', 'nfreq'});
options.qp_floor = field_or(DUNDEE, 'QPmin', -Inf);
if solver.is_nonlinear
    options = pick(options, par, {'NLP_eps', 'ubd', 'tt', 'Nonlin'});
    options.rho = field_or(DUNDEE, 'rho', 10);
end
if solver.searches
    options = search_options(options, par, is_given, field_or(Prob, 'MIP', struct()), solver);
else
    options = with_floor(options, field_or(Prob, 'f_Low', -Inf), solver);
end
limit = field_or(field_or(Prob, 'optParam', struct()), 'MaxIter', []);
limited = struct('bqpd', 'qp_iteration_limit', 'miqpBB', 'node_limit', 'filterSQP', 'sqp_iteration_limit', ...
                 'minlpBB', 'sqp_iteration_limit');
if ~isempty(limit)
    options.(limited.(solver.name)) = limit;
end
list = [option_list(options), option_list(field_or(Prob, 'leadline', struct()))];
call_library('options', struct(), list, []); % refuses a bad one before any file is opened
screen_level = max(floor(checked_vector(field_or(Prob, 'PriLevOpt', []), 'Prob.PriLevOpt', 1, 0)), 0);
end

function options = pick(options, par, names)
for name = names
    options.(name{1}) = par.(name{1});
end
end

function options = search_options(options, par, is_given, MIP, solver)
options = pick(options, par, {'epsilon', 'MIopttol'});
options.gap = 0;
cutoffs = checked_vector(field_or(MIP, 'fIP', []), 'Prob.MIP.fIP', 1, Inf) + par.MIopttol;
if par.fIP < par.infty
    cutoffs(2) = par.fIP - par.MIopttol;
end
if min(cutoffs) < par.infty
    options.cutoff = min(cutoffs);
end
if par.timing || is_given.max_time
    options.time_limit = par.max_time;
end
options.first_point = par.ifsFirst ~= 0;
if ~solver.is_nonlinear || is_given.branchtype
    options.branching = par.branchtype;
end
if ~solver.is_nonlinear && ~is_given.epsilon
    options.epsilon = 1e-5;
end
end

% f_Low is often the minimum itself, such as 0 for a sum of squares, so only a point clearly below it is unbounded.
function options = with_floor(options, f_Low, solver)
MARGIN = 1e-6;
f_Low = checked_vector(f_Low, 'Prob.f_Low', 1, -Inf);
floor = f_Low - MARGIN * max(1, abs(f_Low));
if ~solver.is_nonlinear
    options.qp_floor = max(options.qp_floor, floor);
elseif floor > -1e20
    options.sqp_floor = floor;
end
end
