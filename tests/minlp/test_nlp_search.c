/* Both searches over SQP against enumeration, and the parts that presolve their nodes. */
#include <stdio.h>

#include "minlp/graph_sweep.h"
#include "minlp/linear_part.h"
#include "solve/methods.h"
#include "support/bounded_model.h"
#include "support/grid_model.h"
#include "support/testing.h"

static Options *default_options(Arena *arena) {
    Options *options = ALLOCATE(arena, Options, 1);
    options_init(options);
    return options;
}

static const Result *searched(Arena *arena, const Model *model, const Options *options, bool early) {
    Job *job = job_create(arena, model, options);
    (early ? solve_minlp_early : solve_minlp)(job);
    return &job->result;
}

/* Convex, with four integers. Its continuous variable v is best at its bound for any of them, so that enumeration is
 * exact. */
static Model *random_convex_model(Arena *arena, Random *random, bool has_stepped_objective) {
    double r[14];
    for (int k = 0; k < COUNT_OF(r); k++)
        r[k] = random_real(random, 0.2, 3.0);
    char text[MESSAGE_CAPACITY];
    int length =
        has_stepped_objective
            ? snprintf(text, sizeof text, "max %.1f*x + %.1f*y - %.1f*z + %.1f*u + 0.25;", r[0], r[1], r[2], r[3])
            : snprintf(text, sizeof text, "min (x - %f)^2 + %f*exp(0.5*y - z) + (u - y - %f)^4 - %f*y + v^2;", r[0],
                       r[1], r[2], r[3]);
    (void)snprintf(text + length, sizeof text - (size_t)length,
                   "(x - %f)^2 + (y - %f)^2 + (z - u)^2 + v <= %f; exp(0.4*u) - log(z + 4) + %f*x <= %f;"
                   "%f*x - %f*y + z >= %f; x integer in [-3, 4]; y integer in [-3, 4]; z integer in [-3, 4];"
                   "u integer in [-3, 4]; v in [0.5, 2];",
                   r[4], r[5], 3 * r[6], r[7], 2 * r[8], r[9], r[10], 3 * r[11] - 4);
    return parse_bounded_model(arena, text);
}

static double enumerated_minimum(Arena *arena, const Model *model) {
    Checker *checker = checker_create(arena, model);
    double least = INFINITY;
    for (int code = 0; code < 8 * 8 * 8 * 8; code++) {
        int x = code % 8 - 3, y = code / 8 % 8 - 3, z = code / 64 % 8 - 3, u = code / 512 - 3;
        Verdict verdict = checker_judge(checker, (double[]){x, y, z, u, 0.5});
        least = verdict.feasible ? min_real(least, model_sign(model) * verdict.objective) : least;
    }
    return least;
}

static void convex_searches_agree_with_enumeration(void **state) {
    Random random = {11};
    Statistics *statistics = &arena_context(*state)->statistics;
    int64_t qp_solves[2] = {0, 0};
    int infeasible = 0;
    for (int trial = 0; trial < 160; trial++) {
        Arena *arena = arena_create(*state);
        Model *model = random_convex_model(arena, &random, trial % 2 == 1);
        double least = enumerated_minimum(arena, model), sign = model_sign(model);
        Options *options = default_options(arena);
        options->branching = trial / 2 % 4;
        options->presolve = options->node_presolve = trial / 8 % 2 == 0;
        options->node_selection = trial / 16 % 2 == 0 ? SELECT_AUTO : SELECT_BEST_BOUND;
        infeasible += isinf(least) != 0;
        for (int early = 0; early < 2; early++) {
            statistics->qp_solves = 0;
            const Result *result = searched(arena, model, options, early);
            qp_solves[early] += statistics->qp_solves;
            assert_int_equal(result->status, isinf(least) ? LEADLINE_INFEASIBLE : LEADLINE_OPTIMAL);
            if (isinf(least))
                continue;
            assert_near(sign * result->objective, least, 1e-6 + 1e-4 * fabs(least));
            assert_at_most(sign * result->bound, least + 1e-9);
        }
        arena_destroy(arena);
    }
    assert_in_range(infeasible, 5, 80);
    assert_true(qp_solves[1] < qp_solves[0]);
}

static void no_claim_contradicts_a_grid(void **state) {
    int found = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        Arena *arena = arena_create(*state);
        Model *model = random_grid_model(arena, seed);
        Witness witness = search_grid(arena, model);
        Options *options = default_options(arena);
        options->sqp_iteration_limit = 100;
        options->node_limit = 100;
        const Result *result = searched(arena, model, options, seed / 2 % 2 == 1);
        found += result->has_point;
        if (isfinite(witness.objective)) {
            assert_int_not_equal(result->status, LEADLINE_INFEASIBLE);
            assert_false(model_sign(model) * result->bound > witness.objective + 1e-6 * (1 + fabs(witness.objective)));
        }
        arena_destroy(arena);
    }
    assert_true(found > 75);
}

