/* The public script: the host that src/script runs in. */
#include "leadline/script.h"

#include <stdio.h>
#include <unistd.h>

#include "api/account.h"
#include "api/model.h"
#include "io/point.h"
#include "io/source.h"
#include "script/script.h"

struct leadline_script {
    Handle handle;
    Arena *run_arena;
    const ScriptSolve *solve; /* the latest, or NULL */
    leadline_result result;
    int (*inspect)(void *data, leadline_model *model);
    void *inspector_data;
    leadline_model *inspected; /* the latest copy, or NULL */
};

typedef struct Run {
    leadline_script *script;
    const char *name, *text;
    bool reads_file;
    const leadline_options *options;
    leadline_script_callbacks callbacks;
    bool is_declined; /* by the inspector */
    int solve_count;
} Run;

leadline_script *leadline_script_create(void) {
    return handle_create(sizeof(leadline_script));
}

void leadline_script_destroy(leadline_script *script) {
    if (script)
        leadline_model_destroy(script->inspected);
    handle_destroy(script);
}

const char *leadline_script_message(const leadline_script *script) {
    return handle_message(script);
}

void leadline_script_set_inspector(leadline_script *script, int (*inspect)(void *data, leadline_model *model),
                                   void *data) {
    if (!script)
        return;
    script->inspect = inspect;
    script->inspector_data = data;
}

typedef struct Copying {
    leadline_model *copy;
    const Model *original;
} Copying;

static void copy_model(void *data) {
    const Copying *copying = data;
    copying->copy->model = model_copy(copying->copy->handle.arena, copying->original);
}

/* Returns whether the solve is to go ahead. */
static bool consult_inspector(leadline_script *script, const Job *job) {
    leadline_model_destroy(script->inspected);
    leadline_model *copy = script->inspected = leadline_model_create();
    if (handle_call(copy, copy_model, &(Copying){copy, job->model}) != LEADLINE_OK)
        context_raise(job->context, LEADLINE_ERROR_MEMORY, "out of memory");
    if (script->inspect(script->inspector_data, copy))
        return false;
    for (int j = 0; j < job->model->variables.count; j++)
        job->model->variables.items[j].start = copy->model->variables.items[j].start;
    return true;
}

static void number_path(Context *context, char path[OPTION_TEXT_CAPACITY], int number) {
    size_t length = strlen(path), room = OPTION_TEXT_CAPACITY - length;
    if (length > 0 && (size_t)snprintf(path + length, room, ".%d", number) >= room)
        context_raise(context, LEADLINE_ERROR_ARGUMENT,
                      "the checkpoint's path is too long to take the number of a solve");
}

/* Each solve after the first has a checkpoint of its own, FILE.2 and so on, which an earlier run may not have reached.
 */
static const Options *with_numbered_checkpoints(Arena *arena, const Options *given, int number) {
    if (number == 1 || !(given->checkpoint[0] || given->resume[0]))
        return given;
    Options *options = DUPLICATE(arena, Options, given, 1);
    number_path(arena_context(arena), options->checkpoint, number);
    number_path(arena_context(arena), options->resume, number);
    if (access(options->resume, F_OK) != 0)
        options->resume[0] = '\0';
    return options;
}

static void solve(void *data, ScriptSolve *wanted) {
    Run *run = data;
    Job *job = wanted->job;
    run->is_declined = run->script->inspect && !consult_inspector(run->script, job);
    if (run->is_declined)
        return;
    job->options = with_numbered_checkpoints(wanted->arena, job->options, ++run->solve_count);
    if (job->options->known_solution[0])
        job->known_point = read_point_file(job->arena, job->options->known_solution, job->model);
    wanted->account = solve_with_account(wanted->arena, (Commission){job, wanted->statements, .path = run->name});
}

static bool announce(void *data, const ScriptSolve *solved) {
    const Run *run = data;
    const Job *job = solved->job;
    run->script->solve = run->is_declined ? NULL : solved;
    if (run->is_declined)
        return true;
    result_publish(&run->script->result, job->context, &job->result, job->model->variables.count,
                   job->model->constraints.count);
    run->script->result.account = solved->account;
    return run->callbacks.solved && run->callbacks.solved(run->callbacks.solver.data, run->script);
}

static bool print(void *data, const char *text) {
    const Run *run = data;
    return run->callbacks.print && run->callbacks.print(run->callbacks.solver.data, text);
}

static void run_script(void *data) {
    Run *run = data;
    leadline_script *script = run->script;
    REQUIRE(&script->handle, run->name && (run->reads_file || run->text), "the script's name or text is NULL");
    script->solve = NULL;
    arena_destroy(script->run_arena);
    script->run_arena = NULL;
    script->run_arena = arena_create(script->handle.arena);
    if (run->reads_file) {
        Source *source = source_load(script->run_arena, run->name);
        source_require_text(source);
        run->text = source->text;
    }
    ScriptHost host = {.options = options_values(run->options),
                       .is_fixed = options_set_rows(run->options),
                       .callbacks = run->callbacks.solver,
                       .data = run,
                       .solve = solve,
                       .solved = announce,
                       .print = print};
    script_run(script->run_arena, run->name, run->text, &host);
}

static leadline_error start(Run run, const leadline_script_callbacks *callbacks) {
    if (callbacks)
        run.callbacks = *callbacks;
    return handle_call(run.script, run_script, &run);
}

leadline_error leadline_script_run_file(leadline_script *script, const char *path, const leadline_options *options,
                                        const leadline_script_callbacks *callbacks) {
    return start((Run){script, path, .reads_file = true, .options = options}, callbacks);
}

leadline_error leadline_script_run_text(leadline_script *script, const char *name, const char *text,
                                        const leadline_options *options, const leadline_script_callbacks *callbacks) {
    return start((Run){script, name, text, .options = options}, callbacks);
}

const leadline_result *leadline_script_result(const leadline_script *script) {
    return script && script->solve ? &script->result : NULL;
}

int leadline_script_verbosity(const leadline_script *script) {
    return script && script->solve ? (int)script->solve->job->options->verbosity : 0;
}

const char *leadline_script_entry_name(const leadline_script *script, int entry) {
    bool exists = script && script->solve && entry >= 0 && entry < script->result.variable_count;
    return exists ? script->solve->job->model->variables.items[entry].name : NULL;
}

int leadline_script_variable_count(const leadline_script *script) {
    return script && script->solve ? script->solve->variables.count : 0;
}

static NamedVariable variable_at(const leadline_script *script, int index) {
    bool exists = index >= 0 && index < leadline_script_variable_count(script);
    return exists ? script->solve->variables.items[index] : (NamedVariable){0};
}

const char *leadline_script_variable_name(const leadline_script *script, int index) {
    return variable_at(script, index).name;
}

const double *leadline_script_variable_values(const leadline_script *script, int index, int *rows, int *columns) {
    NamedVariable variable = variable_at(script, index);
    if (rows)
        *rows = variable.rows;
    if (columns)
        *columns = variable.columns;
    return variable.values;
}
