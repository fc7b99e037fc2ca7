/* Compresses a stream of bytes as gzip, by zlib, with all its memory in an arena. */
#ifndef BASE_DEFLATER_H
#define BASE_DEFLATER_H

#include "base/arena.h"

typedef struct Deflater Deflater;

/* The compressed bytes go to emit(data, ...). */
Deflater *deflater_create(Arena *arena, void (*emit)(void *data, const void *bytes, size_t count), void *data);
/* At most UINT_MAX bytes at a time. */
void deflater_take(Deflater *deflater, const void *bytes, size_t count, bool is_last);

#endif
