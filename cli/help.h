/* What the program says about itself, on standard output. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <leadline/leadline.h>

void print_help(void);
void print_options(leadline_options *options);
/* The text of docs/options.md. */
void print_options_page(leadline_options *options);
/* The man page, in roff. */
void print_manual(leadline_options *options);

#endif
