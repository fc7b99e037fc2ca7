#include "global/sharing.h"

#include "global/cuts/separation.h"
#include "global/quadratic/node.h"
#include "global/relax/cut_packing.h"
#include "global/tighten/propagation_packing.h"
#include "model/fingerprint.h"

/* Every worker checks every pooled cut at each round of cuts, so each tells of only so many at a time. */
enum { MOST_NEW_CUTS = 20 };
enum { COLD_ITERATIONS_PER_LINE = 20 };
/* Raise this when pack_root changes: it is in the fingerprint, so older checkpoints then give only their point and
 * bound. */
enum { ROOT_LAYOUT = 1 };

typedef struct Exchange {
    CutPost post;
    int first_added_row; /* of the propagation */
    LIST(StoredCut *) new_cuts;
    double told_incumbent;
    Payload cold_start; /* a snapshot that stands in for a missing warm start */
} Exchange;

static uint64_t fingerprint(void *data) {
    const Search *search = data;
    const Lifted *lifted = search->lifted;
    uint64_t *nodes = fingerprint_nodes(search->arena, lifted->graph),
             hash = hash_integer(ROOT_LAYOUT, (uint64_t)lifted->relaxed_count);
    for (int j = 0; j < lifted->columns.count; j++)
        hash = hash_integer(hash, nodes[lifted->columns.items[j].expr]);
    arena_free(search->arena, nodes);
    return hash_integer(hash, (uint64_t)lifted->terms.count);
}

static void pack_warm_start(void *data, Payload warm_start, Packer *packer) {
    (void)data;
    pack_snapshot(packer, warm_start);
}

static Payload unpack_warm_start(void *data, Unpacker *unpacker) {
    return unpack_snapshot(unpacker, &((Search *)data)->exchange->post);
}

/* The heuristics start from it. It is no evidence: the point itself comes another way, and is checked. */
static void pack_incumbent(Packer *packer, const Search *search, double known) {
    bool is_news = search->incumbent && search->incumbent_value < known;
    pack_count(packer, is_news);
    if (is_news) {
        pack_real(packer, search->incumbent_value);
        pack_reals(packer, search->incumbent, search->lifted->variable_count);
    }
}

static void unpack_incumbent(Unpacker *unpacker, Search *search) {
    if (!unpack_index(unpacker, 2))
        return;
    int count = search->lifted->variable_count;
    double value = unpack_number(unpacker);
    for (int j = 0; j < count; j++)
        search->candidate[j] = unpack_number(unpacker);
    if (search->incumbent && value >= search->incumbent_value)
        return;
    arena_free(search->arena, search->incumbent);
    search->incumbent = NULL;
    search->incumbent = DUPLICATE(search->arena, double, search->candidate, count);
    search->incumbent_value = search->exchange->told_incumbent = value;
}

static void pack_news(void *data, Packer *packer) {
    Search *search = data;
    Exchange *exchange = search->exchange;
    bool has_new_point = search->incumbent && search->incumbent_value < exchange->told_incumbent;
    if (!has_new_point && exchange->new_cuts.count == 0)
        return;
    pack_incumbent(packer, search, exchange->told_incumbent);
    exchange->told_incumbent = has_new_point ? search->incumbent_value : exchange->told_incumbent;
    for (int k = 0; k < exchange->new_cuts.count; k++)
        pack_stored_cut(packer, exchange->new_cuts.items[k]);
    while (exchange->new_cuts.count > 0)
        stored_cut_release(search->relaxation->arena, exchange->new_cuts.items[--exchange->new_cuts.count]);
}

static void unpack_news(void *data, Unpacker *unpacker) {
    Search *search = data;
    unpack_incumbent(unpacker, search);
    while (unpacker->rest.size > 0)
        separation_add_to_pool(search, unpack_stored_cut(unpacker, &search->exchange->post));
}

