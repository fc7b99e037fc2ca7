#include "support/testing.h"

#include "solve/dispatch.h"
#include "solve/shortcut.h"
#include "support/enumeration.h"

/* The result of a method that claims this status and bound for min x, with x = 10 as its point. */
static Result guarded_result(Arena *arena, leadline_status status, double bound) {
    Model *model = model_create(arena);
    model->objective = graph_variable(model->graph, model_add_variable(model, 0.0, 20.0, false, NULL));
    Job *job = job_create(arena, model, &DEFAULT_OPTIONS);
    job_offer_point(job, (double[]){10.0});
    job->result.status = status;
    job->result.bound = bound;
    withdraw_unsupported_claim(job);
    return job->result;
}

static void optimal_needs_a_closed_gap(void **state) {
    assert_int_equal(guarded_result(*state, LEADLINE_OPTIMAL, 9.9995).status, LEADLINE_OPTIMAL);
    assert_int_equal(guarded_result(*state, LEADLINE_OPTIMAL, NAN).status, LEADLINE_NUMERICAL_TROUBLE);
    Result open = guarded_result(*state, LEADLINE_OPTIMAL, 9.99);
    assert_int_equal(open.status, LEADLINE_NUMERICAL_TROUBLE);
    assert_near(open.bound, 9.99, 0.0);
    assert_int_equal(guarded_result(*state, LEADLINE_TIME_LIMIT, 9.99).status, LEADLINE_TIME_LIMIT);
}

static void a_claim_that_the_point_refutes_is_withdrawn(void **state) {
    const Result results[] = {guarded_result(*state, LEADLINE_OPTIMAL, 11.0),
                              guarded_result(*state, LEADLINE_INFEASIBLE, INFINITY)};
    for (int i = 0; i < COUNT_OF(results); i++) {
        assert_int_equal(results[i].status, LEADLINE_NUMERICAL_TROUBLE);
        assert_true(isnan(results[i].bound));
    }
}

/* Σ ± (aᵢ·x − bᵢ)^power over integers from 0 up. */
static Model *fitting_model(Arena *arena, int count, double upper, double power, double last_sign) {
    Model *model = model_create(arena);
    Random random = {2};
    Operand *row = ALLOCATE(arena, Operand, count), *terms = ALLOCATE(arena, Operand, count);
    for (int j = 0; j < count; j++)
        row[j].node = graph_variable(model->graph, model_add_variable(model, 0.0, upper, true, NULL));
    for (int i = 0; i < count; i++) {
        double centre = 0.0;
        for (int j = 0; j < count; j++) {
            row[j].weight = random_real(&random, -1.0, 1.0);
            centre += 0.45 * upper * row[j].weight;
        }
        terms[i] = (Operand){graph_unary(model->graph, OP_POWER, power, graph_sum(model->graph, -centre, row, count)),
                             i == count - 1 ? last_sign : 1.0};
    }
    model->objective = graph_sum(model->graph, 0.0, terms, count);
    return model;
}

static Shortcut shortcut_of(Arena *arena, const Model *model) {
    Census census = model_census(arena, model);
    return find_shortcut(job_create(arena, model, &DEFAULT_OPTIONS), &census);
}

static void only_convex_models_of_the_right_shape_leave_the_global_solver(void **state) {
    const struct {
        int count;
        double upper, power, last_sign;
        Solver solver;
        bool is_trial;
    } cases[] = {{6, 3.0, 2.0, 1.0, SOLVER_MIQP, false},         {8, 1.0, 2.0, 1.0, SOLVER_MIQP, true},
                 {6, 3.0, 2.0, -1.0, SOLVER_GLOBAL, false},      {3, 3.0, 2.0, 1.0, SOLVER_GLOBAL, false},
                 {6, 500.0, 4.0, 1.0, SOLVER_MINLP_EARLY, true}, {6, 500.0, 4.0, -1.0, SOLVER_GLOBAL, false},
                 {6, 3.0, 4.0, 1.0, SOLVER_GLOBAL, false}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Shortcut shortcut = shortcut_of(
            *state, fitting_model(*state, cases[k].count, cases[k].upper, cases[k].power, cases[k].last_sign));
        assert_int_equal(shortcut.solver, cases[k].solver);
        assert_int_equal(shortcut.node_limit > 0, cases[k].is_trial);
    }
}

static Result solved(Arena *arena, const Model *model, Solver solver, int64_t node_limit) {
    Options *options = DUPLICATE(arena, Options, &DEFAULT_OPTIONS, 1);
    options->solver = solver;
    options->node_limit = node_limit;
    options->threads = 1;
    context_begin_solve(arena_context(arena), INFINITY, NULL);
    Job *job = job_create(arena, model, options);
    dispatch(job);
    return job->result;
}

static void shortcuts_prove_the_optimum(void **state) {
    const Model *models[] = {fitting_model(*state, 6, 3.0, 2.0, 1.0), fitting_model(*state, 10, 1.0, 2.0, 1.0),
                             fitting_model(*state, 5, 101.0, 4.0, 1.0)};
    for (int k = 0; k < COUNT_OF(models); k++) {
        Result result = solved(*state, models[k], SOLVER_AUTO, DEFAULT_OPTIONS.node_limit);
        assert_int_equal(result.status, LEADLINE_OPTIMAL);
        assert_int_equal(arena_context(*state)->statistics.cuts, 0);
        Result expected = k < 2 ? best_box_point(*state, models[k], 1)
                                : solved(*state, models[k], SOLVER_GLOBAL, DEFAULT_OPTIONS.node_limit);
        assert_near(result.objective, expected.objective, 1e-4 * expected.objective + 1e-6);
    }
}

static void a_trial_that_runs_out_hands_over_and_a_node_limit_holds(void **state) {
    const Model *model = fitting_model(*state, 26, 1.0, 2.0, 1.0);
    Result alone = solved(*state, model, SOLVER_MIQP, DEFAULT_OPTIONS.node_limit);
    int64_t trial_nodes = shortcut_of(*state, model).node_limit;
    assert_true(alone.nodes > trial_nodes);
    Result result = solved(*state, model, SOLVER_AUTO, DEFAULT_OPTIONS.node_limit);
    assert_int_equal(result.status, LEADLINE_OPTIMAL);
    assert_near(result.objective, alone.objective, 1e-4 * alone.objective);
    assert_true(result.nodes > trial_nodes);
    assert_at_most((double)solved(*state, model, SOLVER_AUTO, 2).nodes, 2.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(optimal_needs_a_closed_gap),
        ARENA_TEST(a_claim_that_the_point_refutes_is_withdrawn),
        ARENA_TEST(only_convex_models_of_the_right_shape_leave_the_global_solver),
        ARENA_TEST(shortcuts_prove_the_optimum),
        ARENA_TEST(a_trial_that_runs_out_hands_over_and_a_node_limit_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
