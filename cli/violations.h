/* The outcome of --check, for people and for programs. */
#ifndef CLI_VIOLATIONS_H
#define CLI_VIOLATIONS_H

#include <stdio.h>

#include <leadline/leadline.h>

void print_violations(FILE *stream, const leadline_check *check);
/* One object on one line. */
void print_violations_as_json(FILE *stream, const leadline_check *check);

#endif
