/* The public expressions: checked additions to the model's graph. */
#include "api/model.h"

static const Op UNARY_OPERATORS[] = {
    [LEADLINE_SQRT] = OP_SQRT,         [LEADLINE_EXP] = OP_EXP,         [LEADLINE_LOG] = OP_LOG,
    [LEADLINE_LOG10] = OP_LOG10,       [LEADLINE_ABS] = OP_ABS,         [LEADLINE_XLOGX] = OP_XLOGX,
    [LEADLINE_SIN] = OP_SIN,           [LEADLINE_COS] = OP_COS,         [LEADLINE_TAN] = OP_TAN,
    [LEADLINE_SINH] = OP_SINH,         [LEADLINE_COSH] = OP_COSH,       [LEADLINE_TANH] = OP_TANH,
    [LEADLINE_ASIN] = OP_ASIN,         [LEADLINE_ACOS] = OP_ACOS,       [LEADLINE_ATAN] = OP_ATAN,
    [LEADLINE_ASINH] = OP_ASINH,       [LEADLINE_ACOSH] = OP_ACOSH,     [LEADLINE_ATANH] = OP_ATANH,
    [LEADLINE_ERF] = OP_ERF,           [LEADLINE_FLOOR] = OP_FLOOR,     [LEADLINE_CEIL] = OP_CEIL,
    [LEADLINE_LOGISTIC] = OP_LOGISTIC, [LEADLINE_ERFC] = OP_ERFC,       [LEADLINE_ERFCX] = OP_ERFCX,
    [LEADLINE_ERFINV] = OP_ERFINV,     [LEADLINE_ERFCINV] = OP_ERFCINV, [LEADLINE_GAMMA] = OP_GAMMA,
    [LEADLINE_GAMMALN] = OP_GAMMALN,   [LEADLINE_DIGAMMA] = OP_DIGAMMA, [LEADLINE_EXPINT] = OP_EXPINT,
    [LEADLINE_LAMBERTW] = OP_LAMBERTW, [LEADLINE_SEC] = OP_SEC,         [LEADLINE_CSC] = OP_CSC,
    [LEADLINE_COT] = OP_COT,           [LEADLINE_SECH] = OP_SECH,       [LEADLINE_CSCH] = OP_CSCH,
    [LEADLINE_COTH] = OP_COTH,         [LEADLINE_ASEC] = OP_ASEC,       [LEADLINE_ACSC] = OP_ACSC,
    [LEADLINE_ACOT] = OP_ACOT,         [LEADLINE_ASECH] = OP_ASECH,     [LEADLINE_ACSCH] = OP_ACSCH,
    [LEADLINE_ACOTH] = OP_ACOTH,
};

static const Op BINARY_OPERATORS[] = {
    [LEADLINE_RAISE] = OP_RAISE,
    [LEADLINE_MIN] = OP_MIN,
    [LEADLINE_MAX] = OP_MAX,
    [LEADLINE_ATAN2] = OP_ATAN2,
    [LEADLINE_LESS] = OP_LESS,
    [LEADLINE_LESS_EQUAL] = OP_LESS_EQUAL,
    [LEADLINE_EQUAL] = OP_EQUAL,
    [LEADLINE_RELATIVE_ENTROPY] = OP_RELATIVE_ENTROPY,
    [LEADLINE_CROSS_ENTROPY] = OP_CROSS_ENTROPY,
    [LEADLINE_PERSPECTIVE_EXP] = OP_PERSPECTIVE_EXP,
    [LEADLINE_PERSPECTIVE_LOG] = OP_RELATIVE_ENTROPY, /* negated */
};

Op api_unary_operator(leadline_unary_operator op) {
    return (unsigned)op < COUNT_OF(UNARY_OPERATORS) ? UNARY_OPERATORS[op] : OP_COUNT;
}

Op api_binary_operator(leadline_binary_operator op) {
    return (unsigned)op < COUNT_OF(BINARY_OPERATORS) ? BINARY_OPERATORS[op] : OP_COUNT;
}

typedef struct NewNode {
    leadline_model *model;
    Op op; /* OP_COUNT for one that the caller made up */
    double parameter;
    int count;
    const leadline_expr *operands;
    const int *variables; /* in place of the operands */
    const double *weights;
    Expr node;
} NewNode;

leadline_error leadline_expr_error(leadline_expr expr) {
    return expr.model || expr.error != LEADLINE_OK ? expr.error : LEADLINE_ERROR_ARGUMENT;
}

Expr api_model_node(leadline_model *model, leadline_expr expr) {
    Handle *handle = &model->handle;
    REQUIRE(handle, expr.model, "an expression was never set, or was built on one that was never set");
    REQUIRE(handle, expr.model == model, "an expression belongs to another model");
    if (expr.error != LEADLINE_OK)
        context_raise(&handle->context, expr.error, "%s", handle->context.message);
    handle_require_index(handle, "expression", expr.node, model->model->graph->nodes.count);
    return expr.node;
}

static Expr operand_node(const NewNode *request, int index) {
    leadline_model *model = request->model;
    if (request->operands)
        return api_model_node(model, request->operands[index]);
    handle_require_index(&model->handle, "variable", request->variables[index], model->model->variables.count);
    return graph_variable(model->model->graph, request->variables[index]);
}

