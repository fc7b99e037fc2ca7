/* The leaves of the tree over two variables, coloured by their fate, with the incumbents. */
#include "io/report/html.h"

static const struct {
    const char *kind, *words;
} FATES[FATE_COUNT] = {[FATE_INFEASIBLE] = {"infeasible", "infeasible"},
                       [FATE_BOUNDED] = {"bounded", "closed by the bound"},
                       [FATE_UNRESOLVED] = {"unresolved", "given up"},
                       [FATE_OPEN] = {"open", "still open"}};

static Ticks ticks_of(const MapAxis *axis) {
    static const double MULTIPLES[] = {-INFINITY, -3.0, -1.0, 0.0, 1.0, 3.0, INFINITY};
    Interval range = axis->range;
    Ticks ticks = {0};
    if (axis->column >= 0 && isfinite(range.upper - range.lower))
        return linear_ticks(range, 5, axis->is_integer ? 1.0 : 0.0);
    double end = isfinite(range.lower) ? range.lower : isfinite(range.upper) ? range.upper : 0.0;
    for (int k = 0; k < COUNT_OF(MULTIPLES) && axis->column >= 0; k++) {
        double value = end + MULTIPLES[k] * max_real(1.0, fabs(end));
        add_tick(&ticks, value, axis_position(axis, value));
    }
    return ticks;
}

static void draw_boxes(Html *html, GridBoxList boxes, Fate fate) {
    html_print(html, "<path class=\"box %s\" d=\"", FATES[fate].kind);
    for (const GridBox *box = boxes.items; box < boxes.items + boxes.count; box++)
        if (box->fate == fate)
            html_print(html, "M%d %dh%dv%dH%dz", box->left, GRID_SIZE - box->top, box->right - box->left,
                       box->top - box->bottom, box->left);
    html_markup(html, "\"/>");
}

static void trace_points(Html *html, const MapAxis *axes, const PoolPoint *points, int count) {
    for (int k = 0; k < count; k++) {
        double place[2];
        for (int way = 0; way < 2; way++)
            place[way] =
                axes[way].column < 0 ? 0.5 * GRID_SIZE : axis_position(&axes[way], points[k].x[axes[way].variable]);
        if (!(fabs(place[0] - 0.5 * GRID_SIZE) < 0.501 * GRID_SIZE &&
              fabs(place[1] - 0.5 * GRID_SIZE) < 0.501 * GRID_SIZE))
            continue;
        html_markup(html, "M");
        plot_place(html, place[0], place[1]);
        html_markup(html, "h.01");
    }
}

/* A dot is the round cap of a very short line, which stretching leaves round. */
static void draw_dots(Html *html, const MapAxis *axes, const PoolPoint *points, int count, const char *kind) {
    for (int layer = 0; layer < 2; layer++) {
        html_print(html, "<path class=\"dot %s%s\" d=\"", kind, layer == 0 ? " halo" : "");
        trace_points(html, axes, points, count);
        html_markup(html, "\"/>");
    }
}

static void write_legend(Html *html, const Report *report) {
    html_markup(html, "<p class=\"legend\">");
    for (Fate fate = 0; fate < FATE_COUNT; fate++) {
        double count = box_map_count(report->recorder->boxes, fate);
        if (count == 0.0)
            continue;
        html_print(html, "<span class=\"swatch %s\">%s%s <b>", FATES[fate].kind, FATES[fate].words,
                   fate == FATE_INFEASIBLE && report->result->has_point ? " or no better" : "");
        html_count(html, count);
        html_markup(html, "</b></span>");
    }
    if (report->recorder->incumbents.count > 1)
        html_markup(html, "<span class=\"point earlier\">earlier incumbents</span>");
    if (report->account->pool.count > 1)
        html_markup(html, "<span class=\"point ring\">other local optima</span>");
    if (report->result->has_point)
        html_markup(html, "<span class=\"point best\">best point</span>");
    html_markup(html, "</p>");
}

static void write_axis_name(Html *html, const Report *report, const MapAxis *axis, const char *tag) {
    char buffer[NAME_CAPACITY];
    if (axis->column >= 0)
        html_element(html, tag, model_variable_name(report->model, axis->variable, buffer));
}

static void write_hints(Html *html, const Report *report, const MapAxis *axes) {
    const char *const chosen[] = {report->options->report_x, report->options->report_y};
    html_markup(html, "<p class=\"hint\">Each box is a leaf. Tightening removed the blank parts, and boxes overlap "
                      "where something else was split.");
    if (box_map_resolution(report->recorder->boxes) < GRID_SIZE)
        html_print(html, " There are so many that they are merged, on a grid of %d steps.",
                   box_map_resolution(report->recorder->boxes));
    if (isinf(axes[0].range.upper - axes[0].range.lower) || isinf(axes[1].range.upper - axes[1].range.lower))
        html_markup(html, " An axis without an end is squeezed.");
    for (int way = 0; way < 2; way++) {
        if (!chosen[way][0] || find_variable(report->model, chosen[way]) == axes[way].variable)
            continue;
        html_markup(html, " The search has no variable ");
        html_element(html, "code", chosen[way]);
        html_markup(html, find_variable(report->model, chosen[way]) < 0 ? "." : ": presolve removed it.");
    }
    html_markup(html, "</p>");
}

void page_add_tree(Html *html, const Report *report) {
    BoxMap *map = report->recorder->boxes;
    if (!map)
        return;
    const MapAxis *axes = box_map_axes(map);
    GridBoxList boxes = box_map_boxes(map, html->arena);
    Ticks across = ticks_of(&axes[0]), up = ticks_of(&axes[1]);
    html_markup(html, "<section id=\"tree\"><h2>The tree</h2>");
    write_legend(html, report);
    write_axis_name(html, report, &axes[1], "p class=\"axis\"");
    open_plot(html, "square", "The leaves of the tree, over two variables", &across, &up);
    for (Fate fate = 0; fate < FATE_COUNT && boxes.count > 0; fate++)
        draw_boxes(html, boxes, fate);
    const PoolPointList *incumbents = &report->recorder->incumbents, *pool = &report->account->pool;
    if (pool->count > 1)
        draw_dots(html, axes, pool->items + 1, pool->count - 1, "ring");
    draw_dots(html, axes, incumbents->items, incumbents->count - 1, "earlier");
    draw_dots(html, axes, &(PoolPoint){.x = report->result->x}, report->result->has_point, "best");
    close_plot(html);
    write_axis_name(html, report, &axes[0], "p class=\"axis right\"");
    write_hints(html, report, axes);
    html_markup(html, "</section>\n");
}
