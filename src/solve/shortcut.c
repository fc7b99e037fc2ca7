/* The global solver needs many tangents for a convex function of many coupled variables, where a QP takes it whole. A
 * tree over QPs has no cuts, though, so it is the quicker only where the continuous relaxation is already close. */
#include "solve/shortcut.h"

#include "model/convexity.h"

/* With fewer integers any method is instant. With more variables the dense factors of a QP are slow, and a tree
 * without cuts soon outgrows a trial. */
enum { LEAST_INTEGERS = 5, MOST_QP_VARIABLES = 300, MOST_EARLY_VARIABLES = 24 };
/* A trial ends after this many nodes, divided by the number of variables. */
enum { TRIAL_SIZE = 60000 };
/* A Hessian couples its variables if each has this many others in its row, on average. */
enum { LEAST_COUPLING = 4 };
/* Rounding an integer with this many values costs little, so the relaxation is close. */
static const double MANY_VALUES = 100.0;

static double integer_width(const Variable *variable) {
    return variable->is_integer ? variable->upper - variable->lower : 0.0;
}

static Shortcut trial_of(Solver solver, const Model *model) {
    return (Shortcut){solver, TRIAL_SIZE / model->variables.count};
}

/* Where most curved variables are general integers, cuts add nothing, and the tree over QPs is left to finish. */
static Shortcut quadratic_shortcut(Arena *arena, const Model *model) {
    const char *reason = NULL;
    const QuadraticProgram *program = quadratic_program_create(arena, model, &reason);
    int curved = 0, general = 0;
    for (int j = 0; program && j < program->variable_count; j++) {
        bool is_curved = sparse_line_length(&program->hessian, j) > 0;
        curved += is_curved;
        general += is_curved && integer_width(&model->variables.items[j]) > 1.0;
    }
    if (curved == 0 || sparse_entry_count(&program->hessian) < (1 + LEAST_COUPLING) * curved ||
        !quadratic_program_is_convex(arena, program))
        return (Shortcut){SOLVER_GLOBAL, 0};
    return 2 * general > curved ? (Shortcut){SOLVER_MIQP, 0} : trial_of(SOLVER_MIQP, model);
}

static Shortcut nonlinear_shortcut(Arena *arena, const Model *model, int integer_count) {
    int wide = 0;
    for (int j = 0; j < model->variables.count; j++)
        wide += integer_width(&model->variables.items[j]) >= MANY_VALUES;
    bool suits = model->variables.count <= MOST_EARLY_VARIABLES && 2 * wide > integer_count &&
                 model_is_convex(arena, model, NULL);
    return suits ? trial_of(SOLVER_MINLP_EARLY, model) : (Shortcut){SOLVER_GLOBAL, 0};
}

/* The user's own limit on nodes, and a saved search, are those of one tree. */
static bool allows_trial(const Options *options) {
    return options->node_limit == DEFAULT_OPTIONS.node_limit && !options->checkpoint[0] && !options->resume[0];
}

Shortcut find_shortcut(const Job *job, const Census *census) {
    const Model *model = job->model;
    int integer_count = census->binaries + census->general_integers;
    if (census->model_class == CLASS_LINEAR || integer_count < LEAST_INTEGERS || census->cuts > 0 ||
        model->cones.count > 0 || model->variables.count > MOST_QP_VARIABLES)
        return (Shortcut){SOLVER_GLOBAL, 0};
    Arena *arena = arena_create(job->arena);
    Shortcut shortcut = census->model_class == CLASS_QUADRATIC_OBJECTIVE
                            ? quadratic_shortcut(arena, model)
                            : nonlinear_shortcut(arena, model, integer_count);
    arena_destroy(arena);
    return shortcut.node_limit == 0 || allows_trial(job->options) ? shortcut : (Shortcut){SOLVER_GLOBAL, 0};
}
