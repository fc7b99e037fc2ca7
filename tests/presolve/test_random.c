/* Seeded models with a planted point, built from the shapes of row that the reductions look for. */
#include "expr/evaluate.h"
#include "presolve/presolve.h"
#include "support/formula.h"
#include "support/testing.h"

enum { MOST_VARIABLES = 6, MOST_NODES = 800, TRIALS = 6000, REDUCTION_COUNT = 20 };

static const double TOLERANCE = 1e-6;

typedef struct Case {
    Arena *arena;
    Random random;
    Model *model;
    double planted[MOST_VARIABLES];
    Options options;
} Case;

static int between(Case *c, int least, int most) {
    return least + random_below(&c->random, most - least + 1);
}

static bool one_in(Case *c, int count) {
    return random_below(&c->random, count) == 0;
}

static void add_variable(Case *c, bool is_pure_integer) {
    bool is_integer = is_pure_integer || one_in(c, 2), is_binary = is_integer && one_in(c, 2);
    double lower = is_binary ? 0 : between(c, -2, 1), upper = lower + (is_binary ? 1 : between(c, 0, 3));
    if (!is_integer && one_in(c, 4)) {
        lower = 0;
        upper = 1;
    }
    double value = lower + (is_integer ? between(c, 0, (int)(upper - lower)) : between(c, 0, 4) * (upper - lower) / 4);
    if (!is_pure_integer && one_in(c, 5))
        lower = -INFINITY;
    if (!is_pure_integer && one_in(c, 4))
        upper = INFINITY;
    c->planted[model_add_variable(c->model, lower, upper, is_integer, NULL)] = value;
}

static double planted_value(const Case *c, Expr expr) {
    double values[MOST_NODES];
    assert_at_most(c->model->graph->nodes.count, MOST_NODES);
    evaluate_graph(c->model->graph, c->planted, values);
    return values[expr];
}

static Expr random_variable(Case *c) {
    return graph_variable(c->model->graph, random_below(&c->random, c->model->variables.count));
}

/* One that is defined at the planted point. */
static Expr random_function(Case *c) {
    static const char *const SHAPES[] = {
        "x*y",      "x*y",     "x^2",       "x^2",      "x^3",        "(x - y)^2", "exp(x)",
        "log(x)",   "sqrt(x)", "x/y",       "1/x",      "abs(x - 1)", "x*log(x)",  "sqrt(x + y)",
        "max(x,y)", "sin(x)",  "x/(x + 3)", "x*abs(x)", "floor(x/2)", "0*log(x)",  "if(less(0, x), log(x), y)"};
    char text[32] = {0};
    const char *shape = SHAPES[random_below(&c->random, COUNT_OF(SHAPES))];
    int count = c->model->variables.count;
    char x = FORMULA_VARIABLES[random_below(&c->random, count)], y = FORMULA_VARIABLES[random_below(&c->random, count)];
    for (int k = 0; shape[k]; k++) {
        bool is_in_name = k > 0 && shape[k - 1] >= 'a';
        text[k] = (char)(is_in_name ? shape[k] : shape[k] == 'x' ? x : shape[k] == 'y' ? y : shape[k]);
    }
    Expr expr = parse_formula(c->model->graph, text);
    return isnan(planted_value(c, expr)) ? random_variable(c) : expr;
}

static Expr random_sum(Case *c, int linear_count, int function_count) {
    static const double WEIGHTS[] = {1, 1, 1, -1, -1, -1, 2, -2, 3, -4, 0.5, 0.1, -20};
    Operand terms[8];
    for (int k = 0; k < linear_count + function_count; k++) {
        terms[k].node = k < linear_count ? random_variable(c) : random_function(c);
        terms[k].weight = WEIGHTS[random_below(&c->random, COUNT_OF(WEIGHTS))];
    }
    return graph_sum(c->model->graph, between(c, -1, 1), terms, linear_count + function_count);
}

