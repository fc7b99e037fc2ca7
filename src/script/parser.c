#include "script/parser.h"

#include "base/numbers.h"

enum { LONGEST_QUOTATION = 40 };

/* The binary operators of each precedence, from the loosest. */
static const struct {
    TokenKind first, last;
} LEVELS[] = {
    {TOKEN_OR_ELSE, TOKEN_OR_ELSE}, {TOKEN_AND_THEN, TOKEN_AND_THEN}, {TOKEN_OR, TOKEN_OR},
    {TOKEN_AND, TOKEN_AND},         {TOKEN_LESS, TOKEN_UNEQUAL},      {TOKEN_COLON, TOKEN_COLON},
    {TOKEN_PLUS, TOKEN_MINUS},      {TOKEN_TIMES, TOKEN_EACH_SOLVE},
};

typedef struct Parser {
    Listing *listing;
    const Token *token;
    int nesting, loops;
} Parser;

static Node *parse_expression(Parser *parser);
static Node *parse_block(Parser *parser);

static bool at(const Parser *parser, TokenKind kind) {
    return parser->token->kind == kind;
}

static bool accept(Parser *parser, TokenKind kind) {
    bool found = at(parser, kind);
    parser->token += found;
    return found;
}

static _Noreturn void expected(Parser *parser, const char *what) {
    const Token *token = parser->token;
    if (token->kind == TOKEN_FINISH || token->kind == TOKEN_NEWLINE)
        listing_fail(parser->listing, token->place, "expected %s, but the %s ends", what,
                     token->kind == TOKEN_FINISH ? "script" : "line");
    listing_fail(parser->listing, token->place, "expected %s, but found '%.*s'%s", what,
                 min_int(token->length, LONGEST_QUOTATION), token->place,
                 token->kind == TOKEN_ASSIGN ? "; to compare, write ==, <= or >=" : "");
}

static void expect(Parser *parser, TokenKind kind, const char *what) {
    if (!accept(parser, kind))
        expected(parser, what);
}

static Node *node_at(Parser *parser, NodeKind kind, const Token *token) {
    Node *node = ALLOCATE(parser->listing->arena, Node, 1);
    *node = (Node){.kind = kind, .token = *token};
    return node;
}

static Node *take(Parser *parser, NodeKind kind) {
    return node_at(parser, kind, parser->token++);
}

/* Puts the node at the end of a list of children, and returns the new end. */
static Node **append(Node **end, Node *node) {
    *end = node;
    return &node->next;
}

static Node *nested(Parser *parser, Node *(*parse_part)(Parser *parser)) {
    if (++parser->nesting > MOST_NESTING)
        listing_fail(parser->listing, parser->token->place, "this is nested more than %d deep", MOST_NESTING);
    Node *node = parse_part(parser);
    parser->nesting--;
    return node;
}

/* Whether the token is of this kind, and is a whole element of a list. */
static bool stands_alone(const Parser *parser, TokenKind kind) {
    if (!at(parser, kind))
        return false;
    TokenKind next = parser->token[1].kind;
    return next == TOKEN_COMMA || (next >= TOKEN_CLOSE_ROUND && next <= TOKEN_CLOSE_CURLY);
}

static Node *parse_arguments(Parser *parser, NodeKind kind, TokenKind closer) {
    Node *list = take(parser, kind), **end = &list->first;
    while (!accept(parser, closer)) {
        if (end != &list->first)
            expect(parser, TOKEN_COMMA, "a comma or a closing bracket");
        end = append(end, stands_alone(parser, TOKEN_COLON) ? take(parser, NODE_ALL) : parse_expression(parser));
    }
    return list;
}

static Node *parse_words(Parser *parser) {
    Node *list = node_at(parser, NODE_WORDS, parser->token);
    for (Node **end = &list->first; at(parser, TOKEN_WORD);)
        end = append(end, take(parser, NODE_STRING));
    return list;
}

static Node *parse_reference(Parser *parser) {
    Node *name = take(parser, NODE_NAME);
    for (Node **end = &name->first;;) {
        if (at(parser, TOKEN_OPEN_ROUND))
            end = append(end, parse_arguments(parser, NODE_ROUND, TOKEN_CLOSE_ROUND));
        else if (at(parser, TOKEN_OPEN_CURLY))
            end = append(end, parse_arguments(parser, NODE_CURLY, TOKEN_CLOSE_CURLY));
        else if (at(parser, TOKEN_WORD))
            end = append(end, parse_words(parser));
        else if (!accept(parser, TOKEN_DOT))
            return name;
        else if (at(parser, TOKEN_NAME))
            end = append(end, take(parser, NODE_FIELD));
        else
            expected(parser, "the name of a field");
    }
}

