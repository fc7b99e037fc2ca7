#include "model/account.h"

static const double VISIBLE_DIFFERENCE = 1e-5;

int count_alike(const Explanation *explanation, int first) {
    const Finding *findings = explanation->findings.items + first;
    int count = 1;
    while (findings->kind != FINDING_NOTE && first + count < explanation->findings.count &&
           findings[count].kind == findings->kind)
        count++;
    return count;
}

static double difference_of(const Variable *variable, double a, double b) {
    if (a == b)
        return 0.0;
    double size = max_real(1.0, max_real(fabs(a), fabs(b)));
    return fabs(a - b) / (variable->is_integer ? 1.0 : min_real(variable->upper - variable->lower, size));
}

double distance_between(const Model *model, const double *a, const double *b, double enough) {
    double distance = 0.0;
    for (int j = 0; j < model->variables.count && distance <= enough; j++)
        distance = max_real(distance, difference_of(&model->variables.items[j], a[j], b[j]));
    return distance;
}

EntryList differing_variables(Arena *arena, const Model *model, const double *a, const double *b) {
    EntryList differences = {0};
    for (int j = 0; j < model->variables.count; j++) {
        double difference = difference_of(&model->variables.items[j], a[j], b[j]);
        if (difference > VISIBLE_DIFFERENCE)
            LIST_PUSH(arena, differences, (Entry){j, -difference});
    }
    sort_entries_by_value(differences.items, differences.count);
    sort_entries_by_index(differences.items, min_int(differences.count, MOST_DIFFERENCES));
    return differences;
}
