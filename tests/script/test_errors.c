/* What is outside the subset, or damaged, is an error with its line and column. */
#include "support/script.h"

#include "base/text.h"

static void syntax_errors_name_their_place(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"a = 1;\nb = [1 2\nc = 3;", "t.m:2:5: this [ is not closed"},
        {"a = (1 +\n2)", "t.m:1:5: this ( is not closed on its line"},
        {"a = '\u00e9' + 'b", "t.m:1:11: this string has no closing"},
        {"a = 2x", "t.m:1:5: this number is malformed"},
        {"for k = 1:2\na = k;", "t.m:1:1: this 'for' has no end"},
        {"a = 1; end", "t.m:1:8: expected a statement"},
        {"a = 1 +", "t.m:1:8: expected a value, but the script ends"},
        {"a + 1 = 2", "t.m:1:7: only a variable"},
        {"if a = 1, end", "to compare, write =="},
        {"% nothing\n", "the script is empty"},
        {"break", "belong in a loop"},
        {"function y = f(x)", "t.m:1:1: 'function' is outside the subset"},
        {"f = @(x) x", "t.m:1:5: function handles"},
        {"a = 1 \u2212 2", "t.m:1:7: found a typographic minus sign (U+2212): type a plain -"},
        {"a = \u2018b\u2019", "t.m:1:5: found a typographic quote (U+2018)"},
        {"a = 'b\u2019", "found a typographic quote (U+2019)"},
        {"sdpvar x\u00a0y", "t.m:1:8: found a no-break space (U+00A0)"},
        {"a = 1 \x96 2", "t.m:1:7: found an en dash"},
        {"gr\u00f6\u00dfe = 1", "t.m:1:3: the character \u00f6 is not ASCII"},
        {"a = \x01", "t.m:1:5: this character (byte 0x01)"},
    };
    assert_scripts_fail(cases, COUNT_OF(cases));
}

static void run_time_errors_name_their_place(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"a = 1;\n  b = ones(2,3) * ones(2,3);", "t.m:2:17:"},
        {"a = [1 2; 3];", "t.m:1:5:"},
        {"a = 1:3; a(4)", "t.m:1:11: index 4 is beyond the end of a 1x3 array"},
        {"a = 1:3; a(0)", "from 1 up, but is 0"},
        {"a = eye(2); a(1,:) = 1:3", "a 1x3 value does not fit a 1x2 part"},
        {"a = eye(2); a(7) = 1", "one index cannot make grow"},
        {"optimise([], 0)", "did you mean 'optimize'?"},
        {"eye(1,2,3)", "eye: it takes at most 2 arguments, not 3"},
        {"[a, b] = trace(1)", "it gives at most 1 value"},
        {"s.a = 1; s.b", "no field 'b'; it has a"},
        {"zeros(2,2,2)", "two dimensions"},
        {"error('bad %d', 3)", "t.m:1:1: bad 3"},
        {"sdpvar x; if x >= 0, end", "a condition must be numeric"},
        {"sdpvar x; fprintf('%g', x)", "value() gives its number"},
        {"sdpvar x y; F = [x >= 0, x -y >= 0];", "'a -b' is two elements"},
        {"sdpvar x; F = [x >= 0, 1 >= 2];", "no decision variable, and is false"},
        {"sdpvar x; x ~= 1", "~= is not a constraint"},
        {"x = sdpvar(2,1); optimize([], x)", "the objective must be a scalar"},
        {"sdpvar x y; optimize([isoutside([x + y <= 1, x >= 0]), -1 <= x <= 1], x)", "y"},
        {"sdpsettings('bmibnb.maxitr', 1)", "did you mean 'bmibnb.maxiter'?"},
        {"sdpsettings('solver', 'bmibnbb')", "did you mean 'bmibnb'?"},
    };
    assert_scripts_fail(cases, COUNT_OF(cases));
}

static void strict_inequalities_say_what_to_write(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"sdpvar x\nF = [x > 0];\noptimize(F, x)", "t.m:2:8: a strict inequality cannot be imposed: write >="},
        {"sdpvar x; F = (0 <= x < 1):'tag';", "t.m:1:23: a strict inequality cannot be imposed: write <="},
    };
    assert_scripts_fail(cases, COUNT_OF(cases));
}

static void complex_numbers_are_refused_by_name(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"a = 1 + 2i", "complex"},
        {"a = 2*j", "complex"},
        {"sqrt(-1)", "complex"},
        {"(-8)^(1/3)", "complex"},
        {"sdpvar(2,2,'hermitian','complex')", "complex"},
        {"eig([0 1; -1 0]) * 2", "complex"},
    };
    assert_scripts_fail(cases, COUNT_OF(cases));
}

