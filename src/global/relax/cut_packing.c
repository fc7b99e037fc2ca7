#include "global/relax/cut_packing.h"

#include "base/random.h"

enum { RECENT_SLOTS = 2048 };
/* How a root cut starts. */
enum { FORM_INEQUALITY, FORM_ESTIMATOR, FORM_COUNT };

void pack_inequality(Packer *packer, const Entry *entries, int count, double limit) {
    pack_count(packer, (uint64_t)count);
    for (int k = 0; k < count; k++) {
        pack_count(packer, (uint64_t)entries[k].index);
        pack_real(packer, entries[k].value);
    }
    pack_real(packer, limit);
}

void unpack_inequality(Unpacker *unpacker, int column_count, Cut *cut) {
    cut->entries.count = 0;
    for (int left = unpack_length(unpacker); left > 0; left--) {
        Entry entry = {.index = unpack_index(unpacker, column_count)};
        entry.value = unpack_real(unpacker);
        if (!isfinite(entry.value))
            unpack_refuse(unpacker);
        LIST_PUSH(cut->arena, cut->entries, entry);
    }
    cut->entries.count = merge_entries(cut->entries.items, cut->entries.count);
    cut->limit = unpack_number(unpacker);
}

static void add_root_cut(CutPost *post, Recipe recipe) {
    LIST_PUSH(post->relaxation->arena, post->root_cuts, recipe);
    if (recipe.kind == RECIPE_STORED) {
        recipe.stored->references++;
        recipe.stored->root_number = post->root_cuts.count;
    }
}

void keep_root_cuts(CutPost *post) {
    for (int i = 0; i < post->relaxation->cuts.count; i++) {
        Recipe recipe = post->relaxation->cuts.items[i].recipe;
        if (recipe.kind == RECIPE_STORED || recipe.kind == RECIPE_ESTIMATOR)
            add_root_cut(post, recipe);
    }
}

void pack_root_cuts(Packer *packer, const CutPost *post) {
    for (int i = 0; i < post->root_cuts.count; i++) {
        const Recipe *recipe = &post->root_cuts.items[i];
        pack_count(packer, recipe->kind == RECIPE_STORED ? FORM_INEQUALITY : FORM_ESTIMATOR);
        if (recipe->kind == RECIPE_STORED) {
            pack_inequality(packer, recipe->stored->entries, recipe->stored->count, recipe->stored->limit);
        } else {
            pack_count(packer, 2 * (uint64_t)recipe->source + (recipe->variant == SIDE_ABOVE));
            pack_reals(packer, recipe->point, 2);
        }
    }
}

static const Cut *unpack_cut(Unpacker *unpacker, CutPost *post) {
    post->cut.arena = post->relaxation->arena;
    unpack_inequality(unpacker, post->relaxation->lifted->relaxed_count, &post->cut);
    return &post->cut;
}

static Recipe unpack_estimator(Unpacker *unpacker, const Lifted *lifted) {
    int place = unpack_index(unpacker, 2 * (int64_t)lifted->terms.count);
    Recipe recipe = {.kind = RECIPE_ESTIMATOR, .variant = place % 2 ? SIDE_ABOVE : SIDE_BELOW, .source = place / 2};
    unpack_reals(unpacker, recipe.point, 2);
    if (lifted->terms.items[recipe.source].result.column >= lifted->relaxed_count)
        unpack_refuse(unpacker);
    return recipe;
}

void unpack_root_cuts(Unpacker *unpacker, CutPost *post) {
    Relaxation *relaxation = post->relaxation;
    while (unpacker->rest.size > 0) {
        if (unpack_index(unpacker, FORM_COUNT) == FORM_ESTIMATOR)
            add_root_cut(post, unpack_estimator(unpacker, relaxation->lifted));
        else
            add_root_cut(post, (Recipe){.kind = RECIPE_STORED,
                                        .stored = stored_cut_create(relaxation->arena, unpack_cut(unpacker, post))});
    }
}

void pack_stored_cut(Packer *packer, const StoredCut *stored) {
    pack_count(packer, (uint64_t)stored->root_number);
    if (stored->root_number == 0)
        pack_inequality(packer, stored->entries, stored->count, stored->limit);
}

static bool is_same_cut(const StoredCut *stored, const Cut *cut) {
    if (!stored || stored->count != cut->entries.count || stored->limit != cut->limit)
        return false;
    for (int k = 0; k < stored->count; k++)
        if (stored->entries[k].index != cut->entries.items[k].index ||
            stored->entries[k].value != cut->entries.items[k].value)
            return false;
    return true;
}

StoredCut *unpack_stored_cut(Unpacker *unpacker, CutPost *post) {
    Arena *arena = post->relaxation->arena;
    int number = unpack_index(unpacker, post->root_cuts.count + 1);
    if (number > 0 && post->root_cuts.items[number - 1].kind != RECIPE_STORED)
        unpack_refuse(unpacker);
    if (number > 0)
        return post->root_cuts.items[number - 1].stored;

    const Cut *cut = unpack_cut(unpacker, post);
    uint64_t hash = hash_real(0, cut->limit);
    for (int k = 0; k < cut->entries.count; k++)
        hash = hash_real(hash + (uint64_t)cut->entries.items[k].index, cut->entries.items[k].value);
    if (!post->recent)
        post->recent = ALLOCATE(arena, StoredCut *, RECENT_SLOTS);
    StoredCut **slot = &post->recent[mix_bits(hash) % RECENT_SLOTS];
    if (!is_same_cut(*slot, cut)) {
        StoredCut *stored = stored_cut_create(arena, cut);
        if (*slot)
            stored_cut_release(arena, *slot);
        *slot = stored;
        stored->references++;
    }
    return *slot;
}

/* Its bytes as they are, and then the cuts that its pointers lead to. */
void pack_snapshot(Packer *packer, Payload snapshot) {
    pack_block(packer, (Parcel){snapshot.bytes, snapshot.size});
    for (int k = 0; k < snapshot_recipe_count(snapshot); k++)
        if (snapshot_recipes(snapshot)[k].kind == RECIPE_STORED)
            pack_stored_cut(packer, snapshot_recipes(snapshot)[k].stored);
}

Payload unpack_snapshot(Unpacker *unpacker, CutPost *post) {
    Parcel bytes = unpack_block(unpacker).rest;
    post->snapshot.arena = post->relaxation->arena;
    post->snapshot.size = 0;
    pack_raw(&post->snapshot, bytes.bytes, bytes.size);
    Payload snapshot = {post->snapshot.bytes, bytes.size};
    Recipe *recipes = (Recipe *)snapshot_recipes(snapshot);
    for (int k = 0; k < snapshot_recipe_count(snapshot); k++) {
        if (recipes[k].kind == RECIPE_STORED) {
            recipes[k].stored = unpack_stored_cut(unpacker, post);
            recipes[k].stored->references++;
        }
    }
    return snapshot;
}
