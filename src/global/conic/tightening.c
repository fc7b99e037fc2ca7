/* Shrinks a node's box by its semidefinite relaxation: by safe reduced costs, and by optimising over the cones. */
#include "global/conic/conic.h"
#include "interval/rounding.h"
#include "tree/team/lanes.h"

/* A split halves the volume twice over for two SDPs, but keeps both halves. Tightening goes on while an SDP brings this
 * many halvings, and otherwise gets a small share of the work, to notice when it starts to pay. */
static const double PAYING_GAIN = 0.25, TRIAL_SHARE = 0.05, GAIN_MEMORY = 0.8;
/* In z. An end is not tried if a relaxed point has come this close to it, and is found to this accuracy. */
static const double NEAR_END = 0.15, ACCURACY = 0.02;
/* Once the volume has shrunk to this share, the other ends are tried on the stronger relaxation of the new box. */
static const double WORTH_POSING_AGAIN = 0.9;
enum { MOST_PASSES = 8 };
/* An SDP that takes this much work is worth a thread. */
static const int64_t WORK_FOR_A_LANE = 4000000;

static void pin_by_row(const Search *search, int row, Interval *box) {
    const Lifted *lifted = search->lifted;
    const Entry *entries = sparse_line(&lifted->matrix, row), *free = NULL;
    Interval allowed = lifted->rows.items[row].sides;
    for (int k = 0; k < sparse_line_length(&lifted->matrix, row); k++) {
        int column = entries[k].index;
        if (column >= lifted->variable_count)
            return;
        if (interval_is_point(box[column]))
            allowed = interval_subtract(allowed, interval_scale(box[column], entries[k].value));
        else if (free || search->conic->cover->roles[column] != ROLE_COVER || lifted->columns.items[column].is_integer)
            return;
        else
            free = &entries[k];
    }
    allowed = free ? interval_divide(allowed, interval_point(free->value)) : INTERVAL_EMPTY;
    if (free && interval_meets(box[free->index], allowed))
        box[free->index] = interval_intersect(box[free->index], allowed);
}

void pin_cover(Search *search, Interval *box) {
    const Lifted *lifted = search->lifted;
    for (int i = 0; i < lifted->rows.count && search->conic->cover->members.count > 0; i++)
        if (lifted->rows.items[i].is_constraint && !lifted->rows.items[i].is_cut)
            pin_by_row(search, i, box);
    search->context->work += 10 * (int64_t)lifted->rows.count;
}

bool tighten_by_sdp_duals(Search *search) {
    Conic *conic = search->conic;
    double slack = subtract_up(conic_objective_limit(search), products_safe_bound(conic->products));
    if (!isfinite(slack) || slack < 0.0)
        return false;
    bool changed = false;
    for (int j = 0; j < search->lifted->relaxed_count; j++) {
        Role role = conic->cover->roles[j];
        if (role == ROLE_COVER || is_base(role))
            changed |= propagation_tighten(search->propagation, search->visit->box, j,
                                           products_allowed_range(conic->products, j, slack));
    }
    return changed;
}

static bool is_due(const Search *search, int pass) {
    const Conic *conic = search->conic;
    bool has_unbounded = false;
    for (int i = 0; i < conic->cover->members.count; i++)
        has_unbounded |= !interval_is_bounded(search->visit->box[conic->cover->members.items[i]]);
    if (search->options->lpreduce == EFFORT_OFF || pass >= MOST_PASSES)
        return false;
    if (search->options->lpreduce == EFFORT_ON || (has_unbounded && pass == 0 && search_is_at_root(search)))
        return true;
    return isfinite(tree_cutoff(search->tree)) &&
           (conic->tightening_gain >= PAYING_GAIN ||
            (double)conic->tightening_work <= TRIAL_SHARE * (double)search_work(search));
}

/* The ends of the members' ranges that are pursued at once, each in a lane. End k is of member k / 2, and is DOWN or
 * UP. */
typedef struct Batch {
    Search *search;
    Posing posing; /* for the other lanes */
    int count, ends[2 * LARGEST_COVER];
    Interval own_range;
    bool is_reached[2 * LARGEST_COVER];
    double left; /* of the cover's volume */
} Batch;

static void note_reached_ends(Products *products, const Cover *cover, bool *is_reached) {
    for (int i = 0; i < cover->members.count; i++) {
        Interval range = products_axis(products, i).range;
        double z = products_relaxed_z(products, i);
        is_reached[2 * i + DOWN] |= z <= range.lower + NEAR_END;
        is_reached[2 * i + UP] |= z >= range.upper - NEAR_END;
    }
}

