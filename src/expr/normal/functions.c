/* The normal form of each operator other than sums and products. */
#include "expr/normal/builder.h"

static Interval affine_range(Builder *builder, Affine affine) {
    Interval constant = {affine.constant, affine.constant};
    if (affine.node == NO_EXPR)
        return constant;
    return interval_add(constant, interval_scale(builder_range(builder, affine.node), affine.weight));
}

static Affine build_plain(Builder *builder, Op op, double parameter, const Affine *operands) {
    Expr nodes[MAX_ARITY] = {0};
    double values[MAX_ARITY] = {0};
    bool is_constant = true;
    for (int i = 0; i < operator_arity(op); i++) {
        is_constant &= operands[i].node == NO_EXPR;
        values[i] = operands[i].constant;
    }
    if (is_constant)
        return builder_fold(builder, op, parameter, values);
    for (int i = 0; i < operator_arity(op); i++)
        nodes[i] = affine_node(builder->graph, operands[i]);
    return affine_of(graph_apply(builder->graph, op, parameter, nodes));
}

/* The operand of the affine's node if that has this operator; else NO_EXPR. */
static Expr operand_under(const Builder *builder, Affine affine, Op op) {
    if (affine.node == NO_EXPR || graph_node(builder->graph, affine.node)->op != op)
        return NO_EXPR;
    return graph_operands(builder->graph, affine.node)[0].node;
}

/* 1 or −1 if the box decides the sign; else 0. */
static double known_sign(Builder *builder, Affine operand) {
    Interval range = affine_range(builder, operand);
    if (range.lower >= 0.0)
        return 1.0;
    return range.upper <= 0.0 ? -1.0 : 0.0;
}

Affine build_abs(Builder *builder, Affine operand) {
    double sign = known_sign(builder, operand);
    if (sign != 0.0)
        return build_scaled(builder, sign, operand);
    Expr node = operand.constant == 0.0 ? operand.node : affine_node(builder->graph, operand);
    return (Affine){operand.constant == 0.0 ? fabs(operand.weight) : 1.0,
                    graph_unary(builder->graph, OP_ABS, 0.0, node), 0.0};
}

static Affine build_power(Builder *builder, Affine base, double exponent) {
    product_multiply(builder, base, exponent);
    return product_finish(builder);
}

static Affine build_signed_power(Builder *builder, Affine base, double exponent) {
    if (exponent == 1.0)
        return base;
    double sign = known_sign(builder, base);
    if (sign == 0.0)
        return build_plain(builder, OP_SIGNED_POWER, exponent, &base);
    return build_scaled(builder, sign, build_power(builder, build_scaled(builder, sign, base), exponent));
}

/* exp(p log x + c) is exp(c) x^p where the logarithm is defined. */
static Affine build_exp(Builder *builder, Affine operand) {
    Expr base = operand_under(builder, operand, OP_LOG);
    double weight = exp(operand.constant);
    if (base == NO_EXPR || !isnormal(weight))
        return build_plain(builder, OP_EXP, 0.0, &operand);
    Affine power = build_scaled(builder, weight, build_power(builder, affine_of(base), operand.weight));
    return build_with_domain(builder, power, operand);
}

static Affine build_log(Builder *builder, Affine operand) {
    Expr exponent = operand_under(builder, operand, OP_EXP);
    if (exponent == NO_EXPR || operand.constant != 0.0 || operand.weight < 0.0)
        return build_plain(builder, OP_LOG, 0.0, &operand);
    return (Affine){1.0, exponent, log(operand.weight)};
}

static Affine build_exponential(Builder *builder, double base, Affine exponent) {
    if (base <= 0.0 || exponent.node == NO_EXPR)
        return build_plain(builder, OP_EXPONENTIAL, base, &exponent);
    return build_exp(builder, build_scaled(builder, log(base), exponent));
}

static Affine build_raise(Builder *builder, const Affine *operands) {
    if (operands[1].node == NO_EXPR)
        return build_power(builder, operands[0], operands[1].constant);
    if (operands[0].node == NO_EXPR && operands[0].constant > 0.0)
        return build_exponential(builder, operands[0].constant, operands[1]);
    return build_plain(builder, OP_RAISE, 0.0, operands);
}

static Affine build_extreme(Builder *builder, Op op, const Affine *operands) {
    for (int smaller = 0; smaller < 2; smaller++) {
        if (affine_range(builder, operands[smaller]).upper > affine_range(builder, operands[1 - smaller]).lower)
            continue;
        int chosen = op == OP_MIN ? smaller : 1 - smaller;
        return build_with_domain(builder, operands[chosen], operands[1 - chosen]);
    }
    bool is_ordered = operands[0].node <= operands[1].node;
    return build_plain(builder, op, 0.0, (Affine[MAX_ARITY]){operands[!is_ordered], operands[is_ordered]});
}

static Affine build_if(Builder *builder, const Affine *operands) {
    Interval condition = affine_range(builder, operands[0]);
    bool is_false = condition.lower == 0.0 && condition.upper == 0.0;
    if (!is_false && interval_contains(condition, 0.0))
        return build_plain(builder, OP_IF, 0.0, operands);
    return build_with_domain(builder, operands[is_false ? 2 : 1], operands[0]);
}

/* With a constant on the left, either entropy is a logarithm of the right operand, or only has its domain. */
static Affine build_entropy(Builder *builder, Op op, const Affine *operands) {
    double x = operands[0].constant;
    if (operands[0].node != NO_EXPR || operands[1].node == NO_EXPR || x < 0.0)
        return build_plain(builder, op, 0.0, operands);
    if (x == 0.0)
        return build_with_domain(builder, operands[0], build_power(builder, operands[1], 0.5));
    Affine result = build_scaled(builder, -x, build_log(builder, operands[1]));
    result.constant += op == OP_RELATIVE_ENTROPY ? x * log(x) : 0.0;
    return isfinite(result.constant) ? result : build_plain(builder, op, 0.0, operands);
}

Affine build_function(Builder *builder, Op op, double parameter, const Affine *operands) {
    switch (op) {
    case OP_POWER:
        return build_power(builder, operands[0], parameter);
    case OP_SQRT:
        return build_power(builder, operands[0], 0.5);
    case OP_SIGNED_POWER:
        return build_signed_power(builder, operands[0], parameter);
    case OP_RAISE:
        return build_raise(builder, operands);
    case OP_EXPONENTIAL:
        return build_exponential(builder, parameter, operands[0]);
    case OP_EXP:
        return build_exp(builder, operands[0]);
    case OP_LOG:
        return build_log(builder, operands[0]);
    case OP_LOG10:
        return build_scaled(builder, M_LOG10E, build_log(builder, operands[0]));
    case OP_ABS:
        return build_abs(builder, operands[0]);
    case OP_MIN:
    case OP_MAX:
        return build_extreme(builder, op, operands);
    case OP_RELATIVE_ENTROPY:
    case OP_CROSS_ENTROPY:
        return build_entropy(builder, op, operands);
    case OP_IF:
        return build_if(builder, operands);
    default:
        return build_plain(builder, op, parameter, operands);
    }
}
