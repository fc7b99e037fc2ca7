/* Upper bounds by checking relaxed points, and by local SQP solves with the integers fixed. */
#include "global/conic/points.h"
#include "global/heuristics/heuristics.h"

enum { LOCAL_ITERATIONS = 100 };
/* A denser Hessian would take longer to lay out than a local solve may take in all. */
static const double MOST_HESSIAN_ENTRIES = 2e7;
/* An optimum may be a limit at the edge of a domain, as that of x log x at 0 is. */
static const double INWARD_SHARE = 1e-9;

static bool has_undefined_term(const Search *search, const double *x) {
    const Lifted *lifted = search->lifted;
    for (int t = 0; t < lifted->terms.count; t++) {
        const Term *term = &lifted->terms.items[t];
        if (term->enforced != NO_SIDES && term->op != OP_MULTIPLY && !is_square(term) && isnan(term_excess(term, x)))
            return true;
    }
    return false;
}

Admission try_relaxed_point(Search *search, const double *x, const char *source) {
    Admission admission = search_offer_point(search, x, source);
    if (admission != POINT_INFEASIBLE || !has_undefined_term(search, x))
        return admission;
    double *inward = search->heuristics->point;
    for (int j = 0; j < search->lifted->variable_count; j++) {
        double step = INWARD_SHARE * (inner_point(search->visit->box[j], x[j]) - x[j]);
        inward[j] = x[j] + clamp_real(step, -INWARD_SHARE * (1.0 + fabs(x[j])), INWARD_SHARE * (1.0 + fabs(x[j])));
    }
    return search_offer_point(search, inward, source);
}

/* Fixes the integers, and the members of ordered sets that are zero. Returns a hash of what was fixed, or 0 if nothing
 * is left free. */
static uint64_t fix_discrete_part(Search *search, const double *x, const Interval *box) {
    const Model *model = search->lifted->model;
    Interval *local_box = search->heuristics->local_box;
    COPY(local_box, box, model->variables.count);
    for (int k = 0; k < model->ordered_sets.count; k++) {
        for (int i = 0; i < model->ordered_sets.items[k].count; i++) {
            int member = model->ordered_sets.items[k].members[i].index;
            if (fabs(x[member]) <= INTEGRALITY_TOLERANCE)
                local_box[member] = (Interval){0.0, 0.0};
        }
    }
    uint64_t hash = 1;
    bool has_free = false;
    for (int j = 0; j < model->variables.count; j++) {
        if (model->variables.items[j].is_integer)
            local_box[j].lower = local_box[j].upper = rint(clamp_real(x[j], box[j].lower, box[j].upper));
        if (local_box[j].lower == local_box[j].upper)
            hash = hash_real(hash_integer(hash, (uint64_t)j), local_box[j].lower);
        else
            has_free = true;
    }
    return has_free ? hash | 1 : 0;
}

/* Every operator is taken to couple all the variables below it, but a product only one factor's with the other's. */
static double hessian_size_bound(Arena *arena, const Model *model) {
    const Graph *graph = model->graph;
    double *widths = ALLOCATE(arena, double, graph->nodes.count), size = 0.0, count = model->variables.count;
    for (Expr expr = 0; expr < graph->nodes.count; expr++) {
        const GraphNode *node = graph_node(graph, expr);
        const Operand *operands = graph_operands(graph, expr);
        double width = node->op == OP_VARIABLE;
        for (int i = 0; i < node->count; i++)
            width = min_real(width + widths[operands[i].node], count);
        widths[expr] = width;
        if (node->op == OP_MULTIPLY)
            size += widths[operands[0].node] * widths[operands[1].node];
        else if (node->op != OP_SUM)
            size += 0.5 * width * width;
    }
    arena_free(arena, widths);
    return min_real(size, 0.5 * count * count);
}

/* Returns false if the model is too dense for the local solver. */
static bool prepare_sqp(Search *search) {
    Heuristics *heuristics = search->heuristics;
    const Model *model = search->lifted->model;
    if (!heuristics->sqp && !heuristics->is_too_dense)
        heuristics->is_too_dense = hessian_size_bound(search->arena, model) > MOST_HESSIAN_ENTRIES;
    if (!heuristics->sqp && !heuristics->is_too_dense)
        heuristics->sqp = sqp_create(search->arena, nlp_from_model(search->arena, model), search->options);
    return heuristics->sqp != NULL;
}

