/* Values, derivatives, enclosures, narrowing and shapes of every operator. */
#include "interval/rounding.h"
#include "support/operator_case.h"
#include "support/testing.h"

enum { POINTS = 8 };

static double value_at(const OperatorCase *instance, const double *point) {
    return operator_value(instance->op, instance->parameter, point);
}

static Interval enclose_at(const OperatorCase *instance, const double *point) {
    Interval box[] = {interval_point(point[0]), interval_point(point[1]), interval_point(point[2])};
    return operator_enclose(instance->op, instance->parameter, box);
}

static int enclosure_holds(const OperatorCase *instance, Random *random) {
    Interval range = operator_enclose(instance->op, instance->parameter, instance->box);
    bool is_total = operator_is_total(instance->op, instance->parameter, instance->box);
    int compared = 0;
    for (int k = 0; k < POINTS; k++) {
        double point[MAX_ARITY];
        case_point(instance, random, point);
        long double exact = case_value(instance, point);
        Interval own = enclose_at(instance, point);
        if (isnan(exact)) {
            bool overflows = !interval_is_empty(own) && !interval_is_bounded(own);
            case_require(overflows || (!is_total && interval_is_empty(own)), "undefined", instance, point);
            continue;
        }
        double value = value_at(instance, point), tolerance = 1e-14 * fabs(value) + 2 * DBL_MIN;
        case_require(range.lower <= exact && exact <= range.upper, "not enclosed", instance, point);
        case_require(interval_contains(range, value), "computed value not enclosed", instance, point);
        case_require(fabsl(value - exact) <= tolerance, "wrong value", instance, point);
        case_require(own.upper - own.lower <= 2 * tolerance, "a point's enclosure is wide", instance, point);
        compared++;
    }
    return compared;
}

static void enclosures_hold(void **state) {
    (void)state;
    check_on_awkward_boxes(enclosure_holds, 600);
}

static int narrowing_keeps(const OperatorCase *instance, Random *random) {
    double point[MAX_ARITY], other[MAX_ARITY];
    case_point(instance, random, point);
    case_point(instance, random, other);
    long double exact = case_value(instance, point);
    if (isnan(exact))
        return 0;
    Interval result = enclose_at(instance, point);
    if (random_below(random, 2))
        result =
            interval_hull(result, random_below(random, 2) ? enclose_at(instance, other) : awkward_interval(random));
    Interval box[MAX_ARITY];
    COPY(box, instance->box, MAX_ARITY);
    case_require(operator_narrow(instance->op, instance->parameter, result, box), "emptied", instance, point);
    for (int i = 0; i < instance->arity; i++) {
        case_require(interval_contains(box[i], point[i]), "cut off", instance, point);
        case_require(box[i].lower >= instance->box[i].lower && box[i].upper <= instance->box[i].upper, "widened",
                     instance, point);
    }
    return 1;
}

static void narrowing_keeps_every_solution(void **state) {
    (void)state;
    check_on_awkward_boxes(narrowing_keeps, 3000);
}

/* No slice at either end of a narrowed side could have been removed by enclosure. */
static int narrowing_leaves_no_slack(const OperatorCase *instance, Random *random) {
    double a[MAX_ARITY], b[MAX_ARITY];
    case_point(instance, random, a);
    case_point(instance, random, b);
    Interval result = interval_hull(enclose_at(instance, a), enclose_at(instance, b)), box[MAX_ARITY];
    COPY(box, instance->box, MAX_ARITY);
    bool has_negative_base = (instance->op == OP_RAISE && box[0].lower < 0.0) || instance->parameter < 0.0;
    bool overflows = result.lower >= libm_down(DBL_MAX);
    if ((has_negative_base && instance->op != OP_POWER) || overflows ||
        !operator_narrow(instance->op, instance->parameter, result, box))
        return 0;
    for (int end = 0; end < 2 * instance->arity; end++) {
        Interval slice[MAX_ARITY];
        COPY(slice, instance->box, MAX_ARITY);
        double place = end % 2 ? box[end / 2].upper : box[end / 2].lower;
        slice[end / 2] = (Interval){place - 1e-6, place + 1e-6};
        Interval range = operator_enclose(instance->op, instance->parameter, slice);
        range = interval_add(range, (Interval){-1e-12, 1e-12}); /* where the function is flat to within round-off */
        case_require(interval_meets(range, result), "narrowing left slack", instance, a);
    }
    return 1;
}

static void narrowing_is_tight(void **state) {
    (void)state;
    check_on_plain_boxes(narrowing_leaves_no_slack, 500);
}

