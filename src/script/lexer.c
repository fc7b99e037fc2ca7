#include "script/lexer.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/numbers.h"
#include "io/characters.h"
#include "io/number.h"

typedef struct Spelling {
    const char *text;
    TokenKind kind;
} Spelling;

/* Each comes before any that starts it. */
static const Spelling PUNCTUATION[] = {
    {",", TOKEN_COMMA},       {";", TOKEN_SEMICOLON},    {"(", TOKEN_OPEN_ROUND},   {")", TOKEN_CLOSE_ROUND},
    {"[", TOKEN_OPEN_SQUARE}, {"]", TOKEN_CLOSE_SQUARE}, {"{", TOKEN_OPEN_CURLY},   {"}", TOKEN_CLOSE_CURLY},
    {"+", TOKEN_PLUS},        {"-", TOKEN_MINUS},        {"*", TOKEN_TIMES},        {"/", TOKEN_DIVIDE},
    {"\\", TOKEN_SOLVE},      {"^", TOKEN_POWER},        {"'", TOKEN_TRANSPOSE},    {":", TOKEN_COLON},
    {"==", TOKEN_EQUAL},      {"=", TOKEN_ASSIGN},       {"<=", TOKEN_AT_MOST},     {"<", TOKEN_LESS},
    {">=", TOKEN_AT_LEAST},   {">", TOKEN_GREATER},      {"~=", TOKEN_UNEQUAL},     {"~", TOKEN_NOT},
    {"&&", TOKEN_AND_THEN},   {"&", TOKEN_AND},          {"||", TOKEN_OR_ELSE},     {"|", TOKEN_OR},
    {".*", TOKEN_EACH_TIMES}, {"./", TOKEN_EACH_DIVIDE}, {".\\", TOKEN_EACH_SOLVE}, {".^", TOKEN_EACH_POWER},
    {".'", TOKEN_TRANSPOSE},  {".", TOKEN_DOT},          {"\n", TOKEN_NEWLINE},
};

static const Spelling KEYWORDS[] = {
    {"if", TOKEN_IF},         {"for", TOKEN_FOR},   {"while", TOKEN_WHILE},         {"switch", TOKEN_SWITCH},
    {"break", TOKEN_BREAK},   {"else", TOKEN_ELSE}, {"continue", TOKEN_CONTINUE},   {"return", TOKEN_RETURN},
    {"elseif", TOKEN_ELSEIF}, {"case", TOKEN_CASE}, {"otherwise", TOKEN_OTHERWISE}, {"end", TOKEN_END},
};

static const char REFUSED_KEYWORDS[] = "function try catch parfor global persistent classdef spmd";
static const char OCTAVE_ENDS[] = "endif endfor endwhile endswitch";

typedef struct Bracket {
    const char *place;
    bool is_literal; /* white space separates its elements */
} Bracket;

typedef struct Lexer {
    Listing *listing;
    const char *next;
    LIST(Token) tokens;
    Bracket open[MOST_NESTING];
    int depth;
} Lexer;

