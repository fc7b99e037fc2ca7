#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity */
#include "base/threads.h"

#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"

enum { MOST_THREADS = 4096, PATH_CAPACITY = 4096, LINE_CAPACITY = 64 };
/* Some C libraries give a thread far less than a program's first thread gets. */
static const size_t STACK_BYTES = (size_t)8 << 20;
/* Copies of the problem may fill this share of the memory. The rest is for the tree. */
static const double SHARE_FOR_COPIES = 0.5;

/* Reads up to two integers. One that is missing, or is a word such as "max", is 0. */
static void read_integers(const char *folder, const char *name, long long values[2]) {
    char path[PATH_CAPACITY + LINE_CAPACITY], line[LINE_CAPACITY], *end = NULL;
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    bool is_read = file && fgets(line, sizeof line, file);
    values[0] = is_read ? strtoll(line, &end, 10) : 0;
    values[1] = is_read ? strtoll(end, NULL, 10) : 0;
    if (file)
        (void)fclose(file);
}

static int quota_in(const char *folder) {
    long long quota[2], period[2];
    read_integers(folder, "cpu.max", quota);
    period[0] = quota[1];
    if (quota[0] <= 0) { /* the first version of control groups */
        read_integers(folder, "cpu.cfs_quota_us", quota);
        read_integers(folder, "cpu.cfs_period_us", period);
    }
    return quota[0] > 0 && period[0] > 0 ? (int)min_real(ceil((double)quota[0] / (double)period[0]), INT_MAX) : INT_MAX;
}

static int least_quota_above(const char *root, const char *controller, const char *group) {
    char folder[PATH_CAPACITY];
    int least = INT_MAX;
    if (snprintf(folder, sizeof folder, "%s%s%s/", root, controller, group) >= (int)sizeof folder)
        return least;
    for (char *end = NULL; (end = strrchr(folder + strlen(root) + strlen(controller), '/'));) {
        *end = '\0';
        least = min_int(least, quota_in(folder));
    }
    return least;
}

int control_group_cores(const char *root, const char *membership) {
    FILE *file = fopen(membership, "re");
    int least = INT_MAX;
    /* Each line is NUMBER:CONTROLLERS:GROUP, and the second version lists no controllers. */
    for (char line[PATH_CAPACITY]; file && fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        const char *controllers = strchr(line, ':'), *group = controllers ? strchr(controllers + 1, ':') : NULL;
        if (group && group == controllers + 1)
            least = min_int(least, least_quota_above(root, "", group + 1));
        else if (group && (strstr(line, ":cpu:") || strstr(line, ":cpu,") || strstr(line, ",cpu:")))
            least = min_int(least, least_quota_above(root, "/cpu", group + 1));
    }
    if (file)
        (void)fclose(file);
    return least;
}

static int available_cores(void) {
    int cores = (int)sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t mask;
    if (sched_getaffinity(0, sizeof mask, &mask) == 0)
        cores = CPU_COUNT(&mask);
#endif
    return min_int(cores, control_group_cores("/sys/fs/cgroup", "/proc/self/cgroup"));
}

int threads_allowed(const Context *context, const Options *options, size_t bytes_each) {
    bool takes_all = options->threads == INT64_MAX;
    double threads = takes_all ? available_cores() : (double)options->threads;
    double memory = context->memory_limit > 0 ? (double)context->memory_limit : INFINITY;
    if (takes_all && sysconf(_SC_PHYS_PAGES) > 0)
        memory = min_real(memory, (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE));
    threads = min_real(threads, SHARE_FOR_COPIES * memory / max_real((double)bytes_each, 1.0));
    return (int)clamp_real(threads, 1.0, MOST_THREADS);
}

bool thread_start(pthread_t *thread, void *(*body)(void *data), void *data) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t blocked, before;
    sigfillset(&blocked);
    /* A fault must still reach its handler, such as a sanitizer's. */
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGFPE);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    bool is_started = pthread_create(thread, &attributes, body, data) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return is_started;
}
