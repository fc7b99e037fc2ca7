/* Prints JSON as it goes, on one line. Each value takes its key, which is NULL inside an array and at the top. */
#ifndef CLI_JSON_WRITER_H
#define CLI_JSON_WRITER_H

#include <stdbool.h>
#include <stdio.h>

/* Starts as (Json){.stream = stream}. */
typedef struct Json {
    FILE *stream;
    bool needs_comma;
} Json;

/* The bracket is one of { and [, and then its partner. */
void json_open(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);

void json_null(Json *json, const char *key);
void json_boolean(Json *json, const char *key, bool value);
/* It reads back exactly; null unless it is finite. */
void json_number(Json *json, const char *key, double value);
/* These two print null for NULL. */
void json_numbers(Json *json, const char *key, const double *values, int count);
void json_string(Json *json, const char *key, const char *text);

#endif
