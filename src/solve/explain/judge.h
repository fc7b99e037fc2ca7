/* Decides whether a subset of a model's members is feasible. Either answer is proved: by a point that the checker
 * accepts, or by a solver's proof of infeasibility. The linear members are tried first, in one warm LP. */
#ifndef SOLVE_EXPLAIN_JUDGE_H
#define SOLVE_EXPLAIN_JUDGE_H

#include "solve/explain/diagnosis.h"

typedef enum Ruling { RULED_FEASIBLE, RULED_INFEASIBLE, RULED_NOTHING } Ruling;

typedef struct Judge Judge;

Judge *judge_create(Diagnosis *diagnosis);
/* With about this much work. */
Ruling judge_subset(Judge *judge, const bool *is_kept, int64_t work);
/* Likewise, by the linear members alone: it never rules feasible. */
Ruling judge_linear_part(Judge *judge, const bool *is_kept);
/* After RULED_INFEASIBLE: if the LP gave the proof, drops the members that its Farkas certificate does not use, and
 * returns whether there were any. What is left has yet to be judged, since the certificate has round-off. */
bool judge_narrow(Judge *judge, bool *is_kept);
/* After RULED_FEASIBLE. */
const double *judge_witness(const Judge *judge);

#endif
