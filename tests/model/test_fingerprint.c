/* Fingerprints of models, and their packed copies. */
#include "model/fingerprint.h"
#include "model/packing.h"
#include "support/files.h"
#include "support/formula.h"

static const char MODEL[] = "min x*y + 2*sin(z) - y; x + y^2 <= 2; exp(z) == 1.5";

static uint64_t fingerprint_of(Arena *arena, const char *kinds, const char *text) {
    return fingerprint_model(arena, parse_model(arena, kinds, text));
}

/* Checkpoints that users have kept hold such numbers. */
static void the_fingerprint_never_changes(void **state) {
    assert_int_equal(fingerprint_of(*state, "bPf", MODEL), 0x0a2a4db542923edeU);
}

static void the_order_of_building_does_not_count(void **state) {
    Model *model = parse_model(*state, "bPf", "min y*x + 2*sin(z) - y; y^2 + x <= 2; exp(z) == 1.5");
    graph_constant(model->graph, 17.0);
    model->variables.items[0].start = 0.5;
    model->variables.items[0].name = "flow";
    assert_int_equal(fingerprint_model(*state, model), fingerprint_of(*state, "bPf", MODEL));
}

static void every_change_of_meaning_counts(void **state) {
    const char *const changes[][2] = {{"min", "max"}, {"x*y", "x*z"},   {"2*sin", "3*sin"},  {"sin", "cos"},
                                      {"y^2", "y^4"}, {"<= 2", ">= 2"}, {"1.5", "1.5000001"}};
    uint64_t original = fingerprint_of(*state, "bPf", MODEL);
    for (int i = 0; i < COUNT_OF(changes); i++)
        assert_int_not_equal(fingerprint_of(*state, "bPf", replaced(*state, MODEL, changes[i][0], changes[i][1])),
                             original);
    assert_int_not_equal(fingerprint_of(*state, "BPf", MODEL), original);
    assert_int_not_equal(fingerprint_of(*state, "bPp", MODEL), original);
}

static void a_packed_model_outlives_its_original(void **state) {
    Arena *arena = arena_create(*state);
    Model *model = parse_model(arena, "bPf", MODEL);
    model->variables.items[1].name = arena_string(arena, "pumps");
    model_add_ordered_set(model, 1, 0, (Entry[]){{0, 1.0}, {2, 2.0}}, 2);
    model_add_cone(model, CONE_SEMIDEFINITE, 1, &(ConeEntry){0, 0, model->objective}, 1, "matrix");
    uint64_t fingerprint = fingerprint_model(arena, model);
    Expr product = parse_formula(model->graph, "x*y");
    Packer packer = {.arena = *state};
    pack_model(&packer, model);
    arena_destroy(arena);

    Model *copy = unpack_model(&(Unpacker){arena_context(*state), "the copy", packed(&packer)}, *state);
    assert_int_equal(fingerprint_model(*state, copy), fingerprint);
    assert_int_equal(parse_formula(copy->graph, "x*y"), product);
    assert_string_equal(copy->variables.items[1].name, "pumps");
    assert_string_equal(copy->cones.items[0].name, "matrix");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(the_fingerprint_never_changes),
        ARENA_TEST(the_order_of_building_does_not_count),
        ARENA_TEST(every_change_of_meaning_counts),
        ARENA_TEST(a_packed_model_outlives_its_original),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
