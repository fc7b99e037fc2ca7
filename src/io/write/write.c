#include "io/write/write.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/numbers.h"
#include "io/formats.h"
#include "io/write/formats.h"

typedef struct Format {
    const char *name, *description;
    void (*write)(const Export *export);
} Format;

static const Format FORMATS[] = {{"nl", "a .nl file", write_nl},
                                 {"mps", "an MPS file", write_mps},
                                 {"qps", "an MPS file", write_mps},
                                 {"lp", "an LP file", write_lp}};

void export_refuse(const Export *export, const char *what, ...) {
    char text[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, what);
    (void)vsnprintf(text, sizeof text, what, arguments);
    va_end(arguments);
    context_raise(arena_context(export->arena), LEADLINE_ERROR_UNSUPPORTED, "%s: %s cannot hold %s", export->path,
                  export->format, text);
}

const char *describe_role(const char *constraint_name, char buffer[ROLE_CAPACITY]) {
    if (!constraint_name)
        return "the objective";
    (void)snprintf(buffer, ROLE_CAPACITY, "the constraint '%.*s'", QUOTED(span_of(constraint_name)));
    return buffer;
}

static const Format *choose_format(Context *context, const char *path, const char *name) {
    Span wanted = name ? span_of(name) : path_extension(path);
    if (wanted.length > 0 && *wanted.start == '.')
        wanted = span_between(wanted.start + 1, span_end(wanted));
    for (int i = 0; i < COUNT_OF(FORMATS); i++)
        if (span_is(wanted, FORMATS[i].name))
            return &FORMATS[i];
    if (name)
        context_raise(context, LEADLINE_ERROR_ARGUMENT, "%s: the format '%.*s' cannot be written: use nl, mps or lp",
                      path, QUOTED(span_of(name)));
    context_raise(context, LEADLINE_ERROR_ARGUMENT,
                  "%s: the name does not tell a format to write: it must end in .nl, .mps, .qps or .lp, with or "
                  "without .gz",
                  path);
}

/* Naming comes first, so that made-up names keep the user's numbering. */
static Model *plain_copy(Arena *arena, const Model *original) {
    Model *model = model_copy(arena, original);
    char buffer[NAME_CAPACITY];
    for (int j = 0; j < model->variables.count; j++)
        model->variables.items[j].name = arena_string(arena, model_variable_name(original, j, buffer));
    model->constraints.count = model->cones.count = 0;
    for (int i = 0; i < original->constraints.count; i++) {
        Constraint constraint = model->constraints.items[i];
        constraint.name = arena_string(arena, model_constraint_name(original, i, buffer));
        if (!constraint.is_cut)
            model->constraints.items[model->constraints.count++] = constraint;
    }
    for (int k = 0; k < original->cones.count; k++) {
        ConicConstraint cone = model->cones.items[k];
        cone.name = arena_string(arena, model_cone_name(original, k, buffer));
        if (!cone.is_cut)
            model->cones.items[model->cones.count++] = cone;
    }
    return model;
}

void write_model_file(Arena *arena, const char *path, const char *format_name, const Model *model) {
    const Format *format = choose_format(arena_context(arena), path, format_name);
    Export export = {arena, path, format->description, plain_copy(arena, model)};
    for (int k = 0; k < export.model->cones.count; k++) {
        const ConicConstraint *cone = &export.model->cones.items[k];
        if (cone->kind == CONE_SEMIDEFINITE && cone->size > 1)
            export_refuse(&export, "the matrix inequality '%.*s'", QUOTED(span_of(cone->name)));
    }
    format->write(&export);
}
