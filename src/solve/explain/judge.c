#include "solve/explain/judge.h"

#include "expr/quadratic.h"
#include "lp/lp.h"

/* An entry of y'A that is this small beside its own terms has cancelled. */
static const double CANCELLED = 1e-9;
/* A warm LP that takes more steps than this for each row and column is stalling, and a cold solve decides. */
enum { MOST_STEPS_PER_SIZE = 50 };

struct Judge {
    Diagnosis *diagnosis;
    const Members *members;
    Options *options;
    Lp *lp;
    IntList owners;       /* of the LP's rows */
    LIST(Interval) sides; /* likewise, while they are kept */
    Variable *variables;  /* scratch */
    bool has_certificate;
    double *witness; /* the last feasible point, from which the next solve starts */
};

static void load_linear_rows(Judge *judge) {
    Arena *arena = judge->diagnosis->arena, *scratch = arena_create(arena);
    const Model *model = judge->members->model;
    Expander *expander = expander_create(scratch, model->graph);
    EntryList entries = {0};
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        if (judge->members->row_owners[i] == KEPT_NEVER || expander_degree(expander, row->body) > DEGREE_LINEAR)
            continue;
        const Quadratic *linear = expand_quadratic(expander, row->body, 1);
        bool is_usable = isfinite(linear->constant) && linear->products.count == 0;
        entries.count = 0;
        for (int k = 0; k < linear->linear.count; k++) {
            Entry term = linear->linear.items[k];
            is_usable &= graph_node(model->graph, term.index)->op == OP_VARIABLE && isfinite(term.value);
            LIST_PUSH(scratch, entries, (Entry){graph_variable_index(model->graph, term.index), term.value});
        }
        if (!is_usable)
            continue;
        lp_add_row(judge->lp, entries.items, entries.count, -INFINITY, INFINITY);
        LIST_PUSH(arena, judge->owners, judge->members->row_owners[i]);
        LIST_PUSH(arena, judge->sides, (Interval){row->lower - linear->constant, row->upper - linear->constant});
    }
    arena_destroy(scratch);
}

Judge *judge_create(Diagnosis *diagnosis) {
    Arena *arena = diagnosis->arena;
    const Model *model = diagnosis->members->model;
    Judge *judge = ALLOCATE(arena, Judge, 1);
    *judge = (Judge){.diagnosis = diagnosis,
                     .members = diagnosis->members,
                     .options = aside_options(arena, diagnosis),
                     .lp = lp_create(arena, model->variables.count),
                     .variables = ALLOCATE(arena, Variable, model->variables.count),
                     .witness = ALLOCATE(arena, double, model->variables.count)};
    judge->options->first_point = true;
    for (int j = 0; j < model->variables.count; j++)
        judge->witness[j] = model->variables.items[j].start;
    load_linear_rows(judge);
    return judge;
}

static LpStatus solve_linear_part(Judge *judge, const bool *is_kept) {
    const Members *members = judge->members;
    int count = members->model->variables.count;
    COPY(judge->variables, members->model->variables.items, count);
    for (int m = 0; m < members->list.count; m++)
        if (is_kept[m] && members->list.items[m].subject == SUBJECT_VARIABLE)
            member_restrict(&members->list.items[m], &judge->variables[members->list.items[m].index]);
    for (int j = 0; j < count; j++)
        lp_set_bounds(judge->lp, j, judge->variables[j].lower, judge->variables[j].upper);
    for (int i = 0; i < judge->owners.count; i++) {
        Interval sides = member_is_kept(judge->owners.items[i], is_kept) ? judge->sides.items[i] : INTERVAL_ALL;
        lp_set_sides(judge->lp, i, sides.lower, sides.upper);
    }
    LpStatus status = lp_solve(judge->lp, INFINITY, MOST_STEPS_PER_SIZE * ((int64_t)count + judge->owners.count + 1));
    judge->has_certificate = status == LP_INFEASIBLE;
    return status;
}

Ruling judge_linear_part(Judge *judge, const bool *is_kept) {
    return solve_linear_part(judge, is_kept) == LP_INFEASIBLE ? RULED_INFEASIBLE : RULED_NOTHING;
}

