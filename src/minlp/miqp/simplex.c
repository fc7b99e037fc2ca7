/* Node LPs by the dual simplex method. */
#include "lp/lp.h"
#include "minlp/miqp/relaxation.h"

enum { RELIABILITY = 4, PROBE_STEPS = 40 };

typedef struct Simplex {
    Context *context;
    Lp *lp;
    int64_t probe_steps;
    bool is_remembered; /* the program has a copy of the last solve */
    double objective;
    uint8_t *basis;
} Simplex;

static void set_range(void *data, int variable, Interval range) {
    lp_set_bounds(((Simplex *)data)->lp, variable, range.lower, range.upper);
}

static LpStatus solve_within(Simplex *self, double cutoff, int64_t iteration_limit) {
    self->context->statistics.qp_solves++;
    return lp_solve(self->lp, cutoff, iteration_limit);
}

static Relaxed solve(void *data, double cutoff) {
    Simplex *self = data;
    Lp *lp = self->lp;
    LpStatus status = solve_within(self, cutoff, LP_NO_ITERATION_LIMIT);
    self->is_remembered = false;
    if (status == LP_UNBOUNDED)
        return (Relaxed){RELAXED_UNBOUNDED, -INFINITY, -INFINITY, lp_primal(lp), NULL, lp_ray(lp)};
    double bound = lp_safe_bound(lp);
    if (status != LP_OPTIMAL)
        return (Relaxed){.status = RELAXED_BOUNDED, .objective = bound, .bound = bound};
    self->objective = lp_objective(lp);
    const double *rates = isfinite(bound) ? lp_safe_reduced_costs(lp) : NULL;
    return (Relaxed){RELAXED_SOLVED, self->objective, bound, lp_primal(lp), rates, NULL};
}

static Payload save(void *data) {
    Simplex *self = data;
    lp_get_basis(self->lp, self->basis);
    return (Payload){self->basis, (size_t)lp_column_count(self->lp) + (size_t)lp_row_count(self->lp)};
}

static void load(void *data, Payload warm_start) {
    lp_set_basis(((Simplex *)data)->lp, warm_start.bytes);
}

static void forecast_children(void *data, int variable, double value, Interval range, double cutoff,
                              Forecast *forecast) {
    Simplex *self = data;
    if (!self->is_remembered)
        lp_save(self->lp);
    self->is_remembered = true;
    for (int way = DOWN; way <= UP; way++) {
        set_range(self, variable, child_range(range, value, way));
        solve_within(self, cutoff, self->probe_steps);
        forecast->bound[way] = lp_safe_bound(self->lp);
        double objective = forecast->bound[way] > -INFINITY ? forecast->bound[way] : lp_objective(self->lp);
        forecast->gain[way] = max_real(objective - self->objective, 0.0);
        lp_restore(self->lp);
    }
}

Relaxation relaxation_by_simplex(Arena *arena, const QuadraticProgram *program, const Options *options) {
    Simplex *self = ALLOCATE(arena, Simplex, 1);
    *self = (Simplex){.context = arena_context(arena),
                      .lp = lp_create(arena, program->variable_count),
                      /* The classic rules look one dual step ahead. */
                      .probe_steps = options->branching == BRANCH_PSEUDOCOST ? PROBE_STEPS : 1,
                      .basis = ALLOCATE(arena, uint8_t, (int64_t)program->variable_count + program->row_count)};
    lp_choose_solver(self->lp, options->lpsolver);
    for (int j = 0; j < program->variable_count; j++)
        lp_set_cost(self->lp, j, program->cost[j]);
    for (int i = 0; i < program->row_count; i++)
        lp_add_row(self->lp, sparse_line(&program->rows, i), sparse_line_length(&program->rows, i),
                   program->row_lower[i], program->row_upper[i]);
    return (Relaxation){self, set_range, solve, save, load, forecast_children, RELIABILITY};
}
