/* The result for programs, as JSON. */
#include "explanation.h"
#include "json_writer.h"
#include "output.h"
#include "report.h"

static void print_names(Json *json, Solved solved) {
    int count = leadline_result_variable_count(solved_result(solved)), first_named = 0;
    while (first_named < count && !solved_name(solved, first_named))
        first_named++;
    if (first_named == count) {
        json_null(json, "names");
        return;
    }
    json_open(json, "names", '[');
    for (int j = 0; j < count; j++)
        json_string(json, NULL, solved_name(solved, j));
    json_close(json, ']');
}

/* A scalar as a number, and anything else as a list of rows. */
static void print_matrix(Json *json, const char *name, const double *by_columns, int rows, int columns) {
    if (rows == 1 && columns == 1) {
        json_number(json, name, by_columns[0]);
        return;
    }
    json_open(json, name, '[');
    for (int i = 0; i < rows; i++) {
        json_open(json, NULL, '[');
        for (int j = 0; j < columns; j++)
            json_number(json, NULL, by_columns[j * rows + i]);
        json_close(json, ']');
    }
    json_close(json, ']');
}

static void print_script_variables(Json *json, const leadline_script *script) {
    json_open(json, "variables", '{');
    for (int i = 0; i < leadline_script_variable_count(script); i++) {
        int rows = 0, columns = 0;
        const double *values = leadline_script_variable_values(script, i, &rows, &columns);
        print_matrix(json, leadline_script_variable_name(script, i), values, rows, columns);
    }
    json_close(json, '}');
}

static void print_statistics(Json *json, const leadline_result *result) {
    json_open(json, "stats", '{');
    const char *name = NULL;
    for (int i = 0; (name = leadline_statistic_name(i)); i++)
        json_number(json, name, (double)leadline_result_statistic(result, name));
    json_close(json, '}');
}

static void print_phase_seconds(Json *json, const leadline_result *result) {
    json_open(json, "phase_seconds", '{');
    const char *name = NULL;
    for (int i = 0; (name = leadline_phase_name(i)); i++)
        json_number(json, name, leadline_result_phase_seconds(result, name));
    json_close(json, '}');
}

void print_json(FILE *stream, Solved solved) {
    const leadline_result *result = solved_result(solved);
    int variable_count = leadline_result_variable_count(result);
    Json json = {.stream = stream};
    json_open(&json, NULL, '{');
    json_string(&json, "status", leadline_status_name(leadline_result_status(result)));
    json_string(&json, "reason", leadline_result_reason(result));
    json_number(&json, "objective", leadline_result_objective(result));
    json_number(&json, "bound", leadline_result_bound(result));
    json_numbers(&json, "x", leadline_result_x(result), variable_count);
    print_names(&json, solved);
    if (solved.script)
        print_script_variables(&json, solved.script);
    json_numbers(&json, "duals", leadline_result_duals(result), leadline_result_constraint_count(result));
    json_numbers(&json, "reduced_costs", leadline_result_reduced_costs(result), variable_count);
    json_number(&json, "kkt_residual", leadline_result_kkt_residual(result));
    json_number(&json, "nodes", (double)leadline_result_nodes(result));
    json_number(&json, "seconds", leadline_result_seconds(result));
    print_phase_seconds(&json, result);
    print_statistics(&json, result);
    print_explanation_json(&json, result);
    json_close(&json, '}');
    print(stream, "\n");
}
