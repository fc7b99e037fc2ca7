/* The same search, five times over. */
#include <pthread.h>

#include "support/long_search.h"

enum { REPEATS = 5 };

typedef struct Run {
    LongSearch search;
    Found found;
    pthread_t thread;
} Run;

static void *run_in_thread(void *data) {
    Run *run = data;
    run->found = run_search(run->search);
    return NULL;
}

/* The five run at once, so each is the others' load, and they show that separate solves do not disturb each other. */
static void runs_repeat_exactly_under_load(void **state) {
    const LongSearch searches[] = {{.path = SPLIT_MODEL, .settings = "threads=2 solver=miqp node_limit=8000"},
                                   {.path = SPLIT_MODEL, .settings = "threads=8 solver=global node_limit=5000"},
                                   {.path = SPREAD_MODEL, .settings = "threads=2 node_limit=130"},
                                   {.path = SPREAD_MODEL, .settings = "threads=8 node_limit=130"}};
    Run *runs = ALLOCATE(*state, Run, REPEATS);
    for (int i = 0; i < COUNT_OF(searches); i++) {
        for (int k = 0; k < REPEATS; k++) {
            runs[k].search = searches[i];
            assert_int_equal(pthread_create(&runs[k].thread, NULL, run_in_thread, &runs[k]), 0);
        }
        for (int k = 0; k < REPEATS; k++)
            pthread_join(runs[k].thread, NULL);
        for (int k = 0; k < REPEATS; k++) {
            assert_true(runs[k].found.error == LEADLINE_OK && runs[k].found.moved_nodes > 0);
            assert_int_equal(runs[k].found.nodes, runs[0].found.nodes);
            assert_int_equal(runs[k].found.work, runs[0].found.work);
            assert_near(runs[k].found.objective, runs[0].found.objective, 0.0);
            assert_near(runs[k].found.bound, runs[0].found.bound, 0.0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(runs_repeat_exactly_under_load)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
