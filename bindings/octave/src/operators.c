#include "operators.h"

#include <math.h>
#include <string.h>

#include "arrays.h"

/* The expansion of a determinant doubles in size with each row. */
enum { LARGEST_DETERMINANT = 10 };

static const struct {
    const char *name;
    leadline_unary_operator op;
} UNARY[] = {{"sqrtm_internal", LEADLINE_SQRT},
             {"exp", LEADLINE_EXP},
             {"log", LEADLINE_LOG},
             {"cabs", LEADLINE_ABS},
             {"sin", LEADLINE_SIN},
             {"cos", LEADLINE_COS},
             {"tan", LEADLINE_TAN},
             {"sec", LEADLINE_SEC},
             {"csc", LEADLINE_CSC},
             {"cot", LEADLINE_COT},
             {"sinh", LEADLINE_SINH},
             {"cosh", LEADLINE_COSH},
             {"tanh", LEADLINE_TANH},
             {"sech", LEADLINE_SECH},
             {"csch", LEADLINE_CSCH},
             {"coth", LEADLINE_COTH},
             {"asin", LEADLINE_ASIN},
             {"acos", LEADLINE_ACOS},
             {"acos_internal", LEADLINE_ACOS},
             {"atan", LEADLINE_ATAN},
             {"asec", LEADLINE_ASEC},
             {"acsc", LEADLINE_ACSC},
             {"acot", LEADLINE_ACOT},
             {"asinh", LEADLINE_ASINH},
             {"acosh", LEADLINE_ACOSH},
             {"atanh", LEADLINE_ATANH},
             {"asech", LEADLINE_ASECH},
             {"acsch", LEADLINE_ACSCH},
             {"acoth", LEADLINE_ACOTH},
             {"erf", LEADLINE_ERF},
             {"erfc", LEADLINE_ERFC},
             {"erfcx", LEADLINE_ERFCX},
             {"erfinv", LEADLINE_ERFINV},
             {"erfcinv", LEADLINE_ERFCINV},
             {"logistic", LEADLINE_LOGISTIC},
             {"gamma", LEADLINE_GAMMA},
             {"gammaln", LEADLINE_GAMMALN},
             {"psi", LEADLINE_DIGAMMA},
             {"expint", LEADLINE_EXPINT},
             {"lambertw", LEADLINE_LAMBERTW}};

/* Each is a sum over pairs, whose left operands are the first half of the list. */
static const struct {
    const char *name;
    leadline_binary_operator op;
} PAIRED[] = {{"atan2_internal", LEADLINE_ATAN2},
              {"kullbackleibler", LEADLINE_RELATIVE_ENTROPY},
              {"crossentropy_internal", LEADLINE_CROSS_ENTROPY},
              {"plog", LEADLINE_PERSPECTIVE_LOG},
              {"pexp", LEADLINE_PERSPECTIVE_EXP}};

static leadline_matrix operand_vector(const Application *a) {
    return leadline_matrix_of(a->model, a->operand_count, 1, a->operands);
}

static leadline_expr log_of_one_plus(leadline_expr x) {
    return leadline_unary(LEADLINE_LOG, leadline_affine(1.0, x, 1.0));
}

static leadline_expr shifted_log(const Application *a) {
    return log_of_one_plus(a->operands[0]);
}

static leadline_expr shifted_log_of_quotient(const Application *a) {
    return log_of_one_plus(leadline_divide(a->operands[0], a->operands[1]));
}

static leadline_expr times_exponential(const Application *a) {
    return leadline_multiply(a->operands[0], leadline_unary(LEADLINE_EXP, a->operands[0]));
}

static leadline_expr normal_quantile(const Application *a) {
    return leadline_affine(-M_SQRT2, leadline_unary(LEADLINE_ERFCINV, leadline_affine(2.0, a->operands[0], 0.0)), 0.0);
}

static leadline_expr power_of_two(const Application *a) {
    return leadline_exponential(2.0, a->operands[0]);
}

static leadline_expr power_of_ten(const Application *a) {
    return leadline_exponential(10.0, a->operands[0]);
}

static leadline_expr power_of_constant(const Application *a) {
    return leadline_binary(LEADLINE_RAISE, leadline_constant(a->model, a->parameters[0]), a->operands[0]);
}

static leadline_expr constant_power(const Application *a) {
    return leadline_power(a->operands[0], a->parameters[0]);
}

static leadline_expr entropy(const Application *a) {
    return leadline_matrix_entropy(operand_vector(a));
}

