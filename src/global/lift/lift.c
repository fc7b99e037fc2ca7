/* Lifts a model: first what the LP needs, by following demands down from the objective and the constraints, then what
 * only propagates. */
#include "expr/curvature.h"
#include "expr/evaluate.h"
#include "global/lift/lifter.h"

/* A smaller model is lifted whole in a few hundredths of a second. */
enum { LARGEST_UNPOLLED_GRAPH = 20000 };

static void add_variables(Lifter *lifter, const Model *model) {
    Lifted *lifted = lifter->lifted;
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        lifter_free_column(lifter, graph_variable(lifted->graph, j), (Interval){variable->lower, variable->upper});
        lifted->columns.items[j].is_integer = variable->is_integer;
    }
    lifted->variable_count = model->variables.count;
}

static void note_curvatures(Lifter *lifter) {
    const Lifted *lifted = lifter->lifted;
    lifter_note_new_nodes(lifter);
    const Curvature *curvatures = graph_curvatures(lifter->scratch, lifted->graph, lifted->box.items);
    for (Expr expr = 0; expr < lifter->nodes.count; expr++)
        lifter->nodes.items[expr].curvature = curvatures[expr];
}

static void add_objective(Lifter *lifter, Expr objective) {
    const Form *form = lifter_form(lifter, objective, BELOW);
    LiftedRow row = {.sides = INTERVAL_ALL, .constant = form->constant, .is_objective = true};
    lifter_add_row(lifter, form->linear.items, form->linear.count, row);
    lifter_demand_entries(lifter, form->linear.items, form->linear.count, ENFORCE(BELOW));
}

static void add_constraint(Lifter *lifter, Expr body, const Constraint *constraint) {
    Interval limits = {constraint->lower, constraint->upper};
    take_logarithms(lifter, &body, &limits);
    /* A side that the body cannot cross must not make the row look nonconvex. */
    Interval range = lifter->ranges.items[body];
    Sides sides = (limits.upper < INFINITY && range.upper > limits.upper ? BELOW : 0) |
                  (limits.lower > -INFINITY && range.lower < limits.lower ? ABOVE : 0);
    const Form *form = lifter_form(lifter, body, sides);
    double sign = sides == BELOW ? 1.0 : -1.0, limit = sides == BELOW ? limits.upper : -limits.lower;
    bool is_cone = (sides == BELOW || sides == ABOVE) &&
                   (add_cone_of_inequality(lifter, form, sign, limit) || add_hidden_cone(lifter, body, sign, limit));
    LiftedRow row = {.sides = {limits.lower - form->constant, limits.upper - form->constant},
                     .is_relaxed = !is_cone,
                     .is_constraint = true,
                     .is_cut = constraint->is_cut};
    lifter_add_row(lifter, form->linear.items, form->linear.count, row);
    /* A row that cannot be violated is there for its domain, whose edges reach the LP with its estimators. */
    if (!is_cone)
        lifter_demand_entries(lifter, form->linear.items, form->linear.count,
                              sides == NO_SIDES ? ESTIMATE(BOTH_SIDES) : ENFORCE(sides));
}

static bool has_binary_operand(const Lifted *lifted, const Term *term) {
    for (int i = 0; i < term->arity; i++)
        if (term->operands[i].column >= 0 && is_binary(lifted, term->operands[i].column))
            return true;
    return false;
}

/* A binary leaves a term of its own, or its product with anything, linear on each branch. */
static bool needs_spatial_branching(const Lifted *lifted, const Term *term) {
    bool is_linear_once_fixed = (term->arity == 1 || term->op == OP_MULTIPLY) && has_binary_operand(lifted, term);
    return (term->enforced & ~term->convex) && !is_linear_once_fixed;
}

static void classify(Lifted *lifted) {
    lifted->is_convex = true;
    lifted->is_spatial = false;
    for (int t = 0; t < lifted->terms.count; t++) {
        Term *term = &lifted->terms.items[t];
        term->is_spatial = needs_spatial_branching(lifted, term);
        lifted->is_convex &= !(term->enforced & ~term->convex);
        lifted->is_spatial |= term->is_spatial;
    }
}

bool lifter_gives_up(const Lifter *lifter, int64_t work) {
    return lifter->lifted->model->graph->nodes.count > LARGEST_UNPOLLED_GRAPH &&
           context_spend(arena_context(lifter->arena), work);
}

static void add_given_functions(Lifter *lifter) {
    Lifted *lifted = lifter->lifted;
    const Model *model = lifted->model;
    lifted->graph = graph_copy(lifter->arena, model->graph);
    add_variables(lifter, model);

    int count = model->constraints.count;
    Expr *roots = ALLOCATE(lifter->scratch, Expr, count + 1);
    for (int i = 0; i < count; i++)
        roots[i] = model->constraints.items[i].body;
    roots[count] = model->objective;
    guard_branches(lifter->scratch, lifted->graph, lifted->box.items, roots, count + 1);
    note_curvatures(lifter);

    add_objective(lifter, roots[count]);
    for (int i = 0; i < count && !lifter_gives_up(lifter, WORK_PER_LIFTED_ITEM); i++)
        add_constraint(lifter, roots[i], &model->constraints.items[i]);
}

static void classify_terms(Lifter *lifter) {
    classify(lifter->lifted);
}

static void close_relaxation(Lifter *lifter) {
    lifter->lifted->relaxed_count = lifter->lifted->columns.count;
}

static void note_properties(Lifter *lifter) {
    find_properties(arena_context(lifter->arena), lifter->lifted);
}

static void (*const STAGES[])(Lifter *lifter) = {
    /* What the LP needs. */
    add_given_functions, add_conic_constraints, meet_demands, classify_terms, add_row_products, add_relations,
    add_signomial_forms, close_relaxation,
    /* What only propagates. */
    define_remaining_columns, add_regroupings, add_grouped_rows, add_nested_rows, define_remaining_columns,
    /* What is read off the whole. */
    note_properties, classify_terms, order_columns, find_curves};

/* Returns NULL if it gives up. */
static Lifted *run_stages(Arena *arena, const Model *model) {
    Lifted *lifted = ALLOCATE(arena, Lifted, 1);
    Lifter lifter = {.arena = arena, .scratch = arena_create(arena), .lifted = lifted};
    lifted->model = model;
    for (int k = 0; k < COUNT_OF(STAGES) && !lifter_gives_up(&lifter, model->graph->nodes.count); k++)
        STAGES[k](&lifter);
    arena_destroy(lifter.scratch);
    return lifter_gives_up(&lifter, 0) ? NULL : lifted;
}

Lifted *lift(Arena *arena, const Model *model) {
    Lifted *lifted = run_stages(arena, model);
    if (lifted)
        return lifted;
    Model *bare = model_create(arena);
    bare->variables = model->variables;
    return run_stages(arena, bare);
}

void lift_point(const Lifted *lifted, const double *x, double *values, double *point) {
    evaluate_graph(lifted->graph, x, values);
    for (int j = 0; j < lifted->columns.count; j++)
        point[j] = values[lifted->columns.items[j].expr];
}
