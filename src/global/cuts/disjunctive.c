/* Disjunctive cuts on costs. Big-M rows let the LP avoid a cost that every alternative of a disjunction incurs: two
 * rectangles are apart on one axis or the other, so their distances cannot both be zero. For each alternative the LP
 * finds how far it pushes the costly columns next to the disjunction, and the cut joins those intercepts. */
#include "global/branch/disjunctions.h"
#include "global/cuts/separation.h"
#include "interval/rounding.h"

enum { MOST_COLUMNS = 4, ITERATIONS = 200 };
/* A shorter push would give its column a huge weight. */
static const double LEAST_PUSH = 1e-3;
static const int64_t MOST_WORK = 50000000;

/* Σ (sign · x − end) / push >= 1, with the sign of each column's cost, and the least that sign · x can be. */
typedef struct Intercept {
    int column;
    double sign, end, push;
} Intercept;

typedef struct Intercepts {
    Intercept items[MOST_COLUMNS];
    int count;
} Intercepts;

typedef struct State {
    DisjunctionList disjunctions;
    SparseMatrix rows_of_column;
    int *marks; /* for each column: the last disjunction, plus one, that has it in a row */
    LIST(Intercepts) cuts;
    bool has_run;
} State;

static void mark_columns(State *state, int index) {
    const Disjunction *disjunction = &state->disjunctions.items[index];
    for (int s = 0; s < disjunction->switch_count; s++)
        state->marks[disjunction->switches[s].column] = index + 1;
    for (int r = 0; r < disjunction->rows.count; r++)
        for (int k = 0; k < disjunction->rows.items[r].count; k++)
            state->marks[disjunction->rows.items[r].entries[k].index] = index + 1;
}

/* Whether the column's rows tie it to several marked columns, and to no other. */
static bool depends_on_marked(const State *state, const Lifted *lifted, int column, int mark) {
    bool has_several = false;
    for (int r = 0; r < sparse_line_length(&state->rows_of_column, column); r++) {
        int row = sparse_line(&state->rows_of_column, column)[r].index,
            count = sparse_line_length(&lifted->matrix, row);
        if (!lifted->rows.items[row].is_relaxed)
            continue;
        for (int k = 0; k < count; k++) {
            int other = sparse_line(&lifted->matrix, row)[k].index;
            if (other != column && state->marks[other] != mark)
                return false;
        }
        has_several |= count > 2;
    }
    return has_several;
}

static Intercepts costs_next_to(State *state, Search *search, int index) {
    const Lifted *lifted = search->lifted;
    Intercepts found = {0};
    mark_columns(state, index);
    for (int k = 0; k < sparse_line_length(&lifted->matrix, OBJECTIVE_ROW) && found.count < MOST_COLUMNS; k++) {
        Entry cost = sparse_line(&lifted->matrix, OBJECTIVE_ROW)[k];
        if (depends_on_marked(state, lifted, cost.index, index + 1))
            found.items[found.count++] = (Intercept){cost.index, copysign(1.0, cost.value), 0.0, INFINITY};
    }
    search->context->work += 5 * sparse_line_length(&lifted->matrix, OBJECTIVE_ROW);
    return found;
}

/* A proved lower bound on sign · x. It ends by restoring the LP. */
static double least_value(Lp *lp, Intercept intercept) {
    lp_clear_costs(lp);
    lp_set_cost(lp, intercept.column, intercept.sign);
    lp_solve(lp, INFINITY, ITERATIONS);
    double bound = lp_safe_bound(lp);
    lp_restore(lp);
    return bound;
}

static bool find_ends(Lp *lp, Intercepts *intercepts) {
    for (int k = 0; k < intercepts->count; k++) {
        intercepts->items[k].end = least_value(lp, intercepts->items[k]);
        if (!(fabs(intercepts->items[k].end) < HUGE_BOUND))
            return false;
    }
    return true;
}

/* INFINITY if the alternative has no point. */
static double least_push(Lp *lp, const Disjunction *disjunction, int alternative, Intercept intercept) {
    for (int s = 0; s < disjunction->switch_count; s++) {
        double value = switch_value(disjunction, alternative, s);
        lp_set_bounds(lp, disjunction->switches[s].column, value, value);
    }
    double bound = least_value(lp, intercept);
    return isinf(bound) ? bound : subtract_down(bound, intercept.end);
}

/* Each alternative is answered for by the column that it pushes most. Returns false if one pushes none. */
static bool find_pushes(Lp *lp, const Disjunction *disjunction, Intercepts *intercepts) {
    for (int a = 0; a < disjunction->count; a++) {
        int best = -1;
        double longest = LEAST_PUSH;
        for (int k = 0; k < intercepts->count; k++) {
            double push = least_push(lp, disjunction, a, intercepts->items[k]);
            best = push > longest ? k : best;
            longest = max_real(push, longest);
        }
        if (best < 0)
            return false;
        intercepts->items[best].push = min_real(intercepts->items[best].push, longest);
    }
    return true;
}

static void find_cuts(State *state, Search *search) {
    Lp *lp = search->relaxation->lp;
    int64_t last_work = search->context->work + MOST_WORK;
    lp_save(lp);
    for (int d = 0; d < state->disjunctions.count && search->context->work < last_work && !search->context->stopped;
         d++) {
        Intercepts intercepts = costs_next_to(state, search, d);
        if (intercepts.count > 1 && find_ends(lp, &intercepts) &&
            find_pushes(lp, &state->disjunctions.items[d], &intercepts))
            LIST_PUSH(search->arena, state->cuts, intercepts);
    }
}

static void separate_intercepts(void *data, Search *search, const Round *round) {
    State *state = data;
    if (!search_is_at_root(search))
        return;
    if (!state->has_run && round->is_vertex) {
        state->has_run = true;
        find_cuts(state, search);
    }
    for (int c = 0; c < state->cuts.count; c++) {
        Cut *cut = &search->relaxation->cut;
        cut_begin(cut);
        cut_add_constant(cut, 1.0);
        for (int k = 0; k < state->cuts.items[c].count; k++) {
            Intercept intercept = state->cuts.items[c].items[k];
            double weight = divide_up(1.0, intercept.push);
            if (isfinite(intercept.push))
                cut_add_scaled(cut, (Scaled){intercept.column, intercept.sign, -intercept.end}, -weight);
        }
        offer_cut(search, cut, 1.0);
    }
}

static void *create(Search *search) {
    if (search->integer_count == 0 || !search_is_at_root(search) || search->is_nested)
        return NULL;
    DisjunctionList disjunctions = find_disjunctions(search->arena, search->lifted);
    if (disjunctions.count == 0)
        return NULL;
    State *state = ALLOCATE(search->arena, State, 1);
    state->disjunctions = disjunctions;
    state->marks = ALLOCATE(search->arena, int, search->lifted->columns.count);
    sparse_transpose(search->arena, &search->lifted->matrix, search->lifted->columns.count, &state->rows_of_column);
    return state;
}

const Separator DISJUNCTIVE_SEPARATOR = {"disjunctive", false, create, separate_intercepts};
