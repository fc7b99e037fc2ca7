/* Each alternative has a pseudocost: the rise of the bound for each unit of distance to it. The disjunctions with the
 * best forecasts are tried in the LP, alternative by alternative. The winner is then split one binary at a time. */
#include "global/branch/by_distance.h"

#include "global/branch/disjunctions.h"

/* A point this near an alternative is in it, as far as the LP can tell. */
static const double NO_DISTANCE = 1e-7;
/* A shorter distance says nothing of the rate. */
static const double LEAST_TELLING_DISTANCE = 1e-3;
/* The mean rate of all alternatives counts as this many observations of each. */
static const double PRIOR_WEIGHT = 20.0;
/* High in the tree most trials gain nothing yet, so a trial's gain is averaged with the forecast. */
static const double TRIAL_WEIGHT = 0.5;
/* Added to every gain, as a share of the gap, so that one gain of zero does not hide the others. */
static const double BASE_GAIN_SHARE = 0.02;
/* Trials may take this share of the work, and this much besides. Those of a new disjunction may take more. */
static const double WORK_SHARE = 0.1, LARGEST_WORK_SHARE = 0.5, SPARE_WORK = 2e7;
enum { RELIABILITY = 4, TRIAL_ITERATIONS = 12, FRUITLESS_TRIALS = 4, DEEPEST_TRIAL_WITHOUT_POINT = 10 };

typedef struct Rate {
    double sum;
    int count;
} Rate;

typedef struct Candidate {
    const Disjunction *disjunction;
    Rate *rates; /* by alternative */
    Distances distances;
    double gains[MOST_ALTERNATIVES], bounds[MOST_ALTERNATIVES]; /* in the order of the distances */
} Candidate;

typedef struct DistanceBrancher {
    Candidate *candidates;
    int count;
    Rate overall;
    EntryList ranking;
} DistanceBrancher;

static bool has_own_order(const Search *search) {
    const Model *model = search->lifted->model;
    for (int j = 0; j < model->variables.count; j++)
        if (model->variables.items[j].priority != 0)
            return true;
    return model->ordered_sets.count > 0 || search->options->branching != BRANCH_PSEUDOCOST;
}

static DistanceBrancher *brancher_of(Search *search) {
    if (search->distance_brancher)
        return search->distance_brancher;
    DistanceBrancher *brancher = search->distance_brancher = ALLOCATE(search->arena, DistanceBrancher, 1);
    /* Spatial splits are weighed against those on integers by the tree's pseudocosts, which these do not have. */
    if (search->integer_count == 0 || search->conic || search->lifted->is_spatial || has_own_order(search))
        return brancher;
    DisjunctionList list = find_disjunctions(search->arena, search->lifted);
    Rate *rates = ALLOCATE(search->arena, Rate, list.count * MOST_ALTERNATIVES);
    brancher->count = list.count;
    brancher->candidates = ALLOCATE(search->arena, Candidate, list.count);
    for (int d = 0; d < list.count; d++)
        brancher->candidates[d] = (Candidate){.disjunction = &list.items[d], .rates = rates + d * MOST_ALTERNATIVES};
    if (list.count > 0 && !search->is_nested)
        context_log(search->context, LEADLINE_LOG_DETAIL, "branching on %d disjunctions by distance", list.count);
    return brancher;
}

static bool is_violated(Search *search, Candidate *candidate, double allowed) {
    Distances *distances = &candidate->distances;
    if (!measure_distances(candidate->disjunction, search->visit->box, search->x, distances))
        return false;
    search->context->work += 10 + 8 * candidate->disjunction->rows.count;
    return distances->values[distances->nearest] > allowed;
}

static void forecast(const DistanceBrancher *brancher, Candidate *candidate) {
    double mean = brancher->overall.count > 0 ? brancher->overall.sum / brancher->overall.count : 1.0;
    for (int k = 0; k < candidate->distances.count; k++) {
        Rate own = candidate->rates[candidate->distances.alternatives[k]];
        candidate->gains[k] =
            candidate->distances.values[k] * (own.sum + PRIOR_WEIGHT * mean) / (own.count + PRIOR_WEIGHT);
        candidate->bounds[k] = -INFINITY;
    }
}

/* The geometric mean of the gains, with a penalty on the number of alternatives that stay open. */
static double score(const Search *search, const Candidate *candidate) {
    double gap = tree_cutoff(search->tree) - search->lp_value, product = 1.0;
    double scale = max_real(isfinite(gap) ? gap : fabs(search->lp_value), search->options->abs_gap + DBL_EPSILON);
    int open = 0;
    for (int k = 0; k < candidate->distances.count; k++)
        if (candidate->gains[k] < INFINITY) {
            product *= candidate->gains[k] / scale + BASE_GAIN_SHARE;
            open++;
        }
    return open < 2 ? INFINITY : pow(product, 1.0 / open) / (log(open) * log(open));
}

static void observe(Rate *rate, double value) {
    *rate = (Rate){rate->sum + value, rate->count + 1};
}

