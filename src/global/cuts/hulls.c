/* Facets of multilinear hulls. A block is a few factors, with every column that is a product of some of them. The hull
 * of those products over a box is that of their values at its corners, so a small LP over the polar of the corners
 * finds the facet that a point violates most. It holds whichever way the lifting split the products into pairs. */
#include "global/cuts/separation.h"

enum { MOST_FACTORS = 6, MOST_CORNERS = 1 << MOST_FACTORS, MOST_BLOCKS = 300 };
/* A block takes in another factor, up to so many, if that brings it this many more products. */
enum { GROWN_FACTORS = 5, LEAST_NEW_PRODUCTS = 3 };
/* Setting up an LP, for each corner. */
enum { WORK_PER_CORNER = 600 };
/* The point's distance from the hull's centre, where that of the facet is 1. */
static const double LEAST_GAUGE = 1.001;
/* A weight this small next to the largest is the LP's noise. */
static const double NEGLIGIBLE_WEIGHT = 1e-7;

typedef struct Monomial {
    int count;
    int factors[MOST_FACTORS];
} Monomial;

typedef struct Block {
    Monomial whole;
    int count;
    int columns[MOST_CORNERS], subsets[MOST_CORNERS]; /* which of the block's factors each column holds */
} Block;

typedef struct Hulls {
    Arena *arena;
    Monomial *monomials;  /* by column; a bounded column that is no product is its own factor, and others have none */
    SparseMatrix holders; /* for each factor, the columns that hold it */
    LIST(Block) blocks;
} Hulls;

/* Returns false, with the monomial as it was, if it has the factor already or is full. */
static bool add_factor(Monomial *monomial, int factor) {
    for (int k = 0; k < monomial->count; k++)
        if (monomial->factors[k] == factor)
            return false;
    if (monomial->count == MOST_FACTORS)
        return false;
    monomial->factors[monomial->count++] = factor;
    return true;
}

static void join_factors(Monomial *monomials, const Lifted *lifted, const Term *term) {
    const Scaled parts[] = {term->result, term->operands[0], term->operands[1]};
    for (int k = 0; k < COUNT_OF(parts); k++)
        if (!is_plain(parts[k]) || parts[k].column >= lifted->relaxed_count || monomials[parts[k].column].count == 0)
            return;
    Monomial product = monomials[parts[1].column], right = monomials[parts[2].column];
    for (int k = 0; k < right.count; k++)
        if (!add_factor(&product, right.factors[k]))
            return;
    monomials[term->result.column] = product;
}

static void find_monomials(Hulls *hulls, const Lifted *lifted) {
    int count = lifted->relaxed_count;
    Monomial *monomials = hulls->monomials = ALLOCATE(hulls->arena, Monomial, count);
    for (int j = 0; j < count; j++)
        monomials[j] = (Monomial){interval_abs(lifted->box.items[j]).upper < HUGE_BOUND, {j}};
    for (int pass = 1; pass < MOST_FACTORS; pass++) /* a term may come before those of its operands */
        for (int t = 0; t < lifted->terms.count; t++)
            if (lifted->terms.items[t].op == OP_MULTIPLY)
                join_factors(monomials, lifted, &lifted->terms.items[t]);
    SparseMatrix factors = {0};
    for (int j = 0; j < count; j++) {
        Entry line[MOST_FACTORS];
        for (int k = 0; k < monomials[j].count; k++)
            line[k] = (Entry){monomials[j].factors[k], 1.0};
        sparse_append_line(hulls->arena, &factors, line, monomials[j].count);
    }
    sparse_transpose(hulls->arena, &factors, count, &hulls->holders);
}

/* Returns the subset of the block's factors that the monomial holds, and lists its others. */
static int overlap(const Monomial *whole, const Monomial *monomial, Monomial *others) {
    int subset = 0;
    others->count = 0;
    for (int k = 0; k < monomial->count; k++) {
        int place = 0;
        while (place < whole->count && whole->factors[place] != monomial->factors[k])
            place++;
        if (place < whole->count)
            subset |= 1 << place;
        else
            add_factor(others, monomial->factors[k]);
    }
    return subset;
}

