/* Envelopes of whole functions of one column. */
#include "global/cuts/separation.h"
#include "global/relax/outline.h"

/* Beyond this the outline costs more than the terms' own envelopes, which converge too. */
static const double RELATIVE_ACCURACY = 1e-5;

static void *create(Search *search) {
    return search->lifted->curves.items;
}

static void separate_curves(void *state, Search *search, const Round *round) {
    Curve *curves = state;
    for (int c = 0; c < search->lifted->curves.count && !context_spend(search->context, 100); c++) {
        Curve *curve = &curves[c];
        Interval range = search->visit->box[curve->base];
        double point = clamp_real(round->x[curve->base], range.lower, range.upper);
        double height = entries_dot(curve->members, curve->count, round->x);
        double least_depth = max_real(round->least_violation, RELATIVE_ACCURACY * fabs(height));
        if (curve_violation(curve, round->x) <= least_depth)
            continue;
        outline_refine(curve, range, point, height, least_depth);
        offer_recipe(search, (Recipe){.kind = RECIPE_CURVE, .source = c, .point = {point}});
    }
}

const Separator CURVE_SEPARATOR = {"curve", true, create, separate_curves};
