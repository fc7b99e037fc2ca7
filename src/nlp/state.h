/* The SQP solver's state, and what its files offer one another. */
#ifndef NLP_STATE_H
#define NLP_STATE_H

#include "base/random.h"
#include "nlp/differences.h"
#include "nlp/filter.h"
#include "nlp/optimality.h"
#include "nlp/sqp.h"
#include "nlp/subproblem.h"

/* A violation that no step removes is put up with if it is this small: a quarter of what the checker allows. */
#define TOLERABLE_VIOLATION (0.25 * FEASIBILITY_TOLERANCE)
/* Scaled steps below this are lost in round-off. */
#define LEAST_RADIUS 1e-13
/* Where round-off stops all progress, a KKT error this small still counts as convergence. */
#define ACCEPTABLE_ERROR 1e-3

enum { LINES_BETWEEN_HEADINGS = 40 };

/* Where gradients come from. */
typedef struct Slopes {
    Differences *differences; /* NULL if all are exact */
    NlpParts exact_parts;
    bool second_order; /* of the differences, for now */
} Slopes;

typedef enum IpoptUse { IPOPT_UNDECIDED, IPOPT_WITH_HESSIAN, IPOPT_WITHOUT_HESSIAN, IPOPT_TOO_COSTLY } IpoptUse;

struct Sqp {
    Arena *arena;
    Context *context;
    const NlpProblem *problem;
    const Options *options;
    SqpRequest request;
    SqpResult result;
    int64_t last_work; /* the context's count at which this solve ends */

    Frame frame;
    Slopes slopes;
    bool has_hessian, has_scales;
    IpoptUse ipopt_use;
    Subproblem *main, *elastic; /* each is made when first needed */
    int64_t layout;             /* counts the layouts of the main QP, to which active sets belong */

    Iterate current, trial;
    Iterate neighbour, trial_neighbour; /* whose slopes stand in at a singular point */
    bool has_entered;                   /* whether it was reached by the step in sqp->step, from outside the box */
    bool is_interior;                   /* whether it is Ipopt's, and so lies beside its active bounds */
    bool has_values;                    /* whether the current iterate has been evaluated in full */
    double *duals;                      /* of the objective's Lagrangian */
    double *restoration_duals;
    double radius;
    double damping; /* a multiple of the identity that is added to an exact Hessian */
    double unit;    /* see subproblem_solve */
    Step step, correction;
    Filter filter;
    Random random;
    int logged_lines;

    Residual residual;
    double *hessian, *row_scratch, *variable_scratch;
    double *origin, *kept_x, *kept_duals; /* for restarts: the given start, and the best end so far */
    RealList snapshot;
};

/* A phase returns true if the solve goes on. Otherwise it has called this, which returns false. */
static inline bool sqp_end(Sqp *sqp, SqpOutcome outcome) {
    if (outcome == SQP_QP_FAILURE && sqp->context->work >= sqp->last_work)
        outcome = SQP_ITERATION_LIMIT;
    sqp->result.outcome = sqp->context->stopped && outcome != SQP_CONVERGED ? SQP_STOPPED : outcome;
    return false;
}

static inline double sqp_objective(const Sqp *sqp, const Iterate *iterate) {
    return iterate->values[sqp->problem->row_count];
}

static inline FilterPair sqp_pair(const Sqp *sqp, const Iterate *iterate) {
    return (FilterPair){iterate->infeasibility, sqp_objective(sqp, iterate)};
}

/* iterate.c */

