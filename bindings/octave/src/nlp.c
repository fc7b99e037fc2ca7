/* The command `nlp`: an NLP, or with `searches` an MINLP, over function handles. inst/private/run_nlp.m makes the
 * request. Derivatives come as the values of their patterns' entries, column by column. */
#include "arrays.h"
#include "callbacks.h"
#include "result.h"

typedef struct Functions {
    Session *session;
    int variable_count, nonlinear_count, jacobian_count, hessian_count;
} Functions;

static int call_at(const Functions *functions, const char *name, const double *x, double *out, int count) {
    return call_function(functions->session, name, 1, (mxArray *[]){new_column(x, functions->variable_count)}, out,
                         count);
}

static int objective(void *data, const double *x, double *out) {
    return call_at(data, "objective", x, out, 1);
}

static int gradient(void *data, const double *x, double *out) {
    return call_at(data, "gradient", x, out, ((const Functions *)data)->variable_count);
}

static int constraints(void *data, const double *x, double *out) {
    return call_at(data, "constraints", x, out, ((const Functions *)data)->nonlinear_count);
}

static int jacobian(void *data, const double *x, double *out) {
    return call_at(data, "jacobian", x, out, ((const Functions *)data)->jacobian_count);
}

static int hessian(void *data, const double *x, double objective_weight, const double *weights, double *out) {
    const Functions *functions = data;
    mxArray *arguments[] = {new_column(x, functions->variable_count), mxCreateDoubleScalar(objective_weight),
                            new_column(weights, functions->nonlinear_count)};
    return call_function(functions->session, "hessian", 3, arguments, out, functions->hessian_count);
}

static bool is_given(Session *session, const char *name) {
    return !mxIsEmpty(field(session, session->request, name));
}

static void set_functions(Functions *functions, leadline_nlp *nlp, Sparse places) {
    Session *session = functions->session;
    session_check(session, leadline_nlp_set_objective(nlp, is_given(session, "objective") ? objective : NULL,
                                                      is_given(session, "gradient") ? gradient : NULL, functions));
    if (is_given(session, "constraints")) {
        session_check(session, leadline_nlp_set_constraints(
                                   nlp, constraints, is_given(session, "jacobian") ? jacobian : NULL, functions));
        session_check(session, leadline_nlp_set_jacobian_pattern(nlp, places.count, places.rows, places.columns));
    }
    if (is_given(session, "hessian")) {
        int n = functions->variable_count;
        Sparse lower = read_sparse(session, session->request, "hessian_pattern", n, n);
        functions->hessian_count = lower.count;
        session_check(session, leadline_nlp_set_hessian(nlp, hessian, functions));
        session_check(session, leadline_nlp_set_hessian_pattern(nlp, lower.count, lower.rows, lower.columns));
    }
}

static void set_data(Session *session, leadline_nlp *nlp, Sparse a, int m) {
    const mxArray *request = session->request;
    int n = a.column_count;
    session_check(session, leadline_nlp_set_linear_sparse(nlp, a.count, a.rows, a.columns, a.values));
    session_check(session, leadline_nlp_set_bounds(nlp, read_reals(session, request, "lower", n),
                                                   read_reals(session, request, "upper", n)));
    session_check(session, leadline_nlp_set_constraint_bounds(nlp, read_reals(session, request, "row_lower", m),
                                                              read_reals(session, request, "row_upper", m)));
    session_check(session, leadline_nlp_set_scales(nlp, read_optional_reals(session, request, "variable_scales", n),
                                                   read_optional_reals(session, request, "row_scales", m)));
    session_check(session, leadline_nlp_set_start(nlp, read_optional_reals(session, request, "start", n),
                                                  read_optional_reals(session, request, "start_duals", m)));
}

static void set_discrete_part(Session *session, int n) {
    int count = 0;
    const int *integers = read_indices(session, session->request, "integers", n, &count);
    session_check(session, leadline_minlp_set_integers(session->minlp, count, integers,
                                                       read_integers(session, session->request, "priorities", count)));
    const OrderedSet *sets = read_sets(session, n, &count);
    for (const OrderedSet *set = sets; set < sets + count; set++)
        session_check(session, leadline_minlp_add_ordered_set(session->minlp, set->order, set->priority, set->count,
                                                              set->members, set->weights));
}

