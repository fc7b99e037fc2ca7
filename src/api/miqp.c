/* leadline/miqp.h */
#include "leadline/miqp.h"

#include "api/qp_handle.h"
#include "minlp/miqp/miqp.h"
#include "tree/campaign.h"

typedef struct ListCall {
    leadline_qp *qp;
    int count;
    const int *variables;
    const int *priorities; /* of integers */
    int order, priority;   /* of a set */
    const double *weights;
} ListCall;

static void require_variables(const ListCall *call) {
    Handle *handle = &call->qp->handle;
    REQUIRE(handle, call->count >= 0, "the count of variables is %d, but must not be negative", call->count);
    REQUIRE(handle, call->count == 0 || call->variables, "the list of %d variables is NULL", call->count);
    for (int k = 0; k < call->count; k++)
        handle_require_index(handle, "variable", call->variables[k], call->qp->n);
}

static void set_integers(void *data) {
    const ListCall *call = data;
    leadline_qp *qp = call->qp;
    require_variables(call);
    CLEAR(qp->is_integer, qp->n);
    for (int k = 0; k < call->count; k++) {
        qp->is_integer[call->variables[k]] = true;
        qp->priority[call->variables[k]] = call->priorities ? call->priorities[k] : 0;
    }
}

leadline_error leadline_miqp_set_integers(leadline_qp *qp, int count, const int *variables, const int *priorities) {
    return handle_call(qp, set_integers,
                       &(ListCall){.qp = qp, .count = count, .variables = variables, .priorities = priorities});
}

/* Returns the members in order of weight, in the scratch arena. */
static Entry *checked_members(const ListCall *call) {
    Handle *handle = &call->qp->handle;
    Entry *members = ALLOCATE(qp_handle_scratch(call->qp), Entry, call->count);
    for (int k = 0; k < call->count; k++) {
        members[k] = (Entry){call->variables[k], call->weights ? call->weights[k] : k + 1.0};
        REQUIRE(handle, isfinite(members[k].value), "weights[%d] is %g, but must be finite", k, members[k].value);
    }
    sort_entries_by_index(members, call->count);
    for (int k = 1; k < call->count; k++)
        REQUIRE(handle, members[k].index != members[k - 1].index, "variable %d is in the set twice", members[k].index);
    sort_entries_by_value(members, call->count);
    for (int k = 1; k < call->count; k++)
        REQUIRE(handle, members[k].value != members[k - 1].value, "variables %d and %d share the weight %g",
                members[k - 1].index, members[k].index, members[k].value);
    return members;
}

static void add_ordered_set(void *data) {
    const ListCall *call = data;
    leadline_qp *qp = call->qp;
    REQUIRE(&qp->handle, call->order == 1 || call->order == 2, "a set's order is 1 or 2, not %d", call->order);
    require_variables(call);
    Entry *members = checked_members(call);
    OrderedSet set = {call->order, call->priority, call->count,
                      DUPLICATE(qp->handle.arena, Entry, members, call->count)};
    arena_free(qp->scratch_arena, members);
    LIST_PUSH(qp->handle.arena, qp->sets, set);
}

leadline_error leadline_miqp_add_ordered_set(leadline_qp *qp, int order, int priority, int count, const int *variables,
                                             const double *weights) {
    return handle_call(qp, add_ordered_set, &(ListCall){qp, count, variables, NULL, order, priority, weights});
}

static void clear_ordered_sets(void *data) {
    leadline_qp *qp = data;
    while (qp->sets.count > 0)
        arena_free(qp->handle.arena, qp->sets.items[--qp->sets.count].members);
}

leadline_error leadline_miqp_clear_ordered_sets(leadline_qp *qp) {
    return handle_call(qp, clear_ordered_sets, qp);
}

static TreeProblem tree_problem_of(leadline_qp *qp, Arena *arena, bool is_convex) {
    Interval *box = ALLOCATE(arena, Interval, qp->n);
    for (int j = 0; j < qp->n; j++)
        box[j] = (Interval){qp->lower[j], qp->upper[j]};
    return (TreeProblem){.variable_count = qp->n,
                         .box = box,
                         .is_integer = qp->is_integer,
                         .priority = qp->priority,
                         .sets = qp->sets.items,
                         .set_count = qp->sets.count,
                         .sign = 1.0,
                         .proves = is_convex};
}

