/* Monomials share the logarithms of their factors, and no row that follows from that cuts off a point. */
#include <stdio.h>

#include "support/awkward.h"
#include "support/cutting.h"
#include "support/formula.h"
#include "support/testing.h"

enum { MODELS = 300, ROUNDS = 5, SAMPLES = 30, VARIABLES = 3 };

static Model *boxed_model(Arena *arena, const char *text, const Interval *box) {
    Model *model = parse_model(arena, "ppp", text);
    for (int j = 0; j < VARIABLES; j++) {
        model->variables.items[j].lower = box[j].lower;
        model->variables.items[j].upper = box[j].upper;
    }
    return model;
}

/* The terms multiply to 1, so by the inequality of the means their sum is at least 3. None of them is convex. */
static void a_posynomial_is_bounded_at_the_root(void **state) {
    Interval box[VARIABLES] = {{0.1, 10.0}, {0.1, 10.0}, {0.1, 10.0}};
    const Model *model = boxed_model(*state, "min x*y/z + y*z/x^2 + x/y^2", box);
    assert_near(cut_in_rounds(begin_cutting(*state, model, NULL), 50), 3.0, 1e-5);
}

static Model *random_signomial(Arena *arena, Random *random, const Interval *box) {
    char text[1024];
    int length = snprintf(text, sizeof text, "min 0");
    for (int k = 0; k < 3; k++)
        length += snprintf(text + length, sizeof text - (size_t)length, " %+.2f*x^%.2f*y^%.2f/(z + x)^%.2f",
                           random_real(random, -2.0, 2.0), random_real(random, 0.1, 3.0), random_real(random, 0.1, 3.0),
                           random_real(random, 0.1, 3.0));
    return boxed_model(arena, text, box);
}

static void no_row_cuts_off_a_point(void **state) {
    for (int seed = 0; seed < scaled_count(MODELS); seed++) {
        Arena *arena = arena_create(*state);
        Random random = {(uint64_t)seed};
        Interval box[VARIABLES];
        for (int j = 0; j < VARIABLES; j++)
            box[j] = (Interval){random_real(&random, 0.05, 1.0), random_real(&random, 1.0, 5.0)};
        Search *search = begin_cutting(arena, random_signomial(arena, &random, box), NULL);
        const Lifted *lifted = search->lifted;
        assert_true(isfinite(cut_in_rounds(search, ROUNDS)));
        double *values = ALLOCATE(arena, double, lifted->graph->nodes.count);
        double *point = ALLOCATE(arena, double, lifted->columns.count), x[VARIABLES];
        for (int sample = 0; sample < SAMPLES; sample++) {
            for (int j = 0; j < VARIABLES; j++)
                x[j] = clamp_real(random_real(&random, -1.0, 6.0), box[j].lower, box[j].upper);
            lift_point(lifted, x, values, point);
            for (int i = 0; i < lp_row_count(search->relaxation->lp); i++) {
                LpRow row = lp_row(search->relaxation->lp, i);
                assert_at_most(entries_dot(row.entries, row.count, point), row.upper + 1e-10 * (1.0 + fabs(row.upper)));
            }
        }
        arena_destroy(arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(a_posynomial_is_bounded_at_the_root),
                                       ARENA_TEST(no_row_cuts_off_a_point)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
