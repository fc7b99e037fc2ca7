#include "io/write/nl_expression.h"

#include "base/numbers.h"
#include "io/nl/operators.h"
#include "io/write/nl_spelling.h"

enum { NL_UNEQUAL = 30 };

/* What is still to be written: weight · node, or the weight alone for NO_EXPR. */
typedef struct Item {
    Expr node;
    double weight;
    bool is_condition; /* the format keeps truth values apart from numbers */
} Item;

typedef struct Printer {
    Sink *sink;
    const NlPlan *plan;
    LIST(Item) stack; /* the next is last */
} Printer;

static void push(Printer *printer, Expr node, double weight, bool is_condition) {
    LIST_PUSH(printer->plan->export->arena, printer->stack, (Item){node, weight, is_condition});
}

static void write_opcode(const Printer *printer, int opcode) {
    sink_print(printer->sink, "o%d\n", opcode);
}

static void write_number(const Printer *printer, double value) {
    sink_text(printer->sink, "n");
    sink_real(printer->sink, value);
    sink_text(printer->sink, "\n");
}

static bool is_comparison(Op op) {
    return op == OP_LESS || op == OP_LESS_EQUAL || op == OP_EQUAL;
}

static void push_operands(Printer *printer, Expr expr) {
    const GraphNode *node = graph_node(printer->plan->graph, expr);
    for (int i = node->count - 1; i >= 0; i--) {
        Operand operand = graph_operands(printer->plan->graph, expr)[i];
        push(printer, operand.node, operand.weight, node->op == OP_IF && i == 0);
    }
}

static void open_sum(Printer *printer, Expr expr) {
    const GraphNode *node = graph_node(printer->plan->graph, expr);
    int count = node->count + (node->parameter != 0.0);
    if (count == 2)
        write_opcode(printer, NL_PLUS);
    else if (count > 2)
        sink_print(printer->sink, "o%d\n%d\n", NL_SUM, count);
    push_operands(printer, expr);
    if (node->parameter != 0.0)
        write_number(printer, node->parameter);
}

static void open_node(Printer *printer, Expr expr) {
    const GraphNode *node = graph_node(printer->plan->graph, expr);
    if (node->op == OP_CONSTANT) {
        write_number(printer, node->parameter);
    } else if (node->op == OP_SUM) {
        open_sum(printer, expr);
    } else if (is_comparison(node->op)) {
        sink_print(printer->sink, "o%d\no%d\n", nl_opcode(OP_IF), nl_opcode(node->op));
        push(printer, NO_EXPR, 0.0, false);
        push(printer, NO_EXPR, 1.0, false);
        push_operands(printer, expr);
    } else {
        write_opcode(printer, nl_opcode(node->op));
        if (node->op == OP_MIN || node->op == OP_MAX)
            sink_print(printer->sink, "%d\n", node->count);
        if (node->op == OP_EXPONENTIAL)
            write_number(printer, node->parameter);
        if (node->op == OP_POWER)
            push(printer, NO_EXPR, node->parameter, false);
        push_operands(printer, expr);
    }
}

static void open_condition(Printer *printer, Expr expr) {
    Op op = graph_node(printer->plan->graph, expr)->op;
    if (is_comparison(op) && printer->plan->references[expr] < 0) {
        write_opcode(printer, nl_opcode(op));
        push_operands(printer, expr);
        return;
    }
    write_opcode(printer, NL_UNEQUAL);
    push(printer, NO_EXPR, 0.0, false);
    push(printer, expr, 1.0, false);
}

static void open_term(Printer *printer, Expr expr, double weight) {
    if (weight != 1.0)
        write_opcode(printer, weight == -1.0 ? NL_NEGATE : NL_TIMES);
    if (fabs(weight) != 1.0)
        write_number(printer, weight);
    if (printer->plan->references[expr] >= 0)
        sink_print(printer->sink, "v%d\n", printer->plan->references[expr]);
    else
        open_node(printer, expr);
}

void nl_write_expression(Sink *sink, const NlPlan *plan, Expr expr, bool spells_out) {
    Printer printer = {sink, .plan = plan};
    if (spells_out)
        open_node(&printer, expr);
    else
        open_term(&printer, expr, 1.0);
    while (printer.stack.count > 0) {
        Item item = printer.stack.items[--printer.stack.count];
        if (item.node == NO_EXPR)
            write_number(&printer, item.weight);
        else if (item.is_condition)
            open_condition(&printer, item.node);
        else
            open_term(&printer, item.node, item.weight);
    }
    arena_free(plan->export->arena, printer.stack.items);
}
