#include "leadline/nlp.h"

#include <time.h>

#include "api/nlp.h"
#include "support/testing.h"

/* minimise (x − a)² + x y + y² + exp(z)  subject to  x² + z² <= 2,  y z >= −9,  x + y − z = 1,  within [−3, 3]³ */
typedef struct User {
    double a, sign;
    int wrong_gradient, wrong_jacobian, wrong_hessian; /* the entry to spoil, from 1 */
    double failing_x;                                  /* the objective fails beyond it */
    bool fails_by_nan, saw_linear_violation;
    int failures;
    leadline_nlp *nlp;
} User;

static const int JACOBIAN_ROWS[] = {1, 0, 0, 1, 0}, JACOBIAN_COLUMNS[] = {2, 0, 2, 1, 0};
static const int HESSIAN_ROWS[] = {0, 0, 1, 2, 2}, HESSIAN_COLUMNS[] = {0, 1, 1, 1, 2};

static void spoil(double *entries, int number) {
    if (number > 0)
        entries[number - 1] += 0.01;
}

static int objective(void *data, const double *x, double *out) {
    User *user = data;
    for (int j = 0; j < 3; j++)
        assert_at_most(fabs(x[j]), 3.0);
    user->saw_linear_violation = user->saw_linear_violation || fabs(x[0] + x[1] - x[2] - 1.0) > 1e-3;
    bool fails = x[0] > user->failing_x;
    user->failures += fails;
    *out = fails ? NAN : user->sign * (pow(x[0] - user->a, 2) + x[0] * x[1] + x[1] * x[1] + exp(x[2]));
    return fails && !user->fails_by_nan;
}

static int gradient(void *data, const double *x, double *out) {
    const User *user = data;
    out[0] = user->sign * (2 * (x[0] - user->a) + x[1]);
    out[1] = user->sign * (x[0] + 2 * x[1]);
    out[2] = user->sign * exp(x[2]);
    spoil(out, user->wrong_gradient);
    return 0;
}

static int constraints(void *data, const double *x, double *out) {
    (void)data;
    out[0] = x[0] * x[0] + x[2] * x[2];
    out[1] = x[1] * x[2];
    return 0;
}

static int dense_jacobian(void *data, const double *x, double *out) {
    COPY(out, ((double[]){2 * x[0], 0, 2 * x[2], 0, x[2], x[1]}), 6);
    spoil(out, ((const User *)data)->wrong_jacobian);
    return 0;
}

static int sparse_jacobian(void *data, const double *x, double *out) {
    (void)data;
    COPY(out, ((double[]){x[1], x[0], 2 * x[2], x[2], x[0]}), 5);
    return 0;
}

static int dense_hessian(void *data, const double *x, double weight, const double *weights, double *out) {
    const User *user = data;
    weight *= user->sign;
    COPY(out,
         ((double[]){2 * weight + 2 * weights[0], weight, 2 * weight, 0, weights[1],
                     weight * exp(x[2]) + 2 * weights[0]}),
         6);
    spoil(out, weights[1] != 0.0 ? user->wrong_hessian : 0);
    return 0;
}

static int sparse_hessian(void *data, const double *x, double weight, const double *weights, double *out) {
    double dense[6];
    dense_hessian(data, x, weight, weights, dense);
    COPY(out, ((double[]){dense[0], dense[1], dense[2], dense[4], dense[5]}), 5);
    return 0;
}

#define assert_ok(call) assert_int_equal(call, LEADLINE_OK)
#define assert_refused(nlp, call, phrase)                                                                              \
    do {                                                                                                               \
        assert_int_equal(call, LEADLINE_ERROR_ARGUMENT);                                                               \
        assert_contains(leadline_nlp_message(nlp), phrase);                                                            \
    } while (0)

static int create_problem(void **state) {
    User *user = *state = test_calloc(1, sizeof *user);
    *user = (User){.a = 2.0, .sign = 1.0, .failing_x = INFINITY, .nlp = leadline_nlp_create(3, 2, 1)};
    leadline_nlp *nlp = user->nlp;
    return leadline_nlp_set_objective(nlp, objective, gradient, user) ||
           leadline_nlp_set_constraints(nlp, constraints, dense_jacobian, user) ||
           leadline_nlp_set_hessian(nlp, dense_hessian, user) ||
           leadline_nlp_set_linear_dense(nlp, (double[]){1, 1, -1}) ||
           leadline_nlp_set_bounds(nlp, (double[]){-3, -3, -3}, (double[]){3, 3, 3}) ||
           leadline_nlp_set_constraint_bounds(nlp, (double[]){-1e20, -9, 1}, (double[]){2, INFINITY, 1});
}

