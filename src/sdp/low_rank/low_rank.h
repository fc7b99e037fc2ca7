/* Semidefinite programs with one block, a bounded diagonal and very many sparse rows, by the augmented Lagrangian
 * method on a thin factor X = V V' (Burer and Monteiro). A step costs two thin matrix products and no eigenvalues, and
 * any multipliers give a proved bound.
 *
 *   minimise objective(X)   subject to   row(X) >= 0 or = 0,   X a = 0 for each null vector a,   X ⪰ 0
 *
 * The caller promises that no feasible X has a diagonal entry above 1. */
#ifndef SDP_LOW_RANK_LOW_RANK_H
#define SDP_LOW_RANK_LOW_RANK_H

#include "base/random.h"
#include "linalg/blocked.h"
#include "linalg/sparse.h"

/* constant + Σ value · X[index], where an index is a low_rank_place. */
typedef struct MatrixForm {
    const Entry *entries;
    int count;
    double constant;
    double magnitude; /* the sum of the sizes of all that was added up to make it, which bounds its round-off */
} MatrixForm;

typedef struct LowRankRow {
    double constant, magnitude;
    double weight;     /* its share of the penalty */
    double least;      /* multiplier: 0, or −INFINITY for an equality */
    double multiplier; /* of the row as it was given */
    double average;    /* of the multipliers that the last steps would have given */
    double value;      /* at the last point */
} LowRankRow;

enum { LOW_RANK_MEMORY = 5 };

/* The last steps and changes of the gradient, in a ring. */
typedef struct QuasiNewton {
    double *steps[LOW_RANK_MEMORY], *changes[LOW_RANK_MEMORY];
    double curvatures[LOW_RANK_MEMORY];
    int count, next;
    double scale;
} QuasiNewton;

/* At every feasible X = s s' the objective is at least value + s' slack s. */
typedef struct Certificate {
    double *slack; /* whole and symmetric */
    double value;
    double shift; /* that makes the slack definite */
    double bound; /* what follows */
} Certificate;

typedef struct LowRank {
    Arena *arena;
    Blocked blocked;
    int size, rank;
    size_t stride;  /* of the square matrices */
    double *factor; /* V: `size` rows of `rank` numbers. The caller sets the start. */
    double *matrix; /* X, from the diagonal on */
    double penalty;

    /* Row 0 is the objective, whose multiplier is −1. */
    SparseMatrix entries;
    LIST(LowRankRow) rows;
    IntList active;
    double *null_basis, *null_errors; /* orthonormal rows q, and bounds on |q·s| wherever s s' is feasible */
    int null_count;

    double *slack; /* the objective less the rows times their multipliers, as coefficients from the diagonal on */
    double *square, *thin; /* scratch */
    double *gradient, *direction, *last_factor, *last_gradient, *scaled;
    double *scaling, *column_scaling; /* the preconditioner: a number for each row, and a matrix on the right */
    QuasiNewton memory;
    Certificate last, best, blend;
    double blend_share; /* of the last in the next blend */
} LowRank;

/* For up to this size. The rank is a multiple of PADDING. */
LowRank *low_rank_create(Arena *arena, int largest_size, int rank);
/* Forgets all rows and null vectors. The objective is the first row to be added. */
void low_rank_reset(LowRank *program, int size);

static inline int low_rank_place(const LowRank *program, int i, int j) {
    return i <= j ? i * (int)program->stride + j : j * (int)program->stride + i;
}

/* `emphasis` multiplies the penalty on the row, which is otherwise scaled to unit length. */
void low_rank_add_row(LowRank *program, MatrixForm form, bool is_equality, double emphasis, double multiplier);
/* Keeps the order of the others. */
void low_rank_delete_rows(LowRank *program, const bool *is_deleted);
/* Its indices are rows of X. One that depends on those before it is left out. */
void low_rank_add_null_vector(LowRank *program, MatrixForm vector);

/* Takes up to this many quasi-Newton steps, and then moves the multipliers. */
void low_rank_iterate(LowRank *program, int step_count);

typedef struct LowRankBound {
    double dual_value; /* of the multipliers, were their slack semidefinite */
    double loss;       /* to that value, as it is not */
    double proved;     /* the best since the reset, for every feasible X of rank one */
} LowRankBound;

/* Spends extra care on reaching `wanted`. */
LowRankBound low_rank_bound(LowRank *program, double wanted);

/* Right after a bound: perturbs the factor away from a saddle point. */
void low_rank_escape(LowRank *program, Random *random);

/* For the files of this folder: removes the part of a thin matrix that the null vectors forbid. */
void low_rank_project(LowRank *program, double *thin);

#endif
