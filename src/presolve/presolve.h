/* Reduces a model to a smaller one with the same optimal value, and maps its points back. */
#ifndef PRESOLVE_PRESOLVE_H
#define PRESOLVE_PRESOLVE_H

#include "model/job.h"

typedef struct Restoration Restoration;

typedef struct Presolved {
    /* Minimises model_sign(original) times the original objective, constant included. Its expressions are in the normal
     * form of simplify.h, its graph holds no unused node, its integer bounds are integers, and it keeps names, starts,
     * priorities, ordered sets and cuts. Cones may have been split, or turned into rows. A constraint without sides
     * only keeps the domain of its body. NULL if the original was proved infeasible. */
    Model *model;
    /* The objective falls without limit from any feasible point; the reduced model only decides whether there is one.
     */
    bool unbounded_if_feasible;
    const int *original_variable; /* for each reduced variable */
    const bool *is_integral;      /* for each reduced variable: it is integer, or whole wherever the integers are */
    const double *known_point;    /* the job's known point in the reduced variables, or NULL */
    Restoration *restoration;
    /* Only after presolve_again: what was presolved, where each variable stands in that, and room for a point of it. */
    struct Presolved *earlier;
    const int *earlier_variable;
    double *earlier_x;
} Presolved;

/* With the option `presolve` off it only simplifies. If the deadline passes it returns what it has. */
Presolved *presolve(Arena *arena, const Job *job);

/* Presolves a reduced model once more, within a box on its variables. The result still maps back to the job's model.
 * The known point is in the box, or NULL. Returns NULL if the box holds no point, or the objective has no limit. */
Presolved *presolve_again(Arena *arena, const Job *job, Presolved *earlier, const Interval *box,
                          const double *known_point);

/* Computes the original variables from the reduced ones, allocating nothing. Round the integers first. */
void presolve_restore(Presolved *presolved, const double *reduced_x, double *original_x);

#endif
