/* Whether a solve goes to Ipopt, and with which Hessian. */
#include "backends/ipopt.h"
#include "linalg/fill.h"
#include "nlp/state.h"

/* Nothing can interrupt a factorisation inside Ipopt. One of this many operations takes about a second. */
static const double LONGEST_FACTORISATION = 2e10;

bool sqp_has_large_null_space(const Sqp *sqp, const Interval *box) {
    const NlpProblem *problem = sqp->problem;
    int freedom = 0, curved = 0;
    for (int j = 0; j < problem->variable_count; j++) {
        freedom += !interval_is_point(box[j]);
        curved += !interval_is_point(box[j]) && sqp->frame.is_curved[j];
    }
    for (int i = 0; i < problem->row_count; i++)
        freedom -= interval_is_point(problem->ranges[i]);
    return min_int(freedom, curved) > LARGEST_DENSE_NULL_SPACE;
}

/* By the cost of factoring the KKT matrix, with the Hessian and without. */
static IpoptUse affordable_use(const Sqp *sqp) {
    const NlpProblem *problem = sqp->problem;
    int n = problem->variable_count, m = problem->row_count;
    Arena *arena = arena_create(sqp->arena);
    LIST(Link) links = {0};
    for (int i = 0; i < m; i++)
        for (int p = problem->jacobian.start[i]; p < problem->jacobian.start[i + 1]; p++)
            LIST_PUSH(arena, links, (Link){n + i, problem->jacobian.index[p]});
    int jacobian_count = links.count;
    for (int j = 0; sqp->has_hessian && j < n; j++)
        for (int p = problem->hessian.start[j]; p < problem->hessian.start[j + 1]; p++)
            if (problem->hessian.index[p] != j)
                LIST_PUSH(arena, links, (Link){j, problem->hessian.index[p]});
    IpoptUse use = IPOPT_TOO_COSTLY;
    if (sqp->has_hessian && factorisation_is_within(arena, n + m, links.items, links.count, LONGEST_FACTORISATION))
        use = IPOPT_WITH_HESSIAN;
    else if (factorisation_is_within(arena, n + m, links.items, jacobian_count, LONGEST_FACTORISATION))
        use = IPOPT_WITHOUT_HESSIAN;
    arena_destroy(arena);
    return sqp->context->stopped ? IPOPT_UNDECIDED : use;
}

bool sqp_prefers_ipopt(Sqp *sqp, const Interval *box) {
    UpperSolver choice = sqp->options->uppersolver;
    bool is_asked_for = choice == UPPER_IPOPT || choice == UPPER_IPOPT_REQUIRED;
    if (!(is_asked_for || (choice != UPPER_SQP && sqp_has_large_null_space(sqp, box))) || !ipopt_is_available())
        return false;
    if (is_asked_for && sqp->options->time_limit == INFINITY) {
        sqp->ipopt_use = sqp->has_hessian ? IPOPT_WITH_HESSIAN : IPOPT_WITHOUT_HESSIAN;
    } else if (sqp->ipopt_use == IPOPT_UNDECIDED) {
        sqp->ipopt_use = affordable_use(sqp);
        if (sqp->ipopt_use == IPOPT_TOO_COSTLY && is_asked_for)
            context_log(sqp->context, LEADLINE_LOG_WARNING,
                        "Ipopt could not keep the time limit on a model that fills in so much, so SQP takes its place");
    }
    return sqp->ipopt_use == IPOPT_WITH_HESSIAN || sqp->ipopt_use == IPOPT_WITHOUT_HESSIAN;
}
