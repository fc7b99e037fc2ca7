/* The lifted problem: a model rewritten as linear rows over columns, where each column beyond the model's own variables
 * stands for a sum or for one operator applied to other columns. Every feasible point of the model has one exact lifted
 * point, and everything that the search derives (bounds, cuts) holds at those points. */
#ifndef GLOBAL_LIFT_LIFTED_H
#define GLOBAL_LIFT_LIFTED_H

#include "model/conic_program.h"

/* scale · column + offset. A constant has the column −1. */
typedef struct Scaled {
    int column;
    double scale, offset;
} Scaled;

/* A set of sides. BELOW is in it where a column must not fall below what it stands for. */
typedef uint8_t Sides;
enum { NO_SIDES = 0, BELOW = 1 << SIDE_BELOW, ABOVE = 1 << SIDE_ABOVE, BOTH_SIDES = BELOW | ABOVE };

typedef struct Column {
    Expr expr;            /* what it stands for, in the lifted graph */
    bool is_integer;      /* declared or implied; only the model's own are branched on as such */
    int term, row;        /* its definition; both are −1 for a variable */
    int base;             /* the one column of which it is a function, or else itself */
    double weight;        /* at least 1: how much a row or the objective magnifies an error in it */
    double largest_entry; /* in size, in any row */
} Column;

/* result = op(operands) */
typedef struct Term {
    Op op;
    int arity;
    double parameter;
    Scaled result, operands[MAX_ARITY];
    Sides estimated; /* get cuts */
    Sides enforced;  /* of those, the ones that feasibility depends on */
    Sides convex;    /* where tangents are exact on the whole root box, so that no branching is needed */
    bool is_spatial; /* enforcing it can take more than cuts and the branching on binaries */
    bool is_only_in_curves;
} Term;

typedef struct LiftedRow {
    Interval sides;
    double constant;    /* added to the entries; zero in every row of the LP */
    bool is_objective;  /* it has no sides but the incumbent */
    bool is_relaxed;    /* part of the LP; the others only propagate */
    bool is_constraint; /* of the model, rather than a definition or a consequence */
    bool is_cut;        /* the user marked it as one */
    bool is_of_matrix;  /* follows from a matrix inequality */
} LiftedRow;

/* The column is at least (SIDE_BELOW) a convex function of the variables, or at most a concave one. */
typedef struct ConvexFunction {
    int column;
    Side side;
} ConvexFunction;

enum { MOST_CURVE_NODES = 64 };
typedef struct Piece Piece;

/* The weighted sum of the members is a nonconvex function of the base, and must not fall below it. */
typedef struct Curve {
    int base;
    Entry *members;
    int count;
    Graph *graph; /* of that function alone, in which the base is variable 0 */
    Expr root;
    LIST(Piece) outline; /* the search refines it: see relax/outline.h */
} Curve;

/* The sum of the members' squares is at most left · right, and neither of those is negative. */
typedef struct Cone {
    Scaled *members;
    int count;
    Scaled left, right;
    bool is_enforced;
} Cone;

/* A matrix inequality whose entries are linear in the columns. */
typedef struct LiftedMatrix {
    ConicBlock block;
    bool is_cut;
} LiftedMatrix;

/* A linear inequality whose product with a column is linear in the lifted columns. */
typedef struct RowProduct {
    int row, multiplier;
    int *columns; /* for each entry of the row, its product with the multiplier */
} RowProduct;

typedef struct Lifted {
    const Model *model;
    Graph *graph;
    /* The model's variables come first, then the other columns of the LP, then those that only propagate. */
    int variable_count, relaxed_count;
    LIST(Column) columns;
    IntList order;      /* of the columns beyond the variables, each before those that it is made of */
    LIST(Interval) box; /* holds for the whole problem; the search shrinks it while at the root */
    LIST(LiftedRow) rows;
    SparseMatrix matrix; /* by rows */
    LIST(Term) terms;
    LIST(ConvexFunction) convex_functions;
    LIST(Curve) curves;
    LIST(Cone) cones;
    LIST(LiftedMatrix) matrices;
    LIST(RowProduct) row_products;

    double objective_step; /* the objective less its constant takes only multiples of this; 0 if it is continuous */
    bool is_convex;        /* cuts alone enforce everything but integers and ordered sets */
    bool is_spatial;       /* some term is */
} Lifted;

