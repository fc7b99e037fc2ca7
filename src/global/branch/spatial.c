/* Each violated term is priced by the duals of its cuts, and that blame passes down from its operands to the columns
 * that they are made of. The column with the most blame, corrected by how its splits have paid so far, is split. */
#include "global/branch/spatial.h"

#include "global/branch/point.h"
#include "global/gap_record.h"
#include "global/relax/outline.h"
#include "tree/pseudocosts.h"

/* A term whose cuts carry no price gets this share of the highest one. */
static const double PRICE_FLOOR = 0.1;
/* A term that is violated by less, in the units of the rows that use it, needs no split. */
static const double LEAST_VIOLATION = 1e-9;
/* Splitting a term's result helps only the terms above it, and leaves its own operands as they were. */
static const double RESULT_DISCOUNT = 0.01;
/* Pseudocosts compare a split's gain with its blame. They may correct the blame only within these limits. */
static const double LEAST_RATE = 0.05, LARGEST_RATE = 2.0;

struct SpatialBrancher {
    double *blame, *price, *breakpoint;
    double *curve_violation; /* the largest among the curves with this base */
    bool *is_nonlinear;
};

SpatialBrancher *spatial_brancher_create(Search *search) {
    const Lifted *lifted = search->lifted;
    Arena *arena = search->arena;
    int count = lifted->columns.count;
    SpatialBrancher *brancher = ALLOCATE(arena, SpatialBrancher, 1);
    brancher->blame = ALLOCATE(arena, double, count);
    brancher->price = ALLOCATE(arena, double, count);
    brancher->breakpoint = ALLOCATE(arena, double, count);
    brancher->is_nonlinear = ALLOCATE(arena, bool, count);
    brancher->curve_violation = ALLOCATE(arena, double, count);
    for (int j = 0; j < count; j++)
        for (int k = 0; k < part_count(lifted, j); k++)
            if (part_of(lifted, j, k).index >= 0)
                brancher->is_nonlinear[part_of(lifted, j, k).index] = true;
    return brancher;
}

/* What the bound would gain for each unit by which a term's result was moved to its true value. Returns the highest. */
static double price_terms(Search *search) {
    const Lifted *lifted = search->lifted;
    const Relaxation *relaxation = search->relaxation;
    double *price = search->brancher->price, highest = 0.0;
    CLEAR(price, lifted->relaxed_count);
    if (search->lp_status != LP_OPTIMAL)
        return 0.0;
    const double *duals = lp_duals(relaxation->lp), *reduced_costs = lp_reduced_costs(relaxation->lp);
    for (int i = 0; i < relaxation->cuts.count; i++) {
        double dual = fabs(duals[relaxation->fixed_row_count + i]);
        LpRow row = dual > 0.0 ? lp_row(relaxation->lp, relaxation->fixed_row_count + i) : (LpRow){0};
        const Recipe *recipe = &relaxation->cuts.items[i].recipe;
        bool is_of_term = recipe->kind == RECIPE_MCCORMICK || recipe->kind == RECIPE_ESTIMATOR;
        for (int k = 0; k < row.count; k++)
            if (!is_of_term || row.entries[k].index == lifted->terms.items[recipe->source].result.column)
                price[row.entries[k].index] += dual * fabs(row.entries[k].value);
    }
    for (int j = lifted->variable_count; j < lifted->relaxed_count; j++)
        price[j] += fabs(reduced_costs[j]);
    for (int t = 0; t < lifted->terms.count; t++)
        if (lifted->terms.items[t].is_spatial)
            highest = max_real(price[lifted->terms.items[t].result.column], highest);
    return highest;
}

