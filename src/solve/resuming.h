/* Checkpoints at the level of a job: what a solve may take over from an earlier one, whatever has changed between them.
 * Each needs the job's campaign. */
#ifndef SOLVE_RESUMING_H
#define SOLVE_RESUMING_H

#include "model/job.h"

void begin_saving(Job *job);
void resume_method(Job *job, Solver solver);
void end_saving(Job *job);

#endif
