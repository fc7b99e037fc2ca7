/* What holds a gap open, as the search recorded it: terms, integers, and variables with too wide a range. */
#include "solve/explain/diagnosis.h"

enum { MOST_PLACES = 3, MOST_INTEGERS = 5 };
/* Smaller shares are not worth a line. */
static const double LEAST_SHARE = 0.01, LEAST_SHARE_OF_INTEGERS = 0.2;
/* A range is wide if it is this many times the variable's value, or 1. */
static const double WIDE_RATIO = 1e3;

/* For each node, whether the term is below it: a nonlinear node that depends on all of the term's variables. */
static bool *find_term(Arena *arena, const Graph *graph, const GapTerm *term, bool matches_operator) {
    uint8_t *masks = ALLOCATE(arena, uint8_t, graph->nodes.count), all = (uint8_t)((1U << term->count) - 1);
    bool *holds = ALLOCATE(arena, bool, graph->nodes.count);
    for (Expr expr = 0; expr < graph->nodes.count; expr++) {
        const GraphNode *node = graph_node(graph, expr);
        if (node->op == OP_VARIABLE)
            masks[expr] = term->masks[graph_variable_index(graph, expr)];
        int involved = 0;
        for (int i = 0; i < node->count; i++) {
            Expr operand = graph_operands(graph, expr)[i].node;
            masks[expr] |= masks[operand];
            holds[expr] |= holds[operand];
            involved += masks[operand] != 0;
        }
        bool fits = matches_operator ? node->op == term->op && involved == node->count : node->op > OP_SUM;
        holds[expr] |= fits && masks[expr] == all;
    }
    return holds;
}

/* The members that hold the term, with −1 for the objective. */
static IntList places_of_term(Diagnosis *diagnosis, const GapTerm *term, bool matches_operator) {
    const Model *model = diagnosis->model;
    const bool *holds = find_term(diagnosis->arena, model->graph, term, matches_operator);
    IntList places = {0};
    if (holds[model->objective])
        LIST_PUSH(diagnosis->arena, places, -1);
    for (int i = 0; i < model->constraints.count; i++)
        if (holds[model->constraints.items[i].body] && !model->constraints.items[i].is_cut)
            LIST_PUSH(diagnosis->arena, places, member_of_row(diagnosis, i));
    for (int k = 0; k < model->cones.count; k++) {
        const ConicConstraint *cone = &model->cones.items[k];
        bool is_held = false;
        for (int e = 0; e < cone->count; e++)
            is_held |= holds[cone->entries[e].body];
        if (is_held && !cone->is_cut && diagnosis->members->cone_owners[k] >= 0)
            LIST_PUSH(diagnosis->arena, places, diagnosis->members->cone_owners[k]);
    }
    return places;
}

static Finding finding_of_place(Diagnosis *diagnosis, int place) {
    return place < 0 ? (Finding){FINDING_GAP_TERM, SUBJECT_OBJECTIVE, -1, .name = "the objective"}
                     : finding_of_member(diagnosis, FINDING_GAP_TERM, place, NAN);
}

static void describe_term(Diagnosis *diagnosis, const GapTerm *term) {
    IntList places = places_of_term(diagnosis, term, true);
    if (places.count == 0)
        places = places_of_term(diagnosis, term, false);
    Finding finding = places.count > 0 ? finding_of_place(diagnosis, places.items[0])
                                       : (Finding){FINDING_GAP_TERM, SUBJECT_SOLVE, .index = -1};
    finding.name = arena_string(diagnosis->kept, term->text);
    finding.value = term->share;
    finding.quote = NULL;
    finding.remark = phrase(diagnosis, "%.0f%%", 100.0 * term->share);
    for (int k = 0; k < min_int(places.count, MOST_PLACES); k++)
        finding.remark = phrase(diagnosis, "%s, %s%s", finding.remark, k == 0 ? "in " : "",
                                finding_of_place(diagnosis, places.items[k]).name);
    if (places.count > MOST_PLACES)
        finding.remark = phrase(diagnosis, "%s and %d more", finding.remark, places.count - MOST_PLACES);
    add_finding(diagnosis, finding);
}

