/* Writes a file so that it is either whole or untouched: into a temporary file beside it, which is synced and then
 * renamed. A symbolic link is followed, and an old file's permissions are kept. A device or a pipe, such as
 * /dev/stdout, is written directly. A path that ends in .gz is compressed. */
#ifndef BASE_SINK_H
#define BASE_SINK_H

#include "base/arena.h"

typedef struct Sink Sink;

/* Calls fill(sink, data), which may raise any error. Its own is LEADLINE_ERROR_OUTPUT, as "PATH: cannot ...: cause".
 * Nothing stays in the arena. */
void sink_write_file(Arena *arena, const char *path, void (*fill)(Sink *sink, void *data), void *data);
/* Raises that error now if the path plainly cannot be written, so that a long solve need not end in it. */
void sink_require_writable(Arena *arena, const char *path);

void sink_bytes(Sink *sink, const void *bytes, size_t count);
void sink_text(Sink *sink, const char *text);
/* Of any length. %g and %f follow the host's locale, which sink_real does not. */
void sink_print(Sink *sink, const char *format, ...) PRINTF_LIKE(2);
/* Reads back exactly. */
void sink_real(Sink *sink, double value);

/* Raises the error as "PATH: ACTION: the system's reason", from errno. */
_Noreturn void raise_system_error(Context *context, leadline_error error, const char *path, const char *action);

#endif
