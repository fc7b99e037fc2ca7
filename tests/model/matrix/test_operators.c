/* Each modelling operator in a model whose optimum is derived by hand. */
#include "expr/derivatives.h"
#include "model/convexity.h"
#include "model/matrix/geometry.h"
#include "model/matrix/gradient.h"
#include "model/matrix/kkt.h"
#include "support/formula.h"
#include "support/matrices.h"

#define M(text) parse_matrix(algebra, text)
#define S(text) parse_scalar(algebra, text)

static const double TOLERANCE = 2e-5;
static const Matrix NONE = {0};

static RelationList list_of(Algebra *algebra, const char *first, const char *second) {
    RelationList list = {0};
    push_relation(algebra, &list, first);
    if (second)
        push_relation(algebra, &list, second);
    return list;
}

static double minimum(Algebra *algebra, RelationList list, Affine objective) {
    return minimise(algebra, list, objective).result.objective;
}

static void a_model_holds_only_what_it_uses(void **state) {
    Algebra *algebra = test_algebra(*state);
    RelationList list = list_of(algebra, "2*y|w >= 1", "y + w <= 4");
    push_relation(algebra, &list, "y >= 0");
    push_relation(algebra, &list, "1|w; w|1 == 1|y + 1; y + 1|1");
    Solution solution = minimise(algebra, list, S("3*y + w"));
    const Model *model = solution.assembly->model;
    assert_int_equal(model->variables.count, 2);
    assert_int_equal(model->constraints.count, 2);
    assert_string_equal(model->variables.items[1].name, "w");
    assert_near(solution.x[5], 1.5, 1e-9);
    /* 3 − 2 a − b = 0 and 1 + b = 0, with b shared by two entries. */
    static const char *const DUALS[] = {"2|0", "0", "0", "0|-0.5; -0.5|0"};
    for (int k = 0; k < COUNT_OF(DUALS); k++)
        assert_string_equal(matrix_text(algebra, assembly_dual(algebra, solution.assembly, &solution.result, k)),
                            DUALS[k]);
}

static void convex_functions_are_recognised_and_minimised(void **state) {
    Algebra *algebra = test_algebra(*state);
    Matrix v = M("x; y");
    const struct {
        Affine objective;
        const char *constraint;
        double minimum;
    } cases[] = {
        {matrix_reduce_all(algebra, OP_SUM, matrix_inverse_positive(algebra, M("x|y/4"))), "x + y <= 3", 3},
        {scalar_scale(-1, matrix_entropy(algebra, v)), "x + y == 1", -M_LN2},
        {scalar_scale(-1, matrix_entropy(algebra, v)), "x|y == 0|1", 0},
        {matrix_log_sum_exp(algebra, v), "x + y == 2", 1 + M_LN2},
        {matrix_norm(algebra, v, 1), "3*x + 4*y == 12", 3},
        {matrix_norm(algebra, v, 2), "3*x + 4*y == 12", 2.4},
        {matrix_norm(algebra, v, INFINITY), "3*x + 4*y == 14", 2},
    };
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Solution solution = minimise(algebra, list_of(algebra, cases[k].constraint, NULL), cases[k].objective);
        assert_near(solution.result.objective, cases[k].minimum, TOLERANCE);
        assert_true(k == 0 || model_is_convex(*state, solution.assembly->model, NULL));
    }
}

static void assemble_with_norm(Algebra *algebra, Op op, double weight) {
    Affine norm = matrix_norm(algebra, M("x|1; 0|y"), 2);
    Affine objective = scalar_scale(weight, scalar_apply(algebra, op, 2, &norm));
    assert_int_equal(assemble_model(algebra->arena, algebra, NULL, 0, objective)->model->cones.items[0].size, 4);
}

static void maximise_norm(void *algebra) {
    assemble_with_norm(algebra, OP_POWER, -1);
}

static void minimise_sine_of_norm(void *algebra) {
    assemble_with_norm(algebra, OP_SIN, 1);
}

static void a_spectral_norm_may_only_be_pushed_down(void **state) {
    Algebra *algebra = test_algebra(*state);
    assemble_with_norm(algebra, OP_POWER, 1);
    assert_raises(algebra, maximise_norm, "only be minimised");
    assert_raises(algebra, minimise_sine_of_norm, "only be minimised");
}

