/* The table of operators, and what all its rows share. */
#include "expr/operator.h"

#include <assert.h>

#include "expr/ops/row.h"

static const Operator CONSTANT_ROW = {.name = "constant"}, VARIABLE_ROW = {.name = "variable"},
                      SUM_ROW = {.name = "sum"};

static const Operator *const TABLE[OP_COUNT] = {
    [OP_CONSTANT] = &CONSTANT_ROW,
    [OP_VARIABLE] = &VARIABLE_ROW,
    [OP_SUM] = &SUM_ROW,
    [OP_POWER] = &POWER_ROW,
    [OP_SIGNED_POWER] = &SIGNED_POWER_ROW,
    [OP_EXPONENTIAL] = &EXPONENTIAL_ROW,
    [OP_SQRT] = &SQRT_ROW,
    [OP_EXP] = &EXP_ROW,
    [OP_LOG] = &LOG_ROW,
    [OP_LOG10] = &LOG10_ROW,
    [OP_ABS] = &ABS_ROW,
    [OP_XLOGX] = &XLOGX_ROW,
    [OP_SIN] = &SIN_ROW,
    [OP_COS] = &COS_ROW,
    [OP_TAN] = &TAN_ROW,
    [OP_SINH] = &SINH_ROW,
    [OP_COSH] = &COSH_ROW,
    [OP_TANH] = &TANH_ROW,
    [OP_ASIN] = &ASIN_ROW,
    [OP_ACOS] = &ACOS_ROW,
    [OP_ATAN] = &ATAN_ROW,
    [OP_ASINH] = &ASINH_ROW,
    [OP_ACOSH] = &ACOSH_ROW,
    [OP_ATANH] = &ATANH_ROW,
    [OP_ERF] = &ERF_ROW,
    [OP_FLOOR] = &FLOOR_ROW,
    [OP_CEIL] = &CEIL_ROW,
    [OP_LOGISTIC] = &LOGISTIC_ROW,
    [OP_ERFC] = &ERFC_ROW,
    [OP_ERFCX] = &ERFCX_ROW,
    [OP_ERFINV] = &ERFINV_ROW,
    [OP_ERFCINV] = &ERFCINV_ROW,
    [OP_GAMMA] = &GAMMA_ROW,
    [OP_GAMMALN] = &GAMMALN_ROW,
    [OP_DIGAMMA] = &DIGAMMA_ROW,
    [OP_EXPINT] = &EXPINT_ROW,
    [OP_LAMBERTW] = &LAMBERTW_ROW,
    [OP_SEC] = &SEC_ROW,
    [OP_CSC] = &CSC_ROW,
    [OP_COT] = &COT_ROW,
    [OP_SECH] = &SECH_ROW,
    [OP_CSCH] = &CSCH_ROW,
    [OP_COTH] = &COTH_ROW,
    [OP_ASEC] = &ASEC_ROW,
    [OP_ACSC] = &ACSC_ROW,
    [OP_ACOT] = &ACOT_ROW,
    [OP_ASECH] = &ASECH_ROW,
    [OP_ACSCH] = &ACSCH_ROW,
    [OP_ACOTH] = &ACOTH_ROW,
    [OP_MULTIPLY] = &MULTIPLY_ROW,
    [OP_DIVIDE] = &DIVIDE_ROW,
    [OP_RAISE] = &RAISE_ROW,
    [OP_MIN] = &MIN_ROW,
    [OP_MAX] = &MAX_ROW,
    [OP_ATAN2] = &ATAN2_ROW,
    [OP_LESS] = &LESS_ROW,
    [OP_LESS_EQUAL] = &LESS_EQUAL_ROW,
    [OP_EQUAL] = &EQUAL_ROW,
    [OP_RELATIVE_ENTROPY] = &RELATIVE_ENTROPY_ROW,
    [OP_CROSS_ENTROPY] = &CROSS_ENTROPY_ROW,
    [OP_PERSPECTIVE_EXP] = &PERSPECTIVE_EXP_ROW,
    [OP_IF] = &IF_ROW,
};

const char *operator_name(Op op) {
    return TABLE[op]->name;
}

int operator_arity(Op op) {
    return TABLE[op]->arity;
}

static Sample make_sample(Op op, double parameter, const double *x) {
    assert(op > OP_SUM && op < OP_COUNT);
    int arity = TABLE[op]->arity;
    return (Sample){x[0], arity > 1 ? x[1] : 0.0, arity > 2 ? x[2] : 0.0, parameter, 0.0};
}

