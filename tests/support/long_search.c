#include "support/long_search.h"

#include <stdio.h>

#include "base/text.h"

leadline_options *options_from(const char *settings) {
    leadline_options *options = leadline_options_create();
    for (Word list = word_of(settings), setting; word_take(&list, ' ', &setting);) {
        char name[MESSAGE_CAPACITY];
        (void)snprintf(name, sizeof name, "%.*s", setting.length, setting.start);
        char *value = strchr(name, '=');
        if (value)
            *value++ = '\0';
        if (leadline_options_set(options, name, value) != LEADLINE_OK) {
            leadline_options_destroy(options);
            return NULL;
        }
    }
    return options;
}

Found found_in(const leadline_result *result) {
    return (Found){.status = leadline_result_status(result),
                   .objective = leadline_result_objective(result),
                   .bound = leadline_result_bound(result),
                   .nodes = leadline_result_nodes(result),
                   .workers = leadline_result_statistic(result, "workers"),
                   .moved_nodes = leadline_result_statistic(result, "moved_nodes"),
                   .open_nodes = leadline_result_statistic(result, "open_nodes"),
                   .node_bytes = leadline_result_statistic(result, "node_bytes"),
                   .work = leadline_result_statistic(result, "work"),
                   .critical_work = leadline_result_statistic(result, "critical_work")};
}

/* Rows of the progress table start with a blank, and are left out. */
static int keep_line(void *data, leadline_log_level level, const char *line) {
    (void)level;
    if (line[0] != ' ')
        text_append(data, "%s\n", line);
    return 0;
}

static Found outcome_of(leadline_error error, const leadline_result *result, const char *message, const char *log) {
    Found found = error == LEADLINE_OK ? found_in(result) : (Found){.error = error};
    (void)snprintf(found.log, sizeof found.log, "%s", error == LEADLINE_OK ? log : message);
    return found;
}

static Found solve_model(const char *path, const leadline_options *options, leadline_callbacks callbacks,
                         const char *log) {
    leadline_model *model = leadline_model_create();
    leadline_error error = leadline_model_read(model, path);
    if (error == LEADLINE_OK)
        error = leadline_model_solve(model, options, &callbacks);
    Found found = outcome_of(error, leadline_model_result(model), leadline_model_message(model), log);
    leadline_model_destroy(model);
    return found;
}

static Found run_script(const char *path, const leadline_options *options, leadline_callbacks callbacks,
                        const char *log) {
    leadline_script *script = leadline_script_create();
    leadline_error error =
        leadline_script_run_file(script, path, options, &(leadline_script_callbacks){.solver = callbacks});
    Found found = outcome_of(error, leadline_script_result(script), leadline_script_message(script), log);
    leadline_script_destroy(script);
    return found;
}

Found run_search(LongSearch search) {
    leadline_options *options = options_from(search.settings);
    if (leadline_options_set_cluster(options, search.cluster) != LEADLINE_OK)
        return (Found){.error = LEADLINE_ERROR_ARGUMENT, .log = "the test's settings are bad"};
    char buffer[SEARCH_LOG_CAPACITY];
    Text log = text_start(buffer, sizeof buffer);
    leadline_callbacks callbacks =
        search.callbacks ? *search.callbacks : (leadline_callbacks){.data = &log, .log = keep_line};
    bool is_script = strcmp(strrchr(search.path, '.'), ".m") == 0;
    Found found = (is_script ? run_script : solve_model)(search.path, options, callbacks, buffer);
    leadline_options_destroy(options);
    return found;
}

Found solve_with(const char *path, const char *settings) {
    Found found = run_search((LongSearch){.path = path, .settings = settings});
    if (found.error != LEADLINE_OK)
        fail_msg("%s: %s", settings, found.log);
    return found;
}

void check_proved(const Found *found, double optimum, const char *file, int line) {
    check_contains(leadline_error_name(found->error), leadline_error_name(LEADLINE_OK), file, line);
    check_near(found->status, LEADLINE_OPTIMAL, 0.0, file, line);
    check_near(found->objective, optimum, 1e-4 * fabs(optimum), file, line);
    check_near(found->bound, found->objective, 1e-4 * fabs(optimum), file, line);
}
