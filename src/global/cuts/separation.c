#include "global/cuts/separation.h"

#include "global/cuts/integer/implications.h"
#include "global/sharing.h"
#include "global/trace.h"

/* Perspective cuts come before the estimators that they supersede. */
static const Separator *const SEPARATORS[] = {
    &PERSPECTIVE_SEPARATOR,   &TERM_SEPARATOR,        &CURVE_SEPARATOR,     &CONVEX_SEPARATOR, &CONE_SEPARATOR,
    &EIGENVECTOR_SEPARATOR,   &ROW_PRODUCT_SEPARATOR, &ODD_CYCLE_SEPARATOR, &MOMENT_SEPARATOR, &HULL_SEPARATOR,
    &IMPLIED_BOUND_SEPARATOR, &CLIQUE_SEPARATOR,      &PATH_SEPARATOR,      &GOMORY_SEPARATOR, &DISJUNCTIVE_SEPARATOR};

/* A strengthening cut must move the point by this distance, and not be this close to parallel with a better one. */
static const double LEAST_EFFICACY = 1e-4, LARGEST_COSINE = 0.7;
/* Below the root, a pooled cut on integers competes with branching, and must move the point this far to come back. */
static const double LEAST_EFFICACY_TO_RETURN = 0.25;
/* A long row slows every later solve, so a stored cut's efficacy is divided by this power of its length. */
static const double LENGTH_EXPONENT = 0.3;
/* A round's strengthening cuts may have this many entries, and this share of the problem's besides. */
static const double SPARE_ENTRIES = 120, ENTRY_SHARE = 0.4;
enum { MOST_ENFORCING_CUTS = 2000, MOST_STRENGTHENING_AT_ROOT = 200, MOST_STRENGTHENING_IN_TREE = 20 };
/* A pooled cut is forgotten after this many rounds in a row at which it was outside the LP and not violated. */
enum { POOL_AGE_LIMIT = 300 };

typedef struct Candidate {
    Recipe recipe;
    bool is_pooled;
} Candidate;

typedef struct PooledCut {
    StoredCut *stored;
    double norm;
    int age;
    bool has_integer;
} PooledCut;

typedef struct Slot {
    const Separator *separator;
    void *state;
    bool is_created;
} Slot;

struct Separation {
    LIST(Slot) slots;
    Implications *implications;
    int64_t round_count;
    int64_t *superseded_in; /* for each term, the last round in which its estimator was */
    const Round *round;
    const Separator *running;
    LIST(Candidate) candidates;
    EntryList enforcing, strengthening; /* candidates by their negated score */
    LIST(PooledCut) pool;
    double *direction; /* dense and zero between uses */
    int first_strengthening_row;
};

Separation *separation_create_with(Search *search, const Separator *const *separators, int count) {
    Separation *separation = ALLOCATE(search->arena, Separation, 1);
    separation->direction = ALLOCATE(search->arena, double, search->lifted->relaxed_count);
    separation->superseded_in = ALLOCATE(search->arena, int64_t, search->lifted->terms.count);
    for (int s = 0; s < count; s++)
        LIST_PUSH(search->arena, separation->slots, (Slot){.separator = separators[s]});
    return separation;
}

Separation *separation_create(Search *search) {
    return separation_create_with(search, SEPARATORS, COUNT_OF(SEPARATORS));
}

const Implications *separation_implications(Search *search) {
    if (!search->separation->implications)
        search->separation->implications = implications_create(search);
    return search->separation->implications;
}

static double norm_of(const Entry *entries, int count) {
    double sum = 0.0;
    for (int k = 0; k < count; k++)
        sum += entries[k].value * entries[k].value;
    return sqrt(sum);
}

