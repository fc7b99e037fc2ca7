/* Models that are written and read back. */
#include <stdio.h>
#include <unistd.h>

#include "io/write/write.h"
#include "support/files.h"
#include "support/folder.h"
#include "support/formula.h"

enum { LINEAR_MODELS = 60, FORMULAS = 300, FORMULA_VARIABLE_COUNT = 4, POINTS = 10 };

/* Definitions, and sums that are read in another order, round differently. */
static const double ROUND_OFF = 1e-9;

typedef struct Writing {
    const Model *model;
    const char *path;
} Writing;

static void call_writer(void *data) {
    const Writing *writing = data;
    write_model_file(writing->model->arena, writing->path, NULL, writing->model);
}

static leadline_error try_writing(const Model *model, const char *path) {
    return context_protect(arena_context(model->arena), call_writer, &(Writing){model, path});
}

static Model *round_trip(const Model *model, const char *path) {
    write_model_file(model->arena, path, NULL, model);
    const ModelFile *file = read_model_file(model->arena, path);
    assert_int_equal(file->warnings.count, 0);
    return file->model;
}

static int find_variable(const Model *model, const char *name) {
    for (int j = 0; j < model->variables.count; j++)
        if (strcmp(model->variables.items[j].name, name) == 0)
            return j;
    fail_msg("there is no variable %s", name);
    return -1;
}

/* NULL if there is none. */
static const Constraint *find_constraint(const Model *model, const char *name, const char *suffix) {
    for (const Constraint *row = model->constraints.items; row < model->constraints.items + model->constraints.count;
         row++)
        if (skip_prefix(row->name, name) && strcmp(row->name + strlen(name), suffix) == 0)
            return row;
    return NULL;
}

static void name_everything(Model *model) {
    char name[NAME_CAPACITY];
    for (int j = 0; j < model->variables.count; j++) {
        (void)snprintf(name, sizeof name, "v%d", j);
        model->variables.items[j].name = arena_string(model->arena, name);
    }
    for (int i = 0; i < model->constraints.count; i++) {
        (void)snprintf(name, sizeof name, "r%d", i);
        model->constraints.items[i].name = arena_string(model->arena, name);
    }
}

/* The same point in the copy, whose variables may be in another order. */
static const double *moved(const Model *model, const Model *copy, const double *x) {
    double *y = ALLOCATE(copy->arena, double, copy->variables.count);
    for (int j = 0; j < model->variables.count; j++)
        y[find_variable(copy, model->variables.items[j].name)] = x[j];
    return y;
}

static double awkward_number(Random *random) {
    static const double SIMPLE[] = {0.0, 1.0, -1.0, 0.1, 1.0 / 3.0};
    if (random_below(random, 2))
        return SIMPLE[random_below(random, COUNT_OF(SIMPLE))];
    return ldexp(random_real(random, -1.0, 1.0), random_below(random, 100) - 50);
}

static Interval awkward_range(Random *random) {
    double first = awkward_number(random), second = random_below(random, 5) ? awkward_number(random) : first;
    if (random_below(random, 6) == 0) /* perhaps crossed */
        return (Interval){first, second};
    return (Interval){random_below(random, 3) ? min_real(first, second) : -INFINITY,
                      random_below(random, 3) ? max_real(first, second) : INFINITY};
}

static Expr random_quadratic(Model *model, Random *random, double constant) {
    OperandList terms = {0};
    for (int j = 0; j < model->variables.count; j++) {
        Expr x = graph_variable(model->graph, j);
        if (random_below(random, 2))
            LIST_PUSH(model->arena, terms, (Operand){x, awkward_number(random)});
        if (random_below(random, 6))
            continue;
        Expr product =
            graph_binary(model->graph, OP_MULTIPLY, x, graph_variable(model->graph, random_below(random, j + 1)));
        LIST_PUSH(model->arena, terms, (Operand){product, awkward_number(random)});
    }
    return graph_sum(model->graph, constant, terms.items, terms.count);
}

