#include "model/matrix/interpolation.h"

#include "model/matrix/matrix.h"

/* The relative error of a knot or a value that was itself computed. A change of slope that it explains is no bend. */
static const double DATA_ROUND_OFF = 4 * DBL_EPSILON;
/* A power that is defined for x >= 0 only, and has two derivatives at 0. */
static const double DOMAIN_EXPONENT = 2.5;

static void require_valid(Algebra *algebra, KnotTable table) {
    ALGEBRA_REQUIRE(algebra, table.count >= 2, "interpolation needs at least 2 points, not %d", table.count);
    ALGEBRA_REQUIRE(algebra, table.knots && table.values, "the knots or the values to interpolate are NULL");
    const double *knots = table.knots;
    for (int k = 0; k < table.count; k++) {
        ALGEBRA_REQUIRE(algebra, isfinite(knots[k]) && isfinite(table.values[k]),
                        "the point (%g, %g) cannot be interpolated; it must be finite", knots[k], table.values[k]);
        ALGEBRA_REQUIRE(algebra, k == 0 || (knots[0] < knots[1] ? knots[k - 1] < knots[k] : knots[k - 1] > knots[k]),
                        "the knot %g follows %g, but knots must strictly increase or decrease", knots[k], knots[k - 1]);
    }
}

static double slope_between(KnotTable table, int first, int last) {
    return (table.values[last] - table.values[first]) / (table.knots[last] - table.knots[first]);
}

/* Whether the middle point lies off the line through the other two. */
static bool bends(KnotTable table, int first, int middle, int last) {
    const double *x = table.knots, *y = table.values;
    double slope = slope_between(table, first, last);
    double size = max_real(fabs(y[first]), fabs(y[last])) + fabs(slope) * max_real(fabs(x[first]), fabs(x[last]));
    return !(fabs(y[first] + slope * (x[middle] - x[first]) - y[middle]) <= DATA_ROUND_OFF * size);
}

/* The two ends and the bends, in increasing order. */
static KnotTable corners_of(Algebra *algebra, KnotTable table) {
    double *knots = ALLOCATE(algebra->arena, double, table.count),
           *values = ALLOCATE(algebra->arena, double, table.count);
    KnotTable corners = {0, knots, values};
    for (int k = 0; k < table.count; k++) {
        int source = table.knots[0] < table.knots[1] ? k : table.count - 1 - k, last = corners.count++;
        knots[last] = table.knots[source];
        values[last] = table.values[source];
        if (last >= 2 && !bends(corners, last - 2, last - 1, last)) {
            knots[last - 1] = knots[last];
            values[last - 1] = values[last];
            corners.count--;
        }
    }
    return corners;
}

static double interpolate_number(KnotTable table, double x) {
    int low = 0, high = table.count - 1;
    if (!(table.knots[low] <= x && x <= table.knots[high]))
        return NAN;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(table.knots[middle] <= x ? &low : &high) = middle;
    }
    return x == table.knots[high] ? table.values[high]
                                  : table.values[low] + slope_between(table, low, high) * (x - table.knots[low]);
}

/* sign · (x − knot) */
static Expr distance_from(Algebra *algebra, Expr x, double sign, double knot) {
    return scalar_node(algebra, (Affine){sign, x, 0.0 - sign * knot});
}

static bool bends_both_ways(KnotTable table) {
    bool rises = false, falls = false;
    for (int k = 1; k + 1 < table.count; k++)
        *(slope_between(table, k, k + 1) > slope_between(table, k - 1, k) ? &rises : &falls) = true;
    return rises && falls;
}

