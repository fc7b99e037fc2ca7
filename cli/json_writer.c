#include "json_writer.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "output.h"

enum { NUMBER_CAPACITY = 32 };

/* The length of the well-formed UTF-8 character at the start of the text, or 0. */
static int character_length(const unsigned char *text) {
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xc2 || text[0] > 0xf4)
        return 0;
    /* The second byte's range rules out overlong forms, surrogates and code points past U+10FFFF. */
    unsigned least = text[0] == 0xe0 ? 0xa0 : text[0] == 0xf0 ? 0x90 : 0x80;
    unsigned most = text[0] == 0xed ? 0x9f : text[0] == 0xf4 ? 0x8f : 0xbf;
    if (text[1] < least || text[1] > most)
        return 0;
    int length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    for (int i = 2; i < length; i++)
        if ((text[i] & 0xc0) != 0x80)
            return 0;
    return length;
}

/* A byte that is not UTF-8 is read as Latin-1, which keeps the names of old files apart and mostly legible. */
static void print_string(FILE *stream, const char *text) {
    print(stream, "\"");
    for (const unsigned char *next = (const unsigned char *)text; *next;) {
        int length = character_length(next);
        if (length == 0)
            print(stream, "%c%c", 0xc0 | *next >> 6, 0x80 | (*next & 0x3f));
        else if (*next < ' ')
            print(stream, "\\u%04x", *next);
        else
            print(stream, "%s%.*s", *next == '"' || *next == '\\' ? "\\" : "", length, (const char *)next);
        next += length > 0 ? length : 1;
    }
    print(stream, "\"");
}

static void begin_value(Json *json, const char *key) {
    if (json->needs_comma)
        print(json->stream, ",");
    if (key) {
        print_string(json->stream, key);
        print(json->stream, ":");
    }
    json->needs_comma = true;
}

static void print_literal(Json *json, const char *key, const char *literal) {
    begin_value(json, key);
    print(json->stream, "%s", literal);
}

void json_open(Json *json, const char *key, char bracket) {
    print_literal(json, key, (char[]){bracket, '\0'});
    json->needs_comma = false;
}

void json_close(Json *json, char bracket) {
    print(json->stream, "%c", bracket);
    json->needs_comma = true;
}

void json_null(Json *json, const char *key) {
    print_literal(json, key, "null");
}

void json_boolean(Json *json, const char *key, bool value) {
    print_literal(json, key, value ? "true" : "false");
}

void json_number(Json *json, const char *key, double value) {
    char text[NUMBER_CAPACITY];
    (void)snprintf(text, sizeof text, "%.*g", DBL_DIG, value);
    if (strtod(text, NULL) != value)
        (void)snprintf(text, sizeof text, "%.*g", DBL_DECIMAL_DIG, value);
    print_literal(json, key, isfinite(value) ? text : "null");
}

void json_numbers(Json *json, const char *key, const double *values, int count) {
    if (!values) {
        json_null(json, key);
        return;
    }
    json_open(json, key, '[');
    for (int i = 0; i < count; i++)
        json_number(json, NULL, values[i]);
    json_close(json, ']');
}

void json_string(Json *json, const char *key, const char *text) {
    if (!text) {
        json_null(json, key);
        return;
    }
    begin_value(json, key);
    print_string(json->stream, text);
}
