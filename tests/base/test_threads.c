/* How many threads are allowed. */
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/threads.h"
#include "support/program.h"

static void the_least_quota_above_a_group_counts(void **state) {
    (void)state;
    assert_int_equal(control_group_cores(".", "missing"), INT_MAX);
    assert_int_equal(mkdir("jobs", S_IRWXU), 0);
    put_file("membership", "0::/jobs/ours\n");
    put_file("jobs/cpu.max", "max 100000\n");
    assert_int_equal(control_group_cores(".", "membership"), INT_MAX);
    put_file("jobs/cpu.max", "250000 100000\n");
    assert_int_equal(control_group_cores(".", "membership"), 3);
    put_file("cpu.max", "50000 100000\n");
    assert_int_equal(control_group_cores(".", "membership"), 1);
    assert_int_equal(unlink("jobs/cpu.max") | rmdir("jobs"), 0);
}

static void the_first_version_of_control_groups_is_read(void **state) {
    (void)state;
    assert_int_equal(mkdir("cpu", S_IRWXU), 0);
    put_file("membership", "5:cpuset:/\n4:cpu,cpuacct:/container\n");
    put_file("cpu/cpu.cfs_period_us", "100000\n");
    put_file("cpu/cpu.cfs_quota_us", "-1\n");
    assert_int_equal(control_group_cores(".", "membership"), INT_MAX);
    put_file("cpu/cpu.cfs_quota_us", "400000\n");
    assert_int_equal(control_group_cores(".", "membership"), 4);
    assert_int_equal(unlink("cpu/cpu.cfs_period_us") | unlink("cpu/cpu.cfs_quota_us") | rmdir("cpu"), 0);
}

static void the_option_is_obeyed_as_far_as_memory_allows(void **state) {
    Context *context = arena_context(*state);
    Options options = DEFAULT_OPTIONS;
    assert_in_range(threads_allowed(context, &options, 1), 1, sysconf(_SC_NPROCESSORS_ONLN));
    options.threads = 100;
    assert_int_equal(threads_allowed(context, &options, 1 << 20), 100);
    context_limit_memory(context, 10.0);
    assert_int_equal(threads_allowed(context, &options, 1 << 20), 5);
    assert_int_equal(threads_allowed(context, &options, 1 << 30), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_quota_above_a_group_counts),
        cmocka_unit_test(the_first_version_of_control_groups_is_read),
        ARENA_TEST(the_option_is_obeyed_as_far_as_memory_allows),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
