/* The program leadline-mpi: rank 0 is leadline, and the others serve its searches. MPI only carries their messages. */
#include <mpi.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>

#include "../output.h"
#include "../program.h"

/* MPI counts in ints, so a long message goes in pieces. */
enum { PIECE_SIZE = 1 << 30 };
enum { TAG_LAST_PIECE, TAG_PIECE };
/* MPI's own waits spin, which would take a core from the threads and ranks that work. These spin briefly and then
 * sleep, each time for this share of what they have waited, so that they overshoot by little. */
static const double SPIN_SECONDS = 1e-4, SLEEP_SHARE = 0.02, LONGEST_SLEEP = 2e-3;

typedef struct Inbox {
    char *bytes;
    size_t capacity;
} Inbox;

static void rest(double since) {
    double waited = MPI_Wtime() - since, sleep = SLEEP_SHARE * waited;
    if (waited > SPIN_SECONDS)
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * (sleep < LONGEST_SLEEP ? sleep : LONGEST_SLEEP))}, NULL);
}

static bool send_piece(int rank, const char *bytes, int size, int tag) {
    MPI_Request request;
    int error = MPI_Isend(bytes, size, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &request), is_done = 0;
    double since = MPI_Wtime();
    while (error == MPI_SUCCESS && (error = MPI_Test(&request, &is_done, MPI_STATUS_IGNORE)) == MPI_SUCCESS && !is_done)
        rest(since);
    return error == MPI_SUCCESS;
}

static int send_message(void *data, int rank, const void *bytes, size_t size) {
    (void)data;
    const char *next = bytes;
    for (; size > PIECE_SIZE; size -= PIECE_SIZE, next += PIECE_SIZE)
        if (!send_piece(rank, next, PIECE_SIZE, TAG_PIECE))
            return 1;
    return !send_piece(rank, next, (int)size, TAG_LAST_PIECE);
}

static bool await_piece(int rank, MPI_Status *status) {
    int error = MPI_SUCCESS, has_come = 0;
    double since = MPI_Wtime();
    while ((error = MPI_Iprobe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, status)) == MPI_SUCCESS && !has_come)
        rest(since);
    return error == MPI_SUCCESS;
}

static bool make_room(Inbox *inbox, size_t size) {
    if (inbox->bytes && size <= inbox->capacity)
        return true;
    char *grown = realloc(inbox->bytes, size + 1);
    if (grown)
        *inbox = (Inbox){grown, size};
    return grown != NULL;
}

static int receive_message(void *data, int rank, const void **bytes, size_t *size) {
    Inbox *inbox = data;
    MPI_Status status;
    *size = 0;
    do {
        int count = 0;
        if (!await_piece(rank, &status) || MPI_Get_count(&status, MPI_BYTE, &count) != MPI_SUCCESS ||
            !make_room(inbox, *size + (size_t)count) ||
            MPI_Recv(inbox->bytes + *size, count, MPI_BYTE, rank, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE) !=
                MPI_SUCCESS)
            return 1;
        *size += (size_t)count;
    } while (status.MPI_TAG == TAG_PIECE);
    *bytes = inbox->bytes;
    return 0;
}

/* The others would wait for this rank for ever. */
static void abort_job(int rank, const char *message) {
    print_error("leadline-mpi: rank %d: %s", rank, message);
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
}

static void serve(leadline_cluster *cluster, int rank) {
    /* A batch system signals every rank, and rank 0 needs the others' nodes for its last checkpoint. */
    (void)signal(SIGINT, SIG_IGN);
    (void)signal(SIGTERM, SIG_IGN);
    if (leadline_cluster_serve(cluster) != LEADLINE_OK)
        abort_job(rank, leadline_cluster_message(cluster));
}

int main(int count, char **arguments) {
    int provided = 0, rank = 0, rank_count = 1, status = EXIT_SUCCESS;
    MPI_Init_thread(&count, &arguments, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &rank_count);
    Inbox inbox = {0};
    leadline_cluster *cluster = leadline_cluster_create(rank, rank_count, send_message, receive_message, &inbox);
    if (!cluster)
        abort_job(rank, "out of memory");
    else if (rank == 0)
        status = run_program(count, arguments, cluster);
    else
        serve(cluster, rank);
    leadline_cluster_destroy(cluster);
    free(inbox.bytes);
    MPI_Finalize();
    return status;
}
