#include "minlp/linear_part.h"

#include "base/divisor.h"
#include "minlp/miqp/tighten.h"

/* As a share of the objective's step. It covers the tolerances of SQP. */
static const double LEVEL_MARGIN = 2e-3;

struct LinearPart {
    QuadraticProgram program; /* only its rows, of which a linear objective is the last */
    Tightener tightener;
    bool has_objective;
    Levels levels;
};

static double objective_step(const EntryList *costs, const bool *is_integer) {
    for (int k = 0; k < costs->count; k++)
        if (!is_integer[costs->items[k].index])
            return 0.0;
    return decimal_divisor(costs->items, costs->count);
}

/* Linear functions are defined everywhere, so their values at the origin are their constants. */
static void gather_rows(Arena *arena, LinearPart *part, const NlpProblem *problem, const bool *is_integer) {
    Arena *scratch = arena_create(arena);
    int m = problem->row_count;
    double *origin = ALLOCATE(scratch, double, problem->variable_count), *constants = ALLOCATE(scratch, double, m + 1);
    double *slopes = ALLOCATE(scratch, double, nlp_jacobian_count(problem));
    bool is_known = nlp_evaluate(problem, arena_context(arena), origin, NLP_LINEAR_ROWS, constants) &&
                    problem->gradients(problem->data, origin, NLP_LINEAR_ROWS, slopes);
    QuadraticProgram *program = &part->program;
    EntryList row = {0};
    for (int i = 0; is_known && i <= m; i++) {
        if (!problem->is_linear[i])
            continue;
        row.count = 0;
        for (int p = problem->jacobian.start[i]; p < problem->jacobian.start[i + 1]; p++)
            if (slopes[p] != 0.0)
                LIST_PUSH(scratch, row, (Entry){problem->jacobian.index[p], slopes[p]});
        sparse_append_line(arena, &program->rows, row.items, row.count);
        Interval range = i < m ? problem->ranges[i] : INTERVAL_ALL;
        range = interval_subtract(range, (Interval){constants[i], constants[i]});
        program->row_lower[program->row_count] = range.lower;
        program->row_upper[program->row_count++] = range.upper;
    }
    part->has_objective = is_known && problem->is_linear[m];
    part->levels = (Levels){constants[m], part->has_objective ? objective_step(&row, is_integer) : 0.0, LEVEL_MARGIN};
    arena_destroy(scratch);
}

LinearPart *linear_part_create(Arena *arena, const NlpProblem *problem, const bool *is_integer, bool is_used) {
    LinearPart *part = ALLOCATE(arena, LinearPart, 1);
    part->program.variable_count = problem->variable_count;
    part->program.row_lower = ALLOCATE(arena, double, problem->row_count + 1);
    part->program.row_upper = ALLOCATE(arena, double, problem->row_count + 1);
    if (is_used)
        gather_rows(arena, part, problem, is_integer);
    part->tightener = tightener_create(arena, &part->program, is_integer);
    return part;
}

Levels linear_part_levels(const LinearPart *part) {
    return part->levels;
}

bool linear_part_tighten(LinearPart *part, double highest, Interval *box) {
    if (part->has_objective)
        part->program.row_upper[part->program.row_count - 1] =
            highest - part->levels.constant + 4 * DBL_EPSILON * fabs(highest);
    tightener_note(&part->tightener, -1);
    return tighten_by_rows(&part->tightener, box);
}
