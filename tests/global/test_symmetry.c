/* Detection on small models and graphs, and seeded symmetric models against enumeration. */
#include "global/symmetry/automorphisms.h"
#include "global/symmetry/symmetry.h"
#include "presolve/presolve.h"
#include "solve/methods.h"
#include "support/bounded_model.h"
#include "support/testing.h"

enum { VARIABLES = 6 };

static const char UNIT_CUBE[] = "x in [0, 1]; y in [0, 1]; z in [0, 1];";

static Model *parse(Arena *arena, const char *rows) {
    size_t length = strlen(rows);
    char *text = ALLOCATE(arena, char, length + sizeof UNIT_CUBE);
    COPY(text, rows, length);
    COPY(text + length, UNIT_CUBE, sizeof UNIT_CUBE);
    return parse_bounded_model(arena, text);
}

/* The order of the group, if it is small. */
static int group_order(Arena *arena, const Model *model) {
    Options options;
    options_init(&options);
    options.presolve = false;
    const Symmetry *symmetry = find_symmetry(arena, presolve(arena, job_create(arena, model, &options))->model);
    return symmetry ? 1 + symmetry->permutations.count : 1;
}

static void the_way_of_writing_hides_no_symmetry(void **state) {
    assert_int_equal(group_order(*state, parse(*state, "min x*y*z; x + y + z >= 1;")), 6);
    assert_int_equal(group_order(*state, parse(*state, "max (x - y)^2 + (y - z)^2 + (x - z)^2;")), 6);
    assert_int_equal(group_order(*state, parse(*state, "min z; x - 2*y <= z; 2*x - y >= -z;")), 2);
    assert_int_equal(group_order(*state, parse(*state, "min x*y^2 + y*z^2 + z*x^2;")), 3);
    assert_int_equal(group_order(*state, parse(*state, "min max(x, y) - z;")), 2);
}

static void the_least_difference_breaks_it(void **state) {
    assert_int_equal(group_order(*state, parse(*state, "min x*y + z; x + 1.0000000000000002*y >= 1;")), 1);
    assert_int_equal(group_order(*state, parse(*state, "min (x - y)^3 + z;")), 1);
    assert_int_equal(group_order(*state, parse(*state, "min atan2(x, y) + z;")), 1);
    assert_int_equal(group_order(*state, parse(*state, "min x*y + z + 0*log(x);")), 1);
    assert_int_equal(group_order(*state, parse(*state, "min floor(x + y + z);")), 1);
}

static void sets_cones_cuts_and_priorities_count(void **state) {
    for (int kind = 0; kind < 6; kind++) {
        static const int ORDERS[] = {2, 1, 2, 1, 2, 2};
        Model *model = parse(*state, "min x*y*z;");
        Expr x = graph_variable(model->graph, 0), y = graph_variable(model->graph, 1),
             z = graph_variable(model->graph, 2);
        if (kind == 0)
            model_add_ordered_set(model, 1, 0, (Entry[]){{0, 1}, {1, 2}}, 2);
        if (kind == 1)
            model_add_ordered_set(model, 2, 0, (Entry[]){{0, 1}, {1, 2}, {2, 3}}, 3);
        if (kind == 2)
            model_add_cone(model, CONE_SECOND_ORDER, 3, (ConeEntry[]){{0, 0, x}, {1, 0, y}, {2, 0, z}}, 3, NULL);
        if (kind == 3)
            model_add_cone(model, CONE_SEMIDEFINITE, 2, (ConeEntry[]){{0, 0, x}, {1, 0, y}, {1, 1, z}}, 3, NULL);
        if (kind == 4) {
            int row = model_add_constraint(model, graph_binary(model->graph, OP_MULTIPLY, x, y), 0.0, 0.5, NULL);
            model->constraints.items[row].is_cut = true;
        }
        model->variables.items[0].priority = kind == 5;
        assert_int_equal(group_order(*state, model), ORDERS[kind]);
    }
}

