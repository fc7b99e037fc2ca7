/* Writes AMPL's .nl format as text (Gay, "Writing .nl Files"), with the names in STUB.col and STUB.row. */
#include <limits.h>

#include "base/numbers.h"
#include "io/formats.h"
#include "io/write/labels.h"
#include "io/write/nl_expression.h"

enum { LONGEST_NAME = 1000 };

static const Spelling SPELLING = {"", "", .longest = LONGEST_NAME};

typedef LIST(const char *) Names;

typedef struct NlWriter {
    const NlPlan *plan;
    const Model *model;
    Names columns, rows;                                         /* the objective is the last row */
    double *priorities, *set_numbers, *weights, *set_priorities; /* by place, and NaN where there is none */
} NlWriter;

static int longest_name(const Names *names) {
    int longest = 0;
    for (int i = 0; i < names->count; i++)
        longest = max_int(longest, (int)strlen(names->items[i]));
    return longest;
}

/* The comments matter: a header without them may be taken for JuMP's, which counts differently. */
static void write_header(Sink *sink, const NlWriter *writer) {
    const NlPlan *plan = writer->plan;
    const int *sizes = plan->group_sizes, *defined = plan->defined_counts;
    int constraints = writer->model->constraints.count, ranges = 0, equations = 0;
    long long nonzeros = 0;
    for (const NlFunction *row = plan->constraints; row < plan->constraints + constraints; row++) {
        equations += row->lower == row->upper;
        ranges += row->lower != row->upper && isfinite(row->lower) && isfinite(row->upper);
        nonzeros += row->linear.count;
    }
    if (nonzeros > INT_MAX / 2)
        export_refuse(plan->export, "%lld nonzeros", nonzeros);
    int in_both = sizes[GROUP_BOTH] + sizes[GROUP_BOTH_INTEGER];
    int in_constraints = in_both + sizes[GROUP_CONSTRAINTS] + sizes[GROUP_CONSTRAINTS_INTEGER];
    int in_objective_only = sizes[GROUP_OBJECTIVE] + sizes[GROUP_OBJECTIVE_INTEGER];
    sink_print(sink, "g3 1 1 0\t# written by leadline\n");
    sink_print(sink, " %d %d 1 %d %d\t# variables, constraints, objectives, ranges, equations\n",
               writer->model->variables.count, constraints, ranges, equations);
    sink_print(sink, " %d %d\t# nonlinear constraints, objectives\n", plan->nonlinear_constraint_count,
               graph_node(plan->graph, plan->objective.nonlinear)->op != OP_CONSTANT);
    sink_print(sink, " 0 0\t# network constraints\n");
    sink_print(sink, " %d %d %d\t# nonlinear variables: in constraints, objectives, both\n", in_constraints,
               in_objective_only > 0 ? in_constraints + in_objective_only : in_both, in_both);
    sink_print(sink, " 0 0 0 1\t# network variables, functions, arithmetic, flags\n");
    sink_print(sink,
               " %d %d %d %d %d\t# linear binaries, integers; nonlinear integers: in both, constraints, objectives\n",
               sizes[GROUP_LINEAR_BINARY], sizes[GROUP_LINEAR_INTEGER], sizes[GROUP_BOTH_INTEGER],
               sizes[GROUP_CONSTRAINTS_INTEGER], sizes[GROUP_OBJECTIVE_INTEGER]);
    sink_print(sink, " %lld %d\t# nonzeros in the Jacobian, the gradient\n", nonzeros, plan->objective.linear.count);
    sink_print(sink, " %d %d\t# longest names of constraints, variables\n", longest_name(&writer->rows),
               longest_name(&writer->columns));
    sink_print(sink, " %d %d %d 0 0\t# defined variables: in both, constraints, objectives, one of either\n",
               defined[USED_IN_BOTH], defined[USED_IN_CONSTRAINTS], defined[USED_IN_OBJECTIVE]);
}

