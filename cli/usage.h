/* The prose that --help and the man page share. */
#ifndef CLI_USAGE_H
#define CLI_USAGE_H

extern const char PURPOSE[], FILE_KINDS[], STOPPING[], EXIT_STATUSES[];

typedef struct Example {
    const char *command, *purpose;
} Example;

/* Up to a row without a command. */
extern const Example EXAMPLES[];

#endif
