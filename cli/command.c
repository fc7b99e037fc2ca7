#include "command.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "flags.h"
#include "output.h"

static const char AMPL_VARIABLE[] = "leadline_options";

typedef struct Arguments {
    char **next, **end;
} Arguments;

static char *take(Arguments *arguments) {
    return arguments->next < arguments->end ? *arguments->next++ : NULL;
}

static bool is(const char *argument, const char *word) {
    return strcmp(argument, word) == 0;
}

/* Cuts NAME=VALUE in two. Returns the value, or NULL without '='. */
static char *split_assignment(char *text) {
    char *value = strchr(text, '=');
    if (value)
        *value++ = '\0';
    return value;
}

/* `place` starts an error's message. */
static bool set_option(Command *command, const char *place, const char *name, const char *value) {
    /* AMPL's standard request for a .sol file, which this mode always writes. */
    if (command->ampl && is(name, "wantsol"))
        return true;
    const char *current = NULL;
    leadline_error error = value ? leadline_options_set(command->options, name, value)
                                 : leadline_options_get(command->options, name, &current);
    if (error != LEADLINE_OK)
        print_error("%s: %s", place, leadline_options_message(command->options));
    else if (!value)
        print_error("%s: %s needs a value", place, name);
    return error == LEADLINE_OK && value;
}

static bool set_assignment(Command *command, char *assignment) {
    char *value = assignment ? split_assignment(assignment) : NULL;
    if (!value)
        print_error("leadline: expected NAME=VALUE, but found '%s'", assignment ? assignment : "");
    return value && set_option(command, "leadline", assignment, value);
}

/* Ends the next word in place, and moves past it. Blanks and '=' separate words, and quotes protect them. */
static char *take_word(char **cursor) {
    char *word = *cursor + strspn(*cursor, " \t\r\n="), *end = NULL;
    if (*word == '\0')
        return NULL;
    if (*word == '"' || *word == '\'') {
        const char quote[] = {*word++, '\0'};
        end = word + strcspn(word, quote);
    } else {
        end = word + strcspn(word, " \t\r\n=");
    }
    *cursor = end + (*end != '\0');
    *end = '\0';
    return word;
}

static bool set_ampl_options(Command *command) {
    const char *phrases = getenv(AMPL_VARIABLE);
    char *copy = strdup(phrases ? phrases : ""), *cursor = copy;
    if (!copy)
        print_error("leadline: out of memory");
    /* Modelling systems import duals without telling the solver. */
    bool valid = copy && set_option(command, "leadline", "duals", "true");
    for (char *name = NULL; valid && (name = take_word(&cursor));)
        valid = set_option(command, AMPL_VARIABLE, name, take_word(&cursor));
    free(copy);
    return valid;
}

/* Takes the flags that have no value. Returns whether this is one. */
static bool parse_switch(Command *command, const char *name) {
    const Flag *flag = flag_find(name);
    if (!flag || flag->value)
        return false;
    if (flag->kind == FLAG_ACTION)
        command->action = (Action)flag->target;
    else if (flag->kind == FLAG_OPTION)
        return set_option(command, "leadline", name + strlen("--"), "true");
    else
        *(bool *)((char *)command + flag->target) = true;
    return true;
}

static bool parse_ordinal(const char *name, const char *value, int *ordinal) {
    char *end = NULL;
    long number = value ? strtol(value, &end, 10) : 0;
    bool is_valid = number >= 1 && number <= INT_MAX && *end == '\0';
    if (is_valid)
        *ordinal = (int)number;
    else
        print_error("leadline: %s needs a whole number from 1 up", name);
    return is_valid;
}

/* --NAME VALUE or --NAME=VALUE, where every option's name is a flag. */
static bool parse_valued_flag(Command *command, char *name, Arguments *arguments) {
    char *value = split_assignment(name);
    const Flag *flag = flag_find(name);
    if (name[1] != '-' || (flag && !flag->value)) {
        print_error(flag ? "leadline: %s takes no value; see leadline --help"
                         : "leadline: there is no flag %s; see leadline --help",
                    name);
        return false;
    }
    /* In "--report --explain" the file was forgotten. */
    if (!value && arguments->next < arguments->end && !flag_find(*arguments->next))
        value = take(arguments);
    if (!flag || flag->kind == FLAG_OPTION)
        return set_option(command, "leadline", name + 2, value);
    if (flag->kind == FLAG_ASSIGNMENT)
        return set_assignment(command, value);
    if (flag->kind == FLAG_ORDINAL)
        return parse_ordinal(name, value, (int *)((char *)command + flag->target));
    *(const char **)((char *)command + flag->target) = value;
    if (!value)
        print_error("leadline: %s needs a %s", name, is(flag->value, "FILE") ? "file" : "value");
    return value != NULL;
}

static bool parse_operand(Command *command, char *operand) {
    if (!command->file) {
        command->file = operand;
        return true;
    }
    if (command->ampl)
        return set_assignment(command, operand);
    if (strchr(operand, '='))
        print_error("leadline: to set an option, write --set %s", operand);
    else
        print_error("leadline: one file is solved at a time, but both '%s' and '%s' are given", command->file, operand);
    return false;
}

bool command_parse(Command *command, int count, char **arguments) {
    for (int i = 1; i < count; i++)
        command->ampl |= is(arguments[i], "-AMPL");
    bool valid = !command->ampl || set_ampl_options(command), flags_ended = false;

    Arguments rest = {arguments + 1, arguments + count};
    for (char *argument = NULL; valid && (argument = take(&rest));) {
        if (flags_ended || argument[0] != '-')
            valid = parse_operand(command, argument);
        else if (is(argument, "--"))
            flags_ended = true;
        else
            valid = parse_switch(command, argument) || parse_valued_flag(command, argument, &rest);
    }
    if (valid && command->action == ACTION_SOLVE && !command->file) {
        print_error("leadline: no file is given; try leadline MODEL.nl, or see leadline --help");
        return false;
    }
    if (valid && command->format && !command->model_output) {
        print_error("leadline: --format goes with --write; the format of a model is told by its name");
        return false;
    }
    if (valid && command->model_output && command->solution_output && !command->checked_file) {
        print_error("leadline: --write does not solve, so there is nothing for --write-solution; run each alone");
        return false;
    }
    return valid;
}
