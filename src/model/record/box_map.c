#include "model/record/box_map.h"

#include "base/random.h"

/* The axes are chosen from the first nodes, which are kept whole until then: this many, or fewer if they are large. */
enum { MOST_WAITING = 200, MOST_WAITING_RANGES = 1 << 18 };
enum { MOST_BOXES = 12000, TABLE_SIZE = 1 << 15, COORDINATE_BITS = 12 };
/* The root's box is shown as it was before its tightening, unless that left less than this share of it. */
static const double LEAST_SHARE_OF_FRAME = 0.2;
/* A wider range counts as one without an end. */
static const double WIDEST_RANGE = 1e12;
/* A binary has only three ranges, which make a dull picture. */
static const double BINARY_DISCOUNT = 0.1;

struct BoxMap {
    Arena *arena;
    int count;
    MapAxis *candidates; /* one for each of the first columns */
    Interval *root;
    MapAxis axes[2];
    bool has_axes;
    LIST(Interval) waiting;
    EntryList waiting_fates; /* with their weights */

    uint64_t *keys; /* open addressing; 0 where empty */
    int key_count, step;
    double counts[FATE_COUNT];
};

int find_variable(const Model *model, const char *name) {
    char buffer[NAME_CAPACITY];
    for (int j = 0; *name && j < model->variables.count; j++)
        if (strcmp(name, model_variable_name(model, j, buffer)) == 0)
            return j;
    return -1;
}

double axis_position(const MapAxis *axis, double value) {
    double lower = axis->range.lower, upper = axis->range.upper, quarter_turn = 2.0 * atan(1.0);
    if (isfinite(upper - lower))
        return GRID_SIZE * (value - lower) / (upper - lower);
    if (isfinite(lower))
        return GRID_SIZE * atan((value - lower) / max_real(1.0, fabs(lower))) / quarter_turn;
    if (isfinite(upper))
        return GRID_SIZE * (1.0 + atan((value - upper) / max_real(1.0, fabs(upper))) / quarter_turn);
    return GRID_SIZE * 0.5 * (1.0 + atan(value) / quarter_turn);
}

/* An integer takes up the unit around it, and a fixed variable some room. */
static Interval frame_of(Interval before, Interval after, bool is_integer) {
    bool keeps_enough = after.upper - after.lower >= LEAST_SHARE_OF_FRAME * (before.upper - before.lower);
    Interval range = keeps_enough && isfinite(before.upper - before.lower) ? before : after;
    if (range.upper - range.lower > WIDEST_RANGE) {
        range.lower = range.lower < -0.5 * WIDEST_RANGE ? -INFINITY : range.lower;
        range.upper = range.upper > 0.5 * WIDEST_RANGE ? INFINITY : range.upper;
    }
    double margin = is_integer ? 0.5 : range.lower < range.upper ? 0.0 : 0.5 + 0.5 * fabs(range.lower);
    return (Interval){range.lower - margin, range.upper + margin};
}

BoxMap *box_map_create(Arena *parent, const Model *model, const Options *options, IntList places,
                       const Interval *before, const Interval *after) {
    Arena *arena = arena_create(parent);
    BoxMap *map = ALLOCATE(arena, BoxMap, 1);
    *map = (BoxMap){arena,
                    places.count,
                    ALLOCATE(arena, MapAxis, places.count),
                    DUPLICATE(arena, Interval, after, places.count),
                    .keys = ALLOCATE(arena, uint64_t, TABLE_SIZE),
                    .step = 1};
    const int chosen[] = {find_variable(model, options->report_x), find_variable(model, options->report_y)};
    map->axes[0] = map->axes[1] = (MapAxis){-1, -1, .range = {0.0, 1.0}};
    for (int j = 0; j < places.count; j++) {
        bool is_integer = model->variables.items[places.items[j]].is_integer;
        map->candidates[j] = (MapAxis){j, places.items[j], frame_of(before[j], after[j], is_integer), is_integer};
        for (int way = 0; way < 2; way++)
            if (chosen[way] == places.items[j])
                map->axes[way] = map->candidates[j];
    }
    return map;
}

void box_map_destroy(BoxMap *map) {
    if (map)
        arena_destroy(map->arena);
}

static Interval project(const MapAxis *axis, Interval range) {
    if (axis->column < 0)
        return (Interval){0.0, GRID_SIZE};
    double margin = axis->is_integer ? 0.5 : 0.0;
    return (Interval){clamp_real(axis_position(axis, range.lower - margin), 0.0, GRID_SIZE),
                      clamp_real(axis_position(axis, range.upper + margin), 0.0, GRID_SIZE)};
}

/* To the nearest lines, so that neighbours still meet, but at least one step apart. */
static void snap(int step, int *low, int *high) {
    *low = min_int((*low + step / 2) & -step, GRID_SIZE - step);
    *high = max_int((*high + step / 2) & -step, *low + step);
}

