/* Semidefinite bounds for quadratic models, against enumeration. */
#include "global/quadratic/moments.h"
#include "solve/dispatch.h"
#include "support/cutting.h"
#include "support/enumeration.h"
#include "support/testing.h"

typedef enum Rows { NO_ROWS, CARDINALITY, KNAPSACKS, ORDERING, QUADRATIC_ROW, ROW_KINDS } Rows;

static void add_linear_row(Model *model, const Entry *entries, int count, double lower, double upper) {
    Operand *terms = ALLOCATE(model->arena, Operand, count);
    for (int k = 0; k < count; k++)
        terms[k] = (Operand){graph_variable(model->graph, entries[k].index), entries[k].value};
    model_add_constraint(model, graph_sum(model->graph, 0.0, terms, count), lower, upper, NULL);
}

static void add_rows(Model *model, Rows rows, Random *random) {
    int count = model->variables.count;
    Entry *entries = ALLOCATE(model->arena, Entry, count);
    for (int i = 0; i < 2 && (rows == CARDINALITY || rows == KNAPSACKS); i++) {
        for (int j = 0; j < count; j++)
            entries[j] = (Entry){j, i == 0 && rows == CARDINALITY ? 1.0 : 0.5 * (random_below(random, 9) - 2)};
        add_linear_row(model, entries, count, rows == CARDINALITY ? 3.0 : -INFINITY, 3.0 + 2.0 * i);
    }
    for (int j = 0; rows == ORDERING && j < count; j++)
        add_linear_row(model, (Entry[]){{j, 1.0}, {(j + 1) % count, 1.0}, {(j + 3) % count, -1.0}}, 3, 0.0, 1.0);
    if (rows == QUADRATIC_ROW)
        model_add_constraint(model, random_polynomial(model, random, 2 * count, 2, count), -7.0,
                             random_below(random, 2) ? -7.0 : 2.0, NULL);
}

/* Every `period`th variable is wider than a binary, and is an integer or not. */
static Model *random_model(Arena *arena, Random *random, int count, int period, bool is_integer, Rows rows) {
    Model *model = model_create(arena);
    for (int j = 1; j <= count; j++)
        model_add_variable(model, j % period ? 0.0 : -1.0, j % period ? 1.0 : 2.0, j % period || is_integer, NULL);
    model->objective = random_polynomial(model, random, count * count, 2, count);
    add_rows(model, rows, random);
    return model;
}

static bool is_inside(const Interval *box, const double *x, int count) {
    for (int j = 0; j < count; j++)
        if (!interval_contains(box[j], x[j]))
            return false;
    return true;
}

static void check_rows_at(const Moments *moments, const double *x, double objective) {
    const LowRank *program = moments->program;
    double s[PADDING * 2] = {1.0};
    for (int slot = 1; slot < program->size; slot++) {
        Coordinate coordinate = moments->coordinates[moments->numbers[slot]];
        s[slot] = (x[moments->numbers[slot] - 1] - coordinate.middle) / coordinate.radius;
    }
    for (int i = 0; i < program->rows.count; i++) {
        double value = program->rows.items[i].constant;
        for (int k = 0; k < sparse_line_length(&program->entries, i); k++) {
            Entry entry = sparse_line(&program->entries, i)[k];
            value += entry.value * s[entry.index / program->stride] * s[entry.index % program->stride];
        }
        if (i == 0 || program->rows.items[i].least < 0.0)
            assert_near(value, i == 0 ? objective : 0.0, 1e-9);
        else
            assert_at_most(-1e-9, value);
    }
    for (int k = 0; k < program->null_count; k++) {
        double product = 0.0;
        for (int slot = 0; slot < program->size; slot++)
            product += program->null_basis[k * program->stride + slot] * s[slot];
        assert_near(product, 0.0, program->null_errors[k] + 4 * DBL_EPSILON);
    }
}

static void check_feasible_points(const Moments *moments, double bound) {
    const Search *search = moments->search;
    const Model *model = search->job->model;
    double *x = first_box_point(search->arena, model);
    do {
        if (!is_inside(moments->box, x, model->variables.count))
            continue;
        Verdict verdict = checker_judge(search->job->checker, x);
        if (verdict.feasible) {
            check_rows_at(moments, x, verdict.objective);
            assert_at_most(bound, verdict.objective);
        }
    } while (next_box_point(model, 4, x));
}

