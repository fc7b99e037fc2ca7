#include <stdio.h>

#include "support/files.h"

static const double X[] = {2.0, 5.0, -1.0};

/* The statements start on line 4. */
static const char *file_with(Arena *arena, const char *statements) {
    return replaced(arena, "Minimize\n x + y + z\nSubject To\nHERE\nEnd\n", "HERE", statements);
}

static const Model *read_with(Arena *arena, const char *statements) {
    return read_text(arena, "a.lp", file_with(arena, statements))->model;
}

static void every_section_agrees_with_mps(void **state) {
    ModelFile *file = read_model_file(*state, TEST_DATA "/io/plant.lp");
    assert_same_model(file->model, read_model_file(*state, TEST_DATA "/io/plant.mps")->model);
    assert_int_equal(file->constraint_count, 5);
    assert_string_equal(file->model->constraints.items[1].name, "labour");
    assert_int_equal(file->warnings.count, 0);
}

static void constraints(void **state) {
    static const struct {
        const char *text;
        double lower, value, upper;
    } CASES[] = {{"3x+2y-z<4", -INFINITY, 17, 4},
                 {"c : - x - -2 * y =< -4", -INFINITY, 8, -4},
                 {"17: 1e1x + .5y => +4", 4, 22.5, INFINITY},
                 {"c:\n+1 x \\ a comment\n\n+ 2\ny\n= 3", 3, 12, 3},
                 {"x + 2 x + 7 - y > 1", 1, 8, INFINITY},
                 {"-3 <= x - y <= 8", -3, -3, 8},
                 {"8 >= x - y >= -inf", -INFINITY, -3, 8},
                 {"4 <= x", 4, 2, INFINITY},
                 {"x <-5", -INFINITY, 2, -5},
                 {"x >= -1e30", -INFINITY, 2, INFINITY},
                 {"c: >= -1", -1, 0, INFINITY},
                 {"[x^2+3x*y-y*x]<=1", -INFINITY, 24, 1},
                 {"z - [ 2 x * x - y ^2 ] + [ x * z ] / 2 <= 1", -INFINITY, 15, 1}};
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        const Model *model = read_with(*state, CASES[i].text);
        assert_int_equal(model->variables.count, 3);
        assert_int_equal(model->constraints.count, 1);
        assert_constraint(model, 0, X, CASES[i].lower, CASES[i].value, CASES[i].upper);
    }
}

static void bounds(void **state) {
    static const struct {
        const char *text;
        double lower, upper;
        bool is_integer;
    } CASES[] = {{"Bounds\n x <= 4", 0, 4, false},
                 {"Bound\n x >= -4\n 3 >= x", -4, 3, false},
                 {"BOUNDS\n -INFINITY <= x <= +Inf", -INFINITY, INFINITY, false},
                 {"bounds\n x FREE\n x <= 2", -INFINITY, 2, false},
                 {"bounds\n x = -1.5", -1.5, -1.5, false},
                 {"bounds\n 1 <= x\n -2 <= y", 1, INFINITY, false},
                 {"Gen y x", 0, INFINITY, true},
                 {"Binary\n x\nBounds\n x free", 0, 1, true},
                 {"Bounds\n x >= 1\nBin\n x", 1, 1, true}};
    for (int i = 0; i < COUNT_OF(CASES); i++)
        assert_variable(read_with(*state, CASES[i].text), 0, CASES[i].lower, CASES[i].upper, CASES[i].is_integer);
}

static void names(void **state) {
    const char *const expected[] = {"flow[a,-1][2]", "x(1_2)", "d1", "e", "a/b.c#", "bin", "st", "max"};
    const Model *model = read_text(*state, "a.lp",
                                   "max [2 flow[a,-1][2]^2]/2 + x(1_2) + 3d1 + 2e + a/b.c# + bin\nst\n st + e <= 1\n"
                                   "bounds: e <= 1\nbounds\nmax <= 3\ngeneral\n bin\nend")
                             ->model;
    assert_int_equal(model->variables.count, COUNT_OF(expected));
    for (int j = 0; j < COUNT_OF(expected); j++)
        assert_string_equal(model->variables.items[j].name, expected[j]);
    assert_string_equal(model->constraints.items[1].name, "bounds");
    assert_variable(model, 5, 0.0, INFINITY, true);
}

static void objectives(void **state) {
    const Model *model = read_text(*state, "a.lp", "MAXIMISE\n value:\nsuch that\n x <= 1\nend")->model;
    assert_true(model->maximize);
    assert_near(value_at(model, model->objective, X), 0.0, 0.0);
    model = read_text(*state, "a.lp", "min 2 x - 7\ns.t.\n x <= 1\nlazy constraints\n x >= 0\nend")->model;
    assert_near(value_at(model, model->objective, X), -3.0, 0.0);
    assert_int_equal(model->constraints.count, 2);
}

static void ordered_sets(void **state) {
    const Model *model = read_with(*state, "SOS\n S1:: x:2 y:-1\n S1: S2 :: z : 1\n x:2\n y:3");
    assert_int_equal(model->ordered_sets.count, 2);
    const OrderedSet *sets = model->ordered_sets.items;
    assert_true(sets[0].order == 1 && sets[0].count == 2 && sets[0].members[0].index == 1);
    assert_true(sets[1].order == 2 && sets[1].count == 3 && sets[1].members[0].index == 2);
}