static int shape_is_true(const OperatorCase *instance, Random *random) {
    Shape shape = operator_shape(instance->op, instance->parameter, instance->box);
    double a[MAX_ARITY], b[MAX_ARITY], middle[MAX_ARITY];
    case_point(instance, random, a);
    case_point(instance, random, b);
    long double at_a = case_value(instance, a), at_b = case_value(instance, b);
    if (isnan(at_a) || isnan(at_b))
        return 0;
    bool is_exact_middle = true;
    for (int i = 0; i < MAX_ARITY; i++) {
        double moved[] = {a[0], a[1], a[2]};
        moved[i] = b[i];
        long double rise = (case_value(instance, moved) - at_a) * ((b[i] > a[i]) - (b[i] < a[i]));
        long double noise = 1e-15 * fabsl(at_a);
        if (i < instance->arity) {
            case_require(!(shape.trend[i] & TREND_INCREASING) || !(rise < -noise), "not increasing", instance, a);
            case_require(!(shape.trend[i] & TREND_DECREASING) || !(rise > noise), "not decreasing", instance, a);
        }
        middle[i] = (a[i] + b[i]) / 2;
        is_exact_middle &= middle[i] - a[i] == b[i] - middle[i];
    }
    long double sag = (at_a + at_b) / 2 - case_value(instance, middle), noise = 1e-13 * (fabsl(at_a) + fabsl(at_b));
    if (is_exact_middle) {
        case_require(!(shape.curvature & CURVATURE_CONVEX) || sag >= -noise, "not convex", instance, middle);
        case_require(!(shape.curvature & CURVATURE_CONCAVE) || sag <= noise, "not concave", instance, middle);
    }
    return shape.curvature != CURVATURE_UNKNOWN || shape.trend[0] != TREND_UNKNOWN;
}

static void shapes_are_true(void **state) {
    (void)state;
    check_on_awkward_boxes(shape_is_true, 2000);
}

static bool is_smooth_near(const OperatorCase *instance, const double *point) {
    Interval box[MAX_ARITY];
    for (int i = 0; i < MAX_ARITY; i++)
        box[i] = (Interval){point[i] - 0.05, point[i] + 0.05};
    for (int i = 0; i < instance->arity; i++)
        if (!isnan(operator_breakpoint(instance->op, instance->parameter, box, i, point[i])))
            return false;
    bool may_tie = instance->arity == 2 && fabs(point[0] - point[1]) < 0.05;
    return !may_tie && operator_is_total(instance->op, instance->parameter, box);
}

static int derivatives_match(const OperatorCase *instance, Random *random) {
    const double step = 1e-6;
    double point[MAX_ARITY], first[MAX_ARITY], second[2 * MAX_ARITY];
    case_point(instance, random, point);
    if (!is_smooth_near(instance, point))
        return 0;
    operator_derivatives(instance->op, instance->parameter, point, value_at(instance, point), first, second);
    for (int i = 0; i < instance->arity; i++) {
        double values[2], slopes[2][MAX_ARITY], unused[2 * MAX_ARITY];
        for (int side = 0; side < 2; side++) {
            double moved[] = {point[0], point[1], point[2]};
            moved[i] += side ? step : -step;
            values[side] = value_at(instance, moved);
            operator_derivatives(instance->op, instance->parameter, moved, values[side], slopes[side], unused);
        }
        double error = first[i] - (values[1] - values[0]) / (2 * step);
        case_require(fabs(error) <= 1e-6 * (fabs(first[i]) + fabs(values[0])) + 1e-9, "first", instance, point);
        for (int j = 0; j <= i; j++) {
            double entry = second[i * (i + 1) / 2 + j];
            error = entry - (slopes[1][j] - slopes[0][j]) / (2 * step);
            case_require(fabs(error) <= 1e-6 * (fabs(entry) + fabs(first[j])) + 1e-9, "second", instance, point);
        }
    }
    Interval slope, bending;
    if (operator_enclose_derivatives(instance->op, instance->parameter, instance->box[0], &slope, &bending)) {
        Interval rounding = {1 - 1e-12, 1 + 1e-12};
        case_require(interval_meets(slope, interval_scale(rounding, first[0])), "first enclosure", instance, point);
        case_require(interval_meets(bending, interval_scale(rounding, second[0])), "second enclosure", instance, point);
    }
    return 1;
}

static void derivatives_match_differences(void **state) {
    (void)state;
    check_on_plain_boxes(derivatives_match, 400);
}

static void assert_encloses(Op op, double parameter, Interval x, Interval y, double lower, double upper) {
    Interval range = operator_enclose(op, parameter, (Interval[]){x, y});
    assert_near(range.lower, lower, 0.0);
    assert_near(range.upper, upper, 0.0);
}

