#include "support/operator_case.h"

#include "support/testing.h"

static Interval plain_interval(Random *random) {
    double lower = random_real(random, -4.0, 3.0), width = 0.5 * pow(2.0, random_real(random, 0.0, 4.0));
    return (Interval){lower, lower + width};
}

static void check_on_boxes(OperatorProperty *property, int count, Interval (*make_side)(Random *random)) {
    for (Op op = OP_SUM + 1; op < OP_COUNT; op++) {
        Random random = {op};
        int64_t comparisons = 0;
        for (int trial = scaled_count(count); trial > 0; trial--) {
            OperatorCase instance = {
                .op = op, .arity = operator_arity(op), .parameter = awkward_parameter(&random, op)};
            for (int i = 0; i < instance.arity; i++)
                instance.box[i] = make_side(&random);
            comparisons += property(&instance, &random);
        }
        if (comparisons == 0)
            fail_msg("nothing was compared for %s", operator_name(op));
    }
}

void check_on_awkward_boxes(OperatorProperty *property, int count) {
    check_on_boxes(property, count, awkward_interval);
}

void check_on_plain_boxes(OperatorProperty *property, int count) {
    check_on_boxes(property, count, plain_interval);
}

void case_point(const OperatorCase *instance, Random *random, double *point) {
    for (int i = 0; i < MAX_ARITY; i++)
        point[i] = i < instance->arity ? awkward_point(random, instance->box[i]) : 0.0;
    if (instance->arity == 2 && random_below(random, 8) == 0)
        point[1] = clamp_real(point[0], instance->box[1].lower, instance->box[1].upper);
}

long double case_value(const OperatorCase *instance, const double *point) {
    static long double (*const functions[OP_COUNT])(long double) = {
        [OP_SQRT] = sqrtl,   [OP_EXP] = expl,   [OP_LOG] = logl,   [OP_LOG10] = log10l,  [OP_SIN] = sinl,
        [OP_COS] = cosl,     [OP_TAN] = tanl,   [OP_SINH] = sinhl, [OP_COSH] = coshl,    [OP_TANH] = tanhl,
        [OP_ASIN] = asinl,   [OP_ACOS] = acosl, [OP_ATAN] = atanl, [OP_ASINH] = asinhl,  [OP_ACOSH] = acoshl,
        [OP_ATANH] = atanhl, [OP_ERF] = erfl,   [OP_ERFC] = erfcl, [OP_GAMMA] = tgammal, [OP_GAMMALN] = lgammal};
    double value = operator_value(instance->op, instance->parameter, point);
    long double x = point[0] + 0.0, y = point[1] + 0.0;
    if (isnan(value))
        return NAN;
    switch (instance->op) {
    case OP_POWER:
        return powl(x, instance->parameter);
    case OP_SIGNED_POWER:
        return copysignl(powl(fabsl(x), instance->parameter), x);
    case OP_EXPONENTIAL:
        return powl(instance->parameter, x);
    case OP_XLOGX:
        return x * logl(x);
    case OP_LOGISTIC:
        return 1 / (1 + expl(-x));
    case OP_ERFCX:
        return fabsl(x) < 1 ? expl(x * x) * erfcl(x) : value;
    case OP_SECH:
        return 1 / coshl(x);
    case OP_CSCH:
        return 1 / sinhl(x);
    case OP_MULTIPLY:
        return x * y;
    case OP_DIVIDE:
        return x / y;
    case OP_RAISE:
        return powl(x, y);
    case OP_ATAN2:
        return atan2l(x, y);
    case OP_RELATIVE_ENTROPY:
        return x == 0 ? 0 : x * (fabsl(x - y) < y / 2 ? log1pl((x - y) / y) : logl(x / y));
    case OP_CROSS_ENTROPY:
        return x == 0 ? 0 : -x * logl(y);
    case OP_PERSPECTIVE_EXP:
        return x == 0 ? 0 : x * expl(y / x);
    default:
        return functions[instance->op] ? functions[instance->op](x) : value;
    }
}

void case_require(bool condition, const char *what, const OperatorCase *instance, const double *point) {
    if (condition)
        return;
    for (int i = 0; i < instance->arity; i++)
        print_error("operand %d is %.17g in [%.17g, %.17g]\n", i, point[i], instance->box[i].lower,
                    instance->box[i].upper);
    fail_msg("%s with parameter %g: %s", operator_name(instance->op), instance->parameter, what);
}
