/* What a solve takes over from a checkpoint, and what it must not. */
#include <stdio.h>
#include <unistd.h>

#include "support/long_search.h"
#include "support/program.h"
#include "tree/checkpoint.h"

enum { SETTINGS_CAPACITY = 256, MOST_LEGS = 100 };

static Found start_afresh(const char *path, const char *settings) {
    char all[2 * SETTINGS_CAPACITY];
    (void)snprintf(all, sizeof all, "checkpoint=saved threads=1 %s", settings);
    return solve_with(path, all);
}

static Found resume(const char *path, const char *settings) {
    char all[2 * SETTINGS_CAPACITY];
    (void)snprintf(all, sizeof all, "resume=saved threads=1 %s", settings);
    return solve_with(path, all);
}

/* The number of threads changes from leg to leg. `sign` makes the objective one that is minimised. */
static Found solve_in_legs(const char *path, const char *solver, int nodes_per_leg, double sign) {
    Found before = {.bound = -sign * INFINITY, .objective = NAN};
    (void)unlink("saved");
    for (int leg = 0; leg < MOST_LEGS; leg++) {
        char settings[SETTINGS_CAPACITY];
        (void)snprintf(settings, sizeof settings, "checkpoint=saved solver=%s node_limit=%d threads=%d", solver,
                       nodes_per_leg, 3 - leg % 3);
        Found found = resume(path, settings);
        assert_contains(found.log, leg == 0 ? "starts afresh" : "goes on from");
        assert_at_most(sign * before.bound, sign * found.bound);
        assert_false(sign * found.objective > sign * before.objective);
        if (found.status != LEADLINE_NODE_LIMIT) {
            assert_true(leg >= 2);
            return found;
        }
        assert_int_equal(found.nodes, before.nodes + nodes_per_leg);
        before = found;
    }
    fail_msg("%s makes no progress", solver);
    return before;
}

static void every_solver_goes_on_with_any_number_of_threads(void **state) {
    (void)state;
    const char *const solvers[] = {"global", "miqp", "minlp", "minlp-early"};
    for (int i = 0; i < COUNT_OF(solvers); i++) {
        Found found = solve_in_legs(SPLIT_MODEL, solvers[i], i == 1 ? 5000 : 2500, 1.0);
        assert_proved(found, SPLIT_OPTIMUM);
    }
    Found found = solve_in_legs(SPREAD_MODEL, "global", 100, -1.0);
    assert_proved(found, SPREAD_OPTIMUM);
    found = solve_in_legs(BMI_MODEL, "global", 20, 1.0);
    assert_proved(found, solve_with(BMI_MODEL, "threads=1").objective);
}

static void writing_does_not_change_the_search(void **state) {
    (void)state;
    Found plain = solve_with(SPREAD_MODEL, "threads=2 node_limit=200");
    Found saved = start_afresh(SPREAD_MODEL, "threads=2 node_limit=200 checkpoint_interval=0");
    assert_int_equal(saved.work, plain.work);
    assert_near(saved.bound, plain.bound, 0.0);
}

static void a_finished_solve_resumes_to_its_answer(void **state) {
    (void)state;
    Found first = start_afresh(SPLIT_MODEL, "solver=miqp"), again = resume(SPLIT_MODEL, "solver=miqp");
    assert_proved(again, SPLIT_OPTIMUM);
    assert_int_equal(again.nodes, first.nodes);
    /* The bound alone is enough for another solver. */
    again = resume(SPLIT_MODEL, "solver=global");
    assert_proved(again, SPLIT_OPTIMUM);
    assert_int_equal(again.nodes, first.nodes);
}

static void other_solvers_and_options_keep_the_point_and_the_bound(void **state) {
    (void)state;
    Found first = start_afresh(SPLIT_MODEL, "solver=miqp node_limit=3000");
    const char *const changes[] = {"solver=global node_limit=1", "solver=miqp presolve=false node_limit=1"};
    for (int i = 0; i < COUNT_OF(changes); i++) {
        Found found = resume(SPLIT_MODEL, changes[i]);
        assert_contains(found.log, "its open nodes are not used");
        assert_at_most(found.objective, first.objective);
        assert_at_most(first.bound, found.bound);
        assert_int_equal(found.nodes, first.nodes + 1);
    }
    Found found = resume(SPLIT_MODEL, "solver=miqp seed=3 node_selection=depth-first gap=1e-3 node_limit=1");
    assert_contains(found.log, "goes on from");
}

