#include "global/tighten/propagation_packing.h"

#include "global/relax/cut_packing.h"
#include "global/tighten/propagation_state.h"

int propagation_row_count(const Propagation *propagation) {
    return propagation->rows.count;
}

void pack_propagated_rows(Packer *packer, const Propagation *propagation, int first) {
    const IntList *learned = &propagation->learned_rows; /* in increasing order */
    for (int i = first, next = 0; i < propagation->rows.count; i++) {
        const PropagatedRow *row = &propagation->rows.items[i];
        while (next < learned->count && learned->items[next] < i)
            next++;
        pack_count(packer, next < learned->count && learned->items[next] == i);
        pack_real(packer, row->cutoff_weight);
        pack_inequality(packer, row->entries, row->count, row->sides.upper);
    }
}

void unpack_propagated_rows(Unpacker *unpacker, Propagation *propagation) {
    Cut row = {.arena = propagation->arena};
    while (unpacker->rest.size > 0) {
        bool is_learned = unpack_index(unpacker, 2);
        double cutoff_weight = unpack_number(unpacker);
        unpack_inequality(unpacker, propagation->lifted->columns.count, &row);
        (is_learned ? propagation_learn_row : propagation_add_row)(propagation, row.entries.items, row.entries.count,
                                                                   row.limit, cutoff_weight);
    }
    arena_free(propagation->arena, row.entries.items);
}
