#include "io/read.h"

#include "base/numbers.h"
#include "io/formats.h"

typedef void Reader(Source *source, ModelFile *file);

static const struct {
    const char *extension;
    Reader *read;
} FORMATS[] = {{".nl", read_nl}, {".mps", read_mps},    {".qps", read_mps},
               {".lp", read_lp}, {".dat-s", read_sdpa}, {".cbf", read_cbf}};

static Span last_extension(const char *path, const char *end) {
    for (const char *c = end; c > path && c[-1] != '/'; c--)
        if (c[-1] == '.')
            return span_between(c - 1, end);
    return span_between(end, end);
}

Span path_extension(const char *path) {
    Span extension = last_extension(path, path + strlen(path));
    return span_is(extension, ".gz") ? last_extension(path, extension.start) : extension;
}

const char *sibling_path(Arena *arena, const char *path, const char *extension) {
    size_t stub_length = (size_t)(path_extension(path).start - path);
    char *sibling = ALLOCATE(arena, char, stub_length + strlen(extension) + 1);
    COPY(sibling, path, stub_length);
    COPY(sibling + stub_length, extension, strlen(extension));
    return sibling;
}

static Reader *choose_reader(Context *context, const char *path) {
    Span extension = path_extension(path);
    for (int i = 0; i < COUNT_OF(FORMATS); i++)
        if (span_is(extension, FORMATS[i].extension))
            return FORMATS[i].read;
    context_raise(context, LEADLINE_ERROR_INPUT,
                  "%s: the name does not tell the format: it must end in .nl, .mps, .qps, .lp, .dat-s or .cbf, "
                  "with or without .gz; a script ends in .m",
                  path);
}

ModelFile *read_model_file(Arena *arena, const char *path) {
    Reader *read = choose_reader(arena_context(arena), path);
    Arena *scratch = arena_create(arena);
    Source *source = source_load(scratch, path);
    if (skip_white_space(source->text) == source->end)
        source_fail(source, source->text, "the file is empty");

    ModelFile *file = ALLOCATE(arena, ModelFile, 1);
    file->model = model_create(arena);
    file->path = arena_string(arena, path);
    read(source, file);
    for (int i = 0; i < source->warnings.count; i++) {
        const char *warning = arena_string(arena, source->warnings.items[i]);
        LIST_PUSH(arena, file->warnings, warning);
    }
    arena_destroy(scratch);
    return file;
}
