/* Quotes a script's constraints by line and text, for explanations. */
#ifndef SCRIPT_STATEMENTS_H
#define SCRIPT_STATEMENTS_H

#include "script/value.h"

/* One for each constraint of the list, which went to these placements. */
StatementList script_statements(const Interpreter *interpreter, Arena *arena, Value list, const Placement *placements);

#endif
