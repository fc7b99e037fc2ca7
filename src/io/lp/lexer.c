#include "io/lp/lexer.h"

#include "base/numbers.h"
#include "io/number.h"

/* Where one heading starts another, the longer comes first. */
static const struct {
    const char *first, *second;
    LpSection section;
} HEADINGS[] = {
    {"minimize", NULL, LP_MINIMIZE},
    {"minimise", NULL, LP_MINIMIZE},
    {"minimum", NULL, LP_MINIMIZE},
    {"min", NULL, LP_MINIMIZE},
    {"maximize", NULL, LP_MAXIMIZE},
    {"maximise", NULL, LP_MAXIMIZE},
    {"maximum", NULL, LP_MAXIMIZE},
    {"max", NULL, LP_MAXIMIZE},
    {"subject", "to", LP_CONSTRAINTS},
    {"such", "that", LP_CONSTRAINTS},
    {"s.t.", NULL, LP_CONSTRAINTS},
    {"st.", NULL, LP_CONSTRAINTS},
    {"st", NULL, LP_CONSTRAINTS},
    {"lazy", "constraints", LP_CONSTRAINTS},
    {"user", "cuts", LP_CONSTRAINTS},
    {"bounds", NULL, LP_BOUNDS},
    {"bound", NULL, LP_BOUNDS},
    {"general", "constraints", LP_UNSUPPORTED},
    {"generals", NULL, LP_GENERALS},
    {"general", NULL, LP_GENERALS},
    {"gen", NULL, LP_GENERALS},
    {"integers", NULL, LP_GENERALS},
    {"integer", NULL, LP_GENERALS},
    {"binaries", NULL, LP_BINARIES},
    {"binary", NULL, LP_BINARIES},
    {"bin", NULL, LP_BINARIES},
    {"semi-continuous", NULL, LP_SEMICONTINUOUS},
    {"semis", NULL, LP_SEMICONTINUOUS},
    {"semi", NULL, LP_SEMICONTINUOUS},
    {"sos", NULL, LP_ORDERED_SETS},
    {"gencons", NULL, LP_UNSUPPORTED},
    {"pwl", NULL, LP_UNSUPPORTED},
    {"pwlobj", NULL, LP_UNSUPPORTED},
    {"scenario", NULL, LP_UNSUPPORTED},
    {"end", NULL, LP_END},
};

static bool is_relation(char c) {
    return c == '<' || c == '>' || c == '=';
}

static bool is_name_character(char c) {
    switch (c) {
    case '+':
    case '-':
    case '*':
    case '^':
    case ':':
    case '[':
    case ']':
    case '\\':
        return false;
    default:
        return (unsigned char)c > ' ' && !is_relation(c);
    }
}

/* A bracket that follows a name directly and closes within the word is a subscript, as in x[1,-2]. */
static const char *skip_subscript(const char *bracket) {
    size_t depth = 0;
    for (const char *c = bracket; (unsigned char)*c > ' ' && *c != '^' && *c != '*'; c++) {
        depth += (size_t)(*c == '[') - (size_t)(*c == ']');
        if (depth == 0)
            return c + 1;
    }
    return bracket;
}

static Span name_at(const char *start) {
    const char *c = start, *before = NULL;
    while (c != before) {
        while (is_name_character(*c))
            c++;
        before = c;
        if (*c == '[')
            c = skip_subscript(c);
    }
    return span_between(start, c);
}

static const char *skip_word(const char *text, const char *word) {
    const char *end = skip_prefix(text, word);
    return end && !is_name_character(*end) && *end != '[' ? end : NULL;
}

/* Headings are not reserved words. One starts its line, and is not used there as a name would be. */
static bool scan_heading(const Lexer *lexer, const char *start, Token *token) {
    for (int i = 0; i < COUNT_OF(HEADINGS); i++) {
        const char *end = lower_case(*start) == *HEADINGS[i].first ? skip_word(start, HEADINGS[i].first) : NULL;
        if (end && HEADINGS[i].second)
            end = skip_word(skip_blanks(end), HEADINGS[i].second);
        if (!end || (lexer->is_in_constraints && HEADINGS[i].section == LP_CONSTRAINTS && !HEADINGS[i].second))
            continue;
        const char *next = skip_blanks(end);
        bool is_indented = start > lexer->source->text && start[-1] != '\n';
        if (HEADINGS[i].second && *next == ':')
            end = next + 1;
        else if (*next == ':' || is_relation(*next) || skip_word(next, "free") ||
                 (is_indented && names_find(lexer->variables, span_between(start, end)) >= 0))
            return false;
        *token = (Token){TOKEN_HEADING, span_between(start, end), true, .section = HEADINGS[i].section};
        return true;
    }
    return false;
}

