#include "io/characters.h"

#include "base/numbers.h"

static const char SPACE[] = "type a plain space", NOTHING[] = "delete it", MINUS[] = "type a plain -",
                  SINGLE_QUOTE[] = "type a plain '", DOUBLE_QUOTE[] = "type a plain \"", TIMES[] = "type *";

typedef struct Lookalike {
    const char *bytes, *name, *remedy;
    unsigned char windows_byte; /* 0 if it has none */
} Lookalike;

static const Lookalike LOOKALIKES[] = {
    {"\xc2\xa0", "a no-break space (U+00A0)", SPACE, 0xa0},
    {"\xe2\x80\x82", "an en space (U+2002)", SPACE, 0},
    {"\xe2\x80\x83", "an em space (U+2003)", SPACE, 0},
    {"\xe2\x80\x87", "a figure space (U+2007)", SPACE, 0},
    {"\xe2\x80\x89", "a thin space (U+2009)", SPACE, 0},
    {"\xe2\x80\x8a", "a hair space (U+200A)", SPACE, 0},
    {"\xe2\x80\xaf", "a narrow no-break space (U+202F)", SPACE, 0},
    {"\xe3\x80\x80", "an ideographic space (U+3000)", SPACE, 0},
    {"\xc2\xad", "a soft hyphen (U+00AD)", NOTHING, 0xad},
    {"\xe2\x80\x8b", "a zero-width space (U+200B)", NOTHING, 0},
    {"\xe2\x80\x8e", "a left-to-right mark (U+200E)", NOTHING, 0},
    {"\xe2\x81\xa0", "a word joiner (U+2060)", NOTHING, 0},
    {"\xef\xbb\xbf", "a byte-order mark (U+FEFF)", NOTHING, 0},
    {"\xe2\x88\x92", "a typographic minus sign (U+2212)", MINUS, 0},
    {"\xe2\x80\x90", "a typographic hyphen (U+2010)", MINUS, 0},
    {"\xe2\x80\x91", "a no-break hyphen (U+2011)", MINUS, 0},
    {"\xe2\x80\x92", "a figure dash (U+2012)", MINUS, 0},
    {"\xe2\x80\x93", "an en dash (U+2013)", MINUS, 0x96},
    {"\xe2\x80\x94", "an em dash (U+2014)", MINUS, 0x97},
    {"\xe2\x80\x98", "a typographic quote (U+2018)", SINGLE_QUOTE, 0x91},
    {"\xe2\x80\x99", "a typographic quote (U+2019)", SINGLE_QUOTE, 0x92},
    {"\xe2\x80\xb2", "a prime (U+2032)", SINGLE_QUOTE, 0},
    {"\xe2\x80\x9c", "a typographic quote (U+201C)", DOUBLE_QUOTE, 0x93},
    {"\xe2\x80\x9d", "a typographic quote (U+201D)", DOUBLE_QUOTE, 0x94},
    {"\xe2\x80\xa6", "an ellipsis (U+2026)", "type three dots", 0x85},
    {"\xc3\x97", "a multiplication sign (U+00D7)", TIMES, 0xd7},
    {"\xe2\x88\x97", "a typographic asterisk (U+2217)", TIMES, 0},
    {"\xe2\x8b\x85", "a dot operator (U+22C5)", TIMES, 0},
    {"\xe2\x89\xa4", "a less-or-equal sign (U+2264)", "type <=", 0},
    {"\xe2\x89\xa5", "a greater-or-equal sign (U+2265)", "type >=", 0},
    {"\xe2\x88\x9e", "an infinity sign (U+221E)", "type inf", 0},
};

static bool is_continuation(char c) {
    return ((unsigned char)c & 0xc0) == 0x80;
}

Span first_character(Span text) {
    unsigned char lead = (unsigned char)*text.start;
    size_t length = 1 + (lead >= 0xc2) + (lead >= 0xe0) + (lead >= 0xf0);
    for (size_t i = 1; i < length; i++)
        if (i == text.length || !is_continuation(text.start[i]))
            return (Span){text.start, 1};
    return (Span){text.start, length};
}

static const Lookalike *identify(Span character) {
    unsigned char lead = (unsigned char)*character.start;
    for (const Lookalike *row = LOOKALIKES; lead > 0x7f && row < LOOKALIKES + COUNT_OF(LOOKALIKES); row++)
        if (character.length == 1 ? lead == row->windows_byte : same_span(character, span_of(row->bytes)))
            return row;
    return NULL;
}

static Span after_first_character(Span text) {
    return span_between(span_end(first_character(text)), span_end(text));
}

static const Lookalike *find_lookalike(Span text) {
    const Lookalike *lookalike = NULL;
    for (; text.length > 0 && !lookalike; text = after_first_character(text))
        lookalike = identify(first_character(text));
    return lookalike;
}

static bool starts_with_unusual_space(Span text) {
    const Lookalike *lookalike = text.length > 0 ? identify(first_character(text)) : NULL;
    return lookalike && (lookalike->remedy == SPACE || lookalike->remedy == NOTHING);
}

bool has_unusual_space(Span text) {
    while (text.length > 0 && !starts_with_unusual_space(text))
        text = after_first_character(text);
    return text.length > 0;
}

/* Eight bytes at a time, since nearly every file is all ASCII. */
static char *skip_ascii(char *c, const char *end) {
    for (uint64_t bytes = 0; end - c >= (ptrdiff_t)sizeof bytes; c += sizeof bytes) {
        memcpy(&bytes, c, sizeof bytes);
        if (bytes & UINT64_C(0x8080808080808080))
            break;
    }
    return c;
}

char *make_spaces_plain(char *start, const char *end) {
    char *out = skip_ascii(start, end);
    for (Span text = span_between(out, end); text.length > 0;) {
        Span character = first_character(text), rest = after_first_character(text);
        /* After a letter, a single byte may be a letter of some other old encoding. */
        bool starts_word = out == start || is_blank(out[-1]) || out[-1] == '\n';
        if (starts_with_unusual_space(text) && (character.length > 1 || starts_word))
            character = span_of(identify(character)->remedy == SPACE ? " " : "");
        memmove(out, character.start, character.length);
        out += character.length;
        text = rest;
    }
    *out = '\0';
    return out;
}

bool has_lookalike(Span text) {
    return find_lookalike(text) != NULL;
}

void append_lookalike(Text *message, const char *lead, Span text) {
    const Lookalike *lookalike = find_lookalike(text);
    if (lookalike)
        text_append(message, "%s%s: %s", lead, lookalike->name, lookalike->remedy);
}
