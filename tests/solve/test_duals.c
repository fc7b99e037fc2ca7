/* The local solve that finds multipliers for a point. */
#include "solve/duals.h"

#include "solve/methods.h"
#include "support/bounded_model.h"
#include "support/testing.h"

/* Rosenbrock's valley, so narrow that SQP takes hundreds of steps to follow it. */
static const char VALLEY[] = "min (1 - x)^2 + 1000000*(y - x^2)^2; x in [-2, 2]; y in [-2, 4];";
static const double FAR_END[] = {-1.5, 2.25};

static Job *job_with_point(Arena *arena, const double *x) {
    Options *options = ALLOCATE(arena, Options, 1);
    options_init(options);
    Job *job = job_create(arena, model_with_choices_fixed(arena, parse_bounded_model(arena, VALLEY), x), options);
    job_offer_point(job, x);
    assert_true(job->result.has_point);
    return job;
}

static void a_solution_gets_its_multipliers(void **state) {
    Job *job = job_with_point(*state, (double[]){1.0, 1.0});
    recover_duals(job, SOLVER_SQP);
    assert_true(job->result.has_duals);
    assert_near(job->result.reduced_costs[0], 0.0, 1e-6);
}

static void a_creeping_solve_is_given_up(void **state) {
    const int64_t *iterations = &arena_context(*state)->statistics.nlp_iterations;
    Job *job = job_with_point(*state, FAR_END);
    recover_duals(job, SOLVER_SQP);
    assert_int_equal(*iterations, 100);
    assert_false(job->result.has_duals);
    assert_memory_equal(job->result.x, FAR_END, sizeof FAR_END);

    /* The limit was the recovery's alone. */
    solve_sqp(job);
    assert_near(job->result.objective, 0.0, 1e-6);
    assert_true(*iterations > 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(a_solution_gets_its_multipliers),
                                       ARENA_TEST(a_creeping_solve_is_given_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
