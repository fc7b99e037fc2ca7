/* The frame of a plot: its ticks, their labels and its grid. */
#include "io/report/html.h"

enum { FEWEST_DIGITS = 6, MOST_DIGITS = 12 };
/* With more along the bottom, a narrow screen shows every other one. */
enum { MOST_LABELS_ON_A_PHONE = 3 };

void add_tick(Ticks *ticks, double value, double position) {
    if (ticks->count == MOST_TICKS || !(position > -0.5 && position < GRID_SIZE + 0.5))
        return;
    ticks->values[ticks->count] = value;
    ticks->positions[ticks->count++] = position;
}

Ticks linear_ticks(Interval range, int wanted, double least_step) {
    double width = range.upper - range.lower, unit = pow(10.0, floor(log10(width / wanted)));
    double steps = width / wanted / unit;
    double step = max_real(unit * (steps > 7.0 ? 10.0 : steps > 3.0 ? 5.0 : steps > 1.5 ? 2.0 : 1.0), least_step);
    Ticks ticks = {0};
    for (int k = 0; k < MOST_TICKS; k++) {
        double value = (floor(range.lower / step) + k) * step + 0.0;
        add_tick(&ticks, value, GRID_SIZE * (value - range.lower) / width);
    }
    return ticks;
}

/* Enough to tell neighbours apart. */
static int digits_for(const Ticks *ticks) {
    if (ticks->count < 2)
        return FEWEST_DIGITS;
    double size = max_real(fabs(ticks->values[0]), fabs(ticks->values[ticks->count - 1]));
    double needed = ceil(log10(size / fabs(ticks->values[1] - ticks->values[0]))) + 1.0;
    return isfinite(needed) ? (int)clamp_real(needed, FEWEST_DIGITS, MOST_DIGITS) : FEWEST_DIGITS;
}

static void write_label(Html *html, const Ticks *ticks, int k) {
    if (ticks->are_seconds)
        html_seconds(html, ticks->values[k]);
    else
        html_number(html, ticks->values[k], digits_for(ticks));
}

/* The labels are positioned, and take no room. So the vertical axis has them again, unseen, to be as wide as they are.
 */
static void write_labels(Html *html, const Ticks *ticks, bool is_vertical) {
    const char *across = ticks->count > MOST_LABELS_ON_A_PHONE ? "across many" : "across";
    html_print(html, "<div class=\"%s\" aria-hidden=\"true\">", is_vertical ? "up" : across);
    for (int k = 0; k < ticks->count; k++) {
        html_print(html, "<span style=\"%s:", is_vertical ? "bottom" : "left");
        html_percentage(html, ticks->positions[k] / GRID_SIZE);
        html_markup(html, "\">");
        write_label(html, ticks, k);
        html_markup(html, "</span>");
        if (!is_vertical)
            continue;
        html_markup(html, "<i>");
        write_label(html, ticks, k);
        html_markup(html, "</i>");
    }
    html_markup(html, "</div>");
}

/* What lies far outside is drawn just outside, and clipped. */
static int coordinate(double position) {
    return (int)rint(clamp_real(position, -0.1 * GRID_SIZE, 1.1 * GRID_SIZE));
}

void plot_place(Html *html, double x, double y) {
    html_print(html, "%d %d", coordinate(x), GRID_SIZE - coordinate(y));
}

void open_plot(Html *html, const char *kind, const char *label, const Ticks *across, const Ticks *up) {
    html_print(html, "<div class=\"plot %s\">", kind);
    write_labels(html, up, true);
    write_labels(html, across, false);
    html_print(html,
               "<div class=\"area\"><svg viewBox=\"0 0 %d %d\" preserveAspectRatio=\"none\" role=\"img\" "
               "aria-label=\"%s\"><path class=\"grid\" d=\"",
               GRID_SIZE, GRID_SIZE, label);
    for (int k = 0; k < across->count; k++)
        html_print(html, "M%d 0V%d", coordinate(across->positions[k]), GRID_SIZE);
    for (int k = 0; k < up->count; k++)
        html_print(html, "M0 %dH%d", GRID_SIZE - coordinate(up->positions[k]), GRID_SIZE);
    html_markup(html, "\"/>");
}

void close_plot(Html *html) {
    html_markup(html, "</svg></div></div>\n");
}