static void push_candidate(Search *search, Candidate candidate, bool enforces, double score) {
    Separation *separation = search->separation;
    EntryList *ranking = enforces ? &separation->enforcing : &separation->strengthening;
    if (!enforces && candidate.recipe.kind == RECIPE_STORED)
        score /= pow(candidate.recipe.stored->count, LENGTH_EXPONENT);
    LIST_PUSH(search->arena, *ranking, (Entry){separation->candidates.count, -score});
    LIST_PUSH(search->arena, separation->candidates, candidate);
    if (candidate.recipe.kind == RECIPE_STORED)
        candidate.recipe.stored->references++;
}

/* Zero for a cut that is not violated enough. */
static double score_of(Search *search, const Cut *cut) {
    const Separation *separation = search->separation;
    double violation = cut_violation(cut, separation->round->x);
    search->context->work += 50 + 5 * cut->entries.count;
    if (!(violation > separation->round->least_violation + 1e-13 * fabs(cut->limit)))
        return 0.0;
    double efficacy = violation / norm_of(cut->entries.items, cut->entries.count);
    if (!separation->running->enforces && efficacy < LEAST_EFFICACY)
        return 0.0;
    TRACE_CUT(search, cut, separation->running->name);
    return efficacy;
}

void supersede_estimator(Search *search, int term) {
    search->separation->superseded_in[term] = search->separation->round_count;
}

bool offer_recipe(Search *search, Recipe recipe) {
    if (recipe.kind == RECIPE_ESTIMATOR &&
        search->separation->superseded_in[recipe.source] == search->separation->round_count)
        return false;
    Cut *cut = &search->relaxation->cut;
    double score = recipe_make(search->lifted, &recipe, search->visit->box, cut) ? score_of(search, cut) : 0.0;
    if (score > 0.0)
        push_candidate(search, (Candidate){recipe, false}, search->separation->running->enforces, score);
    return score > 0.0;
}

bool offer_cut(Search *search, Cut *cut, double scale) {
    double score = cut_finish(cut, search->lifted->box.items, scale) ? score_of(search, cut) : 0.0;
    if (score > 0.0) {
        Recipe recipe = {.kind = RECIPE_STORED, .stored = stored_cut_create(search->relaxation->arena, cut)};
        push_candidate(search, (Candidate){recipe, false}, search->separation->running->enforces, score);
    }
    return score > 0.0;
}

static void offer_pooled_cuts(Search *search, const double *x) {
    Separation *separation = search->separation;
    int kept = 0;
    for (int i = 0; i < separation->pool.count; i++) {
        PooledCut pooled = separation->pool.items[i];
        StoredCut *stored = pooled.stored;
        double efficacy = 0.0;
        if (!stored->is_in_lp) {
            efficacy = (entries_dot(stored->entries, stored->count, x) - stored->limit) / pooled.norm;
            search->context->work += stored->count;
        }
        if (efficacy >= (pooled.has_integer && !search_is_at_root(search) ? LEAST_EFFICACY_TO_RETURN : LEAST_EFFICACY))
            push_candidate(search, (Candidate){{.kind = RECIPE_STORED, .stored = stored}, true}, false, efficacy);
        pooled.age = stored->is_in_lp || efficacy >= LEAST_EFFICACY ? 0 : pooled.age + 1;
        if (pooled.age > POOL_AGE_LIMIT)
            stored_cut_release(search->relaxation->arena, stored);
        else
            separation->pool.items[kept++] = pooled;
    }
    separation->pool.count = kept;
}

static bool is_parallel_to_chosen(Search *search, const Cut *cut) {
    Separation *separation = search->separation;
    const Lp *lp = search->relaxation->lp;
    const Entry *entries = cut->entries.items;
    entries_add_to(entries, cut->entries.count, 1.0 / norm_of(entries, cut->entries.count), separation->direction);
    bool is_parallel = false;
    for (int i = separation->first_strengthening_row; i < lp_row_count(lp) && !is_parallel; i++) {
        LpRow row = lp_row(lp, i);
        double overlap = entries_dot(row.entries, row.count, separation->direction);
        is_parallel = overlap > 0.0 && overlap > LARGEST_COSINE * norm_of(row.entries, row.count);
        search->context->work += row.count;
    }
    for (int k = 0; k < cut->entries.count; k++)
        separation->direction[entries[k].index] = 0.0;
    return is_parallel;
}

