/* Rounds of cuts. Each separator offers cuts that a point violates, and the best of them enter the LP. To add a
 * separator, give it a file in this folder and a row in the table of separation.c. */
#ifndef GLOBAL_CUTS_SEPARATION_H
#define GLOBAL_CUTS_SEPARATION_H

#include "global/search.h"

typedef struct Separation Separation;

typedef struct Round {
    const double *x;        /* one entry for each column of the LP */
    bool is_vertex;         /* x is the LP's optimum, so that its basis and duals may be read */
    bool strengthens;       /* also run the separators that are not needed for feasibility */
    int number;             /* at this node, from 0 */
    double least_violation; /* of an enforcing cut */
} Round;

typedef struct Separator {
    const char *name;
    bool enforces; /* its cuts are what makes a constraint hold, so it runs in every round */
    /* Called before its first use. Returns its state, or NULL if it has nothing to do on this problem. */
    void *(*create)(Search *search);
    /* Offers cuts. It must not change the LP. */
    void (*separate)(void *state, Search *search, const Round *round);
} Separator;

extern const Separator TERM_SEPARATOR, CURVE_SEPARATOR, CONVEX_SEPARATOR, CONE_SEPARATOR, ROW_PRODUCT_SEPARATOR;
extern const Separator EIGENVECTOR_SEPARATOR, ODD_CYCLE_SEPARATOR, MOMENT_SEPARATOR, HULL_SEPARATOR;
extern const Separator PERSPECTIVE_SEPARATOR, IMPLIED_BOUND_SEPARATOR, CLIQUE_SEPARATOR, PATH_SEPARATOR,
    GOMORY_SEPARATOR, DISJUNCTIVE_SEPARATOR;

Separation *separation_create(Search *search);
/* With only these, in place of the table. */
Separation *separation_create_with(Search *search, const Separator *const *separators, int count);
/* Returns the number of cuts added. */
int separate(Search *search, const Round *round);
/* The estimators that the LP starts with. */
void add_first_estimators(Search *search);
/* Strengthening cuts wait in a pool while they are outside the LP. The first returns NULL past its end. */
StoredCut *separation_pooled_cut(const Search *search, int index);
void separation_add_to_pool(Search *search, StoredCut *stored);

/* For separators. Each returns whether the cut was violated enough to be a candidate. */
bool offer_recipe(Search *search, Recipe recipe);
/* The cut is not yet finished, and is valid on the root's box, lifted->box. See cut_finish for the scale. */
bool offer_cut(Search *search, Cut *cut, double scale);
/* Says that this round has a cut for the term that is stronger than its own estimator, which is then left out. */
void supersede_estimator(Search *search, int term);
/* The first call probes. */
const struct Implications *separation_implications(Search *search);

/* About the number of nonzeros in the first LP: what budgets for cutting are in proportion to. */
static inline int64_t lifted_size(const Lifted *lifted) {
    return sparse_entry_count(&lifted->matrix) + 3 * (int64_t)lifted->terms.count;
}

#endif
