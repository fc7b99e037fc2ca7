/* Runs a script up to its first solve, or until it has had a moment. */
#include "harness.h"

static const double MOST_SECONDS = 0.1;

static int has_run_long(void *data, const leadline_progress *progress) {
    (void)data;
    return progress->seconds > MOST_SECONDS;
}

static int decline_solve(void *data, leadline_model *model) {
    (void)data;
    (void)model;
    return 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = save_input("input.m", data, size);
    leadline_script *script = leadline_script_create();
    leadline_script_set_inspector(script, decline_solve, NULL);
    leadline_script_callbacks callbacks = {.solver.progress = has_run_long};
    succeeded(leadline_script_run_file(script, path, NULL, &callbacks), leadline_script_message(script), path);
    leadline_script_destroy(script);
    return 0;
}
