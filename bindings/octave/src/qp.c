/* The command `qp`: a QP, or with `searches` an MIQP, from arrays. inst/private/run_qp.m makes the request. */
#include "arrays.h"
#include "callbacks.h"
#include "result.h"

static int multiply(void *data, int variable_count, const double *vector, double *product) {
    return call_function(data, "product", 1, (mxArray *[]){new_column(vector, variable_count)}, product,
                         variable_count);
}

static void set_data(Session *session, Sparse a) {
    const mxArray *request = session->request;
    leadline_qp *qp = session->qp;
    int n = a.column_count, m = a.row_count;
    session_check(session, leadline_qp_set_sparse_matrix(qp, a.count, a.rows, a.columns, a.values));
    session_check(session, leadline_qp_set_cost(qp, read_reals(session, request, "cost", n), 0.0));
    session_check(session, leadline_qp_set_bounds(qp, read_reals(session, request, "lower", n),
                                                  read_reals(session, request, "upper", n)));
    session_check(session, leadline_qp_set_row_bounds(qp, read_reals(session, request, "row_lower", m),
                                                      read_reals(session, request, "row_upper", m)));
    if (mxIsEmpty(field(session, request, "product"))) {
        Sparse h = read_sparse(session, request, "hessian", n, n);
        session_check(session, leadline_qp_set_sparse_hessian(qp, h.count, h.rows, h.columns, h.values));
    } else {
        session_check(session, leadline_qp_set_hessian_product(qp, multiply, session));
    }
}

static void set_start(Session *session, int n) {
    session_check(session,
                  leadline_qp_set_start(session->qp, read_optional_reals(session, session->request, "start", n)));
    const mxArray *bytes = field(session, session->request, "active_set");
    if (mxIsUint8(bytes) && !mxIsEmpty(bytes))
        session_check(session, leadline_qp_set_active_set(session->qp, mxGetData(bytes), count_of(bytes)));
}

static void set_discrete_part(Session *session, int n) {
    int count = 0;
    const int *integers = read_indices(session, session->request, "integers", n, &count);
    session_check(session, leadline_miqp_set_integers(session->qp, count, integers,
                                                      read_integers(session, session->request, "priorities", count)));
    const OrderedSet *sets = read_sets(session, n, &count);
    for (const OrderedSet *set = sets; set < sets + count; set++)
        session_check(session, leadline_miqp_add_ordered_set(session->qp, set->order, set->priority, set->count,
                                                             set->members, set->weights));
}

static leadline_error solve_continuous(Session *session, const leadline_callbacks *callbacks) {
    return leadline_qp_solve(session->qp, session->options, callbacks);
}

static leadline_error search(Session *session, const leadline_callbacks *callbacks) {
    return leadline_miqp_solve(session->qp, session->options, callbacks);
}

static mxArray *describe_states(const leadline_qp_state *states, int count) {
    double *numbers = states ? TEMPORARY(double, count) : NULL;
    for (int k = 0; states && k < count; k++)
        numbers[k] = states[k];
    return new_column(numbers, count);
}

static mxArray *describe_active_set(leadline_qp *qp) {
    size_t size = leadline_qp_active_set_size(qp);
    mxArray *bytes = mxCreateNumericMatrix((mwSize)size, 1, mxUINT8_CLASS, mxREAL);
    bool has_one = leadline_qp_get_active_set(qp, mxGetData(bytes), size) == LEADLINE_OK;
    return has_one ? bytes : mxCreateNumericMatrix(0, 1, mxUINT8_CLASS, mxREAL);
}

mxArray *solve_qp(Session *session) {
    Sparse a = read_sparse(session, session->request, "matrix", ANY_COUNT, ANY_COUNT);
    int n = a.column_count, m = a.row_count;
    leadline_qp *qp = session->qp = leadline_qp_create(n, m);
    session_check(session, qp ? LEADLINE_OK : LEADLINE_ERROR_MEMORY);
    set_data(session, a);
    set_start(session, n);
    bool searches = read_real(session, session->request, "searches") != 0.0;
    if (searches)
        set_discrete_part(session, n);
    run_watched(session, searches ? search : solve_continuous);

    mxArray *answer = new_struct();
    put(answer, "result", describe_result(session, leadline_qp_result(qp)));
    put(answer, "x", new_column(leadline_qp_iterate(qp), n));
    put(answer, "gradient", new_column(leadline_qp_gradient(qp), n));
    put(answer, "variable_states", describe_states(leadline_qp_variable_states(qp), n));
    put(answer, "row_states", describe_states(leadline_qp_row_states(qp), m));
    put_real(answer, "violation", leadline_qp_violation(qp));
    put_real(answer, "free_dimension", leadline_qp_free_dimension(qp));
    put(answer, "active_set", describe_active_set(qp));
    put_flag(answer, "root_is_infeasible", leadline_miqp_root_is_infeasible(qp));
    return answer;
}
