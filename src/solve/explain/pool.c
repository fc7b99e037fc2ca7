/* The pool of distinct local optima. The search passes many feasible points that are no optima, so each recorded one is
 * the start of a local solve with its integers fixed, and counts only if that converges. Random starts follow. */
#include "base/random.h"
#include "model/quadratic_program.h"
#include "solve/duals.h"
#include "solve/explain/diagnosis.h"

/* All local solves together get this much work, and this share of the solve's own. */
static const double LEAST_WORK = 5e7, SHARE_OF_SOLVE = 0.25;
/* The root of the feasibility tolerance: how far a point can slide along a curved constraint. */
static const double SAME_POINT = 1e-3;
static const double SAME_OBJECTIVE = 1e-6, CLEAR_GAIN = 1e-4;
static const double NUDGE = 0.01;
/* A variable without bounds starts within this many times its best value, or 1. */
static const double REACH = 5.0;
/* A solve that ends this many times as far out has followed a slope that never ends. */
static const double FAR_AWAY = 1e5;
enum { STARTS_PER_PLACE = 4, NUDGES = 3 };

typedef struct Pool {
    Diagnosis *diagnosis;
    PoolPointList *points;
    Options *options;
    Checker *checker;
    double *scratch;
    int64_t last_work;
    Random random;
} Pool;

/* Two points of a flat or falling valley are one optimum: the way from the worse to the better is feasible, and never
 * climbs. */
static bool are_joined(Pool *pool, PoolPoint worse, PoolPoint better) {
    static const double SHARES[] = {0.01, 0.5};
    const Model *model = pool->diagnosis->model;
    for (int k = 0; k < COUNT_OF(SHARES); k++) {
        for (int j = 0; j < model->variables.count; j++) {
            if (model->variables.items[j].is_integer && worse.x[j] != better.x[j])
                return false;
            pool->scratch[j] = worse.x[j] + SHARES[k] * (better.x[j] - worse.x[j]);
        }
        Verdict verdict = checker_judge(pool->checker, pool->scratch);
        double climb = model_sign(model) * (verdict.objective - worse.objective);
        if (!verdict.feasible || climb > SAME_OBJECTIVE * max_real(1.0, fabs(worse.objective)))
            return false;
    }
    return true;
}

static bool is_new(Pool *pool, PoolPoint point) {
    const Model *model = pool->diagnosis->model;
    for (int k = 0; k < pool->points->count; k++) {
        PoolPoint other = pool->points->items[k];
        bool is_worse = model_sign(model) * (point.objective - other.objective) >= 0.0;
        if (distance_between(model, point.x, other.x, SAME_POINT) <= SAME_POINT ||
            are_joined(pool, is_worse ? point : other, is_worse ? other : point))
            return false;
    }
    return true;
}

/* The result's own point stays first, though a local solve may beat it within the gap. */
static void admit(Pool *pool, PoolPoint point) {
    Diagnosis *diagnosis = pool->diagnosis;
    PoolPointList *points = pool->points;
    double sign = model_sign(diagnosis->model);
    point.x = DUPLICATE(diagnosis->kept, double, point.x, diagnosis->model->variables.count);
    LIST_PUSH(diagnosis->kept, *points, point);
    int place = points->count - 1;
    for (; place > 1 && sign * point.objective < sign * points->items[place - 1].objective; place--)
        points->items[place] = points->items[place - 1];
    points->items[place] = point;
    if (points->count > pool_capacity(diagnosis->job->options))
        arena_free(diagnosis->kept, points->items[--points->count].x);
}

/* From the point itself, or from one this far from it at random. Its x is NULL unless the solve converges. */
static PoolPoint descend(Pool *pool, Arena *arena, const double *x, double distance) {
    Diagnosis *diagnosis = pool->diagnosis;
    Model *model = model_with_choices_fixed(arena, diagnosis->model, x);
    for (int j = 0; j < model->variables.count; j++) {
        Variable *variable = &model->variables.items[j];
        double reach = distance * min_real(variable->upper - variable->lower, max_real(1.0, fabs(x[j])));
        variable->start = random_real(&pool->random, max_real(x[j] - reach, variable->lower),
                                      min_real(x[j] + reach, variable->upper));
    }
    const Result *result = solve_aside(arena, model, pool->options, pool->last_work - diagnosis->context->work);
    bool has_converged = result->status == LEADLINE_OPTIMAL || result->status == LEADLINE_LOCAL_OPTIMAL;
    return (PoolPoint){result->objective, result->has_point && has_converged ? result->x : NULL};
}

