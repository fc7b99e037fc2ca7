/* Stands in for libFuzzer: gives the harness each file that is named. */
#include <stdio.h>

#include "harness.h"

enum { LARGEST_INPUT = 1 << 20 };

int main(int count, char **paths) {
    static uint8_t bytes[LARGEST_INPUT];
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(paths[i], "rb");
        if (!file) {
            perror(paths[i]);
            return 1;
        }
        size_t size = fread(bytes, 1, sizeof bytes, file);
        (void)fclose(file);
        LLVMFuzzerTestOneInput(bytes, size);
    }
    return count > 1 ? 0 : 1;
}
