/* --explain and --report, as a user runs them. */
#include "support/program.h"

#include <unistd.h>

#include <cjson/cJSON.h>

static const char CONFLICT[] = "min\n x\nst\n low: x + y >= 3\n high: x + y <= 1\n idle: x - y <= 9\nend\n";

static Outcome outcome;

static void a_bad_end_suggests_the_flag(void **state) {
    (void)state;
    put_file("m.lp", CONFLICT);
    program_run("m.lp", 0, &outcome);
    assert_contains(outcome.out, "Run again with --explain to see which constraints conflict.");
    program_run("--explain m.lp", 0, &outcome);
    assert_contains(outcome.out, "  low   x + y >= 3\n  high  x + y <= 1\n");
    assert_null(strstr(outcome.out, "Run again"));
    put_file("fine.lp", "min\n x\nst\n x >= 1\nend\n");
    program_run("fine.lp --json", 0, &outcome);
    assert_null(strstr(outcome.err, "--explain"));
    assert_null(strstr(outcome.out, "explanation"));
}

static void the_json_has_the_findings_and_the_history(void **state) {
    (void)state;
    put_file("m.lp", CONFLICT);
    program_run("m.lp --explain --json", 0, &outcome);
    cJSON *result = cJSON_Parse(outcome.out), *explanation = cJSON_GetObjectItem(result, "explanation");
    assert_true(cJSON_IsTrue(cJSON_GetObjectItem(explanation, "conflict_is_minimal")));
    cJSON *findings = cJSON_GetObjectItem(explanation, "findings");
    assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(cJSON_GetArrayItem(findings, 1), "name")), "high");
    assert_near(cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetArrayItem(findings, 2), "value")), 2.0, 1e-9);
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(cJSON_GetObjectItem(result, "history"), "seconds")), 1);
    cJSON_Delete(result);
}

static void a_script_that_plots_writes_the_report(void **state) {
    (void)state;
    const char *const scripts[] = {"sdpvar x; optimize(x >= 1, x, sdpsettings('bmibnb.plot', 1, 'verbose', 0));",
                                   "intvar n; optimize(n >= 1, n, sdpsettings('bnb.plot', 1));"};
    for (int k = 0; k < COUNT_OF(scripts); k++) {
        put_file("plot.m", scripts[k]);
        program_run("plot.m", 0, &outcome);
        assert_contains(outcome.out, "The report is in leadline-report.html");
        get_file("leadline-report.html", outcome.out);
        assert_contains(outcome.out, "<h1>plot.m</h1>");
        assert_int_equal(unlink("leadline-report.html"), 0);
    }
    put_file("plot.m", "sdpvar x; optimize(x >= 1, x, sdpsettings('report', 'own.html'));");
    program_run("plot.m", 2, &outcome);
    assert_contains(outcome.err, "a script may not name a file");
}

static void a_report_that_cannot_be_written_is_an_error(void **state) {
    (void)state;
    put_file("m.lp", CONFLICT);
    program_run("m.lp --report missing/r.html", 1, &outcome);
    assert_contains(outcome.err, "missing/r.html: cannot");
    assert_null(strstr(outcome.out, "Status"));
    program_run("m.lp --report /dev/full", 1, &outcome);
    assert_contains(outcome.err, "/dev/full: cannot");
    assert_contains(outcome.out, "Status     infeasible");
}

static void the_axes_are_chosen_by_name(void **state) {
    (void)state;
    get_file(EXAMPLES "/landscape.m", outcome.out);
    put_file("landscape.m", outcome.out);
    program_run("landscape.m --report r.html --report-x north --report-y west", 0, &outcome);
    assert_contains(outcome.err, "report_y: the model has no variable 'west'");
    get_file("r.html", outcome.out);
    assert_contains(outcome.out, "<p class=\"axis right\">north</p>");
    assert_contains(outcome.out, "<p class=\"axis\">east</p>");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bad_end_suggests_the_flag),
        cmocka_unit_test(the_json_has_the_findings_and_the_history),
        cmocka_unit_test(a_script_that_plots_writes_the_report),
        cmocka_unit_test(a_report_that_cannot_be_written_is_an_error),
        cmocka_unit_test(the_axes_are_chosen_by_name),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
