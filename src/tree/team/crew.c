#include "tree/team/crew.h"

#include <stdatomic.h>
#include <time.h>

#include "base/threads.h"
#include "tree/team/relay.h"

/* A leader that waits still calls the progress callback about as often as one that works. */
static const long WAIT_NANOSECONDS = 20000000, NANOSECONDS_PER_SECOND = 1000000000;

struct Seat {
    Crew *crew;
    int member;
    pthread_t thread;
    bool is_running; /* the leader's note that the thread must be joined */
    bool has_left;   /* under the lock */
    Context context;
    Packer reply;
};

struct Crew {
    Arena *arena;
    const Cluster *cluster;
    int size, threads, threads_per_rank, rank_count;
    WorkerBody *body;
    void *data;
    Seat **seats;

    /* The leader writes these only while no reply is awaited, and a member its own reply only while it is. */
    Packer common, *requests;
    Reply *replies;

    pthread_mutex_t lock;
    pthread_cond_t has_requests, has_replies;
    int64_t turn;
    int awaited;
    bool is_dismissed;
    atomic_bool is_hurried;

    Packer *bundles; /* for each rank; the first serves for sending */
    bool *rank_owes; /* a reply */
};

Crew *crew_create(Arena *arena, int threads, const Cluster *cluster, int threads_per_rank, WorkerBody *body,
                  void *data) {
    Crew *crew = ALLOCATE(arena, Crew, 1);
    int rank_count = cluster ? cluster->rank_count : 1, size = threads + (rank_count - 1) * threads_per_rank;
    *crew = (Crew){.arena = arena,
                   .cluster = cluster,
                   .size = size,
                   .threads = threads,
                   .threads_per_rank = threads_per_rank,
                   .rank_count = rank_count,
                   .body = body,
                   .data = data,
                   .common.arena = arena,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .has_requests = PTHREAD_COND_INITIALIZER,
                   .has_replies = PTHREAD_COND_INITIALIZER};
    crew->seats = ALLOCATE(arena, Seat *, threads);
    crew->requests = ALLOCATE(arena, Packer, size);
    crew->replies = ALLOCATE(arena, Reply, size);
    crew->bundles = ALLOCATE(arena, Packer, rank_count);
    crew->rank_owes = ALLOCATE(arena, bool, rank_count);
    for (int k = 0; k < threads; k++) {
        crew->seats[k] = ALLOCATE(arena, Seat, 1);
        *crew->seats[k] = (Seat){.crew = crew, .member = k};
    }
    for (int k = 0; k < size; k++)
        crew->requests[k].arena = arena;
    for (int rank = 0; rank < rank_count; rank++)
        crew->bundles[rank].arena = arena;
    return crew;
}

int crew_size(const Crew *crew) {
    return crew->size;
}

int crew_rank_of(const Crew *crew, int member) {
    return member < crew->threads ? 0 : 1 + (member - crew->threads) / crew->threads_per_rank;
}

static int first_member_of(const Crew *crew, int rank) {
    return crew->threads + (rank - 1) * crew->threads_per_rank;
}

/* A checkpoint's replies are large and come by the clock, so what they took must not linger in the count of memory. */
static void let_go(Packer *packer) {
    arena_free(packer->arena, packer->bytes);
    *packer = (Packer){.arena = packer->arena};
}

Packer *crew_begin_requests(Crew *crew) {
    for (int k = 0; k < crew->size; k++)
        crew->requests[k].size = 0;
    crew->common.size = 0;
    return &crew->common;
}

Packer *crew_request(Crew *crew, int member) {
    return &crew->requests[member];
}

Reply crew_reply(const Crew *crew, int member) {
    return crew->replies[member];
}

void reply_raise_any_error(Reply reply, Context *context) {
    if (reply.error != LEADLINE_OK)
        context_raise(context, reply.error, "%.*s", (int)reply.parcel.size, (const char *)reply.parcel.bytes);
}

void add_worker_statistics(Statistics *total, Statistics part) {
    /* The leader counts the first when it takes the point, and the others are no sums. */
    part.incumbents = part.null_space_dimension = part.filter_size = 0;
#define ADD(name) total->name += part.name;
    STATISTICS(ADD)
#undef ADD
}

/* With the lock held. */
static void post_reply(Seat *seat, Reply reply) {
    Crew *crew = seat->crew;
    crew->replies[seat->member] = reply;
    if (--crew->awaited == 0)
        pthread_cond_signal(&crew->has_replies);
}

static void run_body(void *data) {
    Seat *seat = data;
    seat->crew->body(seat->reply.arena, seat, seat->crew->data);
}

