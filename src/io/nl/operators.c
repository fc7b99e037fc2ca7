#include "io/nl/operators.h"

#include "base/numbers.h"
#include "io/build.h"

static bool is_constant(const Graph *graph, Expr expr) {
    return graph_node(graph, expr)->op == OP_CONSTANT;
}

static double constant_value(const Graph *graph, Expr expr) {
    return graph_node(graph, expr)->parameter;
}

static Expr choose(Graph *graph, Expr condition, Expr if_true, Expr if_false) {
    return graph_apply(graph, OP_IF, 0.0, (Expr[]){condition, if_true, if_false});
}

static Expr difference(Graph *graph, Expr left, Expr right) {
    return graph_sum(graph, 0.0, (Operand[]){{left, 1.0}, {right, -1.0}}, 2);
}

static Expr affine(Graph *graph, double slope, Expr expr, double constant) {
    return build_sum(graph, constant, &(Operand){expr, slope}, 1);
}

static Expr positive_part(Graph *graph, Expr expr) {
    return graph_binary(graph, OP_MAX, expr, graph_constant(graph, 0.0));
}

/* Arithmetic */

static Expr build_direct(const NlCall *call) {
    return graph_apply(call->graph, call->op, 0.0, call->operands);
}

static Expr build_power(const NlCall *call) {
    Graph *graph = call->graph;
    Expr base = call->operands[0], exponent = call->operands[1];
    if (is_constant(graph, exponent))
        return graph_unary(graph, OP_POWER, constant_value(graph, exponent), base);
    if (is_constant(graph, base) && constant_value(graph, base) > 0.0)
        return graph_unary(graph, OP_EXPONENTIAL, constant_value(graph, base), exponent);
    return graph_binary(graph, OP_RAISE, base, exponent);
}

static Expr build_square(const NlCall *call) {
    return graph_unary(call->graph, OP_POWER, 2.0, call->operands[0]);
}

static Expr build_extremum(const NlCall *call) {
    Expr result = call->operands[0];
    for (int i = 1; i < call->count; i++)
        result = graph_binary(call->graph, call->op, result, call->operands[i]);
    return result;
}

static Expr build_excess(const NlCall *call) {
    return positive_part(call->graph, difference(call->graph, call->operands[0], call->operands[1]));
}

/* The term is 0 at 0. It is the slope there times x, plus a hinge at each breakpoint that opens away from 0. */
static Expr build_piecewise_linear(const NlCall *call) {
    Graph *graph = call->graph;
    const Expr *numbers = call->operands;
    for (int i = 0; i < call->count - 1; i++)
        if (!is_constant(graph, numbers[i]) ||
            (i % 2 == 1 && i > 1 && constant_value(graph, numbers[i]) < constant_value(graph, numbers[i - 2])))
            source_fail(call->source, call->place, "a piecewise-linear term needs numbers, with rising breakpoints");
    int pieces = call->count / 2;
    Expr x = call->operands[call->count - 1];
    Operand *terms = ALLOCATE(call->source->arena, Operand, pieces);
    terms[0] = (Operand){x, constant_value(graph, numbers[0])};
    for (int i = 1; i < pieces; i++) {
        double breakpoint = constant_value(graph, numbers[2 * i - 1]), slope = constant_value(graph, numbers[2 * i]);
        double side = breakpoint < 0.0 ? -1.0 : 1.0, bend = slope - constant_value(graph, numbers[2 * i - 2]);
        if (!isfinite(bend))
            source_fail(call->source, call->place, "the slopes of a piecewise-linear term overflow: scale them down");
        terms[i] = (Operand){positive_part(graph, affine(graph, side, x, -side * breakpoint)), bend};
        if (breakpoint < 0.0)
            terms[0].weight = slope;
    }
    Expr sum = build_sum(graph, 0.0, terms, pieces);
    arena_free(call->source->arena, terms);
    return sum;
}

/* Rounding */

static Expr toward_zero(Graph *graph, Expr x) {
    Expr is_negative = graph_binary(graph, OP_LESS, x, graph_constant(graph, 0.0));
    Expr up = graph_unary(graph, OP_CEIL, 0.0, x), down = graph_unary(graph, OP_FLOOR, 0.0, x);
    return choose(graph, is_negative, up, down);
}

static Expr build_quotient(const NlCall *call) {
    return toward_zero(call->graph, graph_apply(call->graph, OP_DIVIDE, 0.0, call->operands));
}

static Expr build_remainder(const NlCall *call) {
    Expr multiple = graph_binary(call->graph, OP_MULTIPLY, call->operands[1], build_quotient(call));
    return difference(call->graph, call->operands[0], multiple);
}

