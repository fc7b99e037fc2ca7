/* The global solver as a user steers and sees it, on models whose optima are known by hand. */
#include "base/text.h"
#include "solve/methods.h"
#include "support/bounded_model.h"
#include "support/testing.h"

/* The six-hump camel function has its least value at (0.0898, −0.7127) and at the opposite point. */
static const char CAMEL[] = "min 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4; x in [-3, 3]; y in [-2, 2];";
static const double CAMEL_OPTIMUM = -1.0316284535;

static int append_line(void *log, leadline_log_level level, const char *line) {
    text_append(log, "%s%s\n", level == LEADLINE_LOG_WARNING ? "warning: " : "", line);
    return 0;
}

static Job *prepare(Arena *arena, const char *text, const Options *options, Text *log) {
    context_begin_solve(arena_context(arena), INFINITY,
                        log ? &(leadline_callbacks){.data = log, .log = append_line} : NULL);
    return job_create(arena, parse_bounded_model(arena, text), options);
}

static Result solve_text(Arena *arena, const char *text, const Options *options, Text *log) {
    Job *job = prepare(arena, text, options, log);
    solve_global(job);
    return job->result;
}

static void assert_proved(Result result, double optimum, double sign) {
    assert_int_equal(result.status, LEADLINE_OPTIMAL);
    assert_near(result.objective, optimum, 1e-4 * fabs(optimum) + 1e-6);
    assert_at_most(sign * result.bound, sign * optimum + 1e-9);
}

static void every_setting_of_lpreduce_proves_the_optimum(void **state) {
    const Statistics *statistics = &arena_context(*state)->statistics;
    int64_t nodes[3];
    for (int effort = EFFORT_AUTO; effort <= EFFORT_ON; effort++) {
        Options options = DEFAULT_OPTIONS;
        options.lpreduce = effort;
        Result result = solve_text(*state, CAMEL, &options, NULL);
        assert_proved(result, CAMEL_OPTIMUM, 1.0);
        assert_int_equal(statistics->tightening_lps > 0, effort != EFFORT_OFF);
        nodes[effort] = result.nodes;
    }
    assert_true(nodes[EFFORT_ON] < nodes[EFFORT_OFF]);
}

static void a_run_repeats_exactly(void **state) {
    Result first = solve_text(*state, CAMEL, &DEFAULT_OPTIONS, NULL),
           second = solve_text(*state, CAMEL, &DEFAULT_OPTIONS, NULL);
    assert_int_equal(first.nodes, second.nodes);
    assert_near(first.bound, second.bound, 0.0);
    assert_near(first.x[0], second.x[0], 0.0);
}

static void targets_are_in_the_models_sense(void **state) {
    static const char HILLS[] = "max x*y*sin(3*x)*cos(2*y); x in [0, 9]; y in [0, 9];";
    Options reach = DEFAULT_OPTIONS, refute = DEFAULT_OPTIONS;
    reach.target = 20.0;
    refute.lowertarget = 100.0;
    Result reached = solve_text(*state, HILLS, &reach, NULL), refuted = solve_text(*state, HILLS, &refute, NULL);
    assert_int_equal(reached.status, LEADLINE_TARGET_REACHED);
    assert_at_most(20.0, reached.objective);
    assert_int_equal(refuted.status, LEADLINE_TARGET_REACHED);
    assert_true(refuted.has_point);
    assert_at_most(refuted.bound, 100.0);
}

static void a_limit_leaves_a_valid_bound(void **state) {
    Options options = DEFAULT_OPTIONS;
    options.node_limit = 2;
    Result result = solve_text(*state, CAMEL, &options, NULL);
    assert_int_equal(result.status, LEADLINE_NODE_LIMIT);
    assert_at_most(result.bound, CAMEL_OPTIMUM);
}

static void infeasible_and_unbounded_are_told_apart(void **state) {
    assert_int_equal(
        solve_text(*state, "min -z; x*y >= 3; x^2 + y^2 <= 5; z in [0, inf];", &DEFAULT_OPTIONS, NULL).status,
        LEADLINE_INFEASIBLE);
    assert_int_equal(
        solve_text(*state, "min -z; x*y >= 2; x^2 + y^2 <= 5; z in [0, inf];", &DEFAULT_OPTIONS, NULL).status,
        LEADLINE_UNBOUNDED);
    assert_int_equal(
        solve_text(*state, "min x^3 - x*y; x - y <= 1; y integer in [-4, 4];", &DEFAULT_OPTIONS, NULL).status,
        LEADLINE_UNBOUNDED);
}

