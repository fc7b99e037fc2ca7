/* Runs a plan. A variable's bucket holds the summands and the tables in which it is the first to go. Its own table is
 * made in blocks that fit the first cache: the products by a subset-sum (zeta) transform of their weights, so that
 * their number hardly matters, and the rest by looking them up. */
#include "global/elimination/elimination.h"

#include "base/numbers.h"
#include "linalg/simd/kernels.h"

enum { BLOCK_BITS = 10, BLOCK_SIZE = 1 << BLOCK_BITS, MOST_BITS = 64 };

/* A product in a bucket, as the set of the neighbours that are in it. */
typedef struct Monomial {
    uint64_t mask;
    double weight;
} Monomial;

/* A table in a bucket: how far each neighbour, and the bucket's own variable, moves its index. */
typedef struct Lookup {
    const double *table;
    int own_step, steps[MOST_BITS];
} Lookup;

typedef struct Bucket {
    IntList summands, children; /* the children are earlier places */
    double *table;
    uint8_t *decisions; /* a bit for each entry: the variable's best value */
} Bucket;

typedef struct Eliminator {
    Arena *arena;
    const Summands *summands;
    const EliminationPlan *plan;
    const Kernels *kernels;
    Bucket *buckets; /* by place; one more holds the summands with no free variable */
    int *places;     /* by variable; the conditioned ones have that last place */
    int *bits;       /* by place: its number among the neighbours of the bucket in hand */
    double *x;
    LIST(Monomial) monomials;
    LIST(Lookup) lookups;
    IntList offsets; /* for each lookup, those of a block's entries */
    double at_zero[BLOCK_SIZE], at_one[BLOCK_SIZE];
} Eliminator;

static void gather_summand(Eliminator *eliminator, int place, Summand summand) {
    Monomial monomial = {0, summand.weight};
    Lookup lookup = {.table = summand.table};
    for (int k = 0; k < summand.count; k++) {
        int variable = summand.variables[k], other = eliminator->places[variable], step = summand.table ? 1 << k : 0;
        if (other == eliminator->plan->order.count) {
            monomial.weight *= eliminator->x[variable];
            if (summand.table && eliminator->x[variable] != 0.0)
                lookup.table += step;
        } else if (other == place) {
            lookup.own_step = step;
        } else {
            monomial.mask |= (uint64_t)1 << eliminator->bits[other];
            lookup.steps[eliminator->bits[other]] = step;
        }
    }
    if (summand.table)
        LIST_PUSH(eliminator->arena, eliminator->lookups, lookup);
    else if (monomial.weight != 0.0)
        LIST_PUSH(eliminator->arena, eliminator->monomials, monomial);
}

static void gather(Eliminator *eliminator, int place) {
    const SparseMatrix *neighbours = &eliminator->plan->neighbours;
    const Bucket *bucket = &eliminator->buckets[place];
    eliminator->monomials.count = eliminator->lookups.count = 0;
    for (int k = 0; place < neighbours->line_count && k < sparse_line_length(neighbours, place); k++)
        eliminator->bits[sparse_line(neighbours, place)[k].index] = k;
    for (int k = 0; k < bucket->summands.count; k++)
        gather_summand(eliminator, place, eliminator->summands->list.items[bucket->summands.items[k]]);
    for (int c = 0; c < bucket->children.count; c++) {
        int child = bucket->children.items[c];
        Lookup lookup = {.table = eliminator->buckets[child].table, .own_step = 1};
        for (int k = 1; k < sparse_line_length(neighbours, child); k++)
            lookup.steps[eliminator->bits[sparse_line(neighbours, child)[k].index]] = 1 << k;
        LIST_PUSH(eliminator->arena, eliminator->lookups, lookup);
    }
}

