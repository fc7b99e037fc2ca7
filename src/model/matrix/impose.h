/* Puts a relation into the algebra's own model as rows, bounds, cones and sets, and finds its multiplier afterwards. */
#ifndef MODEL_MATRIX_IMPOSE_H
#define MODEL_MATRIX_IMPOSE_H

#include "model/job.h"
#include "model/matrix/relation.h"

/* Where one entry of an elementwise relation went: to a row, to a variable's bound, or with both −1 nowhere. */
typedef struct Slot {
    int row, variable;
    double bound;
    double share;    /* of that row's or bound's multiplier */
    double replaced; /* the variable's bound until then; the slot has no multiplier unless it is tighter */
} Slot;

typedef struct Placement {
    RelationKind kind;
    int rows, columns;
    int cone; /* or −1 */
    Slot *slots;
    int first_row, row_count; /* all that it added */
    int set;                  /* or −1 */
    Affine *alternatives;     /* of a disjunction, one for each row of its body */
} Placement;

/* A relation as the user stated it, from which an explanation takes its names. */
typedef struct Statement {
    Placement placement;
    const char *name;   /* or NULL */
    const char *source; /* a script's line and text, or NULL */
    bool shares_source; /* that text made other relations too */
    bool continues;     /* see Relation */
} Statement;

typedef LIST(Statement) StatementList;

/* With `makes_bounds`, an inequality in one variable becomes its bound. The slots are in the model's arena. */
Placement impose_relation(Algebra *algebra, const Relation *relation, bool makes_bounds);

/* As assembly_dual describes it, for sign · objective. */
Matrix placement_dual(Algebra *algebra, const Model *model, const Placement *placement, const Result *result);

#endif
