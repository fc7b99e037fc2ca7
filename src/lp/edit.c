/* Building and editing the program. An edit changes the given data, and notes which working data is out of date. */
#include "lp/simplex.h"

#include <assert.h>

/* A tenth of what the checker allows, which leaves room for undoing presolve. */
static const double DEFAULT_FEASIBILITY_TOLERANCE = 1e-7;

static void reserve_rows(Lp *lp, int row_count) {
    if (row_count < lp->row_capacity)
        return;
    Arena *arena = lp->arena;
    int64_t rows = (int64_t)row_count + row_count / 2 + 32, variables = lp->column_count + rows;
    if (variables >= INT32_MAX)
        context_raise(lp->context, LEADLINE_ERROR_MEMORY, "the linear program has too many rows and columns");
    RESIZE(arena, lp->given, variables);
    RESIZE(arena, lp->variables, variables);
    RESIZE(arena, lp->states, variables);
    RESIZE(arena, lp->basis, variables);
    RESIZE(arena, lp->breakpoints, variables);
    RESIZE(arena, lp->shortlist.items, variables);
    RESIZE(arena, lp->shortlist.is_listed, variables);
    LIST_RESERVE(arena, lp->pivot_row, variables);
    RESIZE(arena, lp->results.activities, rows);
    RESIZE(arena, lp->results.duals, rows);
    RESIZE(arena, lp->results.farkas, rows);
    pool_reserve_lines(arena, &lp->rows, (int)rows);
    vector_reserve(arena, &lp->column, (int)rows);
    vector_reserve(arena, &lp->inverse_row, (int)rows);
    RESIZE(arena, lp->edge_products, rows);
    vector_reserve(arena, &lp->correction, (int)rows);
    lp->row_capacity = (int)rows;
}

static void start_free(Lp *lp, int variable, LpState state) {
    lp->given[variable] = (Given){-INFINITY, INFINITY, 0.0};
    lp->variables[variable] = (Working){.lower = -INFINITY, .upper = INFINITY, .weight = 1.0, .unit = 1.0};
    lp->states[variable] = state;
}

Lp *lp_create(Arena *arena, int column_count) {
    Lp *lp = ALLOCATE(arena, Lp, 1);
    lp->arena = arena;
    lp->context = arena_context(arena);
    lp->column_count = column_count;
    lp->feasibility_tolerance = DEFAULT_FEASIBILITY_TOLERANCE;
    lp->cost_unit = 1.0;
    lp->solver = LP_SOLVER_SIMPLEX;
    lp->lu = lu_create(arena);
    reserve_rows(lp, 0);
    vector_reserve(arena, &lp->row_sum, column_count + 1); /* a last zero stands for every slack */
    Results *results = &lp->results;
    results->primal = ALLOCATE(arena, double, column_count);
    results->reduced_costs = ALLOCATE(arena, double, column_count);
    results->safe_reduced_costs = ALLOCATE(arena, double, column_count);
    results->errors = ALLOCATE(arena, double, column_count);
    results->ray = ALLOCATE(arena, double, column_count);
    for (int column = 0; column < column_count; column++)
        start_free(lp, column, LP_AT_ZERO);
    return lp;
}

static bool is_crossed(const Given *given) {
    return given->lower > given->upper || given->lower == INFINITY || given->upper == -INFINITY;
}

static void set_variable_bounds(Lp *lp, int variable, double lower, double upper) {
    assert(!isnan(lower) && !isnan(upper));
    Given *given = &lp->given[variable];
    if (given->lower == lower && given->upper == upper)
        return;
    lp->crossed_count -= is_crossed(given);
    given->lower = lower;
    given->upper = upper;
    lp->crossed_count += is_crossed(given);
    simplex_load_bounds(lp, variable);
    lp->results.has_duals = lp->results.is_infeasible = lp->results.is_unbounded = false;
}

void lp_set_bounds(Lp *lp, int column, double lower, double upper) {
    assert(column >= 0 && column < lp->column_count);
    set_variable_bounds(lp, column, lower, upper);
}

void lp_set_sides(Lp *lp, int row, double lower, double upper) {
    assert(row >= 0 && row < lp->row_count);
    set_variable_bounds(lp, lp->column_count + row, lower, upper);
}

void lp_set_cost(Lp *lp, int column, double cost) {
    assert(column >= 0 && column < lp->column_count && isfinite(cost));
    if (lp->given[column].cost == cost)
        return;
    lp->given[column].cost = cost;
    lp->fresh.costs = lp->results.has_duals = false;
    lp->prefers_primal = lp->fresh.scales; /* a first solve has no feasible basis to keep */
}

void lp_clear_costs(Lp *lp) {
    for (int column = 0; column < lp->column_count; column++)
        lp_set_cost(lp, column, 0.0);
}

void lp_set_feasibility_tolerance(Lp *lp, double tolerance) {
    if (lp->feasibility_tolerance != tolerance)
        lp->fresh.exact_tolerances = false;
    lp->feasibility_tolerance = tolerance;
}

static void note_changed_rows(Lp *lp) {
    lp->fresh.columns = lp->fresh.factors = false;
    lp->row_version++;
    forget_results(lp);
}