static void list_offsets(Eliminator *eliminator, int low_bits) {
    LIST_RESERVE(eliminator->arena, eliminator->offsets, (int64_t)eliminator->lookups.count << low_bits);
    for (int t = 0; t < eliminator->lookups.count; t++) {
        int *offsets = eliminator->offsets.items + (t << low_bits);
        offsets[0] = 0;
        for (int bit = 0; bit < low_bits; bit++)
            for (int k = 0; k < 1 << bit; k++)
                offsets[k + (1 << bit)] = offsets[k] + eliminator->lookups.items[t].steps[bit];
    }
}

/* Each entry becomes the sum of those whose index is a subset of its own. */
static void sum_subsets(const Kernels *kernels, double *values, int size) {
    int half = 1;
    for (; size >= PADDING && half < 4; half = 4)
        for (double *four = values; four < values + size; four += 4) {
            four[3] += four[2] + (four[1] += four[0]);
            four[2] += four[0];
        }
    for (; half < size; half *= 2)
        for (double *low = values; low < values + size; low += 2 * half)
            if (half >= 2 * PADDING)
                kernels->add((size_t)half, low + half, 1.0, low, low + half);
            else
                for (int k = 0; k < half; k++)
                    low[half + k] += low[k];
}

/* The bucket's sum for both values of its variable, at the entries from `first` on. */
static void sum_block(Eliminator *eliminator, uint64_t first, int low_bits) {
    int size = 1 << low_bits;
    double *at_zero = eliminator->at_zero, *at_one = eliminator->at_one;
    CLEAR(at_zero, size);
    CLEAR(at_one, size);
    for (int k = 0; k < eliminator->monomials.count; k++) {
        Monomial monomial = eliminator->monomials.items[k];
        at_one[monomial.mask & (size - 1U)] += (monomial.mask & ~first) >> low_bits == 0 ? monomial.weight : 0.0;
    }
    sum_subsets(eliminator->kernels, at_one, size);
    for (int t = 0; t < eliminator->lookups.count; t++) {
        const Lookup *lookup = &eliminator->lookups.items[t];
        const int *offsets = eliminator->offsets.items + (t << low_bits);
        const double *table = lookup->table;
        for (uint64_t bits = first; bits != 0; bits &= bits - 1)
            table += lookup->steps[__builtin_ctzll(bits)];
        for (int k = 0; k < size; k++) {
            at_zero[k] += table[offsets[k]];
            at_one[k] += table[offsets[k] + lookup->own_step];
        }
    }
}

static void keep_better(const Eliminator *eliminator, Bucket *bucket, uint64_t first, int size) {
    for (int start = 0; start < size; start += 8) {
        unsigned decisions = 0;
        for (int k = start; k < min_int(start + 8, size); k++) {
            bucket->table[first + k] = min_real(eliminator->at_one[k], eliminator->at_zero[k]);
            decisions |= (unsigned)(eliminator->at_one[k] < eliminator->at_zero[k]) << (k - start);
        }
        bucket->decisions[(first + start) / 8] = (uint8_t)decisions;
    }
}

/* Returns false if the context stops. */
static bool make_table(Eliminator *eliminator, int place) {
    Bucket *bucket = &eliminator->buckets[place];
    int width = sparse_line_length(&eliminator->plan->neighbours, place), low_bits = min_int(width, BLOCK_BITS);
    gather(eliminator, place);
    list_offsets(eliminator, low_bits);
    bucket->table = ALLOCATE(eliminator->arena, double, (size_t)1 << width);
    for (uint64_t first = 0; first >> width == 0; first += BLOCK_SIZE) {
        sum_block(eliminator, first, low_bits);
        keep_better(eliminator, bucket, first, 1 << low_bits);
        if (context_spend(arena_context(eliminator->arena),
                          eliminator->monomials.count + ((int64_t)(1 + eliminator->lookups.count) << low_bits)))
            return false;
    }
    for (int c = 0; c < bucket->children.count; c++)
        arena_free(eliminator->arena, eliminator->buckets[bucket->children.items[c]].table);
    return true;
}

