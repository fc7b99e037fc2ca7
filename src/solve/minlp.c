/* --solver minlp and minlp-early: branch and bound over SQP on the presolved model. */
#include "solve/methods.h"

#include "minlp/nlp_search.h"
#include "model/convexity.h"
#include "model/record/recorder.h"
#include "presolve/presolve.h"

typedef struct Reduction {
    Job *job;
    Presolved *presolved;
    double *original_x;
} Reduction;

static double offer_reduced_point(void *data, const double *x) {
    Reduction *reduction = data;
    Job *job = reduction->job;
    presolve_restore(reduction->presolved, x, reduction->original_x);
    if (job_offer_point(job, reduction->original_x) == POINT_INFEASIBLE)
        return NAN;
    return model_sign(job->model) * job->result.objective;
}

static void search_reduced_model(Arena *arena, Reduction *reduction, bool branches_early) {
    Job *job = reduction->job;
    const Model *model = reduction->presolved->model;
    NlpSearch search = {.problem = nlp_from_model(arena, model),
                        .tree = tree_problem_of_model(arena, model),
                        .start = nlp_model_start(arena, model),
                        .model = model,
                        .branches_early = branches_early,
                        .offer = offer_reduced_point,
                        .data = reduction};
    Interval *sides = ALLOCATE(arena, Interval, model->constraints.count);
    /* Differences prove nothing. */
    bool is_convex = job->options->gradients == GRADIENTS_EXACT && model_is_convex(arena, model, sides);
    search.sides = is_convex ? sides : NULL;
    search.tree.proves = is_convex || job->options->assume_convex;
    search.tree.sign = model_sign(job->model);
    search.tree.only_decides_feasibility = reduction->presolved->unbounded_if_feasible;
    search.tree.campaign = job->campaign;
    if (search.tree.proves && job->known_point && reduction->presolved->known_point) {
        COPY(job->candidate, job->known_point, job->model->variables.count);
        search.tree.known_objective = search.tree.sign * checker_judge(job->checker, job->candidate).objective;
        search.tree.known_point = reduction->presolved->known_point;
    }
    context_log(job->context, LEADLINE_LOG_INFO, "%s",
                search.tree.proves ? "The relaxation is taken as convex, so the search proves its answer."
                                   : "The relaxation is not known to be convex, so the search is a heuristic.");
    record_variables(job->recorder, reduction->presolved->original_variable, model->variables.count);
    TreeResult result = nlp_tree_search(arena, &search, job->options);
    tree_report_to_job(&result, job);
}

static void solve_by_branching(Job *job, bool branches_early) {
    Arena *arena = arena_create(job->arena);
    Reduction reduction = {job, presolve(arena, job), ALLOCATE(arena, double, job->model->variables.count)};
    Result *result = &job->result;
    if (reduction.presolved->model) {
        search_reduced_model(arena, &reduction, branches_early);
    } else {
        bool proves = job->options->assume_convex || model_is_convex(arena, job->model, NULL);
        result->status = proves ? LEADLINE_INFEASIBLE : LEADLINE_LOCALLY_INFEASIBLE;
        result->reason = "presolve found no feasible point";
    }
    if (reduction.presolved->unbounded_if_feasible && result->status != LEADLINE_INFEASIBLE) {
        result->bound = NAN;
        if (result->has_point) {
            result->status = LEADLINE_UNBOUNDED;
            result->reason = "a variable improves the objective without limit";
        }
    }
    arena_destroy(arena);
}

void solve_minlp(Job *job) {
    solve_by_branching(job, false);
}

void solve_minlp_early(Job *job) {
    solve_by_branching(job, true);
}
