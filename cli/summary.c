/* The result for people: why the solve stopped, what it found, and where the time went. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "explanation.h"
#include "output.h"
#include "report.h"

enum { MOST_LISTED_VARIABLES = 30, WIDEST_NAME_COLUMN = 40, LABEL_CAPACITY = 16 };

static void print_gap(FILE *stream, double objective, double bound) {
    double gap = fabs(objective - bound);
    print(stream, "Gap        %.3g", gap);
    if (gap < fabs(objective))
        print(stream, " (%.3g%%)", 100.0 * gap / fabs(objective));
    print(stream, "\n");
}

static void print_time(FILE *stream, const leadline_result *result) {
    double seconds = leadline_result_seconds(result);
    print(stream, "Time       %.3f s", seconds);
    const char *separator = ":", *name = NULL;
    for (int i = 0; (name = leadline_phase_name(i)); i++) {
        double percent = 100.0 * leadline_result_phase_seconds(result, name) / seconds;
        if (!(percent >= 0.5))
            continue;
        print(stream, "%s ", separator);
        for (; *name; name++)
            print(stream, "%c", *name == '_' ? ' ' : *name);
        print(stream, " %.0f%%", percent);
        separator = ",";
    }
    print(stream, "\n");
}

static void print_work(FILE *stream, const leadline_result *result) {
    const struct {
        int64_t count;
        const char *noun;
    } items[] = {
        {leadline_result_nodes(result), "node"},
        {leadline_result_statistic(result, "lp_solves"), "LP"},
        {leadline_result_statistic(result, "qp_solves"), "QP"},
        {leadline_result_statistic(result, "nlp_solves"), "NLP"},
        {leadline_result_statistic(result, "iterations"), "iteration"},
    };
    bool started = false;
    for (size_t i = 0; i < sizeof items / sizeof items[0]; i++) {
        if (items[i].count == 0)
            continue;
        print(stream, "%s%" PRId64 " %s%s", started ? ", " : "Work       ", items[i].count, items[i].noun,
              items[i].count == 1 ? "" : "s");
        started = true;
    }
    print(stream, "%s", started ? "\n" : "");
}

static const char *variable_label(Solved solved, int variable, char buffer[LABEL_CAPACITY]) {
    const char *name = solved_name(solved, variable);
    if (name)
        return name;
    (void)snprintf(buffer, LABEL_CAPACITY, "x[%d]", variable);
    return buffer;
}

/* Counts characters, not the bytes of UTF-8. */
static int label_width(const char *label) {
    int width = 0;
    for (; *label && width < WIDEST_NAME_COLUMN; label++)
        width += ((unsigned char)*label & 0xc0) != 0x80;
    return width;
}

/* Lists every variable of a small model, and the first nonzero ones of a large one. */
static void print_point(FILE *stream, Solved solved, const double *x) {
    char buffer[LABEL_CAPACITY];
    int count = leadline_result_variable_count(solved_result(solved)), listed[MOST_LISTED_VARIABLES], listed_count = 0;
    int zeros = 0, width = 0;
    for (int j = 0; j < count; j++) {
        if (x[j] == 0.0 && count > MOST_LISTED_VARIABLES) {
            zeros++;
        } else if (listed_count < MOST_LISTED_VARIABLES) {
            listed[listed_count++] = j;
            int own_width = label_width(variable_label(solved, j, buffer));
            width = own_width > width ? own_width : width;
        }
    }
    print(stream, "%s", count > 0 ? "\n" : "");
    for (int i = 0; i < listed_count; i++) {
        const char *label = variable_label(solved, listed[i], buffer);
        print(stream, "  ");
        print_plain(stream, label);
        print(stream, "%*s  %.10g\n", width - label_width(label), "", x[listed[i]]);
    }
    if (listed_count < count)
        print(stream, "  Not listed: %d zero and %d nonzero. --json gives every value.\n", zeros,
              count - listed_count - zeros);
}

void print_summary(FILE *stream, Solved solved) {
    const leadline_result *result = solved_result(solved);
    double objective = leadline_result_objective(result), bound = leadline_result_bound(result);
    print(stream, "Status     %s: %s\n", leadline_status_name(leadline_result_status(result)),
          leadline_result_reason(result));
    if (isfinite(objective))
        print(stream, "Objective  %.10g\n", objective);
    if (isfinite(bound))
        print(stream, "Bound      %.10g\n", bound);
    if (isfinite(objective) && isfinite(bound))
        print_gap(stream, objective, bound);
    if (isfinite(leadline_result_kkt_residual(result)))
        print(stream, "KKT error  %.3g\n", leadline_result_kkt_residual(result));
    print_work(stream, result);
    print_time(stream, result);
    if (leadline_result_x(result))
        print_point(stream, solved, leadline_result_x(result));
    print_explanation(stream, result);
}

void format_ampl_message(char *buffer, size_t capacity, const leadline_result *result) {
    (void)snprintf(buffer, capacity, "leadline %s: %s, %s", leadline_version(),
                   leadline_status_name(leadline_result_status(result)), leadline_result_reason(result));
    const char *const labels[] = {"objective", "bound"};
    const double values[] = {leadline_result_objective(result), leadline_result_bound(result)};
    for (int i = 0; i < 2; i++)
        if (isfinite(values[i]))
            (void)snprintf(buffer + strlen(buffer), capacity - strlen(buffer), "; %s %.10g", labels[i], values[i]);
}
