#include "entries.h"

#include <math.h>

#include "operators.h"

/* As in inst/private/yalmip_entries.m. */
typedef enum EntryKind { ENTRY_VARIABLE, ENTRY_MONOMIAL, ENTRY_SUM, ENTRY_OPERATOR } EntryKind;

static bool has_constant(Sparse weights, int column) {
    return weights.start[column] < weights.start[column + 1] && weights.rows[weights.start[column]] == 0;
}

double weighted_constant(Sparse weights, int column) {
    return has_constant(weights, column) ? weights.values[weights.start[column]] : 0.0;
}

static leadline_expr terms_plus(const Entries *entries, Sparse weights, int column, double constant) {
    int first = weights.start[column] + has_constant(weights, column), count = weights.start[column + 1] - first;
    for (int k = 0; k < count; k++)
        entries->scratch[k] = entries->expressions[weights.rows[first + k] - 1];
    return leadline_sum(entries->model, constant, count, entries->scratch, count > 0 ? weights.values + first : NULL);
}

leadline_expr weighted_terms(const Entries *entries, Sparse weights, int column) {
    return terms_plus(entries, weights, column, 0.0);
}

leadline_expr weighted_sum(const Entries *entries, Sparse weights, int column) {
    return terms_plus(entries, weights, column, weighted_constant(weights, column));
}

static leadline_expr monomial(const Entries *entries, Sparse exponents, int column) {
    leadline_expr product = leadline_constant(entries->model, 1.0);
    int first = exponents.start[column] + has_constant(exponents, column);
    for (int k = first; k < exponents.start[column + 1]; k++) {
        leadline_expr base = entries->expressions[exponents.rows[k] - 1];
        leadline_expr factor = exponents.values[k] == 1.0 ? base : leadline_power(base, exponents.values[k]);
        product = k == first ? factor : leadline_multiply(product, factor);
    }
    return product;
}

static leadline_expr operator_value(Session *session, const Entries *entries, int entry) {
    const mxArray *call = read_struct_at(session, field(session, session->request, "operators"), entry);
    Application application = {.model = entries->model, .name = read_text(session, call, "name")};
    const int *indices = read_indices(session, call, "operands", entries->count, &application.operand_count);
    leadline_expr *operands = TEMPORARY(leadline_expr, application.operand_count);
    for (int k = 0; k < application.operand_count; k++)
        operands[k] = entries->expressions[indices[k]];
    application.operands = operands;
    application.parameter_count = count_of(field(session, call, "parameters"));
    application.parameters = read_reals(session, call, "parameters", application.parameter_count);
    return apply_operator(session, &application);
}

static void add_variables(Session *session, Entries *entries, const int *kinds) {
    const mxArray *request = session->request, *names = field(session, request, "variable_names");
    const double *lower = read_reals(session, request, "lower", entries->count);
    const double *upper = read_reals(session, request, "upper", entries->count);
    const double *start = read_reals(session, request, "start", entries->count);
    const int *is_integer = read_integers(session, request, "is_integer", entries->count);
    for (int k = 0; k < entries->count; k++) {
        entries->variables[k] = kinds[k] == ENTRY_VARIABLE ? leadline_model_variable_count(entries->model) : -1;
        if (entries->variables[k] < 0)
            continue;
        leadline_variable_type type = is_integer[k] ? LEADLINE_INTEGER : LEADLINE_CONTINUOUS;
        const char *name = mxIsEmpty(names) ? NULL : read_text_at(session, names, k);
        session_check(session, leadline_model_add_variable(entries->model, type, lower[k], upper[k], name,
                                                           &entries->expressions[k]));
        if (isfinite(start[k]))
            session_check(session, leadline_model_set_start(entries->model, entries->variables[k], start[k]));
    }
}

Entries build_entries(Session *session) {
    const mxArray *request = session->request;
    int count = count_of(field(session, request, "kinds")), defined_count = 0;
    Entries entries = {session->model, count, TEMPORARY(leadline_expr, count), TEMPORARY(int, count),
                       TEMPORARY(leadline_expr, count)};
    const int *kinds = read_integers(session, request, "kinds", count);
    add_variables(session, &entries, kinds);
    Sparse definitions = read_sparse(session, request, "definitions", count + 1, count);
    const int *order = read_indices(session, request, "order", count, &defined_count);
    for (const int *k = order; k < order + defined_count; k++) {
        entries.expressions[*k] = kinds[*k] == ENTRY_MONOMIAL ? monomial(&entries, definitions, *k)
                                  : kinds[*k] == ENTRY_SUM    ? weighted_sum(&entries, definitions, *k)
                                                              : operator_value(session, &entries, *k);
        session_check(session, leadline_expr_error(entries.expressions[*k]));
    }
    return entries;
}
