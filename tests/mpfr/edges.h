/* Numbers and intervals at the edges of domains, at poles, zeros and turns, and at the ends of the doubles' range. */
#ifndef MPFR_EDGES_H
#define MPFR_EDGES_H

#include "support/awkward.h"

double edge_number(Random *random);
Interval edge_interval(Random *random);

#endif
