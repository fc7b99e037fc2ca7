/* Reads, presolves and differentiates sparse polynomial models of 100,000 and 1,000,000 terms, and fails if the larger
 * takes more than 15 times the CPU time or the peak memory. Each run is a process of its own.
 *
 * Usage: bench_large_polynomial                    compares the two sizes, for each layout
 *        bench_large_polynomial LAYOUT             the same, for one
 *        bench_large_polynomial LAYOUT TERMS FILE  only writes a model, in the .nl format */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/random.h"
#include "io/read.h"
#include "nlp/problem.h"
#include "presolve/presolve.h"

enum { SMALL = 100000, LARGE = 1000000, TERMS_PER_VARIABLE = 5, TERMS_PER_ROW = 10, BAND = 20, REPEATS = 2 };
static const double LARGEST_RATIO = 15.0;

typedef struct Layout {
    const char *name;
    bool is_banded; /* else a term's variables are drawn from all */
    bool has_rows;  /* with nine tenths of the terms; else all are in the objective, as nested binary sums */
} Layout;

static const Layout LAYOUTS[] = {{"banded", true, true}, {"scattered", false, true}, {"nested", true, false}};

/* A coefficient times one to three variables, each perhaps squared. */
static void write_term(FILE *file, Random *random, Layout layout, int variable_count, int64_t place) {
    (void)fprintf(file, "o2\nn%.3f\n", random_real(random, -1.0, 1.0));
    for (int left = 1 + random_below(random, 3); left > 0; left--) {
        int j = (int)((place + random_below(random, layout.is_banded ? BAND : variable_count)) % variable_count);
        (void)fprintf(file, random_below(random, 3) ? "%sv%d\n" : "%so5\nv%d\nn2\n", left > 1 ? "o2\n" : "", j);
    }
}

static void write_model(const char *path, Layout layout, int terms) {
    FILE *file = fopen(path, "w");
    if (!file) {
        perror(path);
        exit(1);
    }
    Random random = {1};
    int n = terms / TERMS_PER_VARIABLE, m = layout.has_rows ? terms / 10 * 9 / TERMS_PER_ROW : 0,
        rest = terms - m * TERMS_PER_ROW;
    (void)fprintf(file, "g3 1 1 0\n%d %d 1 0 0\n%d 1\n0 0\n%d %d %d\n0 0 0 1\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\n", n, m,
                  m, m ? n : 0, n, m ? n : 0);
    for (int i = 0; i < m; i++) {
        (void)fprintf(file, "C%d\no54\n%d\n", i, TERMS_PER_ROW);
        for (int k = 0; k < TERMS_PER_ROW; k++)
            write_term(file, &random, layout, n, (int64_t)i * n / m);
    }
    (void)fprintf(file, layout.has_rows ? "O0 0\no54\n%d\n" : "O0 0\n", rest);
    for (int k = 1; k < rest && !layout.has_rows; k++)
        (void)fputs("o0\n", file);
    for (int k = 0; k < rest; k++)
        write_term(file, &random, layout, n, (int64_t)k * n / rest);
    for (int i = 0; i < m; i++)
        (void)fputs(i == 0 ? "r\n1 1\n" : "1 1\n", file);
    for (int j = 0; j < n; j++)
        (void)fputs(j == 0 ? "b\n0 -1 2\n" : "0 -1 2\n", file);
    if (fclose(file) != 0) {
        perror(path);
        exit(1);
    }
}

enum { READING, PRESOLVE, DERIVATIVES, TOTAL, MEGABYTES, FIGURES };
static const char *const FIGURE_NAMES[FIGURES] = {"reading, s", "presolve, s", "derivatives, s", "all three, s",
                                                  "peak memory, MB"};

typedef struct Run {
    Context context;
    const char *path;
    double figures[FIGURES];
} Run;

static void end_phase(Run *run, int phase) {
    double now = (double)clock() / CLOCKS_PER_SEC;
    run->figures[phase] = now - run->figures[TOTAL];
    run->figures[TOTAL] = now;
}

