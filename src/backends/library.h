/* Other people's solvers, as shared libraries that are found at configure time and loaded on first use. A library stays
 * loaded, and it and its lock are the only state that the solves of a process share. */
#ifndef BACKENDS_LIBRARY_H
#define BACKENDS_LIBRARY_H

#include <pthread.h>

#include "base/options.h"

typedef struct Symbol {
    const char *name;
    void *pointer; /* to the function pointer that receives it */
} Symbol;

typedef struct Library {
    const char *name;
    const char *path;   /* empty if it is not built in */
    const char *remedy; /* how to get it */
    pthread_mutex_t lock;
    void *handle;
    char failure[MESSAGE_CAPACITY / 2]; /* why it cannot be used; empty if it can */
} Library;

/* For pthread_once. Sets the handle and all the symbols, or else the failure. */
void library_load(Library *library, const Symbol *symbols, int count);
/* Whether the loaded library has the symbol, which is then set. */
bool library_find(const Library *library, Symbol symbol);

/* Keeps errors from unwinding through a library's frames. */
typedef struct Shield {
    Context *context;
    leadline_error error;
} Shield;

/* Runs the body, unless an earlier one raised. Returns whether it ran to its end. */
bool shield_call(Shield *shield, void (*body)(void *data), void *data);
/* Raises the error that was held back, if any. */
void shield_lower(const Shield *shield);

/* Raises if the options insist on a back end that cannot be had, and warns if they only prefer it. */
void require_backends(Context *context, const Options *options);

#endif
