#include "tree/pseudocosts.h"

/* A move shorter than this says nothing of the rate, and dividing by it would swamp the mean. */
static const double LEAST_DISTANCE = 1e-5;
/* A mask for counts from a file: more than any run makes, and few enough to add up. */
static const uint64_t MOST_OBSERVATIONS = ((uint64_t)1 << 40) - 1;

void pseudocosts_init(Pseudocosts *costs, Arena *arena, const TreeProblem *problem) {
    *costs = (Pseudocosts){.is_integer = problem->is_integer, .variable_count = problem->variable_count};
    RESIZE(arena, costs->of_variable, problem->variable_count);
}

static void add(Pseudocosts *costs, int variable, int direction, Observations seen) {
    Observations *own = &costs->of_variable[variable][direction];
    Observations *overall = &costs->overall[costs->is_integer[variable]][direction];
    *own = (Observations){own->sum + seen.sum, own->count + seen.count};
    *overall = (Observations){overall->sum + seen.sum, overall->count + seen.count};
}

void pseudocosts_observe(Pseudocosts *costs, int variable, int direction, double distance, double gain) {
    if (distance < LEAST_DISTANCE || !isfinite(distance) || !isfinite(gain))
        return;
    add(costs, variable, direction, (Observations){max_real(gain, 0.0) / distance, 1});
}

double pseudocosts_rate(const Pseudocosts *costs, int variable, int direction) {
    Observations seen = costs->of_variable[variable][direction];
    if (seen.count == 0)
        seen = costs->overall[costs->is_integer[variable]][direction];
    return seen.count > 0 ? seen.sum / (double)seen.count : 1.0;
}

void pseudocosts_copy(Pseudocosts *target, const Pseudocosts *source) {
    COPY(target->of_variable, source->of_variable, source->variable_count);
    COPY(target->overall, source->overall, 2);
}

void pack_pseudocosts(Packer *packer, const Pseudocosts *before, const Pseudocosts *costs) {
    for (int j = 0; j < costs->variable_count; j++) {
        for (int way = DOWN; way <= UP; way++) {
            Observations now = costs->of_variable[j][way],
                         old = before ? before->of_variable[j][way] : (Observations){0};
            if (now.count == old.count)
                continue;
            pack_count(packer, 2 * (uint64_t)j + (uint64_t)way);
            pack_count(packer, (uint64_t)(now.count - old.count));
            pack_real(packer, now.sum - old.sum);
        }
    }
}

void unpack_pseudocosts(Unpacker *unpacker, Pseudocosts *costs) {
    while (unpacker->rest.size > 0) {
        int place = unpack_index(unpacker, 2 * (int64_t)costs->variable_count);
        int64_t count = (int64_t)(unpack_count(unpacker) & MOST_OBSERVATIONS);
        add(costs, place / 2, place % 2, (Observations){max_real(unpack_real(unpacker), 0.0), count});
    }
}
