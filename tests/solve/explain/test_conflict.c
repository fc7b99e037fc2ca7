/* Conflicts and relaxations of models that are built through the C API, confirmed by solving again. */
#include "api/model.h"
#include "support/conflict_check.h"
#include "support/public_model.h"

enum { PLANTED_VARIABLES = 40, PLANTED_ROWS = 500 };

static const leadline_explanation *explain(leadline_model *model, const char *name, const char *value) {
    leadline_options *options = leadline_options_create();
    assert_int_equal(leadline_options_set(options, "explain", "true"), LEADLINE_OK);
    assert_int_equal(leadline_options_set(options, name, value), LEADLINE_OK);
    assert_succeeds(model, leadline_model_solve(model, options, NULL));
    leadline_options_destroy(options);
    return leadline_result_explanation(leadline_model_result(model));
}

static void confirm(void *data) {
    leadline_model *model = data;
    const leadline_explanation *explanation = leadline_result_explanation(leadline_model_result(model));
    const char *fault = conflict_fault(api_model_scratch(model), model->model, explanation);
    if (!fault && count_findings(explanation, "relaxation") > 0)
        fault = relaxation_fault(api_model_scratch(model), model->model, explanation);
    if (fault)
        fail_msg("%s:\n%s", fault, leadline_explanation_text(explanation));
}

static const leadline_explanation *find_confirmed_conflict(leadline_model *model, int count) {
    const leadline_explanation *explanation = explain(model, "threads", "1");
    assert_true(leadline_explanation_conflict_is_minimal(explanation));
    assert_int_equal(count_findings(explanation, "conflict"), count);
    assert_succeeds(model, api_model_call(model, confirm, model));
    return explanation;
}

static leadline_expr random_body(Random *random, const leadline_expr *x, int count, bool is_nonlinear) {
    leadline_expr terms[3];
    double weights[3];
    for (int k = 0; k < 3; k++) {
        terms[k] = x[random_below(random, count)];
        weights[k] = random_below(random, 2) ? 1 + random_below(random, 3) : -1 - random_below(random, 3);
    }
    if (is_nonlinear)
        terms[0] = leadline_multiply(terms[0], x[random_below(random, count)]);
    return leadline_sum(x[0].model, 0.0, 3, terms, weights);
}

/* Any two of the three hold at a point of the unit box, where the other rows are slack. */
static void plant(leadline_model *model, Random *random, bool is_nonlinear, const int rows[3]) {
    leadline_expr x[PLANTED_VARIABLES];
    for (int j = 0; j < PLANTED_VARIABLES; j++)
        x[j] = add_public_variable(model, LEADLINE_CONTINUOUS, -50.0, 50.0);
    leadline_expr square = leadline_add(leadline_multiply(x[3], x[3]), leadline_multiply(x[17], x[17]));
    const leadline_expr linear[] = {leadline_subtract(x[3], x[17]), leadline_subtract(x[17], x[29]),
                                    leadline_subtract(x[29], x[3])};
    const leadline_expr curved[] = {leadline_subtract(leadline_multiply(x[3], x[17]), x[29]), x[29],
                                    leadline_subtract(leadline_constant(model, 0.4), square)};
    for (int i = 0, k = 0; i < PLANTED_ROWS; i++) {
        if (k < 3 && i == rows[k])
            leadline_model_add_constraint(model, 0.1, is_nonlinear ? curved[k++] : linear[k++], INFINITY, "planted");
        else
            leadline_model_add_constraint(model, -INFINITY,
                                          random_body(random, x, PLANTED_VARIABLES, is_nonlinear && i % 4 == 0),
                                          random_real(random, 9.0, 12.0), NULL);
    }
}

static void three_constraints_planted_among_500_are_found_exactly(void **state) {
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        Random random = {(uint64_t)trial};
        const int rows[] = {random_below(&random, 160), 160 + random_below(&random, 170),
                            330 + random_below(&random, 170)};
        leadline_model *model = leadline_model_create();
        plant(model, &random, trial % 2, rows);
        const leadline_explanation *explanation = find_confirmed_conflict(model, 3);
        for (int k = 0; k < 3; k++) {
            assert_int_equal(leadline_finding_index(leadline_explanation_finding(explanation, k)), rows[k]);
            assert_string_equal(leadline_finding_name(leadline_explanation_finding(explanation, k)), "planted");
        }
        leadline_model_destroy(model);
    }
}

/* Without its bounds a nonconvex subset may stay undecided, and the explanation must then say so. */
static void random_models_have_confirmed_conflicts(void **state) {
    (void)state;
    int minimal = 0, infeasible = 0;
    for (int trial = 0; trial < 90; trial++) {
        Random random = {(uint64_t)trial};
        leadline_model *model = leadline_model_create();
        leadline_expr x[4];
        for (int j = 0; j < 4; j++)
            x[j] = add_public_variable(model, trial % 3 == 1 && j < 2 ? LEADLINE_INTEGER : LEADLINE_CONTINUOUS, -2, 3);
        for (int i = 0; i < 7; i++) {
            double side = random_real(&random, -3.0, 3.0);
            leadline_model_add_constraint(model, side, random_body(&random, x, 4, trial % 3 == 2 && i % 2),
                                          i == 0 ? side : INFINITY, NULL);
        }
        const leadline_explanation *explanation = explain(model, "time_limit", "1");
        if (leadline_result_status(leadline_model_result(model)) == LEADLINE_INFEASIBLE) {
            assert_succeeds(model, api_model_call(model, confirm, model));
            infeasible++;
            minimal += leadline_explanation_conflict_is_minimal(explanation);
        }
        leadline_model_destroy(model);
    }
    assert_true(infeasible >= 30 && minimal >= infeasible - 3);
}

