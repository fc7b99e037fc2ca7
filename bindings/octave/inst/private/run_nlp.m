function Result = run_nlp(Result, Prob, request, options, log)
% filterSQP and minlpBB. In the library and in DUNDEE.lam the nonlinear constraints come before the linear ones, and in
% v_k after them.
n = numel(request.cost);
nonlinear = 1:numel(request.nonlinear_lower);
linear = numel(nonlinear) + (1:numel(request.row_lower));
request = tomlab_functions(request, Prob);
request.row_lower = [request.nonlinear_lower; request.row_lower];
request.row_upper = [request.nonlinear_upper; request.row_upper];
request = with_scales(request, Result.DUNDEE, numel(nonlinear), numel(linear));
request = with_start(request, Result.DUNDEE, field_or(Prob, 'WarmStart', 0));
answer = call_library('nlp', request, options, log);
if request.searches && misses_cutoff(answer.result, options)
    [answer.result.x, answer.result.objective] = deal([], NaN);
end

found = answer.result;
last = answer.last;
Result.x_k = found.x;
Result.f_k = found.objective;
if isempty(found.x) && ~request.searches
    Result.x_k = last.x;
    Result.f_k = last.objective;
end
Result.g_k = last.gradient;
Result.xState = last.variable_states;
Result.rc = last.reduced_costs;
[Result.c_k, Result.cJac, Result.bState, Result.cState, Result.v_k] = deal([]);
if ~isempty(last.gradient)
    Result.c_k = last.constraints(nonlinear, 1);
    Result.cJac = jacobian_matrix(request.jacobian_pattern, last.jacobian, field_or(Prob, 'LargeScale', 0));
    Result.bState = last.row_states(linear, 1);
    Result.cState = last.row_states(nonlinear, 1);
    Result.v_k = [last.reduced_costs; last.duals([linear, nonlinear], 1)];
end
Result = with_counts(Result, found.stats, last);
Result.DUNDEE.lam = [last.reduced_costs; last.duals];
Result.DUNDEE.lws = [];
if ~isempty(Result.x_k)
    state = [Result.x_0; Result.x_k; field_or(last, 'duals', zeros(size(request.row_lower)))];
    Result.DUNDEE.lws = packed_state(typecast(state, 'uint8'), [n, numel(request.row_lower)]);
end
Result.leadline = found;
if request.searches
    Result.Inform = search_inform(answer);
elseif strcmp(found.status, 'interrupted')
    Result.Inform = -1;
else
    Result.Inform = last.outcome;
end
end

function request = with_scales(request, DUNDEE, nonlinear_count, linear_count)
[request.variable_scales, request.row_scales] = deal([]);
if ~isempty(field_or(DUNDEE, 'xScale', []))
    request.variable_scales = padded_scales(DUNDEE, 'xScale', numel(request.cost));
end
if ~isempty(field_or(DUNDEE, 'cScale', [])) || ~isempty(field_or(DUNDEE, 'bScale', []))
    request.row_scales = [padded_scales(DUNDEE, 'cScale', nonlinear_count); ...
                          padded_scales(DUNDEE, 'bScale', linear_count)];
end
end

function scales = padded_scales(DUNDEE, field, count)
given = field_or(DUNDEE, field, []);
scales = ones(count, 1);
scales(1:numel(given)) = checked_vector(given, ['Prob.DUNDEE.' field], min(numel(given), count), 1);
if any(scales <= 0)
    error('leadline:value', 'Prob.DUNDEE.%s must be positive', field);
end
end

% A warm start continues from the last point, unless x_0 has been changed since.
function request = with_start(request, DUNDEE, is_warm)
n = numel(request.cost);
m = numel(request.row_lower);
request.start_duals = [];
if is_warm && ~isempty(field_or(DUNDEE, 'lws', []))
    state = typecast(unpacked_state(DUNDEE.lws, 'Prob.DUNDEE.lws', [n, m]), 'double');
    state = checked_vector(state, 'Prob.DUNDEE.lws', 2 * n + m, 0);
    if isequal(state(1:n), request.start)
        request.start = state(n + 1:2 * n);
    end
    request.start_duals = state(2 * n + 1:end);
end
if numel(field_or(DUNDEE, 'lam', [])) == n + m
    lam = checked_vector(DUNDEE.lam, 'Prob.DUNDEE.lam', n + m, 0);
    request.start_duals = lam(n + 1:end);
end
end

function matrix = jacobian_matrix(pattern, values, is_sparse)
[rows, columns] = find(pattern);
matrix = sparse(rows(:), columns(:), values, size(pattern, 1), size(pattern, 2));
if ~is_sparse
    matrix = full(matrix);
end
end

function Result = with_counts(Result, stats, last)
Result.Iter = stats.iterations;
Result.MinorIter = stats.qp_iterations;
Result.FuncEv = stats.objective_evaluations;
Result.GradEv = stats.gradient_evaluations;
Result.HessEv = stats.hessian_evaluations;
Result.ConstrEv = stats.constraint_evaluations;
Result.DUNDEE.istat = [stats.null_space_dimension; stats.iterations; stats.restoration_iterations; Result.FuncEv; ...
                       Result.ConstrEv; Result.GradEv; Result.HessEv; stats.qp_cold_starts; ...
                       stats.qp_solves - stats.qp_cold_starts; stats.qp_iterations; stats.second_order_corrections; ...
                       stats.filter_size; 0; stats.qp_failures];
Result.DUNDEE.rstat = [last.kkt_residual; 0; last.largest_multiplier; last.step_length; last.violation];
end

function code = search_inform(answer)
has_point = ~isnan(answer.result.objective);
switch answer.result.status
    case {'optimal', 'local_optimal'}
        code = 0;
    case {'infeasible', 'locally_infeasible'}
        code = 2 - answer.root_is_infeasible;
    case 'target_reached'
        code = 2 + has_point;
    case 'numerical_trouble'
        code = 5 + 3 * (answer.result.stats.qp_failures > 0);
    case 'iteration_limit'
        code = 6;
    case 'evaluation_error'
        code = 7;
    case 'unbounded'
        code = -1;
    otherwise % the guide's only codes for a search that is cut short
        code = 4 - has_point;
end
end
