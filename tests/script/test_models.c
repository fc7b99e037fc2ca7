/* Models in scripts, each with an answer that is derived by hand. */
#include "support/script.h"

static void variables_have_their_structure(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"P = sdpvar(2); Q = sdpvar(2,2,'full'); r = [issymmetric(P), issymmetric(Q)]", "[1 0]"},
        {"T = sdpvar(3,3,'toeplitz'); assign(T(:,1), 1:3); r = value(T)", "[1 2 3;2 1 2;3 2 1]"},
        {"S = sdpvar(2,2,'skew'); assign(S(1,2), 4); r = value(S)", "[0 4;-4 0]"},
        {"n = 3; sdpvar a b(n,1) c(2, 4); r = [size(a), size(b), size(c), value(a)]", "[1 1 3 1 2 4 NaN]"},
        {"u = sdpvar([1 2], [3 1]); r = [size(u{1}), size(u{2})]", "[1 3 2 1]"},
        {"sdpvar x; M = zeros(2); M(1,2) = x; assign(x, 3); r = value(det(M + [x 0; 1 x]))", "6"},
        {"x = intvar(2,1); b = binvar(1); optimize([x >= [0.5; -1.5], b >= 0.1], sum(x) + b); r = value([x; b])",
         "[1;-1;1]"},
        {"sdpvar x; optimize([integer(x), x >= 0.5], x); r = value(x)", "1"},
    };
    assert_scripts_give(cases, COUNT_OF(cases));
}

static void operators_reach_their_optima(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"x = sdpvar(2,1); optimize(cone(x, 5), [3 4]*x); r = round(value(x), 2)", "[-3;-4]"},
        {"x = sdpvar(2,1); optimize(cone([2; x]), x(1)); r = round(value(x(1)), 3)", "-2"},
        {"sdpvar x y; optimize(rcone(2, x, y), x + 2*y); r = round(value(x + 2*y), 3)", "4"},
        {"x = sdpvar(3,1); optimize([sos1(x), 0 <= x <= 1], -[2 1 3]*x); r = value(x)", "[0;0;1]"},
        {"x = sdpvar(3,1); optimize([sos2(x), 0 <= x <= 1], -[2 1 3]*x); r = value(x)", "[0;1;1]"},
        {"x = sdpvar(2,1); r = vertex([x >= 0, [1 2; 3 1]*x <= [8; 9]])", "[0 0 2 3;0 4 3 0]"},
        {"x = sdpvar(2,1); optimize(polytope([2 0 3; 0 2 3], x), x'*x); r = value(x)", "[1;1]"},
        {"x = sdpvar(2,1); optimize([isoutside([-1; -3] <= x <= [2; 3]), -9 <= x <= 9], x'*x); r = round(value(x), 2)",
         "[-1;0]"},
        {"z = sdpvar(2,1); S = starpolygon([4 1 0 -1 0], [0 1 4 0 -1], z); optimize([S, z(1) == 2], -z(2)); r = "
         "value(z(2))",
         "0.6667"},
        {"sdpvar x; optimize([], x + 9*invpos(x)); r = round(value(x + 9/x), 2)", "6"},
        {"x = sdpvar(4,1); optimize(sum(x) == 1, -entropy(x)); r = round(value(entropy(x))/log(4), 3)", "1"},
        {"x = sdpvar(2,1); optimize(sum(x) == 0, logsumexp(x)); r = round(value(logsumexp(x))/log(2), 3)", "1"},
    };
    assert_scripts_give(cases, COUNT_OF(cases));
}

