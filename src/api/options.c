/* The public options: the table of base/option_table.h behind a handle. */
#include "leadline/options.h"

#include <inttypes.h>
#include <math.h>

#include "api/handle.h"
#include "base/option_table.h"

enum { NUMBER_CAPACITY = 32 };

struct leadline_options {
    Handle handle;
    Options values;
    bool is_set[OPTION_COUNT];         /* by the caller, even if to its default */
    char answer[OPTION_TEXT_CAPACITY]; /* the text last handed out */
};

typedef struct Access {
    leadline_options *options;
    const char *name;
    const char *value;
    const char **text;
    double *real;
} Access;

leadline_options *leadline_options_create(void) {
    leadline_options *options = handle_create(sizeof *options);
    if (options)
        options_init(&options->values);
    return options;
}

void leadline_options_destroy(leadline_options *options) {
    handle_destroy(options);
}

const char *leadline_options_message(const leadline_options *options) {
    return handle_message(options);
}

const Options *options_values(const leadline_options *options) {
    return options ? &options->values : &DEFAULT_OPTIONS;
}

void options_set_cluster(leadline_options *options, const struct Cluster *cluster) {
    options->values.cluster = cluster;
}

const bool *options_set_rows(const leadline_options *options) {
    return options ? options->is_set : NULL;
}

static const OptionRow *find_row(const Access *access) {
    Handle *handle = &access->options->handle;
    REQUIRE(handle, access->name, "the option's name is NULL");
    REQUIRE(handle, access->value || access->text || access->real, "the value of '%.100s' is NULL", access->name);
    return option_find(&handle->context, access->name);
}

static void set_text(void *data) {
    Access *access = data;
    const OptionRow *row = find_row(access);
    option_parse(&access->options->handle.context, &access->options->values, row, access->value);
    access->options->is_set[row - option_row(0)] = true;
}

leadline_error leadline_options_set(leadline_options *options, const char *name, const char *value) {
    return handle_call(options, set_text, &(Access){options, name, .value = value});
}

leadline_error leadline_options_set_real(leadline_options *options, const char *name, double value) {
    char number[NUMBER_CAPACITY];
    Text text = text_start(number, sizeof number);
    text_append_real(&text, value);
    return leadline_options_set(options, name, isnan(value) ? "none" : number);
}

leadline_error leadline_options_set_integer(leadline_options *options, const char *name, int64_t value) {
    char number[NUMBER_CAPACITY];
    Text text = text_start(number, sizeof number);
    text_append(&text, "%" PRId64, value);
    return leadline_options_set(options, name, number);
}

static void get_text(void *data) {
    Access *access = data;
    const OptionRow *row = find_row(access);
    Text text = text_start(access->options->answer, sizeof access->options->answer);
    option_append_value(&text, &access->options->values, row);
    *access->text = text.characters;
}

leadline_error leadline_options_get(leadline_options *options, const char *name, const char **value) {
    return handle_call(options, get_text, &(Access){options, name, .text = value});
}

static void get_real(void *data) {
    Access *access = data;
    const OptionRow *row = find_row(access);
    *access->real = option_real(&access->options->handle.context, &access->options->values, row);
}

leadline_error leadline_options_get_real(leadline_options *options, const char *name, double *value) {
    return handle_call(options, get_real, &(Access){options, name, .real = value});
}

int leadline_option_count(void) {
    return option_count();
}

const char *leadline_options_describe(leadline_options *options, int index, leadline_option_field field) {
    if (!options || index < 0 || index >= option_count())
        return NULL;
    const OptionRow *row = option_row(index);
    Text text = text_start(options->answer, sizeof options->answer);
    switch (field) {
    case LEADLINE_OPTION_NAME:
        return row->name;
    case LEADLINE_OPTION_HELP:
        return row->help;
    case LEADLINE_OPTION_ALIASES:
        option_append_aliases(&text, row);
        return text.characters;
    case LEADLINE_OPTION_VALUES:
        option_append_range(&text, row);
        return text.characters;
    case LEADLINE_OPTION_DEFAULT:
        option_append_value(&text, &DEFAULT_OPTIONS, row);
        return text.characters;
    }
    return NULL;
}
