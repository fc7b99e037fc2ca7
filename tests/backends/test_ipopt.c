/* Ipopt as the local solver. Where it is not built in, only the refusal and the stand-in are tested. */
#include <stdlib.h>

#include "backends/ipopt.h"
#include "nlp/sqp.h"
#include "support/public_model.h"
#include "support/script.h"

static leadline_error try_solve(leadline_model *model, const char *solver, const char *uppersolver,
                                const leadline_callbacks *callbacks) {
    leadline_options *options = leadline_options_create();
    leadline_options_set(options, "solver", solver);
    leadline_options_set(options, "uppersolver", uppersolver);
    leadline_error error = leadline_model_solve(model, options, callbacks);
    leadline_options_destroy(options);
    return error;
}

static const leadline_result *solve(leadline_model *model, const char *solver, const char *uppersolver,
                                    const char *status) {
    assert_succeeds(model, try_solve(model, solver, uppersolver, NULL));
    const leadline_result *result = leadline_model_result(model);
    assert_string_equal(leadline_status_name(leadline_result_status(result)), status);
    return result;
}

static int64_t ipopt_solves(const leadline_result *result) {
    return leadline_result_statistic(result, "ipopt_solves");
}

static leadline_expr add_real(leadline_model *model, double lower, double upper) {
    return add_public_variable(model, LEADLINE_CONTINUOUS, lower, upper);
}

/* Maximise log x + log y − z with x + 2y <= 4 and z >= 1. The start, 0, is undefined. The optimum is at (2, 1, 1). */
static void build_small(leadline_model *model) {
    leadline_expr x = add_real(model, -INFINITY, INFINITY), y = add_real(model, 0, INFINITY), z = add_real(model, 1, 5);
    leadline_expr terms[] = {leadline_unary(LEADLINE_LOG, x), leadline_unary(LEADLINE_LOG, y), z};
    leadline_model_set_objective(model, LEADLINE_MAXIMIZE, leadline_sum(model, 0, 3, terms, (double[]){1, 1, -1}));
    leadline_model_add_constraint(model, -INFINITY, leadline_add(x, leadline_affine(2, y, 0)), 4, NULL);
}

static int count_warning(void *count, leadline_log_level level, const char *line) {
    *(int *)count += level == LEADLINE_LOG_WARNING && strstr(line, "coinor-libipopt-dev");
    return 0;
}

static void asking_for_it_works_or_says_how_to_get_it(void **state) {
    leadline_model *model = *state;
    build_small(model);
    int warnings = 0;
    assert_succeeds(model, try_solve(model, "sqp", "ipopt", &(leadline_callbacks){&warnings, .log = count_warning}));
    assert_near(leadline_result_objective(leadline_model_result(model)), log(2) - 1, 1e-6);
    assert_int_equal(warnings, !ipopt_is_available());
    if (!ipopt_is_available())
        assert_fails(model, try_solve(model, "sqp", "ipopt-required", NULL), LEADLINE_ERROR_UNSUPPORTED,
                     "coinor-libipopt-dev");
    Transcript transcript;
    run_script("sdpsettings('bmibnb.uppersolver', 'ipopt');", &transcript);
    assert_int_equal(strstr(transcript.notes, "'ipopt' is not used") == NULL, ipopt_is_available());
}

static void its_multipliers_have_our_signs_and_prove_a_bound(void **state) {
    build_small(*state);
    const leadline_result *result = solve(*state, "sqp", "ipopt-required", "optimal");
    assert_true(ipopt_solves(result) > 0);
    assert_near(leadline_result_duals(result)[0], 0.5, 1e-6);
    assert_near(leadline_result_reduced_costs(result)[0], 0.0, 0.0);
    assert_near(leadline_result_reduced_costs(result)[2], -1.0, 1e-6);
    assert_at_most(log(2) - 1, leadline_result_bound(result));
    assert_int_equal(ipopt_solves(solve(*state, "sqp", "auto", "optimal")), 0);
}

/* Ipopt finds x² = 1 locally infeasible from 0. */
static void infeasibility_needs_a_proof(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_real(model, -5, 5), square = leadline_power(x, 2);
    leadline_model_add_constraint(model, 1, square, 1, NULL);
    assert_true(ipopt_solves(solve(model, "sqp", "ipopt", "local_optimal")) > 0);
    leadline_model_set_constraint_bounds(model, 0, -INFINITY, 1);
    leadline_model_add_constraint(model, 3, x, INFINITY, NULL);
    solve(model, "sqp", "ipopt", "infeasible");
}

/* Ipopt takes the bound for infinite. */
static void its_infinity_is_not_ours(void **state) {
    leadline_model *model = *state;
    leadline_model_set_objective(model, LEADLINE_MAXIMIZE, add_real(model, 0, 5e19));
    assert_near(leadline_result_objective(solve(model, "sqp", "ipopt", "optimal")), 5e19, 1e10);
}