static bool ends_row(const Parser *parser, TokenKind closer) {
    return at(parser, TOKEN_SEMICOLON) || at(parser, TOKEN_NEWLINE) || at(parser, closer);
}

static Node *parse_row(Parser *parser, TokenKind closer) {
    Node *row = node_at(parser, NODE_ROW, parser->token);
    for (Node **end = &row->first; !ends_row(parser, closer);) {
        end = append(end, stands_alone(parser, TOKEN_NOT) ? take(parser, NODE_IGNORED) : parse_expression(parser));
        if (!ends_row(parser, closer))
            expect(parser, TOKEN_COMMA, "a comma, a semicolon or a closing bracket");
    }
    return row;
}

static Node *parse_literal(Parser *parser, NodeKind kind, TokenKind closer) {
    Node *literal = take(parser, kind);
    for (Node **end = &literal->first; !accept(parser, closer);)
        if (!accept(parser, TOKEN_SEMICOLON) && !accept(parser, TOKEN_NEWLINE) && !accept(parser, TOKEN_COMMA))
            end = append(end, parse_row(parser, closer));
    return literal;
}

static Node *parse_primary(Parser *parser) {
    switch (parser->token->kind) {
    case TOKEN_NUMBER:
        return take(parser, NODE_NUMBER);
    case TOKEN_STRING:
        return take(parser, NODE_STRING);
    case TOKEN_LAST:
        return take(parser, NODE_LAST);
    case TOKEN_NAME:
        return parse_reference(parser);
    case TOKEN_OPEN_SQUARE:
        return parse_literal(parser, NODE_MATRIX, TOKEN_CLOSE_SQUARE);
    case TOKEN_OPEN_CURLY:
        return parse_literal(parser, NODE_CELL, TOKEN_CLOSE_CURLY);
    default:
        expect(parser, TOKEN_OPEN_ROUND, "a value");
        Node *inside = parse_expression(parser);
        expect(parser, TOKEN_CLOSE_ROUND, "an operator or )");
        return inside;
    }
}

static bool at_prefix(const Parser *parser) {
    return at(parser, TOKEN_PLUS) || at(parser, TOKEN_MINUS) || at(parser, TOKEN_NOT);
}

/* A sign after ^ binds to the exponent alone: 2^-1^2 is (2^-1)^2. */
static Node *parse_exponent(Parser *parser) {
    if (!at_prefix(parser))
        return parse_primary(parser);
    Node *unary = take(parser, NODE_UNARY);
    unary->first = nested(parser, parse_exponent);
    return unary;
}

static Node *group(Parser *parser, NodeKind kind, Node *first) {
    Node *node = node_at(parser, kind, parser->token);
    node->first = first;
    return node;
}

static bool at_postfix(const Parser *parser) {
    return parser->token->kind >= TOKEN_POWER && parser->token->kind <= TOKEN_TRANSPOSE;
}

/* Powers and transposes go from left to right, and before a sign: -a^b' is -((a^b)'). */
static Node *parse_factor(Parser *parser) {
    if (at_prefix(parser)) {
        Node *unary = take(parser, NODE_UNARY);
        unary->first = nested(parser, parse_factor);
        return unary;
    }
    Node *base = parse_primary(parser);
    if (!at_postfix(parser))
        return base;
    Node *chain = group(parser, NODE_CHAIN, base);
    for (Node **end = &base->next; at_postfix(parser);) {
        Node *link = take(parser, NODE_LINK);
        link->first = link->token.kind == TOKEN_TRANSPOSE ? NULL : parse_exponent(parser);
        end = append(end, link);
    }
    return chain;
}

static bool at_level(const Parser *parser, int level) {
    return parser->token->kind >= LEVELS[level].first && parser->token->kind <= LEVELS[level].last;
}

static Node *parse_level(Parser *parser, int level) {
    if (level == COUNT_OF(LEVELS))
        return parse_factor(parser);
    Node *first = parse_level(parser, level + 1), **end = &first->next;
    if (!at_level(parser, level))
        return first;
    if (at(parser, TOKEN_COLON)) {
        Node *range = group(parser, NODE_RANGE, first);
        for (int parts = 1; parts < 3 && accept(parser, TOKEN_COLON); parts++)
            end = append(end, parse_level(parser, level + 1));
        return range;
    }
    Node *chain = group(parser, NODE_CHAIN, first);
    while (at_level(parser, level)) {
        Node *link = take(parser, NODE_LINK);
        link->first = parse_level(parser, level + 1);
        end = append(end, link);
    }
    return chain;
}

static Node *parse_loosest(Parser *parser) {
    return parse_level(parser, 0);
}

