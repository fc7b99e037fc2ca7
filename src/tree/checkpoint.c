#include "tree/checkpoint.h"

#include <limits.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/sink.h"

static const char MAGIC[] = "leadline checkpoint\n";
enum { MAGIC_SIZE = sizeof MAGIC - 1, WORD_SIZE = 8, READING_STEP = 1 << 16 };

/* The tree may be large, so it is not copied: it comes last, and the checksum after it. */
typedef struct Contents {
    Packer head, checksum;
    Parcel tree;
} Contents;

static uint64_t checksum_of(uint64_t before, Parcel parcel) {
    return parcel.size > 0 ? crc32_z((uLong)before, parcel.bytes, parcel.size) : before;
}

static void pack_statistics(Packer *packer, const Statistics *statistics) {
    size_t begun = pack_block_begin(packer);
#define PACK_COUNT(name)                                                                                               \
    pack_text(packer, #name);                                                                                          \
    pack_count(packer, (uint64_t)statistics->name);
    STATISTICS(PACK_COUNT)
#undef PACK_COUNT
    pack_block_end(packer, begun);
}

static void pack_head(Packer *packer, const Checkpoint *checkpoint) {
    pack_raw(packer, MAGIC, MAGIC_SIZE);
    pack_word(packer, CHECKPOINT_VERSION);
    pack_word(packer, checkpoint->model);
    pack_count(packer, (uint64_t)checkpoint->nodes);
    pack_real(packer, checkpoint->seconds);
    pack_statistics(packer, &checkpoint->statistics);
    pack_real(packer, checkpoint->bound);
    pack_count(packer, checkpoint->assumes_convexity);
    pack_count(packer, (uint64_t)checkpoint->variable_count);
    pack_count(packer, checkpoint->point != NULL);
    if (checkpoint->point)
        pack_reals(packer, checkpoint->point, checkpoint->variable_count);

    const Frontier *frontier = &checkpoint->frontier;
    pack_word(packer, frontier->method);
    pack_word(packer, frontier->problem);
    pack_real(packer, frontier->discarded_bound);
    pack_real(packer, frontier->unresolved_bound);
    pack_count(packer, (uint64_t)frontier->unresolved_nodes);
    pack_block(packer, frontier->preamble);
    pack_word(packer, frontier->tree.size);
}

static void fill(Sink *sink, void *data) {
    const Contents *contents = data;
    sink_bytes(sink, contents->head.bytes, contents->head.size);
    if (contents->tree.size > 0)
        sink_bytes(sink, contents->tree.bytes, contents->tree.size);
    sink_bytes(sink, contents->checksum.bytes, contents->checksum.size);
}

void checkpoint_write(Arena *arena, const char *path, const Checkpoint *checkpoint) {
    Contents contents = {.head.arena = arena, .checksum.arena = arena, .tree = checkpoint->frontier.tree};
    pack_head(&contents.head, checkpoint);
    pack_word(&contents.checksum, checksum_of(checksum_of(0, packed(&contents.head)), contents.tree));
    sink_write_file(arena, path, fill, &contents);
}

typedef struct Loading {
    gzFile file; /* zlib reads plain files too */
    const char *path;
    Packer bytes;
} Loading;

static bool starts_with_magic(gzFile file) {
    char start[MAGIC_SIZE];
    return gzread(file, start, MAGIC_SIZE) == MAGIC_SIZE && memcmp(start, MAGIC, MAGIC_SIZE) == 0;
}

static void read_to_end(void *data) {
    Loading *loading = data;
    Context *context = arena_context(loading->bytes.arena);
    if (!starts_with_magic(loading->file))
        context_raise(context, LEADLINE_ERROR_INPUT,
                      "%s: this is not a checkpoint of leadline; resume from a file that --checkpoint wrote",
                      loading->path);
    pack_raw(&loading->bytes, MAGIC, MAGIC_SIZE);
    char *step = ALLOCATE(loading->bytes.arena, char, READING_STEP);
    /* What a failed read leaves out, the checksum finds. */
    for (int size = 0; (size = gzread(loading->file, step, READING_STEP)) > 0;)
        pack_raw(&loading->bytes, step, (size_t)size);
    arena_free(loading->bytes.arena, step);
}

static Parcel load(Arena *arena, const char *path) {
    Context *context = arena_context(arena);
    Loading loading = {gzopen(path, "rbe"), path, {.arena = arena}};
    if (!loading.file)
        raise_system_error(context, LEADLINE_ERROR_INPUT, path, "cannot open the checkpoint");
    leadline_error error = context_protect(context, read_to_end, &loading);
    gzclose(loading.file);
    if (error != LEADLINE_OK)
        context_raise(context, error, "%s", context->message);
    return packed(&loading.bytes);
}

/* Returns what lies between the version and the checksum. */
static Unpacker open_envelope(Context *context, const char *path, Parcel file) {
    Parcel body = {file.bytes, file.size - WORD_SIZE};
    Unpacker unpacker = {context, path, body}, end = {context, path, {body.bytes + body.size, WORD_SIZE}};
    if (unpack_word(&end) != checksum_of(0, body))
        context_raise(
            context, LEADLINE_ERROR_INPUT,
            "%s: the checkpoint is damaged: its checksum is wrong; use another copy, or solve without --resume", path);
    unpack_raw(&unpacker, MAGIC_SIZE);
    uint64_t version = unpack_word(&unpacker);
    if (version != CHECKPOINT_VERSION)
        context_raise(
            context, LEADLINE_ERROR_INPUT,
            "%s: the checkpoint has format version %llu, and this release reads version %d; use a later release", path,
            (unsigned long long)version, CHECKPOINT_VERSION);
    return unpacker;
}

/* Counts that nothing could reach are refused, so that adding to them cannot overflow. */
static int64_t unpack_tally(Unpacker *unpacker) {
    uint64_t count = unpack_count(unpacker);
    if (count > INT64_MAX / 2)
        unpack_refuse(unpacker);
    return (int64_t)count;
}

/* By name, as releases differ in what they count. */
static void unpack_statistics(Unpacker block, Statistics *statistics) {
    while (block.rest.size > 0) {
        const char *key = unpack_text(&block);
        int64_t count = unpack_tally(&block);
#define UNPACK_COUNT(name) statistics->name = key && strcmp(key, #name) == 0 ? count : statistics->name;
        STATISTICS(UNPACK_COUNT)
#undef UNPACK_COUNT
    }
}

static const double *unpack_point(Unpacker *unpacker, Arena *arena, int count) {
    if (!unpack_index(unpacker, 2))
        return NULL;
    if ((size_t)count > unpacker->rest.size / WORD_SIZE)
        unpack_refuse(unpacker);
    double *point = ALLOCATE(arena, double, count);
    unpack_reals(unpacker, point, count);
    return point;
}

Checkpoint checkpoint_read(Arena *arena, const char *path) {
    Unpacker unpacker = open_envelope(arena_context(arena), path, load(arena, path));
    Checkpoint checkpoint = {.model = unpack_word(&unpacker)};
    checkpoint.nodes = unpack_tally(&unpacker);
    checkpoint.seconds = unpack_number(&unpacker);
    unpack_statistics(unpack_block(&unpacker), &checkpoint.statistics);
    checkpoint.bound = unpack_number(&unpacker);
    checkpoint.assumes_convexity = unpack_index(&unpacker, 2);
    checkpoint.variable_count = unpack_index(&unpacker, INT_MAX);
    checkpoint.point = unpack_point(&unpacker, arena, checkpoint.variable_count);

    Frontier *frontier = &checkpoint.frontier;
    frontier->method = unpack_word(&unpacker);
    frontier->problem = unpack_word(&unpacker);
    frontier->discarded_bound = unpack_number(&unpacker);
    frontier->unresolved_bound = unpack_number(&unpacker);
    frontier->unresolved_nodes = unpack_tally(&unpacker);
    frontier->preamble = unpack_block(&unpacker).rest;
    frontier->tree = unpack_block(&unpacker).rest;
    if (unpacker.rest.size > 0)
        unpack_refuse(&unpacker);
    return checkpoint;
}

void checkpoint_require_replaceable(Context *context, const char *path) {
    struct stat status;
    gzFile file =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0 ? gzopen(path, "rbe") : NULL;
    if (!file)
        return;
    bool is_checkpoint = starts_with_magic(file);
    gzclose(file);
    if (!is_checkpoint)
        context_raise(
            context, LEADLINE_ERROR_INPUT,
            "%s: this is not a checkpoint of leadline, so it is not overwritten; remove it, or name another file",
            path);
}
