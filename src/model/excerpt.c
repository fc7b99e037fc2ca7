#include "model/excerpt.h"

#include "base/text.h"

/* No further term is begun after this many characters. */
enum { EXCERPT_LENGTH = 64, EXCERPT_CAPACITY = 1024, LONGEST_NAME = 200 };

/* How tightly the surroundings of an operand bind. */
typedef enum Binding { BINDS_NOT, BINDS_AS_FACTOR, BINDS_TIGHTLY } Binding;

/* What is yet to be written: a text, a number, a node, or the terms of a sum from `first` on. */
typedef struct Piece {
    enum { PIECE_TEXT, PIECE_NUMBER, PIECE_NODE, PIECE_TERMS } kind;
    const char *text;
    double number; /* or the weight of the terms */
    Expr node;
    int first;
    Binding binding;
} Piece;

typedef struct Writer {
    Arena *arena;
    const Graph *graph;
    const Model *model;
    const int *places;
    Text text;
    LIST(Piece) stack; /* the next piece is the last */
    bool opens_sum;    /* the next term is the first of its sum */
} Writer;

static void push(Writer *writer, Piece piece) {
    LIST_PUSH(writer->arena, writer->stack, piece);
}

static void push_text(Writer *writer, const char *text) {
    push(writer, (Piece){PIECE_TEXT, .text = text});
}

static void push_node(Writer *writer, Expr node, Binding binding) {
    push(writer, (Piece){PIECE_NODE, .node = node, .binding = binding});
}

static void write_sign(Writer *writer, double weight) {
    text_append(&writer->text, "%s", writer->opens_sum ? (weight < 0.0 ? "-" : "") : (weight < 0.0 ? " - " : " + "));
    writer->opens_sum = false;
}

/* A sum within a sum is written as part of it. */
static void write_term(Writer *writer, Expr expr, double weight) {
    const GraphNode *node = graph_node(writer->graph, expr);
    if (node->op == OP_SUM || node->op == OP_CONSTANT) {
        push(writer, (Piece){PIECE_TERMS, .number = weight, .node = expr});
        return;
    }
    write_sign(writer, weight);
    if (fabs(weight) != 1.0)
        text_append(&writer->text, "%g*", fabs(weight));
    push_node(writer, expr, BINDS_AS_FACTOR);
}

static void write_terms(Writer *writer, Piece piece) {
    const GraphNode *node = graph_node(writer->graph, piece.node);
    if (piece.first < node->count) {
        Operand term = graph_operands(writer->graph, piece.node)[piece.first++];
        if (piece.first < node->count || node->parameter != 0.0)
            push(writer, piece);
        write_term(writer, term.node, piece.number * term.weight);
    } else {
        write_sign(writer, piece.number * node->parameter);
        text_append(&writer->text, "%g", fabs(piece.number * node->parameter));
    }
}

static const char *infix_of(Op op) {
    static const char *const INFIXES[OP_COUNT] = {
        [OP_MULTIPLY] = "*",    [OP_DIVIDE] = "/", [OP_RAISE] = "^",         [OP_POWER] = "^",
        [OP_EXPONENTIAL] = "^", [OP_LESS] = " < ", [OP_LESS_EQUAL] = " <= ", [OP_EQUAL] = " == "};
    return INFIXES[op];
}

static bool needs_brackets(const GraphNode *node, Binding binding) {
    if (node->op == OP_SUM || (node->op == OP_CONSTANT && node->parameter < 0.0))
        return binding != BINDS_NOT;
    const char *infix = infix_of(node->op);
    return infix && (infix[0] == ' ' ? binding != BINDS_NOT : binding == BINDS_TIGHTLY);
}

