/* Every operator's estimators are valid, reach its envelope, and close in on it as the box shrinks. */
#include "support/operator_case.h"
#include "support/testing.h"

enum { POINTS = 10, GRID = 300, EDGE_GRID = 8 };

static bool estimate(const OperatorCase *instance, const double *point, double sign, Estimator *out) {
    return operator_estimate(instance->op, instance->parameter, instance->box, point,
                             sign > 0.0 ? SIDE_BELOW : SIDE_ABOVE, out);
}

static long double height(const Estimator *estimator, const double *point, long double *magnitude) {
    long double sum = estimator->constant;
    *magnitude = fabsl(sum);
    for (int i = 0; i < MAX_ARITY; i++) {
        sum += (long double)estimator->slope[i] * point[i];
        *magnitude += fabsl((long double)estimator->slope[i] * point[i]);
    }
    return sum;
}

static double estimated_at(const OperatorCase *instance, const double *point, double sign) {
    Estimator estimator;
    long double magnitude;
    return estimate(instance, point, sign, &estimator) ? (double)height(&estimator, point, &magnitude) : NAN;
}

static double random_sign(Random *random) {
    return random_below(random, 2) ? 1.0 : -1.0;
}

static int is_valid(const OperatorCase *instance, Random *random) {
    double sign = random_sign(random), reference[MAX_ARITY], point[MAX_ARITY];
    case_point(instance, random, reference);
    COPY(point, reference, MAX_ARITY);
    if (random_below(random, 10) == 0)
        reference[0] = awkward_number(random);
    Estimator estimator;
    if (!estimate(instance, reference, sign, &estimator)) {
        Interval range = operator_enclose(instance->op, instance->parameter, instance->box);
        case_require(isinf(sign > 0.0 ? range.lower : range.upper), "no estimator", instance, reference);
        return 0;
    }
    for (int k = 0; k < POINTS; k++, case_point(instance, random, point)) {
        long double magnitude, excess = sign * (height(&estimator, point, &magnitude) - case_value(instance, point));
        if (excess > 8 * LDBL_EPSILON * magnitude) {
            print_error("sign %g, taken at %.17g, %.17g: off by %Lg\n", sign, reference[0], reference[1], excess);
            case_require(false, "on the wrong side", instance, point);
        }
    }
    return POINTS;
}

static void estimators_are_valid(void **state) {
    (void)state;
    check_on_awkward_boxes(is_valid, 1500);
    check_on_plain_boxes(is_valid, 500);
}

static double along(Interval side, double share) {
    return min_real(side.lower + share * (side.upper - side.lower), side.upper);
}

static double signed_value(const OperatorCase *instance, double sign, double x, double y) {
    return sign * operator_value(instance->op, instance->parameter, (double[]){x, y});
}

/* The lowest chord between grid points over the place, which is a little above the convex envelope. */
static double lowest_chord(const OperatorCase *instance, double sign, int place) {
    double values[GRID + 1];
    for (int k = 0; k <= GRID; k++)
        values[k] = signed_value(instance, sign, along(instance->box[0], (double)k / GRID), 0.0);
    double lowest = values[place];
    for (int a = 0; a < place; a++)
        for (int b = place + 1; b <= GRID; b++)
            lowest = min_real(values[a] + (values[b] - values[a]) * (place - a) / (b - a), lowest);
    return lowest;
}

