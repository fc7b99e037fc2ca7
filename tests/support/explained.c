#include "support/explained.h"

#include <stdlib.h>

#include "base/text.h"

int create_explained(void **state) {
    Explained *explained = *state = calloc(1, sizeof *explained);
    return explained && (explained->script = leadline_script_create()) ? 0 : -1;
}

int destroy_explained(void **state) {
    leadline_script_destroy(((Explained *)*state)->script);
    free(*state);
    return 0;
}

static int keep_model(void *data, leadline_model *model) {
    ((Explained *)data)->model = model;
    return 0;
}

static void set_options(leadline_options *options, const char *settings) {
    Word list = word_of(settings), setting;
    while (*settings && word_take(&list, ' ', &setting)) {
        char name[MESSAGE_CAPACITY];
        Text text = text_start(name, sizeof name);
        text_append(&text, "%.*s", setting.length, setting.start);
        char *value = strchr(name, '=');
        *value++ = '\0';
        assert_int_equal(leadline_options_set(options, name, value), LEADLINE_OK);
    }
}

Explained *explain_script(void **state, const char *text, const char *settings, const char *kind) {
    Explained *explained = *state;
    leadline_options *options = leadline_options_create();
    set_options(options, "explain=true threads=1");
    set_options(options, settings);
    leadline_script_set_inspector(explained->script, keep_model, explained);
    leadline_error error = leadline_script_run_text(explained->script, "t.m", text, options, NULL);
    leadline_options_destroy(options);
    if (error != LEADLINE_OK)
        fail_msg("%s", leadline_script_message(explained->script));
    explained->result = leadline_script_result(explained->script);
    explained->explanation = leadline_result_explanation(explained->result);
    assert_string_equal(leadline_explanation_kind(explained->explanation), kind);
    return explained;
}

const leadline_finding *finding_with(const Explained *explained, const char *kind, const char *phrase) {
    const leadline_finding *finding = NULL;
    for (int k = 0; (finding = leadline_explanation_finding(explained->explanation, k)); k++)
        if (strcmp(leadline_finding_kind(finding), kind) == 0 &&
            (strstr(leadline_finding_name(finding), phrase) || strstr(leadline_finding_text(finding), phrase)))
            return finding;
    fail_msg("no %s with '%s' in:\n%s", kind, phrase, leadline_explanation_text(explained->explanation));
    return NULL;
}

void assert_findings(const Explained *explained, const char *kind, const char *expected) {
    char buffer[4 * MESSAGE_CAPACITY];
    Text text = text_start(buffer, sizeof buffer);
    const leadline_finding *finding = NULL;
    for (int k = 0; (finding = leadline_explanation_finding(explained->explanation, k)); k++)
        if (strcmp(leadline_finding_kind(finding), kind) == 0)
            text_append(&text, "%s%s%s%s", text.length > 0 ? "\n" : "", leadline_finding_name(finding),
                        *leadline_finding_text(finding) ? " | " : "", leadline_finding_text(finding));
    assert_string_equal(buffer, expected);
}
