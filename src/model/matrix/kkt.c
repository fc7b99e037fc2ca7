#include "model/matrix/kkt.h"

#include "model/matrix/gradient.h"
#include "model/matrix/matrix.h"
#include "model/matrix/usage.h"

typedef LIST(Affine) Column;

static Matrix as_matrix(Column column) {
    return (Matrix){column.count, 1, column.items};
}

static Matrix inner_variables(Algebra *algebra, const Relation *relations, int count, Affine objective,
                              Matrix parameters) {
    Usage usage = usage_begin(algebra->arena, algebra);
    usage_add(&usage, (Matrix){1, 1, &objective});
    for (int k = 0; k < count; k++)
        usage_add(&usage, relations[k].body);
    usage_close(&usage, algebra);
    for (int k = 0; k < matrix_count(parameters); k++) {
        ALGEBRA_REQUIRE(algebra, scalar_variable(algebra, parameters.entries[k]) >= 0,
                        "the parameters of kkt must be plain variables");
        usage.marks[parameters.entries[k].node] = false;
    }
    Column primal = {0};
    for (Expr expr = 0; expr < usage.node_count; expr++) {
        int j = usage.marks[expr] ? scalar_variable(algebra, (Affine){1.0, expr, 0.0}) : -1;
        if (j < 0)
            continue;
        char name[NAME_CAPACITY];
        ALGEBRA_REQUIRE(algebra, !node_spectral_norm(algebra, expr),
                        "kkt does not take the 2-norm of a matrix, or an eigenvalue");
        ALGEBRA_REQUIRE(algebra, !algebra->model->variables.items[j].is_integer,
                        "kkt needs continuous inner variables, and %.200s is an integer",
                        model_variable_name(algebra->model, j, name));
        LIST_PUSH(algebra->arena, primal, (Affine){1.0, expr, 0.0});
    }
    return as_matrix(primal);
}

static void add_relation(Algebra *algebra, KktSystem *system, RelationKind kind, Matrix body) {
    if (matrix_count(body) > 0)
        LIST_PUSH(algebra->arena, system->relations, (Relation){kind, .body = body});
}

/* Returns the entries of this kind that hold an inner variable. The others go straight into the system. */
static Matrix inner_rows(Algebra *algebra, KktSystem *system, const Relation *relations, int count, RelationKind kind) {
    const bool *depends = nodes_depending_on(algebra, system->primal);
    Column inner = {0}, outer = {0};
    for (const Relation *relation = relations; relation < relations + count; relation++) {
        ALGEBRA_REQUIRE(algebra, relation->kind == RELATION_NONNEGATIVE || relation->kind == RELATION_ZERO,
                        "kkt takes only equations and inequalities that hold for each entry");
        for (int k = 0; relation->kind == kind && !relation->is_cut && k < matrix_count(relation->body); k++) {
            Affine entry = relation->body.entries[k];
            Column *column =
                isfinite(entry.constant) && !scalar_is_number(entry) && depends[entry.node] ? &inner : &outer;
            LIST_PUSH(algebra->arena, *column, entry);
        }
    }
    add_relation(algebra, system, kind, as_matrix(outer));
    return as_matrix(inner);
}

/* Each inequality gets a slack, of which and its multiplier one is zero. */
static void add_complementarity(Algebra *algebra, KktSystem *system) {
    int count = system->inequalities.rows;
    Matrix slacks = matrix_of_variables(algebra, count, 1, false, INTERVAL_NONNEGATIVE, false, NULL);
    add_relation(algebra, system, RELATION_ZERO, matrix_add(algebra, system->inequalities, -1.0, slacks));
    for (int k = 0; k < count; k++) {
        Affine pair[] = {system->duals.entries[k], slacks.entries[k]};
        add_relation(algebra, system, RELATION_SOS1, matrix_copy(algebra, (Matrix){2, 1, pair}));
    }
}

KktSystem kkt_system(Algebra *algebra, const Relation *relations, int count, Affine objective, Matrix parameters) {
    KktSystem system = {.primal = inner_variables(algebra, relations, count, objective, parameters)};
    system.inequalities = inner_rows(algebra, &system, relations, count, RELATION_NONNEGATIVE);
    system.equalities = inner_rows(algebra, &system, relations, count, RELATION_ZERO);
    system.duals = matrix_of_variables(algebra, system.inequalities.rows, 1, false, INTERVAL_NONNEGATIVE, false, NULL);
    system.equality_duals = matrix_of_variables(algebra, system.equalities.rows, 1, false, INTERVAL_ALL, false, NULL);

    Matrix functions[] = {{1, 1, &objective}, system.inequalities, system.equalities};
    Matrix weights[] = {matrix_identity(algebra, 1, 1), matrix_scale(algebra, -1.0, system.duals),
                        system.equality_duals};
    Matrix all_functions = matrix_join(algebra, DIRECTION_DOWN, functions, COUNT_OF(functions));
    Matrix all_weights = matrix_join(algebra, DIRECTION_DOWN, weights, COUNT_OF(weights));
    add_relation(algebra, &system, RELATION_ZERO,
                 weighted_gradient(algebra, all_functions, all_weights, system.primal));
    add_relation(algebra, &system, RELATION_ZERO, system.equalities);
    add_complementarity(algebra, &system);
    for (int k = 1; k < system.relations.count; k++)
        system.relations.items[k].continues = true;
    return system;
}
