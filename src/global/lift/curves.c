/* Finds the nonconvex functions of one column that are made of several terms, such as x sin x or x⁴ − 3 x². The
 * envelope of the whole is tighter than those of its terms. */
#include "global/lift/lifter.h"

enum { MOST_CURVES = 5000 };

typedef struct CurveFinder {
    Lifter *lifter;
    Lifted *lifted;
    int *term_counts;   /* for each column: the terms between it and its base, some of them counted twice */
    bool *is_nonconvex; /* one of those is */
    bool *is_exposed;   /* it is also used outside curves */
    Sides *has_own_curve;
    Expr *nodes; /* in the curve being built, or NO_EXPR */
    IntList stack, reached;
    EntryList grouped, members;
} CurveFinder;

static int base_of(const CurveFinder *finder, int column) {
    return finder->lifted->columns.items[column].base;
}

static void find_base(CurveFinder *finder, int column) {
    Lifted *lifted = finder->lifted;
    int base = -1, term = lifted->columns.items[column].term, term_count = term >= 0;
    bool is_nonconvex = term >= 0 && lifted->terms.items[term].is_spatial;
    for (int k = 0; k < part_count(lifted, column); k++) {
        int part = part_of(lifted, column, k).index;
        if (part < 0)
            continue;
        if (base >= 0 && base_of(finder, part) != base)
            return;
        base = base_of(finder, part);
        term_count = min_int(term_count + finder->term_counts[part], MOST_CURVE_NODES);
        is_nonconvex |= finder->is_nonconvex[part];
    }
    if (base < 0)
        return;
    lifted->columns.items[column].base = base;
    finder->term_counts[column] = term_count;
    finder->is_nonconvex[column] = is_nonconvex;
}

static Expr operand_node(const CurveFinder *finder, Graph *graph, Scaled scaled) {
    if (scaled.column < 0)
        return graph_constant(graph, scaled.offset);
    Operand operand = {finder->nodes[scaled.column], scaled.scale};
    return is_plain(scaled) ? operand.node : graph_sum(graph, scaled.offset, &operand, 1);
}

static Expr sum_node(const CurveFinder *finder, Graph *graph, const Entry *entries, int count, double constant) {
    OperandList *operands = &finder->lifter->operands;
    operands->count = 0;
    for (int k = 0; k < count; k++)
        LIST_PUSH(finder->lifter->scratch, *operands, (Operand){finder->nodes[entries[k].index], entries[k].value});
    return graph_sum(graph, constant, operands->items, count);
}

static Expr column_node(const CurveFinder *finder, Graph *graph, int column) {
    const Lifted *lifted = finder->lifted;
    Column facts = lifted->columns.items[column];
    if (facts.base == column)
        return graph_variable(graph, 0);
    if (facts.term < 0)
        return sum_node(finder, graph, sparse_line(&lifted->matrix, facts.row), part_count(lifted, column),
                        -lifted->rows.items[facts.row].sides.lower);
    const Term *term = &lifted->terms.items[facts.term];
    Expr operands[MAX_ARITY] = {0};
    for (int i = 0; i < term->arity; i++)
        operands[i] = operand_node(finder, graph, term->operands[i]);
    return graph_apply(graph, term->op, term->parameter, operands);
}

/* Gives the column a node, after everything between it and its base. */
static void copy_column(CurveFinder *finder, Graph *graph, int root) {
    Arena *scratch = finder->lifter->scratch;
    LIST_PUSH(scratch, finder->stack, root);
    while (finder->stack.count > 0) {
        int height = finder->stack.count, column = finder->stack.items[height - 1];
        for (int k = 0; base_of(finder, column) != column && k < part_count(finder->lifted, column); k++) {
            int part = part_of(finder->lifted, column, k).index;
            if (part >= 0 && finder->nodes[part] == NO_EXPR)
                LIST_PUSH(scratch, finder->stack, part);
        }
        if (finder->stack.count > height)
            continue;
        finder->stack.count--;
        finder->nodes[column] = column_node(finder, graph, column);
        LIST_PUSH(scratch, finder->reached, column);
    }
}

static bool add_curve(CurveFinder *finder, const Entry *members, int count, double sign) {
    Arena *arena = arena_create(finder->lifter->arena);
    Curve curve = {.base = base_of(finder, members[0].index),
                   .members = DUPLICATE(arena, Entry, members, count),
                   .count = count,
                   .graph = graph_create(arena)};
    for (int k = 0; k < count; k++) {
        curve.members[k].value *= sign;
        copy_column(finder, curve.graph, members[k].index);
    }
    curve.root = sum_node(finder, curve.graph, curve.members, count, 0.0);
    while (finder->reached.count > 0)
        finder->nodes[finder->reached.items[--finder->reached.count]] = NO_EXPR;
    if (curve.graph->nodes.count > MOST_CURVE_NODES) {
        arena_destroy(arena);
        return false;
    }
    LIST_PUSH(finder->lifter->arena, finder->lifted->curves, curve);
    return true;
}

