#include "model/excerpt.h"

#include "support/formula.h"
#include "support/testing.h"

static void an_excerpt_reads_as_it_was_written(void **state) {
    static const char *const FORMULAS[] = {"x[0]*x[1] - 2*x[2]^2 + 3", "(x[0] + 1)*(x[1] - x[2])", "x[0]/(x[1]*x[2])",
                                           "-max(x[0], 2*x[1])", "(x[0]^2)^3"};
    static const char *const SOURCES[] = {"x*y - 2*z^2 + 3", "(x + 1)*(y - z)", "x/(y*z)", "-max(x, 2*y)", "(x^2)^3"};
    Model *model = parse_model(*state, "fff", "min x");
    for (int k = 0; k < COUNT_OF(FORMULAS); k++)
        assert_string_equal(
            expression_excerpt(*state, model->graph, parse_formula(model->graph, SOURCES[k]), 1.0, model, NULL),
            FORMULAS[k]);
}

/* Written out, this would have 2^10000 terms. */
static void a_deep_expression_is_cut_short(void **state) {
    Model *model = parse_model(*state, "f", "min x");
    Expr expr = model->objective;
    for (int depth = 0; depth < 10000; depth++)
        expr = graph_binary(model->graph, depth % 2 ? OP_MAX : OP_MULTIPLY, expr, expr);
    const char *text = expression_excerpt(*state, model->graph, expr, 1.0, model, NULL);
    assert_contains(text, "...)");
    assert_in_range(strlen(text), 100, 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(an_excerpt_reads_as_it_was_written),
        ARENA_TEST(a_deep_expression_is_cut_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