/* The patterns, and one evaluation of the values, the Jacobian and the Hessian. */
static void differentiate(Arena *arena, const Model *model) {
    NlpProblem *problem = nlp_from_model(arena, model);
    int n = problem->variable_count, functions = problem->row_count + 1;
    double *ones = ALLOCATE(arena, double, max_int(n, functions));
    for (int k = 0; k < max_int(n, functions); k++)
        ones[k] = 1.0;
    if (!problem->curvature || !problem->values(problem->data, ones, NLP_ALL, ALLOCATE(arena, double, functions)) ||
        !problem->gradients(problem->data, ones, NLP_ALL, ALLOCATE(arena, double, nlp_jacobian_count(problem))) ||
        !problem->curvature(problem->data, ones, ones, ALLOCATE(arena, double, problem->hessian.start[n])))
        context_raise(arena_context(arena), LEADLINE_ERROR_UNSUPPORTED, "a derivative is missing");
}

static void measure(void *data) {
    Run *run = data;
    Arena *arena = arena_create_root(&run->context);
    const Model *model = read_model_file(arena, run->path)->model;
    end_phase(run, READING);
    const Model *reduced = presolve(arena, job_create(arena, model, &DEFAULT_OPTIONS))->model;
    end_phase(run, PRESOLVE);
    differentiate(arena, reduced);
    end_phase(run, DERIVATIVES);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    run->figures[MEGABYTES] = (double)usage.ru_maxrss / 1024;
}

static bool measure_apart(const char *path, double figures[FIGURES]) {
    int ends[2];
    if (pipe(ends) != 0)
        return false;
    pid_t child = fork();
    if (child == 0) {
        Run run = {.path = path};
        context_init(&run.context);
        if (context_protect(&run.context, measure, &run) != LEADLINE_OK)
            _exit(fprintf(stderr, "%s\n", run.context.message) != 0);
        _exit(write(ends[1], run.figures, sizeof run.figures) < 0);
    }
    close(ends[1]);
    bool is_read = read(ends[0], figures, FIGURES * sizeof *figures) == FIGURES * sizeof *figures;
    close(ends[0]);
    waitpid(child, NULL, 0);
    return is_read;
}

/* The least of each figure over the repeats. */
static bool measure_size(const char *path, Layout layout, int terms, double least[FIGURES]) {
    write_model(path, layout, terms);
    double figures[FIGURES];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        if (!measure_apart(path, figures))
            return false;
        for (int k = 0; k < FIGURES; k++)
            least[k] = repeat == 0 ? figures[k] : min_real(least[k], figures[k]);
    }
    return true;
}

static bool scales(const char *path, Layout layout) {
    double small[FIGURES], large[FIGURES];
    if (!measure_size(path, layout, SMALL, small) || !measure_size(path, layout, LARGE, large))
        return false;
    printf("%-18s %9d %9d %7s\n", layout.name, SMALL, LARGE, "ratio");
    for (int k = 0; k < FIGURES; k++)
        printf("  %-16s %9.3f %9.3f %7.1f\n", FIGURE_NAMES[k], small[k], large[k], large[k] / small[k]);
    return large[TOTAL] <= LARGEST_RATIO * small[TOTAL] && large[MEGABYTES] <= LARGEST_RATIO * small[MEGABYTES];
}

int main(int count, char **arguments) {
    int chosen = -1;
    for (int k = 0; count > 1 && k < COUNT_OF(LAYOUTS); k++)
        chosen = strcmp(arguments[1], LAYOUTS[k].name) == 0 ? k : chosen;
    if (count > 1 && (chosen < 0 || (count != 2 && count != 4))) {
        (void)fputs("Usage: bench_large_polynomial [banded|scattered|nested [TERMS FILE.nl]]\n", stderr);
        return 2;
    }
    if (count == 4) {
        write_model(arguments[3], LAYOUTS[chosen],
                    max_int((int)strtol(arguments[2], NULL, 10), TERMS_PER_VARIABLE * BAND));
        return 0;
    }
    char folder[] = "/tmp/leadline-XXXXXX", path[sizeof folder + sizeof "/model.nl"];
    if (!mkdtemp(folder)) {
        perror(folder);
        return 1;
    }
    (void)snprintf(path, sizeof path, "%s/model.nl", folder);
    bool all_scale = true;
    for (int k = 0; k < COUNT_OF(LAYOUTS); k++)
        if (chosen < 0 || chosen == k)
            all_scale &= scales(path, LAYOUTS[k]);
    (void)remove(path);
    (void)rmdir(folder);
    return !all_scale;
}