static void cones_and_ordered_sets(void **state) {
    Algebra *algebra = test_algebra(*state);
    RelationList list = {0};
    LIST_PUSH(*state, list, relation_second_order(algebra, M("x|y"), S("2")));
    assert_near(minimum(algebra, list, S("3*x + 4*y")), -10, 1e-4);

    list = list_of(algebra, "x|y|z <= 1", NULL);
    LIST_PUSH(*state, list, relation_ordered_set(algebra, 1, M("x|y|z"), NONE));
    assert_near(minimum(algebra, list, S("0 - 3*x - y - 4*z")), -4, TOLERANCE);
    list.items[1] = relation_ordered_set(algebra, 2, M("x|y|z"), NONE);
    assert_near(minimum(algebra, list, S("0 - 3*x - y - 4*z")), -5, TOLERANCE);
    list.items[1] = relation_ordered_set(algebra, 2, M("x|y|z"), M("1|3|2"));
    assert_near(minimum(algebra, list, S("0 - 3*x - y - 4*z")), -7, TOLERANCE);
}

static RelationList outside_triangle(Algebra *algebra) {
    RelationList triangle = list_of(algebra, "x|y >= -3", "3*x + 4*y <= 10"), list = {0};
    LIST_PUSH(algebra->arena, list, relation_outside(algebra, triangle.items, triangle.count));
    return list;
}

static void leave_y_unbounded(void *algebra) {
    RelationList list = outside_triangle(algebra);
    push_relation(algebra, &list, "x|0 - x|y <= 9");
    minimise(algebra, list, S("x"));
}

static void outside_finds_the_nearest_facet(void **state) {
    Algebra *algebra = test_algebra(*state);
    RelationList list = outside_triangle(algebra);
    push_relation(algebra, &list, "x|y|0 - x|0 - y <= 9");
    assert_near(minimum(algebra, list, S("x^2 + y^2")), 4, TOLERANCE);
    assert_raises(algebra, leave_y_unbounded, "y has no lower bound");
}

static void polytopes_and_star_polygons(void **state) {
    Algebra *algebra = test_algebra(*state);
    Matrix point = M("x; y");
    assert_near(minimum(algebra, relations_polytope(algebra, M("2|0|5; 0|2|5"), point), S("x^2 + y^2")), 2, TOLERANCE);

    /* Four tips at distance 4, and notches at (±1, ±1). Its hull would reach x + y = 4 on the diagonal. */
    Matrix xs = M("4|1|0|-1|-4|-1|0|1"), ys = M("0|1|4|1|0|-1|-4|-1");
    RelationList star = relations_star_polygon(algebra, xs, ys, point, NONE, NONE, NONE);
    assert_near(minimum(algebra, star, S("max(0 - x, 0 - y)")), -1, TOLERANCE);
    push_relation(algebra, &star, "y == -0.5"); /* on the side that closes the outline */
    assert_near(minimum(algebra, star, S("0 - x")), -2.5, TOLERANCE);
    star = relations_star_polygon(algebra, xs, ys, point, M("10|0"), M("2"), M("1|0"));
    assert_near(minimum(algebra, star, S("0 - x")), -17, TOLERANCE);
}

static const char *vertices_text(Algebra *algebra, const char *first, const char *second, Matrix image) {
    RelationList list = list_of(algebra, first, second);
    return matrix_text(algebra, polytope_vertices(algebra, list.items, list.count, image));
}

static void enumerate_cone(void *algebra) {
    vertices_text(algebra, "x|y >= 0", "x - y <= 1", NONE);
}

static void enumerate_nothing(void *algebra) {
    vertices_text(algebra, "x|y >= 1", "x + y <= 1", NONE);
}

static void vertices_are_enumerated(void **state) {
    Algebra *algebra = test_algebra(*state);
    assert_string_equal(vertices_text(algebra, "x|y|0 - x|0 - y <= 1", "x + y <= 1.5", NONE),
                        "-1|-1|0.5|1|1; -1|1|1|-1|0.5");
    assert_string_equal(vertices_text(algebra, "x|y|z >= 0", "x + 2*y + 4*z == 4", NONE), "0|0|4; 0|2|0; 1|0|0");
    /* A pyramid, whose apex lies on four facets. */
    const char *sides = "x + z|y + z|z - x|z - y <= 1";
    assert_string_equal(vertices_text(algebra, sides, "z >= 0", NONE), "-1|-1|0|1|1; -1|1|0|-1|1; 0|0|1|0|0");
    assert_string_equal(vertices_text(algebra, sides, "z >= 0", M("x|z")), "-1|0|1; 0|1|0");
    assert_string_equal(vertices_text(algebra, "x|y >= 0", "x + 1e12*y <= 1e12", NONE), "0|0|1000000000000; 0|1|0");
    assert_raises(algebra, enumerate_cone, "unbounded");
    assert_raises(algebra, enumerate_nothing, "empty");
}

