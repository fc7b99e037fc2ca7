/* One small model for each thing that presolve should do, or must not. */
#include "model/quadratic_program.h"
#include "presolve/presolve.h"
#include "support/bounded_model.h"
#include "support/testing.h"

typedef struct Run {
    Options options;
    Job *job;
    Presolved *presolved;
    const Model *reduced;
} Run;

static Run *prepare(Arena *arena, const char *text) {
    Run *run = ALLOCATE(arena, Run, 1);
    options_init(&run->options);
    run->job = job_create(arena, parse_bounded_model(arena, text), &run->options);
    return run;
}

static void finish(void *data) {
    Run *run = data;
    run->presolved = presolve(run->job->arena, run->job);
    run->reduced = run->presolved->model;
}

static Run *run_on(Arena *arena, const char *text) {
    Run *run = prepare(arena, text);
    finish(run);
    return run;
}

/* Of the restored point, which must be feasible. */
static double restored_objective(Run *run, const double *reduced_x) {
    double x[sizeof FORMULA_VARIABLES];
    presolve_restore(run->presolved, reduced_x, x);
    Verdict verdict = checker_judge(run->job->checker, x);
    assert_true(verdict.feasible);
    return verdict.objective;
}

static double weight_in_row(const Model *model, int row, int term) {
    return graph_operands(model->graph, model->constraints.items[row].body)[term].weight;
}

/* Propagation alone leaves x in [0, 2]: only with x = 2 do the rows push y both ways. */
static void shaving_finds_a_binary(void **state) {
    Run *run = run_on(*state, "min z^3 - x*z - y*z; x + y + z^2 <= 2.5; x - y + z^2 <= 1.2; x*y + z >= -1;"
                              "x integer in [0, 100]; y in [0, 5]; z in [-1, 1];");
    assert_near(run->reduced->variables.items[0].upper, 1.0, 0.0);
}

/* The row gives x <= 0.2499999999999991, and the root needs x >= 0.25. */
static void a_rounded_side_leaves_the_edge_of_a_domain(void **state) {
    Run *run = prepare(
        *state, "max sqrt(x + y) + floor(y/2); y + z - x == 0.5; 0.1*x - 1.5*z - 1 <= -2.475; y - 22*z <= -20.75; "
                "x in [0, inf]; y in [-1, 2]; z integer in [0, 1];");
    run->job->known_point = (double[]){0.25, -0.25, 1.0};
    finish(run);
    assert_near(restored_objective(run, run->presolved->known_point), -1.0, 0.0);
}

static void models_shrink_to_their_class_and_size(void **state) {
    static const struct {
        const char *text, *name;
        int variables, rows;
    } CASES[] = {
        {"min z; z - (x - y)^2 + x == 1; x integer in [0, 9]; y in [1, 3]; z in [-inf, inf];", "MIQP", 2, 0},
        {"max z; 2*z + (x - y)^2 <= 0; x in [0, 9]; y in [1, 3]; z in [-inf, inf];", "QP", 2, 0},
        {"min u; u - z - y == 0; z - (x - y)^2 == 0; x in [0, 9]; y in [1, 3]; u in [0, inf];", "QP", 2, 0},
        {"min z; z - x*y == 0; x in [-2, 2]; y in [-2, 2]; z in [-1, inf];", "QCP", 3, 1},
        {"min sin(x)*y; x + y + z == 4; x in [0, 9]; y in [-9, 9]; z in [0, 1];", "NLP", 2, 1},
        {"min sin(x) + y; 3*x - 2*y == 1; x in [0, 9]; y in [0, 9];", "NLP", 1, 0},
        {"min sin(x)*y; x + y <= 4; -2*x - 2*y <= -2; x + y <= 50; x in [-9, 9]; y in [-9, 9];", "NLP", 2, 1},
        {"min (x - 1)^2; x^2 - y - z <= 0; x - y <= -3; x in [-9, 9]; y integer in [0, inf]; z in [0, 1];", "QP", 1, 0},
        {"max x + y + z; 3*exp(x) + 4*y^2 + 5*z^3 <= 12; x integer in [0, 1]; y integer in [0, 1]; z integer in [0, "
         "1];",
         "MILP", 3, 1},
        {"min sin(x*y); z - x - y == 0; z + u <= 9; z - u >= 1; u + x*y >= 3; x in [0, 9]; y in [0, 9]; z in [0, inf]; "
         "u in [0, 9];",
         "NLP", 3, 3},
        {"min 3*x*y - x^2 - 2*y; x in [0, 1]; y in [0, 1];", "MIQP", 2, 0},
        {"min x^2 - x; 0*log(x + 1) >= -1; x in [-2, 3];", "NLP", 1, 1},
    };
    for (int k = 0; k < COUNT_OF(CASES); k++) {
        const Model *model = run_on(*state, CASES[k].text)->reduced;
        const char *name = model_census(*state, model).name;
        if (strcmp(name, CASES[k].name) != 0 || model->variables.count != CASES[k].variables ||
            model->constraints.count != CASES[k].rows)
            fail_msg("%s: %s, %d x %d", CASES[k].text, name, model->constraints.count, model->variables.count);
    }
}

