#include "script/statements.h"

#include "base/text.h"
#include "script/constraints.h"

enum { QUOTE_CAPACITY = 128 };

/* The index of the last token that starts at the place or before it. */
static int token_at(const Token *tokens, int count, const char *place) {
    int low = 0, high = count - 1;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (tokens[middle].place <= place)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static int nesting_of(TokenKind kind) {
    return kind < TOKEN_OPEN_ROUND || kind > TOKEN_CLOSE_CURLY ? 0 : kind <= TOKEN_OPEN_CURLY ? 1 : -1;
}

static bool ends_comparison(TokenKind kind) {
    return kind <= TOKEN_ASSIGN || (kind >= TOKEN_OR_ELSE && kind <= TOKEN_AND) || kind >= TOKEN_IF;
}

/* The farthest token of the comparison in this direction, which is 1 or −1. */
static int comparison_end(const Token *tokens, int from, int step) {
    int depth = 0, end = from;
    for (; end + step >= 0; end += step) {
        TokenKind kind = tokens[end + step].kind;
        depth += step * nesting_of(kind);
        if (depth < 0 || (depth == 0 && ends_comparison(kind)))
            break;
    }
    return end;
}

static int call_end(const Token *tokens, int name) {
    int end = name + (tokens[name + 1].kind == TOKEN_OPEN_ROUND);
    for (int depth = end - name; depth > 0; depth += nesting_of(tokens[end].kind))
        end++;
    return end;
}

/* On one line: what lies between two tokens, a comment or a continuation too, is one space. */
static const char *quote(Arena *arena, const Token *tokens, int index, int line) {
    bool is_call = tokens[index].kind == TOKEN_NAME;
    int first = is_call ? index : comparison_end(tokens, index, -1);
    int last = is_call ? call_end(tokens, index) : comparison_end(tokens, index, 1);
    char buffer[QUOTE_CAPACITY];
    Text text = text_start(buffer, sizeof buffer);
    text_append(&text, "line %d:", line);
    const char *written = NULL;
    for (const Token *token = tokens + first; token <= tokens + last; token++) {
        if (text.length + (size_t)token->length + sizeof "  ..." > sizeof buffer) {
            text_append(&text, " ...");
            break;
        }
        if (token->length == 0 || (unsigned char)*token->place <= ' ')
            continue;
        text_append(&text, "%s%.*s", token->place == written ? "" : " ", token->length, token->place);
        written = token->place + token->length;
    }
    return arena_string(arena, buffer);
}

/* Of each token. */
static int *number_lines(Arena *arena, const Listing *listing, int count) {
    int *lines = ALLOCATE(arena, int, count), line = 1;
    const char *c = listing->text;
    for (int k = 0; k < count; k++) {
        for (; c < listing->tokens[k].place; c++)
            line += *c == '\n' || (*c == '\r' && c[1] != '\n');
        lines[k] = line;
    }
    return lines;
}

StatementList script_statements(const Interpreter *interpreter, Arena *arena, Value list, const Placement *placements) {
    const Token *tokens = interpreter->listing.tokens;
    Arena *scratch = script_scratch(interpreter);
    int count = 1;
    while (tokens[count - 1].kind != TOKEN_FINISH)
        count++;
    int *lines = number_lines(scratch, &interpreter->listing, count), *uses = ALLOCATE(scratch, int, count);
    int *starts = ALLOCATE(scratch, int, list.rows);
    const char **quotes = ALLOCATE(scratch, const char *, count);
    StatementList statements = {0};
    for (int k = 0; k < list.rows; k++) {
        const ScriptConstraint *constraint = constraint_at(interpreter, list, k);
        int index = token_at(tokens, count, constraint->place);
        int start = starts[k] = tokens[index].kind == TOKEN_NAME ? index : comparison_end(tokens, index, -1);
        if (!quotes[index])
            quotes[index] = quote(arena, tokens, index, lines[start]);
        bool continues = constraint->relation.continues && k > 0 && starts[k - 1] == start;
        uses[start] += !continues;
        LIST_PUSH(arena, statements,
                  (Statement){placements[k], constraint->relation.name, quotes[index], .continues = continues});
    }
    for (int k = 0; k < list.rows; k++)
        statements.items[k].shares_source = uses[starts[k]] > 1;
    return statements;
}
