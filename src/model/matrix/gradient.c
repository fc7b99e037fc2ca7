#include "model/matrix/gradient.h"

#include "model/matrix/matrix.h"

typedef LIST(Affine) AffineList;

bool *nodes_depending_on(Algebra *algebra, Matrix variables) {
    const Graph *graph = algebra->model->graph;
    bool *depends = ALLOCATE(algebra->arena, bool, graph->nodes.count);
    for (int k = 0; k < matrix_count(variables); k++)
        depends[variables.entries[k].node] = true;
    for (Expr expr = 0; expr < graph->nodes.count; expr++)
        for (int i = 0; i < graph_node(graph, expr)->count; i++)
            depends[expr] |= depends[graph_operands(graph, expr)[i].node];
    return depends;
}

static Affine apply(Algebra *algebra, Op op, Affine x) {
    return scalar_apply(algebra, op, 0.0, &x);
}

static Affine power(Algebra *algebra, Affine x, double exponent) {
    return scalar_apply(algebra, OP_POWER, exponent, &x);
}

/* constant + factor · x² */
static Affine with_square(Algebra *algebra, double constant, double factor, Affine x) {
    return scalar_add(algebra, scalar_number(constant), factor, power(algebra, x, 2.0));
}

_Noreturn static void refuse_kink(Algebra *algebra, Op op) {
    context_raise(algebra->context, LEADLINE_ERROR_ARGUMENT,
                  "%s has no derivative at some points; model it with further variables and inequalities",
                  operator_name(op));
}

static Affine negated_product(Algebra *algebra, Affine left, Affine right) {
    return scalar_scale(-1.0, scalar_multiply(algebra, left, right));
}

/* 1/x for x > 0 only. */
static Affine positive_inverse(Algebra *algebra, Affine x) {
    return power(algebra, apply(algebra, OP_SQRT, x), -2.0);
}

static Affine reciprocal_function_slope(Algebra *algebra, Op op, Affine x, Affine value) {
    switch (op) {
    case OP_SEC:
        return scalar_multiply(algebra, value, apply(algebra, OP_TAN, x));
    case OP_CSC:
        return negated_product(algebra, value, apply(algebra, OP_COT, x));
    case OP_COT:
    case OP_COTH:
        return with_square(algebra, op == OP_COT ? -1.0 : 1.0, -1.0, value);
    case OP_SECH:
    case OP_CSCH:
        return negated_product(algebra, value, apply(algebra, op == OP_SECH ? OP_TANH : OP_COTH, x));
    case OP_ASEC:
        return scalar_multiply(algebra, power(algebra, x, -1.0), apply(algebra, OP_COT, value));
    case OP_ACSC:
        return negated_product(algebra, power(algebra, x, -1.0), apply(algebra, OP_TAN, value));
    case OP_ACOT:
        return scalar_scale(-1.0, power(algebra, with_square(algebra, 1.0, 1.0, x), -1.0));
    case OP_ASECH:
    case OP_ACSCH:
        return negated_product(algebra, power(algebra, x, -1.0),
                               apply(algebra, op == OP_ASECH ? OP_COTH : OP_TANH, value));
    case OP_ACOTH:
        return scalar_scale(-1.0, power(algebra, apply(algebra, OP_SINH, value), 2.0));
    default:
        refuse_kink(algebra, op);
    }
}

static Affine special_function_slope(Algebra *algebra, Op op, Affine x, Affine value) {
    switch (op) {
    case OP_LOGISTIC:
        return scalar_add(algebra, value, -1.0, power(algebra, value, 2.0));
    case OP_ERF:
    case OP_ERFC:
        return scalar_scale(op == OP_ERF ? M_2_SQRTPI : -M_2_SQRTPI,
                            apply(algebra, OP_EXP, with_square(algebra, 0.0, -1.0, x)));
    case OP_ERFCX:
        return scalar_add(algebra, scalar_number(-M_2_SQRTPI), 2.0, scalar_multiply(algebra, x, value));
    case OP_ERFINV:
    case OP_ERFCINV:
        return scalar_scale((op == OP_ERFINV ? 1.0 : -1.0) / M_2_SQRTPI,
                            apply(algebra, OP_EXP, power(algebra, value, 2.0)));
    case OP_GAMMA:
        return scalar_multiply(algebra, value, apply(algebra, OP_DIGAMMA, x));
    case OP_GAMMALN:
        return apply(algebra, OP_DIGAMMA, x);
    case OP_DIGAMMA:
        context_raise(algebra->context, LEADLINE_ERROR_ARGUMENT,
                      "the derivative of digamma is not among the operators");
    case OP_EXPINT:
        return negated_product(algebra, apply(algebra, OP_EXP, scalar_scale(-1.0, x)), positive_inverse(algebra, x));
    case OP_LAMBERTW:
        return power(algebra, scalar_add(algebra, x, 1.0, apply(algebra, OP_EXP, value)), -1.0);
    default:
        return reciprocal_function_slope(algebra, op, x, value);
    }
}

