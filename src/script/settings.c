#include "script/settings.h"

#include "backends/highs.h"
#include "backends/ipopt.h"
#include "base/option_table.h"

enum { SETTING_NAME_CAPACITY = 128, NUMBER_CAPACITY = 32 };

/* Other people's solvers, by what they do. Their own options, such as gurobi.MIPGap, are ignored. */
static const char LOCAL_SOLVERS[] = "fmincon ipopt snopt knitro filtersd penbmi penlab pennon bonmin fminsearch";
static const char GLOBAL_SOLVERS[] = "baron scip couenne kktqp moment sparsepop";
static const char CONVEX_SOLVERS[] =
    "gurobi cplex xpress mosek copt highs glpk cbc clp lpsolve linprog intlinprog bintprog quadprog quadprogbb qpoases "
    "osqp ooqp daqp piqp qpip cdd sedumi sdpt3 sdpa sdplr sdpnal csdp dsdp scs ecos cdcs clarabel pensdp lmilab "
    "lmirank coneprog bnb cutsdp";

/* YALMIP's options that have no counterpart here. */
static const char OTHER_GROUPS[] = "sos plot kkt robust bilevel mp slayer refiner chance bisection";
static const char OTHER_OPTIONS[] =
    "debug savedebug warning cachesolvers showprogress saveduals removeequalities savesolverinput saveyalmipmodel "
    "convertconvexquad assertgpnonnegativity thisisnotagp debugplot radius relax dualize expand allowmilp "
    "allownonconvex forceglobal shift dimacs beeponproblem mosektaskfile";
static const char OTHER_BMIBNB_OPTIONS[] =
    "lpsolver sdpsolver branchmethod branchrule cut sdpcuts sdpbounder gradientpropagateqp lowrank diagonalize "
    "onlyrunupperinroot uppersdprelaxmethod branchinoriginal lowerpsdfix vartol pdtol eqtol roottight numglobal "
    "localstart presolvescheme balancetarget rebalancefreq plotregions strengthscheme";

/* Names that only scripts use. */
static const struct {
    const char *theirs, *ours;
} ALIASES[] = {{"bnb.maxiter", "node_limit"},
               {"bnb.maxtime", "time_limit"},
               {"bnb.gaptol", "gap"},
               {"cutsdp.maxtime", "time_limit"},
               {"bisection.absgaptol", "abs_gap"}};

typedef struct Reading {
    Interpreter *interpreter;
    Settings *settings;
    const Model *model; /* NULL while settings are only being checked */
} Reading;

static bool is_foreign_solver(Word name) {
    return name_is_among(name, LOCAL_SOLVERS) || name_is_among(name, GLOBAL_SOLVERS) ||
           name_is_among(name, CONVEX_SOLVERS);
}

static char *in_lower_case(char *text) {
    for (char *c = text; *c; c++)
        *c = *c >= 'A' && *c <= 'Z' ? (char)(*c - 'A' + 'a') : *c;
    return text;
}

/* Up to the first of these characters. */
static Word first_part(const char *text, const char *separators) {
    return (Word){text, (int)strcspn(text, separators)};
}

static bool has_no_counterpart(const char *name) {
    Word group = first_part(name, ".");
    if (name[group.length] == '\0')
        return name_is_among(group, OTHER_OPTIONS);
    if (name_is_among(group, "bmibnb"))
        return name_is_among(first_part(name + group.length + 1, "."), OTHER_BMIBNB_OPTIONS);
    return is_foreign_solver(group) || name_is_among(group, OTHER_GROUPS);
}

static const char *our_solver(const Reading *reading, const OptionRow *row, Word foreign) {
    if (strcmp(row->name, "uppersolver") == 0)
        return name_is_among(foreign, LOCAL_SOLVERS) ? "local" : "global";
    if (strcmp(row->name, "solver") != 0 || name_is_among(foreign, CONVEX_SOLVERS))
        return "auto";
    if (name_is_among(foreign, GLOBAL_SOLVERS))
        return "global";
    if (!reading->model || !model_is_discrete(reading->model))
        return "sqp";
    return reading->model->cones.count > 0 ? "global" : "minlp";
}

/* YALMIP takes a list of solvers, each perhaps with a + before it and a version after it: '+mosek-sdp,sedumi'. */
static const char *solver_choice(const Reading *reading, const OptionRow *row, char *given) {
    const char *name = in_lower_case(given) + (*given == '+');
    Word foreign = first_part(name, ",-");
    if (strcmp(row->name, "uppersolver") == 0 && name_is_among(word_of(name), "ipopt-required"))
        return name;
    if (strcmp(row->name, "uppersolver") == 0 && name_is_among(foreign, "ipopt") && ipopt_is_available())
        return "ipopt";
    if (!is_foreign_solver(foreign))
        return *name ? name : "auto";
    const char *ours = our_solver(reading, row, foreign);
    script_note(reading->interpreter, "'%.*s' is not used: leadline's own %s takes its place", foreign.length,
                foreign.start,
                strcmp(ours, "auto") == 0     ? "choice of method"
                : strcmp(ours, "global") == 0 ? "global solver"
                                              : "local solver");
    return ours;
}

