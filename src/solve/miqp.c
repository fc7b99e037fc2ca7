/* The method miqp: branch and bound over linear or quadratic programs. */
#include "minlp/miqp/miqp.h"
#include "model/record/recorder.h"
#include "qp/program.h"
#include "solve/methods.h"
#include "solve/quadratic_job.h"

static double offer_point(void *data, const double *x) {
    const QuadraticJob *form = data;
    const Job *job = form->job;
    return quadratic_job_offer(form, x) == POINT_INFEASIBLE ? INFINITY : model_sign(job->model) * job->result.objective;
}

static void set_known_point(const QuadraticJob *form, TreeProblem *problem) {
    Job *job = form->job;
    problem->known_point = form->presolved ? form->presolved->known_point : job->known_point;
    if (!problem->known_point)
        return;
    double *x = DUPLICATE(job->arena, double, job->known_point, job->model->variables.count);
    problem->known_objective = problem->sign * checker_judge(job->checker, x).objective;
}

static void search(QuadraticJob *form) {
    Job *job = form->job;
    Miqp problem = {tree_problem_of_model(job->arena, form->model),
                    form->program,
                    NULL,
                    quadratic_job_start(form),
                    offer_point,
                    form};
    problem.tree.sign = model_sign(job->model);
    problem.tree.proves = form->is_convex;
    problem.tree.only_decides_feasibility = form->presolved && form->presolved->unbounded_if_feasible;
    problem.tree.campaign = job->campaign;
    set_known_point(form, &problem.tree);
    if (sparse_entry_count(&form->program->hessian) > 0)
        problem.workspace = qp_create_for_program(job->arena, job->options, form->program);
    record_variables(job->recorder, form->presolved ? form->presolved->original_variable : NULL,
                     form->program->variable_count);
    TreeResult result = miqp_search(job->arena, &problem, job->options);
    tree_report_to_job(&result, job);
    quadratic_job_finish(form);
}

/* The program without integers and sets, for a model that is one only after presolve. */
static const QuadraticProgram *presolved_relaxation(Job *job, bool *is_infeasible) {
    Model model = *job->model;
    model.variables.items = DUPLICATE(job->arena, Variable, model.variables.items, model.variables.count);
    model.ordered_sets.count = 0;
    for (int j = 0; j < model.variables.count; j++)
        model.variables.items[j].is_integer = false;
    QuadraticJob form = quadratic_job_presolved(job_create(job->arena, &model, job->options));
    *is_infeasible = !form.model;
    return form.program;
}

static void explain_infeasibility(Job *job, const QuadraticProgram *program) {
    bool is_root_infeasible = false;
    if (!program)
        program = presolved_relaxation(job, &is_root_infeasible);
    job->result.reason = is_root_infeasible ? MIQP_ROOT_INFEASIBLE : NULL;
    if (program)
        miqp_explain_infeasibility(qp_create_for_program(job->arena, job->options, program), &job->result);
}

static void report_multipliers(const QuadraticJob *direct) {
    Job *job = direct->job;
    Qp *workspace = qp_create_for_program(job->arena, job->options, direct->program);
    TreeProblem problem = tree_problem_of_model(job->arena, job->model);
    problem.proves = direct->is_convex;
    if (miqp_solve_fixed(workspace, &problem, job->result.x))
        qp_report_multipliers(workspace, problem.sign, &job->result);
}

void solve_miqp(Job *job) {
    QuadraticJob direct = quadratic_job_direct(job), form = quadratic_job_presolved(job);
    /* Presolve may use integrality in ways that cost the relaxation its convexity or its class. */
    if (direct.program && form.model && (!form.program || (direct.is_convex && !form.is_convex)))
        form = direct;
    form.is_convex |= direct.is_convex;
    if (form.program)
        search(&form);
    else
        quadratic_job_refuse(&form, "miqp");

    leadline_status status = job->result.status;
    if (status == LEADLINE_INFEASIBLE || status == LEADLINE_LOCALLY_INFEASIBLE)
        explain_infeasibility(job, direct.program);
    else if (direct.program && job->result.has_point && status != LEADLINE_UNBOUNDED && !job->context->stopped)
        report_multipliers(&direct);
}
