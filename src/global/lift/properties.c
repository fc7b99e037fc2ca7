/* What can be read off a finished lifting: implied integers, the objective's step, and the weights of errors. */
#include "base/divisor.h"
#include "global/lift/lifter.h"

/* A cut scaled by more than this would ask the LP for more accuracy than it has. */
static const double LARGEST_WEIGHT = 1e4, LARGEST_SHARED_WEIGHT = 1e2;

static bool scaled_is_integer(const Lifted *lifted, Scaled scaled) {
    return is_whole(scaled.offset) &&
           (scaled.column < 0 || (is_whole(scaled.scale) && lifted->columns.items[scaled.column].is_integer));
}

static bool term_is_integer(const Lifted *lifted, const Term *term) {
    switch (term->op) {
    case OP_FLOOR:
    case OP_CEIL:
    case OP_LESS:
    case OP_LESS_EQUAL:
    case OP_EQUAL:
        return true;
    case OP_POWER:
    case OP_ABS:
    case OP_MULTIPLY:
    case OP_MIN:
    case OP_MAX:
        return is_whole(term->parameter) && term->parameter >= 0.0 && scaled_is_integer(lifted, term->operands[0]) &&
               scaled_is_integer(lifted, term->operands[term->arity - 1]);
    default:
        return false;
    }
}

static bool sum_is_integer(const Lifted *lifted, int row) {
    for (int k = 0; k + 1 < sparse_line_length(&lifted->matrix, row); k++) {
        Entry entry = sparse_line(&lifted->matrix, row)[k];
        if (!scaled_is_integer(lifted, (Scaled){entry.index, entry.value, 0.0}))
            return false;
    }
    return is_whole(lifted->rows.items[row].sides.lower);
}

/* Operands are mostly created after their results, and sometimes before, so passes run from the end until one is idle.
 */
static void find_implied_integers(Context *context, Lifted *lifted) {
    for (bool changed = true; changed && !context_spend(context, 10 * (int64_t)lifted->columns.count);) {
        changed = false;
        for (int j = lifted->columns.count - 1; j >= lifted->variable_count; j--) {
            Column *column = &lifted->columns.items[j];
            if (!column->is_integer && (column->term >= 0 ? term_is_integer(lifted, &lifted->terms.items[column->term])
                                                          : column->row >= 0 && sum_is_integer(lifted, column->row)))
                changed = column->is_integer = true;
        }
    }
}

static double objective_step(const Lifted *lifted) {
    const Entry *entries = sparse_line(&lifted->matrix, OBJECTIVE_ROW);
    int count = sparse_line_length(&lifted->matrix, OBJECTIVE_ROW);
    for (int k = 0; k < count; k++)
        if (!lifted->columns.items[entries[k].index].is_integer)
            return 0.0;
    return decimal_divisor(entries, count);
}

static void raise_weight(Lifted *lifted, int column, double weight) {
    Column *facts = &lifted->columns.items[column];
    facts->weight = clamp_real(weight, facts->weight, LARGEST_WEIGHT);
}

/* The LP errs in the same direction on every term of the objective, and all of them together must fit into the gap. */
static void weigh_objective(Lifted *lifted) {
    const Entry *costs = sparse_line(&lifted->matrix, OBJECTIVE_ROW);
    int count = sparse_line_length(&lifted->matrix, OBJECTIVE_ROW), nonlinear = 0;
    for (int k = 0; k < count; k++)
        nonlinear += costs[k].index >= lifted->variable_count;
    for (int k = 0; k < count; k++) {
        double cost = fabs(costs[k].value);
        raise_weight(lifted, costs[k].index, max_real(cost, min_real(nonlinear * cost, LARGEST_SHARED_WEIGHT)));
    }
}

static void find_weights(Lifted *lifted) {
    weigh_objective(lifted);
    for (int row = 0; row < lifted->rows.count; row++)
        for (int k = 0; k < sparse_line_length(&lifted->matrix, row); k++)
            if (lifted->rows.items[row].is_relaxed)
                raise_weight(lifted, sparse_line(&lifted->matrix, row)[k].index,
                             fabs(sparse_line(&lifted->matrix, row)[k].value));
    for (int j = lifted->variable_count; j < lifted->relaxed_count; j++) {
        Column column = lifted->columns.items[j];
        for (int i = 0; column.term >= 0 && i < lifted->terms.items[column.term].arity; i++) {
            Scaled operand = lifted->terms.items[column.term].operands[i];
            if (operand.column >= 0)
                raise_weight(lifted, operand.column, column.weight * fabs(operand.scale));
        }
        for (int k = 0; column.row >= 0 && k < sparse_line_length(&lifted->matrix, column.row); k++) {
            Entry entry = sparse_line(&lifted->matrix, column.row)[k];
            raise_weight(lifted, entry.index, column.weight * fabs(entry.value));
        }
    }
}

static void find_largest_entries(Lifted *lifted) {
    for (int row = 0; row < lifted->rows.count; row++) {
        for (int k = 0; k < sparse_line_length(&lifted->matrix, row); k++) {
            Entry entry = sparse_line(&lifted->matrix, row)[k];
            Column *column = &lifted->columns.items[entry.index];
            column->largest_entry = max_real(column->largest_entry, fabs(entry.value));
        }
    }
}

void find_properties(Context *context, Lifted *lifted) {
    find_implied_integers(context, lifted);
    lifted->objective_step = objective_step(lifted);
    find_weights(lifted);
    find_largest_entries(lifted);
}
