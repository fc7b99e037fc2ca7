/* Writes the objective, the rows and the cuts in the coordinates of a box, and keeps the set of cuts. */
#include "global/quadratic/moments.h"

/* Every cut leans on the unit diagonal, so that is held more firmly than they are, as are other equalities. */
static const double DIAGONAL_EMPHASIS = 10.0, EQUALITY_EMPHASIS = 3.0;
/* A cut with no multiplier is dropped once it is this slack. */
static const double DROPPED_SLACK = 0.002;

/* The rank of the factor. It is well above that of the solutions, as the descent is much quicker with room to turn. */
enum { SMALL_SIZE = 64, SMALL_RANK = 24, RANK = 48 };

Moments *moments_create(Arena *arena, Search *search, const QuadraticFunctions *functions) {
    int size = search->lifted->variable_count + 1;
    Moments *moments = ALLOCATE(arena, Moments, 1);
    *moments = (Moments){.search = search, .arena = arena, .functions = *functions};
    moments->program = low_rank_create(arena, size, size <= SMALL_SIZE ? min_int(padded(size), SMALL_RANK) : RANK);
    moments->coordinates = ALLOCATE(arena, Coordinate, size);
    moments->numbers = ALLOCATE(arena, int, size);
    moments->rows = ALLOCATE(arena, BoxRow, functions->linear_rows.count);
    moments->rounding_box = ALLOCATE(arena, Interval, search->lifted->columns.count);
    moments->point = ALLOCATE(arena, double, size);
    return moments;
}

static void place_variables(Moments *moments, const Interval *box) {
    const Lifted *lifted = moments->search->lifted;
    int size = 1;
    moments->coordinates[0] = (Coordinate){0, 0.0, 1.0, true};
    for (int j = 0; j < lifted->variable_count; j++) {
        Interval range = box[j];
        double middle = 0.5 * range.lower + 0.5 * range.upper;
        double radius = interval_abs(interval_subtract(range, interval_point(middle))).upper;
        bool is_two_valued = lifted->columns.items[j].is_integer && is_whole(range.lower) && radius == 0.5 &&
                             range.upper - range.lower == 1.0;
        moments->coordinates[j + 1] = (Coordinate){radius > 0.0 ? size : 0, middle, radius, is_two_valued};
        if (radius > 0.0)
            moments->numbers[size++] = j + 1;
    }
    low_rank_reset(moments->program, size);
}

static double reach(const Coordinate *coordinate) {
    return fabs(coordinate->middle) + coordinate->radius;
}

static void add_term(Moments *moments, MatrixForm *form, int slot, int other_slot, double value) {
    if (slot == other_slot && moments->coordinates[moments->numbers[slot]].is_two_valued)
        form->constant += value;
    else if (value != 0.0)
        LIST_PUSH(moments->arena, moments->entries, (Entry){low_rank_place(moments->program, slot, other_slot), value});
}

static MatrixForm finish_form(Moments *moments, MatrixForm form) {
    form.entries = moments->entries.items;
    form.count = merge_entries(moments->entries.items, moments->entries.count);
    form.magnitude *= (moments->entries.count + 1.0) / (form.count + 1.0); /* merged terms rounded too */
    moments->entries.count = 0;
    return form;
}

/* sign · (body − side) */
static MatrixForm quadratic_form(Moments *moments, const Quadratic *body, double sign, double side) {
    MatrixForm form = {.constant = sign * (body->constant - side), .magnitude = fabs(body->constant) + fabs(side)};
    for (int k = 0; k < body->linear.count; k++) {
        const Coordinate *x = &moments->coordinates[body->linear.items[k].index + 1];
        double weight = sign * body->linear.items[k].value;
        form.constant += weight * x->middle;
        add_term(moments, &form, 0, x->slot, weight * x->radius);
        form.magnitude += fabs(weight) * reach(x);
    }
    for (int k = 0; k < body->products.count; k++) {
        Product product = body->products.items[k];
        const Coordinate *x = &moments->coordinates[product.left + 1], *y = &moments->coordinates[product.right + 1];
        double weight = sign * product.weight;
        form.constant += weight * x->middle * y->middle;
        add_term(moments, &form, 0, x->slot, weight * x->radius * y->middle);
        add_term(moments, &form, 0, y->slot, weight * x->middle * y->radius);
        add_term(moments, &form, x->slot, y->slot, weight * x->radius * y->radius);
        form.magnitude += fabs(weight) * reach(x) * reach(y);
    }
    int term_count = body->linear.count + body->products.count;
    form.magnitude *= (term_count + 1.0) / (min_int(moments->entries.count, term_count) + 1.0);
    context_spend(moments->search->context, 100 * term_count);
    return finish_form(moments, form);
}