static bool is_worth_a_curve(const CurveFinder *finder, const Entry *members, int count) {
    int term_count = 0, base = base_of(finder, members[0].index);
    bool is_nonconvex = false;
    for (int k = 0; k < count; k++) {
        term_count += finder->term_counts[members[k].index];
        is_nonconvex |= finder->is_nonconvex[members[k].index];
    }
    return is_nonconvex && term_count >= 2 && term_count < MOST_CURVE_NODES && base < finder->lifted->relaxed_count &&
           finder->lifted->curves.count < MOST_CURVES;
}

/* The members share a base, and their sum is relaxed on these sides. */
static void consider_group(CurveFinder *finder, const Entry *members, int count, Sides sides) {
    Entry alone = {members[0].index, 1.0};
    if (count == 1) { /* one curve serves every use of the column */
        sides = (members[0].value > 0.0 ? sides : opposite_sides(sides)) & ~finder->has_own_curve[alone.index];
        members = &alone;
    }
    bool is_covered = is_worth_a_curve(finder, members, count) &&
                      (!(sides & BELOW) || add_curve(finder, members, count, 1.0)) &&
                      (!(sides & ABOVE) || add_curve(finder, members, count, -1.0));
    if (count == 1 && is_covered)
        finder->has_own_curve[alone.index] |= sides;
    for (int k = 0; k < count; k++)
        finder->is_exposed[members[k].index] |= !is_covered;
}

static void consider_sum(CurveFinder *finder, const Entry *entries, int count, Sides sides) {
    Arena *scratch = finder->lifter->scratch;
    EntryList *grouped = &finder->grouped, *members = &finder->members;
    grouped->count = 0;
    for (int k = 0; k < count; k++)
        if (base_of(finder, entries[k].index) != entries[k].index)
            LIST_PUSH(scratch, *grouped, (Entry){k, base_of(finder, entries[k].index)});
    sort_entries_by_value(grouped->items, grouped->count);
    members->count = 0;
    for (int k = 0; k < grouped->count; k++) {
        LIST_PUSH(scratch, *members, entries[grouped->items[k].index]);
        if (k + 1 < grouped->count && grouped->items[k + 1].value == grouped->items[k].value)
            continue;
        consider_group(finder, members->items, members->count, sides);
        members->count = 0;
    }
}

static void consider_rows(CurveFinder *finder) {
    const Lifted *lifted = finder->lifted;
    for (int i = 0; i < lifted->rows.count; i++) {
        LiftedRow row = lifted->rows.items[i];
        Sides sides = (row.sides.upper < INFINITY ? BELOW : 0) | (row.sides.lower > -INFINITY ? ABOVE : 0);
        if (i == OBJECTIVE_ROW || (row.is_constraint && row.is_relaxed))
            consider_sum(finder, sparse_line(&lifted->matrix, i), sparse_line_length(&lifted->matrix, i),
                         i == OBJECTIVE_ROW ? BELOW : sides);
    }
}

/* A column of the LP, after all that use it. */
static void consider_parts(CurveFinder *finder, int column) {
    Lifted *lifted = finder->lifted;
    Column facts = lifted->columns.items[column];
    const ColumnState *states = finder->lifter->states.items;
    if (facts.base == column && facts.row >= 0) {
        consider_sum(finder, sparse_line(&lifted->matrix, facts.row), part_count(lifted, column),
                     states[column].demanded.enforced);
        return;
    }
    for (int k = 0; k < part_count(lifted, column); k++) {
        int part = part_of(lifted, column, k).index;
        if (part < 0 || part >= lifted->relaxed_count || base_of(finder, part) == part)
            continue;
        if (facts.base == column)
            consider_group(finder, &(Entry){part, 1.0}, 1, states[part].demanded.enforced);
        else
            finder->is_exposed[part] |= finder->is_exposed[column];
    }
    if (facts.term >= 0)
        lifted->terms.items[facts.term].is_only_in_curves = facts.base != column && !finder->is_exposed[column];
}

void find_curves(Lifter *lifter) {
    Lifted *lifted = lifter->lifted;
    int count = lifted->columns.count;
    for (int j = 0; j < count; j++)
        lifted->columns.items[j].base = j;
    if (!lifted->is_spatial)
        return;
    CurveFinder finder = {.lifter = lifter,
                          .lifted = lifted,
                          .term_counts = ALLOCATE(lifter->scratch, int, count),
                          .is_nonconvex = ALLOCATE(lifter->scratch, bool, count),
                          .is_exposed = ALLOCATE(lifter->scratch, bool, count),
                          .has_own_curve = ALLOCATE(lifter->scratch, Sides, count),
                          .nodes = ALLOCATE(lifter->scratch, Expr, count)};
    for (int j = 0; j < count; j++) {
        finder.nodes[j] = NO_EXPR;
        finder.is_exposed[j] = lifted->matrices.count > 0;
    }
    for (int k = lifted->order.count - 1; k >= 0; k--)
        find_base(&finder, lifted->order.items[k]);
    consider_rows(&finder);
    for (int k = 0; k < lifted->order.count; k++)
        if (lifted->order.items[k] < lifted->relaxed_count)
            consider_parts(&finder, lifted->order.items[k]);
}
