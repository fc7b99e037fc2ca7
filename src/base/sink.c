#include "base/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/deflater.h"
#include "base/text.h"

enum {
    BUFFER_CAPACITY = 1 << 16,
    REASON_CAPACITY = 128,
    NUMBER_CAPACITY = 32,
    TEMPORARY_NAME_CAPACITY = 64,
    MOST_LINKS = 40, /* as the kernel follows */
    MOST_NAME_ATTEMPTS = 1000,
    NEW_FILE_MODE = 0666,
    PERMISSION_BITS = 0777
};

struct Sink {
    Arena *arena;
    const char *path;
    void (*fill)(Sink *sink, void *data);
    void *data;
    int descriptor;                 /* −1 unless open */
    const char *target, *temporary; /* the second is set only while that file exists */
    Deflater *deflater;             /* or NULL */
    size_t used;
    char buffer[BUFFER_CAPACITY];
};

void raise_system_error(Context *context, leadline_error error, const char *path, const char *action) {
    char reason[REASON_CAPACITY] = "unknown error";
    (void)strerror_r(errno, reason, sizeof reason);
    context_raise(context, error, "%s: %s: %s", path, action, reason);
}

static _Noreturn void fail(const Sink *sink, const char *action) {
    raise_system_error(arena_context(sink->arena), LEADLINE_ERROR_OUTPUT, sink->path, action);
}

static void write_all(void *data, const void *bytes, size_t count) {
    const Sink *sink = data;
    for (size_t done = 0; done < count;) {
        ssize_t written = write(sink->descriptor, (const char *)bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            fail(sink, "cannot write it");
        done += written > 0 ? (size_t)written : 0;
    }
}

static void drain(Sink *sink, bool is_last) {
    if (sink->deflater)
        deflater_take(sink->deflater, sink->buffer, sink->used, is_last);
    else
        write_all(sink, sink->buffer, sink->used);
    sink->used = 0;
}

void sink_bytes(Sink *sink, const void *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        size_t room = BUFFER_CAPACITY - sink->used, part = count - done < room ? count - done : room;
        memcpy(sink->buffer + sink->used, (const char *)bytes + done, part);
        sink->used += part;
        done += part;
        if (sink->used == BUFFER_CAPACITY)
            drain(sink, false);
    }
}

void sink_text(Sink *sink, const char *text) {
    sink_bytes(sink, text, strlen(text));
}

