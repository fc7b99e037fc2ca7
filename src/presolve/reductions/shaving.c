/* Shaving: an integer with a few values is set to an end of its range, and loses that value if propagation fails.
 * Models often declare as general integers what their rows only allow to be binaries. */
#include "presolve/propagator.h"
#include "presolve/reductions.h"

/* One value less hardly matters to a wider range. */
static const double WIDEST_RANGE = 8.0;
/* A pass may spend this much for each term and node, and one trial a share of that. */
enum { WORK_PER_ENTRY = 300, MOST_WORK = 500000, TRIAL_SHARE = 10 };

static bool has_few_values(const Problem *problem, const Interval *ranges, int variable) {
    double width = ranges[variable].upper - ranges[variable].lower;
    return problem->variables[variable].is_integer && width >= 2.0 && width <= WIDEST_RANGE;
}

/* Returns whether the end was excluded. */
static bool shave_end(Problem *problem, Propagator *propagator, int variable, bool is_upper, int64_t budget) {
    Interval range = propagator->ranges[variable];
    propagator_assume(propagator, variable, interval_point(is_upper ? range.upper : range.lower));
    bool is_possible = propagator_run(propagator, budget);
    propagator_undo(propagator);
    if (is_possible)
        return false;
    propagator_assume(propagator, variable, (Interval){range.lower + !is_upper, range.upper - is_upper});
    problem->is_infeasible = !propagator_run(propagator, budget);
    propagator->trail.count = 0;
    return !problem->is_infeasible;
}

void reduce_by_shaving(Problem *problem, Arena *scratch) {
    int first = 0;
    while (first < problem->variable_count && !has_few_values(problem, problem->ranges, first))
        first++;
    if (!problem->is_for_global_method || problem->rows.count == 0 || first == problem->variable_count)
        return;
    Context *context = problem->context;
    Propagator *propagator = propagator_create(scratch, problem);
    int64_t size = (int64_t)sparse_entry_count(&propagator->terms) + problem->graph->nodes.count;
    int64_t budget = size < MOST_WORK / WORK_PER_ENTRY ? WORK_PER_ENTRY * size : MOST_WORK;
    problem->is_infeasible = !propagator_run(propagator, budget);
    propagator->trail.count = 0;

    int64_t limit = context->work + budget;
    for (int j = first; j < problem->variable_count && context->work < limit && !context->stopped; j++)
        for (int is_upper = 1; is_upper >= 0; is_upper--)
            for (bool goes_on = !problem->is_infeasible; goes_on && has_few_values(problem, propagator->ranges, j);)
                goes_on = shave_end(problem, propagator, j, is_upper, budget / TRIAL_SHARE);
    if (!problem->is_infeasible)
        propagator_commit(propagator, problem);
}
