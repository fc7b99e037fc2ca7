/* The order of elimination. The variables are laid out along the graph's longest direction, by an approximate Fiedler
 * vector, and the one with the fewest neighbours among the next few is taken. Several such windows are tried. */
#include "global/elimination/elimination.h"

#include "base/numbers.h"

enum { MOST_VARIABLES = 4096, MOST_NEIGHBOURS = 38, SMOOTHING_SWEEPS = 100, WORD_BITS = 64 };
static const int WINDOWS[] = {1, 4, 12, 32, MOST_VARIABLES};
/* One bit is kept for each entry of a repeat, to recover the point. This is their number for each live entry. */
static const double DECISIONS_PER_LIVE_ENTRY = 64.0;

/* Which variables share a summand, as rows of bits. */
typedef struct Planner {
    Arena *arena;
    int count, words;
    uint64_t *original, *links;
    int *degrees, *places;
    Entry *layout;
    IntList neighbours; /* scratch */
} Planner;

static uint64_t *row_of(const Planner *planner, uint64_t *rows, int variable) {
    return rows + (size_t)variable * planner->words;
}

static void set_bit(uint64_t *row, int bit, bool is_set) {
    uint64_t mask = (uint64_t)1 << (bit % WORD_BITS);
    row[bit / WORD_BITS] = is_set ? row[bit / WORD_BITS] | mask : row[bit / WORD_BITS] & ~mask;
}

static int count_bits(const Planner *planner, const uint64_t *row) {
    int count = 0;
    for (int word = 0; word < planner->words; word++)
        count += __builtin_popcountll(row[word]);
    return count;
}

static const IntList *list_neighbours(Planner *planner, const uint64_t *row) {
    planner->neighbours.count = 0;
    for (int word = 0; word < planner->words; word++)
        for (uint64_t bits = row[word]; bits != 0; bits &= bits - 1)
            LIST_PUSH(planner->arena, planner->neighbours, word * WORD_BITS + __builtin_ctzll(bits));
    arena_context(planner->arena)->work += planner->words + planner->neighbours.count;
    return &planner->neighbours;
}

/* Returns false if the mean degree alone shows that some table would be too wide. */
static bool link_variables(Planner *planner, const Summands *summands) {
    for (int s = 0; s < summands->list.count; s++) {
        Summand summand = summands->list.items[s];
        if (summand.count > MOST_NEIGHBOURS)
            return false;
        for (int i = 0; i < summand.count; i++)
            for (int k = 0; k < summand.count; k++)
                set_bit(row_of(planner, planner->original, summand.variables[i]), summand.variables[k], i != k);
    }
    int total = 0;
    for (int j = 0; j < planner->count; j++)
        total += count_bits(planner, row_of(planner, planner->original, j));
    return total <= 2 * MOST_NEIGHBOURS * planner->count;
}

/* Numbers the variables breadth first from this one, and then from any that are left. Returns the last that it reaches.
 */
static int number_by_distance(Planner *planner, int source) {
    int *queue = planner->places, queued = 0, farthest = -1;
    for (int j = 0; j < planner->count; j++)
        planner->layout[j] = (Entry){j, -1.0};
    for (int next = 0, unseen = 0; next < planner->count; next++) {
        if (next == queued) {
            farthest = next > 0 && farthest < 0 ? queue[next - 1] : farthest;
            while (next > 0 && planner->layout[unseen].value >= 0.0)
                unseen++;
            queue[queued] = next == 0 ? source : unseen;
            planner->layout[queue[queued++]].value = next;
        }
        const IntList *neighbours = list_neighbours(planner, row_of(planner, planner->original, queue[next]));
        for (int k = 0; k < neighbours->count; k++)
            if (planner->layout[neighbours->items[k]].value < 0.0) {
                planner->layout[neighbours->items[k]].value = queued;
                queue[queued++] = neighbours->items[k];
            }
    }
    return farthest < 0 ? queue[planner->count - 1] : farthest;
}

/* Averaging over neighbours damps every mode but the slowest. The sweeps are stretched so that it keeps its digits. */
static void lay_out(Planner *planner) {
    Entry *layout = planner->layout;
    number_by_distance(planner, number_by_distance(planner, 0));
    for (int sweep = 0; sweep < SMOOTHING_SWEEPS; sweep++) {
        Interval span = INTERVAL_EMPTY;
        for (int j = 0; j < planner->count; j++) {
            const IntList *neighbours = list_neighbours(planner, row_of(planner, planner->original, j));
            double sum = 0.0;
            for (int k = 0; k < neighbours->count; k++)
                sum += layout[neighbours->items[k]].value - layout[j].value;
            layout[j].value += 0.5 * sum / max_int(neighbours->count, 1);
            span = interval_hull(span, interval_point(layout[j].value));
        }
        for (int j = 0; j < planner->count && span.upper > span.lower; j++)
            layout[j].value = (layout[j].value - span.lower) / (span.upper - span.lower);
    }
    sort_entries_by_value(layout, planner->count);
}

/* Takes the variable out of the graph, and if it `joins` links its neighbours to each other. */
static void remove_variable(Planner *planner, int variable, bool joins) {
    const uint64_t *own = row_of(planner, planner->links, variable);
    const IntList *neighbours = list_neighbours(planner, own);
    for (int k = 0; k < neighbours->count; k++) {
        int neighbour = neighbours->items[k];
        uint64_t *row = row_of(planner, planner->links, neighbour);
        for (int word = 0; joins && word < planner->words; word++)
            row[word] |= own[word];
        set_bit(row, neighbour, false);
        set_bit(row, variable, false);
        planner->degrees[neighbour] = count_bits(planner, row);
    }
    planner->degrees[variable] = -1;
    arena_context(planner->arena)->work += 4 * neighbours->count * planner->words;
}

