/* Solving a model, and asking about its solution. */
#include "script/constraints.h"
#include "script/declarations.h"
#include "script/format.h"
#include "script/functions/function.h"
#include "script/settings.h"
#include "script/statements.h"

typedef enum Route { AS_SET, BY_BISECTION } Route;

/* YALMIP's codes for sol.problem. */
typedef enum Problem {
    SOLVED = 0,
    INFEASIBLE = 1,
    UNBOUNDED = 2,
    AT_A_LIMIT = 3,
    NUMERICAL = 4,
    OTHER_ERROR = 11,
    TERMINATED = 16
} Problem;

static Problem problem_of(leadline_status status) {
    switch (status) {
    case LEADLINE_OPTIMAL:
    case LEADLINE_LOCAL_OPTIMAL:
    case LEADLINE_TARGET_REACHED:
        return SOLVED;
    case LEADLINE_INFEASIBLE:
    case LEADLINE_LOCALLY_INFEASIBLE:
        return INFEASIBLE;
    case LEADLINE_UNBOUNDED:
        return UNBOUNDED;
    case LEADLINE_INTERRUPTED:
        return TERMINATED;
    case LEADLINE_NUMERICAL_TROUBLE:
        return NUMERICAL;
    case LEADLINE_EVALUATION_ERROR:
        return OTHER_ERROR;
    default:
        return AT_A_LIMIT;
    }
}

/* Scripts search these for YALMIP's words. */
static const char *problem_text(int problem) {
    static const char *const TEXTS[] = {
        [SOLVED] = "Successfully solved (leadline)",
        [INFEASIBLE] = "Infeasible problem (leadline)",
        [UNBOUNDED] = "Unbounded objective function (leadline)",
        [AT_A_LIMIT] = "Maximum iterations or time limit exceeded (leadline)",
        [NUMERICAL] = "Numerical problems (leadline)",
        [TERMINATED] = "User terminated (leadline)",
    };
    return problem >= 0 && problem < COUNT_OF(TEXTS) && TEXTS[problem] ? TEXTS[problem] : "Other error (leadline)";
}

static void explain_problem(Call *call) {
    give(call, value_of_text(call->interpreter, problem_text(call_integer(call, 0))));
}

static void make_settings(Call *call) {
    bool extends = call->count > 0 && call->arguments[0].kind != VALUE_TEXT;
    CALL_REQUIRE(call, (call->count - extends) % 2 == 0, "it takes pairs of a name and a value");
    Value settings = settings_start(call->interpreter, extends ? call->arguments[0] : (Value){0});
    for (int i = extends; i < call->count; i += 2)
        settings = settings_with(call->interpreter, settings, call_text(call, i), call->arguments[i + 1]);
    give(call, settings);
}

/* The list with each constraint once, since a repeated one would share its multiplier with itself. */
static Value distinct_constraints(Interpreter *interpreter, Value value) {
    Value list = constraints_join(interpreter, &value, 1);
    int count = 0, solve = ++interpreter->solve_count;
    for (int k = 0; k < list.rows; k++) {
        ScriptConstraint *constraint = constraint_at(interpreter, list, k);
        if (constraint->last_solve != solve)
            list.constraints[count++] = list.constraints[k];
        constraint->last_solve = solve;
    }
    list.rows = count;
    return list;
}

static Affine objective_argument(const Call *call) {
    if (call->count < 2 || value_is_empty_matrix(call->arguments[1]))
        return scalar_number(0.0);
    return value_scalar(call->interpreter, call->arguments[1], "the objective");
}

static void set_starts(Interpreter *interpreter, const Assembly *assembly) {
    const double *point = script_point(interpreter);
    for (int j = 0; j < assembly->place_count; j++)
        if (assembly->places[j] >= 0 && isfinite(point[j]))
            assembly->model->variables.items[assembly->places[j]].start = point[j];
}

