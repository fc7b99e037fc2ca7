/* HiGHS as the source of bases. Where it is not built in, only the refusal is tested. */
#include "backends/highs.h"
#include "support/random_lp.h"
#include "support/script.h"

static LpStatus solve_by(Lp *lp, LpSolver solver) {
    lp_choose_solver(lp, solver);
    return lp_solve(lp, INFINITY, LP_NO_ITERATION_LIMIT);
}

static void asking_for_it_works_or_says_how_to_get_it(void **state) {
    (void)state;
    const char *script =
        "x = intvar(2,1); optimize([x >= 0, [2 3; 5 2]*x <= 11], -[4 3]*x, sdpsettings('lpsolver', 'highs'));";
    Transcript transcript;
    try_script(script, NULL, &transcript);
    assert_int_equal(transcript.error, highs_is_available() ? LEADLINE_OK : LEADLINE_ERROR_UNSUPPORTED);
    if (highs_is_available())
        assert_near(transcript.objective, -13, 1e-9);
    else
        assert_contains(transcript.message, "conda-forge: highs");
    run_script("sdpsettings('bmibnb.lpsolver', 'highs'); sdpsettings('bmibnb.lpsolver', 'glpk');", &transcript);
    assert_contains(transcript.notes, "'bmibnb.lpsolver' has no counterpart");
}

static void its_answers_are_certified(void **state) {
    int counts[LP_TROUBLE + 1] = {0};
    for (int seed = 0; seed < 300; seed++) {
        Arena *arena = arena_create(*state);
        RandomLp source =
            random_lp(arena, (LpRecipe){1 + seed % 37, seed % 53, 2 + seed % 7, .spread = seed % 3}, (uint64_t)seed);
        for (int round = 0; round < 2; round++) {
            LpStatus status = solve_by(source.lp, LP_SOLVER_HIGHS);
            assert_lp_certified(arena, source.lp, status);
            counts[status]++;
            random_lp_set_bounds(&source, 0);
        }
        arena_destroy(arena);
    }
    assert_true(counts[LP_OPTIMAL] > 30 && counts[LP_INFEASIBLE] > 30 && counts[LP_UNBOUNDED] > 30);
}

static Lp *larger_program(Arena *arena) {
    return random_lp(arena, (LpRecipe){200, 400, 8, .is_boxed = true, .is_feasible = true}, 1).lp;
}

/* With a state misread in either direction, one of the two methods would have to pivot again. */
static void bases_pass_both_ways(void **state) {
    const Statistics *statistics = &arena_context(*state)->statistics;
    Lp *lp = larger_program(*state);
    assert_int_equal(solve_by(lp, LP_SOLVER_HIGHS), LP_OPTIMAL);
    assert_true(statistics->highs_iterations > 100);
    assert_int_equal(statistics->lp_iterations, statistics->highs_iterations);
    assert_int_equal(solve_by(lp, LP_SOLVER_HIGHS), LP_OPTIMAL);
    assert_int_equal(statistics->highs_solves, 2);
    assert_int_equal(lp_iterations(lp), 0);
}

/* HiGHS takes the bound for infinite, and the program for unbounded. */
static void its_infinity_is_not_ours(void **state) {
    Lp *lp = lp_create(*state, 2);
    lp_set_bounds(lp, 0, 0.0, 1e25);
    lp_set_cost(lp, 1, -1.0);
    lp_add_row(lp, (Entry[]){{0, -1.0}, {1, 1.0}}, 2, -INFINITY, 0.0);
    assert_int_equal(solve_by(lp, LP_SOLVER_HIGHS), LP_OPTIMAL);
    assert_near(lp_objective(lp), -1e25, 0.0);
}

static void limits_and_cutoffs_hold(void **state) {
    Lp *lp = larger_program(*state), *reference = larger_program(*state);
    solve_by(reference, LP_SOLVER_SIMPLEX);
    lp_choose_solver(lp, LP_SOLVER_HIGHS);
    assert_int_equal(lp_solve(lp, INFINITY, 10), LP_ITERATION_LIMIT);
    assert_int_equal(lp_iterations(lp), 10);
    double cutoff = lp_objective(reference) - 1.0;
    assert_int_equal(lp_solve(lp, cutoff, LP_NO_ITERATION_LIMIT), LP_CUTOFF);
    assert_at_most(cutoff, lp_safe_bound(lp));
}

