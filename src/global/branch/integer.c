#include "global/branch/integer.h"

#include "global/branch/by_distance.h"
#include "tree/branching.h"

enum { RELIABILITY = 4, PROBE_ITERATIONS = 60 };
/* Strong branching may take this share of all work, and this much besides. Past that it only tries new variables, and
 * past the second share none. */
static const double WORK_SHARE = 0.25, LARGEST_WORK_SHARE = 0.6, SPARE_WORK = 2e7;

/* A fraction that moves some row by more than this is no round-off, however small it is. */
static const double HARMFUL_LEAK = 1e-4;

typedef struct Probing {
    Search *search;
    bool is_saved;
} Probing;

static bool probe(void *data, int variable, double value, Forecast *forecast) {
    Probing *probing = data;
    Search *search = probing->search;
    Lp *lp = search->relaxation->lp;
    int64_t first_work = search->context->work;
    if (!probing->is_saved)
        lp_save(lp);
    probing->is_saved = true;
    Split split = integer_split(variable, value, search->visit->box[variable]);
    double lower = lp_lower(lp, variable), upper = lp_upper(lp, variable);
    bool is_known = true;
    for (int way = DOWN; way <= UP && is_known; way++) {
        lp_set_bounds(lp, variable, way == DOWN ? lower : split.limit[UP], way == DOWN ? split.limit[DOWN] : upper);
        LpStatus status = search_solve_lp(search, PROBE_ITERATIONS);
        is_known = status != LP_TROUBLE && status != LP_STOPPED && status != LP_UNBOUNDED;
        forecast->bound[way] = search_lp_bound(search);
        forecast->gain[way] = status == LP_INFEASIBLE
                                  ? INFINITY
                                  : lp_objective(lp) + objective_constant(search->lifted) - search->lp_value;
        lp_restore(lp);
    }
    search->probing_work += search->context->work - first_work;
    return is_known;
}

static int reliability(const Search *search) {
    double spent = (double)search->probing_work - SPARE_WORK / (search->is_nested ? 20 : 1);
    double all = (double)search_work(search);
    return spent <= WORK_SHARE * all ? RELIABILITY : spent <= LARGEST_WORK_SHARE * all;
}

double integrality_tolerance_of_point(const Search *search) {
    double tolerance = INTEGRALITY_TOLERANCE;
    for (int j = 0; j < search->lifted->variable_count && search->integer_count > 0; j++) {
        const Column *column = &search->lifted->columns.items[j];
        double fraction = column->is_integer ? distance_to_integer(search->x[j]) : 0.0;
        if (fraction > INTEGRALITY_TOLERANCE)
            return INTEGRALITY_TOLERANCE;
        if (fraction * column->largest_entry > HARMFUL_LEAK)
            tolerance = min_real(tolerance, 0.5 * fraction);
    }
    return tolerance;
}

bool choose_integer_split(Search *search, double tolerance, Split *split) {
    if (search->lp_status == LP_OPTIMAL && choose_disjunction_split(search, tolerance == 0.0, split))
        return true;
    Probing probing = {search, false};
    Lookahead lookahead = {0};
    if (search->lp_status == LP_OPTIMAL)
        lookahead = (Lookahead){probe, &probing, reliability(search)};
    return choose_discrete_split(search->tree, search->x, tolerance, lookahead, split);
}
