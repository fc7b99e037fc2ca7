/* The leadline program: solves a model or runs a script, and reports, through the public API alone. */
#include "program.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "command.h"
#include "explanation.h"
#include "files.h"
#include "help.h"
#include "output.h"
#include "report.h"

enum { EXIT_BAD_INPUT = 2, AMPL_MESSAGE_CAPACITY = 2048 };

typedef struct Run {
    const Command *command;
    leadline_model *model;
    FILE *terminal;               /* takes the log; NULL when quiet */
    FILE *log_file;               /* or NULL */
    char *nl_path, *sol_path;     /* in AMPL mode */
    leadline_error report_error;  /* in a script's callback */
    int solve_count;              /* that a script has begun */
    leadline_model *chosen_model; /* a script's, during the solve that the flags for files concern */
    bool has_violations;
} Run;

static volatile sig_atomic_t stop_requested;

static void request_stop(int signal_number) {
    (void)signal_number;
    stop_requested = 1;
}

/* The handler stays for further signals, as tools like timeout(1) send each one twice. */
static void catch_stop_signals(void) {
    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static int poll_stop(void *data, const leadline_progress *progress) {
    (void)data;
    (void)progress;
    return stop_requested;
}

static int log_line(void *data, leadline_log_level level, const char *line) {
    const Run *run = data;
    bool has_reader = true, is_warning = level == LEADLINE_LOG_WARNING;
    FILE *const streams[] = {is_warning ? stderr : run->terminal, run->log_file};
    for (int i = 0; i < 2; i++) {
        if (!streams[i])
            continue;
        print(streams[i], "%s", is_warning ? "Warning: " : "");
        print_plain(streams[i], line);
        print(streams[i], "\n");
        has_reader &= output_flush(streams[i]);
    }
    return !has_reader;
}

static int exit_status(leadline_error error) {
    if (error == LEADLINE_ERROR_ARGUMENT || error == LEADLINE_ERROR_INPUT || error == LEADLINE_ERROR_UNSUPPORTED)
        return EXIT_BAD_INPUT;
    return error == LEADLINE_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Prints the model's last error, under the model's file unless it names a file of its own. */
static leadline_error explain(const Run *run, leadline_error error, bool names_a_file) {
    if (error != LEADLINE_OK && names_a_file && error != LEADLINE_ERROR_MEMORY)
        print_error("%s", leadline_model_message(run->model));
    else if (error != LEADLINE_OK)
        print_error("%s: %s", run->command->file, leadline_model_message(run->model));
    return error;
}

/* The stub may come with its ".nl" or without. Returns NULL without memory. */
static char *path_from_stub(const char *stub, const char *extension) {
    size_t length = strlen(stub), ending = strlen(".nl");
    if (length >= ending && strcasecmp(stub + length - ending, ".nl") == 0) {
        length -= ending;
        extension = strcmp(extension, ".nl") == 0 ? stub + length : extension;
    }
    size_t capacity = length + strlen(extension) + 1;
    char *path = malloc(capacity);
    if (path)
        (void)snprintf(path, capacity, "%.*s%s", (int)length, stub, extension);
    return path;
}

static leadline_error read_model(Run *run) {
    const Command *command = run->command;
    run->model = leadline_model_create();
    if (command->ampl) {
        run->nl_path = path_from_stub(command->file, ".nl");
        run->sol_path = path_from_stub(command->file, ".sol");
    }
    if (!run->model || (command->ampl && !(run->nl_path && run->sol_path)))
        return out_of_memory();
    return explain(run, leadline_model_read(run->model, command->ampl ? run->nl_path : command->file), true);
}

static leadline_error open_log_file(Run *run) {
    const char *path = run->command->log_file;
    if (!path || (run->log_file = fopen(path, "w")))
        return LEADLINE_OK;
    print_error("%s: cannot write: %s", path, strerror(errno));
    return LEADLINE_ERROR_OUTPUT;
}

static leadline_error solve(Run *run) {
    catch_stop_signals();
    leadline_callbacks callbacks = {.data = run, .log = log_line, .progress = poll_stop};
    leadline_error error = leadline_model_solve(run->model, run->command->options, &callbacks);
    return explain(run, error, error == LEADLINE_ERROR_INPUT || error == LEADLINE_ERROR_OUTPUT);
}

/* After a failed solve too, so that no earlier answer is left to be taken for this one. */
static leadline_error answer_ampl(const Run *run) {
    char message[AMPL_MESSAGE_CAPACITY];
    if (leadline_model_result(run->model))
        format_ampl_message(message, sizeof message, leadline_model_result(run->model));
    else
        (void)snprintf(message, sizeof message, "leadline %s: %s", leadline_version(),
                       leadline_model_message(run->model));
    return explain(run, leadline_model_write_sol(run->model, run->sol_path, message), true);
}

static void summarize(const Run *run, Solved solved) {
    FILE *const streams[] = {run->terminal, run->log_file};
    for (int i = 0; i < 2; i++) {
        if (!streams[i])
            continue;
        print(streams[i], "\n");
        print_summary(streams[i], solved);
        output_flush(streams[i]);
    }
    if (!run->terminal && !run->command->json)
        print_summary(stdout, solved);
}

/* A script that asks for silence prints what it wants to itself. */
static bool wants_summary(const Run *run, Solved solved) {
    double own_verbosity = 0.0;
    (void)leadline_options_get_real(run->command->options, "verbosity", &own_verbosity);
    return !solved.script || leadline_script_verbosity(solved.script) > 0 || own_verbosity == 0.0;
}

static leadline_error report(const Run *run, Solved solved) {
    if (replaces_solve(run->command)) /* a script's earlier solves are only the way to the chosen one */
        return LEADLINE_OK;
    if (wants_summary(run, solved) || leadline_result_explanation(solved_result(solved)))
        summarize(run, solved);
    if (run->command->json)
        print_json(stdout, solved);
    return report_is_lost(solved_result(solved)) ? LEADLINE_ERROR_OUTPUT : LEADLINE_OK;
}

static leadline_error solve_and_report(Run *run) {
    leadline_error error = solve(run);
    leadline_error answer_error = run->command->ampl ? answer_ampl(run) : LEADLINE_OK;
    if (error == LEADLINE_OK)
        error = report(run, (Solved){.model = run->model});
    if (error == LEADLINE_OK)
        error = save_solution(run->command, run->model, leadline_model_result(run->model));
    return error == LEADLINE_OK ? answer_error : error;
}

static leadline_error run_model(Run *run) {
    const char *warning = NULL;
    for (int i = 0; (warning = leadline_model_read_warning(run->model, i)); i++)
        log_line(run, LEADLINE_LOG_WARNING, warning);
    leadline_error error = handle_model_files(run->command, run->model, &run->has_violations);
    return error != LEADLINE_OK || replaces_solve(run->command) ? error : solve_and_report(run);
}

static int print_script_text(void *data, const char *text) {
    const Run *run = data;
    bool has_reader = true;
    FILE *const streams[] = {run->command->json || replaces_solve(run->command) ? stderr : stdout, run->log_file};
    for (int i = 0; i < 2; i++) {
        if (!streams[i])
            continue;
        print_plain_lines(streams[i], text);
        has_reader &= output_flush(streams[i]);
    }
    return !has_reader;
}

static int report_script_solve(void *data, const leadline_script *script) {
    Run *run = data;
    run->report_error = report(run, (Solved){.script = script});
    if (run->report_error == LEADLINE_OK && run->chosen_model)
        run->report_error = save_solution(run->command, run->chosen_model, leadline_script_result(script));
    return !output_flush(stdout) || run->report_error != LEADLINE_OK;
}

static int chosen_solve(const Command *command) {
    return command->chosen_solve > 0 ? command->chosen_solve : 1;
}

static int inspect_script_model(void *data, leadline_model *model) {
    Run *run = data;
    const Command *command = run->command;
    run->chosen_model = ++run->solve_count == chosen_solve(command) ? model : NULL;
    if (run->solve_count == 2 && command->chosen_solve == 0)
        log_line(run, LEADLINE_LOG_WARNING, "the flags for files concern only the first solve; see --which-solve");
    if (!run->chosen_model)
        return 0;
    run->report_error = handle_model_files(command, model, &run->has_violations);
    return run->report_error != LEADLINE_OK || replaces_solve(command);
}

static leadline_error run_script(Run *run) {
    leadline_script *script = leadline_script_create();
    if (!script)
        return out_of_memory();
    catch_stop_signals();
    leadline_script_callbacks callbacks = {.solver = {.data = run, .log = log_line, .progress = poll_stop},
                                           .print = print_script_text,
                                           .solved = report_script_solve};
    const Command *command = run->command;
    bool uses_files = command->start_file || command->solution_output || replaces_solve(command);
    allow_plot_file(command->options);
    leadline_script_set_inspector(script, uses_files ? inspect_script_model : NULL, run);
    leadline_error error = leadline_script_run_file(script, command->file, command->options, &callbacks);
    if (error != LEADLINE_OK) {
        print_error("%s", leadline_script_message(script));
    } else if (uses_files && run->solve_count < chosen_solve(command) && !stop_requested) {
        print_error("%s: the script ended after %d solves, so there is no model for solve %d", command->file,
                    run->solve_count, chosen_solve(command));
        error = LEADLINE_ERROR_INPUT;
    }
    leadline_script_destroy(script);
    return error == LEADLINE_OK ? run->report_error : error;
}

static bool ends_with(const char *path, const char *ending) {
    return strlen(path) >= strlen(ending) && strcasecmp(path + strlen(path) - strlen(ending), ending) == 0;
}

/* Returns the exit status, as the next does. */
static int run_file(const Command *command) {
    Run run = {.command = command};
    if (!command->quiet)
        run.terminal = command->json || replaces_solve(command) ? stderr : stdout;
    bool is_script = !command->ampl && (ends_with(command->file, ".m") || ends_with(command->file, ".m.gz"));
    leadline_error error = require_sound_outputs(command);
    if (error == LEADLINE_OK && !is_script)
        error = read_model(&run);
    if (error == LEADLINE_OK)
        error = open_log_file(&run);
    if (error == LEADLINE_OK)
        error = is_script ? run_script(&run) : run_model(&run);
    if (run.log_file && !output_finish(run.log_file, command->log_file) && error == LEADLINE_OK)
        error = LEADLINE_ERROR_OUTPUT;
    if (run.log_file)
        (void)fclose(run.log_file);
    free(run.nl_path);
    free(run.sol_path);
    leadline_model_destroy(run.model);
    return error == LEADLINE_OK && run.has_violations ? EXIT_FAILURE : exit_status(error);
}

static int act(const Command *command) {
    switch (command->action) {
    case ACTION_SOLVE:
        return run_file(command);
    case ACTION_HELP:
        print_help();
        break;
    case ACTION_MANUAL:
        print_manual(command->options);
        break;
    case ACTION_VERSION:
        print(stdout, "leadline %s\n", leadline_version());
        break;
    case ACTION_OPTIONS:
        print_options(command->options);
        break;
    case ACTION_OPTIONS_PAGE:
        print_options_page(command->options);
        break;
    }
    return EXIT_SUCCESS;
}

int run_program(int count, char **arguments, const leadline_cluster *cluster) {
    /* Unbuffered, standard error would cost a system call a character. */
    (void)setvbuf(stderr, NULL, _IOFBF, BUFSIZ);
    /* A closed pipe and a file beyond the size limit are then errors of a write, which get their message. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    Command command = {.options = leadline_options_create()};
    if (!command.options)
        return exit_status(out_of_memory());
    if (cluster) {
        /* Ranks often share a machine's cores already, so threads must be asked for. */
        (void)leadline_options_set_integer(command.options, "threads", 1);
        (void)leadline_options_set_cluster(command.options, cluster);
    }
    int status = command_parse(&command, count, arguments) ? act(&command) : EXIT_BAD_INPUT;
    leadline_options_destroy(command.options);
    return output_finish(stdout, "standard output") || status != EXIT_SUCCESS ? status : EXIT_FAILURE;
}
