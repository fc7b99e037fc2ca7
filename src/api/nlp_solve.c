/* The direct NLP interface: solving, the last iterate, and the derivative checker. */
#include "api/nlp.h"

#include "nlp/derivative_check.h"
#include "nlp/verdict.h"

static void build_problem(leadline_nlp *nlp) {
    const UserFunctions *functions = &nlp->functions;
    REQUIRE(&nlp->handle, functions->constraints || functions->nonlinear_count == 0,
            "there are %d nonlinear constraints but no callback for them: call leadline_nlp_set_constraints",
            functions->nonlinear_count);
    if (!nlp->is_built) {
        arena_destroy(nlp->solver_arena);
        nlp->solver_arena = NULL;
        nlp->sqp = NULL;
        nlp->solver_arena = arena_create(nlp->handle.arena);
        nlp->problem = nlp_from_functions(nlp->solver_arena, functions);
        nlp->is_built = true;
    }
    nlp->problem->box = nlp->box;
    nlp->problem->ranges = nlp->ranges;
    nlp->problem->variable_scale = nlp->scales_variables ? nlp->variable_scale : NULL;
    nlp->problem->row_scale = nlp->scales_rows ? nlp->row_scale : NULL;
}

void nlp_begin_solve(leadline_nlp *nlp, const leadline_options *options, const leadline_callbacks *callbacks) {
    const Options *values = handle_begin_solve(&nlp->handle, options, callbacks);
    if (nlp->sqp && (values->all_nonlinear != nlp->options.all_nonlinear || values->hessian != nlp->options.hessian ||
                     values->gradients != nlp->options.gradients))
        nlp->is_built = false;
    nlp->options = *values;
    build_problem(nlp);
    if (!nlp->sqp) {
        nlp->is_solver_warm = false;
        nlp->sqp = sqp_create(nlp->solver_arena, nlp->problem, &nlp->options);
    }
    Result *found = &nlp->found;
    *found = (Result){.objective = NAN,
                      .bound = NAN,
                      .x = found->x,
                      .duals = found->duals,
                      .reduced_costs = found->reduced_costs,
                      .kkt_residual = NAN};
    nlp->has_result = false;
    if (values->check_derivatives)
        check_derivatives(nlp_scratch_arena(nlp), nlp->problem, nlp->start);
}

SqpRequest nlp_starting_request(leadline_nlp *nlp) {
    bool continues = nlp->warm && !nlp->has_new_start && nlp->last.is_evaluated;
    const double *duals = continues ? nlp->last.duals : nlp->start_duals;
    for (int i = 0; i < nlp->problem->row_count; i++)
        nlp->scratch_duals[i] = nlp->problem->sign * duals[i];
    nlp->has_new_start = false;
    return (SqpRequest){.start = continues ? nlp->last.x : nlp->start,
                        .duals = nlp->scratch_duals,
                        .warm = nlp->warm && nlp->is_solver_warm};
}

static leadline_nlp_state state_in(Interval range, double value) {
    if (range.lower == range.upper)
        return LEADLINE_NLP_FIXED;
    double below = value - range.lower, above = range.upper - value;
    if (min_real(below, above) > FEASIBILITY_TOLERANCE)
        return LEADLINE_NLP_FREE;
    return below <= above ? LEADLINE_NLP_AT_LOWER : LEADLINE_NLP_AT_UPPER;
}