static void place_linear_row(Moments *moments, int row) {
    const QuadraticFunction *function = &moments->functions.linear_rows.items[row];
    double centre = function->body.constant, radius = 0.0, magnitude = fabs(centre);
    bool is_integral = is_whole(centre);
    for (int k = 0; k < function->body.linear.count; k++) {
        Entry entry = function->body.linear.items[k];
        const Coordinate *x = &moments->coordinates[entry.index + 1];
        centre += entry.value * x->middle;
        radius += fabs(entry.value) * x->radius;
        magnitude += fabs(entry.value) * reach(x);
        is_integral &= is_whole(entry.value) && moments->search->lifted->columns.items[entry.index].is_integer;
        if (x->slot > 0)
            LIST_PUSH(moments->arena, moments->entries, (Entry){x->slot, entry.value * x->radius});
    }
    sparse_append_line(moments->arena, &moments->row_entries, moments->entries.items, moments->entries.count);
    moments->entries.count = 0;

    Interval sides = {function->sides.lower - centre, function->sides.upper - centre};
    Interval values = interval_intersect(sides, (Interval){-radius, radius});
    bool can_bind = radius > 0.0 && (sides.lower > -radius || sides.upper < radius);
    bool is_two_valued = can_bind && is_integral && magnitude < 1.0 / FLT_EPSILON &&
                         values.upper - values.lower == 1.0 && is_whole(values.lower + centre);
    if (is_two_valued)
        sides = values;
    else if (!can_bind || !interval_is_point(sides))
        sides = (Interval){can_bind && sides.lower > -radius ? sides.lower : -INFINITY,
                           can_bind && sides.upper < radius ? sides.upper : INFINITY};
    /* A side that binds is no larger than the row's terms, unless the box is empty. */
    double side_size =
        max_real(isinf(sides.lower) ? 0.0 : fabs(sides.lower), isinf(sides.upper) ? 0.0 : fabs(sides.upper));
    moments->rows[row] = (BoxRow){sides, (function->body.linear.count + 1) * (magnitude + side_size), is_two_valued};
}

static void add_equality(Moments *moments, int row) {
    int count = sparse_line_length(&moments->row_entries, row);
    LIST_RESERVE(moments->arena, moments->entries, count + 1);
    COPY(moments->entries.items, sparse_line(&moments->row_entries, row), count);
    moments->entries.items[count] = (Entry){0, -moments->rows[row].sides.lower};
    low_rank_add_null_vector(moments->program,
                             (MatrixForm){moments->entries.items, count + 1, 0.0, moments->rows[row].magnitude});
    moments->rows[row].sides = INTERVAL_ALL;
}

static int *table_place(const Moments *moments, const MomentCut *cut) {
    uint64_t words[2];
    _Static_assert(sizeof words == sizeof *cut, "a cut is hashed as two words");
    memcpy(words, cut, sizeof words);
    uint64_t mask = (uint64_t)moments->table.count - 1, place = mix_bits(hash_integer(words[0], words[1])) & mask;
    while (moments->table.items[place] != 0 &&
           memcmp(&moments->cuts.items[moments->table.items[place] - 1], cut, sizeof *cut) != 0)
        place = (place + 1) & mask;
    return &moments->table.items[place];
}

static void index_cuts(Moments *moments) {
    int size = 64;
    while (size < 4 * moments->cuts.count)
        size *= 2;
    LIST_RESERVE(moments->arena, moments->table, size);
    moments->table.count = size;
    CLEAR(moments->table.items, size);
    for (int k = 0; k < moments->cuts.count; k++)
        *table_place(moments, &moments->cuts.items[k]) = k + 1;
    context_spend(moments->search->context, 10 * moments->cuts.count);
}

bool moments_has_cut(const Moments *moments, const MomentCut *cut) {
    return *table_place(moments, cut) != 0;
}

