/* The public view of a result's account: its explanation, pool, history and report. */
#include "api/result.h"

static const char *const ENDING_NAMES[] = {[ENDING_INFEASIBLE] = "infeasible",
                                           [ENDING_UNBOUNDED] = "unbounded",
                                           [ENDING_NOT_CLOSED] = "not_closed",
                                           [ENDING_SOLVED] = "solved"};

static const char *const KIND_NAMES[FINDING_KIND_COUNT] = {
    [FINDING_CONFLICT] = "conflict",
    [FINDING_RELAXATION] = "relaxation",
    [FINDING_RUNAWAY] = "runaway",
    [FINDING_STALL] = "stall",
    [FINDING_GAP_TERM] = "gap_term",
    [FINDING_BRANCHING] = "branching",
    [FINDING_WIDE_VARIABLE] = "wide_variable",
    [FINDING_SCALING] = "scaling",
    [FINDING_BIG_M] = "big_m",
    [FINDING_HOMOGENEOUS] = "homogeneous",
    [FINDING_ACTIVE] = "active",
    [FINDING_VIOLATION] = "violation",
    [FINDING_EIGENVALUE] = "eigenvalue",
    [FINDING_NOTE] = "note",
};

static const char *const SUBJECT_NAMES[] = {
    [SUBJECT_SOLVE] = "solve",       [SUBJECT_OBJECTIVE] = "objective", [SUBJECT_CONSTRAINT] = "constraint",
    [SUBJECT_VARIABLE] = "variable", [SUBJECT_CONE] = "cone",           [SUBJECT_ORDERED_SET] = "ordered_set"};

static const char *const ASPECT_NAMES[] = {[ASPECT_WHOLE] = "",
                                           [ASPECT_LOWER] = "lower",
                                           [ASPECT_UPPER] = "upper",
                                           [ASPECT_INTEGER] = "integer",
                                           [ASPECT_BINARY] = "binary"};

static const char *const SERIES_NAMES[SERIES_COUNT] = {[SERIES_SECONDS] = "seconds",
                                                       [SERIES_OBJECTIVE] = "objective",
                                                       [SERIES_BOUND] = "bound",
                                                       [SERIES_NODES] = "nodes",
                                                       [SERIES_OPEN] = "open_nodes"};

static const Account *account_of(const leadline_result *result) {
    static const Account EMPTY = {0};
    return result && result->account ? result->account : &EMPTY;
}

const leadline_explanation *leadline_result_explanation(const leadline_result *result) {
    return account_of(result)->explanation;
}

const char *leadline_explanation_kind(const leadline_explanation *explanation) {
    return explanation ? ENDING_NAMES[explanation->ending] : "";
}

const char *leadline_explanation_text(const leadline_explanation *explanation) {
    return explanation ? explanation->text : "";
}

int leadline_explanation_conflict_is_minimal(const leadline_explanation *explanation) {
    return explanation && explanation->conflict_is_minimal;
}

int leadline_explanation_relaxation_is_least(const leadline_explanation *explanation) {
    return explanation && explanation->relaxation_is_least;
}

int leadline_explanation_ray_is_proved(const leadline_explanation *explanation) {
    return explanation && explanation->ray_is_proved;
}

const double *leadline_explanation_point(const leadline_explanation *explanation) {
    return explanation ? explanation->point : NULL;
}

const double *leadline_explanation_direction(const leadline_explanation *explanation) {
    return explanation ? explanation->direction : NULL;
}

double leadline_explanation_seconds(const leadline_explanation *explanation) {
    return explanation ? explanation->seconds : 0.0;
}

const leadline_finding *leadline_explanation_finding(const leadline_explanation *explanation, int index) {
    bool exists = explanation && index >= 0 && index < explanation->findings.count;
    return exists ? &explanation->findings.items[index] : NULL;
}

const char *leadline_finding_kind(const leadline_finding *finding) {
    return finding ? KIND_NAMES[finding->kind] : "";
}

const char *leadline_finding_subject(const leadline_finding *finding) {
    return finding ? SUBJECT_NAMES[finding->subject] : "";
}

int leadline_finding_index(const leadline_finding *finding) {
    return finding ? finding->index : -1;
}

const char *leadline_finding_side(const leadline_finding *finding) {
    return finding ? ASPECT_NAMES[finding->aspect] : "";
}

const char *leadline_finding_name(const leadline_finding *finding) {
    return finding ? finding->name : "";
}

double leadline_finding_value(const leadline_finding *finding) {
    return finding ? finding->value : NAN;
}

const char *leadline_finding_text(const leadline_finding *finding) {
    return finding ? finding->text : "";
}

const double *leadline_result_pool(const leadline_result *result, int index, double *objective) {
    const PoolPointList *pool = &account_of(result)->pool;
    if (index < 0 || index >= pool->count)
        return NULL;
    if (objective)
        *objective = pool->items[index].objective;
    return pool->items[index].x;
}

const double *leadline_result_series(const leadline_result *result, const char *name) {
    for (int series = 0; name && series < SERIES_COUNT; series++)
        if (strcmp(name, SERIES_NAMES[series]) == 0)
            return account_of(result)->series[series];
    return NULL;
}

int leadline_result_series_length(const leadline_result *result) {
    return account_of(result)->series_length;
}

const char *leadline_series_name(int index) {
    return index >= 0 && index < SERIES_COUNT ? SERIES_NAMES[index] : NULL;
}

const char *leadline_result_report(const leadline_result *result) {
    return account_of(result)->report;
}

const char *leadline_result_report_path(const leadline_result *result) {
    return account_of(result)->report_path;
}
