#include "model/packing.h"

#define PACK_ITEMS(packer, items, count) pack_raw(packer, items, (size_t)(count) * sizeof *(items))
#define UNPACK_ITEMS(unpacker, arena, items, count) ((items) = unpack_items(unpacker, arena, count, sizeof *(items)))
#define UNPACK_LIST(unpacker, arena, list)                                                                             \
    ((list).capacity = (list).count, UNPACK_ITEMS(unpacker, arena, (list).items, (list).count))

/* Structs travel whole, and what their pointers lead to follows them. */
void pack_model(Packer *packer, const Model *model) {
    const Graph *graph = model->graph;
    PACK_ITEMS(packer, model, 1);
    PACK_ITEMS(packer, graph, 1);
    PACK_ITEMS(packer, graph->nodes.items, graph->nodes.count);
    PACK_ITEMS(packer, graph->operands.items, graph->operands.count);
    PACK_ITEMS(packer, graph->variables.items, graph->variables.count);
    PACK_ITEMS(packer, graph->first_users.items, graph->first_users.count);
    PACK_ITEMS(packer, graph->table, graph->table_size);
    PACK_ITEMS(packer, model->variables.items, model->variables.count);
    PACK_ITEMS(packer, model->constraints.items, model->constraints.count);
    PACK_ITEMS(packer, model->cones.items, model->cones.count);
    PACK_ITEMS(packer, model->ordered_sets.items, model->ordered_sets.count);
    for (int j = 0; j < model->variables.count; j++)
        pack_text(packer, model->variables.items[j].name);
    for (int i = 0; i < model->constraints.count; i++)
        pack_text(packer, model->constraints.items[i].name);
    for (int k = 0; k < model->cones.count; k++) {
        pack_text(packer, model->cones.items[k].name);
        PACK_ITEMS(packer, model->cones.items[k].entries, model->cones.items[k].count);
    }
    for (int k = 0; k < model->ordered_sets.count; k++)
        PACK_ITEMS(packer, model->ordered_sets.items[k].members, model->ordered_sets.items[k].count);
}

static void *unpack_items(Unpacker *unpacker, Arena *arena, int count, size_t size) {
    return arena_duplicate(arena, unpack_raw(unpacker, (size_t)count * size), (size_t)count, size);
}

Model *unpack_model(Unpacker *unpacker, Arena *arena) {
    Model *model = unpack_items(unpacker, arena, 1, sizeof *model);
    Graph *graph = UNPACK_ITEMS(unpacker, arena, model->graph, 1);
    model->arena = graph->arena = arena;
    UNPACK_LIST(unpacker, arena, graph->nodes);
    UNPACK_LIST(unpacker, arena, graph->operands);
    UNPACK_LIST(unpacker, arena, graph->variables);
    UNPACK_LIST(unpacker, arena, graph->first_users);
    UNPACK_ITEMS(unpacker, arena, graph->table, graph->table_size);
    UNPACK_LIST(unpacker, arena, model->variables);
    UNPACK_LIST(unpacker, arena, model->constraints);
    UNPACK_LIST(unpacker, arena, model->cones);
    UNPACK_LIST(unpacker, arena, model->ordered_sets);
    for (int j = 0; j < model->variables.count; j++)
        model->variables.items[j].name = arena_string(arena, unpack_text(unpacker));
    for (int i = 0; i < model->constraints.count; i++)
        model->constraints.items[i].name = arena_string(arena, unpack_text(unpacker));
    for (int k = 0; k < model->cones.count; k++) {
        model->cones.items[k].name = arena_string(arena, unpack_text(unpacker));
        UNPACK_ITEMS(unpacker, arena, model->cones.items[k].entries, model->cones.items[k].count);
    }
    for (int k = 0; k < model->ordered_sets.count; k++)
        UNPACK_ITEMS(unpacker, arena, model->ordered_sets.items[k].members, model->ordered_sets.items[k].count);
    return model;
}
