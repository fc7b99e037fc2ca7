/* The public matrices and relations. */
#include "support/public_model.h"

#include "api/model.h"

static leadline_matrix variables(leadline_model *model, int rows, int columns, double limit, const char *name) {
    return leadline_matrix_variables(model, LEADLINE_CONTINUOUS, rows, columns,
                                     rows == columns ? LEADLINE_SYMMETRIC : LEADLINE_FULL, -limit, limit, name);
}

static leadline_matrix number(leadline_model *model, double value) {
    return leadline_matrix_constant(model, 1, 1, &value);
}

static void assert_values(leadline_matrix matrix, const double *x, int count, const double *expected,
                          double tolerance) {
    double values[16];
    assert_int_equal(leadline_matrix_rows(matrix) * leadline_matrix_columns(matrix), count);
    assert_int_equal(leadline_matrix_value(matrix, x, values), LEADLINE_OK);
    for (int k = 0; k < count; k++)
        assert_near(values[k], expected[k], tolerance);
}

#define assert_entries(matrix, ...)                                                                                    \
    assert_values(matrix, (double[]){1, 2, 3}, COUNT_OF(((double[]){__VA_ARGS__})), (double[]){__VA_ARGS__}, 1e-14)

static double minimum(leadline_model *model, leadline_expr objective) {
    leadline_options *options = leadline_options_create();
    assert_int_equal(leadline_options_set(options, "gap", "1e-7"), LEADLINE_OK);
    assert_int_equal(leadline_options_set(options, "duals", "on"), LEADLINE_OK);
    assert_int_equal(leadline_options_set(options, "save_history", "on"), LEADLINE_OK);
    assert_succeeds(model, leadline_model_set_objective(model, LEADLINE_MINIMIZE, objective));
    assert_succeeds(model, leadline_model_solve(model, options, NULL));
    leadline_options_destroy(options);
    assert_int_equal(leadline_result_status(leadline_model_result(model)), LEADLINE_OPTIMAL);
    return leadline_result_objective(leadline_model_result(model));
}

static void arrays_run_by_rows(void **state) {
    leadline_model *model = *state;
    leadline_matrix p = variables(model, 2, 2, INFINITY, "P");
    leadline_matrix a = leadline_matrix_constant(model, 2, 2, (double[]){0, 1, 2, 0});
    leadline_matrix column = leadline_matrix_block(p, 0, 1, 2, 1);
    assert_string_equal(leadline_model_variable_name(model, 1), "P(2,1)");
    assert_entries(leadline_matrix_multiply(a, p), 2, 3, 2, 4);
    assert_entries(leadline_matrix_solve(a, p), 1, 1.5, 1, 2);
    assert_entries(leadline_matrix_subtract(p, leadline_matrix_transpose(a)), 1, 0, 1, 3);
    assert_entries(leadline_matrix_multiply_entries(a, p), 0, 2, 4, 0);
    assert_entries(leadline_matrix_divide_entries(a, p), 0, 0.5, 1, 0);
    assert_entries(leadline_matrix_binary(LEADLINE_RAISE, p, a), 1, 2, 4, 1);
    assert_entries(leadline_matrix_unary(LEADLINE_ABS, leadline_matrix_scale(-2, column)), 4, 6);
    assert_entries(leadline_matrix_inverse_positive(column), 0.5, 1.0 / 3);
    assert_entries(leadline_matrix_signed_power(leadline_matrix_scale(-1, column), 2), -4, -9);
    assert_entries(leadline_matrix_if(a, p, number(model, 7)), 7, 2, 2, 7);
    assert_bad_argument(model, leadline_matrix_error(leadline_matrix_if(number(model, 1), p, column)), "2x2 and 2x1");
    assert_entries(leadline_matrix_beside(a, column), 0, 1, 2, 2, 0, 3);
    assert_entries(leadline_matrix_above(column, number(model, 7)), 2, 3, 7);
    assert_entries(leadline_matrix_block_diagonal(column, number(model, 7)), 2, 0, 3, 0, 0, 7);
    assert_entries(leadline_matrix_kronecker(column, column), 4, 6, 6, 9);
    assert_entries(leadline_matrix_reshape(a, 1, 4), 0, 2, 1, 0);
    assert_entries(leadline_matrix_diagonal(p), 1, 3);
    leadline_expr scalars[] = {leadline_matrix_trace(p),        leadline_matrix_sum(p),
                               leadline_matrix_norm(p, 1),      leadline_matrix_frobenius_norm(p),
                               leadline_matrix_entropy(column), leadline_matrix_log_sum_exp(column)};
    assert_entries(leadline_matrix_of(model, 2, 3, scalars), 4, 8, 5, sqrt(18), -log(108), 2 + log1p(M_E));
    assert_string_equal(leadline_expr_text(leadline_matrix_entry(leadline_matrix_multiply(p, p), 0, 0)),
                        "P(1,1)^2+P(2,1)^2");
}

