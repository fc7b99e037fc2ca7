/* Built-in functions. Each family is one file that ends in its rows of the table. */
#ifndef SCRIPT_FUNCTIONS_FUNCTION_H
#define SCRIPT_FUNCTIONS_FUNCTION_H

#include <limits.h>

#include "script/value.h"

enum { MOST_OUTPUTS = 3, MANY = INT_MAX };

typedef struct Call {
    Interpreter *interpreter;
    Algebra *algebra;
    const char *name;
    int variant;
    const Value *arguments;
    int count;
    int wanted; /* of outputs: 0 for a statement of its own */
    Value outputs[MOST_OUTPUTS];
    int given;
} Call;

typedef struct Function {
    const char *names; /* separated by spaces; NULL ends a family */
    void (*run)(Call *call);
    int least_arguments, most_arguments, most_outputs;
    int variant; /* tells apart the functions that share their code */
} Function;

extern const Function BUILDER_FUNCTIONS[], SHAPE_FUNCTIONS[], ELEMENTWISE_FUNCTIONS[], COMPOSITE_FUNCTIONS[],
    REDUCTION_FUNCTIONS[], LINEAR_ALGEBRA_FUNCTIONS[], TEXT_FUNCTIONS[], WORKSPACE_FUNCTIONS[], VARIABLE_FUNCTIONS[],
    MODELLING_FUNCTIONS[], SOLVING_FUNCTIONS[];

/* Raises, saying what may have been meant, if there is none. */
const Function *function_find(Interpreter *interpreter, const char *name);
/* Appends the outputs that are wanted, or the first if none is and it has one. */
void function_call(Interpreter *interpreter, const Function *function, const char *name, ValueList arguments,
                   int wanted, ValueList *outputs);

/* Stands in for a plotting call, whose arguments are not even evaluated. */
void skip_plotting(Call *call);

static inline bool function_is_skipped(const Function *function) {
    return function->run == skip_plotting;
}

/* These raise unless argument `index`, from 0, is of that sort. */
Matrix call_matrix(const Call *call, int index);
Matrix call_numbers(const Call *call, int index);
Affine call_scalar(const Call *call, int index);
double call_number(const Call *call, int index);
int call_integer(const Call *call, int index);
const char *call_text(const Call *call, int index);
/* Empty if the call has too few arguments. */
Matrix call_optional(const Call *call, int index);
/* MATLAB's dimension: the argument if there is one, or else the first in which the subject is not 1. */
Direction call_direction(const Call *call, int index, Matrix subject);

typedef struct Size {
    int rows, columns;
} Size;

/* From `count` arguments at `first`: none for 1x1, n for a square, [m n], or m and n. */
Size call_size(const Call *call, int first, int count);

/* An error that names the function. */
_Noreturn void call_fail(const Call *call, const char *format, ...) PRINTF_LIKE(2);
#define CALL_REQUIRE(call, condition, ...) ((condition) ? (void)0 : call_fail(call, __VA_ARGS__))

static inline void give(Call *call, Value value) {
    call->outputs[call->given++] = value;
}

static inline void give_matrix(Call *call, Matrix matrix) {
    give(call, value_of_matrix(matrix));
}

static inline void give_scalar(Call *call, Affine scalar) {
    give(call, value_of_scalar(call->interpreter, scalar));
}

static inline void give_number(Call *call, double number) {
    give_scalar(call, scalar_number(number));
}

static inline void give_truth(Call *call, bool truth) {
    give(call, value_of_truth(call->interpreter, truth));
}

#endif