static void an_unchosen_branch_may_be_undefined(void **state) {
    assert_proved(solve_text(*state,
                             "min if(less(1, x), log(x - 1) + 30, (x + 2)^2 + 3); x - 1.5 <= 0; x integer in [-5, 5];",
                             &DEFAULT_OPTIONS, NULL),
                  3.0, 1.0);
    assert_proved(
        solve_text(*state, "max if(less(0, x), log(x), 4 - (x + 2)^2); x in [-5, 5];", &DEFAULT_OPTIONS, NULL), 4.0,
        -1.0);
    /* The outer logarithm is defined wherever the inner one is, but not at the value that stands in for the inner. */
    Options bare = DEFAULT_OPTIONS;
    bare.uppersolver = UPPER_NONE;
    bare.presolve = false;
    assert_proved(
        solve_text(*state, "min if(less(0, x), log(-log(x)), x*y - 9); x in [-1, 0.5]; y in [-1, 1];", &bare, NULL),
        -10.0, 1.0);
    assert_proved(
        solve_text(*state,
                   "min if(less(x, -1), 1 + sqrt(-1 - x), if(less(1, x), 2 + log(x), if(less(x, 0), 3 - 1/x, y*x)));"
                   "x in [-3, 3]; y in [-2, 1];",
                   &bare, NULL),
        -2.0, 1.0);
}

static void textbook_models_need_no_upper_bounds(void **state) {
    assert_proved(
        solve_text(*state, "min x^2 + x*y; x^2*y == 16; x in [0, inf]; y in [0, inf];", &DEFAULT_OPTIONS, NULL), 12.0,
        1.0);
    assert_proved(solve_text(*state, "min x*y + y*z + x*z; x*y*z >= 1000; x in [0, inf]; y in [0, inf]; z in [0, inf];",
                             &DEFAULT_OPTIONS, NULL),
                  300.0, 1.0);
    assert_proved(solve_text(*state, "min (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2; y in [-inf, inf];",
                             &DEFAULT_OPTIONS, NULL),
                  CAMEL_OPTIMUM, 1.0);
}

/* The first relaxed point is the origin, where differentiation gives the geometric mean the slope 0. */
static void no_cut_comes_from_a_singular_gradient(void **state) {
    Options options = DEFAULT_OPTIONS;
    options.uppersolver = UPPER_NONE;
    assert_proved(solve_text(*state, "max 3*sqrt(x*y) - x - y; x in [0, 4]; y in [0, 4];", &options, NULL), 4.0, -1.0);
}

static void ordered_sets_are_branched_on(void **state) {
    /* Each variable gains 1, 0.25 and 4 at its own best value. */
    const double gains[] = {[1] = 4.0, [2] = 4.25};
    for (int order = 1; order <= 2; order++) {
        Model *model = parse_bounded_model(
            *state, "max 2*x - x^2 + y - y^2 - 4*z - z^2; x in [-3, 3]; y in [-3, 3]; z in [-3, 3];");
        model_add_ordered_set(model, order, 0, (Entry[]){{0, 1.0}, {1, 2.0}, {2, 3.0}}, 3);
        Job *job = job_create(*state, model, &DEFAULT_OPTIONS);
        solve_global(job);
        assert_proved(job->result, gains[order], -1.0);
    }
}

static void the_log_has_the_table_and_names_unbounded_variables(void **state) {
    char buffer[8192];
    Text log = text_start(buffer, sizeof buffer);
    Options options = DEFAULT_OPTIONS;
    options.node_limit = 20;
    solve_text(*state, "min sin(x) + sin(1.5*x) + y; y in [0, 1];", &options, &log);
    assert_contains(buffer, "nodes      open        objective            bound      gap      time  event\n");
    assert_contains(buffer, "warning: branching on x[0], which has no bounds");
}

static void solve_job(void *job) {
    solve_global(job);
}

static void the_tracer_is_silent_on_a_true_optimum(void **state) {
    Job *job = prepare(*state, CAMEL, &DEFAULT_OPTIONS, NULL);
    job->known_point = (double[]){0.0898420131, -0.7126564030};
    assert_int_equal(context_protect(job->context, solve_job, job), LEADLINE_OK);
    assert_proved(job->result, CAMEL_OPTIMUM, 1.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(every_setting_of_lpreduce_proves_the_optimum),
        ARENA_TEST(a_run_repeats_exactly),
        ARENA_TEST(targets_are_in_the_models_sense),
        ARENA_TEST(a_limit_leaves_a_valid_bound),
        ARENA_TEST(infeasible_and_unbounded_are_told_apart),
        ARENA_TEST(an_unchosen_branch_may_be_undefined),
        ARENA_TEST(textbook_models_need_no_upper_bounds),
        ARENA_TEST(no_cut_comes_from_a_singular_gradient),
        ARENA_TEST(ordered_sets_are_branched_on),
        ARENA_TEST(the_log_has_the_table_and_names_unbounded_variables),
        ARENA_TEST(the_tracer_is_silent_on_a_true_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
