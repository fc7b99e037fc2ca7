/* Bound tightening by LP in several threads, at the root. Each pursues a share of the goals on a copy of the LP. */
#ifndef GLOBAL_TIGHTEN_BY_LP_LANES_H
#define GLOBAL_TIGHTEN_BY_LP_LANES_H

#include "global/search.h"

typedef struct Pursuit {
    EntryList *goals;
    double limit;       /* of the objective, whose row is the LP's last if this is finite */
    int64_t last_work;  /* the context's count at which to give up */
    int64_t lanes_from; /* and from which to share the goals among lanes */
    double shrinkage;   /* the shares of their ranges that columns have lost, added up */
} Pursuit;

/* by_lp.c. Returns false if the node is empty. */
bool pursue_goals(Search *search, Pursuit *pursuit);
double shrinkage_of(Interval before, Interval after);

/* The same in lanes. */
bool pursue_goals_in_lanes(Search *search, Pursuit *pursuit, int lane_count);

#endif
