/* What the fuzzing harnesses share. A harness aborts on anything but success or a clean refusal. */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#include <stddef.h>
#include <stdint.h>

#include "leadline/leadline.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A path in a folder of this process, which goes when the process ends. It lasts until the next call. */
const char *scratch_path(const char *name);
/* Writes the bytes to such a path, and returns it. */
const char *save_input(const char *name, const uint8_t *data, size_t size);

_Noreturn void give_up(const char *message);

static inline void require(int condition, const char *message) {
    if (!condition)
        give_up(message);
}

/* Returns whether the call succeeded. An error must blame the input, and start with the path. */
int succeeded(leadline_error error, const char *message, const char *path);

/* Reads the bytes as a file of this name. A model that results is checked at a point, and must read back from each
 * format that it can be written in. */
int fuzz_model(const char *name, const uint8_t *data, size_t size);

#endif
