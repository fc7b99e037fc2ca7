/* Makes each allocation of a public call fail in turn. The call must return the error, keep no memory that the next
 * attempt does not reuse, and leave a model that still works. */
#include "support/public_model.h"

#include "api/model.h"

typedef leadline_error (*Call)(leadline_model *model, const void *data);

static Context *context_of(leadline_model *model) {
    return &model->handle.context;
}

/* Returns the error of the call in which the allocation with this number, from 1, fails. */
static leadline_error call_failing(leadline_model *model, Call call, const void *data, int number) {
    Context *context = context_of(model);
    context->failing_allocation = context->allocations + number;
    leadline_error error = call(model, data);
    bool has_failed = context->allocations >= context->failing_allocation;
    context->failing_allocation = 0;
    /* A tree search keeps what it has found instead. */
    if (has_failed && error == LEADLINE_OK && leadline_model_result(model)) {
        assert_int_equal(leadline_result_status(leadline_model_result(model)), LEADLINE_MEMORY_LIMIT);
        return LEADLINE_ERROR_MEMORY;
    }
    check_call(model, error, has_failed ? LEADLINE_ERROR_MEMORY : LEADLINE_OK, has_failed ? "out of memory" : "",
               __FILE__, __LINE__);
    return error;
}

/* For a call that keeps nothing when it fails. */
static void fail_each_allocation(leadline_model *model, Call call, const void *data) {
    size_t bytes = context_of(model)->bytes_in_use;
    int number = 1;
    for (; call_failing(model, call, data, number) != LEADLINE_OK; number++)
        assert_at_most((double)context_of(model)->bytes_in_use, (double)bytes + 256.0); /* a result, or parts of one */
    assert_true(number > 10);
}

/* Maximises x + y - (x - 1)², and so on by the class, subject to x + 2 y <= 4 within [0, 3]². */
static leadline_error build(leadline_model *model, const void *data) {
    const char *method = data;
    bool is_discrete = method[0] == 'm' || method[0] == 'g';
    leadline_expr x, y;
    leadline_model_add_variable(model, LEADLINE_CONTINUOUS, 0.0, 3.0, "x", &x);
    leadline_model_add_variable(model, is_discrete ? LEADLINE_INTEGER : LEADLINE_CONTINUOUS, 0.0, 3.0, "y", &y);
    leadline_expr objective = leadline_add(x, y);
    if (strcmp(method, "lp") != 0)
        objective = leadline_subtract(objective, leadline_power(leadline_affine(1.0, x, -1.0), 2.0));
    if (strcmp(method, "global") == 0)
        objective = leadline_add(objective, leadline_unary(LEADLINE_SIN, leadline_multiply(x, y)));
    leadline_expr row = leadline_sum(model, 0.0, 4, (leadline_expr[]){x, y, y, y}, (double[]){1.0, 1.0, 2.0, -1.0});
    leadline_error error = leadline_model_add_constraint(model, -INFINITY, row, 4.0, "row");
    return error ? error : leadline_model_set_objective(model, LEADLINE_MAXIMIZE, objective);
}

static leadline_error build_and_differentiate(leadline_model *model, const void *data) {
    double entries[3];
    leadline_error error = build(model, data);
    if (!error)
        error = leadline_model_add_ordered_set(model, 1, 0, 2, (int[]){0, 1}, NULL);
    return error ? error : leadline_model_hessian(model, (double[]){1.0, 2.0}, 1.0, NULL, entries);
}

static void building_fails_cleanly(void **state) {
    (void)state;
    leadline_error error = LEADLINE_ERROR_MEMORY;
    for (int number = 1; error != LEADLINE_OK; number++) {
        leadline_model *model = leadline_model_create();
        error = call_failing(model, build_and_differentiate, "global", number);
        double entries[3];
        assert_succeeds(model, leadline_model_hessian(model, (double[]){1.0, 2.0}, 1.0, NULL, entries));
        arena_destroy(model->handle.arena);
        model->handle.arena = NULL;
        assert_int_equal(context_of(model)->bytes_in_use, 0);
        leadline_model_destroy(model);
    }
}

static leadline_error read_file(leadline_model *model, const void *path) {
    return leadline_model_read(model, path);
}

static void reading_fails_cleanly(void **state) {
    fail_each_allocation(*state, read_file, EXAMPLES "/pipeline.nl");
    assert_int_equal(leadline_model_variable_count(*state), 17);
}

static leadline_error solve(leadline_model *model, const void *options) {
    return leadline_model_solve(model, options, NULL);
}

static void every_method_fails_cleanly(void **state) {
    (void)state;
    const char *const methods[] = {"lp", "qp", "sqp", "miqp", "minlp", "minlp-early", "global"};
    leadline_options *options = leadline_options_create();
    assert_int_equal(leadline_options_set(options, "duals", "on"), LEADLINE_OK);
    for (int i = 0; i < COUNT_OF(methods); i++) {
        leadline_model *model = leadline_model_create();
        assert_succeeds(model, build(model, methods[i]));
        assert_int_equal(leadline_options_set(options, "solver", methods[i]), LEADLINE_OK);
        fail_each_allocation(model, solve, options);
        assert_int_equal(leadline_result_status(leadline_model_result(model)), LEADLINE_OPTIMAL);
        leadline_model_destroy(model);
    }
    leadline_options_destroy(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(building_fails_cleanly),
        MODEL_TEST(reading_fails_cleanly),
        cmocka_unit_test(every_method_fails_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
