/* What the leader does between two rounds. */
#include "tree/team/leader.h"

#include "tree/saving.h"

/* A round is long enough that meeting costs little, with more for a larger team. It is short enough that news is fresh:
 * at most this share of the search so far, and this multiple of the shortest. */
static const double LEAST_ROUND_WORK = 1e6, ROUND_WORK_PER_WORKER = 2e4;
static const double ROUND_SHARE = 0.02, LONGEST_ROUND = 30.0;
/* A round in which the workers were busy for less than this share is followed by a shorter one. */
static const double BUSY_SHARE = 0.9, SHRINKAGE = 0.5, GROWTH = 1.3;

static void sum_up_reports(Team *team) {
    Tree *tree = team->shift.tree;
    Statistics *statistics = &tree->context->statistics;
    int64_t most_work = 0;
    tree->elsewhere.open_nodes = 0;
    tree->elsewhere.open_bound = INFINITY;
    for (int k = 0; k < team->size; k++) {
        const Report *report = &team->reports[k];
        team->loads[k] = report->load;
        most_work = report->work > most_work ? report->work : most_work;
        if (k == 0)
            continue;
        statistics->work += report->work;
        tree->elsewhere.open_nodes += report->open_nodes;
        tree->elsewhere.open_bound = min_real(tree->elsewhere.open_bound, report->open_bound);
    }
    statistics->critical_work += most_work - team->reports[0].work;
    statistics->rounds++;
    team->settled_bound = tree_bound(tree);
}

static bool has_nodes_left(const Team *team) {
    const Tree *tree = team->shift.tree;
    for (int k = 0; k < team->size && tree->earlier_bound < tree->cutoff; k++)
        if (team->loads[k].waiting > 0 || team->loads[k].is_busy)
            return true;
    return false;
}

static bool search_goes_on(Team *team) {
    Tree *tree = team->shift.tree;
    for (int k = 1; k < team->size && !tree->concluded; k++) {
        const Report *report = &team->reports[k];
        team->has_verdict = report->is_concluded;
        if (report->is_concluded)
            tree_conclude(tree, report->status, NULL);
        else if (report->is_stopped)
            context_stop(tree->context, report->status);
    }
    if (tree->concluded || !has_nodes_left(team))
        return false;
    team_sum_memory(team);
    if (!tree->node || tree->context->stopped)
        tree_check_limits(tree);
    return !tree->concluded;
}

static void plan_round(Team *team) {
    const Tree *tree = team->shift.tree;
    double last = (double)team->round_work, work = 0.0, nodes = 0.0;
    for (int k = 0; k < team->size; k++) {
        work += min_real((double)team->reports[k].work, last);
        nodes += (double)team->reports[k].nodes;
    }
    double least = LEAST_ROUND_WORK + ROUND_WORK_PER_WORKER * team->size;
    double most =
        clamp_real(ROUND_SHARE * (double)(tree->context->work - tree->first_work), least, LONGEST_ROUND * least);
    double next = last * (work < BUSY_SHARE * last * team->size ? SHRINKAGE : GROWTH);
    next = team->has_begun ? clamp_real(next, least, most) : least;
    team->round_work = (int64_t)next;
    team->appetite = (int)(next * nodes / max_real(work, least));
}

/* Members that are still setting up are not waited for, if the leader has finished without them. */
static bool may_begin(Team *team) {
    const Tree *tree = team->shift.tree;
    return !tree_is_stopping(tree) && (tree->node || tree_has_work_left(tree)) && team_has_set_up(team);
}

static void meet(void *data) {
    Team *team = data;
    Shift *shift = &team->shift;
    Tree *tree = shift->tree;
    shift->is_over = true;
    if (team->has_begun)
        team_hear_reports(team);
    else if (!may_begin(team))
        return;
    if (!tree->node)
        shift_catch_up(shift);
    team->reports[0] = shift_report(shift);
    sum_up_reports(team);
    if (!search_goes_on(team))
        return;
    save_if_due(tree);
    /* A checkpoint may fail, but the search cannot go on if it took a member with it. */
    if (team->has_unanswered_request)
        context_raise(tree->context, tree->context->error, "%s", tree->context->message);
    plan_round(team);
    team_move_nodes(team);
    team_start_round(team);
    shift->is_over = false;
}

void team_lead(Tree *tree) {
    Team *team = tree->team;
    shift_init(&team->shift, tree, meet, team);
    shift_begin_round(&team->shift, (Orders){team->round_work, tree->options->node_limit - tree->nodes,
                                             team->memory_limit, team->memory_reserve, .appetite = 0});
    shift_run(&team->shift);
    /* The member's point may give the leader the same verdict, with its reason. */
    leadline_status verdict = tree->result.status;
    tree->concluded &= !team->has_verdict;
    shift_catch_up(&team->shift);
    if (team->has_verdict)
        tree_conclude(tree, verdict, NULL);
    if (team->has_begun)
        team_gather_leaves(team);
    if (!team->has_begun)
        team_dismiss(tree);
    else if (!has_nodes_left(team))
        tree->elsewhere.open_nodes = 0;
}

const double *team_waiting_point(const Tree *tree) {
    const Shift *shift = tree->team ? &tree->team->shift : NULL;
    const Result *result = tree->problem.campaign->result;
    double own = result->has_point ? tree->problem.sign * result->objective : INFINITY;
    return shift && shift->waiting_objective < own ? shift->waiting_point : NULL;
}

static void take_waiting_point(void *data) {
    Tree *tree = data;
    const Campaign *campaign = tree->problem.campaign;
    campaign->offer(campaign->data, team_waiting_point(tree));
}

void team_give_up(Tree *tree) {
    Team *team = tree->team;
    tree->closed_bound = min_real(tree->closed_bound, team->settled_bound);
    if (team->shift.tree && team_waiting_point(tree))
        context_protect(tree->context, take_waiting_point, tree);
    team_dismiss(tree);
    forgo_final_checkpoint(tree);
}

void team_dismiss(Tree *tree) {
    Team *team = tree->team;
    if (!team)
        return;
    crew_dismiss(team->crew);
    tree->team = NULL;
    tree->context->memory_limit = team->memory_limit;
    Statistics *statistics = &tree->context->statistics;
    statistics->workers = team->has_begun ? team->size : 1;
    for (int k = 1; k < team->size; k++) {
        statistics->open_nodes += team->reports[k].open_nodes;
        statistics->node_bytes += (int64_t)team->reports[k].node_bytes;
    }
}
