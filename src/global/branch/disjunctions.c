/* Binaries that share a row are grouped, and the settings of each group that its own rows allow are enumerated. */
#include "global/branch/disjunctions.h"

#include "base/disjoint_sets.h"

enum { NO_GROUP = -1, MANY_GROUPS = -2 };

typedef struct Finder {
    Arena *arena, *scratch;
    const Lifted *lifted;
    DisjunctionList list;
    bool *is_switch;
    int *group, *place; /* of each switch */
    IntList *rows;      /* of each group */
} Finder;

/* Returns false if some integer cannot be a switch. */
static bool mark_switches(Finder *finder) {
    const Lifted *lifted = finder->lifted;
    for (int j = 0; j < lifted->variable_count; j++) {
        double width = lifted->box.items[j].upper - lifted->box.items[j].lower;
        if (lifted->model->variables.items[j].is_integer && width > 1.0)
            return false;
        finder->is_switch[j] = lifted->model->variables.items[j].is_integer && width == 1.0;
    }
    for (int t = 0; t < lifted->terms.count; t++)
        for (int i = 0; i < lifted->terms.items[t].arity; i++) {
            int column = lifted->terms.items[t].operands[i].column;
            if (column >= 0 && finder->is_switch[column])
                return false;
        }
    return true;
}

/* −1 if it has none. */
static int first_switch(const Finder *finder, int row) {
    const Entry *entries = sparse_line(&finder->lifted->matrix, row);
    for (int k = 0; k < sparse_line_length(&finder->lifted->matrix, row); k++)
        if (finder->is_switch[entries[k].index])
            return entries[k].index;
    return -1;
}

/* Returns false if a group is too large. */
static bool group_switches(Finder *finder) {
    const Lifted *lifted = finder->lifted;
    int count = lifted->variable_count, *parents = ALLOCATE(finder->scratch, int, count);
    for (int j = 0; j < count; j++)
        parents[j] = j;
    for (int row = 0; row < lifted->rows.count; row++) {
        const Entry *entries = sparse_line(&lifted->matrix, row);
        int first = lifted->rows.items[row].is_relaxed ? first_switch(finder, row) : -1;
        for (int k = 0; first >= 0 && k < sparse_line_length(&lifted->matrix, row); k++)
            if (finder->is_switch[entries[k].index]) {
                int root = find_root(parents, first);
                parents[find_root(parents, entries[k].index)] = root;
            }
    }
    for (int j = 0; j < count; j++)
        if (finder->is_switch[j] && parents[j] == j) {
            finder->group[j] = finder->list.count;
            LIST_PUSH(finder->arena, finder->list, (Disjunction){0});
        }
    for (int j = 0; j < count; j++) {
        if (!finder->is_switch[j])
            continue;
        finder->group[j] = finder->group[find_root(parents, j)];
        Disjunction *disjunction = &finder->list.items[finder->group[j]];
        if (disjunction->switch_count == MOST_SWITCHES)
            return false;
        finder->place[j] = disjunction->switch_count++;
        disjunction->switches[finder->place[j]] = (Switch){j, lifted->box.items[j].lower};
    }
    finder->rows = ALLOCATE(finder->scratch, IntList, finder->list.count);
    for (int row = 0; row < lifted->rows.count; row++)
        if (lifted->rows.items[row].is_relaxed && first_switch(finder, row) >= 0)
            LIST_PUSH(finder->scratch, finder->rows[finder->group[first_switch(finder, row)]], row);
    return true;
}

/* What the switches add to the row. Also counts the other entries. */
static double switched_part(const Finder *finder, int row, unsigned setting, int *other_count) {
    const Entry *entries = sparse_line(&finder->lifted->matrix, row);
    double sum = 0.0;
    *other_count = 0;
    for (int k = 0; k < sparse_line_length(&finder->lifted->matrix, row); k++) {
        int j = entries[k].index;
        if (finder->is_switch[j])
            sum += entries[k].value * (finder->lifted->box.items[j].lower + (setting >> finder->place[j] & 1U));
        else
            ++*other_count;
    }
    return sum;
}

static bool is_allowed(const Finder *finder, const IntList *rows, unsigned setting) {
    for (int r = 0; r < rows->count; r++) {
        Interval sides = finder->lifted->rows.items[rows->items[r]].sides;
        int other_count = 0;
        double sum = switched_part(finder, rows->items[r], setting, &other_count);
        double tolerance = 2.0 * FEASIBILITY_TOLERANCE * (1.0 + fabs(sum));
        if (other_count == 0 && (sum < sides.lower - tolerance || sum > sides.upper + tolerance))
            return false;
    }
    return true;
}

