#include "presolve/restoration.h"

#include "expr/evaluate.h"

typedef struct Step {
    int variable;
    bool is_integer;
    double weight;
    Interval sides, box;
    const Graph *graph;
    int first_node, node_count; /* what the other terms need evaluated, in order */
    int first_term, term_count;
} Step;

struct Restoration {
    Arena *arena;
    int variable_count;
    double *fixed_values;
    LIST(Step) steps;
    IntList nodes, roots, reached;
    EntryList terms;
    /* One entry for each node of the largest graph. */
    LIST(bool) marks;
    RealList values;
};

Restoration *restoration_create(Arena *arena, int variable_count) {
    Restoration *restoration = ALLOCATE(arena, Restoration, 1);
    restoration->arena = arena;
    restoration->variable_count = variable_count;
    restoration->fixed_values = ALLOCATE(arena, double, variable_count);
    return restoration;
}

Arena *restoration_arena(Restoration *restoration) {
    return arena_create(restoration->arena);
}

static void record_nodes(Problem *problem, Step *step) {
    Restoration *restoration = problem->restoration;
    Arena *arena = restoration->arena;
    LIST_RESERVE(arena, restoration->marks, problem->graph->nodes.count);
    LIST_RESERVE(arena, restoration->values, problem->graph->nodes.count);
    graph_reach(arena, problem->graph, restoration->roots.items, restoration->roots.count, restoration->marks.items,
                &restoration->reached);
    for (int k = 0; k < restoration->reached.count; k++)
        LIST_PUSH(arena, restoration->nodes, restoration->reached.items[k]);
    step->node_count = restoration->reached.count;
    step->graph = problem->graph;
    problem->is_graph_kept = true;
}

void restoration_record(Problem *problem, int variable, const Entry *terms, int count, Interval sides) {
    Restoration *restoration = problem->restoration;
    Step step = {.variable = variable,
                 .is_integer = problem->variables[variable].is_integer,
                 .sides = sides,
                 .box = problem->ranges[variable],
                 .first_node = restoration->nodes.count,
                 .first_term = restoration->terms.count,
                 .term_count = count - 1};
    restoration->roots.count = 0;
    for (int k = 0; k < count; k++) {
        if (terms[k].index == variable)
            step.weight = terms[k].value;
        else
            LIST_PUSH(restoration->arena, restoration->terms, terms[k]);
        if (terms[k].index >= problem->variable_count)
            LIST_PUSH(restoration->arena, restoration->roots, terms[k].index);
    }
    if (restoration->roots.count > 0)
        record_nodes(problem, &step);
    LIST_PUSH(restoration->arena, restoration->steps, step);
    context_spend(problem->context, count + 4 * (int64_t)step.node_count);
}

void restoration_finish(const Problem *problem) {
    for (int j = 0; j < problem->variable_count; j++)
        problem->restoration->fixed_values[j] = problem->ranges[j].lower;
}

static void replay(Restoration *restoration, const Step *step, double *x) {
    double *values = restoration->values.items, rest = 0.0;
    for (int k = 0; k < step->node_count; k++) {
        Expr expr = restoration->nodes.items[step->first_node + k];
        values[expr] = evaluate_node(step->graph, expr, x, values);
    }
    for (int k = 0; k < step->term_count; k++) {
        Entry term = restoration->terms.items[step->first_term + k];
        rest += term.value * (term.index < restoration->variable_count ? x : values)[term.index];
    }
    if (!isfinite(rest))
        return; /* the checker will refuse the point */

    double from_lower = (step->sides.lower - rest) / step->weight,
           from_upper = (step->sides.upper - rest) / step->weight;
    Interval allowed = {min_real(from_lower, from_upper), max_real(from_lower, from_upper)};
    if (step->is_integer)
        allowed = round_inward(allowed, step->weight, 0.5 * FEASIBILITY_TOLERANCE);
    double value = clamp_real(x[step->variable], allowed.lower, allowed.upper);
    x[step->variable] = clamp_real(value, step->box.lower, step->box.upper);
}

static void undo(Presolved *presolved, const int *places, const double *reduced_x, double *original_x) {
    Restoration *restoration = presolved->restoration;
    COPY(original_x, restoration->fixed_values, restoration->variable_count);
    for (int j = 0; j < presolved->model->variables.count; j++)
        original_x[places[j]] = reduced_x[j];
    for (int k = restoration->steps.count - 1; k >= 0; k--)
        replay(restoration, &restoration->steps.items[k], original_x);
    context_spend(arena_context(restoration->arena),
                  (int64_t)restoration->variable_count + restoration->terms.count + restoration->nodes.count);
}

void presolve_restore(Presolved *presolved, const double *reduced_x, double *original_x) {
    for (; presolved->earlier; presolved = presolved->earlier) {
        undo(presolved, presolved->earlier_variable, reduced_x, presolved->earlier_x);
        reduced_x = presolved->earlier_x;
    }
    undo(presolved, presolved->original_variable, reduced_x, original_x);
}