/* The same with triangles between points on the edges of the box, in coordinates that run from 0 to 1. */
static double lowest_triangle(const OperatorCase *instance, double sign, double x, double y) {
    double u[4 * EDGE_GRID], v[4 * EDGE_GRID], values[4 * EDGE_GRID], lowest = INFINITY;
    for (int k = 0; k < COUNT_OF(values); k++) {
        double share = (double)(k % EDGE_GRID) / EDGE_GRID;
        u[k] = (double[]){share, 1, 1 - share, 0}[k / EDGE_GRID];
        v[k] = (double[]){0, share, 1, 1 - share}[k / EDGE_GRID];
        values[k] = signed_value(instance, sign, along(instance->box[0], u[k]), along(instance->box[1], v[k]));
        u[k] -= x;
        v[k] -= y;
    }
    for (int a = 0; a < COUNT_OF(values); a++)
        for (int b = a + 1; b < COUNT_OF(values); b++)
            for (int c = b + 1; c < COUNT_OF(values); c++) {
                double wa = u[b] * v[c] - u[c] * v[b], wb = u[c] * v[a] - u[a] * v[c], wc = u[a] * v[b] - u[b] * v[a];
                if (wa >= 0.0 && wb >= 0.0 && wc >= 0.0)
                    lowest = min_real((wa * values[a] + wb * values[b] + wc * values[c]) / (wa + wb + wc), lowest);
            }
    return lowest;
}

static int reaches_envelope(const OperatorCase *instance, Random *random) {
    Op op = instance->op;
    if (instance->arity > 1 && op != OP_MULTIPLY && op != OP_DIVIDE && op != OP_MIN && op != OP_MAX)
        return 1; /* the envelope is not known, or no grid can find it */
    Interval range = operator_enclose(op, instance->parameter, instance->box);
    if (!operator_is_total(op, instance->parameter, instance->box) || range.upper - range.lower > 1e3 ||
        (op == OP_DIVIDE && interval_abs(instance->box[1]).lower < 1.0))
        return 0;
    double sign = random_sign(random), y = random_real(random, 0.0, 1.0);
    int place = random_below(random, GRID + 1);
    double x = (double)place / GRID, point[MAX_ARITY] = {along(instance->box[0], x), along(instance->box[1], y)};
    double envelope = instance->arity == 1 ? lowest_chord(instance, sign, place)
                                           : min_real(lowest_triangle(instance, sign, x, y),
                                                      signed_value(instance, sign, point[0], point[1]));
    /* What the grid can miss of a jump, a kink or a bend. */
    bool jumps = op == OP_FLOOR || op == OP_CEIL || (op == OP_ACOT && interval_contains(instance->box[0], 0.0));
    double coarseness = instance->arity > 1 ? 0.02 : jumps ? 0.1 : op == OP_ABS ? 0.0 : 2e-3;
    double gap = envelope - sign * estimated_at(instance, point, sign);
    case_require(gap <= coarseness * (range.upper - range.lower) + 1e-12, "short of the envelope", instance, point);
    return 1;
}

static void estimators_reach_the_envelope(void **state) {
    (void)state;
    check_on_plain_boxes(reaches_envelope, 150);
}

/* To second order in the width where the operator is smooth, and at least as its enclosure does elsewhere. */
static int closes_in(const OperatorCase *instance, Random *random) {
    const double width = 1e-6;
    OperatorCase small = *instance;
    double point[MAX_ARITY], sign = random_sign(random), first[MAX_ARITY], second[2 * MAX_ARITY] = {0};
    case_point(instance, random, point);
    double value = operator_value(instance->op, instance->parameter, point);
    if (isnan(value))
        return 0;
    operator_derivatives(instance->op, instance->parameter, point, value, first, second);
    double allowed = 1e-13 * (1 + fabs(value));
    bool is_smooth = true;
    for (int i = 0; i < instance->arity; i++) {
        small.box[i] = (Interval){point[i] - random_real(random, 0, width), point[i] + random_real(random, 0, width)};
        allowed += 10 * width * width * (fabs(first[i]) + fabs(second[i]) + fabs(value)) * (1 + fabs(point[i]));
        is_smooth &= fabs(first[i]) < 1e6 && fabs(point[i]) > 0.1;
    }
    for (int i = 0; i < instance->arity; i++)
        is_smooth &= isnan(operator_breakpoint(instance->op, instance->parameter, small.box, i, point[i]));
    Interval range = operator_enclose(instance->op, instance->parameter, small.box);
    if (!is_smooth || !operator_is_total(instance->op, instance->parameter, small.box))
        allowed = 1e-13 + 1.01 * (range.upper - range.lower);
    double gap = sign * (value - estimated_at(&small, point, sign));
    case_require(gap <= allowed || isinf(allowed), "does not converge", &small, point);
    return 1;
}

