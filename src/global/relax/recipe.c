#include "global/relax/recipe.h"

#include "base/random.h"
#include "global/relax/outline.h"

/* Secants between neighbouring integers are used up to this distance from zero, beyond which a tangent is as good. */
static const double LARGEST_SECANT_POINT = 1e4;

/* A binary keeps its whole range: once it is fixed its bounds make the same cuts exact, with no rewriting. */
static Interval usable_range(const Lifted *lifted, int column, const Interval *box) {
    if (column < 0)
        return (Interval){0.0, 0.0};
    Interval range = is_binary(lifted, column) ? lifted->box.items[column] : box[column];
    return (Interval){range.lower > -HUGE_BOUND ? range.lower : -INFINITY,
                      range.upper < HUGE_BOUND ? range.upper : INFINITY};
}

static Interval one_end(Interval range, bool upper) {
    return upper ? (Interval){-INFINITY, range.upper} : (Interval){range.lower, INFINITY};
}

Ingredients recipe_ingredients(const Lifted *lifted, const Recipe *recipe, const Interval *box) {
    Ingredients ingredients = {0};
    if (recipe->kind == RECIPE_STORED)
        return ingredients;
    if (recipe->kind == RECIPE_CURVE)
        return (Ingredients){{box[lifted->curves.items[recipe->source].base]}};
    if (recipe->kind == RECIPE_ROW_PRODUCT) {
        int multiplier = lifted->row_products.items[recipe->source].multiplier;
        ingredients.ranges[0] = one_end(usable_range(lifted, multiplier, box), recipe->variant & 1);
        return ingredients;
    }
    const Term *term = &lifted->terms.items[recipe->source];
    for (int i = 0; i < term->arity; i++) {
        int column = term->operands[i].column;
        if (recipe->kind == RECIPE_MCCORMICK)
            ingredients.ranges[i] = one_end(usable_range(lifted, column, box), recipe->variant >> i & 1);
        else if (column >= 0)
            ingredients.ranges[i] = term->convex & (1 << recipe->variant) ? lifted->box.items[column] : box[column];
    }
    return ingredients;
}

static double finite_end(Interval half_line) {
    return half_line.lower > -INFINITY ? half_line.lower : half_line.upper;
}

/* With x and y the columns at the chosen ends a and b, the sign of (x − a)(y − b) is known, and the term's result is
 * (s x + p)(t y + q). */
static bool make_mccormick(const Term *term, int variant, const Ingredients *ingredients, Cut *cut) {
    Scaled x = term->operands[0], y = term->operands[1];
    double a = finite_end(ingredients->ranges[0]), b = finite_end(ingredients->ranges[1]);
    if (isinf(a) || isinf(b))
        return false;
    double sign = (mccormick_side(variant) == SIDE_BELOW) == (x.scale * y.scale > 0.0) ? 1.0 : -1.0;
    double x_end = x.scale * a + x.offset, y_end = y.scale * b + y.offset;
    cut_add_scaled(cut, x, sign * y_end);
    cut_add_scaled(cut, y, sign * x_end);
    cut_add_constant(cut, -sign * x_end * y_end);
    cut_add_scaled(cut, term->result, -sign);
    /* An end that is itself rounded moves the cut by its error times the other factor. */
    if (x.offset != 0.0 || y.offset != 0.0)
        cut->magnitude += (fabs(x.scale * a) + fabs(x.offset)) * (fabs(y.scale * b) + fabs(y.offset));
    return true;
}

/* Between the integers next to the point, a convex function's secant lies below it at every integer. */
static bool make_integer_secant(const Term *term, Side side, double point, Interval range, Cut *cut) {
    Scaled operand = term->operands[0];
    double left = clamp_real(floor(point), ceil(range.lower), floor(range.upper) - 1.0);
    if (!(range.upper - range.lower >= 1.0) || fabs(left) > LARGEST_SECANT_POINT)
        return false;
    double values[2];
    for (int i = 0; i < 2; i++) {
        double at = operand.scale * (left + i) + operand.offset;
        values[i] = operator_value(term->op, term->parameter, &at);
    }
    if (isnan(values[0]) || isnan(values[1]))
        return false;
    double sign = side == SIDE_BELOW ? 1.0 : -1.0, slope = values[1] - values[0];
    cut_add_entry(cut, operand.column, sign * slope);
    cut_add_constant(cut, sign * values[0]);
    cut_add_constant(cut, -sign * slope * left);
    cut_add_scaled(cut, term->result, -sign);
    /* The slope's error grows with the distance from the point. */
    cut->magnitude +=
        4.0 * (fabs(values[0]) + fabs(values[1])) * min_real(range.upper - range.lower, LARGEST_SECANT_POINT);
    return true;
}

