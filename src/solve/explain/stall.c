/* Whether the point or the bound is stalling, from what each gained in the second half of the run. */
#include "solve/explain/diagnosis.h"

/* A step of less than this share of the final gap does not count as a move. */
static const double LEAST_MOVE = 0.01;
/* A bound that gained less than this share of what is left, in the second half of the run, is stalling. */
static const double LEAST_PACE = 0.25;

typedef struct Course {
    double last_move; /* in seconds; NaN if it never had a value */
    double gain;      /* since half time; INFINITY if it had no value then */
} Course;

static Course course_of(const Account *account, Series series, double least_move) {
    const double *seconds = account->series[SERIES_SECONDS], *values = account->series[series];
    int last = account->series_length - 1, settled = last, middle = last;
    if (!isfinite(values[last]))
        return (Course){NAN, 0.0};
    while (settled > 0 && fabs(values[settled - 1] - values[last]) <= least_move)
        settled--;
    while (middle >= 0 && seconds[middle] > 0.5 * seconds[last])
        middle--;
    bool had_value = middle >= 0 && isfinite(values[middle]);
    return (Course){seconds[settled], had_value ? fabs(values[last] - values[middle]) : INFINITY};
}

static Finding finding_of_course(Diagnosis *diagnosis, Series series, Course course, double gap) {
    const Account *account = diagnosis->account;
    double seconds = account->series[SERIES_SECONDS][account->series_length - 1];
    bool is_point = series == SERIES_OBJECTIVE;
    Finding finding = {FINDING_STALL, SUBJECT_SOLVE, -1, ASPECT_WHOLE, is_point ? "point" : "bound", .value = 1.0};
    if (isnan(course.last_move)) {
        finding.remark = phrase(diagnosis, "none %s in %.3g s", is_point ? "was found" : "was proved", seconds);
        return finding;
    }
    finding.value = 1.0 - course.last_move / seconds;
    finding.remark = phrase(diagnosis, "%.10g; it last moved at %.3g s of %.3g s",
                            account->series[series][account->series_length - 1], course.last_move, seconds);
    if (isfinite(gap + course.gain) && course.gain > 0.0)
        finding.remark = phrase(diagnosis, "%s, and closed %.2g%% of the gap in the second half", finding.remark,
                                100.0 * course.gain / (gap + course.gain));
    return finding;
}

static const char *verdict_of(Course point, Course bound, double gap) {
    if (isnan(point.last_move))
        return isnan(bound.last_move) ? "There is neither a point nor a bound"
                                      : "The point is stalling: there is none. A feasible start would help";
    if (isnan(bound.last_move))
        return "The bound is stalling: there is none";
    if (point.gain + bound.gain >= gap)
        return "Neither is stalling: the gap has at least halved since half time, so more time may close it";
    if (bound.gain >= LEAST_PACE * gap)
        return point.gain > LEAST_MOVE * gap ? "Both still move, but slowly"
                                             : "The point is stalling, or is optimal, while the bound still moves";
    return point.gain > LEAST_MOVE * gap ? "The bound is stalling, while the point still improves"
                                         : "The bound is stalling, and the point has settled";
}

void describe_stall(Diagnosis *diagnosis) {
    const Result *result = &diagnosis->job->result;
    double gap = fabs(result->objective - result->bound), least_move = isfinite(gap) ? LEAST_MOVE * gap : 0.0;
    Course point = course_of(diagnosis->account, SERIES_OBJECTIVE, least_move);
    Course bound = course_of(diagnosis->account, SERIES_BOUND, least_move);
    Finding findings[] = {finding_of_course(diagnosis, SERIES_OBJECTIVE, point, gap),
                          finding_of_course(diagnosis, SERIES_BOUND, bound, gap)};
    bool blames_bound = result->has_point && !(bound.gain >= LEAST_PACE * gap && bound.gain >= point.gain);
    add_finding(diagnosis, findings[blames_bound]);
    add_finding(diagnosis, findings[!blames_bound]);
    diagnosis->explanation->headings[FINDING_STALL] = verdict_of(point, bound, gap);
}