static void special_functions_have_their_values_and_optima(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"r = [sec(1) csc(1) cot(1) sech(1) csch(1) coth(1)]", "[1.851 1.188 0.6421 0.6481 0.8509 1.313]"},
        {"r = [asec(2) acsc(2) acot([2 0]) asech(0.5) acsch(2) acoth(2)]",
         "[1.047 0.5236 0.4636 1.571 1.317 0.4812 0.5493]"},
        {"r = [logistic(1) erfc(1) erfcx(1) erfinv(0.5) erfcinv(0.1)]", "[0.7311 0.1573 0.4276 0.4769 1.163]"},
        {"r = [gamma([5 -0.5]) gammaln(3) psi(1) expint(1) lambertw(1)]", "[24 -3.545 0.6931 -0.5772 0.2194 0.5671]"},
        {"r = [slog(1) softplus(1) xexp(2) pow2(3) pow10(2) normcdf(1) norminv(0.975)]",
         "[0.6931 1.313 14.78 8 100 0.8413 1.96]"},
        {"r = [plog([2 6]) pexp(2, 6) crossentropy([0 2], [0 3]) kullbackleibler([0 2], 1)]",
         "[2.197 40.17 -2.197 1.386]"},
        {"r = interp1([0 1 3], [2 4 0], [-1 0 0.5 2 3])", "[NaN 2 3 2 0]"},
        {"x = sdpvar(3,1); h = kullbackleibler(x, 1:3); optimize(sum(x) == 1, h); r = round(value(h)/log(6), 3)", "-1"},
        {"y = sdpvar(3,1); h = crossentropy([0 1 3], y); optimize(sum(y) == 4, h); r = round(value(h)/log(27), 3)",
         "-1"},
        {"sdpvar p; optimize(norminv(p) >= 1.96, p); r = value(p)", "0.975"},
        {"x = sdpvar(2,1); f = interp1(0:4, [3 0 2 -1 5], x, 'sos2'); optimize(sum(x) == 4.5, sum(f)); r = value(1 + "
         "sum(f))",
         "1"},
    };
    assert_scripts_give(cases, COUNT_OF(cases));
    const ScriptCase errors[] = {
        {"sdpvar x; interp1(1:3, 1:2, x)", "vectors of one length"},
        {"sdpvar x; interp1(1:3, 1:3, x, 'spline')", "'spline' is not supported"},
        {"pexp(1:3)", "a vector of the two"},
        {"asec(0.5)", "is complex"},
        {"sdpvar x; blackbox(x)", "known only by its values"},
    };
    assert_scripts_fail(errors, COUNT_OF(errors));
}

/* The follower takes y = min(x, 2). The leader's cost is then least at (4, 2). In the second, y = x². */
static void kkt_gives_a_bilevel_problem(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"sdpvar x y; [K, d] = kkt(y <= 2, (y - x)^2, x); optimize([K, 0 <= x <= 5], (x - 4)^2 + (y - 1)^2); r = "
         "round(value([x y d.dual]), 1)",
         "[4 2 4]"},
        {"sdpvar x y; optimize([kkt(y >= x^2, y, x), -2 <= x <= 2], x - y); r = value([x y])", "[-2 4]"},
    };
    assert_scripts_give(cases, COUNT_OF(cases));
}

static void solutions_can_be_examined(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"sdpvar x y; F = [x + y >= 2, x == 3*y]; optimize(F, 2*x + 6*y); r = [dual(F(1)), dual(F(2))]", "[3 1]"},
        {"x = sdpvar(2,1); F = [(x >= [1; -1]):'low', x <= 5]; optimize(F, x'*x); r = dual(F('low'))", "[2;0]"},
        {"sdpvar t; F = [t 1; 1 t] >= 0; optimize(F, t); r = round(dual(F), 3)", "[0.5 -0.5;-0.5 0.5]"},
        {"sdpvar x; assign(x, 3); r = check([x >= 1, x == 5, [x 1; 1 x] >= 0, cone(x, 2)])", "[2;-2;2;-1]"},
        {"sdpvar x; a = optimize([x >= 1, x <= 0]); b = optimize(x <= 0, x); c = optimize(x >= 0, x); r = [a.problem "
         "b.problem c.problem]",
         "[1 2 0]"},
        {"sdpvar x y; optimize(x >= 1, x); optimize(y >= 2, y); r = value([x y])", "[1 2]"},
        {"sdpvar x; s = optimize(-1 <= x <= 2, -x^2, sdpsettings('savesolveroutput', 1)); r = "
         "s.solveroutput.solution_hist(end)",
         "2"},
        {"sdpvar x; r = []; for start = [-3 3], assign(x, start); optimize([], (x^2 - 4)^2, sdpsettings('solver', "
         "'sqp', 'warmstart', 1)); r(end+1) = value(x); end",
         "[-2 2]"},
        {"sdpvar x; assign(x, -9); optimize([], cos(x), sdpsettings('solver', 'fmincon', 'usex0', 1)); r = value(x)/pi",
         "-3"},
        {"sdpvar x; F = set(0 < x < 4) + lmi(x > 1); optimize(F, x); r = double(x)", "1"},
        {"sdpvar x; solvesdp(set([x 2; 2 x]), x); r = double(x)", "2"},
    };
    assert_scripts_give(cases, COUNT_OF(cases));
}

