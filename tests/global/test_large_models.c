/* A model that is large enough for lifting to be given up, stopped at every stage of its solve. */
#include "solve/dispatch.h"
#include "support/testing.h"

enum { SIZE = 6000 };

/* Minimise −Σ x[j] x[j+1]² over the unit box, with x[j] x[j+1] (1 − x[j+1]) <= 0.1: the minimum is 1 − SIZE. */
static Model *chain_model(Arena *arena) {
    Model *model = model_create(arena);
    Graph *graph = model->graph;
    Operand *terms = ALLOCATE(arena, Operand, SIZE);
    for (int j = 0; j < SIZE; j++)
        model_add_variable(model, 0.0, 1.0, false, NULL);
    for (int j = 0; j + 1 < SIZE; j++) {
        Expr x = graph_variable(graph, j), next = graph_variable(graph, j + 1);
        terms[j] = (Operand){graph_binary(graph, OP_MULTIPLY, x, graph_unary(graph, OP_POWER, 2.0, next)), -1.0};
        terms[SIZE - 1] = (Operand){graph_binary(graph, OP_MULTIPLY, x, next), 1.0};
        model_add_constraint(model, graph_sum(graph, 0.0, (Operand[]){terms[j], terms[SIZE - 1]}, 2), -INFINITY, 0.1,
                             NULL);
    }
    model->objective = graph_sum(graph, 0.0, terms, SIZE - 1);
    return model;
}

static void a_stop_at_any_stage_claims_nothing_false(void **state) {
    Context *context = arena_context(*state);
    const Model *model = chain_model(*state);
    Options options = DEFAULT_OPTIONS;
    options.solver = SOLVER_GLOBAL;
    options.threads = 1;
    int without_bound = 0, with_bound = 0;
    for (int64_t limit = 1; with_bound == 0; limit = 2 * limit + 1000000) {
        Arena *arena = arena_create(*state);
        context_begin_solve(context, INFINITY, NULL);
        context->work_limit = limit;
        Job *job = job_create(arena, model, &options);
        dispatch(job);
        assert_false(job->result.bound > 1 - SIZE + 1e-6);
        assert_int_equal(job->result.status, job_gap_is_closed(job) ? LEADLINE_OPTIMAL : LEADLINE_ITERATION_LIMIT);
        *(isfinite(job->result.bound) ? &with_bound : &without_bound) += 1;
        arena_destroy(arena);
    }
    assert_true(without_bound >= 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(a_stop_at_any_stage_claims_nothing_false)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