Admission solve_locally(Search *search, const double *x, const Interval *box, int64_t last_work, const char *source) {
    Heuristics *heuristics = search->heuristics;
    const Lifted *lifted = search->lifted;
    uint64_t hash = fix_discrete_part(search, x, box);
    uint64_t *slot = &heuristics->tried[(hash >> 1) % COUNT_OF(heuristics->tried)];
    if (hash == 0 || (*slot == hash && !lifted->is_spatial) || search->context->work >= last_work ||
        search->options->uppersolver == UPPER_NONE)
        return search_offer_point(search, x, source);
    *slot = hash;
    if (search->conic)
        return solve_conic_locally(search, x, heuristics->local_box, last_work, source);
    if (!prepare_sqp(search))
        return search_offer_point(search, x, source);

    Phase outer = context_enter_phase(search->context, PHASE_UPPER_SOLVER);
    SqpRequest request = {.box = heuristics->local_box,
                          .start = x,
                          .iteration_limit = LOCAL_ITERATIONS,
                          .work_limit = last_work - search->context->work};
    const SqpResult *result = sqp_solve(heuristics->sqp, &request);
    context_enter_phase(search->context, outer);
    heuristics->local_optimum = result->x;
    if (!(result->violation <= FEASIBILITY_TOLERANCE))
        return POINT_INFEASIBLE;
    Admission admission = search_offer_point(search, result->x, source);
    if (admission != POINT_INFEASIBLE && result->outcome != SQP_CONVERGED && isinf(tree_bound(search->tree))) {
        for (int j = 0; j < lifted->variable_count; j++)
            heuristics->point[j] = result->x[j] - x[j];
        search_try_ray(search, search->candidate, heuristics->point);
    }
    return admission;
}

void try_to_prove_unbounded(Search *search, const double *ray) {
    static const int64_t WORK = 10000000;
    if (!search_is_fractional(search, search->x) &&
        (search_offer_point(search, search->x, "relaxation") != POINT_INFEASIBLE ||
         solve_locally(search, search->x, search->visit->box, search->context->work + WORK, "local solve") !=
             POINT_INFEASIBLE))
        search_try_ray(search, search->candidate, ray);
    if (search->incumbent && !tree_is_stopping(search->tree))
        search_try_ray(search, search->incumbent, ray);
}

void try_given_start(Search *search) {
    static const int64_t WORK = 30000000;
    const Lifted *lifted = search->lifted;
    double *start = search->x;
    bool is_given = false, has_integers = true;
    for (int j = 0; j < lifted->variable_count; j++) {
        const Variable *variable = &lifted->model->variables.items[j];
        is_given |= !isnan(variable->start);
        has_integers &= !variable->is_integer || distance_to_integer(variable->start) == 0.0;
        start[j] = clamp_real(isnan(variable->start) ? 0.0 : variable->start, variable->lower, variable->upper);
    }
    search_offer_point(search, start, "start");
    if (is_given && has_integers && !search->is_nested && lifted->relaxed_count > lifted->variable_count)
        solve_locally(search, start, lifted->box.items, search->context->work + WORK, "local solve");
}

static bool run(Search *search, Attempt attempt) {
    const Lifted *lifted = search->lifted;
    if ((lifted->relaxed_count == lifted->variable_count && !search->conic) || search_is_fractional(search, search->x))
        return false;
    /* The node's own box steers the solve away from the optimum that the root's leads to. */
    bool stays_in_node = lifted->is_spatial && attempt.number % 3 == 2;
    solve_locally(search, search->x, stays_in_node ? search->visit->box : lifted->box.items, attempt.last_work,
                  "local solve");
    return true;
}

const Heuristic LOCAL_HEURISTIC = {AFTER_FIRST_LP | AFTER_ROOT | AFTER_NODE, 0.1, run};
