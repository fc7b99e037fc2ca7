/* Seeded models with structure, each solved with and without the techniques that use it. No run may prove a bound that
 * a point from another run, or from a sample of the box, beats. LEADLINE_TEST_SCALE multiplies the number of models. */
#include "solve/dispatch.h"
#include "support/awkward.h"
#include "support/structured_model.h"
#include "support/testing.h"

enum { NODE_LIMIT = 30, SAMPLES = 200, MODELS = 20 };

typedef enum Way { WAY_PLAIN, WAY_USUAL, WAY_WITHOUT_HELP, WAY_WITH_CUTOFF, WAY_COUNT } Way;

/* Relative to one plus the objective's size. A point may gain this much from the checker's tolerance. */
static const double BOUND_TOLERANCE = 2e-5, CUTOFF_DISTANCE = 1e-3;

static void sample_box(Job *best, Random *random) {
    const Model *model = best->model;
    double *x = ALLOCATE(best->arena, double, model->variables.count);
    for (int sample = 0; sample < SAMPLES; sample++) {
        for (int j = 0; j < model->variables.count; j++) {
            const Variable *variable = &model->variables.items[j];
            double width = variable->upper - variable->lower;
            int parts = variable->is_integer ? (int)width : 16;
            x[j] = variable->lower + width * random_below(random, parts + 1) / parts;
        }
        job_offer_point(best, x);
    }
}

static Result solve_one_way(Job *best, Way way) {
    Options *options = DUPLICATE(best->arena, Options, &DEFAULT_OPTIONS, 1);
    options->threads = 1;
    options->node_limit = NODE_LIMIT;
    if (way == WAY_PLAIN) {
        options->solver = SOLVER_GLOBAL;
        options->presolve = options->symmetry = options->elimination = false;
        options->sdp_bounds = EFFORT_OFF;
    } else if (way == WAY_WITHOUT_HELP) { /* a good point found early would hide a false bound */
        options->uppersolver = UPPER_NONE;
        options->sdp_bounds = best->model->variables.count < 12 ? EFFORT_ON : EFFORT_OFF;
    } else if (way == WAY_WITH_CUTOFF) {
        double objective = best->result.objective;
        options->cutoff = objective + model_sign(best->model) * CUTOFF_DISTANCE * (1.0 + fabs(objective));
    }
    context_begin_solve(best->context, INFINITY, NULL);
    Job *job = job_create(best->arena, best->model, options);
    dispatch(job);
    if (job->result.has_point)
        job_offer_point(best, job->result.x);
    return job->result;
}

static bool is_contradicted(const Result *result, const Job *best) {
    double excess = model_sign(best->model) * (result->bound - best->result.objective);
    return result->status == LEADLINE_UNBOUNDED || (result->status == LEADLINE_INFEASIBLE && best->result.has_point) ||
           excess > BOUND_TOLERANCE * (1.0 + fabs(best->result.objective));
}

/* Returns the number of runs that ended with a proof. */
static int check_model(Arena *arena, Structure structure, int seed) {
    Job *best = job_create(arena, random_structured_model(arena, structure, (uint64_t)seed), &DEFAULT_OPTIONS);
    sample_box(best, &(Random){(uint64_t)seed});
    Result results[WAY_COUNT];
    for (Way way = 0; way < WAY_COUNT; way++)
        results[way] = solve_one_way(best, way);
    int proved = 0;
    for (Way way = 0; way < WAY_COUNT; way++) {
        if (is_contradicted(&results[way], best))
            fail_msg("structure %d, seed %d, way %d: %s with the bound %.10g, but a point has %.10g", structure, seed,
                     way, leadline_status_name(results[way].status), results[way].bound, best->result.objective);
        proved += results[way].status <= LEADLINE_UNBOUNDED;
    }
    return proved;
}

static void no_run_contradicts_another(void **state) {
    int count = scaled_count(MODELS), proved = 0;
    for (Structure structure = 0; structure < STRUCTURE_COUNT; structure++)
        for (int seed = 1; seed <= count; seed++) {
            Arena *arena = arena_create(*state);
            proved += check_model(arena, structure, seed);
            arena_destroy(arena);
        }
    assert_true(proved >= STRUCTURE_COUNT * count * WAY_COUNT * 2 / 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(no_run_contradicts_another)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
