#include "backends/library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "backends/highs.h"
#include "backends/ipopt.h"

bool library_find(const Library *library, Symbol symbol) {
    void *address = dlsym(library->handle, symbol.name);
    memcpy(symbol.pointer, &address, sizeof address);
    return address != NULL;
}

/* On another machine than the one that built it, the loader's own search may still find the file's name. */
static void *open_file(const char *path) {
    const char *slash = strrchr(path, '/');
    void *handle = slash ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
    return handle ? handle : dlopen(slash ? slash + 1 : path, RTLD_NOW | RTLD_LOCAL);
}

void library_load(Library *library, const Symbol *symbols, int count) {
    char *failure = library->failure;
    size_t size = sizeof library->failure;
    if (*library->path == '\0') {
        (void)snprintf(failure, size, "is not built in");
        return;
    }
    library->handle = open_file(library->path);
    if (!library->handle)
        (void)snprintf(failure, size, "cannot be loaded from %s (%s)", library->path, dlerror());
    for (int k = 0; k < count && *failure == '\0'; k++)
        if (!library_find(library, symbols[k]))
            (void)snprintf(failure, size, "at %s is too old, as it lacks %s", library->path, symbols[k].name);
}

bool shield_call(Shield *shield, void (*body)(void *data), void *data) {
    if (shield->error == LEADLINE_OK)
        shield->error = context_protect(shield->context, body, data);
    return shield->error == LEADLINE_OK;
}

void shield_lower(const Shield *shield) {
    if (shield->error != LEADLINE_OK)
        context_raise(shield->context, shield->error, "%s", shield->context->message);
}

static void require(Context *context, const char *setting, const Library *library) {
    if (*library->failure)
        context_raise(context, LEADLINE_ERROR_UNSUPPORTED, "%s: %s %s. %s", setting, library->name, library->failure,
                      library->remedy);
}

void require_backends(Context *context, const Options *options) {
    if (options->lpsolver == LP_SOLVER_HIGHS)
        require(context, "lpsolver=highs", highs_library());
    if (options->uppersolver == UPPER_IPOPT_REQUIRED)
        require(context, "uppersolver=ipopt-required", ipopt_library());
    if (options->uppersolver == UPPER_IPOPT && !ipopt_is_available())
        context_log(context, LEADLINE_LOG_WARNING,
                    "uppersolver=ipopt: Ipopt %s, so leadline's own SQP takes its place. %s", ipopt_library()->failure,
                    ipopt_library()->remedy);
}
