/* The direct MINLP interface. */
#include "leadline/minlp.h"

#include "api/nlp.h"
#include "minlp/nlp_search.h"
#include "nlp/verdict.h"
#include "tree/campaign.h"

/* The multipliers of a final solve belong to the best point if it moved no further than this, relatively. */
static const double SAME_POINT_TOLERANCE = 1e-3;

struct leadline_minlp {
    leadline_nlp nlp;
    bool *is_integer;
    int *priority;
    LIST(OrderedSet) sets;
    Interval *box;
    double *point;
    bool root_is_infeasible;
};

static void allocate_arrays(void *data) {
    leadline_minlp *minlp = data;
    Arena *arena = minlp->nlp.handle.arena;
    int n = minlp->nlp.functions.variable_count;
    minlp->is_integer = ALLOCATE(arena, bool, n);
    minlp->priority = ALLOCATE(arena, int, n);
    minlp->box = ALLOCATE(arena, Interval, n);
    minlp->point = ALLOCATE(arena, double, n);
}

leadline_minlp *leadline_minlp_create(int variable_count, int nonlinear_count, int linear_count) {
    leadline_minlp *minlp =
        (leadline_minlp *)nlp_handle_create(sizeof(leadline_minlp), variable_count, nonlinear_count, linear_count);
    if (handle_call(minlp, allocate_arrays, minlp) == LEADLINE_OK)
        return minlp;
    handle_destroy(minlp);
    return NULL;
}

void leadline_minlp_destroy(leadline_minlp *minlp) {
    handle_destroy(minlp);
}

const char *leadline_minlp_message(const leadline_minlp *minlp) {
    return handle_message(minlp);
}

leadline_nlp *leadline_minlp_relaxation(leadline_minlp *minlp) {
    return minlp ? &minlp->nlp : NULL;
}

typedef struct ListCall {
    leadline_minlp *minlp;
    int count;
    const int *variables, *priorities;
    const double *weights;
    int order, priority;
} ListCall;

static void require_variables(const ListCall *call) {
    Handle *handle = &call->minlp->nlp.handle;
    REQUIRE(handle, call->count >= 0, "the number of variables is negative, %d", call->count);
    REQUIRE(handle, call->count == 0 || call->variables, "the list of variables is NULL");
    for (int k = 0; k < call->count; k++)
        handle_require_index(handle, "variable", call->variables[k], call->minlp->nlp.functions.variable_count);
}

static void set_integers(void *data) {
    ListCall *call = data;
    leadline_minlp *minlp = call->minlp;
    require_variables(call);
    CLEAR(minlp->is_integer, minlp->nlp.functions.variable_count);
    for (int k = 0; k < call->count; k++) {
        minlp->is_integer[call->variables[k]] = true;
        minlp->priority[call->variables[k]] = call->priorities ? call->priorities[k] : 0;
    }
}

leadline_error leadline_minlp_set_integers(leadline_minlp *minlp, int count, const int *variables,
                                           const int *priorities) {
    return handle_call(minlp, set_integers,
                       &(ListCall){.minlp = minlp, .count = count, .variables = variables, .priorities = priorities});
}

static void add_ordered_set(void *data) {
    ListCall *call = data;
    leadline_minlp *minlp = call->minlp;
    Handle *handle = &minlp->nlp.handle;
    REQUIRE(handle, call->order == 1 || call->order == 2, "an ordered set's order is 1 or 2, not %d", call->order);
    require_variables(call);
    Entry *members = ALLOCATE(nlp_scratch_arena(&minlp->nlp), Entry, call->count);
    for (int k = 0; k < call->count; k++) {
        members[k] = (Entry){call->variables[k], call->weights ? call->weights[k] : k + 1.0};
        REQUIRE(handle, isfinite(members[k].value), "member %d of the set has the weight %g", k, members[k].value);
    }
    sort_entries_by_index(members, call->count);
    for (int k = 1; k < call->count; k++)
        REQUIRE(handle, members[k].index != members[k - 1].index, "variable %d is in the set twice", members[k].index);
    sort_entries_by_value(members, call->count);
    if (call->count <= call->order)
        return;
    LIST_RESERVE(handle->arena, minlp->sets, (int64_t)minlp->sets.count + 1);
    OrderedSet set = {call->order, call->priority, call->count, DUPLICATE(handle->arena, Entry, members, call->count)};
    LIST_PUSH(handle->arena, minlp->sets, set);
}

