/* Reads a model from a file: .nl, .mps, .qps, .lp, .dat-s or .cbf, in any letter case, each also as .gz. */
#ifndef IO_READ_H
#define IO_READ_H

#include "model/model.h"

enum { AMPL_OPTION_CAPACITY = 9 };

/* The first line of a .nl file, which its .sol file echoes. */
typedef struct AmplOptions {
    int count;
    int values[AMPL_OPTION_CAPACITY];
    bool has_bound_tolerance;
    double bound_tolerance;
} AmplOptions;

typedef struct ModelFile {
    /* Its variables are exactly the file's, in the file's order. */
    Model *model;
    const char *path;
    /* The file's own constraints come first. Any after them express complementarity, indicators, semi-continuity or
     * cones. */
    int constraint_count;
    AmplOptions ampl_options;
    /* For the user to see, each as "FILE:LINE: text": where the file was read in one of two possible ways. */
    LIST(const char *) warnings;
} ModelFile;

/* Raises LEADLINE_ERROR_INPUT or LEADLINE_ERROR_UNSUPPORTED, as "FILE:LINE: what is wrong, and what to do". After an
 * error the arena holds the remains of the attempt, so give it one that can be destroyed. */
ModelFile *read_model_file(Arena *arena, const char *path);

#endif
