/* YALMIP's operators, by their internal names, as expressions. */
#ifndef OCTAVE_OPERATORS_H
#define OCTAVE_OPERATORS_H

#include "session.h"

typedef struct Application {
    leadline_model *model;
    const char *name;
    const leadline_expr *operands;
    int operand_count;
    /* The operator's constant arguments, end to end. */
    const double *parameters;
    int parameter_count;
} Application;

/* Fails, with the operator's name, on one that has no rigorous envelope here. */
leadline_expr apply_operator(Session *session, const Application *application);

#endif
