#include "model/fingerprint.h"

#include "base/random.h"

uint64_t fingerprint_text(uint64_t hash, const char *text) {
    for (; *text; text++)
        hash = hash_integer(hash, (unsigned char)*text);
    return hash_integer(hash, 0);
}

static uint64_t fingerprint_node(const Graph *graph, Expr expr, const uint64_t *earlier) {
    const GraphNode *node = graph_node(graph, expr);
    if (node->op == OP_VARIABLE)
        return hash_integer(1, (uint64_t)graph_variable_index(graph, expr));
    if (node->op == OP_CONSTANT)
        return hash_real(2, node->parameter);
    const Operand *operands = graph_operands(graph, expr);
    if (node->op == OP_SUM) { /* the order of its terms follows their numbering, and must not count */
        uint64_t terms = 0;
        for (int i = 0; i < node->count; i++)
            terms += mix_bits(hash_real(earlier[operands[i].node], operands[i].weight));
        return hash_integer(hash_real(3, node->parameter), terms);
    }
    uint64_t hash = hash_real(fingerprint_text(4, operator_name(node->op)), node->parameter);
    if (node->op == OP_MULTIPLY)
        return hash_integer(hash, mix_bits(earlier[operands[0].node]) + mix_bits(earlier[operands[1].node]));
    for (int i = 0; i < node->count; i++)
        hash = hash_integer(hash, earlier[operands[i].node]);
    return hash;
}

uint64_t *fingerprint_nodes(Arena *arena, const Graph *graph) {
    uint64_t *hashes = ALLOCATE(arena, uint64_t, graph->nodes.count);
    for (Expr expr = 0; expr < graph->nodes.count; expr++)
        hashes[expr] = fingerprint_node(graph, expr, hashes);
    return hashes;
}

static uint64_t hash_range(uint64_t hash, double lower, double upper, bool flag) {
    return hash_integer(hash_real(hash_real(hash, lower), upper), flag);
}

static uint64_t hash_cone(uint64_t hash, const ConicConstraint *cone, const uint64_t *nodes) {
    hash = hash_integer(hash_integer(hash, cone->kind == CONE_SECOND_ORDER), cone->is_cut);
    hash = hash_integer(hash_integer(hash, (uint64_t)cone->size), (uint64_t)cone->count);
    for (int e = 0; e < cone->count; e++) {
        ConeEntry entry = cone->entries[e];
        hash = hash_integer(hash_integer(hash, (uint64_t)entry.row), (uint64_t)entry.column);
        hash = hash_integer(hash, nodes[entry.body]);
    }
    return hash;
}

static uint64_t hash_set(uint64_t hash, const OrderedSet *set) {
    hash = hash_integer(hash_integer(hash, (uint64_t)set->order), (uint64_t)set->count);
    for (int i = 0; i < set->count; i++)
        hash = hash_integer(hash, (uint64_t)set->members[i].index);
    return hash;
}

uint64_t fingerprint_model(Arena *arena, const Model *model) {
    uint64_t *nodes = fingerprint_nodes(arena, model->graph);
    uint64_t hash = hash_integer(model->maximize, nodes[model->objective]);
    hash = hash_integer(hash, (uint64_t)model->variables.count);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        hash = hash_range(hash, variable->lower, variable->upper, variable->is_integer);
    }
    hash = hash_integer(hash, (uint64_t)model->constraints.count);
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i];
        hash = hash_range(hash_integer(hash, nodes[row->body]), row->lower, row->upper, row->is_cut);
    }
    hash = hash_integer(hash, (uint64_t)model->cones.count);
    for (int k = 0; k < model->cones.count; k++)
        hash = hash_cone(hash, &model->cones.items[k], nodes);
    hash = hash_integer(hash, (uint64_t)model->ordered_sets.count);
    for (int k = 0; k < model->ordered_sets.count; k++)
        hash = hash_set(hash, &model->ordered_sets.items[k]);
    arena_free(arena, nodes);
    return hash;
}