static Model *random_quadratic_model(Arena *arena, Random *random) {
    Model *model = model_create(arena);
    for (int j = random_below(random, 8); j >= 0; j--) {
        Interval range = awkward_range(random);
        model_add_variable(model, range.lower, range.upper, random_below(random, 3) == 0, NULL);
    }
    for (int i = random_below(random, 6); i > 0; i--) {
        Interval range = awkward_range(random);
        model_add_constraint(model, random_quadratic(model, random, 0.0), range.lower, range.upper, NULL);
    }
    if (model->variables.count > 3)
        model_add_ordered_set(model, 1 + random_below(random, 2), 3, (Entry[]){{3, -0.1}, {0, 0.0}, {2, 1e-7}}, 3);
    model->objective = random_quadratic(model, random, awkward_number(random));
    model->maximize = random_below(random, 2);
    name_everything(model);
    return model;
}

/* A unit vector, or the sum of two, picks out a few coefficients, and small round-off cannot hide a changed one. */
static void assert_same_function(const Model *model, Expr expr, const Model *copy, Expr copied) {
    for (int first = 0; first < model->variables.count; first++)
        for (int second = 0; second <= first; second++) {
            double *x = ALLOCATE(model->arena, double, model->variables.count);
            x[first] = x[second] = 1.0;
            double expected = value_at(model, expr, x), actual = value_at(copy, copied, moved(model, copy, x)),
                   size = 0.0;
            const GraphNode *node = graph_node(model->graph, expr);
            int used = node->parameter != 0.0;
            for (int k = 0; node->op == OP_SUM && k < node->count; k++) {
                Operand term = graph_operands(model->graph, expr)[k];
                used += value_at(model, term.node, x) != 0.0;
                size += fabs(term.weight * value_at(model, term.node, x));
            }
            assert_near(actual, expected, used <= 2 ? 0.0 : 4 * DBL_EPSILON * (size + fabs(node->parameter)));
        }
}

static void assert_same_rows(const Model *model, const Model *copy) {
    int rows = 0;
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *row = &model->constraints.items[i], *whole = find_constraint(copy, row->name, "");
        const Constraint *lower = whole ? whole : find_constraint(copy, row->name, "_lower");
        const Constraint *upper = whole ? whole : find_constraint(copy, row->name, "_upper");
        if (!lower || !upper) {
            fail_msg("the row %s is lost", row->name);
            return;
        }
        assert_true(lower->lower == row->lower && upper->upper == row->upper);
        assert_true(whole || (lower->body == upper->body && lower->upper == INFINITY && upper->lower == -INFINITY));
        assert_same_function(model, row->body, copy, lower->body);
        rows += whole ? 1 : 2;
    }
    assert_int_equal(copy->constraints.count, rows);
}

static void assert_same_columns(const Model *model, const Model *copy, bool keeps_order) {
    assert_int_equal(copy->variables.count, model->variables.count);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *variable = &model->variables.items[j];
        int place = find_variable(copy, variable->name);
        assert_true(place == j || !keeps_order);
        assert_variable(copy, place, variable->lower, variable->upper, variable->is_integer);
    }
    assert_int_equal(copy->ordered_sets.count, model->ordered_sets.count);
    for (int k = 0; k < model->ordered_sets.count; k++) {
        const OrderedSet *set = &model->ordered_sets.items[k], *copied = &copy->ordered_sets.items[k];
        assert_true(copied->order == set->order && copied->count == set->count);
        for (int i = 0; i < set->count; i++) {
            assert_int_equal(copied->members[i].index,
                             find_variable(copy, model->variables.items[set->members[i].index].name));
            assert_true(copied->members[i].value == set->members[i].value);
        }
    }
}

