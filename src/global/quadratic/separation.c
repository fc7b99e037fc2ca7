/* Finds the cuts that the matrix of moments violates most: all triangles, all products of a row with a bound, and
 * larger odd cliques by local search from the triangles that bind. Violations are distances, so that kinds compare. */
#include "global/quadratic/moments.h"

#include "base/heap.h"

/* Below this, a violation may be no more than the inaccuracy of X. */
static const double LEAST_VIOLATION = 1e-3;
/* Larger cliques are sought once no other cut is violated by this much. */
static const double NEARLY_SATISFIED = 0.07;
enum { MOST_SWAPS = 6 };

typedef struct Sieve {
    Moments *moments;
    const double *matrix; /* X, both triangles */
    int size;
    size_t stride;
    int most_cuts;
    double threshold, largest;
} Sieve;

/* Keeps the best candidates in a heap whose first is the weakest. */
static void offer(Sieve *sieve, MomentCut cut, double violation) {
    Moments *moments = sieve->moments;
    EntryList *heap = &moments->entries;
    moments->search->context->work += 30;
    if (moments_has_cut(moments, &cut))
        return;
    int place = heap->count < sieve->most_cuts ? heap->count : heap_pop(heap).index;
    moments->candidates.items[place] = (ScoredCut){cut, violation};
    heap_push(moments->arena, heap, (Entry){place, violation});
    if (heap->count == sieve->most_cuts)
        sieve->threshold = heap->items[0].value;
    sieve->largest = max_real(sieve->largest, violation);
}

static const double *row_of(const Sieve *sieve, int slot) {
    return sieve->matrix + slot * sieve->stride;
}

static Literal literal_at(const Sieve *sieve, int slot, bool is_negated) {
    return make_literal(sieve->moments->numbers[slot], is_negated);
}

/* Each pair offers only its best third member, which spreads the cuts over the matrix. */
static void offer_triangle(Sieve *sieve, int i, int j) {
    const double *first = row_of(sieve, i), *second = row_of(sieve, j);
    double sign = first[j] < 0.0 ? 1.0 : -1.0, base = fabs(first[j]) - 1.0;
    double needed = sieve->threshold * sqrt(3.0) - base;
    int best = -1;
    if (needed >= 2.0)
        return;
    for (int k = 0; k < sieve->size; k++) {
        double gain = fabs(first[k] + sign * second[k]);
        if (gain > needed && k != i && k != j && fabs(first[k]) <= fabs(first[j]) &&
            fabs(second[k]) <= fabs(first[j])) {
            needed = gain;
            best = k;
        }
    }
    if (best < 0)
        return;
    int literals[3] = {literal_at(sieve, i, false), literal_at(sieve, j, sign < 0.0),
                       literal_at(sieve, best, first[best] + sign * second[best] > 0.0)};
    sort_ints(literals, 3);
    int flip = literals[0] % 2;
    offer(sieve, (MomentCut){MOMENT_CLIQUE, 3, {literals[0] ^ flip, literals[1] ^ flip, literals[2] ^ flip}},
          (base + needed) / sqrt(3.0));
}

/* In a violated triangle the largest of the three entries exceeds a third in size, and has the sign that violates. */
static void find_triangles(Sieve *sieve) {
    for (int i = 0; i < sieve->size; i++) {
        int scanned = 0;
        for (int j = i + 1; j < sieve->size; j++)
            if (3.0 * fabs(row_of(sieve, i)[j]) > 1.0 + sieve->threshold * sqrt(3.0)) {
                offer_triangle(sieve, i, j);
                scanned++;
            }
        if (context_spend(sieve->moments->search->context, (int64_t)(1 + scanned) * sieve->size / 2))
            return;
    }
}

static void find_products(Sieve *sieve, int row, double *activity) {
    Moments *moments = sieve->moments;
    const Entry *entries = sparse_line(&moments->row_entries, row);
    int count = sparse_line_length(&moments->row_entries, row);
    const double *point = row_of(sieve, 0);
    moments->program->blocked.kernels->combine_rows(entries, count, sieve->matrix, sieve->stride, padded(sieve->size),
                                                    activity);
    for (int side = 2 * row; side <= 2 * row + 1; side++) {
        double constant = side % 2 ? moments->rows[row].sides.upper : -moments->rows[row].sides.lower;
        if (isinf(constant))
            continue;
        double sign = literal_sign(side), slack = constant * point[0] + sign * activity[0],
               length = constant * constant;
        for (int k = 0; k < count; k++)
            length += 2.0 * entries[k].value * entries[k].value;
        length = sqrt(length);
        double needed = slack + sieve->threshold * length, best_value = 0.0;
        int best = -1;
        for (int k = 0; k < sieve->size; k++) {
            double value = constant * point[k] + sign * activity[k];
            if (fabs(value) > needed) {
                needed = fabs(value);
                best_value = value;
                best = k;
            }
        }
        if (best >= 0)
            offer(sieve, (MomentCut){MOMENT_PRODUCT, 2, {(uint16_t)side, literal_at(sieve, best, best_value > 0.0)}},
                  (needed - slack) / length);
    }
    context_spend(moments->search->context, (int64_t)sieve->size * (8 + count) / 8);
}