/* Returns false if the box has no point. */
static bool make_region(Op op, double parameter, const Interval *box, Region *region) {
    assert(op > OP_SUM && op < OP_COUNT);
    const Operator *row = TABLE[op];
    Interval unused = interval_point(0.0);
    *region = (Region){row, parameter, box[0], row->arity > 1 ? box[1] : unused, row->arity > 2 ? box[2] : unused};
    return !interval_is_empty(region->x) && (op == OP_IF || !interval_is_empty(region->y));
}

double operator_value(Op op, double parameter, const double *x) {
    Sample at = make_sample(op, parameter, x);
    if (isnan(at.x) || (isnan(at.y) && op != OP_IF))
        return NAN;
    double value = TABLE[op]->value(&at);
    return isfinite(value) ? value : NAN;
}

void operator_derivatives(Op op, double parameter, const double *x, double value, double *first, double *second) {
    Sample at = make_sample(op, parameter, x);
    at.value = value;
    int arity = TABLE[op]->arity;
    first[0] = second[0] = 0.0;
    if (arity > 1)
        first[1] = second[1] = second[2] = 0.0;
    if (arity > 2)
        first[2] = second[3] = second[4] = second[5] = 0.0;
    TABLE[op]->derivatives(&at, first, second);
}

Interval operator_enclose(Op op, double parameter, const Interval *box) {
    Region region;
    if (!make_region(op, parameter, box, &region))
        return INTERVAL_EMPTY;
    Interval range = region.row->enclose(&region);
    return interval_is_empty(range) ? INTERVAL_EMPTY : range;
}

bool operator_enclose_derivatives(Op op, double parameter, Interval x, Interval *first, Interval *second) {
    Region region;
    if (!TABLE[op]->slopes || !make_region(op, parameter, (Interval[MAX_ARITY]){x}, &region))
        return false;
    Slopes slopes = region.row->slopes(&region);
    *first = slopes.first;
    *second = slopes.second;
    return !interval_is_empty(*first) && !interval_is_empty(*second);
}

bool operator_narrow(Op op, double parameter, Interval result, Interval *box) {
    Region region;
    if (interval_is_empty(result) || !make_region(op, parameter, box, &region))
        return false;
    if (!region.row->narrow(&region, result) || interval_is_empty(region.x) ||
        (op != OP_IF && interval_is_empty(region.y)))
        return false;
    box[0] = region.x;
    if (region.row->arity > 1)
        box[1] = region.y;
    if (region.row->arity > 2)
        box[2] = region.z;
    return true;
}

bool operator_is_total(Op op, double parameter, const Interval *box) {
    Region region;
    return make_region(op, parameter, box, &region) && (!region.row->is_total || region.row->is_total(&region));
}

Shape operator_shape(Op op, double parameter, const Interval *box) {
    Region region;
    return make_region(op, parameter, box, &region) ? region.row->shape(&region) : (Shape){0};
}

static double finite_point_in(Interval side, double value) {
    return clamp_real(clamp_real(isnan(value) ? 0.0 : value, side.lower, side.upper), -DBL_MAX, DBL_MAX);
}

static bool is_finite_estimator(const Estimator *estimator) {
    return isfinite(estimator->constant) && isfinite(estimator->slope[0]) && isfinite(estimator->slope[1]) &&
           isfinite(estimator->slope[2]);
}

bool operator_estimate(Op op, double parameter, const Interval *box, const double *point, Side side, Estimator *out) {
    Region region;
    if (!make_region(op, parameter, box, &region))
        return false;
    Sample at = make_sample(op, parameter, point);
    at.x = finite_point_in(region.x, at.x);
    at.y = finite_point_in(region.y, at.y);
    at.z = finite_point_in(region.z, at.z);

    double sign = side == SIDE_BELOW ? 1.0 : -1.0;
    *out = (Estimator){0};
    if (!region.row->estimate(&region, &at, sign, out) || !is_finite_estimator(out)) {
        Interval range = with_sign(sign, region.row->enclose(&region));
        if (interval_is_empty(range) || !isfinite(range.lower))
            return false;
        *out = (Estimator){.constant = range.lower};
    }
    for (int i = 0; i < MAX_ARITY; i++)
        out->slope[i] = sign * out->slope[i] + 0.0;
    out->constant = sign * out->constant + 0.0;
    return true;
}

double operator_breakpoint(Op op, double parameter, const Interval *box, int operand, double near) {
    Region region;
    if (!make_region(op, parameter, box, &region) || !region.row->breakpoint)
        return NAN;
    double breakpoint = region.row->breakpoint(&region, operand, finite_point_in(box[operand], near));
    return interval_has_inside(box[operand], breakpoint) ? breakpoint : NAN;
}