leadline_error leadline_minlp_add_ordered_set(leadline_minlp *minlp, int order, int priority, int count,
                                              const int *variables, const double *weights) {
    return handle_call(minlp, add_ordered_set, &(ListCall){minlp, count, variables, NULL, weights, order, priority});
}

static void clear_ordered_sets(void *data) {
    leadline_minlp *minlp = data;
    while (minlp->sets.count > 0)
        arena_free(minlp->nlp.handle.arena, minlp->sets.items[--minlp->sets.count].members);
}

leadline_error leadline_minlp_clear_ordered_sets(leadline_minlp *minlp) {
    return handle_call(minlp, clear_ordered_sets, minlp);
}

static TreeProblem tree_problem(const leadline_minlp *minlp) {
    const leadline_nlp *nlp = &minlp->nlp;
    return (TreeProblem){.variable_count = nlp->problem->variable_count,
                         .box = nlp->box,
                         .is_integer = minlp->is_integer,
                         .priority = minlp->priority,
                         .sets = minlp->sets.items,
                         .set_count = minlp->sets.count,
                         .sign = nlp->problem->sign,
                         .proves = nlp->options.assume_convex};
}

/* Sets the handle's box to the discrete choices of x. Returns false if the bounds forbid them. */
static bool fix_choices_of(leadline_minlp *minlp, const double *x) {
    TreeProblem problem = tree_problem(minlp);
    COPY(minlp->box, problem.box, problem.variable_count);
    fix_discrete_choices(&problem, x, minlp->box);
    for (int j = 0; j < problem.variable_count; j++)
        if (interval_is_empty(minlp->box[j]) ||
            (minlp->is_integer[j] && range_excess(problem.box[j], minlp->box[j].lower) > FEASIBILITY_TOLERANCE))
            return false;
    return true;
}

static double offer_point(void *data, const double *x) {
    leadline_minlp *minlp = data;
    leadline_nlp *nlp = &minlp->nlp;
    if (!fix_choices_of(minlp, x))
        return NAN;
    for (int j = 0; j < nlp->problem->variable_count; j++) {
        if (range_excess(minlp->box[j], x[j]) > FEASIBILITY_TOLERANCE)
            return NAN;
        minlp->point[j] = clamp_real(x[j], minlp->box[j].lower, minlp->box[j].upper) + 0.0;
    }
    if (!nlp_evaluate(nlp->problem, arena_context(nlp->handle.arena), minlp->point, NLP_ALL, nlp->scratch_values) ||
        nlp_offer_point(nlp, minlp->point, nlp->scratch_values) == POINT_INFEASIBLE)
        return NAN;
    return nlp->problem->sign * nlp->found.objective;
}

static void find_multipliers(leadline_minlp *minlp) {
    leadline_nlp *nlp = &minlp->nlp;
    Result *found = &nlp->found;
    fix_choices_of(minlp, found->x);
    const SqpResult *local = nlp_run(nlp, &(SqpRequest){.box = minlp->box, .start = found->x});
    if (local->outcome != SQP_CONVERGED)
        return;
    nlp_offer_point(nlp, local->x, local->values);
    if (nlp->problem->sign * (found->bound - found->objective) > 0.0)
        found->bound = found->objective;
    for (int j = 0; j < nlp->problem->variable_count; j++)
        if (fabs(local->x[j] - found->x[j]) > SAME_POINT_TOLERANCE * max_real(1.0, fabs(found->x[j])))
            return;
    sqp_copy_multipliers(local, nlp->problem, found);
    found->kkt_residual = local->kkt_residual;
}

