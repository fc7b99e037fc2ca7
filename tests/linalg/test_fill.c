/* The cost of factorisations whose order of magnitude is known. */
#include "linalg/fill.h"
#include "support/testing.h"

typedef LIST(Link) LinkList;

static void assert_cost_between(Arena *arena, int size, LinkList links, double least, double most) {
    assert_false(factorisation_is_within(arena, size, links.items, links.count, least));
    assert_true(factorisation_is_within(arena, size, links.items, links.count, most));
}

/* A leaf costs 1, and 4 if a dense node is joined to all. */
static void a_tree_does_not_fill(void **state) {
    enum { SIZE = 10000 };
    LinkList links = {0};
    for (int i = 2; i < SIZE; i++)
        LIST_PUSH(*state, links, (Link){i, i / 2});
    assert_cost_between(*state, SIZE, links, 0.9 * SIZE, SIZE);
    for (int i = 1; i < SIZE; i++)
        LIST_PUSH(*state, links, (Link){0, i});
    assert_cost_between(*state, SIZE, links, 3.9 * SIZE, 4 * SIZE);
}

/* The natural order takes side⁴ operations, and nested dissection about 20 side³. */
static void a_grid_is_much_cheaper_than_its_band(void **state) {
    enum { SIDE = 150 };
    LinkList links = {0};
    for (int i = 0; i < SIDE * SIDE; i++) {
        if (i % SIDE > 0)
            LIST_PUSH(*state, links, (Link){i, i - 1});
        if (i >= SIDE)
            LIST_PUSH(*state, links, (Link){i, i - SIDE});
    }
    assert_cost_between(*state, SIDE * SIDE, links, 5 * pow(SIDE, 3), 40 * pow(SIDE, 3));
}

static void a_random_graph_is_nearly_dense(void **state) {
    enum { SIZE = 2000 };
    Random random = {1};
    LinkList links = {0};
    for (int k = 0; k < 5 * SIZE; k++)
        LIST_PUSH(*state, links, (Link){k % SIZE, (k + 1 + random_below(&random, SIZE - 1)) % SIZE});
    assert_cost_between(*state, SIZE, links, pow(SIZE, 3) / 100, pow(SIZE, 3) / 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_tree_does_not_fill),
        ARENA_TEST(a_grid_is_much_cheaper_than_its_band),
        ARENA_TEST(a_random_graph_is_nearly_dense),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
