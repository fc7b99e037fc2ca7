/* Branching by distance, on seeded schedules whose optimum enumeration gives, and on seeded layouts. */
#include "global/branch/disjunctions.h"
#include "presolve/presolve.h"
#include "solve/methods.h"
#include "support/cutting.h"
#include "support/testing.h"

enum { JOBS = 5, RECTANGLES = 4, ORDERS = 120 };
static const double HORIZON = 60.0, SIDE = 9.0;

static void add_row(Model *model, const Entry *entries, int count, double lower, double upper) {
    Operand terms[8];
    for (int k = 0; k < count; k++)
        terms[k] = (Operand){graph_variable(model->graph, entries[k].index), entries[k].value};
    model_add_constraint(model, graph_sum(model->graph, 0.0, terms, count), lower, upper, NULL);
}

static Job *solve(Arena *arena, const Model *model, int branching, const double *known_point) {
    Options *options = ALLOCATE(arena, Options, 1);
    options_init(options);
    options->branching = branching;
    options->gap = 1e-7;
    options->uppersolver = UPPER_NONE;
    context_begin_solve(arena_context(arena), INFINITY, NULL);
    Job *job = job_create(arena, model, options);
    job->known_point = known_point;
    solve_global(job);
    return job;
}

static int disjunction_count(Arena *arena, const Model *model) {
    Options options;
    options_init(&options);
    options.presolve = false;
    return find_disjunctions(arena, lift(arena, presolve(arena, job_create(arena, model, &options))->model)).count;
}

typedef struct Jobs {
    double release[JOBS], length[JOBS], weight[JOBS];
} Jobs;

/* One machine, and the weighted sum of the starts. */
static Model *schedule(Arena *arena, const Jobs *jobs) {
    Model *model = model_create(arena);
    Operand costs[JOBS];
    for (int j = 0; j < JOBS; j++)
        costs[j] =
            (Operand){graph_variable(model->graph, model_add_variable(model, jobs->release[j], HORIZON, false, NULL)),
                      jobs->weight[j]};
    model->objective = graph_sum(model->graph, 0.0, costs, JOBS);
    for (int i = 0; i < JOBS; i++)
        for (int j = 0; j < i; j++) {
            int order = model_add_variable(model, 0.0, 1.0, true, NULL);
            add_row(model, (Entry[]){{i, 1}, {j, -1}, {order, -2 * HORIZON}}, 3, -INFINITY, -jobs->length[i]);
            add_row(model, (Entry[]){{j, 1}, {i, -1}, {order, 2 * HORIZON}}, 3, -INFINITY,
                    2 * HORIZON - jobs->length[j]);
        }
    return model;
}

static double cost_of_order(const Jobs *jobs, int number) {
    int left[JOBS] = {0, 1, 2, 3, 4};
    double time = 0.0, cost = 0.0;
    for (int count = JOBS; count > 0; number /= count--) {
        int job = left[number % count];
        left[number % count] = left[count - 1];
        time = max_real(time, jobs->release[job]);
        cost += jobs->weight[job] * time;
        time += jobs->length[job];
    }
    return cost;
}

static void schedules_match_enumeration(void **state) {
    Random random = {1};
    int64_t nodes = 0;
    for (int trial = 0; trial < 25; trial++) {
        Jobs jobs;
        for (int j = 0; j < JOBS; j++) {
            jobs.release[j] = random_real(&random, 0, 8);
            jobs.length[j] = random_real(&random, 1, 9);
            jobs.weight[j] = random_real(&random, 1, 5);
        }
        double best = INFINITY;
        for (int number = 0; number < ORDERS; number++)
            best = min_real(best, cost_of_order(&jobs, number));
        Model *model = schedule(*state, &jobs);
        assert_int_equal(disjunction_count(*state, model), JOBS * (JOBS - 1) / 2);
        Result result = solve(*state, model, BRANCH_PSEUDOCOST, NULL)->result;
        assert_int_equal(result.status, LEADLINE_OPTIMAL);
        assert_near(result.objective, best, 1e-4);
        assert_at_most(result.bound, best + 1e-9);
        nodes += result.nodes;
    }
    assert_true(nodes > 100);
}

/* Two binaries choose among four sides. */
static void keep_apart(Model *model, int i, int j, double (*sizes)[2]) {
    int first = model_add_variable(model, 0.0, 1.0, true, NULL),
        second = model_add_variable(model, 0.0, 1.0, true, NULL);
    for (int axis = 0; axis < 2; axis++)
        for (int way = 0; way < 2; way++) {
            Entry row[] = {{2 * i + axis, way ? 1 : -1},
                           {2 * j + axis, way ? -1 : 1},
                           {first, axis ? 2 * SIDE : -2 * SIDE},
                           {second, way ? 2 * SIDE : -2 * SIDE}};
            add_row(model, row, 4, -INFINITY, 2 * SIDE * (axis + way) - 0.5 * (sizes[i][axis] + sizes[j][axis]));
        }
}