static double offer_point(void *data, const double *x) {
    leadline_qp *qp = data;
    return qp_handle_offer(qp, x, true) ? qp->found.objective : INFINITY;
}

static void explain_result(leadline_qp *qp, const TreeProblem *problem) {
    Result *found = &qp->found;
    if (found->status == LEADLINE_INFEASIBLE || found->status == LEADLINE_LOCALLY_INFEASIBLE) {
        qp_handle_load_bounds(qp);
        qp->is_root_infeasible = miqp_explain_infeasibility(qp->workspace, found);
    } else if (found->has_point && found->status != LEADLINE_UNBOUNDED && !qp->handle.context.stopped &&
               miqp_solve_fixed(qp->workspace, problem, found->x)) {
        qp_handle_show_solution(qp, QP_OPTIMAL);
    }
}

/* The handle that takes points, and what workers make theirs from: a copy that the solve leaves alone. */
typedef struct Blueprint {
    leadline_qp *qp, copy;
    QuadraticProgram program;
    TreeProblem tree;
} Blueprint;

static void offer_found_point(void *data, const double *x) {
    qp_handle_offer(((Blueprint *)data)->qp, x, true);
}

static TreeResult search(Arena *arena, Blueprint *blueprint, Campaign *campaign) {
    leadline_qp *qp = blueprint->qp;
    campaign->result = &qp->found;
    campaign->point_size = qp->n;
    campaign->offer = offer_found_point;
    campaign->data = blueprint;
    Miqp problem = {.tree = blueprint->tree,
                    .program = &blueprint->program,
                    .workspace = qp->product || qp->hessian.values.count > 0 ? qp->workspace : NULL,
                    .start = qp->has_start ? qp->start : NULL,
                    .offer_point = offer_point,
                    .data = qp};
    problem.tree.campaign = campaign;
    return miqp_search(arena, &problem, &qp->options);
}

static void work_on_copy(Arena *arena, Seat *seat, void *data) {
    Campaign campaign = {0};
    campaign_join(&campaign, arena, seat);
    Blueprint *own = DUPLICATE(arena, Blueprint, data, 1);
    own->qp = qp_handle_copy(arena, &own->copy);
    search(arena, own, &campaign);
}

static void solve(void *data) {
    const QpSolveCall *call = data;
    leadline_qp *qp = call->qp;
    const Context *context = &qp->handle.context;
    handle_refuse_checkpoints(&qp->handle, call->options);
    bool is_convex = qp_handle_begin(call);
    Arena *arena = qp_handle_scratch(qp);
    const Triplets *matrix = &qp->matrix;
    QuadraticProgram program = {.variable_count = qp->n,
                                .row_count = qp->m,
                                .constant = qp->constant,
                                .cost = qp->cost,
                                .rows = qp_handle_lines(arena, &matrix->rows, &matrix->columns, &matrix->values, qp->m),
                                .row_lower = qp->row_lower,
                                .row_upper = qp->row_upper};
    Blueprint blueprint = {qp, *qp, program, tree_problem_of(qp, arena, is_convex)};
    Campaign campaign = {.work = !qp->product || qp->options.thread_safe_callbacks ? work_on_copy : NULL};
    TreeResult result = search(arena, &blueprint, &campaign);
    qp->product_has_failed |= context->stopped && context->stop_status == LEADLINE_EVALUATION_ERROR; /* in a worker */
    qp->found.status = result.status;
    qp->found.reason = result.reason;
    qp->found.bound = result.bound;
    qp->found.nodes = result.nodes;
    explain_result(qp, &blueprint.tree);
    qp_save_active_set(qp->workspace, qp->active_set);
    qp->has_active_set = true;
    qp_handle_end(qp);
    qp->workspace_is_sound &= !result.was_unwound;
}

leadline_error leadline_miqp_solve(leadline_qp *qp, const leadline_options *options,
                                   const leadline_callbacks *callbacks) {
    return handle_call(qp, solve, &(QpSolveCall){qp, options, callbacks});
}

int leadline_miqp_root_is_infeasible(const leadline_qp *qp) {
    return qp && qp->is_solved && qp->is_root_infeasible;
}
