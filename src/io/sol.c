/* Always in the text form, which every reader of .sol files takes whatever the form of the .nl file. */
#include "io/sol.h"

#include <math.h>

#include "base/sink.h"
#include "io/span.h"

enum { FAILURE_CODE = 500 };

typedef struct Answer {
    const ModelFile *file;
    const char *message;
    const Result *result;
} Answer;

/* A local optimum counts as solved, as it does for every local solver under AMPL. */
int ampl_result_code(leadline_status status) {
    switch (status) {
    case LEADLINE_OPTIMAL:
        return 0;
    case LEADLINE_LOCAL_OPTIMAL:
        return 1;
    case LEADLINE_INFEASIBLE:
        return 200;
    case LEADLINE_LOCALLY_INFEASIBLE:
        return 201;
    case LEADLINE_UNBOUNDED:
        return 300;
    case LEADLINE_ITERATION_LIMIT:
        return 400;
    case LEADLINE_TIME_LIMIT:
        return 401;
    case LEADLINE_NODE_LIMIT:
        return 402;
    case LEADLINE_MEMORY_LIMIT:
        return 403;
    case LEADLINE_TARGET_REACHED:
        return 404;
    case LEADLINE_INTERRUPTED:
        return 405;
    case LEADLINE_NUMERICAL_TROUBLE:
        return 501;
    case LEADLINE_EVALUATION_ERROR:
        return 502;
    }
    return FAILURE_CODE;
}

/* AMPL ends the message at an empty line, and Pyomo and JuMP at the word Options, so neither may occur inside it. */
static void write_message(Sink *sink, const char *message) {
    for (const char *line = message; *line; line = next_line(line)) {
        Span text = trimmed(line, line_end(line));
        if (text.length > 0)
            sink_print(sink, "%s%.*s\n", skip_prefix(text.start, "Options") ? "- " : "", (int)text.length, text.start);
    }
    sink_text(sink, "\n");
}

static void write_reals(Sink *sink, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        sink_real(sink, values[i] + 0.0);
        sink_text(sink, "\n");
    }
}

static bool are_finite(const double *values, int count) {
    for (int i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

static void write_body(Sink *sink, const ModelFile *file, const Result *result) {
    const AmplOptions *options = &file->ampl_options;
    int constraints = file->constraint_count, variables = file->model->variables.count;
    int duals = result && result->has_duals && are_finite(result->duals, constraints) ? constraints : 0;
    int primals = result && result->has_point ? variables : 0;
    /* A count that is too large by two announces the tolerance. */
    sink_print(sink, "Options\n%d\n", options->count + (options->has_bound_tolerance ? 2 : 0));
    for (int i = 0; i < options->count; i++)
        sink_print(sink, "%d\n", options->values[i]);
    sink_print(sink, "%d\n%d\n%d\n%d\n", constraints, duals, variables, primals);
    write_reals(sink, &options->bound_tolerance, options->has_bound_tolerance);
    if (result) {
        write_reals(sink, result->duals, duals);
        write_reals(sink, result->x, primals);
    }
    sink_print(sink, "objno 0 %d\n", result ? ampl_result_code(result->status) : FAILURE_CODE);
}

static void write_answer(Sink *sink, void *data) {
    const Answer *answer = data;
    write_message(sink, answer->message);
    write_body(sink, answer->file, answer->result);
}

void write_sol_file(Arena *arena, const char *path, const ModelFile *file, const char *message, const Result *result) {
    sink_write_file(arena, path, write_answer, &(Answer){file, message, result});
}
