/* A model taken apart into what the user stated: constraints, cones, ordered sets, each bound, each integrality, and
 * the objective's domain. Any subset of these members is a model again. What a modelling operator added belongs to the
 * member that stands for the operator. */
#ifndef SOLVE_EXPLAIN_MEMBERS_H
#define SOLVE_EXPLAIN_MEMBERS_H

#include "model/account.h"
#include "model/matrix/impose.h"

typedef struct Member {
    Subject subject;
    int index;
    Aspect aspect;
    double bound;               /* for a variable's lower or upper side */
    const Statement *statement; /* or NULL */
    int entry;                  /* of the statement's body, by columns */
    bool is_compound;           /* an operator made its rows */
} Member;

/* In place of an owner: a definition that every subset keeps, and a row that has been restated. */
enum { KEPT_ALWAYS = -1, KEPT_NEVER = -2 };

typedef struct Members {
    LIST(Member) list;
    /* The user's variables, rows, cones and sets under their own indices, but with no objective, and with no bound or
     * integrality that is a member. Cuts are constraints. A last row may keep the objective's domain. */
    Model *model;
    int *row_owners, *cone_owners, *set_owners;
    bool *is_rigid_row; /* it is an operator's own, and loosening it would mean nothing to the user */
} Members;

Members *members_create(Arena *arena, const Model *model, StatementList statements);

static inline bool member_is_bound(const Member *member) {
    return member->aspect == ASPECT_LOWER || member->aspect == ASPECT_UPPER;
}

static inline bool member_is_kept(int owner, const bool *is_kept) {
    return owner == KEPT_ALWAYS || (owner >= 0 && is_kept[owner]);
}

/* Has all the variables, and shares the graph. */
Model *members_model(Arena *arena, const Members *members, const bool *is_kept);
/* For each variable, whether it occurs in a row, cone or set that is kept. */
bool *members_variables(Arena *arena, const Members *members, const bool *is_kept);
/* Applies a member whose subject is a variable. */
void member_restrict(const Member *member, Variable *variable);

#endif
