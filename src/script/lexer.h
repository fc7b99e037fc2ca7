/* From text to tokens. All of MATLAB's rules on white space end here: inside brackets it becomes commas and semicolons,
 * and after a name that starts a statement it makes the rest a command's words. */
#ifndef SCRIPT_LEXER_H
#define SCRIPT_LEXER_H

#include "script/symbols.h"

/* Of brackets, signs, blocks, cells and structures. It bounds every recursion in this folder. */
enum { MOST_NESTING = 100 };

typedef enum TokenKind {
    TOKEN_FINISH, /* the end of the text */
    TOKEN_NEWLINE,
    TOKEN_COMMA,
    TOKEN_SEMICOLON,
    TOKEN_ASSIGN,
    TOKEN_DOT,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_WORD, /* of a command */
    TOKEN_NAME,
    TOKEN_LAST, /* end, in an index */
    TOKEN_OPEN_ROUND,
    TOKEN_OPEN_SQUARE,
    TOKEN_OPEN_CURLY,
    TOKEN_CLOSE_ROUND,
    TOKEN_CLOSE_SQUARE,
    TOKEN_CLOSE_CURLY,
    /* Operators, from the loosest to the tightest. */
    TOKEN_OR_ELSE,
    TOKEN_AND_THEN,
    TOKEN_OR,
    TOKEN_AND,
    TOKEN_LESS,
    TOKEN_AT_MOST,
    TOKEN_GREATER,
    TOKEN_AT_LEAST,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_COLON,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
    TOKEN_SOLVE,
    TOKEN_EACH_TIMES,
    TOKEN_EACH_DIVIDE,
    TOKEN_EACH_SOLVE,
    TOKEN_NOT,
    TOKEN_POWER,
    TOKEN_EACH_POWER,
    TOKEN_TRANSPOSE,
    /* Keywords. Those from TOKEN_ELSEIF on end a block. */
    TOKEN_IF,
    TOKEN_FOR,
    TOKEN_WHILE,
    TOKEN_SWITCH,
    TOKEN_BREAK,
    TOKEN_CONTINUE,
    TOKEN_RETURN,
    TOKEN_ELSEIF,
    TOKEN_ELSE,
    TOKEN_CASE,
    TOKEN_OTHERWISE,
    TOKEN_END
} TokenKind;

typedef struct Token {
    TokenKind kind;
    int length;
    const char *place;
    union {
        double number;
        const char *text; /* of a string or a word, without its quotes */
        int symbol;
    };
} Token;

/* A script's text and names. An error is reported at `place`, which each step keeps on what it works at. */
typedef struct Listing {
    Arena *arena;
    const char *name, *text, *place;
    Symbols symbols;
    const Token *tokens; /* once it is parsed */
} Listing;

_Noreturn void listing_fail(Listing *listing, const char *place, const char *format, ...) PRINTF_LIKE(3);

/* The last is TOKEN_FINISH. Brackets are known to match. */
Token *lex(Listing *listing);

/* The length of the name that starts the text, or 0. */
int name_length(const char *text);

#endif
