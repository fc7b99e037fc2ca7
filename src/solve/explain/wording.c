/* The explanation as text: under each heading, its findings in columns. */
#include "solve/explain/diagnosis.h"

enum { MOST_LINES = 12, MOST_CONFLICT_LINES = 60, WIDEST_COLUMN = 44 };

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

/* Returns what is then missing to the next column. */
static int put_cell(Writer *writer, int missing, const char *text, int column) {
    if (!text)
        return missing + (column > 0 ? column + 2 : 0);
    for (; missing > 0; missing--)
        put(writer, " ");
    put(writer, text);
    return max_int(column - width_of(text), 0) + 2;
}

static int widened(int column, const char *text, bool is_followed) {
    return text && is_followed ? max_int(column, min_int(width_of(text), WIDEST_COLUMN)) : column;
}

static void put_findings(Writer *writer, const Finding *findings, int count) {
    int shown = min_int(count, findings->kind == FINDING_CONFLICT ? MOST_CONFLICT_LINES : MOST_LINES);
    int names = 0, remarks = 0;
    for (int k = 0; k < shown; k++) {
        names = widened(names, findings[k].name, findings[k].text[0]);
        remarks = widened(remarks, findings[k].remark, findings[k].quote);
    }
    put(writer, writer->diagnosis->explanation->headings[findings->kind]);
    put(writer, ":");
    end_line(writer);
    for (int k = 0; k < shown; k++) {
        int missing = put_cell(writer, 2, findings[k].name, names);
        put_cell(writer, put_cell(writer, missing, findings[k].remark, remarks), findings[k].quote, 0);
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