/* Refinement cannot tell a hexagon from two triangles, so the search must, and backtracks. */
static void a_hexagon_is_not_two_triangles(void **state) {
    enum { SIZE = 12 };
    LabelledGraph graph = {0};
    int order[SIZE];
    for (int v = 0; v < SIZE; v++) {
        int length = v < 6 ? 6 : 3, first = v - v % length;
        Entry arcs[] = {{first + (v + 1) % length, 1.0}, {first + (v + length - 1) % length, 1.0}};
        LIST_PUSH(*state, graph.labels, (Label){0});
        sparse_append_line(*state, &graph.arcs, arcs, 2);
        order[v] = 5 * v % SIZE;
    }
    PermutationList found = find_automorphisms(*state, &graph, order, SIZE, INT32_MAX);
    bool is_reached[SIZE] = {[0] = true}, swaps_triangles = false;
    for (int pass = 0; pass < SIZE; pass++)
        for (int g = 0; g < found.count; g++) {
            swaps_triangles |= found.items[g][6] >= 9;
            for (int v = 0; v < SIZE; v++)
                is_reached[found.items[g][v]] |= is_reached[v];
        }
    for (int v = 0; v < SIZE; v++)
        assert_int_equal(is_reached[v], v < 6);
    assert_true(swaps_triangles);
}

/* Rotations, swaps of blocks, and all of a block's permutations. */
static const struct {
    int count, members[6][VARIABLES];
} GROUPS[] = {
    {2, {{0, 1, 2, 3, 4, 5}, {5, 4, 3, 2, 1, 0}}},
    {3, {{0, 1, 2, 3, 4, 5}, {2, 3, 4, 5, 0, 1}, {4, 5, 0, 1, 2, 3}}},
    {4, {{0, 1, 2, 3, 4, 5}, {1, 2, 3, 0, 5, 4}, {2, 3, 0, 1, 4, 5}, {3, 0, 1, 2, 5, 4}}},
    {6,
     {{0, 1, 2, 3, 4, 5},
      {1, 0, 2, 4, 3, 5},
      {0, 2, 1, 3, 5, 4},
      {2, 1, 0, 5, 4, 3},
      {1, 2, 0, 4, 5, 3},
      {2, 0, 1, 5, 3, 4}}},
};

/* Multilinear in distinct variables, which are permuted. The same seed gives the same function. */
static Expr random_function(Graph *graph, Random random, const int *images) {
    Operand terms[4];
    for (int k = 0; k < COUNT_OF(terms); k++) {
        int first = random_below(&random, VARIABLES), second = random_below(&random, VARIABLES);
        Expr term = graph_variable(graph, images[first]);
        if (first != second && k % 2)
            term = graph_binary(graph, OP_MULTIPLY, term, graph_variable(graph, images[second]));
        terms[k] = (Operand){term, random_below(&random, 9) - 4};
    }
    return graph_sum(graph, 0.0, terms, COUNT_OF(terms));
}

/* A continuous model has no rows, so that an optimum lies at a vertex of its box. */
static Model *symmetric_model(Arena *arena, Random *random, bool is_integer) {
    Model *model = model_create(arena);
    int group = random_below(random, COUNT_OF(GROUPS)), upper = 1 + random_below(random, 2), count = 0;
    for (int j = 0; j < VARIABLES; j++)
        model_add_variable(model, 0.0, upper, is_integer, NULL);
    Operand parts[18];
    for (int k = 0; k < (is_integer ? 5 : 3); k++) {
        Random seed = {random_bits(random)};
        double side = random_below(random, 6);
        for (int m = 0; m < GROUPS[group].count; m++) {
            Expr function = random_function(model->graph, seed, GROUPS[group].members[m]);
            if (k < 3)
                parts[count++] = (Operand){function, 1.0};
            else
                model_add_constraint(model, function, -INFINITY, side, NULL);
        }
    }
    model->objective = graph_sum(model->graph, 0.0, parts, count);
    return model;
}

