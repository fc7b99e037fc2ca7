/* The matrices and relations of a public model, and the guard around the calls that make them. */
#ifndef API_MATRIX_STORE_H
#define API_MATRIX_STORE_H

#include "api/model.h"
#include "leadline/matrix.h"
#include "model/matrix/impose.h"
#include "model/matrix/matrix.h"

typedef struct StoredRelation {
    Relation relation;
    bool is_imposed;
    bool is_at_most; /* was written left <= right, so that its body is right − left */
    Placement placement;
    const char *name; /* under which it was imposed, or NULL */
} StoredRelation;

struct MatrixStore {
    Algebra *algebra;
    LIST(Matrix) matrices;
    LIST(StoredRelation) relations;
    LIST(IntList) lists;  /* of those, one for each leadline_relation */
    IntList imposed;      /* the relations, in the order of their imposition */
    int imposed_at_solve; /* how many of them the last solve saw */
};

/* The arguments of a call, of which each body reads the ones that its call sets, and its outcome. */
typedef struct MatrixCall {
    leadline_model *model;
    leadline_matrix matrices[3];
    leadline_relation relations[2];
    leadline_expr expr;
    int row, column, rows, columns;
    int setting, structure; /* the setting is an operator, a type or a comparison */
    double number;
    Interval bounds;
    const char *text;
    const double *numbers;
    const leadline_expr *entries;
    double *values;
    const void *arrays; /* further arguments, in a struct of the call's own */

    Algebra *algebra; /* set for the body; what it makes is freed after the call, unless it is returned */
} MatrixCall;

/* Each runs the body under the error trap, keeps what it returns, and after an error takes back all that it added. */
leadline_matrix call_for_matrix(Matrix (*body)(MatrixCall *call), MatrixCall call);
leadline_expr call_for_expr(Affine (*body)(MatrixCall *call), MatrixCall call);
leadline_relation call_for_relation(IntList (*body)(MatrixCall *call), MatrixCall call);
leadline_error call_for_effect(void (*body)(MatrixCall *call), MatrixCall *call);

/* Inside a body. They raise the error that the argument carries, and refuse one of another model. */
Matrix stored_matrix(const MatrixCall *call, leadline_matrix matrix);
Matrix matrix_argument(const MatrixCall *call, int position);
IntList relation_argument(const MatrixCall *call, int position);
Affine expr_argument(const MatrixCall *call, leadline_expr expr);

/* Inside a body: copies the relations into the store, and returns their indices. */
IntList store_relations(const MatrixCall *call, const Relation *relations, int count);
/* Inside a body: imposes a stored relation under this name, unless it holds already. */
void impose_stored(const MatrixCall *call, int index, const char *name);

#endif