static bool admits(Judge *judge, Checker *checker, const double *x, double *scratch) {
    int count = checker->model->variables.count;
    for (int j = 0; j < count; j++)
        scratch[j] = isnan(x[j]) ? 0.0 : x[j];
    bool is_feasible = checker_judge(checker, scratch).feasible;
    if (is_feasible)
        COPY(judge->witness, scratch, count);
    return is_feasible;
}

static Ruling rule_by_solving(Judge *judge, Model *model, int64_t work) {
    for (int j = 0; j < model->variables.count; j++)
        model->variables.items[j].start = judge->witness[j];
    const Result *result = solve_aside(model->arena, model, judge->options, work);
    if (result->has_point)
        COPY(judge->witness, result->x, model->variables.count);
    return result->has_point                       ? RULED_FEASIBLE
           : result->status == LEADLINE_INFEASIBLE ? RULED_INFEASIBLE
                                                   : RULED_NOTHING;
}

Ruling judge_subset(Judge *judge, const bool *is_kept, int64_t work) {
    LpStatus status = solve_linear_part(judge, is_kept);
    if (status == LP_INFEASIBLE)
        return RULED_INFEASIBLE;
    Arena *arena = arena_create(judge->diagnosis->arena);
    Model *model = members_model(arena, judge->members, is_kept);
    Checker *checker = checker_create(arena, model);
    double *scratch = ALLOCATE(arena, double, model->variables.count);
    bool has_point = (status == LP_OPTIMAL && admits(judge, checker, lp_primal(judge->lp), scratch)) ||
                     admits(judge, checker, judge->witness, scratch);
    Ruling ruling = has_point ? RULED_FEASIBLE : rule_by_solving(judge, model, work);
    arena_destroy(arena);
    return ruling;
}

/* The certificate uses a variable's upper bound where y'A is positive, and its lower bound where that is negative. */
static bool uses_bound(const Judge *judge, const Member *member, const double *sums, const double *sizes) {
    const Variable *variable = &judge->variables[member->index];
    if (member->aspect == ASPECT_BINARY)
        return fabs(sums[member->index]) > CANCELLED * sizes[member->index] || variable->lower > variable->upper;
    double sum = member->aspect == ASPECT_UPPER ? sums[member->index] : -sums[member->index];
    return member->aspect != ASPECT_INTEGER &&
           member->bound == (member->aspect == ASPECT_UPPER ? variable->upper : variable->lower) &&
           (sum > CANCELLED * sizes[member->index] || variable->lower > variable->upper);
}

bool judge_narrow(Judge *judge, bool *is_kept) {
    if (!judge->has_certificate)
        return false;
    const Members *members = judge->members;
    Arena *arena = arena_create(judge->diagnosis->arena);
    const double *multipliers = lp_farkas_proof(judge->lp);
    double *sums = ALLOCATE(arena, double, lp_column_count(judge->lp));
    double *sizes = ALLOCATE(arena, double, lp_column_count(judge->lp));
    bool *is_used = ALLOCATE(arena, bool, members->list.count), has_narrowed = false;
    for (int i = 0; i < judge->owners.count; i++) {
        LpRow row = lp_row(judge->lp, i);
        if (multipliers[i] == 0.0 && row.lower <= row.upper)
            continue;
        is_used[judge->owners.items[i]] = true;
        for (int k = 0; k < row.count; k++) {
            sums[row.entries[k].index] += multipliers[i] * row.entries[k].value;
            sizes[row.entries[k].index] += fabs(multipliers[i] * row.entries[k].value);
        }
    }
    for (int m = 0; m < members->list.count; m++) {
        const Member *member = &members->list.items[m];
        if (is_kept[m] &&
            !(member->subject == SUBJECT_VARIABLE ? uses_bound(judge, member, sums, sizes) : is_used[m])) {
            is_kept[m] = false;
            has_narrowed = true;
        }
    }
    arena_destroy(arena);
    return has_narrowed;
}

const double *judge_witness(const Judge *judge) {
    return judge->witness;
}