static void a_nonconvex_search_is_only_local(void **state) {
    Model *model = parse_bounded_model(
        *state, "min x + 1.1*y + z^2; x*y - z >= 11.5; x integer in [1, 9]; y integer in [1, 9]; z in [0, 1];");
    for (int early = 0; early < 2; early++) {
        const Result *result = searched(*state, model, default_options(*state), early);
        assert_int_equal(result->status, LEADLINE_LOCAL_OPTIMAL);
        assert_near(result->objective, 7.3, 1e-6);
        assert_true(isnan(result->bound));
    }
}

static int64_t qps_at_the_root(Arena *arena, const char *text, Options *options) {
    arena_context(arena)->statistics.qp_solves = 0;
    options->node_limit = 1;
    options->presolve = false;
    assert_int_equal(searched(arena, parse_bounded_model(arena, text), options, true)->status, LEADLINE_NODE_LIMIT);
    return arena_context(arena)->statistics.qp_solves;
}

static void early_rules_branch_before_convergence(void **state) {
    const char *large = "min exp(x) - 1.6487*x; x integer in [-5, 5];"; /* the minimum is at 0.5 */
    const char *small = "min exp(x) - 1.05*x + exp(y) - 1.9*y; x integer in [-5, 5]; y in [-5, 5];"; /* at 0.049 */
    Options *options = default_options(*state);
    assert_int_equal(qps_at_the_root(*state, large, options), 1);
    int64_t with_rule = qps_at_the_root(*state, small, options);
    options->early_order_rule = false;
    assert_true(with_rule < qps_at_the_root(*state, small, options));
    options->early_fraction = 0.5;
    assert_true(qps_at_the_root(*state, large, options) > 2);
}

static void a_dropped_side_is_met_by_the_point(void **state) {
    Model *model =
        parse_bounded_model(*state, "min (x - 1.4)^2; y - exp(x) == 0; y <= 9; x integer in [0, 5]; y in [0, 99];");
    Options *options = default_options(*state);
    options->presolve = false;
    const Result *result = searched(*state, model, options, false);
    assert_int_equal(result->status, LEADLINE_OPTIMAL);
    assert_near(result->x[1], exp(1.0), 1e-6);
}

static void the_objective_takes_only_its_levels(void **state) {
    Model *model = parse_bounded_model(*state, "min 0.6*x + 0.9*y + 0.05; x + 2*y >= 7; x in [0, 9]; y in [0, 9];");
    NlpProblem *problem = nlp_from_model(*state, model);
    LinearPart *part = linear_part_create(*state, problem, (bool[]){true, true}, true);
    assert_near(levels_round_up(linear_part_levels(part), 3.1), 3.35, 1e-9);
    assert_near(levels_round_up(linear_part_levels(part), 3.3500001), 3.35, 1e-6);
    assert_near(levels_reaching(linear_part_levels(part), 3.349), 3.05, 1e-3);
    Interval box[] = {{0, 2}, {0, 9}};
    assert_true(linear_part_tighten(part, levels_below(linear_part_levels(part), 3.65), box));
    assert_true(box[0].lower == 1 && box[0].upper == 1 && box[1].lower == 3 && box[1].upper == 3);
    assert_false(linear_part_tighten(part, levels_below(linear_part_levels(part), 3.35), box));
    assert_near(
        levels_round_up(linear_part_levels(linear_part_create(*state, problem, (bool[]){true, false}, true)), 3.1), 3.1,
        0.0);
}

static void sweeps_keep_every_feasible_point(void **state) {
    int narrowed = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        Arena *arena = arena_create(*state);
        Model *model = random_grid_model(arena, seed);
        Witness witness = search_grid(arena, model);
        Interval *box = model_box(arena, model);
        if (isfinite(witness.objective)) {
            double highest = model_sign(model) * witness.objective + 1e-9 * (1 + fabs(witness.objective));
            assert_true(graph_sweep_narrow(graph_sweep_create(arena, model), highest, box));
            for (int j = 0; j < model->variables.count; j++) {
                assert_true(interval_contains(box[j], witness.x[j]));
                narrowed += box[j].upper < model->variables.items[j].upper;
            }
        }
        arena_destroy(arena);
    }
    assert_true(narrowed > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(convex_searches_agree_with_enumeration), ARENA_TEST(no_claim_contradicts_a_grid),
        ARENA_TEST(a_nonconvex_search_is_only_local),       ARENA_TEST(early_rules_branch_before_convergence),
        ARENA_TEST(a_dropped_side_is_met_by_the_point),     ARENA_TEST(the_objective_takes_only_its_levels),
        ARENA_TEST(sweeps_keep_every_feasible_point)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
