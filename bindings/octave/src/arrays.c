#include "arrays.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static void require(Session *session, bool condition, const char *name) {
    if (!condition)
        session_fail(session, "argument", "the request's %s is missing, or has the wrong type, size or range", name);
}

int count_of(const mxArray *array) {
    size_t count = mxGetNumberOfElements(array);
    return count < INT_MAX ? (int)count : INT_MAX;
}

bool is_full_real(const mxArray *array) {
    return mxIsDouble(array) && !mxIsComplex(array) && !mxIsSparse(array);
}

const mxArray *field(Session *session, const mxArray *structure, const char *name) {
    const mxArray *value = mxIsStruct(structure) && count_of(structure) == 1 ? mxGetField(structure, 0, name) : NULL;
    require(session, value, name);
    return value;
}

static const mxArray *element(Session *session, const mxArray *cell, int index) {
    const mxArray *value = mxIsCell(cell) && index < count_of(cell) ? mxGetCell(cell, index) : NULL;
    require(session, value, "list");
    return value;
}

const mxArray *read_struct_at(Session *session, const mxArray *cell, int index) {
    const mxArray *value = element(session, cell, index);
    require(session, mxIsStruct(value), "list of structs");
    return value;
}

static const char *text_of(Session *session, const mxArray *array, const char *name) {
    require(session, mxIsChar(array), name);
    char *text = TEMPORARY(char, count_of(array));
    require(session, mxGetString(array, text, (mwSize)count_of(array) + 1) == 0, name);
    return text;
}

const char *read_text_at(Session *session, const mxArray *cell, int index) {
    return text_of(session, element(session, cell, index), "list of texts");
}

const char *read_text(Session *session, const mxArray *structure, const char *name) {
    return text_of(session, field(session, structure, name), name);
}

const double *read_reals(Session *session, const mxArray *structure, const char *name, int count) {
    static const double NOTHING[1] = {0.0};
    const mxArray *array = field(session, structure, name);
    require(session, is_full_real(array) && count_of(array) == count, name);
    return count > 0 ? mxGetPr(array) : NOTHING;
}

double read_real(Session *session, const mxArray *structure, const char *name) {
    return *read_reals(session, structure, name, 1);
}

const double *read_optional_reals(Session *session, const mxArray *structure, const char *name, int count) {
    return mxIsEmpty(field(session, structure, name)) ? NULL : read_reals(session, structure, name, count);
}

const int *read_integers(Session *session, const mxArray *structure, const char *name, int count) {
    const double *values = read_reals(session, structure, name, count);
    int *integers = TEMPORARY(int, count);
    for (int k = 0; k < count; k++) {
        require(session, fabs(values[k]) <= INT_MAX && values[k] == floor(values[k]), name);
        integers[k] = (int)values[k];
    }
    return integers;
}

const int *read_indices(Session *session, const mxArray *structure, const char *name, int limit, int *count) {
    *count = count_of(field(session, structure, name));
    const int *numbers = read_integers(session, structure, name, *count);
    int *indices = TEMPORARY(int, *count);
    for (int k = 0; k < *count; k++) {
        require(session, numbers[k] >= 1 && numbers[k] <= limit, name);
        indices[k] = numbers[k] - 1;
    }
    return indices;
}

Sparse read_sparse(Session *session, const mxArray *structure, const char *name, int row_count, int column_count) {
    const mxArray *array = field(session, structure, name);
    require(session, mxIsSparse(array) && mxIsDouble(array) && !mxIsComplex(array), name);
    require(session, mxGetM(array) < INT_MAX && mxGetN(array) < INT_MAX, name);
    Sparse matrix = {.row_count = (int)mxGetM(array), .column_count = (int)mxGetN(array), .values = mxGetPr(array)};
    require(session, row_count == ANY_COUNT || row_count == matrix.row_count, name);
    require(session, column_count == ANY_COUNT || column_count == matrix.column_count, name);
    const mwIndex *start = mxGetJc(array), *rows = mxGetIr(array);
    require(session, start[matrix.column_count] < INT_MAX, name);
    matrix.count = (int)start[matrix.column_count];
    matrix.start = TEMPORARY(int, matrix.column_count);
    matrix.rows = TEMPORARY(int, matrix.count);
    matrix.columns = TEMPORARY(int, matrix.count);
    for (int j = 0; j < matrix.column_count; j++) {
        matrix.start[j + 1] = (int)start[j + 1];
        for (int k = matrix.start[j]; k < matrix.start[j + 1]; k++) {
            matrix.rows[k] = (int)rows[k];
            matrix.columns[k] = j;
        }
    }
    return matrix;
}

const OrderedSet *read_sets(Session *session, int limit, int *count) {
    const mxArray *list = field(session, session->request, "sets");
    *count = count_of(list);
    OrderedSet *sets = TEMPORARY(OrderedSet, *count);
    for (int k = 0; k < *count; k++) {
        const mxArray *set = read_struct_at(session, list, k);
        sets[k].order = *read_integers(session, set, "order", 1);
        sets[k].priority = *read_integers(session, set, "priority", 1);
        sets[k].members = read_indices(session, set, "members", limit, &sets[k].count);
        sets[k].weights = read_optional_reals(session, set, "weights", sets[k].count);
    }
    return sets;
}

mxArray *new_struct(void) {
    return mxCreateStructMatrix(1, 1, 0, NULL);
}

mxArray *new_column(const double *values, int count) {
    mxArray *column = mxCreateDoubleMatrix(values ? count : 0, 1, mxREAL);
    if (values && count > 0)
        memcpy(mxGetPr(column), values, (size_t)count * sizeof *values);
    return column;
}

void put(mxArray *structure, const char *name, mxArray *value) {
    mxSetFieldByNumber(structure, 0, mxAddField(structure, name), value);
}

void put_real(mxArray *structure, const char *name, double value) {
    put(structure, name, mxCreateDoubleScalar(value));
}

void put_flag(mxArray *structure, const char *name, bool value) {
    put(structure, name, mxCreateLogicalScalar(value));
}

void put_text(mxArray *structure, const char *name, const char *text) {
    put(structure, name, mxCreateString(text ? text : ""));
}
