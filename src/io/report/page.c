#include "io/report/html.h"

#include "leadline/version.h"

static void write_head(Html *html, const Report *report) {
    html_markup(html, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                      "<meta http-equiv=\"Content-Security-Policy\" "
                      "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n<title>");
    html_text(html, report->title);
    html_markup(html, " · leadline</title>\n");
    page_add_style(html);
    html_markup(html, "</head>\n<body><main>\n");
}

static void write_amount(Html *html, int count, const char *one, const char *several) {
    html_markup(html, " · ");
    html_count(html, count);
    html_print(html, "&nbsp;%s", count == 1 ? one : several);
}

static void write_sizes(Html *html, const Model *model) {
    int integers = 0;
    for (int j = 0; j < model->variables.count; j++)
        integers += model->variables.items[j].is_integer;
    html_print(html, "<p class=\"hint\">%s", model->maximize ? "Maximised" : "Minimised");
    write_amount(html, model->variables.count, "variable", "variables");
    if (integers > 0)
        write_amount(html, integers, "integer", "integers");
    if (model->constraints.count > 0)
        write_amount(html, model->constraints.count, "constraint", "constraints");
    if (model->cones.count > 0)
        write_amount(html, model->cones.count, "cone", "cones");
    if (model->ordered_sets.count > 0)
        write_amount(html, model->ordered_sets.count, "ordered set", "ordered sets");
    html_markup(html, "</p>");
}

static void write_status(Html *html, const Report *report) {
    static const char *const MOODS[] = {[ENDING_INFEASIBLE] = "bad",
                                        [ENDING_UNBOUNDED] = "bad",
                                        [ENDING_NOT_CLOSED] = "unsure",
                                        [ENDING_SOLVED] = "good"};
    html_print(html, "<p class=\"status\"><strong class=\"%s\">", MOODS[report->account->explanation->ending]);
    for (const char *c = leadline_status_name(report->result->status); *c; c++)
        html_print(html, "%c", *c == '_' ? ' ' : *c);
    html_markup(html, "</strong> ");
    html_text(html, report->reason);
    html_markup(html, "</p>");
}

static void open_figure(Html *html, const char *name) {
    html_print(html, "<div><dt>%s<dd>", name);
}

static void write_figures(Html *html, const Report *report) {
    const Result *result = report->result;
    const char *const names[] = {"Objective", "Bound"};
    const double values[] = {result->objective, result->bound}, gap = fabs(result->objective - result->bound);
    html_markup(html, "<dl class=\"figures\">");
    for (int k = 0; k < COUNT_OF(values); k++) {
        if (!isfinite(values[k]))
            continue;
        open_figure(html, names[k]);
        html_number(html, values[k], 8);
        html_markup(html, "</div>");
    }
    if (isfinite(gap)) {
        bool is_relative = gap < fabs(result->objective) && gap > report->options->abs_gap;
        open_figure(html, is_relative ? "Gap" : "Absolute gap");
        html_number(html, is_relative ? 100.0 * gap / fabs(result->objective) : gap, 2);
        html_markup(html, is_relative ? "%</div>" : "</div>");
    }
    open_figure(html, "Nodes");
    html_count(html, (double)result->nodes);
    html_markup(html, "</div>");
    open_figure(html, "Time");
    html_seconds(html, report->seconds);
    html_markup(html, "</div></dl>");
}

const char *report_page(Arena *arena, const Report *report) {
    Html page = {.arena = arena_create(arena)}, *html = &page;
    write_head(html, report);
    html_markup(html, "<header>");
    html_element(html, "h1", report->title);
    write_sizes(html, report->model);
    write_status(html, report);
    write_figures(html, report);
    html_markup(html, "</header>\n");
    /* What went wrong comes first; of a solved model, what was found. */
    bool is_solved = report->account->explanation->ending == ENDING_SOLVED;
    if (!is_solved)
        page_add_explanation(html, report);
    html_markup(html, "<div class=\"columns\">");
    page_add_history(html, report);
    page_add_tree(html, report);
    html_markup(html, "</div><div class=\"flow\">");
    page_add_solution(html, report);
    page_add_phases(html, report);
    page_add_pool(html, report);
    html_markup(html, "</div>");
    if (is_solved)
        page_add_explanation(html, report);
    html_markup(html, "<footer>leadline " LEADLINE_VERSION "</footer>\n</main></body></html>\n");
    const char *text = arena_string(arena, page.text.items);
    arena_destroy(page.arena);
    return text;
}
