#include "result.h"

#include <string.h>

#include "arrays.h"

static mxArray *describe_statistics(const leadline_result *result) {
    mxArray *statistics = new_struct();
    const char *name = NULL;
    for (int k = 0; (name = leadline_statistic_name(k)); k++)
        put_real(statistics, name, (double)leadline_result_statistic(result, name));
    return statistics;
}

typedef const double *PointAt(const leadline_result *result, int index, double *objective);

static const double *incumbent_at(const leadline_result *result, int index, double *objective) {
    return leadline_result_history(result, index, objective, NULL);
}

/* One column and one objective a point. */
static mxArray *describe_points(const leadline_result *result, PointAt *point_at) {
    int n = leadline_result_variable_count(result), count = 0;
    while (point_at(result, count, NULL))
        count++;
    mxArray *points = new_struct(), *x = mxCreateDoubleMatrix(n, count, mxREAL);
    mxArray *objectives = mxCreateDoubleMatrix(1, count, mxREAL);
    for (int k = 0; k < count; k++) {
        const double *point = point_at(result, k, mxGetPr(objectives) + k);
        if (n > 0)
            memcpy(mxGetPr(x) + (size_t)k * n, point, (size_t)n * sizeof *point);
    }
    put(points, "x", x);
    put(points, "objective", objectives);
    return points;
}

static mxArray *describe_history(const leadline_result *result) {
    mxArray *history = new_struct();
    const char *name = NULL;
    for (int k = 0; (name = leadline_series_name(k)); k++)
        put(history, name, new_column(leadline_result_series(result, name), leadline_result_series_length(result)));
    return history;
}

static mxArray *describe_findings(const leadline_explanation *explanation) {
    const char *names[] = {"kind", "subject", "side", "name", "value", "text"};
    int count = 0, field_count = sizeof names / sizeof *names;
    while (leadline_explanation_finding(explanation, count))
        count++;
    mxArray *findings = mxCreateStructMatrix(count, 1, field_count, names);
    for (int k = 0; k < count; k++) {
        const leadline_finding *finding = leadline_explanation_finding(explanation, k);
        mxSetField(findings, k, "kind", mxCreateString(leadline_finding_kind(finding)));
        mxSetField(findings, k, "subject", mxCreateString(leadline_finding_subject(finding)));
        mxSetField(findings, k, "side", mxCreateString(leadline_finding_side(finding)));
        mxSetField(findings, k, "name", mxCreateString(leadline_finding_name(finding)));
        mxSetField(findings, k, "value", mxCreateDoubleScalar(leadline_finding_value(finding)));
        mxSetField(findings, k, "text", mxCreateString(leadline_finding_text(finding)));
    }
    return findings;
}

static mxArray *describe_explanation(const leadline_explanation *explanation, int n) {
    if (!explanation)
        return mxCreateDoubleMatrix(0, 0, mxREAL);
    mxArray *answer = new_struct();
    put_text(answer, "kind", leadline_explanation_kind(explanation));
    put_text(answer, "text", leadline_explanation_text(explanation));
    put(answer, "findings", describe_findings(explanation));
    put_flag(answer, "conflict_is_minimal", leadline_explanation_conflict_is_minimal(explanation));
    put_flag(answer, "relaxation_is_least", leadline_explanation_relaxation_is_least(explanation));
    put_flag(answer, "ray_is_proved", leadline_explanation_ray_is_proved(explanation));
    put(answer, "point", new_column(leadline_explanation_point(explanation), n));
    put(answer, "direction", new_column(leadline_explanation_direction(explanation), n));
    put_real(answer, "seconds", leadline_explanation_seconds(explanation));
    return answer;
}

mxArray *describe_result(const Session *session, const leadline_result *result) {
    int n = leadline_result_variable_count(result);
    mxArray *answer = new_struct();
    put_text(answer, "status",
             leadline_status_name(session->lost_values ? LEADLINE_INTERRUPTED : leadline_result_status(result)));
    put_text(answer, "reason", session->lost_values ? "interrupted in a callback" : leadline_result_reason(result));
    put_real(answer, "objective", leadline_result_objective(result));
    put_real(answer, "bound", leadline_result_bound(result));
    put(answer, "x", new_column(leadline_result_x(result), n));
    put(answer, "duals", new_column(leadline_result_duals(result), leadline_result_constraint_count(result)));
    put(answer, "reduced_costs", new_column(leadline_result_reduced_costs(result), n));
    put_real(answer, "kkt_residual", leadline_result_kkt_residual(result));
    put_real(answer, "nodes", (double)leadline_result_nodes(result));
    put_real(answer, "seconds", leadline_result_seconds(result));
    put(answer, "stats", describe_statistics(result));
    put(answer, "incumbents", describe_points(result, incumbent_at));
    put(answer, "history", describe_history(result));
    put(answer, "pool", describe_points(result, leadline_result_pool));
    put(answer, "explanation", describe_explanation(leadline_result_explanation(result), n));
    put_text(answer, "report", leadline_result_report(result));
    put_text(answer, "report_path", leadline_result_report_path(result));
    return answer;
}
