/* A host program may have a locale whose decimal point is a comma. Files, scripts and options keep the point. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/folder.h"
#include "support/public_model.h"
#include "support/script.h"

enum { OUTPUT_COUNT = 3 };

typedef struct Outputs {
    char texts[OUTPUT_COUNT][OUTPUT_CAPACITY];
} Outputs;

/* The C library never frees its copy of LOCPATH. */
const char *__lsan_default_suppressions(void); /* NOLINT(bugprone-reserved-identifier) */
__attribute__((visibility("default"))) const char *
__lsan_default_suppressions(void) { /* NOLINT(bugprone-reserved-identifier) */
    return "leak:argz_add_sep";
}

static void use_commas(void) {
    assert_int_equal(setenv("LOCPATH", LOCALE_FOLDER, 1), 0);
    if (!setlocale(LC_NUMERIC, "comma"))
        skip();
    assert_string_equal(localeconv()->decimal_point, ",");
}

static int use_points(void **state) {
    (void)state;
    return setlocale(LC_NUMERIC, "C") ? 0 : -1;
}

/* The model, or else why it does not fit; and a point that is written, read and checked. */
static void convert(const char *sample, const char *output, Outputs *outputs) {
    static const double POINT[32] = {0.1, 1e-7 / 3, -2.5};
    double x[COUNT_OF(POINT)] = {0};
    const leadline_check *check = NULL;
    char path[FILENAME_MAX];
    (void)snprintf(path, sizeof path, "%s/io/%s", TEST_DATA, sample);
    leadline_model *model = leadline_model_create();
    assert_succeeds(model, leadline_model_read(model, path));
    assert_in_range(leadline_model_variable_count(model), 1, COUNT_OF(POINT));
    put_file(output, "");
    (void)leadline_model_write(model, output, NULL);
    get_file(output, outputs->texts[0]);
    assert_succeeds(model, leadline_model_write_solution(model, "point", POINT));
    get_file("point", outputs->texts[1]);
    assert_succeeds(model, leadline_model_read_solution(model, "point", x));
    assert_succeeds(model, leadline_model_check(model, x, &check));
    assert_true(leadline_check_count(check) > 0);
    (void)snprintf(outputs->texts[2], OUTPUT_CAPACITY, "%s", leadline_check_description(check, 0));
    leadline_model_destroy(model);
}

static void files_are_the_same(void **state) {
    const char *const cases[][2] = {{"tank.nl", "m.nl"},
                                    {"plant.lp", "m.mps"},
                                    {"plant.mps", "m.lp"},
                                    {"disc.dat-s", "m.lp"},
                                    {"mixed.cbf", "m.nl"}};
    static Outputs expected, actual;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        use_points(state);
        convert(cases[i][0], cases[i][1], &expected);
        use_commas();
        convert(cases[i][0], cases[i][1], &actual);
        for (int k = 0; k < OUTPUT_COUNT; k++)
            assert_string_equal(actual.texts[k], expected.texts[k]);
    }
}

static void scripts_are_the_same(void **state) {
    (void)state;
    use_commas();
    const ScriptCase cases[] = {
        {"a = 0.12345678901234567890 + 1D-1", "a = 0.2235\n"},
        {"fprintf('%.2f %g %s', 1.5, 2.25, num2str(0.5))", "1.50 2.25 0.5"},
        {"sdpvar x; optimize(x >= 0.5, x, sdpsettings('verbose', 0, 'bmibnb.relgaptol', 0.25)); "
         "disp(mat2str([value(x) 0.25]))",
         "[0.5 0.25]\n"}};
    assert_scripts_print(cases, COUNT_OF(cases));
}

static void options_are_the_same(void **state) {
    (void)state;
    use_commas();
    leadline_options *options = leadline_options_create();
    const char *text = NULL;
    assert_int_equal(leadline_options_set(options, "gap", "0.125"), LEADLINE_OK);
    assert_int_equal(leadline_options_get(options, "gap", &text), LEADLINE_OK);
    assert_string_equal(text, "0.125");
    leadline_options_destroy(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test_teardown(files_are_the_same, use_points),
                                       cmocka_unit_test_teardown(scripts_are_the_same, use_points),
                                       cmocka_unit_test_teardown(options_are_the_same, use_points)};
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
