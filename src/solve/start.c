#include "solve/start.h"

#include "base/numbers.h"

void offer_given_start(Job *job) {
    const Model *model = job->model;
    for (int j = 0; j < model->variables.count; j++)
        if (isnan(model->variables.items[j].start))
            return;
    double *x = ALLOCATE(job->arena, double, model->variables.count);
    for (int j = 0; j < model->variables.count; j++)
        x[j] = model->variables.items[j].start;
    if (model->variables.count > 0 && job_offer_point(job, x) == POINT_IMPROVES)
        job->result.kkt_residual = NAN;
    arena_free(job->arena, x);
}
