/* Finding a function, calling it, and reading its arguments. */
#include "script/functions/function.h"

#include <stdarg.h>
#include <stdio.h>

static const Function *const FAMILIES[] = {
    VARIABLE_FUNCTIONS,       SOLVING_FUNCTIONS,     BUILDER_FUNCTIONS,   SHAPE_FUNCTIONS,
    MODELLING_FUNCTIONS,      ELEMENTWISE_FUNCTIONS, COMPOSITE_FUNCTIONS, REDUCTION_FUNCTIONS,
    LINEAR_ALGEBRA_FUNCTIONS, TEXT_FUNCTIONS,        WORKSPACE_FUNCTIONS,
};

static const struct {
    const char *names, *reason;
} REFUSALS[] = {
    {"complex conj angle", "complex numbers are not supported: write the real and imaginary parts apart"},
    {"blackbox sdpfun", "nothing can be proved about a function that is known only by its values"},
    {"i j", "it is not set, and complex numbers are not supported"},
    {"system unix dos eval evalc evalin feval run cd addpath mex input keyboard",
     "a script runs no commands and no other scripts"},
    {"load save fopen fclose fwrite fread delete diary mkdir csvread csvwrite dlmread dlmwrite readmatrix writematrix",
     "a script reads and writes no files: put the data in the script, and take the results from --json"},
};

typedef struct Guess {
    Word wanted, best;
    int distance;
} Guess;

static void consider(Guess *guess, Word name) {
    int distance = word_distance(name, guess->wanted);
    if (distance < guess->distance)
        *guess = (Guess){guess->wanted, name, distance};
}

/* Further off than a third of its letters, a guess misleads more than it helps. */
static Word nearest_name(const Interpreter *interpreter, Word wanted) {
    Guess guess = {.wanted = wanted, .distance = wanted.length / 3 + 1};
    for (int i = 0; i < interpreter->bindings.count; i++)
        if (interpreter->bindings.items[i].value.kind != VALUE_UNSET)
            consider(&guess, word_of(interpreter->listing.symbols.names.items[i]));
    for (int i = 0; i < COUNT_OF(FAMILIES); i++)
        for (const Function *function = FAMILIES[i]; function->names; function++)
            for (Word names = word_of(function->names), name; word_take(&names, ' ', &name);)
                consider(&guess, name);
    return guess.best;
}

const Function *function_find(Interpreter *interpreter, const char *name) {
    Word word = word_of(name);
    for (int i = 0; i < COUNT_OF(FAMILIES); i++)
        for (const Function *function = FAMILIES[i]; function->names; function++)
            if (name_is_among(word, function->names))
                return function;
    for (int i = 0; i < COUNT_OF(REFUSALS); i++)
        SCRIPT_REQUIRE(interpreter, !name_is_among(word, REFUSALS[i].names), "'%s': %s", name, REFUSALS[i].reason);
    Word guess = nearest_name(interpreter, word);
    SCRIPT_FAIL(interpreter, "'%.100s' is neither a variable nor a function that scripts may use%s%.*s%s", name,
                guess.start ? "; did you mean '" : "", guess.length, guess.start ? guess.start : "",
                guess.start ? "'?" : "");
}

void call_fail(const Call *call, const char *format, ...) {
    char message[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    SCRIPT_FAIL(call->interpreter, "%s: %s", call->name, message);
}

void function_call(Interpreter *interpreter, const Function *function, const char *name, ValueList arguments,
                   int wanted, ValueList *outputs) {
    Call call = {interpreter,     interpreter->algebra, name, function->variant, arguments.items,
                 arguments.count, .wanted = wanted};
    int least = function->least_arguments, most = function->most_arguments;
    int limit = call.count < least ? least : most;
    CALL_REQUIRE(&call, call.count >= least && call.count <= most, "it takes %s%d argument%s, not %d",
                 least == most        ? ""
                 : call.count < least ? "at least "
                                      : "at most ",
                 limit, limit == 1 ? "" : "s", call.count);
    CALL_REQUIRE(&call, wanted == 0 || function->most_outputs > 0, "it gives no value");
    CALL_REQUIRE(&call, wanted <= function->most_outputs, "it gives at most %d value%s, not %d", function->most_outputs,
                 function->most_outputs == 1 ? "" : "s", wanted);
    function->run(&call);
    CALL_REQUIRE(&call, call.given >= wanted, "with these arguments it gives %d of the %d values asked for", call.given,
                 wanted);
    for (int i = 0; i < call.given && i < max_int(wanted, 1); i++)
        LIST_PUSH(script_scratch(interpreter), *outputs, call.outputs[i]);
}

typedef struct Role {
    char text[NAME_CAPACITY];
} Role;

static Role role(const Call *call, int index) {
    Role result;
    (void)snprintf(result.text, sizeof result.text, "argument %d of %s", index + 1, call->name);
    return result;
}

Matrix call_matrix(const Call *call, int index) {
    return value_matrix(call->interpreter, call->arguments[index], role(call, index).text);
}

Matrix call_numbers(const Call *call, int index) {
    return value_numbers(call->interpreter, call->arguments[index], role(call, index).text);
}

Affine call_scalar(const Call *call, int index) {
    return value_scalar(call->interpreter, call->arguments[index], role(call, index).text);
}

double call_number(const Call *call, int index) {
    return value_number(call->interpreter, call->arguments[index], role(call, index).text);
}

int call_integer(const Call *call, int index) {
    return value_integer(call->interpreter, call->arguments[index], role(call, index).text);
}

const char *call_text(const Call *call, int index) {
    return value_text(call->interpreter, call->arguments[index], role(call, index).text);
}

Matrix call_optional(const Call *call, int index) {
    return index < call->count ? call_matrix(call, index) : (Matrix){0};
}

Direction call_direction(const Call *call, int index, Matrix subject) {
    if (index >= call->count)
        return subject.rows == 1 ? DIRECTION_ACROSS : DIRECTION_DOWN;
    int dimension = call_integer(call, index);
    CALL_REQUIRE(call, dimension == 1 || dimension == 2, "the dimension must be 1 or 2, not %d", dimension);
    return (Direction)dimension;
}

Size call_size(const Call *call, int first, int count) {
    int extents[2] = {1, 1}, found = 0;
    for (int i = first; i < first + count; i++) {
        Matrix given = call_numbers(call, i);
        CALL_REQUIRE(call, matrix_count(given) == 1 || (count == 1 && matrix_count(given) > 1),
                     "give the size as n, as m and n, or as [m n]");
        for (int k = 0; k < matrix_count(given); k++, found++) {
            int extent =
                value_integer(call->interpreter, value_of_scalar(call->interpreter, given.entries[k]), "a size");
            CALL_REQUIRE(call, found < 2 || extent == 1,
                         "arrays have two dimensions here: for a third, use a cell array");
            if (found < 2)
                extents[found] = max_int(extent, 0);
        }
    }
    Size size = {extents[0], extents[found > 1]};
    value_require_size(call->interpreter, size.rows, size.columns);
    return size;
}