static void enclosures_are_exact_at_edges(void **state) {
    (void)state;
    assert_encloses(OP_POWER, 3, (Interval){-2, 3}, INTERVAL_ALL, -8, 27);
    assert_encloses(OP_POWER, -2, (Interval){-4, 2}, INTERVAL_ALL, 0.0625, INFINITY);
    assert_encloses(OP_POWER, -1, (Interval){-4, 0}, INTERVAL_ALL, -INFINITY, -0.25);
    assert_encloses(OP_POWER, 1.7, (Interval){-INFINITY, 1}, INTERVAL_ALL, 0, 1);
    assert_encloses(OP_LOG, 0, (Interval){-1, 1}, INTERVAL_ALL, -INFINITY, 0);
    assert_encloses(OP_EXP, 0, INTERVAL_NONPOSITIVE, INTERVAL_ALL, 0, 1);
    assert_encloses(OP_SIN, 0, (Interval){0, M_PI}, INTERVAL_ALL, 0, 1);
    assert_encloses(OP_COS, 0, (Interval){1e6, 1e6 + 5}, INTERVAL_ALL, -1, 1);
    assert_encloses(OP_RAISE, 0, (Interval){0, 2}, (Interval){0, 3}, 0, 8);
    assert_encloses(OP_RAISE, 0, (Interval){-2, -1}, (Interval){2.5, 3.5}, -8, -1);
}

static void domains_are_imposed(void **state) {
    (void)state;
    assert_false(operator_narrow(OP_LOG, 0, INTERVAL_ALL, &(Interval){-3, 0}));
    assert_false(operator_narrow(OP_XLOGX, 0, INTERVAL_ALL, &(Interval){0, 0}));
    assert_false(operator_narrow(OP_ATANH, 0, INTERVAL_ALL, &(Interval){1, 2}));
    assert_false(operator_narrow(OP_DIVIDE, 0, INTERVAL_ALL, (Interval[]){{0, 1}, {0, 0}}));
    assert_false(operator_narrow(OP_LESS, 0, interval_point(1), (Interval[]){{1, 2}, {0, 1}}));
    Interval x = INTERVAL_ALL;
    assert_true(operator_narrow(OP_ASIN, 0, INTERVAL_ALL, &x));
    assert_true(x.lower == -1.0 && x.upper == 1.0);
    x = INTERVAL_ALL;
    assert_true(operator_narrow(OP_POWER, 2, (Interval){-1, 9}, &x));
    assert_true(x.lower == -3.0 && x.upper == 3.0);
}

static void a_branch_that_is_not_chosen_may_be_undefined(void **state) {
    (void)state;
    assert_near(operator_value(OP_IF, 0, (double[]){0, NAN, 5}), 5, 0);
    assert_true(isnan(operator_value(OP_IF, 0, (double[]){1, NAN, 5})));
    assert_true(isnan(operator_value(OP_POWER, 0, (double[]){NAN})));
    Interval box[] = {{0, 1}, INTERVAL_EMPTY, {2, 5}};
    assert_false(operator_is_total(OP_IF, 0, box));
    assert_true(operator_narrow(OP_IF, 0, (Interval){0, 3}, box));
    assert_true(box[0].upper == 0.0 && box[2].upper == 3.0);
}

static void breakpoints_lie_strictly_inside(void **state) {
    (void)state;
    assert_near(operator_breakpoint(OP_TAN, 0, &(Interval){-1, 3}, 0, 0.1), M_PI_2, 0);
    assert_near(operator_breakpoint(OP_SIN, 0, &(Interval){0, 7}, 0, 0.1), M_PI, 0);
    assert_near(operator_breakpoint(OP_FLOOR, 0, &(Interval){1, 4}, 0, 3.9), 3, 0);
    assert_near(operator_breakpoint(OP_MAX, 0, (Interval[]){{0, 4}, {3, 3}}, 0, 1), 3, 0);
    assert_true(isnan(operator_breakpoint(OP_POWER, 2, &(Interval){-1, 1}, 0, 0)));
    assert_true(isnan(operator_breakpoint(OP_POWER, -1, &(Interval){0, 1}, 0, 0)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(enclosures_hold),
        cmocka_unit_test(narrowing_keeps_every_solution),
        cmocka_unit_test(narrowing_is_tight),
        cmocka_unit_test(shapes_are_true),
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(enclosures_are_exact_at_edges),
        cmocka_unit_test(domains_are_imposed),
        cmocka_unit_test(a_branch_that_is_not_chosen_may_be_undefined),
        cmocka_unit_test(breakpoints_lie_strictly_inside),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
