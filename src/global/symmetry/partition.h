/* An ordered partition of a graph's vertices, kept equitable by colour refinement. Where its cells begin and end does
 * not depend on how the vertices are numbered, so two partitions that an automorphism relates have the same trace. */
#ifndef GLOBAL_SYMMETRY_PARTITION_H
#define GLOBAL_SYMMETRY_PARTITION_H

#include "global/symmetry/labelled_graph.h"

typedef struct Neighbour {
    int vertex;
    uint32_t hash; /* of the arc's label and direction */
} Neighbour;

/* A cell is named by its first position. */
typedef struct Partition {
    Context *context;
    int size;
    int *vertices, *position, *cell_of; /* the first by position, the others by vertex */
    int *cell_end;                      /* by cell */
    int *trail, cell_count;             /* the cells in the order of their making */

    int *first_neighbour;
    Neighbour *neighbours;
    int *queue, waiting; /* cells that have yet to split others */
    bool *is_queued;
    uint64_t *sums; /* of the arcs between each vertex and the splitting cell */
    int *touched, *touched_cells, *touched_count;
    Entry *keys;
} Partition;

/* The coarsest equitable partition that tells labels apart. */
Partition *partition_create(Arena *arena, const LabelledGraph *graph);
/* Gives the vertex a cell of its own, at the end of its present one, and refines. Returns the trace of that. */
uint64_t partition_single_out(Partition *partition, int vertex);
/* Merges cells until there are this many again. */
void partition_undo(Partition *partition, int cell_count);

static inline int cell_size(const Partition *partition, int cell) {
    return partition->cell_end[cell] - cell;
}

#endif
