/* How many threads a solve may use, and how they are started. */
#ifndef BASE_THREADS_H
#define BASE_THREADS_H

#include <pthread.h>

#include "base/options.h"

/* The option `threads`, or without it the cores that the affinity mask and the control group allow. It is lowered until
 * there is memory for each new thread to take `bytes_each`. Reads files, so it is for work that has proved large. */
int threads_allowed(const Context *context, const Options *options, size_t bytes_each);

/* The least CPU quota, in cores rounded up, of a control group and those above it; INT_MAX if they have none. `root` is
 * where they are mounted, and `membership` a file like /proc/self/cgroup. */
int control_group_cores(const char *root, const char *membership);

/* The thread takes no signals, which are left to the caller's. Returns false if the system refuses it. */
bool thread_start(pthread_t *thread, void *(*body)(void *data), void *data);

#endif