/* Lists the block's columns. Returns the factor that would bring it most others, or −1 if none brings enough. */
static int fill_block(const Hulls *hulls, Block *block, EntryList *votes) {
    uint64_t listed = 0;
    block->count = votes->count = 0;
    for (int k = 0; k < block->whole.count; k++)
        for (int h = 0; h < sparse_line_length(&hulls->holders, block->whole.factors[k]); h++) {
            int column = sparse_line(&hulls->holders, block->whole.factors[k])[h].index;
            Monomial others;
            int subset = overlap(&block->whole, &hulls->monomials[column], &others);
            if (others.count == 1 && subset >> k == 1)
                LIST_PUSH(hulls->arena, *votes, (Entry){others.factors[0], -1.0});
            if (others.count == 0 && !(listed >> subset & 1)) {
                listed |= (uint64_t)1 << subset;
                block->columns[block->count] = column;
                block->subsets[block->count++] = subset;
            }
            arena_context(hulls->arena)->work += 20;
        }
    if (votes->count == 0)
        return -1;
    votes->count = merge_entries(votes->items, votes->count);
    sort_entries_by_value(votes->items, votes->count);
    return -votes->items[0].value >= LEAST_NEW_PRODUCTS ? votes->items[0].index : -1;
}

/* Each product of three or more that no block has yet starts one, the longest first. */
static void find_blocks(Hulls *hulls, int column_count) {
    bool *is_covered = ALLOCATE(hulls->arena, bool, column_count);
    EntryList votes = {0};
    for (int degree = MOST_FACTORS; degree >= 3; degree--)
        for (int j = 0; j < column_count && hulls->blocks.count < MOST_BLOCKS; j++) {
            if (hulls->monomials[j].count != degree || is_covered[j])
                continue;
            Block block = {.whole = hulls->monomials[j]};
            int factor = fill_block(hulls, &block, &votes);
            while (factor >= 0 && block.whole.count < GROWN_FACTORS && add_factor(&block.whole, factor))
                factor = fill_block(hulls, &block, &votes);
            for (int k = 0; k < block.count; k++)
                is_covered[block.columns[k]] = true;
            LIST_PUSH(hulls->arena, hulls->blocks, block);
        }
}

static void *create(Search *search) {
    Arena *arena = arena_create(search->arena);
    Hulls *hulls = ALLOCATE(arena, Hulls, 1);
    hulls->arena = arena;
    find_monomials(hulls, search->lifted);
    find_blocks(hulls, search->lifted->relaxed_count);
    if (hulls->blocks.count > 0)
        return hulls;
    arena_destroy(arena);
    return NULL;
}

/* The values of a block's columns at the corners of the root's box, with their means and their greatest deviations. */
typedef struct Corners {
    int count;
    double values[MOST_CORNERS][MOST_CORNERS];
    double means[MOST_CORNERS], spreads[MOST_CORNERS];
} Corners;

static void find_corners(const Block *block, const Interval *box, Corners *corners) {
    corners->count = 1 << block->whole.count;
    for (int k = 0; k < block->count; k++) {
        double mean = 0.0, spread = 0.0;
        for (int corner = 0; corner < corners->count; corner++) {
            double value = 1.0;
            for (int f = 0; f < block->whole.count; f++) {
                Interval range = box[block->whole.factors[f]];
                value *= !(block->subsets[k] >> f & 1) ? 1.0 : corner >> f & 1 ? range.upper : range.lower;
            }
            corners->values[corner][k] = value;
            mean += value / corners->count;
        }
        for (int corner = 0; corner < corners->count; corner++)
            spread = max_real(spread, fabs(corners->values[corner][k] - mean));
        corners->means[k] = mean;
        corners->spreads[k] = spread;
    }
}