void moments_begin(Moments *moments, const Interval *box) {
    moments->box = box;
    place_variables(moments, box);
    MatrixForm objective = quadratic_form(moments, &moments->functions.objective.body, 1.0, 0.0);
    low_rank_add_row(moments->program, objective, false, 1.0, -1.0);
    moments->objective_size = 0.0;
    for (int k = 0; k < objective.count; k++)
        moments->objective_size += fabs(objective.entries[k].value);
    moments->row_entries.line_count = moments->cuts.count = 0;
    index_cuts(moments);
    for (int row = 0; row < moments->functions.linear_rows.count; row++) {
        place_linear_row(moments, row);
        if (interval_is_point(moments->rows[row].sides) && !moments->search->context->stopped)
            add_equality(moments, row);
    }
}

/* constant + sign · entries · s */
typedef struct Factor {
    const Entry *entries;
    int count;
    double constant, sign, magnitude;
} Factor;

static Factor side_factor(const Moments *moments, int side) {
    int row = side / 2;
    Interval sides = moments->rows[row].sides;
    return (Factor){sparse_line(&moments->row_entries, row), sparse_line_length(&moments->row_entries, row),
                    side % 2 ? sides.upper : -sides.lower, literal_sign(side), moments->rows[row].magnitude};
}

/* A form with no entries if a side is missing. */
static MatrixForm product_form(Moments *moments, Factor left, Factor right) {
    MatrixForm form = {.constant = left.constant * right.constant, .magnitude = left.magnitude * right.magnitude};
    if (isinf(left.constant) || isinf(right.constant))
        return form;
    for (int k = 0; k < right.count; k++)
        add_term(moments, &form, 0, right.entries[k].index, left.constant * right.sign * right.entries[k].value);
    for (int i = 0; i < left.count; i++) {
        double value = left.sign * left.entries[i].value;
        add_term(moments, &form, 0, left.entries[i].index, value * right.constant);
        for (int k = 0; k < right.count; k++)
            add_term(moments, &form, left.entries[i].index, right.entries[k].index,
                     value * right.sign * right.entries[k].value);
    }
    return finish_form(moments, form);
}

static int slot_of(const Moments *moments, Literal literal) {
    return moments->coordinates[literal / 2].slot;
}

/* The sum is linear in each coordinate, so it is least at a corner of the cube, where it is ((Σ s)² − k)/2. */
static MatrixForm clique_form(Moments *moments, const MomentCut *cut) {
    MatrixForm form = {.constant = 0.5 * (cut->count - 1), .magnitude = 0.5 * cut->count * cut->count};
    for (int i = 0; i < cut->count; i++)
        for (int k = i + 1; k < cut->count; k++)
            add_term(moments, &form, slot_of(moments, cut->members[i]), slot_of(moments, cut->members[k]),
                     literal_sign(cut->members[i] ^ cut->members[k]));
    return finish_form(moments, form);
}

static MatrixForm cut_form(Moments *moments, const MomentCut *cut, bool *is_equality) {
    int first = cut->members[0];
    switch ((MomentKind)cut->kind) {
    case MOMENT_DIAGONAL: {
        const Coordinate *x = &moments->coordinates[first];
        *is_equality = x->is_two_valued;
        if (x->radius > 0.0)
            LIST_PUSH(moments->arena, moments->entries,
                      (Entry){low_rank_place(moments->program, x->slot, x->slot), -1});
        return finish_form(moments, (MatrixForm){.constant = 1.0, .magnitude = 2.0});
    }
    case MOMENT_RANGE:
        *is_equality = moments->rows[first].is_two_valued;
        return product_form(moments, side_factor(moments, 2 * first), side_factor(moments, 2 * first + 1));
    case MOMENT_QUADRATIC: {
        const QuadraticFunction *row = &moments->functions.quadratic_rows.items[first / 2];
        *is_equality = interval_is_point(row->sides);
        return quadratic_form(moments, &row->body, literal_sign(first),
                              first % 2 ? row->sides.upper : row->sides.lower);
    }
    case MOMENT_PRODUCT: {
        Entry entry = {slot_of(moments, cut->members[1]), 1.0};
        return product_form(moments, side_factor(moments, first),
                            (Factor){&entry, 1, 1.0, literal_sign(cut->members[1]), 2.0});
    }
    default:
        return clique_form(moments, cut);
    }
}

