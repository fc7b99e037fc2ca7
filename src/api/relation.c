/* The public relations: making them, imposing them, and their multipliers. */
#include "api/matrix_store.h"
#include "model/matrix/geometry.h"
#include "model/matrix/kkt.h"

leadline_error leadline_relation_error(leadline_relation relation) {
    return relation.model || relation.error != LEADLINE_OK ? relation.error : LEADLINE_ERROR_ARGUMENT;
}

static IntList store_one(const MatrixCall *call, Relation relation) {
    return store_relations(call, &relation, 1);
}

static IntList store_list(const MatrixCall *call, RelationList list) {
    return store_relations(call, list.items, list.count);
}

/* Copies of those in the first argument. */
static RelationList given_relations(const MatrixCall *call) {
    IntList indices = relation_argument(call, 0);
    RelationList list = {0};
    for (int k = 0; k < indices.count; k++)
        LIST_PUSH(call->algebra->arena, list, call->model->store->relations.items[indices.items[k]].relation);
    return list;
}

static IntList semidefinite(MatrixCall *call) {
    return store_one(call, relation_semidefinite(call->algebra, matrix_argument(call, 0)));
}

leadline_relation leadline_semidefinite(leadline_matrix matrix) {
    return call_for_relation(semidefinite, (MatrixCall){matrix.model, .matrices = {matrix}});
}

static IntList matrix_inequality(MatrixCall *call) {
    Matrix smaller = matrix_argument(call, 0), larger = matrix_argument(call, 1);
    ALGEBRA_REQUIRE(call->algebra, smaller.rows == larger.rows && smaller.columns == larger.columns,
                    "the sides of a matrix inequality are %dx%d and %dx%d", smaller.rows, smaller.columns, larger.rows,
                    larger.columns);
    return store_one(call, relation_semidefinite(call->algebra, matrix_add(call->algebra, larger, -1.0, smaller)));
}

leadline_relation leadline_matrix_inequality(leadline_matrix smaller, leadline_matrix larger) {
    return call_for_relation(matrix_inequality, (MatrixCall){smaller.model, .matrices = {smaller, larger}});
}

static IntList compare(MatrixCall *call) {
    static const Comparison COMPARISONS[] = {[LEADLINE_AT_LEAST] = COMPARE_AT_LEAST,
                                             [LEADLINE_AT_MOST] = COMPARE_AT_MOST,
                                             [LEADLINE_EQUAL_TO] = COMPARE_EQUAL};
    Matrix left = matrix_argument(call, 0), right = matrix_argument(call, 1);
    ALGEBRA_REQUIRE(call->algebra, call->setting >= 0 && call->setting < COUNT_OF(COMPARISONS),
                    "%d is not a comparison: use LEADLINE_AT_LEAST, LEADLINE_AT_MOST or LEADLINE_EQUAL_TO",
                    call->setting);
    IntList stored = store_one(call, relation_elementwise(call->algebra, left, COMPARISONS[call->setting], right));
    call->model->store->relations.items[stored.items[0]].is_at_most = call->setting == LEADLINE_AT_MOST;
    return stored;
}

leadline_relation leadline_compare(leadline_matrix left, leadline_comparison comparison, leadline_matrix right) {
    return call_for_relation(compare, (MatrixCall){left.model, {left, right}, .setting = (int)comparison});
}

static IntList second_order_cone(MatrixCall *call) {
    return store_one(call,
                     relation_second_order(call->algebra, matrix_argument(call, 0), expr_argument(call, call->expr)));
}

leadline_relation leadline_second_order_cone(leadline_matrix vector, leadline_expr bound) {
    return call_for_relation(second_order_cone, (MatrixCall){vector.model, {vector}, .expr = bound});
}

static IntList ordered_set(MatrixCall *call) {
    Algebra *algebra = call->algebra;
    Matrix members = matrix_transpose(algebra, matrix_argument(call, 0));
    Matrix weights = call->numbers ? matrix_of_numbers(algebra, matrix_count(members), 1, call->numbers) : (Matrix){0};
    return store_one(call, relation_ordered_set(algebra, call->setting, members, weights));
}

leadline_relation leadline_ordered_set(int order, leadline_matrix variables, const double *weights) {
    return call_for_relation(ordered_set,
                             (MatrixCall){variables.model, {variables}, .setting = order, .numbers = weights});
}

static IntList both(MatrixCall *call) {
    IntList all = {0};
    for (int position = 0; position < 2; position++) {
        IntList part = relation_argument(call, position);
        for (int k = 0; k < part.count; k++)
            LIST_PUSH(call->algebra->arena, all, part.items[k]);
    }
    return all;
}

leadline_relation leadline_both(leadline_relation first, leadline_relation second) {
    return call_for_relation(both, (MatrixCall){first.model, .relations = {first, second}});
}

static IntList cut(MatrixCall *call) {
    RelationList list = given_relations(call);
    for (int k = 0; k < list.count; k++)
        list.items[k].is_cut = true;
    return store_list(call, list);
}

leadline_relation leadline_cut(leadline_relation relation) {
    return call_for_relation(cut, (MatrixCall){relation.model, .relations = {relation}});
}

static IntList outside(MatrixCall *call) {
    RelationList list = given_relations(call);
    return store_one(call, relation_outside(call->algebra, list.items, list.count));
}

