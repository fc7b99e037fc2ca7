/* The direct interfaces in threads: minimise Σ (a·x − b)² over binaries, as matrices and as callbacks. */
#include <pthread.h>
#include <stdatomic.h>

#include "support/long_search.h"

enum { COUNT = 20, SQUARES = 4 };

typedef struct Squares {
    double a[SQUARES][COUNT], b[SQUARES], hessian[COUNT][COUNT], cost[COUNT], constant;
    double lower[COUNT], upper[COUNT];
    int integers[COUNT];
    pthread_t caller;
    atomic_int stray_calls;
    bool fails_elsewhere;
} Squares;

/* A ridge keeps the relaxation strictly convex. */
static Squares *draw_squares(Arena *arena) {
    Squares *squares = ALLOCATE(arena, Squares, 1);
    Random random = {5};
    squares->caller = pthread_self();
    for (int i = 0; i < SQUARES; i++) {
        for (int j = 0; j < COUNT; j++)
            squares->b[i] += 0.5 * (squares->a[i][j] = 1 + random_below(&random, 50));
        squares->constant += squares->b[i] * squares->b[i];
    }
    for (int j = 0; j < COUNT; j++) {
        squares->upper[j] = squares->hessian[j][j] = 1.0;
        squares->integers[j] = j;
        for (int i = 0; i < SQUARES; i++) {
            squares->cost[j] -= 2.0 * squares->b[i] * squares->a[i][j];
            for (int k = 0; k < COUNT; k++)
                squares->hessian[j][k] += 2.0 * squares->a[i][j] * squares->a[i][k];
        }
    }
    return squares;
}

static int multiply(void *data, int count, const double *vector, double *product) {
    Squares *squares = data;
    bool is_stray = !pthread_equal(pthread_self(), squares->caller);
    int strays = atomic_fetch_add(&squares->stray_calls, is_stray);
    for (int j = 0; j < count; j++) {
        product[j] = 0.0;
        for (int k = 0; k < count; k++)
            product[j] += squares->hessian[j][k] * vector[k];
    }
    return is_stray && squares->fails_elsewhere && strays > 1000;
}

static int gradient(void *data, const double *x, double *out) {
    multiply(data, COUNT, x, out);
    for (int j = 0; j < COUNT; j++)
        out[j] += ((Squares *)data)->cost[j];
    return 0;
}

static int objective(void *data, const double *x, double *out) {
    const Squares *squares = data;
    double slopes[COUNT];
    gradient(data, x, slopes);
    *out = squares->constant;
    for (int j = 0; j < COUNT; j++)
        *out += 0.5 * x[j] * (slopes[j] + squares->cost[j]);
    return 0;
}

static int hessian(void *data, const double *x, double objective_weight, const double *weights, double *out) {
    (void)x;
    (void)weights;
    for (int j = 0; j < COUNT; j++)
        for (int k = 0; k <= j; k++)
            *out++ = objective_weight * ((const Squares *)data)->hessian[j][k];
    return 0;
}

static Found solve_miqp(Squares *squares, bool by_product, const char *settings) {
    leadline_qp *qp = leadline_qp_create(COUNT, 0);
    leadline_options *options = options_from(settings);
    assert_int_equal(by_product ? leadline_qp_set_hessian_product(qp, multiply, squares)
                                : leadline_qp_set_dense_hessian(qp, squares->hessian[0]),
                     LEADLINE_OK);
    leadline_qp_set_cost(qp, squares->cost, squares->constant);
    leadline_qp_set_bounds(qp, squares->lower, squares->upper);
    leadline_miqp_set_integers(qp, COUNT, squares->integers, NULL);
    leadline_error error = leadline_miqp_solve(qp, options, NULL);
    Found found = error == LEADLINE_OK ? found_in(leadline_qp_result(qp)) : (Found){.error = error};
    leadline_options_destroy(options);
    leadline_qp_destroy(qp);
    return found;
}

static Found solve_minlp(Squares *squares, const char *settings) {
    leadline_minlp *minlp = leadline_minlp_create(COUNT, 0, 0);
    leadline_nlp *nlp = leadline_minlp_relaxation(minlp);
    leadline_options *options = options_from(settings);
    leadline_nlp_set_objective(nlp, objective, gradient, squares);
    leadline_nlp_set_hessian(nlp, hessian, squares);
    leadline_nlp_set_bounds(nlp, squares->lower, squares->upper);
    leadline_minlp_set_integers(minlp, COUNT, squares->integers, NULL);
    leadline_error error = leadline_minlp_solve(minlp, options, NULL);
    Found found = error == LEADLINE_OK ? found_in(leadline_minlp_result(minlp)) : (Found){.error = error};
    leadline_options_destroy(options);
    leadline_minlp_destroy(minlp);
    return found;
}

static void callbacks_leave_the_thread_only_if_declared_safe(void **state) {
    Squares *squares = draw_squares(*state);
    Found alone = solve_miqp(squares, false, "threads=1"), shared = solve_miqp(squares, false, "threads=3");
    assert_proved(shared, alone.objective);
    assert_true(shared.moved_nodes > 0);

    assert_int_equal(solve_miqp(squares, true, "threads=3").workers, 1);
    assert_int_equal(solve_minlp(squares, "threads=3 assume_convex=true").workers, 1);
    assert_int_equal(atomic_load(&squares->stray_calls), 0);

    shared = solve_miqp(squares, true, "threads=3 thread_safe_callbacks=true");
    assert_proved(shared, alone.objective);
    assert_true(shared.moved_nodes > 0);
    shared = solve_minlp(squares, "threads=3 thread_safe_callbacks=true assume_convex=true");
    assert_proved(shared, alone.objective);
    assert_true(shared.moved_nodes > 0 && atomic_load(&squares->stray_calls) > 0);
}

static void a_product_that_fails_in_a_worker_proves_nothing(void **state) {
    Squares *squares = draw_squares(*state);
    squares->fails_elsewhere = true;
    Found found = solve_miqp(squares, true, "threads=3 thread_safe_callbacks=true");
    assert_int_equal(found.status, LEADLINE_EVALUATION_ERROR);
    assert_true(isnan(found.bound));
}

static void checkpoints_are_refused_and_not_ignored(void **state) {
    Squares *squares = draw_squares(*state);
    assert_int_equal(solve_miqp(squares, false, "checkpoint=unwritten").error, LEADLINE_ERROR_UNSUPPORTED);
    assert_int_equal(solve_minlp(squares, "resume=unread").error, LEADLINE_ERROR_UNSUPPORTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(callbacks_leave_the_thread_only_if_declared_safe),
        ARENA_TEST(a_product_that_fails_in_a_worker_proves_nothing),
        ARENA_TEST(checkpoints_are_refused_and_not_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
