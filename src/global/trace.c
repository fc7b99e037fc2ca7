#include "global/trace.h"

#include "expr/evaluate.h"
#include "global/symmetry/symmetry.h"

/* A known point is itself feasible only to a tolerance, and lifting magnifies that. */
static const double TRACE_TOLERANCE = 1e-5;

void trace_begin(Search *search, TreeProblem *problem) {
    const Lifted *lifted = search->lifted;
    if (!search->presolved->known_point)
        return;
    int count = lifted->columns.count;
    double *values = ALLOCATE(search->arena, double, lifted->graph->nodes.count);
    search->known_point = ALLOCATE(search->arena, double, count);
    double *x = DUPLICATE(search->arena, double, search->presolved->known_point, lifted->variable_count);
    if (search->symmetry)
        symmetry_sort_point(search->symmetry, x);
    lift_point(lifted, x, values, search->known_point);
    problem->known_point = search->known_point;
    problem->known_objective = values[lifted->model->objective];
}

void trace_box(const Search *search, bool is_feasible, const char *function, int line) {
    const double *known = tree_traced_point(search->tree);
    long long node = tree_node_count(search->tree);
    for (int j = 0; known && j < search->lifted->columns.count; j++) {
        Interval range = search->visit->box[j];
        double margin = TRACE_TOLERANCE * max_real(1.0, fabs(known[j]));
        if (!(known[j] < range.lower - margin || known[j] > range.upper + margin))
            continue;
        char buffer[NAME_CAPACITY];
        const Lifted *lifted = search->lifted;
        Op op = graph_node(lifted->graph, lifted->columns.items[j].expr)->op;
        const char *name = op == OP_VARIABLE ? model_variable_name(lifted->model, j, buffer) : operator_name(op);
        context_raise(
            search->context, LEADLINE_ERROR_CUT_OFF,
            "%s, line %d, at node %lld: the known solution has %.10g in column %d (%s), outside [%.10g, %.10g]",
            function, line, node, known[j], j, name, range.lower, range.upper);
    }
    if (known && !is_feasible)
        context_raise(search->context, LEADLINE_ERROR_CUT_OFF,
                      "%s, line %d, at node %lld: a box that holds the known solution was called empty", function, line,
                      node);
}

/* By how much the known point violates the row, beyond what its own accuracy explains. */
static double excess(const Search *search, LpRow row) {
    const double *known = tree_traced_point(search->tree);
    double activity = 0.0, margin = TRACE_TOLERANCE;
    for (int k = 0; known && k < row.count; k++) {
        double value = known[row.entries[k].index];
        activity += row.entries[k].value * value;
        margin += TRACE_TOLERANCE * fabs(row.entries[k].value) * max_real(1.0, fabs(value));
    }
    return known ? max_real(row.lower - activity, activity - row.upper) - margin : 0.0;
}

void trace_cut(const Search *search, const Cut *cut, const char *maker) {
    double violation = excess(search, (LpRow){cut->entries.items, cut->entries.count, -INFINITY, cut->limit});
    if (violation > 0.0)
        context_raise(search->context, LEADLINE_ERROR_CUT_OFF,
                      "at node %lld: a cut (%s) excludes the known solution by %g",
                      (long long)tree_node_count(search->tree), maker, violation);
}

void trace_lp(const Search *search, const char *function, int line) {
    const Relaxation *relaxation = search->relaxation;
    for (int row = 0; row < lp_row_count(relaxation->lp); row++) {
        double violation = excess(search, lp_row(relaxation->lp, row));
        if (violation > 0.0)
            context_raise(search->context, LEADLINE_ERROR_CUT_OFF,
                          "%s, line %d, at node %lld: row %d of the LP (%s) excludes the known solution by %g",
                          function, line, (long long)tree_node_count(search->tree), row,
                          row < relaxation->fixed_row_count ? "from lifting" : "a cut", violation);
    }
}
