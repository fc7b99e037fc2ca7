#include "explanation.h"

#include <math.h>
#include <string.h>

#include "output.h"

static const char *hint_for(leadline_status status) {
    switch (status) {
    case LEADLINE_INFEASIBLE:
    case LEADLINE_LOCALLY_INFEASIBLE:
        return "which constraints conflict";
    case LEADLINE_UNBOUNDED:
        return "which variables run away";
    case LEADLINE_TIME_LIMIT:
    case LEADLINE_NODE_LIMIT:
    case LEADLINE_ITERATION_LIMIT:
    case LEADLINE_MEMORY_LIMIT:
    case LEADLINE_NUMERICAL_TROUBLE:
        return "what holds the solve back";
    default:
        return NULL;
    }
}

static void print_pool(FILE *stream, const leadline_result *result) {
    double objective = NAN;
    print(stream, "\nPool      ");
    for (int k = 0; leadline_result_pool(result, k, &objective); k++)
        print(stream, "%s %.10g", k > 0 ? "," : "", objective);
    print(stream, "\n");
}

void print_explanation(FILE *stream, const leadline_result *result) {
    const leadline_explanation *explanation = leadline_result_explanation(result);
    const char *hint = hint_for(leadline_result_status(result));
    if (!explanation && leadline_result_pool(result, 0, NULL))
        print_pool(stream, result);
    if (explanation) {
        print(stream, "\n");
        print_plain_lines(stream, leadline_explanation_text(explanation));
    } else if (hint) {
        print(stream, "\nRun again with --explain to see %s.\n", hint);
    }
    if (leadline_result_report_path(result)) {
        print(stream, "\nThe report is in ");
        print_plain(stream, leadline_result_report_path(result));
        print(stream, "\n");
    }
}

static void print_finding(Json *json, const leadline_finding *finding) {
    json_open(json, NULL, '{');
    json_string(json, "kind", leadline_finding_kind(finding));
    json_string(json, "subject", leadline_finding_subject(finding));
    json_number(json, "index", leadline_finding_index(finding) < 0 ? NAN : (double)leadline_finding_index(finding));
    json_string(json, "side", leadline_finding_side(finding));
    json_string(json, "name", leadline_finding_name(finding));
    json_number(json, "value", leadline_finding_value(finding));
    json_string(json, "text", leadline_finding_text(finding));
    json_close(json, '}');
}

static void print_explanation_object(Json *json, const leadline_explanation *explanation, int variable_count) {
    const char *kind = leadline_explanation_kind(explanation);
    json_open(json, "explanation", '{');
    json_string(json, "kind", kind);
    if (strcmp(kind, "infeasible") == 0) {
        json_boolean(json, "conflict_is_minimal", leadline_explanation_conflict_is_minimal(explanation));
        json_boolean(json, "relaxation_is_least", leadline_explanation_relaxation_is_least(explanation));
    }
    if (strcmp(kind, "unbounded") == 0) {
        json_boolean(json, "ray_is_proved", leadline_explanation_ray_is_proved(explanation));
        json_numbers(json, "direction", leadline_explanation_direction(explanation), variable_count);
    }
    json_numbers(json, "point", leadline_explanation_point(explanation), variable_count);
    json_open(json, "findings", '[');
    for (int k = 0; leadline_explanation_finding(explanation, k); k++)
        print_finding(json, leadline_explanation_finding(explanation, k));
    json_close(json, ']');
    json_string(json, "text", leadline_explanation_text(explanation));
    json_number(json, "seconds", leadline_explanation_seconds(explanation));
    json_close(json, '}');
}

static void print_pool_array(Json *json, const leadline_result *result) {
    const double *x = NULL;
    double objective = NAN;
    json_open(json, "pool", '[');
    for (int k = 0; (x = leadline_result_pool(result, k, &objective)); k++) {
        json_open(json, NULL, '{');
        json_number(json, "objective", objective);
        json_numbers(json, "x", x, leadline_result_variable_count(result));
        json_close(json, '}');
    }
    json_close(json, ']');
}

void print_explanation_json(Json *json, const leadline_result *result) {
    const leadline_explanation *explanation = leadline_result_explanation(result);
    if (explanation)
        print_explanation_object(json, explanation, leadline_result_variable_count(result));
    if (explanation || leadline_result_pool(result, 0, NULL))
        print_pool_array(json, result);
    if (leadline_result_series_length(result) > 0) {
        const char *name = NULL;
        json_open(json, "history", '{');
        for (int k = 0; (name = leadline_series_name(k)); k++)
            json_numbers(json, name, leadline_result_series(result, name), leadline_result_series_length(result));
        json_close(json, '}');
    }
    if (leadline_result_report(result))
        json_string(json, "report", leadline_result_report_path(result));
}

void allow_plot_file(leadline_options *options) {
    const char *path = "";
    if (leadline_options_get(options, "plot_file", &path) == LEADLINE_OK && !path[0])
        (void)leadline_options_set(options, "plot_file", LEADLINE_PLOT_FILE);
}
