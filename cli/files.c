#include "files.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"
#include "violations.h"

static bool is_same_file(const char *first, const char *second) {
    struct stat a, b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && S_ISREG(a.st_mode) && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* Leaves the cause in errno. */
static bool seems_writable(const char *path) {
    struct stat status;
    if (stat(path, &status) == 0) {
        errno = EISDIR;
        return !S_ISDIR(status.st_mode) && access(path, W_OK) == 0;
    }
    char folder[PATH_MAX];
    return errno == ENOENT && snprintf(folder, sizeof folder, "%s", path) > 0 && access(dirname(folder), W_OK) == 0;
}

/* The text lasts until the options' next call. */
static const char *option_path(const Command *command, const char *name) {
    const char *path = NULL;
    return leadline_options_get(command->options, name, &path) == LEADLINE_OK ? path : NULL;
}

static bool would_replace(const char *output, const char *input, const char *role) {
    bool is_same = input && is_same_file(output, input);
    if (is_same)
        print_error("%s: this is %s; name another file to write", output, role);
    return is_same;
}

/* A solution may replace the start that it came from. */
static bool spares_inputs(const Command *command, const char *path, bool is_solution) {
    char output[PATH_MAX];
    if (!path || snprintf(output, sizeof output, "%s", path) <= 0)
        return true;
    return !would_replace(output, command->file, "the model itself") &&
           !would_replace(output, is_solution ? NULL : command->start_file, "the start") &&
           !would_replace(output, command->checked_file, "the solution to check") &&
           !would_replace(output, option_path(command, "resume"), "the checkpoint") &&
           !would_replace(output, option_path(command, "checkpoint"), "the checkpoint");
}

leadline_error require_sound_outputs(const Command *command) {
    if (!spares_inputs(command, command->model_output, false) ||
        !spares_inputs(command, command->solution_output, true) || !spares_inputs(command, command->log_file, false) ||
        !spares_inputs(command, option_path(command, "report"), false) ||
        !spares_inputs(command, option_path(command, "plot_file"), false))
        return LEADLINE_ERROR_ARGUMENT;
    if (!command->solution_output || seems_writable(command->solution_output))
        return LEADLINE_OK;
    print_error("%s: cannot create it: %s", command->solution_output, strerror(errno));
    return LEADLINE_ERROR_OUTPUT;
}

bool replaces_solve(const Command *command) {
    return command->model_output || command->checked_file;
}

static leadline_error explained(const leadline_model *model, leadline_error error) {
    if (error != LEADLINE_OK)
        print_error("%s%s", error == LEADLINE_ERROR_MEMORY ? "leadline: " : "", leadline_model_message(model));
    return error;
}

static leadline_error check_solution(const Command *command, leadline_model *model, bool *has_violations) {
    double *x = calloc((size_t)leadline_model_variable_count(model) + 1, sizeof *x);
    if (!x)
        return out_of_memory();
    const leadline_check *check = NULL;
    leadline_error error = leadline_model_read_solution(model, command->checked_file, x);
    if (error == LEADLINE_OK)
        error = leadline_model_check(model, x, &check);
    if (error == LEADLINE_OK && command->solution_output)
        error = leadline_model_write_solution(model, command->solution_output, x);
    free(x);
    if (error != LEADLINE_OK)
        return explained(model, error);
    if (command->json)
        print_violations_as_json(stdout, check);
    else
        print_violations(stdout, check);
    *has_violations = leadline_check_count(check) > 0;
    return LEADLINE_OK;
}

leadline_error handle_model_files(const Command *command, leadline_model *model, bool *has_violations) {
    leadline_error error = command->start_file ? leadline_model_read_start(model, command->start_file) : LEADLINE_OK;
    if (error == LEADLINE_OK && command->model_output)
        error = leadline_model_write(model, command->model_output, command->format);
    if (error != LEADLINE_OK)
        return explained(model, error);
    return command->checked_file ? check_solution(command, model, has_violations) : LEADLINE_OK;
}

leadline_error save_solution(const Command *command, leadline_model *model, const leadline_result *result) {
    if (!command->solution_output)
        return LEADLINE_OK;
    if (!leadline_result_x(result)) {
        print_error("Warning: the solve found no point, so %s is not written", command->solution_output);
        return LEADLINE_OK;
    }
    output_flush(stdout); /* the file may be standard output */
    return explained(model, leadline_model_write_solution(model, command->solution_output, leadline_result_x(result)));
}
