/* Forward differentiation in interval arithmetic, twice, along one variable. */
#ifndef EXPR_JET_H
#define EXPR_JET_H

#include "expr/graph.h"

typedef struct Jet {
    Interval value, first, second;
} Jet;

/* `jets` has one entry a node. */
Jet jet_sum(const Jet *jets, double constant, const Operand *terms, int count);
/* Sets the jet of a sum or an operator from its operands'. It holds at the defined points, so the caller must see to
 * the domain. Returns false if there may be a kink or a jump. */
bool jet_of_node(const Graph *graph, Expr expr, Jet *jets);

#endif