static void some_models_are_solved_outright(void **state) {
    static const struct {
        const char *text;
        double optimum;
    } CASES[] = {
        {"max 3*x - 2*y + 1; x in [-inf, 1.5]; y in [-4, inf];", 13.5},
        {"min x/y; x + y == 0.3; x in [0.1, 0.1]; y in [0.2, 0.2];", 0.5},
        {"min exp(x) - log(y); x + 1/y <= 9; x in [0, 1]; y in [0.5, 1];", 1},
        {"min log(x); x integer in [-5, 5];", 0},
        {"max floor(x); 0.1*x <= 0.3; x in [0, 9];", 3},
        {"min x*y + y; x^2 + y^2 <= 0; x in [-1, 1]; y in [-1, 1];", 0},
        {"min x; x - y >= 0; x + y >= 1; x integer in [0, 1]; y integer in [0, 1];", 1},
        {"min x; 1e7*x >= 1; x integer in [0, 1];", 1},
        {"max x; 1e-7*x <= 0; x integer in [0, 5];", 0},
    };
    for (int k = 0; k < COUNT_OF(CASES); k++) {
        Run *run = run_on(*state, CASES[k].text);
        assert_int_equal(run->reduced->variables.count, 0);
        assert_near(restored_objective(run, NULL), CASES[k].optimum, 1e-12);
    }
}

static void infeasibility_is_proved(void **state) {
    static const char *const CASES[] = {
        "6*x - 4*y == 3; x integer in [-inf, inf]; y integer in [-inf, inf];",
        "0.6*x - 0.4*y*z == 0.3; x integer in [-inf, inf]; y integer in [-inf, inf]; z integer in [-inf, inf];",
        "x integer in [0.2, 0.8];",
        "x in [inf, inf];",
        "x >= inf; x in [-inf, inf];",
        "min log(x); x in [-3, 0];",
        "x*y >= 5; x in [-2, 2]; y in [-2, 2];",
        "x + y >= 1; 2*x + 2*y <= 1.9999; y in [-inf, inf];",
    };
    for (int k = 0; k < COUNT_OF(CASES); k++)
        if (run_on(*state, CASES[k])->reduced)
            fail_msg("%s", CASES[k]);
}

static void a_violation_that_the_checker_allows_is_not_infeasibility(void **state) {
    static const char *const CASES[] = {
        "x + y >= 2.0000005; x in [0, 1]; y in [0, 1];",
        "0.001*x >= 0.0010001; 1000*x <= 1000; x in [0, 9];",
        "3*x == 0.9999999; 3000*x - y == 0; y in [1000, 1000];",
        "0.3333333*x >= 1; x integer in [0, 3];",
        "x in [1.0000005, 1];",
    };
    for (int k = 0; k < COUNT_OF(CASES); k++) {
        Run *run = run_on(*state, CASES[k]);
        assert_non_null(run->reduced);
        assert_int_equal(run->reduced->variables.count, 0);
        restored_objective(run, NULL);
    }
}