static int destroy_problem(void **state) {
    leadline_nlp_destroy(((User *)*state)->nlp);
    test_free(*state);
    return 0;
}

/* Solves with one option set, or none, and checks the KKT conditions from the user's own derivatives. */
static double solve_with(User *user, const char *name, const char *value) {
    leadline_options *options = leadline_options_create();
    assert_true(!name || leadline_options_set(options, name, value) == LEADLINE_OK);
    assert_ok(leadline_nlp_solve(user->nlp, options, NULL));
    leadline_options_destroy(options);
    const leadline_result *result = leadline_nlp_result(user->nlp);
    assert_int_equal(leadline_result_status(result), LEADLINE_LOCAL_OPTIMAL);
    const double *x = leadline_result_x(result), *duals = leadline_result_duals(result);
    double slopes[3], rows[6];
    gradient(user, x, slopes);
    dense_jacobian(user, x, rows);
    for (int j = 0; j < 3; j++)
        assert_near(slopes[j],
                    duals[0] * rows[j] + duals[1] * rows[3 + j] + duals[2] * (j < 2 ? 1 : -1) +
                        leadline_result_reduced_costs(result)[j],
                    2e-5);
    assert_at_most(user->sign * duals[0], 0.0);
    return leadline_result_objective(result);
}

static int64_t count_of(const User *user, const char *name) {
    return leadline_result_statistic(leadline_nlp_result(user->nlp), name);
}

static void every_form_gives_the_same_answer(void **state) {
    User *user = *state;
    leadline_nlp *nlp = user->nlp;
    double minimum = solve_with(user, NULL, NULL);
    int64_t iterations = count_of(user, "iterations");
    assert_ok(leadline_nlp_set_jacobian_pattern(nlp, 5, JACOBIAN_ROWS, JACOBIAN_COLUMNS));
    assert_ok(leadline_nlp_set_hessian_pattern(nlp, 5, HESSIAN_ROWS, HESSIAN_COLUMNS));
    assert_ok(leadline_nlp_set_constraints(nlp, constraints, sparse_jacobian, user));
    assert_ok(leadline_nlp_set_hessian(nlp, sparse_hessian, user));
    assert_ok(
        leadline_nlp_set_linear_sparse(nlp, 4, (int[]){0, 0, 0, 0}, (int[]){2, 0, 1, 2}, (double[]){2, 1, 1, -3}));
    assert_near(solve_with(user, NULL, NULL), minimum, 1e-12);
    assert_int_equal(count_of(user, "iterations"), iterations);
    const double *x = leadline_nlp_last_array(nlp, LEADLINE_NLP_X),
                 *entries = leadline_nlp_last_array(nlp, LEADLINE_NLP_JACOBIAN);
    assert_true(entries[0] == x[1] && entries[1] == 2 * x[0] && entries[4] == 0.0);

    assert_near(solve_with(user, "hessian", "quasi-newton"), minimum, 1e-7);
    assert_int_equal(count_of(user, "hessian_evaluations"), 0);
    assert_ok(leadline_nlp_set_scales(nlp, (double[]){0.1, 10, 3}, (double[]){100, 1, 0.01}));
    assert_near(solve_with(user, NULL, NULL), minimum, 1e-7);
    assert_ok(leadline_nlp_set_hessian(nlp, NULL, NULL));
    assert_ok(leadline_nlp_set_constraints(nlp, constraints, NULL, user));
    assert_near(solve_with(user, NULL, NULL), minimum, 1e-7);
    assert_ok(leadline_nlp_set_objective(nlp, objective, NULL, user));
    assert_near(solve_with(user, NULL, NULL), minimum, 1e-7);
    assert_int_equal(count_of(user, "gradient_evaluations"), 0);
}

static void maximising_turns_the_signs(void **state) {
    User *user = *state;
    double minimum = solve_with(user, NULL, NULL);
    user->sign = -1.0;
    assert_ok(leadline_nlp_set_maximize(user->nlp, 1));
    assert_near(solve_with(user, NULL, NULL), -minimum, 1e-12);
    double slopes[3];
    gradient(user, leadline_nlp_last_array(user->nlp, LEADLINE_NLP_X), slopes);
    assert_near(leadline_nlp_last_array(user->nlp, LEADLINE_NLP_GRADIENT)[0], slopes[0], 0.0);
}