/* A local solve can come to rest on a saddle or a ledge, from which a nudge sends it on. */
static bool withstands_nudges(Pool *pool, Arena *arena, PoolPoint point) {
    double sign = model_sign(pool->diagnosis->model);
    for (int k = 0; k < NUDGES && pool->options->solver == SOLVER_SQP; k++) {
        PoolPoint next = descend(pool, arena, point.x, NUDGE);
        if (sign * (point.objective - next.objective) > CLEAR_GAIN * max_real(1.0, fabs(point.objective)))
            return false;
    }
    return true;
}

static bool is_astray(const Pool *pool, const double *x) {
    const Model *model = pool->diagnosis->model;
    for (int j = 0; j < model->variables.count; j++)
        if (isinf(x[j] > 0.0 ? model->variables.items[j].upper : model->variables.items[j].lower) &&
            fabs(x[j]) > FAR_AWAY * max_real(1.0, fabs(pool->points->items[0].x[j])))
            return true;
    return false;
}

static void descend_from(Pool *pool, const double *start) {
    Arena *arena = arena_create(pool->diagnosis->arena);
    PoolPoint point = descend(pool, arena, start, 0.0);
    if (point.x && !is_astray(pool, point.x) && is_new(pool, point) && withstands_nudges(pool, arena, point))
        admit(pool, point);
    arena_destroy(arena);
}

static bool has_work_left(const Pool *pool) {
    return !pool->diagnosis->context->stopped && pool->diagnosis->context->work < pool->last_work;
}

/* The discrete choices stay those of the best point. */
static void descend_from_random_starts(Pool *pool) {
    Diagnosis *diagnosis = pool->diagnosis;
    const double *best = diagnosis->job->result.x;
    const Model *model = model_with_choices_fixed(diagnosis->arena, diagnosis->model, best);
    double *start = ALLOCATE(diagnosis->arena, double, model->variables.count);
    for (int k = 0; k < STARTS_PER_PLACE * pool_capacity(diagnosis->job->options) && has_work_left(pool); k++) {
        for (int j = 0; j < model->variables.count; j++) {
            const Variable *variable = &model->variables.items[j];
            double reach = REACH * max_real(1.0, fabs(best[j]));
            start[j] = random_real(&pool->random, isinf(variable->lower) ? best[j] - reach : variable->lower,
                                   isinf(variable->upper) ? best[j] + reach : variable->upper);
        }
        descend_from(pool, start);
    }
}

void fill_pool(Diagnosis *diagnosis) {
    const Result *result = &diagnosis->job->result;
    Arena *arena = diagnosis->arena;
    Pool pool = {diagnosis,
                 &diagnosis->account->pool,
                 aside_options(arena, diagnosis),
                 checker_create(arena, diagnosis->model),
                 ALLOCATE(arena, double, diagnosis->model->variables.count),
                 diagnosis->context->work + (int64_t)(LEAST_WORK + SHARE_OF_SOLVE * (double)diagnosis->solve_work),
                 {(uint64_t)diagnosis->job->options->seed}};
    admit(&pool, (PoolPoint){result->objective, result->x});
    Census census = model_census(arena, diagnosis->model);
    pool.options->solver = continuous_solver(&census);
    pool.options->conic_starts = 1;
    pool.options->sqp_restarts = 0;
    bool is_convex = pool.options->solver != SOLVER_SQP;
    if (pool_capacity(diagnosis->job->options) == 1 || (is_convex && !census.is_discrete))
        return;
    const PoolPointList *candidates = &diagnosis->recorder->candidates;
    for (int k = 0; k < candidates->count && has_work_left(&pool); k++)
        if (candidates->items[k].objective != result->objective ||
            distance_between(diagnosis->model, candidates->items[k].x, result->x, 0.0) > 0.0)
            descend_from(&pool, candidates->items[k].x);
    if (!is_convex && census.continuous > 0)
        descend_from_random_starts(&pool);
}
