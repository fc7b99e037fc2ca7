/* Restarts. If the root fixes many integers, its box is presolved again and a new search begins. The new problem is a
 * function of the old one and that box alone, so workers and resumed searches rebuild it from the recorded boxes. */
#ifndef GLOBAL_RESTART_H
#define GLOBAL_RESTART_H

#include "global/search.h"

/* At a root that is about to be split. If it returns true, the tree is ending and search->successor is set. */
bool restart_if_worthwhile(Search *search);

/* Repeats the restarts that the job's campaign has on record. What is presolved lives in the arena. */
Presolved *repeat_restarts(Arena *arena, const Job *job, Presolved *presolved);

/* Gives a search that follows a restart the best point so far, for its heuristics. */
void inherit_incumbent(Search *search);

#endif
