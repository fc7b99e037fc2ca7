/* Simulated annealing for nonconvex models whose variables are all integers, or lie in [0, 1] and may as well be. Their
 * relaxations say little about where the good points are. A step that breaks a linear row is followed by steps that
 * mend it, which gives the swaps that assignments need. */
#include "global/heuristics/heuristics.h"
#include "global/heuristics/walker.h"

enum { LEAST_VARIABLES = 12, MOST_REPAIRS = 5, SWEEPS = 300, STAGES = 20 };
/* Temperatures, as shares of the mean rise of a step. */
static const double HOTTEST = 0.4, COLDEST = 0.03;
static const int64_t RUN_WORK = 30000000;

typedef struct Annealing {
    Search *search;
    Walker *walker;
    double *best, best_objective;
    double rise_sum;
    int rise_count;
} Annealing;

static bool is_discrete(const Lifted *lifted) {
    for (int j = 0; j < lifted->variable_count; j++) {
        const Variable *variable = &lifted->model->variables.items[j];
        if (!variable->is_integer && (variable->lower != 0.0 || variable->upper != 1.0))
            return false;
    }
    return lifted->model->ordered_sets.count == 0;
}

static bool step(Annealing *annealing, int variable, double direction) {
    const Variable *range = &annealing->walker->model->variables.items[variable];
    double value = annealing->walker->values[variable] + direction;
    if (value < range->lower || value > range->upper)
        return false;
    walker_move(annealing->walker, variable, value);
    return true;
}

/* Moves a random variable of a broken row in the direction that helps, but not the one that moved last. */
static int repair(Annealing *annealing, int last_variable) {
    Walker *walker = annealing->walker;
    const Graph *graph = walker->model->graph;
    while (walker->broken.count > 0 && walker_excess(walker, walker->broken.items[walker->broken.count - 1]) == 0.0)
        walker->broken.count--;
    if (walker->broken.count == 0)
        return -1;
    int constraint = walker->broken.items[walker->broken.count - 1];
    Expr body = walker->model->constraints.items[constraint].body;
    int count = graph_node(graph, body)->op == OP_SUM ? graph_node(graph, body)->count : 0;
    int first = count > 0 ? random_below(&annealing->search->random, count) : 0;
    for (int i = 0; i < count; i++) {
        Operand term = graph_operands(graph, body)[(first + i) % count];
        if (term.node < walker->model->variables.count && term.node != last_variable &&
            step(annealing, term.node, walker_excess(walker, constraint) * term.weight > 0.0 ? -1.0 : 1.0))
            return term.node;
    }
    return -1;
}

/* Feasibility comes first: a move that lowers the violation is taken, and one that raises it is not. */
static void try_move(Annealing *annealing, double temperature) {
    Walker *walker = annealing->walker;
    Random *random = &annealing->search->random;
    double old_objective = walker_objective(walker), old_violation = walker->violation;
    int variable = random_below(random, walker->model->variables.count);
    double direction = random_below(random, 2) ? 1.0 : -1.0;
    if (!step(annealing, variable, direction) && !step(annealing, variable, -direction))
        return;
    for (int k = 0; k < MOST_REPAIRS && variable >= 0 && walker->violation > old_violation + FEASIBILITY_TOLERANCE; k++)
        variable = repair(annealing, variable);
    double rise = walker_objective(walker) - old_objective;
    bool is_allowed = walker->violation <= old_violation + FEASIBILITY_TOLERANCE && isfinite(rise);
    if (is_allowed && rise > 0.0) {
        annealing->rise_sum += rise;
        annealing->rise_count++;
    }
    double tolerated = -temperature * annealing->rise_sum / max_int(annealing->rise_count, 1);
    if (!is_allowed || (walker->violation >= old_violation - FEASIBILITY_TOLERANCE && rise > 0.0 &&
                        rise > tolerated * log(random_real(random, DBL_MIN, 1.0)))) {
        walker_take_back(walker);
        return;
    }
    walker_commit(walker);
    if (walker->violation <= FEASIBILITY_TOLERANCE && walker_objective(walker) < annealing->best_objective) {
        annealing->best_objective = walker_objective(walker);
        COPY(annealing->best, walker->values, walker->model->variables.count);
    }
}

static bool run(Search *search, Attempt attempt) {
    const Lifted *lifted = search->lifted;
    int count = lifted->variable_count;
    if (lifted->is_convex || search->is_nested || count < LEAST_VARIABLES || !is_discrete(lifted))
        return false;
    if (!search->heuristics->walker)
        search->heuristics->walker = walker_create(search->arena, search->presolved->model); /* without symmetry cuts */
    Annealing annealing = {
        search, search->heuristics->walker, search->heuristics->point, tree_cutoff(search->tree), 0.0, 0};
    for (int j = 0; j < count; j++)
        annealing.best[j] = rint(search->incumbent ? search->incumbent[j] : search->x[j]);
    if (!walker_place(annealing.walker, annealing.best))
        return false;
    int effort = min_int(1 + attempt.number, 4);
    for (int stage = 0; stage < STAGES; stage++) {
        double temperature = HOTTEST * pow(COLDEST / HOTTEST, stage / (STAGES - 1.0));
        int64_t last_work = search->context->work + effort * RUN_WORK / STAGES;
        for (int move = 0; move < effort * count * (SWEEPS / STAGES) && search->context->work < last_work &&
                           !context_spend(search->context, 30);
             move++)
            try_move(&annealing, temperature);
    }
    if (annealing.best_objective < tree_cutoff(search->tree))
        search_offer_point(search, annealing.best, "annealing");
    return true;
}

const Heuristic ANNEALING_HEURISTIC = {AFTER_FIRST_LP | AFTER_ROOT | AFTER_NODE, 0.04, run};
