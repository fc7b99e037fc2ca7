/* Seeded small models with the structures that the global solver looks for. Every variable is bounded. */
#ifndef SUPPORT_STRUCTURED_MODEL_H
#define SUPPORT_STRUCTURED_MODEL_H

#include "model/model.h"

typedef enum Structure {
    STRUCTURE_SYMMETRIC, /* or very nearly */
    STRUCTURE_BINARY_POLYNOMIAL,
    STRUCTURE_QUADRATIC,
    STRUCTURE_CONVEX_QUADRATIC,
    STRUCTURE_DISJUNCTIVE,
    STRUCTURE_PACKING,
    STRUCTURE_SEPARABLE,
    STRUCTURE_SIGNOMIAL,
    STRUCTURE_ENTROPIC,
    STRUCTURE_COUNT
} Structure;

/* The seed also chooses the sense, the objective's scale and constant, priorities and a start. */
Model *random_structured_model(Arena *arena, Structure structure, uint64_t seed);

#endif
