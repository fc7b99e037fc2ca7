/* The program's flags, messages and exit statuses. */
#include "support/program.h"

#include <unistd.h>

#include "leadline/version.h"

static const char MODEL[] = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n    wheat cost 2 need 1\n    rye cost 3 need 1\n"
                            "RHS\n    rhs need 5\nBOUNDS\n UP bound wheat 4\nENDATA\n";

static Outcome outcome;

static void it_describes_itself(void **state) {
    (void)state;
    program_run("-v", 0, &outcome);
    assert_string_equal(outcome.out, "leadline " LEADLINE_VERSION "\n");
    program_run("--version", 0, &outcome);
    assert_string_equal(outcome.out, "leadline " LEADLINE_VERSION "\n");
    program_run("--help", 0, &outcome);
    assert_contains(outcome.out, "--time-limit SECONDS");
    program_run("--options", 0, &outcome);
    assert_contains(outcome.out, "\ngap=0.0001\n");
    assert_contains(outcome.out, "global (bmibnb)");
}

static void the_options_page_is_current(void **state) {
    (void)state;
    program_run("--options=markdown", 0, &outcome);
    get_file(DOCS "/options.md", outcome.err);
    if (strcmp(outcome.out, outcome.err) != 0)
        fail_msg("%s", "docs/options.md differs from the option table; run make options");
}

static void bad_usage_is_explained_with_exit_status_2(void **state) {
    (void)state;
    put_file("diet.mps", MODEL);
    const char *const cases[][2] = {
        {"", "no file is given"},
        {"diet.mps other.mps", "one file"},
        {"diet.mps gap=0.1", "--set gap=0.1"},
        {"diet.mps --gap", "gap needs a value"},
        {"diet.mps --gap wide", "a number from 0 to 1"},
        {"diet.mps --time-limit -1", "time_limit cannot be '-1'"},
        {"diet.mps --threads 0", "threads cannot be '0'"},
        {"diet.mps --timelimit 3", "did you mean 'time_limit'?"},
        {"diet.mps --solver simplex", "auto, global"},
        {"diet.mps --set gap", "NAME=VALUE"},
        {"diet.mps --set", "NAME=VALUE"},
        {"diet.mps --json=yes", "--json takes no value"},
        {"diet.mps -x", "no flag -x"},
        {"diet.mps --report --explain", "report needs a value"},
        {"diet.mps --write-solution -q", "--write-solution needs a file"},
        {"diet.mps --log", "--log needs a file"},
        {"diet.mps --set known_solution=absent.txt", "absent.txt"},
        {"absent.nl", "absent.nl: "},
        {"-- --json", "--json: "},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        program_run(cases[i][0], 2, &outcome);
        assert_contains(outcome.err, cases[i][1]);
        assert_string_equal(outcome.out, "");
    }
}

static void a_malformed_file_gets_its_line_number(void **state) {
    (void)state;
    put_file("broken.mps", "NAME\nROWS\n N cost\nCOLUMNS\n    wheat cost two\nENDATA\n");
    program_run("broken.mps --json", 2, &outcome);
    assert_ptr_equal(strstr(outcome.err, "broken.mps:5: "), outcome.err);
    assert_string_equal(outcome.out, "");
}

static void a_model_outside_the_method_is_bad_input(void **state) {
    (void)state;
    get_file(EXAMPLES "/pipeline.nl", outcome.out);
    put_file("pipeline.nl", outcome.out);
    program_run("pipeline.nl --solver lp", 2, &outcome);
    assert_contains(outcome.err, "pipeline.nl: ");
}

static void the_summary_names_the_solution(void **state) {
    (void)state;
    put_file("diet.mps", MODEL);
    program_run("diet.mps", 0, &outcome);
    const char *const parts[] = {
        "Model: LP", "2 variables", "Status     optimal: ", "Objective  11\n", "Time ", "  wheat  4\n  rye    1\n"};
    for (int i = 0; i < COUNT_OF(parts); i++)
        assert_contains(outcome.out, parts[i]);
    assert_string_equal(outcome.err, "");
}

static void quiet_leaves_the_log_to_its_file(void **state) {
    (void)state;
    put_file("diet.mps", MODEL);
    program_run("--quiet --log=diet.log diet.mps", 0, &outcome);
    assert_ptr_equal(strstr(outcome.out, "Status     optimal"), outcome.out);
    get_file("diet.log", outcome.out);
    assert_contains(outcome.out, "Model: LP");
    assert_contains(outcome.out, "Objective  11\n");
}

static void the_last_of_a_repeated_flag_counts(void **state) {
    (void)state;
    put_file("diet.mps", MODEL);
    program_run("diet.mps --solver qp --set solver=global --solver=LP", 0, &outcome);
    assert_contains(outcome.out, "Method: lp");
    program_run("diet.mps --time-limit 0 --time-limit 100", 0, &outcome);
    assert_contains(outcome.out, "Status     optimal");
}

static void lost_output_is_a_failure(void **state) {
    (void)state;
    put_file("diet.mps", MODEL);
    program_run("diet.mps --log absent/diet.log", 1, &outcome);
    assert_contains(outcome.err, "absent/diet.log: cannot write");
    if (access("/dev/full", W_OK) != 0)
        skip();
    program_finish(program_start("diet.mps --json", "/dev/full"), &outcome);
    assert_int_equal(outcome.exit_status, 1);
    assert_contains(outcome.err, "standard output: cannot write");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_describes_itself),
        cmocka_unit_test(the_options_page_is_current),
        cmocka_unit_test(bad_usage_is_explained_with_exit_status_2),
        cmocka_unit_test(a_malformed_file_gets_its_line_number),
        cmocka_unit_test(a_model_outside_the_method_is_bad_input),
        cmocka_unit_test(the_summary_names_the_solution),
        cmocka_unit_test(quiet_leaves_the_log_to_its_file),
        cmocka_unit_test(the_last_of_a_repeated_flag_counts),
        cmocka_unit_test(lost_output_is_a_failure),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
