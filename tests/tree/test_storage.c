/* How nodes are stored: their changes, and the queue. */
#include "support/testing.h"
#include "tree/changes.h"
#include "tree/queue.h"

enum { COUNT = 200 };

static void changes_give_back_the_box_exactly(void **state) {
    const double values[] = {-INFINITY, -1e300, -3.0, -0.0, 0.0, 0.1, 1.0, 2.0, 300.0, 0x1p40, 0x1p60, INFINITY};
    Random random = {3};
    Interval before[COUNT], after[COUNT];
    for (int j = 0; j < COUNT; j++) {
        before[j] = after[j] = (Interval){-INFINITY, INFINITY};
        if (random_below(&random, 3) == 0 && (j < 50 || j > 150))
            after[j] = (Interval){values[random_below(&random, COUNT_OF(values))],
                                  values[random_below(&random, COUNT_OF(values))]};
    }
    Packer packer = {.arena = *state};
    pack_changes(&packer, before, after, COUNT);
    apply_changes(unpack_changes(&(Unpacker){arena_context(*state), "the changes", packed(&packer)}, COUNT), before);
    assert_memory_equal(before, after, sizeof after);
}

static void the_queue_knows_its_bounds_with_a_stack_on_top(void **state) {
    Random random = {4};
    Node *nodes = ALLOCATE(*state, Node, COUNT);
    Queue queue = {.stacks_after = STACK_NONE};
    double least = INFINITY;
    for (int k = 0, below = 0; k < COUNT; k++) {
        if (k == COUNT / 2)
            queue.stacks_after = k - 1;
        nodes[k] = (Node){.serial = k, .bound = random_real(&random, 0.0, 1.0)};
        queue_push(&queue, *state, &nodes[k]);
        least = min_real(least, nodes[k].bound);
        below += nodes[k].bound < 0.3;
        assert_near(queue_least_bound(&queue), least, 0.0);
        assert_int_equal(queue_count_below(&queue, 0.3, COUNT), below);
    }
    for (int k = COUNT - 1; k >= COUNT / 2; k--) {
        assert_ptr_equal(queue_first(&queue), &nodes[k]);
        queue_remove(&queue, &nodes[k]);
    }
    assert_near(queue_first(&queue)->bound, queue_least_bound(&queue), 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(changes_give_back_the_box_exactly),
        ARENA_TEST(the_queue_knows_its_bounds_with_a_stack_on_top),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