/* Slots with signs as values, and the sum of their rows of X. */
typedef struct Clique {
    Entry members[LARGEST_CLIQUE];
    int count;
    double *sums;
} Clique;

static void add_row_to_sums(const Sieve *sieve, Clique *clique, int slot, double sign) {
    sieve->moments->program->blocked.kernels->add((size_t)padded(sieve->size), clique->sums, sign, row_of(sieve, slot),
                                                  clique->sums);
}

static bool is_member(const Clique *clique, int slot) {
    for (int i = 0; i < clique->count; i++)
        if (clique->members[i].index == slot)
            return true;
    return false;
}

static void join(const Sieve *sieve, Clique *clique, int slot, double sign) {
    clique->members[clique->count++] = (Entry){slot, sign};
    add_row_to_sums(sieve, clique, slot, sign);
}

static int join_best(const Sieve *sieve, Clique *clique) {
    int best = -1;
    double largest = -1.0;
    for (int k = 0; k < sieve->size; k++)
        if (fabs(clique->sums[k]) > largest && !is_member(clique, k)) {
            largest = fabs(clique->sums[k]);
            best = k;
        }
    join(sieve, clique, best, clique->sums[best] > 0.0 ? -1.0 : 1.0);
    sieve->moments->search->context->work += sieve->size;
    return best;
}

/* Replaces the oldest member by the best one, until a whole turn changes none. */
static void improve_clique(const Sieve *sieve, Clique *clique) {
    for (int swaps = 0, unchanged = 0; swaps < MOST_SWAPS && unchanged < clique->count - 1;) {
        Entry oldest = clique->members[0];
        COPY(clique->members, clique->members + 1, --clique->count);
        add_row_to_sums(sieve, clique, oldest.index, -oldest.value);
        bool is_same = join_best(sieve, clique) == oldest.index;
        unchanged = is_same ? unchanged + 1 : 0;
        swaps += !is_same;
    }
}

static void offer_clique(Sieve *sieve, const Clique *clique) {
    int count = clique->count, literals[LARGEST_CLIQUE];
    double value = 0.5 * (count - 1);
    for (int i = 0; i < count; i++) {
        Entry member = clique->members[i];
        value += 0.5 * (member.value * clique->sums[member.index] - row_of(sieve, member.index)[member.index]);
        literals[i] = literal_at(sieve, member.index, member.value < 0.0);
    }
    double violation = -value / sqrt(0.5 * count * (count - 1));
    if (!(violation > sieve->threshold))
        return;
    sort_ints(literals, count);
    MomentCut cut = {.kind = MOMENT_CLIQUE, .count = (uint8_t)count};
    for (int i = 0; i < count; i++)
        cut.members[i] = (Literal)(literals[i] ^ (literals[0] % 2));
    offer(sieve, cut, violation);
}

/* Grows a binding clique by two members, the first at random. */
static void find_larger_clique(Sieve *sieve, double *sums) {
    Moments *moments = sieve->moments;
    Random *random = &moments->search->random;
    int k = random_below(random, moments->cuts.count), newcomer = random_below(random, sieve->size);
    const MomentCut *seed = &moments->cuts.items[k];
    if (seed->kind != MOMENT_CLIQUE || seed->count + 2 > min_int(LARGEST_CLIQUE, sieve->size) ||
        moments->program->rows.items[k + 1].multiplier == 0.0)
        return;
    Clique clique = {.sums = sums};
    CLEAR(sums, padded(sieve->size));
    for (int i = 0; i < seed->count; i++)
        join(sieve, &clique, moments->coordinates[seed->members[i] / 2].slot, literal_sign(seed->members[i]));
    if (is_member(&clique, newcomer))
        return;
    join(sieve, &clique, newcomer, sums[newcomer] > 0.0 ? -1.0 : 1.0);
    join_best(sieve, &clique);
    improve_clique(sieve, &clique);
    offer_clique(sieve, &clique);
}

void separate_moments(Moments *moments, int most_cuts) {
    LowRank *program = moments->program;
    Sieve sieve = {moments, program->matrix, program->size, program->stride, most_cuts, LEAST_VIOLATION, 0.0};
    for (int i = 0; i < sieve.size; i++)
        for (int j = 0; j < i; j++)
            program->matrix[i * sieve.stride + j] = program->matrix[j * sieve.stride + i];
    LIST_RESERVE(moments->arena, moments->candidates, most_cuts);
    Context *context = moments->search->context;
    find_triangles(&sieve);
    for (int row = 0; row < moments->row_entries.line_count && !context->stopped; row++)
        if (isfinite(moments->rows[row].sides.lower) || isfinite(moments->rows[row].sides.upper))
            find_products(&sieve, row, program->thin);
    int trials = sieve.largest < NEARLY_SATISFIED ? most_cuts : 0;
    for (int trial = 0; trial < trials && !context_spend(context, 10); trial++)
        find_larger_clique(&sieve, program->thin);
    int count = moments->entries.count;
    moments->entries.count = 0;
    for (int k = 0; k < count; k++)
        moments_add_cut(moments, moments->candidates.items[k].cut, 0.0);
}
