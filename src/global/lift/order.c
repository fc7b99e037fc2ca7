/* Sorts the defined columns so that each comes before those that it is made of (Kahn's algorithm). */
#include "global/lift/lifter.h"

void order_columns(Lifter *lifter) {
    Lifted *lifted = lifter->lifted;
    int count = lifted->columns.count;
    int *users = ALLOCATE(lifter->scratch, int, count);
    for (int j = 0; j < count; j++)
        for (int k = 0; k < part_count(lifted, j); k++)
            if (part_of(lifted, j, k).index >= 0)
                users[part_of(lifted, j, k).index]++;
    for (int j = lifted->variable_count; j < count; j++)
        if (users[j] == 0)
            LIST_PUSH(lifter->arena, lifted->order, j);
    for (int next = 0; next < lifted->order.count; next++) {
        int column = lifted->order.items[next];
        for (int k = 0; k < part_count(lifted, column); k++) {
            int part = part_of(lifted, column, k).index;
            if (part >= 0 && --users[part] == 0 && part >= lifted->variable_count)
                LIST_PUSH(lifter->arena, lifted->order, part);
        }
    }
}
