#include "io/nl/labels.h"

#include <unistd.h>

#include "io/formats.h"
#include "io/names.h"

typedef struct LabelFile {
    Arena *arena;
    const char *path;
    LIST(Span) names;
} LabelFile;

static void read_lines(void *data) {
    LabelFile *file = data;
    Source *source = source_load(file->arena, file->path);
    source_require_text(source);
    for (const char *line = source->text; *line; line = next_line(line)) {
        Span name = trimmed(line, line_end(line));
        if (name.length > 0)
            LIST_PUSH(file->arena, file->names, name);
    }
}

/* The first `count` names, which `extra` more may follow; or NULL. */
static const Span *read_names(Source *source, const char *extension, int count, int extra) {
    Context *context = arena_context(source->arena);
    LabelFile file = {.arena = source->arena, .path = sibling_path(source->arena, source->path, extension)};
    if (access(file.path, F_OK) != 0)
        return NULL;
    leadline_error error = context_protect(context, read_lines, &file);
    if (error == LEADLINE_ERROR_MEMORY)
        context_raise(context, error, "%s", context->message);
    if (error != LEADLINE_OK)
        source_warn(source, source->text, "names are ignored: %s", context->message);
    else if (file.names.count != count && file.names.count != count + extra)
        source_warn(source, source->text, "%s is ignored, since it has %d names where this model needs %d", file.path,
                    file.names.count, count + extra);
    else
        return file.names.items;
    return NULL;
}

void nl_read_labels(Source *source, const NlHeader *header, Model *model) {
    const Span *names = read_names(source, ".col", header->variables, 0);
    for (int j = 0; names && j < header->variables; j++)
        model->variables.items[j].name = copy_span(model->arena, names[j]);
    names = read_names(source, ".row", header->constraints, header->objectives);
    for (int i = 0; names && i < header->constraints; i++)
        model->constraints.items[i].name = copy_span(model->arena, names[i]);
}
