/* The cuts that follow an NLP touch its solution, and do not cut it off. */
#include <stdio.h>

#include "global/heuristics/heuristics.h"
#include "global/outer_approximation.h"
#include "support/awkward.h"
#include "support/cutting.h"
#include "support/formula.h"
#include "support/testing.h"

enum { MODELS = 100 };

/* With z = 0 the least value is a − a log a + b − b log b, at x = log a and y = log b. */
static void cuts_touch_the_optimum_of_the_assignment(void **state) {
    for (int seed = 0; seed < scaled_count(MODELS); seed++) {
        Arena *arena = arena_create(*state);
        Random random = {(uint64_t)seed};
        double a = 2.0 + 0.25 * random_below(&random, 20), b = 2.0 + 0.25 * random_below(&random, 20);
        char text[256];
        snprintf(text, sizeof text, "min exp(x) + exp(y) - %g*x - %g*y + 50*z; x + y - z <= 4; x <= 3; y <= 3", a, b);
        Search *search = begin_cutting(arena, parse_model(arena, "ppB", text), NULL);
        search->heuristics = heuristics_create(search);
        search->candidate = ALLOCATE(arena, double, 3);
        search->restored = ALLOCATE(arena, double, 3);
        double optimum = a - a * log(a) + b - b * log(b);
        cut_in_rounds(search, 0);
        int first = lp_row_count(search->relaxation->lp);
        assert_true(cut_at_local_optimum(search) > 0);
        double *point = ALLOCATE(arena, double, search->lifted->columns.count);
        lift_point(search->lifted, (double[]){log(a), log(b), 0.0},
                   ALLOCATE(arena, double, search->lifted->graph->nodes.count), point);
        for (int i = first; i < lp_row_count(search->relaxation->lp); i++) {
            LpRow row = lp_row(search->relaxation->lp, i);
            double slack = row.upper - entries_dot(row.entries, row.count, point);
            assert_at_most(0.0, slack);
            assert_at_most(slack, 1e-3 * fabs(row.entries[0].value));
        }
        assert_near(search->job->result.objective, optimum, 1e-8);
        arena_destroy(arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(cuts_touch_the_optimum_of_the_assignment)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