static void write_entry(Sink *sink, int index, double value) {
    sink_print(sink, "%d ", index);
    sink_real(sink, value + 0.0);
    sink_text(sink, "\n");
}

/* A segment of the values that are not NaN, if there are any. Their number goes between the two parts of its head. */
static void write_values(Sink *sink, const char *before, const char *after, const double *values, int count) {
    int given = 0;
    for (int i = 0; i < count; i++)
        given += !isnan(values[i]);
    if (given > 0)
        sink_print(sink, "%s%d%s\n", before, given, after);
    for (int i = 0; i < count; i++)
        if (!isnan(values[i]))
            write_entry(sink, i, values[i]);
}

static void write_suffixes(Sink *sink, const NlWriter *writer) {
    int count = writer->model->variables.count; /* the kind 0 is for integers, and 4 for reals */
    write_values(sink, "S0 ", " priority", writer->priorities, count);
    write_values(sink, "S0 ", " sosno", writer->set_numbers, count);
    write_values(sink, "S4 ", " ref", writer->weights, count);
    write_values(sink, "S0 ", " sospri", writer->set_priorities, count);
}

static void write_expressions(Sink *sink, const NlWriter *writer) {
    const NlPlan *plan = writer->plan;
    for (int k = 0; k < plan->defined.count; k++) {
        sink_print(sink, "V%d 0 0\n", plan->references[plan->defined.items[k]]);
        nl_write_expression(sink, plan, plan->defined.items[k], true);
    }
    for (int i = 0; i < writer->model->constraints.count; i++) {
        sink_print(sink, "C%d\n", i);
        nl_write_expression(sink, plan, plan->constraints[i].nonlinear, false);
    }
    sink_print(sink, "O0 %d\n", writer->model->maximize);
    nl_write_expression(sink, plan, plan->objective.nonlinear, false);
}

static void write_starts(Sink *sink, const NlWriter *writer) {
    const NlPlan *plan = writer->plan;
    int variables = writer->model->variables.count, constraints = writer->model->constraints.count;
    double *values = ALLOCATE(plan->export->arena, double, max_int(variables, constraints));
    for (int i = 0; i < constraints; i++)
        values[i] = plan->constraints[i].constraint->dual_start;
    write_values(sink, "d", "", values, constraints);
    for (int j = 0; j < variables; j++)
        values[j] = writer->model->variables.items[plan->variables[j]].start;
    write_values(sink, "x", "", values, variables);
}

static void write_range(Sink *sink, double lower, double upper) {
    sink_print(sink, "%d", lower == upper ? 4 : !isfinite(lower) + 2 * !isfinite(upper));
    const double sides[] = {lower, lower == upper ? INFINITY : upper};
    for (int i = 0; i < 2; i++)
        if (isfinite(sides[i])) {
            sink_text(sink, " ");
            sink_real(sink, sides[i] + 0.0);
        }
    sink_text(sink, "\n");
}

static void write_bounds(Sink *sink, const NlWriter *writer) {
    const Model *model = writer->model;
    sink_text(sink, model->constraints.count > 0 ? "r\n" : "");
    for (int i = 0; i < model->constraints.count; i++)
        write_range(sink, writer->plan->constraints[i].lower, writer->plan->constraints[i].upper);
    sink_text(sink, model->variables.count > 0 ? "b\n" : "");
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[writer->plan->variables[j]];
        write_range(sink, variable->lower, variable->upper);
    }
}

static void write_linear_part(Sink *sink, char letter, int index, const EntryList *linear) {
    if (linear->count > 0)
        sink_print(sink, "%c%d %d\n", letter, index, linear->count);
    for (int k = 0; k < linear->count; k++)
        write_entry(sink, linear->items[k].index, linear->items[k].value);
}

