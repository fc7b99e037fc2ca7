/* Between the tree, which also serves problems given as callbacks, and a model with its job. */
#include "tree/tree.h"

TreeProblem tree_problem_of_model(Arena *arena, const Model *model) {
    int count = model->variables.count;
    bool *is_integer = ALLOCATE(arena, bool, count);
    int *priority = ALLOCATE(arena, int, count);
    for (int j = 0; j < count; j++) {
        is_integer[j] = model->variables.items[j].is_integer;
        priority[j] = model->variables.items[j].priority;
    }
    return (TreeProblem){.variable_count = count,
                         .box = model_box(arena, model),
                         .is_integer = is_integer,
                         .priority = priority,
                         .sets = model->ordered_sets.items,
                         .set_count = model->ordered_sets.count,
                         .sign = model_sign(model),
                         .model = model};
}

void tree_report_to_job(const TreeResult *result, Job *job) {
    job->result.status = result->status;
    job->result.reason = result->reason;
    job->result.bound = result->bound;
    job->result.nodes = result->nodes;
}
