#include "global/relax/outline.h"

#include "expr/evaluate.h"
#include "expr/jet.h"
#include "global/relax/cut.h"

enum { MOST_PIECES = 2000, MOST_REFINEMENTS = 100, MOST_HULL_PASSES = 20, WORK_PER_NODE = 200 };
/* A piece this narrow, relative to its ends, is not split. */
static const double LEAST_WIDTH = 1e-10;
/* A cut is good enough if it could be deeper by no more than this share. */
static const double ERROR_PER_DEPTH = 0.2;
static const double ROUND_OFF = 8 * DBL_EPSILON;

/* The line between the heights lies below the curve, by about the error at most. The heights are INFINITY if the curve
 * is defined nowhere on the span. */
struct Piece {
    Interval span;
    double heights[2], error;
};

typedef struct Corner {
    double at, height;
    int piece; /* −1 for none */
} Corner;

/* The pieces that meet a range. */
typedef struct Window {
    const Piece *pieces;
    Interval range;
    int first, end;
} Window;

static Context *context_of(const Curve *curve) {
    return arena_context(curve->graph->arena);
}

double curve_violation(const Curve *curve, const double *x) {
    double values[MOST_CURVE_NODES];
    evaluate_graph(curve->graph, &x[curve->base], values);
    return isnan(values[curve->root]) ? INFINITY : values[curve->root] - entries_dot(curve->members, curve->count, x);
}

static Interval enclose_curve(const Curve *curve, Interval span) {
    Interval ranges[MOST_CURVE_NODES];
    enclose_graph(curve->graph, &span, ranges);
    return ranges[curve->root];
}

static bool is_defined_throughout(const Graph *graph, Expr expr, const Jet *jets) {
    const GraphNode *node = graph_node(graph, expr);
    Interval box[MAX_ARITY] = {0};
    for (int i = 0; node->op != OP_SUM && i < node->count; i++)
        box[i] = jets[graph_operands(graph, expr)[i].node].value;
    return node->op == OP_SUM || operator_is_total(node->op, node->parameter, box);
}

/* Everything, unless the curve is smooth on the span. */
static Interval second_derivative(const Curve *curve, Interval span) {
    Jet jets[MOST_CURVE_NODES];
    for (Expr expr = 0; expr < curve->graph->nodes.count; expr++) {
        const GraphNode *node = graph_node(curve->graph, expr);
        if (node->op == OP_VARIABLE)
            jets[expr] = (Jet){.value = span, .first = interval_point(1.0)};
        else if (node->op == OP_CONSTANT)
            jets[expr] = (Jet){.value = interval_point(node->parameter)};
        else if (!is_defined_throughout(curve->graph, expr, jets) || !jet_of_node(curve->graph, expr, jets))
            return INTERVAL_ALL;
    }
    return interval_is_empty(jets[curve->root].second) ? INTERVAL_ALL : jets[curve->root].second;
}

/* A function with f'' <= M sags at most M h² / 8 below its chord. Failing that, its enclosure gives a level line. */
static Piece make_piece(const Curve *curve, Interval span) {
    context_of(curve)->work += (int64_t)WORK_PER_NODE * curve->graph->nodes.count;
    Interval values = enclose_curve(curve, span), second = second_derivative(curve, span);
    if (interval_is_empty(values))
        return (Piece){span, {INFINITY, INFINITY}, 0.0};
    Piece level = {span, {values.lower, values.lower}, values.upper - values.lower};
    double width = span.upper - span.lower, reach = 0.125 * width * width * (1.0 + ROUND_OFF);
    double sag = max_real(second.upper, 0.0) * reach, error = sag + max_real(-second.lower, 0.0) * reach;
    Interval left = enclose_curve(curve, interval_point(span.lower));
    Interval right = enclose_curve(curve, interval_point(span.upper));
    if (!isfinite(sag + left.lower + right.lower) ||
        min_real(left.lower, right.lower) - sag < values.lower - error / 2 || !(sag < level.error))
        return level;
    return (Piece){span,
                   {left.lower - sag - ROUND_OFF * (fabs(left.lower) + sag),
                    right.lower - sag - ROUND_OFF * (fabs(right.lower) + sag)},
                   min_real(error, level.error)};
}

static void insert_piece(Curve *curve, int position, Interval span) {
    Piece piece = make_piece(curve, span);
    LIST_PUSH(curve->graph->arena, curve->outline, piece);
    Piece *pieces = curve->outline.items;
    COPY(pieces + position + 1, pieces + position, curve->outline.count - 1 - position);
    pieces[position] = piece;
}

static Interval covered_range(const Curve *curve) {
    const Piece *pieces = curve->outline.items;
    int count = curve->outline.count;
    return count > 0 ? (Interval){pieces[0].span.lower, pieces[count - 1].span.upper} : INTERVAL_EMPTY;
}

/* The range is covered. */
static Window window_of(const Curve *curve, Interval range) {
    Window window = {curve->outline.items, range, 0, curve->outline.count};
    for (int last = window.end - 1; window.first < last;) {
        int middle = (window.first + last) / 2;
        if (window.pieces[middle].span.upper <= range.lower)
            window.first = middle + 1;
        else
            last = middle;
    }
    window.end = window.first + 1;
    while (window.end < curve->outline.count && window.pieces[window.end].span.lower < range.upper)
        window.end++;
    context_of(curve)->work += 40 * (int64_t)(window.end - window.first);
    return window;
}

