/* Intervals overestimate where a column occurs twice. So a quadratic row gets a twin that only propagates, in which
 * a x² + b x is a completed square, and x y + x z + b x is x (y + z + b). */
#include "global/lift/lifter.h"

/* Longer rows rarely tighten anything, and their twins would cost as much as they do. */
enum { LONGEST_GROUPED_ROW = 250 };

/* weight · left · right, where right is −1 in a linear part. */
typedef struct Parts {
    ProductList list;
    EntryList twin, factor;
    double constant;
} Parts;

static Product product_of(const Lifted *lifted, Entry entry) {
    int index = lifted->columns.items[entry.index].term;
    const Term *term = index >= 0 ? &lifted->terms.items[index] : NULL;
    if (term && (term->op == OP_MULTIPLY || is_square(term))) {
        Scaled left = term->operands[0], right = term->operands[term->arity - 1];
        if (is_plain(left) && is_plain(right))
            return (Product){left.column, right.column, entry.value};
    }
    return (Product){entry.index, -1, entry.value};
}

static bool has_factor(Product part, int column) {
    return part.left == column || part.right == column;
}

/* The column in most parts, if one that is not binary is in two. */
static int most_repeated(Lifter *lifter, const Parts *parts) {
    int best = -1, most = 1;
    for (int k = 0; k < parts->list.count; k++) {
        Product part = parts->list.items[k];
        for (int i = 0; i < 2 && part.right >= 0; i++) {
            int column = i == 0 ? part.left : part.right, count = 0;
            if (is_binary(lifter->lifted, column))
                continue;
            for (int other = 0; other < parts->list.count; other++)
                count += has_factor(parts->list.items[other], column);
            context_spend(arena_context(lifter->arena), parts->list.count);
            if (count > most) {
                most = count;
                best = column;
            }
        }
    }
    return best;
}

/* Moves the parts that hold the column into the twin. */
static void group(Lifter *lifter, Parts *parts, int column) {
    double linear = 0.0;
    int kept = 0;
    parts->factor.count = 0;
    for (int k = 0; k < parts->list.count; k++) {
        Product part = parts->list.items[k];
        if (!has_factor(part, column))
            parts->list.items[kept++] = part;
        else if (part.right < 0)
            linear += part.weight;
        else
            LIST_PUSH(lifter->scratch, parts->factor,
                      (Entry){part.left == column ? part.right : part.left, part.weight});
    }
    parts->list.count = kept;
    sort_entries_by_index(parts->factor.items, parts->factor.count);
    Entry first = parts->factor.items[0], grouped = {-1, 1.0};
    if (parts->factor.count == 1 && first.index == column) {
        double shift = linear / (2.0 * first.value);
        grouped = (Entry){lifter_square(lifter, (Scaled){column, 1.0, shift}), first.value};
        parts->constant -= first.value * shift * shift;
    } else {
        Expr sum =
            lifter_scaled_expr(lifter, lifter_scaled_sum(lifter, parts->factor.items, parts->factor.count, linear));
        Expr own = lifter->lifted->columns.items[column].expr;
        grouped.index = lifter_column(lifter, graph_binary(lifter->lifted->graph, OP_MULTIPLY, own, sum));
    }
    LIST_PUSH(lifter->scratch, parts->twin, grouped);
}

static void add_twin(Lifter *lifter, Parts *parts, int row) {
    const Lifted *lifted = lifter->lifted;
    for (int k = 0; k < parts->list.count; k++) {
        Product part = parts->list.items[k];
        int column = part.right < 0 ? part.left : lifter_product(lifter, part.left, part.right);
        LIST_PUSH(lifter->scratch, parts->twin, (Entry){column, part.weight});
    }
    int count = merge_entries(parts->twin.items, parts->twin.count);
    LiftedRow twin = lifted->rows.items[row];
    twin.is_relaxed = false;
    twin.constant += parts->constant;
    lifter_add_row(lifter, parts->twin.items, count, twin);
}

void add_grouped_rows(Lifter *lifter) {
    const Lifted *lifted = lifter->lifted;
    Parts parts = {0};
    for (int row = 0, count = lifted->rows.count; row < count && !arena_context(lifter->arena)->stopped; row++) {
        int length = sparse_line_length(&lifted->matrix, row);
        bool is_given = lifted->rows.items[row].is_constraint || row == OBJECTIVE_ROW;
        int last = length > 0 ? sparse_line(&lifted->matrix, row)[length - 1].index : -1;
        bool is_definition = last >= 0 && lifted->columns.items[last].row == row;
        if (length > LONGEST_GROUPED_ROW || !(is_given || is_definition))
            continue;
        parts.list.count = parts.twin.count = 0;
        parts.constant = 0.0;
        for (int k = 0; k < length; k++)
            LIST_PUSH(lifter->scratch, parts.list, product_of(lifted, sparse_line(&lifted->matrix, row)[k]));
        for (int column = most_repeated(lifter, &parts); column >= 0; column = most_repeated(lifter, &parts))
            group(lifter, &parts, column);
        if (parts.twin.count > 0)
            add_twin(lifter, &parts, row);
    }
}
