/* The reader of each format. It fills in the file, whose model starts empty. */
#ifndef IO_FORMATS_H
#define IO_FORMATS_H

#include "io/read.h"
#include "io/source.h"

void read_nl(Source *source, ModelFile *file);
void read_mps(Source *source, ModelFile *file);
void read_lp(Source *source, ModelFile *file);
void read_sdpa(Source *source, ModelFile *file);
void read_cbf(Source *source, ModelFile *file);

/* The path's last extension with its dot, not counting ".gz"; empty if it has none. */
Span path_extension(const char *path);
/* The path with another extension in that place, and no ".gz". */
const char *sibling_path(Arena *arena, const char *path, const char *extension);

#endif