void sqp_choose_slopes(Sqp *sqp);
/* Sets the iterate's point, values and violations. Returns false if the functions are undefined there. */
bool sqp_evaluate(Sqp *sqp, const double *x, Iterate *iterate);
/* Sets the Jacobian of an evaluated iterate. Returns false if it has none that is finite. */
bool sqp_differentiate(Sqp *sqp, Iterate *iterate);
/* Sets the frame's noise from the current iterate, and that iterate's violations. */
void sqp_measure_current(Sqp *sqp);
/* Of Σ weights[i] · function i, at the iterate that was differentiated last. */
void sqp_compute_hessian(Sqp *sqp, const Iterate *iterate, const double *weights, double *entries);
/* Loads the current iterate into a QP, with the Hessian of  objective_weight · f − Σ duals[i] · function i. */
void sqp_load(Sqp *sqp, Subproblem *subproblem, double objective_weight, const double *duals);
/* Makes the differentiated trial point current, and teaches the QP the curvature of that same Lagrangian. */
void sqp_advance(Sqp *sqp, Subproblem *subproblem, double objective_weight, const double *duals);
/* Turns to central differences. Returns false if there is nothing to gain. */
bool sqp_sharpen_differences(Sqp *sqp);
/* Widens the ranges that the current iterate violates tolerably. Returns whether there was one. */
bool sqp_tolerate_violations(Sqp *sqp);

/* steps.c */

/* Counts an iteration, unless a limit ends the solve. */
bool sqp_begin_iteration(Sqp *sqp);
/* Solves the loaded QP at the current iterate into sqp->step, with a second try from a cold start. */
QpStatus sqp_solve_qp(Sqp *sqp, Subproblem *subproblem, double radius);
/* Takes the objective cut's multiplier out of the step's duals. */
void sqp_normalise_duals(Sqp *sqp);
/* Whether the step's duals differ so from those in its Hessian that negative curvature may have been missed. */
bool sqp_curvature_changes(const Sqp *sqp, const double *used);
/* Replaces the trial point, which `step` led to, by its second-order correction. Returns false if there is none. */
bool sqp_correct(Sqp *sqp, Subproblem *subproblem, const Step *step);
/* After a good step, and after a bad one that was predicted to gain so much. */
void sqp_enlarge_radius(Sqp *sqp);
void sqp_shrink_radius(Sqp *sqp, int rejections, double predicted);
/* For a convex request: raises the result's bound by the objective's multipliers. */
void sqp_raise_bound(Sqp *sqp, const double *duals);
/* Ends the solve if these multipliers, of linear rows or of a convex request, prove that nothing is left to find. */
bool sqp_survives_proof(Sqp *sqp, const double *duals);
/* After a step of the main phase: ends the solve at the floor, at the cutoff, or if the monitor says so. */
bool sqp_passes_checkpoint(Sqp *sqp);
void sqp_show_observer(Sqp *sqp, const Iterate *iterate);
void sqp_log_iteration(Sqp *sqp, const char *event);

/* start.c: leads to a current iterate that is evaluated, differentiated, in the box and on the hard rows. */
bool sqp_start(Sqp *sqp);
bool sqp_has_crossed_bounds(const Sqp *sqp);
/* The two arrays may be one. */
void sqp_move_into_box(const Sqp *sqp, const double *x, double *moved);
/* Makes x the current iterate, evaluated and differentiated. */
bool sqp_is_defined_at(Sqp *sqp, const double *x);
/* A random point of the box within this relative distance of the origin, on its roomier side if `inward`. */
void sqp_displace(Sqp *sqp, const double *origin, double size, bool inward, double *x);

/* restoration.c: from a current iterate whose main QP, in sqp->step, is infeasible, to one that the filter accepts. */
bool sqp_restore(Sqp *sqp);
/* The same from the end of that step. */
bool sqp_restore_after_entrance(Sqp *sqp);

/* descent.c: from the start to the end of the solve. */
void sqp_descend(Sqp *sqp);

/* ipopt_choice.c */
bool sqp_has_large_null_space(const Sqp *sqp, const Interval *box);

/* interior.c: a whole solve by Ipopt, if it is chosen. Where that settles nothing, SQP goes on from the current point.
 */
bool sqp_try_ipopt(Sqp *sqp);

/* sqp.c: sets the current point and duals. Either array may be NULL. */
void sqp_set_start(Sqp *sqp, const double *x, const double *duals);
/* All phases, from the current point, duals and radius. */
void sqp_run(Sqp *sqp);

/* restart.c: runs again from other starts while the end is suspect, and leaves the best end current. */
void sqp_restart_while_suspect(Sqp *sqp);

#endif
