/* Runs a script with the option explain, through the public API, and looks up its findings. */
#ifndef SUPPORT_EXPLAINED_H
#define SUPPORT_EXPLAINED_H

#include "leadline/leadline.h"
#include "support/testing.h"

typedef struct Explained {
    leadline_script *script;
    leadline_model *model; /* a copy of the last solve's */
    const leadline_result *result;
    const leadline_explanation *explanation;
} Explained;

/* A test declared so finds an Explained in *state, which it may fill any number of times. */
#define EXPLAINED_TEST(function) cmocka_unit_test_setup_teardown(function, create_explained, destroy_explained)

int create_explained(void **state);
int destroy_explained(void **state);

/* Further options are given as "name=value name=value". The explanation must be of this kind. */
Explained *explain_script(void **state, const char *text, const char *settings, const char *kind);

/* The first of this kind whose name or text holds the phrase. Without one it prints the explanation, and fails. */
const leadline_finding *finding_with(const Explained *explained, const char *kind, const char *phrase);
/* Of this kind there are exactly these, in this order, each as "name" or "name | text", and separated by newlines. */
void assert_findings(const Explained *explained, const char *kind, const char *expected);

#endif
