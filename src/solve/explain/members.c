#include "solve/explain/members.h"

#include "expr/quadratic.h"

enum { UNCLAIMED = -3 };

static int add_member(Members *members, Member member) {
    LIST_PUSH(members->model->arena, members->list, member);
    return members->list.count - 1;
}

static int *unclaimed(Arena *arena, int count) {
    int *owners = ALLOCATE(arena, int, count);
    for (int i = 0; i < count; i++)
        owners[i] = UNCLAIMED;
    return owners;
}

static Model *copy_without_objective(Arena *arena, const Model *original) {
    Model *model = ALLOCATE(arena, Model, 1);
    *model = (Model){.arena = arena, .graph = graph_copy(arena, original->graph)};
    model->objective = graph_constant(model->graph, 0.0);
    model->ordered_sets = original->ordered_sets;
    model->variables.items = DUPLICATE(arena, Variable, original->variables.items, original->variables.count);
    model->variables.count = model->variables.capacity = original->variables.count;
    for (int i = 0; i < original->constraints.count; i++) {
        LIST_PUSH(arena, model->constraints, original->constraints.items[i]);
        model->constraints.items[i].is_cut = false;
    }
    for (int k = 0; k < original->cones.count; k++) {
        LIST_PUSH(arena, model->cones, original->cones.items[k]);
        model->cones.items[k].is_cut = false;
    }
    return model;
}

/* Its big-M rows would smuggle in the bounds that they were made from, so it becomes max(alternatives) >= 0. */
static void restate_disjunction(Members *members, const Placement *placement) {
    Graph *graph = members->model->graph;
    Expr most = graph_constant(graph, -1.0);
    bool is_first = true;
    for (const Affine *entry = placement->alternatives; entry < placement->alternatives + placement->rows; entry++) {
        if (entry->constant == -INFINITY)
            continue;
        Expr alternative = scalar_is_number(*entry)
                               ? graph_constant(graph, min_real(entry->constant, 0.0))
                               : graph_sum(graph, entry->constant, &(Operand){entry->node, entry->weight}, 1);
        most = is_first ? alternative : graph_binary(graph, OP_MAX, most, alternative);
        is_first = false;
    }
    members->model->constraints.items[placement->first_row] = (Constraint){most, 0.0, INFINITY, .dual_start = NAN};
    for (int i = 1; i < placement->row_count; i++)
        members->row_owners[placement->first_row + i] = KEPT_NEVER;
}

static void claim_whole(Members *members, const Statement *statement, int owner) {
    const Placement *placement = &statement->placement;
    for (int i = placement->first_row; i < placement->first_row + placement->row_count; i++) {
        members->row_owners[i] = owner;
        members->is_rigid_row[i] = statement->continues;
    }
    if (placement->cone >= 0)
        members->cone_owners[placement->cone] = owner;
    if (placement->set >= 0)
        members->set_owners[placement->set] = owner;
    if (placement->alternatives)
        restate_disjunction(members, placement);
}

/* A bound that a relation set is taken back, so that it holds only while its member is kept. */
static void claim_entries(Members *members, const Statement *statement, bool takes_rows) {
    const Placement *placement = &statement->placement;
    for (int k = 0; placement->slots && k < placement->rows * placement->columns; k++) {
        Slot slot = placement->slots[k];
        if (takes_rows && slot.row >= 0 && members->row_owners[slot.row] == UNCLAIMED)
            members->row_owners[slot.row] =
                add_member(members, (Member){SUBJECT_CONSTRAINT, slot.row, .statement = statement, .entry = k});
        if (slot.variable < 0)
            continue;
        Variable *variable = &members->model->variables.items[slot.variable];
        if (slot.share > 0.0)
            variable->lower = min_real(variable->lower, slot.replaced);
        else
            variable->upper = max_real(variable->upper, slot.replaced);
        add_member(members, (Member){SUBJECT_VARIABLE, slot.variable, slot.share > 0.0 ? ASPECT_LOWER : ASPECT_UPPER,
                                     slot.bound, .statement = statement, .entry = k});
    }
}

