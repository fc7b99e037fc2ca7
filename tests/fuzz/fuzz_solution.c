#include <math.h>

#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *const names[] = {"inflow", "ROAD 1", "7"};
    enum { COUNT = sizeof names / sizeof names[0] };
    leadline_model *model = leadline_model_create();
    for (int j = 0; j < COUNT; j++)
        leadline_model_add_variable(model, j ? LEADLINE_CONTINUOUS : LEADLINE_INTEGER, 0.0, INFINITY, names[j], NULL);
    const char *path = save_input("input", data, size);
    double x[COUNT];
    const leadline_check *check = NULL;
    if (succeeded(leadline_model_read_solution(model, path, x), leadline_model_message(model), path))
        require(leadline_model_check(model, x, &check) == LEADLINE_OK, leadline_model_message(model));
    leadline_model_destroy(model);
    return 0;
}
