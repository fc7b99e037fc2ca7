/* Pieces of a file's text, and classes of characters that do not depend on the locale. */
#ifndef IO_SPAN_H
#define IO_SPAN_H

#include <stdbool.h>
#include <string.h>

typedef struct Span {
    const char *start;
    size_t length;
} Span;

enum { LONGEST_QUOTATION = 60 };

/* The two arguments of a "%.*s". */
#define QUOTED(text) ((text).length < LONGEST_QUOTATION ? (int)(text).length : LONGEST_QUOTATION), (text).start

static inline Span span_of(const char *text) {
    return (Span){text, strlen(text)};
}

static inline Span span_between(const char *start, const char *end) {
    return (Span){start, (size_t)(end - start)};
}

static inline const char *span_end(Span text) {
    return text.start + text.length;
}

static inline char lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}

/* White space within a line. */
static inline bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v';
}

static inline bool ends_line(char c) {
    return c == '\n' || c == '\0';
}

static inline const char *skip_blanks(const char *c) {
    while (is_blank(*c))
        c++;
    return c;
}

static inline const char *skip_white_space(const char *c) {
    while (is_blank(*c) || *c == '\n')
        c++;
    return c;
}

static inline const char *line_end(const char *c) {
    while (!ends_line(*c))
        c++;
    return c;
}

static inline const char *next_line(const char *c) {
    c = line_end(c);
    return *c ? c + 1 : c;
}

/* Up to the next white space. */
static inline Span word_at(const char *start) {
    const char *c = start;
    while ((unsigned char)*c > ' ' || !(is_blank(*c) || ends_line(*c)))
        c++;
    return span_between(start, c);
}

static inline Span trimmed(const char *start, const char *end) {
    while (start < end && is_blank(*start))
        start++;
    while (start < end && is_blank(end[-1]))
        end--;
    return span_between(start, end);
}

/* What follows the prefix, which may be in either letter case; NULL if the text does not start with it. */
static inline const char *skip_prefix(const char *text, const char *prefix) {
    for (; *prefix; text++, prefix++)
        if (lower_case(*text) != lower_case(*prefix))
            return NULL;
    return text;
}

/* In either letter case. */
static inline bool span_is(Span text, const char *keyword) {
    return skip_prefix(text.start, keyword) == span_end(text);
}

static inline bool same_span(Span a, Span b) {
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

#endif
