/* The members of a script's conflicts are the user's own constraints, under the user's own words. */
#include "support/explained.h"

static void constraints_go_by_tag_or_by_line_and_text(void **state) {
    Explained *explained = explain_script(state,
                                          "sdpvar x y z\r\n"
                                          "F = [(x - y >= 1):'lead' x<=9 y - ... a comment, with a comma\r\n"
                                          "     z >= 1];\r\n"
                                          "F = F + set(z > max(x, -5));\r\n"
                                          "optimize(F);",
                                          "", "infeasible");
    assert_findings(explained, "conflict", "lead | line 2: x - y >= 1\nline 2: y - z >= 1\nline 4: z > max(x, -5)");
}

static void an_entry_and_a_turn_of_a_loop_are_spelt_out(void **state) {
    Explained *explained = explain_script(state,
                                          "x = sdpvar(4,1); F = [0 <= x <= [9;9;9;1]];\n"
                                          "for i = 1:3, F = [F, x(i) + 2*(i == 3) <= x(i+1)]; end\n"
                                          "optimize(F);",
                                          "", "infeasible");
    assert_findings(explained, "conflict",
                    "line 1: 0 <= x <= [9;9;9;1] | entry 3: x(3) >= 0\n"
                    "line 1: 0 <= x <= [9;9;9;1] | entry 4: x(4) <= 1\n"
                    "line 2: x(i) + 2*(i == 3) <= x(i+1) | x(3) - x(4) <= -2");
}

static void a_weaker_bound_counts_in_the_relaxation(void **state) {
    Explained *explained =
        explain_script(state, "sdpvar x y; optimize([x >= 5, x >= 3, 1.5*(x + y) <= 0, 10*y == 0]);", "", "infeasible");
    assert_findings(explained, "relaxation",
                    "line 1: 1.5*(x + y) <= 0 | by 4.5; becomes 1.5*x + 1.5*y <= 4.5\n"
                    "line 1: x >= 5 | by 2; becomes x >= 3");
}

static void an_operator_is_one_member(void **state) {
    Explained *explained = explain_script(
        state, "x = sdpvar(2,1); optimize([polytope([0 1 0; 0 0 1], x), sum(x) >= 2]);", "", "infeasible");
    assert_findings(explained, "conflict", "line 1: polytope([0 1 0; 0 0 1], x)\nline 1: sum(x) >= 2");

    explain_script(state, "X = sdpvar(2,2,'full'); optimize([norm(X) <= 1, X(1,2) == 3, X(2,1) >= 0]);", "",
                   "infeasible");
    assert_findings(explained, "conflict", "line 1: norm(X) <= 1\nline 1: X(1,2) == 3");
}

/* Its big-M rows imply x >= 1 and x <= 3, which must not pass for part of it. */
static void a_disjunction_does_not_hide_the_bounds_that_it_needs(void **state) {
    Explained *explained =
        explain_script(state, "sdpvar x; optimize([isoutside([x >= 0, x <= 5]), x >= 1, x <= 3]);", "", "infeasible");
    assert_findings(explained, "conflict", "line 1: isoutside([x >= 0, x <= 5])\nline 1: x >= 1\nline 1: x <= 3");
    assert_near(leadline_finding_value(finding_with(explained, "relaxation", "by 1")), 1.0, 1e-6);
}

static void a_binary_keeps_its_range_in_the_relaxation(void **state) {
    Explained *explained = explain_script(state, "binvar a b; optimize(10*(a + b) >= 25);", "", "infeasible");
    assert_findings(explained, "conflict", "line 1: 10*(a + b) >= 25\na | a is binary\nb | b is binary");
    assert_findings(explained, "relaxation", "line 1: 10*(a + b) >= 25 | by 5; becomes 10*a + 10*b >= 20");
}

static void a_bilinear_matrix_inequality_conflicts(void **state) {
    Explained *explained = explain_script(state,
                                          "A = [1 0; 0 -1]; B = [1; 0]; P = sdpvar(2,2); K = sdpvar(1,2);\n"
                                          "C = A + B*K; optimize([P >= eye(2), C'*P + P*C <= 0, -0.5 <= K <= 4]);",
                                          "explain_time_limit=2", "infeasible");
    finding_with(explained, "conflict", "line 2: P >= eye(2)");
    finding_with(explained, "conflict", "line 2: C'*P + P*C <= 0");
    finding_with(explained, "conflict", "K(1) >= -0.5");
}

static void no_relaxation_mends_a_domain(void **state) {
    Explained *explained =
        explain_script(state, "sdpvar x; optimize([sqrt(x - 2) <= 9, log(1 - x) <= 9]);", "", "infeasible");
    assert_true(leadline_explanation_conflict_is_minimal(explained->explanation));
    assert_null(leadline_explanation_point(explained->explanation));
    finding_with(explained, "note", "domains of functions");
}

static void a_local_verdict_is_checked(void **state) {
    static const char SCRIPT[] = "sdpvar x; assign(x, -1);\n"
                                 "optimize([x^3 - 3*x >= 3, -9 <= x <= 9], x^2, sdpsettings('usex0', 1));";
    Explained *explained = explain_script(state, SCRIPT, "solver=sqp sqp_restarts=0", "infeasible");
    assert_int_equal(leadline_result_status(explained->result), LEADLINE_LOCALLY_INFEASIBLE);
    assert_findings(explained, "conflict", "");
    finding_with(explained, "note", "The model is feasible");
    assert_at_most(2.1, leadline_explanation_point(explained->explanation)[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        EXPLAINED_TEST(constraints_go_by_tag_or_by_line_and_text),
        EXPLAINED_TEST(an_entry_and_a_turn_of_a_loop_are_spelt_out),
        EXPLAINED_TEST(a_weaker_bound_counts_in_the_relaxation),
        EXPLAINED_TEST(an_operator_is_one_member),
        EXPLAINED_TEST(a_disjunction_does_not_hide_the_bounds_that_it_needs),
        EXPLAINED_TEST(a_binary_keeps_its_range_in_the_relaxation),
        EXPLAINED_TEST(a_bilinear_matrix_inequality_conflicts),
        EXPLAINED_TEST(no_relaxation_mends_a_domain),
        EXPLAINED_TEST(a_local_verdict_is_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
