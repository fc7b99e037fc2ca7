/* Semi-continuous variables and indicator constraints, as ordinary constraints on the same variables. */
#ifndef IO_SWITCHES_H
#define IO_SWITCHES_H

#include "model/model.h"

/* Lets the variable be 0 as well as within its bounds. */
void make_semicontinuous(Model *model, int variable);
/* Makes the constraint hold only while the binary variable has this value. A second side becomes a new constraint. */
void make_conditional(Model *model, int constraint, int indicator, bool value);

/* The variable of a constraint that make_semicontinuous added for a positive range, whose start goes to `least`; −1 for
 * any other constraint. */
int find_semicontinuous(const Model *model, const Constraint *constraint, double *least);

#endif
