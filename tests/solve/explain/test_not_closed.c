/* What is said of a search that stops early, each on a model where the cause is known. */
#include "support/conflict_check.h"
#include "support/explained.h"

/* Presolve puts u in the place of v, or the other way round. */
static void the_gap_is_traced_to_its_constraint(void **state) {
    Explained *explained = explain_script(
        state,
        "sdpvar a b t u v; x = sdpvar(6,1);\n"
        "F = [-3 <= x <= 3, -1 <= [a b] <= 1, -3 <= u <= 3, v == 2*u + 1, (a*b <= 0.9):'easy'];\n"
        "F = [F, (t >= sin(v*x(1))*cos(v*x(2)) - sin(v*x(1) + v*x(2)) + sum(sin(x*v).*cos(x*v + x))):'hard'];\n"
        "optimize(F, t + 1e-3*a);",
        "node_limit=40", "not_closed");
    const leadline_finding *term = finding_with(explained, "gap_term", "");
    assert_contains(leadline_finding_text(term), "in hard");
    assert_string_equal(leadline_finding_subject(term), "constraint");
    assert_true(leadline_finding_value(term) > 0.03 && leadline_finding_value(term) <= 1.0);
    assert_null(strstr(leadline_explanation_text(explained->explanation), "easy"));
    assert_int_equal(count_findings(explained->explanation, "wide_variable"), 0);
}

static void a_variable_without_bounds_is_named(void **state) {
    Explained *explained = explain_script(state,
                                          "sdpvar a b c; t = [-5 -3 -1 1 3 5]; y = [127 151 379 421 460 426];\n"
                                          "optimize(-5 <= c <= 5, sum((y - a - b*exp(c*t)).^2));",
                                          "node_limit=300", "not_closed");
    assert_true(isinf(leadline_finding_value(finding_with(explained, "wide_variable", "in [-inf, inf]"))));
    assert_string_equal(leadline_finding_name(finding_with(explained, "wide_variable", "")), "b");
    assert_string_equal(leadline_finding_name(finding_with(explained, "stall", "")), "bound");
    finding_with(explained, "gap_term", "in the objective");
}

static const char MARKET_SPLIT[] =
    "x = binvar(24,1); sdpvar y z; A = mod((1:3)'.^2*(1:24).^3 + (1:3)'*(1:24)*37, 97);\n"
    "F = [A*x == floor(sum(A, 2)/2), 0 <= [y z] <= 5];\n"
    "F = [F, (y <= 1e6*x(1)):'switch', (1e-5*y + 1e4*z <= 1):'units', y + z <= 9*x(2)];\n"
    "optimize(F, -y);";

static void a_search_without_a_point_blames_the_point(void **state) {
    Explained *explained = explain_script(state, MARKET_SPLIT, "node_limit=20", "not_closed");
    const leadline_finding *stall = finding_with(explained, "stall", "");
    assert_string_equal(leadline_finding_name(stall), "point");
    assert_contains(leadline_finding_text(stall), "none was found");
    finding_with(explained, "branching", "x(");
}

static void big_ms_and_bad_scales_are_listed(void **state) {
    Explained *explained = explain_script(state, MARKET_SPLIT, "node_limit=2", "not_closed");
    assert_findings(explained, "big_m", "switch | M = 1e+06 on x(1); line 3: y <= 1e6*x(1)");
    assert_findings(explained, "scaling", "units | coefficients from 1e-05 to 1e+04; line 3: 1e-5*y + 1e4*z <= 1");
}

#define DECAY(normalisation)                                                                                           \
    "A = [0 1 0; 0 0 1; -1 -2 -1]; B = [0; 0; 1]; Q = sdpvar(3,3); K = sdpvar(1,3); sdpvar t; C = A + B*K;\n"          \
    "optimize([" normalisation ", C'*Q + Q*C <= -2*t*Q, -5 <= K <= 5, 0 <= t <= 9], -t);"

static void a_homogeneous_inequality_wants_a_trace(void **state) {
    Explained *explained = explain_script(state, DECAY("Q >= eye(3)"), "node_limit=0", "not_closed");
    const leadline_finding *finding = finding_with(explained, "homogeneous", "trace(Q) == 1");
    assert_string_equal(leadline_finding_name(finding), "line 2: C'*Q + Q*C <= -2*t*Q");
    assert_near(leadline_finding_value(finding), 6.0, 0.0);

    explain_script(state, DECAY("Q >= 0, trace(Q) == 1"), "node_limit=0", "not_closed");
    assert_findings(explained, "homogeneous", "");
}

static void a_cutoff_and_an_undefined_start_are_noted(void **state) {
    finding_with(
        explain_script(state, "sdpvar x y; optimize([x*y == 1, 0 <= [x y] <= 9], x + y);", "cutoff=1", "not_closed"),
        "note", "cutoff");
    finding_with(explain_script(state, "sdpvar x; optimize(log(-1 - x^2) <= 1, x);", "solver=sqp", "not_closed"),
                 "note", "in line 1: log(-1 - x^2) <= 1 is undefined");
}

static void the_history_is_monotone_and_ends_at_the_result(void **state) {
    Explained *explained = explain_script(state, MARKET_SPLIT, "node_limit=400", "not_closed");
    int count = leadline_result_series_length(explained->result);
    const double *seconds = leadline_result_series(explained->result, "seconds");
    const double *nodes = leadline_result_series(explained->result, "nodes");
    assert_in_range(count, 100, 400);
    for (int k = 1; k < count; k++)
        assert_true(seconds[k] >= seconds[k - 1] && nodes[k] >= nodes[k - 1]);
    assert_near(nodes[count - 1], 400.0, 0.0);
    assert_near(leadline_result_series(explained->result, "bound")[count - 1], leadline_result_bound(explained->result),
                0.0);
    assert_at_most(1.0, leadline_result_series(explained->result, "open_nodes")[count - 1]);
    assert_null(leadline_result_series(explained->result, "none"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        EXPLAINED_TEST(the_gap_is_traced_to_its_constraint),
        EXPLAINED_TEST(a_variable_without_bounds_is_named),
        EXPLAINED_TEST(a_search_without_a_point_blames_the_point),
        EXPLAINED_TEST(big_ms_and_bad_scales_are_listed),
        EXPLAINED_TEST(a_homogeneous_inequality_wants_a_trace),
        EXPLAINED_TEST(a_cutoff_and_an_undefined_start_are_noted),
        EXPLAINED_TEST(the_history_is_monotone_and_ends_at_the_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
