/* Big-M disjunctions, as in layouts and schedules: small groups of binaries without cost, each of which only chooses
 * which rows hold for the continuous columns. The fractions of such binaries say nothing. What matters is how far the
 * continuous part of the relaxed point is from each alternative. */
#ifndef GLOBAL_BRANCH_DISJUNCTIONS_H
#define GLOBAL_BRANCH_DISJUNCTIONS_H

#include "global/lift/lifted.h"

enum { MOST_SWITCHES = 6, MOST_ALTERNATIVES = 8 };

/* entries <= limits[a] under alternative a. The entries are on continuous columns, and the largest is ±1. */
typedef struct SwitchedRow {
    const Entry *entries;
    int count;
    double limits[MOST_ALTERNATIVES];
} SwitchedRow;

/* An integer with two values. */
typedef struct Switch {
    int column;
    double off; /* the lower of them */
} Switch;

typedef struct Disjunction {
    Switch switches[MOST_SWITCHES];
    int switch_count;
    unsigned settings[MOST_ALTERNATIVES]; /* of each alternative: a bit for each switch that is on */
    int count;
    LIST(SwitchedRow) rows;
} Disjunction;

typedef LIST(Disjunction) DisjunctionList;

/* Empty unless every free integer is in a disjunction, and they act on shared columns. In a hull formulation each
 * alternative has copies of its own, and distances to it mean nothing. */
DisjunctionList find_disjunctions(Arena *arena, const Lifted *lifted);

/* The alternatives that a box allows, and the largest violation of a row by the point under each. */
typedef struct Distances {
    int count;
    int alternatives[MOST_ALTERNATIVES];
    double values[MOST_ALTERNATIVES];
    int nearest; /* a place in those arrays */
} Distances;

/* Returns false, with no values, if fewer than two alternatives are left. */
bool measure_distances(const Disjunction *disjunction, const Interval *box, const double *x, Distances *distances);

static inline double switch_value(const Disjunction *disjunction, int alternative, int place) {
    return disjunction->switches[place].off + (disjunction->settings[alternative] >> place & 1U);
}

#endif