static void quadratic_models_come_back_exactly(void **state) {
    const char *const paths[] = {"m.nl", "m.mps", "m.LP", "m.nl.gz", "m.qps.gz", "m.lp.gz"};
    Random random = {1};
    for (int trial = 0; trial < LINEAR_MODELS; trial++) {
        Arena *arena = arena_create(*state);
        const Model *model = random_quadratic_model(arena, &random);
        for (int i = 0; i < 3; i++) {
            const Model *copy = round_trip(model, paths[i + (trial % 10 == 0 ? 3 : 0)]);
            assert_int_equal(copy->maximize, model->maximize);
            assert_same_columns(model, copy, i > 0);
            assert_same_rows(model, copy);
            assert_same_function(model, model->objective, copy, copy->objective);
        }
        arena_destroy(arena);
    }
}

static void assert_same_value(double actual, double expected) {
    assert_int_equal(isnan(actual), isnan(expected));
    if (!isnan(expected))
        assert_near(actual, expected, ROUND_OFF * (1.0 + fabs(expected)));
}

static void every_operator_keeps_its_values_and_domain_or_is_refused(void **state) {
    static const double VALUES[] = {0.0, 1.0, -1.0, 0.5, -0.25, 2.0, -3.0, 0.75};
    int refused = 0;
    for (Op op = OP_POWER; op < OP_COUNT; op++) {
        Random random = {op};
        for (int trial = 0; trial < (op <= OP_EXPONENTIAL ? 8 : 1); trial++) {
            Model *model = parse_model(*state, "fFf", "min x");
            const Expr operands[] = {graph_variable(model->graph, 0), graph_variable(model->graph, 1),
                                     graph_variable(model->graph, 2)};
            model->objective = graph_apply(model->graph, op, op <= OP_EXPONENTIAL ? 0.5 * (trial + 1) : 0.0, operands);
            name_everything(model);
            if (try_writing(model, "m.nl") == LEADLINE_ERROR_UNSUPPORTED) {
                assert_contains(arena_context(*state)->message, operator_name(op));
                refused++;
                continue;
            }
            const Model *copy = read_model_file(*state, "m.nl")->model;
            for (int point = 0; point < 200; point++) {
                double x[3];
                for (int j = 0; j < 3; j++)
                    x[j] = VALUES[random_below(&random, COUNT_OF(VALUES))];
                assert_same_value(value_at(copy, copy->objective, moved(model, copy, x)),
                                  value_at(model, model->objective, x));
            }
        }
    }
    assert_int_equal(refused, 10); /* five error functions, three gamma functions, expint and lambertw */
}

static void formulas_keep_their_values_and_domains(void **state) {
    static const Op OPS[] = {OP_SUM,  OP_SUM, OP_MULTIPLY, OP_DIVIDE, OP_POWER, OP_EXPONENTIAL, OP_LOG,
                             OP_SQRT, OP_MIN, OP_ABS,      OP_LESS,   OP_IF,    OP_ATAN2};
    Random random = {2};
    for (int trial = 0; trial < FORMULAS; trial++) {
        Arena *arena = arena_create(*state);
        Model *model = parse_model(arena, trial % 2 ? "fBpF" : "PffB", "min x");
        Expr *bodies[] = {&model->objective, NULL, NULL};
        for (int i = 0; i < 2; i++)
            model_add_constraint(model, model->objective, 0.0, INFINITY, NULL);
        for (int i = 0; i < 3; i++) {
            bodies[i] = i > 0 ? &model->constraints.items[i - 1].body : bodies[0];
            *bodies[i] =
                random_formula(model->graph, &random, FORMULA_VARIABLE_COUNT, 1 + trial % 9, OPS, COUNT_OF(OPS));
        }
        name_everything(model);
        const Model *copy = round_trip(model, "m.nl");
        assert_same_columns(model, copy, false);
        for (int point = 0; point < POINTS; point++) {
            double x[FORMULA_VARIABLE_COUNT];
            for (int j = 0; j < FORMULA_VARIABLE_COUNT; j++)
                x[j] = random_real(&random, -1.0, 3.0);
            const double *y = moved(model, copy, x);
            assert_same_value(value_at(copy, copy->objective, y), value_at(model, model->objective, x));
            for (int i = 0; i < 2; i++) {
                const Constraint *row = find_constraint(copy, model->constraints.items[i].name, "");
                assert_same_value(value_at(copy, row->body, y) - row->lower, value_at(model, *bodies[i + 1], x));
            }
        }
        arena_destroy(arena);
    }
}