static double planted(int j) {
    return sin(0.1 * j);
}

/* Each three variables have a given sum, with the multiplier 1, which leaves two degrees of freedom. Every function is
 * shifted so that the KKT conditions hold at the planted point. Returns the minimum. */
static double build_convex_chain(leadline_model *model, int triples) {
    int n = 3 * triples;
    leadline_expr *terms = calloc(2 * (size_t)n, sizeof *terms);
    double minimum = 0.0;
    for (int j = 0; j < n; j++) {
        leadline_expr x = add_real(model, -INFINITY, INFINITY), previous = leadline_variable(model, max_int(j - 1, 0));
        double t = planted(j), gap = t - planted(max_int(j - 1, 0));
        terms[j] = leadline_add(leadline_unary(LEADLINE_EXP, x), leadline_affine(1 - exp(t), x, 0));
        terms[n + j] = leadline_power(leadline_affine(1, leadline_subtract(x, previous), -gap), 2);
        minimum += exp(t) + (1 - exp(t)) * t;
    }
    leadline_model_set_objective(model, LEADLINE_MINIMIZE, leadline_sum(model, 0, 2 * n, terms, NULL));
    for (int j = 0; j < n; j += 3) {
        double sum = planted(j) + planted(j + 1) + planted(j + 2);
        leadline_model_add_constraint(model, sum, leadline_linear(model, 0, 3, (int[]){j, j + 1, j + 2}, NULL), sum,
                                      NULL);
    }
    free(terms);
    return minimum;
}

static void auto_proves_a_convex_model_with_20000_degrees_of_freedom(void **state) {
    double minimum = build_convex_chain(*state, 10000);
    const leadline_result *result = solve(*state, "auto", "auto", "optimal");
    assert_true(ipopt_solves(result) > 0 && leadline_result_statistic(result, "qp_solves") == 0);
    assert_near(leadline_result_objective(result), minimum, 1e-5);
    assert_at_most(leadline_result_bound(result), minimum + 1e-5);
    assert_near(leadline_result_duals(result)[7], 1.0, 1e-6);
}

/* States x with x[k+1] = x[k] + (u[k] − x[k]³)/10 are to follow the planted path, at no cost if they do. */
static void build_tracking(leadline_model *model, int steps) {
    leadline_expr *terms = calloc(2 * (size_t)steps, sizeof *terms), x = add_real(model, 0, 0);
    for (int k = 0; k < steps; k++) {
        leadline_expr u = add_real(model, -3, 3), next = add_real(model, -2, 2),
                      parts[] = {next, x, u, leadline_power(x, 3)};
        leadline_model_add_constraint(model, 0, leadline_sum(model, 0, 4, parts, (double[]){10, -10, -1, 1}), 0, NULL);
        terms[k] = leadline_power(leadline_affine(1, next, -planted(k + 1)), 2);
        terms[steps + k] =
            leadline_power(leadline_affine(1, u, -10 * (planted(k + 1) - planted(k)) - pow(planted(k), 3)), 2);
        x = next;
    }
    leadline_model_set_objective(model, LEADLINE_MINIMIZE, leadline_sum(model, 0, 2 * steps, terms, NULL));
    free(terms);
}

static void sqp_hands_over_a_nonconvex_model_with_20000_degrees_of_freedom(void **state) {
    build_tracking(*state, 20000);
    const leadline_result *result = solve(*state, "sqp", "auto", "local_optimal");
    assert_true(ipopt_solves(result) > 0 && leadline_result_statistic(result, "qp_solves") == 0);
    assert_near(leadline_result_objective(result), 0.0, 1e-8);
}

static void the_global_solver_hands_over_its_local_solves(void **state) {
    build_tracking(*state, LARGEST_DENSE_NULL_SPACE + 1);
    assert_true(ipopt_solves(solve(*state, "global", "auto", "optimal")) > 0);
}

/* Squares of differences along a random graph. Its Hessian would take minutes to factor. */
static void a_hessian_that_fills_in_is_left_out(void **state) {
    enum { SIZE = 20000, TERMS = 6 * SIZE };
    leadline_model *model = *state;
    leadline_expr *terms = calloc(TERMS, sizeof *terms);
    Random random = {1};
    for (int j = 0; j < SIZE; j++)
        terms[j] = leadline_power(leadline_affine(1, add_real(model, -INFINITY, INFINITY), -1), 2);
    for (int k = SIZE; k < TERMS; k++)
        terms[k] = leadline_power(
            leadline_linear(model, 0, 2, (int[]){k % SIZE, random_below(&random, SIZE)}, (double[]){1, -1}), 2);
    leadline_model_set_objective(model, LEADLINE_MINIMIZE, leadline_sum(model, 0, TERMS, terms, NULL));
    free(terms);
    const leadline_result *result = solve(model, "sqp", "auto", "optimal");
    assert_true(ipopt_solves(result) > 0 && leadline_result_statistic(result, "hessian_evaluations") == 0);
    assert_near(leadline_result_objective(result), 0.0, 1e-8);
}

