/* Gives each column its row or term, and passes the sides demanded of it down to its operands. Only a side that some
 * constraint or the objective pushes against is relaxed, which is what lets a convex model be seen as one. */
#include "global/lift/lifter.h"

static void define_sum(Lifter *lifter, int column, Sides sides) {
    Lifted *lifted = lifter->lifted;
    lifter_form(lifter, lifted->columns.items[column].expr, sides);
    Form *form = &lifter->form;
    LIST_PUSH(lifter->scratch, form->linear, (Entry){column, -1.0});
    LiftedRow row = {.sides = {-form->constant, -form->constant}};
    lifted->columns.items[column].row = lifter_add_row(lifter, form->linear.items, form->linear.count, row);
}

static Shape term_shape(const Lifted *lifted, const Term *term, Interval *ranges) {
    for (int i = 0; i < term->arity; i++)
        ranges[i] = scaled_range(term->operands[i], lifted->box.items);
    return operator_shape(term->op, term->parameter, ranges);
}

static Sides convex_sides(Curvature curvature) {
    return (Sides)((curvature & CURVATURE_CONVEX ? BELOW : 0) | (curvature & CURVATURE_CONCAVE ? ABOVE : 0));
}

static void define_term(Lifter *lifter, int column) {
    Lifted *lifted = lifter->lifted;
    Expr expr = lifted->columns.items[column].expr;
    GraphNode node = *graph_node(lifted->graph, expr);
    Term term = {.op = node.op, .arity = node.count, .parameter = node.parameter, .result = plain_column(column)};
    for (int i = 0; i < node.count; i++)
        term.operands[i] = lifter_scaled(lifter, graph_operands(lifted->graph, expr)[i].node);
    Interval ranges[MAX_ARITY];
    term.convex = convex_sides(term_shape(lifted, &term, ranges).curvature);
    lifted->columns.items[column].term = lifted->terms.count;
    LIST_PUSH(lifter->arena, lifted->terms, term);
}

static void define(Lifter *lifter, int column, Sides sides) {
    if (lifter->states.items[column].is_defined)
        return;
    lifter->states.items[column].is_defined = true;
    Op op = graph_node(lifter->lifted->graph, lifter->lifted->columns.items[column].expr)->op;
    if (op == OP_SUM || op == OP_CONSTANT)
        define_sum(lifter, column, sides);
    else
        define_term(lifter, column);
}

static Sides sides_through(Trend trend, Sides sides) {
    if (sides == NO_SIDES || trend == TREND_INCREASING)
        return sides;
    return trend == TREND_DECREASING ? opposite_sides(sides) : BOTH_SIDES;
}

static void demand_operands(Lifter *lifter, const Term *term, Demand demand) {
    Interval ranges[MAX_ARITY] = {0}, domain[MAX_ARITY] = {0};
    Shape shape = term_shape(lifter->lifted, term, ranges);
    COPY(domain, ranges, term->arity);
    operator_narrow(term->op, term->parameter, INTERVAL_ALL, domain);
    for (int i = 0; i < term->arity; i++) {
        /* The end of a domain is a constraint on the operand like any other. */
        Sides edges = (domain[i].lower > ranges[i].lower ? ABOVE : 0) | (domain[i].upper < ranges[i].upper ? BELOW : 0);
        Demand passed = {sides_through(shape.trend[i], demand.estimated) | edges,
                         sides_through(shape.trend[i], demand.enforced) | (demand.enforced ? edges : 0)};
        lifter_demand_scaled(lifter, term->operands[i], passed);
    }
}

static Curvature curvature_of(const Lifter *lifter, Expr expr) {
    return lifter->nodes.items[expr].curvature;
}

/* Whether relaxing the operator and its operands one by one keeps the node convex on that side. */
static bool composes_convexly(Lifter *lifter, int column, Sides side) {
    const Lifted *lifted = lifter->lifted;
    Expr expr = lifted->columns.items[column].expr;
    GraphNode node = *graph_node(lifted->graph, expr);
    Interval ranges[MAX_ARITY];
    for (int i = 0; i < node.count; i++)
        ranges[i] = lifter->ranges.items[graph_operands(lifted->graph, expr)[i].node];
    Shape shape = operator_shape(node.op, node.parameter, ranges);
    for (int i = 0; i < node.count; i++) {
        Sides offered = convex_sides(curvature_of(lifter, graph_operands(lifted->graph, expr)[i].node));
        if (sides_through(shape.trend[i], side) & ~offered)
            return false;
    }
    return convex_sides(shape.curvature) & side;
}

/* Returns whether the side is now enforced as a whole, so that its operands need no relaxation. */
static bool enforce_as_convex(Lifter *lifter, int column, Side side) {
    Lifted *lifted = lifter->lifted;
    if (side == SIDE_BELOW && add_cone_of_norm(lifter, column))
        return true;
    Sides bit = (Sides)(1 << side);
    if (!(convex_sides(curvature_of(lifter, lifted->columns.items[column].expr)) & bit) ||
        composes_convexly(lifter, column, bit))
        return false;
    LIST_PUSH(lifter->arena, lifted->convex_functions, (ConvexFunction){column, side});
    add_logarithmic_form(lifter, column, bit);
    return true;
}

static void meet_on_term(Lifter *lifter, int column, Demand demand) {
    for (Side side = SIDE_BELOW; side <= SIDE_ABOVE; side++) {
        if ((demand.enforced & (1 << side)) && enforce_as_convex(lifter, column, side)) {
            demand.enforced &= (Sides) ~(1 << side);
            demand.estimated &= (Sides) ~(1 << side);
        }
    }
    if (demand.estimated == NO_SIDES)
        return;
    define(lifter, column, demand.estimated);
    Term *term = &lifter->lifted->terms.items[lifter->lifted->columns.items[column].term];
    term->estimated |= demand.estimated;
    term->enforced |= demand.enforced;
    demand_operands(lifter, term, demand);
}

static void meet_on_sum(Lifter *lifter, int column, Demand demand) {
    Lifted *lifted = lifter->lifted;
    define(lifter, column, demand.estimated);
    int row = lifted->columns.items[column].row;
    lifted->rows.items[row].is_relaxed = true;
    lifter_demand_entries(lifter, sparse_line(&lifted->matrix, row), sparse_line_length(&lifted->matrix, row) - 1,
                          demand);
}

void meet_demands(Lifter *lifter) {
    const Lifted *lifted = lifter->lifted;
    for (int next = 0; next < lifter->pending.count && !lifter_gives_up(lifter, WORK_PER_LIFTED_ITEM); next++) {
        int column = lifter->pending.items[next];
        ColumnState *state = &lifter->states.items[column];
        Sides enforced = state->demanded.enforced & ~state->met.enforced;
        Demand fresh = {(state->demanded.estimated & ~state->met.estimated) | enforced, enforced};
        state->met = state->demanded;
        const Column *facts = &lifted->columns.items[column];
        bool is_free = state->is_defined && facts->row < 0 && facts->term < 0;
        if (fresh.estimated == NO_SIDES || is_free)
            continue;
        Op op = graph_node(lifted->graph, facts->expr)->op;
        if (op == OP_SUM || op == OP_CONSTANT)
            meet_on_sum(lifter, column, fresh);
        else
            meet_on_term(lifter, column, fresh);
    }
    lifter->pending.count = 0;
}

void define_remaining_columns(Lifter *lifter) {
    for (int column = 0; column < lifter->lifted->columns.count && !lifter_gives_up(lifter, WORK_PER_LIFTED_ITEM);
         column++)
        define(lifter, column, NO_SIDES);
}