/* Rectangles that are drawn to points of their own. Some sets do not fit. */
static Model *layout(Arena *arena, Random *random) {
    Model *model = model_create(arena);
    double sizes[RECTANGLES][2];
    Operand costs[2 * RECTANGLES];
    for (int k = 0; k < 2 * RECTANGLES; k++) {
        double size = sizes[k / 2][k % 2] = random_real(random, 2.0, 5.5);
        Operand centre = {
            graph_variable(model->graph, model_add_variable(model, size / 2, SIDE - size / 2, false, NULL)), 1};
        Expr offset = graph_sum(model->graph, -random_real(random, 3.0, 6.0), &centre, 1);
        costs[k] = (Operand){graph_unary(model->graph, OP_POWER, 2.0, offset), random_real(random, 1.0, 3.0)};
    }
    model->objective = graph_sum(model->graph, 0.0, costs, COUNT_OF(costs));
    for (int i = 0; i < RECTANGLES; i++)
        for (int j = 0; j < i; j++)
            keep_apart(model, i, j, sizes);
    return model;
}

static void layouts_keep_the_optimum_of_another_rule(void **state) {
    Random random = {2};
    int feasible = 0;
    for (int trial = 0; trial < 20; trial++) {
        Model *model = layout(*state, &random);
        Result other = solve(*state, model, BRANCH_MOST_FRACTIONAL, NULL)->result;
        Result own = solve(*state, model, BRANCH_PSEUDOCOST, other.has_point ? other.x : NULL)->result;
        assert_int_equal(own.status, other.status);
        if (other.has_point)
            assert_near(own.objective, other.objective, 1e-4);
        feasible += other.has_point;
    }
    assert_in_range(feasible, 5, 19);
}

/* Rectangles in a chain, with a cost on the distance between neighbours along each axis. */
static Model *chain(Arena *arena, Random *random, double *least_cost) {
    Model *model = model_create(arena);
    double sizes[RECTANGLES][2];
    Operand costs[2 * RECTANGLES - 2];
    for (int k = 0; k < 2 * RECTANGLES; k++) {
        double size = sizes[k / 2][k % 2] = random_real(random, 1.0, 4.0);
        model_add_variable(model, size / 2, SIDE - size / 2, false, NULL);
    }
    *least_cost = 0.0;
    for (int k = 0; k < COUNT_OF(costs); k++) {
        int distance = model_add_variable(model, -INFINITY, INFINITY, false, NULL), i = k / 2;
        add_row(model, (Entry[]){{distance, 1}, {k, 1}, {k + 2, -1}}, 3, 0.0, INFINITY);
        add_row(model, (Entry[]){{distance, 1}, {k, -1}, {k + 2, 1}}, 3, 0.0, INFINITY);
        costs[k] = (Operand){graph_variable(model->graph, distance), 1.0};
        *least_cost += 0.25 * min_real(sizes[i][0] + sizes[i + 1][0], sizes[i][1] + sizes[i + 1][1]);
    }
    model->objective = graph_sum(model->graph, 0.0, costs, COUNT_OF(costs));
    for (int i = 0; i < RECTANGLES; i++)
        for (int j = 0; j < i; j++)
            keep_apart(model, i, j, sizes);
    return model;
}

/* Each pair of neighbours costs at least its smaller clearance. The tracer sees every cut. */
static void cuts_charge_for_the_least_distance(void **state) {
    Random random = {3};
    for (int trial = 0; trial < 15; trial++) {
        double least_cost = 0.0;
        Model *model = chain(*state, &random, &least_cost);
        assert_near(cut_in_rounds(begin_cutting(*state, model, NULL), 5), 0.0, 1e-6);
        assert_near(cut_in_rounds(begin_cutting(*state, model, &DISJUNCTIVE_SEPARATOR), 5), least_cost, 1e-5);
        Result first = solve(*state, model, BRANCH_MOST_FRACTIONAL, NULL)->result;
        assert_at_most(least_cost - 1e-5, first.objective);
        assert_near(solve(*state, model, BRANCH_PSEUDOCOST, first.x)->result.objective, first.objective, 1e-4);
    }
}

static void a_binary_with_a_cost_is_no_switch(void **state) {
    Jobs jobs = {{0, 1, 2, 3, 4}, {5, 4, 3, 2, 1}, {1, 1, 1, 1, 1}};
    Model *model = schedule(*state, &jobs);
    Operand terms[] = {{model->objective, 1.0}, {graph_variable(model->graph, JOBS), 1.0}};
    model->objective = graph_sum(model->graph, 0.0, terms, 2);
    assert_int_equal(disjunction_count(*state, model), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(schedules_match_enumeration), ARENA_TEST(cuts_charge_for_the_least_distance),
        ARENA_TEST(layouts_keep_the_optimum_of_another_rule), ARENA_TEST(a_binary_with_a_cost_is_no_switch)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
