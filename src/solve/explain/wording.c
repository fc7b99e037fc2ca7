/* The explanation as text: under each heading, its findings in two columns. */
#include "solve/explain/diagnosis.h"

enum { MOST_LINES = 12, MOST_CONFLICT_LINES = 60, WIDEST_NAME_COLUMN = 44, MOST_DIFFERENCES = 4 };

typedef struct Writer {
    Diagnosis *diagnosis;
    LIST(char) text;
} Writer;

/* Users' names must not forge a line or steer a terminal. */
static void put(Writer *writer, const char *text) {
    for (; *text; text++)
        LIST_PUSH(writer->diagnosis->kept, writer->text, (unsigned char)*text < ' ' || *text == 0x7f ? '?' : *text);
}

static void end_line(Writer *writer) {
    LIST_PUSH(writer->diagnosis->kept, writer->text, '\n');
}

static void begin_paragraph(Writer *writer) {
    if (writer->text.count > 0)
        end_line(writer);
}

/* In characters, not the bytes of UTF-8. */
static int width_of(const char *text) {
    int width = 0;
    for (; *text; text++)
        width += ((unsigned char)*text & 0xc0) != 0x80;
    return width;
}

static void put_findings(Writer *writer, const Finding *findings, int count) {
    int shown = min_int(count, findings->kind == FINDING_CONFLICT ? MOST_CONFLICT_LINES : MOST_LINES), column = 0;
    for (int k = 0; k < shown; k++)
        if (findings[k].text[0])
            column = max_int(column, min_int(width_of(findings[k].name), WIDEST_NAME_COLUMN));
    put(writer, writer->diagnosis->explanation->headings[findings->kind]);
    put(writer, ":");
    end_line(writer);
    for (int k = 0; k < shown; k++) {
        put(writer, "  ");
        put(writer, findings[k].name);
        for (int width = min_int(width_of(findings[k].name), column); findings[k].text[0] && width < column + 2;
             width++)
            put(writer, " ");
        put(writer, findings[k].text);
        end_line(writer);
    }
    if (shown < count) {
        put(writer, phrase(writer->diagnosis, "  and %d more", count - shown));
        end_line(writer);
    }
}

static void put_pool(Writer *writer) {
    Diagnosis *diagnosis = writer->diagnosis;
    const PoolPointList *pool = &diagnosis->account->pool;
    begin_paragraph(writer);
    put(writer, "Other local optima, and where each differs most from the best point:");
    end_line(writer);
    for (int k = 1; k < min_int(pool->count, MOST_LINES); k++) {
        EntryList differences =
            differing_variables(diagnosis->arena, diagnosis->model, pool->items[k].x, pool->items[0].x);
        put(writer, phrase(diagnosis, "  %-16.10g", pool->items[k].objective));
        for (int i = 0; i < min_int(differences.count, MOST_DIFFERENCES); i++) {
            char name[NAME_CAPACITY];
            int j = differences.items[i].index;
            put(writer, phrase(diagnosis, "%s %s = %.6g", i > 0 ? "," : "",
                               model_variable_name(diagnosis->model, j, name), pool->items[k].x[j]));
        }
        if (differences.count > MOST_DIFFERENCES)
            put(writer, phrase(diagnosis, ", and %d more", differences.count - MOST_DIFFERENCES));
        end_line(writer);
    }
}

void word_explanation(Diagnosis *diagnosis) {
    Explanation *explanation = diagnosis->explanation;
    Writer writer = {.diagnosis = diagnosis};
    for (int first = 0, count = 0; first < explanation->findings.count; first += count) {
        const Finding *findings = explanation->findings.items + first;
        count = count_alike(explanation, first);
        begin_paragraph(&writer);
        if (findings->kind != FINDING_NOTE) {
            put_findings(&writer, findings, count);
            continue;
        }
        put(&writer, findings->text);
        end_line(&writer);
    }
    if (diagnosis->account->pool.count > 1)
        put_pool(&writer);
    LIST_PUSH(diagnosis->kept, writer.text, '\0');
    explanation->text = writer.text.items;
}
