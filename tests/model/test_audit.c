#include "model/audit.h"
#include "model/checker.h"
#include "support/formula.h"
#include "support/grid_model.h"
#include "support/testing.h"

enum { MODELS = 300, POINTS = 20 };

static void it_agrees_with_the_checker(void **state) {
    int feasible = 0;
    for (uint64_t seed = 0; seed < MODELS; seed++) {
        Arena *arena = arena_create(*state);
        const Model *model = random_grid_model(arena, seed);
        Checker *checker = checker_create(arena, model);
        Random random = {seed};
        for (int point = 0; point < POINTS; point++) {
            double x[GRID_VARIABLES];
            for (int j = 0; j < model->variables.count; j++)
                x[j] = random_real(&random, -3.0, 3.0);
            Verdict verdict = checker_judge(checker, x);
            Audit audit = audit_point(arena, model, x);
            assert_int_equal(audit.violations.count == 0, verdict.feasible);
            assert_true(audit.objective == verdict.objective ||
                        (isnan(audit.objective) && !isfinite(verdict.objective)));
            feasible += verdict.feasible;
        }
        arena_destroy(arena);
    }
    assert_in_range(feasible, MODELS, MODELS * (POINTS - 1));
}

static void assert_only(const Model *model, const double *x, leadline_violation_kind kind, double amount,
                        const char *description) {
    Audit audit = audit_point(model->arena, model, x);
    assert_int_equal(audit.violations.count, 1);
    assert_int_equal(audit.violations.items[0].kind, kind);
    assert_near(audit.violations.items[0].amount, amount, 1e-12);
    assert_string_equal(audit.violations.items[0].description, description);
}

static void a_nearly_whole_value_is_judged_as_whole(void **state) {
    const Model *model = parse_model(*state, "pB", "min x; x - 1e7*y <= 0");
    assert_only(model, (double[]){5.0, 5e-7}, LEADLINE_VIOLATED_CONSTRAINT, 5.0, "is 5, above its upper bound 0");
    assert_only(model, (double[]){5.0, 0.25}, LEADLINE_VIOLATED_INTEGRALITY, 0.25,
                "is 0.25, but must be a whole number");
    assert_only(model, (double[]){-2e-6, 0.0}, LEADLINE_VIOLATED_BOUND, 2e-6, "is -2e-06, below its lower bound 0");
    assert_int_equal(audit_point(*state, model, (double[]){-5e-7, 1.0000005}).violations.count, 0);
}

static void the_function_to_blame_is_named(void **state) {
    Model *model = parse_model(*state, "ff", "min 1 + if(x, sqrt(y), exp(log(y - 1)))");
    assert_only(model, (double[]){1.0, -4.0}, LEADLINE_UNDEFINED_OBJECTIVE, INFINITY,
                "is undefined: sqrt(-4) has no finite value");
    assert_only(model, (double[]){0.0, -4.0}, LEADLINE_UNDEFINED_OBJECTIVE, INFINITY,
                "is undefined: log(-5) has no finite value");
}

static void cones_are_judged_and_cuts_are_not(void **state) {
    Model *model = parse_model(*state, "ff", "min x; x >= 100");
    model->constraints.items[0].is_cut = true;
    const ConeEntry entries[] = {{0, 0, parse_formula(model->graph, "sqrt(x)")},
                                 {1, 0, parse_formula(model->graph, "y")}};
    model_add_cone(model, CONE_SECOND_ORDER, 2, entries, 2, "ball");
    assert_only(model, (double[]){4.0, -5.0}, LEADLINE_VIOLATED_CONE, 3.0, "has a norm that exceeds its bound by 3");
    assert_only(model, (double[]){-1.0, 0.0}, LEADLINE_UNDEFINED_CONE, INFINITY,
                "is undefined: sqrt(-1) has no finite value");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(it_agrees_with_the_checker),
        ARENA_TEST(a_nearly_whole_value_is_judged_as_whole),
        ARENA_TEST(the_function_to_blame_is_named),
        ARENA_TEST(cones_are_judged_and_cuts_are_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
