#include "io/point.h"

#include <limits.h>
#include <math.h>

#include "io/characters.h"
#include "io/names.h"
#include "io/number.h"
#include "io/source.h"

typedef struct PointReader {
    Source *source;
    const Model *model;
    double *x;
    NameTable names;
    int *variables; /* the one that each name stands for */
} PointReader;

static bool is_separator(char c) {
    return is_blank(c) || c == '\n' || c == ',' || c == ';';
}

static const char *skip_separators(const char *c) {
    while (is_separator(*c) || *c == '#')
        c = *c == '#' ? line_end(c) : c + 1;
    return c;
}

static Span list_item(const char *start) {
    const char *c = start;
    while (*c && !is_separator(*c) && *c != ']' && *c != '#')
        c++;
    return span_between(start, c);
}

/* Returns where the list ends: at a closing bracket, or at the end of the file. */
static const char *read_list(const PointReader *reader, const char *c) {
    int needed = reader->model->variables.count, count = 0;
    for (c = skip_separators(c); *c && *c != ']'; count++) {
        Span item = list_item(c);
        double value = source_finite_real(reader->source, item);
        if (count == needed)
            source_fail(reader->source, c, "there are more values than the model's %d variables", needed);
        reader->x[count] = value;
        c = skip_separators(span_end(item));
    }
    if (count < needed)
        source_fail(reader->source, c, "there are %d values, but the model has %d variables", count, needed);
    return c;
}

static void read_bracketed_list(const PointReader *reader, const char *c) {
    c = read_list(reader, c + 1);
    if (*c != ']')
        source_expected(reader->source, c, "a closing bracket");
}

static void index_names(PointReader *reader) {
    Arena *arena = reader->source->arena;
    reader->variables = ALLOCATE(arena, int, reader->model->variables.count);
    for (int j = 0; j < reader->model->variables.count; j++) {
        char buffer[NAME_CAPACITY];
        Span name = span_of(arena_string(arena, model_variable_name(reader->model, j, buffer)));
        if (name.length > 0 && names_find(&reader->names, name) < 0)
            reader->variables[names_add(arena, &reader->names, name)] = j;
    }
}

/* Lines about the whole solution, in the files of SCIP and MIPLIB. */
static bool is_remark(const char *line) {
    return skip_prefix(line, "solution status:") || skip_prefix(line, "objective value:") || skip_prefix(line, "=obj=");
}

/* The variables that SCIP adds to make an objective linear. */
static bool is_scip_helper(Span name) {
    return span_is(name, "nlobjvar") || span_is(name, "quadobjvar") || span_is(name, "qmatrixvar") ||
           span_is(name, "objconstant");
}

bool point_takes_name(const char *text) {
    Span name = span_of(text);
    double number = 0.0;
    for (size_t i = 0; i < name.length; i++)
        if ((unsigned char)name.start[i] < ' ')
            return false;
    return name.length > 0 && trimmed(name.start, span_end(name)).length == name.length && !is_remark(name.start) &&
           !has_unusual_space(name) && !strchr("#{[,;", *name.start) &&
           scan_real(name.start, &number) != span_end(list_item(name.start));
}

static Span last_word(Span text) {
    const char *start = span_end(text);
    while (start > text.start && !is_blank(start[-1]))
        start--;
    return span_between(start, span_end(text));
}

/* The value is the last word, since names may hold spaces; SCIP adds "(obj:...)". The name is empty without both. */
static Span split_line(const char *line, Span *value) {
    *value = last_word(trimmed(line, line_end(line)));
    if (skip_prefix(value->start, "(obj:"))
        *value = last_word(trimmed(line, value->start));
    return trimmed(line, value->start);
}

/* The name may be followed by '=' or ':'. */
static int find_name(const PointReader *reader, Span name) {
    int index = names_find(&reader->names, name);
    if (index < 0 && name.length > 0 && strchr("=:", span_end(name)[-1]))
        index = names_find(&reader->names, trimmed(name.start, span_end(name) - 1));
    return index;
}

static void read_named_values(const PointReader *reader, const char *c, const char *end) {
    Source *source = reader->source;
    bool *is_given = ALLOCATE(source->arena, bool, reader->names.names.count);
    for (c = skip_separators(c); c < end; c = skip_separators(line_end(c))) {
        if (is_remark(c))
            continue;
        Span value, name = split_line(c, &value);
        if (name.length == 0)
            source_expected(source, span_end(value), "a value after the name");
        int index = find_name(reader, name);
        if (index < 0 && is_scip_helper(name))
            continue;
        if (index < 0)
            source_fail(source, c, "the model has no variable named '%.*s'", QUOTED(name));
        if (is_given[index])
            source_fail(source, c, "'%.*s' already has a value: remove one", QUOTED(name));
        is_given[index] = true;
        reader->x[reader->variables[index]] = source_finite_real(source, value);
    }
}

/* The columns of an MPS file may be called 1, 2, 3, so a leading number need not start a list. A single line that can
 * be one is one. */
static bool has_named_values(const PointReader *reader, const char *start) {
    double number = 0.0;
    if (scan_real(start, &number) != span_end(list_item(start)))
        return true;
    int lines = 0;
    for (const char *c = start; *c; c = skip_separators(line_end(c)), lines++) {
        Span value;
        if (find_name(reader, split_line(c, &value)) < 0)
            return false;
    }
    return lines > 1 || reader->model->variables.count != 2;
}

/* The first line from here on that starts with the words; NULL if there is none. */
static const char *find_line(const char *line, const char *words) {
    while (*line && !skip_prefix(line, words))
        line = next_line(line);
    return *line ? line : NULL;
}

