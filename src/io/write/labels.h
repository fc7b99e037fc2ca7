/* Names that a format can hold, each different from the others. */
#ifndef IO_WRITE_LABELS_H
#define IO_WRITE_LABELS_H

#include "base/arena.h"

typedef struct Spelling {
    /* ASCII that becomes '_', as control characters do. Where brackets are forbidden they become parentheses. */
    const char *forbidden;
    const char *forbidden_first;           /* a name that starts with one of these gets a '_' in front */
    bool (*is_reserved)(const char *name); /* so does such a name; may be NULL */
    bool forbids_lookalikes;               /* see io/characters.h */
    int longest;                           /* in bytes */
} Spelling;

/* Replaces those names that need it. A name that fits stays, unless an earlier one is the same. */
void make_labels(Arena *arena, const Spelling *spelling, const char **names, int count);

/* Whether the name is one of these words, which are separated by spaces, in either letter case. */
bool is_among(const char *name, const char *words);

#endif
