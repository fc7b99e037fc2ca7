/* Sets up a search: presolve, lift, and hand the root to the tree. */
#include "global/global.h"

#include "global/branch/spatial.h"
#include "global/conic/conic.h"
#include "global/conic/points.h"
#include "global/cuts/separation.h"
#include "global/elimination/node.h"
#include "global/gap_record.h"
#include "global/heuristics/heuristics.h"
#include "global/node.h"
#include "global/quadratic/node.h"
#include "global/restart.h"
#include "global/sharing.h"
#include "global/symmetry/symmetry.h"
#include "global/tighten/by_lp.h"
#include "global/tighten/conflicts.h"
#include "global/trace.h"

static void release_snapshot(void *data, Payload snapshot) {
    relaxation_release(data, snapshot);
}

static void create_tree(Search *search) {
    const Lifted *lifted = search->lifted;
    int count = lifted->columns.count;
    bool *is_integer = ALLOCATE(search->arena, bool, count);
    int *priority = ALLOCATE(search->arena, int, count);
    for (int j = 0; j < lifted->variable_count; j++) {
        is_integer[j] = lifted->model->variables.items[j].is_integer;
        priority[j] = lifted->model->variables.items[j].priority;
        search->integer_count += is_integer[j];
    }
    TreeProblem problem = {.variable_count = count,
                           .box = lifted->box.items,
                           .is_integer = is_integer,
                           .priority = priority,
                           .sets = lifted->model->ordered_sets.items,
                           .set_count = lifted->model->ordered_sets.count,
                           .sign = model_sign(search->job->model),
                           .proves = true,
                           .is_silent = search->is_nested,
                           .only_decides_feasibility = search->presolved->unbounded_if_feasible,
                           .model = lifted->model,
                           .campaign = search->job->campaign};
    trace_begin(search, &problem);
    Options *options = DUPLICATE(search->arena, Options, search->options, 1);
    if (search->presolved->unbounded_if_feasible) /* any point leads below any cutoff */
        options->cutoff = NAN;
    search->tree = tree_create(search->arena, &problem, options);
    tree_on_release(search->tree, release_snapshot, search->relaxation);
    sharing_begin(search);
}

static void log_lifting(const Search *search) {
    const Lifted *lifted = search->lifted;
    int convex = lifted->convex_functions.count, nonconvex = 0;
    for (int t = 0; t < lifted->terms.count; t++) {
        const Term *term = &lifted->terms.items[t];
        nonconvex += (term->enforced & ~term->convex) != 0;
        convex += term->enforced != NO_SIDES && !(term->enforced & ~term->convex);
    }
    for (int k = 0; k < lifted->cones.count; k++)
        convex += lifted->cones.items[k].is_enforced;
    context_log(search->context, LEADLINE_LOG_INFO,
                "Presolved: variables %d, integers %d, constraints %d; terms %d convex, %d nonconvex",
                lifted->variable_count, search->integer_count, lifted->model->constraints.count, convex, nonconvex);
}

/* A search inside another has the cuts of that one. */
static const Model *break_symmetry(Search *search) {
    const Model *model = search->presolved->model;
    if (search->options->symmetry && search->options->presolve && !search->is_nested && !search->context->stopped)
        search->symmetry = find_symmetry(search->arena, model);
    if (!search->symmetry)
        return model;
    context_log(search->context, LEADLINE_LOG_INFO, "Symmetry: generators %d", search->symmetry->generator_count);
    return with_symmetry_cuts(search->arena, model, search->symmetry);
}

static void prepare(Search *search) {
    Arena *arena = search->arena;
    Lifted *lifted = search->lifted = lift(arena, break_symmetry(search));
    search->x = ALLOCATE(arena, double, lifted->columns.count);
    search->candidate = ALLOCATE(arena, double, lifted->variable_count);
    search->restored = ALLOCATE(arena, double, search->job->model->variables.count);
    search->propagation = propagation_create(arena, lifted);
    search->relaxation = relaxation_create(arena, lifted);
    lp_choose_solver(search->relaxation->lp, search->options->lpsolver);
    search->separation = separation_create(search);
    search->lp_tightener = lp_tightener_create(search);
    search->conflicts = conflicts_create(search);
    search->brancher = spatial_brancher_create(search);
    search->heuristics = heuristics_create(search);
    search->conic = conic_create(search);
    search->elimination = elimination_create(search);
    search->moment_route = moment_route_create(search);
    search->gap_record = gap_record_create(search);
    record_variables(search->job->recorder, search->presolved->original_variable, lifted->variable_count);
    create_tree(search);
}

