/* Runs the reductions in tiers: a dearer tier gets its turn when the cheaper ones find nothing more. */
#include "presolve/presolve.h"

#include "presolve/reductions.h"
#include "presolve/restoration.h"
#include "presolve/tracer.h"

/* The rounds end after this much work for each term and node, or the least work if that is more. */
enum { WORK_PER_ENTRY = 1000, LEAST_WORK = 2000000 };
/* A chain that yields one link a pass must not use up that work before the next tier has had a turn. */
enum { MOST_STRUCTURE_PASSES = 16, MOST_PROBING_PASSES = 2 };

typedef enum Tier { TIER_STRUCTURE, TIER_INFERENCE, TIER_PROBING } Tier;

typedef struct Reduction {
    const char *name;
    Tier tier;
    void (*run)(Problem *problem, Arena *scratch);
} Reduction;

/* Variables are substituted before propagation gives them bounds that would have to be kept. */
static const Reduction REDUCTIONS[] = {
    {"blocks of cones", TIER_STRUCTURE, reduce_cone_blocks},
    {"singleton rows", TIER_STRUCTURE, reduce_singleton_rows},
    {"fixed variables", TIER_STRUCTURE, reduce_fixed_variables},
    {"ordered sets", TIER_STRUCTURE, reduce_ordered_sets},
    {"domain bounds", TIER_STRUCTURE, reduce_domains},
    {"singleton columns", TIER_STRUCTURE, reduce_singleton_columns},
    {"doubleton equations", TIER_STRUCTURE, reduce_doubletons},
    {"implied free columns", TIER_STRUCTURE, reduce_implied_free_columns},
    {"defining equalities", TIER_INFERENCE, reduce_defining_equalities},
    {"integer rows", TIER_INFERENCE, reduce_integer_rows},
    {"propagation", TIER_INFERENCE, reduce_by_propagation},
    {"defining equalities of operands", TIER_INFERENCE, reduce_defined_operands},
    {"redundant rows", TIER_INFERENCE, reduce_redundant_rows},
    {"parallel rows", TIER_INFERENCE, reduce_parallel_rows},
    {"dual fixing", TIER_INFERENCE, reduce_by_locks},
    {"concave variables", TIER_INFERENCE, reduce_concave_variables},
    {"functions of binaries", TIER_INFERENCE, reduce_binary_functions},
    {"coefficient tightening", TIER_INFERENCE, reduce_coefficients},
    {"shaving", TIER_PROBING, reduce_by_shaving},
    {"probing", TIER_PROBING, reduce_by_probing},
};

typedef struct Rounds {
    Problem *problem;
    int64_t work_limit;
    int64_t seen[COUNT_OF(REDUCTIONS)]; /* one more than the count of changes when each reduction last began */
    int64_t changes[COUNT_OF(REDUCTIONS)];
} Rounds;

static bool must_end(const Rounds *rounds) {
    Context *context = rounds->problem->context;
    return rounds->problem->is_infeasible || context_spend(context, 1) || context->work > rounds->work_limit;
}

static void run_reduction(Rounds *rounds, int k) {
    Problem *problem = rounds->problem;
    int64_t before = problem->changes;
    rounds->seen[k] = before + 1;
    Arena *scratch = arena_create(problem->arena);
    REDUCTIONS[k].run(problem, scratch);
    arena_destroy(scratch);
    context_spend(problem->context, (int64_t)problem->variable_count + problem->rows.count);
    rounds->changes[k] += problem->changes - before;
    if (problem->changes > before && !problem->is_infeasible)
        problem_refresh(problem);
    if (problem->changes > before || problem->is_infeasible)
        tracer_check(problem, REDUCTIONS[k].name);
}

/* Returns whether anything changed. */
static bool run_tier(Rounds *rounds, Tier tier) {
    int64_t before = rounds->problem->changes;
    for (int k = 0; k < COUNT_OF(REDUCTIONS); k++)
        if (REDUCTIONS[k].tier == tier && rounds->seen[k] <= rounds->problem->changes && !must_end(rounds))
            run_reduction(rounds, k);
    return rounds->problem->changes > before;
}

