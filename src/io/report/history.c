/* The objective, the bound and the open nodes against time, and where that time went. */
#include "io/report/html.h"

/* Time is logarithmic if the run lasted this many times longer than its root. */
static const double LOGARITHMIC_SPAN = 100.0;
/* Values in the first share of the axis are left out of its range if they would stretch it this many times. */
static const double EARLY_SHARE = 0.25, MOST_STRETCH = 8.0;
static const double MARGIN = 0.06;

typedef struct History {
    const Account *account;
    double *positions; /* of each sample, across */
    bool is_logarithmic;
    Ticks ticks;
} History;

static History lay_out_time(Arena *arena, const Account *account) {
    const double *seconds = account->series[SERIES_SECONDS];
    int count = account->series_length, root = 0;
    while (root < count - 1 && account->series[SERIES_NODES][root] <= 1.0)
        root++;
    double last = seconds[count - 1], first = max_real(0.8 * seconds[0], 0.1 * seconds[root]);
    History history = {account, ALLOCATE(arena, double, count), last > LOGARITHMIC_SPAN * seconds[root] && first > 0.0,
                       linear_ticks((Interval){0.0, last}, 4, 0.0)};
    double span = log(last / first);
    for (int k = 0; k < count; k++)
        history.positions[k] =
            GRID_SIZE * max_real(history.is_logarithmic ? log(seconds[k] / first) / span : seconds[k] / last, 0.0);
    if (history.is_logarithmic) {
        history.ticks.count = 0;
        for (int power = (int)floor(log10(first)); power <= (int)floor(log10(last)); power++)
            add_tick(&history.ticks, pow(10.0, power), GRID_SIZE * log(pow(10.0, power) / first) / span);
    }
    history.ticks.are_seconds = true;
    return history;
}

/* Of the objective and the bound, from this position on. */
static Interval range_of_values(const History *history, double from) {
    int count = history->account->series_length;
    Interval range = {INFINITY, -INFINITY};
    for (int k = 0; k < count; k++) {
        for (Series series = SERIES_OBJECTIVE; series <= SERIES_BOUND; series++) {
            double value = history->account->series[series][k];
            if (isfinite(value) && (k == count - 1 || history->positions[k + 1] >= from))
                range = (Interval){min_real(range.lower, value), max_real(range.upper, value)};
        }
    }
    return range;
}

static Interval shown_range(const History *history) {
    Interval all = range_of_values(history, 0.0), late = range_of_values(history, EARLY_SHARE * GRID_SIZE);
    double width = late.upper - late.lower;
    if (width > 0.0 && all.upper - all.lower > MOST_STRETCH * width)
        all = (Interval){max_real(all.lower, late.lower - width), min_real(all.upper, late.upper + width)};
    double size = max_real(fabs(all.lower), fabs(all.upper));
    double margin =
        all.upper - all.lower > 1e-9 * size ? MARGIN * (all.upper - all.lower) : MARGIN * max_real(size, 1.0);
    return (Interval){all.lower - margin, all.upper + margin};
}

static double height_of(Interval range, double value) {
    return GRID_SIZE * (value - range.lower) / (range.upper - range.lower);
}

/* Each value holds until the next. Goes from one sample to another, either way, and leaves out what would not show. */
static void trace_steps(Html *html, const History *history, Series series, Interval range, int from, int to) {
    const double *values = history->account->series[series];
    int step = from <= to ? 1 : -1;
    double height = height_of(range, values[from]);
    plot_place(html, history->positions[from], height);
    for (int k = from + step; k != to + step; k += step) {
        double next = height_of(range, values[k]), across = history->positions[max_int(k, k - step)];
        if (!isfinite(next) || fabs(next - height) < 1.0)
            continue;
        html_markup(html, "L");
        plot_place(html, across, height);
        html_markup(html, " ");
        plot_place(html, across, next);
        height = next;
    }
    html_markup(html, "L");
    plot_place(html, history->positions[to], height);
}

/* The length of the series if it never is. */
static int first_finite(const Account *account, Series series) {
    int k = 0;
    while (k < account->series_length && !isfinite(account->series[series][k]))
        k++;
    return k;
}

static void draw_line(Html *html, const History *history, Series series, Interval range, const char *kind) {
    int first = first_finite(history->account, series), last = history->account->series_length - 1;
    if (first > last)
        return;
    html_print(html, "<path class=\"line %s\" d=\"M", kind);
    trace_steps(html, history, series, range, first, last);
    html_markup(html, "\"/>");
}