/* Returns the optimum, and one of its points at random. */
static double enumerate(Arena *arena, const Model *model, Random *random, double *best_x) {
    Checker *checker = checker_create(arena, model);
    int base = 1 + (int)model->variables.items[0].upper, ties = 0;
    double best = INFINITY, x[VARIABLES];
    for (int number = 0; number < (int)pow(base, VARIABLES); number++) {
        for (int j = 0, rest = number; j < VARIABLES; j++, rest /= base)
            x[j] = rest % base;
        Verdict verdict = checker_judge(checker, x);
        if (!verdict.feasible || verdict.objective > best)
            continue;
        ties = verdict.objective < best ? 1 : ties + 1;
        best = verdict.objective;
        if (random_below(random, ties) == 0)
            COPY(best_x, x, VARIABLES);
    }
    return best;
}

static void every_optimum_keeps_an_image(void **state) {
    enum { TRIALS = 400 };
    Random random = {1};
    int symmetric = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Arena *arena = arena_create(*state);
        Model *model = symmetric_model(arena, &random, trial % 4 != 0);
        double x[VARIABLES], optimum = enumerate(arena, model, &random, x);
        Options options;
        options_init(&options);
        options.uppersolver = UPPER_NONE;
        Job *job = job_create(arena, model, &options);
        const Model *presolved = presolve(arena, job)->model;
        symmetric += find_symmetry(arena, presolved) != NULL;
        job->known_point = x;
        solve_global(job);
        assert_int_equal(job->result.status, LEADLINE_OPTIMAL);
        assert_near(job->result.objective, optimum, 1e-4 * (1.0 + fabs(optimum)));
        arena_destroy(arena);
    }
    assert_true(symmetric > TRIALS / 2);
}

/* Whatever box holds a sorted point still holds it after propagation, and no other point survives once it is fixed. */
static void propagation_keeps_exactly_the_sorted_points(void **state) {
    Random random = {2};
    Options options;
    options_init(&options);
    options.presolve = false;
    int refuted = 0;
    for (int trial = 0; trial < 60; trial++) {
        Model *model = symmetric_model(*state, &random, true);
        model->constraints.count = 0;
        model = presolve(*state, job_create(*state, model, &options))->model;
        const Symmetry *symmetry = find_symmetry(*state, model);
        Lifted *lifted = lift(*state, model);
        Propagation *propagation = propagation_create(*state, lifted);
        Interval *box = ALLOCATE(*state, Interval, lifted->columns.count);
        for (int sample = 0; sample < 50; sample++) {
            double x[VARIABLES], sorted[VARIABLES];
            for (int j = 0; j < VARIABLES; j++)
                sorted[j] = x[j] = random_below(&random, 1 + (int)model->variables.items[j].upper);
            symmetry_sort_point(symmetry, sorted);
            COPY(box, lifted->box.items, lifted->columns.count);
            for (int j = 0; j < VARIABLES; j++)
                box[j] = random_below(&random, 3) ? interval_point(sorted[j]) : box[j];
            assert_true(propagate_symmetry(symmetry, lifted, propagation, box));
            bool was_sorted = true;
            for (int j = 0; j < VARIABLES; j++) {
                assert_true(interval_contains(box[j], sorted[j]));
                was_sorted &= x[j] == sorted[j];
                box[j] = interval_point(x[j]);
            }
            assert_int_equal(propagate_symmetry(symmetry, lifted, propagation, box), was_sorted);
            refuted += !was_sorted;
        }
    }
    assert_true(refuted > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(the_way_of_writing_hides_no_symmetry), ARENA_TEST(the_least_difference_breaks_it),
        ARENA_TEST(sets_cones_cuts_and_priorities_count), ARENA_TEST(a_hexagon_is_not_two_triangles),
        ARENA_TEST(every_optimum_keeps_an_image),         ARENA_TEST(propagation_keeps_exactly_the_sorted_points)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
