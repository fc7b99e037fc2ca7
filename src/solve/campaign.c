#include "solve/campaign.h"

#include "model/packing.h"
#include "solve/dispatch.h"
#include "solve/resuming.h"

typedef struct JobCampaign {
    Campaign campaign;
    Job *job;
    const Model *model; /* the job's own may be replaced by a restated one */
    Solver solver;
} JobCampaign;

static void offer(void *data, const double *x) {
    job_offer_point(((JobCampaign *)data)->job, x);
}

static void assign(void *data, Packer *assignment) {
    const JobCampaign *own = data;
    const Job *job = own->job;
    pack_count(assignment, own->solver);
    pack_raw(assignment, job->options, sizeof *job->options);
    pack_model(assignment, own->model);
    if (job->known_point)
        pack_reals(assignment, job->known_point, own->model->variables.count);
}

static void attach(JobCampaign *own, Job *job) {
    own->job = job;
    own->model = job->model;
    own->campaign.result = &job->result;
    own->campaign.point_size = job->model->variables.count;
    own->campaign.offer = offer;
    own->campaign.data = own;
    job->campaign = &own->campaign;
}

void work_on_assigned_job(Arena *arena, Seat *seat, void *data) {
    (void)data;
    JobCampaign own = {0};
    Unpacker assignment = campaign_join(&own.campaign, arena, seat);
    Solver solver = (Solver)unpack_count(&assignment);
    Options *options = ALLOCATE(arena, Options, 1);
    unpack_into(&assignment, options, sizeof *options);
    options->cluster = NULL;
    options->save_history = false;
    Job *job = job_create(arena, unpack_model(&assignment, arena), options);
    attach(&own, job);
    if (assignment.rest.size > 0) {
        double *known_point = ALLOCATE(arena, double, own.campaign.point_size);
        unpack_reals(&assignment, known_point, own.campaign.point_size);
        job->known_point = known_point;
    }
    solve_by_method(job, solver);
}

void campaign_begin(Job *job) {
    JobCampaign *own = ALLOCATE(job->arena, JobCampaign, 1);
    own->campaign = (Campaign){.assign = assign,
                               .work = work_on_assigned_job,
                               .preamble.arena = job->arena,
                               .counted_work = job->context->work};
    attach(own, job);
    context_limit_memory(job->context, job->options->memory_limit);
    if (job->options->checkpoint[0] || job->options->resume[0])
        begin_saving(job);
}

void campaign_enter(Job *job, Solver solver) {
    Campaign *campaign = job->campaign;
    ((JobCampaign *)campaign->data)->solver = solver;
    campaign->preamble.size = 0;
    if (campaign->saving)
        resume_method(job, solver);
    campaign->first_work = job->context->work;
}

void campaign_end(Job *job) {
    if (job->campaign->saving)
        end_saving(job);
    job->campaign = NULL;
}