static void read_highs_solution(const PointReader *reader, const char *heading) {
    const char *columns = find_line(heading, "# Columns"), *rows = columns ? find_line(columns, "# Rows") : NULL;
    if (skip_prefix(skip_white_space(line_end(heading)), "None"))
        source_fail(reader->source, heading, "the file holds no point");
    read_named_values(reader, columns ? columns : heading, rows ? rows : reader->source->end);
}

static double take_number(const PointReader *reader, const char **cursor) {
    Span word = word_at(skip_white_space(*cursor));
    *cursor = span_end(word);
    return source_finite_real(reader->source, word);
}

static int take_count(const PointReader *reader, const char **cursor) {
    const char *place = skip_white_space(*cursor);
    double count = take_number(reader, cursor);
    if (count < 0.0 || count > INT_MAX || count != rint(count))
        source_expected(reader->source, place, "a count");
    return (int)count;
}

/* After the word Options: the options, four counts, perhaps a tolerance, the duals and the point. */
static void read_ampl_solution(const PointReader *reader, const char *c) {
    enum { BOUND_TOLERANCE_FOLLOWS = 3 };
    int options = take_count(reader, &c), skipped = 0;
    for (int i = 0; i < options; i++)
        if (take_number(reader, &c) == BOUND_TOLERANCE_FOLLOWS && i == 1) {
            options -= 2;
            skipped = 1;
        }
    take_count(reader, &c);
    int duals = take_count(reader, &c), variables = take_count(reader, &c), values = take_count(reader, &c);
    if (variables != reader->model->variables.count)
        source_fail(reader->source, c, "the file is for %d variables, but the model has %d", variables,
                    reader->model->variables.count);
    if (values != variables)
        source_fail(reader->source, c, "the file holds no point");
    for (int i = -skipped; i < duals; i++)
        take_number(reader, &c);
    for (int j = 0; j < variables; j++)
        reader->x[j] = take_number(reader, &c);
}

static const char *find_ampl_options(const char *text) {
    const char *line = find_line(text, "Options");
    while (line && !span_is(trimmed(line, line_end(line)), "Options"))
        line = find_line(next_line(line), "Options");
    return line;
}

/* The closing quote of the JSON string that opens here, or the end of the text. */
static const char *string_end(const char *quote) {
    const char *c = quote + 1;
    while (*c && *c != '"')
        c += *c == '\\' && c[1] ? 2 : 1;
    return c;
}

/* The value of a key of the outermost object; NULL if it has none. */
static const char *find_json_value(const char *c, const char *key) {
    for (int64_t depth = 0; *c; c++) {
        depth += (*c == '{') - (*c == '}');
        if (*c != '"')
            continue;
        Span word = span_between(c + 1, string_end(c));
        if (!*(c = span_end(word)))
            break;
        const char *next = skip_white_space(c + 1);
        if (depth == 1 && same_span(word, span_of(key)) && *next == ':')
            return skip_white_space(next + 1);
    }
    return NULL;
}

/* A converted model may have the same names in another order. Any other list of names leaves the values in place. */
static void order_by_json_names(const PointReader *reader, const char *list) {
    Arena *arena = reader->source->arena;
    int count = reader->model->variables.count;
    double *ordered = ALLOCATE(arena, double, count);
    bool *is_given = ALLOCATE(arena, bool, count);
    const char *c = skip_separators(list + 1);
    for (int j = 0; j < count; j++) {
        if (*c != '"')
            return;
        Span name = span_between(c + 1, string_end(c));
        int index = *span_end(name) ? names_find(&reader->names, name) : -1;
        if (index < 0 || is_given[index])
            return;
        is_given[index] = true;
        ordered[reader->variables[index]] = reader->x[j];
        c = skip_separators(span_end(name) + 1);
    }
    COPY(reader->x, ordered, count);
}

static void read_json_result(const PointReader *reader, const char *start) {
    const char *values = find_json_value(start, "x"), *names = find_json_value(start, "names");
    if (values && skip_prefix(values, "null"))
        source_fail(reader->source, values, "the file holds no point: its solve found none");
    if (!values || *values != '[')
        source_fail(reader->source, values ? values : start,
                    "a solution in JSON needs the key \"x\" with a list of every value, as --json prints it; "
                    "to go by name, write a name and a value on each line");
    read_bracketed_list(reader, values);
    if (names && *names == '[')
        order_by_json_names(reader, names);
}

static void read_any_layout(const PointReader *reader) {
    Source *source = reader->source;
    const char *start = skip_separators(source->text), *mark = NULL;
    if (*start == '{')
        read_json_result(reader, start);
    else if (*start == '[')
        read_bracketed_list(reader, start);
    else if ((mark = find_ampl_options(source->text)))
        read_ampl_solution(reader, line_end(mark));
    else if ((mark = find_line(source->text, "# Primal solution values")))
        read_highs_solution(reader, mark);
    else if (skip_prefix(start, "solution status:") && (mark = find_line(start, "no solution available")))
        source_fail(source, mark, "the file holds no point");
    else if (*start && has_named_values(reader, start))
        read_named_values(reader, start, source->end);
    else if (*(start = read_list(reader, start)))
        source_expected(source, start, "a number");
}

double *read_point_file(Arena *arena, const char *path, const Model *model) {
    Arena *scratch = arena_create(arena);
    PointReader reader = {source_load(scratch, path), model, .x = ALLOCATE(arena, double, model->variables.count)};
    source_require_text(reader.source);
    index_names(&reader);
    read_any_layout(&reader);
    arena_destroy(scratch);
    return reader.x;
}
