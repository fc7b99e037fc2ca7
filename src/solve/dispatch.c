#include "solve/dispatch.h"

#include "base/text.h"
#include "model/quadratic_program.h"
#include "solve/campaign.h"
#include "solve/duals.h"
#include "solve/methods.h"
#include "solve/quasiconvex.h"
#include "solve/restatement.h"
#include "solve/shortcut.h"
#include "solve/start.h"

static const struct {
    void (*solve)(Job *job);
    const char *name, *description;
    Abilities abilities;
} METHODS[] = {
    [SOLVER_GLOBAL] = {solve_global, "global", "spatial branch and bound", {true, true, true}},
    [SOLVER_LP] = {solve_lp, "lp", "the simplex method", {0}},
    [SOLVER_QP] = {solve_qp, "qp", "the null-space active-set method", {0}},
    [SOLVER_SQP] = {solve_sqp, "sqp", "the trust-region filter method", {.takes_matrix_inequalities = true}},
    [SOLVER_MIQP] = {solve_miqp, "miqp", "branch and bound over QPs", {0}},
    [SOLVER_MINLP] = {solve_minlp, "minlp", "branch and bound over NLPs", {0}},
    [SOLVER_MINLP_EARLY] = {solve_minlp_early, "minlp-early", "SQP with early branching", {0}},
    [SOLVER_SDP] = {solve_sdp,
                    "sdp",
                    "the conic interior-point method",
                    {.takes_second_order_cones = true, .takes_matrix_inequalities = true}},
    [SOLVER_BISECTION] = {solve_bisection,
                          "bisection",
                          "a sequence of conic feasibility problems",
                          {.takes_second_order_cones = true, .takes_matrix_inequalities = true}},
};

/* The interior-point method is dense. Beyond this size second-order cones are better served by cuts in a sparse LP. */
enum { MOST_DENSE_VARIABLES = 4000 };

typedef struct Share {
    int count;
    const char *kind;
} Share;

/* "5 variables (2 continuous, 3 binary)" */
static void append_count(Text *text, const char *noun, const Share shares[3]) {
    int total = shares[0].count + shares[1].count + shares[2].count, named = 0;
    text_append(text, "%d %s%s", total, noun, total == 1 ? "" : "s");
    for (int i = 0; i < 3; i++)
        if (shares[i].count > 0)
            text_append(text, "%s%d %s", named++ ? ", " : " (", shares[i].count, shares[i].kind);
    text_append(text, "%s", named ? ")" : "");
}

static void append_extra(Text *text, int count, const char *one, const char *several) {
    if (count > 0)
        text_append(text, " and %d %s", count, count == 1 ? one : several);
}

static void log_model(const Job *job, const Census *census) {
    if (!context_logs(job->context, LEADLINE_LOG_INFO))
        return;
    char buffer[MESSAGE_CAPACITY];
    Text line = text_start(buffer, sizeof buffer);
    text_append(&line, "Model: %s, %s over ", census->name, job->model->maximize ? "maximised" : "minimised");
    append_count(&line, "variable",
                 (Share[]){{census->continuous, "continuous"},
                           {census->binaries, "binary"},
                           {census->general_integers, "integer"}});
    text_append(&line, " with ");
    append_count(&line, "constraint",
                 (Share[]){{census->linear_constraints, "linear"},
                           {census->quadratic_constraints, "quadratic"},
                           {census->nonlinear_constraints, "nonlinear"}});
    append_extra(&line, census->matrix_inequalities, "matrix inequality", "matrix inequalities");
    append_extra(&line, census->second_order_cones, "second-order cone", "second-order cones");
    append_extra(&line, job->model->ordered_sets.count, "ordered set", "ordered sets");
    append_extra(&line, census->cuts, "cut", "cuts");
    context_log(job->context, LEADLINE_LOG_INFO, "%s", buffer);
}

static bool is_convex_quadratic_program(const Job *job) {
    Arena *arena = arena_create(job->arena);
    const char *reason = NULL;
    const QuadraticProgram *program = quadratic_program_create(arena, job->model, &reason);
    bool is_convex = program && quadratic_program_is_convex(arena, program);
    arena_destroy(arena);
    return is_convex;
}

static Solver cheapest_proving_method(const Job *job, const Census *census) {
    if (census->matrix_inequalities > 0 && !census->is_conic_program &&
        recognize_quasiconvex(job->arena, job->model).is_monotone)
        return SOLVER_BISECTION;
    if (census->is_discrete || census->cuts > 0)
        return SOLVER_GLOBAL;
    if (census->model_class == CLASS_LINEAR)
        return SOLVER_LP;
    if (census->is_conic_program && (census->matrix_inequalities > 0 || census->continuous <= MOST_DENSE_VARIABLES))
        return SOLVER_SDP;
    if (census->model_class == CLASS_QUADRATIC_OBJECTIVE && is_convex_quadratic_program(job))
        return SOLVER_QP;
    return SOLVER_GLOBAL;
}

