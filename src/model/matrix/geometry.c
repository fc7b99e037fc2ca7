#include "model/matrix/geometry.h"

#include "expr/quadratic.h"
#include "model/matrix/matrix.h"

static Matrix as_column(Matrix matrix) {
    return (Matrix){matrix_count(matrix), 1, matrix.entries};
}

Relation relation_outside(Algebra *algebra, const Relation *polyhedron, int count) {
    Matrix *parts = ALLOCATE(algebra->arena, Matrix, count);
    for (int k = 0; k < count; k++) {
        ALGEBRA_REQUIRE(algebra, polyhedron[k].kind == RELATION_NONNEGATIVE,
                        "isoutside takes only linear inequalities, which hold for each entry");
        parts[k] = as_column(polyhedron[k].body);
    }
    Matrix body = as_column(matrix_scale(algebra, -1.0, matrix_join(algebra, DIRECTION_DOWN, parts, count)));
    Arena *scratch = arena_create(algebra->arena);
    Expander *expander = expander_create(scratch, algebra->model->graph);
    for (int k = 0; k < body.rows; k++)
        ALGEBRA_REQUIRE(algebra,
                        scalar_is_number(body.entries[k]) ||
                            expander_degree(expander, body.entries[k].node) <= DEGREE_LINEAR,
                        "isoutside takes only linear inequalities, and number %d is not linear", k + 1);
    arena_destroy(scratch);
    return (Relation){RELATION_ANY_NONNEGATIVE, .body = body};
}

static void add_relation(Algebra *algebra, RelationList *list, Matrix left, Comparison comparison, Matrix right) {
    Relation relation = relation_elementwise(algebra, left, comparison, right);
    relation.continues = list->count > 0;
    LIST_PUSH(algebra->arena, *list, relation);
}

static Matrix total(Algebra *algebra, Matrix column) {
    return matrix_reduce(algebra, OP_SUM, DIRECTION_DOWN, column);
}

RelationList relations_polytope(Algebra *algebra, Matrix vertices, Matrix point) {
    ALGEBRA_REQUIRE(algebra, vertices.columns > 0 && vertices.rows == matrix_count(point),
                    "a point of %d entries needs vertices as columns of that length, not a %dx%d matrix",
                    matrix_count(point), vertices.rows, vertices.columns);
    Matrix shares = matrix_of_variables(algebra, vertices.columns, 1, false, (Interval){0.0, 1.0}, false, NULL);
    RelationList list = {0};
    add_relation(algebra, &list, as_column(point), COMPARE_EQUAL, matrix_product(algebra, vertices, shares));
    add_relation(algebra, &list, total(algebra, shares), COMPARE_EQUAL, matrix_identity(algebra, 1, 1));
    return list;
}

static Matrix plane_point(Algebra *algebra, Matrix given, const char *role) {
    ALGEBRA_REQUIRE(algebra, matrix_count(given) == 0 || matrix_count(given) == 2,
                    "a star polygon's %s has two entries, not %d", role, matrix_count(given));
    return matrix_count(given) == 0 ? matrix_zeros(algebra, 2, 1) : as_column(given);
}

/* The corners as columns, with the first one again at the end. */
static Matrix closed_outline(Algebra *algebra, Matrix xs, Matrix ys) {
    int count = matrix_count(xs);
    ALGEBRA_REQUIRE(algebra, count >= 3 && matrix_count(ys) == count && matrix_is_numeric(xs) && matrix_is_numeric(ys),
                    "a star polygon needs two equally long lists of numbers, for three corners or more");
    Matrix rows[] = {{1, count, xs.entries}, {1, count, ys.entries}};
    Matrix corners = matrix_join(algebra, DIRECTION_DOWN, rows, 2);
    bool is_closed = xs.entries[0].constant == xs.entries[count - 1].constant &&
                     ys.entries[0].constant == ys.entries[count - 1].constant;
    return matrix_join(algebra, DIRECTION_ACROSS, (Matrix[]){corners, {2, 1, corners.entries}}, is_closed ? 1 : 2);
}

/* The union of the triangles between the vantage point and each side: two neighbouring corners have a share. */
RelationList relations_star_polygon(Algebra *algebra, Matrix xs, Matrix ys, Matrix point, Matrix move, Matrix scale,
                                    Matrix vantage) {
    ALGEBRA_REQUIRE(algebra, matrix_count(point) == 2, "a star polygon holds points of two entries, not %d",
                    matrix_count(point));
    ALGEBRA_REQUIRE(algebra, matrix_count(scale) <= 1, "a star polygon's scale must be a scalar");
    vantage = plane_point(algebra, vantage, "vantage point");
    Matrix centre = matrix_add(algebra, vantage, 1.0, plane_point(algebra, move, "move"));
    Matrix spokes = matrix_add(algebra, closed_outline(algebra, xs, ys), -1.0, vantage);
    Matrix shares = matrix_of_variables(algebra, spokes.columns, 1, false, INTERVAL_NONNEGATIVE, false, NULL);
    RelationList list = {0};
    add_relation(algebra, &list, as_column(point), COMPARE_EQUAL,
                 matrix_add(algebra, centre, 1.0, matrix_product(algebra, spokes, shares)));
    add_relation(algebra, &list, total(algebra, shares), COMPARE_AT_MOST,
                 matrix_count(scale) == 0 ? matrix_identity(algebra, 1, 1) : scale);
    Relation neighbours = relation_ordered_set(algebra, 2, shares, (Matrix){0});
    neighbours.continues = true;
    LIST_PUSH(algebra->arena, list, neighbours);
    return list;
}