static void insert(BoxMap *map, GridBox box) {
    snap(map->step, &box.left, &box.right);
    snap(map->step, &box.bottom, &box.top);
    const int parts[] = {box.left, box.right, box.bottom, box.top};
    uint64_t key = box.fate;
    for (int k = 0; k < COUNT_OF(parts); k++)
        key = key << COORDINATE_BITS | (uint64_t)parts[k];
    uint64_t slot = mix_bits(key) % TABLE_SIZE;
    while (map->keys[slot] != 0 && map->keys[slot] != key)
        slot = (slot + 1) % TABLE_SIZE;
    map->key_count += map->keys[slot] == 0;
    map->keys[slot] = key;
}

GridBoxList box_map_boxes(const BoxMap *map, Arena *arena) {
    GridBoxList boxes = {0};
    for (int slot = 0; slot < TABLE_SIZE; slot++) {
        uint64_t key = map->keys[slot];
        if (key == 0)
            continue;
        int parts[4];
        for (int k = COUNT_OF(parts) - 1; k >= 0; k--, key >>= COORDINATE_BITS)
            parts[k] = (int)(key % (1U << COORDINATE_BITS));
        LIST_PUSH(arena, boxes, (GridBox){parts[0], parts[1], parts[2], parts[3], (Fate)key});
    }
    return boxes;
}

static void coarsen(BoxMap *map) {
    GridBoxList boxes = box_map_boxes(map, map->arena);
    CLEAR(map->keys, TABLE_SIZE);
    map->key_count = 0;
    map->step *= 2;
    for (int k = 0; k < boxes.count; k++)
        insert(map, boxes.items[k]);
    arena_free(map->arena, boxes.items);
}

void box_map_add_leaf(BoxMap *map, Leaf leaf) {
    Interval across = project(&map->axes[0], leaf.ranges[0]), up = project(&map->axes[1], leaf.ranges[1]);
    map->counts[leaf.fate] += leaf.weight;
    insert(map, (GridBox){(int)(across.lower + 0.5), (int)(across.upper + 0.5), (int)(up.lower + 0.5),
                          (int)(up.upper + 0.5), leaf.fate});
    while (map->key_count > MOST_BOXES)
        coarsen(map);
}

static void draw(BoxMap *map, const Interval *box, Fate fate, double weight) {
    Leaf leaf = {{box[max_int(map->axes[0].column, 0)], box[max_int(map->axes[1].column, 0)]}, fate, weight};
    if (weight > 0.0)
        box_map_add_leaf(map, leaf);
}

/* How much of the root's range the waiting boxes have lost. Tightening can shrink a variable that is never split, and
 * that shows as well. */
static double interest_of(const BoxMap *map, const MapAxis *axis) {
    Interval root = project(axis, map->root[axis->column]);
    double lost = 0.0;
    for (int k = 0; k < map->waiting_fates.count; k++) {
        Interval leaf = project(axis, map->waiting.items[k * map->count + axis->column]);
        double width = leaf.upper - leaf.lower;
        lost += width > 0.0 ? root.upper - root.lower - width : 0.0;
    }
    return axis->is_integer && axis->range.upper - axis->range.lower <= 2.0 ? BINARY_DISCOUNT * lost : lost;
}

static void choose_axes(BoxMap *map) {
    bool is_free = map->axes[0].column < 0 && map->axes[1].column < 0;
    for (int way = 0; way < 2; way++) {
        double best = map->axes[way].column < 0 ? -INFINITY : INFINITY;
        for (int j = 0; j < map->count; j++) {
            double interest = j == map->axes[1 - way].column ? -INFINITY : interest_of(map, &map->candidates[j]);
            if (interest > best) {
                best = interest;
                map->axes[way] = map->candidates[j];
            }
        }
    }
    if (is_free && map->axes[1].column >= 0 && map->axes[1].column < map->axes[0].column) {
        MapAxis first = map->axes[1];
        map->axes[1] = map->axes[0];
        map->axes[0] = first;
    }
    map->has_axes = true;
    for (int k = 0; k < map->waiting_fates.count; k++)
        draw(map, map->waiting.items + k * map->count, (Fate)map->waiting_fates.items[k].index,
             map->waiting_fates.items[k].value);
}

static void keep_waiting(BoxMap *map, const Interval *box, Fate fate, double weight) {
    for (int j = 0; j < map->count; j++)
        LIST_PUSH(map->arena, map->waiting, box[j]);
    LIST_PUSH(map->arena, map->waiting_fates, (Entry){(int)fate, weight});
    if (map->waiting_fates.count == MOST_WAITING || map->waiting.count >= MOST_WAITING_RANGES)
        choose_axes(map);
}

void box_map_add(BoxMap *map, const Interval *box, Fate fate, double weight) {
    if (map->has_axes)
        draw(map, box, fate, weight);
    else
        keep_waiting(map, box, fate, weight);
}

void box_map_observe(BoxMap *map, const Interval *box) {
    if (!map->has_axes)
        keep_waiting(map, box, FATE_OPEN, 0.0);
}

const MapAxis *box_map_axes(BoxMap *map) {
    if (!map->has_axes)
        choose_axes(map);
    return map->axes;
}

int box_map_resolution(const BoxMap *map) {
    return GRID_SIZE / map->step;
}

double box_map_count(const BoxMap *map, Fate fate) {
    return map->counts[fate];
}
