#include "tree/progress.h"

#include <stdio.h>

#include "base/numbers.h"
#include "model/record/recorder.h"

enum { ROWS_PER_HEADING = 25, UNTHROTTLED_EVENTS = 10, CELL_CAPACITY = 32 };
static const double SECONDS_BETWEEN_EVENTS = 0.1;
static const double LEAST_SECONDS_BETWEEN_ROWS = 1.0, MOST_SECONDS_BETWEEN_ROWS = 30.0;

static const char *value_cell(double value, char cell[CELL_CAPACITY]) {
    if (!isfinite(value))
        return "-";
    (void)snprintf(cell, CELL_CAPACITY, "%.9g", value + 0.0);
    return cell;
}

static const char *gap_cell(const leadline_progress *progress, char cell[CELL_CAPACITY]) {
    double difference = fabs(progress->objective - progress->bound);
    if (!isfinite(difference))
        return "-";
    if (difference <= FEASIBILITY_TOLERANCE)
        return "0.00%";
    if (difference >= 10.0 * fabs(progress->objective))
        return "large";
    (void)snprintf(cell, CELL_CAPACITY, "%.2f%%", 100.0 * difference / fabs(progress->objective));
    return cell;
}

static bool row_is_due(const ProgressTable *table, double seconds) {
    double waited = seconds - table->last_row_seconds;
    if (table->pending_event)
        return table->rows < UNTHROTTLED_EVENTS || waited >= SECONDS_BETWEEN_EVENTS;
    return waited >= clamp_real(0.1 * seconds, LEAST_SECONDS_BETWEEN_ROWS, MOST_SECONDS_BETWEEN_ROWS);
}

static const char *activity(Phase phase) {
    switch (phase) {
    case PHASE_UPPER_SOLVER:
        return "(local solve)";
    case PHASE_TIGHTENING:
        return "(tightening)";
    case PHASE_HEURISTICS:
        return "(heuristics)";
    default:
        return "";
    }
}

void progress_table_update(ProgressTable *table, Context *context, const leadline_progress *progress, const char *event,
                           bool is_final) {
    record_progress(context->recorder, progress, event != NULL);
    if (event)
        table->pending_event = event;
    if (!context_logs(context, LEADLINE_LOG_INFO) || !(is_final || row_is_due(table, progress->seconds)))
        return;
    if (table->rows++ % ROWS_PER_HEADING == 0)
        context_log(context, LEADLINE_LOG_INFO, "%10s %9s %16s %16s %8s %9s  %s", "nodes", "open", "objective", "bound",
                    "gap", "time", "event");
    char objective[CELL_CAPACITY], bound[CELL_CAPACITY], gap[CELL_CAPACITY];
    const char *note = table->pending_event ? table->pending_event : activity(context->phase);
    context_log(context, LEADLINE_LOG_INFO, "%10lld %9lld %16s %16s %8s %8.2fs%s%s", (long long)progress->nodes,
                (long long)progress->open_nodes, value_cell(progress->objective, objective),
                value_cell(progress->bound, bound), gap_cell(progress, gap), progress->seconds, *note ? "  " : "",
                note);
    table->last_row_seconds = progress->seconds;
    table->pending_event = NULL;
}