void withdraw_unsupported_claim(Job *job) {
    Result *result = &job->result;
    if (result->status == LEADLINE_OPTIMAL && !job_gap_is_closed(job))
        result->reason = "round-off keeps the bound from meeting the objective";
    else if (result->status == LEADLINE_INFEASIBLE && result->has_point)
        result->reason = "the model is infeasible, but a point satisfies it within the tolerance";
    else
        return;
    result->status = LEADLINE_NUMERICAL_TROUBLE;
    /* A bound that a checked point beats is no bound. */
    if (model_sign(job->model) * (result->bound - result->objective) > 0.0)
        result->bound = NAN;
}

void solve_by_method(Job *job, Solver solver) {
    const Model *model = job->model;
    char name[NAME_CAPACITY];
    Abilities abilities = METHODS[solver].abilities;
    for (int k = 0; k < model->cones.count; k++) {
        if (model->cones.items[k].kind != CONE_SEMIDEFINITE || model->cones.items[k].is_cut)
            continue;
        abilities.takes_second_order_cones = true; /* whatever handles the matrices handles those too */
        if (!abilities.takes_matrix_inequalities)
            context_raise(job->context, LEADLINE_ERROR_UNSUPPORTED,
                          "%s takes no matrix inequalities, and %.200s is one; use the solver auto",
                          METHODS[solver].name, model_cone_name(model, k, name));
    }
    solve_restated(job, METHODS[solver].solve, abilities);
}

static void run_method(Job *job, Solver solver) {
    context_log(job->context, LEADLINE_LOG_INFO, "Method: %s, %s", METHODS[solver].name, METHODS[solver].description);
    if (job->campaign)
        campaign_enter(job, solver);
    /* Presolve may cut the start off, and a method that is stopped may not have got as far as the start. */
    if (solver == SOLVER_GLOBAL)
        offer_given_start(job);
    solve_by_method(job, solver);
    if (solver != SOLVER_GLOBAL && job->context->stopped && !job_gap_is_closed(job))
        offer_given_start(job);
    withdraw_unsupported_claim(job);
}

static bool is_proved(leadline_status status) {
    return status == LEADLINE_OPTIMAL || status == LEADLINE_INFEASIBLE || status == LEADLINE_UNBOUNDED;
}

/* For a method that has run, other than the global solver. */
static bool result_is_final(Job *job) {
    Result *result = &job->result;
    if (is_proved(result->status))
        return true;
    if (job->context->stopped) {
        result->status = job->context->stop_status;
        result->reason = NULL;
        return true;
    }
    context_log(job->context, LEADLINE_LOG_INFO, "It ended with %s, which proves nothing.",
                leadline_status_name(result->status));
    result->reason = NULL;
    result->kkt_residual = NAN;
    return false;
}

/* Returns whether its result is final. */
static bool try_method(Job *job, Solver solver) {
    run_method(job, solver);
    return solver == SOLVER_GLOBAL || result_is_final(job);
}

/* A trial is over too soon for threads to help it. */
static void run_trial(Job *job, Shortcut shortcut) {
    const Options *options = job->options;
    struct Campaign *campaign = job->campaign;
    Options *limited = DUPLICATE(job->arena, Options, options, 1);
    limited->node_limit = shortcut.node_limit;
    job->options = limited;
    job->campaign = NULL;
    run_method(job, shortcut.solver);
    job->options = options;
    job->campaign = campaign;
}

static bool try_shortcut(Job *job, Shortcut shortcut) {
    bool is_trial = shortcut.node_limit > 0;
    if (is_trial)
        run_trial(job, shortcut);
    else
        run_method(job, shortcut.solver);
    leadline_status status = job->result.status;
    bool is_as_asked = status == LEADLINE_TARGET_REACHED ||
                       (!is_trial && (status == LEADLINE_NODE_LIMIT || status == LEADLINE_MEMORY_LIMIT));
    return is_as_asked || result_is_final(job);
}

/* On a large model Ipopt is far cheaper than the rest. It proves the optimum of a convex one, and else finds a point.
 */
static void solve_automatically(Job *job, const Census *census) {
    if (census->model_class != CLASS_LINEAR && is_large_for_ipopt(job) && try_method(job, SOLVER_SQP))
        return;
    Shortcut shortcut = find_shortcut(job, census);
    if (shortcut.solver == SOLVER_GLOBAL ? try_method(job, cheapest_proving_method(job, census))
                                         : try_shortcut(job, shortcut))
        return;
    int64_t earlier_nodes = job->result.nodes;
    run_method(job, SOLVER_GLOBAL);
    job->result.nodes += earlier_nodes;
}

void dispatch(Job *job) {
    Census census = model_census(job->arena, job->model);
    log_model(job, &census);
    campaign_begin(job);
    if (job->options->solver == SOLVER_AUTO)
        solve_automatically(job, &census);
    else
        run_method(job, (Solver)job->options->solver);
    campaign_end(job);
    if (job->options->duals)
        recover_duals(job, continuous_solver(&census));
}
