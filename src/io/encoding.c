#include "io/encoding.h"

#include <limits.h>
#include <zlib.h>

#include "base/numbers.h"

enum { GZIP_WINDOW_BITS = MAX_WBITS + 16, USUAL_COMPRESSION_RATIO = 20, LEAST_CAPACITY = 1 << 16 };
/* Large models pack to a fiftieth at best. Gzip reaches a thousandth, but only on a file that repeats itself. */
enum { MOST_COMPRESSION_RATIO = 200, LEAST_UNPACKED_LIMIT = 100 * MEGABYTE };
enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_MASK = 0xfc00 };

static const char GZIP_MAGIC[] = "\x1f\x8b";
static const char UTF8_MARK[] = "\xef\xbb\xbf";

static const struct {
    const char *magic, *name;
} OTHER_ARCHIVES[] = {{"PK\x03\x04", "zip"}, {"BZh", "bzip2"}, {"\xfd\x37zXZ", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}};

static bool has_magic(const char *bytes, const char *magic) {
    return strncmp(bytes, magic, strlen(magic)) == 0;
}

static void replace_text(Source *source, char *text, size_t size) {
    arena_free(source->arena, source->text);
    source->text = text;
    source->end = text + size;
}

/* With its memory in the arena, zlib leaks nothing when an error unwinds. */
static void *allocate_for_zlib(void *arena, unsigned count, unsigned size) {
    return arena_allocate(arena, count, size);
}

static void free_for_zlib(void *arena, void *block) {
    arena_free(arena, block);
}

static unsigned zlib_portion(size_t size) {
    return size < UINT_MAX ? (unsigned)size : UINT_MAX;
}

static bool is_padding(const char *start, const char *end) {
    while (start < end && *start == '\0')
        start++;
    return start == end;
}

/* Returns the unpacked size, or else some size past the limit. The buffer is used over again when it is full. */
static size_t inflate_all(Source *source, char *buffer, size_t capacity, size_t limit, int *status) {
    z_stream stream = {
        .next_in = (Bytef *)source->text, .zalloc = allocate_for_zlib, .zfree = free_for_zlib, .opaque = source->arena};
    size_t size = 0;
    *status = inflateInit2(&stream, GZIP_WINDOW_BITS);
    while (*status == Z_OK && size <= limit) {
        unsigned room = stream.avail_out = zlib_portion(capacity - size % capacity);
        stream.next_out = (Bytef *)buffer + size % capacity;
        stream.avail_in = zlib_portion((size_t)(source->end - (char *)stream.next_in));
        *status = inflate(&stream, Z_NO_FLUSH);
        size += room - stream.avail_out;
        /* Several packed files in a row stand for their concatenation. */
        if (*status == Z_STREAM_END && !is_padding((char *)stream.next_in, source->end))
            *status = inflateReset(&stream);
    }
    (void)inflateEnd(&stream);
    return size;
}

/* A file that outgrows the first guess is only measured at first, so one past the limit costs no more memory. */
static void unpack_gzip(Source *source) {
    double packed = (double)(source->end - source->text);
    size_t limit = (size_t)clamp_real(MOST_COMPRESSION_RATIO * packed, LEAST_UNPACKED_LIMIT, LARGEST_FILE);
    size_t capacity = (size_t)min_real(USUAL_COMPRESSION_RATIO * packed, LARGEST_FILE) + LEAST_CAPACITY;
    char *text = ALLOCATE(source->arena, char, capacity + 1);
    int status = Z_OK;
    size_t size = inflate_all(source, text, capacity, limit, &status);
    if (size > limit)
        context_raise(arena_context(source->arena), LEADLINE_ERROR_UNSUPPORTED,
                      "%s: the file unpacks to more than %zu MB, the limit for one of its size%s", source->path,
                      limit / MEGABYTE, limit < LARGEST_FILE ? ": if it is a real model, unpack it first" : "");
    if (size > capacity) {
        RESIZE(source->arena, text, size + 1);
        inflate_all(source, text, size + 1, limit, &status);
    }
    text[size] = '\0';
    replace_text(source, text, size);
    if (status != Z_STREAM_END)
        source_fail(source, source->end, "the gzip data %s: copy or pack the file again",
                    status == Z_BUF_ERROR ? "is cut short" : "is damaged");
}

void undo_compression(Source *source) {
    if (has_magic(source->text, GZIP_MAGIC))
        unpack_gzip(source);
    for (int i = 0; i < COUNT_OF(OTHER_ARCHIVES); i++)
        if (has_magic(source->text, OTHER_ARCHIVES[i].magic))
            source_fail(source, source->text, "the file is packed with %s: unpack it, or use gzip",
                        OTHER_ARCHIVES[i].name);
}

static char *append_utf8(char *out, uint32_t code) {
    static const unsigned char LEADS[] = {0x00, 0xc0, 0xe0, 0xf0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(LEADS[trailing] | code >> 6 * trailing);
    while (trailing-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * trailing & 0x3f));
    return out;
}

/* `high` says which byte of each pair, 0 or 1, is the more significant. */
static void convert_utf16(Source *source, int high) {
    const unsigned char *bytes = (const unsigned char *)source->text;
    size_t size = (size_t)(source->end - source->text);
    char *text = ALLOCATE(source->arena, char, size / 2 * 3 + 1), *out = text;
    uint32_t pending = 0; /* the first half of a surrogate pair */
    for (size_t i = 0; i + 1 < size; i += 2) {
        uint32_t unit = (uint32_t)bytes[i + high] << 8 | bytes[i + 1 - high];
        if (pending && (unit & SURROGATE_MASK) == LOW_SURROGATE)
            out = append_utf8(out, 0x10000 + ((pending - HIGH_SURROGATE) << 10) + (unit - LOW_SURROGATE));
        else if (pending)
            break;
        else if ((unit & SURROGATE_MASK) != HIGH_SURROGATE)
            out = append_utf8(out, unit);
        pending = (unit & SURROGATE_MASK) == HIGH_SURROGATE ? unit : 0;
    }
    replace_text(source, text, (size_t)(out - text));
    if (pending || size % 2 != 0)
        source_fail(source, source->end, "the UTF-16 text breaks off inside a character: save the file again");
}

void convert_to_utf8(Source *source) {
    const char *bytes = source->text;
    /* Without a mark, UTF-16 shows in the zero halves of its first characters, which are ASCII in every format. */
    if (source->end - bytes >= 4) {
        if (has_magic(bytes, "\xff\xfe") || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]))
            convert_utf16(source, 1);
        else if (has_magic(bytes, "\xfe\xff") || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]))
            convert_utf16(source, 0);
    }
    while (has_magic(source->text, UTF8_MARK))
        source->text += strlen(UTF8_MARK);
}
