/* What a sparse symmetric factorisation would cost, found without doing it. */
#ifndef LINALG_FILL_H
#define LINALG_FILL_H

#include "base/arena.h"

/* An entry off the diagonal, which stands for its mirror image too. */
typedef struct Link {
    int first, second;
} Link;

/* Whether Cholesky's method takes at most this many operations in an order of approximate minimum degree. False if the
 * context stops. */
bool factorisation_is_within(Arena *arena, int size, const Link *links, int link_count, double operations);

#endif
