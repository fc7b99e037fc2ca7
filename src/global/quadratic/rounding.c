/* Goemans and Williamson's rounding by a random hyperplane, made to respect the constraints: variables are fixed from
 * the most decided one on, with propagation, and one that cannot go to its side goes to the other. */
#include "global/quadratic/moments.h"

#include "global/heuristics/heuristics.h"
#include "linalg/dense.h"

/* A variable whose second moment is above this is taken to lie at one of its ends. */
static const double AT_AN_END = 0.9;
/* Trial 0 of each turn rounds the first moments as they are. */
enum { TRIALS_IN_TURN = 9 };
static const int64_t LOCAL_WORK = 20000000;

/* Turns the normal towards the rows that it separates. Where X mixes several points, that singles one out. */
static void settle_normal(const LowRank *program, double *normal) {
    double *sum = normal + program->rank;
    CLEAR(sum, program->rank);
    for (int slot = 0; slot < program->size; slot++) {
        const double *row = program->factor + (size_t)slot * program->rank;
        dense_add_to(program->rank, dense_dot(program->rank, normal, row) < 0.0 ? -1.0 : 1.0, row, sum);
    }
    COPY(normal, sum, program->rank);
}

static void rank_variables(Moments *moments, int trial) {
    const LowRank *program = moments->program;
    Random *random = &moments->search->random;
    double *normal = program->thin, spread = trial == 0 ? 0.0 : random_real(random, 0.2, 1.5);
    for (int k = 0; k < program->rank; k++)
        normal[k] = program->factor[k] + spread * (random_real(random, -1.0, 1.0) + random_real(random, -1.0, 1.0));
    for (int pass = 0; pass < trial % 3; pass++)
        settle_normal(program, normal);
    double orientation = dense_dot(program->rank, normal, program->factor) < 0.0 ? -1.0 : 1.0;
    for (int slot = 1; slot < program->size; slot++) {
        double side = orientation * dense_dot(program->rank, normal, program->factor + (size_t)slot * program->rank);
        LIST_PUSH(moments->arena, moments->entries, (Entry){make_literal(slot, side < 0.0), -fabs(side)});
    }
    sort_entries_by_value(moments->entries.items, moments->entries.count);
}

/* Returns false at a dead end. A continuous variable inside its range is left free. */
static bool fix_variable(Moments *moments, int literal) {
    Search *search = moments->search;
    int slot = literal / 2, j = moments->numbers[slot] - 1;
    Interval range = moments->rounding_box[j];
    double value = literal % 2 ? range.lower : range.upper, other = literal % 2 ? range.upper : range.lower;
    bool is_inside = moment(moments, slot, slot) < AT_AN_END && !moments->coordinates[j + 1].is_two_valued;
    if (interval_is_point(range) || (is_inside && !search->lifted->columns.items[j].is_integer))
        return true;
    if (is_inside) {
        value = clamp_real(rint(search->x[j]), range.lower, range.upper);
        other = clamp_real(value + (search->x[j] < value ? -1.0 : 1.0), range.lower, range.upper);
    }
    return propagation_try(search->propagation, moments->rounding_box, j, interval_point(value)) ||
           propagation_try(search->propagation, moments->rounding_box, j, interval_point(other));
}

void round_moments(Moments *moments) {
    Search *search = moments->search;
    int trial = moments->rounding_trials++ % TRIALS_IN_TURN;
    COPY(moments->rounding_box, moments->box, search->lifted->columns.count);
    rank_variables(moments, trial);
    int count = moments->entries.count;
    moments->entries.count = 0;
    propagation_set_cutoff(search->propagation, INFINITY); /* which saves most of the work */
    bool is_feasible = true, is_fixed = true;
    for (int k = 0; k < count && is_feasible; k++)
        is_feasible = fix_variable(moments, moments->entries.items[k].index);
    propagation_set_cutoff(search->propagation, search_objective_limit(search));
    if (!is_feasible)
        return;
    for (int j = 0; j < search->lifted->variable_count; j++) {
        moments->point[j] = clamp_real(search->x[j], moments->rounding_box[j].lower, moments->rounding_box[j].upper);
        is_fixed &= interval_is_point(moments->rounding_box[j]);
    }
    if (!is_fixed ||
        propagation_objective_bound(search->propagation, moments->rounding_box) < tree_incumbent(search->tree))
        search_offer_point(search, moments->point, "hyperplane");
    if (!is_fixed && trial == 0 && search->options->uppersolver != UPPER_NONE)
        solve_locally(search, moments->point, moments->box, search->context->work + LOCAL_WORK, "local solve");
}
