/* Pseudocosts: for each variable and direction, the mean rise of the relaxation per unit that a split moved it. */
#ifndef TREE_PSEUDOCOSTS_H
#define TREE_PSEUDOCOSTS_H

#include "tree/tree.h"

typedef struct Observations {
    double sum;
    int64_t count;
} Observations;

typedef struct Pseudocosts {
    Observations (*of_variable)[2];
    Observations overall[2][2]; /* continuous and integer variables apart, as their units differ */
    const bool *is_integer;
    int variable_count;
} Pseudocosts;

Pseudocosts *tree_pseudocosts(Tree *tree);

void pseudocosts_init(Pseudocosts *costs, Arena *arena, const TreeProblem *problem);
void pseudocosts_observe(Pseudocosts *costs, int variable, int direction, double distance, double gain);
/* Per unit. A variable with no observations gets the mean of its kind. */
double pseudocosts_rate(const Pseudocosts *costs, int variable, int direction);

void pseudocosts_copy(Pseudocosts *target, const Pseudocosts *source);
/* The observations that have been made since `before`, which may be NULL for all. */
void pack_pseudocosts(Packer *packer, const Pseudocosts *before, const Pseudocosts *costs);
/* Takes the rest of the unpacker's bytes, and adds those observations. */
void unpack_pseudocosts(Unpacker *unpacker, Pseudocosts *costs);

static inline int64_t pseudocosts_reliability(const Pseudocosts *costs, int variable) {
    int64_t down = costs->of_variable[variable][DOWN].count, up = costs->of_variable[variable][UP].count;
    return down < up ? down : up;
}

#endif