static Expr add_sum(const NewNode *request) {
    Handle *handle = &request->model->handle;
    REQUIRE(handle, request->count >= 0, "a sum cannot have %d terms", request->count);
    REQUIRE(handle, request->count == 0 || request->operands || request->variables, "the terms of a sum are NULL");
    Operand few[MAX_ARITY], *terms = few;
    if (request->count > COUNT_OF(few))
        terms = ALLOCATE(api_model_scratch(request->model), Operand, request->count);
    for (int i = 0; i < request->count; i++) {
        terms[i] = (Operand){operand_node(request, i), request->weights ? request->weights[i] : 1.0};
        REQUIRE(handle, isfinite(terms[i].weight), "term %d has the weight %g; it must be finite", i, terms[i].weight);
    }
    REQUIRE(handle, isfinite(request->parameter), "a constant is %g; it must be finite", request->parameter);
    return graph_sum(request->model->model->graph, request->parameter, terms, request->count);
}

static Expr add_operator(const NewNode *request) {
    Handle *handle = &request->model->handle;
    Expr operands[MAX_ARITY] = {0};
    for (int i = 0; i < request->count; i++)
        operands[i] = operand_node(request, i);
    Op op = request->op;
    double parameter = request->parameter;
    REQUIRE(handle, op != OP_COUNT, "there is no such operator");
    REQUIRE(handle, isfinite(parameter), "an exponent or a base is %g; it must be finite", parameter);
    REQUIRE(handle, op != OP_SIGNED_POWER || parameter > 0.0, "a signed power needs a positive exponent, not %g",
            parameter);
    REQUIRE(handle, op != OP_EXPONENTIAL || parameter > 0.0, "an exponential needs a positive base, not %g", parameter);
    return graph_apply(request->model->model->graph, op, parameter, operands);
}

static void add_node(void *data) {
    NewNode *request = data;
    if (request->op == OP_VARIABLE)
        request->node = operand_node(request, 0);
    else
        request->node = request->op == OP_SUM ? add_sum(request) : add_operator(request);
}

static leadline_expr build(NewNode request) {
    leadline_error error = api_model_call(request.model, add_node, &request);
    return (leadline_expr){request.model, request.node, error};
}

static leadline_expr apply(Op op, double parameter, int count, const leadline_expr *operands) {
    return build((NewNode){operands[0].model, op, parameter, count, .operands = operands});
}

leadline_expr leadline_constant(leadline_model *model, double value) {
    return leadline_sum(model, value, 0, NULL, NULL);
}

leadline_expr leadline_variable(leadline_model *model, int index) {
    return build((NewNode){model, OP_VARIABLE, .variables = &index});
}

leadline_expr leadline_linear(leadline_model *model, double constant, int count, const int *variables,
                              const double *weights) {
    return build((NewNode){model, OP_SUM, constant, count, .variables = variables, .weights = weights});
}

leadline_expr leadline_sum(leadline_model *model, double constant, int count, const leadline_expr *terms,
                           const double *weights) {
    return build((NewNode){model, OP_SUM, constant, count, .operands = terms, .weights = weights});
}

leadline_expr leadline_add(leadline_expr left, leadline_expr right) {
    return leadline_sum(left.model, 0.0, 2, (leadline_expr[]){left, right}, NULL);
}

leadline_expr leadline_subtract(leadline_expr left, leadline_expr right) {
    return leadline_sum(left.model, 0.0, 2, (leadline_expr[]){left, right}, (double[]){1.0, -1.0});
}

leadline_expr leadline_multiply(leadline_expr left, leadline_expr right) {
    return apply(OP_MULTIPLY, 0.0, 2, (leadline_expr[]){left, right});
}

leadline_expr leadline_divide(leadline_expr left, leadline_expr right) {
    return apply(OP_DIVIDE, 0.0, 2, (leadline_expr[]){left, right});
}

leadline_expr leadline_affine(double factor, leadline_expr x, double constant) {
    return leadline_sum(x.model, constant, 1, &x, &factor);
}

leadline_expr leadline_power(leadline_expr x, double exponent) {
    return apply(OP_POWER, exponent, 1, &x);
}

leadline_expr leadline_signed_power(leadline_expr x, double exponent) {
    return apply(OP_SIGNED_POWER, exponent, 1, &x);
}

leadline_expr leadline_exponential(double base, leadline_expr x) {
    return apply(OP_EXPONENTIAL, base, 1, &x);
}

leadline_expr leadline_unary(leadline_unary_operator op, leadline_expr x) {
    return apply(api_unary_operator(op), 0.0, 1, &x);
}

leadline_expr leadline_binary(leadline_binary_operator op, leadline_expr left, leadline_expr right) {
    leadline_expr result = apply(api_binary_operator(op), 0.0, 2, (leadline_expr[]){left, right});
    return op == LEADLINE_PERSPECTIVE_LOG ? leadline_affine(-1.0, result, 0.0) : result;
}

leadline_expr leadline_if(leadline_expr condition, leadline_expr then, leadline_expr otherwise) {
    return apply(OP_IF, 0.0, 3, (leadline_expr[]){condition, then, otherwise});
}