static void require_no_decimals(const NlCall *call) {
    if (!is_constant(call->graph, call->operands[1]) || constant_value(call->graph, call->operands[1]) != 0.0)
        source_refuse(call->source, call->place,
                      "round and trunc to decimal places are not supported: scale, and round to a whole number");
}

static Expr build_truncation(const NlCall *call) {
    require_no_decimals(call);
    return toward_zero(call->graph, call->operands[0]);
}

/* A half goes to the even neighbour, as in AMPL. */
static Expr build_rounding(const NlCall *call) {
    require_no_decimals(call);
    Graph *graph = call->graph;
    Expr x = call->operands[0], shifted = build_shifted(graph, x, 0.5);
    Expr nearest = graph_unary(graph, OP_FLOOR, 0.0, shifted);
    Expr even = affine(graph, 2.0, graph_unary(graph, OP_FLOOR, 0.0, affine(graph, 0.5, x, 0.5)), 0.0);
    return choose(graph, graph_binary(graph, OP_EQUAL, nearest, shifted), even, nearest);
}

/* Logic. Connectives become if-then-else, so that an operand which AMPL would not evaluate may be undefined. */

static Expr by_truth(Graph *graph, Expr condition, double if_true, double if_false) {
    Expr first = graph_constant(graph, if_true), second = graph_constant(graph, if_false);
    return choose(graph, condition, first, second);
}

/* 1 where the expression is nonzero, else 0. */
static Expr truth(Graph *graph, Expr expr) {
    Op op = graph_node(graph, expr)->op;
    return op == OP_LESS || op == OP_LESS_EQUAL || op == OP_EQUAL ? expr : by_truth(graph, expr, 1.0, 0.0);
}

static Expr build_not(const NlCall *call) {
    return by_truth(call->graph, call->operands[0], 0.0, 1.0);
}

static Expr build_reversed(const NlCall *call) {
    return graph_binary(call->graph, call->op, call->operands[1], call->operands[0]);
}

static Expr build_unequal(const NlCall *call) {
    return by_truth(call->graph, graph_apply(call->graph, OP_EQUAL, 0.0, call->operands), 0.0, 1.0);
}

static Expr build_all(const NlCall *call) {
    Expr result = truth(call->graph, call->operands[call->count - 1]);
    for (int i = call->count - 2; i >= 0; i--)
        result = choose(call->graph, call->operands[i], result, graph_constant(call->graph, 0.0));
    return result;
}

static Expr build_any(const NlCall *call) {
    Expr result = truth(call->graph, call->operands[call->count - 1]);
    for (int i = call->count - 2; i >= 0; i--)
        result = choose(call->graph, call->operands[i], graph_constant(call->graph, 1.0), result);
    return result;
}

static Expr build_equivalence(const NlCall *call) {
    Expr left = truth(call->graph, call->operands[0]), right = truth(call->graph, call->operands[1]);
    return graph_binary(call->graph, OP_EQUAL, left, right);
}

/* How many operands are true or, with OP_EQUAL, how many after the first equal it. */
static Expr build_count(const NlCall *call) {
    Graph *graph = call->graph;
    Operand *terms = ALLOCATE(call->source->arena, Operand, call->count);
    int count = 0;
    for (int i = call->op == OP_EQUAL; i < call->count; i++) {
        Expr operand = call->operands[i];
        if (call->op == OP_EQUAL)
            operand = graph_binary(graph, OP_EQUAL, call->operands[0], operand);
        terms[count++] = (Operand){truth(graph, operand), 1.0};
    }
    Expr sum = build_sum(graph, 0.0, terms, count);
    arena_free(call->source->arena, terms);
    return sum;
}

