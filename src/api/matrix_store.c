#include "api/matrix_store.h"

#include "model/matrix/norms.h"

/* One of the bodies is set. */
typedef struct GuardedCall {
    MatrixCall *call;
    Matrix (*make_matrix)(MatrixCall *call);
    Affine (*make_expr)(MatrixCall *call);
    IntList (*make_relation)(MatrixCall *call);
    void (*act)(MatrixCall *call);
    int index; /* of what was made */
} GuardedCall;

/* Reading a file replaces the model, which can happen only while every matrix is numeric. */
static MatrixStore *ready_store(leadline_model *model) {
    if (!model->store)
        model->store = ALLOCATE(model->handle.arena, MatrixStore, 1);
    MatrixStore *store = model->store;
    if (!store->algebra || store->algebra->model != model->model)
        store->algebra = algebra_create(model->model);
    store->algebra->arena = api_model_scratch(model);
    return store;
}

static Matrix lasting_copy(leadline_model *model, Matrix matrix) {
    matrix.entries = DUPLICATE(model->handle.arena, Affine, matrix.entries, matrix_count(matrix));
    return matrix;
}

static void run_body(void *data) {
    GuardedCall *guarded = data;
    MatrixCall *call = guarded->call;
    MatrixStore *store = call->model->store;
    Arena *arena = call->model->handle.arena;
    if (guarded->make_matrix) {
        Matrix matrix = lasting_copy(call->model, guarded->make_matrix(call));
        guarded->index = store->matrices.count;
        LIST_PUSH(arena, store->matrices, matrix);
    } else if (guarded->make_relation) {
        IntList list = guarded->make_relation(call);
        list.items = DUPLICATE(arena, int, list.items, list.count);
        guarded->index = store->lists.count;
        LIST_PUSH(arena, store->lists, list);
    } else if (guarded->make_expr) {
        guarded->index = scalar_node(call->algebra, guarded->make_expr(call));
    } else {
        guarded->act(call);
    }
}

static void run_or_take_back(void *data) {
    GuardedCall *guarded = data;
    leadline_model *handle = guarded->call->model;
    MatrixStore *store = ready_store(handle), store_before = *store;
    Model *model = handle->model, before = *model;
    int node_count = model->graph->nodes.count, norm_count = store->algebra->norms.count;
    guarded->call->algebra = store->algebra;
    Context *context = &handle->handle.context;
    leadline_error error = context_protect(context, run_body, guarded);
    if (model->variables.count != before.variables.count || model->constraints.count != before.constraints.count)
        api_model_forget_evaluator(handle);
    if (error == LEADLINE_OK)
        return;
    graph_truncate(model->graph, node_count);
    model->variables.count = before.variables.count;
    model->constraints.count = before.constraints.count;
    model->cones.count = before.cones.count;
    model->ordered_sets.count = before.ordered_sets.count;
    store->algebra->norms.count = norm_count;
    while (store->imposed.count > store_before.imposed.count)
        store->relations.items[store->imposed.items[--store->imposed.count]].is_imposed = false;
    store->relations.count = store_before.relations.count;
    context_raise(context, error, "%s", context->message);
}

leadline_matrix call_for_matrix(Matrix (*body)(MatrixCall *call), MatrixCall call) {
    GuardedCall guarded = {&call, .make_matrix = body};
    leadline_error error = api_model_call(call.model, run_or_take_back, &guarded);
    return (leadline_matrix){call.model, guarded.index, error};
}

leadline_expr call_for_expr(Affine (*body)(MatrixCall *call), MatrixCall call) {
    GuardedCall guarded = {&call, .make_expr = body};
    leadline_error error = api_model_call(call.model, run_or_take_back, &guarded);
    return (leadline_expr){call.model, guarded.index, error};
}

leadline_relation call_for_relation(IntList (*body)(MatrixCall *call), MatrixCall call) {
    GuardedCall guarded = {&call, .make_relation = body};
    leadline_error error = api_model_call(call.model, run_or_take_back, &guarded);
    return (leadline_relation){call.model, guarded.index, error};
}

leadline_error call_for_effect(void (*body)(MatrixCall *call), MatrixCall *call) {
    return api_model_call(call->model, run_or_take_back, &(GuardedCall){call, .act = body});
}

static void require_own(const MatrixCall *call, const char *kind, const leadline_model *owner, leadline_error error) {
    Handle *handle = &call->model->handle;
    REQUIRE(handle, owner, "a %s was never set, or was built on one that was never set", kind);
    REQUIRE(handle, owner == call->model, "a %s belongs to another model", kind);
    if (error != LEADLINE_OK)
        context_raise(&handle->context, error, "%s", handle->context.message);
}

Matrix stored_matrix(const MatrixCall *call, leadline_matrix matrix) {
    require_own(call, "matrix", matrix.model, matrix.error);
    handle_require_index(&call->model->handle, "matrix", matrix.index, call->model->store->matrices.count);
    return call->model->store->matrices.items[matrix.index];
}

Matrix matrix_argument(const MatrixCall *call, int position) {
    return stored_matrix(call, call->matrices[position]);
}

IntList relation_argument(const MatrixCall *call, int position) {
    leadline_relation relation = call->relations[position];
    require_own(call, "relation", relation.model, relation.error);
    handle_require_index(&call->model->handle, "relation", relation.index, call->model->store->lists.count);
    return call->model->store->lists.items[relation.index];
}

Affine expr_argument(const MatrixCall *call, leadline_expr expr) {
    return scalar_of_node(call->algebra, api_model_node(call->model, expr));
}

IntList store_relations(const MatrixCall *call, const Relation *relations, int count) {
    MatrixStore *store = call->model->store;
    IntList indices = {0};
    for (int k = 0; k < count; k++) {
        StoredRelation stored = {.relation = relations[k]};
        stored.relation.body = lasting_copy(call->model, relations[k].body);
        LIST_PUSH(call->algebra->arena, indices, store->relations.count);
        LIST_PUSH(call->model->handle.arena, store->relations, stored);
    }
    return indices;
}

void impose_stored(const MatrixCall *call, int index, const char *name) {
    MatrixStore *store = call->model->store;
    StoredRelation *stored = &store->relations.items[index];
    if (stored->is_imposed)
        return;
    Relation named = stored->relation;
    named.name = name;
    stored->placement = impose_relation(call->algebra, &named, false);
    stored->name = arena_string(call->model->handle.arena, name);
    LIST_PUSH(call->model->handle.arena, store->imposed, index);
    stored->is_imposed = true;
}

void api_model_prepare_matrices(leadline_model *model) {
    if (!model->store)
        return;
    MatrixStore *store = ready_store(model);
    require_sound_norms(store->algebra);
    store->imposed_at_solve = store->imposed.count;
}