static bool make_estimator(const Lifted *lifted, const Recipe *recipe, const Ingredients *ingredients, Cut *cut) {
    const Term *term = &lifted->terms.items[recipe->source];
    Side side = recipe->variant;
    int first = term->operands[0].column;
    if (term->arity == 1 && first >= 0 && lifted->columns.items[first].is_integer && (term->convex & (1 << side)) &&
        make_integer_secant(term, side, recipe->point[0], ingredients->ranges[0], cut))
        return true;

    Interval ranges[MAX_ARITY];
    double point[MAX_ARITY];
    for (int i = 0; i < term->arity; i++) {
        Scaled own = {term->operands[i].column < 0 ? -1 : i, term->operands[i].scale, term->operands[i].offset};
        double at = i < COUNT_OF(recipe->point) ? recipe->point[i] : 0.0;
        ranges[i] = scaled_range(own, ingredients->ranges);
        point[i] = own.scale * at + own.offset;
    }
    Estimator estimator;
    if (!operator_estimate(term->op, term->parameter, ranges, point, side, &estimator))
        return false;
    double sign = side == SIDE_BELOW ? 1.0 : -1.0;
    for (int i = 0; i < term->arity; i++)
        cut_add_scaled(cut, term->operands[i], sign * estimator.slope[i]);
    cut_add_constant(cut, sign * estimator.constant);
    cut_add_scaled(cut, term->result, -sign);
    return true;
}

/* (multiplier − end) (row − side) has a known sign. */
static bool make_row_product(const Lifted *lifted, const Recipe *recipe, const Ingredients *ingredients, Cut *cut) {
    const RowProduct *product = &lifted->row_products.items[recipe->source];
    Interval sides = lifted->rows.items[product->row].sides;
    double end = finite_end(ingredients->ranges[0]), side = recipe->variant & 2 ? sides.upper : sides.lower;
    if (isinf(end) || isinf(side))
        return false;
    double sign = mccormick_side(recipe->variant) == SIDE_BELOW ? -1.0 : 1.0;
    for (int k = 0; k < sparse_line_length(&lifted->matrix, product->row); k++) {
        Entry entry = sparse_line(&lifted->matrix, product->row)[k];
        cut_add_entry(cut, product->columns[k], sign * entry.value);
        cut_add_entry(cut, entry.index, -sign * end * entry.value);
    }
    cut_add_entry(cut, product->multiplier, -sign * side);
    cut_add_constant(cut, sign * end * side);
    return true;
}

static bool make_curve_support(const Curve *curve, double point, Interval range, Cut *cut) {
    Line line;
    if (!outline_support(curve, range, point, &line))
        return false;
    cut_add_entry(cut, curve->base, line.slope);
    cut_add_constant(cut, line.constant);
    for (int k = 0; k < curve->count; k++)
        cut_add_entry(cut, curve->members[k].index, -curve->members[k].value);
    return true;
}

bool recipe_make(const Lifted *lifted, const Recipe *recipe, const Interval *box, Cut *cut) {
    cut_begin(cut);
    if (recipe->kind == RECIPE_STORED) {
        LIST_RESERVE(cut->arena, cut->entries, recipe->stored->count);
        COPY(cut->entries.items, recipe->stored->entries, recipe->stored->count);
        cut->entries.count = recipe->stored->count;
        cut->limit = recipe->stored->limit;
        return true;
    }
    Ingredients ingredients = recipe_ingredients(lifted, recipe, box);
    /* Cleaned on the root box, so that the cut depends on nothing but its ingredients. */
    const Interval *root_box = lifted->box.items;
    if (recipe->kind == RECIPE_ROW_PRODUCT)
        return make_row_product(lifted, recipe, &ingredients, cut) && cut_finish(cut, root_box, 1.0);
    if (recipe->kind == RECIPE_CURVE)
        return make_curve_support(&lifted->curves.items[recipe->source], recipe->point[0], ingredients.ranges[0],
                                  cut) &&
               cut_finish(cut, root_box, 1.0);
    const Term *term = &lifted->terms.items[recipe->source];
    bool is_made = recipe->kind == RECIPE_MCCORMICK ? make_mccormick(term, recipe->variant, &ingredients, cut)
                                                    : make_estimator(lifted, recipe, &ingredients, cut);
    return is_made && cut_finish(cut, root_box, term_weight(lifted, term));
}

bool recipes_match(const Recipe *a, const Recipe *b) {
    if (a->kind != b->kind || a->kind == RECIPE_STORED)
        return a->kind == b->kind && a->stored == b->stored;
    return a->source == b->source && a->variant == b->variant && a->point[0] == b->point[0] &&
           a->point[1] == b->point[1];
}

uint64_t recipe_hash(const Recipe *recipe) {
    if (recipe->kind == RECIPE_STORED)
        return mix_bits((uintptr_t)recipe->stored);
    uint64_t key = (uint64_t)recipe->source << 8 | (uint64_t)recipe->kind << 4 | recipe->variant;
    return mix_bits(hash_real(key, recipe->point[0] + 3.0 * recipe->point[1]));
}

StoredCut *stored_cut_create(Arena *arena, const Cut *cut) {
    StoredCut *stored = arena_allocate(arena, 1, sizeof(StoredCut) + (size_t)cut->entries.count * sizeof(Entry));
    stored->count = cut->entries.count;
    stored->limit = cut->limit;
    COPY(stored->entries, cut->entries.items, stored->count);
    return stored;
}

void stored_cut_release(Arena *arena, StoredCut *stored) {
    if (--stored->references == 0)
        arena_free(arena, stored);
}