StoredCut *separation_pooled_cut(const Search *search, int index) {
    return index < search->separation->pool.count ? search->separation->pool.items[index].stored : NULL;
}

void separation_add_to_pool(Search *search, StoredCut *stored) {
    PooledCut pooled = {.stored = stored, .norm = norm_of(stored->entries, stored->count)};
    for (int k = 0; k < stored->count; k++)
        pooled.has_integer |= search->lifted->columns.items[stored->entries[k].index].is_integer;
    LIST_PUSH(search->arena, search->separation->pool, pooled);
    stored->references++;
}

static void add_strengthening_cuts(Search *search) {
    Separation *separation = search->separation;
    Relaxation *relaxation = search->relaxation;
    EntryList *ranking = &separation->strengthening;
    sort_entries_by_value(ranking->items, ranking->count);
    separation->first_strengthening_row = lp_row_count(relaxation->lp);
    double entry_room = SPARE_ENTRIES + ENTRY_SHARE * (double)lifted_size(search->lifted);
    int room = search_is_at_root(search) ? MOST_STRENGTHENING_AT_ROOT : MOST_STRENGTHENING_IN_TREE;
    for (int k = 0; k < ranking->count && room > 0 && entry_room > 0.0; k++) {
        Candidate candidate = separation->candidates.items[ranking->items[k].index];
        Cut *cut = &relaxation->cut;
        if (!recipe_make(search->lifted, &candidate.recipe, search->visit->box, cut) ||
            is_parallel_to_chosen(search, cut))
            continue;
        entry_room -= cut->entries.count;
        room -= relaxation_add(relaxation, candidate.recipe, search->visit->box);
        if (candidate.recipe.kind == RECIPE_STORED && !candidate.is_pooled) {
            separation_add_to_pool(search, candidate.recipe.stored);
            share_cut(search, candidate.recipe.stored);
        }
    }
}

static int add_candidates(Search *search) {
    Separation *separation = search->separation;
    Relaxation *relaxation = search->relaxation;
    int before = relaxation->cuts.count;
    EntryList *ranking = &separation->enforcing;
    if (ranking->count > MOST_ENFORCING_CUTS)
        sort_entries_by_value(ranking->items, ranking->count);
    for (int k = 0; k < min_int(ranking->count, MOST_ENFORCING_CUTS); k++)
        relaxation_add(relaxation, separation->candidates.items[ranking->items[k].index].recipe, search->visit->box);
    add_strengthening_cuts(search);

    for (int k = 0; k < separation->candidates.count; k++)
        if (separation->candidates.items[k].recipe.kind == RECIPE_STORED)
            stored_cut_release(relaxation->arena, separation->candidates.items[k].recipe.stored);
    separation->candidates.count = separation->enforcing.count = separation->strengthening.count = 0;
    search->context->statistics.cuts += relaxation->cuts.count - before;
    return relaxation->cuts.count - before;
}

int separate(Search *search, const Round *round) {
    Separation *separation = search->separation;
    separation->round = round;
    separation->round_count++;
    for (int s = 0; s < separation->slots.count && !search->context->stopped; s++) {
        Slot *slot = &separation->slots.items[s];
        separation->running = slot->separator;
        if (!slot->separator->enforces && !round->strengthens)
            continue;
        if (!slot->is_created) {
            slot->state = slot->separator->create(search);
            slot->is_created = true;
        }
        if (slot->state)
            slot->separator->separate(slot->state, search, round);
    }
    if (round->strengthens)
        offer_pooled_cuts(search, round->x);
    return add_candidates(search);
}