static void linear_rows_come_first_unless_switched_off(void **state) {
    User *user = *state;
    double minimum = solve_with(user, NULL, NULL);
    assert_false(user->saw_linear_violation);
    assert_near(solve_with(user, "Nonlin", "1"), minimum, 1e-7);
    assert_true(user->saw_linear_violation);
}

static void a_warm_loop_is_short_and_allocates_nothing(void **state) {
    User *user = *state;
    solve_with(user, NULL, NULL);
    int64_t cold = count_of(user, "iterations"), allocations = user->nlp->handle.context.allocations;
    assert_ok(leadline_nlp_set_warm_start(user->nlp, 1));
    for (int k = 0; k < 10; k++) {
        user->a += 0.01;
        assert_ok(
            leadline_nlp_set_linear_sparse(user->nlp, 3, (int[]){0, 0, 0}, (int[]){0, 1, 2}, (double[]){1, 1, -1}));
        solve_with(user, NULL, NULL);
        assert_true(count_of(user, "iterations") < cold);
        assert_int_equal(count_of(user, "qp_cold_starts"), 0);
    }
    assert_int_equal(user->nlp->handle.context.allocations, allocations);
}

static void failing_callbacks_shorten_the_step(void **state) {
    User *user = *state;
    double minimum = solve_with(user, NULL, NULL);
    user->failing_x = leadline_nlp_last_array(user->nlp, LEADLINE_NLP_X)[0] + 0.02;
    for (int way = 0; way < 4; way++) {
        user->fails_by_nan = way % 2 == 1;
        user->failures = 0;
        assert_ok(leadline_nlp_set_start(user->nlp, way < 2 ? NULL : (double[]){2.5, -1, 0.5}, NULL));
        assert_near(solve_with(user, "rho", "10"), minimum, 1e-7);
        assert_true(user->failures > 0);
    }
    user->failing_x = -INFINITY;
    assert_ok(leadline_nlp_solve(user->nlp, NULL, NULL));
    assert_int_equal(leadline_result_status(leadline_nlp_result(user->nlp)), LEADLINE_EVALUATION_ERROR);
    assert_int_equal(leadline_nlp_last_outcome(user->nlp), LEADLINE_NLP_EVALUATION_ERROR);
    assert_null(leadline_nlp_last_array(user->nlp, LEADLINE_NLP_GRADIENT));
}

static void the_last_iterate_is_described(void **state) {
    User *user = *state;
    leadline_nlp *nlp = user->nlp;
    assert_null(leadline_nlp_result(nlp));
    assert_int_equal(leadline_nlp_variable_state(nlp, 0), LEADLINE_NLP_UNKNOWN);
    assert_ok(leadline_nlp_set_bounds(nlp, (double[]){-3, -0.5, -3}, (double[]){3, 3, 3}));
    double minimum = solve_with(user, NULL, NULL);
    assert_near(leadline_nlp_last_measure(nlp, LEADLINE_NLP_OBJECTIVE), minimum, 0.0);
    assert_at_most(leadline_nlp_last_measure(nlp, LEADLINE_NLP_KKT_RESIDUAL), 1e-6);
    assert_int_equal(leadline_nlp_variable_state(nlp, 1), LEADLINE_NLP_AT_LOWER);
    assert_int_equal(leadline_nlp_constraint_state(nlp, 0), LEADLINE_NLP_AT_UPPER);
    assert_int_equal(leadline_nlp_constraint_state(nlp, 1), LEADLINE_NLP_FREE);
    assert_int_equal(leadline_nlp_constraint_state(nlp, 2), LEADLINE_NLP_FIXED);
    assert_int_equal(leadline_nlp_constraint_state(nlp, 3), LEADLINE_NLP_UNKNOWN);

    assert_ok(leadline_nlp_set_constraint_bounds(nlp, (double[]){-INFINITY, -9, 1}, (double[]){-1, INFINITY, 1}));
    assert_ok(leadline_nlp_solve(nlp, NULL, NULL));
    assert_int_equal(leadline_nlp_last_outcome(nlp), LEADLINE_NLP_LOCALLY_INFEASIBLE);
    assert_null(leadline_result_x(leadline_nlp_result(nlp)));
    assert_near(leadline_nlp_last_measure(nlp, LEADLINE_NLP_VIOLATION), 1.0, 1e-3);
    assert_ok(leadline_nlp_set_constraint_bounds(nlp, (double[]){0, -9, 10}, NULL));
    assert_ok(leadline_nlp_solve(nlp, NULL, NULL));
    assert_int_equal(leadline_nlp_last_outcome(nlp), LEADLINE_NLP_LINEAR_INFEASIBLE);
    assert_int_equal(leadline_result_status(leadline_nlp_result(nlp)), LEADLINE_LOCALLY_INFEASIBLE);
}

