#include "tree/team/relay.h"

#include <limits.h>

#include "leadline/version.h"

typedef enum BundleKind { BUNDLE_REQUESTS, BUNDLE_DISMISSAL, BUNDLE_SHUTDOWN, BUNDLE_KINDS } BundleKind;

/* Structs travel as they lie in memory, so every rank must run the same build. */
typedef struct Stamp {
    char version[16];
    uint64_t options_size, statistics_size;
} Stamp;
static const Stamp OWN_STAMP = {LEADLINE_VERSION, sizeof(Options), sizeof(Statistics)};

typedef struct Relay {
    Arena *arena, *crew_arena;
    const Cluster *cluster;
    WorkerBody *body;
    Crew *crew;
    Packer bundle;
} Relay;

void relay_raise_lost(Context *context, int rank) {
    context_raise(context, LEADLINE_ERROR_OUTPUT, "rank %d cannot be reached; resume from the last checkpoint", rank);
}

static void send_bundle(const Cluster *cluster, int rank, const Packer *bundle) {
    if (cluster->send(cluster->data, rank, bundle->bytes, bundle->size) != 0)
        relay_raise_lost(arena_context(bundle->arena), rank);
}

void relay_send(const Cluster *cluster, int rank, Packer *bundle, Parcel common, const Packer *requests, int count) {
    bundle->size = 0;
    pack_count(bundle, BUNDLE_REQUESTS);
    pack_raw(bundle, &OWN_STAMP, sizeof OWN_STAMP);
    pack_count(bundle, (uint64_t)count);
    pack_block(bundle, common);
    for (int k = 0; k < count; k++)
        pack_block(bundle, packed(&requests[k]));
    send_bundle(cluster, rank, bundle);
}

bool relay_receive(const Cluster *cluster, int rank, Parcel *received) {
    const void *bytes = NULL;
    bool is_received = cluster->receive(cluster->data, rank, &bytes, &received->size) == 0;
    received->bytes = bytes;
    return is_received;
}

void relay_keep_replies(Packer *bundle, Parcel received, Reply *replies, int count) {
    bundle->size = 0;
    pack_raw(bundle, received.bytes, received.size);
    Unpacker unpacker = {arena_context(bundle->arena), "a message from another rank", packed(bundle)};
    for (int k = 0; k < count; k++) {
        replies[k].error = (leadline_error)unpack_index(&unpacker, INT_MAX);
        replies[k].parcel = unpack_block(&unpacker).rest;
    }
}

/* A rank that is lost needs no telling. */
static void send_signal(const Cluster *cluster, int rank, uint8_t kind) {
    (void)cluster->send(cluster->data, rank, &kind, 1);
}

void relay_dismiss(const Cluster *cluster, int rank) {
    send_signal(cluster, rank, BUNDLE_DISMISSAL);
}

void relay_shut_down(const Cluster *cluster) {
    for (int rank = 1; rank < cluster->rank_count; rank++)
        send_signal(cluster, rank, BUNDLE_SHUTDOWN);
}

static void hand_out_requests(Relay *relay, Unpacker *bundle) {
    if (memcmp(unpack_raw(bundle, sizeof OWN_STAMP), &OWN_STAMP, sizeof OWN_STAMP) != 0)
        context_raise(bundle->context, LEADLINE_ERROR_UNSUPPORTED, "rank 0 runs another build of leadline");
    int count = unpack_length(bundle);
    if (!relay->crew) {
        relay->crew_arena = arena_create(relay->arena);
        relay->crew = crew_create(relay->crew_arena, count, NULL, 0, relay->body, NULL);
    }
    Parcel common = unpack_block(bundle).rest;
    pack_raw(crew_begin_requests(relay->crew), common.bytes, common.size);
    for (int k = 0; k < crew_size(relay->crew); k++) {
        Parcel own = unpack_block(bundle).rest;
        pack_raw(crew_request(relay->crew, k), own.bytes, own.size);
    }
    crew_send(relay->crew);
}

static void return_replies(Relay *relay) {
    crew_collect(relay->crew);
    relay->bundle.size = 0;
    for (int k = 0; k < crew_size(relay->crew); k++) {
        Reply reply = crew_reply(relay->crew, k);
        pack_count(&relay->bundle, reply.error);
        pack_block(&relay->bundle, reply.parcel);
    }
    send_bundle(relay->cluster, 0, &relay->bundle);
}

static void dismiss_crew(Relay *relay) {
    if (relay->crew)
        crew_dismiss(relay->crew);
    arena_destroy(relay->crew_arena);
    relay->crew = NULL;
    relay->crew_arena = NULL;
}

static void serve(void *data) {
    Relay *relay = data;
    for (int kind = BUNDLE_REQUESTS; kind != BUNDLE_SHUTDOWN;) {
        Unpacker bundle = {.context = arena_context(relay->arena), .source = "a message from rank 0"};
        if (!relay_receive(relay->cluster, 0, &bundle.rest))
            relay_raise_lost(bundle.context, 0);
        kind = unpack_index(&bundle, BUNDLE_KINDS);
        if (kind == BUNDLE_REQUESTS) {
            hand_out_requests(relay, &bundle);
            return_replies(relay);
        } else {
            dismiss_crew(relay);
        }
    }
}

void relay_serve(Arena *arena, const Cluster *cluster, WorkerBody *body) {
    Context *context = arena_context(arena);
    Relay relay = {.arena = arena, .cluster = cluster, .body = body, .bundle.arena = arena};
    leadline_error error = context_protect(context, serve, &relay);
    dismiss_crew(&relay);
    arena_free(arena, relay.bundle.bytes);
    if (error != LEADLINE_OK)
        context_raise(context, error, "%s", context->message);
}
