#include "api/account.h"

#include "api/result.h"
#include "base/sink.h"
#include "io/report/page.h"
#include "solve/dispatch.h"
#include "solve/explain/explain.h"

typedef struct Delivery {
    Arena *arena;
    const char *path, *page;
} Delivery;

static const char *report_path(Commission commission) {
    const Options *options = commission.job->options;
    if (options->report[0] || !options->plot)
        return options->report[0] ? options->report : NULL;
    return options->plot_file[0] ? options->plot_file : commission.may_name_files ? LEADLINE_PLOT_FILE : NULL;
}

/* What would otherwise go wrong only after the solve. */
static void check_request(Job *job, const char *path) {
    const char *const names[] = {job->options->report_x, job->options->report_y};
    for (int k = 0; k < COUNT_OF(names) && wants_report(job->options); k++)
        if (names[k][0] && find_variable(job->model, names[k]) < 0)
            context_log(job->context, LEADLINE_LOG_WARNING, "report_%c: the model has no variable '%.200s'", "xy"[k],
                        names[k]);
    if (path)
        sink_require_writable(job->arena, path);
}

static void fill_file(Sink *sink, void *data) {
    sink_text(sink, ((const Delivery *)data)->page);
}

static void write_file(void *data) {
    Delivery *delivery = data;
    sink_write_file(delivery->arena, delivery->path, fill_file, delivery);
}

/* A write that fails must not cost the result. */
static void deliver(Arena *kept, Account *account, const char *path) {
    Context *context = arena_context(kept);
    if (context_protect(context, write_file, &(Delivery){kept, path, account->report}) == LEADLINE_OK)
        account->report_path = arena_string(kept, path);
    else
        context_log(context, LEADLINE_LOG_WARNING, "%s", context->message);
}

static const char *make_page(Arena *kept, Commission commission, const Account *account, const Recorder *recorder) {
    const Job *job = commission.job;
    const char *path = commission.path ? commission.path : "Model", *slash = strrchr(path, '/');
    leadline_result result;
    result_publish(&result, job->context, &job->result, 0, 0);
    Report report = {.title = slash ? slash + 1 : path,
                     .reason = leadline_result_reason(&result),
                     .model = job->model,
                     .options = job->options,
                     .result = &job->result,
                     .account = account,
                     .recorder = recorder,
                     .seconds = result.seconds,
                     .phase_seconds = result.phase_seconds};
    return report_page(kept, &report);
}

const Account *solve_with_account(Arena *kept, Commission commission) {
    Job *job = commission.job;
    const char *path = report_path(commission);
    check_request(job, path);
    Recorder *recorder = job->recorder = job->context->recorder = recorder_create(job->arena, job->model, job->options);
    dispatch(job);
    if (!recorder)
        return NULL;
    Account *account = explain_solve(kept, job, commission.statements);
    if (!wants_report(job->options) || !account->explanation)
        return account;
    account->report = make_page(kept, commission, account, recorder);
    if (path)
        deliver(kept, account, path);
    context_skip_time(job->context);
    return account;
}