static Expr sum_of_hinges(Algebra *algebra, KnotTable table, Expr x) {
    Graph *graph = algebra->model->graph;
    Operand *terms = ALLOCATE(algebra->arena, Operand, table.count);
    double slope = 0.0;
    for (int k = 0; k + 1 < table.count; k++) {
        Expr beyond = distance_from(algebra, x, 1.0, table.knots[k]);
        double change = slope_between(table, k, k + 1) - slope;
        terms[k] = (Operand){k == 0 ? beyond : graph_binary(graph, OP_MAX, beyond, graph_constant(graph, 0.0)), change};
        slope += change;
    }
    return graph_sum(graph, table.values[0], terms, table.count - 1);
}

static Expr clamped(Graph *graph, Expr x, Interval range) {
    Expr raised = graph_binary(graph, OP_MAX, x, graph_constant(graph, range.lower));
    return graph_binary(graph, OP_MIN, raised, graph_constant(graph, range.upper));
}

/* The function on a run of segments, continued as a constant on both sides. */
typedef struct Stretch {
    Expr node;
    double first_value;
    Interval range;
} Stretch;

/* Neighbouring stretches are joined in pairs. Clamping each to its range changes no value, but keeps its enclosure
 * tight. */
static Expr tree_of_stretches(Algebra *algebra, KnotTable table, Expr x) {
    Graph *graph = algebra->model->graph;
    int count = table.count - 1;
    Stretch *stretches = ALLOCATE(algebra->arena, Stretch, count);
    for (int k = 0; k < count; k++) {
        Interval width = {0.0, table.knots[k + 1] - table.knots[k]};
        Operand run = {clamped(graph, distance_from(algebra, x, 1.0, table.knots[k]), width),
                       slope_between(table, k, k + 1)};
        stretches[k] = (Stretch){graph_sum(graph, table.values[k], &run, 1), table.values[k],
                                 interval_hull(interval_point(table.values[k]), interval_point(table.values[k + 1]))};
    }
    for (int gap = 1; gap < count; gap *= 2)
        for (int k = 0; k + gap < count; k += 2 * gap) {
            Stretch *left = &stretches[k], right = stretches[k + gap];
            Expr sum = graph_sum(graph, -right.first_value, (Operand[]){{left->node, 1.0}, {right.node, 1.0}}, 2);
            left->range = interval_hull(left->range, right.range);
            left->node = clamped(graph, sum, left->range);
        }
    return stretches[0].node;
}

/* Two powers of weight 0 carry the domain. The algebra would drop them from a sum that it can see into, so the sum is
 * raised to the power 1. */
static Affine interpolate_node(Algebra *algebra, KnotTable table, Expr x) {
    Graph *graph = algebra->model->graph;
    Operand terms[3] = {
        {bends_both_ways(table) ? tree_of_stretches(algebra, table, x) : sum_of_hinges(algebra, table, x), 1.0}};
    terms[1].node = graph_unary(graph, OP_POWER, DOMAIN_EXPONENT, distance_from(algebra, x, 1.0, table.knots[0]));
    terms[2].node =
        graph_unary(graph, OP_POWER, DOMAIN_EXPONENT, distance_from(algebra, x, -1.0, table.knots[table.count - 1]));
    return (Affine){1.0, graph_unary(graph, OP_POWER, 1.0, graph_sum(graph, 0.0, terms, COUNT_OF(terms))), 0.0};
}

Matrix matrix_interpolate(Algebra *algebra, KnotTable table, Matrix matrix) {
    require_valid(algebra, table);
    table = corners_of(algebra, table);
    for (int k = 0; k + 1 < table.count; k++) /* twice, for a change of slope */
        ALGEBRA_REQUIRE(algebra, isfinite(2 * slope_between(table, k, k + 1)), "the slope after the knot %g overflows",
                        table.knots[k]);
    Matrix result = matrix_copy(algebra, matrix);
    for (Affine *entry = result.entries; entry < result.entries + matrix_count(result); entry++)
        *entry = scalar_is_number(*entry) ? scalar_number(interpolate_number(table, entry->constant))
                                          : interpolate_node(algebra, table, scalar_node(algebra, *entry));
    return result;
}