static void try_alternative(Search *search, Candidate *candidate, int k) {
    const Disjunction *disjunction = candidate->disjunction;
    int alternative = candidate->distances.alternatives[k];
    Lp *lp = search->relaxation->lp;
    for (int s = 0; s < disjunction->switch_count; s++) {
        double value = switch_value(disjunction, alternative, s);
        lp_set_bounds(lp, disjunction->switches[s].column, value, value);
    }
    LpStatus status = search_solve_lp(search, TRIAL_ITERATIONS);
    double cutoff = tree_cutoff(search->tree), distance = candidate->distances.values[k];
    double value = status == LP_INFEASIBLE ? INFINITY : lp_objective(lp) + objective_constant(search->lifted);
    double gain = max_real(min_real(value, cutoff) - search->lp_value, 0.0);
    candidate->bounds[k] = search_lp_bound(search);
    lp_restore(lp);
    if (isfinite(gain) && distance >= LEAST_TELLING_DISTANCE) {
        observe(&candidate->rates[alternative], gain / distance);
        observe(&search->distance_brancher->overall, gain / distance);
    }
    candidate->gains[k] += TRIAL_WEIGHT * (gain - candidate->gains[k]);
    if (candidate->bounds[k] >= cutoff)
        candidate->gains[k] = INFINITY;
}

static bool deserves_trial(const Search *search, const Candidate *candidate, bool has_rivals) {
    double spent = (double)search->probing_work, all = (double)search_work(search);
    bool is_new = false;
    for (int k = 0; k < candidate->distances.count; k++)
        is_new |= candidate->rates[candidate->distances.alternatives[k]].count < RELIABILITY;
    if (is_new && spent < LARGEST_WORK_SHARE * all)
        return true;
    return has_rivals && spent < WORK_SHARE * all + SPARE_WORK / (search->is_nested ? 20 : 1) &&
           (isfinite(tree_cutoff(search->tree)) || search->visit->depth < DEEPEST_TRIAL_WITHOUT_POINT);
}

static bool holds_column(const Disjunction *disjunction, int column) {
    for (int s = 0; s < disjunction->switch_count; s++)
        if (disjunction->switches[s].column == column)
            return true;
    return false;
}

/* A disjunction that the parent began to split is finished first. */
static void rank_violated(Search *search, DistanceBrancher *brancher, bool insists) {
    brancher->ranking.count = 0;
    for (int d = 0; d < brancher->count; d++) {
        Candidate *candidate = &brancher->candidates[d];
        if (!is_violated(search, candidate, insists ? -INFINITY : NO_DISTANCE))
            continue;
        forecast(brancher, candidate);
        bool is_begun = holds_column(candidate->disjunction, search->visit->branched_variable);
        if (is_begun)
            brancher->ranking.count = 0;
        LIST_PUSH(search->arena, brancher->ranking, (Entry){d, -score(search, candidate)});
        if (is_begun)
            return;
    }
    sort_entries_by_value(brancher->ranking.items, brancher->ranking.count);
}

static const Candidate *best_after_trials(Search *search, DistanceBrancher *brancher) {
    const Candidate *best = &brancher->candidates[brancher->ranking.items[0].index];
    double best_score = -1.0;
    int64_t first_work = search->context->work;
    bool is_saved = false;
    for (int i = 0, fruitless = 0; i < brancher->ranking.count && fruitless < FRUITLESS_TRIALS; i++) {
        Candidate *candidate = &brancher->candidates[brancher->ranking.items[i].index];
        double merit = -brancher->ranking.items[i].value;
        if (deserves_trial(search, candidate, brancher->ranking.count > 1) && !tree_is_stopping(search->tree)) {
            if (!is_saved)
                lp_save(search->relaxation->lp);
            is_saved = true;
            for (int k = 0; k < candidate->distances.count; k++)
                try_alternative(search, candidate, k);
            merit = score(search, candidate);
            fruitless++;
        }
        if (merit > best_score) {
            best = candidate;
            best_score = merit;
            fruitless = merit < INFINITY ? 0 : FRUITLESS_TRIALS;
        }
    }
    search->probing_work += search->context->work - first_work;
    return best;
}

static int way_of(const Candidate *candidate, int k, int place) {
    return candidate->disjunction->settings[candidate->distances.alternatives[k]] >> place & 1U ? UP : DOWN;
}

/* On the switch that divides the alternatives most evenly. The child with the most promising one goes first. */
static Split split_evenly(const Candidate *candidate) {
    int count = candidate->distances.count, place = 0, best_evenness = 0, promising = 0;
    for (int s = 0; s < candidate->disjunction->switch_count; s++) {
        int on = 0;
        for (int k = 0; k < count; k++)
            on += way_of(candidate, k, s) == UP;
        if (on * (count - on) > best_evenness) {
            best_evenness = on * (count - on);
            place = s;
        }
    }
    Switch chosen = candidate->disjunction->switches[place];
    Split split = {
        .variable = chosen.column, .set = -1, .limit = {chosen.off, chosen.off + 1.0}, .bound = {INFINITY, INFINITY}};
    for (int k = 0; k < count; k++) {
        int way = way_of(candidate, k, place);
        split.bound[way] = min_real(split.bound[way], candidate->bounds[k]);
        promising = candidate->gains[k] < candidate->gains[promising] ? k : promising;
    }
    split.first = way_of(candidate, promising, place);
    return split;
}

bool choose_disjunction_split(Search *search, bool insists, Split *split) {
    DistanceBrancher *brancher = brancher_of(search);
    rank_violated(search, brancher, insists);
    if (brancher->ranking.count == 0)
        return false;
    *split = split_evenly(best_after_trials(search, brancher));
    return true;
}