static Node *parse_expression(Parser *parser) {
    return nested(parser, parse_loosest);
}

/* The list of targets that the expression before an = spells. */
static Node *as_targets(Parser *parser, Node *left) {
    bool is_list = left->kind == NODE_MATRIX && left->first && !left->first->next;
    Node *targets = is_list ? left->first->first : left;
    for (const Node *target = targets; target; target = target->next)
        if (target->kind != NODE_NAME && target->kind != NODE_IGNORED)
            listing_fail(parser->listing, parser->token->place,
                         "only a variable, or a part of one, can stand before =; to compare, write ==");
    return targets;
}

static Node *parse_simple_statement(Parser *parser) {
    Node *statement = node_at(parser, NODE_EXPRESSION, parser->token);
    statement->first = parse_expression(parser);
    if (at(parser, TOKEN_ASSIGN)) {
        Node *targets = as_targets(parser, statement->first);
        parser->token++;
        statement->kind = NODE_ASSIGNMENT;
        statement->first = parse_expression(parser);
        statement->first->next = targets;
    }
    statement->echoes = !at(parser, TOKEN_SEMICOLON);
    if (parser->token->kind > TOKEN_SEMICOLON && parser->token->kind < TOKEN_ELSEIF)
        expected(parser, "an operator or the end of the statement");
    return statement;
}

static Node *close_statement(Parser *parser, Node *statement) {
    const Token *opener = &statement->token;
    if (at(parser, TOKEN_FINISH))
        listing_fail(parser->listing, opener->place, "this '%.*s' has no end", opener->length, opener->place);
    expect(parser, TOKEN_END, "end");
    return statement;
}

static void skip_separators(Parser *parser) {
    while (parser->token->kind >= TOKEN_NEWLINE && parser->token->kind <= TOKEN_SEMICOLON)
        parser->token++;
}

static Node *parse_choice(Parser *parser) {
    bool is_if = at(parser, TOKEN_IF);
    Node *statement = take(parser, is_if ? NODE_IF : NODE_SWITCH);
    Node **end = append(&statement->first, parse_expression(parser));
    if (is_if)
        end = append(end, nested(parser, parse_block));
    skip_separators(parser);
    while (accept(parser, is_if ? TOKEN_ELSEIF : TOKEN_CASE)) {
        end = append(end, parse_expression(parser));
        end = append(end, nested(parser, parse_block));
    }
    if (accept(parser, is_if ? TOKEN_ELSE : TOKEN_OTHERWISE))
        append(end, nested(parser, parse_block));
    return close_statement(parser, statement);
}

static Node *parse_loop(Parser *parser) {
    bool is_for = at(parser, TOKEN_FOR);
    Node *statement = take(parser, is_for ? NODE_FOR : NODE_WHILE), **end = &statement->first;
    bool is_bracketed = is_for && accept(parser, TOKEN_OPEN_ROUND);
    if (is_for) {
        if (!at(parser, TOKEN_NAME))
            expected(parser, "the name of the loop's variable");
        end = append(end, take(parser, NODE_NAME));
        expect(parser, TOKEN_ASSIGN, "=");
    }
    end = append(end, parse_expression(parser));
    if (is_bracketed)
        expect(parser, TOKEN_CLOSE_ROUND, ")");
    parser->loops++;
    append(end, nested(parser, parse_block));
    parser->loops--;
    return close_statement(parser, statement);
}

static Node *parse_statement(Parser *parser) {
    if (at(parser, TOKEN_IF) || at(parser, TOKEN_SWITCH))
        return parse_choice(parser);
    if (at(parser, TOKEN_FOR) || at(parser, TOKEN_WHILE))
        return parse_loop(parser);
    if (parser->token->kind < TOKEN_BREAK)
        return parse_simple_statement(parser);
    if (parser->loops == 0 && !at(parser, TOKEN_RETURN))
        listing_fail(parser->listing, parser->token->place, "break and continue belong in a loop");
    return take(parser, NODE_JUMP);
}

static Node *parse_block(Parser *parser) {
    Node *block = node_at(parser, NODE_BLOCK, parser->token), **end = &block->first;
    for (skip_separators(parser); !at(parser, TOKEN_FINISH) && parser->token->kind < TOKEN_ELSEIF;
         skip_separators(parser))
        end = append(end, parse_statement(parser));
    return block;
}

const Node *parse(Listing *listing) {
    listing->tokens = lex(listing);
    Parser parser = {.listing = listing, .token = listing->tokens};
    const Node *script = parse_block(&parser);
    if (!at(&parser, TOKEN_FINISH))
        expected(&parser, "a statement");
    return script;
}
