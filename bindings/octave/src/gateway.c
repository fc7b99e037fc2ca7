/* [answer, failure] = leadline_mex(command, request): the one entry from the package's functions into the library.
 * `failure` describes an error inside a callback, and is empty if there was none. */
#include <string.h>

#include "arrays.h"

static mxArray *describe_version(Session *session) {
    (void)session;
    return mxCreateString(leadline_version());
}

static mxArray *describe_options(Session *session) {
    const char *names[] = {[LEADLINE_OPTION_NAME] = "name",     [LEADLINE_OPTION_ALIASES] = "aliases",
                           [LEADLINE_OPTION_VALUES] = "values", [LEADLINE_OPTION_DEFAULT] = "default",
                           [LEADLINE_OPTION_HELP] = "help",     [LEADLINE_OPTION_HELP + 1] = "value"};
    mxArray *table = mxCreateStructMatrix(leadline_option_count(), 1, sizeof names / sizeof *names, names);
    for (int k = 0; k < leadline_option_count(); k++) {
        for (int column = 0; column <= LEADLINE_OPTION_HELP; column++)
            mxSetFieldByNumber(table, k, column,
                               mxCreateString(leadline_options_describe(session->options, k, column)));
        char name[128];
        const char *value = "";
        mxGetString(mxGetField(table, k, "name"), name, sizeof name);
        session_check(session, leadline_options_get(session->options, name, &value));
        mxSetField(table, k, "value", mxCreateString(value));
    }
    return table;
}

static const struct {
    const char *name;
    mxArray *(*run)(Session *session);
} COMMANDS[] = {{"version", describe_version},
                {"options", describe_options},
                {"model", solve_model},
                {"qp", solve_qp},
                {"nlp", solve_nlp}};

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    char command[16];
    bool is_well_formed = nlhs == 2 && nrhs == 2 && mxIsChar(prhs[0]) && !mxGetString(prhs[0], command, sizeof command);
    for (size_t k = 0; is_well_formed && k < sizeof COMMANDS / sizeof *COMMANDS; k++) {
        if (strcmp(command, COMMANDS[k].name) != 0)
            continue;
        Session session = session_open(prhs[1]);
        plhs[0] = COMMANDS[k].run(&session);
        plhs[1] = session.failure ? session.failure : mxCreateDoubleMatrix(0, 0, mxREAL);
        session_close(&session);
        return;
    }
    mexErrMsgIdAndTxt("leadline:argument", "this function is internal: see leadline_optimize and leadline_run");
}
