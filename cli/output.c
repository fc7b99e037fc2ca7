#include "output.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <string.h>

enum { ERROR_CAPACITY = 8192 };

/* A stream remembers that it failed, but not why. */
static int last_failure;

void print(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stream, format, arguments);
    va_end(arguments);
}

void print_plain(FILE *stream, const char *text) {
    for (; *text; text++)
        (void)putc(iscntrl((unsigned char)*text) ? '?' : *text, stream);
}

void print_plain_lines(FILE *stream, const char *text) {
    for (; *text; text++)
        (void)putc(iscntrl((unsigned char)*text) && *text != '\n' && *text != '\t' ? '?' : *text, stream);
}

void print_error(const char *format, ...) {
    char line[ERROR_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    print_plain(stderr, line);
    print(stderr, "\n");
    (void)fflush(stderr);
}

leadline_error out_of_memory(void) {
    print_error("leadline: out of memory");
    return LEADLINE_ERROR_MEMORY;
}

bool output_flush(FILE *stream) {
    if (fflush(stream) != 0 || (ferror(stream) && last_failure == 0))
        last_failure = errno;
    return !ferror(stream) || last_failure != EPIPE;
}

bool output_finish(FILE *stream, const char *name) {
    output_flush(stream);
    if (ferror(stream))
        print_error("%s: cannot write: %s", name, strerror(last_failure));
    return !ferror(stream);
}
