/* Writes a model as .nl, MPS or LP. Cuts are left out, since they are no part of what a point must satisfy. */
#ifndef IO_WRITE_WRITE_H
#define IO_WRITE_WRITE_H

#include "model/model.h"

/* The format is an extension without its dot, or NULL for that of the path. Raises LEADLINE_ERROR_UNSUPPORTED, before
 * any file is touched, if the model does not fit. The arena is left with scratch, so give it one that can be destroyed.
 */
void write_model_file(Arena *arena, const char *path, const char *format, const Model *model);

#endif
