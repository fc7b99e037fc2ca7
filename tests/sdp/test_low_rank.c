/* The low-rank method on programs whose values are known in closed form. */
#include "sdp/low_rank/low_rank.h"
#include "support/testing.h"

enum { SIZE = 5 };

/* The sum of the entries of X around a cycle, on a unit diagonal. */
static LowRank *cycle_program(Arena *arena, Random *random) {
    LowRank *program = low_rank_create(arena, SIZE, PADDING);
    low_rank_reset(program, SIZE);
    Entry entries[SIZE];
    for (int i = 0; i < SIZE; i++)
        entries[i] = (Entry){low_rank_place(program, i, (i + 1) % SIZE), 1.0};
    low_rank_add_row(program, (MatrixForm){entries, SIZE, 0.0, SIZE}, false, 1.0, -1.0);
    for (int i = 0; i < SIZE; i++)
        low_rank_add_row(program, (MatrixForm){&(Entry){low_rank_place(program, i, i), -1.0}, 1, 1.0, 2.0}, true, 1.0,
                         0.0);
    for (int k = 0; k < SIZE * PADDING; k++)
        program->factor[k] = random_real(random, -0.5, 0.5);
    program->penalty = 10.0;
    return program;
}

static void assert_converges_from_below(LowRank *program, Random *random, double value) {
    double bound = -INFINITY;
    for (int round = 0; round < 40; round++) {
        low_rank_iterate(program, 40);
        bound = low_rank_bound(program, INFINITY).proved;
        assert_at_most(bound, value);
        low_rank_escape(program, random);
    }
    assert_near(bound, value, 1e-4);
}

static void a_pentagon_is_best_as_a_star(void **state) {
    Random random = {1};
    assert_converges_from_below(cycle_program(*state, &random), &random, SIZE * cos(0.8 * M_PI));
}

static void a_factor_of_rank_one_escapes(void **state) {
    Random random = {2};
    LowRank *program = cycle_program(*state, &random);
    for (int k = 0; k < SIZE * PADDING; k++)
        program->factor[k] *= k % PADDING == 0;
    assert_converges_from_below(program, &random, SIZE * cos(0.8 * M_PI));
}

static void an_inequality_binds_and_can_be_deleted(void **state) {
    Random random = {3};
    LowRank *program = cycle_program(*state, &random);
    Entry *cycle = DUPLICATE(*state, Entry, sparse_line(&program->entries, 0), SIZE);
    low_rank_add_row(program, (MatrixForm){cycle, SIZE, 1.0, 6.0}, false, 1.0, 0.0);
    low_rank_add_row(program, (MatrixForm){cycle, SIZE, 3.0, 8.0}, false, 1.0, 0.0);
    low_rank_delete_rows(program, (bool[SIZE + 3]){[SIZE + 1] = true});
    assert_converges_from_below(program, &random, -3.0);
}

/* Making two neighbours equal leaves a square, whose other four entries can all be −1. */
static void null_vectors_hold_and_a_repeat_is_left_out(void **state) {
    Random random = {4};
    LowRank *program = cycle_program(*state, &random);
    low_rank_add_null_vector(program, (MatrixForm){(Entry[]){{0, 1.0}, {1, -1.0}}, 2, 0.0, 2.0});
    low_rank_add_null_vector(program, (MatrixForm){(Entry[]){{0, -0.3}, {1, 0.3000001}}, 2, 0.0, 1.0});
    assert_int_equal(program->null_count, 1);
    assert_converges_from_below(program, &random, -3.0);
}

static void a_stop_proves_nothing(void **state) {
    Random random = {5};
    LowRank *program = cycle_program(*state, &random);
    context_stop(arena_context(*state), LEADLINE_TIME_LIMIT);
    low_rank_iterate(program, 40);
    assert_true(low_rank_bound(program, -100.0).proved == -INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_pentagon_is_best_as_a_star), ARENA_TEST(a_factor_of_rank_one_escapes),
        ARENA_TEST(an_inequality_binds_and_can_be_deleted), ARENA_TEST(null_vectors_hold_and_a_repeat_is_left_out),
        ARENA_TEST(a_stop_proves_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
