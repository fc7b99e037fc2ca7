/* The part of the global search that deals with matrix inequalities and cones.
 *
 * Nodes are relaxed in one of three ways: by the LP with eigenvector cuts alone; by an SDP alone, in a node processor
 * that branches only on the cover and the integers; or, where terms other than polynomials need the LP's envelopes, by
 * the LP and then an SDP. */
#ifndef GLOBAL_CONIC_CONIC_H
#define GLOBAL_CONIC_CONIC_H

#include "global/bounding.h"
#include "global/conic/products.h"

typedef enum ConicRoute { ROUTE_LP, ROUTE_SDP, ROUTE_LP_THEN_SDP } ConicRoute;

typedef struct Conic {
    ConicRoute route;
    Cover *cover;
    Products *products;             /* the relaxation of the node in hand */
    SdpStatus status;               /* of its last solve */
    int order;                      /* likewise */
    int64_t sdp_work;               /* likewise */
    bool *is_pressed;               /* see Posing */
    double rates[LARGEST_COVER][2]; /* its sensitivities; zero where it has none */
    int64_t work;                   /* spent on SDPs that follow an LP, less what they have earned */
    double tightening_gain;         /* halvings of the volume per SDP, as a moving average */
    int64_t tightening_work;
    struct ConicPoints *points;
} Conic;

/* NULL for a model without cones. */
Conic *conic_create(Search *search);
void conic_log_route(const Search *search);

/* bounding.c */
/* `cutter` is as in Posing. */
Posing node_posing(Search *search, const Relaxation *cutter);
void pose_node(Search *search, int order, const Relaxation *cutter);
/* Poses and solves the node's SDP, and raises the bound. */
Bounding bound_by_sdp(Search *search, int order, const Relaxation *cutter);
/* The highest order whose SDP on the node's box is affordable. */
int affordable_order(const Search *search);
/* For ROUTE_LP_THEN_SDP, after the LP has been solved. */
Bounding bound_by_sdp_after_lp(Search *search);
/* No point above this is looked for from now on, and the tree is told so. */
double conic_objective_limit(Search *search);

/* node.c */
NodeOutcome process_conic_node(Search *search);

/* branching.c. For the point search->x. Returns false if no member of the cover can be split. */
bool choose_cover_split(Search *search, Split *split);

/* tightening.c */
/* Applies exactly each row in which a member of the cover is the only variable not fixed in the box. A gain that a
 * binary switches off then leaves the relaxation, where propagation's round-off would keep it in. */
void pin_cover(Search *search, Interval *box);
/* This and the next queue propagation. Returns whether the node's box shrank. */
bool tighten_by_sdp_duals(Search *search);
/* Minimises and maximises the members of the cover over the last SDP, if that is likely to pay. `pass` counts the calls
 * at this node. Returns the share of the cover's volume that is left: 0 if the node is empty. */
double tighten_over_cones(Search *search, int pass);

#endif