static void restart(Planner *planner, const IntList *conditioned) {
    COPY(planner->links, planner->original, (size_t)planner->count * planner->words);
    for (int j = 0; j < planner->count; j++)
        planner->degrees[j] = count_bits(planner, row_of(planner, planner->links, j));
    for (int k = 0; k < conditioned->count; k++)
        remove_variable(planner, conditioned->items[k], false);
}

/* Returns the entries of its tables, or INFINITY if one is too wide. */
static double order_greedily(Planner *planner, int window, int *order) {
    double entries = 0.0;
    restart(planner, &(IntList){0});
    for (int place = 0, first = 0; place < planner->count; place++) {
        while (planner->degrees[planner->layout[first].index] < 0)
            first++;
        int best = planner->layout[first].index, end = min_int(first + window, planner->count);
        for (int k = first + 1; k < end; k++) {
            int degree = planner->degrees[planner->layout[k].index];
            best = degree >= 0 && degree < planner->degrees[best] ? planner->layout[k].index : best;
        }
        if (planner->degrees[best] > MOST_NEIGHBOURS || context_spend(arena_context(planner->arena), end - first))
            return INFINITY;
        entries += ldexp(1.0, planner->degrees[best]);
        order[place] = best;
        remove_variable(planner, best, true);
    }
    return entries;
}

static void find_neighbours(Planner *planner, Arena *arena, EliminationPlan *plan) {
    restart(planner, &plan->conditioned);
    for (int place = 0; place < plan->order.count; place++)
        planner->places[plan->order.items[place]] = place;
    plan->neighbours.line_count = 0;
    plan->entries = 0.0;
    for (int place = 0; place < plan->order.count; place++) {
        Entry line[MOST_NEIGHBOURS];
        remove_variable(planner, plan->order.items[place], true);
        int count = planner->neighbours.count;
        for (int k = 0; k < count; k++)
            line[k] = (Entry){planner->places[planner->neighbours.items[k]], 1.0};
        sort_entries_by_index(line, count);
        sparse_append_line(arena, &plan->neighbours, line, count);
        plan->entries += ldexp(1.0, count);
    }
}

/* Returns the place that the most entries depend on, or −1 if the tables fit. A table lives until its first neighbour's
 * is made. */
static int place_to_condition(const Planner *planner, const EliminationPlan *plan, double most_live_entries) {
    int count = plan->order.count, best = 0;
    double *freed = ALLOCATE(planner->arena, double, count), *shares = ALLOCATE(planner->arena, double, count);
    double live = 0.0, peak = 0.0;
    for (int place = 0; place < count; place++) {
        int width = sparse_line_length(&plan->neighbours, place);
        double entries = ldexp(1.0, width);
        peak = max_real(peak, live + entries);
        live += (width > 0 ? entries : 0.0) - freed[place];
        if (width > 0)
            freed[sparse_line(&plan->neighbours, place)[0].index] += entries;
        entries_add_to(sparse_line(&plan->neighbours, place), width, entries, shares);
        best = shares[place] > shares[best] ? place : best;
    }
    bool fits = peak <= most_live_entries && plan->entries <= DECISIONS_PER_LIVE_ENTRY * most_live_entries;
    return fits ? -1 : best;
}

static bool choose_order(Planner *planner, Arena *arena, EliminationPlan *plan) {
    int *order = ALLOCATE(planner->arena, int, planner->count);
    *plan = (EliminationPlan){.order = {ALLOCATE(arena, int, planner->count), planner->count, planner->count},
                              .entries = INFINITY};
    lay_out(planner);
    for (int k = 0; k < COUNT_OF(WINDOWS); k++) {
        double entries = order_greedily(planner, WINDOWS[k], order);
        if (entries < plan->entries) {
            plan->entries = entries;
            COPY(plan->order.items, order, planner->count);
        }
    }
    return isfinite(plan->entries);
}

bool plan_elimination(Arena *arena, const Summands *summands, double most_live_entries, EliminationPlan *plan) {
    int count = summands->variable_count, words = (count + WORD_BITS - 1) / WORD_BITS;
    if (count == 0 || count > MOST_VARIABLES)
        return false;
    Arena *scratch = arena_create(arena);
    Planner planner = {.arena = scratch,
                       .count = count,
                       .words = words,
                       .original = ALLOCATE(scratch, uint64_t, (size_t)count * words),
                       .links = ALLOCATE(scratch, uint64_t, (size_t)count * words),
                       .degrees = ALLOCATE(scratch, int, count),
                       .places = ALLOCATE(scratch, int, count),
                       .layout = ALLOCATE(scratch, Entry, count)};
    bool is_planned = link_variables(&planner, summands) && choose_order(&planner, arena, plan);
    while (is_planned) {
        find_neighbours(&planner, arena, plan);
        int place = place_to_condition(&planner, plan, most_live_entries);
        if (place < 0)
            break;
        LIST_PUSH(arena, plan->conditioned, plan->order.items[place]);
        COPY(plan->order.items + place, plan->order.items + place + 1, --plan->order.count - place);
        is_planned = plan->conditioned.count <= MOST_NEIGHBOURS;
    }
    if (is_planned)
        plan->entries = ldexp(plan->entries, plan->conditioned.count);
    arena_destroy(scratch);
    return is_planned;
}
