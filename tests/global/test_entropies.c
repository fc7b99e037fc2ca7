/* Relative entropies are found however they are written, and the rewritten sum has the same value. */
#include "support/cutting.h"
#include "support/formula.h"
#include "support/testing.h"

enum { SAMPLES = 20 };

static Search *begin_with(Arena *arena, const char *text) {
    Model *model = parse_model(arena, "bb", text);
    model->variables.items[0].lower = model->variables.items[1].lower = 1e-3;
    return begin_cutting(arena, model, NULL);
}

/* With x + y = 1, the least of x (1 + log x) + y (2 + log y) is −log(1/e + 1/e²). */
static void a_free_energy_is_convex(void **state) {
    const char *texts[] = {"min x*(1 + log(x/(x + y))) + y*(2 + log(y/(x + y))); x + y == 1",
                           "min x*(1 + log(x) - log(x + y)) + y*(2 + log(y) - log(x + y)); x + y == 1",
                           "min x + 2*y + x*log(x) + y*log(y) - x*log(x + y) - y*log(x + y); x + y == 1"};
    for (int k = 0; k < COUNT_OF(texts); k++) {
        Search *search = begin_with(*state, texts[k]);
        assert_true(search->lifted->is_convex);
        assert_near(cut_in_rounds(search, 50), -log(exp(-1.0) + exp(-2.0)), 1e-6);
    }
}

static void unequal_weights_keep_the_value(void **state) {
    const Lifted *lifted =
        begin_with(*state, "min 3*x*log(x) - 2*x*log(x + 2*y) - 4*x*log(y) + y*(0.5*log(y) - 2*log(x + y) + x^2 - 1)")
            ->lifted;
    double *values = ALLOCATE(*state, double, lifted->graph->nodes.count);
    double *point = ALLOCATE(*state, double, lifted->columns.count);
    Random random = {1};
    for (int k = 0; k < SAMPLES; k++) {
        double x = random_real(&random, 1e-3, 1.0), y = random_real(&random, 1e-3, 1.0);
        lift_point(lifted, (double[]){x, y}, values, point);
        double lifted_value = entries_dot(sparse_line(&lifted->matrix, OBJECTIVE_ROW),
                                          sparse_line_length(&lifted->matrix, OBJECTIVE_ROW), point);
        assert_near(lifted_value + objective_constant(lifted),
                    3 * x * log(x) - 2 * x * log(x + 2 * y) - 4 * x * log(y) +
                        y * (0.5 * log(y) - 2 * log(x + y) + x * x - 1),
                    1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(a_free_energy_is_convex), ARENA_TEST(unequal_weights_keep_the_value)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
