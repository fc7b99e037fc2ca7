/* Values, domains, enclosures, narrowing, estimators and derivatives of every operator, against MPFR. Boxes end at
 * edges, poles and extreme numbers, and the points also lie between the doubles. */
#include "interval/rounding.h"
#include "mpfr/edges.h"
#include "mpfr/exact.h"
#include "support/operator_case.h"
#include "support/testing.h"

enum { BOXES = 150, POINTS = 4 };
/* Enough to add any products of two doubles with no error that matters. */
enum { SUM_BITS = 4400 };
/* The reference may have lost this many bits, by cancellation. */
enum { LOST_BITS = 128 };

typedef struct Point {
    mpfr_t operands[MAX_ARITY], value;
    double nearest[MAX_ARITY];
    bool is_double, is_defined, is_rounded;
} Point;

static void choose_operand(Point *point, int i, Interval side, Random *random) {
    double lower = max_real(side.lower, -DBL_MAX), upper = min_real(side.upper, DBL_MAX),
           share = random_real(random, 0.0, 1.0);
    const double choices[] = {lower, upper, edge_number(random), (1 - share) * lower + share * upper};
    double x = point->nearest[i] = clamp_real(choices[random_below(random, COUNT_OF(choices))], lower, upper) + 0.0;
    mpfr_set_d(point->operands[i], x, MPFR_RNDN);
    double gap = nextafter(x, x < upper ? upper : lower) - x;
    if (fabs(gap) <= DBL_TRUE_MIN || random_below(random, 4) > 0)
        return;
    EXACT(offset);
    mpfr_set_d(offset, gap, MPFR_RNDN);
    mpfr_mul_d(offset, offset, share, MPFR_RNDN);
    mpfr_add(point->operands[i], point->operands[i], offset, MPFR_RNDN);
    point->is_double = false;
}

static void choose_point(Point *point, const OperatorCase *instance, Random *random) {
    point->is_double = true;
    for (int i = 0; i < MAX_ARITY; i++)
        choose_operand(point, i, instance->box[i], random);
    point->is_defined = exact_value(point->value, instance->op, instance->parameter, point->operands[0],
                                    point->operands[1], point->operands[2]);
    point->is_rounded = mpfr_inexflag_p();
}

static bool holds(Interval range, mpfr_srcptr x) {
    return mpfr_cmp_d(x, range.lower) >= 0 && mpfr_cmp_d(x, range.upper) <= 0;
}

static void require(bool condition, const char *what, const OperatorCase *instance, const Point *point) {
    if (!condition)
        print_error("the exact value is %.21Lg%s\n", mpfr_get_ld(point->value, MPFR_RNDN),
                    point->is_double ? "" : ", just beside this point");
    case_require(condition, what, instance, point->nearest);
}

static Interval tightest_around(mpfr_srcptr x) {
    return (Interval){min_real(mpfr_get_d(x, MPFR_RNDD), DBL_MAX), max_real(mpfr_get_d(x, MPFR_RNDU), -DBL_MAX)};
}

static void check_value(const OperatorCase *instance, const Point *point) {
    double value = operator_value(instance->op, instance->parameter, point->nearest);
    if (!point->is_defined) {
        require(!operator_is_total(instance->op, instance->parameter, instance->box), "not total", instance, point);
        require(!point->is_double || isnan(value), "a value outside the domain", instance, point);
    } else if (point->is_double && isnan(value)) {
        require(fabs(mpfr_get_d(point->value, MPFR_RNDN)) >= libm_down(DBL_MAX), "no value", instance, point);
    } else if (point->is_double) {
        require(holds((Interval){libm_down(value), libm_up(value)}, point->value), "inaccurate", instance, point);
    }
}

static void check_narrowing(const OperatorCase *instance, const Point *point, Random *random) {
    Interval result = tightest_around(point->value), box[MAX_ARITY];
    if (point->is_rounded && interval_is_point(result))
        result = (Interval){next_down(result.lower), next_up(result.upper)};
    if (random_below(random, 2))
        result = interval_hull(result, edge_interval(random));
    COPY(box, instance->box, MAX_ARITY);
    bool is_kept = operator_narrow(instance->op, instance->parameter, result, box);
    for (int i = 0; i < instance->arity; i++)
        is_kept &= holds(box[i], point->operands[i]);
    if (!is_kept)
        print_error("the result was [%.17g, %.17g]\n", result.lower, result.upper);
    require(is_kept, "cut off", instance, point);
}

static void check_estimator(const OperatorCase *instance, const Point *point, const double *reference, Side side) {
    Estimator estimator;
    if (!operator_estimate(instance->op, instance->parameter, instance->box, reference, side, &estimator))
        return;
    MPFR_DECL_INIT(excess, SUM_BITS);
    MPFR_DECL_INIT(term, SUM_BITS);
    mpfr_d_sub(excess, estimator.constant, point->value, MPFR_RNDN);
    for (int i = 0; i < instance->arity; i++) {
        mpfr_mul_d(term, point->operands[i], estimator.slope[i], MPFR_RNDN);
        mpfr_add(excess, excess, term, MPFR_RNDN);
    }
    mpfr_mul_2si(term, point->value, LOST_BITS - EXACT_BITS, MPFR_RNDN);
    bool is_valid = mpfr_sgn(excess) * (side == SIDE_BELOW ? 1 : -1) <= 0 ||
                    (mpfr_number_p(term) && mpfr_cmpabs(excess, term) <= 0);
    if (!is_valid)
        print_error("side %d at %.17g, %.17g is %.17g + %.17g x + %.17g y: off by %Lg\n", side, reference[0],
                    reference[1], estimator.constant, estimator.slope[0], estimator.slope[1],
                    mpfr_get_ld(excess, MPFR_RNDN));
    require(is_valid, "on the wrong side", instance, point);
}

