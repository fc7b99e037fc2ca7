/* Every operator in MPFR's arithmetic, with its domain stated apart from the table. */
#ifndef MPFR_EXACT_H
#define MPFR_EXACT_H

#include <mpfr.h>

#include "expr/operator.h"

enum { EXACT_BITS = 256 };

/* Declares a number that needs no freeing. */
#define EXACT(name) MPFR_DECL_INIT(name, EXACT_BITS)

/* Returns false where the operator is undefined. A value beyond even MPFR's range is infinite. */
bool exact_value(mpfr_ptr value, Op op, double parameter, mpfr_srcptr x, mpfr_srcptr y, mpfr_srcptr z);

#endif