static void record_evaluation(leadline_nlp *nlp, const SqpResult *found) {
    const NlpProblem *problem = nlp->problem;
    LastIterate *last = &nlp->last;
    LIST_RESERVE(nlp->handle.arena, last->jacobian, (int64_t)user_jacobian_count(problem) + 1);
    user_jacobian(problem, found->jacobian, last->jacobian.items);
    user_gradient(problem, found->jacobian, last->gradient);
    COPY(last->constraints, found->values, problem->row_count);
    sqp_copy_multipliers(found, problem, &(Result){.duals = last->duals, .reduced_costs = last->reduced_costs});
    last->largest_multiplier = 0.0;
    for (int j = 0; j < problem->variable_count; j++) {
        last->variable_states[j] = state_in(nlp->box[j], found->x[j]);
        last->largest_multiplier = max_real(last->largest_multiplier, fabs(found->reduced_costs[j]));
    }
    for (int i = 0; i < problem->row_count; i++) {
        last->constraint_states[i] = state_in(nlp->ranges[i], found->values[i]);
        last->largest_multiplier = max_real(last->largest_multiplier, fabs(found->duals[i]));
    }
    last->objective = problem->sign * found->objective;
    last->violation = found->violation;
    last->kkt_residual = found->kkt_residual;
    last->step_length = found->step_length;
    last->is_evaluated = true;
}

const SqpResult *nlp_run(leadline_nlp *nlp, const SqpRequest *request) {
    /* An error would leave the solver half way. */
    nlp->is_built = nlp->last.has_x = nlp->last.is_evaluated = false;
    const SqpResult *found = sqp_solve(nlp->sqp, request);
    nlp->is_built = nlp->is_solver_warm = nlp->last.has_x = true;
    nlp->last.outcome = found->outcome <= SQP_QP_FAILURE ? (leadline_nlp_outcome)found->outcome : LEADLINE_NLP_STOPPED;
    COPY(nlp->last.x, found->x, nlp->problem->variable_count);
    if (found->values)
        record_evaluation(nlp, found);
    return found;
}

Admission nlp_offer_point(leadline_nlp *nlp, const double *x, const double *values) {
    const NlpProblem *problem = nlp->problem;
    Context *context = arena_context(nlp->handle.arena);
    Result *found = &nlp->found;
    context->statistics.points_checked++;
    if (!user_rows_hold(problem, x, values))
        return POINT_INFEASIBLE;
    if (found->has_point && values[problem->row_count] >= problem->sign * found->objective)
        return POINT_NO_BETTER;
    COPY(found->x, x, problem->variable_count);
    found->objective = problem->sign * values[problem->row_count];
    found->has_point = true;
    context->statistics.incumbents++;
    const leadline_callbacks *callbacks = &context->callbacks;
    if (callbacks->incumbent &&
        callbacks->incumbent(callbacks->data, found->objective, found->x, problem->variable_count))
        context_stop(context, LEADLINE_INTERRUPTED);
    return POINT_IMPROVES;
}

typedef struct SolveCall {
    leadline_nlp *nlp;
    const leadline_options *options;
    const leadline_callbacks *callbacks;
} SolveCall;

static void solve(void *data) {
    SolveCall *call = data;
    leadline_nlp *nlp = call->nlp;
    Context *context = &nlp->handle.context;
    nlp_begin_solve(nlp, call->options, call->callbacks);
    SqpRequest request = nlp_starting_request(nlp);
    request.logs = request.may_restart = true;
    request.convex = nlp->options.assume_convex;
    request.observer = nlp->observer;
    const SqpResult *found = nlp_run(nlp, &request);
    context->statistics.iterations = found->iterations;
    if (found->values && nlp_offer_point(nlp, found->x, found->values) == POINT_IMPROVES &&
        found->outcome == SQP_CONVERGED)
        sqp_copy_multipliers(found, nlp->problem, &nlp->found);
    sqp_conclude(found, nlp->problem, sqp_trusted_bound(found, &nlp->options), &nlp->options, context, &nlp->found);
    result_publish(&nlp->result, context, &nlp->found, nlp->problem->variable_count, nlp->problem->row_count);
    nlp->has_result = true;
}

leadline_error leadline_nlp_solve(leadline_nlp *nlp, const leadline_options *options,
                                  const leadline_callbacks *callbacks) {
    return handle_call(nlp, solve, &(SolveCall){nlp, options, callbacks});
}

const leadline_result *leadline_nlp_result(const leadline_nlp *nlp) {
    return nlp && nlp->has_result ? &nlp->result : NULL;
}

