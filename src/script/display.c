#include "script/display.h"

#include "model/matrix/polynomial.h"
#include "script/constraints.h"
#include "script/format.h"

/* Between these sizes, fixed notation shows enough digits. */
#define LEAST_FIXED 1e-3
#define MOST_FIXED 1e5
#define MOST_WHOLE 1e10

enum { COLUMN_GAP = 3, CONVERSION_CAPACITY = 16 };
/* Past it, the word "symmetric" is not worth multiplying a matrix out. */
enum { HIGHEST_EXAMINED_DEGREE = 6 };

typedef struct Style {
    const char *digits; /* the end of a conversion: ".4f" */
    int width;
} Style;

static double number_at(Value value, int k) {
    return value.kind == VALUE_COMPLEX ? hypot(value.pairs[k].real, value.pairs[k].imaginary)
                                       : value.entries[k].constant;
}

/* One style for all entries, so that columns line up. */
static Style choose_style(const Interpreter *interpreter, Value value) {
    double largest = 0.0;
    bool is_whole = value.kind != VALUE_COMPLEX;
    for (int k = 0; k < value_count(value); k++) {
        double number = number_at(value, k);
        if (isfinite(number)) {
            largest = max_real(largest, fabs(number));
            is_whole &= number == floor(number);
        }
    }
    int decimals = interpreter->shows_long ? 15 : 4, integer_digits = largest < 10.0 ? 1 : (int)log10(largest) + 1;
    if (is_whole && largest < MOST_WHOLE)
        return (Style){".0f", COLUMN_GAP + max_int(integer_digits + 1, (int)strlen("NaN"))};
    if (largest >= LEAST_FIXED && largest < MOST_FIXED)
        return (Style){interpreter->shows_long ? ".15f" : ".4f", COLUMN_GAP + integer_digits + decimals + 2};
    return (Style){interpreter->shows_long ? ".15e" : ".4e", COLUMN_GAP + decimals + (int)strlen("-1.e+00")};
}

static void put_number(Output *output, Style style, double number) {
    char conversion[CONVERSION_CAPACITY];
    Text text = text_start(conversion, sizeof conversion);
    text_append(&text, "%%%.0d%s", style.width, number == 0.0 ? ".0f" : style.digits);
    output_number(output, conversion, number);
}

static void put_entry(Output *output, Style style, Value value, int k) {
    if (value.kind == VALUE_TEXT) {
        output_append(output, "%c", byte_of(value.entries[k].constant));
    } else if (value.kind == VALUE_COMPLEX) {
        put_number(output, style, value.pairs[k].real);
        output_append(output, " %c ", value.pairs[k].imaginary < 0.0 ? '-' : '+');
        put_number(output, (Style){style.digits, 0}, fabs(value.pairs[k].imaginary));
        output_append(output, "i");
    } else {
        put_number(output, style, value.entries[k].constant);
    }
}

static bool holds_numbers(Value value) {
    return value.kind == VALUE_COMPLEX ||
           (value_is_matrix(value) && matrix_is_numeric((Matrix){value.rows, value.columns, value.entries}));
}

/* Whether its summary says all there is to show. */
static bool fits_a_line(Value value) {
    if (value_count(value) == 0 || value.kind > VALUE_STRUCT)
        return true;
    if (value.kind > VALUE_COMPLEX)
        return false;
    return !holds_numbers(value) || (value.kind == VALUE_TEXT ? value.rows == 1 : value_count(value) == 1);
}

static void put_summary(Output *output, Value value) {
    Interpreter *interpreter = output->interpreter;
    if (value.kind == VALUE_TEXT && value.rows <= 1) {
        output_append(output, "'%s'", value_text(interpreter, value, "a string"));
    } else if (value_is_empty_matrix(value)) {
        output_append(output, value.rows + value.columns > 0 ? "[](%dx%d)" : "[]", value.rows, value.columns);
    } else if (holds_numbers(value) && value_count(value) == 1) {
        put_entry(output, (Style){choose_style(interpreter, value).digits, 0}, value, 0);
    } else if (holds_numbers(value)) {
        output_append(output, "%dx%d matrix", value.rows, value.columns);
    } else if (value_is_matrix(value)) {
        Matrix matrix = value_matrix(interpreter, value, "an expression");
        bool is_symmetric = value_count(value) > 1 &&
                            matrix_degree(interpreter->algebra, matrix) <= HIGHEST_EXAMINED_DEGREE &&
                            matrix_is_symmetric(interpreter->algebra, matrix);
        output_append(output, "%dx%d %sexpression in decision variables", value.rows, value.columns,
                      is_symmetric ? "symmetric " : "");
    } else if (value.kind == VALUE_CONSTRAINTS) {
        output_append(output, "%d constraint%s", value_count(value), value_count(value) == 1 ? "" : "s");
    } else if (value.kind == VALUE_CELL) {
        output_append(output, "%dx%d cell array", value.rows, value.columns);
    } else {
        output_append(output, "%s", value_noun(value));
    }
}

static void put_item(Output *output, Value value, int k) {
    if (value.kind == VALUE_CONSTRAINTS) {
        char line[MESSAGE_CAPACITY];
        Text text = text_start(line, sizeof line);
        constraint_describe(&text, &constraint_at(output->interpreter, value, k)->relation);
        output_append(output, "    #%d: %s", k + 1, line);
    } else if (value.kind == VALUE_CELL) {
        output_append(output, "    {%d,%d}: ", k % value.rows + 1, k / value.rows + 1);
        put_summary(output, value.cells[k]);
    } else {
        output_append(output, "    %s: ", value.fields[k].name);
        put_summary(output, value.fields[k].value);
    }
    output_append(output, "\n");
}

static void put_lines(Output *output, Value value) {
    if (value.kind > VALUE_COMPLEX) {
        for (int k = 0; k < value_count(value); k++)
            put_item(output, value, k);
        return;
    }
    Style style = choose_style(output->interpreter, value);
    for (int i = 0; i < value.rows; i++) {
        for (int j = 0; j < value.columns; j++)
            put_entry(output, style, value, j * value.rows + i);
        output_append(output, "\n");
    }
}

void display_value(Interpreter *interpreter, Value value) {
    Output output = {.interpreter = interpreter};
    if (!fits_a_line(value) || (value.kind == VALUE_TEXT && value_count(value) > 0)) {
        put_lines(&output, value);
    } else if (!value_is_empty_matrix(value) || value.kind == VALUE_TEXT) {
        if (value.kind != VALUE_TEXT)
            put_summary(&output, value);
        output_append(&output, "\n");
    }
    output_print(&output);
}

void display_named(Interpreter *interpreter, const char *name, Value value) {
    if (value.kind == VALUE_GRAPHIC)
        return;
    Output output = {.interpreter = interpreter};
    if (fits_a_line(value)) {
        output_append(&output, "%s = ", name);
        put_summary(&output, value);
        output_append(&output, "\n");
    } else {
        output_append(&output, "%s =\n", name);
        put_lines(&output, value);
    }
    output_print(&output);
}
