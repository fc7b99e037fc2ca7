/* Hashes of what a model means. Checkpoints store them, so they must never change: they depend on no numbering of nodes
 * or operators, and docs/checkpoints.md defines them. */
#ifndef MODEL_FINGERPRINT_H
#define MODEL_FINGERPRINT_H

#include "model/model.h"

uint64_t fingerprint_text(uint64_t hash, const char *text);
/* One for each node, in a new array. */
uint64_t *fingerprint_nodes(Arena *arena, const Graph *graph);
/* Names, starts and priorities are left out. */
uint64_t fingerprint_model(Arena *arena, const Model *model);

#endif
