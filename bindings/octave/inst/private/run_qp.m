function Result = run_qp(Result, Prob, request, options, log)
% bqpd and miqpBB.
[m, n] = size(request.matrix);
require_quadratic(Prob, request, Result.Solver);
[F, request.product] = tomlab_quadratic(Prob, n);
request.hessian = tril(F);
if isempty(request.product) && field_or(Result.DUNDEE, 'callback', 0)
    request.product = @(x) F * x;
end
request.active_set = uint8([]);
is_warm = field_or(Prob, 'WarmStart', 0) || field_or(Result.DUNDEE, 'mode', 0) >= 2;
if is_warm
    request = warm_start(request, Result.DUNDEE);
end
answer = call_library('qp', request, options, log);
if request.searches && misses_cutoff(answer.result, options)
    [answer.result.x, answer.result.objective] = deal([], NaN);
end

found = answer.result;
Result.x_k = field_or(found, 'x', answer.x);
Result.f_k = found.objective;
Result.g_k = answer.gradient;
Result.v_k = [found.reduced_costs; found.duals];
Result.xState = guide_states(answer.variable_states);
Result.bState = guide_states(answer.row_states);
[Result.c_k, Result.cJac, Result.cState] = deal([]);
Result.rc = found.reduced_costs;
[Result.Iter, Result.FuncEv, Result.GradEv] = deal(found.stats.iterations);
Result.ConstrEv = 0;
Result.leadline = found;
if request.searches
    Result.Inform = search_inform(answer);
    Result.x_k = found.x; % a point of a relaxation is no answer
else
    Result.Inform = continuous_inform(found, request);
    if Result.Inform == 3
        Result.f_k = answer.violation;
    end
end
Result.DUNDEE = warm_state(Result, answer, is_warm, m, n);
end

function require_quadratic(Prob, request, solver)
FUNCS = field_or(Prob, 'FUNCS', struct());
if ~isempty(request.nonlinear_lower) || ~isempty(field_or(FUNCS, 'c', [])) || ~isempty(field_or(FUNCS, 'f', []))
    error('leadline:unsupported', '%s takes no Prob.FUNCS.f, nor nonlinear constraints: use filterSQP or minlpBB', ...
          solver);
end
end

function request = warm_start(request, DUNDEE)
if ~isempty(field_or(DUNDEE, 'x', []))
    request.start = checked_vector(DUNDEE.x, 'Prob.DUNDEE.x', numel(request.start), 0);
end
if ~request.searches && ~isempty(field_or(DUNDEE, 'e', []))
    request.active_set = unpacked_state(DUNDEE.e, 'Prob.DUNDEE.e', size(request.matrix));
end
end

function DUNDEE = warm_state(Result, answer, is_warm, m, n)
DUNDEE = Result.DUNDEE;
DUNDEE.x = Result.x_k;
DUNDEE.k = max(answer.free_dimension, 0);
DUNDEE.e = packed_state(answer.active_set, [m, n]);
% Equations, then the other active constraints, negated at an upper bound, then the rest.
states = [Result.xState; Result.bState];
DUNDEE.ls = [find(states == 3); find(states == 1); -find(states == 2); find(states == 0)];
DUNDEE.peq = nnz(states == 3);
DUNDEE.lp = n + m;
DUNDEE.mode = 2 * is_warm;
for default = {'kmax', n; 'mlp', m; 'stackmax', 5000}.'
    DUNDEE.(default{1}) = field_or(DUNDEE, default{:});
end
end

% A violated side counts as active.
function states = guide_states(states)
states(states > 3) = states(states > 3) - 3;
end

function code = continuous_inform(found, request)
codes = struct('optimal', 0, 'local_optimal', 0, 'unbounded', 1, 'infeasible', 3, 'locally_infeasible', 3, ...
               'numerical_trouble', 8);
code = field_or(codes, found.status, -1);
if code == 3 && any([request.lower; request.row_lower] > [request.upper; request.row_upper])
    code = 2;
end
end

function code = search_inform(answer)
has_point = ~isnan(answer.result.objective);
switch answer.result.status
    case {'optimal', 'local_optimal'}
        code = 0;
    case 'unbounded'
        code = 2;
    case {'infeasible', 'locally_infeasible'}
        code = 5 + 2 * answer.root_is_infeasible;
    case 'target_reached'
        code = 5 + has_point;
    otherwise % the guide's only codes for a search that is cut short
        code = 3 + has_point;
end
end
