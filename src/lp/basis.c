/* The basic solution: its factors, values and reduced costs, and the steps of a pivot that both methods share. */
#include "lp/simplex.h"

/* The two computations of a pivot may differ by this fraction; by more where new factors would not help. */
static const double PIVOT_AGREEMENT = 1e-7, LAST_PIVOT_AGREEMENT = 1e-2;
/* Setbacks that one attempt survives, besides one for each so many iterations. */
enum { MOST_SETBACKS = 10, ITERATIONS_PER_SETBACK = 100 };

void simplex_add_column(const Lp *lp, int variable, double factor, SparseVector *vector) {
    if (variable >= lp->column_count)
        vector_add(vector, variable - lp->column_count, factor);
    else
        vector_add_entries(vector, sparse_line(&lp->columns, variable), sparse_line_length(&lp->columns, variable),
                           factor);
}

static void factor_basis(Lp *lp) {
    int count = 0;
    for (int variable = 0; variable < variable_count(lp); variable++) {
        lp->basis[count] = variable;
        count += lp->states[variable] == LP_BASIC;
    }
    lu_set_pivot_threshold(lp->lu, lp->care.lu_threshold);
    lu_allow_inverse(lp->lu, lp->care.allows_inverse);
    int repairs = lu_factor(lp->lu, &lp->columns, lp->row_count, lp->basis, count);
    lp->lu_version++;
    lp->fresh.values = lp->fresh.reduced_costs = false;
    /* A factorisation that was cut short must not spoil the basis. */
    lp->fresh.factors = repairs == 0 || !lp->context->stopped;
    if (repairs == 0 || !lp->fresh.factors)
        return;

    lp->setbacks++;
    for (int position = 0; position < lp->row_count; position++)
        if (lp->states[lp->basis[position]] != LP_BASIC)
            lp->variables[lp->basis[position]].weight = 1.0;
    for (int variable = 0; variable < variable_count(lp); variable++)
        if (lp->states[variable] == LP_BASIC)
            lp->states[variable] = LP_AT_ZERO; /* which placing turns into the nearest bound */
    for (int position = 0; position < lp->row_count; position++)
        lp->states[lp->basis[position]] = LP_BASIC;
}

void simplex_append_row(Lp *lp) {
    int row = lp->row_count - 1, count = 0;
    LpRow line = lp_row(lp, row);
    Working *slack = &lp->variables[lp->column_count + row];
    double *spread = lp->row_sum.values, factor = -1.0 / slack->unit;
    for (int k = 0; k < line.count; k++) {
        const Working *column = &lp->variables[line.entries[k].index];
        spread[line.entries[k].index] = line.entries[k].value * column->unit * factor;
        slack->value -= spread[line.entries[k].index] * column->value;
    }
    Entry *entries = lp->pivot_row.items;
    for (int position = 0; position < row; position++) {
        entries[count] = (Entry){position, spread[min_int(lp->basis[position], lp->column_count)]};
        count += entries[count].value != 0.0;
    }
    for (int k = 0; k < line.count; k++)
        spread[line.entries[k].index] = 0.0;
    lu_append_row(lp->lu, entries, count);
    lp->basis[row] = lp->column_count + row;
    lp->lu_version++;
    lp->context->work += row;
}

void simplex_solve_basic_costs(Lp *lp, bool uses_given_costs) {
    SparseVector *multipliers = &lp->correction;
    vector_clear(multipliers);
    for (int position = 0; position < lp->row_count; position++) {
        int variable = lp->basis[position];
        const Working *working = &lp->variables[variable];
        double cost = uses_given_costs ? lp->given[variable].cost * working->unit / lp->cost_unit : working->cost;
        if (cost != 0.0)
            vector_add(multipliers, position, cost);
    }
    lu_solve_transposed(lp->lu, multipliers);
}

/* Sets lp->pivot_row to multipliers' [M I], over the nonbasic variables. It goes by the given rows, and scales after.
 */