static void sharing_and_depth_keep_a_file_small(void **state) {
    Model *model = parse_model(*state, "f", "min x");
    Expr doubling = model->objective, chain = doubling;
    for (int i = 0; i < 200; i++)
        doubling = graph_binary(model->graph, OP_MAX, graph_unary(model->graph, OP_SIN, 0.0, doubling),
                                graph_unary(model->graph, OP_COS, 0.0, doubling));
    for (int i = 0; i < 100000; i++)
        chain = graph_unary(model->graph, OP_ATAN, 0.0, chain);
    model->objective = doubling;
    model_add_constraint(model, graph_binary(model->graph, OP_MULTIPLY, chain, doubling), 0.0, 1.0, NULL);
    const Model *copy = round_trip(model, "m.nl");
    assert_true(read_bytes(*state, "m.nl").length < 500000);
    assert_same_model(copy, model);
}

static void starts_and_priorities_stay_in_nl(void **state) {
    Model *model = parse_model(*state, "Bf", "min y^2 + x; x + y >= 1");
    model->variables.items[0].priority = -7;
    model->variables.items[1].start = 0.1;
    model->constraints.items[0].dual_start = 2.5;
    const Model *copy = round_trip(model, "m.nl");
    assert_string_equal(copy->variables.items[0].name, "x[1]");
    assert_true(copy->variables.items[0].start == 0.1 && isnan(copy->variables.items[1].start));
    assert_int_equal(copy->variables.items[1].priority, -7);
    assert_true(copy->constraints.items[0].dual_start == 2.5);
}

static void names_survive_or_are_made_safe(void **state) {
    static const char *const NAMES[][4] = {
        /* given, then in .nl, MPS and LP */
        {"größe", "größe", "größe", "größe"},
        {"x[1,2]", "x[1,2]", "x[1,2]", "x(1,2)_1"},
        {"x(1,2)", "x(1,2)", "x(1,2)", "x(1,2)"},
        {"two words", "two words", "two_words", "two_words"},
        {"line\nEnd", "line_End", "line_End", "line_End"},
        {"größe", "größe_5", "größe_5", "größe_5"},
        {"2nd", "2nd", "2nd", "_2nd"},
        {"End", "End", "End", "_End"},
        {"RHS", "RHS", "_RHS", "RHS"},
        {"*a-b", "*a-b", "_*a-b", "_a_b"},
        {"", "_", "_", "_"},
        {"inf", "inf", "inf", "_inf"},
        {"a\u2212b", "a\u2212b", "a\u2212b", "a___b"},
        {"obj", "obj", "obj", "obj"},
    };
    const char *const paths[] = {"m.nl", "m.mps", "m.lp"};
    Model *model = model_create(*state);
    for (int j = 0; j < COUNT_OF(NAMES); j++) {
        model_add_variable(model, -1.0, j, false, NAMES[j][0]);
        model_add_constraint(model, graph_variable(model->graph, j), j, INFINITY, NAMES[j][0]);
    }
    for (int i = 0; i < COUNT_OF(paths); i++) {
        const Model *copy = round_trip(model, paths[i]);
        assert_same_model(copy, model);
        for (int j = 0; j < COUNT_OF(NAMES); j++) {
            assert_string_equal(copy->variables.items[j].name, NAMES[j][1 + i]);
            assert_string_equal(copy->constraints.items[j].name, NAMES[j][1 + i]);
        }
    }
}

