/* Seeded knapsacks with two capacities, whose roots fix many items, against dynamic programming. */
#include "global/restart.h"
#include "solve/methods.h"
#include "support/testing.h"
#include "tree/campaign.h"

enum { ITEMS = 60, CAPACITY = 120, TRIALS = 40 };

typedef struct Knapsack {
    double profits[ITEMS];
    int weights[ITEMS][2];
} Knapsack;

/* The profit is a variable of its own, so that each presolve has something to undo. */
static Model *random_knapsack(Arena *arena, Random *random, Knapsack *knapsack) {
    Model *model = model_create(arena);
    Operand rows[3][ITEMS + 1];
    for (int j = 0; j < ITEMS; j++) {
        Expr item = graph_variable(model->graph, model_add_variable(model, 0.0, 1.0, true, NULL));
        knapsack->profits[j] = random_real(random, 0.0, 12.0);
        for (int i = 0; i < 2; i++) {
            knapsack->weights[j][i] = 8 + random_below(random, 30);
            knapsack->profits[j] += knapsack->weights[j][i];
            rows[i][j] = (Operand){item, knapsack->weights[j][i]};
        }
        rows[2][j] = (Operand){item, knapsack->profits[j]};
    }
    model->objective = graph_variable(model->graph, model_add_variable(model, -INFINITY, INFINITY, false, NULL));
    model->maximize = true;
    rows[2][ITEMS] = (Operand){model->objective, -1.0};
    for (int i = 0; i < 2; i++)
        model_add_constraint(model, graph_sum(model->graph, 0.0, rows[i], ITEMS), -INFINITY, CAPACITY, NULL);
    model_add_constraint(model, graph_sum(model->graph, 0.0, rows[2], ITEMS + 1), 0.0, 0.0, NULL);
    return model;
}

/* Returns the optimum, and fills in its point. */
static double best_packing(Arena *arena, const Knapsack *knapsack, double *x) {
    struct Packing {
        double profit;
        uint64_t items;
    } *best = ALLOCATE(arena, struct Packing, (CAPACITY + 1) * (CAPACITY + 1));
    for (int j = 0; j < ITEMS; j++)
        for (int first = CAPACITY; first >= knapsack->weights[j][0]; first--)
            for (int second = CAPACITY; second >= knapsack->weights[j][1]; second--) {
                struct Packing *own = &best[first * (CAPACITY + 1) + second];
                struct Packing rest = own[-knapsack->weights[j][0] * (CAPACITY + 1) - knapsack->weights[j][1]];
                if (rest.profit + knapsack->profits[j] > own->profit)
                    *own = (struct Packing){rest.profit + knapsack->profits[j], rest.items | UINT64_C(1) << j};
            }
    struct Packing full = best[(CAPACITY + 1) * (CAPACITY + 1) - 1];
    for (int j = 0; j < ITEMS; j++)
        x[j] = (double)(full.items >> j & 1U);
    return x[ITEMS] = full.profit;
}

static Job *create_job(Arena *arena, const Model *model) {
    Options *options = ALLOCATE(arena, Options, 1);
    options_init(options);
    options->threads = 1;
    context_begin_solve(arena_context(arena), INFINITY, NULL);
    Job *job = job_create(arena, model, options);
    job->campaign = ALLOCATE(arena, Campaign, 1);
    *job->campaign = (Campaign){.result = &job->result, .preamble.arena = arena};
    return job;
}

static void restarts_keep_the_optimum_and_can_be_repeated(void **state) {
    Random random = {1};
    int restarted = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Arena *arena = arena_create(*state);
        Knapsack knapsack;
        Job *job = create_job(arena, random_knapsack(arena, &random, &knapsack));
        double x[ITEMS + 1], optimum = best_packing(arena, &knapsack, x);
        job->known_point = x;
        solve_global(job);
        assert_int_equal(job->result.status, LEADLINE_OPTIMAL);
        assert_near(job->result.objective, optimum, 1e-4 * optimum);
        assert_at_most(optimum, job->result.bound + 1e-6);

        Presolved *first = presolve(arena, job), *last = repeat_restarts(arena, job, first);
        assert_int_equal(last != first, job->campaign->preamble.size > 0);
        if (last != first)
            assert_at_most(last->model->variables.count, 0.8 * first->model->variables.count);
        restarted += last != first;
        arena_destroy(arena);
    }
    assert_true(restarted >= TRIALS / 4);
}

/* The user's cutoff fixes items too, and what is left of the model may then hold no point at all. */
static void a_cutoff_beyond_the_optimum_is_not_infeasibility(void **state) {
    Random random = {2};
    for (int trial = 0; trial < TRIALS / 2; trial++) {
        Arena *arena = arena_create(*state);
        Knapsack knapsack;
        Job *job = create_job(arena, random_knapsack(arena, &random, &knapsack));
        double x[ITEMS + 1], optimum = best_packing(arena, &knapsack, x);
        Options options = *job->options;
        options.cutoff = optimum + 0.5;
        job->options = &options;
        solve_global(job);
        assert_int_equal(job->result.status, LEADLINE_TARGET_REACHED);
        assert_near(job->result.bound, options.cutoff, 1e-9);
        arena_destroy(arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(restarts_keep_the_optimum_and_can_be_repeated),
                                       ARENA_TEST(a_cutoff_beyond_the_optimum_is_not_infeasibility)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