/* sign · row <= side */
static void add_switched_row(Finder *finder, Disjunction *disjunction, int row, double sign, double side) {
    const Entry *source = sparse_line(&finder->lifted->matrix, row);
    int count = 0, length = sparse_line_length(&finder->lifted->matrix, row);
    double largest = 0.0;
    for (int k = 0; k < length; k++)
        largest = finder->is_switch[source[k].index] ? largest : max_real(largest, fabs(source[k].value));
    if (isinf(side) || largest == 0.0)
        return;
    Entry *entries = ALLOCATE(finder->arena, Entry, length);
    for (int k = 0; k < length; k++)
        if (!finder->is_switch[source[k].index])
            entries[count++] = (Entry){source[k].index, sign * source[k].value / largest};
    SwitchedRow switched = {.entries = entries, .count = count};
    for (int a = 0; a < disjunction->count; a++)
        switched.limits[a] = (side - sign * switched_part(finder, row, disjunction->settings[a], &count)) / largest;
    LIST_PUSH(finder->arena, disjunction->rows, switched);
}

/* Returns false if there are too many. */
static bool list_alternatives(Finder *finder, int group) {
    Disjunction *disjunction = &finder->list.items[group];
    const IntList *rows = &finder->rows[group];
    for (unsigned setting = 0; setting < 1U << disjunction->switch_count; setting++) {
        if (!is_allowed(finder, rows, setting))
            continue;
        if (disjunction->count == MOST_ALTERNATIVES)
            return false;
        disjunction->settings[disjunction->count++] = setting;
    }
    for (int r = 0; r < rows->count; r++) {
        Interval sides = finder->lifted->rows.items[rows->items[r]].sides;
        add_switched_row(finder, disjunction, rows->items[r], 1.0, sides.upper);
        add_switched_row(finder, disjunction, rows->items[r], -1.0, -sides.lower);
    }
    return !context_spend(arena_context(finder->arena), (int64_t)rows->count << disjunction->switch_count);
}

/* Whether most entries of switched rows are on columns that several groups act on. */
static bool act_on_shared_columns(const Finder *finder) {
    int *user = ALLOCATE(finder->scratch, int, finder->lifted->columns.count);
    for (int j = 0; j < finder->lifted->columns.count; j++)
        user[j] = NO_GROUP;
    IntList columns = {0};
    for (int group = 0; group < finder->list.count; group++)
        for (int r = 0; r < finder->list.items[group].rows.count; r++) {
            const SwitchedRow *row = &finder->list.items[group].rows.items[r];
            for (int k = 0; k < row->count; k++) {
                int j = row->entries[k].index;
                user[j] = user[j] == NO_GROUP || user[j] == group ? group : MANY_GROUPS;
                LIST_PUSH(finder->scratch, columns, j);
            }
        }
    int shared = 0;
    for (int k = 0; k < columns.count; k++)
        shared += user[columns.items[k]] == MANY_GROUPS;
    return shared > columns.count / 2;
}

DisjunctionList find_disjunctions(Arena *arena, const Lifted *lifted) {
    Finder finder = {.arena = arena_create(arena), .scratch = arena_create(arena), .lifted = lifted};
    finder.is_switch = ALLOCATE(finder.scratch, bool, lifted->columns.count);
    finder.group = ALLOCATE(finder.scratch, int, lifted->variable_count);
    finder.place = ALLOCATE(finder.scratch, int, lifted->variable_count);
    bool is_found = mark_switches(&finder) && first_switch(&finder, OBJECTIVE_ROW) < 0 && group_switches(&finder);
    for (int group = 0; is_found && group < finder.list.count; group++)
        is_found = list_alternatives(&finder, group);
    is_found = is_found && act_on_shared_columns(&finder);
    arena_destroy(finder.scratch);
    if (is_found)
        return finder.list;
    arena_destroy(finder.arena);
    return (DisjunctionList){0};
}

bool measure_distances(const Disjunction *disjunction, const Interval *box, const double *x, Distances *distances) {
    unsigned fixed = 0, setting = 0;
    for (int s = 0; s < disjunction->switch_count; s++) {
        Interval range = box[disjunction->switches[s].column];
        fixed |= (unsigned)(range.lower == range.upper) << s;
        setting |= (unsigned)(range.lower > disjunction->switches[s].off) << s;
    }
    int count = 0;
    for (int a = 0; a < disjunction->count; a++)
        if ((disjunction->settings[a] & fixed) == setting)
            distances->alternatives[count++] = a;
    distances->count = count;
    if (count < 2)
        return false;
    double excess[MOST_ALTERNATIVES] = {0};
    for (int r = 0; r < disjunction->rows.count; r++) {
        const SwitchedRow *row = &disjunction->rows.items[r];
        double activity = entries_dot(row->entries, row->count, x);
        for (int a = 0; a < MOST_ALTERNATIVES; a++)
            excess[a] = max_real(activity - row->limits[a], excess[a]);
    }
    distances->nearest = 0;
    for (int k = 0; k < count; k++) {
        distances->values[k] = excess[distances->alternatives[k]];
        if (distances->values[k] < distances->values[distances->nearest])
            distances->nearest = k;
    }
    return true;
}
