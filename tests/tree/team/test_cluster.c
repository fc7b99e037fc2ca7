/* Ranks that are threads of this test, joined by mailboxes in place of MPI. */
#include <pthread.h>
#include <stdlib.h>

#include "support/long_search.h"
#include "support/program.h"

enum { RANKS = 3 };

/* Holds one message at a time. */
typedef struct Mailbox {
    void *bytes;
    size_t size;
} Mailbox;

typedef struct Rank {
    struct Network *network;
    Mailbox from_leader, to_leader;
    void *received;
    leadline_cluster *cluster;
    leadline_error error;
    pthread_t thread;
} Rank;

typedef struct Network {
    pthread_mutex_t lock;
    pthread_cond_t has_changed;
    int messages_left; /* before it breaks; negative for never */
    Rank ranks[RANKS];
} Network;

static int send_message(void *data, int to, const void *bytes, size_t size) {
    Rank *rank = data;
    Network *network = rank->network;
    Mailbox *mailbox = to == 0 ? &rank->to_leader : &network->ranks[to].from_leader;
    pthread_mutex_lock(&network->lock);
    while (mailbox->bytes && network->messages_left != 0)
        pthread_cond_wait(&network->has_changed, &network->lock);
    bool is_broken = network->messages_left == 0;
    if (!is_broken) {
        *mailbox = (Mailbox){malloc(size), size};
        copy_items(mailbox->bytes, bytes, size, 1);
        network->messages_left--;
    }
    pthread_cond_broadcast(&network->has_changed);
    pthread_mutex_unlock(&network->lock);
    return is_broken;
}

static int receive_message(void *data, int from, const void **bytes, size_t *size) {
    Rank *rank = data;
    Network *network = rank->network;
    Mailbox *mailbox = from == 0 ? &rank->from_leader : &network->ranks[from].to_leader;
    pthread_mutex_lock(&network->lock);
    while (!mailbox->bytes && network->messages_left != 0)
        pthread_cond_wait(&network->has_changed, &network->lock);
    free(rank->received);
    *bytes = rank->received = mailbox->bytes;
    *size = mailbox->size;
    mailbox->bytes = NULL;
    pthread_cond_broadcast(&network->has_changed);
    pthread_mutex_unlock(&network->lock);
    return *bytes == NULL;
}

static void *serve(void *data) {
    Rank *rank = data;
    rank->error = leadline_cluster_serve(rank->cluster);
    return NULL;
}

static const leadline_cluster *connect_ranks(Network *network, int messages) {
    *network = (Network){
        .lock = PTHREAD_MUTEX_INITIALIZER, .has_changed = PTHREAD_COND_INITIALIZER, .messages_left = messages};
    for (int k = 0; k < RANKS; k++) {
        Rank *rank = &network->ranks[k];
        *rank = (Rank){network, .cluster = leadline_cluster_create(k, RANKS, send_message, receive_message, rank)};
        assert_true(k == 0 || pthread_create(&rank->thread, NULL, serve, rank) == 0);
    }
    return network->ranks[0].cluster;
}

static void disconnect_ranks(Network *network, leadline_error expected) {
    for (int k = 0; k < RANKS; k++) {
        Rank *rank = &network->ranks[k];
        assert_true(k == 0 || (pthread_join(rank->thread, NULL) == 0 && rank->error == expected));
        leadline_cluster_destroy(rank->cluster);
        free(rank->received);
    }
    for (int k = 0; k < RANKS; k++) {
        free(network->ranks[k].from_leader.bytes);
        free(network->ranks[k].to_leader.bytes);
    }
}

static void ranks_search_as_threads_do(void **state) {
    (void)state;
    Network network;
    const leadline_cluster *cluster = connect_ranks(&network, -1);
    Found threads = solve_with(SPLIT_MODEL, "threads=3 solver=miqp");
    Found ranks = run_search((LongSearch){SPLIT_MODEL, "threads=1 solver=miqp", .cluster = cluster});
    assert_proved(ranks, SPLIT_OPTIMUM);
    assert_int_equal(ranks.workers, RANKS);
    assert_int_equal(ranks.work, threads.work);

    Found both = run_search((LongSearch){SPREAD_MODEL, "threads=2", .cluster = cluster});
    assert_proved(both, SPREAD_OPTIMUM);
    assert_int_equal(both.workers, 2 * RANKS);
    disconnect_ranks(&network, LEADLINE_OK);
}

static void a_job_that_lost_a_rank_resumes_from_its_checkpoint(void **state) {
    (void)state;
    Network network;
    const char *settings = "threads=1 solver=minlp checkpoint=job checkpoint_interval=0 resume=job";
    Found lost = run_search((LongSearch){SPLIT_MODEL, settings, .cluster = connect_ranks(&network, 60)});
    disconnect_ranks(&network, LEADLINE_ERROR_OUTPUT);
    assert_int_equal(lost.error, LEADLINE_ERROR_OUTPUT);
    assert_contains(lost.log, "cannot be reached");

    Found resumed = run_search((LongSearch){SPLIT_MODEL, settings, .cluster = connect_ranks(&network, -1)});
    disconnect_ranks(&network, LEADLINE_OK);
    assert_proved(resumed, SPLIT_OPTIMUM);
    assert_contains(resumed.log, "goes on from");
}

static void each_rank_keeps_to_its_part(void **state) {
    (void)state;
    assert_null(leadline_cluster_create(2, 2, send_message, receive_message, NULL));
    assert_null(leadline_cluster_create(0, 2, NULL, receive_message, NULL));
    leadline_cluster *leader = leadline_cluster_create(0, 1, send_message, receive_message, NULL);
    leadline_cluster *other = leadline_cluster_create(1, 2, send_message, receive_message, NULL);
    leadline_options *options = leadline_options_create();
    assert_int_equal(leadline_cluster_serve(leader), LEADLINE_ERROR_ARGUMENT);
    assert_contains(leadline_cluster_message(leader), "only the others serve");
    assert_int_equal(leadline_options_set_cluster(options, other), LEADLINE_ERROR_ARGUMENT);
    leadline_options_destroy(options);
    leadline_cluster_destroy(leader);
    leadline_cluster_destroy(other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_search_as_threads_do),
        cmocka_unit_test(a_job_that_lost_a_rank_resumes_from_its_checkpoint),
        cmocka_unit_test(each_rank_keeps_to_its_part),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
