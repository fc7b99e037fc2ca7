/* The variables that run away in an unbounded model. A linear model's ray comes from the simplex method. Any other is
 * solved in ever larger boxes around a feasible point, and the step between the last two solutions is cleaned, and if
 * possible proved to be a ray. */
#include "model/unbounded.h"
#include "solve/explain/diagnosis.h"
#include "solve/lp.h"

/* In units of each variable's size at the feasible point, or of 1. */
static const double FIRST_RADIUS = 10.0, GROWTH = 30.0;
enum { MOST_BOXES = 6, FEWEST_BOXES = 3, MOST_RESETS = 2000 };
/* Only good points are needed of a box, not a proof. */
static const int64_t LEAST_BOX_WORK = 100000000, BOX_WORK_PER_SOLVE = 3;
static const double BOX_GAP = 1e-2;
/* A variable that converges takes ever shorter steps; one that grows like a logarithm takes equal ones. */
static const double LEAST_STEP_RATIO = 0.5;
/* Entries of a simplex ray below this are round-off. */
static const double RAY_NOISE = 1e-11;

typedef struct Escape {
    Diagnosis *diagnosis;
    int count;
    Checker *checker;
    double *scratch;
    const double *start;
    double *direction;
    double objectives[2]; /* at the last two boxes, minimised */
} Escape;

/* Minimised; INFINITY at a point that is not feasible. */
static double merit_of(Escape *escape, const double *x) {
    COPY(escape->scratch, x, escape->count);
    Verdict verdict = checker_judge(escape->checker, escape->scratch);
    return verdict.feasible ? model_sign(escape->diagnosis->model) * verdict.objective : INFINITY;
}

static bool find_linear_ray(Escape *escape) {
    Arena *arena = escape->diagnosis->arena;
    const char *reason = NULL;
    const Model *model = escape->diagnosis->model;
    const QuadraticProgram *program = quadratic_program_create(arena, model, &reason);
    if (!program || sparse_entry_count(&program->hessian) > 0 || model->ordered_sets.count > 0)
        return false;
    Lp *lp = linear_program_load(arena, program);
    if (lp_solve(lp, INFINITY, LP_NO_ITERATION_LIMIT) != LP_UNBOUNDED)
        return false;
    for (int j = 0; j < escape->count; j++)
        escape->direction[j] = fabs(lp_ray(lp)[j]) > RAY_NOISE ? lp_ray(lp)[j] : 0.0;
    return true;
}

static const double *solve_in_box(Escape *escape, const double *centre, double radius, const double *start) {
    Diagnosis *diagnosis = escape->diagnosis;
    Arena *arena = diagnosis->arena;
    Model *model = DUPLICATE(arena, Model, diagnosis->model, 1);
    model->variables.items = DUPLICATE(arena, Variable, model->variables.items, escape->count);
    for (int j = 0; j < escape->count; j++) {
        Variable *variable = &model->variables.items[j];
        double reach = radius * max_real(1.0, fabs(centre[j]));
        variable->lower = isinf(variable->lower) ? centre[j] - reach : variable->lower;
        variable->upper = isinf(variable->upper) ? centre[j] + reach : variable->upper;
        variable->start = start[j];
    }
    Options *options = aside_options(arena, diagnosis);
    options->gap = BOX_GAP;
    const Result *result =
        solve_aside(arena, model, options, LEAST_BOX_WORK + BOX_WORK_PER_SOLVE * diagnosis->solve_work);
    return result->has_point ? result->x : NULL;
}

/* The solve's own point may lie so far out that no step from it shows. */
static void start_nearer(Escape *escape) {
    double *origin = ALLOCATE(escape->diagnosis->arena, double, escape->count), distance = 0.0;
    for (int j = 0; j < escape->count; j++) {
        const Variable *variable = &escape->diagnosis->model->variables.items[j];
        origin[j] = clamp_real(0.0, variable->lower, variable->upper);
        if (isinf(variable->upper - variable->lower))
            distance = max_real(distance, fabs(escape->start[j]) / max_real(1.0, fabs(origin[j])));
    }
    const double *nearer = NULL;
    for (int box = 0; box < MOST_BOXES && !nearer && FIRST_RADIUS * pow(GROWTH, box + 1) < distance; box++)
        nearer = solve_in_box(escape, origin, FIRST_RADIUS * pow(GROWTH, box), origin);
    escape->start = nearer ? nearer : escape->start;
}

/* A variable that gains nothing may lie anywhere in a box. It is put back where it was. */
static double reset_idle_variables(Escape *escape, const double *before, double *x) {
    double merit = merit_of(escape, x);
    for (int j = 0, tried = 0; j < escape->count && tried < MOST_RESETS && !escape->diagnosis->context->stopped; j++) {
        double value = x[j];
        if (value == before[j])
            continue;
        x[j] = before[j];
        tried++;
        if (!(merit_of(escape, x) <= merit))
            x[j] = value;
    }
    return merit;
}

