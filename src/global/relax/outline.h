/* A broken line below a curve, whose lower hull approaches the curve's convex envelope on any range. It is refined
 * only where it supports a cut, and kept for the whole search. */
#ifndef GLOBAL_RELAX_OUTLINE_H
#define GLOBAL_RELAX_OUTLINE_H

#include "global/lift/lifted.h"

/* slope · base + constant */
typedef struct Line {
    double slope, constant;
} Line;

/* How far the members' sum lies below the curve at a relaxed point; INFINITY where the curve is undefined. */
double curve_violation(const Curve *curve, const double *x);

/* Makes the outline cover the range, and cut off a relaxed point nearly as deeply as the envelope would. */
void outline_refine(Curve *curve, Interval range, double point, double height, double least_depth);
/* The highest line at the point that lies below the outline on the range. Returns false if there is none. */
bool outline_support(const Curve *curve, Interval range, double point, Line *line);

#endif