/* The first is met only with z at its bound, and the second only with x at its own, each up to one rounding. */
static void round_off_cuts_off_no_point(void **state) {
    Run *run = prepare(*state, "max y; -1/(-2 + 1.7*z - 3*z) - 1.75*x - 1.75*y == -5.1833333333333336;"
                               "x in [2, 2]; y integer in [-1, 1]; z in [-10, 10];");
    run->job->known_point = (double[]){2, 1, 10};
    finish(run);
    assert_near(restored_objective(run, run->presolved->known_point), 1, 0);

    run = prepare(*state, "min x; x^2 >= 4.000000000000001; x in [-2, 5];");
    run->job->known_point = (double[]){-2};
    finish(run);
    assert_near(restored_objective(run, run->presolved->known_point), -2, 0);
}

static void an_unbounded_ray_leaves_a_feasibility_problem(void **state) {
    Run *run = run_on(*state, "min x - z; x*y == 5; z - x^2 >= 1; x in [-9, 9]; y in [-9, 9]; z in [0, inf];");
    assert_true(run->presolved->unbounded_if_feasible);
    assert_int_equal(graph_node(run->reduced->graph, run->reduced->objective)->op, OP_CONSTANT);
    assert_near(restored_objective(run, (double[]){5, 1}), 5 - 26, 0);
}

static void a_defining_equality_is_relaxed_and_repaired(void **state) {
    Run *run = run_on(*state, "min z - 3*x; z - x^2 - y^2 == 0; z + y <= 9; y - x >= 1; x in [-9, 9]; z in [0, inf];");
    assert_near(run->reduced->constraints.items[0].upper, INFINITY, 0);
    assert_near(restored_objective(run, (double[]){1, 2, 7}), 2, 0);

    run = run_on(*state, "min z - 3*x; z - x^2 - y^2 == 0; z + y <= 9; y - x >= 1; x in [-9, 9]; z in [4, inf];");
    assert_near(run->reduced->constraints.items[0].upper, 0, 0);
}

static void big_weights_and_integer_sides_are_tightened(void **state) {
    const Model *model = run_on(*state, "min sin(x) + y; x - 1e7*y <= 0; x in [0, 10]; y integer in [0, 1];")->reduced;
    assert_near(weight_in_row(model, 0, 1), -10, 0);
    model = run_on(*state, "min sin(x*y); 4*x + 6*y <= 35; x integer in [0, 9]; y integer in [0, 9];")->reduced;
    assert_near(model->constraints.items[0].upper, 34, 0);
}

static void useless_bounds_are_not_kept(void **state) {
    const Model *model = run_on(*state, "min sin(x)*sin(y); x - 1e8*y <= 0; x in [0, inf]; y in [0, 1e4];")->reduced;
    assert_near(model->variables.items[0].upper, INFINITY, 0);
}

static void dual_fixing_stays_inside_domains_and_the_range_of_doubles(void **state) {
    assert_int_equal(run_on(*state, "min log(x); x in [0, 1];")->reduced->variables.count, 1);
    assert_int_equal(run_on(*state, "exp(x) + sin(y) >= 9; x in [0, 1000]; y in [0, 9];")->reduced->variables.count, 2);
}

static void implied_integers_are_reported(void **state) {
    Run *run = run_on(*state, "min sin(z*u); z - 2*x - y == 1; 2*u - x - y == 0;"
                              "x integer in [0, 9]; y integer in [0, 9]; z in [0, 10.5]; u in [0, 9];");
    assert_true(run->presolved->is_integral[2] && !run->reduced->variables.items[2].is_integer);
    assert_false(run->presolved->is_integral[3]);
    assert_near(run->reduced->variables.items[2].upper, 10, 0);
}

static void a_zero_keeps_its_neighbours_apart_in_an_ordered_set(void **state) {
    Run *run = prepare(*state, "max x + z + u; x in [0, 1]; y in [0, 0]; z in [0, 1]; u in [0, 1]; v in [0, 0];");
    model_add_ordered_set((Model *)run->job->model, 2, 7, (Entry[]){{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}}, 5);
    finish(run);
    assert_int_equal(run->reduced->variables.count, 4);
    assert_int_equal(run->reduced->ordered_sets.items[0].count, 4);
    assert_int_equal(run->reduced->ordered_sets.items[0].priority, 7);
    assert_near(restored_objective(run, (double[]){0, 0, 1, 1}), 2, 0);
}

