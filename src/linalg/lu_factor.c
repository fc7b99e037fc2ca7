/* Sparse Gaussian elimination with Markowitz's rule and threshold pivoting, after Suhl and Suhl. Slacks pivot first
 * and cost nothing. The other columns are candidates, and each is eliminated in place: entries in finished rows gather
 * at its front, where they become its column of U. */
#include "linalg/lu_factors.h"

#include "base/numbers.h"

/* Zlatev's rule: looking at more lines than this hardly lowers the fill. */
enum { LINES_TO_SEARCH = 4 };
/* Room in each line, so that the first fill does not move it. */
enum { SPARE_ROOM = 2 };
enum { NONE = -1 };

typedef struct Link {
    int previous, next;
    int count; /* of active entries; NONE once the line is out of the elimination */
} Link;

/* Lines in doubly linked lists, one list for each count. */
typedef struct Buckets {
    Link *links;
    int *first;
} Buckets;

typedef struct Candidate {
    int variable;
    int finished;   /* entries at the front, in rows that have their pivot */
    double largest; /* active magnitude; negative if unknown */
} Candidate;

struct Elimination {
    int capacity;
    int candidate_count;
    int open_count; /* no count exceeds this */
    Candidate *candidates;
    int *pivot_columns; /* the candidate of each rank */
    Buckets columns, rows;
    LinePool patterns; /* the candidates in each active row; those that are out are left in, and skipped */
    LinePool pool;     /* the candidates' entries */
    int *seen;         /* the last visit at which a column had this row */
    int visit;
    int64_t work;
};

typedef struct Pivot {
    int row, column;
    int64_t cost; /* Markowitz's bound on the fill */
    double share; /* of its column's largest entry */
} Pivot;

static void bucket_insert(Buckets *buckets, int line, int count) {
    int next = buckets->first[count];
    buckets->links[line] = (Link){NONE, next, count};
    if (next != NONE)
        buckets->links[next].previous = line;
    buckets->first[count] = line;
}

/* Keeps the count. */
static void bucket_remove(Buckets *buckets, int line) {
    Link link = buckets->links[line];
    if (link.previous == NONE)
        buckets->first[link.count] = link.next;
    else
        buckets->links[link.previous].next = link.next;
    if (link.next != NONE)
        buckets->links[link.next].previous = link.previous;
}

static Elimination *reserve_elimination(Lu *lu, int needed) {
    Arena *arena = lu->arena;
    if (!lu->elimination)
        lu->elimination = ALLOCATE(arena, Elimination, 1);
    Elimination *active = lu->elimination;
    if (needed >= active->capacity) {
        int capacity = needed + needed / 4 + 8;
        RESIZE(arena, active->candidates, capacity);
        RESIZE(arena, active->columns.links, capacity);
        RESIZE(arena, active->columns.first, capacity);
        RESIZE(arena, active->rows.links, capacity);
        RESIZE(arena, active->rows.first, capacity);
        RESIZE(arena, active->pivot_columns, capacity);
        RESIZE(arena, active->seen, capacity);
        pool_reserve_lines(arena, &active->patterns, capacity);
        pool_reserve_lines(arena, &active->pool, capacity);
        active->capacity = capacity;
    }
    return active;
}

static void record_pivot(Lu *lu, int row, double value) {
    lu->inverse_pivots[row] = 1.0 / value;
    lu->order[lu->rank_count] = row;
    lu->rank[row] = lu->rank_count++;
}

/* Pivots on the slacks, and lists the other variables. */
static void split_basis(Lu *lu, int column_count, const int *basis, int count) {
    Elimination *active = lu->elimination;
    for (int row = 0; row < lu->size; row++)
        lu->rank[row] = NONE;
    lu->rank_count = active->candidate_count = 0;
    for (int k = 0; k < count; k++)
        if (basis[k] >= column_count)
            record_pivot(lu, basis[k] - column_count, 1.0);
        else
            active->candidates[active->candidate_count++] = (Candidate){basis[k], 0, -1.0};
    lu->slack_count = lu->rank_count;
    active->open_count = max_int(active->candidate_count, lu->size - lu->slack_count);
    for (int k = 0; k <= active->open_count; k++)
        active->columns.first[k] = active->rows.first[k] = NONE;
}