static void bounds_that_leave_no_value_conflict(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_public_variable(model, LEADLINE_CONTINUOUS, 0.0, 1.0);
    add_public_variable(model, LEADLINE_INTEGER, 0.25, 0.5);
    leadline_model_add_constraint(model, 0.5, x, 1.0, NULL);
    const leadline_explanation *explanation = find_confirmed_conflict(model, 3);
    assert_string_equal(leadline_finding_side(leadline_explanation_finding(explanation, 0)), "integer");
    assert_near(leadline_finding_value(leadline_explanation_finding(explanation, 3)), 0.25, 1e-9);

    leadline_model_set_variable_bounds(model, 1, 3.0, 1.0);
    assert_contains(leadline_explanation_text(find_confirmed_conflict(model, 2)), "comes to 2:");
    leadline_model_set_variable_bounds(model, 1, 1.0, 3.0);
    leadline_model_set_constraint_bounds(model, 0, 0.75, 0.25);
    find_confirmed_conflict(model, 1);
}

static void an_ordered_set_is_a_member(void **state) {
    leadline_model *model = *state;
    for (int j = 0; j < 3; j++)
        add_public_variable(model, LEADLINE_CONTINUOUS, j == 1 ? 0.0 : 1.0 + j, 9.0);
    leadline_model_add_ordered_set(model, 2, 0, 3, (int[]){0, 1, 2}, NULL);
    const leadline_explanation *explanation = find_confirmed_conflict(model, 3);
    assert_string_equal(leadline_finding_subject(leadline_explanation_finding(explanation, 0)), "ordered_set");
    assert_contains(leadline_explanation_text(explanation), "x[0]  by 1  becomes x[0] >= 0");
}

static void the_domain_of_the_objective_is_a_member(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_public_variable(model, LEADLINE_CONTINUOUS, -5.0, -1.0);
    leadline_model_set_objective(model, LEADLINE_MINIMIZE, leadline_unary(LEADLINE_SQRT, x));
    assert_contains(leadline_explanation_text(find_confirmed_conflict(model, 2)), "objective  sqrt(x[0]) is defined");
}

static void a_matrix_inequality_is_a_member_under_its_name(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_public_variable(model, LEADLINE_CONTINUOUS, -9.0, 9.0), two = leadline_constant(model, 2.0);
    leadline_matrix matrix = leadline_matrix_of(model, 2, 2, (leadline_expr[]){x, two, two, x});
    assert_succeeds(model, leadline_model_impose(model, leadline_semidefinite(matrix), "stability"));
    leadline_model_add_constraint(model, -INFINITY, leadline_add(x, x), 3.0, "effort");
    const leadline_explanation *explanation = find_confirmed_conflict(model, 2);
    assert_true(leadline_explanation_relaxation_is_least(explanation));
    assert_contains(leadline_explanation_text(explanation), "stability  by 0.5 times the identity");
}

static void without_time_the_whole_model_is_the_conflict(void **state) {
    leadline_model *model = *state;
    plant(model, &(Random){0}, true, (int[]){1, 2, 3});
    const leadline_explanation *explanation = explain(model, "explain_time_limit", "0");
    assert_false(leadline_explanation_conflict_is_minimal(explanation));
    assert_int_equal(count_findings(explanation, "conflict"), PLANTED_ROWS + 2 * PLANTED_VARIABLES);
    assert_contains(leadline_explanation_text(explanation), "The set is not minimal");
    assert_succeeds(model, api_model_call(model, confirm, model));
}

static void a_lack_of_memory_leaves_nothing_behind(void **state) {
    leadline_model *model = *state;
    leadline_expr x = add_public_variable(model, LEADLINE_INTEGER, 0.0, 9.0);
    leadline_model_add_constraint(model, 5.0, leadline_multiply(x, x), 8.0, NULL);
    leadline_options *options = leadline_options_create();
    leadline_options_set(options, "explain", "true");
    Context *context = &model->handle.context;
    int unexplained = 0;
    for (int64_t step = 1; step == 1 || context->allocations >= context->failing_allocation; step += 11) {
        context->failing_allocation = context->allocations + step;
        leadline_error error = leadline_model_solve(model, options, NULL);
        assert_true(error == LEADLINE_OK || error == LEADLINE_ERROR_MEMORY);
        unexplained += error == LEADLINE_OK && !leadline_result_explanation(leadline_model_result(model));
    }
    context->failing_allocation = 0;
    leadline_options_destroy(options);
    assert_true(unexplained > 0);
    find_confirmed_conflict(model, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_constraints_planted_among_500_are_found_exactly),
        cmocka_unit_test(random_models_have_confirmed_conflicts),
        MODEL_TEST(bounds_that_leave_no_value_conflict),
        MODEL_TEST(an_ordered_set_is_a_member),
        MODEL_TEST(the_domain_of_the_objective_is_a_member),
        MODEL_TEST(a_matrix_inequality_is_a_member_under_its_name),
        MODEL_TEST(without_time_the_whole_model_is_the_conflict),
        MODEL_TEST(a_lack_of_memory_leaves_nothing_behind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