/* Returns the half-line that the member must lie in, which is empty if the relaxation is. */
static Interval pursue_end(Products *products, Context *context, int member, int end) {
    Axis axis = products_axis(products, member);
    Interval signed_range = end == DOWN ? axis.range : interval_negate(axis.range);
    SdpGoal goal = SDP_FULL_ACCURACY;
    goal.cutoff = signed_range.upper + ACCURACY;
    goal.target = signed_range.lower + NEAR_END;
    goal.gap = goal.abs_gap = ACCURACY;
    goal.feasibility = 1e-5;
    products_aim_at(products, member, end == DOWN ? 1.0 : -1.0);
    products_solve(products, goal);
    context->statistics.tightening_lps++;
    double least = products_safe_bound(products);
    if (least > signed_range.upper || least == INFINITY)
        return INTERVAL_EMPTY;
    Interval z = end == DOWN ? (Interval){least, INFINITY} : (Interval){-INFINITY, -least};
    return interval_add(interval_scale(z, axis.scale), interval_point(axis.centre));
}

/* Returns the share of the member's range that is left. An end that becomes finite counts as a halving. */
static double impose_range(Search *search, int member, Interval range) {
    int column = search->conic->cover->members.items[member];
    Interval *box = search->visit->box, old = box[column];
    if (interval_is_empty(range))
        return 0.0;
    if (!propagation_tighten(search->propagation, box, column, range))
        return 1.0;
    if (interval_is_empty(box[column]))
        return 0.0;
    return interval_is_bounded(old) ? max_real((box[column].upper - box[column].lower) / (old.upper - old.lower), 1e-3)
                                    : 0.5;
}

static void lead(void *data) {
    Batch *batch = data;
    Search *search = batch->search;
    batch->own_range = pursue_end(search->conic->products, search->context, batch->ends[0] / 2, batch->ends[0] % 2);
}

static void help(void *data, int lane, Arena *arena, Packer *findings) {
    const Batch *batch = data;
    const Cover *cover = batch->search->conic->cover;
    Products *products = products_create(arena, batch->search->lifted, cover);
    products_pose(products, &batch->posing);
    int end = batch->ends[lane];
    Interval range = pursue_end(products, arena_context(arena), end / 2, end % 2);
    bool is_reached[2 * LARGEST_COVER] = {false};
    note_reached_ends(products, cover, is_reached);
    pack_count(findings, (uint64_t)end / 2);
    pack_raw(findings, &range, sizeof range);
    pack_raw(findings, is_reached, sizeof is_reached);
}

static void gather(void *data, Unpacker *findings) {
    Batch *batch = data;
    int member = unpack_index(findings, LARGEST_COVER);
    Interval range;
    unpack_into(findings, &range, sizeof range);
    const bool *is_reached = unpack_raw(findings, sizeof batch->is_reached);
    for (int k = 0; k < COUNT_OF(batch->is_reached); k++)
        batch->is_reached[k] |= is_reached[k];
    if (batch->left > 0.0)
        batch->left *= impose_range(batch->search, member, range);
}

/* Takes the ends from this one on that may still move, and returns the one to go on from. */
static int fill_batch(Batch *batch, int end, int most) {
    const Search *search = batch->search;
    const Cover *cover = search->conic->cover;
    note_reached_ends(search->conic->products, cover, batch->is_reached);
    for (batch->count = 0; end < 2 * cover->members.count && batch->count < most; end++)
        if (!batch->is_reached[end] && !interval_is_point(search->visit->box[cover->members.items[end / 2]]))
            batch->ends[batch->count++] = end;
    return end;
}

static void run_batch(Batch *batch) {
    Search *search = batch->search;
    if (batch->count > 1) {
        batch->posing = node_posing(search, NULL);
        lanes_run(search->tree, batch->count, (LaneTask){batch, lead, help, gather});
    } else {
        lead(batch);
    }
    if (batch->left > 0.0)
        batch->left *= impose_range(search, batch->ends[0] / 2, batch->own_range);
}

double tighten_over_cones(Search *search, int pass) {
    Conic *conic = search->conic;
    if (!is_due(search, pass))
        return 1.0;
    Phase outer = context_enter_phase(search->context, PHASE_TIGHTENING);
    int64_t first_work = search->context->work;
    Batch batch = {.search = search, .left = 1.0};
    double left_when_posed = 1.0;
    int solves = 0, lane_count = conic->sdp_work >= WORK_FOR_A_LANE ? lanes_available(search->tree) : 1;
    for (int end = 0; end < 2 * conic->cover->members.count && batch.left > 0.0 && !tree_is_stopping(search->tree);) {
        end = fill_batch(&batch, end, lane_count);
        if (batch.count == 0)
            break;
        if (batch.left <= WORTH_POSING_AGAIN * left_when_posed) {
            pose_node(search, conic->order, NULL);
            left_when_posed = batch.left;
        }
        run_batch(&batch);
        solves++;
    }
    double left = batch.left;
    /* What is left must be solved again, which is one more SDP. */
    double gain = left > 0.0 ? -log2(left) / (solves + 1) : 1.0;
    if (solves > 0)
        conic->tightening_gain = GAIN_MEMORY * conic->tightening_gain + (1.0 - GAIN_MEMORY) * gain;
    conic->tightening_work += search->context->work - first_work;
    context_enter_phase(search->context, outer);
    return left;
}