static void load_columns(Lu *lu, const SparseMatrix *columns) {
    Elimination *active = lu->elimination;
    int *row_counts = active->seen;
    CLEAR(row_counts, lu->size);
    active->pool.used = 0;
    for (int column = 0; column < active->candidate_count; column++) {
        Candidate *candidate = &active->candidates[column];
        const Entry *source = sparse_line(columns, candidate->variable);
        int count = sparse_line_length(columns, candidate->variable), front = 0, back = count;
        Entry *entries = pool_open_line(lu->arena, &active->pool, column, count + SPARE_ROOM);
        for (int k = 0; k < count; k++) {
            /* Writing at both ends avoids a branch that cannot be predicted. */
            bool is_open = lu->rank[source[k].index] == NONE;
            entries[front] = entries[back - 1] = source[k];
            front += !is_open;
            back -= is_open;
            row_counts[source[k].index] += is_open;
        }
        active->pool.lines[column].count = count;
        candidate->finished = front;
        bucket_insert(&active->columns, column, count - front);
    }
}

static void load_patterns(Lu *lu) {
    Elimination *active = lu->elimination;
    LinePool *patterns = &active->patterns;
    patterns->used = 0;
    for (int row = 0; row < lu->size; row++)
        if (lu->rank[row] == NONE) {
            pool_open_line(lu->arena, patterns, row, active->seen[row] + SPARE_ROOM);
            bucket_insert(&active->rows, row, active->seen[row]);
            active->seen[row] = 0;
        }
    active->visit = 0;
    for (int column = 0; column < active->candidate_count; column++) {
        const Entry *entries = pool_entries(&active->pool, column);
        for (int k = active->candidates[column].finished; k < active->pool.lines[column].count; k++) {
            Line *pattern = &patterns->lines[entries[k].index];
            patterns->entries[pattern->start + pattern->count++].index = column;
        }
    }
}

static Entry *active_entries(const Lu *lu, int column) {
    return pool_entries(&lu->elimination->pool, column) + lu->elimination->candidates[column].finished;
}

static Entry *find_active_entry(const Lu *lu, int column, int row) {
    Entry *entry = active_entries(lu, column);
    while (entry->index != row)
        entry++;
    return entry;
}

static double largest_in_column(const Lu *lu, int column) {
    Candidate *candidate = &lu->elimination->candidates[column];
    if (candidate->largest < 0.0) {
        const Entry *entries = active_entries(lu, column);
        candidate->largest = 0.0;
        for (int k = 0; k < lu->elimination->columns.links[column].count; k++)
            candidate->largest = max_real(candidate->largest, fabs(entries[k].value));
    }
    return candidate->largest;
}

static int64_t markowitz_cost(const Elimination *active, int row, int column) {
    return (int64_t)(active->rows.links[row].count - 1) * (active->columns.links[column].count - 1);
}

static void consider_pivot(const Lu *lu, int row, int column, double value, Pivot *best) {
    int64_t cost = markowitz_cost(lu->elimination, row, column);
    if (cost > best->cost || !(fabs(value) >= LU_LEAST_PIVOT))
        return;
    /* A singleton changes no other column, so it cannot make entries grow. */
    double share = cost == 0 ? 1.0 : fabs(value) / largest_in_column(lu, column);
    if (share >= lu->pivot_threshold && (cost < best->cost || share > best->share))
        *best = (Pivot){row, column, cost, share};
}

static void search_column(const Lu *lu, int column, Pivot *best) {
    const Entry *entries = active_entries(lu, column);
    for (int k = 0; k < lu->elimination->columns.links[column].count; k++)
        consider_pivot(lu, entries[k].index, column, entries[k].value, best);
}

static void search_row(const Lu *lu, int row, Pivot *best) {
    const Elimination *active = lu->elimination;
    const Entry *pattern = pool_entries(&active->patterns, row);
    for (int k = 0; k < active->patterns.lines[row].count; k++) {
        int column = pattern[k].index;
        if (active->columns.links[column].count != NONE && markowitz_cost(active, row, column) <= best->cost)
            consider_pivot(lu, row, column, find_active_entry(lu, column, row)->value, best);
    }
}

/* Its row is NONE if every entry that is left is negligible. */
static Pivot choose_pivot(const Lu *lu) {
    Elimination *active = lu->elimination;
    Pivot best = {NONE, NONE, INT64_MAX, 0.0};
    int searched = 0;
    for (int count = 1; count <= active->open_count; count++) {
        int64_t least_cost = (int64_t)(count - 1) * (count - 1);
        for (int column = active->columns.first[count]; column != NONE; column = active->columns.links[column].next) {
            search_column(lu, column, &best);
            active->work += count;
            if (best.row != NONE && (best.cost <= least_cost || ++searched >= LINES_TO_SEARCH))
                return best;
        }
        for (int row = active->rows.first[count]; row != NONE; row = active->rows.links[row].next) {
            search_row(lu, row, &best);
            active->work += 4 * count;
            if (best.row != NONE && (best.cost <= least_cost + count - 1 || ++searched >= LINES_TO_SEARCH))
                return best;
        }
    }
    return best;
}