static void push_infix(Writer *writer, const GraphNode *node, const Operand *operands) {
    Piece parameter = {PIECE_NUMBER, .number = node->parameter};
    if (node->op == OP_POWER)
        push(writer, parameter);
    else
        push_node(writer, operands[node->count - 1].node, node->op == OP_MULTIPLY ? BINDS_AS_FACTOR : BINDS_TIGHTLY);
    push_text(writer, infix_of(node->op));
    if (node->op == OP_EXPONENTIAL)
        push(writer, parameter);
    else
        push_node(writer, operands[0].node, infix_of(node->op)[0] == '^' ? BINDS_TIGHTLY : BINDS_AS_FACTOR);
}

static void write_call(Writer *writer, const GraphNode *node, const Operand *operands) {
    text_append(&writer->text, "%s(", operator_name(node->op));
    push_text(writer, ")");
    if (node->parameter != 0.0) {
        push(writer, (Piece){PIECE_NUMBER, .number = node->parameter});
        push_text(writer, ", ");
    }
    for (int i = node->count - 1; i >= 0; i--) {
        push_node(writer, operands[i].node, BINDS_NOT);
        push_text(writer, i > 0 ? ", " : "");
    }
}

static void write_variable(Writer *writer, int index) {
    char buffer[NAME_CAPACITY];
    const char *name = model_variable_name(writer->model, writer->places ? writer->places[index] : index, buffer);
    text_append(&writer->text, "%s", strlen(name) <= LONGEST_NAME ? name : "...");
}

static void write_node(Writer *writer, Expr expr, Binding binding) {
    const GraphNode *node = graph_node(writer->graph, expr);
    if (needs_brackets(node, binding)) {
        text_append(&writer->text, "(");
        push_text(writer, ")");
    }
    if (node->op == OP_VARIABLE) {
        write_variable(writer, graph_variable_index(writer->graph, expr));
    } else if (node->op == OP_SUM || node->op == OP_CONSTANT) {
        writer->opens_sum = true;
        write_term(writer, expr, 1.0);
    } else if (infix_of(node->op)) {
        push_infix(writer, node, graph_operands(writer->graph, expr));
    } else {
        write_call(writer, node, graph_operands(writer->graph, expr));
    }
}

/* Of what is left, only the closing brackets are written. */
static void cut_short(Writer *writer) {
    text_append(&writer->text, " ...");
    for (; writer->stack.count > 0; writer->stack.count--) {
        Piece piece = writer->stack.items[writer->stack.count - 1];
        if (piece.kind == PIECE_TEXT && piece.text[0] == ')')
            text_append(&writer->text, ")");
    }
}

const char *expression_excerpt(Arena *arena, const Graph *graph, Expr expr, double sign, const Model *model,
                               const int *places) {
    char buffer[EXCERPT_CAPACITY];
    Writer writer = {arena, graph, model, places, text_start(buffer, sizeof buffer), .opens_sum = true};
    write_term(&writer, expr, sign);
    while (writer.stack.count > 0) {
        Piece piece = writer.stack.items[--writer.stack.count];
        if (writer.text.length > (piece.kind == PIECE_TERMS ? EXCERPT_LENGTH : 2 * EXCERPT_LENGTH) &&
            piece.kind != PIECE_TEXT)
            cut_short(&writer);
        else if (piece.kind == PIECE_TEXT)
            text_append(&writer.text, "%s", piece.text);
        else if (piece.kind == PIECE_NUMBER)
            text_append(&writer.text, "%g", piece.number);
        else if (piece.kind == PIECE_NODE)
            write_node(&writer, piece.node, piece.binding);
        else
            write_terms(&writer, piece);
    }
    arena_free(arena, writer.stack.items);
    return arena_string(arena, buffer);
}

bool starts_with_minus(const Graph *graph, Expr expr) {
    bool is_negative = false;
    for (; graph_node(graph, expr)->op == OP_SUM && graph_node(graph, expr)->count > 0;
         expr = graph_operands(graph, expr)[0].node)
        is_negative ^= graph_operands(graph, expr)[0].weight < 0.0;
    return is_negative;
}
