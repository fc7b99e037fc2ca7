/* Searches in several threads, through the public API. */
#include <pthread.h>

#include "support/long_search.h"

static void every_tree_solver_shares_its_search(void **state) {
    (void)state;
    const char *const settings[] = {"threads=3 solver=global", "threads=3 solver=miqp", "threads=3 solver=minlp",
                                    "threads=3 solver=minlp-early",
                                    "threads=2 solver=global node_selection=depth-first"};
    for (int i = 0; i < COUNT_OF(settings); i++) {
        Found found = solve_with(SPLIT_MODEL, settings[i]);
        assert_proved(found, SPLIT_OPTIMUM);
        assert_true(found.workers > 1 && found.moved_nodes > 0);
        assert_at_most((double)found.critical_work, 0.8 * (double)found.work);
    }
}

static void spatial_and_conic_searches_are_shared(void **state) {
    (void)state;
    Found spatial = solve_with(SPREAD_MODEL, "threads=4");
    assert_proved(spatial, SPREAD_OPTIMUM);
    assert_true(spatial.moved_nodes > 0);
    Found alone = solve_with(BMI_MODEL, "threads=1"), shared = solve_with(BMI_MODEL, "threads=2");
    assert_proved(shared, alone.objective);
    assert_contains(shared.log, "an SDP at each node");
    assert_true(alone.workers == 1 && shared.moved_nodes > 0);
}

static void a_small_search_starts_no_thread(void **state) {
    (void)state;
    Found alone = solve_with(EXAMPLES "/pipeline.nl", "threads=1"),
          allowed = solve_with(EXAMPLES "/pipeline.nl", "threads=8");
    assert_int_equal(allowed.workers, 1);
    assert_int_equal(allowed.work, alone.work);
}

static void limits_hold_for_the_whole_team(void **state) {
    (void)state;
    Found found = solve_with(ENDLESS_MODEL, "threads=4 solver=miqp node_limit=9001");
    assert_true(found.status == LEADLINE_NODE_LIMIT && found.workers == 4);
    assert_int_equal(found.nodes, 9001);
    assert_at_most(found.bound, found.objective);

    found = solve_with(ENDLESS_MODEL, "threads=4 solver=miqp time_limit=0.2");
    assert_int_equal(found.status, LEADLINE_TIME_LIMIT);

    found = solve_with(SPLIT_MODEL, "threads=4 solver=minlp target=71.5");
    assert_true(found.status == LEADLINE_TARGET_REACHED && found.objective <= 71.5);
    assert_at_most(found.bound, SPLIT_OPTIMUM + 1e-6);

    found = solve_with(SPLIT_MODEL, "threads=4 solver=miqp cutoff=70.5");
    assert_true(found.status == LEADLINE_TARGET_REACHED && found.workers == 4);
    assert_near(found.bound, 70.5, 0.0);
}

typedef struct Listener {
    pthread_t caller;
    int strays;
    double best;
    bool has_team;
} Listener;

static int hear_line(void *data, leadline_log_level level, const char *line) {
    (void)level;
    Listener *listener = data;
    listener->strays += !pthread_equal(pthread_self(), listener->caller);
    listener->has_team |= strstr(line, "4 threads") != NULL;
    return 0;
}

static int hear_progress(void *data, const leadline_progress *progress) {
    Listener *listener = data;
    listener->strays += !pthread_equal(pthread_self(), listener->caller) + (progress->bound > progress->objective);
    return listener->has_team && progress->nodes > 15000;
}

static int hear_point(void *data, double objective, const double *x, int count) {
    (void)x;
    (void)count;
    Listener *listener = data;
    listener->strays += !pthread_equal(pthread_self(), listener->caller) + (objective >= listener->best);
    listener->best = objective;
    return 0;
}

static void callbacks_come_from_the_calling_thread(void **state) {
    (void)state;
    Listener listener = {.caller = pthread_self(), .best = INFINITY};
    leadline_callbacks callbacks = {&listener, hear_line, hear_progress, hear_point};
    Found found = run_search((LongSearch){ENDLESS_MODEL, "threads=4 solver=miqp", .callbacks = &callbacks});
    assert_true(found.error == LEADLINE_OK && found.status == LEADLINE_INTERRUPTED);
    assert_int_equal(listener.strays, 0);
    assert_near(found.objective, listener.best, 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tree_solver_shares_its_search),
        cmocka_unit_test(spatial_and_conic_searches_are_shared),
        cmocka_unit_test(a_small_search_starts_no_thread),
        cmocka_unit_test(limits_hold_for_the_whole_team),
        cmocka_unit_test(callbacks_come_from_the_calling_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
