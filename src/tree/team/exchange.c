/* The leader's requests, and what it makes of the replies. round.h says what each holds. */
#include <limits.h>

#include "model/fingerprint.h"
#include "tree/changes.h"
#include "tree/subtree.h"
#include "tree/team/leader.h"

/* Every worker reads all the news, so its amount must not grow with the team. Workers take turns to be heard first. */
static const size_t MOST_NEWS = (size_t)1 << 15;

static void raise_any_error(const Team *team) {
    for (int k = 1; k < team->size; k++)
        reply_raise_any_error(crew_reply(team->crew, k - 1), team->shift.tree->context);
}

static Unpacker reply_of(const Team *team, int worker) {
    return (Unpacker){team->shift.tree->context, "a worker's reply", crew_reply(team->crew, worker - 1).parcel};
}

static int rank_of(const Team *team, int worker) {
    return worker == 0 ? 0 : crew_rank_of(team->crew, worker - 1);
}

static void pack_common_knowledge(Packer *common, Team *team) {
    Shift *shift = &team->shift;
    Tree *tree = shift->tree;
    int count = tree->problem.variable_count;
    size_t begun = pack_block_begin(common);
    if (!team->has_begun) {
        pack_root(common, tree);
        COPY(team->told_box, tree->root_box, count);
        pseudocosts_copy(&shift->agreed, &tree->pseudocosts);
    }
    pack_block_end(common, begun);
    shift_pack_point(common, shift);
    begun = pack_block_begin(common);
    pack_changes(common, team->told_box, tree->root_box, count);
    pack_block_end(common, begun);
    COPY(team->told_box, tree->root_box, count);
    shift_pack_pseudocosts(common, shift);
    pack_count(common, 0);
    shift_pack_news(common, shift);
    pack_raw(common, team->news.bytes, team->news.size);
    team->news.size = 0;
}

/* Each worker may use what is left in its process, as the sum is checked again after the round. */
static size_t memory_limit_of(const Team *team, int worker) {
    size_t used = team->rank_memory[rank_of(team, worker)];
    return team->memory_limit == 0 ? 0 : team->reports[worker].memory + (team->memory_limit - used);
}

void team_start_round(Team *team) {
    Tree *tree = team->shift.tree;
    Packer *common = crew_begin_requests(team->crew);
    pack_count(common, REQUEST_WORK);
    pack_common_knowledge(common, team);
    team->has_begun = true;

    int64_t nodes_left = tree->options->node_limit - tree->nodes - tree->elsewhere.nodes, takers = 0;
    for (int k = 0; k < team->size; k++)
        takers += team->loads[k].waiting > 0 || team->loads[k].is_busy;
    for (int k = 0; k < team->size; k++) {
        Orders orders = {team->round_work,   0, memory_limit_of(team, k), team->memory_reserve, team->appetite,
                         leaves_orders(tree)};
        if (nodes_left > 0 && takers > 0 && (team->loads[k].waiting > 0 || team->loads[k].is_busy)) {
            orders.nodes = 1 + (nodes_left - 1) / takers--;
            nodes_left -= orders.nodes;
        }
        if (k == 0) {
            shift_begin_round(&team->shift, orders);
            continue;
        }
        Packer *request = crew_request(team->crew, k - 1);
        pack_raw(request, &orders, sizeof orders);
        pack_raw(request, team->deliveries[k].bytes, team->deliveries[k].size);
        team->deliveries[k].size = 0;
    }
    crew_send(team->crew);
}

static void pass_on_warning(Team *team, const char *line) {
    Tree *tree = team->shift.tree;
    uint64_t hash = fingerprint_text(0, line);
    for (int k = 0; k < team->warned.count; k++)
        if (team->warned.items[k] == hash)
            return;
    LIST_PUSH(tree->arena, team->warned, hash);
    context_log(tree->context, LEADLINE_LOG_WARNING, "%s", line);
}