static void write_linear_parts(Sink *sink, const NlWriter *writer) {
    const NlPlan *plan = writer->plan;
    int variables = writer->model->variables.count, constraints = writer->model->constraints.count;
    int *column_counts = ALLOCATE(plan->export->arena, int, variables);
    for (int i = 0; i < constraints; i++)
        for (int k = 0; k < plan->constraints[i].linear.count; k++)
            column_counts[plan->constraints[i].linear.items[k].index]++;
    if (variables > 0)
        sink_print(sink, "k%d\n", variables - 1);
    for (int j = 0, total = 0; j < variables - 1; j++) {
        total += column_counts[j];
        sink_print(sink, "%d\n", total);
    }
    for (int i = 0; i < constraints; i++)
        write_linear_part(sink, 'J', i, &plan->constraints[i].linear);
    write_linear_part(sink, 'G', 0, &plan->objective.linear);
}

static void write_segments(Sink *sink, void *data) {
    const NlWriter *writer = data;
    write_header(sink, writer);
    write_suffixes(sink, writer);
    write_expressions(sink, writer);
    write_starts(sink, writer);
    write_bounds(sink, writer);
    write_linear_parts(sink, writer);
}

static void write_names(Sink *sink, void *data) {
    const Names *names = data;
    for (int i = 0; i < names->count; i++)
        sink_print(sink, "%s\n", names->items[i]);
}

static void gather_names(NlWriter *writer) {
    const NlPlan *plan = writer->plan;
    Arena *arena = plan->export->arena;
    for (int j = 0; j < writer->model->variables.count; j++)
        LIST_PUSH(arena, writer->columns, writer->model->variables.items[plan->variables[j]].name);
    for (int i = 0; i < writer->model->constraints.count; i++)
        LIST_PUSH(arena, writer->rows, plan->constraints[i].constraint->name);
    LIST_PUSH(arena, writer->rows, "obj");
    make_labels(arena, &SPELLING, writer->columns.items, writer->columns.count);
    make_labels(arena, &SPELLING, writer->rows.items, writer->rows.count);
}

static double *no_values(const NlWriter *writer) {
    double *values = ALLOCATE(writer->plan->export->arena, double, writer->model->variables.count);
    for (int j = 0; j < writer->model->variables.count; j++)
        values[j] = NAN;
    return values;
}

static void gather_suffixes(NlWriter *writer) {
    const Model *model = writer->model;
    writer->priorities = no_values(writer);
    writer->set_numbers = no_values(writer);
    writer->weights = no_values(writer);
    writer->set_priorities = no_values(writer);
    for (int j = 0; j < model->variables.count; j++)
        if (model->variables.items[j].priority != 0)
            writer->priorities[writer->plan->places[j]] = model->variables.items[j].priority;
    for (int k = 0; k < model->ordered_sets.count; k++) {
        const OrderedSet *set = &model->ordered_sets.items[k];
        for (const Entry *member = set->members; member < set->members + set->count; member++) {
            int place = writer->plan->places[member->index];
            if (!isnan(writer->set_numbers[place]))
                export_refuse(writer->plan->export, "the variable '%.*s' in two ordered sets: write MPS or LP instead",
                              QUOTED(span_of(model->variables.items[member->index].name)));
            writer->set_numbers[place] = set->order == 1 ? k + 1 : -(k + 1);
            writer->weights[place] = member->value;
            if (set->priority != 0)
                writer->set_priorities[place] = set->priority;
        }
    }
}

void write_nl(const Export *export) {
    Arena *arena = export->arena;
    NlWriter writer = {nl_plan(export), .model = export->model};
    gather_suffixes(&writer);
    gather_names(&writer);
    if (!span_is(path_extension(export->path), ".nl")) {
        sink_write_file(arena, export->path, write_segments, &writer);
        return;
    }
    /* A new model must not be left beside the names of an old one. */
    const char *columns = sibling_path(arena, export->path, ".col"), *rows = sibling_path(arena, export->path, ".row");
    sink_require_writable(arena, export->path);
    sink_require_writable(arena, columns);
    sink_require_writable(arena, rows);
    sink_write_file(arena, export->path, write_segments, &writer);
    sink_write_file(arena, columns, write_names, &writer.columns);
    sink_write_file(arena, rows, write_names, &writer.rows);
}
