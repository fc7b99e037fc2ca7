/* The command `model`: minimises a quadratic in the entries z, with blocks of rows in cones. inst/leadline_yalmip.m
 * makes the request. */
#include <math.h>

#include "callbacks.h"
#include "entries.h"
#include "result.h"

/* As in inst/private/yalmip_blocks.m. */
typedef enum Cone {
    CONE_ZERO,
    CONE_NONNEGATIVE,
    CONE_SECOND_ORDER,
    CONE_EXPONENTIAL,
    CONE_POWER,
    CONE_SEMIDEFINITE
} Cone;

typedef struct Block {
    Cone cone;
    int first, size; /* its rows */
    bool is_cut;
    int constraint; /* of a single row that is no cut, else −1 */
    leadline_relation relation;
} Block;

static int matrix_order(const Block *block) {
    return (int)lround(sqrt(block->size));
}

static bool has_valid_size(const Block *block) {
    switch (block->cone) {
    case CONE_ZERO:
    case CONE_NONNEGATIVE:
        return block->size == 1;
    case CONE_SECOND_ORDER:
        return block->size >= 1;
    case CONE_EXPONENTIAL:
        return block->size == 3;
    case CONE_POWER:
        return block->size >= 4;
    case CONE_SEMIDEFINITE:
        return block->size >= 1 && (int64_t)matrix_order(block) * matrix_order(block) == block->size;
    }
    return false;
}

static Block *read_blocks(Session *session, int count, int row_count) {
    const int *cones = read_integers(session, session->request, "block_cones", count);
    const int *sizes = read_integers(session, session->request, "block_sizes", count);
    const int *cuts = read_integers(session, session->request, "block_cuts", count);
    Block *blocks = TEMPORARY(Block, count);
    for (int k = 0, first = 0; k < count; first += sizes[k++]) {
        blocks[k] = (Block){.cone = cones[k], .first = first, .size = sizes[k], .is_cut = cuts[k], .constraint = -1};
        if (!has_valid_size(&blocks[k]) || sizes[k] > row_count - first)
            session_fail(session, "argument", "a cone cannot have %d rows", sizes[k]);
    }
    return blocks;
}

static leadline_relation compare(leadline_expr left, leadline_comparison comparison, leadline_expr right) {
    return leadline_compare(leadline_matrix_scalar(left), comparison, leadline_matrix_scalar(right));
}

/* The rows are x, y, z and α, for x^α y^(1 − α) >= ‖z‖. */
static leadline_relation power_cone(leadline_model *model, const leadline_expr *rows, int size, double alpha) {
    leadline_expr mean = leadline_multiply(leadline_power(rows[0], alpha), leadline_power(rows[1], 1.0 - alpha));
    leadline_expr norm = leadline_matrix_norm(leadline_matrix_of(model, size - 3, 1, rows + 2), 2.0);
    leadline_relation signs = leadline_compare(leadline_matrix_of(model, 2, 1, rows), LEADLINE_AT_LEAST,
                                               leadline_matrix_constant(model, 1, 1, NULL));
    return leadline_both(signs, compare(mean, LEADLINE_AT_LEAST, norm));
}

static leadline_relation relation_of(leadline_model *model, const Block *block, Sparse weights,
                                     const leadline_expr *rows) {
    switch (block->cone) {
    case CONE_ZERO:
        return compare(rows[0], LEADLINE_EQUAL_TO, leadline_constant(model, 0.0));
    case CONE_NONNEGATIVE:
        return compare(rows[0], LEADLINE_AT_LEAST, leadline_constant(model, 0.0));
    case CONE_SECOND_ORDER:
        return leadline_second_order_cone(leadline_matrix_of(model, block->size - 1, 1, rows + 1), rows[0]);
    case CONE_EXPONENTIAL:
        return compare(leadline_binary(LEADLINE_PERSPECTIVE_EXP, rows[1], rows[0]), LEADLINE_AT_MOST, rows[2]);
    case CONE_POWER:
        return power_cone(model, rows, block->size, weighted_constant(weights, block->first + block->size - 1));
    default:
        return leadline_semidefinite(leadline_matrix_of(model, matrix_order(block), matrix_order(block), rows));
    }
}

static void impose_block(Session *session, const Entries *entries, Sparse weights, Block *block, const char *name) {
    leadline_model *model = entries->model;
    if (block->cone <= CONE_NONNEGATIVE && !block->is_cut) {
        /* The constant becomes the side, where an explanation can speak of it. */
        double side = 0.0 - weighted_constant(weights, block->first);
        leadline_expr body = weighted_terms(entries, weights, block->first);
        block->constraint = leadline_model_constraint_count(model);
        session_check(session, leadline_model_add_constraint(model, side, body,
                                                             block->cone == CONE_ZERO ? side : INFINITY, name));
        return;
    }
    leadline_expr *rows = TEMPORARY(leadline_expr, block->size);
    for (int k = 0; k < block->size; k++)
        rows[k] = weighted_sum(entries, weights, block->first + k);
    block->relation = relation_of(model, block, weights, rows);
    session_check(session,
                  leadline_model_impose(model, block->is_cut ? leadline_cut(block->relation) : block->relation, name));
}

