#include "solve/resuming.h"

#include <errno.h>
#include <unistd.h>

#include "base/option_table.h"
#include "base/random.h"
#include "base/sink.h"
#include "leadline/version.h"
#include "model/fingerprint.h"
#include "tree/saving.h"

/* Open nodes stay valid when these change. An option that is not listed is taken to change the search, which is safe.
 * The gaps and the cutoff have a test of their own, and the solver counts as the method that it leads to. */
static const char HARMLESS_OPTIONS[] =
    "solver time_limit gap abs_gap threads seed verbosity duals save_history known_solution node_limit target "
    "lowertarget "
    "cutoff first_point node_selection branching lpreduce uppersolver thread_safe_callbacks memory_limit checkpoint "
    "checkpoint_interval resume explain explain_time_limit pool_size report report_x report_y plot plot_file";

static bool is_harmless(const OptionRow *row) {
    for (Word list = word_of(HARMLESS_OPTIONS), name; word_take(&list, ' ', &name);)
        if (words_match(name, word_of(row->name)))
            return true;
    return false;
}

static uint64_t fingerprint_method(const Options *options, Solver solver) {
    uint64_t hash = hash_integer(fingerprint_text(0, LEADLINE_VERSION), solver);
    for (int i = 0; i < option_count(); i++) {
        const OptionRow *row = option_row(i);
        char buffers[2][OPTION_TEXT_CAPACITY];
        Text given = text_start(buffers[0], OPTION_TEXT_CAPACITY), usual = text_start(buffers[1], OPTION_TEXT_CAPACITY);
        option_append_value(&given, options, row);
        option_append_value(&usual, &DEFAULT_OPTIONS, row);
        if (strcmp(given.characters, usual.characters) != 0 && !is_harmless(row))
            hash = fingerprint_text(fingerprint_text(hash, row->name), given.characters);
    }
    return hash;
}

/* So that one command line serves the first run of a job and all that follow. */
static bool is_first_run(const Options *options) {
    return strcmp(options->resume, options->checkpoint) == 0 && access(options->resume, F_OK) != 0 && errno == ENOENT;
}

static void read_earlier(Job *job, Saving *saving) {
    Context *context = job->context;
    const char *path = saving->earlier_path = job->options->resume;
    Checkpoint earlier = checkpoint_read(saving->arena, path);
    if (earlier.model != saving->earlier.model || earlier.variable_count != job->model->variables.count)
        context_raise(
            context, LEADLINE_ERROR_INPUT,
            "%s: the checkpoint is of another model; give the model that it was written for, or solve without --resume",
            path);
    context_log(context, LEADLINE_LOG_INFO, "Resuming %s, written after %lld nodes and %.1f s.", path,
                (long long)earlier.nodes, earlier.seconds);
    if (earlier.assumes_convexity && !job->options->assume_convex) {
        context_log(context, LEADLINE_LOG_WARNING,
                    "%s: its bound rests on assume_convex, which is now off, and is not used", path);
        earlier.bound = -INFINITY;
        earlier.assumes_convexity = false;
    }
    context->statistics = earlier.statistics;
    saving->earlier = earlier;
}

void begin_saving(Job *job) {
    const Options *options = job->options;
    Saving *saving = ALLOCATE(job->arena, Saving, 1);
    *saving = (Saving){.arena = job->arena,
                       .options = options,
                       .path = options->checkpoint[0] ? options->checkpoint : NULL,
                       .earlier = {.model = fingerprint_model(job->arena, job->model),
                                   .bound = -INFINITY,
                                   .variable_count = job->model->variables.count},
                       .next_seconds = saving_interval(options, 0.0)};
    if (options->resume[0] && is_first_run(options))
        context_log(job->context, LEADLINE_LOG_INFO, "There is no checkpoint %s yet, so the solve starts afresh.",
                    options->resume);
    else if (options->resume[0])
        read_earlier(job, saving);
    if (saving->path) {
        checkpoint_require_replaceable(job->context, saving->path);
        sink_require_writable(job->arena, saving->path);
    }
    job->campaign->saving = saving;
}

static void take_earlier_point(Job *job, Saving *saving) {
    if (saving->earlier.point && job_offer_point(job, saving->earlier.point) == POINT_INFEASIBLE)
        context_log(job->context, LEADLINE_LOG_WARNING, "%s: its point fails the check, and is not used",
                    saving->earlier_path);
    saving->earlier.point = NULL;
}

/* As the tree will have it. */
static double first_cutoff(const Job *job) {
    double sign = model_sign(job->model), given = isnan(job->options->cutoff) ? INFINITY : sign * job->options->cutoff;
    double objective = sign * job->result.objective;
    return job->result.has_point && objective <= given ? tree_cutoff_at(job->options, objective) : given;
}

static bool searches_tree(Solver solver) {
    return solver == SOLVER_GLOBAL || solver == SOLVER_MIQP || solver == SOLVER_MINLP || solver == SOLVER_MINLP_EARLY;
}

/* The other methods start as they always do, and are given the point when they have ended. */
void resume_method(Job *job, Solver solver) {
    Saving *saving = job->campaign->saving;
    if (!searches_tree(solver))
        return;
    saving->method = fingerprint_method(job->options, solver);
    take_earlier_point(job, saving);
    const Frontier *frontier = &saving->earlier.frontier;
    if (frontier->method != saving->method)
        saving_drop_frontier(saving, "they come from another release, solver or choice of options");
    else if (frontier->discarded_bound < first_cutoff(job))
        saving_drop_frontier(saving, "its search left out points that the gap or the cutoff now asks for");
    pack_raw(&job->campaign->preamble, frontier->preamble.bytes, frontier->preamble.size);
}

static bool is_cut_short(leadline_status status) {
    return status == LEADLINE_TIME_LIMIT || status == LEADLINE_NODE_LIMIT || status == LEADLINE_ITERATION_LIMIT ||
           status == LEADLINE_MEMORY_LIMIT || status == LEADLINE_INTERRUPTED;
}

void end_saving(Job *job) {
    Saving *saving = job->campaign->saving;
    Result *result = &job->result;
    double sign = model_sign(job->model);
    bool is_unfinished = is_cut_short(result->status);
    if (is_unfinished)
        take_earlier_point(job, saving);
    double earlier = min_real(saving->earlier.bound, result->has_point ? sign * result->objective : INFINITY);
    if (is_unfinished && isfinite(earlier) && !(sign * result->bound >= earlier))
        result->bound = sign * earlier;
    if (saving->path && !saving->is_final) {
        Checkpoint checkpoint = saving_summary(job->campaign, sign * result->bound, result->nodes);
        saving->is_failing = false;
        saving_write(saving, &checkpoint);
    }
    result->nodes += saving->earlier.nodes;
}
