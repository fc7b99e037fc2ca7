function output = leadline_yalmip(p)
% LEADLINE_YALMIP  Solve a model in YALMIP's internal form.
%
%   output = LEADLINE_YALMIP(p) is the solver that YALMIP calls for
%   sdpsettings('solver', 'leadline'). It also takes the fourth output of export:
%
%       [~, r, ~, p] = export(F, h, sdpsettings('solver', 'bmibnb'));
%       output = leadline_yalmip(p);
%       assign(recover(output.solveroutput.variables), output.solveroutput.x);
%
%   It minimises p.f + p.c'*z + z'*p.Q*z with p.F_struc*[1; z] in the cones p.K, where
%   p.monomtable and p.evalMap define the nonlinear entries of z. It needs no YALMIP.
%
%   output has YALMIP's fields: Primal (z, with a column for each point of the pool), Dual,
%   problem, infostr and solvertime; solveroutput is leadline's own result.
%
%   See also LEADLINE_OPTIMIZE, LEADLINE_USE.
if nargin < 1 || ~isstruct(p) || ~isscalar(p) || ~isfield(p, 'c')
    error('leadline:argument', 'leadline_yalmip takes a struct like the fourth output of export');
end
settings = field_or(p, 'options', struct());
options = yalmip_options(settings);
is_named = wants_names(options);
% YALMIP hands a solver only numbers. The constraints behind them are in the function that calls it.
stack = dbstack();
has_constraints = numel(stack) > 1 && strcmp(stack(2).name, 'solvesdp');
if has_constraints && is_named
    p.constraint_names = yalmip_constraint_names(evalin('caller', 'F'), evalin('caller', 'varargin{1}'), p.K);
    p.variable_names = yalmip_variable_names(p.used_variables, field_or(settings, 'leadline_workspace', []));
end

verbose = field_or(settings, 'verbose', 1);
try
    if has_constraints && ~isempty(p.K.sos.type)
        p.K.sos = yalmip_set_order(p.K.sos, evalin('caller', 'F'));
    end
    [request, layout] = yalmip_request(p, is_named);
    answer = call_library('model', request, options, log_writer(verbose, 0, []));
catch failure
    if ~strcmp(failure.identifier, 'leadline:unsupported') || field_or(settings, 'debug', true)
        rethrow(failure);
    end
    warning(failure.identifier, '%s', failure.message);
    output = solver_output(NaN(numel(p.c), 1), [], -4, failure.message, [], 0);
    return
end

result = own_variables_only(answer.result, layout, p);
if verbose > 0
    fprintf('%s', summary(result));
end
primal = answer.points(1:numel(p.c), :);
if isempty(primal)
    primal = NaN(numel(p.c), 1);
end
output = solver_output(primal, yalmip_duals(answer, layout), problem_code(result, options), result.reason, ...
                       result, result.seconds);
end

function output = solver_output(primal, dual, problem, reason, result, seconds)
output = struct('Primal', primal, 'Dual', dual, 'Slack', [], 'problem', problem, 'infostr', ['leadline: ' reason], ...
                'solverinput', [], 'solveroutput', result, 'solvertime', seconds);
if exist('yalmiperror', 'file')
    output.infostr = yalmiperror(problem, output.infostr);
end
end

function code = problem_code(result, options)
codes = struct('optimal', 0, 'local_optimal', 0, 'infeasible', 1, 'locally_infeasible', 1, 'unbounded', 2, ...
               'time_limit', 3, 'node_limit', 3, 'iteration_limit', 3, 'memory_limit', 3, 'numerical_trouble', 4, ...
               'interrupted', 16);
if strcmp(result.status, 'target_reached') && ~misses_cutoff(result, options)
    code = 0;
else
    code = field_or(codes, result.status, 11);
end
end

% Leaves out the variables that were added here, which come last, and says which of YALMIP's the others are.
function result = own_variables_only(result, layout, p)
numbers = field_or(p, 'used_variables', 1:numel(p.c));
result.variables = reshape(numbers(layout.variables(layout.variables <= numel(p.c))), [], 1);
trim = @(points) points(1:min(size(points, 1), numel(result.variables)), :);
result.x = trim(result.x);
result.pool.x = trim(result.pool.x);
result.incumbents.x = trim(result.incumbents.x);
if ~isempty(result.explanation)
    result.explanation.point = trim(result.explanation.point);
    result.explanation.direction = trim(result.explanation.direction);
end
result = rmfield(result, {'duals', 'reduced_costs'});
end