/* Returns the end of the token. */
static const char *scan_word(const Lexer *lexer, const char *start, Token *token) {
    if (token->starts_line && scan_heading(lexer, start, token))
        return span_end(token->text);
    token->text = name_at(start);
    const char *next = skip_blanks(span_end(token->text));
    token->kind = *next == ':' ? TOKEN_LABEL : TOKEN_NAME;
    return *next == ':' ? next + 1 : span_end(token->text);
}

static const char *scan_relation(const char *c, Token *token) {
    const char *end = c + (c[1] == '=' || (c[0] == '=' && is_relation(c[1])) ? 2 : 1);
    char direction = c[0] == '=' ? end[-1] : c[0];
    token->kind = TOKEN_RELATION;
    token->relation = direction == '<' ? RELATION_AT_MOST : direction == '>' ? RELATION_AT_LEAST : RELATION_EQUAL;
    return end;
}

/* 1D3 is also 1 times the variable D3. It is Fortran's 1000 where that would be a mistake, or with an exponent such as
 * D+03 before a variable. Returns the end of such a number, or NULL. */
static const char *scan_fortran(const Lexer *lexer, const char *start, const char *letter, double *value) {
    double number = 0.0;
    const char *end = lower_case(*letter) == 'd' ? scan_real(start, &number) : letter, *next = skip_blanks(end);
    if (end == letter || (next == end && is_name_character(*end)) || names_find(lexer->variables, name_at(letter)) >= 0)
        return NULL;
    const char *after_relation = skip_blanks(next + strspn(next, "<>="));
    bool is_right_side = lexer->follows_relation && (ends_line(*next) || *next == '\\');
    bool is_left_side =
        is_relation(*next) && is_name_character(*after_relation) && !scan_real(after_relation, &(double){0});
    bool is_coefficient = is_name_character(*next) && (is_digit(letter[1]) || letter[2] == '0');
    if (!is_right_side && !is_left_side && !is_coefficient)
        return NULL;
    *value = number;
    return end;
}

/* Every token but names and headings. Returns its end, or NULL if a word starts here. */
static const char *scan_symbols(const Lexer *lexer, const char *c, Token *token) {
    const char *end = scan_decimal(c, &token->value);
    if (end && token->starts_line && *span_end(name_at(c)) == ':')
        return NULL; /* a numbered constraint */
    if (end) {
        const char *longer = scan_fortran(lexer, c, end, &token->value);
        token->kind = TOKEN_NUMBER;
        return longer ? longer : end;
    }
    if ((end = skip_prefix(c, "->")) || (end = skip_prefix(c, "<->"))) {
        token->kind = TOKEN_ARROW;
        return end;
    }
    if (is_relation(*c))
        return scan_relation(c, token);
    if (is_name_character(*c) && *c != '/')
        return NULL;
    token->kind = *c == '+' || *c == '-' ? TOKEN_SIGN : TOKEN_SYMBOL;
    token->value = *c == '-' ? -1.0 : 1.0;
    return c + 1;
}

/* A number may touch its variable, as in 3x, but 1,5 x and 1.2.3 x are mistakes. */
static void check_number(const Lexer *lexer, const Token *token) {
    char next = *span_end(token->text);
    if (next == ',' || next == '.' || (unsigned char)next > 0x7f)
        source_real(lexer->source, word_at(token->text.start));
}

static void advance(Lexer *lexer) {
    const char *c = lexer->cursor;
    Token token = {.kind = TOKEN_END_OF_FILE, .starts_line = c == lexer->source->text};
    for (c = skip_blanks(c); *c == '\n' || *c == '\\'; c = skip_blanks(next_line(c)))
        token.starts_line = true;
    token.text = span_between(c, c);
    const char *end = *c ? scan_symbols(lexer, c, &token) : c;
    if (end)
        token.text = span_between(c, end);
    else
        end = scan_word(lexer, c, &token);
    if (token.kind == TOKEN_NUMBER)
        check_number(lexer, &token);
    if (token.kind == TOKEN_HEADING)
        lexer->is_in_constraints = token.section == LP_CONSTRAINTS;
    if (token.kind != TOKEN_SIGN)
        lexer->follows_relation = token.kind == TOKEN_RELATION;
    lexer->cursor = end;
    lexer->token = token;
}

Lexer lexer_start(Source *source, const NameTable *variables) {
    Lexer lexer = {.source = source, .variables = variables, .cursor = source->text};
    advance(&lexer);
    return lexer;
}

Token lexer_take(Lexer *lexer) {
    Token token = lexer->token;
    advance(lexer);
    return token;
}

bool lexer_accept(Lexer *lexer, char symbol) {
    bool matches = lexer->token.kind == TOKEN_SYMBOL && *lexer->token.text.start == symbol;
    if (matches)
        advance(lexer);
    return matches;
}

Token lexer_require(Lexer *lexer, TokenKind kind, const char *what) {
    if (lexer->token.kind != kind)
        lexer_expected(lexer, what);
    return lexer_take(lexer);
}

void lexer_expected(const Lexer *lexer, const char *what) {
    source_expected(lexer->source, lexer->token.text.start, what);
}
