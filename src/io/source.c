#include "io/source.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/sink.h"
#include "io/characters.h"
#include "io/encoding.h"
#include "io/number.h"

enum { MOST_WARNINGS = 10, FIRST_READ_SIZE = 4096, DOS_END_OF_FILE = 0x1a };

typedef struct OpenFile {
    Source *source;
    int descriptor;
} OpenFile;

static void require_readable_size(const Source *source, size_t size) {
    if (size > LARGEST_FILE)
        context_raise(arena_context(source->arena), LEADLINE_ERROR_UNSUPPORTED,
                      "%s: the file is larger than the limit of %d MB", source->path, LARGEST_FILE / MEGABYTE);
}

/* The size is only a hint, since a pipe has none. */
static void read_to_end(void *data) {
    const OpenFile *file = data;
    Source *source = file->source;
    struct stat status;
    size_t capacity = FIRST_READ_SIZE, size = 0;
    if (fstat(file->descriptor, &status) == 0 && S_ISREG(status.st_mode))
        capacity = (size_t)status.st_size + 1;
    require_readable_size(source, capacity - 1);
    source->text = ALLOCATE(source->arena, char, capacity + 1);
    for (;;) {
        ssize_t count = read(file->descriptor, source->text + size, capacity - size);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            raise_system_error(arena_context(source->arena), LEADLINE_ERROR_INPUT, source->path, "cannot read it");
        size += count > 0 ? (size_t)count : 0;
        if (size == capacity) {
            require_readable_size(source, size);
            capacity = capacity < LARGEST_FILE / 2 ? 2 * capacity : LARGEST_FILE + 1;
            RESIZE(source->arena, source->text, capacity + 1);
        }
    }
    source->end = source->text + size;
}

Source *source_load(Arena *arena, const char *path) {
    Context *context = arena_context(arena);
    Source *source = ALLOCATE(arena, Source, 1);
    *source = (Source){.arena = arena, .path = path};
    OpenFile file = {source, open(path, O_RDONLY | O_CLOEXEC)};
    if (file.descriptor < 0)
        raise_system_error(context, LEADLINE_ERROR_INPUT, path, "cannot open it");
    leadline_error error = context_protect(context, read_to_end, &file);
    (void)close(file.descriptor);
    if (error != LEADLINE_OK)
        context_raise(context, error, "%s", context->message);
    undo_compression(source);
    convert_to_utf8(source);
    return source;
}

void source_require_text(Source *source) {
    if (source->end > source->text && source->end[-1] == DOS_END_OF_FILE)
        *--source->end = '\0';
    for (char *c = strchr(source->text, '\r'); c; c = strchr(c + 1, '\r'))
        if (c[1] != '\n' && c[1] != '\r')
            *c = '\n';
    const char *zero = source->text + strlen(source->text);
    if (zero < source->end)
        source_fail(source, zero, "found a zero byte: the file is damaged, or is not text");
    source->end = make_spaces_plain(source->text, source->end);
}

/* The end of the file is on its last line. */
static size_t line_number(const Source *source, const char *place) {
    if (place >= source->end && place > source->text && !source->binary_start)
        place = source->end - 1;
    size_t line = 1;
    for (const char *c = source->text; c < place; c++)
        line += *c == '\n';
    return line;
}

static void describe(const Source *source, const char *place, char message[MESSAGE_CAPACITY], const char *format,
                     va_list arguments) {
    int length = 0;
    if (source->binary_start && place >= source->binary_start)
        length = snprintf(message, MESSAGE_CAPACITY, "%s:%zu: at byte %td: ", source->path,
                          line_number(source, source->binary_start), place - source->text);
    else
        length = snprintf(message, MESSAGE_CAPACITY, "%s:%zu: ", source->path, line_number(source, place));
    if (length >= 0 && length < MESSAGE_CAPACITY)
        (void)vsnprintf(message + length, (size_t)(MESSAGE_CAPACITY - length), format, arguments);
    /* Messages quote the file, which must not forge a line or steer a terminal. */
    for (char *c = message; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7f)
            *c = '?';
}

/* A character that only looks like ASCII is the likely cause, wherever in the line it stands. */
static _Noreturn void raise_at(Source *source, const char *place, leadline_error error,
                               char message[MESSAGE_CAPACITY]) {
    Text text = {message, MESSAGE_CAPACITY, strlen(message)};
    if (!source->binary_start && place < source->end) {
        const char *start = place;
        while (start > source->text && start[-1] != '\n')
            start--;
        append_lookalike(&text, "; the line has ", span_between(start, line_end(place)));
    }
    context_raise(arena_context(source->arena), error, "%s", message);
}

void source_fail(Source *source, const char *place, const char *format, ...) {
    char message[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    describe(source, place, message, format, arguments);
    va_end(arguments);
    raise_at(source, place, LEADLINE_ERROR_INPUT, message);
}

void source_refuse(Source *source, const char *place, const char *format, ...) {
    char message[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    describe(source, place, message, format, arguments);
    va_end(arguments);
    raise_at(source, place, LEADLINE_ERROR_UNSUPPORTED, message);
}

void source_warn(Source *source, const char *place, const char *format, ...) {
    if (source->warnings.count == MOST_WARNINGS)
        return;
    char message[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    describe(source, place, message, format, arguments);
    va_end(arguments);
    const char *warning = arena_string(source->arena, message);
    LIST_PUSH(source->arena, source->warnings, warning);
}

static bool is_ascii(Span text) {
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.start[i] > 0x7f)
            return false;
    return true;
}

void source_expected(Source *source, const char *place, const char *what) {
    place = skip_blanks(place);
    if (place >= source->end)
        source_fail(source, place, "expected %s, but the file ends: it may have been cut short", what);
    if (ends_line(*place))
        source_fail(source, place, "expected %s, but the line ends", what);
    Span found = word_at(place);
    source_fail(source, place, "expected %s, but found '%.*s'%s", what, QUOTED(found),
                is_ascii(found) || has_lookalike(found) ? "" : ", which has a character outside ASCII");
}

double source_real(Source *source, Span word) {
    double value = 0.0;
    if (scan_real(word.start, &value) != span_end(word))
        source_expected(source, word.start,
                        memchr(word.start, ',', word.length) ? "a number (with a decimal point, and no commas)"
                                                             : "a number");
    return value;
}

double source_finite_real(Source *source, Span word) {
    double value = source_real(source, word);
    if (!isfinite(value))
        source_expected(source, word.start, "a finite number");
    return value;
}
