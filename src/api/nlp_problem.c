/* The direct NLP interface: the handle, and the calls that state the problem. */
#include "api/nlp.h"

#include <limits.h>

/* Users of other solvers write infinity so. */
static const double CONVENTIONAL_INFINITY = 1e20;

static int row_count(const leadline_nlp *nlp) {
    return nlp->functions.nonlinear_count + nlp->functions.linear_count;
}

static Interval *unbounded_ranges(Arena *arena, int count) {
    Interval *ranges = ALLOCATE(arena, Interval, count);
    for (int i = 0; i < count; i++)
        ranges[i] = INTERVAL_ALL;
    return ranges;
}

static void allocate_arrays(void *data) {
    leadline_nlp *nlp = data;
    Arena *arena = nlp->handle.arena;
    int n = nlp->functions.variable_count, m = row_count(nlp);
    nlp->box = unbounded_ranges(arena, n);
    nlp->ranges = unbounded_ranges(arena, m);
    double **of_variables[] = {&nlp->variable_scale,
                               &nlp->start,
                               &nlp->last.x,
                               &nlp->last.gradient,
                               &nlp->last.reduced_costs,
                               &nlp->found.x,
                               &nlp->found.reduced_costs};
    double **of_rows[] = {&nlp->row_scale,        &nlp->start_duals, &nlp->scratch_duals, &nlp->scratch_values,
                          &nlp->last.constraints, &nlp->last.duals,  &nlp->found.duals};
    for (int k = 0; k < COUNT_OF(of_variables); k++)
        *of_variables[k] = ALLOCATE(arena, double, n);
    for (int k = 0; k < COUNT_OF(of_rows); k++)
        *of_rows[k] = ALLOCATE(arena, double, m + 1);
    nlp->last.variable_states = ALLOCATE(arena, leadline_nlp_state, n);
    nlp->last.constraint_states = ALLOCATE(arena, leadline_nlp_state, m);
    nlp->last.outcome = LEADLINE_NLP_STOPPED;
}

leadline_nlp *nlp_handle_create(size_t size, int variable_count, int nonlinear_count, int linear_count) {
    if (variable_count < 0 || nonlinear_count < 0 || linear_count < 0 ||
        (int64_t)variable_count + nonlinear_count + linear_count > INT_MAX / 4)
        return NULL;
    leadline_nlp *nlp = handle_create(size);
    if (!nlp)
        return NULL;
    nlp->functions = (UserFunctions){
        .variable_count = variable_count, .nonlinear_count = nonlinear_count, .linear_count = linear_count};
    if (handle_call(nlp, allocate_arrays, nlp) == LEADLINE_OK)
        return nlp;
    handle_destroy(nlp);
    return NULL;
}

leadline_nlp *leadline_nlp_create(int variable_count, int nonlinear_count, int linear_count) {
    return nlp_handle_create(sizeof(leadline_nlp), variable_count, nonlinear_count, linear_count);
}

void leadline_nlp_destroy(leadline_nlp *nlp) {
    handle_destroy(nlp);
}

const char *leadline_nlp_message(const leadline_nlp *nlp) {
    return handle_message(nlp);
}

typedef struct FunctionCall {
    leadline_nlp *nlp;
    leadline_nlp_function *value, *derivative;
    leadline_nlp_hessian *hessian;
    void *data;
} FunctionCall;

/* The solver survives a change of function, but not one that comes or goes. */
static void replace_function(leadline_nlp *nlp, leadline_nlp_function **slot, leadline_nlp_function *function) {
    nlp->is_built = nlp->is_built && !*slot == !function;
    *slot = function;
}

static void set_objective(void *data) {
    FunctionCall *call = data;
    UserFunctions *functions = &call->nlp->functions;
    REQUIRE(&call->nlp->handle, call->value || !call->derivative, "the objective has a gradient but no value");
    replace_function(call->nlp, &functions->objective, call->value);
    replace_function(call->nlp, &functions->gradient, call->derivative);
    functions->objective_data = call->data;
}