static void add_sets(Session *session, const Entries *entries) {
    int count = 0;
    const OrderedSet *sets = read_sets(session, entries->count, &count);
    for (const OrderedSet *set = sets; set < sets + count; set++) {
        int *variables = TEMPORARY(int, set->count);
        for (int k = 0; k < set->count; k++)
            variables[k] = entries->variables[set->members[k]];
        session_check(session, leadline_model_add_ordered_set(entries->model, set->order, set->priority, set->count,
                                                              variables, set->weights));
    }
}

static void set_objective(Session *session, const Entries *entries) {
    Sparse cost = read_sparse(session, session->request, "cost", entries->count + 1, 1);
    Sparse q = read_sparse(session, session->request, "quadratic", entries->count, entries->count);
    leadline_expr objective = weighted_sum(entries, cost, 0), *products = TEMPORARY(leadline_expr, q.count);
    for (int k = 0; k < q.count; k++) {
        leadline_expr left = entries->expressions[q.rows[k]], right = entries->expressions[q.columns[k]];
        products[k] = q.rows[k] == q.columns[k] ? leadline_power(left, 2.0) : leadline_multiply(left, right);
    }
    if (q.count > 0)
        objective = leadline_add(objective, leadline_sum(entries->model, 0.0, q.count, products, q.values));
    session_check(session, leadline_model_set_objective(entries->model, LEADLINE_MINIMIZE, objective));
}

static leadline_error solve(Session *session, const leadline_callbacks *callbacks) {
    return leadline_model_solve(session->model, session->options, callbacks);
}

/* z at the result's point, and then at the rest of its pool. */
static mxArray *describe_points(Session *session, const Entries *entries, const leadline_result *result) {
    int count = leadline_result_x(result) && entries->count > 0;
    while (count > 0 && leadline_result_pool(result, count, NULL))
        count++;
    mxArray *points = mxCreateDoubleMatrix(entries->count, count, mxREAL);
    leadline_matrix z = leadline_matrix_of(entries->model, entries->count, 1, entries->expressions);
    for (int k = 0; k < count; k++) {
        const double *x = k == 0 ? leadline_result_x(result) : leadline_result_pool(result, k, NULL);
        session_check(session, leadline_matrix_value(z, x, mxGetPr(points) + (size_t)k * entries->count));
    }
    return points;
}

/* One for each row. Those of exponential and power cones are NaN, and those of cuts are 0. */
static mxArray *describe_duals(Session *session, const Block *blocks, int count, int row_count) {
    const double *row_duals = leadline_result_duals(leadline_model_result(session->model));
    if (!row_duals)
        return new_column(NULL, 0);
    double *duals = TEMPORARY(double, row_count);
    for (const Block *block = blocks; block < blocks + count; block++) {
        if (block->constraint >= 0)
            duals[block->first] = row_duals[block->constraint];
        else if (block->cone == CONE_EXPONENTIAL || block->cone == CONE_POWER)
            for (int k = 0; k < block->size; k++)
                duals[block->first + k] = NAN;
        else if (!block->is_cut)
            session_check(session,
                          leadline_matrix_value(leadline_relation_dual(block->relation), NULL, duals + block->first));
    }
    return new_column(duals, row_count);
}

mxArray *solve_model(Session *session) {
    session->model = leadline_model_create();
    session_check(session, session->model ? LEADLINE_OK : LEADLINE_ERROR_MEMORY);
    Entries entries = build_entries(session);
    Sparse weights = read_sparse(session, session->request, "rows", entries.count + 1, ANY_COUNT);
    int count = count_of(field(session, session->request, "block_cones"));
    Block *blocks = read_blocks(session, count, weights.column_count);
    const mxArray *names = field(session, session->request, "block_names");
    for (int k = 0; k < count; k++)
        impose_block(session, &entries, weights, &blocks[k], mxIsEmpty(names) ? NULL : read_text_at(session, names, k));
    add_sets(session, &entries);
    set_objective(session, &entries);
    run_watched(session, solve);

    const leadline_result *result = leadline_model_result(session->model);
    mxArray *answer = new_struct();
    put(answer, "result", describe_result(session, result));
    put(answer, "points", describe_points(session, &entries, result));
    put(answer, "duals", describe_duals(session, blocks, count, weights.column_count));
    return answer;
}
