/* The public calls that add many variables, terms or rows at once. */
#include "leadline/bulk.h"

#include "api/matrix_store.h"

typedef struct NewVariables {
    const leadline_variable_type *types;
    const double *lower, *upper;
    const char *const *names;
} NewVariables;

static Matrix add_variables(MatrixCall *call) {
    const NewVariables *given = call->arrays;
    Matrix column = matrix_zeros(call->algebra, call->rows, 1);
    for (int k = 0; k < column.rows; k++) {
        double lower = given->lower ? given->lower[k] : -INFINITY, upper = given->upper ? given->upper[k] : INFINITY;
        handle_require_bounds(&call->model->handle, "variable", call->model->model->variables.count, lower, upper);
        bool is_integer = given->types && api_model_is_integer_type(call->model, (int)given->types[k]);
        column.entries[k] =
            scalar_new_variable(call->algebra, lower, upper, is_integer, given->names ? given->names[k] : NULL);
    }
    return column;
}

leadline_matrix leadline_model_add_variables(leadline_model *model, int count, const leadline_variable_type *types,
                                             const double *lower, const double *upper, const char *const *names) {
    return call_for_matrix(add_variables,
                           (MatrixCall){model, .rows = count, .arrays = &(NewVariables){types, lower, upper, names}});
}

static void set_starts(MatrixCall *call) {
    Model *model = call->model->model;
    ALGEBRA_REQUIRE(call->algebra, call->numbers, "the start is NULL");
    for (int j = 0; j < model->variables.count; j++)
        ALGEBRA_REQUIRE(call->algebra, !isinf(call->numbers[j]), "the start of variable %d is infinite", j);
    for (int j = 0; j < model->variables.count; j++)
        model->variables.items[j].start = call->numbers[j];
}

leadline_error leadline_model_set_starts(leadline_model *model, const double *x) {
    return call_for_effect(set_starts, &(MatrixCall){model, .numbers = x});
}

typedef struct Combination {
    int part_count;
    const leadline_matrix *parts;
    int term_count;
    const int *targets, *sources;
    const double *weights;
} Combination;

/* Matrices laid end to end. */
typedef struct Parts {
    int count;
    Matrix *matrices;
    int64_t *starts; /* the number of each one's first entry, and last the number of all entries */
} Parts;

static Parts lay_out_parts(const MatrixCall *call, const Combination *given) {
    Arena *arena = call->algebra->arena;
    ALGEBRA_REQUIRE(call->algebra, given->part_count == 0 || (given->part_count > 0 && given->parts),
                    "the parts of a combination are NULL, or their count is negative");
    Parts parts = {given->part_count, ALLOCATE(arena, Matrix, given->part_count),
                   ALLOCATE(arena, int64_t, (size_t)given->part_count + 1)};
    for (int k = 0; k < parts.count; k++) {
        parts.matrices[k] = stored_matrix(call, given->parts[k]);
        parts.starts[k + 1] = parts.starts[k] + matrix_count(parts.matrices[k]);
    }
    return parts;
}

static Affine part_entry(const Parts *parts, int source) {
    int first = 0, last = parts->count;
    while (last - first > 1) {
        int middle = first + (last - first) / 2;
        if (parts->starts[middle] <= source)
            first = middle;
        else
            last = middle;
    }
    Matrix matrix = parts->matrices[first];
    int position = (int)(source - parts->starts[first]);
    return *matrix_at(matrix, position / matrix.columns, position % matrix.columns);
}

/* The terms of each target as a linked list, in their given order. It ends in −1. */
typedef struct TermLists {
    int *first, *next;
} TermLists;

static TermLists list_terms(Algebra *algebra, const Combination *given, int target_count, int64_t source_count) {
    ALGEBRA_REQUIRE(algebra, given->term_count == 0 || (given->term_count > 0 && given->sources),
                    "the sources of a combination are NULL, or their count is negative");
    TermLists lists = {ALLOCATE(algebra->arena, int, target_count), ALLOCATE(algebra->arena, int, given->term_count)};
    for (int target = 0; target < target_count; target++)
        lists.first[target] = -1;
    for (int k = given->term_count - 1; k >= 0; k--) {
        int target = given->targets ? given->targets[k] : k, source = given->sources[k];
        double weight = given->weights ? given->weights[k] : 1.0;
        ALGEBRA_REQUIRE(algebra, target >= 0 && target < target_count, "term %d has the target %d, outside the result",
                        k, target);
        ALGEBRA_REQUIRE(algebra, source >= 0 && source < source_count, "term %d has the source %d, outside the parts",
                        k, source);
        ALGEBRA_REQUIRE(algebra, isfinite(weight), "term %d has the weight %g; it must be finite", k, weight);
        lists.next[k] = lists.first[target];
        lists.first[target] = k;
    }
    return lists;
}