/* How much of its root range the column has left: 0 if it cannot be split, and large if it is unbounded. */
static double room_of(const Search *search, int column) {
    if (column < 0 || !can_split(search, column))
        return 0.0;
    Interval range = search->visit->box[column], root = search->lifted->box.items[column];
    double width = range.upper - range.lower, root_width = root.upper - root.lower;
    if (width >= HUGE_BOUND)
        return 1e3;
    return width / min_real(root_width, max_real(width, 1e3 * (1.0 + min_real(fabs(range.lower), fabs(range.upper)))));
}

static double share_of_part(const Search *search, int column, Entry part) {
    double room = room_of(search, part.index);
    if (search->lifted->columns.items[column].term >= 0 || room == 0.0)
        return room;
    Interval range = search->visit->box[part.index];
    return fabs(part.value) * min_real(range.upper - range.lower, HUGE_BOUND);
}

static void pass_blame(Search *search, int column, double blame) {
    const Lifted *lifted = search->lifted;
    int count = part_count(lifted, column);
    double total = 0.0;
    for (int k = 0; k < count; k++)
        total += share_of_part(search, column, part_of(lifted, column, k));
    for (int k = 0; k < count && total > 0.0; k++) {
        Entry part = part_of(lifted, column, k);
        if (part.index >= 0)
            search->brancher->blame[part.index] += blame * share_of_part(search, column, part) / total;
    }
    search->context->work += 20 * count;
}

static void note_breakpoints(Search *search, const Term *term) {
    Interval ranges[MAX_ARITY];
    for (int i = 0; i < term->arity; i++)
        ranges[i] = scaled_range(term->operands[i], search->visit->box);
    for (int i = 0; i < term->arity && term->op != OP_MULTIPLY; i++) {
        Scaled operand = term->operands[i];
        double at = operand.column < 0
                        ? NAN
                        : operator_breakpoint(term->op, term->parameter, ranges, i, scaled_value(operand, search->x));
        /* One at the very end of the range would split off nothing. */
        double margin = 1e-3 * min_real(ranges[i].upper - ranges[i].lower, 1.0 + fabs(at));
        if (at > ranges[i].lower + margin && at < ranges[i].upper - margin)
            search->brancher->breakpoint[operand.column] = (at - operand.offset) / operand.scale;
    }
}

static double violation_of(const Search *search, const Term *term) {
    double excess = term_excess(term, search->x);
    if (isnan(excess))
        return 1.0 + fabs(scaled_value(term->result, search->x));
    Sides sides = term->enforced & ~term->convex;
    double violation = max_real(sides & BELOW ? -excess : 0.0, sides & ABOVE ? excess : 0.0);
    if (!term->is_only_in_curves)
        return violation;
    /* The errors of a curve's terms do no harm as far as they cancel. */
    int base = search->lifted->columns.items[term->result.column].base;
    return min_real(violation, search->brancher->curve_violation[base]);
}

static void measure_curves(const Search *search) {
    const Lifted *lifted = search->lifted;
    double *largest = search->brancher->curve_violation;
    for (int c = 0; c < lifted->curves.count; c++)
        largest[lifted->curves.items[c].base] = 0.0;
    for (int c = 0; c < lifted->curves.count; c++) {
        const Curve *curve = &lifted->curves.items[c];
        double least_weight = INFINITY;
        for (int k = 0; k < curve->count; k++)
            least_weight = min_real(least_weight, fabs(curve->members[k].value));
        largest[curve->base] = max_real(curve_violation(curve, search->x) / least_weight, largest[curve->base]);
    }
}

double largest_nonconvex_violation(const Search *search) {
    const Lifted *lifted = search->lifted;
    double largest = 0.0;
    measure_curves(search);
    for (int t = 0; t < lifted->terms.count; t++)
        if (lifted->terms.items[t].is_spatial)
            largest = max_real(largest, violation_of(search, &lifted->terms.items[t]) *
                                            term_weight(lifted, &lifted->terms.items[t]));
    return largest;
}

