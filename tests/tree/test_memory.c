/* The memory limit, and memory that runs out. */
#include "api/model.h"
#include "support/long_search.h"
#include "support/program.h"

static void near_the_limit_the_search_turns_depth_first(void **state) {
    (void)state;
    Found unlimited = solve_with(ENDLESS_MODEL, "solver=miqp threads=1 node_limit=15000");
    const char *const limited[] = {"solver=miqp threads=1 node_limit=15000 memory_limit=0.7",
                                   "solver=miqp threads=2 node_limit=15000 memory_limit=1"};
    for (int i = 0; i < COUNT_OF(limited); i++) {
        Found found = solve_with(ENDLESS_MODEL, limited[i]);
        assert_true(found.status == LEADLINE_NODE_LIMIT && found.workers == i + 1);
        assert_contains(found.log, "turns depth-first");
        assert_at_most((double)found.open_nodes, 0.7 * (double)unlimited.open_nodes);
    }
    Found found = solve_with(SPLIT_MODEL, "solver=miqp threads=1 memory_limit=0.4");
    assert_contains(found.log, "turns depth-first");
    assert_proved(found, SPLIT_OPTIMUM);
}

static void at_the_limit_the_solve_ends_with_what_it_has(void **state) {
    (void)state;
    Found first = solve_with(ENDLESS_MODEL, "solver=miqp threads=1 node_limit=10000 checkpoint=saved");
    Found found = solve_with(ENDLESS_MODEL, "solver=miqp memory_limit=0.3 resume=saved checkpoint=saved");
    assert_int_equal(found.status, LEADLINE_MEMORY_LIMIT);
    assert_at_most(found.objective, first.objective);
    assert_at_most(first.bound, found.bound);
    assert_at_most(found.bound, found.objective);
    assert_contains(solve_with(ENDLESS_MODEL, "solver=miqp node_limit=1 resume=saved").log, "goes on from");
    assert_int_equal(solve_with(SPREAD_MODEL, "memory_limit=0").status, LEADLINE_MEMORY_LIMIT);
}

static void an_open_node_of_an_integer_search_takes_under_200_bytes(void **state) {
    (void)state;
    Found found = solve_with(ENDLESS_MODEL, "solver=miqp threads=1 node_limit=20000");
    assert_true(found.open_nodes > 5000);
    assert_at_most((double)found.node_bytes, 200.0 * (double)found.open_nodes);
}

static void a_failed_allocation_keeps_the_point_and_a_valid_bound(void **state) {
    (void)state;
    const char *const settings[] = {"solver=global threads=1 node_limit=3000", "solver=miqp threads=2",
                                    "solver=minlp threads=3 node_limit=3000"};
    for (int i = 0; i < COUNT_OF(settings); i++) {
        leadline_model *model = leadline_model_create();
        leadline_options *options = options_from(settings[i]);
        Context *context = &model->handle.context;
        assert_int_equal(leadline_model_read(model, SPLIT_MODEL), LEADLINE_OK);
        int64_t before = context->allocations;
        assert_int_equal(leadline_model_solve(model, options, NULL), LEADLINE_OK);
        int64_t all = context->allocations - before;
        for (int tenths = 6; tenths < 10; tenths += 3) {
            context->failing_allocation = context->allocations + all * tenths / 10;
            assert_int_equal(leadline_model_solve(model, options, NULL), LEADLINE_OK);
            Found found = found_in(leadline_model_result(model));
            assert_int_equal(found.status, LEADLINE_MEMORY_LIMIT);
            assert_at_most(SPLIT_OPTIMUM - 1e-6, found.objective);
            assert_at_most(found.bound, SPLIT_OPTIMUM);
            assert_true(isfinite(found.bound));
        }
        leadline_options_destroy(options);
        leadline_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(near_the_limit_the_search_turns_depth_first),
        cmocka_unit_test(at_the_limit_the_solve_ends_with_what_it_has),
        cmocka_unit_test(an_open_node_of_an_integer_search_takes_under_200_bytes),
        cmocka_unit_test(a_failed_allocation_keeps_the_point_and_a_valid_bound),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