static void symbolic_gradients_agree_with_automatic_ones(void **state) {
    Algebra *algebra = test_algebra(*state);
    Matrix functions =
        M("x^3*y; signed_power(x - y, 3); 2^x; sqrt(x*y); exp(x/y); log(x); log10(y); xlogx(x); sin(x)*cos(y); tan(x);"
          "sinh(x)*cosh(y); tanh(x); asin(x)*acos(y); atan(x); asinh(x); acosh(1 + y); atanh(x); erf(y); atan2(x, y); "
          "x^y");
    const double x[] = {0.3, 0.7};
    for (int k = 0; k < functions.rows; k++) {
        Expr function = scalar_node(algebra, functions.entries[k]);
        Derivatives *derivatives = derivatives_create(*state, algebra->model->graph, 6, &function, 1);
        double value = 0, expected[6];
        derivatives_evaluate(derivatives, (double[6]){x[0], x[1]}, &value);
        derivatives_gradient(derivatives, (double[]){2}, expected);
        Matrix gradient = weighted_gradient(algebra, (Matrix){1, 1, &functions.entries[k]}, M("2"), M("x; y"));
        for (int j = 0; j < 2; j++)
            assert_near(matrix_value(algebra, gradient, x).entries[j].constant, expected[j], 1e-12);
    }
}

static void every_smooth_operator_has_a_symbolic_slope(void **state) {
    Algebra *algebra = test_algebra(*state);
    Matrix variables = M("x; y");
    for (Op op = OP_LOGISTIC; op <= OP_PERSPECTIVE_EXP; op++) {
        if (op == OP_DIGAMMA || (op >= OP_MULTIPLY && op < OP_RELATIVE_ENTROPY))
            continue;
        bool needs_more_than_one = op == OP_ASEC || op == OP_ACSC || op == OP_ACOTH;
        double x[sizeof FORMULA_VARIABLES] = {needs_more_than_one ? -1.6 : 0.6, 0.9}, first[MAX_ARITY] = {0},
                        second[2 * MAX_ARITY];
        operator_derivatives(op, 0.0, x, operator_value(op, 0.0, x), first, second);
        Affine function = scalar_apply(algebra, op, 0.0, variables.entries);
        Matrix gradient = weighted_gradient(algebra, (Matrix){1, 1, &function}, M("1"), variables);
        for (int j = 0; j < 2; j++)
            assert_near(matrix_value(algebra, gradient, x).entries[j].constant, first[j], 1e-12);
    }
}

static void differentiate_kink(void *algebra) {
    kkt_system(algebra, NULL, 0, S("abs(y - x)"), M("x"));
}

/* The follower takes y = min(x, 1), so the leader's (x − 2)² + (y − 3)² is least at x = 2. Without the follower it is
 * 0. */
static void kkt_solves_a_bilevel_problem(void **state) {
    Algebra *algebra = test_algebra(*state);
    RelationList inner = list_of(algebra, "y <= 1", "x >= -5");
    KktSystem system = kkt_system(algebra, inner.items, inner.count, S("(y - x)^2"), M("x"));
    assert_int_equal(system.duals.rows, 1);
    Solution solution = minimise(algebra, system.relations, S("(x - 2)^2 + (y - 3)^2"));
    assert_near(solution.result.objective, 4, TOLERANCE);
    assert_near(matrix_value(algebra, system.duals, solution.x).entries[0].constant, 2, 1e-2);
    assert_raises(algebra, differentiate_kink, "abs has no derivative");
}

/* On y + z = 1 the follower takes y = 1/(1 + |x|³), which is 1/9 at the leader's limit. */
static void kkt_takes_nonlinear_parameters(void **state) {
    Algebra *algebra = test_algebra(*state);
    RelationList inner = list_of(algebra, "y + z == 1", "x|0 - x <= 2");
    KktSystem system = kkt_system(algebra, inner.items, inner.count, S("abs(x)^3*y^2 + z^2"), M("x"));
    push_relation(algebra, &system.relations, "y|0 - y <= 10");
    assert_near(minimum(algebra, system.relations, S("y")), 1.0 / 9, TOLERANCE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_model_holds_only_what_it_uses),
        ARENA_TEST(convex_functions_are_recognised_and_minimised),
        ARENA_TEST(a_spectral_norm_may_only_be_pushed_down),
        ARENA_TEST(cones_and_ordered_sets),
        ARENA_TEST(outside_finds_the_nearest_facet),
        ARENA_TEST(polytopes_and_star_polygons),
        ARENA_TEST(vertices_are_enumerated),
        ARENA_TEST(symbolic_gradients_agree_with_automatic_ones),
        ARENA_TEST(every_smooth_operator_has_a_symbolic_slope),
        ARENA_TEST(kkt_solves_a_bilevel_problem),
        ARENA_TEST(kkt_takes_nonlinear_parameters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
