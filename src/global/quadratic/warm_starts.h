/* The solutions of the last relaxations that were split. They are kept beside the tree, in bounded memory, and a node
 * starts from the smallest box that holds its own, or else cold. */
#ifndef GLOBAL_QUADRATIC_WARM_STARTS_H
#define GLOBAL_QUADRATIC_WARM_STARTS_H

#include "global/quadratic/moments.h"

void save_warm_start(Moments *moments);
/* After moments_begin: sets the factor, the cuts and the penalty. Returns false, having done nothing, if none fits. */
bool load_warm_start(Moments *moments);

#endif