static void keep_solution(Interpreter *interpreter, const Assembly *assembly, const Result *result, Value list) {
    double *point = script_point(interpreter);
    for (int j = 0; j < assembly->place_count; j++)
        if (assembly->places[j] >= 0)
            point[j] = result->has_point ? result->x[assembly->places[j]] : NAN;
    bool keeps_duals =
        result->has_duals && (script_mentions(interpreter, "dual") || script_mentions(interpreter, "check"));
    for (int k = 0; k < list.rows; k++) {
        ScriptConstraint *constraint = constraint_at(interpreter, list, k);
        bool has_dual = keeps_duals && constraint->relation.kind <= RELATION_SECOND_ORDER;
        Matrix dual = has_dual ? assembly_dual(interpreter->algebra, assembly, result, k) : (Matrix){0};
        value_store(interpreter, &constraint->dual, value_of_matrix(dual));
    }
}

/* The incumbents are columns, with a row for each variable of the model in the order of declaration. */
static Value solver_output(Interpreter *interpreter, const Assembly *assembly, const Result *result) {
    int rows = 0, count = result->history.count;
    for (int j = 0; j < assembly->place_count; j++)
        rows += assembly->places[j] >= 0;
    Value points = value_create(interpreter, VALUE_MATRIX, rows, count);
    Value objectives = value_create(interpreter, VALUE_MATRIX, 1, count);
    for (int k = 0; k < count; k++) {
        objectives.entries[k].constant = result->history.items[k].objective;
        for (int i = 0; i < rows; i++)
            points.entries[k * rows + i].constant = result->history.items[k].x[i];
    }
    const Field history[] = {{"solutions", points}, {"upper", objectives}};
    const Field fields[] = {
        {"nodes", value_of_number(interpreter, (double)result->nodes)},
        {"lower", value_of_number(interpreter, result->bound)},
        {"solution_hist", points},
        {"history", value_of_fields(interpreter, history, COUNT_OF(history))},
    };
    return value_of_fields(interpreter, fields, COUNT_OF(fields));
}

static Value diagnostics(Interpreter *interpreter, const Assembly *assembly, const Job *job, double modelling_seconds) {
    Problem problem = problem_of(job->result.status);
    const Field fields[] = {
        {"yalmiptime", value_of_number(interpreter, modelling_seconds)},
        {"solvertime", value_of_number(interpreter, context_seconds(interpreter->context))},
        {"info", value_of_text(interpreter, problem_text(problem))},
        {"problem", value_of_number(interpreter, problem)},
        {"status", value_of_text(interpreter, leadline_status_name(job->result.status))},
        {"solveroutput", solver_output(interpreter, assembly, &job->result)},
    };
    return value_of_fields(interpreter, fields, COUNT_OF(fields) - !job->options->save_history);
}

static ScriptSolve *begin_solve(Interpreter *interpreter) {
    Arena *arena = arena_create(interpreter->listing.arena);
    ScriptSolve *solve = ALLOCATE(arena, ScriptSolve, 1);
    solve->arena = arena;
    return solve;
}

static void optimize(Call *call) {
    Interpreter *interpreter = call->interpreter;
    const ScriptHost *host = interpreter->host;
    double start = script_seconds(interpreter);
    Value list = distinct_constraints(interpreter, call->arguments[0]);
    RelationList relations = constraints_relations(interpreter, list);
    ScriptSolve *solve = begin_solve(interpreter);
    Assembly *assembly =
        assemble_model(solve->arena, call->algebra, relations.items, relations.count, objective_argument(call));
    Settings *settings = settings_read(interpreter, solve->arena, call->count > 2 ? call->arguments[2] : (Value){0},
                                       assembly->model, call->variant == BY_BISECTION);
    if (settings->starts_warm)
        set_starts(interpreter, assembly);
    CALL_REQUIRE(call, !interpreter->context->stopped, "the script was stopped before this solve");

    double modelling_seconds = script_seconds(interpreter) - start;
    script_begin_stretch(interpreter, settings->options.time_limit, settings->options.verbosity);
    Job *job = solve->job = job_create(solve->arena, assembly->model, &settings->options);
    if (wants_explanation(job->options))
        solve->statements = script_statements(interpreter, solve->arena, list, assembly->placements);
    host->solve(host->data, solve);
    declarations_report(interpreter, assembly, solve);
    give(call, diagnostics(interpreter, assembly, job, modelling_seconds));
    interpreter->has_ended |= host->solved(host->data, solve) || job->result.status == LEADLINE_INTERRUPTED;
    if (interpreter->solve)
        arena_destroy(interpreter->solve->arena);
    interpreter->solve = solve;
    script_begin_stretch(interpreter, INFINITY, host->options->verbosity);
    keep_solution(interpreter, assembly, &job->result, list);
}

