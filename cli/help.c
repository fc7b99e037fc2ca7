#include "help.h"

#include <string.h>

#include "flags.h"
#include "output.h"
#include "usage.h"

enum { PAGE_WIDTH = 80, HELP_INDENT = 4, FLAG_HELP_INDENT = 26 };

static const char PAGE_HEAD[] =
    "# Options\n"
    "\n"
    "Set an option by `--set NAME=VALUE` or `--NAME VALUE` on the [command line](command-line.md), by `NAME=VALUE`\n"
    "in AMPL mode, or by `leadline_options_set` in the [C API](c-api.md). Names and choices take any letter case, and\n"
    "`-` for `_`. A choice's aliases follow it in brackets. A switch also takes `on`, `off`, `yes`, `no`, `1` and "
    "`0`.\n"
    "\n"
    "`make options` writes this page from the tables in `src/base/options/`.\n"
    "\n"
    "| option | default | values | aliases | meaning |\n"
    "|---|---|---|---|---|\n";

/* Goes on from this column, with a space before each word, and indents the lines that it has to start. */
static void print_words(const char *text, int column, int indent) {
    for (; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        bool fits = column + 1 + length <= PAGE_WIDTH;
        print(stdout, "%s%*s%.*s", fits ? "" : "\n", fits ? 1 : indent, "", length, text);
        column = (fits ? column + 1 : indent) + length;
        text += length;
    }
}

static void print_flag(const Flag *flag) {
    int column = printf("  %s%s%s%s%s ", flag->short_name ? flag->short_name : "", flag->short_name ? ", " : "",
                        flag->name, flag->value ? " " : "", flag->value ? flag->value : "");
    int padding = FLAG_HELP_INDENT - 1 - column;
    print(stdout, "%*s", padding > 0 ? padding : 0, "");
    print_words(flag->help, padding >= 0 ? FLAG_HELP_INDENT - 1 : PAGE_WIDTH, FLAG_HELP_INDENT);
    print(stdout, "\n");
}

static void print_prose(const char *text) {
    int length = (int)strcspn(text, " ");
    print(stdout, "%.*s", length, text);
    print_words(text + length + 1, length, 0);
    print(stdout, "\n");
}

void print_help(void) {
    print_prose(PURPOSE);
    print(stdout, "\nUsage: leadline FILE [FLAG]...\n"
                  "       leadline STUB -AMPL [NAME=VALUE]...    for AMPL, Pyomo and JuMP\n\n");
    print_prose(FILE_KINDS);
    print(stdout, "\n");
    for (const Flag *flag = FLAGS; flag->name; flag++)
        if (flag->help)
            print_flag(flag);
    print(stdout, "\nExamples:\n");
    for (const Example *example = EXAMPLES; example->command; example++)
        print(stdout, "  %s\n      %s\n", example->command, example->purpose);
    print(stdout, "\n");
    print_prose(STOPPING);
    print_prose(EXIT_STATUSES);
}

/* Nothing for an empty text. */
static void print_paragraph(const char *label, const char *text) {
    if (!*text)
        return;
    print(stdout, "\n%*s%s", HELP_INDENT - 1, "", label);
    print_words(text, HELP_INDENT - 1 + (int)strlen(label), HELP_INDENT);
}

void print_options(leadline_options *options) {
    for (int i = 0; i < leadline_option_count(); i++) {
        print(stdout, "%s", leadline_options_describe(options, i, LEADLINE_OPTION_NAME));
        print(stdout, "=%s", leadline_options_describe(options, i, LEADLINE_OPTION_DEFAULT));
        print_paragraph("", leadline_options_describe(options, i, LEADLINE_OPTION_HELP));
        print_paragraph(" Takes", leadline_options_describe(options, i, LEADLINE_OPTION_VALUES));
        print_paragraph(" Also called", leadline_options_describe(options, i, LEADLINE_OPTION_ALIASES));
        print(stdout, "\n");
    }
}

static void print_cell(const char *text) {
    print(stdout, " ");
    for (; *text; text++)
        print(stdout, "%s%c", strchr("|*<", *text) ? "\\" : "", *text);
    print(stdout, " |");
}

void print_options_page(leadline_options *options) {
    print(stdout, "%s", PAGE_HEAD);
    for (int i = 0; i < leadline_option_count(); i++) {
        print(stdout, "| `%s` |", leadline_options_describe(options, i, LEADLINE_OPTION_NAME));
        print_cell(leadline_options_describe(options, i, LEADLINE_OPTION_DEFAULT));
        print_cell(leadline_options_describe(options, i, LEADLINE_OPTION_VALUES));
        print_cell(leadline_options_describe(options, i, LEADLINE_OPTION_ALIASES));
        print_cell(leadline_options_describe(options, i, LEADLINE_OPTION_HELP));
        print(stdout, "\n");
    }
}
