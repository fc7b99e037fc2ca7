#include "tree/team/lanes.h"

#include "base/threads.h"
#include "tree/state.h"

/* As in hiring.c: a lane needs this much work to have gone before, to be worth a thread. */
static const int64_t WORK_PER_LANE = 4000000;

typedef struct Run {
    Tree *tree;
    Crew *crew;
    LaneTask task;
} Run;

int lanes_available(Tree *tree) {
    const Campaign *campaign = tree->problem.campaign;
    int64_t worthwhile = (tree->context->work - tree->first_work) / WORK_PER_LANE;
    if (!campaign || !campaign->work || tree_is_shared(tree) || tree->options->threads == 1 || worthwhile < 2)
        return 1;
    if (tree->lane_count == 0)
        tree->lane_count = threads_allowed(tree->context, tree->options, context_memory(tree->context));
    return worthwhile < tree->lane_count ? (int)worthwhile : tree->lane_count;
}

static void help(Arena *arena, Seat *seat, void *data) {
    const LaneTask *task = data;
    Context *context = arena_context(arena);
    Unpacker request = seat_own_request(seat);
    context->pulse = (Pulse){seat_heed_leader, seat};
    Packer *reply = seat_begin_reply(seat);
    size_t begun = pack_block_begin(reply);
    task->help(task->data, (int)unpack_count(&request), arena, reply);
    pack_block_end(reply, begun);
    context->statistics.work = context->work;
    pack_raw(reply, &context->statistics, sizeof context->statistics);
    seat_exchange(seat);
}

static void run_and_gather(void *data) {
    Run *run = data;
    Context *context = run->tree->context;
    int64_t first_work = context->work, most_work = 0;
    for (int k = 0; k < crew_size(run->crew); k++)
        pack_count(crew_request(run->crew, k), (uint64_t)k + 1);
    crew_send(run->crew);
    run->task.lead(run->task.data);
    int64_t own_work = context->work - first_work;
    crew_collect(run->crew);
    for (int k = 0; k < crew_size(run->crew); k++) {
        Reply reply = crew_reply(run->crew, k);
        if (reply.error != LEADLINE_ERROR_MEMORY)
            reply_raise_any_error(reply, context);
        if (reply.error != LEADLINE_OK || reply.parcel.size == 0)
            continue;
        Unpacker unpacker = {context, "a thread's findings", reply.parcel}, findings = unpack_block(&unpacker);
        Statistics statistics;
        unpack_into(&unpacker, &statistics, sizeof statistics);
        add_worker_statistics(&context->statistics, statistics);
        most_work = statistics.work > most_work ? statistics.work : most_work;
        run->task.gather(run->task.data, &findings);
    }
    context->statistics.critical_work += most_work > own_work ? most_work - own_work : 0;
}

void lanes_run(Tree *tree, int count, LaneTask task) {
    Arena *arena = arena_create(tree->arena);
    Run run = {tree, crew_create(arena, count - 1, NULL, 0, help, &task), task};
    leadline_error error = context_protect(tree->context, run_and_gather, &run);
    crew_dismiss(run.crew);
    arena_destroy(arena);
    if (error != LEADLINE_OK)
        context_raise(tree->context, error, "%s", tree->context->message);
}
