#include "script/constraints.h"

Value constraints_of(Interpreter *interpreter, const Relation *relations, int count) {
    Arena *arena = interpreter->listing.arena;
    Value list = value_create(interpreter, VALUE_CONSTRAINTS, count, 1);
    for (int k = 0; k < count; k++) {
        Relation kept = relations[k];
        kept.body.entries = DUPLICATE(arena, Affine, kept.body.entries, matrix_count(kept.body));
        kept.name = arena_string(arena, kept.name);
        list.constraints[k] = interpreter->constraints.count;
        LIST_PUSH(arena, interpreter->constraints,
                  (ScriptConstraint){.relation = kept, .place = interpreter->listing.place});
    }
    return list;
}

Value constraints_compare(Interpreter *interpreter, Matrix left, TokenKind comparison, Matrix right) {
    SCRIPT_REQUIRE(interpreter, comparison != TOKEN_UNEQUAL,
                   "~= is not a constraint: write two inequalities, and choose between them with a binvar");
    Comparison sense = comparison == TOKEN_EQUAL     ? COMPARE_EQUAL
                       : comparison <= TOKEN_AT_MOST ? COMPARE_AT_MOST
                                                     : COMPARE_AT_LEAST;
    Relation relation = relation_compare(interpreter->algebra, left, sense, right);
    if (relation.is_lopsided)
        script_note_here(interpreter, "this square matrix is not symmetric, so the inequality is elementwise and not a "
                                      "matrix inequality; if that is meant, write M(:)");
    if (relation.repeats_scalar)
        script_note_here(interpreter, "this is a matrix inequality, with the scalar in every entry; write c*eye(n) for "
                                      "a multiple of the identity, or M(:) to bound each entry");
    Value list = constraints_of(interpreter, &relation, 1);
    if ((comparison == TOKEN_LESS || comparison == TOKEN_GREATER) && !script_mentions(interpreter, "solvesdp"))
        constraint_at(interpreter, list, 0)->strict_place = interpreter->listing.place;
    return list;
}

Value constraints_join(Interpreter *interpreter, const Value *parts, int count) {
    double total = 0.0;
    for (int i = 0; i < count; i++) {
        if (parts[i].kind == VALUE_CONSTRAINTS)
            total += value_count(parts[i]);
        else if (parts[i].kind == VALUE_LOGICAL && value_count(parts[i]) > 0)
            SCRIPT_REQUIRE(interpreter, value_is_true(interpreter, parts[i]),
                           "one of these constraints has no decision variable, and is false");
        else
            SCRIPT_REQUIRE(interpreter, value_is_empty_matrix(parts[i]),
                           "expected a constraint, but found %s; in brackets, 'a -b' is two elements",
                           value_noun(parts[i]));
    }
    value_require_size(interpreter, total, 1);
    Value list = {VALUE_CONSTRAINTS, 0, 1, .constraints = ALLOCATE(script_scratch(interpreter), int, total)};
    for (int i = 0; i < count; i++) {
        if (parts[i].kind != VALUE_CONSTRAINTS)
            continue;
        COPY(list.constraints + list.rows, parts[i].constraints, value_count(parts[i]));
        list.rows += value_count(parts[i]);
    }
    return list;
}

/* The copies share their bodies with the originals, and take over their strictness. */
static Value copies_of(Interpreter *interpreter, Value list) {
    Value copies = value_create(interpreter, VALUE_CONSTRAINTS, value_count(list), 1);
    for (int k = 0; k < copies.rows; k++) {
        ScriptConstraint *original = constraint_at(interpreter, list, k);
        ScriptConstraint copy = {
            .relation = original->relation, .place = original->place, .strict_place = original->strict_place};
        original->strict_place = NULL;
        copies.constraints[k] = interpreter->constraints.count;
        LIST_PUSH(interpreter->listing.arena, interpreter->constraints, copy);
    }
    return copies;
}

Value constraints_named(Interpreter *interpreter, Value list, const char *name) {
    Value copies = copies_of(interpreter, list);
    name = arena_string(interpreter->listing.arena, name);
    for (int k = 0; k < copies.rows; k++)
        constraint_at(interpreter, copies, k)->relation.name = name;
    return copies;
}

Value constraints_as_cuts(Interpreter *interpreter, Value list) {
    Value copies = copies_of(interpreter, list);
    for (int k = 0; k < copies.rows; k++)
        constraint_at(interpreter, copies, k)->relation.is_cut = true;
    return copies;
}

Value constraints_with_name(Interpreter *interpreter, Value list, const char *name) {
    Value found = value_create(interpreter, VALUE_CONSTRAINTS, value_count(list), 1);
    found.rows = 0;
    for (int k = 0; k < value_count(list); k++) {
        const char *own = constraint_at(interpreter, list, k)->relation.name;
        if (own && strcmp(own, name) == 0)
            found.constraints[found.rows++] = list.constraints[k];
    }
    SCRIPT_REQUIRE(interpreter, found.rows > 0, "no constraint has the tag '%.100s'", name);
    return found;
}

void constraints_allow_strict(Interpreter *interpreter, Value list) {
    for (int k = 0; k < value_count(list); k++)
        constraint_at(interpreter, list, k)->strict_place = NULL;
}

void constraint_refuse_strict(Interpreter *interpreter, int index) {
    const char *place = interpreter->constraints.items[index].strict_place;
    if (place)
        listing_fail(&interpreter->listing, place,
                     "a strict inequality cannot be imposed: write %c=, with a margin if one is needed, as in "
                     "P >= 1e-6*eye(n)",
                     *place);
}

RelationList constraints_relations(Interpreter *interpreter, Value value) {
    Value list = constraints_join(interpreter, &value, 1);
    RelationList relations = {0};
    for (int k = 0; k < list.rows; k++) {
        constraint_refuse_strict(interpreter, list.constraints[k]);
        LIST_PUSH(script_scratch(interpreter), relations, constraint_at(interpreter, list, k)->relation);
    }
    return relations;
}

void constraint_describe(Text *text, const Relation *relation) {
    static const char *const KINDS[] = {
        [RELATION_NONNEGATIVE] = "elementwise inequality",
        [RELATION_ZERO] = "equality",
        [RELATION_SEMIDEFINITE] = "matrix inequality",
        [RELATION_SECOND_ORDER] = "second-order cone",
        [RELATION_SOS1] = "ordered set of type 1",
        [RELATION_SOS2] = "ordered set of type 2",
        [RELATION_ANY_NONNEGATIVE] = "outside of a polyhedron",
    };
    text_append(text, "%s %dx%d%s", KINDS[relation->kind], relation->body.rows, relation->body.columns,
                relation->is_cut ? " (cut)" : "");
    if (relation->name)
        text_append(text, " '%s'", relation->name);
}
