#include "support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ARGUMENTS = 32, PATH_CAPACITY = 4096 };

extern char **environ;

pid_t program_start(const char *arguments, const char *other_output) {
    char program[] = PROGRAM, line[PATH_CAPACITY], *words[MOST_ARGUMENTS + 1] = {program}, *rest = NULL;
    (void)snprintf(line, sizeof line, "%s", arguments);
    for (int count = 1; count < MOST_ARGUMENTS && words[count - 1]; count++)
        words[count] = strtok_r(count == 1 ? line : NULL, " ", &rest);

    put_file("out", "");
    put_file("err", "");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, other_output ? other_output : "out", O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "err", O_WRONLY, 0);
    pid_t process = 0;
    assert_int_equal(posix_spawn(&process, program, &actions, NULL, words, environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    return process;
}

void program_finish(pid_t process, Outcome *outcome) {
    int status = 0;
    assert_int_equal(waitpid(process, &status, 0), process);
    outcome->exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    get_file("out", outcome->out);
    get_file("err", outcome->err);
}

void program_run(const char *arguments, int exit_status, Outcome *outcome) {
    program_finish(program_start(arguments, NULL), outcome);
    if (outcome->exit_status != exit_status)
        fail_msg("leadline %s: exit status %d, not %d\n%s", arguments, outcome->exit_status, exit_status, outcome->err);
}
