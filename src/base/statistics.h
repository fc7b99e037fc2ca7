/* What a solve counts and times. Each row becomes a key of the result's statistics. */
#ifndef BASE_STATISTICS_H
#define BASE_STATISTICS_H

#include <stdint.h>

#define STATISTICS(COUNT)                                                                                              \
    COUNT(iterations) /* of the chosen method: SQP iterations, or else simplex and active-set steps */                 \
    COUNT(lp_solves)                                                                                                   \
    COUNT(lp_iterations)                                                                                               \
    COUNT(lp_recoveries) /* from numerical trouble */                                                                  \
    COUNT(qp_solves)     /* every QP and LP that a local method solved, restoration included */                        \
    COUNT(qp_iterations)                                                                                               \
    COUNT(sdp_solves)                                                                                                  \
    COUNT(sdp_iterations)                                                                                              \
    COUNT(nlp_solves)                                                                                                  \
    COUNT(nlp_iterations)                                                                                              \
    COUNT(objective_evaluations)                                                                                       \
    COUNT(constraint_evaluations)                                                                                      \
    COUNT(gradient_evaluations)                                                                                        \
    COUNT(hessian_evaluations)                                                                                         \
    COUNT(second_order_corrections)                                                                                    \
    COUNT(restoration_iterations)                                                                                      \
    COUNT(restoration_qps)                                                                                             \
    COUNT(qp_cold_starts) /* in SQP; the other QPs start from an active set */                                         \
    COUNT(qp_failures)                                                                                                 \
    COUNT(null_space_dimension) /* of SQP's last QP */                                                                 \
    COUNT(ipopt_solves)                                                                                                \
    COUNT(highs_solves)                                                                                                \
    COUNT(highs_iterations) /* among the LP iterations */                                                              \
    COUNT(filter_size)                                                                                                 \
    COUNT(cuts)                                                                                                        \
    COUNT(upper_cuts) /* the eigenvector cuts of uppersdprelax */                                                      \
    COUNT(tightening_lps)                                                                                              \
    COUNT(points_checked)                                                                                              \
    COUNT(incumbents)                                                                                                  \
    COUNT(work)          /* of a tree search, counted, over all its workers */                                         \
    COUNT(critical_work) /* the sum over its rounds of the busiest worker's */                                         \
    COUNT(workers)                                                                                                     \
    COUNT(rounds)                                                                                                      \
    COUNT(moved_nodes)                                                                                                 \
    COUNT(exchanged_bytes)                                                                                             \
    COUNT(checkpoints)                                                                                                 \
    COUNT(open_nodes) /* when the search ended */                                                                      \
    COUNT(node_bytes) /* what those took, beyond their warm starts */                                                  \
    COUNT(unresolved_nodes)

typedef struct Statistics {
#define DECLARE_COUNT(name) int64_t name;
    STATISTICS(DECLARE_COUNT)
#undef DECLARE_COUNT
} Statistics;

typedef enum Phase {
    PHASE_OTHER,
    PHASE_PRESOLVE,
    PHASE_UPPER_SOLVER,
    PHASE_LOWER_SOLVER,
    PHASE_TIGHTENING,
    PHASE_HEURISTICS,
    PHASE_BRANCHING,
    PHASE_COUNT
} Phase;

#endif
