/* Bucket elimination against enumeration. */
#include "global/elimination/elimination.h"
#include "presolve/presolve.h"
#include "support/enumeration.h"
#include "support/formula.h"
#include "support/testing.h"

static const double PLENTY = 0x1p22;

static Model *binary_model(Arena *arena, int count) {
    Model *model = model_create(arena);
    for (int j = 0; j < count; j++)
        model_add_variable(model, 0.0, 1.0, true, NULL);
    return model;
}

/* A polynomial, a term that is undefined at some points, and short constraints. */
static Model *random_model(Arena *arena, Random *random, int count, int reach, int constraint_count) {
    Model *model = binary_model(arena, count);
    Graph *graph = model->graph;
    model->objective = random_polynomial(model, random, reach * reach, 4, reach);
    if (constraint_count % 2) {
        Operand inner = {random_polynomial(model, random, 3, 2, 3), 1.0};
        Expr logarithm = graph_unary(graph, OP_LOG, 0.0, graph_sum(graph, 5.0, &inner, 1));
        model->objective = graph_sum(graph, 0.25, (Operand[]){{model->objective, 1.0}, {logarithm, -3.0}}, 2);
    }
    for (int i = 0; i < constraint_count; i++)
        model_add_constraint(model, random_polynomial(model, random, 4, 2, count), -4.0, i < 4 ? 9.0 : -1.0, NULL);
    model->maximize = random_below(random, 2);
    return model;
}

static const Model *normal_form(Arena *arena, const Model *model) {
    Options *options = DUPLICATE(arena, Options, &DEFAULT_OPTIONS, 1);
    options->presolve = false;
    return presolve(arena, job_create(arena, model, options))->model;
}

static void the_least_sum_matches_enumeration_in_any_memory(void **state) {
    Random random = {3};
    int conditioned = 0, infeasible = 0, wide = 0;
    for (int trial = 0; trial < 90; trial++) {
        Arena *arena = arena_create(*state);
        int count = trial % 9 == 0 ? 14 : 4 + trial % 8;
        Model *model = random_model(arena, &random, count, trial % 2 ? 4 : count, trial % 7);
        Result best = best_box_point(arena, model, 1);
        const Model *normal = normal_form(arena, model);
        Summands summands;
        assert_true(!normal || find_summands(arena, normal, &summands));
        for (int pass = 0; normal && pass < 2; pass++) {
            EliminationPlan plan;
            assert_true(plan_elimination(arena, &summands, pass ? 8.0 : PLENTY, &plan));
            double *x = ALLOCATE(arena, double, count), bound = eliminate(arena, &summands, &plan, x);
            conditioned += plan.conditioned.count > 0;
            wide += plan.order.count > 0 && sparse_line_length(&plan.neighbours, 0) > 10; /* more than one block */
            infeasible += !best.has_point;
            assert_int_equal(bound == INFINITY, !best.has_point);
            if (!best.has_point)
                continue;
            Job *job = job_create(arena, model, &DEFAULT_OPTIONS);
            assert_int_equal(job_offer_point(job, x), POINT_IMPROVES);
            assert_near(job->result.objective, best.objective, 1e-9);
            assert_near(bound, model_sign(model) * best.objective, 1e-9);
            assert_at_most(bound, model_sign(model) * best.objective);
        }
        arena_destroy(arena);
    }
    assert_true(conditioned > 0);
    assert_true(infeasible > 0);
    assert_true(wide > 0);
}

static void a_search_is_closed_at_its_root_unless_the_option_is_off(void **state) {
    Random random = {5};
    Model *model = binary_model(*state, 16);
    model->objective = random_polynomial(model, &random, 160, 4, 16);
    Result best = best_box_point(*state, model, 1);
    Options options = DEFAULT_OPTIONS;
    options.presolve = false;
    const Statistics *statistics = &arena_context(*state)->statistics;
    assert_int_equal(assert_global_finds(*state, model, &options, &best)->result.nodes, 1);
    assert_int_equal(statistics->lp_solves, 0);
    options.elimination = false;
    assert_global_finds(*state, model, &options, &best);
    assert_true(statistics->lp_solves > 0);
}

static void a_long_strip_is_found_narrow_whatever_its_numbering(void **state) {
    enum { WIDTH = 6, COUNT = 40 * WIDTH, SHUFFLE = 77 };
    Model *model = binary_model(*state, COUNT);
    OperandList terms = {0};
    for (int j = 0; j < COUNT; j++) {
        int neighbours[] = {j % WIDTH == WIDTH - 1 ? COUNT : j + 1, j + WIDTH};
        for (int k = 0; k < 2; k++)
            if (neighbours[k] < COUNT)
                LIST_PUSH(
                    *state, terms,
                    (Operand){graph_binary(model->graph, OP_MULTIPLY, graph_variable(model->graph, j * SHUFFLE % COUNT),
                                           graph_variable(model->graph, neighbours[k] * SHUFFLE % COUNT)),
                              -1.0});
    }
    model->objective = graph_sum(model->graph, 0.0, terms.items, terms.count);
    Summands summands;
    EliminationPlan plan;
    assert_true(find_summands(*state, normal_form(*state, model), &summands));
    assert_true(plan_elimination(*state, &summands, PLENTY, &plan));
    assert_at_most(plan.entries, COUNT * (2 << WIDTH));
    double x[COUNT];
    assert_near(eliminate(*state, &summands, &plan, x), -terms.count, 1e-9);
    context_stop(arena_context(*state), LEADLINE_TIME_LIMIT);
    assert_true(eliminate(*state, &summands, &plan, x) == -INFINITY);
}

static void other_models_are_declined(void **state) {
    Summands summands;
    assert_false(find_summands(*state, normal_form(*state, parse_model(*state, "Bb", "min x*y")), &summands));
    Random random = {1};
    Model *model = binary_model(*state, 60);
    model->objective = random_polynomial(model, &random, 6000, 2, 60);
    EliminationPlan plan;
    assert_true(find_summands(*state, normal_form(*state, model), &summands));
    assert_false(plan_elimination(*state, &summands, PLENTY, &plan));
    model_add_constraint(model, random_polynomial(model, &random, 40, 1, 60), 1.0, 5.0, NULL);
    assert_false(find_summands(*state, normal_form(*state, model), &summands));
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(the_least_sum_matches_enumeration_in_any_memory),
                                       ARENA_TEST(a_search_is_closed_at_its_root_unless_the_option_is_off),
                                       ARENA_TEST(a_long_strip_is_found_narrow_whatever_its_numbering),
                                       ARENA_TEST(other_models_are_declined)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
