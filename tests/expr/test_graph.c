/* Equal nodes are stored once, wherever they are looked up. */
#include "expr/graph.h"
#include "support/testing.h"

enum { NODES = 3000 };

static Expr add_drawn(Graph *graph, Random *random, int range) {
    Operand terms[] = {{random_below(random, range), 1.0}, {random_below(random, range), random_below(random, 3)}};
    return random_below(random, 5) == 0 ? graph_variable(graph, terms[0].node)
                                        : graph_sum(graph, 0.0, terms, 1 + random_below(random, 2));
}

static void assert_found_again(Arena *arena, bool has_own_operands) {
    Graph *graph = graph_create(arena);
    graph_constant(graph, 0.0);
    Expr made[NODES];
    int ranges[NODES], half = 0;
    Random random = {1};
    for (int k = 0; k < NODES; k++) {
        ranges[k] = has_own_operands || k < 10 ? graph->nodes.count : NODES / 4;
        made[k] = add_drawn(graph, &random, ranges[k]);
        half = k == NODES / 2 ? graph->nodes.count : half;
    }
    int count = graph->nodes.count;
    for (int pass = 0; pass < 2; pass++) {
        random = (Random){1};
        for (int k = 0; k < NODES; k++)
            assert_int_equal(add_drawn(graph, &random, ranges[k]), made[k]);
        assert_int_equal(graph->nodes.count, count);
        graph = graph_copy(arena, graph);
        graph_truncate(graph, half);
    }
}

static void nodes_are_found_again_after_a_copy_and_a_truncation(void **state) {
    assert_found_again(*state, true);
}

static void operands_may_be_foreign(void **state) {
    assert_found_again(*state, false);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(nodes_are_found_again_after_a_copy_and_a_truncation),
                                       ARENA_TEST(operands_may_be_foreign)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