static void reduce(Problem *problem) {
    int64_t size = (int64_t)sparse_entry_count(&problem->terms) + problem->graph->nodes.count;
    Rounds rounds = {.problem = problem, .work_limit = problem->context->work + LEAST_WORK + WORK_PER_ENTRY * size};
    for (int probing_passes = 0;;) {
        bool has_changed = run_tier(&rounds, TIER_STRUCTURE);
        for (int pass = 1; has_changed && pass < MOST_STRUCTURE_PASSES; pass++)
            has_changed = run_tier(&rounds, TIER_STRUCTURE);
        has_changed |= run_tier(&rounds, TIER_INFERENCE);
        if (!has_changed && (probing_passes++ == MOST_PROBING_PASSES || !run_tier(&rounds, TIER_PROBING)))
            break;
    }
    for (int k = 0; k < COUNT_OF(REDUCTIONS); k++)
        if (rounds.changes[k] > 0)
            context_log(problem->context, LEADLINE_LOG_DETAIL, "presolve: %lld changes by %s",
                        (long long)rounds.changes[k], REDUCTIONS[k].name);
}

/* Leaves the result empty if the model is infeasible with its sides moved outward by the slack. */
static void attempt(Arena *arena, const Job *job, double slack, Presolved *presolved) {
    Arena *lasting = arena_create(arena), *working = arena_create(lasting);
    Problem *problem = problem_create(working, lasting, job, slack);
    tracer_check(problem, "simplification");
    if (job->options->presolve)
        reduce(problem);
    if (problem->is_infeasible) {
        arena_destroy(lasting);
        return;
    }
    restoration_finish(problem);
    problem_export(lasting, problem, presolved);
    presolved->restoration = problem->restoration;
    presolved->unbounded_if_feasible = problem->is_unbounded_if_feasible;
    if (!problem->is_graph_kept)
        arena_destroy(problem->graph->arena);
    arena_destroy(working);
}

Presolved *presolve(Arena *arena, const Job *job) {
    /* Reductions take rows as exact, and a chain of them can magnify a violation that the checker would allow. So a
     * proof of infeasibility must survive the checker's tolerance. Half of it is tried first, since the points of that
     * model pass the checker. */
    static const double SLACKS[] = {0.0, 0.5 * FEASIBILITY_TOLERANCE, FEASIBILITY_TOLERANCE};
    Phase phase = context_enter_phase(job->context, PHASE_PRESOLVE);
    Presolved *presolved = ALLOCATE(arena, Presolved, 1);
    for (int k = 0; k < COUNT_OF(SLACKS) && !presolved->model; k++)
        attempt(arena, job, SLACKS[k], presolved);
    context_enter_phase(job->context, phase);
    return presolved;
}

Presolved *presolve_again(Arena *arena, const Job *job, Presolved *earlier, const Interval *box,
                          const double *known_point) {
    Model *model = DUPLICATE(arena, Model, earlier->model, 1);
    int count = model->variables.count;
    Variable *variables = model->variables.items = DUPLICATE(arena, Variable, model->variables.items, count);
    /* As in any propagation here, bounds that would spoil the scaling are left out. */
    for (int j = 0; j < count; j++) {
        variables[j].lower = fabs(box[j].lower) <= LARGEST_USEFUL_BOUND ? box[j].lower : variables[j].lower;
        variables[j].upper = fabs(box[j].upper) <= LARGEST_USEFUL_BOUND ? box[j].upper : variables[j].upper;
    }
    Job within = {.context = job->context, .model = model, .options = job->options, .known_point = known_point};
    Presolved *presolved = presolve(arena, &within);
    if (!presolved->model || presolved->unbounded_if_feasible)
        return NULL;
    int *original = ALLOCATE(arena, int, presolved->model->variables.count);
    for (int j = 0; j < presolved->model->variables.count; j++)
        original[j] = earlier->original_variable[presolved->original_variable[j]];
    presolved->earlier = earlier;
    presolved->earlier_variable = presolved->original_variable;
    presolved->earlier_x = ALLOCATE(arena, double, count);
    presolved->original_variable = original;
    return presolved;
}
