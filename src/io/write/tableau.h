/* A linear or quadratic model multiplied out, as the MPS and LP writers need it. */
#ifndef IO_WRITE_TABLEAU_H
#define IO_WRITE_TABLEAU_H

#include "base/sink.h"
#include "expr/quadratic.h"
#include "io/write/formats.h"
#include "io/write/labels.h"

typedef struct TableauColumn {
    const char *name;
    double lower, upper;
    bool is_integer;
    bool is_semicontinuous; /* it may also be 0 */
} TableauColumn;

typedef struct TableauRow {
    const char *name;
    double lower, upper;
    Quadratic terms; /* by variable, not by node; only the objective has a constant */
} TableauRow;

typedef struct Tableau {
    const Export *export;
    int column_count;
    TableauColumn *columns;
    LIST(TableauRow) rows; /* the objective, then the constraints */
} Tableau;

/* A constraint with two different finite sides becomes two rows, unless the format takes that range. The names are made
 * to fit the spelling. */
Tableau *tableau_create(const Export *export, const Spelling *spelling,
                        bool (*takes_range)(double lower, double upper));

/* Both formats write infinity as a large number. */
void sink_bound(Sink *sink, double bound);

#endif