static void add_row(Case *c) {
    Model *model = c->model;
    Expr body = random_sum(c, between(c, 1, 3), one_in(c, 2) ? 0 : between(c, 1, 2));
    if (model->constraints.count > 0 && one_in(c, 8))
        body = graph_sum(model->graph, 0, &(Operand){model->constraints.items[0].body, between(c, -3, 3)}, 1);
    double value = planted_value(c, body);
    int kind = between(c, 0, 6);
    double lower = kind < 2 ? -INFINITY : value - (kind < 5 ? 0.75 * between(c, 0, 3) : 0);
    double upper = kind == 2 || kind == 3 ? INFINITY : value + (kind < 5 ? 0.75 * between(c, 0, 3) : 0);
    model_add_constraint(model, body, lower, upper, NULL);
}

static void add_ordered_set(Case *c) {
    Entry members[MOST_VARIABLES];
    int order = between(c, 1, 2), count = 0, first_nonzero = -1;
    for (int j = 0; j < c->model->variables.count; j++) {
        if (c->planted[j] != 0 && first_nonzero < 0)
            first_nonzero = count;
        if (c->planted[j] == 0 || count < first_nonzero + order)
            members[count++] = (Entry){j, j};
    }
    model_add_ordered_set(c->model, order, 0, members, count);
}

static Expr moved(Case *c, Expr expr, double weight, Expr other, double constant) {
    return graph_sum(c->model->graph, constant, (Operand[]){{expr, 1}, {other, weight}}, 2);
}

/* Its diagonal dominates at the planted point, often only just. One variable may have a matrix of rank one. */
static void add_cone(Case *c) {
    enum { LARGEST = 3 };
    ConeKind kind = one_in(c, 3) ? CONE_SECOND_ORDER : CONE_SEMIDEFINITE;
    int size = between(c, 1, LARGEST), count = 0;
    ConeEntry entries[LARGEST * LARGEST];
    double needed[LARGEST] = {0}, factors[LARGEST] = {between(c, -1, 1), between(c, 0, 2), between(c, -1, 1)};
    Expr shared = random_variable(c);
    for (int i = size - 1; i >= 0; i--)
        for (int j = 0; j <= (kind == CONE_SEMIDEFINITE ? i : 0); j++) {
            if (one_in(c, 4) && (i != j || needed[i] == 0))
                continue;
            Expr body = moved(c, random_sum(c, between(c, 0, 1), one_in(c, 4)), factors[i] * factors[j], shared, 0);
            double value = planted_value(c, body);
            if (i == j)
                body = moved(c, body, 0, shared, needed[i] - value + between(c, 0, 2));
            needed[i] += fabs(value);
            needed[j] += fabs(value);
            entries[count++] = (ConeEntry){i, j, body};
        }
    int cone = model_add_cone(c->model, kind, size, entries, count, NULL);
    c->model->cones.items[cone].is_cut = one_in(c, 8);
}

static void build_case(Case *c, Arena *arena, int seed, bool is_pure_integer) {
    *c = (Case){.arena = arena, .random = {seed}, .model = model_create(arena)};
    options_init(&c->options);
    for (int j = between(c, 2, MOST_VARIABLES); j > 0; j--)
        add_variable(c, is_pure_integer);
    for (int i = between(c, 0, 5); i > 0; i--)
        add_row(c);
    if (one_in(c, 8))
        add_ordered_set(c);
    c->model->objective = random_sum(c, between(c, 0, 4), between(c, 0, 2));
    c->model->maximize = one_in(c, 2);
    for (int k = one_in(c, 3) ? between(c, 1, 2) : 0; k > 0; k--)
        add_cone(c);
    if (c->model->constraints.count > 0 && one_in(c, 8))
        c->model->constraints.items[0].is_cut = true;
}

/* Judges a reduced point. If it is feasible, so must its restoration be, and no worse. Returns that one's objective, as
 * minimised, or INFINITY. */
static double restored_objective(Job *job, Presolved *presolved, Checker *reduced_checker, double *y) {
    Verdict reduced = checker_judge(reduced_checker, y);
    if (reduced.violation > 1e-9)
        return INFINITY;
    double x[MOST_VARIABLES];
    presolve_restore(presolved, y, x);
    Verdict restored = checker_judge(job->checker, x);
    assert_true(restored.feasible);
    double objective = model_sign(job->model) * restored.objective;
    if (!presolved->unbounded_if_feasible)
        assert_at_most(objective, reduced.objective + TOLERANCE * (1 + fabs(objective)));
    return objective;
}