static void claim_statements(Members *members, StatementList statements) {
    int owner = -1; /* of the operator whose relations these are */
    for (int s = 0; s < statements.count; s++) {
        const Statement *statement = &statements.items[s];
        const Placement *placement = &statement->placement;
        bool is_compound = statement->continues || placement->alternatives ||
                           (s + 1 < statements.count && statements.items[s + 1].continues);
        Member member = {SUBJECT_CONSTRAINT, placement->first_row, .statement = statement, .is_compound = is_compound};
        if (placement->cone >= 0 || placement->set >= 0) {
            member.subject = placement->cone >= 0 ? SUBJECT_CONE : SUBJECT_ORDERED_SET;
            member.index = max_int(placement->cone, placement->set);
        }
        owner = statement->continues ? owner : -1;
        if (member.subject != SUBJECT_CONSTRAINT || (is_compound && placement->row_count > 0)) {
            owner = owner >= 0 ? owner : add_member(members, member);
            claim_whole(members, statement, owner);
        }
        claim_entries(members, statement, !is_compound);
    }
}

/* Only the definition of a matrix norm is a cone with a name but no statement. */
static void claim_the_rest(Members *members) {
    const Model *model = members->model;
    for (int i = 0; i < model->constraints.count; i++)
        if (members->row_owners[i] == UNCLAIMED)
            members->row_owners[i] = add_member(members, (Member){SUBJECT_CONSTRAINT, .index = i});
    for (int k = 0; k < model->cones.count; k++)
        if (members->cone_owners[k] == UNCLAIMED)
            members->cone_owners[k] =
                model->cones.items[k].name ? KEPT_ALWAYS : add_member(members, (Member){SUBJECT_CONE, .index = k});
    for (int k = 0; k < model->ordered_sets.count; k++)
        if (members->set_owners[k] == UNCLAIMED)
            members->set_owners[k] = add_member(members, (Member){SUBJECT_ORDERED_SET, .index = k});
}

static void claim_objective_domain(Members *members, Expr objective) {
    Model *model = members->model;
    Arena *scratch = arena_create(model->arena);
    if (expander_degree(expander_create(scratch, model->graph), objective) == DEGREE_NONLINEAR) {
        int row = model_add_constraint(model, objective, -INFINITY, INFINITY, NULL);
        members->row_owners[row] = add_member(members, (Member){SUBJECT_OBJECTIVE, .index = -1});
    }
    arena_destroy(scratch);
}

/* A binary is one member. Without a bound it would be an unbounded integer, which no user meant and few proofs bear. */
static void add_restrictions(Members *members, int j, const Variable *variable) {
    if (variable->is_integer && variable->lower == 0.0 && variable->upper == 1.0) {
        add_member(members, (Member){SUBJECT_VARIABLE, j, .aspect = ASPECT_BINARY});
        return;
    }
    if (variable->is_integer)
        add_member(members, (Member){SUBJECT_VARIABLE, j, .aspect = ASPECT_INTEGER});
    if (isfinite(variable->lower))
        add_member(members, (Member){SUBJECT_VARIABLE, j, ASPECT_LOWER, .bound = variable->lower});
    if (isfinite(variable->upper))
        add_member(members, (Member){SUBJECT_VARIABLE, j, ASPECT_UPPER, .bound = variable->upper});
}

/* A variable with no name that only operators use is theirs, and keeps its bounds and its integrality. */
static void claim_variables(Members *members) {
    Model *model = members->model;
    bool *is_plain = ALLOCATE(model->arena, bool, members->list.count), has_operators = false;
    for (int m = 0; m < members->list.count; m++) {
        is_plain[m] = !members->list.items[m].is_compound;
        has_operators |= !is_plain[m];
    }
    const bool *is_used = members_variables(model->arena, members, is_plain);
    for (int j = 0; j < model->variables.count; j++) {
        Variable *variable = &model->variables.items[j];
        if (has_operators && !variable->name && !is_used[j] && variable->lower == 0.0 && variable->upper >= 1.0)
            continue;
        add_restrictions(members, j, variable);
        *variable = (Variable){-INFINITY, INFINITY, variable->start, false, variable->priority, variable->name};
    }
}

