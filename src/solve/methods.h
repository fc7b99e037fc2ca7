/* The methods behind --solver. Each fills in the job's result, or raises LEADLINE_ERROR_UNSUPPORTED for a model that
 * is outside its class, saying which method to use. */
#ifndef SOLVE_METHODS_H
#define SOLVE_METHODS_H

#include "model/job.h"

void solve_lp(Job *job);
void solve_qp(Job *job);
void solve_sqp(Job *job);
/* Whether the model is continuous, and so large that solve_sqp hands it to Ipopt. */
bool is_large_for_ipopt(const Job *job);
void solve_miqp(Job *job);
void solve_minlp(Job *job);
void solve_minlp_early(Job *job);
void solve_sdp(Job *job);
void solve_bisection(Job *job);
/* What solve_sqp does with a continuous model that has cones. */
void solve_sequential(Job *job);
void solve_global(Job *job);

#endif
