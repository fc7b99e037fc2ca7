/* Bound tightening and multistart in several threads, at the root of a model that is large enough for them. */
#include <stdio.h>

#include "support/long_search.h"
#include "support/program.h"

enum { COUNT = 60, ROWS = 40, PRODUCTS = 6 };

static double known_value(int variable) {
    return 1.0 + 0.1 * (variable % 7);
}

/* Bilinear equations that hold at a known point, and an objective that is least there, or one that is hard to prove. */
static void write_model_and_point(const char *objective) {
    Random random = {11};
    FILE *model = fopen("model.lp", "w"), *point = fopen("point", "w");
    assert_true(model && point);
    (void)fprintf(model, "Minimize\n cost: %s\nSubject To\n", objective);
    for (int i = 0; i < ROWS; i++) {
        double side = 0.0;
        (void)fprintf(model, " row%d: [", i);
        for (int k = 0; k < PRODUCTS; k++) {
            int left = (i + 3 * k) % COUNT, right = (left + 1 + random_below(&random, 9)) % COUNT;
            int weight = (1 + random_below(&random, 5)) * (k % 2 ? -1 : 1);
            (void)fprintf(model, " %+d x%d * x%d", weight, left, right);
            side += weight * known_value(left) * known_value(right);
        }
        (void)fprintf(model, " ] = %.17g\n", side);
    }
    (void)fputs("Bounds\n", model);
    for (int j = 0; j < COUNT; j++) {
        (void)fprintf(model, " %.17g <= x%d <= %.17g\n", known_value(j) - (j == 0 ? 0.0 : 0.5), j,
                      known_value(j) + 0.4);
        (void)fprintf(point, "x%d %.17g\n", j, known_value(j));
    }
    (void)fputs("End\n", model);
    assert_int_equal(fclose(model) | fclose(point), 0);
}

/* With no heuristics there is no incumbent, and the tracer follows the known point through every lane's bounds. */
static void tightening_is_shared_and_keeps_the_known_point(void **state) {
    (void)state;
    write_model_and_point("x0");
    const char *settings = "threads=3 node_limit=1 uppersolver=none known_solution=point";
    Found first = solve_with("model.lp", settings), second = solve_with("model.lp", settings);
    assert_int_equal(first.workers, 1);
    assert_at_most((double)first.critical_work, 0.9 * (double)first.work);
    assert_int_equal(second.work, first.work);
    assert_at_most(first.bound, known_value(0));
}

static void a_large_root_tries_several_starts_at_once(void **state) {
    (void)state;
    write_model_and_point("x5 - x9 + x14 - x20 + x26 - x31");
    const char *settings = "threads=3 node_limit=1 lpreduce=off";
    Found first = solve_with("model.lp", settings), second = solve_with("model.lp", settings);
    assert_true(first.critical_work < first.work);
    assert_int_equal(second.work, first.work);
    assert_near(second.objective, first.objective, 0.0);
}

static void the_ends_of_a_bmi_are_pursued_at_once(void **state) {
    (void)state;
    put_file("bmi.m", "x = sdpvar(3,1); y = sdpvar(3,1); t = sdpvar(1); M = zeros(5);\n"
                      "for i = 1:3\n"
                      "  for j = 1:3\n"
                      "    M = M + x(i)*y(j)*2*round(4*sin((1:5)'*(1:5)*(i + 3*j) + i*i));\n"
                      "  end\n"
                      "  M = M + (x(i) - 2*y(4-i))*round(3*cos((1:5)'*(1:5)*i));\n"
                      "  M = M + (x(i) + 0.5)*y(i)*(i - 2.5)*eye(5);\n"
                      "end\n"
                      "optimize([M <= t*eye(5), -1 <= x <= 2, -2 <= y <= 1], t);\n");
    Found alone = solve_with("bmi.m", "threads=1"), shared = solve_with("bmi.m", "threads=2");
    assert_proved(shared, alone.objective);
    assert_at_most((double)shared.critical_work, 0.9 * (double)shared.work);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tightening_is_shared_and_keeps_the_known_point),
        cmocka_unit_test(a_large_root_tries_several_starts_at_once),
        cmocka_unit_test(the_ends_of_a_bmi_are_pursued_at_once),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
