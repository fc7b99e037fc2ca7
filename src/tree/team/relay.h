/* How a crew reaches other ranks. Rank 0 sends each one bundle with the requests for all its threads, and gets one with
 * their replies. */
#ifndef TREE_TEAM_RELAY_H
#define TREE_TEAM_RELAY_H

#include "tree/team/crew.h"

/* On rank 0. These two raise an error if the rank is lost. The replies point into the bundle. */
void relay_send(const Cluster *cluster, int rank, Packer *bundle, Parcel common, const Packer *requests, int count);
void relay_keep_replies(Packer *bundle, Parcel received, Reply *replies, int count);
_Noreturn void relay_raise_lost(Context *context, int rank);
/* Returns false if the rank is lost. */
bool relay_receive(const Cluster *cluster, int rank, Parcel *received);
void relay_dismiss(const Cluster *cluster, int rank);
void relay_shut_down(const Cluster *cluster);

/* On the other ranks: seats one crew after another, until rank 0 shuts the cluster down. */
void relay_serve(Arena *arena, const Cluster *cluster, WorkerBody *body);

#endif
