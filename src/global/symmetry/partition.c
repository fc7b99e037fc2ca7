/* Colour refinement with Hopcroft's rule: of the parts of a cell that has already split others, the largest need not
 * do so again. Vertices are told apart by hashes. A collision only leaves a cell too large, and costs search. */
#include "global/symmetry/partition.h"

#include "base/random.h"

/* As many bits as a sort key holds exactly. */
static double key_of(uint64_t hash) {
    return (double)(hash & ((UINT64_C(1) << 52) - 1));
}

static void place(Partition *partition, int vertex, int position) {
    partition->vertices[position] = vertex;
    partition->position[vertex] = position;
}

static void move_to(Partition *partition, int vertex, int position) {
    place(partition, partition->vertices[position], partition->position[vertex]);
    place(partition, vertex, position);
}

static void enqueue(Partition *partition, int cell) {
    if (!partition->is_queued[cell])
        partition->queue[partition->waiting++] = cell;
    partition->is_queued[cell] = true;
}

/* The positions from `first` to the cell's end become a new cell. */
static void cut_off(Partition *partition, int cell, int first) {
    partition->cell_end[first] = partition->cell_end[cell];
    partition->cell_end[cell] = first;
    for (int k = first; k < partition->cell_end[first]; k++)
        partition->cell_of[partition->vertices[k]] = first;
    partition->trail[partition->cell_count++] = first;
}

/* The last `count` vertices of the cell have sums, by which it is split. */
static uint64_t split_cell(Partition *partition, int cell, int count, uint64_t trace) {
    int end = partition->cell_end[cell], first = end - count;
    Entry *keys = partition->keys;
    bool is_uniform = true;
    for (int k = 0; k < count; k++) {
        keys[k] = (Entry){partition->vertices[first + k], key_of(partition->sums[partition->vertices[first + k]])};
        is_uniform &= keys[k].value == keys[0].value;
    }
    if (!is_uniform)
        sort_entries_by_value(keys, count);
    for (int k = 0; k < count; k++)
        place(partition, keys[k].index, first + k);
    for (int k = count - 1; k >= 0; k--)
        if (k > 0 ? keys[k].value != keys[k - 1].value : first > cell) {
            cut_off(partition, cell, first + k);
            trace = hash_real(trace + (uint64_t)(first + k), keys[k].value);
        }
    int spared = cell;
    for (int part = cell; part < end && !partition->is_queued[cell]; part = partition->cell_end[part])
        spared = cell_size(partition, part) > cell_size(partition, spared) ? part : spared;
    for (int part = cell; part < end; part = partition->cell_end[part])
        if (part != spared)
            enqueue(partition, part);
    partition->context->work += 10 * count;
    return trace;
}

/* Returns how many vertices have sums. Each arc adds a positive amount, and the sums cannot overflow. */
static int sum_arcs(Partition *partition, int splitter) {
    int count = 0;
    for (int k = splitter; k < partition->cell_end[splitter]; k++) {
        int vertex = partition->vertices[k], end = partition->first_neighbour[vertex + 1];
        for (int n = partition->first_neighbour[vertex]; n < end; n++) {
            Neighbour neighbour = partition->neighbours[n];
            partition->touched[count] = neighbour.vertex;
            count += partition->sums[neighbour.vertex] == 0;
            partition->sums[neighbour.vertex] += neighbour.hash + UINT64_C(1);
        }
        partition->context->work += 2 * (1 + end - partition->first_neighbour[vertex]);
    }
    return count;
}

static uint64_t split_by(Partition *partition, int splitter, uint64_t trace) {
    int count = sum_arcs(partition, splitter), cell_count = 0;
    for (int k = 0; k < count; k++) {
        int vertex = partition->touched[k], cell = partition->cell_of[vertex];
        if (cell_size(partition, cell) == 1)
            continue;
        if (partition->touched_count[cell]++ == 0)
            partition->touched_cells[cell_count++] = cell;
        move_to(partition, vertex, partition->cell_end[cell] - partition->touched_count[cell]);
    }
    sort_ints(partition->touched_cells, cell_count);
    for (int k = 0; k < cell_count; k++) {
        int cell = partition->touched_cells[k];
        trace = split_cell(partition, cell, partition->touched_count[cell], trace);
        partition->touched_count[cell] = 0;
    }
    for (int k = 0; k < count; k++)
        partition->sums[partition->touched[k]] = 0;
    return trace;
}