/* (x − 1)⁴, whose evaluations are counted, and of which one sets off an event. */
typedef struct Quartic {
    Context *context;
    int evaluations, eventful;
    void (*event)(Context *context);
    Sqp *sqp;
} Quartic;

static bool quartic_values(void *data, const double *x, NlpParts parts, double *values) {
    (void)parts;
    Quartic *quartic = data;
    if (++quartic->evaluations == quartic->eventful)
        quartic->event(quartic->context);
    values[0] = pow(x[0] - 1, 4);
    return true;
}

static bool quartic_gradients(void *data, const double *x, NlpParts parts, double *entries) {
    (void)data, (void)parts;
    entries[0] = 4 * pow(x[0] - 1, 3);
    return true;
}

static void run_quartic(void *data) {
    Quartic *quartic = data;
    sqp_solve(quartic->sqp, &(SqpRequest){.start = (double[]){50.0}});
}

static void pass_deadline(Context *context) {
    context->deadline = 0.0;
    context->next_poll = 0;
}

static void raise_error(Context *context) {
    context_raise(context, LEADLINE_ERROR_MEMORY, "from inside");
}

static void deadlines_and_errors_end_it(void **state) {
    Context *context = arena_context(*state);
    Quartic quartic = {context, .eventful = 4, .event = raise_error};
    NlpProblem problem = {1,
                          0,
                          &INTERVAL_ALL,
                          .is_linear = (bool[]){false},
                          .has_gradient = (bool[]){true},
                          .jacobian = {(int[]){0, 1}, (int[]){0}},
                          .sign = 1.0,
                          .data = &quartic,
                          .values = quartic_values,
                          .gradients = quartic_gradients};
    Options options = DEFAULT_OPTIONS;
    options.uppersolver = UPPER_IPOPT;
    quartic.sqp = sqp_create(*state, &problem, &options);
    assert_int_equal(context_protect(context, run_quartic, &quartic), LEADLINE_ERROR_MEMORY);
    assert_string_equal(context->message, "from inside");
    assert_int_equal(quartic.evaluations, 4);
    assert_int_equal(sqp_solve(quartic.sqp, &(SqpRequest){.start = (double[]){50.0}})->outcome, SQP_CONVERGED);
    quartic.eventful = quartic.evaluations + 4;
    quartic.event = pass_deadline;
    const SqpResult *result = sqp_solve(quartic.sqp, &(SqpRequest){.start = (double[]){50.0}});
    assert_true(result->outcome == SQP_STOPPED && result->iterations <= 4 && context->statistics.qp_solves == 0);
}

static void *solve_in_thread(void *objective) {
    leadline_model *model = leadline_model_create();
    build_tracking(model, 300);
    bool is_solved = try_solve(model, "sqp", "ipopt", NULL) == LEADLINE_OK;
    *(double *)objective = is_solved ? leadline_result_objective(leadline_model_result(model)) : NAN;
    leadline_model_destroy(model);
    return NULL;
}

static void solves_in_several_threads_agree_exactly(void **state) {
    (void)state;
    pthread_t threads[4];
    double objectives[COUNT_OF(threads)];
    for (int k = 0; k < COUNT_OF(threads); k++)
        assert_int_equal(pthread_create(&threads[k], NULL, solve_in_thread, &objectives[k]), 0);
    for (int k = 0; k < COUNT_OF(threads); k++) {
        pthread_join(threads[k], NULL);
        assert_near(objectives[k], objectives[0], 0.0);
    }
    assert_near(objectives[0], 0.0, 1e-8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(asking_for_it_works_or_says_how_to_get_it),
        MODEL_TEST(its_multipliers_have_our_signs_and_prove_a_bound),
        MODEL_TEST(infeasibility_needs_a_proof),
        MODEL_TEST(its_infinity_is_not_ours),
        MODEL_TEST(auto_proves_a_convex_model_with_20000_degrees_of_freedom),
        MODEL_TEST(sqp_hands_over_a_nonconvex_model_with_20000_degrees_of_freedom),
        MODEL_TEST(the_global_solver_hands_over_its_local_solves),
        MODEL_TEST(a_hessian_that_fills_in_is_left_out),
        ARENA_TEST(deadlines_and_errors_end_it),
        cmocka_unit_test(solves_in_several_threads_agree_exactly),
    };
    if (!ipopt_is_available()) {
        print_message("It is not built in, so all tests but the first are SKIPPED.\n");
        cmocka_set_test_filter("asking_for_it_*");
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