Members *members_create(Arena *arena, const Model *model, StatementList statements) {
    Members *members = ALLOCATE(arena, Members, 1);
    *members = (Members){.model = copy_without_objective(arena, model),
                         .row_owners = unclaimed(arena, model->constraints.count + 1),
                         .cone_owners = unclaimed(arena, model->cones.count),
                         .set_owners = unclaimed(arena, model->ordered_sets.count),
                         .is_rigid_row = ALLOCATE(arena, bool, model->constraints.count + 1)};
    claim_statements(members, statements);
    claim_the_rest(members);
    claim_objective_domain(members, model->objective);
    claim_variables(members);
    return members;
}

void member_restrict(const Member *member, Variable *variable) {
    bool is_binary = member->aspect == ASPECT_BINARY;
    if (member->aspect == ASPECT_LOWER || is_binary)
        variable->lower = max_real(variable->lower, is_binary ? 0.0 : member->bound);
    if (member->aspect == ASPECT_UPPER || is_binary)
        variable->upper = min_real(variable->upper, is_binary ? 1.0 : member->bound);
    variable->is_integer |= !member_is_bound(member);
}

Model *members_model(Arena *arena, const Members *members, const bool *is_kept) {
    const Model *whole = members->model;
    Model *model = ALLOCATE(arena, Model, 1);
    *model = (Model){.arena = arena, .graph = whole->graph, .objective = whole->objective};
    model->variables.items = DUPLICATE(arena, Variable, whole->variables.items, whole->variables.count);
    model->variables.count = model->variables.capacity = whole->variables.count;
    for (int m = 0; m < members->list.count; m++)
        if (is_kept[m] && members->list.items[m].subject == SUBJECT_VARIABLE)
            member_restrict(&members->list.items[m], &model->variables.items[members->list.items[m].index]);
    for (int i = 0; i < whole->constraints.count; i++)
        if (member_is_kept(members->row_owners[i], is_kept))
            LIST_PUSH(arena, model->constraints, whole->constraints.items[i]);
    for (int k = 0; k < whole->cones.count; k++)
        if (member_is_kept(members->cone_owners[k], is_kept))
            LIST_PUSH(arena, model->cones, whole->cones.items[k]);
    for (int k = 0; k < whole->ordered_sets.count; k++)
        if (member_is_kept(members->set_owners[k], is_kept))
            LIST_PUSH(arena, model->ordered_sets, whole->ordered_sets.items[k]);
    context_spend(arena_context(arena), members->list.count + (int64_t)whole->variables.count);
    return model;
}

bool *members_variables(Arena *arena, const Members *members, const bool *is_kept) {
    Arena *scratch = arena_create(arena);
    const Model *model = members_model(scratch, members, is_kept);
    const Graph *graph = model->graph;
    bool *is_used = ALLOCATE(arena, bool, model->variables.count);
    IntList roots = {0}, reached = {0};
    for (int i = 0; i < model->constraints.count; i++)
        LIST_PUSH(scratch, roots, model->constraints.items[i].body);
    for (int k = 0; k < model->cones.count; k++)
        for (int e = 0; e < model->cones.items[k].count; e++)
            LIST_PUSH(scratch, roots, model->cones.items[k].entries[e].body);
    for (int k = 0; k < model->ordered_sets.count; k++)
        for (int i = 0; i < model->ordered_sets.items[k].count; i++)
            is_used[model->ordered_sets.items[k].members[i].index] = true;
    graph_reach(scratch, graph, roots.items, roots.count, ALLOCATE(scratch, bool, graph->nodes.count), &reached);
    for (int k = 0; k < reached.count; k++)
        if (graph_node(graph, reached.items[k])->op == OP_VARIABLE)
            is_used[graph_variable_index(graph, reached.items[k])] = true;
    arena_destroy(scratch);
    return is_used;
}