static void describe_terms(Diagnosis *diagnosis) {
    const Recorder *recorder = diagnosis->recorder;
    double total = 0.0;
    for (int t = 0; t < recorder->terms.count && (t == 0 || recorder->terms.items[t].share >= LEAST_SHARE); t++) {
        describe_term(diagnosis, &recorder->terms.items[t]);
        total += recorder->terms.items[t].share;
    }
    diagnosis->explanation->headings[FINDING_GAP_TERM] =
        phrase(diagnosis, "These terms hold %.0f%% of the relaxations' error, priced by their duals", 100.0 * total);
}

static void describe_branching(Diagnosis *diagnosis) {
    const Recorder *recorder = diagnosis->recorder;
    EntryList integers = {0};
    double total = 0.0;
    for (int j = 0; j < diagnosis->model->variables.count; j++) {
        if (!diagnosis->model->variables.items[j].is_integer || recorder->splits[j] == 0.0)
            continue;
        LIST_PUSH(diagnosis->arena, integers, (Entry){j, -recorder->splits[j]});
        total += recorder->splits[j] / recorder->split_count;
    }
    sort_entries_by_value(integers.items, integers.count);
    for (int k = 0; k < min_int(integers.count, MOST_INTEGERS) && total >= LEAST_SHARE_OF_INTEGERS; k++) {
        double share = -integers.items[k].value / recorder->split_count;
        Finding finding = finding_of_variable(diagnosis, FINDING_BRANCHING, integers.items[k].index, share);
        finding.aspect = ASPECT_INTEGER;
        finding.remark = phrase(diagnosis, "%.2g%% of the splits", 100.0 * share);
        add_finding(diagnosis, finding);
    }
    diagnosis->explanation->headings[FINDING_BRANCHING] =
        phrase(diagnosis, "%.0f%% of the splits were on integers, of which %d took part; most were on these",
               100.0 * total, integers.count);
}

static void describe_wide_variable(Diagnosis *diagnosis, int j) {
    const Result *result = &diagnosis->job->result;
    Interval range = diagnosis->recorder->root_box[j];
    double share = diagnosis->recorder->term_shares[j];
    Finding finding = finding_of_variable(diagnosis, FINDING_WIDE_VARIABLE, j, range.upper - range.lower);
    if (isinf(range.lower) != isinf(range.upper))
        finding.aspect = isinf(range.lower) ? ASPECT_LOWER : ASPECT_UPPER;
    finding.remark = phrase(diagnosis, "in [%.4g, %.4g]", range.lower, range.upper);
    if (result->has_point)
        finding.remark = phrase(diagnosis, "%s, and %.4g at the best point", finding.remark, result->x[j]);
    if (share >= LEAST_SHARE)
        finding.remark = phrase(diagnosis, "%s; its terms hold %.0f%%", finding.remark, 100.0 * share);
    add_finding(diagnosis, finding);
}

static void describe_wide_variables(Diagnosis *diagnosis) {
    const Recorder *recorder = diagnosis->recorder;
    const Result *result = &diagnosis->job->result;
    EntryList wide = {0};
    for (int j = 0; j < diagnosis->model->variables.count; j++) {
        double width = recorder->root_box[j].upper - recorder->root_box[j].lower;
        bool is_split_integer = diagnosis->model->variables.items[j].is_integer && recorder->splits[j] > 0.0;
        bool matters = recorder->term_shares[j] >= LEAST_SHARE || is_split_integer ||
                       (!isnan(recorder->term_shares[j]) && isinf(width));
        if (matters && width >= WIDE_RATIO * max_real(1.0, result->has_point ? fabs(result->x[j]) : 0.0))
            LIST_PUSH(diagnosis->arena, wide, (Entry){j, -max_real(recorder->term_shares[j], 0.0)});
    }
    sort_entries_by_value(wide.items, wide.count);
    for (int k = 0; k < wide.count; k++)
        describe_wide_variable(diagnosis, wide.items[k].index);
    diagnosis->explanation->headings[FINDING_WIDE_VARIABLE] =
        "Bound these variables. The search has to split them, and this is all that it could infer of their ranges";
}

void describe_gap(Diagnosis *diagnosis) {
    describe_terms(diagnosis);
    describe_branching(diagnosis);
    describe_wide_variables(diagnosis);
}
