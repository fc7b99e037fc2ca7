/* The page's limits, on a made-up search. tests/report/test_browser.py looks at real pages in a browser. */
#include "io/report/html.h"
#include "solve/explain/explain.h"
#include "support/testing.h"

enum { NODES = 1000000, VARIABLES = 3000 };

/* The longest that a name can become on the page. */
static Model *model_with_long_names(Arena *arena) {
    Model *model = model_create(arena);
    char name[500] = {0};
    memset(name, '"', sizeof name - 1);
    for (int j = 0; j < VARIABLES; j++) {
        Expr x = graph_variable(model->graph, model_add_variable(model, 0.0, 1.0, false, name));
        model_add_constraint(model, x, 0.5, 0.5, name);
    }
    return model;
}

static void record_search(Recorder *recorder) {
    Random random = {0};
    Interval *box = model_box(recorder->arena, recorder->model);
    record_variables(recorder, NULL, 2);
    record_root(recorder, box, box);
    for (int node = 1; node <= NODES; node++) {
        for (int j = 0; j < 2; j++) {
            box[j].lower = random_real(&random, 0.0, 0.9);
            box[j].upper = box[j].lower + random_real(&random, 0.0, 0.1);
        }
        box_map_add(recorder->boxes, box, (Fate)(node % FATE_COUNT), 1.0);
        leadline_progress progress = {.nodes = node,
                                      .open_nodes = random_below(&random, NODES),
                                      .objective = random_real(&random, 1.0, 2.0),
                                      .bound = random_real(&random, 0.0, 1.0),
                                      .seconds = 1e-12 * node};
        record_progress(recorder, &progress, true);
    }
}

static void a_million_nodes_fit_in_two_megabytes(void **state) {
    Arena *arena = *state;
    Options options = DEFAULT_OPTIONS;
    options.plot = true;
    options.explain_time_limit = 0.0;
    Job *job = job_create(arena, model_with_long_names(arena), &options);
    Recorder *recorder = job->recorder = recorder_create(arena, job->model, &options);
    size_t before = job->context->bytes_in_use;
    record_search(recorder);
    assert_in_range(job->context->bytes_in_use - before, 0, 1 << 20);

    double *x = ALLOCATE(arena, double, VARIABLES);
    for (int j = 0; j < VARIABLES; j++)
        x[j] = 0.5;
    assert_int_equal(job_offer_point(job, x), POINT_IMPROVES);
    job->result.status = LEADLINE_OPTIMAL;
    job->result.nodes = NODES;
    const Account *account = explain_solve(arena, job, (StatementList){0});
    const char *page = report_page(arena, &(Report){"title", "reason", job->model, &options, &job->result, account,
                                                    recorder, 1.0, (double[PHASE_COUNT]){1.0}});
    assert_contains(page, "still open <b>250,000</b>");
    assert_in_range(strlen(page), 300000, 2000000);
}

static void any_bytes_become_text(void **state) {
    Html html = {.arena = *state};
    html_text(&html, "</script><b a='\"'>&é\xe9\xed\xa0\x80\n\xf0\x9f");
    assert_string_equal(html.text.items,
                        "&#60;/script&#62;&#60;b a=&#39;&#34;&#39;&#62;&#38;é&#233;&#237;&#160;??&#240;?");
}

static void an_axis_without_an_end_keeps_the_order(void **state) {
    (void)state;
    const Interval ranges[] = {{-INFINITY, INFINITY}, {-7.0, INFINITY}, {-INFINITY, 7.0}};
    for (int k = 0; k < COUNT_OF(ranges); k++) {
        MapAxis axis = {.range = ranges[k]};
        assert_near(axis_position(&axis, ranges[k].lower), 0.0, 1e-9);
        assert_true(axis_position(&axis, -1.0) < axis_position(&axis, 1.0));
        assert_near(axis_position(&axis, ranges[k].upper), GRID_SIZE, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(a_million_nodes_fit_in_two_megabytes),
        ARENA_TEST(any_bytes_become_text),
        cmocka_unit_test(an_axis_without_an_end_keeps_the_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