static void price_rows(Lp *lp, const SparseVector *multipliers) {
    const Working *slacks = lp->variables + lp->column_count;
    const uint8_t *slack_states = lp->states + lp->column_count;
    SparseVector *sum = &lp->row_sum;
    Entry *packed = lp->pivot_row.items;
    int count = 0;
    int64_t work = 0;
    for (int k = 0; k < multipliers->count; k++) {
        int row = multipliers->indices[k];
        work += lp->rows.lines[row].count;
        packed[count] = (Entry){lp->column_count + row, multipliers->values[row]};
        count += slack_states[row] != LP_BASIC;
    }
    bool is_dense = work > lp->column_count / 2;
    for (int k = 0; k < multipliers->count; k++) {
        int row = multipliers->indices[k];
        double factor = -multipliers->values[row] / slacks[row].unit;
        if (is_dense)
            entries_add_to(pool_entries(&lp->rows, row), lp->rows.lines[row].count, factor, sum->values);
        else
            vector_add_entries(sum, pool_entries(&lp->rows, row), lp->rows.lines[row].count, factor);
    }
    for (int k = 0, end = is_dense ? lp->column_count : sum->count; k < end; k++) {
        int column = is_dense ? k : sum->indices[k];
        double value = sum->values[column] * lp->variables[column].unit;
        sum->values[column] = 0.0;
        packed[count] = (Entry){column, value};
        count += (lp->states[column] != LP_BASIC) & (fabs(value) > 0.01 * NOISE);
    }
    sum->count = 0;
    lp->pivot_row.count = count;
    lp->context->work += work + 3 * count;
}

void simplex_compute_pivot_row(Lp *lp) {
    price_rows(lp, &lp->inverse_row);
}

static void subtract_pivot_row(Lp *lp, double factor) {
    for (int k = 0; k < lp->pivot_row.count; k++)
        lp->variables[lp->pivot_row.items[k].index].reduced_cost -= factor * lp->pivot_row.items[k].value;
}

static void compute_reduced_costs(Lp *lp) {
    simplex_solve_basic_costs(lp, false);
    price_rows(lp, &lp->correction);
    for (int variable = 0; variable < variable_count(lp); variable++)
        lp->variables[variable].reduced_cost = lp->variables[variable].cost * (lp->states[variable] != LP_BASIC);
    subtract_pivot_row(lp, 1.0);
    lp->fresh.reduced_costs = true;
}

static LpState nearest_state(const Working *variable) {
    bool has_lower = variable->lower > -FAR_BOUND, has_upper = variable->upper < FAR_BOUND;
    if (has_lower && has_upper)
        return variable->value - variable->lower <= variable->upper - variable->value ? LP_AT_LOWER : LP_AT_UPPER;
    return has_lower ? LP_AT_LOWER : has_upper ? LP_AT_UPPER : LP_AT_ZERO;
}

static double resting_value(const Working *variable, LpState state) {
    const double values[] = {[LP_AT_LOWER] = variable->lower, [LP_AT_UPPER] = variable->upper, [LP_AT_ZERO] = 0.0};
    return values[state];
}

/* Gives each nonbasic variable a valid state and its value, and sums the columns times their moves in lp->correction.
 * If the basic values are out of date, the moves are from zero. */
static int place_nonbasics(Lp *lp, bool flips) {
    int wrong_count = 0;
    bool has_values = lp->fresh.values;
    vector_clear(&lp->correction);
    for (int index = 0; index < variable_count(lp); index++) {
        LpState state = lp->states[index];
        if (state == LP_BASIC)
            continue;
        Working *variable = &lp->variables[index];
        double value = resting_value(variable, state);
        if (state == LP_AT_ZERO || isinf(value) || (fabs(value) >= FAR_BOUND && value != variable->value))
            state = nearest_state(variable);
        if (dual_violation_of(variable, state) > lp->care.dual_tolerance) {
            if (flips && variable->upper - variable->lower < FAR_BOUND)
                state = state == LP_AT_LOWER ? LP_AT_UPPER : LP_AT_LOWER;
            else
                wrong_count++;
        }
        value = resting_value(variable, state);
        double move = has_values ? value - variable->value : value;
        if (move != 0.0)
            simplex_add_column(lp, index, move, &lp->correction);
        lp->states[index] = state;
        variable->value = value;
    }
    return wrong_count;
}

