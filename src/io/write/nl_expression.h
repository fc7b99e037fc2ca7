/* Writes an expression of a .nl file, in prefix order and without recursion. */
#ifndef IO_WRITE_NL_EXPRESSION_H
#define IO_WRITE_NL_EXPRESSION_H

#include "base/sink.h"
#include "io/write/nl_plan.h"

/* The node is of the plan's graph. If it is a defined variable, `spells_out` asks for its definition, not its number.
 */
void nl_write_expression(Sink *sink, const NlPlan *plan, Expr expr, bool spells_out);

#endif
