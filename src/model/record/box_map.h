/* The leaves of a tree, projected on two variables. Their corners are rounded to a grid, and boxes that then coincide
 * are kept once. When there are too many, the grid becomes half as fine, so any number of leaves fits. */
#ifndef MODEL_RECORD_BOX_MAP_H
#define MODEL_RECORD_BOX_MAP_H

#include "base/options.h"
#include "model/model.h"

enum { GRID_SIZE = 1024 };

typedef enum Fate { FATE_INFEASIBLE, FATE_BOUNDED, FATE_UNRESOLVED, FATE_OPEN, FATE_COUNT } Fate;

/* A range without an end is squeezed by an arctangent. */
typedef struct MapAxis {
    int column, variable; /* in the tree and in the user's model; −1 if there are too few */
    Interval range;
    bool is_integer;
} MapAxis;

typedef struct Leaf {
    Interval ranges[2]; /* along the axes */
    Fate fate;
    double weight; /* the number of leaves that it stands for */
} Leaf;

typedef struct GridBox {
    int left, right, bottom, top;
    Fate fate;
} GridBox;

typedef LIST(GridBox) GridBoxList;

typedef struct BoxMap BoxMap;

/* The arguments are those of record_variables and record_root. */
BoxMap *box_map_create(Arena *parent, const Model *model, const Options *options, IntList places,
                       const Interval *before, const Interval *after);
/* Takes NULL. */
void box_map_destroy(BoxMap *map);
void box_map_add(BoxMap *map, const Interval *box, Fate fate, double weight);
/* A box that is no leaf, which only helps to choose the axes. */
void box_map_observe(BoxMap *map, const Interval *box);
/* The two axes, which are chosen now if they have not been. */
const MapAxis *box_map_axes(BoxMap *map);
/* Only once they are. */
void box_map_add_leaf(BoxMap *map, Leaf leaf);

GridBoxList box_map_boxes(const BoxMap *map, Arena *arena);
/* The steps that the grid has left along an axis. */
int box_map_resolution(const BoxMap *map);
double box_map_count(const BoxMap *map, Fate fate);

/* From 0 to GRID_SIZE over the range. */
double axis_position(const MapAxis *axis, double value);
/* The variable of this name, or −1. */
int find_variable(const Model *model, const char *name);

#endif