static leadline_expr log_sum_exp(const Application *a) {
    return leadline_matrix_log_sum_exp(operand_vector(a));
}

static leadline_expr sum_of_squares(const Application *a) {
    return leadline_matrix_sum(leadline_matrix_multiply_entries(operand_vector(a), operand_vector(a)));
}

/* Laplace's expansion. minors[set] is the determinant of those rows and as many of the first columns. */
static leadline_expr determinant(const Application *a) {
    int order = (int)lround(sqrt(a->operand_count));
    leadline_expr *minors = TEMPORARY(leadline_expr, 1 << order), terms[LARGEST_DETERMINANT];
    double signs[LARGEST_DETERMINANT];
    minors[0] = leadline_constant(a->model, 1.0);
    for (int set = 1; set < 1 << order; set++) {
        int rows[LARGEST_DETERMINANT], size = 0;
        for (int row = 0; row < order; row++)
            if (set >> row & 1)
                rows[size++] = row;
        for (int k = 0; k < size; k++) {
            terms[k] = leadline_multiply(a->operands[(size - 1) * order + rows[k]], minors[set ^ 1 << rows[k]]);
            signs[k] = (k + size - 1) % 2 ? -1.0 : 1.0;
        }
        minors[set] = leadline_sum(a->model, 0.0, size, terms, signs);
    }
    return minors[(1 << order) - 1];
}

/* The parameters are the knots, and then the values. */
static leadline_expr interpolation(const Application *a) {
    int count = a->parameter_count / 2;
    return leadline_interpolate(count, a->parameters, a->parameters + count, a->operands[0]);
}

static const struct {
    const char *name;
    leadline_expr (*build)(const Application *application);
    int operand_count, parameter_count;
} COMPOSED[] = {{"slog", shifted_log, 1, 0},
                {"slogfrac", shifted_log_of_quotient, 2, 0},
                {"xexp", times_exponential, 1, 0},
                {"norminv", normal_quantile, 1, 0},
                {"pow2", power_of_two, 1, 0},
                {"pow10", power_of_ten, 1, 0},
                {"power_internal1", power_of_constant, 1, 1},
                {"power_internal2", constant_power, 1, 1},
                {"entropy", entropy, ANY_COUNT, 0},
                {"logsumexp", log_sum_exp, ANY_COUNT, 0},
                {"sum_square", sum_of_squares, ANY_COUNT, 0},
                {"interp1_internal", interpolation, 1, ANY_COUNT}};

static void require_counts(Session *session, const Application *a, int operand_count, int parameter_count) {
    if ((operand_count != ANY_COUNT && a->operand_count != operand_count) ||
        (parameter_count != ANY_COUNT && a->parameter_count != parameter_count))
        session_fail(session, "unsupported",
                     "the operator '%s' is not supported with %d variable and %d constant arguments", a->name,
                     a->operand_count, a->parameter_count);
}

static leadline_expr sum_over_pairs(Session *session, const Application *a, leadline_binary_operator op) {
    int count = a->operand_count / 2;
    require_counts(session, a, 2 * count, 0);
    leadline_expr *terms = TEMPORARY(leadline_expr, count);
    for (int k = 0; k < count; k++)
        terms[k] = leadline_binary(op, a->operands[k], a->operands[count + k]);
    return leadline_sum(a->model, 0.0, count, terms, NULL);
}

leadline_expr apply_operator(Session *session, const Application *application) {
    const char *name = application->name;
    for (size_t k = 0; k < sizeof UNARY / sizeof *UNARY; k++)
        if (strcmp(name, UNARY[k].name) == 0) {
            require_counts(session, application, 1, 0);
            return leadline_unary(UNARY[k].op, application->operands[0]);
        }
    for (size_t k = 0; k < sizeof PAIRED / sizeof *PAIRED; k++)
        if (strcmp(name, PAIRED[k].name) == 0)
            return sum_over_pairs(session, application, PAIRED[k].op);
    for (size_t k = 0; k < sizeof COMPOSED / sizeof *COMPOSED; k++)
        if (strcmp(name, COMPOSED[k].name) == 0) {
            require_counts(session, application, COMPOSED[k].operand_count, COMPOSED[k].parameter_count);
            return COMPOSED[k].build(application);
        }
    if (strcmp(name, "det_internal") == 0) {
        int order = (int)fmin(sqrt(application->operand_count), LARGEST_DETERMINANT);
        require_counts(session, application, order * order, 0);
        return determinant(application);
    }
    session_fail(
        session, "unsupported",
        "the operator '%s' has no rigorous envelope, so nothing could be proved: write it with other operators", name);
}
