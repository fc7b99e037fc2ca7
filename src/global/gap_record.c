#include "global/gap_record.h"

#include "global/conic/conic.h"
#include "model/excerpt.h"

/* A node is sampled when the tree has grown by this factor, and the samples before it then fade by the other. Half of
 * the weight so lies on the last half of the nodes. */
static const double SAMPLE_SPACING = 1.005, FADING = 0.995;
enum { MOST_TERMS = 8 };

struct GapRecord {
    double *blames, *shares; /* of each term: at the node in hand, and summed */
    int64_t next_node;
};

GapRecord *gap_record_create(const Search *search) {
    if (!search->job->recorder || !wants_explanation(search->options))
        return NULL;
    GapRecord *record = ALLOCATE(search->arena, GapRecord, 1);
    record->blames = ALLOCATE(search->arena, double, search->lifted->terms.count);
    record->shares = ALLOCATE(search->arena, double, search->lifted->terms.count);
    return record;
}

double *gap_record_blames(const Search *search) {
    const GapRecord *record = search->gap_record;
    return record && tree_node_count(search->tree) >= record->next_node ? record->blames : NULL;
}

void gap_record_node(const Search *search) {
    GapRecord *record = search->gap_record;
    int count = search->lifted->terms.count;
    double total = 0.0;
    for (int t = 0; t < count; t++)
        total += record->blames[t];
    for (int t = 0; t < count && total > 0.0 && isfinite(total); t++)
        record->shares[t] = FADING * record->shares[t] + record->blames[t] / total;
    CLEAR(record->blames, count);
    record->next_node = (int64_t)(SAMPLE_SPACING * (double)tree_node_count(search->tree)) + 1;
}

static double violation_with(const Search *search, const Term *term, int column) {
    bool is_operand = false;
    for (int i = 0; i < term->arity; i++)
        is_operand |= term->operands[i].column == column;
    if (!is_operand || !term->is_spatial)
        return 0.0;
    double violation = fabs(term_excess(term, search->x)) * term_weight(search->lifted, term);
    return isfinite(violation) ? violation : 0.0;
}

void gap_record_conic_node(const Search *search) {
    double *blames = gap_record_blames(search);
    if (!blames)
        return;
    const Lifted *lifted = search->lifted;
    const IntList *members = &search->conic->cover->members;
    for (int i = 0; i < members->count; i++) {
        double rate = search->conic->rates[i][DOWN] + search->conic->rates[i][UP] + DBL_MIN, total = 0.0;
        for (int t = 0; t < lifted->terms.count; t++)
            total += violation_with(search, &lifted->terms.items[t], members->items[i]);
        for (int t = 0; t < lifted->terms.count && total > 0.0; t++)
            blames[t] += rate * (violation_with(search, &lifted->terms.items[t], members->items[i]) / total);
    }
    gap_record_node(search);
}

/* Moves each of the term's variables in turn, and sees which of the user's move with it. */
static uint8_t *trace_through_presolve(const Search *search, Arena *scratch, const int *variables, int count) {
    const Recorder *recorder = search->job->recorder;
    const Lifted *lifted = search->lifted;
    int user_count = recorder->model->variables.count;
    uint8_t *masks = ALLOCATE(recorder->arena, uint8_t, user_count);
    double *x = ALLOCATE(scratch, double, lifted->variable_count), *before = ALLOCATE(scratch, double, user_count);
    for (int j = 0; j < lifted->variable_count; j++)
        x[j] = inner_point(lifted->box.items[j], 0.0);
    presolve_restore(search->presolved, x, before);
    for (int k = 0; k < count; k++) {
        int column = variables[k];
        double middle = x[column];
        x[column] = inner_point((Interval){middle, lifted->box.items[column].upper}, middle);
        presolve_restore(search->presolved, x, search->restored);
        x[column] = middle;
        for (int j = 0; j < user_count; j++)
            if (search->restored[j] != before[j] || j == recorder->places.items[column])
                masks[j] |= (uint8_t)(1U << k);
    }
    return masks;
}

/* Under an SDP only the cover is split, and needs bounds. */
static bool needs_bounds(const Search *search, int variable) {
    return !search->conic || search->conic->route != ROUTE_SDP || search->conic->cover->roles[variable] == ROLE_COVER;
}

/* A term with a rank has a place among the recorder's. */
static void hand_over(const Search *search, Arena *scratch, const Term *term, double share, bool has_rank,
                      bool *marks) {
    Recorder *recorder = search->job->recorder;
    const Graph *graph = search->lifted->graph;
    Expr expr = search->lifted->columns.items[term->result.column].expr;
    if (expr == NO_EXPR)
        return;
    IntList reached = {0};
    int variables[MOST_TERM_VARIABLES], count = 0;
    graph_reach(scratch, graph, &expr, 1, marks, &reached);
    for (int k = 0; k < reached.count; k++) {
        if (graph_node(graph, reached.items[k])->op != OP_VARIABLE)
            continue;
        int variable = graph_variable_index(graph, reached.items[k]);
        double *sum = &recorder->term_shares[recorder->places.items[variable]];
        if (needs_bounds(search, variable))
            *sum = (isnan(*sum) ? 0.0 : *sum) + share;
        if (count < MOST_TERM_VARIABLES)
            variables[count++] = variable;
    }
    arena_free(scratch, reached.items);
    if (!has_rank)
        return;
    GapTerm ranked = {expression_excerpt(recorder->arena, graph, expr, 1.0, recorder->model, recorder->places.items),
                      term->op, share, count, trace_through_presolve(search, scratch, variables, count)};
    LIST_PUSH(recorder->arena, recorder->terms, ranked);
}

void gap_record_finish(const Search *search) {
    if (!search->gap_record || job_gap_is_closed(search->job))
        return;
    const Lifted *lifted = search->lifted;
    Arena *scratch = arena_create(search->arena);
    bool *marks = ALLOCATE(scratch, bool, lifted->graph->nodes.count);
    EntryList order = {0};
    double total = 0.0;
    for (int t = 0; t < lifted->terms.count; t++) {
        total += search->gap_record->shares[t];
        if (lifted->terms.items[t].is_spatial || search->gap_record->shares[t] > 0.0)
            LIST_PUSH(scratch, order, (Entry){t, -search->gap_record->shares[t]});
    }
    sort_entries_by_value(order.items, order.count);
    for (int k = 0; k < order.count; k++) {
        double share = total > 0.0 ? -order.items[k].value / total : 0.0;
        hand_over(search, scratch, &lifted->terms.items[order.items[k].index], share, k < MOST_TERMS && share > 0.0,
                  marks);
    }
    arena_destroy(scratch);
}
