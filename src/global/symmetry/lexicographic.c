/* What follows from x being lexicographically no smaller than its image under each permutation: Schreier–Sims cuts
 * (Liberti and Ostrowski; Salvagnin) from the first move, and lexicographic reduction from the others. */
#include "global/symmetry/symmetry.h"

/* Ranges that creep inwards are left to the children. */
enum { MOST_PASSES = 10 };
/* A few are usual. A point that is left unsorted only spoils a heuristic, or alarms the tracer. */
enum { MOST_SORTING_PASSES = 1000 };
/* A known point has noise, which must not decide between values that are meant to be equal. */
static const double SORTING_GRID = 0x1p20;

/* In the normal form, variable j is node j, and a sum's terms come by increasing node. */
static void add_cut(Model *model, Move move) {
    Operand leader = {move.leader, 1.0}, follower = {move.follower, -1.0};
    Operand terms[] = {move.leader < move.follower ? leader : follower,
                       move.leader < move.follower ? follower : leader};
    int row = model_add_constraint(model, graph_sum(model->graph, 0.0, terms, 2), 0.0, INFINITY, "symmetry");
    model->constraints.items[row].is_cut = true;
}

static bool has_first_move(const Symmetry *symmetry, int end, Move move) {
    for (int p = 0; p < end; p++) {
        Move first = symmetry->permutations.items[p].moves[0];
        if (first.leader == move.leader && first.follower == move.follower)
            return true;
    }
    return false;
}

/* Whether its cut follows from two others. */
static bool is_implied(const Symmetry *symmetry, Move move) {
    int count = symmetry->permutations.count;
    for (int p = 0; p < count; p++) {
        Move first = symmetry->permutations.items[p].moves[0];
        if (first.leader == move.leader && has_first_move(symmetry, count, (Move){first.follower, move.follower}))
            return true;
    }
    return false;
}

Model *with_symmetry_cuts(Arena *arena, const Model *model, const Symmetry *symmetry) {
    Model *copy = DUPLICATE(arena, Model, model, 1);
    copy->arena = arena;
    copy->graph = graph_copy(arena, model->graph);
    copy->constraints.items = DUPLICATE(arena, Constraint, model->constraints.items, model->constraints.count);
    copy->constraints.capacity = model->constraints.count;
    int count = symmetry->permutations.count;
    for (int p = 0; p < count && !context_spend(arena_context(arena), count); p++) {
        Move first = symmetry->permutations.items[p].moves[0];
        if (!has_first_move(symmetry, p, first) && !is_implied(symmetry, first))
            add_cut(copy, first);
    }
    return copy;
}

static bool makes_larger(Permutation permutation, const double *x) {
    for (int k = 0; k < permutation.count; k++) {
        double own = rint(SORTING_GRID * x[permutation.moves[k].leader]);
        double other = rint(SORTING_GRID * x[permutation.moves[k].follower]);
        if (own != other)
            return other > own;
    }
    return false;
}

/* Each step makes the point larger. */
void symmetry_sort_point(const Symmetry *symmetry, double *x) {
    bool has_moved = true;
    for (int pass = 0; has_moved && pass < MOST_SORTING_PASSES; pass++) {
        has_moved = false;
        for (int p = 0; p < symmetry->permutations.count; p++) {
            Permutation permutation = symmetry->permutations.items[p];
            if (!makes_larger(permutation, x))
                continue;
            for (int k = 0; k < permutation.count; k++)
                symmetry->scratch[k] = x[permutation.moves[k].follower];
            for (int k = 0; k < permutation.count; k++)
                x[permutation.moves[k].leader] = symmetry->scratch[k];
            has_moved = true;
        }
    }
}

/* Bounds of continuous variables that cross by less than the tolerance may be meant to meet. */
static bool must_be_smaller(Move move, const Interval *box) {
    return box[move.leader].upper < box[move.follower].lower - FEASIBILITY_TOLERANCE;
}

static bool cannot_be_larger(Move move, const Interval *box) {
    return box[move.leader].upper <= box[move.follower].lower;
}

/* Whether the moves from this one on make the point larger, wherever it is in the box. */
static bool is_violated_from(Permutation permutation, int first, const Interval *box) {
    for (int k = first; k < permutation.count && cannot_be_larger(permutation.moves[k], box); k++)
        if (must_be_smaller(permutation.moves[k], box))
            return true;
    return false;
}

typedef struct Reducer {
    const Lifted *lifted;
    Propagation *propagation;
    Interval *box;
    bool has_changed;
} Reducer;

/* leader >= follower + margin, which the box does not refute. */
static void order_pair(Reducer *reducer, Move move, double margin) {
    Interval *box = reducer->box, leader = box[move.leader], follower = box[move.follower];
    Interval above = {min_real(follower.lower + margin, leader.upper), INFINITY};
    Interval below = {-INFINITY, max_real(leader.upper - margin, follower.lower)};
    if (above.lower > leader.lower)
        reducer->has_changed |= propagation_tighten(reducer->propagation, box, move.leader, above);
    if (below.upper < follower.upper)
        reducer->has_changed |= propagation_tighten(reducer->propagation, box, move.follower, below);
}

/* Every move up to the first that can decide the comparison must tie. That one must not lose, and if a tie there would
 * lose later, it must win. Returns false if the box is empty. */
static bool reduce(Reducer *reducer, Permutation permutation) {
    for (int k = 0; k < permutation.count; k++) {
        Move move = permutation.moves[k];
        if (must_be_smaller(move, reducer->box))
            return false;
        order_pair(reducer, move, 0.0);
        if (cannot_be_larger(move, reducer->box))
            continue;
        if (reducer->lifted->model->variables.items[move.leader].is_integer &&
            is_violated_from(permutation, k + 1, reducer->box))
            order_pair(reducer, move, 1.0);
        break;
    }
    return true;
}

bool propagate_symmetry(const Symmetry *symmetry, const Lifted *lifted, Propagation *propagation, Interval *box) {
    Reducer reducer = {lifted, propagation, box, true};
    for (int pass = 0; pass < MOST_PASSES && reducer.has_changed; pass++) {
        bool is_feasible = true;
        reducer.has_changed = false;
        for (int p = 0; p < symmetry->permutations.count && is_feasible; p++)
            is_feasible = reduce(&reducer, symmetry->permutations.items[p]);
        arena_context(lifted->graph->arena)->work += 10 * symmetry->permutations.count;
        if (!propagate(propagation, box) || !is_feasible)
            return false;
    }
    return true;
}