/* Of several constraints, one column. */
static void dual(Call *call) {
    Interpreter *interpreter = call->interpreter;
    Value list = constraints_join(interpreter, call->arguments, 1);
    Matrix *parts = ALLOCATE(script_scratch(interpreter), Matrix, list.rows);
    for (int k = 0; k < list.rows; k++) {
        const ScriptConstraint *constraint = constraint_at(interpreter, list, k);
        parts[k] = matrix_copy(call->algebra, constraint->relation.body);
        bool is_known = value_count(constraint->dual) == matrix_count(parts[k]);
        if (!is_known)
            script_note_here(interpreter, "no solve has found a multiplier for this constraint, so it is NaN");
        for (int i = 0; i < matrix_count(parts[k]); i++)
            parts[k].entries[i] = is_known ? constraint->dual.entries[i] : scalar_number(NAN);
        if (list.rows > 1 || constraint->relation.kind != RELATION_SEMIDEFINITE)
            parts[k] = (Matrix){matrix_count(parts[k]), 1, parts[k].entries};
    }
    give_matrix(call, matrix_join(call->algebra, DIRECTION_DOWN, parts, list.rows));
}

/* How far the multiplier lies inside its own cone. That of an equality is free. */
static double dual_margin(Algebra *algebra, const ScriptConstraint *constraint, const double *point) {
    Relation multiplier = constraint->relation;
    if (value_count(constraint->dual) != matrix_count(multiplier.body))
        return NAN;
    multiplier.body.entries = constraint->dual.entries;
    return multiplier.kind == RELATION_ZERO ? 0.0 : relation_margin(algebra, &multiplier, point);
}

static void check(Call *call) {
    Interpreter *interpreter = call->interpreter;
    Value list = constraints_join(interpreter, call->arguments, 1);
    Matrix primal = matrix_zeros(call->algebra, list.rows, 1), duals = matrix_copy(call->algebra, primal);
    Output output = {.interpreter = interpreter};
    for (int k = 0; k < list.rows; k++) {
        const ScriptConstraint *constraint = constraint_at(interpreter, list, k);
        primal.entries[k].constant = relation_margin(call->algebra, &constraint->relation, script_point(interpreter));
        duals.entries[k].constant = dual_margin(call->algebra, constraint, script_point(interpreter));
        char description[MESSAGE_CAPACITY];
        Text text = text_start(description, sizeof description);
        constraint_describe(&text, &constraint->relation);
        output_append(&output, "    #%d: %-32s residual ", k + 1, description);
        output_number(&output, "%.5g", primal.entries[k].constant);
        output_append(&output, "\n");
    }
    if (call->wanted == 0) {
        output_print(&output);
        return;
    }
    give_matrix(call, primal);
    give_matrix(call, duals);
}

const Function SOLVING_FUNCTIONS[] = {
    {"sdpsettings", make_settings, 0, MANY, 1, 0},
    {"optimize solvesdp", optimize, 1, 3, 1, AS_SET},
    {"bisection", optimize, 2, 3, 1, BY_BISECTION},
    {"dual", dual, 1, 1, 1, 0},
    {"check checkset", check, 1, 1, 2, 0},
    {"yalmiperror", explain_problem, 1, 1, 1, 0},
    {0},
};
