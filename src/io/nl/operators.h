/* The opcodes of the .nl format, and how each is written with the graph's operators. */
#ifndef IO_NL_OPERATORS_H
#define IO_NL_OPERATORS_H

#include "expr/graph.h"
#include "io/source.h"

enum { NL_PLUS = 0, NL_MINUS = 1, NL_TIMES = 2, NL_NEGATE = 16, NL_SUM = 54, NL_PIECEWISE_LINEAR = 64 };
enum { COUNTED_OPERANDS = -1 };

/* One use of an operator. The operands of a piecewise-linear term are slopes and breakpoints in turn, then x. */
typedef struct NlCall {
    Source *source;
    const char *place;
    Graph *graph;
    Op op; /* from the operator's row */
    const Expr *operands;
    int count;
} NlCall;

typedef struct NlOperator {
    const char *name;
    int arity; /* or COUNTED_OPERANDS; 0 if the operator is not supported */
    Op op;
    Expr (*build)(const NlCall *call); /* NULL for the additions, which the expression reader gathers itself */
} NlOperator;

/* Refuses an opcode that is unknown or not supported. */
const NlOperator *nl_operator(Source *source, const char *place, int opcode);

enum { NO_OPCODE = -1 };

/* The first opcode that stands for just this operator, or NO_OPCODE. */
int nl_plain_opcode(Op op);

#endif