/* Copies the nonzeros to scratch space, since the caller's entries may lie in the pool, which can move. */
static int stage_entries(Lp *lp, const Entry *entries, int count) {
    assert(count <= lp->column_count);
    int kept = 0;
    for (int k = 0; k < count; k++) {
        assert(entries[k].index >= 0 && entries[k].index < lp->column_count && isfinite(entries[k].value));
        lp->pivot_row.items[kept] = entries[k];
        kept += entries[k].value != 0.0;
    }
    return kept;
}

static bool row_equals_staged(const Lp *lp, int row, int count) {
    const Entry *entries = pool_entries(&lp->rows, row), *staged = lp->pivot_row.items;
    if (lp->rows.lines[row].count != count)
        return false;
    for (int k = 0; k < count; k++)
        if (entries[k].index != staged[k].index || entries[k].value != staged[k].value)
            return false;
    return true;
}

static void store_staged(Lp *lp, int row, int count) {
    Line *line = &lp->rows.lines[row];
    int old_count = line->count;
    if (count > line->room)
        pool_open_line(lp->arena, &lp->rows, row, count);
    COPY(pool_entries(&lp->rows, row), lp->pivot_row.items, count);
    line->count = count;
    lp->nonzero_count += count - old_count;
    simplex_scale_row(lp, row);
    note_changed_rows(lp);
}

/* Closes the gaps that deleted and moved rows have left, once they take up most of the pool. */
static void collect_garbage(Lp *lp) {
    if (lp->rows.used <= 2 * (int64_t)lp->nonzero_count + 4 * (int64_t)lp->row_count + 64)
        return;
    LinePool *packed = &lp->spare_rows;
    pool_reserve_lines(lp->arena, packed, lp->row_capacity);
    packed->used = 0;
    for (int row = 0; row < lp->row_count; row++) {
        int count = lp->rows.lines[row].count;
        COPY(pool_open_line(lp->arena, packed, row, count), pool_entries(&lp->rows, row), count);
        packed->lines[row].count = count;
    }
    LinePool old = lp->rows;
    lp->rows = *packed;
    lp->spare_rows = old;
}

int lp_add_row(Lp *lp, const Entry *entries, int count, double lower, double upper) {
    int row = lp->row_count;
    bool keeps_factors = lp->fresh.factors && lu_can_append_row(lp->lu);
    reserve_rows(lp, row + 1);
    start_free(lp, lp->column_count + row, LP_BASIC);
    lp->rows.lines[row] = (Line){0};
    store_staged(lp, row, stage_entries(lp, entries, count));
    lp->row_count++;
    lp_set_sides(lp, row, lower, upper);
    if (keeps_factors)
        simplex_append_row(lp);
    lp->fresh.factors = keeps_factors;
    return row;
}

void lp_rewrite_row(Lp *lp, int row, const Entry *entries, int count, double lower, double upper) {
    lp_set_sides(lp, row, lower, upper);
    count = stage_entries(lp, entries, count);
    if (row_equals_staged(lp, row, count))
        return;
    store_staged(lp, row, count);
    collect_garbage(lp);
}

static void discount_row(Lp *lp, int row) {
    lp->nonzero_count -= lp->rows.lines[row].count;
    lp->crossed_count -= is_crossed(&lp->given[lp->column_count + row]);
}

static void shrink_to(Lp *lp, int row_count) {
    if (row_count == lp->row_count)
        return;
    lp->row_count = row_count;
    note_changed_rows(lp);
    collect_garbage(lp);
}

void lp_delete_rows(Lp *lp, const bool *is_deleted) {
    int kept = 0;
    for (int row = 0; row < lp->row_count; row++) {
        if (is_deleted[row]) {
            discount_row(lp, row);
            continue;
        }
        if (kept != row) {
            int from = lp->column_count + row, to = lp->column_count + kept;
            lp->rows.lines[kept] = lp->rows.lines[row];
            lp->given[to] = lp->given[from];
            lp->variables[to] = lp->variables[from];
            lp->states[to] = lp->states[from];
        }
        kept++;
    }
    shrink_to(lp, kept);
}

void lp_truncate_rows(Lp *lp, int row_count) {
    assert(row_count >= 0 && row_count <= lp->row_count);
    for (int row = row_count; row < lp->row_count; row++)
        discount_row(lp, row);
    shrink_to(lp, row_count);
}

int lp_column_count(const Lp *lp) {
    return lp->column_count;
}

int lp_row_count(const Lp *lp) {
    return lp->row_count;
}

int lp_nonzero_count(const Lp *lp) {
    return lp->nonzero_count;
}

LpRow lp_row(const Lp *lp, int row) {
    assert(row >= 0 && row < lp->row_count);
    const Given *sides = &lp->given[lp->column_count + row];
    return (LpRow){pool_entries(&lp->rows, row), lp->rows.lines[row].count, sides->lower, sides->upper};
}

double lp_lower(const Lp *lp, int column) {
    return lp->given[column].lower;
}

double lp_upper(const Lp *lp, int column) {
    return lp->given[column].upper;
}

double lp_cost(const Lp *lp, int column) {
    return lp->given[column].cost;
}
