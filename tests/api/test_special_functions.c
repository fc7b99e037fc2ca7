/* The special, reciprocal and entropy functions through the public API, each in models with known global optima. */
#include "support/public_model.h"

static void assert_optimum(leadline_model *model, const char *solver, leadline_sense sense, leadline_expr objective,
                           double expected) {
    leadline_options *options = leadline_options_create();
    assert_int_equal(leadline_options_set(options, "solver", solver), LEADLINE_OK);
    assert_int_equal(leadline_options_set_real(options, "gap", 1e-6), LEADLINE_OK);
    assert_succeeds(model, leadline_model_set_objective(model, sense, objective));
    assert_succeeds(model, leadline_model_solve(model, options, NULL));
    leadline_options_destroy(options);
    const leadline_result *result = leadline_model_result(model);
    assert_string_equal(leadline_status_name(leadline_result_status(result)), "optimal");
    assert_near(leadline_result_objective(result), expected, 1e-5);
    assert_near(leadline_result_bound(result), expected, 1e-5);
}

static leadline_expr add_real(leadline_model *model, double lower, double upper) {
    return add_public_variable(model, LEADLINE_CONTINUOUS, lower, upper);
}

/* The least and the largest of f(x) − slope · x, from SciPy's functions on a fine grid, refined by Brent's method. */
static void each_function_reaches_its_extremes(void **state) {
    static const struct {
        leadline_unary_operator op;
        double lower, upper, slope, least, largest;
    } cases[] = {
        {LEADLINE_LOGISTIC, -6, 5, 0.1, 0.31904537, 0.68095463},
        {LEADLINE_ERFC, -2, 3, -0.3, 0.44887583, 1.55112417},
        {LEADLINE_ERFCX, -1, 6, -0.5, 0.86557709, 4.50898008},
        {LEADLINE_ERFINV, -0.9, 0.95, 1.5, -0.31717107, 0.31717107},
        {LEADLINE_ERFCINV, 0.1, 1.8, -1.4, 1.15069518, 1.64930482},
        {LEADLINE_GAMMA, 0.2, 4, 0.5, -0.00354961, 4.49084371},
        {LEADLINE_GAMMALN, 0.1, 9, 1, -2.31459701, 2.15271265},
        {LEADLINE_DIGAMMA, 0.3, 6, 1, -4.29388233, -1.46105433},
        {LEADLINE_EXPINT, 0.1, 5, -0.3, 0.51598499, 1.85292396},
        {LEADLINE_LAMBERTW, -0.3, 9, 0.4, -1.92098358, 0.17029080},
        {LEADLINE_SEC, 2, 4.4, 1, -7.65380100, -3.74737287},
        {LEADLINE_CSC, 0.2, 3, -1, 2.17657654, 10.08616740},
        {LEADLINE_COT, 0.4, 2.8, -2, 2.57079633, 3.71238898},
        {LEADLINE_SECH, -5, 4, 0.03, -0.08338101, 1.00045017},
        {LEADLINE_CSCH, 0.3, 4, -1, 1.84742644, 4.03664357},
        {LEADLINE_COTH, -4, -0.3, -1, -5.00067115, -2.29558715},
        {LEADLINE_ASEC, -4, 5, 0.1, -0.10000000, 3.24159265},
        {LEADLINE_ACSC, -4, 5, -0.8, -3.45268026, 4.20135792},
        {LEADLINE_ACOT, 0.1, 5, -0.2, 0.86364761, 1.49112767},
        {LEADLINE_ASECH, 0.1, 1, -2.6, 2.60000000, 3.25322285},
        {LEADLINE_ACSCH, 0.2, 5, -0.5, 1.35766821, 2.69869011},
        {LEADLINE_ACOTH, 1.1, 5, -0.4, 1.34478684, 2.20273255},
    };
    leadline_model *model = *state;
    leadline_expr x = add_real(model, 0, 0);
    for (int k = 0; k < COUNT_OF(cases); k++) {
        assert_succeeds(model, leadline_model_set_variable_bounds(model, 0, cases[k].lower, cases[k].upper));
        leadline_expr tilt = leadline_affine(cases[k].slope, x, 0);
        leadline_expr entry =
            leadline_matrix_entry(leadline_matrix_unary(cases[k].op, leadline_matrix_scalar(x)), 0, 0);
        assert_optimum(model, "global", LEADLINE_MINIMIZE, leadline_subtract(leadline_unary(cases[k].op, x), tilt),
                       cases[k].least);
        assert_optimum(model, "auto", LEADLINE_MAXIMIZE, leadline_subtract(entry, tilt), cases[k].largest);
    }
}

