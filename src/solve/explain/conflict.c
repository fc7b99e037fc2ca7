/* An irreducible infeasible set, by a deletion filter that divides and conquers. The set in hand is always one that has
 * been proved infeasible, so the filter can stop at any time. Bounds go last, since they make the proofs easy. */
#include "solve/explain/judge.h"

/* A trial first gets this much work, or a few times the solve's own. Those that decide nothing are repeated with more.
 */
static const int64_t LEAST_TRIAL_WORK = 10000000, TRIAL_WORK_PER_SOLVE = 3, GROWTH_PER_ROUND = 8;
/* Without a time limit, this ends the filter. */
static const double LEAST_TOTAL_WORK = 3e10, TOTAL_WORK_PER_SOLVE = 500.0;
enum { ROUNDS = 3 };

typedef enum Tier { TIER_CONSTRAINTS, TIER_INTEGERS, TIER_BOUNDS, TIER_COUNT } Tier;

typedef struct Filter {
    Diagnosis *diagnosis;
    const Members *members;
    Judge *judge;
    bool *is_kept, *trial;
    bool *is_needed; /* the set is feasible without it, and so is every smaller set */
    int64_t trial_work;
    double last_work;
} Filter;

typedef struct Range {
    int first, count;
} Range;

static Tier tier_of(const Member *member) {
    if (member->subject != SUBJECT_VARIABLE)
        return TIER_CONSTRAINTS;
    return member_is_bound(member) ? TIER_BOUNDS : TIER_INTEGERS;
}

static bool is_spent(const Filter *filter) {
    Context *context = filter->diagnosis->context;
    return context_poll(context) || (double)context->work > filter->last_work;
}

static bool admits_no_value(const Variable *variable) {
    double value = 0.0;
    return snap_to_variable(variable, &value) > 0.0;
}

/* What restricts a variable that nothing uses is no part of a conflict, unless it leaves that variable no value. */
static void drop_idle_variables(Filter *filter) {
    const Members *members = filter->members;
    Arena *arena = arena_create(filter->diagnosis->arena);
    const bool *is_used = members_variables(arena, members, filter->is_kept);
    const Variable *variables = members_model(arena, members, filter->is_kept)->variables.items;
    for (int m = 0; m < members->list.count; m++) {
        const Member *member = &members->list.items[m];
        if (member->subject == SUBJECT_VARIABLE && !is_used[member->index] &&
            !admits_no_value(&variables[member->index]))
            filter->is_kept[m] = false;
    }
    arena_destroy(arena);
}

/* The trial has just been proved infeasible. */
static void adopt_trial(Filter *filter) {
    do
        COPY(filter->is_kept, filter->trial, filter->members->list.count);
    while (judge_narrow(filter->judge, filter->trial) &&
           judge_linear_part(filter->judge, filter->trial) == RULED_INFEASIBLE);
    drop_idle_variables(filter);
}

static Ruling try_without(Filter *filter, const int *members, int count) {
    COPY(filter->trial, filter->is_kept, filter->members->list.count);
    for (int k = 0; k < count; k++)
        filter->trial[members[k]] = false;
    Ruling ruling = judge_subset(filter->judge, filter->trial, filter->trial_work);
    if (ruling == RULED_INFEASIBLE)
        adopt_trial(filter);
    if (ruling == RULED_FEASIBLE && count == 1)
        filter->is_needed[members[0]] = true;
    return ruling;
}

static bool is_open(const Filter *filter, int member) {
    return filter->is_kept[member] && !filter->is_needed[member];
}

static IntList open_members(Arena *arena, const Filter *filter, Tier tier) {
    IntList open = {0};
    for (int m = 0; m < filter->members->list.count; m++)
        if (is_open(filter, m) && tier_of(&filter->members->list.items[m]) == tier)
            LIST_PUSH(arena, open, m);
    return open;
}

/* Drops all of a range at once if it can, and else tries each half. */
static void filter_tier(Filter *filter, Tier tier) {
    Arena *arena = arena_create(filter->diagnosis->arena);
    IntList open = open_members(arena, filter, tier);
    LIST(Range) ranges = {0};
    if (open.items)
        LIST_PUSH(arena, ranges, (Range){0, open.count});
    while (ranges.count > 0 && !is_spent(filter)) {
        Range range = ranges.items[--ranges.count];
        int *members = open.items + range.first, count = 0;
        for (int k = 0; k < range.count; k++)
            if (is_open(filter, members[k]))
                members[count++] = members[k];
        if (count == 0 || try_without(filter, members, count) == RULED_INFEASIBLE || count == 1)
            continue;
        LIST_PUSH(arena, ranges, (Range){range.first, count / 2});
        LIST_PUSH(arena, ranges, (Range){range.first + count / 2, count - count / 2});
    }
    arena_destroy(arena);
}

