#include "api/nlp_functions.h"

#include <limits.h>

/* As in the checker of models. */
static const double ROW_ROUND_OFF = 16 * DBL_EPSILON;

/* Where each of the user's entries goes among the problem's. */
typedef struct Placement {
    int count;
    int *targets;
} Placement;

typedef struct Adapter {
    const UserFunctions *user;
    const NlpProblem *problem;
    Context *context;
    Placement jacobian, linear, hessian;
    double *buffer; /* what a callback writes */
} Adapter;

/* Gathers entries by row, sorts them and merges the repeated ones. */
typedef struct PatternBuilder {
    Arena *arena;
    int row_count;
    EntryList *rows; /* the column, and the number of the entry */
    int count;
} PatternBuilder;

static PatternBuilder begin_pattern(Arena *arena, int row_count, int64_t entry_count) {
    if (entry_count > INT_MAX / 2)
        context_raise(arena_context(arena), LEADLINE_ERROR_MEMORY, "a dense derivative is too large: give its pattern");
    Arena *scratch = arena_create(arena);
    return (PatternBuilder){scratch, row_count, ALLOCATE(scratch, EntryList, row_count), 0};
}

static void add_place(PatternBuilder *builder, int row, int column) {
    LIST_PUSH(builder->arena, builder->rows[row], (Entry){column, builder->count});
    builder->count++;
}

/* Returns the position in the pattern of each entry, in the order added. */
static int *finish_pattern(Arena *arena, PatternBuilder *builder, Pattern *pattern) {
    int *targets = ALLOCATE(arena, int, builder->count), count = 0;
    *pattern = (Pattern){ALLOCATE(arena, int, builder->row_count + 1), ALLOCATE(arena, int, builder->count)};
    for (int i = 0; i < builder->row_count; i++) {
        EntryList row = builder->rows[i];
        sort_entries_by_index(row.items, row.count);
        for (int k = 0; k < row.count; k++) {
            if (k == 0 || row.items[k].index != row.items[k - 1].index)
                pattern->index[count++] = row.items[k].index;
            targets[(int)row.items[k].value] = count - 1;
        }
        pattern->start[i + 1] = count;
    }
    arena_destroy(builder->arena);
    return targets;
}

static void lay_out_jacobian(Arena *arena, Adapter *adapter, NlpProblem *problem) {
    const UserFunctions *user = adapter->user;
    const Places *places = &user->jacobian_places, *linear = &user->linear_places;
    int n = user->variable_count;
    int64_t count = places->is_given ? places->count : (int64_t)n * user->nonlinear_count;
    PatternBuilder builder = begin_pattern(arena, problem->row_count + 1, count + linear->count + n);
    for (int k = 0; k < count; k++)
        add_place(&builder, places->is_given ? places->rows[k] : k / n, places->is_given ? places->columns[k] : k % n);
    for (int k = 0; k < linear->count; k++)
        add_place(&builder, user->nonlinear_count + linear->rows[k], linear->columns[k]);
    for (int j = 0; user->objective && j < n; j++)
        add_place(&builder, problem->row_count, j);
    int *targets = finish_pattern(arena, &builder, &problem->jacobian);
    adapter->jacobian = (Placement){(int)count, targets};
    adapter->linear = (Placement){linear->count, targets + count};
}

static void lay_out_hessian(Arena *arena, Adapter *adapter, NlpProblem *problem) {
    const Places *places = &adapter->user->hessian_places;
    int n = problem->variable_count;
    PatternBuilder builder = begin_pattern(arena, n, places->is_given ? places->count : (int64_t)n * (n + 1) / 2);
    for (int k = 0; k < places->count; k++)
        add_place(&builder, max_int(places->rows[k], places->columns[k]), min_int(places->rows[k], places->columns[k]));
    for (int i = 0; !places->is_given && i < n; i++)
        for (int j = 0; j <= i; j++)
            add_place(&builder, i, j);
    adapter->hessian.count = builder.count;
    adapter->hessian.targets = finish_pattern(arena, &builder, &problem->hessian);
}

static void scatter(Placement placement, const double *values, double *entries) {
    for (int k = 0; k < placement.count; k++)
        entries[placement.targets[k]] += values[k];
}

/* A callback's work cannot be counted, and may take seconds, so the clock is read at each. */
static bool call(const Adapter *adapter, leadline_nlp_function *function, void *data, const double *x, double *out,
                 int count) {
    context_poll(adapter->context);
    CLEAR(out, count);
    return !function || function(data, x, out) == 0;
}

static bool user_values(void *data, const double *x, NlpParts parts, double *values) {
    const Adapter *adapter = data;
    const UserFunctions *user = adapter->user;
    const Places *linear = &user->linear_places;
    double *linear_rows = values + user->nonlinear_count, *objective = linear_rows + user->linear_count;
    CLEAR(linear_rows, user->linear_count + 1);
    for (int k = 0; k < linear->count; k++)
        linear_rows[linear->rows[k]] += user->linear_values[k] * x[linear->columns[k]];
    if (parts & NLP_OBJECTIVE) {
        if (!call(adapter, user->objective, user->objective_data, x, objective, 1))
            return false;
        *objective *= adapter->problem->sign;
    }
    return !(parts & NLP_ROWS) || user->nonlinear_count == 0 ||
           call(adapter, user->constraints, user->constraint_data, x, values, user->nonlinear_count);
}

