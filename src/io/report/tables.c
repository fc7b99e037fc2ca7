/* The explanation, the solution and the pool. */
#include "io/report/html.h"

/* Rows beyond the first are folded away, and those beyond the second are left out. */
enum { OPEN_FINDINGS = 12, MOST_FINDINGS = 80, OPEN_VALUES = 12, MOST_VALUES = 400 };
enum { MOST_POOL_POINTS = 20 };

static void fold(Html *html, int hidden, const char *table) {
    html_markup(html, "</table><details><summary>");
    html_count(html, hidden);
    html_print(html, " more</summary>%s", table);
}

static void end_table(Html *html, bool is_folded, int left_out) {
    html_markup(html, "</table>");
    if (left_out > 0) {
        html_markup(html, "<p class=\"hint\">The JSON output has the other ");
        html_count(html, left_out);
        html_markup(html, ".</p>");
    }
    html_markup(html, is_folded ? "</details>" : "");
}

static void write_findings(Html *html, const Finding *findings, int count, const char *heading) {
    static const char TABLE[] = "<table class=\"findings\">";
    html_element(html, "h3", heading);
    html_markup(html, TABLE);
    for (int k = 0; k < min_int(count, MOST_FINDINGS); k++) {
        if (k == OPEN_FINDINGS)
            fold(html, count - k, TABLE);
        html_markup(html, "<tr>");
        html_element(html, "th scope=\"row\"", findings[k].name);
        html_element(html, "td", findings[k].remark ? findings[k].remark : "");
        html_element(html, "td class=\"quote\"", findings[k].quote ? findings[k].quote : "");
    }
    end_table(html, count > OPEN_FINDINGS, count - MOST_FINDINGS);
}

void page_add_explanation(Html *html, const Report *report) {
    static const char *const TITLES[] = {[ENDING_INFEASIBLE] = "Why it is infeasible",
                                         [ENDING_UNBOUNDED] = "Why it is unbounded",
                                         [ENDING_NOT_CLOSED] = "Why it is not closed",
                                         [ENDING_SOLVED] = "What holds at the solution"};
    const Explanation *explanation = report->account->explanation;
    html_print(html, "<section id=\"explanation\" class=\"long\"><h2>%s</h2>", TITLES[explanation->ending]);
    for (int first = 0, count = 0; first < explanation->findings.count; first += count) {
        const Finding *findings = explanation->findings.items + first;
        count = count_alike(explanation, first);
        if (findings->kind == FINDING_NOTE)
            html_element(html, "p", findings->text);
        else
            write_findings(html, findings, count, explanation->headings[findings->kind]);
    }
    html_markup(html, "</section>\n");
}

static void write_value(Html *html, const Model *model, int j, double value) {
    const Variable *variable = &model->variables.items[j];
    char name[NAME_CAPACITY];
    html_markup(html, "<tr>");
    html_element(html, "th scope=\"row\"", model_variable_name(model, j, name));
    html_markup(html, "<td class=\"number\">");
    html_number(html, value, 8);
    html_markup(html, "<td class=\"number faint\">");
    html_number(html, variable->lower, 4);
    html_markup(html, "<td class=\"place\">");
    if (isfinite(variable->upper - variable->lower) && variable->lower < variable->upper) {
        html_markup(html, "<div><i style=\"left:");
        html_percentage(html, (value - variable->lower) / (variable->upper - variable->lower));
        html_markup(html, "\"></i></div>");
    }
    html_markup(html, "<td class=\"faint\">");
    html_number(html, variable->upper, 4);
}

/* A large model's zeros are only counted. */
static void write_values(Html *html, const Model *model, const double *x) {
    static const char TABLE[] = "<table class=\"values\"><tr class=\"head\"><th>Variable<th class=\"number\">Value"
                                "<th colspan=\"3\" class=\"middle\">Bounds";
    bool skips_zeros = model->variables.count > 2 * OPEN_VALUES;
    int count = 0, row = 0;
    for (int j = 0; j < model->variables.count; j++)
        count += !skips_zeros || x[j] != 0.0;
    html_markup(html, TABLE);
    for (int j = 0; j < model->variables.count && row < MOST_VALUES; j++) {
        if (skips_zeros && x[j] == 0.0)
            continue;
        if (row++ == OPEN_VALUES)
            fold(html, count - OPEN_VALUES, TABLE);
        write_value(html, model, j, x[j]);
    }
    end_table(html, count > OPEN_VALUES, count - MOST_VALUES);
    if (count < model->variables.count)
        html_print(html, "<p class=\"hint\">Not listed: %d at zero.</p>", model->variables.count - count);
}

void page_add_pool(Html *html, const Report *report) {
    const PoolPointList *pool = &report->account->pool;
    if (pool->count < 2)
        return;
    html_markup(html, "<section id=\"pool\"><h2>Other local optima</h2><table class=\"pool\"><tr class=\"head\">"
                      "<th class=\"number\">Objective<th>Where it differs most from the best point");
    for (int k = 1; k < min_int(pool->count, MOST_POOL_POINTS); k++) {
        EntryList differences = differing_variables(html->arena, report->model, pool->items[k].x, pool->items[0].x);
        html_markup(html, "<tr><td class=\"number\">");
        html_number(html, pool->items[k].objective, 8);
        html_markup(html, "<td>");
        for (int i = 0; i < min_int(differences.count, MOST_DIFFERENCES); i++) {
            char name[NAME_CAPACITY];
            int j = differences.items[i].index;
            html_markup(html, i > 0 ? ", " : "");
            html_element(html, "code", model_variable_name(report->model, j, name));
            html_markup(html, "&nbsp;=&nbsp;");
            html_number(html, pool->items[k].x[j], 5);
        }
        if (differences.count > MOST_DIFFERENCES)
            html_print(html, ", and %d more", differences.count - MOST_DIFFERENCES);
    }
    end_table(html, false, pool->count - MOST_POOL_POINTS);
    html_markup(html, "</section>\n");
}

void page_add_solution(Html *html, const Report *report) {
    static const char *const TITLES[] = {[ENDING_INFEASIBLE] = "The point that the relaxation admits",
                                         [ENDING_UNBOUNDED] = "A feasible point",
                                         [ENDING_NOT_CLOSED] = "The best point",
                                         [ENDING_SOLVED] = "The solution"};
    const Explanation *explanation = report->account->explanation;
    const double *x = explanation->point ? explanation->point : report->result->has_point ? report->result->x : NULL;
    if (!x || report->model->variables.count == 0)
        return;
    bool is_feasible = explanation->ending == ENDING_INFEASIBLE && !explanation->headings[FINDING_RELAXATION];
    html_print(html, "<section id=\"solution\"><h2>%s</h2>",
               TITLES[is_feasible ? ENDING_UNBOUNDED : explanation->ending]);
    write_values(html, report->model, x);
    html_markup(html, "</section>\n");
}
