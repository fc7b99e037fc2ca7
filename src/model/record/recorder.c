#include "model/record/recorder.h"

/* The next sample is due when the time, or the number of nodes, has grown by this factor. */
static const double SAMPLE_SPACING = 1.01;
/* Candidates that lie closer than this are taken to lead to the same local optimum. */
static const double CANDIDATE_RADIUS = 0.1;
enum { MOST_SAMPLES = 4000, MOST_INCUMBENTS = 32, CANDIDATES_PER_PLACE = 3 };

static void forget_shares(Recorder *recorder) {
    for (int j = 0; j < recorder->model->variables.count; j++)
        recorder->term_shares[j] = NAN;
}

Recorder *recorder_create(Arena *arena, const Model *model, const Options *options) {
    if (!options->save_history && pool_capacity(options) == 0)
        return NULL;
    Recorder *recorder = ALLOCATE(arena, Recorder, 1);
    *recorder = (Recorder){arena, model, options, .most_candidates = CANDIDATES_PER_PLACE * pool_capacity(options)};
    recorder->latest.values[SERIES_OBJECTIVE] = recorder->latest.values[SERIES_BOUND] = NAN;
    recorder->root_box = model_box(arena, model);
    recorder->splits = ALLOCATE(arena, double, model->variables.count);
    recorder->term_shares = ALLOCATE(arena, double, model->variables.count);
    forget_shares(recorder);
    return recorder;
}

static void keep_latest(Recorder *recorder) {
    if (recorder->samples.count == MOST_SAMPLES) {
        recorder->samples.count /= 2;
        for (int k = 0; k < recorder->samples.count; k++)
            recorder->samples.items[k] = recorder->samples.items[2 * k];
    }
    LIST_PUSH(recorder->arena, recorder->samples, recorder->latest);
    recorder->next_node = (int64_t)(SAMPLE_SPACING * recorder->latest.values[SERIES_NODES]) + 1;
}

void record_progress(Recorder *recorder, const leadline_progress *progress, bool is_event) {
    if (!recorder)
        return;
    double *values = recorder->latest.values;
    values[SERIES_SECONDS] = progress->seconds;
    values[SERIES_OBJECTIVE] = isnan(progress->objective) ? values[SERIES_OBJECTIVE] : progress->objective;
    values[SERIES_BOUND] = progress->bound;
    values[SERIES_NODES] = (double)progress->nodes;
    values[SERIES_OPEN] = (double)progress->open_nodes;
    if (is_event || progress->nodes >= recorder->next_node ||
        progress->seconds >=
            SAMPLE_SPACING * recorder->samples.items[recorder->samples.count - 1].values[SERIES_SECONDS])
        keep_latest(recorder);
}

/* The point takes the place of a worse one nearby, or else of the worst. */
static void offer_candidate(Recorder *recorder, double objective, const double *x) {
    PoolPointList *candidates = &recorder->candidates;
    double sign = model_sign(recorder->model);
    bool is_full = candidates->count == recorder->most_candidates;
    if (is_full && sign * objective >= sign * candidates->items[candidates->count - 1].objective)
        return;
    int place = 0, count = recorder->model->variables.count;
    while (place < candidates->count &&
           distance_between(recorder->model, x, candidates->items[place].x, CANDIDATE_RADIUS) > CANDIDATE_RADIUS)
        place++;
    if (place < candidates->count && sign * objective >= sign * candidates->items[place].objective)
        return;
    if (place == candidates->count && !is_full)
        LIST_PUSH(recorder->arena, *candidates, (PoolPoint){.x = ALLOCATE(recorder->arena, double, count)});
    place = min_int(place, candidates->count - 1);
    PoolPoint point = {objective, candidates->items[place].x};
    COPY(point.x, x, count);
    for (; place > 0 && sign * objective < sign * candidates->items[place - 1].objective; place--)
        candidates->items[place] = candidates->items[place - 1];
    candidates->items[place] = point;
}

/* When the list is full, its middle gives way. */
static void keep_incumbent(Recorder *recorder, double objective, const double *x) {
    PoolPointList *incumbents = &recorder->incumbents;
    if (incumbents->count == MOST_INCUMBENTS) {
        PoolPoint *middle = incumbents->items + MOST_INCUMBENTS / 2;
        arena_free(recorder->arena, middle->x);
        COPY(middle, middle + 1, MOST_INCUMBENTS / 2 - 1);
        incumbents->count--;
    }
    PoolPoint point = {objective, DUPLICATE(recorder->arena, double, x, recorder->model->variables.count)};
    LIST_PUSH(recorder->arena, *incumbents, point);
}

void record_point(Recorder *recorder, double objective, const double *x, bool improves) {
    if (recorder && recorder->most_candidates > 0)
        offer_candidate(recorder, objective, x);
    if (!recorder || !improves)
        return;
    if (wants_report(recorder->options))
        keep_incumbent(recorder, objective, x);
    recorder->latest.values[SERIES_SECONDS] = context_seconds(arena_context(recorder->arena));
    recorder->latest.values[SERIES_OBJECTIVE] = objective;
    keep_latest(recorder);
}

void record_variables(Recorder *recorder, const int *places, int count) {
    if (!recorder)
        return;
    recorder->places.count = recorder->terms.count = 0;
    forget_shares(recorder);
    for (int j = 0; j < count; j++)
        LIST_PUSH(recorder->arena, recorder->places, places ? places[j] : j);
    box_map_destroy(recorder->boxes);
    recorder->boxes = NULL;
}

void record_root(Recorder *recorder, const Interval *before, const Interval *after) {
    if (!recorder || recorder->places.count == 0)
        return;
    for (int j = 0; j < recorder->places.count; j++)
        recorder->root_box[recorder->places.items[j]] = after[j];
    if (wants_report(recorder->options) && !recorder->boxes)
        recorder->boxes =
            box_map_create(recorder->arena, recorder->model, recorder->options, recorder->places, before, after);
}

void record_split(Recorder *recorder, int column) {
    if (!recorder)
        return;
    recorder->split_count++;
    if (column >= 0 && column < recorder->places.count)
        recorder->splits[recorder->places.items[column]]++;
}
