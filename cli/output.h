/* Printing. Single writes go unchecked, since a stream remembers a failure until output_finish asks. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

#include <leadline/status.h>

void print(FILE *stream, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* For text from files: control characters become '?', so that it cannot forge a line or steer a terminal. */
void print_plain(FILE *stream, const char *text);
/* Likewise, but newlines and tabs stay. */
void print_plain_lines(FILE *stream, const char *text);
/* One line on standard error, made plain. */
void print_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Prints that, and returns its error. */
leadline_error out_of_memory(void);

/* Remembers the cause of a failure for output_finish. Returns false if the stream is a pipe that nobody reads. */
bool output_flush(FILE *stream);
/* Flushes the stream. If anything written to it was lost, prints an error under this name and returns false. */
bool output_finish(FILE *stream, const char *name);

#endif
