/* Rows whose coefficients lie far apart: badly scaled ones, and those that a binary switches off with a big M. */
#include "solve/explain/diagnosis.h"

#include "expr/evaluate.h"
#include "expr/quadratic.h"

/* Over this ratio, the feasibility tolerance on the largest term outweighs the whole of the smallest. */
static const double BAD_RATIO = 1.0 / FEASIBILITY_TOLERANCE;
/* With a binary's coefficient this many times any other, a fraction of a percent of it switches the row off. */
static const double BIG_M_RATIO = 1e3;
/* An M is not too big if the best point uses this share of it. */
static const double USED_SHARE = 0.1;

typedef struct Spread {
    double smallest, largest; /* of the coefficients, in size */
    int binary;               /* the one with the largest coefficient, or −1 */
    double switch_weight;     /* its coefficient */
    double largest_other;     /* of anything but a binary */
    double others;            /* the size of those terms at the best point */
} Spread;

static int binary_of(const Model *model, Expr expr) {
    if (graph_node(model->graph, expr)->op != OP_VARIABLE)
        return -1;
    int j = graph_variable_index(model->graph, expr);
    const Variable *variable = &model->variables.items[j];
    return variable->is_integer && variable->lower >= 0.0 && variable->upper <= 1.0 ? j : -1;
}

static void add_term(Spread *spread, double weight, int binary, double value) {
    spread->smallest = min_real(spread->smallest, fabs(weight));
    spread->largest = max_real(spread->largest, fabs(weight));
    if (binary < 0) {
        spread->largest_other = max_real(spread->largest_other, fabs(weight));
        spread->others += fabs(weight * value);
    } else if (fabs(weight) > spread->switch_weight) {
        spread->binary = binary;
        spread->switch_weight = fabs(weight);
    }
}

static Spread spread_of(const Model *model, const Quadratic *row, const double *values) {
    Spread spread = {.smallest = INFINITY, .binary = -1};
    for (int k = 0; k < row->linear.count; k++) {
        Entry term = row->linear.items[k];
        add_term(&spread, term.value, binary_of(model, term.index), values[term.index]);
    }
    for (int k = 0; k < row->products.count; k++) {
        Product term = row->products.items[k];
        add_term(&spread, term.weight, -1, values[term.left] * values[term.right]);
    }
    return spread;
}

static void describe_big_m(Diagnosis *diagnosis, int row, Spread spread) {
    char name[NAME_CAPACITY];
    const char *remark = phrase(diagnosis, "M = %.4g on %s", spread.switch_weight,
                                model_variable_name(diagnosis->model, spread.binary, name));
    if (diagnosis->job->result.has_point)
        remark = phrase(diagnosis, "%s, where the other terms come to %.4g at the best point", remark, spread.others);
    Finding finding = finding_of_member(diagnosis, FINDING_BIG_M, member_of_row(diagnosis, row), spread.switch_weight);
    finding.remark = remark;
    add_finding(diagnosis, finding);
}

/* The rows come by their M. Those with one M are let off together, as a row that is switched off shows no use for it.
 */
static void describe_big_ms(Diagnosis *diagnosis, EntryList rows, const Spread *spreads) {
    for (int first = 0, end = 0; first < rows.count; first = end) {
        bool is_used = false;
        for (; end < rows.count && rows.items[end].value == rows.items[first].value; end++) {
            const Spread *spread = &spreads[rows.items[end].index];
            is_used |= diagnosis->job->result.has_point && spread->others >= USED_SHARE * spread->switch_weight;
        }
        for (int k = first; k < end && !is_used; k++)
            describe_big_m(diagnosis, rows.items[k].index, spreads[rows.items[k].index]);
    }
}

static void describe_scaling(Diagnosis *diagnosis, int row, Spread spread) {
    Finding finding =
        finding_of_member(diagnosis, FINDING_SCALING, member_of_row(diagnosis, row), spread.largest / spread.smallest);
    finding.remark = phrase(diagnosis, "coefficients from %.3g to %.3g", spread.smallest, spread.largest);
    add_finding(diagnosis, finding);
}

void describe_coefficients(Diagnosis *diagnosis) {
    const Model *model = diagnosis->model;
    Arena *arena = arena_create(diagnosis->arena);
    Expander *expander = expander_create(arena, model->graph);
    double *values = ALLOCATE(arena, double, model->graph->nodes.count);
    evaluate_graph(model->graph, diagnosis->job->result.x, values);
    Spread *spreads = ALLOCATE(arena, Spread, model->constraints.count);
    EntryList scaled = {0}, switched = {0};
    for (int i = 0; i < model->constraints.count; i++) {
        Spread spread = spreads[i] =
            spread_of(model, expand_quadratic(expander, model->constraints.items[i].body, 1), values);
        if (spread.largest_other > 0.0 && spread.switch_weight >= BIG_M_RATIO * spread.largest_other)
            LIST_PUSH(arena, switched, (Entry){i, -spread.switch_weight});
        else if (spread.largest >= BAD_RATIO * spread.smallest)
            LIST_PUSH(arena, scaled, (Entry){i, -spread.largest / spread.smallest});
    }
    sort_entries_by_value(scaled.items, scaled.count);
    sort_entries_by_value(switched.items, switched.count);
    for (int k = 0; k < scaled.count; k++)
        describe_scaling(diagnosis, scaled.items[k].index, spreads[scaled.items[k].index]);
    describe_big_ms(diagnosis, switched, spreads);
    const char **headings = diagnosis->explanation->headings;
    headings[FINDING_SCALING] = "These rows are badly scaled. Other units for their variables would help";
    headings[FINDING_BIG_M] = "A big M weakens the relaxation of these rows. Take the least that is valid";
    arena_destroy(arena);
}