void sink_print(Sink *sink, const char *format, ...) {
    size_t room = BUFFER_CAPACITY - sink->used;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(sink->buffer + sink->used, room, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail(sink, "cannot write it");
    if ((size_t)length < room) {
        sink->used += (size_t)length;
        return;
    }
    char *text = ALLOCATE(sink->arena, char, (size_t)length + 1);
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    sink_bytes(sink, text, (size_t)length);
    arena_free(sink->arena, text);
}

void sink_real(Sink *sink, double value) {
    char buffer[NUMBER_CAPACITY];
    Text number = text_start(buffer, sizeof buffer);
    text_append_real(&number, value);
    sink_bytes(sink, buffer, number.length);
}

/* The name, in the folder of the path. */
static char *beside(Arena *arena, const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    size_t folder_length = slash && name[0] != '/' ? (size_t)(slash + 1 - path) : 0;
    char *joined = ALLOCATE(arena, char, folder_length + strlen(name) + 1);
    COPY(joined, path, folder_length);
    COPY(joined + folder_length, name, strlen(name));
    return joined;
}

/* Unlike realpath, it also follows a link to a file that does not exist yet. */
static const char *follow_links(const Sink *sink) {
    const char *path = sink->path;
    char link[PATH_MAX];
    for (int i = 0; i < MOST_LINKS; i++) {
        ssize_t length = readlink(path, link, sizeof link - 1);
        if (length < 0)
            return path;
        link[length] = '\0';
        path = beside(sink->arena, path, link);
    }
    errno = ELOOP;
    fail(sink, "cannot create it");
}

/* The open descriptor that the path names, or −1. Opened anew, a redirected one would be written from its start. */
static int named_descriptor(const char *path) {
    static const char FOLDER[] = "/dev/fd/";
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    if (strncmp(path, FOLDER, strlen(FOLDER)) != 0)
        return -1;
    char *end = NULL;
    long number = strtol(path + strlen(FOLDER), &end, 10);
    return *end == '\0' && end[-1] != '/' && number <= INT_MAX ? (int)number : -1;
}

static void create_temporary(Sink *sink) {
    sink->target = follow_links(sink);
    for (int attempt = 0; attempt < MOST_NAME_ATTEMPTS; attempt++) {
        char name[TEMPORARY_NAME_CAPACITY];
        (void)snprintf(name, sizeof name, ".leadline-%ld-%d.tmp", (long)getpid(), attempt);
        const char *temporary = beside(sink->arena, sink->target, name);
        sink->descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (sink->descriptor >= 0)
            sink->temporary = temporary;
        if (sink->descriptor >= 0 || errno != EEXIST)
            return;
    }
}

/* Returns whether the path is a device or a pipe, which is left unopened. */
static bool open_replacement(Sink *sink) {
    if (named_descriptor(sink->path) >= 0)
        return true;
    struct stat status;
    bool exists = stat(sink->path, &status) == 0;
    if (!exists && (errno != ENOENT || !sink->path[0]))
        fail(sink, "cannot create it");
    if (exists && S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        fail(sink, "cannot create it");
    }
    /* Renaming would get round a file's write protection. */
    if (exists && access(sink->path, W_OK) != 0)
        fail(sink, "cannot replace it");
    if (exists && !S_ISREG(status.st_mode))
        return true;
    create_temporary(sink);
    if (sink->descriptor < 0)
        fail(sink, exists ? "cannot replace it" : "cannot create it");
    if (exists)
        (void)fchmod(sink->descriptor, status.st_mode & PERMISSION_BITS);
    return false;
}

static void open_directly(Sink *sink) {
    int named = named_descriptor(sink->path);
    sink->descriptor = named >= 0 ? fcntl(named, F_DUPFD_CLOEXEC, 0) : open(sink->path, O_WRONLY | O_CLOEXEC);
    if (sink->descriptor < 0)
        fail(sink, "cannot open it");
}

static void commit(Sink *sink) {
    /* Some file systems cannot sync. */
    if (sink->temporary && fsync(sink->descriptor) != 0 && errno != EINVAL && errno != ENOTSUP)
        fail(sink, "cannot write it");
    int descriptor = sink->descriptor;
    sink->descriptor = -1;
    if (close(descriptor) != 0 && errno != EINTR)
        fail(sink, "cannot write it");
    if (sink->temporary && rename(sink->temporary, sink->target) != 0)
        fail(sink, "cannot replace it");
    sink->temporary = NULL;
}

static void attempt_writing(void *data) {
    Sink *sink = data;
    bool is_direct = open_replacement(sink);
    if (!sink->fill)
        return;
    if (is_direct)
        open_directly(sink);
    const char *extension = strrchr(sink->path, '.');
    if (extension && strcasecmp(extension, ".gz") == 0)
        sink->deflater = deflater_create(sink->arena, write_all, sink);
    sink->fill(sink, sink->data);
    drain(sink, true);
    commit(sink);
}

void sink_write_file(Arena *arena, const char *path, void (*fill)(Sink *sink, void *data), void *data) {
    Context *context = arena_context(arena);
    Arena *own_arena = arena_create(arena);
    Sink *sink = ALLOCATE(own_arena, Sink, 1);
    sink->arena = own_arena;
    sink->path = path;
    sink->fill = fill;
    sink->data = data;
    sink->descriptor = -1;
    leadline_error error = context_protect(context, attempt_writing, sink);
    if (sink->descriptor >= 0)
        (void)close(sink->descriptor);
    if (sink->temporary)
        (void)unlink(sink->temporary);
    arena_destroy(own_arena);
    if (error != LEADLINE_OK)
        context_raise(context, error, "%s", context->message);
}

void sink_require_writable(Arena *arena, const char *path) {
    sink_write_file(arena, path, NULL, NULL);
}