static leadline_error solve_continuous(Session *session, const leadline_callbacks *callbacks) {
    return leadline_nlp_solve(leadline_minlp_relaxation(session->minlp), session->options, callbacks);
}

static leadline_error search(Session *session, const leadline_callbacks *callbacks) {
    return leadline_minlp_solve(session->minlp, session->options, callbacks);
}

static mxArray *describe_states(const leadline_nlp *nlp, leadline_nlp_state (*state_of)(const leadline_nlp *, int),
                                int count) {
    double *numbers = leadline_nlp_last_array(nlp, LEADLINE_NLP_GRADIENT) ? TEMPORARY(double, count) : NULL;
    for (int k = 0; numbers && k < count; k++)
        numbers[k] = state_of(nlp, k);
    return new_column(numbers, count);
}

static mxArray *describe_last_iterate(const leadline_nlp *nlp, const Functions *functions, int m) {
    int n = functions->variable_count;
    mxArray *last = new_struct();
    put(last, "x", new_column(leadline_nlp_last_array(nlp, LEADLINE_NLP_X), n));
    put(last, "gradient", new_column(leadline_nlp_last_array(nlp, LEADLINE_NLP_GRADIENT), n));
    put(last, "constraints", new_column(leadline_nlp_last_array(nlp, LEADLINE_NLP_CONSTRAINTS), m));
    put(last, "jacobian", new_column(leadline_nlp_last_array(nlp, LEADLINE_NLP_JACOBIAN), functions->jacobian_count));
    put(last, "duals", new_column(leadline_nlp_last_array(nlp, LEADLINE_NLP_DUALS), m));
    put(last, "reduced_costs", new_column(leadline_nlp_last_array(nlp, LEADLINE_NLP_REDUCED_COSTS), n));
    put(last, "variable_states", describe_states(nlp, leadline_nlp_variable_state, n));
    put(last, "row_states", describe_states(nlp, leadline_nlp_constraint_state, m));
    put_real(last, "objective", leadline_nlp_last_measure(nlp, LEADLINE_NLP_OBJECTIVE));
    put_real(last, "violation", leadline_nlp_last_measure(nlp, LEADLINE_NLP_VIOLATION));
    put_real(last, "kkt_residual", leadline_nlp_last_measure(nlp, LEADLINE_NLP_KKT_RESIDUAL));
    put_real(last, "largest_multiplier", leadline_nlp_last_measure(nlp, LEADLINE_NLP_LARGEST_MULTIPLIER));
    put_real(last, "step_length", leadline_nlp_last_measure(nlp, LEADLINE_NLP_STEP_LENGTH));
    put_real(last, "outcome", leadline_nlp_last_outcome(nlp));
    return last;
}

mxArray *solve_nlp(Session *session) {
    Sparse a = read_sparse(session, session->request, "matrix", ANY_COUNT, ANY_COUNT);
    int n = a.column_count;
    Sparse places = read_sparse(session, session->request, "jacobian_pattern", ANY_COUNT, n);
    session->minlp = leadline_minlp_create(n, places.row_count, a.row_count);
    session_check(session, session->minlp ? LEADLINE_OK : LEADLINE_ERROR_MEMORY);
    int m = places.row_count + a.row_count;
    leadline_nlp *nlp = leadline_minlp_relaxation(session->minlp);
    Functions functions = {session, n, places.row_count, places.count, 0};
    set_functions(&functions, nlp, places);
    set_data(session, nlp, a, m);
    bool searches = read_real(session, session->request, "searches") != 0.0;
    if (searches)
        set_discrete_part(session, n);
    run_watched(session, searches ? search : solve_continuous);

    mxArray *answer = new_struct();
    put(answer, "result", describe_result(session, leadline_nlp_result(nlp)));
    put(answer, "last", describe_last_iterate(nlp, &functions, m));
    put_flag(answer, "root_is_infeasible", searches && leadline_minlp_root_is_infeasible(session->minlp));
    return answer;
}
