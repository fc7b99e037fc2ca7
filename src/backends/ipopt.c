/* The interface is declared here, so that Ipopt's headers are not needed. Its truth values were int before 3.14 and are
 * bool since: we give int and take bool, which suits both. */
#include "backends/ipopt.h"

#include <limits.h>

#include "base/numbers.h"

typedef int Evaluate(int n, const double *x, bool is_new, double *answer, void *data);
typedef int EvaluateRows(int n, const double *x, bool is_new, int m, double *answer, void *data);
typedef int EvaluateJacobian(int n, const double *x, bool is_new, int m, int count, int *rows, int *columns,
                             double *answer, void *data);
typedef int EvaluateHessian(int n, const double *x, bool is_new, double objective_weight, int m,
                            const double *row_weights, bool has_new_weights, int count, int *rows, int *columns,
                            double *answer, void *data);
typedef int Report(int mode, int iteration, double objective, double violation, double dual_error, double barrier,
                   double step_length, double regularisation, double dual_share, double primal_share, int trials,
                   void *data);

enum { SOLVE_SUCCEEDED, SOLVED_TO_ACCEPTABLE_LEVEL, INFEASIBLE_PROBLEM_DETECTED, USER_REQUESTED_STOP = 5 };
/* Approximate minimum degree, with dense rows set aside. Scotch, which MUMPS would choose, orders differently each run.
 */
enum { MUMPS_QAMD_ORDERING = 6 };

static Library ipopt_file = {
    .name = "Ipopt",
    .path = LEADLINE_IPOPT_LIBRARY,
    .remedy = "Install it (on Debian: apt-get install coinor-libipopt-dev), then configure and build leadline again.",
    .lock = PTHREAD_MUTEX_INITIALIZER};

static struct {
    void *(*create)(int n, double *lower, double *upper, int m, double *row_lower, double *row_upper,
                    int jacobian_count, int hessian_count, int first_index, Evaluate *objective, EvaluateRows *rows,
                    Evaluate *gradient, EvaluateJacobian *jacobian, EvaluateHessian *hessian);
    void (*destroy)(void *problem);
    bool (*set_text)(void *problem, const char *option, const char *value);
    bool (*set_real)(void *problem, const char *option, double value);
    bool (*set_integer)(void *problem, const char *option, int value);
    bool (*set_report)(void *problem, Report *report);
    int (*solve)(void *problem, double *x, double *rows, double *objective, double *multipliers,
                 double *lower_multipliers, double *upper_multipliers, void *data);
    /* NULL unless its BLAS is OpenBLAS. */
    int (*blas_threads)(void);
    void (*set_blas_threads)(int count);
} ipopt;

static void load(void) {
    const Symbol symbols[] = {
        {"CreateIpoptProblem", &ipopt.create},
        {"FreeIpoptProblem", &ipopt.destroy},
        {"AddIpoptStrOption", &ipopt.set_text},
        {"AddIpoptNumOption", &ipopt.set_real},
        {"AddIpoptIntOption", &ipopt.set_integer},
        {"SetIntermediateCallback", &ipopt.set_report},
        {"IpoptSolve", &ipopt.solve},
    };
    library_load(&ipopt_file, symbols, COUNT_OF(symbols));
    if (ipopt_file.handle && library_find(&ipopt_file, (Symbol){"openblas_get_num_threads", &ipopt.blas_threads}))
        library_find(&ipopt_file, (Symbol){"openblas_set_num_threads", &ipopt.set_blas_threads});
}

const Library *ipopt_library(void) {
    static pthread_once_t ipopt_once = PTHREAD_ONCE_INIT;
    pthread_once(&ipopt_once, load);
    return &ipopt_file;
}

bool ipopt_is_available(void) {
    return *ipopt_library()->failure == '\0';
}

typedef struct Session {
    const IpoptTask *task;
    Shield shield;
    int outer_blas_threads;
    /* The callback that is running, and its outcome. */
    const IpoptRequest *request;
    const IpoptProgress *progress;
    bool succeeded;
} Session;

/* MUMPS is not thread-safe, so Ipopt's own code runs under the lock. BLAS threads would make round-off vary. */
static void enter(Session *session) {
    pthread_mutex_lock(&ipopt_file.lock);
    session->outer_blas_threads = ipopt.set_blas_threads ? ipopt.blas_threads() : 1;
    if (session->outer_blas_threads > 1)
        ipopt.set_blas_threads(1);
}

static void leave(const Session *session) {
    if (session->outer_blas_threads > 1)
        ipopt.set_blas_threads(session->outer_blas_threads);
    pthread_mutex_unlock(&ipopt_file.lock);
}

static void run_callback(void *data) {
    Session *session = data;
    const IpoptTask *task = session->task;
    session->succeeded =
        session->request ? task->answer(task->data, session->request) : task->goes_on(task->data, session->progress);
}

static int call_back(Session *session, const IpoptRequest *request, const IpoptProgress *progress) {
    session->request = request;
    session->progress = progress;
    leave(session);
    bool succeeded = shield_call(&session->shield, run_callback, session) && session->succeeded;
    enter(session);
    return succeeded;
}

