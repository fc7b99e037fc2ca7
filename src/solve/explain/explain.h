/* After a solve: its history, its pool and its explanation, as far as the options ask for them. */
#ifndef SOLVE_EXPLAIN_EXPLAIN_H
#define SOLVE_EXPLAIN_EXPLAIN_H

#include "model/account.h"
#include "model/matrix/impose.h"

/* For a job that has a recorder. The account is made in `kept`. The context's statistics and clock stay the solve's. */
Account *explain_solve(Arena *kept, Job *job, StatementList statements);

#endif