static const NlOperator OPERATORS[] = {
    [NL_PLUS] = {"+", 2, OP_SUM, NULL},
    [NL_MINUS] = {"-", 2, OP_SUM, NULL},
    [NL_TIMES] = {"*", 2, OP_MULTIPLY, build_direct},
    [3] = {"/", 2, OP_DIVIDE, build_direct},
    [4] = {"mod", 2, .build = build_remainder},
    [5] = {"^", 2, OP_RAISE, build_power},
    [6] = {"less", 2, .build = build_excess},
    [11] = {"min", COUNTED_OPERANDS, OP_MIN, build_extremum},
    [12] = {"max", COUNTED_OPERANDS, OP_MAX, build_extremum},
    [13] = {"floor", 1, OP_FLOOR, build_direct},
    [14] = {"ceil", 1, OP_CEIL, build_direct},
    [15] = {"abs", 1, OP_ABS, build_direct},
    [NL_NEGATE] = {"-", 1, OP_SUM, NULL},
    [20] = {"or", 2, .build = build_any},
    [21] = {"and", 2, .build = build_all},
    [22] = {"<", 2, OP_LESS, build_direct},
    [23] = {"<=", 2, OP_LESS_EQUAL, build_direct},
    [24] = {"==", 2, OP_EQUAL, build_direct},
    [28] = {">=", 2, OP_LESS_EQUAL, build_reversed},
    [29] = {">", 2, OP_LESS, build_reversed},
    [30] = {"!=", 2, .build = build_unequal},
    [34] = {"not", 1, .build = build_not},
    [35] = {"if", 3, OP_IF, build_direct},
    [37] = {"tanh", 1, OP_TANH, build_direct},
    [38] = {"tan", 1, OP_TAN, build_direct},
    [39] = {"sqrt", 1, OP_SQRT, build_direct},
    [40] = {"sinh", 1, OP_SINH, build_direct},
    [41] = {"sin", 1, OP_SIN, build_direct},
    [42] = {"log10", 1, OP_LOG10, build_direct},
    [43] = {"log", 1, OP_LOG, build_direct},
    [44] = {"exp", 1, OP_EXP, build_direct},
    [45] = {"cosh", 1, OP_COSH, build_direct},
    [46] = {"cos", 1, OP_COS, build_direct},
    [47] = {"atanh", 1, OP_ATANH, build_direct},
    [48] = {"atan2", 2, OP_ATAN2, build_direct},
    [49] = {"atan", 1, OP_ATAN, build_direct},
    [50] = {"asinh", 1, OP_ASINH, build_direct},
    [51] = {"asin", 1, OP_ASIN, build_direct},
    [52] = {"acosh", 1, OP_ACOSH, build_direct},
    [53] = {"acos", 1, OP_ACOS, build_direct},
    [NL_SUM] = {"sum", COUNTED_OPERANDS, OP_SUM, NULL},
    [55] = {"div", 2, .build = build_quotient},
    [56] = {.name = "precision"},
    [57] = {"round", 2, .build = build_rounding},
    [58] = {"trunc", 2, .build = build_truncation},
    [59] = {"count", COUNTED_OPERANDS, .build = build_count},
    [60] = {"numberof", COUNTED_OPERANDS, OP_EQUAL, build_count},
    [61] = {.name = "numberof on strings"},
    /* These six compare a number, the first operand, with a count. */
    [62] = {"atleast", 2, OP_LESS_EQUAL, build_direct},
    [63] = {"atmost", 2, OP_LESS_EQUAL, build_reversed},
    [66] = {"exactly", 2, OP_EQUAL, build_direct},
    [67] = {"!atleast", 2, OP_LESS, build_reversed},
    [68] = {"!atmost", 2, OP_LESS, build_direct},
    [69] = {"!exactly", 2, .build = build_unequal},
    [NL_PIECEWISE_LINEAR] = {"piecewise-linear", COUNTED_OPERANDS, .build = build_piecewise_linear},
    [65] = {.name = "if on strings"},
    [70] = {"forall", COUNTED_OPERANDS, .build = build_all},
    [71] = {"exists", COUNTED_OPERANDS, .build = build_any},
    [72] = {"==> else", 3, OP_IF, build_direct},
    [73] = {"<==>", 2, .build = build_equivalence},
    [74] = {.name = "alldiff"},
    [75] = {.name = "!alldiff"},
    [76] = {"^", 2, .build = build_power},
    [77] = {"^2", 1, .build = build_square},
    [78] = {"^", 2, .build = build_power},
};

const NlOperator *nl_operator(Source *source, const char *place, int opcode) {
    if (opcode < 0 || opcode >= COUNT_OF(OPERATORS) || !OPERATORS[opcode].name)
        source_refuse(source, place, "the operator o%d is unknown: write the model without it", opcode);
    if (OPERATORS[opcode].arity == 0)
        source_refuse(source, place, "the operator %s (o%d) is not supported: write the model without it",
                      OPERATORS[opcode].name, opcode);
    return &OPERATORS[opcode];
}

int nl_plain_opcode(Op op) {
    for (int opcode = 0; opcode < COUNT_OF(OPERATORS); opcode++) {
        const NlOperator *row = &OPERATORS[opcode];
        if (row->op == op && (row->build == build_direct || row->build == build_extremum || row->build == build_power))
            return opcode;
    }
    return NO_OPCODE;
}
