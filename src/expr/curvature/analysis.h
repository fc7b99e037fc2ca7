/* What the rules behind curvature.h share. Each rule reads what is known of a node's operands. */
#ifndef EXPR_CURVATURE_ANALYSIS_H
#define EXPR_CURVATURE_ANALYSIS_H

#include "expr/curvature.h"
#include "expr/jet.h"
#include "expr/quadratic.h"

/* Power means of a magnitude |f|. With φ_p(y) = y^p / p, and log y for p = 0: φ_p(|f|) is convex for every p from
 * `convex_from` on, and concave for every p up to `concave_to`. An infinity on the useless side claims nothing. */
typedef struct Powers {
    double convex_from, concave_to;
} Powers;

#define NO_POWERS ((Powers){INFINITY, -INFINITY})

/* The arrays have one entry a node. */
typedef struct Analysis {
    Arena *arena;
    const Graph *graph;
    Interval *ranges;
    Curvature *curvatures;
    Powers *powers;
    bool *is_total; /* defined throughout the box */
    /* The affine node of which this one is a function; NO_EXPR for a constant, and the node itself if there is none. */
    Expr *bases;
    Expander *expander;
    int64_t work_limit; /* the context's work at which the costly rules are given up */

    /* Scratch. */
    bool *marks;
    Curvature *relative;
    Jet *jets;
    double *diagonal; /* with one more entry */
    IntList reached, roots;
    EntryList grouped, linear;
    OperandList terms;
    ProductList products;
} Analysis;

static inline bool is_constant_node(const Analysis *analysis, Expr expr) {
    return analysis->bases[expr] == NO_EXPR;
}

static inline bool is_affine_node(const Analysis *analysis, Expr expr) {
    return analysis->curvatures[expr] == CURVATURE_LINEAR && analysis->is_total[expr];
}

static inline bool can_afford(const Analysis *analysis, int64_t work) {
    Context *context = arena_context(analysis->arena);
    return !context_spend(context, work) && context->work < analysis->work_limit;
}

/* composition.c */
void gather_operand_ranges(const Analysis *analysis, Expr expr, Interval box[MAX_ARITY]);
/* What a term adds to the curvature of a sum, given that of its node. */
Curvature term_curvature(const Analysis *analysis, Operand term, Curvature curvature);
/* From the operands' entries in `curvatures`. */
Curvature composed_curvature(const Analysis *analysis, Expr expr, const Curvature *curvatures);
/* Of a product, as t f(x/t). */
Curvature perspective_curvature(Analysis *analysis, Expr expr);

/* powers.c. Sets the node's powers, and adds to its curvature what they show. */
void apply_power_rules(Analysis *analysis, Expr expr);

/* forms.c */
/* Of a sum of terms that are at most quadratic. */
Curvature form_curvature(Analysis *analysis, const Operand *terms, int count);
/* Whether the node is a quadratic that can be written as a sum of squares of affine functions. */
bool is_sum_of_squares(Analysis *analysis, Expr expr);

/* univariate.c. Of a sum of terms that share this base, as far as it is among those wanted. */
Curvature univariate_curvature(Analysis *analysis, Expr base, const Operand *terms, int count, Curvature wanted);

#endif
