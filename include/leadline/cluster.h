/* Spreads tree searches over several processes. The library links no MPI: the caller says how bytes get from one rank
 * to another, as the program leadline-mpi does.
 *
 * Rank 0 reads the model and solves it as usual, with the cluster in its options. Every other rank only serves. They
 * are sent the model, so they need no files. All must run the same build of the library, and trust each other. */
#ifndef LEADLINE_CLUSTER_H
#define LEADLINE_CLUSTER_H

#include <stddef.h>

#include "leadline/options.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct leadline_cluster leadline_cluster;

/* Both return 0, or else the rank counts as lost and the call in hand fails. Either may block. Messages pass only
 * between rank 0 and another, and must arrive whole and in order. They are called only on the thread that called the
 * library. */
typedef int leadline_cluster_send(void *data, int rank, const void *bytes, size_t size);
/* Waits for that rank's next message, which must stay valid until the next call. */
typedef int leadline_cluster_receive(void *data, int rank, const void **bytes, size_t *size);

/* Ranks are numbered from 0. Returns NULL without memory, or for a bad argument. */
LEADLINE_API leadline_cluster *leadline_cluster_create(int rank, int rank_count, leadline_cluster_send *send,
                                                       leadline_cluster_receive *receive, void *data);
/* On rank 0 this lets the others return from serving. Takes NULL. */
LEADLINE_API void leadline_cluster_destroy(leadline_cluster *cluster);
LEADLINE_API const char *leadline_cluster_message(const leadline_cluster *cluster);

/* On every rank but 0: helps with its searches, until it destroys its cluster. */
LEADLINE_API leadline_error leadline_cluster_serve(leadline_cluster *cluster);

/* On rank 0: models and scripts that are solved with these options use the cluster, one at a time. It must outlast
 * those solves. NULL takes it away. The option `threads` applies to each rank. */
LEADLINE_API leadline_error leadline_options_set_cluster(leadline_options *options, const leadline_cluster *cluster);

#ifdef __cplusplus
}
#endif
#endif
