#include "io/characters.h"

#include "base/numbers.h"

static const char SPACE[] = "type a plain space", NOTHING[] = "delete it", MINUS[] = "type a plain -",
                  SINGLE_QUOTE[] = "type a plain '", DOUBLE_QUOTE[] = "type a plain \"", TIMES[] = "type *";

static const struct {
    Lookalike lookalike;
    unsigned char windows_byte; /* 0 if it has none */
} LOOKALIKES[] = {
    {{"\xc2\xa0", "a no-break space (U+00A0)", SPACE}, 0xa0},
    {{"\xe2\x80\x82", "an en space (U+2002)", SPACE}, 0},
    {{"\xe2\x80\x83", "an em space (U+2003)", SPACE}, 0},
    {{"\xe2\x80\x87", "a figure space (U+2007)", SPACE}, 0},
    {{"\xe2\x80\x89", "a thin space (U+2009)", SPACE}, 0},
    {{"\xe2\x80\x8a", "a hair space (U+200A)", SPACE}, 0},
    {{"\xe2\x80\xaf", "a narrow no-break space (U+202F)", SPACE}, 0},
    {{"\xe3\x80\x80", "an ideographic space (U+3000)", SPACE}, 0},
    {{"\xc2\xad", "a soft hyphen (U+00AD)", NOTHING}, 0xad},
    {{"\xe2\x80\x8b", "a zero-width space (U+200B)", NOTHING}, 0},
    {{"\xe2\x80\x8e", "a left-to-right mark (U+200E)", NOTHING}, 0},
    {{"\xe2\x81\xa0", "a word joiner (U+2060)", NOTHING}, 0},
    {{"\xef\xbb\xbf", "a byte-order mark (U+FEFF)", NOTHING}, 0},
    {{"\xe2\x88\x92", "a typographic minus sign (U+2212)", MINUS}, 0},
    {{"\xe2\x80\x90", "a typographic hyphen (U+2010)", MINUS}, 0},
    {{"\xe2\x80\x91", "a no-break hyphen (U+2011)", MINUS}, 0},
    {{"\xe2\x80\x92", "a figure dash (U+2012)", MINUS}, 0},
    {{"\xe2\x80\x93", "an en dash (U+2013)", MINUS}, 0x96},
    {{"\xe2\x80\x94", "an em dash (U+2014)", MINUS}, 0x97},
    {{"\xe2\x80\x98", "a typographic quote (U+2018)", SINGLE_QUOTE}, 0x91},
    {{"\xe2\x80\x99", "a typographic quote (U+2019)", SINGLE_QUOTE}, 0x92},
    {{"\xe2\x80\xb2", "a prime (U+2032)", SINGLE_QUOTE}, 0},
    {{"\xe2\x80\x9c", "a typographic quote (U+201C)", DOUBLE_QUOTE}, 0x93},
    {{"\xe2\x80\x9d", "a typographic quote (U+201D)", DOUBLE_QUOTE}, 0x94},
    {{"\xe2\x80\xa6", "an ellipsis (U+2026)", "type three dots"}, 0x85},
    {{"\xc3\x97", "a multiplication sign (U+00D7)", TIMES}, 0xd7},
    {{"\xe2\x88\x97", "a typographic asterisk (U+2217)", TIMES}, 0},
    {{"\xe2\x8b\x85", "a dot operator (U+22C5)", TIMES}, 0},
    {{"\xe2\x89\xa4", "a less-or-equal sign (U+2264)", "type <="}, 0},
    {{"\xe2\x89\xa5", "a greater-or-equal sign (U+2265)", "type >="}, 0},
    {{"\xe2\x88\x9e", "an infinity sign (U+221E)", "type inf"}, 0},
};

static bool is_continuation(char c) {
    return ((unsigned char)c & 0xc0) == 0x80;
}

/* Of the UTF-8 character here; 1 for a byte of some older encoding. */
static size_t character_length(const char *c, const char *end) {
    size_t length = 1;
    while ((unsigned char)*c >= 0xc2 && c + length < end && is_continuation(c[length]))
        length++;
    return length;
}

const Lookalike *find_lookalike(Span text) {
    for (const char *c = text.start; c < span_end(text); c += character_length(c, span_end(text))) {
        size_t length = character_length(c, span_end(text));
        for (int i = 0; (unsigned char)*c > 0x7f && i < COUNT_OF(LOOKALIKES); i++)
            if (length == 1 ? (unsigned char)*c == LOOKALIKES[i].windows_byte
                            : same_span((Span){c, length}, span_of(LOOKALIKES[i].lookalike.bytes)))
                return &LOOKALIKES[i].lookalike;
    }
    return NULL;
}
