#include "support/structured_model.h"

#include "expr/evaluate.h"
#include "support/enumeration.h"
#include "support/formula.h"
#include "support/testing.h"

enum { MOST_VARIABLES = 64 };

typedef struct Maker {
    Arena *arena;
    Model *model;
    Graph *graph;
    Random random;
    double planted[MOST_VARIABLES]; /* most rows are made to hold here */
    OperandList terms;              /* of the sum in hand */
} Maker;

static int between(Maker *maker, int least, int most) {
    return least + random_below(&maker->random, max_int(most - least, 0) + 1);
}

static bool one_in(Maker *maker, int count) {
    return random_below(&maker->random, count) == 0;
}

static double nonzero(Maker *maker, int most) {
    return between(maker, 1, most) * (one_in(maker, 2) ? -1.0 : 1.0);
}

static Expr variable(Maker *maker, int index) {
    return graph_variable(maker->graph, index);
}

static Expr new_variable(Maker *maker, double lower, double upper, bool is_integer) {
    int index = model_add_variable(maker->model, lower, upper, is_integer, NULL);
    maker->planted[index] =
        is_integer ? between(maker, (int)lower, (int)upper) : lower + (upper - lower) * between(maker, 0, 4) / 4;
    return variable(maker, index);
}

static void add(Maker *maker, double weight, Expr expr) {
    LIST_PUSH(maker->arena, maker->terms, (Operand){expr, weight});
}

static Expr take_sum(Maker *maker, double constant) {
    Expr sum = graph_sum(maker->graph, constant, maker->terms.items, maker->terms.count);
    maker->terms.count = 0;
    return sum;
}

static Expr times(Maker *maker, Expr left, Expr right) {
    return graph_binary(maker->graph, OP_MULTIPLY, left, right);
}

static Expr apply(Maker *maker, Op op, Expr operand) {
    return graph_unary(maker->graph, op, 0.0, operand);
}

static double planted_value(const Maker *maker, Expr expr) {
    double *values = ALLOCATE(maker->arena, double, maker->graph->nodes.count);
    evaluate_graph(maker->graph, maker->planted, values);
    return fabs(values[expr]) < 1e3 ? values[expr] : 0.0;
}

static void add_planted_row(Maker *maker, Expr body) {
    double value = planted_value(maker, body), slack = between(maker, 0, 2) * 0.5;
    int kind = between(maker, 0, 3);
    model_add_constraint(maker->model, body,
                         kind == 0   ? -INFINITY
                         : kind == 3 ? value
                                     : value - slack,
                         kind == 1   ? INFINITY
                         : kind == 3 ? value
                                     : value + slack,
                         NULL);
}

static void add_linear_rows(Maker *maker, int count, int sparsity) {
    for (int i = 0; i < count; i++) {
        double unit = one_in(maker, 3) ? 1.0 / 3.0 : 1.0;
        int most = one_in(maker, 2) ? 1 : 5;
        for (int j = 0; j < maker->model->variables.count; j++)
            if (one_in(maker, sparsity))
                add(maker, unit * nonzero(maker, most), variable(maker, j));
        add_planted_row(maker, take_sum(maker, 0.0));
    }
}

/* A formula in a graph of its own, to be copied onto several sets of variables. */
typedef struct Pattern {
    Graph *graph;
    Expr root;
} Pattern;

static Pattern random_pattern(Maker *maker, int variable_count, int size, bool is_polynomial) {
    static const Op POLYNOMIAL[] = {OP_SUM, OP_SUM, OP_MULTIPLY, OP_MULTIPLY, OP_ABS, OP_MAX};
    Graph *graph = graph_create(maker->arena);
    return (Pattern){graph, random_formula(graph, &maker->random, variable_count, size,
                                           is_polynomial ? POLYNOMIAL : NULL, COUNT_OF(POLYNOMIAL))};
}