static int interrupt(void *data, const leadline_progress *progress) {
    (void)data, (void)progress;
    return 1;
}

static int fail_inside(void *context, const leadline_progress *progress) {
    (void)progress;
    context_raise(context, LEADLINE_ERROR_MEMORY, "from inside");
}

static void solve_by_highs(void *lp) {
    solve_by(lp, LP_SOLVER_HIGHS);
}

/* An error that skipped HiGHS's frames would leave the lock taken, and the last solve would wait for its deadline. */
static void interrupts_and_errors_end_it(void **state) {
    Context *context = arena_context(*state);
    Lp *lp = larger_program(*state);
    context_begin_solve(context, INFINITY, &(leadline_callbacks){.progress = interrupt});
    assert_int_equal(solve_by(lp, LP_SOLVER_HIGHS), LP_STOPPED);
    assert_true(context->statistics.highs_solves == 1 && context->statistics.highs_iterations < 10);
    context_begin_solve(context, INFINITY, &(leadline_callbacks){context, .progress = fail_inside});
    assert_int_equal(context_protect(context, solve_by_highs, lp), LEADLINE_ERROR_MEMORY);
    assert_string_equal(context->message, "from inside");
    context_begin_solve(context, 60.0, NULL);
    assert_int_equal(solve_by(lp, LP_SOLVER_HIGHS), LP_OPTIMAL);
}

/* Entries of every size, and rows that are nearly multiples of one another. */
static Lp *ill_conditioned_program(Arena *arena, uint64_t seed) {
    enum { SIZE = 20 };
    Random random = {seed};
    Lp *lp = lp_create(arena, SIZE);
    Entry entries[SIZE];
    double point[SIZE];
    for (int j = 0; j < SIZE; j++) {
        point[j] = random_real(&random, 0.0, 1.0);
        lp_set_bounds(lp, j, random_below(&random, 2) ? -INFINITY : -1e8, 1e8);
        lp_set_cost(lp, j, random_real(&random, -1.0, 1.0));
    }
    for (int i = 0; i < SIZE; i++) {
        double activity = 0.0, change = pow(10.0, random_real(&random, -12.0, -6.0));
        for (int j = 0; j < SIZE; j++) {
            double draw = random_real(&random, -1.0, 1.0);
            entries[j] = (Entry){j, i % 4 == 0 ? draw * pow(10.0, random_real(&random, -6.0, 6.0))
                                               : entries[j].value * (1 + change * draw)};
            activity += entries[j].value * point[j];
        }
        lp_add_row(lp, entries, SIZE, activity, random_below(&random, 2) ? activity : INFINITY);
    }
    return lp;
}

static void it_is_the_second_try_after_trouble(void **state) {
    const Statistics *statistics = &arena_context(*state)->statistics;
    int troubled = 0, rescued = 0;
    for (int seed = 0; seed < 200; seed++) {
        Arena *arena = arena_create(*state);
        bool has_trouble = solve_by(ill_conditioned_program(arena, seed), LP_SOLVER_SIMPLEX) == LP_TROUBLE;
        troubled += has_trouble;
        rescued += solve_by(ill_conditioned_program(arena, seed), LP_SOLVER_AUTO) != LP_TROUBLE && has_trouble;
        assert_int_equal(statistics->highs_solves, troubled);
        arena_destroy(arena);
    }
    print_message("HiGHS settled %d of %d programs that gave trouble\n", rescued, troubled);
    assert_true(rescued > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(asking_for_it_works_or_says_how_to_get_it),
        ARENA_TEST(its_answers_are_certified),
        ARENA_TEST(bases_pass_both_ways),
        ARENA_TEST(its_infinity_is_not_ours),
        ARENA_TEST(limits_and_cutoffs_hold),
        ARENA_TEST(interrupts_and_errors_end_it),
        ARENA_TEST(it_is_the_second_try_after_trouble),
    };
    if (!highs_is_available()) {
        print_message("It is not built in, so all tests but the first are SKIPPED.\n");
        cmocka_set_test_filter("asking_for_it_*");
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
