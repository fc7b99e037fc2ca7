/* A directed graph with labels on its vertices and arcs, whose automorphisms are a model's symmetries. */
#ifndef GLOBAL_SYMMETRY_LABELLED_GRAPH_H
#define GLOBAL_SYMMETRY_LABELLED_GRAPH_H

#include "linalg/sparse.h"
#include "model/model.h"

typedef struct Label {
    int kind, detail;
    double values[2];
} Label;

typedef struct LabelledGraph {
    LIST(Label) labels;
    SparseMatrix arcs; /* a line for each vertex, with distinct heads; an entry's value is the arc's label */
} LabelledGraph;

/* Variable j is vertex j. A permutation of the vertices that keeps all labels and arcs maps each point to one that is
 * as feasible and as good. The model is in the normal form of simplify.h. The graph is empty if it would be huge, or
 * the context stops. */
LabelledGraph graph_of_model(Arena *arena, const Model *model);

#endif