static void move_basics(Lp *lp) {
    SparseVector *moves = &lp->correction;
    for (int position = 0; !lp->fresh.values && position < lp->row_count; position++)
        lp->variables[lp->basis[position]].value = 0.0;
    lp->fresh.values = true;
    if (moves->count == 0)
        return;
    lu_solve(lp->lu, moves);
    for (int k = 0; k < moves->count; k++)
        lp->variables[lp->basis[moves->indices[k]]].value -= moves->values[moves->indices[k]];
}

int simplex_refresh(Lp *lp, bool flips) {
    if (!lp->fresh.factors)
        factor_basis(lp);
    if (!lp->fresh.factors)
        return 0;
    if (!lp->fresh.reduced_costs)
        compute_reduced_costs(lp);
    int wrong_count = place_nonbasics(lp, flips);
    move_basics(lp);
    lp->context->work += 2 * variable_count(lp);
    return wrong_count;
}

bool simplex_pivots_agree(const Lp *lp, double from_row, double from_column) {
    double agreement = lu_update_count(lp->lu) > 0 ? PIVOT_AGREEMENT : LAST_PIVOT_AGREEMENT;
    return fabs(from_row - from_column) <= agreement * fabs(from_column);
}

void simplex_exchange(Lp *lp, int position, int entering, double row_pivot, LpState leaving_state) {
    int leaving = lp->basis[position];
    double step = lp->variables[entering].reduced_cost / row_pivot;
    if (step != 0.0)
        subtract_pivot_row(lp, step);
    lp->variables[entering].reduced_cost = 0.0;
    lp->variables[leaving].reduced_cost = -step;
    lp->variables[leaving].value = resting_value(&lp->variables[leaving], leaving_state);
    lp->states[leaving] = leaving_state;
    lp->states[entering] = LP_BASIC;
    lp->basis[position] = entering;
    lp->fresh.factors = lu_update(lp->lu, position, lp->column.values[position]) && !lu_is_stale(lp->lu);
    lp->lu_version++;
    lp->iterations++;
}

Outcome simplex_check_limits(Lp *lp) {
    if (context_spend(lp->context, 50 + 3 * lp->column.count + lp->shortlist.count))
        return finish_with(lp, LP_STOPPED);
    if (lp->iterations >= lp->iteration_limit)
        return finish_with(lp, LP_ITERATION_LIMIT);
    if (lp->iterations > lp->patience || lp->setbacks > MOST_SETBACKS + lp->iterations / ITERATIONS_PER_SETBACK)
        return OUTCOME_FAILED;
    return OUTCOME_CONTINUE;
}

LpState lp_column_state(const Lp *lp, int column) {
    return lp->states[column];
}

LpState lp_row_state(const Lp *lp, int row) {
    return lp->states[lp->column_count + row];
}

void lp_get_basis(const Lp *lp, uint8_t *states) {
    COPY(states, lp->states, variable_count(lp));
}

void lp_set_basis(Lp *lp, const uint8_t *states) {
    for (int variable = 0; variable < variable_count(lp); variable++) {
        LpState state = states[variable] <= LP_AT_ZERO ? states[variable] : LP_AT_ZERO;
        if ((state == LP_BASIC) != (lp->states[variable] == LP_BASIC)) {
            lp->fresh.factors = false;
            lp->variables[variable].weight = 1.0;
        }
        lp->states[variable] = state;
    }
}

int lp_basic_variable(const Lp *lp, int position) {
    return lp->basis[position];
}

int lp_inverse_row(Lp *lp, int position, Entry *multipliers) {
    if (!lp->fresh.factors)
        return 0;
    SparseVector *row = &lp->inverse_row;
    lu_inverse_row(lp->lu, position, row);
    double factor = -lp->variables[lp->basis[position]].unit;
    for (int k = 0; k < row->count; k++) {
        int index = row->indices[k];
        multipliers[k] = (Entry){index, factor * row->values[index] / lp->variables[lp->column_count + index].unit};
    }
    return row->count;
}
