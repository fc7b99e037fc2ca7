/* The writer of each format, and what they share. */
#ifndef IO_WRITE_FORMATS_H
#define IO_WRITE_FORMATS_H

#include "model/model.h"

enum { ROLE_CAPACITY = 128 };

typedef struct Export {
    Arena *arena;
    const char *path;
    const char *format; /* as a message calls it: "an MPS file" */
    Model *model;       /* a copy that the writer may change, without cuts, and with a name for everything */
} Export;

void write_nl(const Export *export);
void write_mps(const Export *export);
void write_lp(const Export *export);

/* Raises LEADLINE_ERROR_UNSUPPORTED, as "PATH: an MPS file cannot hold WHAT". */
_Noreturn void export_refuse(const Export *export, const char *what, ...) PRINTF_LIKE(2);

/* "the constraint 'name'", or "the objective" for NULL. */
const char *describe_role(const char *constraint_name, char buffer[ROLE_CAPACITY]);

#endif
