/* The public model from file to answer: reading, solving, and writing the result. */
#include "api/account.h"
#include "api/model.h"
#include "io/point.h"
#include "io/sol.h"

typedef struct FileCall {
    leadline_model *model;
    const char *path, *message;
} FileCall;

typedef struct SolveCall {
    leadline_model *model;
    const leadline_options *options;
    const leadline_callbacks *callbacks;
} SolveCall;

static void read_file(void *data) {
    FileCall *call = data;
    leadline_model *model = call->model;
    REQUIRE(&model->handle, call->path, "the file's path is NULL");
    bool is_new = !model->file && model->model->graph->nodes.count == 1 && model->model->constraints.count == 0 &&
                  model->model->cones.count == 0;
    REQUIRE(&model->handle, is_new, "%s: a file can be read only into a new model", call->path);
    model->file = read_model_file(api_model_scratch(model), call->path);
    model->model = model->file->model;
    model->scratch = NULL; /* the arena now holds the model, and goes with the handle */
    api_model_forget_evaluator(model);
}

leadline_error leadline_model_read(leadline_model *model, const char *path) {
    return api_model_call(model, read_file, &(FileCall){model, .path = path});
}

const char *leadline_model_read_warning(const leadline_model *model, int index) {
    bool exists = model && model->file && index >= 0 && index < model->file->warnings.count;
    return exists ? model->file->warnings.items[index] : NULL;
}

static void keep_cone_duals_and_history(Arena *arena, const Model *model, Result *found) {
    double **duals = found->cone_duals = DUPLICATE(arena, double *, found->cone_duals, model->cones.count);
    for (int k = 0; k < model->cones.count; k++)
        if (duals[k])
            duals[k] = DUPLICATE(arena, double, duals[k], cone_dense_count(&model->cones.items[k]));
    Incumbent *history = found->history.items = DUPLICATE(arena, Incumbent, found->history.items, found->history.count);
    for (int k = 0; k < found->history.count; k++)
        history[k].x = DUPLICATE(arena, double, history[k].x, model->variables.count);
}

/* Copies the arrays, so that the solver's memory can go. */
static void keep_result(leadline_model *model, Result found) {
    int variable_count = model->model->variables.count, constraint_count = model->model->constraints.count;
    Arena *arena = model->result_arena;
    found.x = DUPLICATE(arena, double, found.x, variable_count);
    found.duals = DUPLICATE(arena, double, found.duals, constraint_count);
    found.reduced_costs = DUPLICATE(arena, double, found.reduced_costs, variable_count);
    keep_cone_duals_and_history(arena, model->model, &found);
    result_publish(&model->result, &model->handle.context, &found, variable_count, constraint_count);
    model->result.cone_count = model->model->cones.count;
    model->was_maximized = model->model->maximize;
    model->has_result = true;
}

static void solve(void *data) {
    SolveCall *call = data;
    leadline_model *model = call->model;
    model->has_result = false;
    arena_destroy(model->result_arena);
    model->result_arena = NULL;

    api_model_prepare_matrices(model);
    const Options *options = handle_begin_solve(&model->handle, call->options, call->callbacks);
    Job *job = job_create(api_model_scratch(model), model->model, options);
    if (options->known_solution[0])
        job->known_point = read_point_file(job->arena, options->known_solution, model->model);
    model->result_arena = arena_create(model->handle.arena);
    Commission commission = {job, api_model_statements(model), model->file ? model->file->path : NULL, true};
    const Account *account = solve_with_account(model->result_arena, commission);
    keep_result(model, job->result);
    model->result.account = account;
}

leadline_error leadline_model_solve(leadline_model *model, const leadline_options *options,
                                    const leadline_callbacks *callbacks) {
    return api_model_call(model, solve, &(SolveCall){model, options, callbacks});
}

const leadline_result *leadline_model_result(const leadline_model *model) {
    return model && model->has_result ? &model->result : NULL;
}

static void write_sol(void *data) {
    FileCall *call = data;
    leadline_model *model = call->model;
    int variable_count = model->model->variables.count, constraint_count = model->model->constraints.count;
    const leadline_result *result = leadline_model_result(model);
    REQUIRE(&model->handle, call->path && call->message, "the path or the message of a .sol file is NULL");
    REQUIRE(&model->handle,
            !result || (result->variable_count == variable_count && result->constraint_count == constraint_count),
            "%s: the model has grown since its solve; solve it again", call->path);
    const ModelFile built = {.model = model->model, .constraint_count = constraint_count};
    write_sol_file(api_model_scratch(model), call->path, model->file ? model->file : &built, call->message,
                   result ? &result->found : NULL);
}

leadline_error leadline_model_write_sol(leadline_model *model, const char *path, const char *message) {
    return api_model_call(model, write_sol, &(FileCall){model, path, message});
}
