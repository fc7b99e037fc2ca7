/* A whole file in memory, unpacked and in UTF-8, and errors and warnings that name a place in it. A place is a pointer
 * into the text: lines are counted only when there is something to report. */
#ifndef IO_SOURCE_H
#define IO_SOURCE_H

#include "base/arena.h"
#include "io/span.h"

/* Packed or not. Below it, whatever a file holds can be counted in an int. */
enum { MEGABYTE = 1000000, LARGEST_FILE = 2000 * MEGABYTE };

typedef struct Source {
    Arena *arena; /* for the text, and for whatever a reader needs only while it reads */
    const char *path;
    char *text, *end;         /* *end is a zero byte */
    const char *binary_start; /* where lines give way to binary data, or NULL */
    LIST(const char *) warnings;
} Source;

/* Undoes gzip and UTF-16, both told by content, and drops a byte-order mark. */
Source *source_load(Arena *arena, const char *path);
/* Refuses zero bytes, so that the first one ends the text. Makes a lone carriage return a line end, and unusual spaces
 * plain. */
void source_require_text(Source *source);

/* Raise LEADLINE_ERROR_INPUT for a malformed file, and LEADLINE_ERROR_UNSUPPORTED for a sound one. */
_Noreturn void source_fail(Source *source, const char *place, const char *format, ...) PRINTF_LIKE(3);
_Noreturn void source_refuse(Source *source, const char *place, const char *format, ...) PRINTF_LIKE(3);
/* Fails with "expected WHAT, but found" whatever is at the place. */
_Noreturn void source_expected(Source *source, const char *place, const char *what);
/* Only the first few warnings are kept. */
void source_warn(Source *source, const char *place, const char *format, ...) PRINTF_LIKE(3);

/* The number that the whole word spells, which may be infinite. */
double source_real(Source *source, Span word);
double source_finite_real(Source *source, Span word);

#endif
