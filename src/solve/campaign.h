/* The campaign of a model's solve: its checkpoints, and how a worker repeats its method. */
#ifndef SOLVE_CAMPAIGN_H
#define SOLVE_CAMPAIGN_H

#include "tree/campaign.h"

/* Reads the checkpoint to resume, if there is one, and refuses files that are damaged or foreign. */
void campaign_begin(Job *job);
/* Before each method. */
void campaign_enter(Job *job, Solver solver);
/* After the last: adds what the earlier runs found, and writes the last checkpoint. */
void campaign_end(Job *job);

/* A WorkerBody. */
void work_on_assigned_job(Arena *arena, Seat *seat, void *data);

#endif