/* Cuts are found on one box, and written anew on a smaller one, as in the tree. */
static void cut_on_shrinking_boxes(Search *search, int seen[][LARGEST_CLIQUE + 1]) {
    QuadraticFunctions functions;
    assert_true(find_quadratic_functions(search->arena, search->lifted->model, &functions));
    Moments *moments = moments_create(search->arena, search, &functions);
    LowRank *program = moments->program;
    Interval *box = search->visit->box;
    for (int depth = 0; depth < 3; depth++) {
        int count = moments->cuts.count;
        MomentCut *cuts = DUPLICATE(search->arena, MomentCut, moments->cuts.items, count);
        moments_begin(moments, box);
        for (int k = 0; k < count; k++)
            moments_add_cut(moments, cuts[k], 0.1);
        moments_add_model_rows(moments);
        for (int k = 0; k < program->size * program->rank; k++)
            program->factor[k] = random_real(&search->random, -0.5, 0.5);
        program->penalty = 3.0;
        double bound = -INFINITY;
        for (int round = 0; round < 8; round++) {
            low_rank_iterate(program, 20);
            bound = low_rank_bound(program, INFINITY).proved;
            separate_moments(moments, 100);
        }
        assert_true(isfinite(bound));
        check_feasible_points(moments, bound);
        for (int k = 0; k < moments->cuts.count; k++)
            seen[moments->cuts.items[k].kind][moments->cuts.items[k].count]++;
        Interval *range = &box[random_below(&search->random, search->lifted->variable_count)];
        if (range->upper - range->lower >= 1.0)
            *range =
                depth % 2 ? (Interval){range->lower + 1.0, range->upper} : (Interval){range->lower, range->upper - 1.0};
    }
}

static void no_row_or_bound_cuts_off_a_feasible_point(void **state) {
    Random random = {11};
    int seen[MOMENT_CLIQUE + 1][LARGEST_CLIQUE + 1] = {0};
    for (int trial = 0; trial < 8 * ROW_KINDS; trial++) {
        Arena *arena = arena_create(*state);
        int period = trial % 4 < 2 ? 99 : 4;
        Model *model = random_model(arena, &random, period == 4 ? 8 : 11, period, trial % 2, (Rows)(trial % ROW_KINDS));
        Search *search = begin_cutting(arena, model, NULL);
        if (search)
            cut_on_shrinking_boxes(search, seen);
        arena_destroy(arena);
    }
    assert_true(seen[MOMENT_RANGE][1] && seen[MOMENT_QUADRATIC][1] && seen[MOMENT_PRODUCT][2]);
    assert_true(seen[MOMENT_CLIQUE][3] && seen[MOMENT_CLIQUE][5] && seen[MOMENT_CLIQUE][7]);
}

static void optima_match_enumeration(void **state) {
    Random random = {13};
    int split = 0, infeasible = 0;
    for (int trial = 0; trial < 8 * ROW_KINDS; trial++) {
        Arena *arena = arena_create(*state);
        Model *model =
            random_model(arena, &random, trial % 2 ? 12 : 8, trial % 2 ? 99 : 3, true, (Rows)(trial % ROW_KINDS));
        model->maximize = trial % 3 == 0;
        if (trial % 8 == 1) /* neighbours around an odd cycle cannot all differ */
            for (int j = 0; j < 5; j++)
                add_linear_row(model, (Entry[]){{j, 1.0}, {(j + 1) % 5, 1.0}}, 2, 1.0, 1.0);
        Result best = best_box_point(arena, model, 1);
        Options options = DEFAULT_OPTIONS;
        options.sdp_bounds = EFFORT_ON;
        options.presolve = trial % 4 == 2;
        split += assert_global_finds(arena, model, &options, &best)->result.nodes > 1;
        infeasible += !best.has_point;
        arena_destroy(arena);
    }
    assert_true(split > 0 && infeasible > 0);
}

static Result solve_with(Arena *arena, const Model *model, Effort sdp_bounds, int threads) {
    Options *options = DUPLICATE(arena, Options, &DEFAULT_OPTIONS, 1);
    options->sdp_bounds = sdp_bounds;
    options->threads = threads;
    context_begin_solve(arena_context(arena), INFINITY, NULL);
    Job *job = job_create(arena, model, options);
    dispatch(job);
    assert_int_equal(job->result.status, LEADLINE_OPTIMAL);
    return job->result;
}

static void optima_inside_a_box_match_those_of_the_lp(void **state) {
    Random random = {17};
    for (int trial = 0; trial < 2 * ROW_KINDS; trial++) {
        Model *model = random_model(*state, &random, 7, 1 + trial % 2, false, (Rows)(trial % ROW_KINDS));
        Result by_lp = solve_with(*state, model, EFFORT_OFF, 1), by_sdp = solve_with(*state, model, EFFORT_ON, 1);
        assert_near(by_sdp.objective, by_lp.objective, 1e-4 * fabs(by_lp.objective) + 1e-6);
        assert_at_most(by_sdp.bound, by_lp.objective + 1e-4);
    }
}

static void a_dense_model_is_closed_without_an_lp(void **state) {
    Random random = {19};
    Model *model = random_model(*state, &random, 50, 99, true, NO_ROWS);
    const Statistics *statistics = &arena_context(*state)->statistics;
    Result alone = solve_with(*state, model, EFFORT_AUTO, 1);
    assert_true(statistics->sdp_solves > 0);
    assert_int_equal(statistics->lp_solves, 0);
    assert_near(solve_with(*state, model, EFFORT_AUTO, 2).objective, alone.objective, 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(no_row_or_bound_cuts_off_a_feasible_point), ARENA_TEST(optima_match_enumeration),
        ARENA_TEST(optima_inside_a_box_match_those_of_the_lp), ARENA_TEST(a_dense_model_is_closed_without_an_lp)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
