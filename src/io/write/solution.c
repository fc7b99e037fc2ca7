/* A name and a value on each line, as Gurobi's and MIPLIB's files have them. Where the names could be misread, the
 * values stand alone, in the variables' order. */
#include "io/write/solution.h"

#include "base/sink.h"
#include "io/names.h"
#include "io/point.h"

typedef struct Solution {
    const Model *model;
    const double *x;
    double objective;
    bool has_names;
} Solution;

static bool names_read_back(Arena *arena, const Model *model) {
    NameTable table = {0};
    char buffer[NAME_CAPACITY];
    for (int j = 0; j < model->variables.count; j++) {
        Span name = span_of(arena_string(arena, model_variable_name(model, j, buffer)));
        if (!point_takes_name(name.start) || names_find(&table, name) >= 0)
            return false;
        names_add(arena, &table, name);
    }
    return true;
}

static void write_lines(Sink *sink, void *data) {
    const Solution *solution = data;
    if (!isnan(solution->objective)) {
        sink_text(sink, "# Objective value = ");
        sink_real(sink, solution->objective);
        sink_text(sink, "\n");
    }
    char buffer[NAME_CAPACITY];
    for (int j = 0; j < solution->model->variables.count; j++) {
        if (solution->has_names)
            sink_print(sink, "%s ", model_variable_name(solution->model, j, buffer));
        sink_real(sink, solution->x[j] + 0.0);
        sink_text(sink, "\n");
    }
}

void write_solution_file(Arena *arena, const char *path, const Model *model, const double *x, double objective) {
    Arena *scratch = arena_create(arena);
    sink_write_file(scratch, path, write_lines, &(Solution){model, x, objective, names_read_back(scratch, model)});
    arena_destroy(scratch);
}
