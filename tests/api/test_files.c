#include "api/model.h"
#include "support/folder.h"
#include "support/public_model.h"

/* Maximises x y subject to x + y <= 3, with y an integer. */
static void build(leadline_model *model) {
    leadline_expr x = add_public_variable(model, LEADLINE_CONTINUOUS, 0, 1);
    leadline_expr y = add_public_variable(model, LEADLINE_INTEGER, 0, 5);
    assert_succeeds(model, leadline_model_add_constraint(model, -INFINITY, leadline_add(x, y), 3, "budget"));
    assert_succeeds(model, leadline_model_set_objective(model, LEADLINE_MAXIMIZE, leadline_multiply(x, y)));
}

static void a_solution_goes_round(void **state) {
    leadline_model *model = *state;
    build(model);
    assert_bad_argument(model, leadline_model_write_solution(model, "best.sol", NULL), "has not been solved");
    assert_succeeds(model, leadline_model_solve(model, NULL, NULL));
    assert_succeeds(model, leadline_model_write_solution(model, "best.sol", NULL));
    assert_succeeds(model, leadline_model_write_sol(model, "ampl.sol", "solved"));
    double x[2], start = NAN;
    for (int i = 0; i < 2; i++) {
        assert_succeeds(model, leadline_model_read_solution(model, i ? "ampl.sol" : "best.sol", x));
        assert_memory_equal(x, leadline_result_x(leadline_model_result(model)), sizeof x);
    }
    assert_succeeds(model, leadline_model_read_start(model, "best.sol"));
    assert_succeeds(model, leadline_model_get_variable(model, 1, NULL, NULL, NULL, &start));
    assert_near(start, 2.0, 0.0);
}

static void a_check_is_read_by_index(void **state) {
    leadline_model *model = *state;
    build(model);
    const leadline_check *check = NULL;
    assert_succeeds(model, leadline_model_check(model, (double[]){0.5, 4}, &check));
    assert_succeeds(model, leadline_model_solve(model, NULL, NULL));
    leadline_violation_kind kind = LEADLINE_VIOLATED_BOUND;
    int item = -1;
    double amount = 0.0;
    assert_int_equal(leadline_check_count(check), 1);
    assert_string_equal(leadline_check_violation(check, 0, &kind, &item, &amount), "budget");
    assert_string_equal(leadline_violation_kind_name(kind), "constraint");
    assert_true(item == 0 && amount == 1.5 && leadline_check_objective(check) == 2.0);
    assert_null(leadline_check_violation(check, 1, NULL, NULL, NULL));
    assert_null(leadline_check_description(check, -1));

    assert_bad_argument(model, leadline_model_check(model, (double[]){0, NAN}, &check), "x[1] is not finite");
    assert_null(check);
    assert_bad_argument(model, leadline_model_check(model, NULL, &check), "NULL");
    assert_bad_argument(model, leadline_model_write(model, NULL, NULL), "NULL");
    assert_bad_argument(model, leadline_model_write(model, "m.lp", "gms"), "use nl, mps or lp");
    assert_int_equal(leadline_model_write(NULL, "m.lp", NULL), LEADLINE_ERROR_ARGUMENT);
}

static leadline_error use_every_file(leadline_model *model) {
    const char *const paths[] = {"m.nl", "m.mps.gz", "m.lp"};
    const leadline_check *check = NULL;
    leadline_error error = leadline_model_check(model, (double[]){2, 4.5}, &check);
    for (int i = 0; i < COUNT_OF(paths) && error == LEADLINE_OK; i++)
        error = leadline_model_write(model, paths[i], NULL);
    if (error == LEADLINE_OK)
        error = leadline_model_write_solution(model, "m.sol", (double[]){1, 2});
    return error == LEADLINE_OK ? leadline_model_read_start(model, "m.sol") : error;
}

static void any_allocation_may_fail(void **state) {
    leadline_model *model = *state;
    Context *context = &model->handle.context;
    build(model);
    int64_t before = context->allocations;
    assert_succeeds(model, use_every_file(model));
    size_t bytes = context->bytes_in_use;
    /* A stride keeps down the number of files that are synced. */
    for (int64_t needed = context->allocations - before, k = 1; k <= needed; k += 3) {
        context->failing_allocation = context->allocations + k;
        assert_int_equal(use_every_file(model), LEADLINE_ERROR_MEMORY);
        assert_int_equal(context->bytes_in_use, bytes);
    }
}

static int start_then_decline(void *data, leadline_model *model) {
    int *calls = data;
    assert_string_equal(leadline_model_variable_name(model, 0), "x");
    assert_succeeds(model, leadline_model_set_start(model, 0, -0.9));
    return ++*calls == 2;
}

static int expect_the_left_well(void *data, const leadline_script *script) {
    ++*(int *)data;
    assert_near(leadline_result_x(leadline_script_result(script))[0], -1.0, 1e-9);
    return 0;
}

static void an_inspector_sets_starts_and_ends_a_script(void **state) {
    (void)state;
    int calls = 0, solves = 0;
    leadline_script *script = leadline_script_create();
    leadline_script_set_inspector(script, start_then_decline, &calls);
    leadline_script_callbacks callbacks = {.solver.data = &solves, .solved = expect_the_left_well};
    const char *text = "sdpvar x; for k = 1:3, optimize(-1 <= x <= 2, -x^2, sdpsettings('solver', 'sqp')); end";
    assert_int_equal(leadline_script_run_text(script, "wells.m", text, NULL, &callbacks), LEADLINE_OK);
    assert_true(calls == 2 && solves == 1);
    leadline_script_destroy(script);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(a_solution_goes_round),
        MODEL_TEST(a_check_is_read_by_index),
        MODEL_TEST(any_allocation_may_fail),
        cmocka_unit_test(an_inspector_sets_starts_and_ends_a_script),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
