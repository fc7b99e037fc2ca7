/* Workers that answer requests: threads of this process, and threads of other ranks behind a relay. The leader sends
 * every member a request and then collects every reply, so nothing that it sees depends on who was quicker. */
#ifndef TREE_TEAM_CREW_H
#define TREE_TEAM_CREW_H

#include "base/options.h"
#include "base/parcel.h"
#include "leadline/cluster.h"

typedef struct Crew Crew;
typedef struct Seat Seat;

/* Runs in a thread of its own, under the trap of the arena's context, with the first request waiting. */
typedef void WorkerBody(Arena *arena, Seat *seat, void *data);

typedef struct Cluster {
    int rank_count;
    leadline_cluster_send *send;
    leadline_cluster_receive *receive;
    void *data;
} Cluster;

/* After an error the parcel is its message. A member that has left replies with nothing. */
typedef struct Reply {
    leadline_error error;
    Parcel parcel;
} Reply;

/* The first `threads` members are here, and each further rank of the cluster, which may be NULL, has
 * `threads_per_rank`. They start at the first request, and must be dismissed before the arena goes. */
Crew *crew_create(Arena *arena, int threads, const Cluster *cluster, int threads_per_rank, WorkerBody *body,
                  void *data);
int crew_size(const Crew *crew);
int crew_rank_of(const Crew *crew, int member);

/* Empties the requests, and returns the part that every member gets. */
Packer *crew_begin_requests(Crew *crew);
Packer *crew_request(Crew *crew, int member);
void crew_send(Crew *crew);
/* Watches the context's clock meanwhile, and hurries the members if it stops. */
void crew_collect(Crew *crew);
/* Valid until the next requests are sent. */
Reply crew_reply(const Crew *crew, int member);
void reply_raise_any_error(Reply reply, Context *context);
/* Adds those counts that are sums over the workers. */
void add_worker_statistics(Statistics *total, Statistics part);
/* Allocates nothing, raises nothing, and may come at any time. */
void crew_dismiss(Crew *crew);

/* A member's side. The request is valid until the next exchange. */
Unpacker seat_common_request(Seat *seat);
Unpacker seat_own_request(Seat *seat);
/* Emptied. */
Packer *seat_begin_reply(Seat *seat);
/* Sends the reply and waits for the next request. Returns false once the crew is dismissed. */
bool seat_exchange(Seat *seat);
/* Stops the seat's context if the leader is in a hurry. It suits a Pulse. */
void seat_heed_leader(void *seat);

#endif
