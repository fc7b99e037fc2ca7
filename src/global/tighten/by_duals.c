#include "global/tighten/by_duals.h"

/* A smaller rate moves nothing. */
static const double LEAST_RATE = 1e-9;
/* A smaller multiplier of the objective's row may be noise, which the safe bound forgives against missing bounds. Times
 * a much lower cutoff it would no longer be small, so such a proof stays with the cutoff that it was made for. */
static const double LEAST_CUTOFF_WEIGHT = 1e-7;
/* Longer proofs of a column's bound cost more to propagate than they bring. */
enum { LONGEST_COLUMN_PROOF = 50 };

bool tighten_by_reduced_costs(Search *search) {
    Lp *lp = search->relaxation->lp;
    double limit = search_objective_limit(search), constant = objective_constant(search->lifted);
    double bound = lp_safe_bound(lp);
    double gap = limit - constant - bound + 8 * DBL_EPSILON * (fabs(limit) + fabs(constant) + fabs(bound));
    if (!isfinite(gap) || gap < 0.0)
        return false;
    const double *rates = lp_safe_reduced_costs(lp);
    Interval *box = search->visit->box;
    bool changed = false;
    for (int j = 0; j < search->lifted->relaxed_count; j++) {
        if (fabs(rates[j]) < LEAST_RATE || fabs(rates[j]) * (box[j].upper - box[j].lower) <= gap)
            continue;
        double end = rates[j] > 0.0 ? lp_lower(lp, j) : lp_upper(lp, j);
        double reach = gap / fabs(rates[j]) * (1.0 + 4 * DBL_EPSILON) + 2 * DBL_EPSILON * fabs(end);
        Interval range = rates[j] > 0.0 ? (Interval){-INFINITY, end + reach} : (Interval){end - reach, INFINITY};
        changed |= isfinite(end) && propagation_tighten(search->propagation, box, j, range);
    }
    search->context->work += search->lifted->relaxed_count;
    return changed;
}

/* Starts the cut  bound + Σ rate (x − end) <= 0,  whose left side is at most the LP's objective. */
static Cut *begin_proof(Search *search) {
    Lp *lp = search->relaxation->lp;
    Cut *cut = &search->relaxation->cut;
    cut_begin(cut);
    cut_add_constant(cut, lp_safe_bound(lp));
    const double *rates = isfinite(cut->limit) ? lp_safe_reduced_costs(lp) : NULL;
    for (int j = 0; rates && j < search->lifted->relaxed_count; j++) {
        double end = rates[j] > 0.0 ? lp_lower(lp, j) : lp_upper(lp, j);
        if (fabs(rates[j]) < LEAST_RATE || lp_lower(lp, j) == lp_upper(lp, j) || isinf(end))
            continue;
        cut_add_entry(cut, j, rates[j]);
        cut_add_constant(cut, -rates[j] * end);
    }
    cut->magnitude *= 1 + cut->entries.count; /* the limit is a long sum */
    return cut;
}

static void keep(Search *search, Cut *cut, double cutoff_weight) {
    if (cut_finish(cut, search->lifted->box.items, 1.0))
        propagation_add_row(search->propagation, cut->entries.items, cut->entries.count, cut->limit, cutoff_weight);
}

void keep_objective_proof(Search *search) {
    Cut *cut = begin_proof(search);
    cut_add_constant(cut, objective_constant(search->lifted));
    keep(search, cut, 1.0);
}

void keep_column_proof(Search *search, Entry objective, double limit) {
    Lp *lp = search->relaxation->lp;
    Cut *cut = begin_proof(search);
    double cutoff_weight = isfinite(limit) ? -lp_duals(lp)[lp_row_count(lp) - 1] : 0.0;
    cutoff_weight = cutoff_weight >= LEAST_CUTOFF_WEIGHT ? cutoff_weight : 0.0;
    if (cut->entries.count > LONGEST_COLUMN_PROOF || (cut->entries.count == 0 && cutoff_weight == 0.0))
        return;
    for (int k = 0; k < cut->entries.count; k++)
        if (cut->entries.items[k].index == objective.index)
            return;
    cut_add_entry(cut, objective.index, -objective.value);
    if (cutoff_weight > 0.0)
        cut_add_constant(cut, cutoff_weight * limit);
    keep(search, cut, cutoff_weight);
}
