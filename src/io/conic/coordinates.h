/* What the SDPA and CBF readers share: whole numbers on a line, and coefficients listed by their coordinates. */
#ifndef IO_CONIC_COORDINATES_H
#define IO_CONIC_COORDINATES_H

#include "io/source.h"
#include "model/model.h"

enum {
    CONSTANT_TERM = -1,
    LARGEST_MATRIX = 10000 /* rows; the solvers hold a matrix densely, and each copy of this one takes 800 MB */
};

/* value · variable, in one entry of a matrix or a vector. */
typedef struct Coefficient {
    int block, row, column;
    int variable; /* or CONSTANT_TERM */
    double value;
    const char *place;
    bool is_mirrored; /* it was given above the diagonal */
} Coefficient;

typedef struct Coordinates {
    Source *source;
    Graph *graph;
    LIST(Coefficient) coefficients;
    int next; /* the first that has not been taken */
    OperandList terms;
    LIST(ConeEntry) entries;
} Coordinates;

/* The whole number that the word spells, which must lie in the range. */
int source_integer(Source *source, Span word, const char *what, int least, int most);
/* The largest count that the file may declare. One far beyond its own length is damage, and would exhaust memory. */
int source_largest_count(const Source *source);

/* One above the diagonal is moved below it. */
void coordinates_add(Coordinates *coordinates, Coefficient coefficient);
/* Ends the adding. Fails on a coefficient that is given twice, unless as the equal mirror image of the other. */
void coordinates_sort(Coordinates *coordinates);
/* Replaces `entries` by those of the block that have a coefficient. Blocks are taken in increasing order. */
void coordinates_take_block(Coordinates *coordinates, int block);

#endif
