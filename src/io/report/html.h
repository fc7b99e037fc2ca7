/* Builds the page, and the parts that make it up. Markup holds integers only, which no locale changes. */
#ifndef IO_REPORT_HTML_H
#define IO_REPORT_HTML_H

#include "io/report/page.h"

typedef struct Html {
    Arena *arena;
    LIST(char) text;
} Html;

/* html.c */
void html_markup(Html *html, const char *markup);
/* Of a few hundred characters at most, and never with a user's text. */
void html_print(Html *html, const char *format, ...) PRINTF_LIKE(2);
/* Any bytes, as text, cut short if there are very many. */
void html_text(Html *html, const char *text);
/* <tag>text</tag>, where the tag may have attributes. */
void html_element(Html *html, const char *tag, const char *text);
/* To this many digits, with a true minus sign and ∞; a dash for NaN. */
void html_number(Html *html, double value, int digits);
/* With its thousands apart. */
void html_count(Html *html, double count);
void html_seconds(Html *html, double seconds);
/* A share from 0 to 1, as a CSS percentage. */
void html_percentage(Html *html, double share);

/* frame.c. A plot is an SVG that stretches to its frame, over a square of GRID_SIZE units with y upwards. Its labels
 * are HTML, so that they keep their size on any screen. */
enum { MOST_TICKS = 16 };

typedef struct Ticks {
    double values[MOST_TICKS], positions[MOST_TICKS];
    int count;
    bool are_seconds;
} Ticks;

/* Round values, about this many, at least `least_step` apart. */
Ticks linear_ticks(Interval range, int wanted, double least_step);
void add_tick(Ticks *ticks, double value, double position);
/* The label is for those who cannot see the plot. */
void open_plot(Html *html, const char *kind, const char *label, const Ticks *across, const Ticks *up);
void close_plot(Html *html);
/* Writes "x y" for a path. */
void plot_place(Html *html, double x, double y);

/* Each of these writes whole sections, or nothing. */
void page_add_history(Html *html, const Report *report);
void page_add_phases(Html *html, const Report *report);
void page_add_tree(Html *html, const Report *report);
void page_add_explanation(Html *html, const Report *report);
void page_add_solution(Html *html, const Report *report);
void page_add_pool(Html *html, const Report *report);
void page_add_style(Html *html);

#endif
