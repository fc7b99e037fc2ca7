/* Splits a member of the cover. The multipliers of its bound factors, times the relaxed values of what they multiply,
 * say how fast the bound rises as either end of its range moves in. Pseudocosts correct that by what splits have paid.
 */
#include "global/branch/point.h"
#include "global/conic/conic.h"
#include "global/gap_record.h"
#include "tree/pseudocosts.h"

/* Every member gets these shares of the highest rate and of what is left to the cutoff, times its width relative to the
 * widest. Rates that are small beside what is left say little: the bound can be flat in a range that needs a split. */
static const double SHARE_OF_HIGHEST = 0.02, SHARE_OF_LEFT = 0.2;
/* Pseudocosts may correct a rate only within these limits. */
static const double LEAST_CORRECTION = 0.05, LARGEST_CORRECTION = 5.0;
static const double UNBOUNDED_ROOM = 1e3;

static double room_of(const Search *search, int column) {
    Interval range = search->visit->box[column], root = search->lifted->box.items[column];
    double width = range.upper - range.lower;
    if (!can_split(search, column))
        return 0.0;
    if (width >= HUGE_BOUND)
        return UNBOUNDED_ROOM;
    double size = 1.0 + min_real(fabs(range.lower), fabs(range.upper));
    return width / min_real(root.upper - root.lower, max_real(width, UNBOUNDED_ROOM * size));
}

/* Returns false if no member can be split. */
static bool find_rates(Search *search, double (*rates)[2]) {
    const IntList *members = &search->conic->cover->members;
    double highest = 0.0, most_room = 0.0;
    for (int i = 0; i < members->count; i++) {
        most_room = max_real(room_of(search, members->items[i]), most_room);
        highest = max_real(max_real(search->conic->rates[i][DOWN], search->conic->rates[i][UP]), highest);
    }
    double left = tree_cutoff(search->tree) - search->visit->bound;
    double least = SHARE_OF_HIGHEST * highest + (isfinite(left) ? SHARE_OF_LEFT * left : 0.0);
    for (int i = 0; i < members->count && most_room > 0.0; i++) {
        double room = room_of(search, members->items[i]) / most_room;
        for (int end = DOWN; end <= UP; end++)
            rates[i][end] = search->conic->rates[i][end] + (least > 0.0 ? least : 1.0) * room;
    }
    return most_room > 0.0;
}

bool choose_cover_split(Search *search, Split *split) {
    const IntList *members = &search->conic->cover->members;
    double rates[LARGEST_COVER][2] = {{0.0}}, best_score = -1.0;
    if (!find_rates(search, rates))
        return false;
    gap_record_conic_node(search);
    int best = 0;
    for (int i = 0; i < members->count; i++) {
        int column = members->items[i];
        double gains[2];
        /* The child below the split is the one whose upper end moves. */
        for (int way = DOWN; way <= UP; way++)
            gains[way] = rates[i][1 - way] * clamp_real(pseudocosts_rate(tree_pseudocosts(search->tree), column, way),
                                                        LEAST_CORRECTION, LARGEST_CORRECTION);
        double score = gains[DOWN] * gains[UP];
        if (can_split(search, column) && score > best_score) {
            best_score = score;
            best = i;
        }
    }
    int column = members->items[best];
    warn_if_unbounded(search, column);
    *split = split_column(search, column, search->x[column], NAN);
    for (int way = DOWN; way <= UP && !search->lifted->columns.items[column].is_integer; way++)
        split->distance[way] = rates[best][1 - way];
    return true;
}