static TreeResult search(Arena *arena, leadline_minlp *minlp, Campaign *campaign, SqpRequest request) {
    leadline_nlp *nlp = &minlp->nlp;
    NlpSearch problem = {.problem = nlp->problem,
                         .tree = tree_problem(minlp),
                         .start = request.start,
                         .duals = request.duals,
                         .branches_early = nlp->options.solver == SOLVER_MINLP_EARLY,
                         .offer = offer_point,
                         .data = minlp};
    problem.tree.campaign = campaign;
    return nlp_tree_search(arena, &problem, &nlp->options);
}

/* The handle that takes points, and what workers make theirs from: a copy that the solve leaves alone. */
typedef struct Blueprint {
    leadline_minlp *minlp, copy;
    NlpProblem problem;
} Blueprint;

static void offer_found_point(void *data, const double *x) {
    offer_point(((Blueprint *)data)->minlp, x);
}

static Campaign campaign_of(Blueprint *blueprint) {
    return (Campaign){.result = &blueprint->minlp->nlp.found,
                      .point_size = blueprint->problem.variable_count,
                      .offer = offer_found_point,
                      .data = blueprint};
}

/* It shares the user's data, and has its own of all that a search writes to. */
static void work_on_copy(Arena *arena, Seat *seat, void *data) {
    Blueprint *own = DUPLICATE(arena, Blueprint, data, 1);
    leadline_minlp *minlp = own->minlp = &own->copy;
    leadline_nlp *nlp = &minlp->nlp;
    Campaign campaign = campaign_of(own);
    campaign_join(&campaign, arena, seat);
    nlp->handle.arena = arena;
    nlp->problem = nlp_from_functions(arena, &nlp->functions);
    nlp->problem->box = own->problem.box;
    nlp->problem->ranges = own->problem.ranges;
    nlp->problem->variable_scale = own->problem.variable_scale;
    nlp->problem->row_scale = own->problem.row_scale;
    nlp->scratch_values = ALLOCATE(arena, double, own->problem.row_count + 1);
    nlp->found.x = ALLOCATE(arena, double, campaign.point_size);
    minlp->box = ALLOCATE(arena, Interval, campaign.point_size);
    minlp->point = ALLOCATE(arena, double, campaign.point_size);
    search(arena, minlp, &campaign, (SqpRequest){0});
}

typedef struct SolveCall {
    leadline_minlp *minlp;
    const leadline_options *options;
    const leadline_callbacks *callbacks;
} SolveCall;

static void solve(void *data) {
    SolveCall *call = data;
    leadline_minlp *minlp = call->minlp;
    leadline_nlp *nlp = &minlp->nlp;
    Context *context = &nlp->handle.context;
    handle_refuse_checkpoints(&nlp->handle, call->options);
    nlp_begin_solve(nlp, call->options, call->callbacks);
    SqpRequest request = nlp_starting_request(nlp);
    nlp->last.has_x = nlp->last.is_evaluated = false;
    Blueprint blueprint = {minlp, *minlp, *nlp->problem};
    Campaign campaign = campaign_of(&blueprint);
    campaign.work = nlp->options.thread_safe_callbacks ? work_on_copy : NULL;
    TreeResult result = search(nlp_scratch_arena(nlp), minlp, &campaign, request);
    minlp->root_is_infeasible = result.root_infeasible;
    nlp->found.status = result.status;
    nlp->found.reason = result.reason;
    nlp->found.bound = result.bound;
    nlp->found.nodes = result.nodes;
    if (nlp->found.has_point && !context->stopped)
        find_multipliers(minlp);
    result_publish(&nlp->result, context, &nlp->found, nlp->problem->variable_count, nlp->problem->row_count);
    nlp->has_result = true;
}

leadline_error leadline_minlp_solve(leadline_minlp *minlp, const leadline_options *options,
                                    const leadline_callbacks *callbacks) {
    return handle_call(minlp, solve, &(SolveCall){minlp, options, callbacks});
}

const leadline_result *leadline_minlp_result(const leadline_minlp *minlp) {
    return minlp ? leadline_nlp_result(&minlp->nlp) : NULL;
}

int leadline_minlp_root_is_infeasible(const leadline_minlp *minlp) {
    return leadline_minlp_result(minlp) && minlp->root_is_infeasible;
}