static void errors_pass_on_and_change_nothing(void **state) {
    leadline_model *model = *state, *other = leadline_model_create();
    leadline_matrix x = variables(model, 2, 1, INFINITY, "x"), wrong = leadline_matrix_multiply(x, x);
    assert_int_equal(leadline_matrix_rows(wrong), 0);
    assert_bad_argument(model, leadline_model_impose(model, leadline_cut(leadline_semidefinite(wrong)), NULL),
                        "2x1 matrix cannot be multiplied");
    assert_bad_argument(model, leadline_relation_error(leadline_semidefinite(x)), "symmetric");
    assert_bad_argument(model, leadline_matrix_error(leadline_matrix_add(x, number(other, 1))), "another model");
    assert_bad_argument(model, leadline_matrix_error(leadline_matrix_add(x, (leadline_matrix){0})), "never set");
    assert_bad_argument(model, leadline_matrix_error(leadline_matrix_block(x, 1, 0, 2, 1)), "does not lie inside");
    assert_bad_argument(model, leadline_matrix_error(number(model, NAN)), "NaN");
    assert_bad_argument(model, leadline_matrix_error(leadline_matrix_identity(model, -1)), "-1x-1");
    assert_int_equal(leadline_matrix_error(leadline_matrix_identity(NULL, 1)), LEADLINE_ERROR_ARGUMENT);

    leadline_relation box = leadline_compare(x, LEADLINE_AT_MOST, number(model, 1));
    assert_succeeds(model, leadline_model_set_variable_bounds(model, 0, -5, 5));
    assert_bad_argument(model, leadline_model_impose(model, leadline_both(box, leadline_outside(box)), NULL), "x(2)");
    assert_int_equal(leadline_model_variable_count(model), 2);
    assert_int_equal(leadline_model_constraint_count(model), 0);
    assert_bad_argument(model, leadline_matrix_error(leadline_relation_dual(box)), "has not been solved");
    assert_succeeds(model, leadline_model_impose(model, leadline_both(box, box), "box"));
    assert_int_equal(leadline_model_constraint_count(model), 2);
    assert_near(minimum(model, leadline_affine(-2, leadline_matrix_sum(x), 0)), -4, 1e-9);
    assert_values(leadline_relation_dual(box), NULL, 2, (double[]){2, 2}, 1e-9);
    leadline_model_destroy(other);
}

static void a_cone_has_a_multiplier_and_a_solve_a_history(void **state) {
    leadline_model *model = *state;
    leadline_matrix x = variables(model, 2, 1, INFINITY, NULL);
    leadline_relation disc = leadline_second_order_cone(x, leadline_constant(model, 5));
    assert_succeeds(model, leadline_model_impose(model, disc, NULL));
    assert_near(minimum(model, leadline_linear(model, 0, 2, (int[]){0, 1}, (double[]){3, 4})), -25, 1e-4);
    assert_values(leadline_relation_dual(disc), NULL, 3, (double[]){5, 3, 4}, 1e-3);
    assert_int_equal(leadline_model_cone_size(model, leadline_model_cone_count(model) - 1), 3);
    assert_values(leadline_model_cone_dual(model, 0), NULL, 3, (double[]){5, 3, 4}, 1e-3);
    double objective = NAN;
    for (int k = 0; leadline_result_history(leadline_model_result(model), k, &objective, NULL);)
        k++;
    assert_near(objective, leadline_result_objective(leadline_model_result(model)), 0);
}

/* The least trace solves A'P + PA = −I, and the multiplier solves AZ + ZA' = −I. */
static void a_lyapunov_inequality_has_its_multiplier(void **state) {
    leadline_model *model = *state;
    leadline_matrix p = variables(model, 2, 2, INFINITY, "P");
    leadline_matrix pa = leadline_matrix_multiply(p, leadline_matrix_constant(model, 2, 2, (double[]){-1, 2, 0, -3}));
    leadline_matrix decay = leadline_matrix_scale(-1, leadline_matrix_add(pa, leadline_matrix_transpose(pa)));
    leadline_relation stable = leadline_matrix_inequality(leadline_matrix_identity(model, 2), decay);
    assert_succeeds(model, leadline_model_impose(model, stable, "lyapunov"));
    assert_near(minimum(model, leadline_matrix_trace(p)), 5.0 / 6, 1e-5);
    assert_values(p, leadline_result_x(leadline_model_result(model)), 4, (double[]){0.5, 0.25, 0.25, 1.0 / 3}, 1e-4);
    assert_values(leadline_relation_dual(stable), NULL, 4, (double[]){2.0 / 3, 1.0 / 12, 1.0 / 12, 1.0 / 6}, 1e-4);
}

/* No completion of [3 4; 2 x] has a norm below that of its first row, and x = −1.5 attains it. */
static void a_spectral_norm_is_minimised(void **state) {
    leadline_model *model = *state;
    leadline_matrix last = leadline_matrix_beside(number(model, 2), variables(model, 1, 1, INFINITY, "x"));
    leadline_matrix whole = leadline_matrix_above(leadline_matrix_constant(model, 1, 2, (double[]){3, 4}), last);
    assert_near(minimum(model, leadline_matrix_norm(whole, 2)), 5, 1e-5);
}

