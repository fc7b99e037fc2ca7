/* The flags that concern files beside the model: --start, --write, --check and --write-solution. Each function prints
 * its own errors. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "command.h"

/* Refuses, before any work is done, an output that would replace an input or that plainly cannot be written. */
leadline_error require_sound_outputs(const Command *command);

/* Whether the command asks for something in place of the solve. */
bool replaces_solve(const Command *command);

/* Reads the start, writes the model and checks the solution, as far as the command asks. */
leadline_error handle_model_files(const Command *command, leadline_model *model, bool *has_violations);

/* Writes the result's point, if the command asks for that. */
leadline_error save_solution(const Command *command, leadline_model *model, const leadline_result *result);

#endif