static void draw_bounds(Html *html, const History *history) {
    const Account *account = history->account;
    Interval range = shown_range(history);
    Ticks ticks = linear_ticks(range, 5, 0.0);
    int last = account->series_length - 1;
    int first = max_int(first_finite(account, SERIES_OBJECTIVE), first_finite(account, SERIES_BOUND));
    html_markup(html, "<h2>Objective and bound</h2><p class=\"legend\"><span class=\"objective\">best point</span>"
                      "<span class=\"bound\">proved bound</span></p>");
    open_plot(html, "tall", "The objective and the bound against time", &history->ticks, &ticks);
    if (first <= last) {
        html_markup(html, "<path class=\"gap\" d=\"M");
        trace_steps(html, history, SERIES_OBJECTIVE, range, first, last);
        html_markup(html, "L");
        trace_steps(html, history, SERIES_BOUND, range, last, first);
        html_markup(html, "z\"/>");
    }
    draw_line(html, history, SERIES_BOUND, range, "bound");
    draw_line(html, history, SERIES_OBJECTIVE, range, "objective");
    close_plot(html);
}

static void draw_open_nodes(Html *html, const History *history, double most) {
    Interval range = {0.0, (1.0 + MARGIN) * most};
    Ticks ticks = linear_ticks(range, 3, 1.0);
    html_markup(html, "<h2>Open nodes</h2>");
    open_plot(html, "low", "The number of open nodes against time", &history->ticks, &ticks);
    html_print(html, "<path class=\"waiting\" d=\"M%d %dL", (int)rint(history->positions[0]), GRID_SIZE);
    trace_steps(html, history, SERIES_OPEN, range, 0, history->account->series_length - 1);
    html_print(html, "V%dz\"/>", GRID_SIZE);
    close_plot(html);
}

void page_add_history(Html *html, const Report *report) {
    const Account *account = report->account;
    if (report->result->nodes == 0 || !(account->series[SERIES_SECONDS][account->series_length - 1] > 0.0))
        return;
    History history = lay_out_time(html->arena, account);
    Interval values = range_of_values(&history, 0.0);
    double most_open = 0.0;
    for (int k = 0; k < account->series_length; k++)
        most_open = max_real(most_open, account->series[SERIES_OPEN][k]);
    bool has_values = isfinite(values.upper - values.lower);
    if (!has_values && most_open <= 1.0)
        return;
    html_markup(html, "<section id=\"history\">");
    if (has_values)
        draw_bounds(html, &history);
    if (most_open > 1.0)
        draw_open_nodes(html, &history, most_open);
    html_markup(html, history.is_logarithmic ? "<p class=\"hint\">The time axis is logarithmic.</p>" : "");
    html_markup(html, "</section>\n");
}

void page_add_phases(Html *html, const Report *report) {
    static const char *const NAMES[PHASE_COUNT] = {[PHASE_OTHER] = "Other",
                                                   [PHASE_PRESOLVE] = "Presolve",
                                                   [PHASE_UPPER_SOLVER] = "Local solves",
                                                   [PHASE_LOWER_SOLVER] = "Relaxations",
                                                   [PHASE_TIGHTENING] = "Bound tightening",
                                                   [PHASE_HEURISTICS] = "Heuristics",
                                                   [PHASE_BRANCHING] = "Branching"};
    Entry phases[PHASE_COUNT];
    double total = 0.0;
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        phases[phase] = (Entry){phase, -report->phase_seconds[phase]};
        total += report->phase_seconds[phase];
    }
    sort_entries_by_value(phases, PHASE_COUNT);
    html_markup(html, "<section id=\"time\"><h2>Where the time went</h2><table class=\"phases\">");
    for (int k = 0; k < PHASE_COUNT && phases[k].value < 0.0; k++) {
        html_print(html, "<tr><th scope=\"row\">%s<td class=\"bar\"><div style=\"width:", NAMES[phases[k].index]);
        html_percentage(html, phases[k].value / phases[0].value);
        html_print(html, "\"></div><td class=\"number\">%.0f%%<td class=\"number faint\">",
                   -100.0 * phases[k].value / total);
        html_seconds(html, -phases[k].value);
    }
    html_markup(html, "</table><p class=\"hint\">Explaining took another ");
    html_seconds(html, report->account->explanation->seconds);
    html_markup(html, ".</p></section>\n");
}
