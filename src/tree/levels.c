#include "tree/levels.h"

#include "base/numbers.h"

/* The error of an objective value next to its size: that of a long sum, and of coefficients taken for multiples. */
static const double VALUE_ERROR = 2e-12, CONSTANT_ERROR = 8 * DBL_EPSILON;
/* With more slack than this, in steps, neighbouring levels cannot be told apart. */
static const double MOST_SLACK = 0.25;

/* A user's cutoff or start may lie anywhere between levels. However long the step, a level that is more than this below
 * it is better. */
static const double SAME_VALUE = 1e-9;

/* In steps. A large value, or a large constant, leaves fewer digits for the fraction. */
static double round_off_at(Levels levels, double value) {
    return (VALUE_ERROR * fabs(value - levels.constant) + CONSTANT_ERROR * fabs(levels.constant)) / levels.step;
}

static double slack_at(Levels levels, double value) {
    return levels.margin + round_off_at(levels, value);
}

double levels_round_up(Levels levels, double bound) {
    if (levels.step == 0.0 || !isfinite(bound))
        return bound;
    double steps = ceil((bound - levels.constant) / levels.step - 0.5 * slack_at(levels, bound));
    return max_real(bound, levels.constant + levels.step * steps);
}

double levels_below(Levels levels, double incumbent) {
    if (levels.step == 0.0 || !isfinite(incumbent))
        return incumbent;
    double noise = min_real(levels.margin, SAME_VALUE / levels.step) + round_off_at(levels, incumbent);
    double slack = slack_at(levels, incumbent), steps = ceil((incumbent - levels.constant) / levels.step - noise) - 1.0;
    return slack < MOST_SLACK ? min_real(levels.constant + (steps + slack) * levels.step, incumbent) : incumbent;
}

double levels_reaching(Levels levels, double cutoff) {
    double lowered = levels_below(levels, cutoff);
    return levels_round_up(levels, lowered) >= cutoff ? lowered : cutoff;
}
