/* leadline/qp.h: the solve, the check of its point, and what it found. */
#include "api/qp_handle.h"
#include "qp/program.h"

/* Testing a callback's convexity takes one product a variable and a dense factor, so it is done only up to this size.
 */
enum { LARGEST_TESTED_PRODUCT = 1000 };

/* After a failure the product is zero, which keeps the solver's arithmetic finite until it sees the stop. */
static void multiply_by_callback(void *data, const double *vector, double *product) {
    leadline_qp *qp = data;
    Context *context = arena_context(qp->handle.arena);
    context_poll(context); /* since the callback's work cannot be counted */
    bool has_failed = qp->product_has_failed || qp->product(qp->product_data, qp->n, vector, product) != 0;
    for (int j = 0; j < qp->n && !has_failed; j++)
        has_failed = !isfinite(product[j]);
    if (has_failed) {
        CLEAR(product, qp->n);
        qp->product_has_failed = true;
        context_stop(context, LEADLINE_EVALUATION_ERROR);
    }
}

SparseMatrix qp_handle_lines(Arena *arena, const IntList *lines, const IntList *indices, const RealList *values,
                             int line_count) {
    EntryList *gathered = ALLOCATE(arena, EntryList, line_count);
    for (int k = 0; k < values->count; k++)
        LIST_PUSH(arena, gathered[lines->items[k]], (Entry){indices->items[k], values->items[k]});
    SparseMatrix matrix = {0};
    sparse_reserve(arena, &matrix, line_count, values->count);
    for (int i = 0; i < line_count; i++) {
        sparse_append_line(arena, &matrix, gathered[i].items, merge_entries(gathered[i].items, gathered[i].count));
        arena_free(arena, gathered[i].items);
    }
    return matrix;
}

/* The lower triangle of the Hessian, by columns. */
static SparseMatrix hessian_columns(leadline_qp *qp, Arena *arena) {
    if (!qp->product)
        return qp_handle_lines(arena, &qp->hessian.columns, &qp->hessian.rows, &qp->hessian.values, qp->n);
    SparseMatrix columns = {0};
    Entry *column = ALLOCATE(arena, Entry, qp->n);
    CLEAR(qp->candidate, qp->n);
    for (int j = 0; j < qp->n && !context_spend(arena_context(arena), 10 * (int64_t)qp->n); j++) {
        qp->candidate[j] = 1.0;
        multiply_by_callback(qp, qp->candidate, qp->product_values);
        qp->candidate[j] = 0.0;
        int count = 0;
        for (int i = j; i < qp->n; i++)
            if (qp->product_values[i] != 0.0)
                column[count++] = (Entry){i, qp->product_values[i]};
        sparse_append_line(arena, &columns, column, count);
    }
    return columns;
}

static bool is_convex(leadline_qp *qp) {
    if (qp->options.assume_convex)
        return true;
    if (qp->convexity == CONVEXITY_UNTESTED && (!qp->product || qp->n <= LARGEST_TESTED_PRODUCT)) {
        Arena *arena = qp_handle_scratch(qp);
        bool is_shown = quadratic_program_is_convex(arena, &(QuadraticProgram){.hessian = hessian_columns(qp, arena)});
        if (!qp->handle.context.stopped)
            qp->convexity = is_shown ? CONVEXITY_SHOWN : CONVEXITY_NOT_SHOWN;
    }
    return qp->convexity == CONVEXITY_SHOWN;
}

static QpPattern pattern_of(const Triplets *triplets) {
    return (QpPattern){triplets->values.count, triplets->rows.items, triplets->columns.items};
}

static void replace_workspace(leadline_qp *qp) {
    arena_destroy(qp->solver_arena);
    qp->solver_arena = NULL;
    qp->solver_arena = arena_create(qp->handle.arena);
    qp->workspace =
        qp_create(qp->solver_arena, &qp->options, qp->n, qp->m, pattern_of(&qp->matrix), pattern_of(&qp->hessian));
    qp->matrix.has_new_pattern = qp->hessian.has_new_pattern = false;
    qp->matrix.has_new_values = qp->hessian.has_new_values = qp->is_redirected = true;
}

void qp_handle_load_bounds(leadline_qp *qp) {
    for (int j = 0; j < qp->n; j++)
        qp_set_bounds(qp->workspace, j, qp->lower[j], qp->upper[j]);
    for (int i = 0; i < qp->m; i++)
        qp_set_row_bounds(qp->workspace, i, qp->row_lower[i], qp->row_upper[i]);
}

