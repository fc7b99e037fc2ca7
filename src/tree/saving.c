#include "tree/saving.h"

#include "tree/subtree.h"
#include "tree/team/team.h"

/* However short the interval, the search gets this many times as long as a checkpoint took. */
static const double REST_AFTER_WRITING = 2.0;
/* However long, a young run is saved after this many seconds, and again whenever it has grown by this share. */
static const double EARLY_SECONDS = 1.0, EARLY_SHARE = 0.25;

typedef struct Attempt {
    Saving *saving;
    Arena *arena;
    Tree *tree; /* to take the checkpoint from, or NULL */
    Checkpoint checkpoint;
} Attempt;

static Saving *saving_of(const Tree *tree) {
    return tree->problem.campaign ? tree->problem.campaign->saving : NULL;
}

static bool writes(const Tree *tree) {
    const Saving *saving = saving_of(tree);
    return saving && saving->path && !saving->is_final;
}

static bool bounds_user_model(const Tree *tree) {
    return tree->problem.proves && !tree->problem.only_decides_feasibility;
}

Checkpoint saving_summary(const Campaign *campaign, double bound, int64_t nodes) {
    const Saving *saving = campaign->saving;
    const Context *context = arena_context(saving->arena);
    Checkpoint checkpoint = saving->earlier;
    checkpoint.nodes += nodes;
    checkpoint.seconds += context_seconds(context);
    checkpoint.statistics = context->statistics;
    checkpoint.statistics.checkpoints++;
    if (bound > checkpoint.bound) {
        checkpoint.bound = bound;
        checkpoint.assumes_convexity = saving->options->assume_convex;
    }
    checkpoint.point = campaign->result->has_point ? campaign->result->x : NULL;
    return checkpoint;
}

static Frontier frontier_of(Tree *tree, Arena *arena) {
    Packer packer = {.arena = arena};
    pack_root(&packer, tree);
    size_t begun = pack_block_begin(&packer);
    pack_open_nodes(&packer, tree);
    pack_block_end(&packer, begun);
    if (tree->team)
        team_pack_open_nodes(&packer, tree);
    return (Frontier){.method = saving_of(tree)->method,
                      .problem = tree_fingerprint(tree),
                      .discarded_bound = tree_discarded_bound(tree),
                      .unresolved_bound = tree->unresolved_bound,
                      .unresolved_nodes = tree->unresolved_nodes,
                      .preamble = packed(&tree->problem.campaign->preamble),
                      .tree = packed(&packer)};
}

static void write_file(void *data) {
    Attempt *attempt = data;
    Tree *tree = attempt->tree;
    attempt->arena = arena_create(attempt->saving->arena);
    if (tree) {
        double bound = bounds_user_model(tree) ? tree_bound(tree) : -INFINITY;
        attempt->checkpoint = saving_summary(tree->problem.campaign, bound, tree_node_count(tree));
        if (team_waiting_point(tree))
            attempt->checkpoint.point = team_waiting_point(tree);
        if (tree->is_below_root)
            attempt->checkpoint.frontier = frontier_of(tree, attempt->arena);
    }
    checkpoint_write(attempt->arena, attempt->saving->path, &attempt->checkpoint);
}

double saving_interval(const Options *options, double seconds) {
    return min_real(options->checkpoint_interval, max_real(EARLY_SECONDS, EARLY_SHARE * seconds));
}

static void try_writing(Attempt attempt) {
    Saving *saving = attempt.saving;
    Context *context = arena_context(saving->arena);
    double start = context_seconds(context);
    bool is_written = context_protect(context, write_file, &attempt) == LEADLINE_OK;
    arena_destroy(attempt.arena);
    if (!is_written && !saving->is_failing)
        context_log(context, LEADLINE_LOG_WARNING, "no checkpoint was written, and any earlier one stands: %s",
                    context->message);
    saving->is_failing = !is_written;
    context->statistics.checkpoints += is_written;
    double end = context_seconds(context);
    saving->next_seconds = end + max_real(saving_interval(saving->options, end), REST_AFTER_WRITING * (end - start));
}

void saving_write(Saving *saving, const Checkpoint *checkpoint) {
    try_writing((Attempt){.saving = saving, .checkpoint = *checkpoint});
}

void save_if_due(void *tree) {
    Tree *own = tree;
    if (writes(own) && context_seconds(own->context) >= saving_of(own)->next_seconds)
        try_writing((Attempt){.saving = saving_of(own), .tree = own});
}

Pulse saving_pulse(Tree *tree) {
    return writes(tree) ? (Pulse){save_if_due, tree} : (Pulse){0};
}

/* What has no open nodes to save is left to the end of the solve. */
void save_finally(Tree *tree) {
    if (!writes(tree) || !tree->is_below_root || tree->result.status == LEADLINE_UNBOUNDED)
        return;
    saving_of(tree)->is_failing = false;
    try_writing((Attempt){.saving = saving_of(tree), .tree = tree});
    saving_of(tree)->is_final = true;
}

void forgo_final_checkpoint(Tree *tree) {
    if (saving_of(tree))
        saving_of(tree)->is_final = true;
}

void saving_drop_frontier(Saving *saving, const char *reason) {
    if (saving->earlier.frontier.tree.size > 0)
        context_log(arena_context(saving->arena), LEADLINE_LOG_WARNING,
                    "%s: its open nodes are not used, as %s; the search starts again with its point and its bound",
                    saving->earlier_path, reason);
    saving->earlier.frontier = (Frontier){0};
}

static void plant_frontier(Tree *tree, Saving *saving) {
    const Frontier *frontier = &saving->earlier.frontier;
    Unpacker unpacker = {tree->context, saving->earlier_path, frontier->tree};
    tree_remove_node(tree, queue_first(&tree->queue));
    unpack_root(&unpacker, tree);
    while (unpacker.rest.size > 0) {
        Unpacker subtree = unpack_block(&unpacker);
        unpack_subtree(&subtree, tree);
    }
    tree->unresolved_bound = frontier->unresolved_bound;
    tree->unresolved_nodes = frontier->unresolved_nodes;
    tree->elsewhere.earlier_nodes = saving->earlier.nodes;
    saving->earlier.nodes = 0;
    saving->earlier.frontier = (Frontier){0};
    context_log(tree->context, LEADLINE_LOG_INFO, "The search goes on from %d open nodes.", tree->queue.heap.count);
}

void resume_search(Tree *tree) {
    Saving *saving = saving_of(tree);
    if (!saving)
        return;
    saving->is_final = false;
    if (!saving->earlier_path)
        return;
    if (bounds_user_model(tree))
        tree_inherit_bound(tree, saving->earlier.bound);
    tree_adopt_point(tree, "checkpoint");
    const Frontier *frontier = &saving->earlier.frontier;
    if (frontier->tree.size == 0)
        return;
    /* Even if the nodes do not fit, the preamble has been repeated, and it left out points too. */
    tree->closed_bound = min_real(tree->closed_bound, frontier->discarded_bound);
    if (frontier->problem == tree_fingerprint(tree))
        plant_frontier(tree, saving);
    else if (!tree->context->stopped) /* a presolve that was cut short says nothing against them */
        saving_drop_frontier(saving, "the model is now presolved or lifted differently");
}