static double deviation(const Corners *corners, int k, double value) {
    return corners->spreads[k] > DBL_MIN ? (value - corners->means[k]) / corners->spreads[k] : 0.0;
}

/* Maximises weights · point while weights · corner <= 1, all from the centre. Returns false if the point is inside. */
static bool find_facet(Arena *arena, const Block *block, const Corners *corners, const double *x, double *weights) {
    Lp *lp = lp_create(arena, block->count);
    for (int corner = 0; corner < corners->count; corner++) {
        Entry row[MOST_CORNERS];
        for (int k = 0; k < block->count; k++)
            row[k] = (Entry){k, deviation(corners, k, corners->values[corner][k])};
        lp_add_row(lp, row, block->count, -INFINITY, 1.0);
    }
    for (int k = 0; k < block->count; k++)
        lp_set_cost(lp, k, -deviation(corners, k, x[block->columns[k]]));
    if (lp_solve(lp, INFINITY, 4 * corners->count) != LP_OPTIMAL || -lp_objective(lp) < LEAST_GAUGE)
        return false;
    double largest = 0.0;
    for (int k = 0; k < block->count; k++)
        largest = max_real(largest, fabs(lp_primal(lp)[k]));
    for (int k = 0; k < block->count; k++) {
        double weight = lp_primal(lp)[k] / largest;
        weights[k] =
            fabs(weight) > NEGLIGIBLE_WEIGHT && corners->spreads[k] > DBL_MIN ? weight / corners->spreads[k] : 0.0;
    }
    return true;
}

/* Any weights will do, as the limit is taken from the corners themselves. */
static void offer_facet(Search *search, const Block *block, const Corners *corners, const double *weights) {
    double limit = -INFINITY, largest = 0.0;
    for (int corner = 0; corner < corners->count; corner++) {
        double value = 0.0, magnitude = 0.0;
        for (int k = 0; k < block->count; k++) {
            value += weights[k] * corners->values[corner][k];
            magnitude += fabs(weights[k] * corners->values[corner][k]);
        }
        limit = max_real(limit, value + (block->count + MOST_FACTORS) * DBL_EPSILON * magnitude);
    }
    Cut *cut = &search->relaxation->cut;
    cut_begin(cut);
    cut_add_constant(cut, -limit);
    for (int k = 0; k < block->count; k++) {
        cut_add_entry(cut, block->columns[k], weights[k]);
        largest = max_real(largest, fabs(weights[k]));
    }
    if (largest > 0.0)
        offer_cut(search, cut, 1.0 / largest);
}

/* With at most one factor inside its range the envelopes are exact. */
static bool may_be_outside(const Block *block, const Interval *box, const double *x) {
    int inside = 0;
    for (int f = 0; f < block->whole.count; f++)
        inside += interval_has_inside(box[block->whole.factors[f]], x[block->whole.factors[f]]);
    return inside > 1;
}

static void separate_hulls(void *state, Search *search, const Round *round) {
    const Hulls *hulls = state;
    const Interval *box = search->lifted->box.items;
    if (!search_is_at_root(search)) /* the pool brings the root's facets back, at far less cost */
        return;
    for (int b = 0; b < hulls->blocks.count && !search->context->stopped; b++) {
        const Block *block = &hulls->blocks.items[b];
        if (!may_be_outside(block, box, round->x))
            continue;
        Arena *arena = arena_create(hulls->arena);
        Corners *corners = ALLOCATE(arena, Corners, 1);
        double weights[MOST_CORNERS];
        find_corners(block, box, corners);
        if (find_facet(arena, block, corners, round->x, weights))
            offer_facet(search, block, corners, weights);
        arena_destroy(arena);
        context_spend(search->context, WORK_PER_CORNER << block->whole.count);
    }
}

const Separator HULL_SEPARATOR = {"multilinear hull", false, create, separate_hulls};