/* The eigenvalues of [x − 5, 1; 1, −5] are least at the lowest x, where they are −5.75 ± 1.25. */
static void a_largest_eigenvalue_is_minimised_but_not_maximised(void **state) {
    leadline_model *model = *state;
    leadline_matrix corner = leadline_matrix_constant(model, 2, 2, (double[]){1, 0, 0, 0});
    leadline_matrix rest = leadline_matrix_constant(model, 2, 2, (double[]){-5, 1, 1, -5});
    leadline_matrix whole =
        leadline_matrix_add(leadline_matrix_multiply_entries(variables(model, 1, 1, 1.5, "x"), corner), rest);
    leadline_expr largest = leadline_matrix_largest_eigenvalue(whole);
    assert_near(minimum(model, largest), -4.5, 1e-5);
    assert_succeeds(model, leadline_model_set_objective(model, LEADLINE_MAXIMIZE, largest));
    assert_fails(model, leadline_model_solve(model, NULL, NULL), LEADLINE_ERROR_UNSUPPORTED, "the largest eigenvalue");
}

static void a_misused_spectral_norm_is_refused_at_the_solve(void **state) {
    leadline_model *model = *state;
    leadline_expr norm = leadline_matrix_norm(variables(model, 2, 2, 1, NULL), 2);
    assert_succeeds(model, leadline_model_add_constraint(model, 1, norm, INFINITY, NULL));
    assert_fails(model, leadline_model_solve(model, NULL, NULL), LEADLINE_ERROR_UNSUPPORTED, "bounded from above");
}

/* The follower projects z onto y <= 1; z lies in a triangle, in a diamond, and outside the square |z| <= 1. */
static leadline_error impose_operators(leadline_model *model, leadline_matrix z, leadline_matrix y) {
    leadline_matrix one = number(model, 1);
    leadline_relation square = leadline_both(leadline_compare(z, LEADLINE_AT_MOST, one),
                                             leadline_compare(z, LEADLINE_AT_LEAST, leadline_matrix_scale(-1, one)));
    leadline_matrix gap = leadline_matrix_subtract(y, z);
    leadline_relation parts[] = {
        leadline_outside(square),
        leadline_polytope(leadline_matrix_constant(model, 2, 3, (double[]){0, 4, 4, 0, 2, 3}), z),
        leadline_star_polygon(leadline_matrix_constant(model, 2, 4, (double[]){3, 0, -3, 0, 0, 3, 0, -3}),
                              leadline_matrix_constant(model, 2, 1, NULL), z),
        leadline_kkt(leadline_compare(y, LEADLINE_AT_MOST, one),
                     leadline_matrix_sum(leadline_matrix_multiply_entries(gap, gap)), z)};
    leadline_relation all = leadline_both(leadline_both(parts[0], parts[1]), leadline_both(parts[2], parts[3]));
    return leadline_model_impose(model, all, NULL);
}

static void modelling_operators_combine(void **state) {
    leadline_model *model = *state;
    leadline_matrix z = variables(model, 2, 1, 9, "z"), y = variables(model, 2, 1, INFINITY, "y");
    leadline_matrix corners = leadline_vertices(leadline_compare(z, LEADLINE_AT_LEAST, number(model, 8)), z);
    assert_values(corners, NULL, 8, (double[]){8, 8, 9, 9, 8, 9, 8, 9}, 0);
    assert_succeeds(model, impose_operators(model, z, y));
    assert_near(minimum(model, leadline_matrix_sum(y)), 1.5, 1e-5);                             /* at z = (1, 1/2) */
    assert_near(minimum(model, leadline_affine(-1, leadline_variable(model, 0), 0)), -2, 1e-5); /* at z = (2, 1) */
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    leadline_error error = LEADLINE_ERROR_MEMORY;
    for (int failing = 1; error != LEADLINE_OK; failing++) {
        leadline_model *model = leadline_model_create();
        leadline_matrix z = variables(model, 2, 1, 9, "z"), y = variables(model, 2, 1, INFINITY, "y");
        Context *context = &model->handle.context;
        context->failing_allocation = context->allocations + failing;
        error = impose_operators(model, z, y);
        assert_int_equal(error,
                         context->allocations >= context->failing_allocation ? LEADLINE_ERROR_MEMORY : LEADLINE_OK);
        context->failing_allocation = 0;
        assert_int_equal(leadline_model_constraint_count(model) == 0, error != LEADLINE_OK);
        assert_succeeds(model, impose_operators(model, z, y));
        leadline_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(arrays_run_by_rows),
        MODEL_TEST(errors_pass_on_and_change_nothing),
        MODEL_TEST(a_cone_has_a_multiplier_and_a_solve_a_history),
        MODEL_TEST(a_lyapunov_inequality_has_its_multiplier),
        MODEL_TEST(a_spectral_norm_is_minimised),
        MODEL_TEST(a_largest_eigenvalue_is_minimised_but_not_maximised),
        MODEL_TEST(a_misused_spectral_norm_is_refused_at_the_solve),
        MODEL_TEST(modelling_operators_combine),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
