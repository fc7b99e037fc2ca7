/* The variables that run away in unbounded models. */
#include "api/model.h"
#include "support/explained.h"

static void follow_ray(void *data) {
    const Explained *explained = data;
    const Model *model = explained->model->model;
    Arena *arena = api_model_scratch(explained->model);
    double *x = ALLOCATE(arena, double, model->variables.count), last = INFINITY;
    for (int step = 0; step <= 200; step += 100) {
        for (int j = 0; j < model->variables.count; j++)
            x[j] = leadline_explanation_point(explained->explanation)[j] +
                   step * leadline_explanation_direction(explained->explanation)[j];
        Verdict verdict = checker_judge(checker_create(arena, model), x);
        assert_true(verdict.feasible && verdict.objective < last);
        last = verdict.objective;
    }
}

static void assert_ray(void **state, const char *script, const double *expected, int count) {
    Explained *explained = explain_script(state, script, "", "unbounded");
    assert_true(leadline_explanation_ray_is_proved(explained->explanation));
    for (int j = 0; j < count; j++)
        assert_near(leadline_explanation_direction(explained->explanation)[j], expected[j], 1e-9);
    assert_int_equal(api_model_call(explained->model, follow_ray, explained), LEADLINE_OK);
}

static void a_ray_is_feasible_and_names_only_what_must_move(void **state) {
    assert_ray(state, "sdpvar x y z; optimize([x + 2*y == 3, z >= 1], x + z);", (double[]){-1.0, 0.5, 0.0}, 3);
    assert_ray(state, "intvar n k; optimize([2*n == 4*k, n >= 1], -n);", (double[]){1.0, 0.5}, 2);
    assert_ray(state, "sdpvar x y z; optimize([x^2 - x >= 6, y^2 + z^2 >= 1], x);", (double[]){-1.0, 0.0, 0.0}, 3);
    assert_ray(state, "sdpvar x y; optimize([x 1; 1 y] >= 0, y - x);", (double[]){1.0, 0.0}, 2);
    assert_string_equal(leadline_finding_side(finding_with(*state, "runaway", "x")), "upper");
}

static void a_curve_is_measured_and_not_called_a_ray(void **state) {
    Explained *explained =
        explain_script(state, "sdpvar x y z; optimize([y == x^2, 0 <= z <= 1], z - x);", "", "unbounded");
    assert_false(leadline_explanation_ray_is_proved(explained->explanation));
    const double *direction = leadline_explanation_direction(explained->explanation);
    assert_true(direction[0] > 0.0 && direction[1] == 1.0 && direction[2] == 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        EXPLAINED_TEST(a_ray_is_feasible_and_names_only_what_must_move),
        EXPLAINED_TEST(a_curve_is_measured_and_not_called_a_ray),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
