/* The state of a lifting in progress, shared by the files of this folder. A column is created for a node at once, and
 * defined later from a work list, so nothing recurses. */
#ifndef GLOBAL_LIFT_LIFTER_H
#define GLOBAL_LIFT_LIFTER_H

#include "expr/quadratic.h"
#include "global/lift/lifted.h"

/* The sides on which a column's definition must reach the LP. `enforced` is part of `estimated`. */
typedef struct Demand {
    Sides estimated, enforced;
} Demand;

#define ENFORCE(sides) ((Demand){sides, sides})
#define ESTIMATE(sides) ((Demand){sides, NO_SIDES})

typedef struct NodeFacts {
    int column; /* or −1 */
    Curvature curvature;
} NodeFacts;

typedef struct ColumnState {
    Demand demanded, met;
    bool is_defined;
} ColumnState;

/* constant + Σ value · column + Σ weight · left · right, the last over columns too. */
typedef struct Form {
    double constant;
    EntryList linear;
    ProductList products;
} Form;

typedef struct Lifter {
    Arena *arena, *scratch; /* the result's, and one that ends with the lifting */
    Lifted *lifted;
    LIST(NodeFacts) nodes;
    LIST(Interval) ranges; /* of the nodes */
    LIST(ColumnState) states;
    IntList pending;
    Form form;
    OperandList operands, entropies;

    /* For hidden cones, and created on first use. */
    Expander *expander;
    struct Lp *linear_constraints;
    int cone_failures;
} Lifter;

static inline Sides opposite_sides(Sides sides) {
    return (Sides)((sides & BELOW ? ABOVE : 0) | (sides & ABOVE ? BELOW : 0));
}

static inline Demand opposite_demand(Demand demand) {
    return (Demand){opposite_sides(demand.estimated), opposite_sides(demand.enforced)};
}

/* columns.c */
void lifter_note_new_nodes(Lifter *lifter);
int lifter_column(Lifter *lifter, Expr expr);
/* A column that stands for the node but has no definition, and so only the rows and cones that its maker adds. */
int lifter_free_column(Lifter *lifter, Expr expr, Interval range);
Scaled lifter_scaled(Lifter *lifter, Expr expr);
/* The affine function of the entries, which are sorted, as one column. */
Scaled lifter_scaled_sum(Lifter *lifter, const Entry *entries, int count, double constant);
Expr lifter_scaled_expr(Lifter *lifter, Scaled scaled);
int lifter_product(Lifter *lifter, int left, int right);
int lifter_square(Lifter *lifter, Scaled scaled);
/* The column of left · right, or −1 if there is none. */
int lifter_find_product(Lifter *lifter, int left, int right);
int lifter_add_row(Lifter *lifter, const Entry *entries, int count, LiftedRow row);
void lifter_demand(Lifter *lifter, int column, Demand demand);
void lifter_demand_scaled(Lifter *lifter, Scaled scaled, Demand demand);
/* For a sum that must not fall below (BELOW) what it stands for. */
void lifter_demand_entries(Lifter *lifter, const Entry *entries, int count, Demand demand);

/* form.c. The node as a linear form in lifter->form, its quadratic part lifted in the way that suits the sides. */
const Form *lifter_form(Lifter *lifter, Expr expr, Sides sides);

/* entropies.c. The same sum with its relative entropies as operators, where they are convex on this side. */
Expr gather_entropies(Lifter *lifter, Expr expr, Side side);

/* convex_blocks.c. Moves each block of products that is convex on the one side into the linear part, as squares. */
void factor_convex_blocks(Lifter *lifter, Form *form, Side side);

/* definitions.c */
void meet_demands(Lifter *lifter);
void define_remaining_columns(Lifter *lifter);

/* cones.c. Each returns whether it found a cone, which then enforces the inequality. */
bool add_cone_of_inequality(Lifter *lifter, const Form *form, double sign, double limit);
bool add_cone_of_norm(Lifter *lifter, int column);
/* The sum of the members' squares is at most left · right. The caller sees to the signs and demands of those two. */
void add_cone_of_members(Lifter *lifter, const Scaled *members, int count, Scaled left, Scaled right);

/* matrices.c. The model's matrix inequalities and second-order cones. */
void add_conic_constraints(Lifter *lifter);

/* hidden_cones.c. The same for sign · body <= limit, by eigenvalues. */
bool add_hidden_cone(Lifter *lifter, Expr body, double sign, double limit);

/* monomials.c. Ties a long convex product of powers of positive factors to the sum of their logarithms. */
void add_logarithmic_form(Lifter *lifter, int column, Sides sides);
/* The same for those that are not convex, once all terms are known. */
void add_signomial_forms(Lifter *lifter);
/* Replaces a constraint on one such product, if it is convex or concave, by the same on its logarithm. */
void take_logarithms(Lifter *lifter, Expr *body, Interval *limits);

/* relations.c. Terms and cones that follow from the others, but that their relaxations do not see. */
void add_relations(Lifter *lifter);
/* Once every column is defined. */
void add_regroupings(Lifter *lifter);

/* row_products.c. Products of linear rows with columns, where the LP has the terms for them. */
void add_row_products(Lifter *lifter);

/* grouped_rows.c. For propagation: quadratic rows again, with each column occurring less often. */
void add_grouped_rows(Lifter *lifter);

/* nested_rows.c. For propagation: polynomials in an unbounded column again, by Horner's scheme. */
void add_nested_rows(Lifter *lifter);

/* order.c */
void order_columns(Lifter *lifter);

/* curves.c. Once the columns are ordered and the terms classified. */
void find_curves(Lifter *lifter);

/* properties.c */
void find_properties(Context *context, Lifted *lifted);

/* guards.c. Makes both branches of every if-then-else defined everywhere, replacing the roots. */
void guard_branches(Arena *arena, Graph *graph, const Interval *box, Expr *roots, int root_count);

enum { WORK_PER_LIFTED_ITEM = 50 };

/* lift.c: polls the context, if the model is large. Once it returns true, all that was lifted is dropped. */
bool lifter_gives_up(const Lifter *lifter, int64_t work);

#endif