leadline_error leadline_nlp_set_objective(leadline_nlp *nlp, leadline_nlp_function *value,
                                          leadline_nlp_function *gradient, void *data) {
    return handle_call(nlp, set_objective, &(FunctionCall){nlp, value, gradient, NULL, data});
}

static void set_constraints(void *data) {
    FunctionCall *call = data;
    UserFunctions *functions = &call->nlp->functions;
    REQUIRE(&call->nlp->handle, call->value || functions->nonlinear_count == 0,
            "the callback for the constraints' values is NULL");
    replace_function(call->nlp, &functions->constraints, call->value);
    replace_function(call->nlp, &functions->jacobian, call->derivative);
    functions->constraint_data = call->data;
}

leadline_error leadline_nlp_set_constraints(leadline_nlp *nlp, leadline_nlp_function *values,
                                            leadline_nlp_function *jacobian, void *data) {
    return handle_call(nlp, set_constraints, &(FunctionCall){nlp, values, jacobian, NULL, data});
}

static void set_hessian(void *data) {
    FunctionCall *call = data;
    UserFunctions *functions = &call->nlp->functions;
    call->nlp->is_built = call->nlp->is_built && !functions->hessian == !call->hessian;
    functions->hessian = call->hessian;
    functions->hessian_data = call->data;
}

leadline_error leadline_nlp_set_hessian(leadline_nlp *nlp, leadline_nlp_hessian *hessian, void *data) {
    return handle_call(nlp, set_hessian, &(FunctionCall){nlp, NULL, NULL, hessian, data});
}

typedef struct SwitchCall {
    leadline_nlp *nlp;
    bool on;
} SwitchCall;

static void set_maximize(void *data) {
    SwitchCall *call = data;
    call->nlp->is_built = call->nlp->is_built && call->nlp->functions.maximize == call->on;
    call->nlp->functions.maximize = call->on;
}

leadline_error leadline_nlp_set_maximize(leadline_nlp *nlp, int maximize) {
    return handle_call(nlp, set_maximize, &(SwitchCall){nlp, maximize != 0});
}

static void set_warm_start(void *data) {
    SwitchCall *call = data;
    call->nlp->warm = call->on;
}

leadline_error leadline_nlp_set_warm_start(leadline_nlp *nlp, int warm) {
    return handle_call(nlp, set_warm_start, &(SwitchCall){nlp, warm != 0});
}

typedef struct ObserverCall {
    leadline_nlp *nlp;
    SqpObserver observer;
} ObserverCall;

static void set_observer(void *data) {
    ObserverCall *call = data;
    call->nlp->observer = call->observer;
}

leadline_error leadline_nlp_set_observer(leadline_nlp *nlp, leadline_nlp_observer *observer, void *data) {
    return handle_call(nlp, set_observer, &(ObserverCall){nlp, {observer, data}});
}

typedef struct MatrixCall {
    leadline_nlp *nlp;
    int count;
    const int *rows, *columns;
    const double *values;
} MatrixCall;

static void require_places(const MatrixCall *call, const char *matrix, int rows) {
    Handle *handle = &call->nlp->handle;
    int columns = call->nlp->functions.variable_count;
    REQUIRE(handle, call->count >= 0, "%s has a negative number of entries, %d", matrix, call->count);
    REQUIRE(handle, call->count == 0 || (call->rows && call->columns), "the rows or the columns of %s are NULL",
            matrix);
    for (int k = 0; k < call->count; k++)
        REQUIRE(handle,
                call->rows[k] >= 0 && call->rows[k] < rows && call->columns[k] >= 0 && call->columns[k] < columns,
                "entry %d of %s is at (%d, %d), outside its %d rows and %d columns, which are numbered from 0", k,
                matrix, call->rows[k], call->columns[k], rows, columns);
}

