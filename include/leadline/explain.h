/* Why a solve ended as it did, its other local optima, its history, and its report. All of it belongs to the result of
 * a model or a script, and lives as long as that result. Every function takes NULL, as something that holds nothing.
 *
 * Kinds, subjects and sides are static words, as in the JSON output. A later release may add some. */
#ifndef LEADLINE_EXPLAIN_H
#define LEADLINE_EXPLAIN_H

#include "leadline/result.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Where the option plot writes the report, unless another file is named. */
#define LEADLINE_PLOT_FILE "leadline-report.html"

typedef struct leadline_explanation leadline_explanation;
typedef struct leadline_finding leadline_finding;

/* NULL unless one of the options explain, report and plot was set. */
LEADLINE_API const leadline_explanation *leadline_result_explanation(const leadline_result *result);

/* "infeasible", "unbounded", "not_closed" or "solved". */
LEADLINE_API const char *leadline_explanation_kind(const leadline_explanation *explanation);
/* For people, in lines that each end in a newline. Long lists are cut short here, but not in the findings. */
LEADLINE_API const char *leadline_explanation_text(const leadline_explanation *explanation);
/* Whether every member of the conflict was shown to be needed. The conflict itself is always proved. */
LEADLINE_API int leadline_explanation_conflict_is_minimal(const leadline_explanation *explanation);
/* Whether it was proved that no relaxation has a smaller sum of amounts, within the gap. */
LEADLINE_API int leadline_explanation_relaxation_is_least(const leadline_explanation *explanation);
/* Whether the direction is a proved ray from the point. If not, it is the step between two distant feasible points. */
LEADLINE_API int leadline_explanation_ray_is_proved(const leadline_explanation *explanation);
/* As long as the result's x, or NULL: the point that the relaxation admits, or the start of the direction. */
LEADLINE_API const double *leadline_explanation_point(const leadline_explanation *explanation);
/* Of an unbounded model, with largest entry ±1; else NULL. */
LEADLINE_API const double *leadline_explanation_direction(const leadline_explanation *explanation);
/* The wall time that explaining took, which is no part of the result's. */
LEADLINE_API double leadline_explanation_seconds(const leadline_explanation *explanation);
/* From index 0 until NULL is returned. Those of one kind are neighbours. */
LEADLINE_API const leadline_finding *leadline_explanation_finding(const leadline_explanation *explanation, int index);

/*   kind           what it is                                        its value
 *   conflict       a member of a set that no point satisfies         1 if it was shown to be needed, else 0
 *   relaxation     a side that has to give way                       the amount, which is positive
 *   runaway        a variable that grows without limit               its entry of the direction
 *   stall          "point" or "bound", by its name                   the share of the run since it last moved
 *   gap_term       a nonconvex term that holds the gap open          its share
 *   branching      an integer variable that the search splits most   its share of the splits
 *   wide_variable  a variable of such terms that needs bounds        the width of its range
 *   scaling        a badly scaled row                                its largest coefficient over its smallest
 *   big_m          a row that a binary switches off                  the binary's coefficient, in size
 *   homogeneous    a matrix inequality that wants a normalisation    how many variables scale freely
 *   active         a side that holds with equality                   its multiplier; NaN if none was found
 *   violation      the side that the point violates most             the violation
 *   eigenvalue     a matrix inequality or second-order cone          its least eigenvalue
 *   note           anything else                                     NaN */
LEADLINE_API const char *leadline_finding_kind(const leadline_finding *finding);
/* "constraint", "variable", "cone" or "ordered_set", which have an index in the model; or "objective" or "solve",
 * whose index is −1. */
LEADLINE_API const char *leadline_finding_subject(const leadline_finding *finding);
LEADLINE_API int leadline_finding_index(const leadline_finding *finding);
/* "lower", "upper", "integer" for a variable's integrality, "binary" for that and its bounds 0 and 1 together, or ""
 * for the subject as a whole. */
LEADLINE_API const char *leadline_finding_side(const leadline_finding *finding);
/* The user's name for the subject, or its line and text in a script, or else "c[3]", "x[0]", "G[1]" or "S[2]". */
LEADLINE_API const char *leadline_finding_name(const leadline_finding *finding);
LEADLINE_API double leadline_finding_value(const leadline_finding *finding);
/* What there is to say after the name, on one line. */
LEADLINE_API const char *leadline_finding_text(const leadline_finding *finding);

/* With an explanation or the option pool_size: distinct local optima, from index 0 until NULL is returned. The first is
 * the result's own point, and the rest follow from good to bad. `objective` may be NULL. */
LEADLINE_API const double *leadline_result_pool(const leadline_result *result, int index, double *objective);

/* With an explanation or the option save_history: the course of the solve, as arrays of one length, which is at most a
 * few thousand. An objective or bound that did not yet exist is NaN or infinite. NULL for an unknown name. */
LEADLINE_API const double *leadline_result_series(const leadline_result *result, const char *name);
LEADLINE_API int leadline_result_series_length(const leadline_result *result);
/* "seconds", "objective", "bound", "nodes" and "open_nodes", from index 0 until NULL is returned. */
LEADLINE_API const char *leadline_series_name(int index);

/* With the option report or plot: the HTML page, in UTF-8. Else NULL. */
LEADLINE_API const char *leadline_result_report(const leadline_result *result);
/* The file that the solve wrote that page to. NULL if it wrote none; a write that failed is logged as a warning. */
LEADLINE_API const char *leadline_result_report_path(const leadline_result *result);

#ifdef __cplusplus
}
#endif
#endif