/* Turns the active part of the pivot's column into multipliers. Their rows leave the buckets, as their counts are
 * about to change. Returns how many there are. */
static int take_multipliers(Lu *lu, Pivot pivot, Step *multipliers) {
    Elimination *active = lu->elimination;
    const Entry *entries = active_entries(lu, pivot.column);
    double value = find_active_entry(lu, pivot.column, pivot.row)->value;
    int count = 0;
    for (int k = 0; k < active->columns.links[pivot.column].count; k++) {
        int row = entries[k].index;
        bucket_remove(&active->rows, row);
        active->rows.links[row].count--;
        if (row == pivot.row)
            continue;
        if (fabs(entries[k].value) > LU_DROP_TOLERANCE)
            multipliers[count++] = (Step){row, pivot.row, entries[k].value / value};
        else
            bucket_insert(&active->rows, row, active->rows.links[row].count);
    }
    bucket_remove(&active->columns, pivot.column);
    active->columns.links[pivot.column].count = NONE;
    active->pivot_columns[lu->rank_count] = pivot.column;
    record_pivot(lu, pivot.row, value);
    return count;
}

/* column −= factor * multipliers, which are also spread out in lu->work. */
static void subtract_multipliers(Lu *lu, int column, double factor, const Step *multipliers, int count) {
    Elimination *active = lu->elimination;
    Line *place = &active->pool.lines[column];
    const double *spread = lu->work.values;
    int visit = ++active->visit, length = place->count - active->candidates[column].finished, *seen = active->seen;
    Entry *entries = active_entries(lu, column);
    for (int k = 0; k < length; k++) {
        entries[k].value -= factor * spread[entries[k].index];
        seen[entries[k].index] = visit;
    }
    for (int k = 0; k < count; k++) {
        int row = multipliers[k].index;
        if (seen[row] == visit)
            continue;
        pool_push(lu->arena, &active->pool, column, (Entry){row, -factor * multipliers[k].value});
        pool_push(lu->arena, &active->patterns, row, (Entry){column, 0.0});
        active->rows.links[row].count++;
    }
    active->work += length + count;
}

static void eliminate_in_column(Lu *lu, int column, int pivot_row, const Step *multipliers, int count) {
    Elimination *active = lu->elimination;
    Candidate *candidate = &active->candidates[column];
    Line *place = &active->pool.lines[column];
    Entry *found = find_active_entry(lu, column, pivot_row), entry = *found;
    if (fabs(entry.value) > LU_DROP_TOLERANCE) {
        Entry *front = active_entries(lu, column);
        *found = *front;
        *front = entry;
        candidate->finished++;
        if (count > 0)
            subtract_multipliers(lu, column, entry.value, multipliers, count);
    } else {
        *found = active->pool.entries[place->start + --place->count];
    }
    candidate->largest = -1.0;
    bucket_remove(&active->columns, column);
    bucket_insert(&active->columns, column, place->count - candidate->finished);
}

static void eliminate(Lu *lu, Pivot pivot) {
    Elimination *active = lu->elimination;
    Step *multipliers = operations_open(lu->arena, &lu->lower_columns, active->columns.links[pivot.column].count);
    int count = take_multipliers(lu, pivot, multipliers);
    operations_close(&lu->lower_columns, pivot.row, count);
    for (int k = 0; k < count; k++)
        lu->work.values[multipliers[k].index] = multipliers[k].value;

    Line pattern = active->patterns.lines[pivot.row];
    for (int k = 0; k < pattern.count; k++) {
        int column = active->patterns.entries[pattern.start + k].index;
        if (active->columns.links[column].count != NONE)
            eliminate_in_column(lu, column, pivot.row, multipliers, count);
    }
    for (int k = 0; k < count; k++) {
        int row = multipliers[k].index;
        lu->work.values[row] = 0.0;
        bucket_insert(&active->rows, row, active->rows.links[row].count);
    }
    active->open_count--;
    active->work += 16 + 8 * (count + pattern.count);
}

