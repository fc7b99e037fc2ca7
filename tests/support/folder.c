#include "support/folder.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char temporary_folder[FILENAME_MAX];

int enter_temporary_folder(void **state) {
    (void)state;
    const char *parent = getenv("TMPDIR");
    (void)snprintf(temporary_folder, FILENAME_MAX, "%s/leadline-XXXXXX", parent ? parent : "/tmp");
    return mkdtemp(temporary_folder) ? chdir(temporary_folder) : -1;
}

int leave_temporary_folder(void **state) {
    (void)state;
    DIR *folder = opendir(temporary_folder);
    if (!folder)
        return -1;
    for (const struct dirent *entry = NULL; (entry = readdir(folder));)
        if (entry->d_name[0] != '.')
            unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    return rmdir(temporary_folder);
}

void put_file(const char *path, const char *text) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

void get_file(const char *path, char text[OUTPUT_CAPACITY]) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t length = fread(text, 1, OUTPUT_CAPACITY, file);
    assert_int_equal(fclose(file), 0);
    assert_true(length < OUTPUT_CAPACITY);
    text[length] = '\0';
}
