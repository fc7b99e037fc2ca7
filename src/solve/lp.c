/* --solver lp: a linear program by the simplex method. */
#include "solve/lp.h"

#include "base/numbers.h"
#include "solve/methods.h"

/* The checker moves a point into its bounds, and large coefficients magnify that move. So a point that it refuses is
 * sought again under a tighter tolerance. */
static const double TOLERANCES[] = {1e-7, 1e-9, 1e-11};

/* Returns NULL if the context stops. */
static const QuadraticProgram *linear_program(Job *job) {
    const char *reason = "it has integers or ordered sets";
    const QuadraticProgram *program =
        model_is_discrete(job->model) ? NULL : quadratic_program_create(job->arena, job->model, &reason);
    if (job->context->stopped)
        return NULL;
    if (program && sparse_entry_count(&program->hessian) == 0)
        return program;
    context_raise(job->context, LEADLINE_ERROR_UNSUPPORTED,
                  "the solver lp takes only linear programs, but %s; use the solver auto",
                  program ? "the objective is not linear" : reason);
}

Lp *linear_program_load(Arena *arena, const QuadraticProgram *program) {
    Lp *lp = lp_create(arena, program->variable_count);
    for (int column = 0; column < program->variable_count; column++) {
        lp_set_bounds(lp, column, program->lower[column], program->upper[column]);
        lp_set_cost(lp, column, program->cost[column]);
    }
    for (int row = 0; row < program->row_count; row++)
        lp_add_row(lp, sparse_line(&program->rows, row), sparse_line_length(&program->rows, row),
                   program->row_lower[row], program->row_upper[row]);
    return lp;
}

static void record_bound(Job *job, Lp *lp, double constant) {
    double bound = lp_safe_bound(lp) + constant, sign = model_sign(job->model);
    if (constant != 0.0)
        bound = nextafter(bound, -INFINITY);
    if (job->result.has_point) /* a point within the tolerances can be better than any exact one */
        bound = min_real(bound, sign * job->result.objective);
    job->result.bound = sign * bound;
}

static void record_duals(Job *job, Lp *lp) {
    double sign = model_sign(job->model);
    const double *duals = lp_duals(lp), *reduced_costs = lp_reduced_costs(lp);
    for (int row = 0; row < lp_row_count(lp); row++)
        job->result.duals[row] = sign * duals[row] + 0.0;
    for (int column = 0; column < lp_column_count(lp); column++)
        job->result.reduced_costs[column] =
            lp_column_state(lp, column) == LP_BASIC ? 0.0 : sign * reduced_costs[column] + 0.0;
    job->result.has_duals = true;
}

/* Returns whether the result is final. */
static bool record_result(Job *job, Lp *lp, LpStatus status, double constant) {
    Result *result = &job->result;
    if (status == LP_INFEASIBLE && !result->has_point) {
        result->status = LEADLINE_INFEASIBLE;
        return true;
    }
    if (status == LP_INFEASIBLE)
        return true;
    bool is_feasible = job_offer_point(job, lp_primal(lp)) != POINT_INFEASIBLE;
    if (status == LP_UNBOUNDED) {
        if (result->has_point)
            result->status = LEADLINE_UNBOUNDED;
        return result->has_point;
    }
    record_bound(job, lp, constant);
    if (status == LP_OPTIMAL && is_feasible)
        record_duals(job, lp);
    if (job_gap_is_closed(job))
        result->status = LEADLINE_OPTIMAL;
    else if (status == LP_STOPPED)
        result->status = job->context->stop_status;
    return result->status != LEADLINE_NUMERICAL_TROUBLE || status == LP_TROUBLE;
}

void solve_lp(Job *job) {
    Context *context = job->context;
    const QuadraticProgram *program = linear_program(job);
    if (!program) {
        job->result.status = context->stop_status;
        return;
    }
    Phase phase = context_enter_phase(context, PHASE_LOWER_SOLVER);
    Lp *lp = linear_program_load(job->arena, program);
    lp_choose_solver(lp, job->options->lpsolver);
    job->result.status = LEADLINE_NUMERICAL_TROUBLE;
    bool is_final = false;
    for (int k = 0; k < COUNT_OF(TOLERANCES) && !is_final; k++) {
        lp_set_feasibility_tolerance(lp, TOLERANCES[k]);
        LpStatus status = lp_solve(lp, INFINITY, LP_NO_ITERATION_LIMIT);
        context->statistics.iterations += lp_iterations(lp);
        is_final = record_result(job, lp, status, program->constant);
    }
    if (job->result.status == LEADLINE_NUMERICAL_TROUBLE)
        job->result.reason = "round-off kept the simplex method from a proof; scale the model's rows and variables";
    context_enter_phase(context, phase);
}
