/* Quadratics with enough variables to reach odd-cycle, semidefinite and row-product cuts and annealing, against
 * enumeration. The tracer follows the enumerated optimum, so an invalid cut fails the test even if the answer is right.
 */
#include "support/enumeration.h"
#include "support/testing.h"

typedef struct Family {
    int count;
    double lower, upper;
    bool is_integer, has_row;
} Family;

/* With no squares a continuous optimum lies at a corner, so the integer points of the box hold one in every family. */
static Model *random_model(Arena *arena, Family family, Random *random) {
    Model *model = model_create(arena);
    Graph *graph = model->graph;
    OperandList terms = {0}, row = {0};
    for (int j = 0; j < family.count; j++) {
        Expr variable =
            graph_variable(graph, model_add_variable(model, family.lower, family.upper, family.is_integer, NULL));
        LIST_PUSH(arena, terms, (Operand){variable, random_real(random, -3.0, 3.0)});
        LIST_PUSH(arena, row, (Operand){variable, 1 + random_below(random, 2)});
        for (int i = 0; i < j + family.is_integer; i++)
            LIST_PUSH(arena, terms,
                      (Operand){graph_binary(graph, OP_MULTIPLY, row.items[i].node, variable),
                                random_real(random, -2.0, 2.0)});
    }
    model->objective = graph_sum(graph, 0.0, terms.items, terms.count);
    if (family.has_row)
        model_add_constraint(model, graph_sum(graph, 0.0, row.items, row.count),
                             random_below(random, 2) ? 5.0 : -INFINITY, 5.0, NULL);
    return model;
}

static void optima_match_enumeration(void **state) {
    const Family families[] = {{12, 0.0, 1.0, true, false},
                               {12, 0.0, 1.0, true, true},
                               {9, -1.0, 2.0, false, false},
                               {5, -2.0, 3.0, true, false},
                               {5, -1.0, 3.0, true, true}};
    Random random = {7};
    for (int trial = 0; trial < 8 * COUNT_OF(families); trial++) {
        Arena *arena = arena_create(*state);
        Family family = families[trial % COUNT_OF(families)];
        Model *model = random_model(arena, family, &random);
        Result best = best_box_point(arena, model, 1);
        Options options = DEFAULT_OPTIONS;
        options.presolve = trial % 2;
        assert_global_finds(arena, model, &options, &best);
        arena_destroy(arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(optima_match_enumeration)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
