#include "harness.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A few bytes can declare a huge model, on which the work after reading would only slow the search down. */
enum { LARGEST_EXERCISED = 200 };

static char folder[FILENAME_MAX / 2];

void give_up(const char *message) {
    (void)fprintf(stderr, "%s\n", message);
    abort();
}

static void remove_folder(void) {
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry = NULL; (entry = readdir(listing));)
        (void)unlinkat(dirfd(listing), entry->d_name, 0);
    (void)closedir(listing);
    (void)rmdir(folder);
}

const char *scratch_path(const char *name) {
    static char path[FILENAME_MAX];
    if (!folder[0]) {
        /* Syncing to a disk would take most of the time. */
        (void)snprintf(folder, sizeof folder, "%s/leadline-XXXXXX",
                       access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
        require(mkdtemp(folder) && atexit(remove_folder) == 0, "cannot make a folder");
    }
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

const char *save_input(const char *name, const uint8_t *data, size_t size) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0, "cannot save the input");
    return path;
}

int succeeded(leadline_error error, const char *message, const char *path) {
    int is_refusal = error == LEADLINE_ERROR_INPUT || error == LEADLINE_ERROR_UNSUPPORTED;
    require(error == LEADLINE_OK || (is_refusal && strncmp(message, path, strlen(path)) == 0), message);
    return error == LEADLINE_OK;
}

static int is_small(const leadline_model *model) {
    int size = leadline_model_variable_count(model) + leadline_model_constraint_count(model);
    for (int k = 0; k < leadline_model_cone_count(model) && size <= LARGEST_EXERCISED; k++)
        size += leadline_model_cone_size(model, k);
    return size <= LARGEST_EXERCISED;
}

static void write_and_read_back(leadline_model *model, const char *name) {
    const char *path = scratch_path(name);
    if (!succeeded(leadline_model_write(model, path, NULL), leadline_model_message(model), path))
        return;
    leadline_model *copy = leadline_model_create();
    require(leadline_model_read(copy, path) == LEADLINE_OK, leadline_model_message(copy));
    require(leadline_model_variable_count(copy) == leadline_model_variable_count(model),
            "the copy has other variables");
    leadline_model_destroy(copy);
}

int fuzz_model(const char *name, const uint8_t *data, size_t size) {
    static const double POINT[LARGEST_EXERCISED] = {0.5, -1.0, 2.0};
    const char *path = save_input(name, data, size);
    leadline_model *model = leadline_model_create();
    if (succeeded(leadline_model_read(model, path), leadline_model_message(model), path) && is_small(model)) {
        const leadline_check *check = NULL;
        require(leadline_model_check(model, POINT, &check) == LEADLINE_OK, leadline_model_message(model));
        write_and_read_back(model, "copy.nl");
        write_and_read_back(model, "copy.mps");
        write_and_read_back(model, "copy.lp");
    }
    leadline_model_destroy(model);
    return 0;
}
