/* What the files of the LU share. The basis is L R⁻¹ U D: L comes from the elimination, R holds a row operation for
 * each update, U is unit triangular in the pivot order, and D holds the pivots. Positions are rows. */
#ifndef LINALG_LU_FACTORS_H
#define LINALG_LU_FACTORS_H

#include "linalg/inverse.h"
#include "linalg/lu.h"
#include "linalg/pool.h"

/* Smaller values are round-off, in a matrix scaled to entries near 1. */
#define LU_DROP_TOLERANCE 1e-14
/* A smaller pivot makes a basis singular. */
#define LU_LEAST_PIVOT 1e-11

/* Errors grow with updates, however sparse they are. */
enum { LU_MOST_UPDATES = 200 };

/* An entry of a factor. It knows its own line, so a whole factor can be applied in one loop with no branch. */
typedef struct Step {
    int index, pivot;
    double value;
} Step;

typedef LIST(Step) StepList;

/* The steps first .. end, which share a pivot. */
typedef struct Operation {
    int pivot, first, end;
} Operation;

typedef struct Operations {
    StepList steps;
    LIST(Operation) lines;
} Operations;

/* The same place in two vectors, for one vector instruction. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

typedef struct Elimination Elimination;

struct Lu {
    Arena *arena;
    int size, capacity;
    double pivot_threshold;

    bool allows_inverse, has_inverse; /* with it, the factors below are out of use */
    int inverse_rest;                 /* factorisations to go until it is tried again */
    Inverse inverse;

    Operations lower_columns, lower_rows; /* L twice; only the lines that hold anything, in pivot order */
    Operations updates;                   /* R */
    StepList upper;                       /* U by columns, in pivot order; a step that was removed has the value 0 */
    Line *upper_columns;                  /* their places in it */
    LinePool upper_rows;                  /* U again */
    double *inverse_pivots;
    int *order;      /* rows by rank; `size` marks a hole, where an update moved the row to the end */
    int *rank;       /* of each row */
    int rank_count;  /* the size, plus the number of updates */
    int slack_count; /* ranks below this belong to unit columns */

    int64_t factor_work; /* an estimate of what factoring costs */
    int64_t added_count; /* entries that updates have added */
    int64_t added_work;  /* what solves have spent on those */

    EntryList spike;       /* the entering column, solved with L and R */
    EntryList partial_row; /* the row of U's inverse at partial_position */
    int partial_position;  /* −1 if there is none */

    uint64_t *pending;        /* a bit for each rank that a solve has yet to visit; else zero */
    Pair *pairs;              /* zero between calls */
    SparseVector work;        /* empty between calls */
    Elimination *elimination; /* the workspace of lu_factor */
};

/* Returns whether the explicit inverse has been built in place of factors. */
bool lu_try_inverse(Lu *lu, const SparseMatrix *columns, int size, int *basis, int count);
/* Makes room for a basis of this size. */
void lu_reserve(Lu *lu, int size);
/* Fills in partial_row, and leaves the same values in the vector. */
void lu_compute_partial_row(Lu *lu, int position, SparseVector *row);

/* Returns room for `count` steps. They take effect with operations_close. */
static inline Step *operations_open(Arena *arena, Operations *operations, int count) {
    LIST_RESERVE(arena, operations->steps, (int64_t)operations->steps.count + count + 1);
    LIST_RESERVE(arena, operations->lines, operations->lines.count + 1);
    return operations->steps.items + operations->steps.count;
}

/* An operation without steps is forgotten. */
static inline void operations_close(Operations *operations, int pivot, int count) {
    int first = operations->steps.count;
    operations->lines.items[operations->lines.count] = (Operation){pivot, first, first + count};
    operations->lines.count += count > 0;
    operations->steps.count += count;
}

static inline void operations_clear(Operations *operations) {
    operations->steps.count = operations->lines.count = 0;
}

#endif