enum { OBJECTIVE_ROW = 0 };

static inline double objective_constant(const Lifted *lifted) {
    return lifted->rows.items[OBJECTIVE_ROW].constant;
}

/* The model minimises, and is in the normal form of simplify.h. If the context stops while a large one is lifted, the
 * result has only its variables, and serves only a search that processes no node. */
Lifted *lift(Arena *arena, const Model *model);

/* The exact lifted point of x, with NaN in a column that is undefined. `values` has one entry a node of the graph. */
void lift_point(const Lifted *lifted, const double *x, double *values, double *point);

static inline int part_count(const Lifted *lifted, int column) {
    Column facts = lifted->columns.items[column];
    if (facts.term >= 0)
        return lifted->terms.items[facts.term].arity;
    return facts.row >= 0 ? sparse_line_length(&lifted->matrix, facts.row) - 1 : 0;
}

/* The column is −1 for a constant operand. */
static inline Entry part_of(const Lifted *lifted, int column, int k) {
    Column facts = lifted->columns.items[column];
    if (facts.term < 0)
        return sparse_line(&lifted->matrix, facts.row)[k];
    Scaled operand = lifted->terms.items[facts.term].operands[k];
    return (Entry){operand.column, operand.scale};
}

static inline Scaled plain_column(int column) {
    return (Scaled){column, 1.0, 0.0};
}

static inline double scaled_value(Scaled scaled, const double *x) {
    return scaled.column < 0 ? scaled.offset : scaled.scale * x[scaled.column] + scaled.offset;
}

static inline Interval scaled_range(Scaled scaled, const Interval *box) {
    Interval offset = {scaled.offset, scaled.offset};
    if (scaled.column < 0)
        return offset;
    Interval range = scaled.scale == 1.0 ? box[scaled.column] : interval_scale(box[scaled.column], scaled.scale);
    return scaled.offset == 0.0 ? range : interval_add(range, offset);
}

/* The middle of the range, or if it has none a point inside that is not far from the given one. */
static inline double inner_point(Interval range, double near) {
    double reach = 2.0 * (1.0 + fabs(near));
    double lower = isinf(range.lower) ? min_real(near, range.upper) - reach : range.lower;
    double upper = isinf(range.upper) ? max_real(near, range.lower) + reach : range.upper;
    return 0.5 * lower + 0.5 * upper;
}

static inline bool is_plain(Scaled scaled) {
    return scaled.column >= 0 && scaled.scale == 1.0 && scaled.offset == 0.0;
}

static inline bool is_binary(const Lifted *lifted, int column) {
    Interval range = lifted->box.items[column];
    return lifted->columns.items[column].is_integer && range.lower >= 0.0 && range.upper <= 1.0;
}

static inline double term_weight(const Lifted *lifted, const Term *term) {
    return term->result.column >= 0 ? lifted->columns.items[term->result.column].weight : 1.0;
}

/* The result less the operator's value at the operands; NaN where that is undefined. */
static inline double term_excess(const Term *term, const double *x) {
    double operands[MAX_ARITY] = {0};
    for (int i = 0; i < term->arity; i++)
        operands[i] = scaled_value(term->operands[i], x);
    double value =
        term->op == OP_MULTIPLY ? operands[0] * operands[1] : operator_value(term->op, term->parameter, operands);
    return scaled_value(term->result, x) - value;
}

static inline bool is_square(const Term *term) {
    return term->op == OP_POWER && term->parameter == 2.0;
}

#endif
