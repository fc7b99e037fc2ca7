#include "global/quadratic/warm_starts.h"

enum { KEPT_STARTS = 48 };

typedef struct WarmStart {
    double width; /* summed over the box */
    int64_t last_use;
    int uses;
    Interval *box;
    double *factor; /* by number */
    double penalty;
    ScoredCutList cuts; /* with their multipliers */
} WarmStart;

typedef struct WarmStarts {
    WarmStart items[KEPT_STARTS];
    int count;
    int64_t clock;
} WarmStarts;

/* One whose children have both been solved goes first, and the first of all stays, as it fits most nodes. */
static WarmStart *free_place(Moments *moments) {
    WarmStarts *starts = moments->warm_starts;
    WarmStart *oldest = NULL;
    for (int k = 1; k < starts->count; k++) {
        if (starts->items[k].uses >= 2)
            return &starts->items[k];
        if (!oldest || starts->items[k].last_use < oldest->last_use)
            oldest = &starts->items[k];
    }
    if (starts->count == KEPT_STARTS)
        return oldest;
    int count = moments->search->lifted->variable_count;
    starts->items[starts->count].box = ALLOCATE(moments->arena, Interval, count);
    starts->items[starts->count].factor = ALLOCATE(moments->arena, double, (count + 1) * moments->program->rank);
    return &starts->items[starts->count++];
}

static double total_width(const Moments *moments) {
    double width = 0.0;
    for (int j = 0; j < moments->search->lifted->variable_count; j++)
        width += moments->box[j].upper - moments->box[j].lower;
    return width;
}

void save_warm_start(Moments *moments) {
    if (!moments->warm_starts)
        moments->warm_starts = ALLOCATE(moments->arena, WarmStarts, 1);
    const LowRank *program = moments->program;
    WarmStart *start = free_place(moments);
    start->width = total_width(moments);
    start->last_use = ++moments->warm_starts->clock;
    start->uses = start->cuts.count = 0;
    start->penalty = program->penalty;
    COPY(start->box, moments->box, moments->search->lifted->variable_count);
    for (int slot = 0; slot < program->size; slot++)
        COPY(start->factor + moments->numbers[slot] * program->rank, program->factor + slot * program->rank,
             program->rank);
    for (int k = 0; k < moments->cuts.count; k++)
        if (program->rows.items[k + 1].multiplier != 0.0)
            LIST_PUSH(moments->arena, start->cuts,
                      (ScoredCut){moments->cuts.items[k], program->rows.items[k + 1].multiplier});
}

static bool fits(const Moments *moments, const WarmStart *start) {
    const Interval *box = moments->box;
    for (int j = 0; j < moments->search->lifted->variable_count; j++)
        if (box[j].lower < start->box[j].lower || box[j].upper > start->box[j].upper)
            return false;
    return true;
}

bool load_warm_start(Moments *moments) {
    WarmStarts *starts = moments->warm_starts;
    WarmStart *start = NULL;
    for (int k = 0; starts && k < starts->count; k++)
        if ((!start || starts->items[k].width <= start->width) && fits(moments, &starts->items[k]))
            start = &starts->items[k];
    if (!start)
        return false;
    LowRank *program = moments->program;
    start->last_use = ++starts->clock;
    start->uses++;
    program->penalty = start->penalty;
    for (int slot = 0; slot < program->size; slot++)
        COPY(program->factor + slot * program->rank, start->factor + moments->numbers[slot] * program->rank,
             program->rank);
    for (int k = 0; k < start->cuts.count; k++)
        moments_add_cut(moments, start->cuts.items[k].cut, start->cuts.items[k].score);
    return true;
}
