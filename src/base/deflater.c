#include "base/deflater.h"

#define ZLIB_CONST
#include <zlib.h>

enum { CHUNK_CAPACITY = 1 << 15, GZIP_WRAPPER = 16, DEFAULT_MEMORY_LEVEL = 8 };

struct Deflater {
    z_stream stream;
    void (*emit)(void *data, const void *bytes, size_t count);
    void *data;
    unsigned char chunk[CHUNK_CAPACITY];
};

static void *allocate(void *arena, unsigned count, unsigned size) {
    return arena_allocate(arena, count, size);
}

static void release(void *arena, void *block) {
    arena_free(arena, block);
}

Deflater *deflater_create(Arena *arena, void (*emit)(void *data, const void *bytes, size_t count), void *data) {
    Deflater *deflater = ALLOCATE(arena, Deflater, 1);
    deflater->stream = (z_stream){.zalloc = allocate, .zfree = release, .opaque = arena};
    deflater->emit = emit;
    deflater->data = data;
    if (deflateInit2(&deflater->stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER,
                     DEFAULT_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        context_raise(arena_context(arena), LEADLINE_ERROR_OUTPUT, "this version of zlib cannot compress");
    return deflater;
}

void deflater_take(Deflater *deflater, const void *bytes, size_t count, bool is_last) {
    z_stream *stream = &deflater->stream;
    stream->next_in = bytes;
    stream->avail_in = (unsigned)count;
    do {
        stream->next_out = deflater->chunk;
        stream->avail_out = CHUNK_CAPACITY;
        (void)deflate(stream, is_last ? Z_FINISH : Z_NO_FLUSH); /* it fails only on a damaged stream */
        deflater->emit(deflater->data, deflater->chunk, CHUNK_CAPACITY - stream->avail_out);
    } while (stream->avail_out == 0);
}