static void domains_bound_a_free_variable(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_real(model, -INFINITY, INFINITY);
    assert_optimum(model, "auto", LEADLINE_MINIMIZE, leadline_unary(LEADLINE_GAMMA, x), 0.8856031944);
    assert_optimum(model, "auto", LEADLINE_MINIMIZE, leadline_unary(LEADLINE_GAMMALN, x), -0.1214862905);
    assert_optimum(model, "auto", LEADLINE_MINIMIZE, leadline_unary(LEADLINE_LAMBERTW, x), -1);
    assert_optimum(model, "auto", LEADLINE_MINIMIZE, leadline_unary(LEADLINE_ASECH, x), 0);
    assert_optimum(model, "auto", LEADLINE_MAXIMIZE, leadline_unary(LEADLINE_ASEC, x), M_PI);
    assert_optimum(model, "auto", LEADLINE_MAXIMIZE, leadline_unary(LEADLINE_SECH, x), 1);
}

/* A local method says "optimal" only of a model that it knows to be convex. Along x, the relative entropy is least at
 * y/e and the perspective at y. */
static void perspectives_are_jointly_convex(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_real(model, 0, 10), y = add_real(model, 0, 10);
    leadline_expr pull = leadline_power(leadline_affine(1, y, -2), 2);
    double entropy = -2 / M_E - 1 / (4 * M_E * M_E);
    for (int k = 0; k < 2; k++) {
        const char *solver = k ? "global" : "sqp";
        assert_optimum(model, solver, LEADLINE_MINIMIZE,
                       leadline_add(leadline_binary(LEADLINE_RELATIVE_ENTROPY, x, y), pull), entropy);
        assert_optimum(model, solver, LEADLINE_MAXIMIZE,
                       leadline_subtract(leadline_binary(LEADLINE_PERSPECTIVE_LOG, x, y), pull), -entropy);
        assert_optimum(model, solver, LEADLINE_MINIMIZE,
                       leadline_add(leadline_binary(LEADLINE_PERSPECTIVE_EXP, x, y), pull), 2 * M_E - M_E * M_E / 4);
    }
}

/* A convex function is largest at a vertex: here at (2.5, 1) and (1, 2.5). */
static void perspectives_can_be_maximised(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_real(model, 1, 3), y = add_real(model, 1, 3);
    assert_succeeds(model, leadline_model_add_constraint(model, -INFINITY, leadline_add(x, y), 3.5, NULL));
    leadline_matrix logarithm =
        leadline_matrix_binary(LEADLINE_PERSPECTIVE_LOG, leadline_matrix_scalar(x), leadline_matrix_scalar(y));
    assert_optimum(model, "auto", LEADLINE_MAXIMIZE, leadline_binary(LEADLINE_RELATIVE_ENTROPY, x, y), 2.5 * log(2.5));
    assert_optimum(model, "auto", LEADLINE_MINIMIZE, leadline_matrix_sum(logarithm), -2.5 * log(2.5));
    assert_optimum(model, "auto", LEADLINE_MAXIMIZE, leadline_binary(LEADLINE_PERSPECTIVE_EXP, x, y), exp(2.5));
}

/* For given x the best y is x, and the entropy of x is least where x is most uneven. */
static void cross_entropy_is_minimised_in_both_arguments(void **state) {
    leadline_model *model = *state;
    leadline_matrix x = leadline_matrix_variables(model, LEADLINE_CONTINUOUS, 2, 1, LEADLINE_FULL, -1, 0.7, "x");
    leadline_matrix y = leadline_matrix_variables(model, LEADLINE_CONTINUOUS, 2, 1, LEADLINE_FULL, -1, 1, "y");
    assert_succeeds(model, leadline_model_add_constraint(model, 1, leadline_matrix_sum(x), 1, NULL));
    assert_succeeds(model, leadline_model_add_constraint(model, 1, leadline_matrix_sum(y), 1, NULL));
    assert_optimum(model, "auto", LEADLINE_MINIMIZE,
                   leadline_matrix_sum(leadline_matrix_binary(LEADLINE_CROSS_ENTROPY, x, y)),
                   -0.7 * log(0.7) - 0.3 * log(0.3));
}

static void the_origin_is_in_the_domains(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_real(model, -1, 1), y = add_public_variable(model, LEADLINE_INTEGER, 0, 1);
    leadline_expr cost = leadline_sum(model, 0, 2, (leadline_expr[]){x, y}, (double[]){-1, 5});
    for (leadline_binary_operator op = LEADLINE_RELATIVE_ENTROPY; op <= LEADLINE_PERSPECTIVE_EXP; op++)
        assert_optimum(model, "auto", LEADLINE_MINIMIZE, leadline_add(leadline_binary(op, x, y), cost), 0);
}

