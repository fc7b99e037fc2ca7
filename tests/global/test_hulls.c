/* Facets of multilinear hulls: valid at every point of a grid, and exact for one block. */
#include "support/cutting.h"
#include "support/enumeration.h"
#include "support/testing.h"

static void assert_rows_hold_on_grid(const Search *search, const Model *model) {
    const Lifted *lifted = search->lifted;
    const Lp *lp = search->relaxation->lp;
    double *x = first_box_point(search->arena, model), *point = ALLOCATE(search->arena, double, lifted->columns.count);
    double *values = ALLOCATE(search->arena, double, lifted->graph->nodes.count);
    do {
        lift_point(lifted, x, values, point);
        for (int i = 0; i < lp_row_count(lp); i++) {
            LpRow row = lp_row(lp, i);
            double activity = entries_dot(row.entries, row.count, point);
            assert_at_most(activity, row.upper + 1e-10);
            assert_at_most(row.lower - 1e-10, activity);
        }
    } while (next_box_point(model, 2, x));
}

static void no_facet_cuts_off_a_point(void **state) {
    const Interval ranges[] = {{-1.0, 2.0}, {0.5, 3.0}, {-4.0, -0.25}, {0.0, 1.0}};
    Random random = {23};
    int stronger = 0;
    for (int trial = 0; trial < 24; trial++) {
        Arena *arena = arena_create(*state);
        Model *model = model_create(arena);
        for (int j = 0; j < (trial % 2 ? 9 : 6); j++) {
            Interval range = ranges[trial % 2 ? 3 : random_below(&random, COUNT_OF(ranges))];
            model_add_variable(model, range.lower, range.upper, trial % 2, NULL);
        }
        model->objective = random_polynomial(model, &random, 60, 3 + trial % 4, 6);
        double plain = cut_in_rounds(begin_cutting(arena, model, NULL), 10);
        Search *search = begin_cutting(arena, model, &HULL_SEPARATOR);
        stronger += cut_in_rounds(search, 10) > plain + 1e-2 * fabs(plain);
        assert_rows_hold_on_grid(search, model);
        arena_destroy(arena);
    }
    assert_true(stronger >= 6);
}

static void one_block_is_bounded_exactly(void **state) {
    Random random = {29};
    int loose = 0;
    for (int trial = 0; trial < 10; trial++) {
        Model *model = model_create(*state);
        Expr products[16];
        Operand terms[15];
        for (int j = 0; j < 4; j++) {
            Expr variable = graph_variable(model->graph, model_add_variable(model, -(trial % 2), 1.0 + j, false, NULL));
            for (int subset = 0; subset < 1 << j; subset++)
                products[subset | 1 << j] =
                    subset ? graph_binary(model->graph, OP_MULTIPLY, products[subset], variable) : variable;
        }
        for (int k = 0; k < COUNT_OF(terms); k++)
            terms[k] = (Operand){products[k + 1], random_real(&random, -1.0, 1.0)};
        model->objective = graph_sum(model->graph, 0.0, terms, COUNT_OF(terms));
        double optimum = best_box_point(*state, model, 1).objective;
        loose += cut_in_rounds(begin_cutting(*state, model, NULL), 20) < optimum - 0.5;
        assert_near(cut_in_rounds(begin_cutting(*state, model, &HULL_SEPARATOR), 200), optimum, 0.05);
    }
    assert_true(loose > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(no_facet_cuts_off_a_point), ARENA_TEST(one_block_is_bounded_exactly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
