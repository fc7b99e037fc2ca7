#include "api/handle.h"

#include "backends/library.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

void *handle_create(size_t size) {
    Handle *handle = calloc(1, size);
    if (!handle)
        return NULL;
    context_init(&handle->context);
    handle->arena = arena_create_root(&handle->context);
    if (!handle->arena) {
        free(handle);
        return NULL;
    }
    return handle;
}

void handle_destroy(void *object) {
    Handle *handle = object;
    if (handle)
        arena_destroy(handle->arena);
    free(handle);
}

const char *handle_message(const void *object) {
    const Handle *handle = object;
    return handle ? handle->context.message : "the handle is NULL";
}

leadline_error handle_call(void *object, void (*body)(void *data), void *data) {
    Handle *handle = object;
    if (!handle)
        return LEADLINE_ERROR_ARGUMENT;
    if (handle->context.trap) {
        (void)snprintf(handle->context.message, MESSAGE_CAPACITY, "a callback may not use the handle being solved");
        return LEADLINE_ERROR_ARGUMENT;
    }
    leadline_error error = context_protect(&handle->context, body, data);
    /* The deadline and the callbacks of a solve must not reach into later calls. */
    context_end_solve(&handle->context);
    return error;
}

void handle_require_index(Handle *handle, const char *kind, int index, int count) {
    REQUIRE(handle, index >= 0 && index < count, "there is no %s %d: there are %d, numbered from 0", kind, index,
            count);
}

void handle_require_bounds(Handle *handle, const char *kind, int index, double lower, double upper) {
    REQUIRE(handle, lower < INFINITY && upper > -INFINITY,
            "%s %d has the bounds [%g, %g]: use -INFINITY for no lower bound and INFINITY for no upper bound", kind,
            index, lower, upper);
}

const Options *handle_begin_solve(Handle *handle, const leadline_options *options,
                                  const leadline_callbacks *callbacks) {
    const Options *values = options_values(options);
    context_begin_solve(&handle->context, values->time_limit, callbacks);
    context_limit_memory(&handle->context, values->memory_limit);
    handle->context.log_level = (leadline_log_level)values->verbosity;
    require_backends(&handle->context, values);
    return values;
}

void handle_refuse_checkpoints(Handle *handle, const leadline_options *options) {
    if (options_values(options)->checkpoint[0] || options_values(options)->resume[0])
        context_raise(&handle->context, LEADLINE_ERROR_UNSUPPORTED,
                      "a checkpoint is tied to a model, and the direct interfaces have none; build a leadline_model");
}
