/* What every public handle shares: a context with its error message, an arena, and the guard around each call.
 *
 *   struct leadline_thing { Handle handle; leadline_result result; ... };
 *
 * A public function packs its arguments into a struct, and passes it with a body to handle_call. */
#ifndef API_HANDLE_H
#define API_HANDLE_H

#include "base/arena.h"
#include "base/options.h"
#include "leadline/options.h"

typedef struct Handle {
    Context context;
    Arena *arena;
} Handle;

/* Returns `size` zeroed bytes that start with a ready Handle, or NULL without memory. */
void *handle_create(size_t size);
/* These three take the object that starts with a Handle, or NULL. */
void handle_destroy(void *object);
const char *handle_message(const void *object);
/* Runs body(data) under the error trap. Refuses NULL, and a call from within one of the object's own callbacks. */
leadline_error handle_call(void *object, void (*body)(void *data), void *data);

/* Inside a body: raises LEADLINE_ERROR_ARGUMENT with the formatted message unless the condition holds. */
#define REQUIRE(handle, condition, ...)                                                                                \
    ((condition) ? (void)0 : context_raise(&(handle)->context, LEADLINE_ERROR_ARGUMENT, __VA_ARGS__))

/* Inside a body. `kind` names the thing in the message: "variable", "row". Bounds may be infinite, and may cross, which
 * makes a problem infeasible; NaN, a lower bound of +∞ and an upper bound of −∞ are refused. */
void handle_require_index(Handle *handle, const char *kind, int index, int count);
void handle_require_bounds(Handle *handle, const char *kind, int index, double lower, double upper);

/* Starts the clock, and sets the deadline, log level and callbacks. Either argument may be NULL. Allocates nothing.
 * Returns the options' values. */
const Options *handle_begin_solve(Handle *handle, const leadline_options *options, const leadline_callbacks *callbacks);

/* Inside a body, for a tree search that is given no model. */
void handle_refuse_checkpoints(Handle *handle, const leadline_options *options);

/* The defaults for NULL. */
const Options *options_values(const leadline_options *options);
void options_set_cluster(leadline_options *options, const struct Cluster *cluster);
/* For each row of the option table, whether the caller has set it. NULL for NULL. */
const bool *options_set_rows(const leadline_options *options);

#endif