leadline_nlp_outcome leadline_nlp_last_outcome(const leadline_nlp *nlp) {
    return nlp && nlp->last.has_x ? nlp->last.outcome : LEADLINE_NLP_STOPPED;
}

const double *leadline_nlp_last_array(const leadline_nlp *nlp, leadline_nlp_array array) {
    if (!nlp || !(array == LEADLINE_NLP_X ? nlp->last.has_x : nlp->last.is_evaluated))
        return NULL;
    const LastIterate *last = &nlp->last;
    const double *arrays[] = {[LEADLINE_NLP_X] = last->x,
                              [LEADLINE_NLP_GRADIENT] = last->gradient,
                              [LEADLINE_NLP_CONSTRAINTS] = last->constraints,
                              [LEADLINE_NLP_JACOBIAN] = last->jacobian.items,
                              [LEADLINE_NLP_DUALS] = last->duals,
                              [LEADLINE_NLP_REDUCED_COSTS] = last->reduced_costs};
    return (unsigned)array < COUNT_OF(arrays) ? arrays[array] : NULL;
}

double leadline_nlp_last_measure(const leadline_nlp *nlp, leadline_nlp_measure measure) {
    if (!nlp || !nlp->last.is_evaluated)
        return NAN;
    const LastIterate *last = &nlp->last;
    double measures[] = {[LEADLINE_NLP_OBJECTIVE] = last->objective,
                         [LEADLINE_NLP_VIOLATION] = last->violation,
                         [LEADLINE_NLP_KKT_RESIDUAL] = last->kkt_residual,
                         [LEADLINE_NLP_LARGEST_MULTIPLIER] = last->largest_multiplier,
                         [LEADLINE_NLP_STEP_LENGTH] = last->step_length};
    return (unsigned)measure < COUNT_OF(measures) ? measures[measure] : NAN;
}

leadline_nlp_state leadline_nlp_variable_state(const leadline_nlp *nlp, int variable) {
    bool is_known = nlp && nlp->last.is_evaluated && variable >= 0 && variable < nlp->functions.variable_count;
    return is_known ? nlp->last.variable_states[variable] : LEADLINE_NLP_UNKNOWN;
}

leadline_nlp_state leadline_nlp_constraint_state(const leadline_nlp *nlp, int constraint) {
    bool is_known = nlp && nlp->last.is_evaluated && constraint >= 0 &&
                    constraint < nlp->functions.nonlinear_count + nlp->functions.linear_count;
    return is_known ? nlp->last.constraint_states[constraint] : LEADLINE_NLP_UNKNOWN;
}

typedef struct CheckCall {
    leadline_nlp *nlp;
    const double *x;
    leadline_derivative_report *report;
} CheckCall;

static void check(void *data) {
    CheckCall *call = data;
    leadline_nlp *nlp = call->nlp;
    REQUIRE(&nlp->handle, call->report, "the report is NULL");
    build_problem(nlp);
    DerivativeReport report = check_derivatives(nlp_scratch_arena(nlp), nlp->problem, call->x ? call->x : nlp->start);
    REQUIRE(&nlp->handle, report.is_defined, "a callback fails at the point: check the derivatives at another");
    *call->report = (leadline_derivative_report){0, -1, -1, -1, NAN, NAN};
    if (report.count == 0)
        return;
    Discrepancy worst = report.worst;
    int constraint = worst.function < nlp->problem->row_count ? worst.function : -1;
    *call->report = (leadline_derivative_report){report.count,          constraint,  worst.variable,
                                                 worst.second_variable, worst.given, worst.estimated};
    describe_discrepancy(nlp->problem, worst, nlp->handle.context.message);
}

leadline_error leadline_nlp_check_derivatives(leadline_nlp *nlp, const double *x, leadline_derivative_report *report) {
    return handle_call(nlp, check, &(CheckCall){nlp, x, report});
}
