/* Rebuilds expressions in a normal form, with the same values and the same domain inside a box.
 *
 * Variables  Variable j is node j.
 * Sums       are flat, with each term once, by increasing node, so variables come first. No term is a constant. A term
 *            has weight 0 only to keep its domain: x/x is 1 + 0 x^−1. Where flattening a chain of shared sums would
 *            outgrow the graph many times over, long sums stay terms.
 * Products   hold no constant factor. Repeated factors are powers, and the factors are multiplied from the left by
 *            increasing base, so equal monomials are one node. Sums are never multiplied out. Factors with exponent −1
 *            form one denominator: x y / (z w) is OP_DIVIDE, and 1 / (z w) is OP_POWER of z w.
 * Powers     have an exponent other than 0, 1 and ½, which is OP_SQRT. Powers of powers are merged, and integer powers
 *            of products are distributed. Those of quotients are not, so the perspective t (x/t)² stays as it is.
 * Others     OP_LOG10 becomes OP_LOG; c^x and products of exponentials become one OP_EXP. x log x is OP_XLOGX, and
 *            x log(x/y) is its perspective y XLOGX(x/y). x |x|^p is OP_SIGNED_POWER. (a x + b)/(c x + d) is a constant
 *            plus a multiple of (c x + d)^−1, unless that denominator is also a factor, as in a perspective. abs, min,
 *            max and if-then-else vanish where the box decides them. A constant operand of min, max, atan2, OP_RAISE or
 *            OP_IF is an OP_CONSTANT node. An entropy with a constant on the left is a logarithm.
 * Jumps      Everything under floor, ceil, a comparison or a condition stays as written, with constants folded, since
 *            other round-off could move the jump: floor(49 · (1/49)) is 0. */
#ifndef EXPR_SIMPLIFY_H
#define EXPR_SIMPLIFY_H

#include "expr/graph.h"

/* weight · node + constant. A constant has the node NO_EXPR. */
typedef struct Affine {
    double weight;
    Expr node;
    double constant;
} Affine;

typedef struct VariableFacts {
    int count;
    const Interval *box;    /* a variable whose interval is one point is replaced by it */
    const bool *is_integer; /* may be NULL */
    /* May be NULL. What to put for each variable, in terms of the variable that stands in the place of the node. */
    const Affine *replacements;
} VariableFacts;

/* Builds the normal form of each root in `target`, which must be empty, and may be left with unused nodes. */
void simplify(Arena *arena, const Graph *source, const VariableFacts *facts, const Expr *roots, int root_count,
              Graph *target, Affine *results);

/* A result of simplify as one node in normal form. */
Expr affine_node(Graph *graph, Affine affine);

/* What simplify puts for a variable. */
Affine variable_image(const VariableFacts *facts, int variable);

/* Like merge_entries, but a weight that cancels, up to round-off, stays as an exact zero. */
int merge_terms(Entry *terms, int count);

bool operator_jumps(Op op);
/* Whether the node is defined wherever its operands are, given an enclosure of every node before it. */
bool node_is_total(const Graph *graph, Expr expr, const Interval *ranges);

#endif
