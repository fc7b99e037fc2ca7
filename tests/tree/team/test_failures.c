/* A team whose workers fail, with a processor that visits every point of a grid: minimise Σ (x − 0.3)² over {0, 1}¹².
 */
#include "support/testing.h"
#include "tree/branching.h"
#include "tree/campaign.h"

enum { COUNT = 12, WORK_PER_NODE = 20000, FAILING_NODE = 300 };
static const double OPTIMUM = COUNT * 0.09;

typedef enum Failure {
    NO_FAILURE,
    FAILS_TO_START,
    SETS_UP_ANOTHER_PROBLEM,
    RAISES,
    RUNS_OUT_OF_MEMORY,
    CONCLUDES
} Failure;

typedef struct Plan {
    Failure failure;
    int failing_worker;
} Plan;

typedef struct Grid {
    Plan plan; /* all that workers read */
    Arena *arena;
    Campaign campaign;
    Result result;
    double best[COUNT];
    int visits;
    TreeResult outcome;
} Grid;

static void offer(void *data, const double *x) {
    Grid *grid = data;
    double value = 0.0;
    for (int j = 0; j < COUNT; j++)
        value += (x[j] - 0.3) * (x[j] - 0.3);
    if (grid->result.has_point && value >= grid->result.objective)
        return;
    COPY(grid->best, x, COUNT);
    grid->result = (Result){.has_point = true, .objective = value, .x = grid->best};
}

static bool fails_by(const Grid *grid, Failure failure) {
    return grid->plan.failure == failure && grid->plan.failing_worker == grid->campaign.worker;
}

/* Its bounds are so weak that no node is closed early, and the optimum is in the last leaf of a serial search. */
static NodeOutcome process(void *data, Tree *tree, Visit *visit) {
    Grid *grid = data;
    Context *context = arena_context(grid->arena);
    if (context_spend(context, WORK_PER_NODE))
        return NODE_INTERRUPTED;
    bool is_due = ++grid->visits == FAILING_NODE;
    if (is_due && (fails_by(grid, RAISES) || fails_by(grid, RUNS_OUT_OF_MEMORY)))
        context_raise(context, fails_by(grid, RAISES) ? LEADLINE_ERROR_CUT_OFF : LEADLINE_ERROR_MEMORY,
                      "worker %d fails", grid->campaign.worker);
    if (is_due && fails_by(grid, CONCLUDES))
        tree_conclude(tree, LEADLINE_UNBOUNDED, NULL);
    if (visit->depth < COUNT) {
        tree_raise_bound(tree, 0.0);
        Split split = integer_split(visit->depth, 0.9, visit->box[visit->depth]);
        return tree_split(tree, &split, (Payload){0});
    }
    double x[COUNT];
    for (int j = 0; j < COUNT; j++)
        x[j] = visit->box[j].lower;
    offer(grid, x);
    tree_report_point(tree, grid->result.objective, "leaf");
    return NODE_INFEASIBLE;
}

static void search(void *data) {
    Grid *grid = data;
    Interval box[COUNT];
    bool is_integer[COUNT];
    for (int j = 0; j < COUNT; j++) {
        box[j] = (Interval){0.0, 1.0};
        is_integer[j] = true;
    }
    grid->campaign.result = &grid->result;
    grid->campaign.point_size = COUNT;
    grid->campaign.offer = offer;
    grid->campaign.data = grid;
    Options *options = DUPLICATE(grid->arena, Options, &DEFAULT_OPTIONS, 1);
    options->threads = 3;
    TreeProblem problem = {.variable_count = COUNT,
                           .box = box,
                           .is_integer = is_integer,
                           .sign = 1.0,
                           .proves = !fails_by(grid, SETS_UP_ANOTHER_PROBLEM),
                           .campaign = &grid->campaign};
    grid->outcome = tree_search(tree_create(grid->arena, &problem, options), (NodeProcessor){process, grid});
}

static void work(Arena *arena, Seat *seat, void *data) {
    Grid grid = {.plan = ((const Grid *)data)->plan, .arena = arena};
    campaign_join(&grid.campaign, arena, seat);
    if (fails_by(&grid, FAILS_TO_START))
        context_raise(arena_context(arena), LEADLINE_ERROR_MEMORY, "out of memory");
    search(&grid);
}

static Grid *run(Arena *arena, Plan plan, leadline_error expected) {
    Grid *grid = ALLOCATE(arena, Grid, 1);
    *grid = (Grid){.plan = plan, .arena = arena, .campaign.work = work};
    context_begin_solve(arena_context(arena), INFINITY, NULL);
    assert_int_equal(context_protect(arena_context(arena), search, grid), expected);
    return grid;
}

static void every_node_is_visited_once(void **state) {
    const Grid *grid = run(*state, (Plan){0}, LEADLINE_OK);
    assert_int_equal(grid->outcome.status, LEADLINE_OPTIMAL);
    assert_int_equal(grid->outcome.nodes, (2 << COUNT) - 1);
    assert_true(grid->visits < grid->outcome.nodes / 2);
    assert_near(grid->result.objective, OPTIMUM, 1e-12);
}

static void the_leader_goes_on_without_workers_that_cannot_help(void **state) {
    for (Failure failure = FAILS_TO_START; failure <= SETS_UP_ANOTHER_PROBLEM; failure++) {
        const Grid *grid = run(*state, (Plan){failure, 2}, LEADLINE_OK);
        assert_int_equal(grid->outcome.status, LEADLINE_OPTIMAL);
        assert_int_equal(grid->visits, (2 << COUNT) - 1);
    }
}

static void an_error_in_a_worker_is_the_error_of_the_search(void **state) {
    run(*state, (Plan){RAISES, 2}, LEADLINE_ERROR_CUT_OFF);
    assert_string_equal(arena_context(*state)->message, "worker 2 fails");
}

static void a_worker_without_memory_leaves_the_point_and_a_bound(void **state) {
    const Grid *grid = run(*state, (Plan){RUNS_OUT_OF_MEMORY, 1}, LEADLINE_OK);
    assert_int_equal(grid->outcome.status, LEADLINE_MEMORY_LIMIT);
    assert_true(grid->result.has_point);
    assert_near(grid->outcome.bound, 0.0, 0.0);
}

static void the_verdict_of_a_worker_ends_the_search(void **state) {
    assert_int_equal(run(*state, (Plan){CONCLUDES, 1}, LEADLINE_OK)->outcome.status, LEADLINE_UNBOUNDED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(every_node_is_visited_once),
        ARENA_TEST(the_leader_goes_on_without_workers_that_cannot_help),
        ARENA_TEST(an_error_in_a_worker_is_the_error_of_the_search),
        ARENA_TEST(a_worker_without_memory_leaves_the_point_and_a_bound),
        ARENA_TEST(the_verdict_of_a_worker_ends_the_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
