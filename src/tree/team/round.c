#include "tree/team/round.h"

/* News is only a help, so a worker that stays long in one node may miss some. */
static const size_t MOST_WAITING_NEWS = (size_t)1 << 20;

void shift_init(Shift *shift, Tree *tree, void (*end)(void *data), void *data) {
    *shift = (Shift){.tree = tree,
                     .end = end,
                     .data = data,
                     .told_objective = INFINITY,
                     .waiting_objective = INFINITY,
                     .waiting_news.arena = tree->arena};
    shift->waiting_point = ALLOCATE(tree->arena, double, tree->problem.campaign->point_size);
    pseudocosts_init(&shift->agreed, tree->arena, &tree->problem);
}

void shift_begin_round(Shift *shift, Orders orders) {
    Tree *tree = shift->tree;
    shift->orders = orders;
    shift->first_work = tree->context->work;
    shift->first_nodes = tree->nodes;
    shift->first_unresolved = tree->unresolved_nodes;
    tree->context->memory_limit = orders.memory_limit;
    tree->memory_reserve = orders.memory_reserve;
    pseudocosts_copy(&shift->agreed, &tree->pseudocosts);
}

static bool has_done_its_work(const Shift *shift) {
    return shift->tree->context->work - shift->first_work >= shift->orders.work;
}

/* A long node must not keep the others waiting. An error waits until the processor has returned, as the poll may come
 * from code that cannot be unwound. */
static void end_round_within_node(void *data) {
    Shift *shift = data;
    Tree *tree = shift->tree;
    if (tree->member)
        seat_heed_leader(tree->problem.campaign->seat);
    if (!tree->node || shift->is_over || tree_is_stopping(tree) || !has_done_its_work(shift))
        return;
    shift->error = context_protect(tree->context, shift->end, shift->data);
    if (shift->error != LEADLINE_OK)
        context_stop(tree->context,
                     shift->error == LEADLINE_ERROR_MEMORY ? LEADLINE_MEMORY_LIMIT : LEADLINE_INTERRUPTED);
}

void shift_run(Shift *shift) {
    Tree *tree = shift->tree;
    Context *context = tree->context;
    Pulse outer = context->pulse;
    context->pulse = (Pulse){end_round_within_node, shift};
    while (!shift->is_over) {
        shift_catch_up(shift);
        if (has_done_its_work(shift) || tree->nodes - shift->first_nodes >= shift->orders.nodes ||
            tree_is_stopping(tree) || !tree_has_work_left(tree))
            shift->end(shift->data);
        else
            tree_process_next_node(tree);
        if (shift->error != LEADLINE_OK)
            context_raise(context, shift->error, "%s", context->message);
    }
    context->pulse = outer;
}

Report shift_report(const Shift *shift) {
    const Tree *tree = shift->tree;
    const Context *context = tree->context;
    return (Report){.load = load_of(tree, shift->orders.appetite),
                    .work = context->work - shift->first_work,
                    .nodes = tree->nodes - shift->first_nodes,
                    .unresolved_nodes = tree->unresolved_nodes - shift->first_unresolved,
                    .open_nodes = tree->queue.heap.count + (tree->node != NULL),
                    .memory = context_memory(context),
                    .node_bytes = tree_node_bytes(tree),
                    .open_bound = tree_open_bound(tree),
                    .discarded_bound = tree_discarded_bound(tree),
                    .unresolved_bound = tree->unresolved_bound,
                    .is_stopped = context->stopped,
                    .is_concluded = tree->concluded,
                    .status = tree->concluded ? tree->result.status : context->stop_status};
}

static double own_objective(const Tree *tree) {
    const Result *result = tree->problem.campaign->result;
    return result->has_point ? tree->problem.sign * result->objective : INFINITY;
}

void shift_pack_point(Packer *packer, Shift *shift) {
    const Campaign *campaign = shift->tree->problem.campaign;
    double own = own_objective(shift->tree), best = min_real(own, shift->waiting_objective);
    size_t begun = pack_block_begin(packer);
    if (best < shift->told_objective) {
        shift->told_objective = best;
        pack_real(packer, best);
        pack_reals(packer, own == best ? campaign->result->x : shift->waiting_point, campaign->point_size);
    }
    pack_block_end(packer, begun);
}

void shift_hear_point(Shift *shift, Unpacker block) {
    const Tree *tree = shift->tree;
    double objective = block.rest.size > 0 ? unpack_number(&block) : INFINITY;
    if (tree->member)
        shift->told_objective = min_real(shift->told_objective, objective);
    if (objective >= min_real(own_objective(tree), shift->waiting_objective))
        return;
    unpack_reals(&block, shift->waiting_point, tree->problem.campaign->point_size);
    shift->waiting_objective = objective;
}

void shift_pack_pseudocosts(Packer *packer, const Shift *shift) {
    size_t begun = pack_block_begin(packer);
    pack_pseudocosts(packer, &shift->agreed, &shift->tree->pseudocosts);
    pack_block_end(packer, begun);
}

void shift_pack_news(Packer *packer, const Shift *shift) {
    const Sharing *sharing = &shift->tree->sharing;
    size_t begun = pack_block_begin(packer);
    if (sharing->pack_news)
        sharing->pack_news(sharing->data, packer);
    pack_block_end(packer, begun);
}

void shift_hear_news(Shift *shift, Parcel news) {
    if (news.size > 0 && shift->waiting_news.size < MOST_WAITING_NEWS)
        pack_block(&shift->waiting_news, news);
}

void shift_catch_up(Shift *shift) {
    Tree *tree = shift->tree;
    if (shift->waiting_objective < INFINITY) {
        const Campaign *campaign = tree->problem.campaign;
        shift->waiting_objective = INFINITY;
        campaign->offer(campaign->data, shift->waiting_point);
        tree_adopt_point(tree, "another worker");
    }
    Unpacker waiting = {tree->context, "news from a worker", packed(&shift->waiting_news)};
    shift->waiting_news.size = 0;
    while (waiting.rest.size > 0) {
        Unpacker news = unpack_block(&waiting);
        tree->sharing.unpack_news(tree->sharing.data, &news);
    }
}