static Affine term_value(const Combination *given, const Parts *parts, int term) {
    return scalar_scale(given->weights ? given->weights[term] : 1.0, part_entry(parts, given->sources[term]));
}

static Affine sum_terms(Algebra *algebra, const Combination *given, const Parts *parts, const int *next, int first) {
    if (first >= 0 && next[first] < 0)
        return term_value(given, parts, first);
    scalar_sum_begin(algebra);
    for (int term = first; term >= 0; term = next[term])
        scalar_sum_add(algebra, 1.0, term_value(given, parts, term));
    return scalar_sum_end(algebra);
}

static Matrix combine(MatrixCall *call) {
    const Combination *given = call->arrays;
    Matrix result = matrix_zeros(call->algebra, call->rows, call->columns);
    Parts parts = lay_out_parts(call, given);
    TermLists lists = list_terms(call->algebra, given, matrix_count(result), parts.starts[parts.count]);
    for (int target = 0; target < matrix_count(result); target++)
        *matrix_at(result, target / result.columns, target % result.columns) =
            sum_terms(call->algebra, given, &parts, lists.next, lists.first[target]);
    return result;
}

leadline_matrix leadline_matrix_combine(leadline_model *model, int rows, int columns, int part_count,
                                        const leadline_matrix *parts, int term_count, const int *targets,
                                        const int *sources, const double *weights) {
    Combination given = {part_count, parts, term_count, targets, sources, weights};
    return call_for_matrix(combine, (MatrixCall){model, .rows = rows, .columns = columns, .arrays = &given});
}

typedef struct EntryRows {
    const char *const *names;
    int *constraints;
} EntryRows;

/* From −g >= −b to g <= b. */
static void turn_row(Algebra *algebra, Slot *slot) {
    Constraint *row = &algebra->model->constraints.items[slot->row];
    scalar_sum_begin(algebra);
    scalar_sum_add(algebra, -1.0, scalar_of_node(algebra, row->body));
    row->body = scalar_node(algebra, scalar_sum_end(algebra));
    row->upper = 0.0 - row->lower;
    row->lower = -INFINITY;
    slot->share = -slot->share;
}

static void impose_named_entries(MatrixCall *call) {
    const EntryRows *given = call->arrays;
    Model *model = call->model->model;
    IntList indices = relation_argument(call, 0);
    StoredRelation *stored = indices.count == 1 ? &call->model->store->relations.items[indices.items[0]] : NULL;
    ALGEBRA_REQUIRE(call->algebra,
                    stored && (stored->relation.kind == RELATION_NONNEGATIVE || stored->relation.kind == RELATION_ZERO),
                    "only a single comparison has entries to name");
    ALGEBRA_REQUIRE(call->algebra, !stored->is_imposed, "the comparison has been imposed before");
    impose_stored(call, indices.items[0], NULL);
    Matrix body = stored->relation.body;
    for (int k = 0; k < matrix_count(body); k++) {
        Slot *slot = &stored->placement.slots[k % body.columns * body.rows + k / body.columns];
        int row = slot->row;
        if (row >= 0 && stored->is_at_most)
            turn_row(call->algebra, slot);
        if (given->constraints)
            given->constraints[k] = row;
        if (given->names && row >= 0 && !model->constraints.items[row].name)
            model->constraints.items[row].name = arena_string(model->arena, given->names[k]);
    }
}

leadline_error leadline_model_impose_entries(leadline_model *model, leadline_relation comparison,
                                             const char *const *names, int *constraints) {
    return call_for_effect(impose_named_entries,
                           &(MatrixCall){model, .relations = {comparison}, .arrays = &(EntryRows){names, constraints}});
}