static void *occupy(void *data) {
    Seat *seat = data;
    Crew *crew = seat->crew;
    context_init(&seat->context);
    Arena *arena = seat->reply.arena = arena_create_root(&seat->context);
    leadline_error error = arena ? context_protect(&seat->context, run_body, seat) : LEADLINE_ERROR_MEMORY;
    arena_destroy(arena);
    const char *message = seat->context.message;
    pthread_mutex_lock(&crew->lock);
    seat->has_left = true;
    if (!crew->is_dismissed)
        post_reply(seat, (Reply){error, {(const uint8_t *)message, error == LEADLINE_OK ? 0 : strlen(message)}});
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static void wake_threads(Crew *crew) {
    pthread_mutex_lock(&crew->lock);
    for (int k = 0; k < crew->threads; k++) {
        Seat *seat = crew->seats[k];
        if (crew->turn == 0)
            seat->is_running = thread_start(&seat->thread, occupy, seat);
        crew->awaited += seat->is_running && !seat->has_left;
        crew->replies[k] = (Reply){0};
    }
    crew->turn++;
    pthread_mutex_unlock(&crew->lock);
    pthread_cond_broadcast(&crew->has_requests);
}

void crew_send(Crew *crew) {
    Statistics *statistics = &arena_context(crew->arena)->statistics;
    for (int k = 0; k < crew->size; k++)
        statistics->exchanged_bytes += (int64_t)(crew->common.size + crew->requests[k].size);
    wake_threads(crew);
    for (int rank = 1; rank < crew->rank_count; rank++) {
        relay_send(crew->cluster, rank, &crew->bundles[0], packed(&crew->common),
                   &crew->requests[first_member_of(crew, rank)], crew->threads_per_rank);
        crew->rank_owes[rank] = true;
        let_go(&crew->bundles[rank]);
    }
}

/* Returns whether all the threads have replied. */
static bool wait_a_little(Crew *crew) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + WAIT_NANOSECONDS) / NANOSECONDS_PER_SECOND;
    until.tv_nsec = (until.tv_nsec + WAIT_NANOSECONDS) % NANOSECONDS_PER_SECOND;
    pthread_mutex_lock(&crew->lock);
    if (crew->awaited > 0)
        pthread_cond_timedwait(&crew->has_replies, &crew->lock, &until);
    bool have_replied = crew->awaited == 0;
    pthread_mutex_unlock(&crew->lock);
    return have_replied;
}

void crew_collect(Crew *crew) {
    Context *context = arena_context(crew->arena);
    do {
        context_watch_clock(context);
        if (context->stopped)
            crew->is_hurried = true;
    } while (!wait_a_little(crew));
    for (int rank = 1; rank < crew->rank_count; rank++) {
        Parcel received = {0};
        crew->rank_owes[rank] = false;
        if (!relay_receive(crew->cluster, rank, &received))
            relay_raise_lost(context, rank);
        relay_keep_replies(&crew->bundles[rank], received, &crew->replies[first_member_of(crew, rank)],
                           crew->threads_per_rank);
    }
    for (int k = 0; k < crew->size; k++)
        context->statistics.exchanged_bytes += (int64_t)crew->replies[k].parcel.size;
}

void crew_dismiss(Crew *crew) {
    crew->is_hurried = true;
    pthread_mutex_lock(&crew->lock);
    crew->is_dismissed = true;
    pthread_mutex_unlock(&crew->lock);
    pthread_cond_broadcast(&crew->has_requests);
    for (int rank = 1; rank < crew->rank_count; rank++)
        if (!crew->rank_owes[rank] || relay_receive(crew->cluster, rank, &(Parcel){0}))
            relay_dismiss(crew->cluster, rank);
    for (int k = 0; k < crew->threads; k++)
        if (crew->seats[k]->is_running)
            pthread_join(crew->seats[k]->thread, NULL);
    pthread_cond_destroy(&crew->has_requests);
    pthread_cond_destroy(&crew->has_replies);
    pthread_mutex_destroy(&crew->lock);
}

static Unpacker unpacker_of(Seat *seat, const Packer *request) {
    return (Unpacker){&seat->context, "a request to a worker", packed(request)};
}

Unpacker seat_common_request(Seat *seat) {
    return unpacker_of(seat, &seat->crew->common);
}

Unpacker seat_own_request(Seat *seat) {
    return unpacker_of(seat, &seat->crew->requests[seat->member]);
}

Packer *seat_begin_reply(Seat *seat) {
    let_go(&seat->reply);
    return &seat->reply;
}

bool seat_exchange(Seat *seat) {
    Crew *crew = seat->crew;
    pthread_mutex_lock(&crew->lock);
    if (!crew->is_dismissed)
        post_reply(seat, (Reply){LEADLINE_OK, packed(&seat->reply)});
    for (int64_t turn = crew->turn; crew->turn == turn && !crew->is_dismissed;)
        pthread_cond_wait(&crew->has_requests, &crew->lock);
    bool goes_on = !crew->is_dismissed;
    pthread_mutex_unlock(&crew->lock);
    return goes_on;
}

void seat_heed_leader(void *seat) {
    Seat *own = seat;
    if (own->crew->is_hurried)
        context_stop(&own->context, LEADLINE_INTERRUPTED);
}