static void run_filter(Filter *filter) {
    IntList integers = open_members(filter->diagnosis->arena, filter, TIER_INTEGERS);
    if (integers.count > 0 && !is_spent(filter))
        try_without(filter, integers.items, integers.count);
    for (int round = 0; is_patient(filter->diagnosis) ? filter->trial_work < UNLIMITED_WORK : round < ROUNDS; round++) {
        for (Tier tier = 0; tier < TIER_COUNT; tier++)
            filter_tier(filter, tier);
        filter->trial_work *= GROWTH_PER_ROUND;
    }
}

static void report_conflict(const Filter *filter) {
    Diagnosis *diagnosis = filter->diagnosis;
    int count = 0, open = 0;
    for (int m = 0; m < filter->members->list.count; m++) {
        if (!filter->is_kept[m])
            continue;
        Finding finding = finding_of_member(diagnosis, FINDING_CONFLICT, m, filter->is_needed[m]);
        finding.remark = filter->is_needed[m] ? NULL : "perhaps not needed";
        add_finding(diagnosis, finding);
        count++;
        open += !filter->is_needed[m];
    }
    const char **heading = &diagnosis->explanation->headings[FINDING_CONFLICT];
    diagnosis->explanation->conflict_is_minimal = open == 0;
    if (count == 1 && open == 0)
        *heading = "No point satisfies this, even on its own";
    else if (count == 2 && open == 0)
        *heading = "No point satisfies both of these, but either can hold";
    else if (open == 0)
        *heading =
            phrase(diagnosis, "No point satisfies these %d together, but any %d of them can hold", count, count - 1);
    else
        *heading =
            phrase(diagnosis, "No point satisfies these %d together. The set is not minimal: for %d of them, %s", count,
                   open, diagnosis->context->stopped ? "time ran out" : "the solves without them proved nothing");
}

/* A local method's verdict, or one that rests on the user's word, is no proof. */
static bool prove_whole_model(Filter *filter) {
    Diagnosis *diagnosis = filter->diagnosis;
    const Job *job = diagnosis->job;
    Ruling ruling = RULED_INFEASIBLE;
    if (job->result.status != LEADLINE_INFEASIBLE || job->options->assume_convex)
        ruling = judge_subset(filter->judge, filter->trial, GROWTH_PER_ROUND * GROWTH_PER_ROUND * filter->trial_work);
    else if (!is_spent(filter))
        judge_linear_part(filter->judge, filter->trial);
    if (ruling == RULED_FEASIBLE) {
        diagnosis->explanation->point =
            DUPLICATE(diagnosis->kept, double, judge_witness(filter->judge), diagnosis->model->variables.count);
        add_note(diagnosis, "The model is feasible: the local method missed its points, and the global one found one. "
                            "Use the solver auto, or another start.");
    } else if (ruling == RULED_NOTHING) {
        add_note(diagnosis, "The local method found no point, but the global one could not prove that there is none.");
    }
    return ruling == RULED_INFEASIBLE;
}

bool find_conflict(Diagnosis *diagnosis) {
    int count = diagnosis->members->list.count;
    Filter filter = {.diagnosis = diagnosis,
                     .members = diagnosis->members,
                     .judge = judge_create(diagnosis),
                     .is_kept = ALLOCATE(diagnosis->arena, bool, count),
                     .trial = ALLOCATE(diagnosis->arena, bool, count),
                     .is_needed = ALLOCATE(diagnosis->arena, bool, count),
                     .trial_work = LEAST_TRIAL_WORK + TRIAL_WORK_PER_SOLVE * diagnosis->solve_work,
                     .last_work = isfinite(diagnosis->deadline) || is_patient(diagnosis)
                                      ? INFINITY
                                      : LEAST_TOTAL_WORK + TOTAL_WORK_PER_SOLVE * (double)diagnosis->solve_work};
    for (int m = 0; m < count; m++)
        filter.trial[m] = true;
    if (!prove_whole_model(&filter))
        return false;
    adopt_trial(&filter);
    run_filter(&filter);
    report_conflict(&filter);
    return true;
}
