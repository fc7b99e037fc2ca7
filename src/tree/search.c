/* A search from start to end: alone or with a team, until the tree is exhausted or a limit is met. */
#include "tree/leaves.h"
#include "tree/saving.h"
#include "tree/team/team.h"

/* The search is depth-first while less than this share of the memory limit is left. */
static const double RESERVE_SHARE = 0.2;

void tree_check_limits(Tree *tree) {
    double lowertarget = tree->problem.sign * tree->options->lowertarget;
    if (tree->context->stopped)
        tree_conclude(tree, tree->context->stop_status, NULL);
    else if (tree->has_point && !isnan(lowertarget) && tree_bound(tree) >= lowertarget)
        tree_conclude(tree, LEADLINE_TARGET_REACHED, "the bound reached lowertarget");
    else if (tree->nodes + tree->elsewhere.nodes >= tree->options->node_limit)
        tree_conclude(tree, LEADLINE_NODE_LIMIT, NULL);
}

/* An empty tree is no licence to claim anything: the bounds of the nodes that were closed decide. */
static void conclude_exhausted(Tree *tree) {
    bool proves = tree->problem.proves, root_infeasible = tree->result.root_infeasible;
    bool gave_up = tree->unresolved_nodes > 0 && max_real(tree->unresolved_bound, tree->earlier_bound) < tree->cutoff;
    if (tree->has_point && !proves)
        tree_conclude(tree, LEADLINE_LOCAL_OPTIMAL, gave_up ? "some nodes could not be solved" : NULL);
    else if (tree->has_point && tree_bound(tree) >= tree->cutoff)
        tree_conclude(tree, LEADLINE_OPTIMAL, NULL);
    else if (gave_up || (proves && tree_bound(tree) < tree->cutoff))
        tree_conclude(tree, LEADLINE_NUMERICAL_TROUBLE, "some nodes could be neither closed nor split");
    else if (isfinite(tree->incumbent))
        tree_conclude(tree, LEADLINE_TARGET_REACHED, "no point beats the cutoff");
    else if (tree->earlier_bound == INFINITY)
        tree_conclude(tree, LEADLINE_INFEASIBLE, "the run that wrote the checkpoint proved it");
    else
        tree_conclude(tree, proves ? LEADLINE_INFEASIBLE : LEADLINE_LOCALLY_INFEASIBLE,
                      root_infeasible ? "the root is infeasible" : "the root is feasible, but none of its branches");
    tree->result.root_infeasible = root_infeasible;
}

static void explore(void *data) {
    Tree *tree = data;
    while (!tree->concluded && tree_has_work_left(tree)) {
        tree_check_limits(tree);
        if (!tree->concluded && team_is_due(tree))
            team_lead(tree);
        else if (!tree->concluded)
            tree_process_next_node(tree);
    }
    if (!tree->concluded)
        conclude_exhausted(tree);
    leaves_note_queue(tree);
}

/* The processor may have been left in any state, but the tree has not, and the best point is safe in the result. */
static void survive_lack_of_memory(Tree *tree) {
    context_stop(tree->context, LEADLINE_MEMORY_LIMIT);
    tree->concluded = false;
    tree_conclude(tree, LEADLINE_MEMORY_LIMIT, "the system had no more memory to give");
    tree->result.was_unwound = true;
    if (tree->team)
        team_give_up(tree);
}

static void count_effort(const Tree *tree) {
    Context *context = tree->context;
    Campaign *campaign = tree->problem.campaign;
    int64_t work = context->work - (campaign ? campaign->counted_work : tree->first_work);
    if (campaign) {
        campaign->counted_work = context->work;
        campaign->first_work += context->work - tree->first_work;
    }
    context->statistics.work += work;
    context->statistics.critical_work += work;
    context->statistics.open_nodes += tree->queue.heap.count;
    context->statistics.node_bytes += (int64_t)tree_node_bytes(tree);
}

/* Returns an error that is to be raised again, once the workers have gone. */
static leadline_error explore_and_save(Tree *tree) {
    Context *context = tree->context;
    leadline_callbacks callbacks = context->callbacks;
    struct Recorder *recorder = context->recorder;
    context->pulse = saving_pulse(tree);
    leadline_error error = context_protect(context, explore, tree);
    context->pulse = (Pulse){0};
    if (error == LEADLINE_ERROR_MEMORY) {
        /* A search within the search may have set them aside. */
        context->callbacks = callbacks;
        context->recorder = recorder;
        survive_lack_of_memory(tree);
    } else if (error != LEADLINE_OK) {
        return error;
    }
    count_effort(tree);
    save_finally(tree);
    return LEADLINE_OK;
}

static void search_for_user(Tree *tree) {
    Context *context = tree->context;
    context->statistics.workers = 1;
    context->statistics.open_nodes = context->statistics.node_bytes = 0;
    resume_search(tree);
    leaves_begin(tree);
    tree->memory_reserve = (size_t)(RESERVE_SHARE * (double)context->memory_limit);
    team_plan(tree);
    Heartbeat outer = context->heartbeat;
    context->heartbeat = tree_heartbeat(tree);
    leadline_error error = explore_and_save(tree);
    context->heartbeat = outer;
    team_dismiss(tree);
    if (error != LEADLINE_OK)
        context_raise(context, error, "%s", context->message);
}

TreeResult tree_search(Tree *tree, NodeProcessor processor) {
    tree->processor = processor;
    if (tree->problem.is_silent) {
        tree->hiring_work = INT64_MAX;
        explore(tree);
    } else if (tree_worker(tree) > 0) {
        team_follow(tree);
    } else {
        search_for_user(tree);
    }

    bool has_bound = tree->problem.proves && tree->result.status != LEADLINE_UNBOUNDED;
    tree->result.bound = has_bound ? tree->problem.sign * tree_bound(tree) : NAN;
    tree->result.nodes = tree_node_count(tree);
    if (!tree_has_work_left(tree)) {
        tree->closed_bound = min_real(tree->closed_bound, queue_least_bound(&tree->queue));
        tree->queue.heap.count = 0;
    }
    tree_announce(tree, tree->is_restarted ? "restart" : "end", true);
    tree->closed_bound = min_real(tree->closed_bound, tree_open_bound(tree));
    tree->node = NULL;
    tree->queue = (Queue){0};
    arena_destroy(tree->slab.arena);
    return tree->result;
}