static void report_infeasible(Job *job) {
    job->result.status = LEADLINE_INFEASIBLE;
    job->result.reason = "presolve found a contradiction";
    job->result.bound = model_sign(job->model) * INFINITY;
}

static NodeOutcome process_node(void *data, Tree *tree, Visit *visit) {
    Search *search = data;
    search->visit = visit;
    if (search->context->work >= search->last_work) {
        tree_conclude(tree, LEADLINE_ITERATION_LIMIT, NULL);
        return NODE_INTERRUPTED;
    }
    Phase outer = context_enter_phase(search->context, search->is_nested ? PHASE_HEURISTICS : PHASE_LOWER_SOLVER);
    bool is_conic = search->conic && search->conic->route == ROUTE_SDP;
    NodeOutcome outcome = NODE_UNRESOLVED;
    if (!settle_by_elimination(search, &outcome) && !process_moment_node(search, &outcome))
        outcome = is_conic ? process_conic_node(search) : process_spatial_node(search);
    if (outcome == NODE_SPLIT && search_is_at_root(search))
        share_root(search);
    context_enter_phase(search->context, outer);
    return outcome;
}

static void search_presolved(Search *search, double inherited_bound) {
    Job *job = search->job;
    if (!search->is_nested)
        log_lifting(search);
    if (!search->is_nested && search->conic)
        conic_log_route(search);
    tree_inherit_bound(search->tree, inherited_bound);
    if (job->result.has_point)
        tree_report_point(search->tree, model_sign(job->model) * job->result.objective, "start");
    propagation_set_cutoff(search->propagation, search_objective_limit(search));
    if (search->presolved->earlier) {
        inherit_incumbent(search);
    } else if (tree_worker(search->tree) == 0) {
        look_for_first_conic_point(search);
        try_given_start(search);
    }
    TreeResult result = tree_search(search->tree, (NodeProcessor){process_node, search});
    tree_report_to_job(&result, job);
    if (result.was_unwound)
        search->successor = NULL;
    else
        gap_record_finish(search);
    if (search->presolved->unbounded_if_feasible && job->result.has_point)
        job->result.status = LEADLINE_UNBOUNDED;
    if (search->presolved->unbounded_if_feasible && result.status != LEADLINE_INFEASIBLE)
        job->result.bound = NAN;
}

static void solve(Job *job, bool is_nested, int64_t last_work) {
    Context *context = job->context;
    Search common = {.lasting = arena_create(job->arena),
                     .context = context,
                     .options = job->options,
                     .job = job,
                     .is_nested = is_nested,
                     .first_work = context->work,
                     .last_work = last_work,
                     .random = {(uint64_t)job->options->seed}};
    Phase phase = is_nested ? PHASE_HEURISTICS : PHASE_PRESOLVE, outer = context_enter_phase(context, phase);
    Presolved *presolved = repeat_restarts(common.lasting, job, presolve(common.lasting, job));
    context_enter_phase(context, outer);
    if (!presolved->model)
        report_infeasible(job);
    for (double bound = -INFINITY; presolved && presolved->model;) {
        Search search = common;
        search.arena = arena_create(common.lasting);
        search.presolved = presolved;
        context_enter_phase(context, phase);
        prepare(&search);
        context_enter_phase(context, outer);
        search_presolved(&search, bound);
        bound = model_sign(job->model) * job->result.bound;
        presolved = search.successor;
        arena_destroy(search.arena);
    }
    arena_destroy(common.lasting);
}

void global_solve(Job *job) {
    solve(job, false, INT64_MAX);
}

void global_solve_nested(Job *job, int64_t work_limit) {
    /* Its points are of another problem, so they are not the user's to see. */
    Context *context = job->context;
    leadline_callbacks callbacks = context->callbacks;
    Statistics before = context->statistics;
    context->callbacks.incumbent = NULL;
    solve(job, true, context->work + work_limit);
    context->callbacks = callbacks;
    context->statistics.incumbents = before.incumbents;
    context->statistics.unresolved_nodes = before.unresolved_nodes;
}
