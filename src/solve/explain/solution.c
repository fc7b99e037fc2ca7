/* What holds at a solution: the active sides with their multipliers, the largest violation, and the cones' margins. */
#include "solve/explain/diagnosis.h"

#include "solve/explain/misses.h"

/* An interior-point method stops short of its active sides, so within this distance a multiplier decides. */
static const double NEARLY_ACTIVE = 1e-3;

static double cone_multiplier(const ConicConstraint *cone, const double *dual) {
    double trace = 0.0;
    for (int i = 0; dual && i < (cone->kind == CONE_SEMIDEFINITE ? cone->size : 1); i++)
        trace += dual[(size_t)i * (size_t)cone->size + (size_t)i];
    return trace;
}

/* An operator's is the largest of its rows', and a cone's the trace of its matrix. */
static double multiplier_of(const Diagnosis *diagnosis, int index) {
    const Member *member = &diagnosis->members->list.items[index];
    const Result *result = &diagnosis->job->result;
    if (!result->has_duals)
        return NAN;
    if (member->subject == SUBJECT_CONE)
        return cone_multiplier(&diagnosis->model->cones.items[member->index], result->cone_duals[member->index]);
    if (member->subject == SUBJECT_VARIABLE) {
        double cost = result->reduced_costs[member->index];
        return (model_sign(diagnosis->model) * cost > 0.0) == (member->aspect == ASPECT_LOWER) ? cost : 0.0;
    }
    double largest = result->duals[member->index];
    for (int i = 1; member->is_compound && i < member->statement->placement.row_count; i++)
        largest = fabs(result->duals[member->index + i]) > fabs(largest) ? result->duals[member->index + i] : largest;
    return largest;
}

static bool is_cut(const Model *model, const Member *member) {
    return (member->subject == SUBJECT_CONSTRAINT && model->constraints.items[member->index].is_cut) ||
           (member->subject == SUBJECT_CONE && model->cones.items[member->index].is_cut);
}

/* An integer at a bound is held by its integrality, and has no multiplier of its own. */
static bool can_be_active(const Model *model, const Member *member) {
    if (member->subject == SUBJECT_VARIABLE)
        return !model->variables.items[member->index].is_integer;
    return (member->subject == SUBJECT_CONSTRAINT || member->subject == SUBJECT_CONE) && !is_cut(model, member);
}

static bool is_active(const Member *member, Miss miss, double multiplier) {
    if (member->is_compound)
        return fabs(multiplier) > FEASIBILITY_TOLERANCE;
    double room = -miss.amount / max_real(1.0, member->subject == SUBJECT_CONE ? 1.0 : fabs(miss.value));
    return room <= FEASIBILITY_TOLERANCE || (room <= NEARLY_ACTIVE && fabs(multiplier) > room);
}

static void describe_active(Diagnosis *diagnosis, const Miss *misses) {
    EntryList active = {0};
    for (int m = 0; m < diagnosis->members->list.count; m++) {
        const Member *member = &diagnosis->members->list.items[m];
        if (can_be_active(diagnosis->model, member) && is_active(member, misses[m], multiplier_of(diagnosis, m)))
            LIST_PUSH(diagnosis->arena, active, (Entry){m, -max_real(fabs(multiplier_of(diagnosis, m)), 0.0)});
    }
    sort_entries_by_value(active.items, active.count);
    for (int k = 0; k < active.count; k++) {
        int m = active.items[k].index;
        Finding finding = finding_of_member(diagnosis, FINDING_ACTIVE, m, multiplier_of(diagnosis, m));
        const Constraint *row =
            finding.subject == SUBJECT_CONSTRAINT ? &diagnosis->model->constraints.items[finding.index] : NULL;
        finding.aspect = row && row->lower == row->upper ? ASPECT_WHOLE : misses[m].side;
        if (!isnan(finding.value))
            finding.remark = phrase(diagnosis, "multiplier %s%.6g", finding.subject == SUBJECT_CONE ? "of trace " : "",
                                    finding.value + 0.0);
        add_finding(diagnosis, finding);
    }
    diagnosis->explanation->headings[FINDING_ACTIVE] =
        diagnosis->job->result.has_duals
            ? phrase(diagnosis,
                     "%d %s active. A multiplier is what the objective changes by, for each unit of its side",
                     active.count, active.count == 1 ? "side is" : "sides are")
            : phrase(diagnosis, "%d %s active. No multipliers were found for this point", active.count,
                     active.count == 1 ? "side is" : "sides are");
    if (active.count == 0)
        add_note(diagnosis, "No constraint, and no bound of a continuous variable, is active.");
}

static void describe_violation(Diagnosis *diagnosis, const Miss *misses) {
    int worst = -1;
    for (int m = 0; m < diagnosis->members->list.count; m++) {
        const Member *member = &diagnosis->members->list.items[m];
        if (!is_cut(diagnosis->model, member) && misses[m].amount > (worst < 0 ? 0.0 : misses[worst].amount))
            worst = m;
    }
    Finding finding = {FINDING_VIOLATION, SUBJECT_SOLVE, -1,
                       ASPECT_WHOLE,      "none",        .remark = "every side holds exactly"};
    if (worst >= 0) {
        finding = finding_of_member(diagnosis, FINDING_VIOLATION, worst, misses[worst].amount);
        finding.aspect = misses[worst].side;
        finding.remark = phrase(diagnosis, "by %.3g", finding.value);
    }
    add_finding(diagnosis, finding);
    diagnosis->explanation->headings[FINDING_VIOLATION] = "The largest violation";
}

static void describe_eigenvalues(Diagnosis *diagnosis, const Miss *misses) {
    for (int m = 0; m < diagnosis->members->list.count; m++) {
        if (diagnosis->members->list.items[m].subject != SUBJECT_CONE)
            continue;
        Finding finding = finding_of_member(diagnosis, FINDING_EIGENVALUE, m, misses[m].value);
        finding.remark = phrase(diagnosis, "%.6g", finding.value);
        add_finding(diagnosis, finding);
    }
    diagnosis->explanation->headings[FINDING_EIGENVALUE] = "The least eigenvalue of each matrix inequality and cone";
}

void describe_solution(Diagnosis *diagnosis) {
    const Miss *misses = measure_misses(diagnosis->arena, diagnosis->members, diagnosis->job->result.x);
    describe_active(diagnosis, misses);
    describe_violation(diagnosis, misses);
    describe_eigenvalues(diagnosis, misses);
}
