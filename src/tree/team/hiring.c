/* When a search sends for workers, and how many. */
#include "base/threads.h"
#include "tree/team/leader.h"

/* Starting and ending a thread takes about as long as a tenth of this work for each. A tree that has taken all of it
 * will probably take as much again. */
static const int64_t WORK_BEFORE_HIRING = 10000000, WORK_PER_THREAD = 1000000;
/* A worker must repeat the leader's presolve. The tree has to have taken this share of that, and the leader goes on
 * alone for this multiple of it, as presolve counts less work in a second than nodes do. */
static const double SHARE_OF_SETUP = 0.25, SETUP_ALLOWANCE = 2.0;
static const int64_t LEAST_SETUP_WORK = 1000000;

static int64_t setup_work(const Tree *tree) {
    return tree->first_work - tree->problem.campaign->first_work + LEAST_SETUP_WORK;
}

static const Cluster *cluster_of(const Tree *tree) {
    return tree->problem.campaign->assign ? tree->options->cluster : NULL;
}

void team_plan(Tree *tree) {
    const Campaign *campaign = tree->problem.campaign;
    bool may_hire = campaign && campaign->work && (tree->options->threads > 1 || cluster_of(tree));
    tree->hiring_work =
        may_hire ? tree->first_work + WORK_BEFORE_HIRING + (int64_t)(SHARE_OF_SETUP * (double)setup_work(tree))
                 : INT64_MAX;
}

static Team *create_team(Tree *tree, int threads) {
    Arena *arena = tree->arena;
    const Campaign *campaign = tree->problem.campaign;
    Team *team = ALLOCATE(arena, Team, 1);
    team->crew = crew_create(arena, threads - 1, cluster_of(tree), threads, campaign->work, campaign->data);
    int size = team->size = 1 + crew_size(team->crew);
    team->memory_limit = tree->context->memory_limit;
    team->memory_reserve = tree->memory_reserve;
    team->reports = ALLOCATE(arena, Report, size);
    team->loads = ALLOCATE(arena, Load, size);
    team->ranking = ALLOCATE(arena, Entry, size);
    team->transfers = ALLOCATE(arena, Transfer, size);
    team->deliveries = ALLOCATE(arena, Packer, size);
    team->rank_memory = ALLOCATE(arena, size_t, size / threads);
    for (int k = 0; k < size; k++)
        team->deliveries[k].arena = arena;
    team->told_box = ALLOCATE(arena, Interval, tree->problem.variable_count);
    team->news.arena = arena;
    team->round_work = (int64_t)(SETUP_ALLOWANCE * (double)setup_work(tree));
    team->settled_bound = tree_bound(tree);
    return team;
}

static void send_assignments(Tree *tree, Crew *crew) {
    const Campaign *campaign = tree->problem.campaign;
    const Context *context = tree->context;
    Packer *common = crew_begin_requests(crew);
    pack_real(common, context->deadline - context->start_time - context_seconds(context));
    pack_block(common, packed(&campaign->preamble));
    if (campaign->assign)
        campaign->assign(campaign->data, common);
    for (int k = 0; k < crew_size(crew); k++)
        pack_count(crew_request(crew, k), (uint64_t)k + 1);
    crew_send(crew);
}

bool team_hire(Tree *tree) {
    if (!tree->is_below_root || tree->queue.heap.count < 2)
        return false;
    Context *context = tree->context;
    int threads = threads_allowed(context, tree->options, context_memory(context) - tree->slab.bytes_in_use);
    int64_t due_work = tree->first_work + WORK_PER_THREAD * threads;
    tree->hiring_work = context->work < due_work ? due_work : INT64_MAX;
    if (context->work < due_work || (threads == 1 && !cluster_of(tree)))
        return false;
    tree->team = create_team(tree, threads);
    send_assignments(tree, tree->team->crew);
    return true;
}

bool team_has_set_up(Team *team) {
    Tree *tree = team->shift.tree;
    Context *context = tree->context;
    uint64_t fingerprint = tree_fingerprint(tree);
    crew_collect(team->crew);
    for (int k = 1; k < team->size; k++) {
        Reply reply = crew_reply(team->crew, k - 1);
        Unpacker greeting = {context, "a worker's reply", reply.parcel};
        if (reply.error != LEADLINE_ERROR_MEMORY)
            reply_raise_any_error(reply, context);
        if (reply.error != LEADLINE_OK || reply.parcel.size == 0 || unpack_word(&greeting) != fingerprint) {
            context_watch_clock(context);
            if (!context->stopped)
                context_log(context, LEADLINE_LOG_WARNING,
                            "worker %d could not start, so the search goes on with one thread", k);
            return false;
        }
        team->reports[k] = (Report){.load.merit = INFINITY, .memory = unpack_count(&greeting), .open_bound = INFINITY};
    }
    const Cluster *cluster = cluster_of(tree);
    if (cluster)
        context_log(context, LEADLINE_LOG_INFO, "The search goes on with %d workers on %d ranks.", team->size,
                    cluster->rank_count);
    else
        context_log(context, LEADLINE_LOG_INFO, "The search goes on with %d threads.", team->size);
    return true;
}