/* Steps through the integer points of the box. Returns false after the last. */
static bool advance(const Model *model, double *x) {
    for (int j = 0; j < model->variables.count; j++) {
        if (++x[j] <= model->variables.items[j].upper)
            return true;
        x[j] = model->variables.items[j].lower;
    }
    return false;
}

/* The least objective, as minimised, at the feasible integer points. */
static double enumerate(Job *job, Presolved *presolved) {
    const Model *model = presolved ? presolved->model : job->model;
    Checker *checker = checker_create(job->arena, model);
    double x[MOST_VARIABLES] = {0}, best = INFINITY;
    for (int j = 0; j < model->variables.count; j++)
        x[j] = model->variables.items[j].lower;
    do {
        Verdict verdict = checker_judge(checker, x);
        if (verdict.feasible && presolved)
            restored_objective(job, presolved, checker, x);
        if (verdict.feasible)
            best = min_real(best, model_sign(model) * verdict.objective);
    } while (advance(model, x));
    return best;
}

static void integer_models_keep_their_optimum_or_stay_infeasible(void **state) {
    int refuted = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
        Case c;
        build_case(&c, arena_create(*state), seed, true);
        if (seed % 3 == 0 && c.model->constraints.count > 0) {
            c.model->constraints.items[0].lower += 1;
            c.model->constraints.items[0].upper += 1;
        }
        Job *job = job_create(c.arena, c.model, &c.options);
        Presolved *presolved = presolve(c.arena, job);
        double optimum = enumerate(job, NULL);
        assert_near(presolved->model ? enumerate(job, presolved) : INFINITY, optimum,
                    isinf(optimum) ? 0 : TOLERANCE * (1 + fabs(optimum)));
        refuted += !presolved->model;
        arena_destroy(c.arena);
    }
    assert_true(refuted > TRIALS / 50);
}

static void sample_reduced_points(Case *c, Job *job, Presolved *presolved) {
    Checker *checker = checker_create(c->arena, presolved->model);
    for (int sample = 0; sample < 30; sample++) {
        double y[MOST_VARIABLES];
        for (int j = 0; j < presolved->model->variables.count; j++)
            y[j] = presolved->known_point && one_in(c, 2) ? presolved->known_point[j] : 0.25 * between(c, -16, 16);
        restored_objective(job, presolved, checker, y);
    }
}

/* No reduction, dual or not, may lose a feasible point without leaving one as good, so any will do for the tracer. */
static void check_mixed_case(Case *c) {
    Job *job = job_create(c->arena, c->model, &c->options);
    Presolved *presolved = presolve(c->arena, job);
    assert_non_null(presolved->model);
    if (!presolved->unbounded_if_feasible) {
        job->known_point = c->planted;
        presolved = presolve(c->arena, job);
        double y[MOST_VARIABLES], planted = model_sign(c->model) * planted_value(c, c->model->objective);
        COPY(y, presolved->known_point, presolved->model->variables.count);
        assert_at_most(restored_objective(job, presolved, checker_create(c->arena, presolved->model), y),
                       planted + TOLERANCE * (1 + fabs(planted)));
    }
    sample_reduced_points(c, job, presolved);
}

typedef struct Names {
    Arena *arena;
    LIST(char *) seen;
} Names;

static int note_reduction(void *data, leadline_log_level level, const char *line) {
    (void)level;
    Names *names = data;
    const char *name = strstr(line, " by ");
    for (int k = 0; k < names->seen.count; k++)
        if (strcmp(names->seen.items[k], name) == 0)
            return 0;
    LIST_PUSH(names->arena, names->seen, arena_string(names->arena, name));
    return 0;
}

static void a_planted_point_survives_and_restored_points_pass_the_checker(void **state) {
    Names names = {.arena = *state};
    Context *context = arena_context(*state);
    context->callbacks = (leadline_callbacks){.data = &names, .log = note_reduction};
    context->log_level = LEADLINE_LOG_DETAIL;
    for (int seed = 0; seed < 2 * TRIALS; seed++) {
        Case c;
        build_case(&c, arena_create(*state), seed, false);
        check_mixed_case(&c);
        arena_destroy(c.arena);
    }
    assert_int_equal(names.seen.count, REDUCTION_COUNT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(integer_models_keep_their_optimum_or_stay_infeasible),
        ARENA_TEST(a_planted_point_survives_and_restored_points_pass_the_checker),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
