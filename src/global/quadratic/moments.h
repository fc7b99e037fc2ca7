/* The semidefinite relaxation of a quadratic model on a node's box. Each free variable is written as middle + radius ·
 * s with s in [−1, 1], a first coordinate s₀ = 1 is added, and the matrix of moments X stands for s s'. */
#ifndef GLOBAL_QUADRATIC_MOMENTS_H
#define GLOBAL_QUADRATIC_MOMENTS_H

#include "global/quadratic/functions.h"
#include "global/search.h"
#include "sdp/low_rank/low_rank.h"

/* A coordinate with a sign: twice its number, plus 1 if it is negated. Number 0 is s₀, and j + 1 is variable j. */
typedef uint16_t Literal;

static inline Literal make_literal(int number, bool is_negated) {
    return (Literal)(2 * number + is_negated);
}

static inline double literal_sign(int literal) {
    return literal % 2 ? -1.0 : 1.0;
}

enum { LARGEST_CLIQUE = 7, MOST_MOMENT_ROWS = UINT16_MAX / 2 };

/* A side is twice its row, plus 1 if it is the upper one. */
typedef enum MomentKind {
    MOMENT_DIAGONAL,  /* {number}: s² <= 1, with equality if the variable takes only its two ends */
    MOMENT_RANGE,     /* {linear row}: the product of its two sides, which is 0 if the row takes no value between */
    MOMENT_QUADRATIC, /* {side of a quadratic row} */
    MOMENT_PRODUCT,   /* {side of a linear row, literal}: that side times 1 + literal */
    MOMENT_CLIQUE /* an odd number k of increasing literals: their products in pairs add up to at least −(k − 1)/2 */
} MomentKind;

/* How to make a row of the relaxation on any box. Unused members are zero. */
typedef struct MomentCut {
    uint8_t kind, count;
    uint16_t members[LARGEST_CLIQUE];
} MomentCut;

typedef struct Coordinate {
    int slot; /* its row of X; 0 if the variable is fixed */
    double middle, radius;
    bool is_two_valued;
} Coordinate;

/* A linear row on the box: lower <= entries · s <= upper, where a side that cannot bind is infinite. */
typedef struct BoxRow {
    Interval sides;
    double magnitude;
    bool is_two_valued;
} BoxRow;

typedef struct ScoredCut {
    MomentCut cut;
    double score;
} ScoredCut;

typedef LIST(ScoredCut) ScoredCutList;

typedef struct Moments {
    Search *search;
    Arena *arena;
    QuadraticFunctions functions;
    LowRank *program;

    const Interval *box;
    Coordinate *coordinates; /* by number */
    int *numbers;            /* by slot */
    BoxRow *rows;
    SparseMatrix row_entries; /* by slots */
    double objective_size;    /* the sum of the sizes of its coefficients */

    LIST(MomentCut) cuts; /* cut k is row k + 1 of the program */
    IntList table;        /* of the cuts, by open addressing; holds the row, and 0 where empty */
    EntryList entries;    /* scratch */
    LIST(bool) is_deleted;

    ScoredCutList candidates;
    struct WarmStarts *warm_starts;
    Interval *rounding_box; /* scratch */
    double *point;
    int rounding_trials;
} Moments;

Moments *moments_create(Arena *arena, Search *search, const QuadraticFunctions *functions);

/* Starts the relaxation of the box with its objective and its equalities. The box is bounded, and is borrowed. */
void moments_begin(Moments *moments, const Interval *box);
/* Adds the cut, unless it says nothing on this box. If it is there already, it gains the multiplier. */
void moments_add_cut(Moments *moments, MomentCut cut, double multiplier);
/* Those that are never separated, nor dropped. */
void moments_add_model_rows(Moments *moments);
bool moments_has_cut(const Moments *moments, const MomentCut *cut);
void moments_drop_slack_cuts(Moments *moments);

/* Adds up to this many of the cuts that X violates most. */
void separate_moments(Moments *moments, int most_cuts);

/* Rounds the factor of X by a hyperplane, another at each call, and offers the point. */
void round_moments(Moments *moments);

/* Solves and cuts, with rounding on the way, until the bound closes the box or is not going to. Returns the proved
 * bound, which is infinite if the box holds no point, and leaves the first moments in search->x. */
double bound_by_moments(Moments *moments, const Interval *box);

static inline double moment(const Moments *moments, int slot, int other_slot) {
    return moments->program->matrix[low_rank_place(moments->program, slot, other_slot)];
}

#endif
