/* Runs the leadline program as a user does, in a folder of the test's own. */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

#include <sys/types.h>

#include "support/folder.h"

typedef struct Outcome {
    int exit_status; /* −1 if a signal ended the program */
    char out[OUTPUT_CAPACITY], err[OUTPUT_CAPACITY];
} Outcome;

/* The arguments are separated by spaces. Standard output and error go to the files "out" and "err", unless another is
 * named for standard output. */
pid_t program_start(const char *arguments, const char *other_output);
void program_finish(pid_t process, Outcome *outcome);
/* Both steps, and then the check of the exit status. */
void program_run(const char *arguments, int exit_status, Outcome *outcome);

#endif
