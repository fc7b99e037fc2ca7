/* Expressions nested 100,000 deep are ordinary input, even on a small stack. */
#include "support/program.h"

#include <stdio.h>
#include <sys/resource.h>

enum { DEPTH = 100000, SMALL_STACK = 512 * 1024 };

static Outcome outcome;

/* Minimises BEFORE ... BEFORE v1 AFTER ... AFTER over two variables between −1 and 1. */
static void put_nested(const char *before, const char *after) {
    FILE *file = fopen("deep.nl", "w");
    assert_non_null(file);
    (void)fputs("g3 1 1 0\n2 0 1 0 0\n0 1\n0 0\n0 2 0 #\n0 0 0 1\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\nO0 0\n", file);
    for (int i = 0; i <= 2 * DEPTH; i++)
        (void)fputs(i < DEPTH ? before : i == DEPTH ? "v1\n" : after, file);
    (void)fputs("b\n0 -1 1\n0 -1 1\n", file);
    assert_int_equal(fclose(file), 0);
}

static void deep_models_are_solved_written_and_checked(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"o0\n", "o5\nv0\nn2\n"}, {"o2\nv0\n", ""}, {"o16\n", ""}, {"o11\n2\no39\no15\nv0\n", ""}};
    struct rlimit stack;
    assert_int_equal(getrlimit(RLIMIT_STACK, &stack), 0);
    stack.rlim_cur = SMALL_STACK;
    assert_int_equal(setrlimit(RLIMIT_STACK, &stack), 0);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        put_nested(cases[i][0], cases[i][1]);
        program_run("deep.nl --write copy.nl", 0, &outcome);
        program_run("copy.nl --quiet --write-solution best.sol", 0, &outcome);
        assert_contains(outcome.out, "Status     optimal");
        program_run("deep.nl --check best.sol", 0, &outcome);
        assert_contains(outcome.out, "Objective  -1\n");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(deep_models_are_solved_written_and_checked)};
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