static void assert_found(User *user, int constraint, int variable, int second_variable, const char *phrase) {
    leadline_derivative_report report;
    assert_ok(leadline_nlp_check_derivatives(user->nlp, (double[]){3, 0.7, -1.1}, &report));
    assert_int_equal(report.wrong_count, 1);
    assert_true(report.constraint == constraint && report.variable == variable &&
                report.second_variable == second_variable);
    assert_contains(leadline_nlp_message(user->nlp), phrase);
    user->wrong_gradient = user->wrong_jacobian = user->wrong_hessian = 0;
}

static void the_checker_names_the_wrong_entry(void **state) {
    User *user = *state;
    leadline_derivative_report report;
    assert_ok(leadline_nlp_check_derivatives(user->nlp, NULL, &report));
    assert_int_equal(report.wrong_count, 0);
    user->wrong_gradient = 1;
    assert_found(user, -1, 0, -1, "the objective by x[0] is given as 2.71, but differences give 2.7");
    user->wrong_jacobian = 6;
    assert_found(user, 1, 2, -1, "constraint 1 by x[2]");
    user->wrong_hessian = 5;
    assert_found(user, 1, 2, 1, "second derivative of constraint 1 by x[2] and x[1]");
    assert_ok(leadline_nlp_set_constraints(user->nlp, constraints, sparse_jacobian, user));
    assert_ok(leadline_nlp_set_jacobian_pattern(user->nlp, 5, JACOBIAN_ROWS, JACOBIAN_COLUMNS));
    assert_ok(leadline_nlp_check_derivatives(user->nlp, (double[]){1, 2, 3}, &report));
    assert_int_equal(report.wrong_count, 0);
    user->failing_x = -INFINITY;
    assert_refused(user->nlp, leadline_nlp_check_derivatives(user->nlp, NULL, &report), "fails at the point");
}

static int count_lines(void *data, leadline_log_level level, const char *line) {
    (void)level;
    (void)line;
    return --*(int *)data == 0;
}

static void the_log_has_a_line_an_iteration_and_can_stop(void **state) {
    User *user = *state;
    int left = 1000;
    leadline_callbacks callbacks = {.data = &left, .log = count_lines};
    assert_ok(leadline_nlp_solve(user->nlp, NULL, &callbacks));
    assert_int_equal(1000 - left, count_of(user, "iterations") + 2); /* the heading, and the start */
    left = 3;
    assert_ok(leadline_nlp_solve(user->nlp, NULL, &callbacks));
    assert_int_equal(leadline_result_status(leadline_nlp_result(user->nlp)), LEADLINE_INTERRUPTED);
    assert_int_equal(count_of(user, "iterations"), 1);
}

typedef struct Sightings {
    User *user;
    int count, limit;
    double objective;
} Sightings;

static int observe(void *data, const double *x, double value) {
    Sightings *sightings = data;
    objective(sightings->user, x, &sightings->objective);
    assert_near(value, sightings->objective, 1e-12);
    return ++sightings->count == sightings->limit;
}

static void an_observer_sees_each_step_and_can_stop(void **state) {
    Sightings sightings = {*state, .limit = -1};
    leadline_nlp *nlp = sightings.user->nlp;
    assert_ok(leadline_nlp_set_observer(nlp, observe, &sightings));
    double minimum = solve_with(sightings.user, NULL, NULL);
    assert_near(sightings.objective, minimum, 1e-9);
    assert_true(sightings.count > 1);
    sightings.limit = sightings.count + 1;
    assert_ok(leadline_nlp_solve(nlp, NULL, NULL));
    assert_int_equal(leadline_result_status(leadline_nlp_result(nlp)), LEADLINE_INTERRUPTED);
    assert_int_equal(sightings.count, sightings.limit);
}

static int slow_objective(void *data, const double *x, double *out) {
    nanosleep(&(struct timespec){.tv_nsec = 30000000}, NULL);
    return objective(data, x, out);
}

