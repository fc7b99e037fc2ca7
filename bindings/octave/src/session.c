#include "session.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "arrays.h"

enum { MESSAGE_CAPACITY = 2048 };

Session session_open(const mxArray *request) {
    Session session = {.request = request, .options = leadline_options_create()};
    session_check(&session, session.options ? LEADLINE_OK : LEADLINE_ERROR_MEMORY);
    const mxArray *list = field(&session, request, "options");
    for (int k = 0; k < count_of(list); k += 2)
        if (leadline_options_set(session.options, read_text_at(&session, list, k), read_text_at(&session, list, k + 1)))
            session_fail(&session, "option", "%s", leadline_options_message(session.options));
    return session;
}

void session_close(Session *session) {
    leadline_options_destroy(session->options);
    leadline_model_destroy(session->model);
    leadline_qp_destroy(session->qp);
    leadline_minlp_destroy(session->minlp);
    *session = (Session){0};
}

void session_fail(Session *session, const char *kind, const char *format, ...) {
    char identifier[64], message[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    (void)snprintf(identifier, sizeof identifier, "leadline:%s", kind);
    session_close(session);
    mexErrMsgIdAndTxt(identifier, "%s", message);
    abort(); /* mex.h does not say that the line above never returns */
}

void session_check(Session *session, leadline_error error) {
    if (error == LEADLINE_OK)
        return;
    const char *message = session->model   ? leadline_model_message(session->model)
                          : session->qp    ? leadline_qp_message(session->qp)
                          : session->minlp ? leadline_minlp_message(session->minlp)
                                           : "out of memory";
    const char *kind = error == LEADLINE_ERROR_MEMORY        ? "memory"
                       : error == LEADLINE_ERROR_UNSUPPORTED ? "unsupported"
                       : error == LEADLINE_ERROR_ARGUMENT    ? "argument"
                                                             : "solver";
    session_fail(session, kind, "%s", message);
}