static void points_that_were_left_out_are_looked_for_again(void **state) {
    (void)state;
    const char *const loose[] = {"solver=miqp gap=0.6", "solver=miqp cutoff=60"};
    for (int i = 0; i < COUNT_OF(loose); i++) {
        assert_false(start_afresh(SPLIT_MODEL, loose[i]).objective < SPLIT_OPTIMUM + 0.5);
        Found found = resume(SPLIT_MODEL, "solver=miqp");
        assert_contains(found.log, "left out points");
        assert_proved(found, SPLIT_OPTIMUM);
    }
}

static void a_bound_that_was_only_assumed_is_no_proof(void **state) {
    (void)state;
    Found assumed = start_afresh(SPREAD_MODEL, "solver=minlp assume_convex=true");
    assert_false(assumed.bound > SPREAD_OPTIMUM - 0.01);
    Found found = resume(SPREAD_MODEL, "node_limit=1");
    assert_contains(found.log, "rests on assume_convex");
    assert_at_most(SPREAD_OPTIMUM, found.bound);
}

static void a_false_point_is_caught_by_the_checker(void **state) {
    start_afresh(SPLIT_MODEL, "solver=miqp node_limit=6000");
    Checkpoint checkpoint = checkpoint_read(*state, "saved");
    checkpoint.point = ALLOCATE(*state, double, checkpoint.variable_count);
    checkpoint_write(*state, "saved", &checkpoint);
    Found found = resume(SPLIT_MODEL, "solver=miqp");
    assert_contains(found.log, "its point fails the check");
    assert_contains(found.log, "its open nodes are not used");
    assert_proved(found, SPLIT_OPTIMUM);
}

static void nodes_of_a_problem_that_is_now_presolved_differently_are_dropped(void **state) {
    start_afresh(SPLIT_MODEL, "solver=miqp node_limit=6000");
    Checkpoint checkpoint = checkpoint_read(*state, "saved");
    checkpoint.frontier.problem++;
    checkpoint_write(*state, "saved", &checkpoint);
    Found found = resume(SPLIT_MODEL, "solver=miqp");
    assert_contains(found.log, "presolved or lifted differently");
    assert_proved(found, SPLIT_OPTIMUM);
}

static void a_run_that_is_stopped_at_once_loses_nothing(void **state) {
    (void)state;
    const char *const solvers[] = {"solver=miqp", "solver=global", "solver=minlp"};
    for (int i = 0; i < COUNT_OF(solvers); i++) {
        char settings[SETTINGS_CAPACITY];
        (void)snprintf(settings, sizeof settings, "%s node_limit=500", solvers[i]);
        Found first = start_afresh(SPLIT_MODEL, settings);
        (void)snprintf(settings, sizeof settings, "%s time_limit=0 checkpoint=saved", solvers[i]);
        Found stopped = resume(SPLIT_MODEL, settings);
        assert_int_equal(stopped.status, LEADLINE_TIME_LIMIT);
        assert_at_most(stopped.objective, first.objective);
        assert_near(stopped.bound, first.bound, 0.0);
        (void)snprintf(settings, sizeof settings, "%s node_limit=1", solvers[i]);
        Found last = resume(SPLIT_MODEL, settings);
        assert_contains(last.log, "goes on from");
        assert_int_equal(last.nodes, first.nodes + 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_solver_goes_on_with_any_number_of_threads),
        cmocka_unit_test(writing_does_not_change_the_search),
        cmocka_unit_test(a_finished_solve_resumes_to_its_answer),
        cmocka_unit_test(other_solvers_and_options_keep_the_point_and_the_bound),
        cmocka_unit_test(points_that_were_left_out_are_looked_for_again),
        cmocka_unit_test(a_bound_that_was_only_assumed_is_no_proof),
        ARENA_TEST(a_false_point_is_caught_by_the_checker),
        ARENA_TEST(nodes_of_a_problem_that_is_now_presolved_differently_are_dropped),
        cmocka_unit_test(a_run_that_is_stopped_at_once_loses_nothing),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