static Affine unary_slope(Algebra *algebra, Op op, double parameter, Affine x, Affine value) {
    switch (op) {
    case OP_POWER:
        return scalar_scale(parameter, power(algebra, x, parameter - 1.0));
    case OP_SIGNED_POWER:
        return scalar_scale(parameter, power(algebra, apply(algebra, OP_ABS, x), parameter - 1.0));
    case OP_EXPONENTIAL:
        return scalar_scale(log(parameter), value);
    case OP_SQRT:
        return scalar_scale(0.5, power(algebra, x, -0.5));
    case OP_EXP:
        return value;
    case OP_LOG:
    case OP_LOG10:
        return scalar_scale(op == OP_LOG ? 1.0 : M_LOG10E, positive_inverse(algebra, x));
    case OP_XLOGX:
        return scalar_add(algebra, scalar_number(1.0), 1.0, apply(algebra, OP_LOG, x));
    case OP_SIN:
        return apply(algebra, OP_COS, x);
    case OP_COS:
        return scalar_scale(-1.0, apply(algebra, OP_SIN, x));
    case OP_TAN:
    case OP_TANH:
        return with_square(algebra, 1.0, op == OP_TAN ? 1.0 : -1.0, value);
    case OP_SINH:
    case OP_COSH:
        return apply(algebra, op == OP_SINH ? OP_COSH : OP_SINH, x);
    case OP_ASIN:
    case OP_ACOS:
        return scalar_scale(op == OP_ASIN ? 1.0 : -1.0, power(algebra, with_square(algebra, 1.0, -1.0, x), -0.5));
    case OP_ATAN:
        return power(algebra, with_square(algebra, 1.0, 1.0, x), -1.0);
    case OP_ATANH:
        return power(algebra, apply(algebra, OP_COSH, value), 2.0);
    case OP_ASINH:
    case OP_ACOSH:
        return power(algebra, apply(algebra, op == OP_ASINH ? OP_COSH : OP_SINH, value), -1.0);
    default:
        return special_function_slope(algebra, op, x, value);
    }
}

static Affine binary_slope(Algebra *algebra, Op op, const Affine *x, Affine value, int operand) {
    switch (op) {
    case OP_MULTIPLY:
        return x[1 - operand];
    case OP_DIVIDE:
        return scalar_multiply(algebra, operand == 0 ? scalar_number(1.0) : scalar_scale(-1.0, value),
                               power(algebra, x[1], -1.0));
    case OP_RAISE: {
        if (operand == 1)
            return scalar_multiply(algebra, value, apply(algebra, OP_LOG, x[0]));
        Affine lowered[] = {x[0], scalar_add(algebra, x[1], -1.0, scalar_number(1.0))};
        return scalar_multiply(algebra, x[1], scalar_apply(algebra, OP_RAISE, 0.0, lowered));
    }
    case OP_ATAN2: {
        Affine first = power(algebra, x[0], 2.0), radius = scalar_add(algebra, first, 1.0, power(algebra, x[1], 2.0));
        return scalar_multiply(algebra, operand == 0 ? x[1] : scalar_scale(-1.0, x[0]), power(algebra, radius, -1.0));
    }
    case OP_RELATIVE_ENTROPY:
    case OP_CROSS_ENTROPY: {
        if (operand == 1)
            return negated_product(algebra, x[0], positive_inverse(algebra, x[1]));
        Affine own = op == OP_CROSS_ENTROPY ? scalar_number(0.0) : unary_slope(algebra, OP_XLOGX, 0.0, x[0], value);
        return scalar_add(algebra, own, -1.0, apply(algebra, OP_LOG, x[1]));
    }
    case OP_PERSPECTIVE_EXP: {
        Affine ratio = scalar_multiply(algebra, x[1], positive_inverse(algebra, x[0]));
        Affine factor = operand == 1 ? scalar_number(1.0) : scalar_add(algebra, scalar_number(1.0), -1.0, ratio);
        return scalar_multiply(algebra, factor, apply(algebra, OP_EXP, ratio));
    }
    default:
        refuse_kink(algebra, op);
    }
}

static Affine slope(Algebra *algebra, Expr expr, int operand) {
    const Graph *graph = algebra->model->graph;
    GraphNode node = *graph_node(graph, expr);
    if (node.op == OP_SUM)
        return scalar_number(graph_operands(graph, expr)[operand].weight);
    Affine x[MAX_ARITY] = {0}, value = scalar_of_node(algebra, expr);
    for (int i = 0; i < node.count; i++)
        x[i] = scalar_of_node(algebra, graph_operands(graph, expr)[i].node);
    return node.count == 1 ? unary_slope(algebra, node.op, node.parameter, x[0], value)
                           : binary_slope(algebra, node.op, x, value, operand);
}

static Affine total(Algebra *algebra, AffineList parts) {
    return matrix_reduce_all(algebra, OP_SUM, (Matrix){parts.count, 1, parts.items});
}

Matrix weighted_gradient(Algebra *algebra, Matrix functions, Matrix weights, Matrix variables) {
    const Graph *graph = algebra->model->graph;
    Arena *scratch = arena_create(algebra->arena);
    const bool *depends = nodes_depending_on(algebra, variables);
    int node_count = graph->nodes.count;
    AffineList *adjoints = ALLOCATE(scratch, AffineList, node_count);
    for (int k = 0; k < matrix_count(functions); k++) {
        Affine function = functions.entries[k];
        if (!scalar_is_number(function))
            LIST_PUSH(scratch, adjoints[function.node], scalar_scale(function.weight, weights.entries[k]));
    }
    for (Expr expr = node_count - 1; expr >= 0; expr--) {
        if (adjoints[expr].count == 0)
            continue;
        Affine adjoint = total(algebra, adjoints[expr]);
        for (int i = 0; i < graph_node(graph, expr)->count; i++) {
            Expr operand = graph_operands(graph, expr)[i].node;
            if (depends[operand])
                LIST_PUSH(scratch, adjoints[operand], scalar_multiply(algebra, adjoint, slope(algebra, expr, i)));
        }
    }
    Matrix gradient = matrix_zeros(algebra, matrix_count(variables), 1);
    for (int k = 0; k < gradient.rows; k++)
        gradient.entries[k] = total(algebra, adjoints[variables.entries[k].node]);
    arena_destroy(scratch);
    return gradient;
}
