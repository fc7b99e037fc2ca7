/* Reads the fields of a request, and makes the arrays of an answer. The functions in inst/ have checked the user's
 * data; these check only what memory safety needs. Indices are from 1 in Octave, and from 0 here. */
#ifndef OCTAVE_ARRAYS_H
#define OCTAVE_ARRAYS_H

#include "session.h"

enum { ANY_COUNT = -1 };

/* The entries of a sparse matrix, column by column. Column j has those from start[j] to start[j + 1] − 1. */
typedef struct Sparse {
    int row_count, column_count, count;
    int *start, *rows, *columns;
    const double *values;
} Sparse;

typedef struct OrderedSet {
    int order, priority, count;
    const int *members;
    const double *weights;
} OrderedSet;

/* Zeroed, and freed when the MEX function ends. */
#define TEMPORARY(type, count) ((type *)mxCalloc((size_t)(count) + 1, sizeof(type)))

int count_of(const mxArray *array);
bool is_full_real(const mxArray *array);

const mxArray *field(Session *session, const mxArray *structure, const char *name);
/* A cell's element, which must be a struct. */
const mxArray *read_struct_at(Session *session, const mxArray *cell, int index);
const char *read_text_at(Session *session, const mxArray *cell, int index);
const char *read_text(Session *session, const mxArray *structure, const char *name);
const double *read_reals(Session *session, const mxArray *structure, const char *name, int count);
double read_real(Session *session, const mxArray *structure, const char *name);
/* NULL for an empty field. */
const double *read_optional_reals(Session *session, const mxArray *structure, const char *name, int count);
const int *read_integers(Session *session, const mxArray *structure, const char *name, int count);
/* Each from 0 to limit − 1. */
const int *read_indices(Session *session, const mxArray *structure, const char *name, int limit, int *count);
Sparse read_sparse(Session *session, const mxArray *structure, const char *name, int row_count, int column_count);
/* The request's field `sets`, with members from 0 to limit − 1. */
const OrderedSet *read_sets(Session *session, int limit, int *count);

mxArray *new_struct(void);
/* Empty for NULL. */
mxArray *new_column(const double *values, int count);
void put(mxArray *structure, const char *name, mxArray *value);
void put_real(mxArray *structure, const char *name, double value);
void put_flag(mxArray *structure, const char *name, bool value);
/* Empty for NULL. */
void put_text(mxArray *structure, const char *name, const char *text);

#endif
