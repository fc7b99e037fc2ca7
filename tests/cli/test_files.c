/* --write, --write-solution, --start and --check, and outputs that fail. */
#include "support/program.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static Outcome outcome;
static char text[OUTPUT_CAPACITY];

static const char BAKERY[] = "Maximize\n 3 bread + 2 cake + pie\nSubject To\n flour: bread + cake + pie <= 5\n"
                             "Bounds\n bread <= 2\nGenerals\n cake\nSOS\n oven: S1:: cake:1 pie:2\nEnd\n";

static void a_solution_is_written_and_passes_its_check(void **state) {
    (void)state;
    put_file("bakery.lp", BAKERY);
    program_run("bakery.lp --write-solution best.sol -q", 0, &outcome);
    get_file("best.sol", text);
    assert_string_equal(text, "# Objective value = 12\nbread 2\ncake 3\npie 0\n");
    program_run("bakery.lp --write bakery.nl.gz", 0, &outcome);
    assert_string_equal(outcome.out, "");
    program_run("bakery.nl.gz --check best.sol", 0, &outcome);
    assert_string_equal(outcome.out, "Check      feasible: the point satisfies the model\nObjective  12\n");
    program_run("bakery.nl.gz --write /dev/stdout --format LP", 0, &outcome);
    assert_contains(outcome.out, " flour: + bread + pie + cake <= 5\n");
}

static void violations_are_listed_by_name(void **state) {
    (void)state;
    put_file("bakery.lp", BAKERY);
    put_file("bad.sol", "bread 3\ncake 1.75\npie 0.5\n");
    program_run("bakery.lp --check bad.sol", 1, &outcome);
    assert_string_equal(outcome.out, "Check      infeasible: 4 violations\nObjective  13\n\n  off by\n"
                                     "  1          variable bread is 3, above its upper bound 2\n"
                                     "  0.25       variable cake is 1.75, but must be a whole number\n"
                                     "  0.25       constraint flour is 5.25, above its upper bound 5\n"
                                     "  0.5        ordered set set[0] allows one nonzero member, but has cake, pie\n");
    put_file("bad.sol", "bread -1");
    program_run("bakery.lp --check bad.sol --json", 1, &outcome);
    assert_string_equal(outcome.out,
                        "{\"feasible\":false,\"objective\":-3,\"violations\":[{\"kind\":\"bound\",\"name\":"
                        "\"bread\",\"index\":0,\"amount\":1,\"description\":\"is -1, below its lower bound 0\"}]}\n");
    put_file("bad.sol", "bred 1");
    program_run("bakery.lp --check bad.sol", 2, &outcome);
    assert_string_equal(outcome.err, "bad.sol:1: the model has no variable named 'bred'\n");
}

static void scripts_take_the_same_flags(void **state) {
    (void)state;
    put_file("two.m", "sdpvar x y; disp('hello')\noptimize([x >= 2, x*y >= 1, y <= 1], x);\n"
                      "optimize([[y 1; 1 value(x)] >= 0, log(y) <= 5], y);\n");
    program_run("two.m --write first.lp", 0, &outcome);
    program_run("first.lp --json -q", 0, &outcome);
    assert_contains(outcome.out, "\"objective\":2,");
    program_run("two.m --write second.nl --which-solve 2 -q", 2, &outcome);
    assert_contains(outcome.err, "second.nl: a .nl file cannot hold the matrix inequality");

    program_run("two.m --write-solution second.sol --which-solve 2", 0, &outcome);
    program_run("two.m --check second.sol --which-solve 2 --json", 0, &outcome);
    assert_memory_equal(outcome.out, "{\"feasible\":true,", 17);
    put_file("bad.sol", "y -1");
    program_run("two.m --check bad.sol --which-solve 2", 1, &outcome);
    assert_contains(outcome.out, "is not positive semidefinite: its least eigenvalue is -1.30277");
    assert_contains(outcome.out, "is undefined: log(-1) has no finite value");

    program_run("two.m --check bad.sol --which-solve 3", 2, &outcome);
    assert_contains(outcome.err, "the script ended after 2 solves");
    program_run("two.m --write-solution first.sol -q", 0, &outcome);
    assert_contains(outcome.err, "only the first solve");
}

