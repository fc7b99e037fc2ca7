/* Adds what follows from the terms but is lost when each is relaxed alone: a quotient times its denominator is its
 * numerator, a product of three can be grouped in other ways, powers of one column are powers of each other, and (x y)²
 * = x² y². The last two also keep the LP of a polynomial in free variables bounded. */
#include "global/lift/lifter.h"

static void add_consequence(Lifter *lifter, Term term) {
    term.estimated = BOTH_SIDES;
    Interval ranges[MAX_ARITY];
    for (int i = 0; i < term.arity; i++)
        ranges[i] = scaled_range(term.operands[i], lifter->lifted->box.items);
    Curvature curvature = operator_shape(term.op, term.parameter, ranges).curvature;
    term.convex = curvature == CURVATURE_CONVEX ? BELOW : NO_SIDES;
    LIST_PUSH(lifter->arena, lifter->lifted->terms, term);
}

static bool is_bounded(const Lifted *lifted, int column) {
    return isfinite(lifted->box.items[column].lower) && isfinite(lifted->box.items[column].upper);
}

static bool is_in_lp(const Lifter *lifter, int column) {
    return column >= 0 && lifter->states.items[column].demanded.estimated != NO_SIDES;
}

static void relate_product_to_squares(Lifter *lifter, Term product) {
    int left = product.operands[0].column, right = product.operands[1].column;
    if (!is_plain(product.operands[0]) || !is_plain(product.operands[1]) || is_binary(lifter->lifted, left) ||
        is_binary(lifter->lifted, right))
        return;
    int squares[2] = {lifter_find_product(lifter, left, left), lifter_find_product(lifter, right, right)};
    if (!is_in_lp(lifter, squares[0]) || !is_in_lp(lifter, squares[1]))
        return;
    Cone cone = {DUPLICATE(lifter->arena, Scaled, &product.result, 1), 1, plain_column(squares[0]),
                 plain_column(squares[1]), false};
    LIST_PUSH(lifter->arena, lifter->lifted->cones, cone);
}

static bool is_even(double exponent) {
    return fmod(exponent, 2.0) == 0.0;
}

static bool is_plain_power(const Term *term) {
    return term->op == OP_POWER && term->parameter > 1.0 && is_plain(term->operands[0]) && term->estimated != NO_SIDES;
}

/* x^high as a function of x^low, where it is one. The exponent must be exact, or the term would be slightly false. */
static bool relate_powers(Lifter *lifter, Term low, Term high) {
    double ratio = high.parameter / low.parameter;
    bool is_positive = lifter->lifted->box.items[low.operands[0].column].lower >= 0.0;
    if (fma(ratio, low.parameter, -high.parameter) != 0.0 ||
        !(is_positive || (is_even(low.parameter) && is_even(high.parameter))))
        return false;
    add_consequence(
        lifter,
        (Term){.op = OP_POWER, .arity = 1, .parameter = ratio, .result = high.result, .operands = {low.result}});
    return true;
}

/* Each power is tied to the nearest lower one that admits it. */
static void add_power_relations(Lifter *lifter) {
    const Lifted *lifted = lifter->lifted;
    EntryList *powers = ALLOCATE(lifter->scratch, EntryList, lifted->columns.count);
    int column_count = lifted->columns.count;
    for (int t = 0; t < lifted->terms.count; t++) {
        const Term *term = &lifted->terms.items[t];
        if (is_plain_power(term))
            LIST_PUSH(lifter->scratch, powers[term->operands[0].column], (Entry){t, term->parameter});
    }
    for (int column = 0; column < column_count; column++) {
        const Entry *chain = powers[column].items;
        sort_entries_by_value(powers[column].items, powers[column].count);
        for (int high = 1; high < powers[column].count; high++)
            for (int low = high - 1; low >= 0; low--)
                if (relate_powers(lifter, lifted->terms.items[chain[low].index],
                                  lifted->terms.items[chain[high].index]))
                    break;
    }
}

/* A higher even power of a free column can outweigh its products only by way of its square. */
static void add_squares_of_free_columns(Lifter *lifter) {
    const Lifted *lifted = lifter->lifted;
    for (int t = 0, count = lifted->terms.count; t < count; t++) {
        Term term = lifted->terms.items[t];
        int base = term.operands[0].column;
        if (is_plain_power(&term) && is_even(term.parameter) && !is_bounded(lifted, base))
            lifter_demand(lifter, lifter_product(lifter, base, base), ESTIMATE(BOTH_SIDES));
    }
    meet_demands(lifter);
}

/* (p q) b is also p (q b), if there is a column for q b. */
static void regroup(Lifter *lifter, Term product, int inner_operand) {
    const Lifted *lifted = lifter->lifted;
    Scaled inner = product.operands[inner_operand], other = product.operands[1 - inner_operand];
    if (!is_plain(inner) || !is_plain(other) || lifted->columns.items[inner.column].term < 0)
        return;
    Term factors = lifted->terms.items[lifted->columns.items[inner.column].term];
    for (int i = 0; i < factors.arity && (factors.op == OP_MULTIPLY || is_square(&factors)); i++) {
        Scaled moved = factors.operands[i], kept = factors.operands[factors.arity - 1 - i];
        int partner = is_plain(moved) ? lifter_find_product(lifter, moved.column, other.column) : -1;
        if (partner < lifted->variable_count || partner == inner.column || is_binary(lifted, other.column))
            continue;
        Term term = {
            .op = OP_MULTIPLY, .arity = 2, .result = product.result, .operands = {kept, plain_column(partner)}};
        term.estimated = product.estimated && factors.estimated && is_in_lp(lifter, partner) ? BOTH_SIDES : NO_SIDES;
        LIST_PUSH(lifter->arena, lifter->lifted->terms, term);
    }
}

void add_regroupings(Lifter *lifter) {
    for (int t = 0, count = lifter->lifted->terms.count; t < count && !lifter_gives_up(lifter, WORK_PER_LIFTED_ITEM);
         t++)
        for (int i = 0; i < 2 && lifter->lifted->terms.items[t].op == OP_MULTIPLY; i++)
            regroup(lifter, lifter->lifted->terms.items[t], i);
}

void add_relations(Lifter *lifter) {
    const Lifted *lifted = lifter->lifted;
    if (lifted->is_convex)
        return;
    add_squares_of_free_columns(lifter);
    int count = lifted->terms.count;
    add_power_relations(lifter);
    for (int t = 0; t < count && !lifter_gives_up(lifter, WORK_PER_LIFTED_ITEM); t++) {
        Term term = lifted->terms.items[t];
        if (term.estimated == NO_SIDES)
            continue;
        if (term.op == OP_MULTIPLY)
            relate_product_to_squares(lifter, term);
        if (term.op == OP_DIVIDE && term.operands[1].column >= 0)
            add_consequence(lifter, (Term){.op = OP_MULTIPLY,
                                           .arity = 2,
                                           .result = term.operands[0],
                                           .operands = {term.result, term.operands[1]}});
    }
}
