/* An objective of integers may take only some values: a constant plus the multiples of a step. Then bounds round up,
 * and a better point is better by a whole step. With a step of 0 each function returns the value that it is given. */
#ifndef TREE_LEVELS_H
#define TREE_LEVELS_H

typedef struct Levels {
    double constant, step;
    double margin; /* as a share of the step: a bound may be half of this too high, from its solver's tolerances */
} Levels;

/* Raises a bound to the next level. */
double levels_round_up(Levels levels, double bound);
/* No point that beats the incumbent has an objective above this. */
double levels_below(Levels levels, double incumbent);
/* A bound, as low as is safe, that rounds up to the cutoff or above. */
double levels_reaching(Levels levels, double cutoff);

#endif
