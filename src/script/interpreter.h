/* The state of a running script, and its values.
 *
 * Values are made in the algebra's arena, which lasts for one statement, and may share their items with each other and
 * with variables. A variable owns its value: see value_keep. */
#ifndef SCRIPT_INTERPRETER_H
#define SCRIPT_INTERPRETER_H

#include "base/numbers.h"
#include "base/random.h"
#include "model/matrix/matrix.h"
#include "model/matrix/relation.h"
#include "script/parser.h"
#include "script/script.h"

/* The first three are matrices. A zeroed value is []. */
typedef enum ValueKind {
    VALUE_MATRIX, /* of numbers and expressions */
    VALUE_LOGICAL,
    VALUE_TEXT,        /* a number for each byte */
    VALUE_COMPLEX,     /* from eig, to be shown or taken apart */
    VALUE_CONSTRAINTS, /* a column */
    VALUE_CELL,
    VALUE_STRUCT,  /* a column of fields */
    VALUE_GRAPHIC, /* what a skipped plotting call gives */
    VALUE_ALL,     /* a lone colon */
    VALUE_UNSET
} ValueKind;

typedef struct Complex {
    double real, imaginary;
} Complex;

/* Its items are stored by columns. */
typedef struct Value {
    ValueKind kind;
    int rows, columns;
    union {
        void *items;
        Affine *entries;
        Complex *pairs;
        int *constraints; /* indices into the interpreter's list */
        struct Value *cells;
        struct Field *fields;
    };
} Value;

typedef struct Field {
    const char *name; /* lasts as long as the script */
    Value value;
} Field;

typedef LIST(Value) ValueList;

/* What a name stands for: its variable if that is set, or else its function. */
typedef struct Binding {
    Value value;
    const struct Function *function; /* looked up at its first call */
} Binding;

typedef struct ScriptConstraint {
    Relation relation;
    const char *place;        /* of the operator or the call that made it */
    const char *strict_place; /* of its < or >, until the old dialect has taken that as non-strict; else NULL */
    Value dual;               /* from the last solve that it was in; [] without one */
    int last_solve;           /* the number of that solve */
} ScriptConstraint;

/* What one call of sdpvar, binvar or intvar made. */
typedef struct Declaration {
    Matrix matrix;
    int first, count; /* of its variables */
    const char *name; /* of what it was assigned to; or NULL */
    bool is_direct;   /* it was all of that value */
} Declaration;

typedef struct Interpreter {
    Listing listing; /* its arena holds all that lasts */
    Context *context;
    const ScriptHost *host;
    Algebra *algebra;
    LIST(Binding) bindings; /* one for each symbol */
    LIST(ScriptConstraint) constraints;
    LIST(Declaration) declarations;
    RealList point;      /* see script_point */
    Symbols notes;       /* those already given */
    Symbols field_names; /* those that came as strings */
    ScriptSolve *solve;
    int solve_count;
    Random random;
    int last_index; /* what `end` stands for; −1 outside an index */
    int64_t loop_steps;
    double earlier_seconds; /* before the context's clock last started */
    double timer_start;     /* of tic */
    bool shows_long;        /* format long */
    bool has_ended;         /* on the host's request */
} Interpreter;

/* An error at the current place. */
#define SCRIPT_FAIL(interpreter, ...) context_raise((interpreter)->context, LEADLINE_ERROR_INPUT, __VA_ARGS__)
#define SCRIPT_REQUIRE(interpreter, condition, ...) ((condition) ? (void)0 : SCRIPT_FAIL(interpreter, __VA_ARGS__))

/* Memory for the running statement. */
static inline Arena *script_scratch(const Interpreter *interpreter) {
    return interpreter->algebra->arena;
}

static inline void script_move_to(Interpreter *interpreter, const Node *node) {
    interpreter->listing.place = node->token.place;
}

static inline const char *script_name_of(const Interpreter *interpreter, const Node *node) {
    return interpreter->listing.symbols.names.items[node->token.symbol];
}

/* Valid until the next call. */
Binding *script_binding(Interpreter *interpreter, Word name);
/* A copy that lasts as long as the script. */
const char *script_lasting_name(Interpreter *interpreter, Word name);
/* Whether the name occurs anywhere in the script. */
bool script_mentions(const Interpreter *interpreter, const char *name);
/* The value of each of the algebra's variables, from the last solve or assign; NaN where there is none. */
double *script_point(Interpreter *interpreter);

/* Logs a warning at the current place, unless the same words have been logged before. */
void script_note(Interpreter *interpreter, const char *format, ...) PRINTF_LIKE(2);
/* Likewise, but once for each place. */
void script_note_here(Interpreter *interpreter, const char *message);
double script_seconds(const Interpreter *interpreter);
/* Raises if the script holds more memory than any model needs. */
void script_require_memory(Interpreter *interpreter);
/* Starts the clock again, with the host's callbacks. */
void script_begin_stretch(Interpreter *interpreter, double time_limit, int64_t verbosity);

#endif
