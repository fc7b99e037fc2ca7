/* The vector z of a YALMIP model, whose entries are variables or are defined by other entries. Everything else in the
 * model is a sparse column of weights on [1; z]. */
#ifndef OCTAVE_ENTRIES_H
#define OCTAVE_ENTRIES_H

#include "arrays.h"

typedef struct Entries {
    leadline_model *model;
    int count;
    leadline_expr *expressions;
    int *variables; /* each entry's index in the model, or −1 if it is defined */
    leadline_expr *scratch;
} Entries;

/* Adds the variables to the session's model, and builds the other entries. */
Entries build_entries(Session *session);
/* A column's weight on 1, its weights on z, and the whole sum. */
double weighted_constant(Sparse weights, int column);
leadline_expr weighted_terms(const Entries *entries, Sparse weights, int column);
leadline_expr weighted_sum(const Entries *entries, Sparse weights, int column);

#endif
