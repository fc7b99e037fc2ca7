#include "violations.h"

#include <math.h>

#include "json_writer.h"
#include "output.h"

typedef struct Violation {
    const char *name;
    leadline_violation_kind kind;
    int item;
    double amount;
} Violation;

static Violation violation_at(const leadline_check *check, int index) {
    Violation violation = {0};
    violation.name = leadline_check_violation(check, index, &violation.kind, &violation.item, &violation.amount);
    return violation;
}

static const char *noun(leadline_violation_kind kind) {
    static const char *const NOUNS[] = {
        [LEADLINE_VIOLATED_BOUND] = "variable",
        [LEADLINE_VIOLATED_INTEGRALITY] = "variable",
        [LEADLINE_VIOLATED_CONSTRAINT] = "constraint",
        [LEADLINE_VIOLATED_ORDERED_SET] = "ordered set",
        [LEADLINE_VIOLATED_CONE] = "cone",
        [LEADLINE_UNDEFINED_CONSTRAINT] = "constraint",
        [LEADLINE_UNDEFINED_CONE] = "cone",
        [LEADLINE_UNDEFINED_OBJECTIVE] = "the",
    };
    return NOUNS[kind];
}

void print_violations(FILE *stream, const leadline_check *check) {
    int count = leadline_check_count(check);
    if (count == 0)
        print(stream, "Check      feasible: the point satisfies the model\n");
    else
        print(stream, "Check      infeasible: %d violation%s\n", count, count == 1 ? "" : "s");
    if (isfinite(leadline_check_objective(check)))
        print(stream, "Objective  %.10g\n", leadline_check_objective(check));
    print(stream, "%s", count > 0 ? "\n  off by\n" : "");
    for (int i = 0; i < count; i++) {
        Violation violation = violation_at(check, i);
        print(stream, "  %-9.3g  %s ", violation.amount, noun(violation.kind));
        print_plain(stream, violation.name);
        print(stream, " ");
        print_plain(stream, leadline_check_description(check, i));
        print(stream, "\n");
    }
}

void print_violations_as_json(FILE *stream, const leadline_check *check) {
    Json json = {.stream = stream};
    json_open(&json, NULL, '{');
    json_boolean(&json, "feasible", leadline_check_count(check) == 0);
    json_number(&json, "objective", leadline_check_objective(check));
    json_open(&json, "violations", '[');
    for (int i = 0; i < leadline_check_count(check); i++) {
        Violation violation = violation_at(check, i);
        json_open(&json, NULL, '{');
        json_string(&json, "kind", leadline_violation_kind_name(violation.kind));
        json_string(&json, "name", violation.name);
        json_number(&json, "index", violation.item);
        json_number(&json, "amount", violation.amount);
        json_string(&json, "description", leadline_check_description(check, i));
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
    print(stream, "\n");
}