static void semicontinuous_variables(void **state) {
    const double ranges[][2] = {{2, 4}, {-4, -2}, {-2, 3}, {3, 3}, {3, 1e30}, {4, 2}};
    for (int i = 0; i < COUNT_OF(ranges); i++) {
        char text[128];
        (void)snprintf(text, sizeof text, "Bounds\n %g <= x <= %g\nSemis\n x", ranges[i][0], ranges[i][1]);
        const Model *model = read_with(*state, text);
        for (int x = -5; x <= 5; x++)
            assert_int_equal(is_feasible(model, (double[]){x, 0, 0}),
                             x == 0 || (ranges[i][0] <= x && x <= ranges[i][1]));
    }
}

/* With small bounds the rows are linear, and with none they are products. */
static void check_indicator(Arena *arena, int value, int relation, bool is_bounded) {
    static const char *const RELATIONS[] = {"<=", "=", ">="};
    char text[256];
    (void)snprintf(text, sizeof text, "on: z = %d -> 2 x - y + 1 %s 2\nBounds\n%s\nBinary\n z", value,
                   RELATIONS[relation], is_bounded ? "-2 <= x <= 2\n -2 <= y <= 2" : "x free\n y free");
    const Model *model = read_with(arena, text);
    assert_int_equal(model->variables.count, 3);
    assert_int_equal(graph_node(model->graph, model->constraints.items[0].body)->op, is_bounded ? OP_SUM : OP_MULTIPLY);
    for (int z = 0; z <= 1; z++)
        for (int x = -2; x <= 2; x++)
            for (int y = -2; y <= 2; y++) {
                const bool holds[] = {2 * x - y <= 1, 2 * x - y == 1, 2 * x - y >= 1};
                assert_int_equal(is_feasible(model, (double[]){x, y, z}), z != value || holds[relation]);
            }
}

static void indicators(void **state) {
    for (int value = 0; value <= 1; value++)
        for (int relation = 0; relation < 3; relation++) {
            check_indicator(*state, value, relation, true);
            check_indicator(*state, value, relation, false);
        }
}

static void doubtful_files_get_a_warning(void **state) {
    assert_warned(read_text(*state, "a.lp", file_with(*state, "Bounds\n x <= -1")), "give it a lower bound");
    assert_warned(read_text(*state, "a.lp", file_with(*state, "General\n X")), "a.lp:5: 'X' is in no constraint");
}

static void faults_are_named(void **state) {
    static const struct {
        const char *text;
        int line;
        const char *phrase;
    } CASES[] = {{"x y <= 1", 4, "a sign before the next term"},
                 {"x + y\nd: x <= 1", 5, "but found 'd:'"},
                 {"x + <= 1", 4, "a variable"},
                 {"x <= y", 4, "a number as the right-hand side"},
                 {"x >= 2 + y\n - z <= 4", 4, "the end of the line"},
                 {"1 <= x >= 0", 4, "both be <="},
                 {"x * y <= 1", 4, "square brackets"},
                 {"[ x ^ 3 ] <= 1", 4, "the exponent 2"},
                 {"[ x + y ^ 2 ] <= 1", 4, "every term in brackets is quadratic"},
                 {"[ x ^ 2 <= 1", 4, "a closing bracket"},
                 {"1,5 x <= 1", 4, "no commas"},
                 {"x + nan <= 1", 4, "found 'nan'"},
                 {"1e999 x <= 1", 4, "a finite number"},
                 {"x\xe2\x88\x92y <= 1", 4, "a typographic minus sign"},
                 {"x >= inf", 4, "+infinity"},
                 {"z = 1 -> x <= 1", 4, "not binary"},
                 {"z = 2 -> x <= 1", 4, "'= 0' or '= 1'"},
                 {"Bounds\n x", 6, "<=, >=, = or free"},
                 {"Bounds\n x + y <= 1", 5, "found '+'"},
                 {"SOS\n s: S3:: x:1", 5, "S1 or S2"},
                 {"Maximize\n x", 4, "second objective"},
                 {"end\n x <= 1", 5, "after End"}};
    for (int i = 0; i < COUNT_OF(CASES); i++)
        assert_rejected(*state, "a.lp", file_with(*state, CASES[i].text), LEADLINE_ERROR_INPUT, CASES[i].line,
                        CASES[i].phrase);
    assert_rejected(*state, "a.lp", "min x\nst\n x >= 1\n", LEADLINE_ERROR_INPUT, 3, "expected End, but the file ends");
    assert_rejected(*state, "a.lp", "max: 3x;\n", LEADLINE_ERROR_INPUT, 1, "lp_solve");
    assert_rejected(*state, "a.lp", file_with(*state, "General Constraints"), LEADLINE_ERROR_UNSUPPORTED, 4,
                    "'General Constraints'");
    assert_rejected(*state, "a.lp", file_with(*state, "z = 1 <-> x <= 1"), LEADLINE_ERROR_UNSUPPORTED, 4, "<->");
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(every_section_agrees_with_mps),
                                       ARENA_TEST(constraints),
                                       ARENA_TEST(bounds),
                                       ARENA_TEST(names),
                                       ARENA_TEST(objectives),
                                       ARENA_TEST(ordered_sets),
                                       ARENA_TEST(semicontinuous_variables),
                                       ARENA_TEST(indicators),
                                       ARENA_TEST(doubtful_files_get_a_warning),
                                       ARENA_TEST(faults_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
