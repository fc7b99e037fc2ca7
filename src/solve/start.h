/* The user's start, as a point in its own right. */
#ifndef SOLVE_START_H
#define SOLVE_START_H

#include "model/job.h"

/* Offers it to the job, if every variable has a starting value. */
void offer_given_start(Job *job);

#endif
