/* The rounds at one box: a few steps of descent, a proved bound, a rounded point, and new cuts. */
#include "global/heuristics/heuristics.h"
#include "global/quadratic/warm_starts.h"

enum {
    /* Late rounds need accuracy more than cuts, so the steps double at each of these many rounds, up to a limit. */
    FIRST_STEPS = 40,
    ROUNDS_TO_DOUBLE = 20,
    MOST_DOUBLINGS = 2,
    /* New cuts for each row of X. Once the multipliers' value would close the box, only accuracy is lacking. */
    CUTS_PER_ROUND = 10,
    LATE_CUTS_PER_ROUND = 1,
    ANNEALING_ROUND = 2,
    LAST_ROUNDING_TRIALS = 9,
    MOST_ROUNDS = 1000
};
/* The first penalty, for each unit of the objective's mean row sum, and its change in a round. */
static const double FIRST_PENALTY = 0.3, PENALTY_RATIO = 1.17;
/* Limits on it, as multiples of the first. A split moves X far, which takes a firm one again. */
static const double LEAST_PENALTY = 0.01, LEAST_WARM_PENALTY = 0.3, MOST_PENALTY = 1e4;
/* The penalty falls while an indefinite slack costs the bound this many times more than violated rows do. */
static const double LOSS_BALANCE = 10.0;
/* The lengths of the random rows of a cold factor, and of those that are added to revive the columns of a warm one. */
static const double COLD_NOISE = 1.0, WARM_NOISE = 0.03;
static const double ROUNDING_SHARE = 0.1;
/* Rounds go on while the gain of the last few, repeated this many times, would close the box. */
enum { WINDOW = 8, LEAST_COLD_ROUNDS = 16 };
static const double PATIENCE = 4.0, COLD_PATIENCE = 8.0;
/* That many times more if most of what is left is only inaccuracy, which a split would not cure. */
static const double EXTRA_PATIENCE = 8.0;
/* The objective on the box is bounded from above to this accuracy. */
static const double CEILING_MARGIN = 1e-6;

typedef struct Rounds {
    Moments *moments;
    bool is_cold;
    int number;
    double bound, history[WINDOW];
    double first_penalty, loss;
    int64_t first_work, rounding_work;
} Rounds;

static void start(Rounds *rounds, const Interval *box) {
    Moments *moments = rounds->moments;
    LowRank *program = moments->program;
    moments_begin(moments, box);
    rounds->first_penalty =
        moments->objective_size > 0.0 ? FIRST_PENALTY * moments->objective_size / program->size : 1.0;
    rounds->is_cold = !load_warm_start(moments);
    if (rounds->is_cold) {
        CLEAR(program->factor, program->size * program->rank);
        program->penalty = rounds->first_penalty;
    } else {
        program->penalty = max_real(program->penalty, LEAST_WARM_PENALTY * rounds->first_penalty);
    }
    double noise = (rounds->is_cold ? COLD_NOISE : WARM_NOISE) * sqrt(3.0 / program->rank);
    for (int k = 0; k < program->size * program->rank; k++)
        program->factor[k] += random_real(&moments->search->random, -noise, noise);
    moments_add_model_rows(moments);
    moments->search->context->statistics.sdp_solves++;
}

/* The least bound that closes a box, once it is rounded to the objective's step. */
static double closing_bound(const Search *search) {
    return min_real(tree_cutoff(search->tree), search_objective_limit(search));
}

static bool is_finished(const Rounds *rounds) {
    const Search *search = rounds->moments->search;
    return search_round_bound(search, rounds->bound) >= tree_cutoff(search->tree) || tree_is_stopping(search->tree);
}

static void take_bound(Rounds *rounds, double bound) {
    const Moments *moments = rounds->moments;
    const LowRankRow *objective = &moments->program->rows.items[0];
    double ceiling = objective->constant + moments->objective_size + CEILING_MARGIN * objective->magnitude;
    rounds->bound = bound > ceiling ? INFINITY : max_real(bound, rounds->bound);
}

