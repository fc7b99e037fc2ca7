/* The public calls that add many things at once. */
#include "support/public_model.h"

static leadline_matrix plain_variables(leadline_model *model, int count) {
    return leadline_model_add_variables(model, count, NULL, NULL, NULL, NULL);
}

static void variables_keep_their_own_data(void **state) {
    leadline_model *model = *state;
    leadline_matrix x =
        leadline_model_add_variables(model, 2, (leadline_variable_type[]){LEADLINE_CONTINUOUS, LEADLINE_INTEGER},
                                     (double[]){-1, 2}, NULL, (const char *[]){NULL, "n"});
    assert_int_equal(leadline_matrix_rows(x), 2);
    assert_null(leadline_model_variable_name(model, 0));
    assert_string_equal(leadline_model_variable_name(model, 1), "n");
    assert_succeeds(model, leadline_model_set_starts(model, (double[]){NAN, 3}));
    assert_bad_argument(model, leadline_model_set_starts(model, (double[]){INFINITY, 4}), "variable 0 is infinite");

    leadline_variable_type type;
    double lower, upper, start;
    assert_succeeds(model, leadline_model_get_variable(model, 1, &type, &lower, &upper, &start));
    assert_true(type == LEADLINE_INTEGER && lower == 2 && upper == INFINITY && start == 3);

    leadline_matrix refused = leadline_model_add_variables(model, 2, NULL, (double[]){0, NAN}, NULL, NULL);
    assert_bad_argument(model, leadline_matrix_error(refused), "variable 3 has the bounds");
    assert_int_equal(leadline_model_variable_count(model), 2);
}

static void a_combination_maps_entries_by_rows(void **state) {
    leadline_model *model = *state;
    leadline_matrix parts[] = {plain_variables(model, 2), leadline_matrix_constant(model, 0, 3, NULL),
                               leadline_matrix_constant(model, 2, 2, (double[]){10, 20, 30, 40})};
    double x[] = {1, 2}, values[4];
    leadline_matrix sums = leadline_matrix_combine(model, 2, 2, 3, parts, 5, (int[]){1, 3, 1, 1, 2},
                                                   (int[]){0, 3, 1, 4, 0}, (double[]){2, 1, 3, -1, 5});
    assert_succeeds(model, leadline_matrix_value(sums, x, values));
    assert_memory_equal(values, ((double[]){0, -22, 5, 20}), sizeof values);

    leadline_matrix selection = leadline_matrix_combine(model, 1, 4, 3, parts, 4, NULL, (int[]){5, 2, 1, 1}, NULL);
    assert_succeeds(model, leadline_matrix_value(selection, x, values));
    assert_memory_equal(values, ((double[]){40, 10, 2, 2}), sizeof values);
}

static leadline_error one_term(leadline_matrix part, int target, int source, double weight) {
    return leadline_matrix_error(leadline_matrix_combine(part.model, 1, 1, 1, &part, 1, &target, &source, &weight));
}

static void a_bad_combination_is_refused(void **state) {
    leadline_model *model = *state;
    leadline_matrix x = plain_variables(model, 2);
    assert_bad_argument(model, one_term(x, 1, 0, 1), "the target 1");
    assert_bad_argument(model, one_term(x, 0, 2, 1), "the source 2");
    assert_bad_argument(model, one_term(x, 0, -1, 1), "the source -1");
    assert_bad_argument(model, one_term(x, 0, 0, NAN), "must be finite");
    assert_bad_argument(
        model, leadline_matrix_error(leadline_matrix_combine(model, 1, 1, 1, NULL, 0, NULL, NULL, NULL)), "parts");
    assert_bad_argument(model, leadline_matrix_error(leadline_matrix_combine(model, 1, 1, 1, &x, 1, NULL, NULL, NULL)),
                        "sources");
}

static void each_entry_names_its_row(void **state) {
    leadline_model *model = *state;
    const char *names[] = {"a", "b", "c", "d"};
    int rows[4];
    leadline_matrix p = leadline_matrix_variables(model, LEADLINE_CONTINUOUS, 2, 2, LEADLINE_SYMMETRIC, -9, 9, NULL);
    leadline_relation capped =
        leadline_compare(p, LEADLINE_AT_MOST, leadline_matrix_constant(model, 2, 2, (double[]){1, 2, INFINITY, 4}));
    assert_succeeds(model, leadline_model_impose_entries(model, capped, names, rows));
    assert_memory_equal(rows, ((int[]){0, 1, -1, 2}), sizeof rows);
    assert_string_equal(leadline_model_constraint_name(model, 1), "b");
    double lower, upper;
    leadline_expr body;
    assert_succeeds(model, leadline_model_get_constraint(model, 1, &lower, &body, &upper));
    assert_true(lower == -INFINITY && upper == 2);
    assert_int_equal(body.node, leadline_variable(model, 1).node);

    leadline_relation mirrored = leadline_compare(p, LEADLINE_EQUAL_TO, leadline_matrix_identity(model, 2));
    assert_succeeds(model, leadline_model_impose_entries(model, mirrored, names, rows));
    assert_memory_equal(rows, ((int[]){3, 4, 4, 5}), sizeof rows);
    assert_string_equal(leadline_model_constraint_name(model, 4), "b");

    assert_bad_argument(model, leadline_model_impose_entries(model, capped, NULL, NULL), "imposed before");
    assert_bad_argument(model, leadline_model_impose_entries(model, leadline_semidefinite(p), NULL, NULL),
                        "comparison");
}

static void an_ordered_set_is_a_relation(void **state) {
    leadline_model *model = *state;
    leadline_matrix x = leadline_matrix_variables(model, LEADLINE_CONTINUOUS, 1, 3, LEADLINE_FULL, 0, 1, "x");
    leadline_matrix gains = leadline_matrix_constant(model, 3, 1, (double[]){3, 2, 1});
    assert_succeeds(model, leadline_model_impose(model, leadline_ordered_set(2, x, (double[]){1, 3, 2}), NULL));
    assert_succeeds(model, leadline_model_set_objective(model, LEADLINE_MAXIMIZE,
                                                        leadline_matrix_sum(leadline_matrix_multiply(x, gains))));
    assert_succeeds(model, leadline_model_solve(model, NULL, NULL));
    assert_near(leadline_result_objective(leadline_model_result(model)), 4, 1e-6);
    assert_bad_argument(model, leadline_relation_error(leadline_ordered_set(1, gains, NULL)), "plain variables");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(variables_keep_their_own_data), MODEL_TEST(a_combination_maps_entries_by_rows),
        MODEL_TEST(a_bad_combination_is_refused),  MODEL_TEST(each_entry_names_its_row),
        MODEL_TEST(an_ordered_set_is_a_relation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