static bool has_same_places(const Places *places, const MatrixCall *call) {
    bool same = places->is_given && places->count == call->count;
    for (int k = 0; same && k < call->count; k++)
        same = places->rows[k] == call->rows[k] && places->columns[k] == call->columns[k];
    return same;
}

static void replace_places(Places *places, const MatrixCall *call) {
    if (has_same_places(places, call))
        return;
    Arena *arena = call->nlp->handle.arena;
    int *indices = ALLOCATE(arena, int, 2 * (size_t)call->count);
    COPY(indices, call->rows, call->count);
    COPY(indices + call->count, call->columns, call->count);
    arena_free(arena, places->rows);
    *places = (Places){true, call->count, indices, indices + call->count};
    call->nlp->is_built = false;
}

static void set_jacobian_pattern(void *data) {
    MatrixCall *call = data;
    require_places(call, "the Jacobian", call->nlp->functions.nonlinear_count);
    replace_places(&call->nlp->functions.jacobian_places, call);
}

leadline_error leadline_nlp_set_jacobian_pattern(leadline_nlp *nlp, int count, const int *rows, const int *columns) {
    return handle_call(nlp, set_jacobian_pattern, &(MatrixCall){nlp, count, rows, columns, NULL});
}

static void set_hessian_pattern(void *data) {
    MatrixCall *call = data;
    require_places(call, "the Hessian", call->nlp->functions.variable_count);
    replace_places(&call->nlp->functions.hessian_places, call);
}

leadline_error leadline_nlp_set_hessian_pattern(leadline_nlp *nlp, int count, const int *rows, const int *columns) {
    return handle_call(nlp, set_hessian_pattern, &(MatrixCall){nlp, count, rows, columns, NULL});
}

static void set_linear_sparse(void *data) {
    MatrixCall *call = data;
    Handle *handle = &call->nlp->handle;
    UserFunctions *functions = &call->nlp->functions;
    require_places(call, "the linear matrix", functions->linear_count);
    REQUIRE(handle, call->count == 0 || call->values, "the values of the linear matrix are NULL");
    for (int k = 0; k < call->count; k++)
        REQUIRE(handle, isfinite(call->values[k]), "the linear matrix has %g at (%d, %d)", call->values[k],
                call->rows[k], call->columns[k]);
    if (call->count > functions->linear_places.count)
        RESIZE(handle->arena, functions->linear_values, call->count);
    replace_places(&functions->linear_places, call);
    COPY(functions->linear_values, call->values, call->count);
}

leadline_error leadline_nlp_set_linear_sparse(leadline_nlp *nlp, int count, const int *rows, const int *columns,
                                              const double *values) {
    return handle_call(nlp, set_linear_sparse, &(MatrixCall){nlp, count, rows, columns, values});
}

static void set_linear_dense(void *data) {
    MatrixCall *call = data;
    leadline_nlp *nlp = call->nlp;
    int n = nlp->functions.variable_count, m = nlp->functions.linear_count;
    REQUIRE(&nlp->handle, call->values || n == 0 || m == 0, "the linear matrix is NULL");
    Arena *scratch = nlp_scratch_arena(nlp);
    IntList rows = {0}, columns = {0};
    RealList values = {0};
    for (int i = 0; i < m; i++) {
        for (int j = 0; j < n; j++) {
            double value = call->values[(size_t)i * (size_t)n + (size_t)j];
            if (value == 0.0)
                continue;
            LIST_PUSH(scratch, rows, i);
            LIST_PUSH(scratch, columns, j);
            LIST_PUSH(scratch, values, value);
        }
    }
    set_linear_sparse(&(MatrixCall){nlp, values.count, rows.items, columns.items, values.items});
}

leadline_error leadline_nlp_set_linear_dense(leadline_nlp *nlp, const double *matrix) {
    return handle_call(nlp, set_linear_dense, &(MatrixCall){.nlp = nlp, .values = matrix});
}

