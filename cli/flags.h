/* The flags of the command line. The parser, --help and the man page all work from this table. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include <stddef.h>

typedef enum FlagKind {
    FLAG_OPTION,     /* sets the option of its name; every option is a flag, and a row only shows it in the help */
    FLAG_ASSIGNMENT, /* takes NAME=VALUE */
    FLAG_TEXT,       /* sets a `const char *` of the Command */
    FLAG_ORDINAL,    /* sets an int of the Command, from 1 up */
    FLAG_SWITCH,     /* sets a bool of the Command */
    FLAG_ACTION
} FlagKind;

typedef struct Flag {
    const char *name;
    const char *value; /* what the help calls it; NULL for a flag that takes none */
    const char *help;  /* NULL for a flag that the help leaves out */
    FlagKind kind;
    size_t target;          /* the field's offset in the Command, or the Action */
    const char *short_name; /* or NULL */
} Flag;

/* Up to a row without a name. */
extern const Flag FLAGS[];

/* By either name; NULL if there is none. */
const Flag *flag_find(const char *name);

#endif
