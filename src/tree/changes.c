#include "tree/changes.h"

#include "base/numbers.h"

/* A change starts with a count: the step from the variable before, times 8, plus these. */
enum {
    IS_UPPER = 1,
    IS_ZERO = 0 << 1,
    IS_ONE = 1 << 1,
    IS_COUNT = 2 << 1,
    IS_REAL = 3 << 1,
    FORM = 3 << 1,
    FLAG_BITS = 3
};
static const double LARGEST_COUNT = 0x1p40;

static void pack_change(Packer *packer, int step, int side, double value) {
    bool is_count = !signbit(value) && value <= LARGEST_COUNT && is_whole(value);
    int form = !is_count ? IS_REAL : value == 0.0 ? IS_ZERO : value == 1.0 ? IS_ONE : IS_COUNT;
    pack_count(packer, (uint64_t)step << FLAG_BITS | (uint64_t)(form | side));
    if (form == IS_COUNT)
        pack_count(packer, (uint64_t)value);
    else if (form == IS_REAL)
        pack_real(packer, value);
}

void pack_changes(Packer *packer, const Interval *before, const Interval *after, int count) {
    for (int j = 0, last = 0; j < count; j++) {
        Interval old = before ? before[j] : INTERVAL_ALL;
        if (after[j].lower > old.lower) {
            pack_change(packer, j - last, 0, after[j].lower);
            last = j;
        }
        if (after[j].upper < old.upper) {
            pack_change(packer, j - last, IS_UPPER, after[j].upper);
            last = j;
        }
    }
}

Parcel unpack_changes(Unpacker *unpacker, int count) {
    Parcel changes = unpacker->rest;
    for (uint64_t variable = 0; unpacker->rest.size > 0;) {
        uint64_t head = unpack_count(unpacker);
        variable += head >> FLAG_BITS;
        if (variable >= (uint64_t)count)
            unpack_refuse(unpacker);
        if ((head & FORM) == IS_COUNT)
            unpack_count(unpacker);
        else if ((head & FORM) == IS_REAL)
            unpack_number(unpacker);
    }
    return changes;
}

/* These two run along a node's whole path, so they leave out an unpacker's checks. */
static inline uint64_t next_count(const uint8_t **next) {
    uint64_t count = 0;
    for (int shift = 0;; shift += 7) {
        uint8_t byte = *(*next)++;
        count |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return count;
    }
}

static inline double next_real(const uint8_t **next) {
    uint64_t word = 0;
    double value = 0.0;
    memcpy(&word, *next, sizeof word);
    *next += sizeof word;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(&value, &word, sizeof value);
    return value;
}

void apply_changes(Parcel changes, Interval *box) {
    for (const uint8_t *next = changes.bytes; changes.size > 0 && next < changes.bytes + changes.size;) {
        uint64_t head = next_count(&next), form = head & FORM;
        double value = form == IS_REAL    ? next_real(&next)
                       : form == IS_COUNT ? (double)next_count(&next)
                                          : form == IS_ONE;
        box += head >> FLAG_BITS;
        if (head & IS_UPPER)
            box->upper = min_real(box->upper, value);
        else
            box->lower = max_real(box->lower, value);
    }
}
