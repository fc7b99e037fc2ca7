#include "global/tighten/by_lp_lanes.h"

#include "global/tighten/propagation_packing.h"
#include "tree/changes.h"
#include "tree/team/lanes.h"

typedef struct Division {
    Search *search;
    Pursuit *pursuit;
    bool is_feasible;

    /* What the other lanes read. */
    const Lifted *lifted;
    const Options *options;
    int lane_count;
    EntryList goals;
    double limit;
    int64_t work;
    Interval *box, *bounds, *sides; /* of the node, and of the LP's columns and rows */
    SparseMatrix rows;
    int row_count;
    uint8_t *basis;
} Division;

static void copy_lp(Division *division, Arena *arena, const Lp *lp) {
    int column_count = lp_column_count(lp), row_count = division->row_count = lp_row_count(lp);
    division->bounds = ALLOCATE(arena, Interval, column_count);
    division->sides = ALLOCATE(arena, Interval, row_count);
    division->basis = ALLOCATE(arena, uint8_t, column_count + row_count);
    for (int j = 0; j < column_count; j++)
        division->bounds[j] = (Interval){lp_lower(lp, j), lp_upper(lp, j)};
    sparse_reserve(arena, &division->rows, row_count, lp_nonzero_count(lp));
    for (int i = 0; i < row_count; i++) {
        LpRow row = lp_row(lp, i);
        sparse_append_line(arena, &division->rows, row.entries, row.count);
        division->sides[i] = (Interval){row.lower, row.upper};
    }
    lp_get_basis(lp, division->basis);
}

static Lp *rebuild_lp(const Division *division, Arena *arena) {
    Lp *lp = lp_create(arena, division->lifted->relaxed_count);
    lp_choose_solver(lp, division->options->lpsolver);
    for (int j = 0; j < division->lifted->relaxed_count; j++)
        lp_set_bounds(lp, j, division->bounds[j].lower, division->bounds[j].upper);
    for (int i = 0; i < division->row_count; i++)
        lp_add_row(lp, sparse_line(&division->rows, i), sparse_line_length(&division->rows, i),
                   division->sides[i].lower, division->sides[i].upper);
    lp_set_basis(lp, division->basis);
    return lp;
}

/* Neighbouring columns tend to move together, so a lane gets a run of them, and one solve settles many. */
static void take_share(const Division *division, int lane, Arena *arena, EntryList *goals) {
    int64_t count = division->goals.count;
    goals->count = 0;
    for (int64_t k = count * lane / division->lane_count; k < count * (lane + 1) / division->lane_count; k++)
        LIST_PUSH(arena, *goals, division->goals.items[k]);
}

static void lead(void *data) {
    Division *division = data;
    take_share(division, 0, division->search->arena, division->pursuit->goals);
    division->is_feasible = pursue_goals(division->search, division->pursuit);
}

/* In a search of its own, with no more than the pursuit needs. */
static void help(void *data, int lane, Arena *arena, Packer *findings) {
    const Division *division = data;
    const Lifted *lifted = division->lifted;
    int count = lifted->columns.count;
    Relaxation relaxation = {.arena = arena, .lifted = lifted, .lp = rebuild_lp(division, arena), .cut.arena = arena};
    Visit root = {.box = DUPLICATE(arena, Interval, division->box, count)};
    Search search = {.arena = arena,
                     .context = arena_context(arena),
                     .options = division->options,
                     .lifted = (Lifted *)lifted,
                     .tree = tree_create(arena, &(TreeProblem){.sign = 1.0, .is_silent = true}, division->options),
                     .propagation = propagation_create(arena, lifted),
                     .relaxation = &relaxation,
                     .visit = &root,
                     .lp_status = LP_STOPPED};
    int first_proof = propagation_row_count(search.propagation);
    EntryList goals = {0};
    take_share(division, lane, arena, &goals);
    pack_count(findings, pursue_goals(&search, &(Pursuit){&goals, division->limit, division->work, INT64_MAX, 0.0}));
    size_t begun = pack_block_begin(findings);
    pack_changes(findings, division->box, root.box, count);
    pack_block_end(findings, begun);
    pack_propagated_rows(findings, search.propagation, first_proof);
}

static void gather(void *data, Unpacker *findings) {
    Division *division = data;
    Search *search = division->search;
    int count = search->lifted->columns.count;
    division->is_feasible &= unpack_count(findings) != 0;
    Unpacker changes = unpack_block(findings);
    apply_changes(unpack_changes(&changes, count), division->box);
    unpack_propagated_rows(findings, search->propagation);
    for (int j = 0; j < count && division->is_feasible; j++) {
        Interval before = search->visit->box[j];
        if (propagation_tighten(search->propagation, search->visit->box, j, division->box[j]))
            division->pursuit->shrinkage += shrinkage_of(before, search->visit->box[j]);
        division->is_feasible = !interval_is_empty(search->visit->box[j]);
    }
}

bool pursue_goals_in_lanes(Search *search, Pursuit *pursuit, int lane_count) {
    Arena *arena = arena_create(search->arena);
    Division division = {
        .search = search,
        .pursuit = pursuit,
        .lifted = search->lifted,
        .options = search->options,
        .lane_count = lane_count,
        .goals = {DUPLICATE(arena, Entry, pursuit->goals->items, pursuit->goals->count), pursuit->goals->count, 0},
        .limit = pursuit->limit,
        .work = pursuit->last_work - search->context->work,
        .box = DUPLICATE(arena, Interval, search->visit->box, search->lifted->columns.count)};
    sort_entries_by_index(division.goals.items, division.goals.count);
    copy_lp(&division, arena, search->relaxation->lp);
    lanes_run(search->tree, lane_count, (LaneTask){&division, lead, help, gather});
    arena_destroy(arena);
    return division.is_feasible;
}
