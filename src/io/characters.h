/* Characters that word processors and web pages put in place of ASCII ones, and that look much the same. */
#ifndef IO_CHARACTERS_H
#define IO_CHARACTERS_H

#include "io/span.h"

typedef struct Lookalike {
    const char *bytes;
    const char *name;   /* "a no-break space (U+00A0)" */
    const char *remedy; /* "type a plain space" */
} Lookalike;

/* The first in the text, in UTF-8 or as the single byte of Windows-1252; NULL if there is none. */
const Lookalike *find_lookalike(Span text);

#endif
