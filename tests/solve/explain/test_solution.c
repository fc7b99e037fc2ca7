/* What is said of a solved model, and the pool of its local optima. */
#include "support/conflict_check.h"
#include "support/explained.h"

static const char HIMMELBLAU[] = "sdpvar x y; optimize(-5 <= [x y] <= 5, (x^2 + y - 11)^2 + (x + y^2 - 7)^2);";

static int pool_count(const leadline_result *result) {
    int count = 0;
    while (leadline_result_pool(result, count, NULL))
        count++;
    return count;
}

static void active_sides_come_with_their_multipliers(void **state) {
    Explained *explained = explain_script(
        state, "sdpvar x y; intvar n; optimize([x*y <= 4, 0 <= [x y] <= [8 3], x >= y, 0 <= n <= 2], -x - y - n);", "",
        "solved");
    assert_int_equal(count_findings(explained->explanation, "active"), 2);
    assert_near(leadline_finding_value(finding_with(explained, "active", "x*y <= 4")), 0.125, 1e-6);
    const leadline_finding *bound = finding_with(explained, "active", "x <= 8");
    assert_near(leadline_finding_value(bound), -0.9375, 1e-6);
    assert_string_equal(leadline_finding_side(bound), "upper");
    assert_at_most(leadline_finding_value(finding_with(explained, "violation", "")), 1e-6);
}

static void each_matrix_inequality_has_its_least_eigenvalue(void **state) {
    Explained *explained = explain_script(
        state, "sdpvar t; optimize([([t 2; 2 t] >= 0):'tight', ([t 0; 0 9] >= eye(2)/2):'slack'], t);", "", "solved");
    assert_near(leadline_finding_value(finding_with(explained, "eigenvalue", "tight")), 0.0, 1e-5);
    assert_near(leadline_finding_value(finding_with(explained, "eigenvalue", "slack")), 1.5, 1e-5);
    assert_int_equal(count_findings(explained->explanation, "active"), 1);
    assert_near(leadline_finding_value(finding_with(explained, "active", "tight")), 1.0, 1e-4);
}

static void the_pool_has_each_local_optimum_once(void **state) {
    static const double MINIMA[][2] = {
        {3.0, 2.0}, {-2.805118, 3.131312}, {-3.779310, -3.283186}, {3.584428, -1.848126}};
    const leadline_result *result = explain_script(state, HIMMELBLAU, "", "solved")->result;
    assert_int_equal(pool_count(result), 4);
    assert_memory_equal(leadline_result_pool(result, 0, NULL), leadline_result_x(result), 2 * sizeof(double));
    for (int m = 0; m < 4; m++) {
        int near = 0;
        for (int k = 0; k < 4; k++) {
            const double *x = leadline_result_pool(result, k, NULL);
            near += hypot(x[0] - MINIMA[m][0], x[1] - MINIMA[m][1]) < 1e-3;
        }
        assert_int_equal(near, 1);
    }
}

static void the_pool_is_in_order_and_holds_no_saddle_or_valley(void **state) {
    const leadline_result *result =
        explain_script(state, "sdpvar x y z; optimize([-1 <= x <= 2, -3 <= y <= 1, 0 <= z <= 1], x*y + 0*z);", "",
                       "solved")
            ->result;
    double objective = NAN;
    assert_int_equal(pool_count(result), 2);
    leadline_result_pool(result, 1, &objective);
    assert_near(objective, -1.0, 1e-6);
}

static void a_pool_needs_no_explanation(void **state) {
    const leadline_result *result = explain_script(state, HIMMELBLAU, "explain=false pool_size=3", "")->result;
    assert_int_equal(pool_count(result), 3);
}

static void explaining_leaves_the_solve_as_it_was(void **state) {
    static const char SCRIPT[] = "sdpvar x y; optimize(-4 <= [x y] <= 4, sin(2*x)*cos(y) + sin(x*y)*cos(x - y));";
    const leadline_result *result = explain_script(state, SCRIPT, "explain=false", "")->result;
    int64_t nodes = leadline_result_nodes(result), steps = leadline_result_statistic(result, "lp_iterations");
    assert_true(nodes > 1 && leadline_result_series_length(result) == 0 && pool_count(result) == 0);
    result = explain_script(state, SCRIPT, "plot=true", "solved")->result;
    assert_int_equal(leadline_result_nodes(result), nodes);
    assert_int_equal(leadline_result_statistic(result, "lp_iterations"), steps);
    /* A script that the library runs writes no file unless the caller names one. */
    assert_contains(leadline_result_report(result), "<h2>The tree</h2>");
    assert_null(leadline_result_report_path(result));
}

static long legend_count(const char *page, const char *words) {
    const char *digit = strstr(page, words);
    long count = 0;
    for (digit = digit ? strstr(digit, "<b>") + strlen("<b>") : "<"; *digit != '<'; digit++)
        count = *digit == ',' ? count : 10 * count + (*digit - '0');
    return count;
}

/* Every split adds a leaf, and each node that was processed is a split or a leaf. */
static void the_picture_has_the_leaves_of_every_thread(void **state) {
    const leadline_result *result =
        explain_script(state, "sdpvar x y; optimize(-3 <= [x y] <= 3, sin(x + y) - sin(x)*cos(y) - cos(x)*sin(y));",
                       "plot=true threads=3 node_limit=6000", "not_closed")
            ->result;
    const char *page = leadline_result_report(result);
    long closed = legend_count(page, "closed by the bound") + legend_count(page, "infeasible or no better");
    assert_int_equal(leadline_result_statistic(result, "workers"), 3);
    assert_in_range(2 * closed + legend_count(page, "still open"), 5990, 6010);
}

static void every_accessor_takes_null(void **state) {
    (void)state;
    assert_null(leadline_result_explanation(NULL));
    assert_null(leadline_explanation_finding(NULL, 0));
    assert_null(leadline_result_pool(NULL, 0, NULL));
    assert_null(leadline_result_series(NULL, "bound"));
    assert_null(leadline_result_report(NULL));
    assert_string_equal(leadline_explanation_text(NULL), "");
    assert_string_equal(leadline_finding_name(NULL), "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        EXPLAINED_TEST(active_sides_come_with_their_multipliers),
        EXPLAINED_TEST(each_matrix_inequality_has_its_least_eigenvalue),
        EXPLAINED_TEST(the_pool_has_each_local_optimum_once),
        EXPLAINED_TEST(the_pool_is_in_order_and_holds_no_saddle_or_valley),
        EXPLAINED_TEST(a_pool_needs_no_explanation),
        EXPLAINED_TEST(explaining_leaves_the_solve_as_it_was),
        EXPLAINED_TEST(the_picture_has_the_leaves_of_every_thread),
        cmocka_unit_test(every_accessor_takes_null),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
