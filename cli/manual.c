/* The man page, made from the tables of flags and options, so that it cannot go stale. */
#include <string.h>

#include "flags.h"
#include "help.h"
#include "output.h"
#include "usage.h"

/* Hyphens and quotes must stay ASCII, to be searched for and copied. */
static void print_escaped(const char *text) {
    if (*text == '.')
        print(stdout, "\\&");
    for (; *text; text++)
        if (strchr("-'\\", *text))
            print(stdout, "%s", *text == '-' ? "\\-" : *text == '\'' ? "\\(aq" : "\\e");
        else
            print(stdout, "%c", *text);
}

static void print_between(const char *before, const char *text, const char *after) {
    print(stdout, "%s", before);
    print_escaped(text);
    print(stdout, "%s", after);
}

static void print_flags(void) {
    print(stdout, ".SH FLAGS\n");
    for (const Flag *flag = FLAGS; flag->name; flag++) {
        if (!flag->help)
            continue;
        print(stdout, ".TP\n");
        if (flag->short_name)
            print_between("\\fB", flag->short_name, "\\fR, ");
        print_between("\\fB", flag->name, "\\fR");
        if (flag->value)
            print_between(" \\fI", flag->value, "\\fR");
        print_between("\n", flag->help, "\n");
    }
}

static void print_option_table(leadline_options *options) {
    print_between(".SH OPTIONS\n",
                  "Set an option by --set NAME=VALUE or --NAME VALUE, or by NAME=VALUE in AMPL mode. Names and choices "
                  "take any letter case, and - for _. Each is shown with its default.",
                  "\n");
    for (int i = 0; i < leadline_option_count(); i++) {
        print_between(".TP\n\\fB", leadline_options_describe(options, i, LEADLINE_OPTION_NAME), "\\fR=");
        print_between("", leadline_options_describe(options, i, LEADLINE_OPTION_DEFAULT), "\n");
        print_between("", leadline_options_describe(options, i, LEADLINE_OPTION_HELP), "\n");
        print_between("Takes ", leadline_options_describe(options, i, LEADLINE_OPTION_VALUES), ".\n");
        const char *aliases = leadline_options_describe(options, i, LEADLINE_OPTION_ALIASES);
        if (*aliases)
            print_between("Also called ", aliases, ".\n");
    }
}

void print_manual(leadline_options *options) {
    print(stdout, ".TH LEADLINE 1 \"\" \"leadline %s\" \"User Commands\"\n.nh\n.ad l\n", leadline_version());
    print(stdout, ".SH NAME\nleadline \\- find and prove global optima\n");
    print(stdout, ".SH SYNOPSIS\n\\fBleadline\\fR \\fIFILE\\fR [\\fIFLAG\\fR]...\n.br\n"
                  "\\fBleadline\\fR \\fISTUB\\fR \\fB\\-AMPL\\fR [\\fINAME\\fR=\\fIVALUE\\fR]...\n");
    print_between(".SH DESCRIPTION\n", PURPOSE, "\n");
    print_between(".PP\n", FILE_KINDS, "\n");
    print_between(
        ".PP\n",
        "The statuses optimal, infeasible and unbounded are proved. Every reported point has passed a check on "
        "the model as it was written.",
        "\n");
    print_between("", STOPPING, "\n");
    print_between(".PP\n", "With -AMPL it reads STUB.nl and writes STUB.sol, as AMPL, Pyomo and JuMP expect.", "\n");
    print_flags();
    print(stdout, ".SH EXAMPLES\n");
    for (const Example *example = EXAMPLES; example->command; example++) {
        print_between(".TP\n\\fB", example->command, "\\fR\n");
        print_between("", example->purpose, "\n");
    }
    print_option_table(options);
    print(stdout, ".SH ENVIRONMENT\n.TP\n.B leadline_options\n"
                  "Options for AMPL mode, as NAME=VALUE or NAME VALUE. The arguments override them.\n");
    print_between(".SH EXIT STATUS\n", EXIT_STATUSES, "\n");
    print(stdout, ".SH SEE ALSO\nThe manual and the examples are in\n.I share/doc/leadline\n"
                  "under the prefix of the installation.\n");
}
