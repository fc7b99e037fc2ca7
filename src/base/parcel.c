#include "base/parcel.h"

#include <limits.h>
#include <math.h>

enum { WORD_SIZE = 8, LONGEST_COUNT = 10, FIRST_CAPACITY = 256 };

static uint8_t *make_room(Packer *packer, size_t size) {
    if (!packer->bytes || size > packer->capacity - packer->size) {
        size_t capacity = packer->size + packer->size / 2 + size + FIRST_CAPACITY;
        RESIZE(packer->arena, packer->bytes, capacity);
        packer->capacity = capacity;
    }
    return packer->bytes + packer->size;
}

void pack_raw(Packer *packer, const void *bytes, size_t size) {
    copy_items(make_room(packer, size), bytes, size, 1);
    packer->size += size;
}

void pack_count(Packer *packer, uint64_t count) {
    make_room(packer, LONGEST_COUNT);
    for (; count >= 0x80; count >>= 7)
        packer->bytes[packer->size++] = (uint8_t)(count | 0x80);
    packer->bytes[packer->size++] = (uint8_t)count;
}

static void store_word(uint8_t *place, uint64_t word) {
    for (int i = 0; i < WORD_SIZE; i++)
        place[i] = (uint8_t)(word >> 8 * i);
}

void pack_word(Packer *packer, uint64_t word) {
    store_word(make_room(packer, WORD_SIZE), word);
    packer->size += WORD_SIZE;
}

void pack_real(Packer *packer, double value) {
    uint64_t word = 0;
    memcpy(&word, &value, sizeof word);
    pack_word(packer, word);
}

void pack_reals(Packer *packer, const double *values, int count) {
    for (int k = 0; k < count; k++)
        pack_real(packer, values[k]);
}

void pack_block(Packer *packer, Parcel block) {
    pack_word(packer, block.size);
    pack_raw(packer, block.bytes, block.size);
}

void pack_text(Packer *packer, const char *text) {
    pack_block(packer, (Parcel){(const uint8_t *)text, text ? strlen(text) + 1 : 0});
}

size_t pack_block_begin(Packer *packer) {
    pack_word(packer, 0);
    return packer->size;
}

void pack_block_end(Packer *packer, size_t begun) {
    store_word(packer->bytes + begun - WORD_SIZE, packer->size - begun);
}

void unpack_refuse(const Unpacker *unpacker) {
    context_raise(unpacker->context, LEADLINE_ERROR_INPUT, "%s: it is damaged: its contents do not fit together",
                  unpacker->source);
}

const void *unpack_raw(Unpacker *unpacker, size_t size) {
    Parcel rest = unpacker->rest;
    if (size > rest.size)
        unpack_refuse(unpacker);
    if (size > 0)
        unpacker->rest = (Parcel){rest.bytes + size, rest.size - size};
    return rest.bytes;
}

void unpack_into(Unpacker *unpacker, void *target, size_t size) {
    copy_items(target, unpack_raw(unpacker, size), size, 1);
}

uint64_t unpack_count(Unpacker *unpacker) {
    uint64_t count = 0;
    for (int i = 0; i < LONGEST_COUNT; i++) {
        uint8_t byte = *(const uint8_t *)unpack_raw(unpacker, 1);
        count |= (uint64_t)(byte & 0x7f) << 7 * i;
        if (byte < 0x80)
            return count;
    }
    unpack_refuse(unpacker);
}

int unpack_index(Unpacker *unpacker, int64_t limit) {
    uint64_t index = unpack_count(unpacker);
    if (index >= (uint64_t)limit || index > INT_MAX)
        unpack_refuse(unpacker);
    return (int)index;
}

int unpack_length(Unpacker *unpacker) {
    return unpack_index(unpacker, (int64_t)unpacker->rest.size);
}

uint64_t unpack_word(Unpacker *unpacker) {
    const uint8_t *bytes = unpack_raw(unpacker, WORD_SIZE);
    uint64_t word = 0;
    for (int i = 0; i < WORD_SIZE; i++)
        word |= (uint64_t)bytes[i] << 8 * i;
    return word;
}

double unpack_real(Unpacker *unpacker) {
    uint64_t word = unpack_word(unpacker);
    double value = 0.0;
    memcpy(&value, &word, sizeof value);
    return value;
}

double unpack_number(Unpacker *unpacker) {
    double value = unpack_real(unpacker);
    if (isnan(value))
        unpack_refuse(unpacker);
    return value;
}

void unpack_reals(Unpacker *unpacker, double *values, int count) {
    for (int k = 0; k < count; k++)
        values[k] = unpack_real(unpacker);
}

Unpacker unpack_block(Unpacker *unpacker) {
    uint64_t size = unpack_word(unpacker);
    if (size > unpacker->rest.size)
        unpack_refuse(unpacker);
    return (Unpacker){unpacker->context, unpacker->source, {unpack_raw(unpacker, size), size}};
}

const char *unpack_text(Unpacker *unpacker) {
    Parcel block = unpack_block(unpacker).rest;
    if (block.size > 0 && block.bytes[block.size - 1] != 0)
        unpack_refuse(unpacker);
    return block.size > 0 ? (const char *)block.bytes : NULL;
}