static uint64_t refine(Partition *partition) {
    uint64_t trace = 0;
    while (partition->waiting > 0) {
        int splitter = partition->queue[--partition->waiting];
        partition->is_queued[splitter] = false;
        if (partition->cell_count < partition->size && !context_spend(partition->context, 5))
            trace = split_by(partition, splitter, trace);
    }
    return hash_integer(trace, (uint64_t)partition->cell_count);
}

uint64_t partition_single_out(Partition *partition, int vertex) {
    int cell = partition->cell_of[vertex], last = partition->cell_end[cell] - 1;
    move_to(partition, vertex, last);
    cut_off(partition, cell, last);
    enqueue(partition, last);
    return refine(partition);
}

void partition_undo(Partition *partition, int cell_count) {
    while (partition->cell_count > cell_count) {
        int cell = partition->trail[--partition->cell_count];
        int before = partition->cell_of[partition->vertices[cell - 1]];
        partition->cell_end[before] = partition->cell_end[cell];
        for (int k = cell; k < partition->cell_end[cell]; k++)
            partition->cell_of[partition->vertices[k]] = before;
        partition->context->work += cell_size(partition, cell);
    }
}

static void list_neighbours(Arena *arena, Partition *partition, const SparseMatrix *arcs) {
    int size = partition->size, *first = partition->first_neighbour = ALLOCATE(arena, int, size + 2);
    partition->neighbours = ALLOCATE(arena, Neighbour, 2 * (int64_t)sparse_entry_count(arcs));
    /* Counted two places on, as in sparse_transpose. */
    for (int tail = 0; tail < size; tail++)
        first[tail + 2] = sparse_line_length(arcs, tail);
    for (int k = 0; k < sparse_entry_count(arcs); k++)
        first[arcs->entries[k].index + 2]++;
    for (int vertex = 2; vertex <= size; vertex++)
        first[vertex] += first[vertex - 1];
    for (int tail = 0; tail < size; tail++)
        for (int k = arcs->start[tail]; k < arcs->start[tail + 1]; k++) {
            int head = arcs->entries[k].index;
            uint64_t hash = mix_bits(hash_real(0, arcs->entries[k].value));
            partition->neighbours[first[tail + 1]++] = (Neighbour){head, (uint32_t)hash};
            partition->neighbours[first[head + 1]++] = (Neighbour){tail, (uint32_t)(hash >> 32)};
        }
}

static uint64_t hash_label(Label label) {
    uint64_t hash = hash_integer((uint64_t)label.kind, (uint64_t)label.detail);
    return mix_bits(hash_real(hash_real(hash, label.values[0]), label.values[1]));
}

Partition *partition_create(Arena *arena, const LabelledGraph *graph) {
    int size = graph->labels.count;
    Partition *partition = ALLOCATE(arena, Partition, 1);
    *partition = (Partition){.context = arena_context(arena), .size = size, .cell_count = 1};
    int **arrays[] = {&partition->vertices, &partition->position,      &partition->cell_of,
                      &partition->cell_end, &partition->trail,         &partition->queue,
                      &partition->touched,  &partition->touched_cells, &partition->touched_count};
    for (int k = 0; k < COUNT_OF(arrays); k++)
        *arrays[k] = ALLOCATE(arena, int, size + 1);
    partition->is_queued = ALLOCATE(arena, bool, size);
    partition->sums = ALLOCATE(arena, uint64_t, size);
    partition->keys = ALLOCATE(arena, Entry, size);
    list_neighbours(arena, partition, &graph->arcs);

    partition->cell_end[0] = size;
    for (int vertex = 0; vertex < size; vertex++) {
        place(partition, vertex, vertex);
        partition->sums[vertex] = hash_label(graph->labels.items[vertex]);
    }
    enqueue(partition, 0);
    split_cell(partition, 0, size, 0);
    CLEAR(partition->sums, size);
    refine(partition);
    return partition;
}
