#include "model/job.h"

#include "model/record/recorder.h"

Job *job_create(Arena *arena, const Model *model, const Options *options) {
    Job *job = ALLOCATE(arena, Job, 1);
    *job = (Job){.arena = arena, .context = arena_context(arena), .model = model, .options = options};
    job->checker = checker_create(arena, model);
    job->candidate = ALLOCATE(arena, double, model->variables.count);
    job->result = (Result){.status = LEADLINE_NUMERICAL_TROUBLE, .objective = NAN, .bound = NAN, .kkt_residual = NAN};
    job->result.x = ALLOCATE(arena, double, model->variables.count);
    job->result.duals = ALLOCATE(arena, double, model->constraints.count);
    job->result.reduced_costs = ALLOCATE(arena, double, model->variables.count);
    job->result.cone_duals = ALLOCATE(arena, double *, model->cones.count);
    return job;
}

Admission job_offer_point(Job *job, const double *x) {
    Result *result = &job->result;
    Context *context = job->context;
    int count = job->model->variables.count;
    COPY(job->candidate, x, count);
    Verdict verdict = checker_judge(job->checker, job->candidate);
    context->statistics.points_checked++;
    if (!verdict.feasible)
        return POINT_INFEASIBLE;
    bool improves = !result->has_point || model_sign(job->model) * (verdict.objective - result->objective) < 0.0;
    record_point(job->recorder, verdict.objective, job->candidate, improves);
    if (!improves)
        return POINT_NO_BETTER;

    if (job->options->save_history) {
        Incumbent incumbent = {verdict.objective, context_seconds(context),
                               DUPLICATE(job->arena, double, job->candidate, count)};
        LIST_PUSH(job->arena, result->history, incumbent);
    }
    COPY(result->x, job->candidate, count);
    result->objective = verdict.objective;
    result->has_point = true;
    result->has_duals = false;
    context->statistics.incumbents++;
    const leadline_callbacks *callbacks = &context->callbacks;
    if (callbacks->incumbent && callbacks->incumbent(callbacks->data, result->objective, result->x, count))
        context_stop(context, LEADLINE_INTERRUPTED);
    return POINT_IMPROVES;
}

double *job_cone_dual(Job *job, int cone) {
    double **dual = &job->result.cone_duals[cone];
    if (!*dual)
        *dual = ALLOCATE(job->arena, double, cone_dense_count(&job->model->cones.items[cone]));
    return *dual;
}

double job_allowed_gap(const Job *job, double objective) {
    return max_real(job->options->abs_gap, job->options->gap * fabs(objective));
}

bool job_gap_is_closed(const Job *job) {
    const Result *result = &job->result;
    return result->has_point && fabs(result->objective - result->bound) <= job_allowed_gap(job, result->objective);
}
