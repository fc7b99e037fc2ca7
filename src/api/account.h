/* A solve with all that its options ask for beyond the answer: the history, the pool, the explanation and the report.
 */
#ifndef API_ACCOUNT_H
#define API_ACCOUNT_H

#include "model/account.h"
#include "model/matrix/impose.h"

typedef struct Commission {
    Job *job;
    StatementList statements;
    const char *path;    /* of the model or the script; may be NULL */
    bool may_name_files; /* the option plot may write to its usual file */
} Commission;

/* Returns NULL if they ask for nothing. The account is made in `kept`. */
const Account *solve_with_account(Arena *kept, Commission commission);

#endif
