#include "model/matrix/impose.h"

#include "expr/evaluate.h"
#include "model/matrix/matrix.h"
#include "model/matrix/polynomial.h"
#include "model/matrix/usage.h"

static const Slot NOWHERE = {.row = -1, .variable = -1};

static Slot add_row(Algebra *algebra, const Relation *relation, Affine entry, bool is_equality) {
    double side = 0.0 - entry.constant;
    entry.constant = 0.0;
    int row = model_add_constraint(algebra->model, scalar_node(algebra, entry), side, is_equality ? side : INFINITY,
                                   relation->name);
    algebra->model->constraints.items[row].is_cut = relation->is_cut;
    return (Slot){.row = row, .variable = -1, .share = is_equality ? -1.0 : 1.0};
}

/* Bounds that would cross stay a row, which has the checker's tolerance. */
static Slot add_bound(Algebra *algebra, const Relation *relation, Affine entry, int index) {
    Variable *variable = &algebra->model->variables.items[index];
    double bound = 0.0 - entry.constant / entry.weight,
           *side = entry.weight > 0.0 ? &variable->lower : &variable->upper;
    Slot slot = {-1, index, bound, 1.0 / entry.weight, *side};
    if (entry.weight > 0.0 ? bound <= variable->lower : bound >= variable->upper)
        return slot;
    if (!isfinite(bound) || bound < variable->lower || bound > variable->upper)
        return add_row(algebra, relation, entry, false);
    *side = bound;
    return slot;
}

static Slot impose_entry(Algebra *algebra, const Relation *relation, Affine entry, bool makes_bounds) {
    bool is_equality = relation->kind == RELATION_ZERO;
    if (!is_equality && (entry.constant == INFINITY || (scalar_is_number(entry) && entry.constant >= 0.0)))
        return NOWHERE;
    ALGEBRA_REQUIRE(algebra, isfinite(entry.constant) && isfinite(entry.weight),
                    "a constraint holds NaN, or an infinite number that no point can meet");
    if (scalar_is_zero(entry))
        return NOWHERE;
    int variable = scalar_variable(algebra, (Affine){1.0, entry.node, 0.0});
    if (variable >= 0 && makes_bounds && !is_equality && !relation->is_cut)
        return add_bound(algebra, relation, entry, variable);
    return add_row(algebra, relation, entry, is_equality);
}

/* A symmetric equation is imposed on one triangle, since repeated rows are dependent. */
static Slot *impose_entries(Algebra *algebra, const Relation *relation, bool makes_bounds) {
    Matrix body = relation->body;
    bool is_mirrored = relation->kind == RELATION_ZERO && matrix_is_symmetric(algebra, body);
    Slot *slots = ALLOCATE(algebra->model->arena, Slot, matrix_count(body));
    for (int j = 0; j < body.columns; j++)
        for (int i = is_mirrored ? j : 0; i < body.rows; i++) {
            Slot *slot = &slots[j * body.rows + i];
            *slot = impose_entry(algebra, relation, *matrix_at(body, i, j), makes_bounds);
            if (is_mirrored && i != j) {
                slot->share *= 0.5;
                slots[i * body.rows + j] = *slot;
            }
        }
    return slots;
}

static int impose_cone(Algebra *algebra, const Relation *relation) {
    Matrix body = relation->body;
    LIST(ConeEntry) entries = {0};
    for (int i = 0; i < body.rows; i++)
        for (int j = 0; j <= i && j < body.columns; j++)
            if (!scalar_is_zero(*matrix_at(body, i, j)))
                LIST_PUSH(algebra->arena, entries, (ConeEntry){i, j, scalar_node(algebra, *matrix_at(body, i, j))});
    ConeKind kind = relation->kind == RELATION_SEMIDEFINITE ? CONE_SEMIDEFINITE : CONE_SECOND_ORDER;
    int cone = model_add_cone(algebra->model, kind, body.rows, entries.items, entries.count, relation->name);
    algebra->model->cones.items[cone].is_cut = relation->is_cut;
    arena_free(algebra->arena, entries.items);
    return cone;
}

static void impose_ordered_set(Algebra *algebra, const Relation *relation) {
    int count = relation->body.rows, order = relation->kind == RELATION_SOS1 ? 1 : 2;
    Entry *members = ALLOCATE(algebra->arena, Entry, count);
    for (int k = 0; k < count; k++)
        members[k] = (Entry){scalar_variable(algebra, relation->body.entries[k]), k + 1.0};
    if (count > order)
        model_add_ordered_set(algebra->model, order, 0, members, count);
}

