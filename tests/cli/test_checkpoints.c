/* Checkpoints of a program that is killed, is asked to stop, or finds its disk full. */
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "support/files.h"
#include "support/long_search.h"
#include "support/program.h"

enum { KILLS = 20, ARGUMENTS_CAPACITY = 256, MOST_MICROSECONDS_TO_LIVE = 6000, MOST_WAITS = 200000 };
#define SAVING " --checkpoint saved --resume saved --checkpoint-interval 0 --json"

static Outcome outcome;

static void pause_for(long microseconds) {
    nanosleep(&(struct timespec){.tv_nsec = 1000 * microseconds}, NULL);
}

static double number_after(const char *key) {
    assert_contains(outcome.out, key);
    return strtod(strstr(outcome.out, key) + strlen(key), NULL);
}

static struct timespec time_of_writing(void) {
    struct stat status;
    return stat("saved", &status) == 0 ? status.st_mtim : (struct timespec){0};
}

/* Returns once the program has written a checkpoint of its own, however slow the machine is. */
static pid_t start_until_saved(const char *arguments) {
    struct timespec before = time_of_writing();
    pid_t process = program_start(arguments, NULL);
    for (int wait = 0; wait < MOST_WAITS; wait++) {
        struct timespec now = time_of_writing();
        if (now.tv_sec != before.tv_sec || now.tv_nsec != before.tv_nsec)
            return process;
        pause_for(200);
    }
    kill(process, SIGKILL);
    fail_msg("leadline %s writes no checkpoint", arguments);
    return process;
}

static void prepare(Arena *arena, const char *model) {
    write_bytes("model.lp", read_bytes(arena, model));
    (void)unlink("saved");
}

static void remove_half_written_files(void) {
    glob_t found;
    bool has_any = glob(".*.tmp", 0, NULL, &found) == 0;
    for (size_t k = 0; has_any && k < found.gl_pathc; k++)
        (void)unlink(found.gl_pathv[k]);
    globfree(&found);
}

/* With no interval a third of the time goes to writing, so many of the kills come in the midst of it. */
static void killed_twenty_times_it_reaches_the_optimum(void **state) {
    prepare(*state, SPLIT_MODEL);
    program_run("model.lp --solver minlp-early --node-limit 10" SAVING, 0, &outcome);
    Random random = {7};
    int kills = 0;
    for (int run = 0; run < KILLS; run++) {
        char arguments[ARGUMENTS_CAPACITY];
        (void)snprintf(arguments, sizeof arguments, "model.lp --solver minlp-early --threads %d" SAVING, 1 + run % 3);
        pid_t process = start_until_saved(arguments);
        pause_for(random_below(&random, run % 4 == 1 ? 10 * MOST_MICROSECONDS_TO_LIVE : MOST_MICROSECONDS_TO_LIVE));
        kill(process, SIGKILL);
        program_finish(process, &outcome);
        assert_true(outcome.exit_status <= 0);
        kills += outcome.exit_status == -1;
        assert_contains(outcome.err, "goes on from");
    }
    remove_half_written_files();
    assert_true(kills >= KILLS / 2);
    program_run("model.lp --solver minlp-early --resume saved --json", 0, &outcome);
    assert_contains(outcome.out, "\"status\":\"optimal\"");
    assert_near(number_after("\"objective\":"), SPLIT_OPTIMUM, 1e-4 * SPLIT_OPTIMUM);
}

static void a_signal_to_stop_saves_every_node(void **state) {
    prepare(*state, ENDLESS_MODEL);
    const int signals[] = {SIGINT, SIGTERM};
    for (int i = 0; i < COUNT_OF(signals); i++) {
        pid_t process = start_until_saved("model.lp --threads 2" SAVING " --checkpoint-interval 0.1");
        kill(process, signals[i]);
        program_finish(process, &outcome);
        assert_contains(outcome.out, "\"status\":\"interrupted\"");
        double nodes = number_after("\"nodes\":"), bound = number_after("\"bound\":");
        program_run("model.lp --resume saved --node-limit 0 --json", 0, &outcome);
        assert_near(number_after("\"nodes\":"), nodes, 0.0);
        assert_near(number_after("\"bound\":"), bound, 0.0);
    }
}

/* The limit on a file's size makes a write fail halfway, as a full disk does. */
static void a_full_disk_leaves_the_previous_checkpoint_whole(void **state) {
    prepare(*state, ENDLESS_MODEL);
    program_run("model.lp --node-limit 2000 --quiet" SAVING, 0, &outcome);
    Span before = read_bytes(*state, "saved");
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){before.length / 2, usual.rlim_max}), 0);
    pid_t process = program_start("model.lp --node-limit 2000 --quiet" SAVING, NULL);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    program_finish(process, &outcome);
    assert_int_equal(outcome.exit_status, 0);
    assert_contains(outcome.err, "no checkpoint was written");
    assert_near(number_after("\"nodes\":"), 4000, 0.0);
    Span after = read_bytes(*state, "saved");
    assert_int_equal(after.length, before.length);
    assert_memory_equal(after.start, before.start, before.length);
}

static void each_solve_of_a_script_has_its_own_file(void **state) {
    (void)state;
    (void)unlink("saved");
    put_file("two.m", "x = sdpvar(1);\noptimize(-2 <= x <= 3, -x^2);\noptimize(-4 <= x <= 3, -x^2);\n");
    program_run("two.m --checkpoint saved", 0, &outcome);
    program_run("two.m --resume saved", 0, &outcome);
    assert_contains(outcome.out, "Resuming saved,");
    assert_contains(outcome.out, "Resuming saved.2,");
    assert_int_equal(unlink("saved.2"), 0);
    program_run("two.m --resume saved", 0, &outcome);
    put_file("saved", "damaged");
    program_run("two.m --resume saved", 2, &outcome);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(killed_twenty_times_it_reaches_the_optimum),
        ARENA_TEST(a_signal_to_stop_saves_every_node),
        ARENA_TEST(a_full_disk_leaves_the_previous_checkpoint_whole),
        cmocka_unit_test(each_solve_of_a_script_has_its_own_file),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
