#include "global/elimination/node.h"

#include "global/elimination/elimination.h"

/* The tree needs no help with fewer variables. */
enum { LEAST_VARIABLES = 16 };
static const double MOST_LIVE_ENTRIES = 0x1p22, WORK_PER_ENTRY = 2.0;
/* Its cost is known and the tree's is not. So it runs at once if that is small, and else when the tree has had a share
 * of it. The LP is weak on products of more than two, so they wait less. */
static const double SMALL_WORK = 3e7, SMALL_WORK_AT_HIGH_DEGREE = 1e9, WAITING_SHARE = 0.25;

struct Elimination {
    Summands summands;
    EliminationPlan plan;
    double due_work; /* of the search */
    bool has_run;
    double bound;
};

Elimination *elimination_create(Search *search) {
    const Lifted *lifted = search->lifted;
    if (!search->options->elimination || search->is_nested || lifted->terms.count == 0 ||
        lifted->variable_count < LEAST_VARIABLES)
        return NULL;
    Arena *arena = arena_create(search->arena);
    Elimination *elimination = ALLOCATE(arena, Elimination, 1);
    if (!find_summands(arena, lifted->model, &elimination->summands) ||
        !plan_elimination(arena, &elimination->summands, MOST_LIVE_ENTRIES, &elimination->plan)) {
        arena_destroy(arena);
        return NULL;
    }
    double work = WORK_PER_ENTRY * elimination->plan.entries;
    bool is_small = work <= (elimination->summands.degree > 2 ? SMALL_WORK_AT_HIGH_DEGREE : SMALL_WORK);
    elimination->due_work = is_small ? 0.0 : WAITING_SHARE * work;
    return elimination;
}

static void run(Search *search, Elimination *elimination) {
    context_log(search->context, LEADLINE_LOG_INFO, "Eliminating the binaries, in tables of %.3g entries.",
                elimination->plan.entries);
    double *x = ALLOCATE(search->arena, double, search->lifted->variable_count);
    elimination->bound = eliminate(search->arena, &elimination->summands, &elimination->plan, x);
    elimination->has_run = true;
    search_offer_point(search, x, "elimination");
    arena_free(search->arena, x);
}

bool settle_by_elimination(Search *search, NodeOutcome *outcome) {
    Elimination *elimination = search->elimination;
    if (!elimination || (double)search_work(search) < elimination->due_work)
        return false;
    if (!elimination->has_run)
        run(search, elimination);
    return search_settles_node(search, search_round_bound(search, elimination->bound), outcome);
}