static void cones_semicontinuity_and_cuts(void **state) {
    const char *const paths[] = {"m.nl", "m.mps", "m.lp"};
    Model *model =
        read_text(*state, "s.lp", "min\nx+y+t\nst\ncut: x>=100\nbounds\n2<=x<=7\ny free\nt free\nsemi\nx\nend\n")
            ->model;
    model->constraints.items[0].is_cut = true;
    const ConeEntry entries[] = {{0, 0, parse_formula(model->graph, "z - 1")},
                                 {1, 0, parse_formula(model->graph, "x")},
                                 {2, 0, parse_formula(model->graph, "y")}};
    model_add_cone(model, CONE_SECOND_ORDER, 3, entries, 3, "ball");
    const double points[][4] = {{3, 4, 6, 1}, {0, 1, 2, 1}, {3, 4, 5.9, 0}, {3, 4, -5, 0}, {1, 0, 9, 0}};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        const Model *copy = round_trip(model, paths[i]);
        for (int k = 0; k < COUNT_OF(points); k++)
            assert_int_equal(is_feasible(copy, moved(model, copy, points[k])), points[k][3]);
    }
}

static void assert_refused(const Model *model, const char *path, const char *message) {
    put_file(path, "old");
    assert_int_equal(try_writing(model, path), LEADLINE_ERROR_UNSUPPORTED);
    assert_contains(arena_context(model->arena)->message, message);
    assert_string_equal(read_bytes(model->arena, path).start, "old");
}

static void what_does_not_fit_is_named(void **state) {
    assert_refused(parse_model(*state, "ff", "min x; x*y <= 1; x + 2*exp(y) <= 1"), "m.mps",
                   "m.mps: an MPS file cannot hold the constraint 'c[1]', which uses the operator exp");
    assert_refused(parse_model(*state, "ff", "min x*x*y"), "m.lp",
                   "the objective, which is neither linear nor quadratic");
    assert_refused(parse_model(*state, "f", "min erf(x)"), "m.nl", "the objective, which uses the operator erf");
    assert_refused(parse_model(*state, "f", "min x; x >= 1e21"), "m.lp", "the bounds of 'c[0]'");
    assert_refused(parse_model(*state, "f", "min (1e200*x)^2"), "m.lp", "overflow");

    Model *model = parse_model(*state, "fff", "min x");
    model_add_ordered_set(model, 1, 0, (Entry[]){{0, 1}, {1, 2}}, 2);
    model_add_ordered_set(model, 1, 0, (Entry[]){{1, 1}, {2, 2}}, 2);
    assert_refused(model, "m.nl", "the variable 'x[1]' in two ordered sets");
    model_add_cone(model, CONE_SEMIDEFINITE, 2, (ConeEntry[]){{1, 0, model->objective}}, 1, "decay");
    assert_refused(model, "m.lp", "the matrix inequality 'decay'");

    assert_int_equal(try_writing(model, "m.cbf"), LEADLINE_ERROR_ARGUMENT);
    assert_int_not_equal(access("m.cbf", F_OK), 0);
}

static void an_empty_model_is_a_model(void **state) {
    const char *const paths[] = {"m.nl", "m.mps", "m.lp"};
    Model *model = model_create(*state);
    model_add_constraint(model, model->objective, 1.0, INFINITY, "never");
    model->objective = graph_constant(model->graph, -2.5);
    for (int i = 0; i < COUNT_OF(paths); i++)
        assert_same_model(round_trip(model, paths[i]), model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(quadratic_models_come_back_exactly),
        ARENA_TEST(every_operator_keeps_its_values_and_domain_or_is_refused),
        ARENA_TEST(formulas_keep_their_values_and_domains),
        ARENA_TEST(sharing_and_depth_keep_a_file_small),
        ARENA_TEST(starts_and_priorities_stay_in_nl),
        ARENA_TEST(names_survive_or_are_made_safe),
        ARENA_TEST(cones_semicontinuity_and_cuts),
        ARENA_TEST(what_does_not_fit_is_named),
        ARENA_TEST(an_empty_model_is_a_model),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
