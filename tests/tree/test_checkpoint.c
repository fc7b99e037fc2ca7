/* The checkpoint file: an old one still opens, and a bad one is refused and left as it is. */
#include <zlib.h>

#include "support/files.h"
#include "support/long_search.h"
#include "support/program.h"
#include "tree/checkpoint.h"

/* It was written by the first release with checkpoints, and must never be written again. */
#define FIXTURE TEST_DATA "/tree/split-version-1.checkpoint"
static const double FIXTURE_OBJECTIVE = 352, FIXTURE_BOUND = 30.01531742;
enum { FIXTURE_NODES = 60, VERSION_OFFSET = 20, CHECKSUM_SIZE = 8 };

static Span fixture(Arena *arena) {
    return read_bytes(arena, FIXTURE);
}

/* Whether its nodes are of use depends on how this release presolves. */
static void version_1_still_opens(void **state) {
    write_bytes("old", fixture(*state));
    Found found = solve_with(SPLIT_MODEL, "resume=old solver=global node_limit=0");
    assert_int_equal(found.nodes, FIXTURE_NODES);
    assert_near(found.objective, FIXTURE_OBJECTIVE, 1e-6);
    assert_near(found.bound, FIXTURE_BOUND, 1e-6);
    found = solve_with(SPLIT_MODEL, "resume=old solver=global");
    assert_proved(found, SPLIT_OPTIMUM);
}

static void assert_refused(Arena *arena, const char *model, Span bytes, const char *phrase) {
    write_bytes("bad", bytes);
    Found found = run_search((LongSearch){.path = model, .settings = "resume=bad checkpoint=bad"});
    assert_int_equal(found.error, LEADLINE_ERROR_INPUT);
    assert_contains(found.log, "bad: ");
    assert_contains(found.log, phrase);
    Span after = read_bytes(arena, "bad");
    assert_int_equal(after.length, bytes.length);
    assert_memory_equal(after.start, bytes.start, bytes.length);
}

static void renew_checksum(char *bytes, size_t size) {
    uint64_t checksum = crc32_z(0, (const Bytef *)bytes, size - CHECKSUM_SIZE);
    for (size_t i = 0; i < CHECKSUM_SIZE; i++)
        bytes[size - CHECKSUM_SIZE + i] = (char)(checksum >> 8 * i);
}

static void damaged_and_foreign_files_are_refused_and_left_alone(void **state) {
    Span good = fixture(*state);
    char *bytes = DUPLICATE(*state, char, good.start, good.length);
    assert_refused(*state, SPREAD_MODEL, good, "of another model");
    assert_refused(*state, SPLIT_MODEL, SPAN_OF(""), "not a checkpoint");
    assert_refused(*state, SPLIT_MODEL, SPAN_OF("Minimize\n cost: x\nSubject To\nEnd\n"), "not a checkpoint");
    for (size_t size = VERSION_OFFSET; size < good.length; size += 1 + size / 4) {
        assert_refused(*state, SPLIT_MODEL, (Span){bytes, size}, "damaged");
        bytes[size] ^= 4;
        assert_refused(*state, SPLIT_MODEL, (Span){bytes, good.length}, "damaged");
        bytes[size] ^= 4;
    }
    bytes[VERSION_OFFSET] = CHECKPOINT_VERSION + 1;
    renew_checksum(bytes, good.length);
    assert_refused(*state, SPLIT_MODEL, (Span){bytes, good.length}, "use a later release");
}

static void one_changed_coefficient_makes_another_model(void **state) {
    const char *text = read_bytes(*state, SPLIT_MODEL).start;
    write_bytes("changed.lp", SPAN_OF(replaced(*state, text, "2 d0^2", "2.000001 d0^2")));
    assert_refused(*state, "changed.lp", fixture(*state), "of another model");
}

static void bad_paths_are_reported_before_the_solve(void **state) {
    Found found = run_search((LongSearch){.path = ENDLESS_MODEL, .settings = "resume=missing"});
    assert_int_equal(found.error, LEADLINE_ERROR_INPUT);
    assert_contains(found.log, "missing: cannot open the checkpoint");
    found = run_search((LongSearch){.path = ENDLESS_MODEL, .settings = "checkpoint=no/such/folder"});
    assert_int_equal(found.error, LEADLINE_ERROR_OUTPUT);
    put_file("notes", "a file that is no checkpoint\n");
    found = run_search((LongSearch){.path = ENDLESS_MODEL, .settings = "checkpoint=notes"});
    assert_contains(found.log, "it is not overwritten");
    assert_string_equal(read_bytes(*state, "notes").start, "a file that is no checkpoint\n");
}

static void a_compressed_checkpoint_resumes(void **state) {
    (void)state;
    solve_with(SPLIT_MODEL, "solver=miqp node_limit=100 checkpoint=saved.gz");
    assert_int_equal(solve_with(SPLIT_MODEL, "solver=miqp node_limit=100 checkpoint=saved.gz resume=saved.gz").nodes,
                     200);
}

/* Such a file can claim anything, but it must not make the reader stray. */
static void damage_behind_a_good_checksum_is_survived(void **state) {
    solve_with(SPREAD_MODEL, "threads=1 node_limit=6 checkpoint=whole");
    Span good = read_bytes(*state, "whole");
    Random random = {1};
    int refusals = 0;
    for (int trial = 0; trial < 300; trial++) {
        char *bytes = DUPLICATE(*state, char, good.start, good.length);
        bytes[random_below(&random, (int)good.length)] = (char)random_bits(&random);
        renew_checksum(bytes, good.length);
        write_bytes("forged", (Span){bytes, good.length});
        Found found =
            run_search((LongSearch){.path = SPREAD_MODEL, .settings = "threads=1 node_limit=0 resume=forged"});
        assert_true(found.error == LEADLINE_OK || found.error == LEADLINE_ERROR_INPUT);
        refusals += found.error == LEADLINE_ERROR_INPUT;
    }
    assert_true(refusals > 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(version_1_still_opens),
        ARENA_TEST(damaged_and_foreign_files_are_refused_and_left_alone),
        ARENA_TEST(one_changed_coefficient_makes_another_model),
        ARENA_TEST(bad_paths_are_reported_before_the_solve),
        cmocka_unit_test(a_compressed_checkpoint_resumes),
        ARENA_TEST(damage_behind_a_good_checksum_is_survived),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