static int stop_at_third_report(void *data, const leadline_progress *progress) {
    (void)progress;
    return ++*(int *)data == 3;
}

/* The whole solve is less counted work than lies between two polls. */
static void slow_callbacks_can_be_stopped(void **state) {
    User *user = *state;
    int reports = 0;
    assert_ok(leadline_nlp_set_objective(user->nlp, slow_objective, gradient, user));
    assert_ok(leadline_nlp_solve(user->nlp, NULL, &(leadline_callbacks){&reports, .progress = stop_at_third_report}));
    assert_int_equal(leadline_result_status(leadline_nlp_result(user->nlp)), LEADLINE_INTERRUPTED);
}

static void bad_arguments_change_nothing(void **state) {
    User *user = *state;
    leadline_nlp *nlp = user->nlp;
    double minimum = solve_with(user, NULL, NULL);
    assert_refused(nlp, leadline_nlp_set_bounds(nlp, (double[]){2, 2, NAN}, NULL), "variable 2");
    assert_refused(nlp, leadline_nlp_set_scales(nlp, NULL, (double[]){1, 0, 1}), "constraint 1 has the scale 0");
    assert_refused(nlp, leadline_nlp_set_start(nlp, (double[]){0, INFINITY, 0}, NULL), "variable 1");
    assert_refused(nlp, leadline_nlp_set_linear_dense(nlp, (double[]){1, NAN, 0}), "at (0, 1)");
    assert_refused(nlp, leadline_nlp_set_jacobian_pattern(nlp, 1, (int[]){2}, (int[]){0}), "entry 0 of the Jacobian");
    assert_refused(nlp, leadline_nlp_set_hessian_pattern(nlp, 1, NULL, NULL), "NULL");
    assert_refused(nlp, leadline_nlp_set_objective(nlp, NULL, gradient, user), "no value");
    assert_near(solve_with(user, NULL, NULL), minimum, 1e-12);

    assert_null(leadline_nlp_create(-1, 0, 0));
    assert_int_equal(leadline_nlp_solve(NULL, NULL, NULL), LEADLINE_ERROR_ARGUMENT);
    for (int rows = 0; rows < 2; rows++) {
        leadline_nlp *bare = leadline_nlp_create(0, rows, 0);
        assert_int_equal(leadline_nlp_solve(bare, NULL, NULL), rows ? LEADLINE_ERROR_ARGUMENT : LEADLINE_OK);
        leadline_nlp_destroy(bare);
    }
}

static void each_failed_allocation_is_an_error(void **state) {
    User *user = *state;
    Context *context = &user->nlp->handle.context;
    int number = 0;
    for (leadline_error error = LEADLINE_ERROR_MEMORY; error != LEADLINE_OK;) {
        assert_int_equal(error, LEADLINE_ERROR_MEMORY);
        assert_ok(leadline_nlp_set_maximize(user->nlp, 1)); /* a change of structure, so that all is made anew */
        assert_ok(leadline_nlp_set_maximize(user->nlp, 0));
        context->failing_allocation = context->allocations + ++number;
        error = leadline_nlp_solve(user->nlp, NULL, NULL);
        context->failing_allocation = 0;
        solve_with(user, NULL, NULL);
    }
    assert_true(number > 20);
}

#define PROBLEM_TEST(function) cmocka_unit_test_setup_teardown(function, create_problem, destroy_problem)

int main(void) {
    const struct CMUnitTest tests[] = {PROBLEM_TEST(every_form_gives_the_same_answer),
                                       PROBLEM_TEST(maximising_turns_the_signs),
                                       PROBLEM_TEST(linear_rows_come_first_unless_switched_off),
                                       PROBLEM_TEST(a_warm_loop_is_short_and_allocates_nothing),
                                       PROBLEM_TEST(failing_callbacks_shorten_the_step),
                                       PROBLEM_TEST(the_last_iterate_is_described),
                                       PROBLEM_TEST(the_checker_names_the_wrong_entry),
                                       PROBLEM_TEST(the_log_has_a_line_an_iteration_and_can_stop),
                                       PROBLEM_TEST(an_observer_sees_each_step_and_can_stop),
                                       PROBLEM_TEST(slow_callbacks_can_be_stopped),
                                       PROBLEM_TEST(bad_arguments_change_nothing),
                                       PROBLEM_TEST(each_failed_allocation_is_an_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
