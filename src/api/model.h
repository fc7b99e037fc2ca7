/* The public model, as the files that implement its calls see it. */
#ifndef API_MODEL_H
#define API_MODEL_H

#include "api/handle.h"
#include "api/result.h"
#include "io/read.h"
#include "leadline/model.h"
#include "model/matrix/impose.h"

typedef struct Evaluator Evaluator;
typedef struct MatrixStore MatrixStore;

struct leadline_model {
    Handle handle;
    Model *model;
    const ModelFile *file; /* NULL unless the model was read */
    Arena *scratch;        /* of the running call, and destroyed after it */

    Arena *result_arena;
    leadline_result result;
    bool has_result, was_maximized;

    Arena *check_arena;

    Arena *evaluator_arena;
    Evaluator *evaluator; /* made at the first call for a value or a derivative */
    MatrixStore *store;   /* made at the first call on a matrix */
};

/* handle_call, after which the scratch arena is destroyed. */
leadline_error api_model_call(leadline_model *model, void (*body)(void *data), void *data);
/* Inside a body: memory for this call alone. */
Arena *api_model_scratch(leadline_model *model);
/* Inside a body: raises the error that the expression carries, and refuses one of another model. */
Expr api_model_node(leadline_model *model, leadline_expr expr);
/* Inside a body: refuses what is no leadline_variable_type. */
bool api_model_is_integer_type(leadline_model *model, int type);
/* OP_COUNT for one that the caller made up. */
Op api_unary_operator(leadline_unary_operator op);
Op api_binary_operator(leadline_binary_operator op);
/* Inside a solve, before it starts: refuses a misused matrix norm, and notes which relations hold. */
void api_model_prepare_matrices(leadline_model *model);
/* Inside a body: the relations that have been imposed, in scratch memory. */
StatementList api_model_statements(leadline_model *model);
/* To be called when the functions or the number of variables have changed. */
void api_model_forget_evaluator(leadline_model *model);

#endif