static double blame_of_term(Search *search, const Term *term, double highest_price) {
    int column = term->result.column;
    double violation = term->enforced & ~term->convex ? violation_of(search, term) : 0.0;
    if (violation * term_weight(search->lifted, term) <= LEAST_VIOLATION)
        return 0.0;
    note_breakpoints(search, term);
    Interval range = search->visit->box[column];
    double price = highest_price > 0.0 ? search->brancher->price[column] + PRICE_FLOOR * highest_price : 1.0;
    return price * min_real(violation, max_real(1e3 * (range.upper - range.lower), 1.0));
}

/* Returns the blame of all terms. */
static double blame_columns(Search *search) {
    SpatialBrancher *brancher = search->brancher;
    const Lifted *lifted = search->lifted;
    double highest_price = price_terms(search), total = 0.0, *recorded = gap_record_blames(search);
    measure_curves(search);
    for (int j = 0; j < lifted->columns.count; j++) {
        brancher->blame[j] = 0.0;
        brancher->breakpoint[j] = NAN;
    }
    for (int k = 0; k < lifted->order.count; k++) {
        int column = lifted->order.items[k], index = lifted->columns.items[column].term;
        double blame = brancher->blame[column];
        double own = index >= 0 ? blame_of_term(search, &lifted->terms.items[index], highest_price) : 0.0;
        if (recorded && index >= 0)
            recorded[index] = own;
        total += own;
        blame += own;
        if (blame > 0.0)
            pass_blame(search, column, blame);
    }
    if (recorded)
        gap_record_node(search);
    search->context->work += 10 * lifted->columns.count;
    return total;
}

static double score_of(Search *search, int column) {
    const Lifted *lifted = search->lifted;
    double score = search->brancher->blame[column];
    Interval range = search->visit->box[column];
    if (score <= 0.0 || column >= lifted->relaxed_count || !can_split(search, column))
        return 0.0;
    /* An unbounded expression is bounded by way of its variables, which a warning can name. */
    if (column >= lifted->variable_count && range.upper - range.lower >= HUGE_BOUND)
        score *= 1e-3;
    if (lifted->columns.items[column].term >= 0)
        score *= RESULT_DISCOUNT;
    else if (column >= lifted->variable_count)
        score *= 0.99;
    const Pseudocosts *costs = tree_pseudocosts(search->tree);
    if (!lifted->columns.items[column].is_integer)
        score *= sqrt(clamp_real(pseudocosts_rate(costs, column, DOWN), LEAST_RATE, LARGEST_RATE) *
                      clamp_real(pseudocosts_rate(costs, column, UP), LEAST_RATE, LARGEST_RATE));
    return score;
}

bool choose_spatial_split(Search *search, Split *split) {
    SpatialBrancher *brancher = search->brancher;
    if (search->lifted->is_convex || blame_columns(search) == 0.0)
        return false;
    int best = -1;
    double best_score = 0.0;
    for (int j = 0; j < search->lifted->relaxed_count; j++) {
        double score = score_of(search, j);
        if (score > best_score) {
            best_score = score;
            best = j;
        }
    }
    if (best < 0)
        return false;
    *split = split_column(search, best, search->x[best], brancher->breakpoint[best]);
    if (!search->lifted->columns.items[best].is_integer)
        split->distance[DOWN] = split->distance[UP] = brancher->blame[best];
    return true;
}

bool choose_widest_split(Search *search, Split *split) {
    const Lifted *lifted = search->lifted;
    int best = -1;
    double most_room = 0.0;
    for (int j = 0; j < lifted->variable_count; j++) {
        bool is_integer = lifted->columns.items[j].is_integer;
        double room = is_integer || search->brancher->is_nonlinear[j] ? room_of(search, j) : 0.0;
        if (room > most_room) {
            most_room = room;
            best = j;
        }
    }
    if (best < 0)
        return false;
    warn_if_unbounded(search, best);
    Interval range = search->visit->box[best];
    *split = split_column(search, best, inner_point(range, clamp_real(0.0, range.lower, range.upper)), NAN);
    return true;
}