static Transcript transcript;

/* The poles are −1 ± 2i. */
static void bisection_finds_the_decay_rate(void **state) {
    (void)state;
    run_script("A = [0 1; -5 -2]; P = sdpvar(2); sdpvar t; bisection([P >= eye(2), A'*P + P*A <= -2*t*P], -t);",
               &transcript);
    assert_near(transcript.objective, -1.0, 2e-4);
    assert_in_range(transcript.sdp_solves, 1, 39);
}

static void a_solve_has_only_its_own_variables(void **state) {
    (void)state;
    run_script("x = sdpvar(9,1); optimize(x >= 0, sum(x)); optimize(x(2) >= 1, x(2));", &transcript);
    assert_int_equal(transcript.solves, 2);
    assert_int_equal(transcript.entries, 1);
}

static void the_callers_options_override_the_scripts(void **state) {
    (void)state;
    const char *text =
        "sdpvar x; o = sdpsettings; o.solver = 'sqp'; o.usex0 = 1; assign(x, -1); optimize(-1 <= x <= 2, -x^2, o);";
    run_script(text, &transcript);
    assert_near(transcript.objective, -1.0, 1e-9);
    leadline_options *options = leadline_options_create();
    assert_int_equal(leadline_options_set(options, "solver", "auto"), LEADLINE_OK);
    try_script(text, options, &transcript);
    leadline_options_destroy(options);
    assert_near(transcript.objective, -4.0, 1e-6);
}

static int stop_at_text(void *data, const char *text) {
    (void)text;
    return ++*(int *)data;
}

static int stop_at_progress(void *data, const leadline_progress *progress) {
    (void)progress;
    return ++*(int *)data;
}

static void a_callback_ends_the_script(void **state) {
    (void)state;
    int calls = 0;
    const leadline_script_callbacks callbacks[] = {{.solver.data = &calls, .print = stop_at_text},
                                                   {.solver = {.data = &calls, .progress = stop_at_progress}}};
    leadline_script *script = leadline_script_create();
    for (int i = 0; i < COUNT_OF(callbacks); i++) {
        assert_int_equal(leadline_script_run_text(script, "t.m", "while 1, disp(1), end", NULL, &callbacks[i]),
                         LEADLINE_OK);
        assert_int_equal(calls, i + 1);
        assert_null(leadline_script_result(script));
    }
    leadline_script_destroy(script);
}

static void what_is_skipped_gets_one_note(void **state) {
    (void)state;
    run_script("for k = 1:3\n"
               "  h = plot(nothing); set(h, 'color', 'red'); hold on\n"
               "  sdpsettings('solver', 'gurobi', 'gurobi.MIPGap', 0, 'bmibnb.vartol', 1);\n"
               "  sdpvar(2,2,'full') >= 0;\n"
               "end",
               &transcript);
    const char *const parts[] = {"t.m:2:7: plot is skipped",
                                 "set is skipped",
                                 "hold is skipped",
                                 "'gurobi' is not used",
                                 "'gurobi.mipgap' has no counterpart",
                                 "'bmibnb.vartol' has no counterpart",
                                 "t.m:4:22: this square matrix is not symmetric"};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(transcript.notes, parts[i]);
        assert_null(strstr(strstr(transcript.notes, parts[i]) + 1, parts[i]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(variables_have_their_structure),
        cmocka_unit_test(operators_reach_their_optima),
        cmocka_unit_test(special_functions_have_their_values_and_optima),
        cmocka_unit_test(kkt_gives_a_bilevel_problem),
        cmocka_unit_test(solutions_can_be_examined),
        cmocka_unit_test(bisection_finds_the_decay_rate),
        cmocka_unit_test(a_solve_has_only_its_own_variables),
        cmocka_unit_test(the_callers_options_override_the_scripts),
        cmocka_unit_test(a_callback_ends_the_script),
        cmocka_unit_test(what_is_skipped_gets_one_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
