/* Turns a rough direction into exact candidates for ray_proof.h. */
#include "model/unbounded.h"

#include "base/random.h"
#include "model/ray_proof.h"

/* Each variant drops the components below this fraction of the largest, and rounds ratios to this relative error. */
static const double COARSENESS[] = {0.0, 1e-9, 1e-6, 1e-3, 0.05};
/* Of one ratio, and of all of them together, which keeps the scaled direction exact. */
static const int64_t MAX_DENOMINATOR = 10000, MAX_COMMON_DENOMINATOR = 1000000000;
enum { MAX_SINGLE_COORDINATES = 6, MAX_FRACTION_STEPS = 30 };

typedef struct Search {
    Arena *arena;
    const Model *model;
    RayProver *prover;
    double *rough, *candidate;
    /* Set apart from the ratios, as it often grows by a higher power than the rest; it is given this slope. */
    int objective_variable;
    double objective_slope;
    LIST(uint64_t) tried;
} Search;

static bool try_candidate(Search *search) {
    if (search->objective_variable >= 0)
        search->candidate[search->objective_variable] = search->objective_slope;
    uint64_t hash = 0;
    for (int j = 0; j < search->model->variables.count; j++) {
        if (!isfinite(search->candidate[j]))
            return false;
        hash = hash_real(hash, search->candidate[j]);
    }
    for (int k = 0; k < search->tried.count; k++)
        if (search->tried.items[k] == hash)
            return false;
    LIST_PUSH(search->arena, search->tried, hash);
    return ray_is_unbounded(search->prover, search->candidate);
}

/* Of the first continued fraction within the relative tolerance of the ratio, or 0 if none is short enough. */
static int64_t denominator_of(double ratio, double tolerance) {
    double rest = ratio, denominator = 1.0, previous = 0.0;
    for (int step = 0; step < MAX_FRACTION_STEPS && denominator <= (double)MAX_DENOMINATOR; step++) {
        if (distance_to_integer(ratio * denominator) <= tolerance * ratio * denominator)
            return (int64_t)denominator;
        rest = 1.0 / (rest - floor(rest));
        double next = floor(rest) * denominator + previous;
        previous = denominator;
        denominator = next;
    }
    return 0;
}

static int64_t least_common_multiple(int64_t a, int64_t b) {
    int64_t divisor = a;
    for (int64_t rest = b; rest != 0;) {
        int64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return a / divisor * b;
}

/* Leaves the kept components in the candidate, as multiples of the smallest. */
static void drop_small_components(Search *search, double coarseness) {
    int count = search->model->variables.count;
    double largest = 0.0, smallest = INFINITY;
    for (int j = 0; j < count; j++)
        largest = max_real(largest, fabs(search->rough[j]));
    for (int j = 0; j < count; j++)
        if (fabs(search->rough[j]) > coarseness * largest)
            smallest = min_real(smallest, fabs(search->rough[j]));
    for (int j = 0; j < count; j++)
        search->candidate[j] = fabs(search->rough[j]) > coarseness * largest ? search->rough[j] / smallest : 0.0;
}

static bool try_rounded(Search *search, double coarseness) {
    int count = search->model->variables.count;
    double *candidate = search->candidate;
    drop_small_components(search, coarseness);
    int64_t common = 1;
    for (int j = 0; j < count; j++) {
        int64_t denominator = denominator_of(fabs(candidate[j]), coarseness);
        if (denominator > 0 && least_common_multiple(common, denominator) <= MAX_COMMON_DENOMINATOR)
            common = least_common_multiple(common, denominator);
    }
    for (int j = 0; j < count; j++) {
        int64_t denominator = denominator_of(fabs(candidate[j]), coarseness);
        int64_t multiple = denominator > 0 && common % denominator == 0 ? common / denominator : 0;
        candidate[j] =
            multiple > 0 ? rint(candidate[j] * (double)denominator) * (double)multiple : candidate[j] * (double)common;
        if (search->model->variables.items[j].is_integer)
            candidate[j] = rint(candidate[j]);
    }
    return try_candidate(search);
}

static bool try_ratios(Search *search) {
    for (int k = 0; k < COUNT_OF(COARSENESS); k++)
        if (try_rounded(search, COARSENESS[k]))
            return true;
    return false;
}

static bool try_single_coordinates(Search *search) {
    int count = search->model->variables.count;
    EntryList sizes = {0};
    for (int j = 0; j < count; j++)
        if (search->rough[j] != 0.0)
            LIST_PUSH(search->arena, sizes, (Entry){j, -fabs(search->rough[j])});
    sort_entries_by_value(sizes.items, sizes.count);
    for (int k = 0; k < min_int(sizes.count, MAX_SINGLE_COORDINATES); k++) {
        int j = sizes.items[k].index;
        CLEAR(search->candidate, count);
        search->candidate[j] = copysign(1.0, search->rough[j]);
        if (try_candidate(search))
            return true;
    }
    return false;
}

static bool try_variants(Search *search) {
    if (try_ratios(search))
        return true;
    int j = ray_objective_variable(search->prover);
    if (j >= 0 && search->rough[j] != 0.0) {
        search->objective_variable = j;
        search->objective_slope = copysign(1.0, search->rough[j]);
        search->rough[j] = 0.0;
        if (try_ratios(search))
            return true;
    }
    return try_single_coordinates(search);
}

static void clear_noise_in_ordered_sets(const Model *model, double *x) {
    for (int k = 0; k < model->ordered_sets.count; k++)
        for (int i = 0; i < model->ordered_sets.items[k].count; i++) {
            int j = model->ordered_sets.items[k].members[i].index;
            if (fabs(x[j]) <= FEASIBILITY_TOLERANCE)
                x[j] = clamp_real(0.0, model->variables.items[j].lower, model->variables.items[j].upper);
        }
}

bool find_unbounded_ray(Arena *arena, const Model *model, const double *x, const double *direction, double *ray) {
    int count = model->variables.count;
    Arena *scratch = arena_create(arena);
    double *start = ALLOCATE(scratch, double, count), *rough = ALLOCATE(scratch, double, count);
    bool has_start = true;
    for (int j = 0; j < count; j++) {
        const Variable *variable = &model->variables.items[j];
        start[j] = variable->is_integer ? rint(x[j]) : clamp_real(x[j], variable->lower, variable->upper);
        has_start &= isfinite(x[j]);
        if (isfinite(direction[j]) && isinf(direction[j] > 0.0 ? variable->upper : variable->lower))
            rough[j] = direction[j];
    }
    clear_noise_in_ordered_sets(model, start);
    Search search = {.arena = scratch,
                     .model = model,
                     .prover = ray_prover_create(scratch, model, start),
                     .rough = rough,
                     .candidate = ALLOCATE(scratch, double, count),
                     .objective_variable = -1};
    bool is_proved = has_start && try_variants(&search);
    if (is_proved && ray)
        COPY(ray, search.candidate, count);
    arena_destroy(scratch);
    return is_proved;
}

bool prove_unbounded(Arena *arena, const Model *model, const double *x, const double *direction) {
    return find_unbounded_ray(arena, model, x, direction, NULL);
}
