/* Small models at the edges of what users write: extreme scales, missing bounds, rounded data. */
#include "solve/methods.h"
#include "support/formula.h"
#include "support/testing.h"

enum { NODE_LIMIT = 500 };

/* Presolve is off, so that the search itself meets the difficulty. */
static Options *search_options(Arena *arena) {
    Options *options = ALLOCATE(arena, Options, 1);
    options_init(options);
    options->node_limit = NODE_LIMIT;
    options->presolve = false;
    return options;
}

static Result solve(Arena *arena, const char *kinds, const char *text, const Options *options) {
    context_begin_solve(arena_context(arena), INFINITY, NULL);
    Job *job = job_create(arena, parse_model(arena, kinds, text), options);
    solve_global(job);
    return job->result;
}

static void assert_optimum(Arena *arena, const char *kinds, const char *text, double optimum) {
    Result result = solve(arena, kinds, text, search_options(arena));
    assert_int_equal(result.status, LEADLINE_OPTIMAL);
    assert_near(result.objective, optimum, 1e-4 * fabs(optimum) + 1e-5);
}

static void a_big_m_does_not_drown_an_unbounded_term(void **state) {
    assert_optimum(*state, "ppB", "min x + y + 1e6*z; x*y + 1e12*z >= 1e11; x <= 1e9; y <= 1e9", 2 * sqrt(1e11));
}

static void a_large_constant_does_not_cost_a_step(void **state) {
    Options *options = search_options(*state);
    options->gap = 0.0;
    Result result =
        solve(*state, "PPP", "min 3e12 + 0.03*x + 0.04*y + 0.05*z; 3*x + 5*y + 7*z >= 19; x + y + z <= 30", options);
    assert_near(result.objective, 3e12 + 0.14, 1e-3);
    assert_at_most(result.bound, 3e12 + 0.141);
}

static void a_cutoff_does_not_hide_an_unbounded_variable(void **state) {
    Options *options = search_options(*state);
    options->presolve = true;
    options->cutoff = -10.0;
    assert_int_equal(solve(*state, "pPPP", "min y - x; 3*y + 5*z + 7*u == 29; y*z >= 2", options).status,
                     LEADLINE_UNBOUNDED);
}

static void round_off_does_not_mend_a_parity(void **state) {
    Result result = solve(*state, "FF", "min x + y; 2*x - 2*y == 1", search_options(*state));
    assert_false(result.has_point);
    assert_int_not_equal(result.status, LEADLINE_UNBOUNDED);
}

static void round_off_does_not_make_a_ray(void **state) {
    const Options *options = search_options(*state);
    assert_int_not_equal(solve(*state, "ffp", "min y; x^2 + y^2 - z^2 <= 0; z - x <= 0", options).status,
                         LEADLINE_UNBOUNDED);
    assert_int_not_equal(solve(*state, "ff", "min x; x^2 - y^2 == 1; x - y == 0", options).status, LEADLINE_UNBOUNDED);
}

static void a_faint_cost_counts_over_a_huge_range(void **state) {
    assert_optimum(*state, "pp", "min y^2 - y - 1e-12*exp(x); x <= 40; y <= 3", -0.25 - 1e-12 * exp(40.0));
    assert_optimum(*state, "pp", "min y^2 - 1e-12*x*y; x <= 1e15; y <= 3", -2991.0);
}

static void rounded_redundant_equations_are_not_a_contradiction(void **state) {
    assert_optimum(*state, "bb", "min 0 - x*y; x + y == 1; 0.142857*x + 0.142857*y == 0.1428575", -0.25);
    assert_optimum(*state, "bbbp",
                   "min 0.9*u - x*u - 2*y*u - z*u; u <= 1e4; x + y + z == 1; 0.3*x + 0.6*y + 0.1*z == 0.4;"
                   "0.7*x + 0.4*y + 0.9*z == 0.60000001",
                   -7000.0);
}

static void a_binary_that_leaks_through_a_big_m_is_split(void **state) {
    assert_optimum(*state, "ppBB", "min 10*z + 10*u + sqrt(x) + sqrt(y); x + y >= 0.01; x - 1e6*z <= 0; y - 1e6*u <= 0",
                   10.1);
}

static void a_domain_is_relaxed_when_its_row_is_redundant(void **state) {
    assert_optimum(*state, "bbbb", "min x + 2*y + 3*z + 1.5*u; sqrt(x + y + z + u - 2.5) >= -1", 3.5);
}

static void a_polynomial_in_a_free_variable_is_bounded(void **state) {
    assert_optimum(*state, "f", "min x^4 - 3*x^3 + 2", -6.54296875);
    assert_optimum(*state, "f", "min 3*x^4 - 4*x^3 - 12*x^2", -32.0);
}

static void a_product_far_from_the_origin_keeps_its_accuracy(void **state) {
    assert_optimum(*state, "pp", "min (x - 1000000.5)*(y - 1000000.5); x >= 1e6; y >= 1e6; x <= 1000001; y <= 1000001",
                   -0.25);
}

static void a_cutoff_just_above_a_level_keeps_it(void **state) {
    Options *options = search_options(*state);
    options->cutoff = 5000.05;
    Result result = solve(*state, "PP", "min 2000*x + 3000*y; 3*x + 5*y >= 7; x + y <= 9", options);
    assert_int_equal(result.status, LEADLINE_OPTIMAL);
    assert_near(result.objective, 5000.0, 0.0);
}

static void assert_no_bound(Arena *arena, const char *kinds, const char *text) {
    Options *options = search_options(arena);
    for (int trial = 0; trial < 4; trial++) {
        options->presolve = trial % 2;
        options->uppersolver = trial / 2 ? UPPER_NONE : DEFAULT_OPTIONS.uppersolver;
        assert_false(isfinite(solve(arena, kinds, text, options).bound));
    }
}

static void a_faint_tangent_does_not_bound_a_logarithm(void **state) {
    assert_no_bound(*state, "b", "max log(1/x + 1)");
    assert_no_bound(*state, "b", "max 0.3*digamma(1/x) - 3*x");
}

static void a_falling_cutoff_does_not_magnify_noise_in_a_proof(void **state) {
    assert_no_bound(*state, "fFfF",
                    "max 0.35 - 0.35*y*u^3 - 0.2*y*u^2 - 0.35*u*y^3 - 0.2*u*y^2 - 0.30000000000000004*(u/z) - "
                    "0.30000000000000004*(y/x); x >= 0; x <= 2; z >= 0; z <= 2; y >= -1; y <= 1; u >= -1; u <= 1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_big_m_does_not_drown_an_unbounded_term),
        ARENA_TEST(a_large_constant_does_not_cost_a_step),
        ARENA_TEST(a_cutoff_does_not_hide_an_unbounded_variable),
        ARENA_TEST(round_off_does_not_mend_a_parity),
        ARENA_TEST(round_off_does_not_make_a_ray),
        ARENA_TEST(a_faint_cost_counts_over_a_huge_range),
        ARENA_TEST(rounded_redundant_equations_are_not_a_contradiction),
        ARENA_TEST(a_binary_that_leaks_through_a_big_m_is_split),
        ARENA_TEST(a_domain_is_relaxed_when_its_row_is_redundant),
        ARENA_TEST(a_polynomial_in_a_free_variable_is_bounded),
        ARENA_TEST(a_product_far_from_the_origin_keeps_its_accuracy),
        ARENA_TEST(a_cutoff_just_above_a_level_keeps_it),
        ARENA_TEST(a_faint_tangent_does_not_bound_a_logarithm),
        ARENA_TEST(a_falling_cutoff_does_not_magnify_noise_in_a_proof),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