static Expr copy_pattern(Maker *maker, Pattern pattern, const int *variables) {
    Expr *images = ALLOCATE(maker->arena, Expr, pattern.root + 1);
    for (Expr expr = 0; expr <= pattern.root; expr++) {
        const GraphNode *node = graph_node(pattern.graph, expr);
        Operand terms[MAX_ARITY];
        Expr operands[MAX_ARITY];
        for (int i = 0; i < node->count; i++) {
            terms[i] = graph_operands(pattern.graph, expr)[i];
            terms[i].node = operands[i] = images[terms[i].node];
        }
        if (node->op == OP_VARIABLE)
            images[expr] = variable(maker, variables[node->first]);
        else if (node->op == OP_CONSTANT)
            images[expr] = graph_constant(maker->graph, node->parameter);
        else if (node->op == OP_SUM)
            images[expr] = graph_sum(maker->graph, node->parameter, terms, node->count);
        else
            images[expr] = graph_apply(maker->graph, node->op, node->parameter, operands);
    }
    return images[pattern.root];
}

/* Adds a pattern on each block and the next one in a ring, or on every ordered pair of blocks. */
static void add_orbit(Maker *maker, int blocks, int width, bool is_ring) {
    Pattern pattern = random_pattern(maker, 2 * width, between(maker, 1, 4), !one_in(maker, 3));
    double weight = nonzero(maker, 3);
    for (int block = 0; block < blocks; block++)
        for (int step = 1; step < (is_ring ? 2 : blocks); step++) {
            int variables[MOST_VARIABLES];
            for (int k = 0; k < width; k++) {
                variables[k] = block * width + k;
                variables[width + k] = (block + step) % blocks * width + k;
            }
            add(maker, weight, copy_pattern(maker, pattern, variables));
        }
}

/* One that leaves the group as it is, a part of it, or none. */
static void disturb_symmetry(Maker *maker, int blocks, int width) {
    Model *model = maker->model;
    Entry members[MOST_VARIABLES];
    ConeEntry entries[MOST_VARIABLES] = {{0, 0, graph_constant(maker->graph, between(maker, 1, 3))}};
    int count = between(maker, 2, blocks), kind = between(maker, 0, 7);
    for (int k = 0; k < count; k++) {
        members[k] = (Entry){k * width, k};
        entries[k + 1] = (ConeEntry){k + 1, 0, variable(maker, k * width)};
    }
    if (kind == 0)
        model_add_ordered_set(model, between(maker, 1, 2), 0, members, count);
    else if (kind == 1)
        model_add_cone(model, CONE_SECOND_ORDER, count + 1, entries, count + 1, NULL);
    else if (kind == 2)
        model->variables.items[between(maker, 0, blocks * width - 1)].upper += 1.0;
    else if (kind == 3)
        add_linear_rows(maker, 1, blocks);
}

static void make_symmetric(Maker *maker) {
    int width = between(maker, 1, 3), blocks = between(maker, 2, 6 - width);
    bool is_ring = one_in(maker, 2);
    Variable kinds[3];
    for (int k = 0; k < width; k++)
        kinds[k] = (Variable){-between(maker, 0, 1), between(maker, 1, 2), .is_integer = !one_in(maker, 4)};
    for (int j = 0; j < blocks * width; j++)
        new_variable(maker, kinds[j % width].lower, kinds[j % width].upper, kinds[j % width].is_integer);
    for (int rows = between(maker, 0, 2); rows > 0; rows--) {
        add_orbit(maker, blocks, width, is_ring);
        if (one_in(maker, 2))
            add_planted_row(maker, take_sum(maker, 0.0));
        double most = -INFINITY;
        for (int k = 0; k < maker->terms.count; k++)
            most = max_real(most, planted_value(maker, maker->terms.items[k].node));
        while (maker->terms.count > 0)
            model_add_constraint(maker->model, maker->terms.items[--maker->terms.count].node, -INFINITY, most, NULL);
    }
    disturb_symmetry(maker, blocks, width);
    for (int orbits = between(maker, 1, 3); orbits > 0; orbits--)
        add_orbit(maker, blocks, width, is_ring);
}