_Noreturn static void blame_unbounded_variable(Algebra *algebra, Affine entry) {
    const Model *model = algebra->model;
    Usage usage = matrix_usage(algebra->arena, algebra, (Matrix){1, 1, &entry});
    for (Expr expr = 0; expr < usage.node_count; expr++) {
        int j = usage.marks[expr] ? scalar_variable(algebra, (Affine){1.0, expr, 0.0}) : -1;
        if (j < 0)
            continue;
        char name[NAME_CAPACITY];
        const Variable *variable = &model->variables.items[j];
        ALGEBRA_REQUIRE(algebra, isfinite(variable->lower) && isfinite(variable->upper),
                        "isoutside needs bounds on its variables, and %.200s has no %s bound",
                        model_variable_name(model, j, name), isinf(variable->lower) ? "lower" : "upper");
    }
    context_raise(algebra->context, LEADLINE_ERROR_ARGUMENT, "the numbers in isoutside are too large");
}

/* One binary picks each entry, which is otherwise held only above the least value that the bounds allow it. */
static void impose_any(Algebra *algebra, const Relation *relation) {
    Model *model = algebra->model;
    Matrix body = relation->body, picks = matrix_zeros(algebra, body.rows, 1);
    Interval *ranges = ALLOCATE(algebra->arena, Interval, model->graph->nodes.count);
    enclose_graph(model->graph, model_box(algebra->arena, model), ranges);
    for (int k = 0; k < body.rows; k++) {
        Affine entry = body.entries[k];
        if (entry.constant == -INFINITY)
            continue;
        Interval range = interval_point(entry.constant);
        if (!scalar_is_number(entry))
            range = interval_add(range, interval_scale(ranges[entry.node], entry.weight));
        if (!(range.lower > -INFINITY))
            blame_unbounded_variable(algebra, entry);
        double least = min_real(range.lower, 0.0);
        picks.entries[k] = scalar_new_variable(algebra, 0.0, 1.0, true, NULL);
        Affine lifted = scalar_add(algebra, entry, least, (Affine){1.0, picks.entries[k].node, -1.0});
        impose_entry(algebra, relation, lifted, false);
    }
    add_row(algebra, relation, scalar_add(algebra, matrix_reduce_all(algebra, OP_SUM, picks), -1.0, scalar_number(1.0)),
            true);
}

Placement impose_relation(Algebra *algebra, const Relation *relation, bool makes_bounds) {
    Model *model = algebra->model;
    Placement placement = {relation->kind, relation->body.rows, relation->body.columns, .cone = -1,
                           .first_row = model->constraints.count};
    int set_count = model->ordered_sets.count;
    if (relation->kind == RELATION_NONNEGATIVE || relation->kind == RELATION_ZERO) {
        placement.slots = impose_entries(algebra, relation, makes_bounds);
    } else if (relation->kind == RELATION_SEMIDEFINITE || relation->kind == RELATION_SECOND_ORDER) {
        placement.cone = impose_cone(algebra, relation);
    } else {
        ALGEBRA_REQUIRE(algebra, !relation->is_cut, "only an inequality, an equation or a cone can be a cut");
        if (relation->kind == RELATION_ANY_NONNEGATIVE)
            impose_any(algebra, relation);
        else
            impose_ordered_set(algebra, relation);
    }
    if (relation->kind == RELATION_ANY_NONNEGATIVE)
        placement.alternatives = DUPLICATE(model->arena, Affine, relation->body.entries, relation->body.rows);
    placement.row_count = model->constraints.count - placement.first_row;
    placement.set = model->ordered_sets.count > set_count ? set_count : -1;
    return placement;
}

static double slot_dual(const Model *model, const Result *result, Slot slot) {
    if (slot.row >= 0)
        return model_sign(model) * slot.share * result->duals[slot.row] + 0.0;
    if (slot.variable < 0 || slot.bound == slot.replaced)
        return 0.0;
    const Variable *variable = &model->variables.items[slot.variable];
    bool is_tightest = slot.bound == (slot.share > 0.0 ? variable->lower : variable->upper);
    return is_tightest ? max_real(model_sign(model) * slot.share * result->reduced_costs[slot.variable], 0.0) : 0.0;
}

Matrix placement_dual(Algebra *algebra, const Model *model, const Placement *placement, const Result *result) {
    ALGEBRA_REQUIRE(algebra, placement->slots || placement->cone >= 0, "a discrete constraint has no multiplier");
    if (placement->cone >= 0 && result->cone_duals[placement->cone])
        return matrix_of_numbers(algebra, placement->rows, placement->columns, result->cone_duals[placement->cone]);
    Matrix dual = matrix_zeros(algebra, placement->rows, placement->columns);
    for (int k = 0; placement->slots && k < matrix_count(dual); k++)
        dual.entries[k].constant = slot_dual(model, result, placement->slots[k]);
    return dual;
}
