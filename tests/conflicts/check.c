/* Usage: check_conflicts FILE...
 * Explains each infeasible model or script, and checks its conflict and its relaxation by solving again. It fails
 * unless every conflict is minimal. */
#include <stdio.h>
#include <stdlib.h>

#include "api/model.h"
#include "leadline/leadline.h"
#include "support/conflict_check.h"

typedef struct Check {
    leadline_model *model;
    const leadline_explanation *explanation;
    const char *fault;
} Check;

static void find_fault(void *data) {
    Check *check = data;
    Arena *arena = api_model_scratch(check->model);
    check->fault = !leadline_explanation_conflict_is_minimal(check->explanation)
                       ? "there is no minimal conflict"
                       : conflict_fault(arena, check->model->model, check->explanation);
    if (!check->fault)
        check->fault = relaxation_fault(arena, check->model->model, check->explanation);
}

static bool passes(const char *path, leadline_model *model, const leadline_result *result) {
    Check check = {model, leadline_result_explanation(result), "it could not be solved"};
    if (result)
        (void)api_model_call(model, find_fault, &check);
    printf("%-32s %4d members, %4d relaxed%s, %7.3f s: %s\n", strrchr(path, '/') ? strrchr(path, '/') + 1 : path,
           count_findings(check.explanation, "conflict"), count_findings(check.explanation, "relaxation"),
           leadline_explanation_relaxation_is_least(check.explanation) ? " (least)" : "        ",
           leadline_explanation_seconds(check.explanation), check.fault ? check.fault : "confirmed");
    return !check.fault;
}

static int keep_model(void *data, leadline_model *model) {
    *(leadline_model **)data = model;
    return 0;
}

static bool script_passes(const char *path, const leadline_options *options) {
    leadline_script *script = leadline_script_create();
    leadline_model *model = NULL;
    leadline_script_set_inspector(script, keep_model, &model);
    (void)leadline_script_run_file(script, path, options, NULL);
    bool has_passed = passes(path, model, leadline_script_result(script));
    leadline_script_destroy(script);
    return has_passed;
}

static bool model_passes(const char *path, const leadline_options *options) {
    leadline_model *model = leadline_model_create();
    if (leadline_model_read(model, path) == LEADLINE_OK)
        (void)leadline_model_solve(model, options, NULL);
    bool has_passed = passes(path, model, leadline_model_result(model));
    leadline_model_destroy(model);
    return has_passed;
}

int main(int count, char **paths) {
    leadline_options *options = leadline_options_create();
    (void)leadline_options_set(options, "explain", "true");
    (void)leadline_options_set(options, "time_limit", "60");
    int passed = 0;
    for (int k = 1; k < count; k++) {
        const char *extension = strrchr(paths[k], '.');
        passed += (extension && strcmp(extension, ".m") == 0 ? script_passes : model_passes)(paths[k], options);
    }
    leadline_options_destroy(options);
    printf("%d of %d confirmed\n", passed, count - 1);
    return passed > 0 && passed == count - 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