static void update_workspace(leadline_qp *qp) {
    Qp *workspace = qp->workspace;
    if (qp->matrix.has_new_values)
        qp_set_matrix(workspace, qp->matrix.values.items);
    if (qp->hessian.has_new_values && qp->product)
        qp_set_hessian_product(workspace, multiply_by_callback, qp);
    else if (qp->hessian.has_new_values)
        qp_set_hessian(workspace, qp->hessian.values.items);
    qp_set_cost(workspace, qp->cost);
    if (qp->matrix.has_new_values || qp->hessian.has_new_values)
        qp_choose_units(workspace);
    qp_handle_load_bounds(qp);
    if (qp->is_redirected && qp->has_active_set) {
        qp_start_warm(workspace, qp->start);
        qp_load_active_set(workspace, qp->active_set);
    } else if (qp->is_redirected) {
        qp_start_cold(workspace, qp->start);
    }
    qp->matrix.has_new_values = qp->hessian.has_new_values = qp->is_redirected = false;
}

leadline_qp *qp_handle_copy(Arena *arena, const leadline_qp *original) {
    leadline_qp *qp = DUPLICATE(arena, leadline_qp, original, 1);
    qp->handle.arena = arena;
    qp->solver_arena = qp->scratch_arena = NULL;
    qp->found.x = ALLOCATE(arena, double, qp->n);
    qp->candidate = ALLOCATE(arena, double, qp->n);
    qp->product_values = ALLOCATE(arena, double, qp->n);
    qp->row_sums = ALLOCATE(arena, double, qp->m);
    qp->row_sizes = ALLOCATE(arena, double, qp->m);
    replace_workspace(qp);
    update_workspace(qp);
    return qp;
}

Arena *qp_handle_scratch(leadline_qp *qp) {
    if (!qp->scratch_arena)
        qp->scratch_arena = arena_create(qp->handle.arena);
    return qp->scratch_arena;
}

bool qp_handle_begin(const QpSolveCall *call) {
    leadline_qp *qp = call->qp;
    const Options *options = handle_begin_solve(&qp->handle, call->options, call->callbacks);
    qp->matrix.has_new_values |= options->qp_scaling != qp->options.qp_scaling;
    qp->options = *options;
    qp->is_solved = qp->is_root_infeasible = qp->product_has_failed = false;
    qp->solution = NULL;
    qp->proof = qp->ray = NULL;
    qp->found = (Result){.status = LEADLINE_NUMERICAL_TROUBLE,
                         .objective = NAN,
                         .bound = NAN,
                         .x = qp->found.x,
                         .duals = qp->found.duals,
                         .reduced_costs = qp->found.reduced_costs,
                         .kkt_residual = NAN};

    bool is_reusable = qp->workspace_is_sound && !qp->matrix.has_new_pattern && !qp->hessian.has_new_pattern;
    qp->workspace_is_sound = false;
    if (!is_reusable)
        replace_workspace(qp);
    update_workspace(qp);
    return is_convex(qp);
}

static bool rows_hold(leadline_qp *qp, const double *x) {
    CLEAR(qp->row_sums, qp->m);
    CLEAR(qp->row_sizes, qp->m);
    const Triplets *matrix = &qp->matrix;
    for (int k = 0; k < matrix->values.count; k++) {
        double term = matrix->values.items[k] * x[matrix->columns.items[k]];
        qp->row_sums[matrix->rows.items[k]] += term;
        qp->row_sizes[matrix->rows.items[k]] += fabs(term);
    }
    for (int i = 0; i < qp->m; i++)
        if (row_violation(qp->row_sums[i], qp->row_sizes[i], qp->row_lower[i], qp->row_upper[i]) >
            FEASIBILITY_TOLERANCE)
            return false;
    return true;
}

static double objective_at(leadline_qp *qp, const double *x) {
    const Triplets *hessian = &qp->hessian;
    double sum = 0.0;
    for (int k = 0; k < hessian->values.count; k++) {
        int i = hessian->rows.items[k], j = hessian->columns.items[k];
        sum += (i == j ? 0.5 : 1.0) * hessian->values.items[k] * x[i] * x[j];
    }
    if (qp->product)
        multiply_by_callback(qp, x, qp->product_values);
    for (int j = 0; j < qp->n; j++)
        sum += x[j] * (qp->cost[j] + (qp->product ? 0.5 * qp->product_values[j] : 0.0));
    return qp->product_has_failed ? NAN : sum + qp->constant;
}

static bool is_feasible(leadline_qp *qp, double *x, bool is_discrete) {
    double violation = 0.0;
    for (int j = 0; j < qp->n; j++) {
        Variable variable = {
            .lower = qp->lower[j], .upper = qp->upper[j], .is_integer = is_discrete && qp->is_integer[j]};
        violation = max_real(violation, snap_to_variable(&variable, &x[j]));
    }
    for (int k = 0; is_discrete && k < qp->sets.count; k++)
        violation = max_real(violation, ordered_set_violation(&qp->sets.items[k], x));
    return violation <= FEASIBILITY_TOLERANCE && rows_hold(qp, x);
}

