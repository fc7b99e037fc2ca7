/* Writing the public model, and writing, reading and checking its solutions. */
#include "leadline/files.h"

#include "api/model.h"
#include "expr/evaluate.h"
#include "io/point.h"
#include "io/write/solution.h"
#include "io/write/write.h"
#include "model/audit.h"

struct leadline_check {
    Audit audit;
};

/* The arguments of a call. Each body reads the ones that its call sets. */
typedef struct FileCall {
    leadline_model *model;
    const char *path, *format;
    const double *given;
    double *filled;
    const leadline_check **check;
} FileCall;

static const char *required_path(const FileCall *call) {
    REQUIRE(&call->model->handle, call->path, "the file's path is NULL");
    return call->path;
}

static void require_point(leadline_model *model, const double *x) {
    char name[NAME_CAPACITY];
    REQUIRE(&model->handle, x || model->model->variables.count == 0, "the point is NULL");
    for (int j = 0; j < model->model->variables.count; j++)
        REQUIRE(&model->handle, isfinite(x[j]), "the value of %.200s is not finite",
                model_variable_name(model->model, j, name));
}

static void write_model(void *data) {
    const FileCall *call = data;
    write_model_file(api_model_scratch(call->model), required_path(call), call->format, call->model->model);
}

leadline_error leadline_model_write(leadline_model *model, const char *path, const char *format) {
    return api_model_call(model, write_model, &(FileCall){model, path, .format = format});
}

static const double *solved_point(leadline_model *model, const char *path) {
    const leadline_result *result = leadline_model_result(model);
    REQUIRE(&model->handle, leadline_result_x(result), "%s: there is no solution to write: %s", path,
            result ? "the solve found no point" : "the model has not been solved");
    REQUIRE(&model->handle, result->variable_count == model->model->variables.count,
            "%s: the model has grown since its solve; solve it again", path);
    return leadline_result_x(result);
}

static void write_solution(void *data) {
    const FileCall *call = data;
    leadline_model *model = call->model;
    const char *path = required_path(call);
    const double *x = call->given ? call->given : solved_point(model, path);
    require_point(model, x);
    Arena *scratch = api_model_scratch(model);
    double *values = ALLOCATE(scratch, double, model->model->graph->nodes.count);
    evaluate_graph(model->model->graph, x, values);
    write_solution_file(scratch, path, model->model, x, values[model->model->objective]);
}

leadline_error leadline_model_write_solution(leadline_model *model, const char *path, const double *x) {
    return api_model_call(model, write_solution, &(FileCall){model, path, .given = x});
}

static const double *read_point(const FileCall *call) {
    return read_point_file(api_model_scratch(call->model), required_path(call), call->model->model);
}

static void read_solution(void *data) {
    const FileCall *call = data;
    int count = call->model->model->variables.count;
    REQUIRE(&call->model->handle, call->filled || count == 0, "the point to be filled is NULL");
    COPY(call->filled, read_point(call), count);
}

leadline_error leadline_model_read_solution(leadline_model *model, const char *path, double *x) {
    return api_model_call(model, read_solution, &(FileCall){model, path, .filled = x});
}

static void read_start(void *data) {
    const FileCall *call = data;
    const double *x = read_point(call);
    for (int j = 0; j < call->model->model->variables.count; j++)
        call->model->model->variables.items[j].start = x[j];
}

leadline_error leadline_model_read_start(leadline_model *model, const char *path) {
    return api_model_call(model, read_start, &(FileCall){model, .path = path});
}

static void check_point(void *data) {
    const FileCall *call = data;
    leadline_model *model = call->model;
    REQUIRE(&model->handle, call->check, "the place for the check is NULL");
    require_point(model, call->given);
    Arena *arena = api_model_scratch(model);
    leadline_check *check = ALLOCATE(arena, leadline_check, 1);
    *check = (leadline_check){audit_point(arena, model->model, call->given)};
    model->scratch = NULL; /* the arena now holds the check */
    arena_destroy(model->check_arena);
    model->check_arena = arena;
    *call->check = check;
}

leadline_error leadline_model_check(leadline_model *model, const double *x, const leadline_check **check) {
    if (check)
        *check = NULL;
    return api_model_call(model, check_point, &(FileCall){model, .given = x, .check = check});
}

double leadline_check_objective(const leadline_check *check) {
    return check ? check->audit.objective : NAN;
}

int leadline_check_count(const leadline_check *check) {
    return check ? check->audit.violations.count : 0;
}

static const Violation *violation_at(const leadline_check *check, int index) {
    return index >= 0 && index < leadline_check_count(check) ? &check->audit.violations.items[index] : NULL;
}

const char *leadline_check_violation(const leadline_check *check, int index, leadline_violation_kind *kind, int *item,
                                     double *amount) {
    const Violation *violation = violation_at(check, index);
    if (!violation)
        return NULL;
    if (kind)
        *kind = violation->kind;
    if (item)
        *item = violation->item;
    if (amount)
        *amount = violation->amount;
    return violation->name;
}

const char *leadline_check_description(const leadline_check *check, int index) {
    const Violation *violation = violation_at(check, index);
    return violation ? violation->description : NULL;
}

const char *leadline_violation_kind_name(leadline_violation_kind kind) {
    static const char *const NAMES[] = {"bound", "integrality",          "constraint",     "ordered_set",
                                        "cone",  "undefined_constraint", "undefined_cone", "undefined_objective"};
    return (unsigned)kind < (unsigned)COUNT_OF(NAMES) ? NAMES[kind] : "unknown";
}
