/* Random bytes would never get past the checksum and the fingerprints. So the input is a list of changes to a real
 * checkpoint, each two bytes of place and one of value, after which the checksum is mended and the solve resumed. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "harness.h"

enum { ITEMS = 14, CHECKPOINT_CAPACITY = 1 << 16, CHECKSUM_SIZE = 8, CHANGE_SIZE = 3 };

/* Nonconvex and discrete, so that a few nodes leave it open. */
static leadline_model *create_model(void) {
    leadline_model *model = leadline_model_create();
    leadline_expr x[ITEMS], waves[ITEMS];
    double weights[ITEMS];
    for (int j = 0; j < ITEMS; j++) {
        leadline_model_add_variable(model, j % 2 ? LEADLINE_INTEGER : LEADLINE_CONTINUOUS, 0.0, 5.0, NULL, &x[j]);
        weights[j] = 1.0 + sqrt(j);
    }
    for (int j = 0; j < ITEMS; j++)
        waves[j] = leadline_unary(LEADLINE_SIN, leadline_multiply(x[j], x[(j + 1) % ITEMS]));
    leadline_model_add_constraint(model, 41.0, leadline_sum(model, 0.0, ITEMS, x, weights), 41.0, NULL);
    leadline_model_set_objective(model, LEADLINE_MINIMIZE, leadline_sum(model, 0.0, ITEMS, waves, weights));
    return model;
}

static void solve_with(const char *option, const char *path, int node_limit) {
    leadline_model *model = create_model();
    leadline_options *options = leadline_options_create();
    leadline_options_set(options, option, path);
    leadline_options_set(options, "uppersolver", "none");
    leadline_options_set(options, "lpreduce", "off");
    leadline_options_set_integer(options, "threads", 1);
    leadline_options_set_integer(options, "node_limit", node_limit);
    succeeded(leadline_model_solve(model, options, NULL), leadline_model_message(model), path);
    leadline_options_destroy(options);
    leadline_model_destroy(model);
}

static size_t make_checkpoint(uint8_t bytes[CHECKPOINT_CAPACITY]) {
    const char *path = scratch_path("original");
    solve_with("checkpoint", path, 4);
    FILE *file = fopen(path, "rb");
    require(file != NULL, "no checkpoint was written");
    size_t size = fread(bytes, 1, CHECKPOINT_CAPACITY, file);
    require(fclose(file) == 0 && size > CHECKSUM_SIZE && size < CHECKPOINT_CAPACITY, "the checkpoint does not fit");
    return size - CHECKSUM_SIZE;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static uint8_t original[CHECKPOINT_CAPACITY], changed[CHECKPOINT_CAPACITY];
    static size_t length;
    if (length == 0)
        length = make_checkpoint(original);
    memcpy(changed, original, length);
    for (size_t i = 0; i + CHANGE_SIZE <= size; i += CHANGE_SIZE)
        changed[(data[i] | (size_t)data[i + 1] << 8) % length] = data[i + 2];
    uint64_t checksum = crc32_z(0, changed, length);
    for (int i = 0; i < CHECKSUM_SIZE; i++)
        changed[length + i] = (uint8_t)(checksum >> 8 * i);
    solve_with("resume", save_input("input", changed, length + CHECKSUM_SIZE), 8);
    return 0;
}
