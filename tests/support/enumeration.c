#include "support/enumeration.h"

#include "solve/methods.h"
#include "support/testing.h"

Expr random_polynomial(Model *model, Random *random, int term_count, int degree, int reach) {
    Operand *terms = ALLOCATE(model->arena, Operand, term_count);
    for (int k = 0; k < term_count; k++) {
        int first = random_below(random, model->variables.count - reach + 1);
        Expr product = graph_variable(model->graph, first + random_below(random, reach));
        for (int factors = k % degree; factors > 0; factors--)
            product = graph_binary(model->graph, OP_MULTIPLY, product,
                                   graph_variable(model->graph, first + random_below(random, reach)));
        terms[k] = (Operand){product, random_below(random, 19) - 9};
    }
    return graph_sum(model->graph, 0.0, terms, term_count);
}

double *first_box_point(Arena *arena, const Model *model) {
    double *x = ALLOCATE(arena, double, model->variables.count);
    for (int j = 0; j < model->variables.count; j++)
        x[j] = model->variables.items[j].lower;
    return x;
}

bool next_box_point(const Model *model, int parts, double *x) {
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        x[j] += variable->is_integer ? 1.0 : (variable->upper - variable->lower) / parts;
        if (x[j] <= variable->upper)
            return true;
        x[j] = variable->lower;
    }
    return false;
}

Result best_box_point(Arena *arena, const Model *model, int parts) {
    Job *job = job_create(arena, model, &DEFAULT_OPTIONS);
    double *x = first_box_point(arena, model);
    do
        job_offer_point(job, x);
    while (next_box_point(model, parts, x));
    return job->result;
}

Job *assert_global_finds(Arena *arena, const Model *model, const Options *options, const Result *best) {
    Job *job = job_create(arena, model, options);
    job->known_point = best->has_point ? best->x : NULL;
    solve_global(job);
    assert_int_equal(job->result.status, best->has_point ? LEADLINE_OPTIMAL : LEADLINE_INFEASIBLE);
    if (best->has_point) {
        assert_near(job->result.objective, best->objective, job_allowed_gap(job, best->objective));
        assert_at_most(model_sign(model) * job->result.bound, model_sign(model) * best->objective + 1e-9);
    }
    return job;
}