/* The least sum with the conditioned variables as they are in x, or −INFINITY if the context stops. */
static double run_forwards(Eliminator *eliminator) {
    int count = eliminator->plan->order.count;
    double least = 0.0;
    for (int place = 0; place < count; place++) {
        if (!make_table(eliminator, place))
            return -INFINITY;
        if (sparse_line_length(&eliminator->plan->neighbours, place) == 0) {
            least += eliminator->buckets[place].table[0];
            arena_free(eliminator->arena, eliminator->buckets[place].table);
        }
    }
    gather(eliminator, count);
    for (int k = 0; k < eliminator->monomials.count; k++)
        least += eliminator->monomials.items[k].weight;
    for (int k = 0; k < eliminator->lookups.count; k++)
        least += eliminator->lookups.items[k].table[0];
    return least;
}

static void run_backwards(Eliminator *eliminator) {
    const EliminationPlan *plan = eliminator->plan;
    for (int place = plan->order.count - 1; place >= 0; place--) {
        uint64_t index = 0;
        for (int k = 0; k < sparse_line_length(&plan->neighbours, place); k++)
            index |= (uint64_t)eliminator->x[plan->order.items[sparse_line(&plan->neighbours, place)[k].index]] << k;
        eliminator->x[plan->order.items[place]] = (eliminator->buckets[place].decisions[index / 8] >> (index % 8)) & 1;
    }
}

static void fill_buckets(Eliminator *eliminator) {
    const EliminationPlan *plan = eliminator->plan;
    Arena *arena = eliminator->arena;
    int count = plan->order.count;
    for (int k = 0; k < plan->conditioned.count; k++)
        eliminator->places[plan->conditioned.items[k]] = count;
    for (int place = 0; place < count; place++) {
        int width = sparse_line_length(&plan->neighbours, place);
        eliminator->places[plan->order.items[place]] = place;
        eliminator->buckets[place].decisions = ALLOCATE(arena, uint8_t, ((size_t)1 << width) / 8 + 1);
        if (width > 0)
            LIST_PUSH(arena, eliminator->buckets[sparse_line(&plan->neighbours, place)[0].index].children, place);
    }
    for (int s = 0; s < eliminator->summands->list.count; s++) {
        Summand summand = eliminator->summands->list.items[s];
        int first = count;
        for (int k = 0; k < summand.count; k++)
            first = min_int(first, eliminator->places[summand.variables[k]]);
        LIST_PUSH(arena, eliminator->buckets[first].summands, s);
    }
}

double eliminate(Arena *arena, const Summands *summands, const EliminationPlan *plan, double *x) {
    int count = summands->variable_count;
    Arena *scratch = arena_create(arena);
    Eliminator *eliminator = ALLOCATE(scratch, Eliminator, 1);
    *eliminator = (Eliminator){.arena = scratch,
                               .summands = summands,
                               .plan = plan,
                               .kernels = fastest_kernels(),
                               .buckets = ALLOCATE(scratch, Bucket, count + 1),
                               .places = ALLOCATE(scratch, int, count),
                               .bits = ALLOCATE(scratch, int, count),
                               .x = ALLOCATE(scratch, double, count)};
    fill_buckets(eliminator);
    double best = INFINITY;
    for (uint64_t values = 0; values >> plan->conditioned.count == 0 && best > -INFINITY; values++) {
        for (int k = 0; k < plan->conditioned.count; k++)
            eliminator->x[plan->conditioned.items[k]] = (double)((values >> k) & 1);
        double least = run_forwards(eliminator);
        if (least < best && isfinite(least)) {
            run_backwards(eliminator);
            COPY(x, eliminator->x, count);
        }
        best = min_real(least, best);
    }
    arena_destroy(scratch);
    /* Every entry is a sum of some of the summands, each once. */
    return best - (summands->list.count + 1) * DBL_EPSILON * summands->magnitude;
}
