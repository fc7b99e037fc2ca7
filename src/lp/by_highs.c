/* HiGHS as a source of bases. Our own method then starts from that basis, and mostly ends there at once, so points,
 * bounds, proofs and rays pass the same checks whoever found them. */
#include "backends/highs.h"
#include "lp/simplex.h"

/* Rough costs in counted work: of an instance, of passing an entry or a variable, and of a variable in an iteration. */
enum { INSTANCE_WORK = 100000, WORK_PER_ITEM = 100, ITERATION_WORK_PER_VARIABLE = 2 };

void lp_choose_solver(Lp *lp, LpSolver solver) {
    lp->solver = solver;
}

static void copy_rows(Arena *arena, const Lp *lp, HighsTask *task) {
    int *start = ALLOCATE(arena, int, lp->row_count + 1), *index = ALLOCATE(arena, int, lp->nonzero_count);
    double *value = ALLOCATE(arena, double, lp->nonzero_count);
    for (int row = 0; row < lp->row_count; row++) {
        LpRow line = lp_row(lp, row);
        for (int k = 0; k < line.count; k++) {
            index[start[row] + k] = line.entries[k].index;
            value[start[row] + k] = line.entries[k].value;
        }
        start[row + 1] = start[row] + line.count;
    }
    task->start = start;
    task->index = index;
    task->value = value;
}

static void copy_variables(Arena *arena, const Lp *lp, HighsTask *task) {
    static const HighsState STATES[] = {[LP_BASIC] = HIGHS_BASIC,
                                        [LP_AT_LOWER] = HIGHS_AT_LOWER,
                                        [LP_AT_UPPER] = HIGHS_AT_UPPER,
                                        [LP_AT_ZERO] = HIGHS_NONBASIC};
    int count = variable_count(lp);
    double *cost = ALLOCATE(arena, double, count), *lower = ALLOCATE(arena, double, count),
           *upper = ALLOCATE(arena, double, count);
    task->states = ALLOCATE(arena, int, count);
    for (int variable = 0; variable < count; variable++) {
        cost[variable] = lp->given[variable].cost;
        lower[variable] = lp->given[variable].lower;
        upper[variable] = lp->given[variable].upper;
        task->states[variable] = STATES[lp->states[variable]];
    }
    task->cost = cost;
    task->lower = lower;
    task->upper = upper;
}

static void take_basis(Arena *arena, Lp *lp, const int *theirs) {
    uint8_t *states = ALLOCATE(arena, uint8_t, variable_count(lp));
    for (int variable = 0; variable < variable_count(lp); variable++)
        states[variable] = theirs[variable] == HIGHS_BASIC      ? LP_BASIC
                           : theirs[variable] == HIGHS_AT_LOWER ? LP_AT_LOWER
                           : theirs[variable] == HIGHS_AT_UPPER ? LP_AT_UPPER
                                                                : LP_AT_ZERO;
    lp_set_basis(lp, states);
}

bool simplex_take_basis_from_highs(Lp *lp, bool is_warm) {
    if (lp->row_count == 0 || lp->iterations >= lp->iteration_limit || !highs_is_available())
        return false;
    Arena *arena = arena_create(lp->arena);
    HighsTask task = {.column_count = lp->column_count,
                      .row_count = lp->row_count,
                      .feasibility_tolerance = lp->feasibility_tolerance,
                      .cutoff = lp->cutoff,
                      .iteration_limit = lp->iteration_limit - lp->iterations,
                      .is_warm = is_warm};
    copy_rows(arena, lp, &task);
    copy_variables(arena, lp, &task);
    bool has_basis = highs_solve(lp->context, &task);
    if (has_basis)
        take_basis(arena, lp, task.states);
    arena_destroy(arena);
    lp->iterations += task.iterations;
    lp->context->statistics.highs_iterations += task.iterations;
    int64_t size = variable_count(lp);
    context_spend(lp->context, INSTANCE_WORK + WORK_PER_ITEM * (size + lp->nonzero_count) +
                                   ITERATION_WORK_PER_VARIABLE * size * task.iterations);
    return has_basis;
}