bool qp_handle_offer(leadline_qp *qp, const double *x, bool is_discrete) {
    Context *context = arena_context(qp->handle.arena);
    Result *found = &qp->found;
    context->statistics.points_checked++;
    COPY(qp->candidate, x, qp->n);
    double objective = is_feasible(qp, qp->candidate, is_discrete) ? objective_at(qp, qp->candidate) : NAN;
    if (!isfinite(objective))
        return false;
    if (found->has_point && objective >= found->objective)
        return true;
    COPY(found->x, qp->candidate, qp->n);
    found->objective = objective;
    found->has_point = true;
    context->statistics.incumbents++;
    const leadline_callbacks *callbacks = &context->callbacks;
    if (callbacks->incumbent && callbacks->incumbent(callbacks->data, objective, found->x, qp->n))
        context_stop(context, LEADLINE_INTERRUPTED);
    return true;
}

void qp_handle_show_solution(leadline_qp *qp, QpStatus status) {
    static const leadline_qp_state PUBLIC_STATE[] = {[QP_FREE] = LEADLINE_QP_FREE,
                                                     [QP_AT_LOWER] = LEADLINE_QP_LOWER,
                                                     [QP_AT_UPPER] = LEADLINE_QP_UPPER,
                                                     [QP_FIXED] = LEADLINE_QP_FIXED,
                                                     [QP_BELOW_LOWER] = LEADLINE_QP_BELOW_LOWER,
                                                     [QP_ABOVE_UPPER] = LEADLINE_QP_ABOVE_UPPER};
    if (status == QP_CROSSED_BOUNDS)
        return;
    const QpSolution *solution = qp->solution = qp_solution(qp->workspace);
    for (int j = 0; j < qp->n; j++)
        qp->states[j] = PUBLIC_STATE[solution->variable_states[j]];
    for (int i = 0; i < qp->m; i++)
        qp->states[qp->n + i] = PUBLIC_STATE[solution->row_states[i]];
    qp->proof = status == QP_INFEASIBLE ? solution->duals : NULL;
    qp->ray = solution->ray;
    if (status == QP_OPTIMAL && qp->found.has_point)
        qp_report_multipliers(qp->workspace, 1.0, &qp->found);
}

void qp_handle_end(leadline_qp *qp) {
    Result *found = &qp->found;
    if (qp->product_has_failed) {
        found->status = LEADLINE_EVALUATION_ERROR;
        found->reason = "the Hessian's product failed";
        found->bound = found->kkt_residual = NAN;
        found->has_duals = false;
        qp->solution = NULL;
        qp->proof = qp->ray = NULL;
    }
    if (found->has_point)
        COPY(qp->start, found->x, qp->n);
    qp->has_start |= found->has_point;
    arena_destroy(qp->scratch_arena);
    qp->scratch_arena = NULL;
    result_publish(&qp->result, &qp->handle.context, found, qp->n, qp->m);
    qp->workspace_is_sound = !qp->product_has_failed;
    qp->is_solved = true;
}

static void solve(void *data) {
    const QpSolveCall *call = data;
    leadline_qp *qp = call->qp;
    bool convex = qp_handle_begin(call);
    QpStatus status = qp_solve_alone(qp->workspace, qp->constant, convex);
    if (qp_offers_point(status))
        qp_handle_offer(qp, qp_solution(qp->workspace)->x, false);
    qp_conclude(qp->workspace, qp->constant, 1.0, &qp->found);
    qp_handle_show_solution(qp, status);
    qp_save_active_set(qp->workspace, qp->active_set);
    qp->has_active_set = true;
    qp_handle_end(qp);
}

leadline_error leadline_qp_solve(leadline_qp *qp, const leadline_options *options,
                                 const leadline_callbacks *callbacks) {
    return handle_call(qp, solve, &(QpSolveCall){qp, options, callbacks});
}

const leadline_result *leadline_qp_result(const leadline_qp *qp) {
    return qp && qp->is_solved ? &qp->result : NULL;
}

static bool has_solution(const leadline_qp *qp) {
    return qp && qp->is_solved && qp->solution;
}

const double *leadline_qp_iterate(const leadline_qp *qp) {
    return has_solution(qp) ? qp->solution->x : NULL;
}

const double *leadline_qp_activities(const leadline_qp *qp) {
    return has_solution(qp) ? qp->solution->activities : NULL;
}

const double *leadline_qp_gradient(const leadline_qp *qp) {
    return has_solution(qp) ? qp->solution->gradient : NULL;
}

const leadline_qp_state *leadline_qp_variable_states(const leadline_qp *qp) {
    return has_solution(qp) ? qp->states : NULL;
}

const leadline_qp_state *leadline_qp_row_states(const leadline_qp *qp) {
    return has_solution(qp) ? qp->states + qp->n : NULL;
}

double leadline_qp_violation(const leadline_qp *qp) {
    return has_solution(qp) ? qp->solution->violation : NAN;
}

int leadline_qp_free_dimension(const leadline_qp *qp) {
    return has_solution(qp) ? qp->solution->free_dimension : -1;
}

const double *leadline_qp_infeasibility_proof(const leadline_qp *qp) {
    return has_solution(qp) ? qp->proof : NULL;
}

const double *leadline_qp_ray(const leadline_qp *qp) {
    return has_solution(qp) ? qp->ray : NULL;
}
