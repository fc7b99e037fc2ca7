/* Proves a model unbounded: along x + t d, for all large integers t, every bound, constraint, cone, domain and ordered
 * set holds, and the objective improves without limit. Constraints hold to the checker's tolerance. */
#ifndef MODEL_UNBOUNDED_H
#define MODEL_UNBOUNDED_H

#include "model/model.h"

/* `x` is a point that the checker accepts. The direction may be rough and of any scale: a few cleaned variants are
 * tried, with small components dropped, ratios rounded, and its largest coordinates alone. A continuous variable that
 * occurs linearly in a constraint may leave the ray to keep it satisfied, as v does in v = f(x).
 *
 * It costs some tens of evaluations of the graph, and keeps no memory. False means only that no proof was found. */
bool prove_unbounded(Arena *arena, const Model *model, const double *x, const double *direction);
/* Likewise, and fills in the variant that was proved, unless `ray` is NULL. */
bool find_unbounded_ray(Arena *arena, const Model *model, const double *x, const double *direction, double *ray);

#endif
