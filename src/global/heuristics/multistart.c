/* Local solves from random points of the root's box, with the integers of the incumbent. In a team each worker draws
 * its own. Before there is one, a large search tries several at once. */
#include "global/heuristics/heuristics.h"
#include "tree/team/lanes.h"

/* In an unbounded or very wide range, points are drawn from this far around the relaxed value, times its size. */
static const double REACH = 10.0;
/* The search waits for the other lanes, so they may take only this share of its work so far. */
static const double LANE_SHARE = 0.05;

typedef struct Starts {
    Search *search;
    Attempt attempt;
    const Model *model;
    const Options *options;
    int64_t lane_work;
    double *points; /* one for each lane */
    Interval *box;  /* of the other lanes, with the discrete choices fixed */
} Starts;

static const double *anchor_of(const Search *search) {
    return search->incumbent ? search->incumbent : search->x;
}

static bool is_anchored(const Search *search, int variable) {
    const Lifted *lifted = search->lifted;
    return lifted->columns.items[variable].is_integer ||
           (lifted->model->ordered_sets.count > 0 && anchor_of(search)[variable] == 0.0);
}

static void draw_start(Search *search, bool reaches_far, double *start) {
    for (int j = 0; j < search->lifted->variable_count; j++) {
        Interval range = search->lifted->box.items[j];
        double centre = clamp_real(search->x[j], range.lower, range.upper);
        double reach = (reaches_far ? REACH * REACH : REACH) * (1.0 + fabs(centre));
        start[j] = is_anchored(search, j) ? anchor_of(search)[j]
                                          : random_real(&search->random, max_real(range.lower, centre - reach),
                                                        min_real(range.upper, centre + reach));
    }
}

static void lead(void *data) {
    const Starts *starts = data;
    Search *search = starts->search;
    solve_locally(search, starts->points, search->lifted->box.items, starts->attempt.last_work, "multistart");
}

static void help(void *data, int lane, Arena *arena, Packer *findings) {
    const Starts *starts = data;
    int count = starts->model->variables.count;
    SqpRequest request = {
        .box = starts->box, .start = starts->points + (size_t)lane * (size_t)count, .work_limit = starts->lane_work};
    const SqpResult *result =
        sqp_solve(sqp_create(arena, nlp_from_model(arena, starts->model), starts->options), &request);
    if (result->violation <= FEASIBILITY_TOLERANCE)
        pack_reals(findings, result->x, count);
}

static void gather(void *data, Unpacker *findings) {
    const Starts *starts = data;
    if (findings->rest.size == 0)
        return;
    unpack_reals(findings, starts->points, starts->model->variables.count);
    search_offer_point(starts->search, starts->points, "multistart");
}

static bool run(Search *search, Attempt attempt) {
    const Lifted *lifted = search->lifted;
    if (!lifted->is_spatial || (!search->incumbent && search_is_fractional(search, search->x)))
        return false;
    /* The other lanes have only SQP, which is known to suit the model once the search has used it. */
    int lane_count = search->heuristics->sqp ? lanes_available(search->tree) : 1, count = lifted->variable_count;
    if (lane_count == 1 && search_is_at_root(search))
        return false;
    Arena *arena = arena_create(search->arena);
    Starts starts = {search,
                     attempt,
                     lifted->model,
                     search->options,
                     1 + (int64_t)(LANE_SHARE * (double)search_work(search)),
                     ALLOCATE(arena, double, (int64_t)lane_count *count),
                     ALLOCATE(arena, Interval, count)};
    for (int lane = 0; lane < lane_count; lane++)
        draw_start(search, (attempt.number + lane) % 2, starts.points + (size_t)lane * (size_t)count);
    for (int j = 0; j < count; j++)
        starts.box[j] = is_anchored(search, j) ? interval_point(rint(starts.points[j])) : lifted->box.items[j];
    if (lane_count > 1)
        lanes_run(search->tree, lane_count, (LaneTask){&starts, lead, help, gather});
    else
        lead(&starts);
    arena_destroy(arena);
    return true;
}

const Heuristic MULTISTART_HEURISTIC = {AFTER_ROOT | AFTER_NODE, 0.03, run};