static void a_start_steers_the_local_methods(void **state) {
    (void)state;
    put_file("wells.m", "sdpvar x; binvar z; optimize([-1 <= x <= 2], -x^2 + z);");
    put_file("well.m", "sdpvar x; optimize([-1 <= x <= 2], -x^2);");
    const char *const commands[] = {"well.m --solver qp", "well.m --solver sqp", "wells.m --solver minlp",
                                    "wells.m --solver minlp-early"};
    for (int i = 0; i < 2 * COUNT_OF(commands); i++) {
        put_file("start.sol", i % 2 ? "x -0.9" : "x 1.9");
        (void)snprintf(text, sizeof text, "%s --start start.sol --json", commands[i / 2]);
        program_run(text, 0, &outcome);
        assert_contains(outcome.out, i % 2 ? "\"objective\":-1," : "\"objective\":-4,");
    }
}

static void a_feasible_start_outlasts_any_limit(void **state) {
    (void)state;
    put_file("bakery.lp", BAKERY);
    put_file("plain.lp", "Maximize\n 3 bread + 2 cake\nSubject To\n bread + 2 cake <= 5\n 2 bread + cake <= 5\nEnd\n");
    put_file("start.sol", "bread 1\ncake 1\n");
    const char *const commands[] = {"bakery.lp",
                                    "bakery.lp --solver miqp",
                                    "bakery.lp --solver minlp",
                                    "plain.lp",
                                    "plain.lp --solver qp",
                                    "plain.lp --solver sqp",
                                    "plain.lp --solver sdp"};
    for (int i = 0; i < COUNT_OF(commands); i++) {
        (void)snprintf(text, sizeof text, "%s --start start.sol --time-limit 0 --json", commands[i]);
        program_run(text, 0, &outcome);
        assert_contains(outcome.out, "\"objective\":5,");
    }
}

static void outputs_do_no_harm(void **state) {
    (void)state;
    put_file("bakery.lp", BAKERY);
    program_run("bakery.lp --write-solution ./bakery.lp", 2, &outcome);
    program_run("bakery.lp --log bakery.lp", 2, &outcome);
    program_run("bakery.lp --report bakery.lp", 2, &outcome);
    program_run("bakery.lp --plot on --plot-file bakery.lp", 2, &outcome);
    get_file("bakery.lp", text);
    assert_string_equal(text, BAKERY);

    program_run("bakery.lp --checkpoint run.checkpoint --write-solution run.sol", 0, &outcome);
    program_run("bakery.lp --resume run.checkpoint --log run.checkpoint", 2, &outcome);
    assert_string_equal(outcome.err, "run.checkpoint: this is the checkpoint; name another file to write\n");
    program_run("bakery.lp --checkpoint run.checkpoint --write-solution run.checkpoint", 2, &outcome);
    program_run("bakery.lp --start run.sol --report run.sol", 2, &outcome);
    program_run("bakery.lp --check run.sol --log run.sol", 2, &outcome);
    program_run("bakery.lp --resume run.checkpoint --start run.sol --write-solution run.sol", 0, &outcome);

    program_run("bakery.lp --write-solution nowhere/best.sol", 1, &outcome);
    assert_string_equal(outcome.err, "nowhere/best.sol: cannot create it: No such file or directory\n");
    assert_string_equal(outcome.out, "");
    program_run("bakery.lp --write-solution /dev/full", 1, &outcome);
    assert_string_equal(outcome.err, "/dev/full: cannot write it: No space left on device\n");
    assert_contains(outcome.out, "Objective  12");

    put_file("never.lp", "Minimize\n x\nSubject To\n x <= -1\nEnd\n");
    put_file("kept.sol", "old");
    program_run("never.lp --write-solution kept.sol", 0, &outcome);
    assert_contains(outcome.err, "kept.sol is not written");
    get_file("kept.sol", text);
    assert_string_equal(text, "old");
}

static void a_closed_pipe_ends_an_endless_script(void **state) {
    (void)state;
    put_file("chatty.m", "while true, disp('more'), end");
    int ends[2];
    assert_int_equal(pipe(ends) | fcntl(ends[0], F_SETFD, FD_CLOEXEC), 0);
    (void)snprintf(text, sizeof text, "/dev/fd/%d", ends[1]);
    pid_t process = program_start("chatty.m", text);
    assert_int_equal(read(ends[0], text, 1), 1);
    assert_int_equal(close(ends[0]) | close(ends[1]), 0);
    program_finish(process, &outcome);
    assert_int_equal(outcome.exit_status, 1);
    assert_contains(outcome.err, "standard output: cannot write: Broken pipe\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_solution_is_written_and_passes_its_check),
        cmocka_unit_test(violations_are_listed_by_name),
        cmocka_unit_test(scripts_take_the_same_flags),
        cmocka_unit_test(a_start_steers_the_local_methods),
        cmocka_unit_test(a_feasible_start_outlasts_any_limit),
        cmocka_unit_test(outputs_do_no_harm),
        cmocka_unit_test(a_closed_pipe_ends_an_endless_script),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
