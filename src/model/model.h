/* The problem: an objective, constraints and cones over one expression graph, variable bounds, integers and ordered
 * sets.
 *
 * A constraint or cone may be marked as a cut: the user's word that it removes no point of interest. Relaxations may
 * use it. The checker and the local methods ignore it, and it is never a reason to drop a real constraint. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "expr/graph.h"

typedef struct Variable {
    double lower, upper;
    double start; /* NaN if none was given */
    bool is_integer;
    int priority;     /* a higher one is branched on first */
    const char *name; /* may be NULL */
} Variable;

/* lower <= body <= upper, and the body is defined. */
typedef struct Constraint {
    Expr body;
    double lower, upper;
    double dual_start; /* NaN if none was given */
    const char *name;  /* may be NULL */
    bool is_cut;
} Constraint;

typedef enum ConeKind {
    CONE_SEMIDEFINITE, /* a symmetric matrix G ⪰ 0, given by its lower triangle: row >= column */
    CONE_SECOND_ORDER  /* a vector with g[0] >= ‖g[1 ..]‖, given as column 0 */
} ConeKind;

typedef struct ConeEntry {
    int row, column;
    Expr body;
} ConeEntry;

/* The matrix or vector lies in the cone, and every entry is defined. Entries that are not listed are zero. */
typedef struct ConicConstraint {
    ConeKind kind;
    int size; /* its rows: at least 1 */
    int count;
    ConeEntry *entries; /* by row and then column, each place once */
    const char *name;   /* may be NULL */
    bool is_cut;
} ConicConstraint;

/* At most `order` (1 or 2) members are nonzero, and two must be neighbours. */
typedef struct OrderedSet {
    int order;
    int priority;
    int count;
    Entry *members; /* variable and reference weight, by increasing weight */
} OrderedSet;

typedef struct Model {
    Arena *arena;
    Graph *graph;
    LIST(Variable) variables;
    LIST(Constraint) constraints;
    LIST(ConicConstraint) cones;
    LIST(OrderedSet) ordered_sets;
    Expr objective; /* the constant 0 until it is set */
    bool maximize;
} Model;

enum { NAME_CAPACITY = 64 };

Model *model_create(Arena *arena);
/* It shares nothing with the original. */
Model *model_copy(Arena *arena, const Model *original);

/* Each returns the new index, copies what it is given, and leaves the model unchanged on an error. */
int model_add_variable(Model *model, double lower, double upper, bool is_integer, const char *name);
int model_add_constraint(Model *model, Expr body, double lower, double upper, const char *name);
int model_add_ordered_set(Model *model, int order, int priority, const Entry *members, int count);
/* The entries may come in any order. */
int model_add_cone(Model *model, ConeKind kind, int size, const ConeEntry *entries, int count, const char *name);
/* Adds the constraint g[0] − ‖g[1 ..]‖ >= 0 of a second-order cone. */
int model_add_norm_row(Model *model, const ConicConstraint *cone);

/* The given name, or else one made in the buffer from the index: x[3], c[0], G[1]. */
const char *model_variable_name(const Model *model, int index, char buffer[NAME_CAPACITY]);
const char *model_constraint_name(const Model *model, int index, char buffer[NAME_CAPACITY]);
const char *model_cone_name(const Model *model, int index, char buffer[NAME_CAPACITY]);

/* The variables' bounds, in a new array. */
Interval *model_box(Arena *arena, const Model *model);
bool model_is_discrete(const Model *model);
bool model_has_cuts(const Model *model);

/* A cone's value or multiplier as a dense array has this many numbers: a whole matrix by rows, or a vector. */
static inline size_t cone_dense_count(const ConicConstraint *cone) {
    return (size_t)cone->size * (cone->kind == CONE_SEMIDEFINITE ? (size_t)cone->size : 1);
}

/* Fills that array, both triangles, from the values of the graph's nodes. */
void cone_dense_value(const ConicConstraint *cone, const double *node_values, double *dense);

/* Every method minimises this sign times the objective. */
static inline double model_sign(const Model *model) {
    return model->maximize ? -1.0 : 1.0;
}

#endif
