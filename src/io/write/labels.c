#include "io/write/labels.h"

#include <stdio.h>

#include "base/text.h"
#include "io/characters.h"
#include "io/names.h"

enum { SUFFIX_CAPACITY = 24 };

bool is_among(const char *name, const char *words) {
    Word list = word_of(words), word, wanted = word_of(name);
    while (word_take(&list, ' ', &word))
        if (words_match(word, wanted))
            return true;
    return false;
}

static char safe_character(const Spelling *spelling, char c) {
    if ((unsigned char)c >= ' ' && c != 0x7f && !strchr(spelling->forbidden, c))
        return c;
    return c == '[' ? '(' : c == ']' ? ')' : '_';
}

/* The text has room for a suffix. */
static char *respell(Arena *arena, const Spelling *spelling, const char *name) {
    Span text = trimmed(name, name + strlen(name));
    bool keeps_only_ascii = spelling->forbids_lookalikes ? has_lookalike(text) : has_unusual_space(text);
    if (text.length > (size_t)spelling->longest)
        text.length = (size_t)spelling->longest;
    while (text.length > 0 && ((unsigned char)*span_end(text) & 0xc0) == 0x80) /* not inside a character */
        text.length--;
    char *prefixed = ALLOCATE(arena, char, 1 + text.length + SUFFIX_CAPACITY), *label = prefixed + 1;
    prefixed[0] = '_';
    for (size_t i = 0; i < text.length; i++)
        label[i] =
            keeps_only_ascii && (unsigned char)text.start[i] > 0x7f ? '_' : safe_character(spelling, text.start[i]);
    bool needs_prefix = text.length == 0 || strchr(spelling->forbidden_first, *label) ||
                        (spelling->is_reserved && spelling->is_reserved(label));
    return needs_prefix ? prefixed : label;
}

static bool claim(Arena *arena, NameTable *taken, const char *label) {
    bool is_free = names_find(taken, span_of(label)) < 0;
    if (is_free)
        names_add(arena, taken, span_of(label));
    return is_free;
}

void make_labels(Arena *arena, const Spelling *spelling, const char **names, int count) {
    NameTable taken = {0};
    char **changed = ALLOCATE(arena, char *, count);
    for (int i = 0; i < count; i++) {
        char *label = respell(arena, spelling, names[i]);
        if (strcmp(label, names[i]) != 0 || !claim(arena, &taken, label))
            changed[i] = label;
    }
    /* The suffix starts from the index, so that many equal names do not search the same numbers over again. */
    for (int i = 0; i < count; i++) {
        if (!changed[i])
            continue;
        char *suffix = changed[i] + strlen(changed[i]);
        for (long long number = i; !claim(arena, &taken, changed[i]); number += count)
            (void)snprintf(suffix, SUFFIX_CAPACITY, "_%lld", number);
        names[i] = changed[i];
    }
}