static void make_binary_polynomial(Maker *maker) {
    int count = between(maker, 8, 18);
    for (int j = 0; j < count; j++)
        new_variable(maker, 0.0, 1.0, true);
    add_linear_rows(maker, between(maker, 0, 3), 4);
    if (one_in(maker, 2))
        add_planted_row(maker, random_polynomial(maker->model, &maker->random, 4, 3, 5));
    add(maker, 1.0, random_polynomial(maker->model, &maker->random, 5 * count, between(maker, 2, 4), 8));
    for (int terms = between(maker, 0, 2); terms > 0; terms--) {
        int first = between(maker, 0, count - 3);
        add(maker, 3.0, copy_pattern(maker, random_pattern(maker, 3, 3, false), (int[]){first, first + 1, first + 2}));
    }
}

static void make_quadratic(Maker *maker) {
    int count = between(maker, 5, 11);
    bool is_mixed = one_in(maker, 2);
    for (int j = 0; j < count; j++) {
        double lower = one_in(maker, 3) ? nonzero(maker, 3) : 0.0;
        new_variable(maker, lower, lower + 1 + one_in(maker, 4), !is_mixed || one_in(maker, 2));
    }
    add_linear_rows(maker, between(maker, 0, 3), 2);
    if (one_in(maker, 3))
        add_planted_row(maker, random_polynomial(maker->model, &maker->random, count, 2, count));
    add(maker, 1.0, random_polynomial(maker->model, &maker->random, 6 * count, 2, count));
}

static void make_convex_quadratic(Maker *maker) {
    int count = between(maker, 6, 8), most = between(maker, 1, 3);
    for (int j = 0; j < count; j++)
        new_variable(maker, -one_in(maker, 2), most, j < 5 || !one_in(maker, 3));
    add_linear_rows(maker, between(maker, 0, 3), 2);
    Expr squares[MOST_VARIABLES];
    int rank = between(maker, 2, count);
    for (int k = 0; k < rank; k++) {
        for (int j = 0; j < count; j++)
            add(maker, nonzero(maker, 3), variable(maker, j));
        squares[k] = graph_unary(maker->graph, OP_POWER, 2.0, take_sum(maker, 0.5 * nonzero(maker, 9)));
    }
    for (int k = 0; k < rank; k++) {
        add(maker, 1.0, squares[k]);
        add(maker, nonzero(maker, 9), variable(maker, k));
    }
}

/* Two squares are apart on one axis or the other, with a binary for each way. */
static void keep_apart(Maker *maker, const int squares[2], double distance, double side) {
    Expr ways[4];
    for (int way = 0; way < 4; way++) {
        double big = side + distance;
        add(maker, 1.0, variable(maker, 2 * squares[way % 2] + way / 2));
        add(maker, -1.0, variable(maker, 2 * squares[1 - way % 2] + way / 2));
        add(maker, big, ways[way] = new_variable(maker, 0.0, 1.0, true));
        model_add_constraint(maker->model, take_sum(maker, distance), -INFINITY, big, NULL);
    }
    for (int way = 0; way < 4; way++)
        add(maker, 1.0, ways[way]);
    model_add_constraint(maker->model, take_sum(maker, 0.0), 1.0, 1.0, NULL);
}

static Expr distance_on_axis(Maker *maker, int left, int right, double side) {
    Expr distance = new_variable(maker, 0.0, side, false);
    for (int sign = -1; sign <= 1; sign += 2) {
        add(maker, 1.0, distance);
        add(maker, sign, variable(maker, left));
        add(maker, -sign, variable(maker, right));
        model_add_constraint(maker->model, take_sum(maker, 0.0), 0.0, INFINITY, NULL);
    }
    return distance;
}