static void the_tracer_names_the_step_that_cuts_off_its_point(void **state) {
    Run *run = prepare(*state, "min x + y; x*y >= 4; x in [0, 9]; y in [0, 9];");
    run->job->known_point = (double[]){1, 1};
    assert_int_equal(context_protect(run->job->context, finish, run), LEADLINE_ERROR_CUT_OFF);
    assert_contains(run->job->context->message, "(simplification) cuts off the known solution: it violates c[0]");

    /* Within the tracer's tolerance of the row, but not of the bound that follows from it. */
    run = prepare(*state, "min sin(x); 1e-6*x <= 1e-6; x in [0, 9];");
    run->job->known_point = (double[]){5};
    assert_int_equal(context_protect(run->job->context, finish, run), LEADLINE_ERROR_CUT_OFF);
    assert_contains(run->job->context->message, "(singleton rows)");
}

static void without_the_option_or_the_time_it_only_simplifies(void **state) {
    const char *text = "max z; z - x*x + y - y == 0; x <= 1; x in [0, 9]; y in [2, 2]; z in [0, 9];";
    Run *run = prepare(*state, text);
    run->options.presolve = false;
    finish(run);
    assert_true(run->reduced->variables.count == 2 && run->reduced->constraints.count == 2);
    assert_near(restored_objective(run, (double[]){1, 1}), 1, 0);

    context_begin_solve(arena_context(*state), 0.0, NULL);
    assert_int_equal(run_on(*state, text)->reduced->constraints.count, 2);
}

static void presolve_child(void *data) {
    Run *run = data;
    run->presolved = presolve(arena_create(run->job->arena), run->job);
}

static void every_failed_allocation_is_an_error(void **state) {
    Run *run = prepare(*state, "min z + u; z - x*log(x) - y^2 == 0; x - 50*u <= 0; x + y >= 1;"
                               "x in [0, 9]; y in [-9, 9]; u integer in [0, 1];");
    Context *context = run->job->context;
    int failures = -1;
    for (leadline_error error = LEADLINE_ERROR_MEMORY; error == LEADLINE_ERROR_MEMORY; failures++) {
        context->failing_allocation = context->allocations + failures + 2;
        error = context_protect(context, presolve_child, run);
    }
    assert_int_equal(context->error, LEADLINE_OK);
    assert_true(failures > 50);
}

static void a_long_chain_of_equations_collapses(void **state) {
    enum { LENGTH = 20000 };
    Run *run = prepare(*state, "min sin(x); x in [0, 9];");
    Model *model = (Model *)run->job->model;
    for (int j = 1; j < LENGTH; j++) {
        model_add_variable(model, 0, 1e5, false, NULL);
        Operand terms[] = {{graph_variable(model->graph, j), 1}, {graph_variable(model->graph, j - 1), -1}};
        model_add_constraint(model, graph_sum(model->graph, 0, terms, 2), 1, 1, NULL);
    }
    finish(run);
    assert_int_equal(run->reduced->variables.count, 1);
    double *x = ALLOCATE(*state, double, LENGTH);
    presolve_restore(run->presolved, (double[]){2}, x);
    assert_near(x[LENGTH - 1], LENGTH + 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_rounded_side_leaves_the_edge_of_a_domain),
        ARENA_TEST(shaving_finds_a_binary),
        ARENA_TEST(models_shrink_to_their_class_and_size),
        ARENA_TEST(some_models_are_solved_outright),
        ARENA_TEST(infeasibility_is_proved),
        ARENA_TEST(a_violation_that_the_checker_allows_is_not_infeasibility),
        ARENA_TEST(round_off_cuts_off_no_point),
        ARENA_TEST(an_unbounded_ray_leaves_a_feasibility_problem),
        ARENA_TEST(a_defining_equality_is_relaxed_and_repaired),
        ARENA_TEST(big_weights_and_integer_sides_are_tightened),
        ARENA_TEST(useless_bounds_are_not_kept),
        ARENA_TEST(dual_fixing_stays_inside_domains_and_the_range_of_doubles),
        ARENA_TEST(implied_integers_are_reported),
        ARENA_TEST(a_zero_keeps_its_neighbours_apart_in_an_ordered_set),
        ARENA_TEST(the_tracer_names_the_step_that_cuts_off_its_point),
        ARENA_TEST(without_the_option_or_the_time_it_only_simplifies),
        ARENA_TEST(every_failed_allocation_is_an_error),
        ARENA_TEST(a_long_chain_of_equations_collapses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
