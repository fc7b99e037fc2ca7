#include "io/point.h"
#include "io/write/solution.h"
#include "support/files.h"

typedef struct PointCall {
    const char *path;
    const Model *model;
    double *x;
} PointCall;

static void call_reader(void *data) {
    PointCall *call = data;
    call->x = read_point_file(call->model->arena, call->path, call->model);
}

/* NULL after an error. */
static const double *read_point(Arena *arena, const char *text) {
    Model *model = model_create(arena);
    model_add_variable(model, -INFINITY, INFINITY, false, "inflow");
    model_add_variable(model, -INFINITY, INFINITY, false, "ROAD 1");
    model_add_variable(model, -INFINITY, INFINITY, false, NULL);
    PointCall call = {temporary_path(arena, "point"), model, NULL};
    write_bytes(call.path, SPAN_OF(text));
    leadline_error error = context_protect(arena_context(arena), call_reader, &call);
    remove_temporary(arena, call.path);
    assert_int_equal(error, call.x ? LEADLINE_OK : LEADLINE_ERROR_INPUT);
    return call.x;
}

static void every_layout(void **state) {
    const char *const texts[] = {
        "0 -2.5 1e3",
        "# the optimum\r\n0\r\n-2.5\r\n1D3 # last\r\n",
        "[0, -2.5, 1000]\n",
        "x[2] 1000\n\n# the rest\nROAD 1\t-2.5\n",
        "=obj= 7\nROAD 1 = -2.5\nx[2]: 1000\n",
        "solution status: optimal\nobjective value: 7\nROAD 1  -2.5 \t(obj:0)\nx[2] 1e3 \t(obj:1)\nnlobjvar 7\n",
        "Model status\n# Primal solution values\nFeasible\n# Columns 2\nROAD 1 -2.5\nx[2] 1000\n# Rows 1\nflow 3\n",
        "a solver: Options were set\n\nOptions\n3\n1\n1\n0\n2\n2\n3\n3\n7\n8\n0\n-2.5\n1000\nobjno 0 0\n",
        "\nOptions\n5\n1\n3\n0\n2\n0\n3\n3\n1e-9\n0\n-2.5\n1000\n",
        "{\"x\":[1000,0,-2.5],\"names\":[\"x[2]\", \"inflow\",\"ROAD 1\"]}",
        "{\"x\":[0,-2.5,1000],\"names\":[\"x[2]\",\"_inflow\",\"ROAD_1\"]}",
        "{\"x\":[0,-2.5,1000],\"names\":[\"x[2]\",\"x[2]\",\"inflow\"]}",
        "inflow 0\nROAD 1 -2.5\nx[2] 1000",
        "{\"status\":\"x\",\"note\":\"\\\"x\\\":{\",\"variables\":{\"x\":[7]},\"x\": [0,-2.5,1000],\"nodes\":1}\n"};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        const double *x = read_point(*state, texts[i]);
        assert_true(x && x[0] == 0.0 && x[1] == -2.5 && x[2] == 1000.0);
    }
}

static void faults_are_named(void **state) {
    const char *const cases[][2] = {{"", "point:1: there are 0 values"},
                                    {"1\n2\n", "point:2: there are 2 values, but the model has 3"},
                                    {"1 2 3\n4", "point:2: there are more values"},
                                    {"1 nan 3", "found 'nan'"},
                                    {"1 2 3]", "found ']'"},
                                    {"[1, 2, 3", "a closing bracket"},
                                    {"inflow 1\noutflow 2", "point:2: the model has no variable named 'outflow'"},
                                    {"inflow 1\ninflow 2", "point:2: 'inflow' already has a value"},
                                    {"inflow\n", "a value after the name"},
                                    {"failed\n\nOptions\n0\n1\n0\n3\n0\nobjno 0 200\n", "holds no point"},
                                    {"solved\n\nOptions\n0\n1\n0\n2\n2\n1\n1\n", "is for 2 variables"},
                                    {"solved\n\nOptions\n0\n1\n0\n3\n3\n1\n1\n", "the file ends"},
                                    {"solution status: infeasible\nno solution available\n", "holds no point"},
                                    {"Model status\nInfeasible\n\n# Primal solution values\nNone\n", "holds no point"},
                                    {"{\"x\":null}", "holds no point"},
                                    {"{\"x\":1}", "the key \"x\" with a list of every value"},
                                    {"{\"inflow\":1}", "to go by name"},
                                    {"{\"y\":[1,2,3],\"x", "the key \"x\""}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_null(read_point(*state, cases[i][0]));
        assert_contains(arena_context(*state)->message, cases[i][1]);
    }
}

static void written_solutions_read_back_whatever_the_names(void **state) {
    const char *const names[][2] = {{"plain", NULL}, {"two words", "größe"}, {"1", "2"},    {"same", "same"},
                                    {"#1", "x"},     {"a\nb 1", "x"},        {"[a]", " x"}, {"x", "=obj="},
                                    {"", "x"},       {"Options", "x"},       {"x", "x ="},  {"inf", "x"}};
    const double x[] = {0.1 + 0.2, -4.9e-324};
    const char *path = temporary_path(*state, "point.gz");
    for (int i = 0; i < COUNT_OF(names); i++) {
        Model *model = model_create(*state);
        for (int j = 0; j < 2; j++)
            model_add_variable(model, -INFINITY, INFINITY, false, names[i][j]);
        write_solution_file(*state, path, model, x, 1.0);
        assert_memory_equal(read_point_file(*state, path, model), x, sizeof x);
    }
    remove_temporary(*state, path);
}

static void names_may_be_numbers(void **state) {
    Model *model = model_create(*state);
    const char *const names[] = {"1", "2", "3", "4"}, *path = temporary_path(*state, "point");
    for (int j = 0; j < COUNT_OF(names); j++)
        model_add_variable(model, -INFINITY, INFINITY, false, names[j]);
    write_bytes(path, SPAN_OF("4 0.5\n2 7\n"));
    assert_memory_equal(read_point_file(*state, path, model), ((double[]){0, 7, 0, 0.5}), sizeof(double[4]));
    remove_temporary(*state, path);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(every_layout), ARENA_TEST(faults_are_named),
                                       ARENA_TEST(written_solutions_read_back_whatever_the_names),
                                       ARENA_TEST(names_may_be_numbers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
