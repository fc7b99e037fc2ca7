/* Values as bytes, for other threads, other processes and checkpoints. docs/checkpoints.md defines the four forms. */
#ifndef BASE_PARCEL_H
#define BASE_PARCEL_H

#include "base/arena.h"

typedef struct Parcel {
    const uint8_t *bytes;
    size_t size;
} Parcel;

/* Starts with only its arena set. Setting the size to 0 empties it. */
typedef struct Packer {
    Arena *arena;
    uint8_t *bytes;
    size_t size, capacity;
} Packer;

/* Whatever runs past the end or out of range raises LEADLINE_ERROR_INPUT, saying that `source` is damaged. */
typedef struct Unpacker {
    Context *context;
    const char *source;
    Parcel rest;
} Unpacker;

static inline Parcel packed(const Packer *packer) {
    return (Parcel){packer->bytes, packer->size};
}

/* Bytes as they lie in memory, which only the same build can read. */
void pack_raw(Packer *packer, const void *bytes, size_t size);
void pack_count(Packer *packer, uint64_t count);
void pack_word(Packer *packer, uint64_t word);
void pack_real(Packer *packer, double value);
void pack_reals(Packer *packer, const double *values, int count);
void pack_block(Packer *packer, Parcel block);
/* As a block, with its null character. NULL is the empty block. */
void pack_text(Packer *packer, const char *text);
/* What is packed between these two becomes a block. */
size_t pack_block_begin(Packer *packer);
void pack_block_end(Packer *packer, size_t begun);

_Noreturn void unpack_refuse(const Unpacker *unpacker);
/* Need not be aligned. */
const void *unpack_raw(Unpacker *unpacker, size_t size);
void unpack_into(Unpacker *unpacker, void *target, size_t size);
uint64_t unpack_count(Unpacker *unpacker);
/* A count from 0 to limit − 1. */
int unpack_index(Unpacker *unpacker, int64_t limit);
/* A count of items that follow, each of which takes at least a byte. */
int unpack_length(Unpacker *unpacker);
uint64_t unpack_word(Unpacker *unpacker);
double unpack_real(Unpacker *unpacker);
/* A real that is not NaN. */
double unpack_number(Unpacker *unpacker);
void unpack_reals(Unpacker *unpacker, double *values, int count);
Unpacker unpack_block(Unpacker *unpacker);
/* Points into the parcel. */
const char *unpack_text(Unpacker *unpacker);

#endif
