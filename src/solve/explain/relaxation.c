/* The least relaxation: every side gets a slack, and the sum of the slacks is minimised. A matrix inequality gets a
 * multiple of the identity. Integrality, binaries' bounds, ordered sets and the domains of functions stay as they are.
 *
 * Slack bounds would leave a nonconvex model with no box. So the bounds are first held, and the sum found then limits
 * how far any of them need move. */
#include "solve/explain/diagnosis.h"

#include "model/quadratic_program.h"
#include "solve/explain/misses.h"

/* Each of the two solves gets this much work, and this many times the solve's own. */
static const int64_t LEAST_WORK = 500000000, WORK_PER_SOLVE = 50;
/* An amount below this is round-off, and far within the checker's tolerance. */
static const double LEAST_AMOUNT = 0.1 * FEASIBILITY_TOLERANCE;

typedef struct Elastic {
    Model *model;
    OperandList slacks;
    double most; /* for any slack */
} Elastic;

static Expr add_slack(Elastic *elastic) {
    Model *model = elastic->model;
    Expr slack = graph_variable(model->graph, model_add_variable(model, 0.0, elastic->most, false, NULL));
    LIST_PUSH(model->arena, elastic->slacks, (Operand){slack, 1.0});
    return slack;
}

static void loosen_row(Elastic *elastic, Constraint *row) {
    Operand terms[3] = {{row->body, 1.0}};
    int count = 1;
    if (isfinite(row->lower))
        terms[count++] = (Operand){add_slack(elastic), 1.0};
    if (isfinite(row->upper))
        terms[count++] = (Operand){add_slack(elastic), -1.0};
    row->body = graph_sum(elastic->model->graph, 0.0, terms, count);
}

static void add_loose_row(Elastic *elastic, Expr body, double lower, double upper) {
    if (lower > upper) {
        int row = model_add_constraint(elastic->model, body, lower, INFINITY, NULL);
        loosen_row(elastic, &elastic->model->constraints.items[row]);
        lower = -INFINITY;
    }
    int row = model_add_constraint(elastic->model, body, lower, upper, NULL);
    loosen_row(elastic, &elastic->model->constraints.items[row]);
}

static void add_loose_cone(Elastic *elastic, const ConicConstraint *cone) {
    Model *model = elastic->model;
    Expr slack = add_slack(elastic);
    int diagonal = cone->kind == CONE_SEMIDEFINITE ? cone->size : 1, count = diagonal;
    ConeEntry *entries = ALLOCATE(model->arena, ConeEntry, cone->count + diagonal);
    for (int i = 0; i < diagonal; i++)
        entries[i] = (ConeEntry){i, i, slack};
    for (const ConeEntry *entry = cone->entries; entry < cone->entries + cone->count; entry++) {
        if (entry->row == entry->column)
            entries[entry->row].body = graph_sum(model->graph, 0.0, (Operand[]){{entry->body, 1.0}, {slack, 1.0}}, 2);
        else
            entries[count++] = *entry;
    }
    model_add_cone(model, cone->kind, cone->size, entries, count, NULL);
}

static void add_bounds(Elastic *elastic, const Diagnosis *diagnosis, bool holds_bounds) {
    Model *model = elastic->model;
    for (int m = 0; m < diagnosis->members->list.count; m++) {
        Member member = diagnosis->members->list.items[m];
        if (member.subject != SUBJECT_VARIABLE)
            continue;
        if (!holds_bounds && member_is_bound(&member)) {
            bool is_lower = member.aspect == ASPECT_LOWER;
            add_loose_row(elastic, graph_variable(model->graph, member.index), is_lower ? member.bound : -INFINITY,
                          is_lower ? INFINITY : member.bound);
            member.bound += is_lower ? -elastic->most : elastic->most;
        }
        member_restrict(&member, &model->variables.items[member.index]);
    }
}

static Model *elastic_model(Arena *arena, const Diagnosis *diagnosis, bool holds_bounds, double most) {
    const Members *members = diagnosis->members;
    const Model *whole = members->model;
    Model *model = members_model(arena, members, ALLOCATE(arena, bool, members->list.count));
    model->graph = graph_copy(arena, whole->graph);
    model->ordered_sets = whole->ordered_sets;
    Elastic elastic = {model, .most = most};
    for (int i = 0; i < whole->constraints.count; i++) {
        const Constraint *row = &whole->constraints.items[i];
        if (members->is_rigid_row[i])
            LIST_PUSH(arena, model->constraints, *row);
        else if (members->row_owners[i] >= 0)
            add_loose_row(&elastic, row->body, row->lower, row->upper);
    }
    for (int k = 0; k < whole->cones.count; k++)
        if (members->cone_owners[k] >= 0)
            add_loose_cone(&elastic, &whole->cones.items[k]);
    add_bounds(&elastic, diagnosis, holds_bounds);
    model->objective = graph_sum(model->graph, 0.0, elastic.slacks.items, elastic.slacks.count);
    return model;
}

