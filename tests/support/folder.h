/* A folder of the test's own, and small files in it. */
#ifndef SUPPORT_FOLDER_H
#define SUPPORT_FOLDER_H

#include "support/testing.h"

enum { OUTPUT_CAPACITY = 1 << 16 };

/* For cmocka_run_group_tests: they make a temporary folder the current one, and remove it with its files. */
int enter_temporary_folder(void **state);
int leave_temporary_folder(void **state);

void put_file(const char *path, const char *text);
/* Fails the test unless the file exists and fits. */
void get_file(const char *path, char text[OUTPUT_CAPACITY]);

#endif
