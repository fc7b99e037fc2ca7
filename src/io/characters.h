/* Characters that word processors and web pages put in place of ASCII ones, and that look much the same. */
#ifndef IO_CHARACTERS_H
#define IO_CHARACTERS_H

#include "base/text.h"
#include "io/span.h"

/* Both know them in UTF-8, and as the single bytes of Windows-1252. */
bool has_lookalike(Span text);
/* Appends the lead and then, for the first of them, "a no-break space (U+00A0): type a plain space"; or nothing. */
void append_lookalike(Text *message, const char *lead, Span text);

/* Makes no-break spaces and their like plain, and drops invisible characters. Returns the new end of the text, where
 * it puts a zero byte. */
char *make_spaces_plain(char *start, const char *end);
bool has_unusual_space(Span text);

/* The UTF-8 character at the start of the text, or one byte of some older encoding. */
Span first_character(Span text);

#endif