static void make_disjunctive(Maker *maker) {
    int count = between(maker, 3, 4), variety = between(maker, 1, 3), sizes[4] = {0};
    double side = between(maker, 2, 6);
    OperandList costs = {0};
    for (int j = 0; j < 2 * count; j++) {
        sizes[j / 2] = between(maker, 1, variety);
        new_variable(maker, 0.0, j % 2 && variety == 2 ? 0.5 * side : side, false);
    }
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count; b++) {
            keep_apart(maker, (int[]){a, b}, 0.5 * (sizes[a] + sizes[b]), side);
            for (int axis = 0; axis < 2; axis++)
                LIST_PUSH(
                    maker->arena, costs,
                    (Operand){distance_on_axis(maker, 2 * a + axis, 2 * b + axis, side), between(maker, 1, variety)});
        }
    maker->terms = costs;
    for (int j = 0, power = between(maker, 0, 3); j < 2 * count && power >= 2; j++)
        add(maker, power == 2 ? 0.25 : -0.25, graph_unary(maker->graph, OP_POWER, 2.0, variable(maker, j)));
}

/* Items come in equal pairs, and the root fixes many of them. */
static void make_packing(Maker *maker) {
    int count = 2 * between(maker, 6, 20), most = one_in(maker, 3) ? 3 : 1;
    double profits[MOST_VARIABLES] = {0};
    for (int j = 0; j < count; j++)
        new_variable(maker, 0.0, most, true);
    for (int rows = between(maker, 2, 3); rows > 0; rows--) {
        for (int j = 0; j < count; j++) {
            add(maker, j % 2 ? maker->terms.items[j - 1].weight : between(maker, 8, 37), variable(maker, j));
            profits[j] += maker->terms.items[j].weight;
        }
        model_add_constraint(maker->model, take_sum(maker, 0.0), -INFINITY, between(maker, 90, 130), NULL);
    }
    bool has_products = one_in(maker, 2);
    for (int j = 0; j < count; j += 2) {
        double profit = profits[j] + between(maker, 0, 24) * 0.5;
        add(maker, -profit, variable(maker, j));
        add(maker, -profit, variable(maker, j + 1));
        if (has_products)
            add(maker, nonzero(maker, 5), times(maker, variable(maker, j), variable(maker, j + 1)));
    }
}

static void add_curves(Maker *maker) {
    for (int j = 0; j < maker->model->variables.count; j++)
        for (int terms = between(maker, 1, 3); terms > 0; terms--)
            add(maker, nonzero(maker, 3),
                copy_pattern(maker, random_pattern(maker, 1, between(maker, 1, 4), false), &j));
}

static void make_separable(Maker *maker) {
    for (int count = between(maker, 1, 2); count > 0; count--) {
        double lower = 0.5 * between(maker, -6, 2);
        bool is_integer = is_whole(lower) && one_in(maker, 4);
        new_variable(maker, lower, lower + between(maker, 1, 8), is_integer);
    }
    if (one_in(maker, 2)) {
        add_curves(maker);
        add_planted_row(maker, take_sum(maker, 0.0));
    }
    add_curves(maker);
}

static void add_monomials(Maker *maker) {
    static const double EXPONENTS[] = {-2.0, -1.0, -0.5, 0.3, 0.5, 1.0, 1.0, 1.5, 2.0, 3.0};
    for (int terms = between(maker, 1, 4); terms > 0; terms--) {
        Expr product = NO_EXPR;
        for (int factors = between(maker, 1, 3); factors > 0; factors--) {
            Expr factor = graph_unary(maker->graph, OP_POWER, EXPONENTS[between(maker, 0, COUNT_OF(EXPONENTS) - 1)],
                                      variable(maker, between(maker, 0, maker->model->variables.count - 1)));
            product = product == NO_EXPR
                          ? factor
                          : graph_binary(maker->graph, one_in(maker, 4) ? OP_DIVIDE : OP_MULTIPLY, product, factor);
        }
        add(maker, nonzero(maker, 4), product);
    }
}