/* A fixed variable takes the place of s₀ or −s₀, as it lies in the upper or the lower half of its first range. Either
 * would be valid; this keeps the cut's meaning. */
static Literal resolve_literal(const Moments *moments, Literal literal) {
    const Coordinate *x = &moments->coordinates[literal / 2];
    if (x->radius > 0.0)
        return literal;
    const Variable *variable = &moments->search->lifted->model->variables.items[literal / 2 - 1];
    return make_literal(0, (x->middle - variable->lower < variable->upper - x->middle) != literal % 2);
}

/* Brings a clique to one form: sorted, with its first literal positive. Returns false if it has s₀ twice. */
static bool normalize_clique(const Moments *moments, MomentCut *cut) {
    int literals[LARGEST_CLIQUE];
    for (int i = 0; i < cut->count; i++)
        literals[i] = resolve_literal(moments, cut->members[i]);
    sort_ints(literals, cut->count);
    for (int i = 0; i < cut->count; i++)
        cut->members[i] = (Literal)(literals[i] ^ (literals[0] % 2));
    return cut->members[1] / 2 != 0;
}

void moments_add_cut(Moments *moments, MomentCut cut, double multiplier) {
    if (cut.kind == MOMENT_CLIQUE && !normalize_clique(moments, &cut))
        return;
    if (cut.kind == MOMENT_PRODUCT)
        cut.members[1] = resolve_literal(moments, cut.members[1]);
    int *place = table_place(moments, &cut);
    if (*place != 0) {
        moments->program->rows.items[*place].multiplier += multiplier;
        return;
    }
    bool is_equality = false;
    MatrixForm form = cut_form(moments, &cut, &is_equality);
    if (form.count == 0)
        return;
    double emphasis = cut.kind == MOMENT_DIAGONAL ? DIAGONAL_EMPHASIS : is_equality ? EQUALITY_EMPHASIS : 1.0;
    low_rank_add_row(moments->program, form, is_equality, emphasis, multiplier);
    LIST_PUSH(moments->arena, moments->cuts, cut);
    *place = moments->cuts.count;
    if (2 * moments->cuts.count > moments->table.count)
        index_cuts(moments);
    context_spend(moments->search->context, 100 + 20 * form.count);
}

static void add_model_row(Moments *moments, MomentKind kind, int member) {
    moments_add_cut(moments, (MomentCut){kind, 1, {(uint16_t)member}}, 0.0);
}

void moments_add_model_rows(Moments *moments) {
    for (int slot = 0; slot < moments->program->size; slot++)
        add_model_row(moments, MOMENT_DIAGONAL, moments->numbers[slot]);
    for (int row = 0; row < moments->functions.linear_rows.count && !moments->search->context->stopped; row++)
        add_model_row(moments, MOMENT_RANGE, row);
    for (int row = 0; row < moments->functions.quadratic_rows.count && !moments->search->context->stopped; row++) {
        Interval sides = moments->functions.quadratic_rows.items[row].sides;
        if (isfinite(sides.lower))
            add_model_row(moments, MOMENT_QUADRATIC, 2 * row);
        if (isfinite(sides.upper) && !interval_is_point(sides))
            add_model_row(moments, MOMENT_QUADRATIC, 2 * row + 1);
    }
}

void moments_drop_slack_cuts(Moments *moments) {
    int count = moments->cuts.count, kept = 0;
    LIST_RESERVE(moments->arena, moments->is_deleted, count + 1);
    bool *is_deleted = moments->is_deleted.items;
    is_deleted[0] = false;
    for (int k = 0; k < count; k++) {
        const LowRankRow *row = &moments->program->rows.items[k + 1];
        is_deleted[k + 1] = moments->cuts.items[k].kind >= MOMENT_PRODUCT && row->multiplier == 0.0 &&
                            row->value * sqrt(row->weight) > DROPPED_SLACK;
        if (!is_deleted[k + 1])
            moments->cuts.items[kept++] = moments->cuts.items[k];
    }
    moments->cuts.count = kept;
    low_rank_delete_rows(moments->program, is_deleted);
    index_cuts(moments);
}
