/* How .nl spells each operator: by an opcode, or else by a definition in terms of operators that have one. */
#ifndef IO_WRITE_NL_SPELLING_H
#define IO_WRITE_NL_SPELLING_H

#include "expr/graph.h"

/* OP_POWER and OP_EXPONENTIAL share that of OP_RAISE, and their parameter is the other operand. */
int nl_opcode(Op op);

/* The operator applied to the operands, with the same values and the same domain; NO_EXPR if .nl cannot say that. */
Expr nl_spell(Graph *graph, Op op, double parameter, const Expr *operands);

#endif