static void estimators_converge(void **state) {
    (void)state;
    check_on_plain_boxes(closes_in, 500);
}

static Estimator estimator_of(Op op, double parameter, Interval x, Interval y, double at, double sign) {
    Estimator estimator;
    assert_true(
        estimate(&(OperatorCase){op, operator_arity(op), parameter, {x, y}}, (double[]){at, at, 0}, sign, &estimator));
    return estimator;
}

static void steep_tangents_move_to_usable_ones(void **state) {
    (void)state;
    const Estimator moved[] = {
        estimator_of(OP_SQRT, 0, INTERVAL_ALL, INTERVAL_ALL, 0, -1),
        estimator_of(OP_LOG, 0, (Interval){0, 5}, INTERVAL_ALL, 0, -1),
        estimator_of(OP_POWER, -1, (Interval){-5, 0}, INTERVAL_ALL, 0, -1),
        estimator_of(OP_EXP, 0, INTERVAL_ALL, INTERVAL_ALL, 700, 1),
        estimator_of(OP_EXP, 0, INTERVAL_ALL, INTERVAL_ALL, 1e20, 1),
        estimator_of(OP_ASIN, 0, (Interval){-1, 1}, INTERVAL_ALL, 1, 1),
    };
    for (int k = 0; k < COUNT_OF(moved); k++) {
        assert_at_most(1e5, fabs(moved[k].slope[0]));
        assert_at_most(fabs(moved[k].slope[0]), 1e6);
    }
    Estimator entropy = estimator_of(OP_XLOGX, 0, (Interval){0, 1}, INTERVAL_ALL, 0, 1);
    assert_near(entropy.constant, 0, 1e-6);
    assert_at_most(-40, entropy.slope[0]);
}

static void unbounded_boxes_keep_their_finite_facets(void **state) {
    (void)state;
    Interval from_one = {1, INFINITY};
    Estimator product = estimator_of(OP_MULTIPLY, 0, from_one, (Interval){2, 3}, 2.5, -1);
    assert_true(product.slope[0] == 3 && product.slope[1] == 1 && product.constant == -3);
    Estimator cube = estimator_of(OP_POWER, 3, (Interval){-2, INFINITY}, INTERVAL_ALL, 0, 1);
    assert_near(cube.slope[0], 3, 1e-9);
    assert_near(cube.constant, -2, 1e-9);
    assert_near(estimator_of(OP_EXP, 0, INTERVAL_ALL, INTERVAL_ALL, 0, 1).constant, 1, 1e-13);
    assert_near(estimator_of(OP_LOG, 0, (Interval){0, 1e20}, INTERVAL_ALL, 1, -1).constant, -1, 1e-13);
    assert_near(estimator_of(OP_ABS, 0, (Interval){-1, INFINITY}, INTERVAL_ALL, 0, -1).constant, 2, 0);
    assert_near(estimator_of(OP_MAX, 0, from_one, from_one, 2, -1).constant, -1, 0);
    assert_near(estimator_of(OP_DIVIDE, 0, from_one, (Interval){1, 4}, 2, 1).slope[0], 0.25, 0);
}

static void an_even_pole_is_estimated_from_below(void **state) {
    (void)state;
    Estimator line = estimator_of(OP_POWER, -2, (Interval){-1, 10}, INTERVAL_ALL, -0.5, 1);
    assert_near(line.slope[0], -0.25, 1e-9);
    assert_near(line.constant, 0.75, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimators_are_valid),
        cmocka_unit_test(estimators_reach_the_envelope),
        cmocka_unit_test(estimators_converge),
        cmocka_unit_test(steep_tangents_move_to_usable_ones),
        cmocka_unit_test(unbounded_boxes_keep_their_finite_facets),
        cmocka_unit_test(an_even_pole_is_estimated_from_below),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