/* Gives slacks to the rows without a pivot, and puts each variable at the position of its pivot's row. */
static void assign_positions(Lu *lu, int column_count, int *basis) {
    const Elimination *active = lu->elimination;
    int pivot_count = lu->rank_count;
    for (int row = 0; row < lu->size; row++)
        basis[row] = column_count + row;
    for (int rank = lu->slack_count; rank < pivot_count; rank++)
        basis[lu->order[rank]] = active->candidates[active->pivot_columns[rank]].variable;
    for (int row = 0; lu->rank_count < lu->size; row++)
        if (lu->rank[row] == NONE)
            record_pivot(lu, row, 1.0);
}

/* Moves the finished parts of the columns into U. */
static void gather_upper(Lu *lu) {
    const Elimination *active = lu->elimination;
    LIST_RESERVE(lu->arena, lu->upper, active->pool.used + 1);
    CLEAR(lu->upper_columns, lu->size);
    int count = 0;
    for (int rank = lu->slack_count; rank < lu->rank_count; rank++) {
        int column = active->pivot_columns[rank], row = lu->order[rank], length = active->candidates[column].finished;
        const Entry *entries = pool_entries(&active->pool, column);
        double factor = lu->inverse_pivots[row];
        lu->upper_columns[row] = (Line){.start = count, .count = length};
        for (int k = 0; k < length; k++)
            lu->upper.items[count++] = (Step){entries[k].index, row, entries[k].value * factor};
    }
    lu->upper.count = count;
}

static void transpose_upper(Lu *lu) {
    const Step *steps = lu->upper.items;
    LinePool *rows = &lu->upper_rows;
    int *counts = lu->elimination->seen, used = 0;
    CLEAR(counts, lu->size);
    for (int k = 0; k < lu->upper.count; k++)
        counts[steps[k].index]++;
    pool_grow(lu->arena, rows, lu->upper.count + (int64_t)SPARE_ROOM * lu->size);
    for (int row = 0; row < lu->size; row++) {
        rows->lines[row] = (Line){used, counts[row], counts[row] + SPARE_ROOM};
        counts[row] = used;
        used += rows->lines[row].room;
    }
    rows->used = used;
    for (int k = 0; k < lu->upper.count; k++)
        rows->entries[counts[steps[k].index]++] = (Entry){steps[k].pivot, steps[k].value};
}

static void transpose_lower(Lu *lu) {
    const StepList *steps = &lu->lower_columns.steps;
    int *next = lu->elimination->seen;
    CLEAR(next, lu->size);
    for (int k = 0; k < steps->count; k++)
        next[steps->items[k].index]++;
    for (int rank = lu->slack_count; rank < lu->size; rank++) {
        int row = lu->order[rank], count = next[row];
        next[row] = lu->lower_rows.steps.count;
        operations_open(lu->arena, &lu->lower_rows, count);
        operations_close(&lu->lower_rows, row, count);
    }
    for (int k = 0; k < steps->count; k++) {
        Step step = steps->items[k];
        lu->lower_rows.steps.items[next[step.index]++] = (Step){step.pivot, step.index, step.value};
    }
}

int lu_factor(Lu *lu, const SparseMatrix *columns, int size, int *basis, int count) {
    if (lu_try_inverse(lu, columns, size, basis, count))
        return 0;
    Context *context = arena_context(lu->arena);
    lu_reserve(lu, size);
    Elimination *active = reserve_elimination(lu, max_int(size, count));
    lu->size = size;
    operations_clear(&lu->lower_columns);
    operations_clear(&lu->lower_rows);
    operations_clear(&lu->updates);
    split_basis(lu, columns->line_count, basis, count);
    load_columns(lu, columns);
    load_patterns(lu);

    lu->factor_work = 4 * ((int64_t)size + active->pool.used);
    bool is_stopped = context_spend(context, lu->factor_work);
    while (lu->rank_count < size && !is_stopped) {
        active->work = 0;
        Pivot pivot = choose_pivot(lu);
        if (pivot.row == NONE)
            break;
        eliminate(lu, pivot);
        lu->factor_work += active->work;
        is_stopped = context_spend(context, active->work);
    }
    int repairs = (count - lu->rank_count) + (size - lu->rank_count);
    gather_upper(lu);
    assign_positions(lu, columns->line_count, basis);
    transpose_upper(lu);
    transpose_lower(lu);
    lu->added_count = lu->added_work = 0;
    lu->partial_position = NONE;
    return repairs;
}
