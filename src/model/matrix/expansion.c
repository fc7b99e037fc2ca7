#include "model/matrix/expansion.h"

#include "model/matrix/polynomial.h"

static const int64_t MOST_TERMS = 20000000;
static const double LARGEST_EXPANDED_POWER = 32, HIGHEST_DEGREE = 10000;

bool node_is_atom(const Graph *graph, Expr expr) {
    const GraphNode *node = graph_node(graph, expr);
    if (node->op == OP_POWER)
        return node->parameter < 0.0 || node->parameter > LARGEST_EXPANDED_POWER ||
               node->parameter != rint(node->parameter);
    return node->op != OP_CONSTANT && node->op != OP_SUM && node->op != OP_MULTIPLY;
}

static void add_term(Expansion *expansion, Polynomial *sum, PolynomialTerm term) {
    ALGEBRA_REQUIRE(expansion->algebra, ++expansion->term_count <= MOST_TERMS,
                    "the expression is too large to multiply out");
    LIST_PUSH(expansion->arena, *sum, term);
}

static void add_constant(Expansion *expansion, Polynomial *sum, double value) {
    if (value != 0.0)
        add_term(expansion, sum, (PolynomialTerm){CONSTANT_MONOMIAL, value, fabs(value)});
}

static void add_multiple(Expansion *expansion, Polynomial *sum, double factor, Polynomial addend) {
    for (int k = 0; k < addend.count; k++) {
        PolynomialTerm term = addend.items[k];
        add_term(expansion, sum, (PolynomialTerm){term.monomial, factor * term.coefficient, fabs(factor) * term.size});
    }
}

/* Adds up equal monomials, in the order of their arrival, and frees the argument. */
static Polynomial collect(Expansion *expansion, Polynomial terms) {
    if (terms.count <= 1)
        return terms;
    Entry *order = ALLOCATE(expansion->arena, Entry, terms.count);
    for (int k = 0; k < terms.count; k++)
        order[k] = (Entry){k, terms.items[k].monomial};
    sort_entries_by_value(order, terms.count);
    Polynomial sum = {0};
    for (int k = 0; k < terms.count; k++) {
        PolynomialTerm term = terms.items[order[k].index];
        if (sum.count == 0 || sum.items[sum.count - 1].monomial != term.monomial)
            LIST_PUSH(expansion->arena, sum, (PolynomialTerm){.monomial = term.monomial});
        sum.items[sum.count - 1].coefficient += term.coefficient;
        sum.items[sum.count - 1].size += term.size;
    }
    arena_free(expansion->arena, order);
    arena_free(expansion->arena, terms.items);
    return sum;
}

static int multiply_monomials(Expansion *expansion, int left, int right) {
    Graph *monomials = expansion->monomials;
    const Operand *a = graph_operands(monomials, left), *a_end = a + graph_node(monomials, left)->count;
    const Operand *b = graph_operands(monomials, right), *b_end = b + graph_node(monomials, right)->count;
    OperandList *factors = &expansion->factors;
    factors->count = 0;
    while (a < a_end || b < b_end) {
        Operand next = b == b_end || (a < a_end && a->node < b->node) ? *a++ : *b++;
        if (factors->count > 0 && factors->items[factors->count - 1].node == next.node)
            factors->items[factors->count - 1].weight += next.weight;
        else
            LIST_PUSH(expansion->arena, *factors, next);
    }
    return graph_sum(monomials, 0.0, factors->items, factors->count);
}

static Polynomial multiply(Expansion *expansion, Polynomial left, Polynomial right) {
    Polynomial product = {0};
    for (int i = 0; i < left.count; i++)
        for (int j = 0; j < right.count; j++) {
            PolynomialTerm a = left.items[i], b = right.items[j];
            add_term(expansion, &product,
                     (PolynomialTerm){multiply_monomials(expansion, a.monomial, b.monomial),
                                      a.coefficient * b.coefficient, a.size * b.size});
        }
    return collect(expansion, product);
}

static Polynomial expand_node(Expansion *expansion, Expr expr) {
    const Graph *graph = expansion->algebra->model->graph;
    const GraphNode *node = graph_node(graph, expr);
    Polynomial result = {0};
    if (node_is_atom(graph, expr)) {
        int monomial = graph_sum(expansion->monomials, 0.0, &(Operand){expr, 1.0}, 1);
        add_term(expansion, &result, (PolynomialTerm){monomial, 1.0, 1.0});
        return result;
    }
    const Operand *operands = graph_operands(graph, expr);
    if (node->op == OP_MULTIPLY)
        return multiply(expansion, expansion->nodes[operands[0].node], expansion->nodes[operands[1].node]);
    if (node->op == OP_POWER) {
        add_constant(expansion, &result, 1.0);
        for (int k = 0; k < (int)node->parameter; k++)
            result = multiply(expansion, result, expansion->nodes[operands[0].node]);
        return result;
    }
    add_constant(expansion, &result, node->parameter);
    for (int i = 0; i < node->count; i++)
        add_multiple(expansion, &result, operands[i].weight, expansion->nodes[operands[i].node]);
    return collect(expansion, result);
}

double matrix_degree(Algebra *algebra, Matrix matrix) {
    const Graph *graph = algebra->model->graph;
    Arena *scratch = arena_create(algebra->arena);
    Usage usage = matrix_usage(scratch, algebra, matrix);
    double *degrees = ALLOCATE(scratch, double, usage.node_count), highest = 0.0;
    for (Expr expr = 0; expr < usage.node_count; expr++) {
        if (!usage.marks[expr])
            continue;
        const GraphNode *node = graph_node(graph, expr);
        bool is_atom = node_is_atom(graph, expr);
        degrees[expr] = is_atom;
        for (int i = 0; !is_atom && i < node->count; i++) {
            double degree =
                degrees[graph_operands(graph, expr)[i].node] * (node->op == OP_POWER ? node->parameter : 1.0);
            degrees[expr] = node->op == OP_SUM ? max_real(degrees[expr], degree) : degrees[expr] + degree;
        }
        highest = max_real(highest, degrees[expr]);
    }
    arena_destroy(scratch);
    return highest;
}

Expansion *expansion_create(Arena *arena, Algebra *algebra, Matrix matrix) {
    ALGEBRA_REQUIRE(algebra, matrix_degree(algebra, matrix) <= HIGHEST_DEGREE,
                    "the expression's degree is too high to multiply it out: the limit is %.0f", HIGHEST_DEGREE);
    Expansion *expansion = ALLOCATE(arena, Expansion, 1);
    *expansion = (Expansion){arena, algebra, matrix_usage(arena, algebra, matrix), .monomials = graph_create(arena)};
    graph_constant(expansion->monomials, 0.0); /* CONSTANT_MONOMIAL */
    expansion->nodes = ALLOCATE(arena, Polynomial, expansion->usage.node_count);
    for (Expr expr = 0; expr < expansion->usage.node_count; expr++)
        if (expansion->usage.marks[expr])
            expansion->nodes[expr] = expand_node(expansion, expr);
    return expansion;
}

Polynomial expand_difference(Expansion *expansion, Affine left, Affine right) {
    Polynomial sum = {0};
    add_constant(expansion, &sum, left.constant);
    add_constant(expansion, &sum, -right.constant);
    if (!scalar_is_number(left))
        add_multiple(expansion, &sum, left.weight, expansion->nodes[left.node]);
    if (!scalar_is_number(right))
        add_multiple(expansion, &sum, -right.weight, expansion->nodes[right.node]);
    return collect(expansion, sum);
}