leadline_relation leadline_outside(leadline_relation polyhedron) {
    return call_for_relation(outside, (MatrixCall){polyhedron.model, .relations = {polyhedron}});
}

static IntList polytope_of(MatrixCall *call) {
    return store_list(call, relations_polytope(call->algebra, matrix_argument(call, 0), matrix_argument(call, 1)));
}

leadline_relation leadline_polytope(leadline_matrix vertices, leadline_matrix point) {
    return call_for_relation(polytope_of, (MatrixCall){vertices.model, .matrices = {vertices, point}});
}

static IntList star_polygon(MatrixCall *call) {
    Algebra *algebra = call->algebra;
    Matrix corners = matrix_argument(call, 0), none = {0};
    ALGEBRA_REQUIRE(algebra, corners.rows == 2, "a star polygon's corners have two rows, not %d", corners.rows);
    Matrix xs = matrix_select(algebra, corners, (int[]){0}, 1, NULL, corners.columns);
    Matrix ys = matrix_select(algebra, corners, (int[]){1}, 1, NULL, corners.columns);
    return store_list(
        call, relations_star_polygon(algebra, xs, ys, matrix_argument(call, 2), none, none, matrix_argument(call, 1)));
}

leadline_relation leadline_star_polygon(leadline_matrix corners, leadline_matrix vantage, leadline_matrix point) {
    return call_for_relation(star_polygon, (MatrixCall){corners.model, .matrices = {corners, vantage, point}});
}

static IntList kkt(MatrixCall *call) {
    RelationList list = given_relations(call);
    KktSystem system =
        kkt_system(call->algebra, list.items, list.count, expr_argument(call, call->expr), matrix_argument(call, 0));
    return store_list(call, system.relations);
}

leadline_relation leadline_kkt(leadline_relation constraints, leadline_expr objective, leadline_matrix parameters) {
    return call_for_relation(kkt, (MatrixCall){constraints.model, {parameters}, {constraints}, .expr = objective});
}

static Matrix vertices_of(MatrixCall *call) {
    RelationList list = given_relations(call);
    return polytope_vertices(call->algebra, list.items, list.count, matrix_argument(call, 0));
}

leadline_matrix leadline_vertices(leadline_relation polytope, leadline_matrix image) {
    return call_for_matrix(vertices_of, (MatrixCall){polytope.model, {image}, .relations = {polytope}});
}

static void impose(MatrixCall *call) {
    IntList indices = relation_argument(call, 0);
    for (int k = 0; k < indices.count; k++)
        impose_stored(call, indices.items[k], call->text);
}

leadline_error leadline_model_impose(leadline_model *model, leadline_relation relation, const char *name) {
    return call_for_effect(impose, &(MatrixCall){model, .relations = {relation}, .text = name});
}

StatementList api_model_statements(leadline_model *model) {
    const MatrixStore *store = model->store;
    Arena *arena = api_model_scratch(model);
    StatementList statements = {0};
    for (int k = 0; store && k < store->imposed.count; k++) {
        const StoredRelation *stored = &store->relations.items[store->imposed.items[k]];
        LIST_PUSH(arena, statements,
                  (Statement){stored->placement, stored->name, .continues = stored->relation.continues});
    }
    return statements;
}

static Matrix dual_at(const MatrixCall *call, const Placement *placement) {
    const leadline_result *result = &call->model->result;
    ALGEBRA_REQUIRE(call->algebra, call->model->has_result && result->found.has_duals,
                    "there are no multipliers: solve the model, with the option duals if it needs a tree search");
    Model solved = *call->model->model;
    solved.maximize = call->model->was_maximized;
    return placement_dual(call->algebra, &solved, placement, &result->found);
}

static Matrix relation_dual(MatrixCall *call) {
    const MatrixStore *store = call->model->store;
    IntList indices = relation_argument(call, 0);
    ALGEBRA_REQUIRE(call->algebra, indices.count == 1,
                    "a multiplier belongs to one constraint, and this relation has %d", indices.count);
    bool was_solved = false;
    for (int k = 0; k < store->imposed_at_solve; k++)
        was_solved |= store->imposed.items[k] == indices.items[0];
    ALGEBRA_REQUIRE(call->algebra, was_solved, "the model has not been solved with this relation imposed");
    return dual_at(call, &store->relations.items[indices.items[0]].placement);
}

leadline_matrix leadline_relation_dual(leadline_relation relation) {
    return call_for_matrix(relation_dual, (MatrixCall){relation.model, .relations = {relation}});
}

int leadline_model_cone_count(const leadline_model *model) {
    return model ? model->model->cones.count : 0;
}

int leadline_model_cone_size(const leadline_model *model, int cone) {
    return cone >= 0 && cone < leadline_model_cone_count(model) ? model->model->cones.items[cone].size : 0;
}

static Matrix cone_dual(MatrixCall *call) {
    const leadline_model *model = call->model;
    handle_require_index(&call->model->handle, "cone", call->row,
                         model->has_result ? model->result.cone_count : model->model->cones.count);
    const ConicConstraint *cone = &model->model->cones.items[call->row];
    return dual_at(call, &(Placement){.rows = cone->size,
                                      .columns = cone->kind == CONE_SEMIDEFINITE ? cone->size : 1,
                                      .cone = call->row});
}

leadline_matrix leadline_model_cone_dual(leadline_model *model, int cone) {
    return call_for_matrix(cone_dual, (MatrixCall){model, .row = cone});
}
