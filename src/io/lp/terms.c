#include "io/lp/terms.h"

#include "base/numbers.h"
#include "io/characters.h"

static bool is_infinity(const Token *token) {
    return token->kind == TOKEN_NAME && (span_is(token->text, "inf") || span_is(token->text, "infinity"));
}

static double read_signs(Lexer *lexer) {
    double sign = 1.0;
    while (lexer->token.kind == TOKEN_SIGN)
        sign *= lexer_take(lexer).value;
    return sign;
}

bool lp_value_follows(const Lexer *lexer) {
    return lexer->token.kind == TOKEN_SIGN || lexer->token.kind == TOKEN_NUMBER || is_infinity(&lexer->token);
}

double lp_read_value(Lexer *lexer, const char *what) {
    double sign = read_signs(lexer);
    if (!is_infinity(&lexer->token))
        return sign * lexer_require(lexer, TOKEN_NUMBER, what).value;
    lexer_take(lexer);
    return sign * INFINITY;
}

int lp_read_variable(Lexer *lexer, Draft *draft) {
    const Token *token = &lexer->token;
    if (token->kind != TOKEN_NAME)
        lexer_expected(lexer, "a variable");
    int known = draft->columns.count, column = draft_column(draft, token->text);
    /* A name may be in any script, but a typographic minus in it would silently make a new variable. */
    if (column == known && (is_infinity(token) || span_is(token->text, "nan") || has_lookalike(token->text)))
        lexer_expected(lexer, "a variable or a finite number");
    lexer_take(lexer);
    return column;
}

static double read_coefficient(Lexer *lexer) {
    if (lexer->token.kind != TOKEN_NUMBER)
        return 1.0;
    if (!isfinite(lexer->token.value))
        lexer_expected(lexer, "a finite number");
    return lexer_take(lexer).value;
}

static void read_quadratic_term(Lexer *lexer, Draft *draft, int row) {
    double weight = read_signs(lexer);
    weight *= read_coefficient(lexer);
    int first = lp_read_variable(lexer, draft), second = first;
    if (lexer_accept(lexer, '*')) {
        second = lp_read_variable(lexer, draft);
    } else if (!lexer_accept(lexer, '^')) {
        lexer_expected(lexer, "^2, or * and a variable, since every term in brackets is quadratic");
    } else {
        if (lexer->token.kind != TOKEN_NUMBER || lexer->token.value != 2.0)
            lexer_expected(lexer, "the exponent 2");
        lexer_take(lexer);
    }
    draft_add_term(draft, row, draft_product(draft, first, second), weight);
}

/* What follows the opening bracket. The terms are halved where "/ 2" says so, and only there. */
static void read_bracket(Lexer *lexer, Draft *draft, int row, double factor) {
    int first = draft->terms.count;
    for (bool is_first = true; !lexer_accept(lexer, ']'); is_first = false) {
        if (!is_first && lexer->token.kind != TOKEN_SIGN)
            lexer_expected(lexer, "a sign or a closing bracket");
        read_quadratic_term(lexer, draft, row);
    }
    if (lexer_accept(lexer, '/')) {
        if (lexer->token.kind != TOKEN_NUMBER || lexer->token.value != 2.0)
            lexer_expected(lexer, "the divisor 2");
        factor /= lexer_take(lexer).value;
    }
    for (int k = first; k < draft->terms.count; k++)
        draft->terms.items[k].weight *= factor;
}

static void read_term(Lexer *lexer, Draft *draft, int row) {
    double weight = read_signs(lexer);
    bool has_coefficient = lexer->token.kind == TOKEN_NUMBER;
    weight *= read_coefficient(lexer);
    bool has_times = has_coefficient && lexer_accept(lexer, '*');
    if (lexer_accept(lexer, '[')) {
        read_bracket(lexer, draft, row, weight);
    } else if (has_coefficient && !has_times && lexer->token.kind != TOKEN_NAME) {
        draft->rows.items[row].constant += weight;
    } else {
        int column = lp_read_variable(lexer, draft);
        draft_add_term(draft, row, draft->columns.items[column].node, weight);
        const char *next = lexer->token.text.start;
        if (*next == '*' || *next == '^')
            source_fail(lexer->source, next, "a quadratic term must be in square brackets, as in [ 2 x * y + z ^ 2 ]");
    }
}

void lp_read_sum(Lexer *lexer, Draft *draft, int row) {
    if (!lp_value_follows(lexer) && lexer->token.kind != TOKEN_NAME && *lexer->token.text.start != '[')
        return;
    do
        read_term(lexer, draft, row);
    while (lexer->token.kind == TOKEN_SIGN);
}