static void pack_root(void *data, Packer *packer) {
    const Search *search = data;
    pack_count(packer, search->relaxation->slack > 0.0);
    pack_moment_route(packer, search);
    size_t begun = pack_block_begin(packer);
    pack_propagated_rows(packer, search->propagation, search->exchange->first_added_row);
    pack_block_end(packer, begun);
    begun = pack_block_begin(packer);
    pack_root_cuts(packer, &search->exchange->post);
    pack_block_end(packer, begun);
    pack_incumbent(packer, search, INFINITY);
    for (int k = 0; separation_pooled_cut(search, k); k++)
        pack_stored_cut(packer, separation_pooled_cut(search, k));
}

static void unpack_root(void *data, Unpacker *unpacker) {
    Search *search = data;
    COPY(search->lifted->box.items, tree_root_box(search->tree), search->lifted->columns.count);
    search->has_solved_lp = true;
    if (unpack_index(unpacker, 2))
        relaxation_loosen_constraints(search->relaxation, 0.5 * FEASIBILITY_TOLERANCE);
    unpack_moment_route(unpacker, search);
    Unpacker rows = unpack_block(unpacker), cuts = unpack_block(unpacker);
    unpack_propagated_rows(&rows, search->propagation);
    unpack_root_cuts(&cuts, &search->exchange->post);
    unpack_news(search, unpacker);
}

static void note_point(void *data) {
    Search *search = data;
    propagation_set_cutoff(search->propagation, search_objective_limit(search));
}

void sharing_begin(Search *search) {
    Exchange *exchange = search->exchange = ALLOCATE(search->arena, Exchange, 1);
    exchange->post.relaxation = search->relaxation;
    exchange->first_added_row = propagation_row_count(search->propagation);
    exchange->told_incumbent = INFINITY;
    /* So that the workers' random starts differ. */
    search->random.state ^= mix_bits((uint64_t)tree_worker(search->tree));
    tree_share(search->tree, (Sharing){search, fingerprint, pack_warm_start, unpack_warm_start, pack_root, unpack_root,
                                       pack_news, unpack_news, note_point});
}

void share_root(Search *search) {
    if (!search->is_nested)
        keep_root_cuts(&search->exchange->post);
}

void share_cut(Search *search, StoredCut *stored) {
    if (!tree_is_shared(search->tree) || search->exchange->new_cuts.count >= MOST_NEW_CUTS)
        return;
    LIST_PUSH(search->arena, search->exchange->new_cuts, stored);
    stored->references++;
}

/* The root's cuts, with the basis that they have at the first such node. */
static Payload make_cold_start(Search *search) {
    Relaxation *relaxation = search->relaxation;
    const CutPost *post = &search->exchange->post;
    int row_count = lp_row_count(relaxation->lp);
    LIST_RESERVE(relaxation->arena, relaxation->is_deleted, row_count + 1);
    for (int i = 0; i < row_count; i++)
        relaxation->is_deleted.items[i] = i >= relaxation->fixed_row_count;
    relaxation_delete_flagged(relaxation);
    relaxation_move_to(relaxation, search->visit->box);
    add_first_estimators(search);
    for (int k = 0; k < post->root_cuts.count; k++) {
        Recipe recipe = post->root_cuts.items[k];
        recipe.age = 0;
        relaxation_add(relaxation, recipe, search->visit->box);
    }
    search_solve_lp(search, COLD_ITERATIONS_PER_LINE *
                                (int64_t)(lp_row_count(relaxation->lp) + lp_column_count(relaxation->lp)));
    Payload snapshot = relaxation_snapshot(relaxation);
    relaxation_retain(snapshot);
    return (Payload){arena_duplicate(search->arena, snapshot.bytes, snapshot.size, 1), snapshot.size};
}

void load_cold_node(Search *search) {
    Exchange *exchange = search->exchange;
    if (exchange->cold_start.size == 0)
        exchange->cold_start = make_cold_start(search);
    else
        relaxation_restore(search->relaxation, exchange->cold_start, search->visit->box);
}