/* Central differences, with a step of 2⁻⁸⁰, are good to these errors while the operand is of moderate size. */
static bool holds_difference(Interval range, mpfr_srcptr difference, double value) {
    double estimate = mpfr_get_d(difference, MPFR_RNDN),
           error = DBL_EPSILON * fabs(estimate) + 0x1p-90 * (fabs(value) + 1);
    return !isfinite(estimate + error) || interval_meets(range, (Interval){estimate - error, estimate + error});
}

static void check_derivatives(const OperatorCase *instance, const Point *point) {
    enum { STEP_EXPONENT = -80 };
    Interval first, second;
    double size = fabs(point->nearest[0]), value = mpfr_get_d(point->value, MPFR_RNDN);
    if (size < 1e-6 || size > 1e6 || !point->is_double ||
        !operator_enclose_derivatives(instance->op, instance->parameter, instance->box[0], &first, &second))
        return;
    EXACT(moved);
    EXACT(left);
    EXACT(right);
    for (int direction = -1; direction <= 1; direction += 2) {
        mpfr_add_d(moved, point->operands[0], ldexp(direction, STEP_EXPONENT), MPFR_RNDN);
        if (!exact_value(direction < 0 ? left : right, instance->op, instance->parameter, moved, NULL, NULL))
            return;
    }
    mpfr_sub(moved, right, left, MPFR_RNDN);
    mpfr_div_2si(moved, moved, STEP_EXPONENT + 1, MPFR_RNDN);
    require(holds_difference(first, moved, value), "slope not enclosed", instance, point);
    mpfr_add(moved, right, left, MPFR_RNDN);
    mpfr_sub(moved, moved, point->value, MPFR_RNDN);
    mpfr_sub(moved, moved, point->value, MPFR_RNDN);
    mpfr_div_2si(moved, moved, 2L * STEP_EXPONENT, MPFR_RNDN);
    require(holds_difference(second, moved, value), "second derivative not enclosed", instance, point);
}

/* Returns the number of points at which the operator was defined. */
static int check_box(const OperatorCase *instance, Point *point, Random *random) {
    Interval range = operator_enclose(instance->op, instance->parameter, instance->box);
    double references[POINTS][MAX_ARITY];
    int defined = 0;
    for (int k = 0; k < POINTS; k++) {
        choose_point(point, instance, random);
        COPY(references[k], point->nearest, MAX_ARITY);
        check_value(instance, point);
        if (!point->is_defined)
            continue;
        require(holds(range, point->value), "not enclosed", instance, point);
        check_narrowing(instance, point, random);
        for (int earlier = 0; earlier <= k; earlier++)
            for (Side side = SIDE_BELOW; side <= SIDE_ABOVE; side++)
                check_estimator(instance, point, references[earlier], side);
        if (defined++ == 0)
            check_derivatives(instance, point);
    }
    return defined;
}

typedef struct Subject {
    Op op;
    Point point;
} Subject;

static int create_point(void **state) {
    Point *point = &((Subject *)*state)->point;
    mpfr_inits2(EXACT_BITS, point->operands[0], point->operands[1], point->operands[2], point->value, (mpfr_ptr)NULL);
    return 0;
}

static int destroy_point(void **state) {
    Point *point = &((Subject *)*state)->point;
    mpfr_clears(point->operands[0], point->operands[1], point->operands[2], point->value, (mpfr_ptr)NULL);
    mpfr_free_cache();
    return 0;
}

static void check_operator(void **state) {
    Subject *subject = *state;
    Op op = subject->op;
    Random random = {op};
    int defined = 0;
    for (int trial = scaled_count(BOXES); trial > 0; trial--) {
        OperatorCase instance = {.op = op, .arity = operator_arity(op), .parameter = awkward_parameter(&random, op)};
        for (int i = 0; i < instance.arity; i++)
            instance.box[i] = edge_interval(&random);
        defined += check_box(&instance, &subject->point, &random);
    }
    assert_true(defined > 0);
}

static void sums_are_rounded_to_the_next_double(void **state) {
    (void)state;
    Random random = {1};
    MPFR_DECL_INIT(exact, SUM_BITS);
    for (int trial = scaled_count(100 * BOXES); trial > 0; trial--) {
        double a = edge_number(&random), b = edge_number(&random);
        mpfr_set_d(exact, a, MPFR_RNDN);
        mpfr_add_d(exact, exact, b, MPFR_RNDN);
        Interval sum = interval_add(interval_point(a), interval_point(b)), best = tightest_around(exact);
        if (!holds(sum, exact) || sum.lower < next_down(best.lower) || sum.upper > next_up(best.upper))
            fail_msg("%.17g + %.17g gave [%.17g, %.17g]", a, b, sum.lower, sum.upper);
    }
}

int main(void) {
    enum { FIRST = OP_SUM + 1, OPERATORS = OP_COUNT - FIRST };
    Subject subjects[OPERATORS];
    struct CMUnitTest tests[OPERATORS + 1] = {[OPERATORS] = cmocka_unit_test(sums_are_rounded_to_the_next_double)};
    for (int k = 0; k < OPERATORS; k++) {
        subjects[k].op = FIRST + k;
        tests[k] =
            (struct CMUnitTest){operator_name(FIRST + k), check_operator, create_point, destroy_point, &subjects[k]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