/* YALMIP has more levels of verbosity, and uses −1 for its default number of rounds. */
static double number_for(const OptionRow *row, double number) {
    if (strcmp(row->name, "verbosity") == 0)
        return clamp_real(number, 0.0, LEADLINE_LOG_DETAIL);
    return strcmp(row->name, "uppersdprelax") == 0 && number == -1.0 ? 0.0 : number;
}

static void set_option(const Reading *reading, const OptionRow *row, const char *value) {
    const bool *is_fixed = reading->interpreter->host->is_fixed;
    Options unused; /* a value that is overridden must still be right */
    Options *options = is_fixed && is_fixed[row - option_row(0)] ? &unused : &reading->settings->options;
    option_parse(reading->interpreter->context, options, row, value);
}

/* YALMIP's option is a preference among many solvers, of which only HiGHS can be ours. */
static bool prefers_highs(Interpreter *interpreter, Value value) {
    if (value.kind != VALUE_TEXT)
        return false;
    const char *name = in_lower_case(value_text(interpreter, value, "bmibnb.lpsolver"));
    return name_is_among(first_part(name + (*name == '+'), ",-"), "highs") && highs_is_available();
}

static void apply(const Reading *reading, const char *name, Value value) {
    Interpreter *interpreter = reading->interpreter;
    for (int i = 0; value.kind == VALUE_STRUCT && i < value.rows; i++) {
        char path[SETTING_NAME_CAPACITY];
        Text text = text_start(path, sizeof path);
        text_append(&text, "%s%s%s", name, *name ? "." : "", value.fields[i].name);
        apply(reading, in_lower_case(path), value.fields[i].value);
    }
    if (value.kind == VALUE_STRUCT)
        return;
    if (name_is_among(word_of(name), "warmstart usex0")) {
        reading->settings->starts_warm |= value_is_true(interpreter, value);
        return;
    }
    if (strcmp(name, "bmibnb.lpsolver") == 0 && prefers_highs(interpreter, value)) {
        set_option(reading, option_lookup("lpsolver"), "highs");
        return;
    }
    for (int i = 0; i < COUNT_OF(ALIASES); i++)
        name = strcmp(name, ALIASES[i].theirs) == 0 ? ALIASES[i].ours : name;
    if (!option_lookup(name) && has_no_counterpart(name)) {
        script_note(interpreter, "the option '%s' has no counterpart in leadline, and is ignored", name);
        return;
    }
    const OptionRow *row = option_find(interpreter->context, name);
    SCRIPT_REQUIRE(interpreter, row->kind != OPTION_TEXT, "a script may not name a file: give %s as a flag", row->name);
    if (value.kind == VALUE_TEXT || value_is_empty_matrix(value)) {
        char *text = value_text(interpreter, value, name);
        bool names_solver = name_is_among(word_of(row->name), "solver uppersolver lowersolver");
        set_option(reading, row, names_solver ? solver_choice(reading, row, text) : text);
    } else {
        char number[NUMBER_CAPACITY];
        Text text = text_start(number, sizeof number);
        text_append_real(&text, number_for(row, value_number(interpreter, value, name)));
        set_option(reading, row, number);
    }
}

Value settings_start(Interpreter *interpreter, Value earlier) {
    if (earlier.kind == VALUE_STRUCT)
        return earlier;
    SCRIPT_REQUIRE(interpreter, value_is_empty_matrix(earlier), "options must come from sdpsettings, but this is %s",
                   value_noun(earlier));
    const Field fields[] = {
        {"solver", value_of_text(interpreter, "")},
        {"verbose", value_of_number(interpreter, (double)interpreter->host->options->verbosity)},
    };
    return value_of_fields(interpreter, fields, COUNT_OF(fields));
}

/* A copy of the structure with the value at this dotted path. */
static Value with_field(Interpreter *interpreter, Value structure, const char *path, Value value) {
    Word first = first_part(path, ".");
    const char *name = script_lasting_name(interpreter, first);
    int count = structure.kind == VALUE_STRUCT ? structure.rows : 0;
    Value copy = value_create(interpreter, VALUE_STRUCT, count + 1, 1);
    COPY(copy.fields, structure.fields, count);
    copy.rows = count;
    if (!value_field(copy, name))
        copy.fields[copy.rows++].name = name;
    Value *field = value_field(copy, name);
    *field = path[first.length] ? with_field(interpreter, *field, path + first.length + 1, value) : value;
    return copy;
}

Value settings_with(Interpreter *interpreter, Value settings, const char *name, Value value) {
    SCRIPT_REQUIRE(interpreter, strlen(name) < SETTING_NAME_CAPACITY, "there is no option '%.100s'", name);
    name = in_lower_case(arena_string(script_scratch(interpreter), name));
    Settings trial = {0};
    apply(&(Reading){interpreter, &trial, NULL}, name, value);
    return with_field(interpreter, settings, name, value);
}

Settings *settings_read(Interpreter *interpreter, Arena *arena, Value value, const Model *model, bool bisects) {
    Settings *settings = ALLOCATE(arena, Settings, 1);
    settings->options = *interpreter->host->options;
    Reading reading = {interpreter, settings, model};
    if (script_mentions(interpreter, "dual"))
        set_option(&reading, option_lookup("duals"), "true");
    apply(&reading, "", settings_start(interpreter, value));
    if (bisects)
        set_option(&reading, option_lookup("solver"), "bisection");
    require_backends(interpreter->context, &settings->options);
    return settings;
}