static void make_signomial(Maker *maker) {
    for (int count = between(maker, 2, 4); count > 0; count--) {
        bool is_integer = one_in(maker, 4);
        new_variable(maker, is_integer ? 1.0 : ldexp(1.0, between(maker, -4, 0)), between(maker, 2, 9), is_integer);
    }
    for (int rows = between(maker, 0, 2); rows > 0; rows--) {
        add_monomials(maker);
        add_planted_row(maker, take_sum(maker, 0.0));
    }
    add_monomials(maker);
}

/* v log(v / s) in each of its spellings, some with weights that do not match. */
static Expr random_entropies(Maker *maker, Expr total) {
    OperandList entropies = {0};
    for (int j = 0; j < maker->model->variables.count; j++) {
        Expr own = variable(maker, j), partner = one_in(maker, 3) ? variable(maker, 0) : total;
        double weight = one_in(maker, 4) ? -1.0 : between(maker, 1, 3);
        if (one_in(maker, 3)) {
            add(maker, 1.0, apply(maker, OP_LOG, graph_binary(maker->graph, OP_DIVIDE, own, partner)));
        } else {
            add(maker, 1.0, apply(maker, OP_LOG, own));
            add(maker, one_in(maker, 2) ? -1.0 : 0.5 * nonzero(maker, 4), apply(maker, OP_LOG, partner));
        }
        while (maker->terms.count > 0 && one_in(maker, 2)) {
            Operand term = maker->terms.items[--maker->terms.count];
            LIST_PUSH(maker->arena, entropies, (Operand){times(maker, own, term.node), weight * term.weight});
        }
        LIST_PUSH(maker->arena, entropies,
                  (Operand){times(maker, own, take_sum(maker, 0.5 * nonzero(maker, 4))), weight});
    }
    return graph_sum(maker->graph, 0.0, entropies.items, entropies.count);
}

static void make_entropic(Maker *maker) {
    for (int count = between(maker, 2, 3); count > 0; count--)
        add(maker, 1.0, new_variable(maker, one_in(maker, 4) ? 0.0 : 0.125, between(maker, 1, 4), false));
    Expr total = take_sum(maker, 0.0);
    add_linear_rows(maker, between(maker, 0, 1), 1);
    if (one_in(maker, 3))
        add_planted_row(maker, random_entropies(maker, total));
    Expr entropies = random_entropies(maker, total);
    add(maker, 1.0, entropies);
}

static void vary_statement(Maker *maker) {
    static const double SCALES[] = {1.0, 1.0, 1.0, 0.1, 1.0 / 3.0, 1e3}, CONSTANTS[] = {0.0, 0.0, 0.37, -25.0};
    Model *model = maker->model;
    model->maximize = one_in(maker, 2);
    double scale = model_sign(model) * SCALES[between(maker, 0, COUNT_OF(SCALES) - 1)];
    for (int k = 0; k < maker->terms.count; k++)
        maker->terms.items[k].weight *= scale;
    model->objective = take_sum(maker, CONSTANTS[between(maker, 0, COUNT_OF(CONSTANTS) - 1)]);
    bool has_start = one_in(maker, 4), has_priorities = one_in(maker, 8);
    for (int j = 0; j < model->variables.count; j++) {
        model->variables.items[j].start = has_start ? maker->planted[j] : NAN;
        model->variables.items[j].priority = has_priorities && one_in(maker, 3);
    }
}

Model *random_structured_model(Arena *arena, Structure structure, uint64_t seed) {
    static void (*const MAKE[STRUCTURE_COUNT])(Maker *) = {
        make_symmetric, make_binary_polynomial, make_quadratic, make_convex_quadratic, make_disjunctive,
        make_packing,   make_separable,         make_signomial, make_entropic};
    Model *model = model_create(arena);
    Maker maker = {.arena = arena, .model = model, .graph = model->graph, .random = {mix_bits(seed)}};
    MAKE[structure](&maker);
    vary_statement(&maker);
    return model;
}