static void interpolation_is_exact_and_keeps_to_its_knots(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_real(model, -INFINITY, INFINITY);
    const double knots[] = {6, 4, 3, 1, 0, -2}, values[] = {4, -1, 2, -3, 5, 1};
    leadline_matrix table = leadline_matrix_interpolate(COUNT_OF(knots), knots, values, leadline_matrix_scalar(x));
    leadline_expr tilted = leadline_matrix_sum(leadline_matrix_add(table, leadline_matrix_scalar(x)));
    assert_optimum(model, "auto", LEADLINE_MINIMIZE, tilted, -2);
    assert_optimum(model, "auto", LEADLINE_MAXIMIZE, tilted, 10);
    double value = 0;
    assert_succeeds(model, leadline_matrix_value(table, (double[]){2.5}, &value));
    assert_near(value, 0.75, 1e-15);
    assert_succeeds(model, leadline_matrix_value(table, (double[]){6.001}, &value));
    assert_true(isnan(value));
}

/* With whole knots, x + y = 100 puts both at knots where the sum is least. */
static void a_long_rough_table_is_solved(void **state) {
    enum { LAST = 100 };
    leadline_model *model = *state;
    leadline_expr x = add_real(model, -INFINITY, INFINITY), y = add_real(model, -INFINITY, INFINITY);
    double knots[LAST + 1], values[LAST + 1], least = INFINITY;
    Random random = {1};
    for (int k = 0; k <= LAST; k++) {
        knots[k] = k;
        values[k] = random_real(&random, 0.0, 1.0);
    }
    for (int k = 0; k <= LAST; k++)
        least = min_real(least, values[k] + values[LAST - k]);
    assert_succeeds(model, leadline_model_add_constraint(model, LAST, leadline_add(x, y), LAST, NULL));
    leadline_expr sum = leadline_add(leadline_interpolate(LAST + 1, knots, values, x),
                                     leadline_interpolate(LAST + 1, knots, values, y));
    assert_optimum(model, "auto", LEADLINE_MINIMIZE, sum, least);
}

/* Round-off makes the slopes of the straight part rise and fall. */
static void convex_data_give_a_convex_function(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_real(model, 0.05, 5);
    double knots[31], values[31];
    for (int k = 0; k < COUNT_OF(knots); k++) {
        knots[k] = 0.1 * k;
        values[k] = max_real(knots[k] / 3, knots[k] * knots[k] - 4);
    }
    leadline_expr cost = leadline_add(leadline_interpolate(COUNT_OF(knots), knots, values, x),
                                      leadline_power(leadline_affine(1, x, -1), 2));
    assert_optimum(model, "sqp", LEADLINE_MINIMIZE, cost, 11.0 / 36);
}

static void assert_table_refused(leadline_expr x, int count, const double *knots, const double *values,
                                 const char *phrase) {
    assert_bad_argument(x.model, leadline_expr_error(leadline_interpolate(count, knots, values, x)), phrase);
}

static void bad_tables_are_refused(void **state) {
    leadline_expr x = add_real(*state, 0, 1);
    const double rising[] = {0, 1, 2};
    assert_table_refused(x, 1, rising, rising, "at least 2 points");
    assert_table_refused(x, 3, rising, NULL, "NULL");
    assert_table_refused(x, 3, (double[]){0, 1, 1}, rising, "the knot 1 follows 1");
    assert_table_refused(x, 3, (double[]){0, 2, 1}, rising, "the knot 1 follows 2");
    assert_table_refused(x, 3, rising, (double[]){0, NAN, 1}, "must be finite");
    assert_table_refused(x, 2, (double[]){0, 1e-300}, (double[]){0, 1e300}, "overflows");
    assert_table_refused(leadline_constant(*state, 3), 3, rising, rising, "3 lies outside the knots");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(each_function_reaches_its_extremes),
        MODEL_TEST(domains_bound_a_free_variable),
        MODEL_TEST(perspectives_are_jointly_convex),
        MODEL_TEST(perspectives_can_be_maximised),
        MODEL_TEST(cross_entropy_is_minimised_in_both_arguments),
        MODEL_TEST(the_origin_is_in_the_domains),
        MODEL_TEST(interpolation_is_exact_and_keeps_to_its_knots),
        MODEL_TEST(a_long_rough_table_is_solved),
        MODEL_TEST(convex_data_give_a_convex_function),
        MODEL_TEST(bad_tables_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