static Corner clipped_corner(const Window *window, int index, double at) {
    const Piece *piece = &window->pieces[index];
    double share = (at - piece->span.lower) / (piece->span.upper - piece->span.lower);
    double height = piece->heights[0] + share * (piece->heights[1] - piece->heights[0]) -
                    ROUND_OFF * (fabs(piece->heights[0]) + fabs(piece->heights[1]));
    return (Corner){at, isfinite(piece->heights[0]) ? height : piece->heights[0], index};
}

/* Corner k is the lower of the two ends that meet before piece k, from window->first to window->end. */
static inline Corner corner_of(const Window *window, int k) {
    if (k == window->first)
        return clipped_corner(window, k, window->range.lower);
    if (k == window->end)
        return clipped_corner(window, k - 1, window->range.upper);
    const Piece *before = &window->pieces[k - 1], *after = before + 1;
    bool is_before = before->heights[1] < after->heights[0];
    return (Corner){after->span.lower, is_before ? before->heights[1] : after->heights[0], k - is_before};
}

/* The corner across the point that a line from the pivot touches first as it rises. */
static Corner touch_across(const Window *window, double point, Corner pivot) {
    Corner best = {.piece = -1};
    double least = INFINITY;
    int step = pivot.at > point ? 1 : -1;
    for (int k = step > 0 ? window->first : window->end;; k += step) {
        Corner corner = corner_of(window, k);
        if ((corner.at > point) == (pivot.at > point))
            return best;
        double rise = (corner.height - pivot.height) / fabs(corner.at - pivot.at);
        if (rise < least) {
            least = rise;
            best = corner;
        }
    }
}

/* The ends of the lower hull's edge above the point, found by pivoting on each in turn. Returns false if there is no
 * edge, and then the first end is the lowest corner. */
static bool find_edge(const Window *window, double point, Corner ends[2]) {
    ends[0] = corner_of(window, window->first);
    ends[1].piece = -1;
    for (int k = window->first + 1; k <= window->end; k++)
        if (corner_of(window, k).height < ends[0].height)
            ends[0] = corner_of(window, k);
    point = min_real(max_real(point, window->range.lower), nextafter(window->range.upper, -INFINITY));
    for (int pass = 1; pass < MOST_HULL_PASSES && isfinite(ends[0].height); pass++) {
        Corner next = touch_across(window, point, ends[1 - pass % 2]);
        if (next.piece < 0 || (pass > 1 && next.at == ends[pass % 2].at))
            break;
        ends[pass % 2] = next;
    }
    return ends[1].piece >= 0;
}

/* A piece that sticks out of the range is split at its end, which makes the outline exact there. */
static bool split_piece(Curve *curve, int index, Interval range, double tolerance) {
    Piece piece = curve->outline.items[index];
    Interval span = piece.span;
    double at = 0.5 * span.lower + 0.5 * span.upper;
    if (at <= range.lower || at >= range.upper)
        at = at <= range.lower ? range.lower : range.upper;
    if (piece.error <= tolerance || curve->outline.count >= MOST_PIECES || !interval_has_inside(span, at) ||
        span.upper - span.lower <= LEAST_WIDTH * (1.0 + fabs(at)))
        return false;
    curve->outline.items[index] = make_piece(curve, (Interval){span.lower, at});
    insert_piece(curve, index + 1, (Interval){at, span.upper});
    return true;
}

static bool has_outline(Interval range) {
    return range.lower < range.upper && range.lower > -HUGE_BOUND && range.upper < HUGE_BOUND;
}

/* How far the edge passes above a relaxed point. */
static double depth_of_cut(const Corner ends[2], double point, double height) {
    double share = (point - ends[0].at) / (ends[1].at - ends[0].at);
    return ends[0].height + share * (ends[1].height - ends[0].height) - height;
}

void outline_refine(Curve *curve, Interval range, double point, double height, double least_depth) {
    if (!has_outline(range))
        return;
    if (curve->outline.count == 0)
        insert_piece(curve, 0, range);
    Interval covered = covered_range(curve);
    if (range.lower < covered.lower)
        insert_piece(curve, 0, (Interval){range.lower, covered.lower});
    if (range.upper > covered.upper)
        insert_piece(curve, curve->outline.count, (Interval){covered.upper, range.upper});

    for (int round = 0; round < MOST_REFINEMENTS; round++) {
        Window window = window_of(curve, range);
        Corner ends[2];
        double depth = find_edge(&window, point, ends) ? depth_of_cut(ends, point, height) : 0.0;
        double tolerance = max_real(ERROR_PER_DEPTH * fabs(depth), least_depth);
        /* The later one first, as a split renumbers those after it. */
        int later = max_int(ends[0].piece, ends[1].piece), earlier = min_int(ends[0].piece, ends[1].piece);
        bool is_split = split_piece(curve, later, range, tolerance);
        is_split |= earlier >= 0 && earlier != later && split_piece(curve, earlier, range, tolerance);
        if (!is_split)
            return;
    }
}

bool outline_support(const Curve *curve, Interval range, double point, Line *line) {
    Interval covered = covered_range(curve);
    if (!has_outline(range) || range.lower < covered.lower || range.upper > covered.upper)
        return false;
    Window window = window_of(curve, range);
    Corner ends[2];
    if (!find_edge(&window, point, ends))
        return false;
    /* Any slope gives a valid line, once it is lowered to the lowest corner. */
    *line = (Line){(ends[1].height - ends[0].height) / (ends[1].at - ends[0].at), INFINITY};
    for (int k = window.first; k <= window.end; k++) {
        Corner corner = corner_of(&window, k);
        double rise = line->slope * corner.at;
        if (corner.height < INFINITY)
            line->constant =
                min_real(corner.height - rise - ROUND_OFF * (fabs(corner.height) + fabs(rise)), line->constant);
    }
    return isfinite(line->slope) && isfinite(line->constant);
}
