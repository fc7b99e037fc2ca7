/* Calls each part of a model what the user calls it. */
#include <stdarg.h>
#include <stdio.h>

#include "model/excerpt.h"
#include "solve/explain/diagnosis.h"

const char *phrase(Diagnosis *diagnosis, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t capacity = (size_t)max_int(vsnprintf(NULL, 0, format, arguments), 0) + 1;
    va_end(arguments);
    char *text = ALLOCATE(diagnosis->kept, char, capacity);
    va_start(arguments, format);
    (void)vsnprintf(text, capacity, format, arguments);
    va_end(arguments);
    return text;
}

static const char *joined(Diagnosis *diagnosis, const char *first, const char *second) {
    return first && second ? phrase(diagnosis, "%s; %s", first, second) : first ? first : second;
}

void add_finding(Diagnosis *diagnosis, Finding finding) {
    finding.text = finding.remark || finding.quote ? joined(diagnosis, finding.remark, finding.quote) : "";
    LIST_PUSH(diagnosis->kept, diagnosis->explanation->findings, finding);
}

void add_note(Diagnosis *diagnosis, const char *text) {
    add_finding(diagnosis, (Finding){FINDING_NOTE, SUBJECT_SOLVE, -1, ASPECT_WHOLE, "", NAN, .remark = text});
}

Finding finding_of_variable(Diagnosis *diagnosis, FindingKind kind, int variable, double value) {
    char buffer[NAME_CAPACITY];
    const char *name = arena_string(diagnosis->kept, model_variable_name(diagnosis->model, variable, buffer));
    return (Finding){kind, SUBJECT_VARIABLE, variable, ASPECT_WHOLE, name, .value = value};
}

int member_of_row(const Diagnosis *diagnosis, int row) {
    while (diagnosis->members->row_owners[row] == KEPT_NEVER)
        row--;
    return diagnosis->members->row_owners[row];
}

/* A relation keeps a <= b as b − a >= 0, and is turned round again to be shown. */
static const char *row_text(Diagnosis *diagnosis, const Member *member, Interval sides) {
    const Model *model = diagnosis->members->model;
    Expr body = model->constraints.items[member->index].body;
    double sign = member->statement && starts_with_minus(model->graph, body) ? -1.0 : 1.0;
    const char *left = expression_excerpt(diagnosis->arena, model->graph, body, sign, model, NULL);
    double lower = (sign > 0.0 ? sides.lower : -sides.upper) + 0.0;
    double upper = (sign > 0.0 ? sides.upper : -sides.lower) + 0.0;
    if (lower == upper)
        return phrase(diagnosis, "%s == %.10g", left, lower);
    if (isfinite(lower) && isfinite(upper))
        return phrase(diagnosis, "%.10g <= %s <= %.10g", lower, left, upper);
    if (isinf(lower) && isinf(upper))
        return phrase(diagnosis, "%s is defined", left);
    return phrase(diagnosis, "%s %s %.10g", left, isinf(upper) ? ">=" : "<=", isinf(upper) ? lower : upper);
}

const char *member_with_side(Diagnosis *diagnosis, int index, Aspect side, double value) {
    const Member *member = &diagnosis->members->list.items[index];
    char buffer[NAME_CAPACITY];
    if (member->subject == SUBJECT_VARIABLE)
        return phrase(diagnosis, "%s %s %.10g", model_variable_name(diagnosis->model, member->index, buffer),
                      side == ASPECT_LOWER ? ">=" : "<=", value + 0.0);
    const Constraint *row = &diagnosis->members->model->constraints.items[member->index];
    bool is_equation = row->lower == row->upper;
    return row_text(diagnosis, member,
                    (Interval){is_equation || side == ASPECT_LOWER ? value : row->lower,
                               is_equation || side == ASPECT_UPPER ? value : row->upper});
}

static const char *content_of(Diagnosis *diagnosis, int index) {
    const Member *member = &diagnosis->members->list.items[index];
    const Model *model = diagnosis->model;
    char buffer[NAME_CAPACITY];
    if (member->is_compound)
        return NULL;
    switch (member->subject) {
    case SUBJECT_CONSTRAINT: {
        const Constraint *row = &model->constraints.items[member->index];
        return row_text(diagnosis, member, (Interval){row->lower, row->upper});
    }
    case SUBJECT_VARIABLE:
        if (member_is_bound(member))
            return member_with_side(diagnosis, index, member->aspect, member->bound);
        return phrase(diagnosis, "%s is %s", model_variable_name(model, member->index, buffer),
                      member->aspect == ASPECT_BINARY ? "binary" : "an integer");
    case SUBJECT_CONE: {
        int size = model->cones.items[member->index].size;
        return model->cones.items[member->index].kind == CONE_SEMIDEFINITE
                   ? phrase(diagnosis, "a %dx%d matrix inequality", size, size)
                   : phrase(diagnosis, "a second-order cone of size %d", size);
    }
    case SUBJECT_ORDERED_SET: {
        const OrderedSet *set = &model->ordered_sets.items[member->index];
        return phrase(diagnosis, "an ordered set of type %d, with %d members", set->order, set->count);
    }
    default:
        return phrase(diagnosis, "%s is defined",
                      expression_excerpt(diagnosis->arena, model->graph, model->objective, 1.0, model, NULL));
    }
}

static const char *name_in_model(Diagnosis *diagnosis, const Member *member) {
    char buffer[NAME_CAPACITY];
    switch (member->subject) {
    case SUBJECT_CONSTRAINT:
        return arena_string(diagnosis->kept, model_constraint_name(diagnosis->model, member->index, buffer));
    case SUBJECT_VARIABLE:
        return arena_string(diagnosis->kept, model_variable_name(diagnosis->model, member->index, buffer));
    case SUBJECT_CONE:
        return arena_string(diagnosis->kept, model_cone_name(diagnosis->model, member->index, buffer));
    case SUBJECT_ORDERED_SET:
        return phrase(diagnosis, "S[%d]", member->index);
    default:
        return "objective";
    }
}

/* What a script's own text leaves open: which entry, or which turn of a loop. */
static const char *text_of_statement(Diagnosis *diagnosis, int index) {
    const Member *member = &diagnosis->members->list.items[index];
    const Statement *statement = member->statement;
    const Placement *placement = &statement->placement;
    bool is_called_by_row = !statement->name && !statement->source;
    if (!placement->slots || placement->rows * placement->columns == 1 || member->is_compound || is_called_by_row)
        return statement->source && !statement->shares_source ? NULL : content_of(diagnosis, index);
    if (placement->rows == 1 || placement->columns == 1)
        return phrase(diagnosis, "entry %d: %s", member->entry + 1, content_of(diagnosis, index));
    return phrase(diagnosis, "entry (%d,%d): %s", member->entry % placement->rows + 1,
                  member->entry / placement->rows + 1, content_of(diagnosis, index));
}

Finding finding_of_member(Diagnosis *diagnosis, FindingKind kind, int index, double value) {
    const Member *member = &diagnosis->members->list.items[index];
    const Statement *statement = member->statement;
    const char *given = !statement ? NULL : statement->name ? statement->name : statement->source;
    const char *name = given ? arena_string(diagnosis->kept, given) : name_in_model(diagnosis, member);
    const char *quote = statement ? text_of_statement(diagnosis, index) : content_of(diagnosis, index);
    if (statement && statement->name)
        quote = joined(diagnosis, arena_string(diagnosis->kept, statement->source), quote);
    return (Finding){kind, member->subject, member->index, member->aspect, name, value, .quote = quote};
}