/* The prover may let a variable leave the ray to keep an equation, which would hide that it runs away too. */
static bool prove_direction(Escape *escape, const double *x) {
    static const double STEPS[] = {1.0, 1e3};
    Arena *arena = escape->diagnosis->arena;
    double *ray = ALLOCATE(arena, double, escape->count), *far = ALLOCATE(arena, double, escape->count);
    if (!find_unbounded_ray(arena, escape->diagnosis->model, x, escape->direction, ray))
        return false;
    for (int k = 0; k < COUNT_OF(STEPS); k++) {
        for (int j = 0; j < escape->count; j++)
            far[j] = x[j] + STEPS[k] * ray[j];
        if (isinf(merit_of(escape, far)))
            return false;
    }
    COPY(escape->direction, ray, escape->count);
    escape->start = x;
    return true;
}

static void take_step(Escape *escape, const double *older, const double *old, const double *x) {
    for (int j = 0; j < escape->count; j++) {
        const Variable *variable = &escape->diagnosis->model->variables.items[j];
        double step = x[j] - old[j];
        bool runs = isinf(step > 0.0 ? variable->upper : variable->lower) &&
                    fabs(step) >= LEAST_STEP_RATIO * fabs(old[j] - older[j]) && fabs(step) > 1e-3 * fabs(x[j]) &&
                    fabs(x[j]) > max_real(fabs(old[j]), 1.0) && step * (old[j] - older[j]) >= 0.0;
        escape->direction[j] = runs ? step : 0.0;
    }
}

/* Returns whether the direction is proved. */
static bool follow_boxes(Escape *escape) {
    const double *older = escape->start, *old = escape->start, *from = escape->start;
    double radius = FIRST_RADIUS, merit = merit_of(escape, old);
    for (int box = 0, gains = 0; box < MOST_BOXES && gains < FEWEST_BOXES; box++) {
        const double *found = solve_in_box(escape, escape->start, radius, old);
        radius *= GROWTH;
        if (!found || !(merit_of(escape, found) < merit))
            continue;
        double *x = DUPLICATE(escape->diagnosis->arena, double, found, escape->count);
        escape->objectives[0] = merit;
        escape->objectives[1] = merit = reset_idle_variables(escape, old, x);
        take_step(escape, older, old, x);
        if (prove_direction(escape, escape->start) || prove_direction(escape, x))
            return true;
        from = older = old;
        old = x;
        gains++;
    }
    escape->start = from;
    return false;
}

static void report_runaway(Escape *escape, bool is_proved) {
    Diagnosis *diagnosis = escape->diagnosis;
    Explanation *explanation = diagnosis->explanation;
    EntryList sizes = {0};
    for (int j = 0; j < escape->count; j++)
        if (escape->direction[j] != 0.0)
            LIST_PUSH(diagnosis->arena, sizes, (Entry){j, -fabs(escape->direction[j])});
    explanation->point = DUPLICATE(diagnosis->kept, double, escape->start, escape->count);
    if (sizes.count == 0) {
        add_note(diagnosis, "No direction was found in time. Bound the variables widely, and see which reach a bound.");
        return;
    }
    sort_entries_by_value(sizes.items, sizes.count);
    for (int k = 0; k < sizes.count; k++) {
        int j = sizes.items[k].index;
        double rate = escape->direction[j] /= -sizes.items[0].value;
        Finding finding = finding_of_variable(diagnosis, FINDING_RUNAWAY, j, rate);
        finding.aspect = rate > 0.0 ? ASPECT_UPPER : ASPECT_LOWER;
        finding.remark =
            phrase(diagnosis, "%s from %.6g at the rate %.6g, and has no %s bound", rate > 0.0 ? "rises" : "falls",
                   escape->start[j], fabs(rate), rate > 0.0 ? "upper" : "lower");
        add_finding(diagnosis, finding);
    }
    double sign = model_sign(diagnosis->model);
    explanation->direction = escape->direction;
    explanation->ray_is_proved = is_proved;
    explanation->headings[FINDING_RUNAWAY] =
        is_proved ? "From a feasible point, the objective improves without limit along this ray"
                  : phrase(diagnosis, "These run away between two feasible points, of objective %.6g and %.6g",
                           sign * escape->objectives[0], sign * escape->objectives[1]);
}

void find_runaway(Diagnosis *diagnosis) {
    int count = diagnosis->model->variables.count;
    Escape escape = {diagnosis,
                     count,
                     checker_create(diagnosis->arena, diagnosis->model),
                     ALLOCATE(diagnosis->arena, double, count),
                     diagnosis->job->result.x,
                     .direction = ALLOCATE(diagnosis->kept, double, count)};
    start_nearer(&escape);
    report_runaway(&escape, find_linear_ray(&escape) || follow_boxes(&escape));
}