static void read_point(Moments *moments) {
    for (int j = 0; j < moments->search->lifted->variable_count; j++) {
        Coordinate x = moments->coordinates[j + 1];
        moments->search->x[j] =
            clamp_real(x.middle + x.radius * moment(moments, 0, x.slot), moments->box[j].lower, moments->box[j].upper);
    }
}

static void look_for_points(Rounds *rounds, int trials) {
    Search *search = rounds->moments->search;
    Phase outer = context_enter_phase(search->context, PHASE_HEURISTICS);
    int64_t first_work = search->context->work;
    for (int trial = 0; trial < trials && !is_finished(rounds); trial++)
        round_moments(rounds->moments);
    rounds->rounding_work += search->context->work - first_work;
    if (rounds->is_cold && rounds->number == ANNEALING_ROUND && !is_finished(rounds) &&
        search->options->uppersolver != UPPER_NONE)
        ANNEALING_HEURISTIC.run(search, (Attempt){0, search->context->work});
    context_enter_phase(search->context, outer);
}

static void balance_penalty(Rounds *rounds, LowRankBound bound) {
    LowRank *program = rounds->moments->program;
    double violation = 0.0;
    for (int i = 1; i < program->rows.count; i++) {
        const LowRankRow *row = &program->rows.items[i];
        violation += row->multiplier != 0.0 ? row->weight * row->value * row->value : 0.0;
    }
    bool lacks_accuracy = bound.loss > LOSS_BALANCE * program->penalty * violation;
    program->penalty = clamp_real(lacks_accuracy ? program->penalty / PENALTY_RATIO : program->penalty * PENALTY_RATIO,
                                  LEAST_PENALTY * rounds->first_penalty, MOST_PENALTY * rounds->first_penalty);
}

static bool has_stalled(const Rounds *rounds) {
    double gain = rounds->bound - rounds->history[rounds->number % WINDOW];
    double left = closing_bound(rounds->moments->search) - rounds->bound;
    double patience = (rounds->is_cold ? COLD_PATIENCE : PATIENCE) * (rounds->loss > 0.5 * left ? EXTRA_PATIENCE : 1.0);
    return rounds->number >= (rounds->is_cold ? LEAST_COLD_ROUNDS : WINDOW) && !(patience * gain >= left);
}

/* Returns whether another is worth its while. */
static bool run_round(Rounds *rounds) {
    Moments *moments = rounds->moments;
    Search *search = moments->search;
    low_rank_iterate(moments->program, FIRST_STEPS << min_int(rounds->number / ROUNDS_TO_DOUBLE, MOST_DOUBLINGS));
    LowRankBound bound = low_rank_bound(moments->program, closing_bound(search));
    take_bound(rounds, bound.proved);
    rounds->loss = bound.dual_value - rounds->bound;
    read_point(moments);
    bool is_affordable =
        (double)rounds->rounding_work <= ROUNDING_SHARE * (double)(search->context->work - rounds->first_work);
    look_for_points(rounds, has_stalled(rounds) ? LAST_ROUNDING_TRIALS : is_affordable);
    if (is_finished(rounds) || has_stalled(rounds))
        return false;
    rounds->history[rounds->number % WINDOW] = rounds->bound;
    low_rank_escape(moments->program, &search->random);
    balance_penalty(rounds, bound);
    moments_drop_slack_cuts(moments);
    bool is_late = bound.dual_value > closing_bound(search);
    separate_moments(moments, (is_late ? LATE_CUTS_PER_ROUND : CUTS_PER_ROUND) * moments->program->size);
    return true;
}

double bound_by_moments(Moments *moments, const Interval *box) {
    Rounds rounds = {.moments = moments, .bound = -INFINITY, .first_work = moments->search->context->work};
    start(&rounds, box);
    while (rounds.number < MOST_ROUNDS && run_round(&rounds))
        rounds.number++;
    if (!is_finished(&rounds))
        save_warm_start(moments);
    return search_round_bound(moments->search, rounds.bound);
}