void listing_fail(Listing *listing, const char *place, const char *format, ...) {
    char message[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    listing->place = place;
    context_raise(arena_context(listing->arena), LEADLINE_ERROR_INPUT, "%s", message);
}

static bool is_one_of(char c, const char *set) {
    return c != '\0' && strchr(set, c);
}

static bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool starts_with(const char *text, const char *start) {
    return *text == *start && strncmp(text, start, strlen(start)) == 0;
}

int name_length(const char *text) {
    int length = 0;
    while (is_letter(text[length]) || (length > 0 && (is_digit(text[length]) || text[length] == '_')))
        length++;
    return length;
}

static const char *after_blanks(const char *c) {
    while (is_one_of(*c, " \t\r\f\v"))
        c++;
    return c;
}

static const char *end_of_line(const char *c) {
    return c + strcspn(c, "\n");
}

static const char *following_line(const char *c) {
    c = end_of_line(c);
    return c + (*c == '\n');
}

static bool line_is(const char *line, const char *mark) {
    line = after_blanks(line);
    return starts_with(line, mark) && after_blanks(line + strlen(mark)) == end_of_line(line);
}

/* From the start of a line, past the lines that hold only a comment. Blocks between %{ and %} nest. */
static const char *after_comment_lines(const char *line) {
    for (int depth = 0; *line && (depth > 0 || *after_blanks(line) == '%'); line = following_line(line))
        depth += line_is(line, "%{") - (depth > 0 && line_is(line, "%}"));
    return line;
}

/* Moves past blanks, continuations and a comment. Returns whether there were any. */
static bool skip_space(Lexer *lexer) {
    const char *start = lexer->next, *c = after_blanks(start);
    while (starts_with(c, "..."))
        c = after_blanks(after_comment_lines(following_line(c)));
    lexer->next = *c == '%' ? end_of_line(c) : c;
    return lexer->next > start;
}

static Token *emit(Lexer *lexer, TokenKind kind, const char *end) {
    Token token = {.kind = kind, .length = (int)(end - lexer->next), .place = lexer->next};
    LIST_PUSH(lexer->listing->arena, lexer->tokens, token);
    lexer->next = end;
    return &lexer->tokens.items[lexer->tokens.count - 1];
}

static TokenKind previous_kind(const Lexer *lexer) {
    return lexer->tokens.count > 0 ? lexer->tokens.items[lexer->tokens.count - 1].kind : TOKEN_NEWLINE;
}

static bool follows_value(const Lexer *lexer) {
    TokenKind kind = previous_kind(lexer);
    return (kind >= TOKEN_NUMBER && kind <= TOKEN_LAST) || (kind >= TOKEN_CLOSE_ROUND && kind <= TOKEN_CLOSE_CURLY) ||
           kind == TOKEN_TRANSPOSE;
}

static bool starts_statement(const Lexer *lexer) {
    TokenKind kind = previous_kind(lexer);
    return lexer->depth == 0 && (kind <= TOKEN_SEMICOLON || kind == TOKEN_ELSE || kind == TOKEN_OTHERWISE);
}

static bool in_literal(const Lexer *lexer) {
    return lexer->depth > 0 && lexer->open[lexer->depth - 1].is_literal;
}

static bool starts_number(const char *c) {
    return is_digit(c[0]) || (c[0] == '.' && is_digit(c[1]));
}

/* After a value and a blank in a literal: [a -b] has two elements, and [a - b] one. */
static bool starts_element(const char *c) {
    if (*c == '+' || *c == '-')
        return after_blanks(c + 1) == c + 1 && !starts_with(c + 1, "...");
    return is_letter(*c) || starts_number(c) || is_one_of(*c, "([{'\"") || (c[0] == '~' && c[1] != '=');
}

static const char *after_digits(const char *c) {
    while (is_digit(*c))
        c++;
    return c;
}

static void lex_number(Lexer *lexer) {
    Listing *listing = lexer->listing;
    const char *start = lexer->next, *end = after_digits(start);
    if (*end == '.' && !is_one_of(end[1], "*/\\^'") && !starts_with(end, "..."))
        end = after_digits(end + 1);
    const char *exponent = end;
    if (is_one_of(*end, "eEdD") && is_digit(end[1 + is_one_of(end[1], "+-")]))
        end = after_digits(end + 2);
    if (is_one_of(*end, "ijIJ") && name_length(end) == 1)
        listing_fail(listing, start, "complex numbers are not supported: write the real and imaginary parts apart");
    if (is_letter(*end) || starts_number(end))
        listing_fail(listing, start, "this number is malformed; if it is a factor, write * after it");

    char *digits = ALLOCATE(listing->arena, char, end - start + 1);
    COPY(digits, start, end - start);
    if (exponent < end)
        digits[exponent - start] = 'e';
    if (!text_to_real(digits, &emit(lexer, TOKEN_NUMBER, end)->number))
        listing_fail(listing, start, "this number is malformed");
    arena_free(listing->arena, digits);
}

static void refuse_lookalike(Lexer *lexer, Span text) {
    char message[MESSAGE_CAPACITY];
    Text description = text_start(message, sizeof message);
    append_lookalike(&description, "found ", text);
    if (description.length > 0)
        listing_fail(lexer->listing, text.start, "%s", message);
}

typedef LIST(char) Characters;

/* Appends what the quotes at `start` hold, where a doubled quote is one. Returns their end. */
static const char *take_quoted(Lexer *lexer, const char *start, Characters *text) {
    for (const char *c = start + 1;; c++) {
        if (*c == '\0' || *c == '\n') {
            refuse_lookalike(lexer, span_between(start, c));
            listing_fail(lexer->listing, start, "this string has no closing %c on its line", *start);
        }
        if (*c == *start && *++c != *start)
            return c;
        LIST_PUSH(lexer->listing->arena, *text, *c);
    }
}

static void emit_text(Lexer *lexer, TokenKind kind, const char *end, Characters *text) {
    LIST_PUSH(lexer->listing->arena, *text, '\0');
    emit(lexer, kind, end)->text = text->items;
}

/* Parentheses keep a word together, as in `sdpvar x(2, 1)`. */
static void lex_command_words(Lexer *lexer) {
    for (skip_space(lexer); *lexer->next && !is_one_of(*lexer->next, "\n,;"); skip_space(lexer)) {
        Characters word = {0};
        const char *c = lexer->next;
        for (int depth = 0; *c && !is_one_of(*c, depth > 0 ? "\n%" : "\n%,; \t\r\f\v") && !starts_with(c, "...");) {
            depth += (*c == '(') - (*c == ')');
            if (*c == '\'')
                c = take_quoted(lexer, c, &word);
            else
                LIST_PUSH(lexer->listing->arena, word, *c++);
        }
        if (*lexer->next != '\'')
            refuse_lookalike(lexer, span_between(lexer->next, c));
        emit_text(lexer, TOKEN_WORD, c, &word);
    }
}

/* Whether what follows a statement's first name cannot continue an expression. */
static bool has_command_words(Word name) {
    const char *end = name.start + name.length, *c = after_blanks(end);
    if (c == end)
        return false;
    return is_letter(*c) || is_digit(*c) || *c == '\'' ||
           (*c == '-' && name_is_among(name, "clear clearvars print save load"));
}

static void lex_name(Lexer *lexer) {
    Listing *listing = lexer->listing;
    Word name = {lexer->next, name_length(lexer->next)};
    const char *end = name.start + name.length;
    bool is_first = starts_statement(lexer);
    for (int i = 0; i < COUNT_OF(KEYWORDS) && previous_kind(lexer) != TOKEN_DOT; i++) {
        if (starts_with(name.start, KEYWORDS[i].text) && name.length == (int)strlen(KEYWORDS[i].text)) {
            emit(lexer, KEYWORDS[i].kind == TOKEN_END && lexer->depth > 0 ? TOKEN_LAST : KEYWORDS[i].kind, end);
            return;
        }
    }
    if (is_first && name_is_among(name, REFUSED_KEYWORDS))
        listing_fail(listing, name.start, "'%.*s' is outside the subset of MATLAB that scripts may use", name.length,
                     name.start);
    if (is_first && name_is_among(name, OCTAVE_ENDS))
        listing_fail(listing, name.start, "'%.*s' is Octave's alone: write end", name.length, name.start);
    int symbol = symbols_add(listing->arena, &listing->symbols, name);
    emit(lexer, TOKEN_NAME, end)->symbol = symbol;
    if (is_first && has_command_words(name))
        lex_command_words(lexer);
}

static _Noreturn void refuse_character(Lexer *lexer) {
    const char *c = lexer->next;
    Span character = first_character(span_between(c, end_of_line(c)));
    refuse_lookalike(lexer, character);
    if (character.length > 1)
        listing_fail(lexer->listing, c,
                     "the character %.*s is not ASCII, so it may stand only in a comment or a string",
                     QUOTED(character));
    if (*c == '@')
        listing_fail(lexer->listing, c, "function handles are not supported: write the expression itself");
    if (*c == '!')
        listing_fail(lexer->listing, c, "a script runs no commands; for 'not', write ~ or ~=");
    if (*c == '#')
        listing_fail(lexer->listing, c, "a comment starts with %%, not with #");
    if (*c > ' ' && *c < 0x7f)
        listing_fail(lexer->listing, c, "the character %c has no meaning here", *c);
    listing_fail(lexer->listing, c, "this character (byte 0x%02x) is not printable ASCII: retype it",
                 (unsigned char)*c);
}

static _Noreturn void refuse_open_bracket(Lexer *lexer, const char *how) {
    const char *place = lexer->open[lexer->depth - 1].place;
    listing_fail(lexer->listing, place, "this %c is not closed%s", *place, how);
}

static void track_brackets(Lexer *lexer, TokenKind kind) {
    const char *c = lexer->next;
    if (kind >= TOKEN_OPEN_ROUND && kind <= TOKEN_OPEN_CURLY) {
        if (lexer->depth == MOST_NESTING)
            listing_fail(lexer->listing, c, "brackets are nested more than %d deep", MOST_NESTING);
        lexer->open[lexer->depth] = (Bracket){c, *c == '[' || (*c == '{' && !follows_value(lexer))};
        lexer->depth++;
    } else if (kind >= TOKEN_CLOSE_ROUND && kind <= TOKEN_CLOSE_CURLY) {
        if (lexer->depth == 0)
            listing_fail(lexer->listing, c, "this %c closes nothing", *c);
        char opener = *lexer->open[--lexer->depth].place;
        if (opener != "([{"[kind - TOKEN_CLOSE_ROUND])
            listing_fail(lexer->listing, c, "this %c does not match the open %c", *c, opener);
    } else if (kind == TOKEN_NEWLINE && lexer->depth > 0 && !in_literal(lexer)) {
        refuse_open_bracket(lexer, " on its line; to continue a line, end it with ...");
    }
}

static void lex_punctuation(Lexer *lexer) {
    for (int i = 0; i < COUNT_OF(PUNCTUATION); i++) {
        if (!starts_with(lexer->next, PUNCTUATION[i].text))
            continue;
        TokenKind kind = PUNCTUATION[i].kind;
        track_brackets(lexer, kind);
        emit(lexer, kind, lexer->next + strlen(PUNCTUATION[i].text));
        if (kind == TOKEN_NEWLINE)
            lexer->next = after_comment_lines(lexer->next);
        return;
    }
    refuse_character(lexer);
}

Token *lex(Listing *listing) {
    Lexer lexer = {.listing = listing, .next = after_comment_lines(listing->text)};
    for (bool spaced = skip_space(&lexer); *lexer.next; spaced = skip_space(&lexer)) {
        const char *c = lexer.next;
        if (spaced && in_literal(&lexer) && follows_value(&lexer) && starts_element(c))
            emit(&lexer, TOKEN_COMMA, c);
        if (starts_number(c)) {
            lex_number(&lexer);
        } else if (is_letter(*c)) {
            lex_name(&lexer);
        } else if (*c == '"' || (*c == '\'' && !follows_value(&lexer))) {
            Characters text = {0};
            emit_text(&lexer, TOKEN_STRING, take_quoted(&lexer, c, &text), &text);
        } else {
            lex_punctuation(&lexer);
        }
    }
    if (lexer.depth > 0)
        refuse_open_bracket(&lexer, "");
    emit(&lexer, TOKEN_FINISH, lexer.next);
    return lexer.tokens.items;
}
