#include "global/restart.h"

#include "global/symmetry/symmetry.h"
#include "model/fingerprint.h"
#include "tree/campaign.h"

/* The cuts of the root have to be found again, which only a much smaller problem repays. */
static const double LEAST_FIXED_SHARE = 0.2;
enum { LEAST_FIXED_COUNT = 10 };
/* With a smaller relative gap, a few nodes are likely to close it. */
static const double LEAST_GAP = 2e-3;

static bool has_fixed_many(const Search *search) {
    int fixed = 0;
    for (int j = 0; j < search->lifted->variable_count; j++)
        fixed += search->lifted->model->variables.items[j].is_integer && interval_is_point(search->visit->box[j]);
    return fixed >= LEAST_FIXED_COUNT && fixed >= LEAST_FIXED_SHARE * search->integer_count;
}

static bool has_wide_gap(const Search *search) {
    return tree_cutoff(search->tree) - search->visit->bound >= LEAST_GAP * fabs(search->visit->bound);
}

static void record_box(Campaign *campaign, Arena *arena, const Model *model, const Interval *box) {
    size_t begun = pack_block_begin(&campaign->preamble);
    pack_word(&campaign->preamble, fingerprint_model(arena, model));
    for (int j = 0; j < model->variables.count; j++) {
        pack_real(&campaign->preamble, box[j].lower);
        pack_real(&campaign->preamble, box[j].upper);
    }
    pack_block_end(&campaign->preamble, begun);
}

bool restart_if_worthwhile(Search *search) {
    if (!search_is_at_root(search) || search->is_nested || !search->options->presolve || search->conic ||
        search->presolved->unbounded_if_feasible || tree_is_stopping(search->tree) || !has_wide_gap(search) ||
        !has_fixed_many(search))
        return false;
    Presolved *successor = presolve_again(search->lasting, search->job, search->presolved, search->visit->box,
                                          tree_traced_point(search->tree));
    /* An empty box only shows that nothing beats the incumbent, and the tree knows how to say that. */
    if (!successor || search->context->stopped)
        return false;
    if (search->job->campaign)
        record_box(search->job->campaign, search->arena, search->presolved->model, search->visit->box);
    search->successor = successor;
    tree_end_for_restart(search->tree);
    return true;
}

/* NULL if the box is of another problem, as after a presolve that was cut short, or if it leaves no point. */
static Presolved *repeat_restart(Arena *arena, const Job *job, Presolved *presolved, Unpacker *record) {
    int count = presolved->model->variables.count;
    if (unpack_word(record) != fingerprint_model(arena, presolved->model))
        return NULL;
    Interval *box = ALLOCATE(arena, Interval, count);
    const double *known_point = presolved->known_point;
    for (int j = 0; j < count; j++) {
        box[j].lower = unpack_number(record);
        box[j].upper = unpack_number(record);
        known_point = known_point && interval_contains(box[j], known_point[j]) ? known_point : NULL;
    }
    return presolve_again(arena, job, presolved, box, known_point);
}

Presolved *repeat_restarts(Arena *arena, const Job *job, Presolved *presolved) {
    if (!job->campaign || !presolved->model)
        return presolved;
    Unpacker records = {job->context, "the record of restarts", packed(&job->campaign->preamble)};
    while (records.rest.size > 0) {
        Unpacker record = unpack_block(&records);
        Presolved *successor = repeat_restart(arena, job, presolved, &record);
        presolved = successor ? successor : presolved;
    }
    return presolved;
}

void inherit_incumbent(Search *search) {
    const Result *result = &search->job->result;
    if (!result->has_point)
        return;
    int count = search->lifted->variable_count;
    search->incumbent = ALLOCATE(search->arena, double, count);
    search->incumbent_value = model_sign(search->job->model) * result->objective;
    for (int j = 0; j < count; j++)
        search->incumbent[j] = result->x[search->presolved->original_variable[j]];
    if (search->symmetry)
        symmetry_sort_point(search->symmetry, search->incumbent);
}