static bool user_gradients(void *data, const double *x, NlpParts parts, double *entries) {
    const Adapter *adapter = data;
    const UserFunctions *user = adapter->user;
    int objective_start = adapter->problem->jacobian.start[adapter->problem->row_count];
    CLEAR(entries, objective_start);
    scatter(adapter->linear, user->linear_values, entries);
    if (parts & NLP_OBJECTIVE && user->gradient) {
        double *gradient = entries + objective_start;
        if (!call(adapter, user->gradient, user->objective_data, x, gradient, user->variable_count))
            return false;
        for (int j = 0; user->maximize && j < user->variable_count; j++)
            gradient[j] = -gradient[j];
    }
    if (parts & NLP_ROWS && user->jacobian && user->nonlinear_count > 0) {
        if (!call(adapter, user->jacobian, user->constraint_data, x, adapter->buffer, adapter->jacobian.count))
            return false;
        scatter(adapter->jacobian, adapter->buffer, entries);
    }
    return true;
}

static bool user_curvature(void *data, const double *x, const double *weights, double *entries) {
    const Adapter *adapter = data;
    const NlpProblem *problem = adapter->problem;
    CLEAR(adapter->buffer, adapter->hessian.count);
    double objective_weight = problem->sign * weights[problem->row_count];
    if (adapter->user->hessian(adapter->user->hessian_data, x, objective_weight, weights, adapter->buffer) != 0)
        return false;
    CLEAR(entries, problem->hessian.start[problem->variable_count]);
    scatter(adapter->hessian, adapter->buffer, entries);
    return true;
}

NlpProblem *nlp_from_functions(Arena *arena, const UserFunctions *functions) {
    int m = functions->nonlinear_count + functions->linear_count;
    NlpProblem *problem = ALLOCATE(arena, NlpProblem, 1);
    Adapter *adapter = ALLOCATE(arena, Adapter, 1);
    *adapter = (Adapter){.user = functions, .problem = problem, .context = arena_context(arena)};
    *problem = (NlpProblem){.variable_count = functions->variable_count,
                            .row_count = m,
                            .sign = functions->maximize ? -1.0 : 1.0,
                            .data = adapter,
                            .values = user_values,
                            .gradients = user_gradients,
                            .curvature = functions->hessian ? user_curvature : NULL};
    problem->is_linear = ALLOCATE(arena, bool, m + 1);
    problem->has_gradient = ALLOCATE(arena, bool, m + 1);
    for (int i = 0; i < m; i++) {
        problem->is_linear[i] = i >= functions->nonlinear_count;
        problem->has_gradient[i] = problem->is_linear[i] || functions->jacobian;
    }
    problem->is_linear[m] = !functions->objective;
    problem->has_gradient[m] = !functions->objective || functions->gradient;
    lay_out_jacobian(arena, adapter, problem);
    if (functions->hessian)
        lay_out_hessian(arena, adapter, problem);
    adapter->buffer = ALLOCATE(arena, double, max_int(adapter->jacobian.count, adapter->hessian.count));
    return problem;
}

void user_gradient(const NlpProblem *problem, const double *entries, double *gradient) {
    CLEAR(gradient, problem->variable_count);
    for (int p = problem->jacobian.start[problem->row_count]; p < nlp_jacobian_count(problem); p++)
        gradient[problem->jacobian.index[p]] = problem->sign * entries[p];
}

int user_jacobian_count(const NlpProblem *problem) {
    return ((const Adapter *)problem->data)->jacobian.count;
}

void user_jacobian(const NlpProblem *problem, const double *entries, double *jacobian) {
    const Adapter *adapter = problem->data;
    double *unclaimed = adapter->buffer;
    COPY(unclaimed, entries, problem->jacobian.start[adapter->user->nonlinear_count]);
    for (int k = 0; k < adapter->jacobian.count; k++) {
        jacobian[k] = unclaimed[adapter->jacobian.targets[k]];
        unclaimed[adapter->jacobian.targets[k]] = 0.0;
    }
}

static double linear_magnitude(const UserFunctions *user, const double *x, int row) {
    double magnitude = 0.0;
    for (int k = 0; k < user->linear_places.count; k++)
        if (user->linear_places.rows[k] == row)
            magnitude += fabs(user->linear_values[k] * x[user->linear_places.columns[k]]);
    return magnitude;
}

bool user_rows_hold(const NlpProblem *problem, const double *x, const double *values) {
    const UserFunctions *user = ((const Adapter *)problem->data)->user;
    for (int i = 0; i < problem->row_count; i++) {
        double excess = range_excess(problem->ranges[i], values[i]) - FEASIBILITY_TOLERANCE;
        if (excess <= 0.0)
            continue;
        double magnitude =
            problem->is_linear[i] ? linear_magnitude(user, x, i - user->nonlinear_count) : fabs(values[i]);
        if (!(excess <= ROW_ROUND_OFF * magnitude))
            return false;
    }
    return true;
}
