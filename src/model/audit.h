/* Lists everything that a point violates, by the checker's rules. */
#ifndef MODEL_AUDIT_H
#define MODEL_AUDIT_H

#include "leadline/files.h"
#include "model/model.h"

typedef struct Violation {
    leadline_violation_kind kind;
    int item;
    double amount;
    const char *name, *description;
} Violation;

typedef struct Audit {
    double objective;           /* NaN where undefined */
    LIST(Violation) violations; /* by kind, and then by item */
} Audit;

/* A value within the tolerance of a bound, or of a whole number, is moved there as the checker moves it. Any other
 * stays, so that the constraints are judged at the user's own point. The values must be finite. */
Audit audit_point(Arena *arena, const Model *model, const double *given);

#endif