static int evaluate_objective(int n, const double *x, bool is_new, double *answer, void *data) {
    (void)n, (void)is_new;
    return call_back(data, &(IpoptRequest){IPOPT_OBJECTIVE, x, .answer = answer}, NULL);
}

static int evaluate_gradient(int n, const double *x, bool is_new, double *answer, void *data) {
    (void)n, (void)is_new;
    return call_back(data, &(IpoptRequest){IPOPT_GRADIENT, x, .answer = answer}, NULL);
}

static int evaluate_rows(int n, const double *x, bool is_new, int m, double *answer, void *data) {
    (void)n, (void)is_new, (void)m;
    return call_back(data, &(IpoptRequest){IPOPT_ROWS, x, .answer = answer}, NULL);
}

static int list_entries(IpoptPattern pattern, int row_count, int *rows, int *columns) {
    for (int i = 0; pattern.start && i < row_count; i++)
        for (int p = pattern.start[i]; p < pattern.start[i + 1]; p++) {
            rows[p] = i;
            columns[p] = pattern.index[p];
        }
    return true;
}

static int evaluate_jacobian(int n, const double *x, bool is_new, int m, int count, int *rows, int *columns,
                             double *answer, void *data) {
    (void)n, (void)is_new, (void)count;
    Session *session = data;
    return answer ? call_back(session, &(IpoptRequest){IPOPT_JACOBIAN, x, .answer = answer}, NULL)
                  : list_entries(session->task->jacobian, m, rows, columns);
}

static int evaluate_hessian(int n, const double *x, bool is_new, double objective_weight, int m,
                            const double *row_weights, bool has_new_weights, int count, int *rows, int *columns,
                            double *answer, void *data) {
    (void)is_new, (void)m, (void)has_new_weights;
    Session *session = data;
    if (count == 0)
        return true;
    return answer ? call_back(session, &(IpoptRequest){IPOPT_HESSIAN, x, objective_weight, row_weights, answer}, NULL)
                  : list_entries(session->task->hessian, n, rows, columns);
}

static int report(int mode, int iteration, double objective, double violation, double dual_error, double barrier,
                  double step_length, double regularisation, double dual_share, double primal_share, int trials,
                  void *data) {
    (void)regularisation, (void)dual_share, (void)trials;
    IpoptProgress progress = {
        iteration, mode != 0, objective, violation, dual_error, barrier, primal_share * step_length};
    return call_back(data, NULL, &progress);
}

static bool set_options(void *problem, const IpoptTask *task) {
    return ipopt.set_integer(problem, "print_level", 0) && ipopt.set_text(problem, "sb", "yes") &&
           ipopt.set_text(problem, "option_file_name", "") && ipopt.set_integer(problem, "max_iter", INT_MAX) &&
           ipopt.set_real(problem, "tol", task->tolerance) &&
           ipopt.set_real(problem, "compl_inf_tol", 10 * task->tolerance) &&
           ipopt.set_real(problem, "constr_viol_tol", task->feasibility_tolerance) &&
           ipopt.set_real(problem, "acceptable_constr_viol_tol", 10 * task->feasibility_tolerance) &&
           ipopt.set_real(problem, "bound_relax_factor", 0.0) &&
           ipopt.set_text(problem, "hessian_approximation", task->hessian.start ? "exact" : "limited-memory") &&
           ipopt.set_text(problem, "linear_solver", "mumps") &&
           ipopt.set_integer(problem, "mumps_pivot_order", MUMPS_QAMD_ORDERING) && ipopt.set_report(problem, report);
}

static IpoptClaim claim_of(int status) {
    if (status == SOLVE_SUCCEEDED || status == SOLVED_TO_ACCEPTABLE_LEVEL)
        return IPOPT_CONVERGED;
    return status == INFEASIBLE_PROBLEM_DETECTED ? IPOPT_INFEASIBLE
           : status == USER_REQUESTED_STOP       ? IPOPT_STOPPED
                                                 : IPOPT_FAILED;
}

IpoptClaim ipopt_solve(Context *context, const IpoptTask *task) {
    int n = task->variable_count, m = task->row_count;
    Session session = {.task = task, .shield = {context, LEADLINE_OK}};
    IpoptClaim claim = IPOPT_FAILED;
    context->statistics.ipopt_solves++;
    enter(&session);
    void *problem =
        ipopt.create(n, task->lower, task->upper, m, task->row_lower, task->row_upper, task->jacobian.start[m],
                     task->hessian.start ? task->hessian.start[n] : 0, 0, evaluate_objective, evaluate_rows,
                     evaluate_gradient, evaluate_jacobian, evaluate_hessian);
    if (problem && set_options(problem, task))
        claim = claim_of(ipopt.solve(problem, task->x, NULL, NULL, task->duals, NULL, NULL, &session));
    if (problem)
        ipopt.destroy(problem);
    leave(&session);
    shield_lower(&session.shield);
    for (int i = 0; i < m; i++) /* Ipopt adds the rows to its Lagrangian, and we subtract them */
        task->duals[i] = -task->duals[i];
    return claim;
}
