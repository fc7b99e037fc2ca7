/* The tokens of a file in CPLEX's LP format, with one token of look-ahead. */
#ifndef IO_LP_LEXER_H
#define IO_LP_LEXER_H

#include "io/names.h"
#include "io/source.h"

typedef enum TokenKind {
    TOKEN_END_OF_FILE,
    TOKEN_HEADING,
    TOKEN_NAME,
    TOKEN_LABEL, /* a name with its colon */
    TOKEN_NUMBER,
    TOKEN_SIGN,
    TOKEN_RELATION,
    TOKEN_ARROW,
    TOKEN_SYMBOL /* any other single character */
} TokenKind;

typedef enum LpSection {
    LP_MINIMIZE,
    LP_MAXIMIZE,
    LP_CONSTRAINTS,
    LP_BOUNDS,
    LP_GENERALS,
    LP_BINARIES,
    LP_SEMICONTINUOUS,
    LP_ORDERED_SETS,
    LP_UNSUPPORTED,
    LP_END
} LpSection;

typedef enum Relation { RELATION_AT_MOST = -1, RELATION_EQUAL, RELATION_AT_LEAST } Relation;

typedef struct Token {
    TokenKind kind;
    Span text; /* without a label's colon */
    bool starts_line;
    double value; /* of a number; ±1 for a sign */
    Relation relation;
    LpSection section;
} Token;

typedef struct Lexer {
    Source *source;
    const NameTable *variables; /* an indented word that names one of them is no heading */
    bool is_in_constraints;     /* where "st" is a name */
    bool follows_relation;      /* with at most signs between */
    const char *cursor;
    Token token; /* the next to be used */
} Lexer;

Lexer lexer_start(Source *source, const NameTable *variables);
/* Returns the token, and moves to the next. */
Token lexer_take(Lexer *lexer);
/* Takes the token if it is this symbol. */
bool lexer_accept(Lexer *lexer, char symbol);
/* Takes the token, or fails with "expected WHAT" if it is of another kind. */
Token lexer_require(Lexer *lexer, TokenKind kind, const char *what);
_Noreturn void lexer_expected(const Lexer *lexer, const char *what);

#endif