static void describe_amount(Diagnosis *diagnosis, int index, Miss miss) {
    const Member *member = &diagnosis->members->list.items[index];
    Finding finding = finding_of_member(diagnosis, FINDING_RELAXATION, index, miss.amount);
    const char *manner = ", over its rows";
    if (member->subject == SUBJECT_CONE)
        manner = diagnosis->model->cones.items[member->index].kind == CONE_SEMIDEFINITE ? " times the identity"
                                                                                        : ", added to its bound";
    if (member->subject != SUBJECT_CONE && !member->is_compound) {
        manner = "";
        finding.aspect = miss.side;
        finding.quote = phrase(diagnosis, "becomes %s", member_with_side(diagnosis, index, miss.side, miss.value));
    }
    finding.remark = phrase(diagnosis, "by %.6g%s", miss.amount, manner);
    add_finding(diagnosis, finding);
}

static void report_relaxation(Diagnosis *diagnosis, const double *x, double bound, bool is_least) {
    const Miss *misses = measure_misses(diagnosis->arena, diagnosis->members, x);
    EntryList amounts = {0};
    double total = 0.0;
    for (int m = 0; m < diagnosis->members->list.count; m++)
        if (misses[m].amount > LEAST_AMOUNT && diagnosis->members->list.items[m].subject != SUBJECT_ORDERED_SET)
            LIST_PUSH(diagnosis->arena, amounts, (Entry){m, -misses[m].amount});
    sort_entries_by_value(amounts.items, amounts.count);
    for (int k = 0; k < amounts.count; k++) {
        int m = amounts.items[k].index;
        describe_amount(diagnosis, m, misses[m]);
        total += misses[m].amount;
    }
    Explanation *explanation = diagnosis->explanation;
    explanation->point = DUPLICATE(diagnosis->kept, double, x, diagnosis->model->variables.count);
    explanation->relaxation_is_least = is_least;
    explanation->headings[FINDING_RELAXATION] =
        is_least ? phrase(diagnosis, "The least relaxation that makes the model feasible comes to %.6g", total)
        : bound > 0.0
            ? phrase(diagnosis, "A relaxation of %.6g makes the model feasible, and none below %.6g does", total, bound)
            : phrase(diagnosis, "A relaxation of %.6g makes the model feasible; a smaller one may exist", total);
    if (amounts.count == 0)
        add_note(diagnosis, "A point misses no side by more than round-off: the model is only just infeasible.");
}

void find_least_relaxation(Diagnosis *diagnosis) {
    Arena *arena = diagnosis->arena;
    const Options *options = aside_options(arena, diagnosis);
    int64_t work = is_patient(diagnosis) ? UNLIMITED_WORK : LEAST_WORK + WORK_PER_SOLVE * diagnosis->solve_work;
    Census census = model_census(arena, diagnosis->members->model);
    const Result *held = &(Result){0};
    if (model_is_discrete(diagnosis->model) || !(census.model_class == CLASS_LINEAR || census.is_conic_program)) {
        allow_share_of_time(diagnosis, 0.5);
        held = solve_aside(arena, elastic_model(arena, diagnosis, true, INFINITY), options, work);
    }
    allow_share_of_time(diagnosis, 1.0);
    double most = held->has_point ? held->objective * (1.0 + options->gap) + FEASIBILITY_TOLERANCE : INFINITY;
    Model *model = elastic_model(arena, diagnosis, false, most);
    if (held->has_point) {
        model_add_constraint(model, model->objective, -INFINITY, most, NULL);
        for (int j = 0; j < diagnosis->model->variables.count; j++)
            model->variables.items[j].start = held->x[j];
    }
    const Result *loose = solve_aside(arena, model, options, work);
    const Result *best = held->has_point && !(loose->objective < held->objective - LEAST_AMOUNT) ? held : loose;
    if (best->has_point)
        report_relaxation(diagnosis, best->x, isfinite(loose->bound) ? loose->bound : 0.0,
                          loose->status == LEADLINE_OPTIMAL);
    else if (loose->status == LEADLINE_INFEASIBLE)
        add_note(diagnosis, "No loosening of sides helps: the conflict lies in the domains of functions, "
                            "or in ordered sets.");
    else
        add_note(diagnosis, "No relaxation was found in time.");
}