typedef struct PairCall {
    leadline_nlp *nlp;
    const double *first, *second;
} PairCall;

static Interval given_range(const PairCall *call, int i) {
    double lower = call->first ? call->first[i] : -INFINITY, upper = call->second ? call->second[i] : INFINITY;
    return (Interval){lower <= -CONVENTIONAL_INFINITY ? -INFINITY : lower,
                      upper >= CONVENTIONAL_INFINITY ? INFINITY : upper};
}

static void replace_ranges(const PairCall *call, const char *kind, Interval *ranges, int count) {
    for (int i = 0; i < count; i++)
        handle_require_bounds(&call->nlp->handle, kind, i, given_range(call, i).lower, given_range(call, i).upper);
    for (int i = 0; i < count; i++)
        ranges[i] = given_range(call, i);
}

static void set_bounds(void *data) {
    PairCall *call = data;
    replace_ranges(call, "variable", call->nlp->box, call->nlp->functions.variable_count);
}

leadline_error leadline_nlp_set_bounds(leadline_nlp *nlp, const double *lower, const double *upper) {
    return handle_call(nlp, set_bounds, &(PairCall){nlp, lower, upper});
}

static void set_constraint_bounds(void *data) {
    PairCall *call = data;
    replace_ranges(call, "constraint", call->nlp->ranges, row_count(call->nlp));
}

leadline_error leadline_nlp_set_constraint_bounds(leadline_nlp *nlp, const double *lower, const double *upper) {
    return handle_call(nlp, set_constraint_bounds, &(PairCall){nlp, lower, upper});
}

static void require_scales(leadline_nlp *nlp, const char *kind, const double *scales, int count) {
    for (int i = 0; scales && i < count; i++)
        REQUIRE(&nlp->handle, scales[i] > 0.0 && isnormal(scales[i]),
                "%s %d has the scale %g: a scale must be positive and finite", kind, i, scales[i]);
}

static void set_scales(void *data) {
    PairCall *call = data;
    leadline_nlp *nlp = call->nlp;
    require_scales(nlp, "variable", call->first, nlp->functions.variable_count);
    require_scales(nlp, "constraint", call->second, row_count(nlp));
    nlp->scales_variables = call->first != NULL;
    nlp->scales_rows = call->second != NULL;
    COPY(nlp->variable_scale, call->first, call->first ? nlp->functions.variable_count : 0);
    COPY(nlp->row_scale, call->second, call->second ? row_count(nlp) : 0);
    nlp->is_solver_warm = false;
}

leadline_error leadline_nlp_set_scales(leadline_nlp *nlp, const double *variables, const double *constraints) {
    return handle_call(nlp, set_scales, &(PairCall){nlp, variables, constraints});
}

static void set_start(void *data) {
    PairCall *call = data;
    leadline_nlp *nlp = call->nlp;
    int n = nlp->functions.variable_count, m = row_count(nlp);
    for (int j = 0; call->first && j < n; j++)
        REQUIRE(&nlp->handle, !isinf(call->first[j]), "variable %d has an infinite start", j);
    for (int i = 0; call->second && i < m; i++)
        REQUIRE(&nlp->handle, !isinf(call->second[i]), "constraint %d has an infinite dual", i);
    for (int j = 0; j < n; j++)
        nlp->start[j] = call->first && !isnan(call->first[j]) ? call->first[j] : 0.0;
    for (int i = 0; i < m; i++)
        nlp->start_duals[i] = call->second ? call->second[i] : 0.0;
    nlp->has_new_start = true;
}

leadline_error leadline_nlp_set_start(leadline_nlp *nlp, const double *x, const double *duals) {
    return handle_call(nlp, set_start, &(PairCall){nlp, x, duals});
}

Arena *nlp_scratch_arena(leadline_nlp *nlp) {
    arena_destroy(nlp->scratch_arena);
    nlp->scratch_arena = NULL;
    return nlp->scratch_arena = arena_create(nlp->handle.arena);
}
