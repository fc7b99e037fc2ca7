/* A worker other than the leader: it answers requests, and works a round whenever one tells it to. */
#include <limits.h>

#include "tree/changes.h"
#include "tree/subtree.h"
#include "tree/team/round.h"
#include "tree/team/team.h"

typedef struct Member {
    Shift shift;
    Seat *seat;
    Statistics reported;
    Packer warnings;
} Member;

Unpacker campaign_join(Campaign *campaign, Arena *arena, Seat *seat) {
    Unpacker common = seat_common_request(seat), own = seat_own_request(seat);
    context_begin_solve(common.context, unpack_number(&common), NULL);
    common.context->pulse = (Pulse){seat_heed_leader, seat};
    Parcel preamble = unpack_block(&common).rest;
    campaign->preamble = (Packer){.arena = arena};
    pack_raw(&campaign->preamble, preamble.bytes, preamble.size);
    campaign->seat = seat;
    campaign->worker = unpack_index(&own, INT_MAX);
    return common;
}

static int keep_warning(void *data, leadline_log_level level, const char *line) {
    (void)level;
    pack_text(data, line);
    return 0;
}

static void hear_from_others(Member *member, Unpacker *common) {
    Shift *shift = &member->shift;
    Tree *tree = shift->tree;
    Unpacker root = unpack_block(common);
    pseudocosts_copy(&tree->pseudocosts, &shift->agreed);
    if (root.rest.size > 0)
        unpack_root(&root, tree);
    shift_hear_point(shift, unpack_block(common));
    Unpacker box = unpack_block(common), pseudocosts = unpack_block(common);
    apply_changes(unpack_changes(&box, tree->problem.variable_count), tree->root_box);
    unpack_pseudocosts(&pseudocosts, &tree->pseudocosts);
    while (common->rest.size > 0) {
        int author = unpack_index(common, INT_MAX);
        Parcel news = unpack_block(common).rest;
        if (author != tree_worker(tree))
            shift_hear_news(shift, news);
    }
}

static void begin_round(Member *member, Unpacker *common) {
    Unpacker own = seat_own_request(member->seat);
    Orders orders;
    unpack_into(&own, &orders, sizeof orders);
    leaves_obey(member->shift.tree, orders.leaves);
    seat_begin_reply(member->seat); /* which frees the last one */
    hear_from_others(member, common);
    unpack_subtree(&own, member->shift.tree);
    shift_begin_round(&member->shift, orders);
}

static void answer_give(Member *member) {
    Unpacker own = seat_own_request(member->seat);
    Packer *reply = seat_begin_reply(member->seat);
    Transfer transfer = {0};
    if (own.rest.size > 0)
        unpack_into(&own, &transfer, sizeof transfer);
    size_t begun = pack_block_begin(reply);
    int count = transfer.most > 0 ? give_nodes(reply, member->shift.tree, transfer) : 0;
    pack_block_end(reply, begun);
    pack_count(reply, (uint64_t)count);
}

static void answer_leaves(Member *member) {
    leaves_note_queue(member->shift.tree);
    leaves_pack(seat_begin_reply(member->seat), member->shift.tree);
}

/* Sends the reply in hand, and answers requests until one begins a round. */
static void serve(Member *member) {
    while (seat_exchange(member->seat)) {
        Unpacker common = seat_common_request(member->seat);
        int kind = unpack_index(&common, REQUEST_KINDS);
        if (kind == REQUEST_WORK) {
            begin_round(member, &common);
            return;
        }
        if (kind == REQUEST_GIVE)
            answer_give(member);
        else if (kind == REQUEST_LEAVES)
            answer_leaves(member);
        else
            pack_open_nodes(seat_begin_reply(member->seat), member->shift.tree);
    }
    member->shift.is_over = true;
    context_stop(member->shift.tree->context, LEADLINE_INTERRUPTED);
}

static void report_and_serve(void *data) {
    Member *member = data;
    Shift *shift = &member->shift;
    const Statistics *statistics = &shift->tree->context->statistics;
    Report report = shift_report(shift);
#define SUBTRACT(name) report.statistics.name = statistics->name - member->reported.name;
    STATISTICS(SUBTRACT)
#undef SUBTRACT
    member->reported = *statistics;
    Packer *reply = seat_begin_reply(member->seat);
    pack_raw(reply, &report, sizeof report);
    shift_pack_point(reply, shift);
    shift_pack_pseudocosts(reply, shift);
    shift_pack_news(reply, shift);
    leaves_pack(reply, shift->tree);
    pack_raw(reply, member->warnings.bytes, member->warnings.size);
    member->warnings.size = 0;
    serve(member);
}

void team_follow(Tree *tree) {
    Context *context = tree->context;
    Member *member = tree->member = ALLOCATE(tree->arena, Member, 1);
    *member =
        (Member){.seat = tree->problem.campaign->seat, .reported = context->statistics, .warnings.arena = tree->arena};
    shift_init(&member->shift, tree, report_and_serve, member);
    tree_remove_node(tree, queue_first(&tree->queue));
    context->log_level = LEADLINE_LOG_WARNING;
    context->callbacks = (leadline_callbacks){.data = &member->warnings, .log = keep_warning};

    Packer *reply = seat_begin_reply(member->seat);
    pack_word(reply, context->stopped ? 0 : tree_fingerprint(tree));
    pack_count(reply, context_memory(context));
    serve(member);
    shift_run(&member->shift);
    context->callbacks = (leadline_callbacks){0};
    tree->concluded = true;
    tree->result = (TreeResult){.status = LEADLINE_INTERRUPTED};
    tree->elsewhere.open_bound = -INFINITY; /* it has seen only a part */
}
