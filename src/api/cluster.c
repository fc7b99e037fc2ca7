/* leadline/cluster.h */
#include "api/handle.h"
#include "solve/campaign.h"
#include "tree/team/relay.h"

struct leadline_cluster {
    Handle handle;
    int rank;
    Cluster ranks;
};

leadline_cluster *leadline_cluster_create(int rank, int rank_count, leadline_cluster_send *send,
                                          leadline_cluster_receive *receive, void *data) {
    leadline_cluster *cluster =
        rank >= 0 && rank < rank_count && send && receive ? handle_create(sizeof *cluster) : NULL;
    if (cluster) {
        cluster->rank = rank;
        cluster->ranks = (Cluster){rank_count, send, receive, data};
    }
    return cluster;
}

void leadline_cluster_destroy(leadline_cluster *cluster) {
    if (cluster && cluster->rank == 0)
        relay_shut_down(&cluster->ranks);
    handle_destroy(cluster);
}

const char *leadline_cluster_message(const leadline_cluster *cluster) {
    return handle_message(cluster);
}

static void serve(void *data) {
    leadline_cluster *cluster = data;
    REQUIRE(&cluster->handle, cluster->rank > 0, "rank 0 solves, and only the others serve");
    relay_serve(cluster->handle.arena, &cluster->ranks, work_on_assigned_job);
}

leadline_error leadline_cluster_serve(leadline_cluster *cluster) {
    return handle_call(cluster, serve, cluster);
}

typedef struct Attachment {
    leadline_options *options;
    const leadline_cluster *cluster;
} Attachment;

static void attach(void *data) {
    const Attachment *attachment = data;
    const leadline_cluster *cluster = attachment->cluster;
    REQUIRE((Handle *)attachment->options, !cluster || cluster->rank == 0, "only rank 0 solves, and this is rank %d",
            cluster->rank);
    options_set_cluster(attachment->options, cluster && cluster->ranks.rank_count > 1 ? &cluster->ranks : NULL);
}

leadline_error leadline_options_set_cluster(leadline_options *options, const leadline_cluster *cluster) {
    return handle_call(options, attach, &(Attachment){options, cluster});
}