static void nothing_outside_the_script_is_touched(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"system('true')", "runs no commands"},
        {"!true", "runs no commands"},
        {"save results", "writes no files"},
        {"fprintf(3, 'a')", "writes no files"},
        {"sdpsettings('known_solution', 'a.sol')", "may not name a file"},
    };
    assert_scripts_fail(cases, COUNT_OF(cases));
}

static void sizes_and_loops_are_limited(void **state) {
    (void)state;
    const ScriptCase cases[] = {
        {"zeros(1e5)", "too large"},
        {"a(1e12) = 1", "too large"},
        {"1:inf", "too large"},
        {"P = sdpvar(2); optimize(P^1e9 >= 0)", "degree is too high"},
        {"while 1, end", "t.m:1:1: the script's loops have taken more than"},
        {"c = 1; while 1, c = {c}; end", "nested more than"},
        {"fprintf('%99999999d', 1)", "width or precision"},
    };
    assert_scripts_fail(cases, COUNT_OF(cases));
    assert_scripts_print(&(ScriptCase){"P = sdpvar(2); P^1e9", "ans = 2x2 expression in decision variables\n"}, 1);
}

static const char *repeated(const char *piece) {
    enum { REPEATS = 5000, LONGEST_PIECE = 8 };
    static char text[REPEATS * LONGEST_PIECE];
    Text script = text_start(text, sizeof text);
    for (int i = 0; i < REPEATS; i++)
        text_append(&script, "%s", piece);
    text_append(&script, "1");
    return text;
}

static void nesting_is_limited_but_length_is_not(void **state) {
    (void)state;
    const char *const openers[] = {"(", "[", "{", "-", "a(", "if 1,"};
    for (int i = 0; i < COUNT_OF(openers); i++)
        assert_scripts_fail(&(ScriptCase){repeated(openers[i]), "nested more than 100 deep"}, 1);
    assert_scripts_print(&(ScriptCase){repeated("1+"), "ans = 5001\n"}, 1);
}

static const char SAMPLE[] =
    "x = sdpvar(2,1); P = sdpvar(2,2); A = [1 -2; 3 4]'; c = {A, 'a'}; s.f = 1:3;\n"
    "for k = 1:2, A(k,end+1) = c{1}(k)^2; end, A(:,3) = []; s.f(s.f > 1) = 0\n"
    "if any(A(:) > 2), fprintf('%d %s\\n', max(A, [], 2), num2str(eig(A(:,1:2)*A(:,1:2)'))); end\n"
    "F = [(-1 <= x <= 1):'box', cone(x, 2), cut(P >= 0)], V = vertex(F('box'))\n"
    "o = sdpsettings('bmibnb.maxiter', 9); optimize(F(1:2), sum(x), o); check(F), dual(F(1))\n";

static void assert_ends_cleanly(const char *text) {
    Transcript transcript;
    try_script(text, NULL, &transcript);
    if (transcript.error != LEADLINE_OK) {
        assert_true(transcript.error == LEADLINE_ERROR_INPUT || transcript.error == LEADLINE_ERROR_UNSUPPORTED);
        assert_memory_equal(transcript.message, "t.m:", strlen("t.m:"));
    }
}

static void cut_and_corrupted_scripts_end_cleanly(void **state) {
    (void)state;
    static const char DAMAGE[] = "()[]{}',;:.=<>+-*^~%\n 0129xAPFcs";
    Transcript transcript;
    run_script(SAMPLE, &transcript);
    Random random = {1};
    char text[sizeof SAMPLE];
    for (size_t place = 0; place < strlen(SAMPLE); place++) {
        memcpy(text, SAMPLE, sizeof SAMPLE);
        for (int trial = 0; trial < 8; trial++) {
            text[place] = DAMAGE[random_below(&random, (int)strlen(DAMAGE))];
            assert_ends_cleanly(text);
        }
        text[place] = '\0';
        assert_ends_cleanly(text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(syntax_errors_name_their_place),
        cmocka_unit_test(run_time_errors_name_their_place),
        cmocka_unit_test(strict_inequalities_say_what_to_write),
        cmocka_unit_test(complex_numbers_are_refused_by_name),
        cmocka_unit_test(nothing_outside_the_script_is_touched),
        cmocka_unit_test(sizes_and_loops_are_limited),
        cmocka_unit_test(nesting_is_limited_but_length_is_not),
        cmocka_unit_test(cut_and_corrupted_scripts_end_cleanly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
