/* Whole functions of one column get their envelope, and no line of it cuts the function. */
#include "expr/evaluate.h"
#include "global/relax/outline.h"
#include "support/awkward.h"
#include "support/cutting.h"
#include "support/formula.h"
#include "support/testing.h"

enum { CURVES = 1500, RANGES = 6, SAMPLES = 40 };

static void a_polynomial_is_bounded_by_its_minimum(void **state) {
    const char *text = "min x^4 - 4*x^3; x >= -5; x <= 5";
    double minimum = -27.0;
    assert_at_most(bound_with_cuts(*state, "f", text, NULL), minimum - 10.0);
    assert_near(bound_with_cuts(*state, "f", text, &CURVE_SEPARATOR), minimum, 1e-4 * fabs(minimum));
}

static void a_function_of_a_sum_is_one_curve(void **state) {
    const char *text = "max (x + y)*sin(x + y); x <= 4; y <= 6";
    double maximum = 7.916727371587782;
    assert_at_most(bound_with_cuts(*state, "pp", text, NULL), -maximum - 0.1);
    assert_near(bound_with_cuts(*state, "pp", text, &CURVE_SEPARATOR), -maximum, 1e-4 * maximum);
}

static void an_equation_has_a_curve_on_each_side(void **state) {
    const Model *model = parse_model(*state, "bf", "min y^3; y - x*exp(0 - 5*x) == 0");
    assert_int_equal(begin_cutting(*state, model, NULL)->lifted->curves.count, 2);
}

static void a_convex_function_needs_none(void **state) {
    const Model *model = parse_model(*state, "b", "min exp(x) + x^4 + exp(x^2)");
    assert_int_equal(begin_cutting(*state, model, NULL)->lifted->curves.count, 0);
}

static void assert_below(const Curve *curve, Interval range, Line line, Random *random) {
    for (int k = 0; k < SAMPLES; k++) {
        double at = k == 0 ? range.lower : k == 1 ? range.upper : random_real(random, range.lower, range.upper);
        Interval values[MOST_CURVE_NODES], point = interval_point(at);
        enclose_graph(curve->graph, &point, values);
        Interval height = interval_add(interval_scale(point, line.slope), interval_point(line.constant));
        if (!interval_is_empty(values[curve->root]))
            assert_at_most(height.lower, values[curve->root].upper);
    }
}

/* Over every operator, with poles, jumps and gaps in the domain. The ranges overlap, and share one outline. */
static void no_line_cuts_its_curve(void **state) {
    int count = scaled_count(CURVES), lines = 0;
    for (int seed = 0; seed < count; seed++) {
        Arena *arena = arena_create(*state);
        Random random = {(uint64_t)seed};
        Curve curve = {.graph = graph_create(arena)};
        curve.root = random_formula(curve.graph, &random, 1, 2 + random_below(&random, 5), NULL, 0);
        assert_true(curve.graph->nodes.count <= MOST_CURVE_NODES);
        for (int k = 0; k < RANGES; k++) {
            double lower = k % 2 ? random_below(&random, 5) - 2.0 : random_real(&random, -4.0, 4.0);
            Interval range = {lower, lower + pow(10.0, random_real(&random, -3.0, 1.0))};
            double point = random_real(&random, range.lower, range.upper);
            outline_refine(&curve, range, point, random_real(&random, -2.0, 2.0), 1e-6);
            Line line;
            if (!outline_support(&curve, range, point, &line))
                continue;
            assert_below(&curve, range, line, &random);
            lines++;
        }
        arena_destroy(arena);
    }
    print_message("%d lines on %d curves\n", lines, count);
    assert_true(lines >= 2 * count);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(a_polynomial_is_bounded_by_its_minimum),
                                       ARENA_TEST(a_function_of_a_sum_is_one_curve),
                                       ARENA_TEST(an_equation_has_a_curve_on_each_side),
                                       ARENA_TEST(a_convex_function_needs_none), ARENA_TEST(no_line_cuts_its_curve)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