static void hear_report(Team *team, int worker) {
    Shift *shift = &team->shift;
    Tree *tree = shift->tree;
    Unpacker reply = reply_of(team, worker);
    Report *report = &team->reports[worker];
    unpack_into(&reply, report, sizeof *report);
    tree->elsewhere.nodes += report->nodes;
    tree->closed_bound = min_real(tree->closed_bound, report->discarded_bound);
    tree->unresolved_bound = min_real(tree->unresolved_bound, report->unresolved_bound);
    tree->unresolved_nodes += report->unresolved_nodes;
    add_worker_statistics(&tree->context->statistics, report->statistics);

    shift_hear_point(shift, unpack_block(&reply));
    Unpacker pseudocosts = unpack_block(&reply);
    unpack_pseudocosts(&pseudocosts, &tree->pseudocosts);
    Parcel news = unpack_block(&reply).rest;
    if (news.size > 0 && team->news.size < MOST_NEWS) {
        shift_hear_news(shift, news);
        pack_count(&team->news, (uint64_t)worker);
        pack_block(&team->news, news);
    }
    leaves_unpack(tree, unpack_block(&reply));
    while (reply.rest.size > 0)
        pass_on_warning(team, unpack_text(&reply));
}

void team_hear_reports(Team *team) {
    int members = team->size - 1;
    int first = (int)(team->shift.tree->context->statistics.rounds % members);
    crew_collect(team->crew);
    /* Before any error, so that the others' points are kept. */
    for (int k = 0; k < members; k++)
        if (crew_reply(team->crew, (first + k) % members).error == LEADLINE_OK)
            hear_report(team, 1 + (first + k) % members);
    raise_any_error(team);
}

void team_sum_memory(Team *team) {
    CLEAR(team->rank_memory, rank_of(team, team->size - 1) + 1);
    for (int k = 0; k < team->size; k++) {
        size_t used = team->rank_memory[rank_of(team, k)] += team->reports[k].memory;
        if (team->memory_limit > 0 && used >= team->memory_limit)
            context_stop(team->shift.tree->context, LEADLINE_MEMORY_LIMIT);
    }
}

static void note_transfer(Team *team, Transfer transfer, int count) {
    Tree *tree = team->shift.tree;
    team->loads[transfer.donor].waiting -= count;
    team->loads[transfer.receiver].waiting += count;
    tree->context->statistics.moved_nodes += count;
    tree->elsewhere.open_nodes += transfer.donor == 0 ? count : transfer.receiver == 0 ? -count : 0;
}

static void forward_nodes(Team *team, Transfer transfer) {
    Unpacker reply = reply_of(team, transfer.donor), subtree = unpack_block(&reply);
    if (transfer.receiver == 0)
        unpack_subtree(&subtree, team->shift.tree);
    else
        pack_raw(&team->deliveries[transfer.receiver], subtree.rest.bytes, subtree.rest.size);
    note_transfer(team, transfer, unpack_index(&reply, INT_MAX));
}

void team_move_nodes(Team *team) {
    Tree *tree = team->shift.tree;
    int count = plan_transfers(tree, team->loads, team->size, team->appetite, team->ranking, team->transfers);
    bool asks_members = false;
    pack_count(crew_begin_requests(team->crew), REQUEST_GIVE);
    for (const Transfer *transfer = team->transfers; transfer < team->transfers + count; transfer++) {
        asks_members |= transfer->donor > 0;
        if (transfer->donor > 0) {
            pack_raw(crew_request(team->crew, transfer->donor - 1), transfer, sizeof *transfer);
        } else {
            tree->elsewhere.open_bound = min_real(tree->elsewhere.open_bound, tree_open_bound(tree));
            note_transfer(team, *transfer, give_nodes(&team->deliveries[transfer->receiver], tree, *transfer));
        }
    }
    if (!asks_members)
        return;
    crew_send(team->crew);
    crew_collect(team->crew);
    raise_any_error(team);
    for (int k = 0; k < count; k++)
        if (team->transfers[k].donor > 0)
            forward_nodes(team, team->transfers[k]);
}

void team_gather_leaves(Team *team) {
    Tree *tree = team->shift.tree;
    if (!leaves_orders(tree).is_wanted)
        return;
    pack_count(crew_begin_requests(team->crew), REQUEST_LEAVES);
    crew_send(team->crew);
    crew_collect(team->crew);
    raise_any_error(team);
    for (int k = 1; k < team->size; k++) {
        Unpacker reply = reply_of(team, k);
        leaves_unpack(tree, unpack_block(&reply));
    }
}

void team_pack_open_nodes(Packer *packer, Tree *tree) {
    Team *team = tree->team;
    if (!team->has_begun)
        return;
    pack_count(crew_begin_requests(team->crew), REQUEST_SAVE);
    team->has_unanswered_request = true;
    crew_send(team->crew);
    crew_collect(team->crew);
    raise_any_error(team);
    team->has_unanswered_request = false;
    for (int k = 1; k < team->size; k++)
        pack_block(packer, reply_of(team, k).rest);
}
