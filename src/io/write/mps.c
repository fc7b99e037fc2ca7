/* Writes free MPS, with CPLEX's sections for quadratic terms and ordered sets. It spells out every bound on whose
 * default programs disagree. */
#include "io/draft.h"
#include "io/write/tableau.h"

/* With a suffix, a name stays within the 255 bytes that other programs take. */
enum { LONGEST_NAME = 230 };

/* Some readers take any line that starts with one of these for a heading. */
static bool is_reserved(const char *name) {
    return is_among(name,
                    "NAME OBJSENSE OBJSEN OBJNAME ROWS LAZYCONS USERCUTS COLUMNS RHS RANGES BOUNDS QUADOBJ QSECTION "
                    "QMATRIX QCMATRIX SOS SETS INDICATORS ENDATA CSECTION GENCONS PWLOBJ PWLNAM SCENARIOS MARKER "
                    "'MARKER'");
}

static const Spelling SPELLING = {" ", "*$", is_reserved, .longest = LONGEST_NAME};

/* The type, G or L, under which a range gives the other side exactly; 0 if it does under neither. */
static char exact_range_type(double lower, double upper) {
    double range = upper - lower;
    if (range < 0.0 || widen_bound(range) != range)
        return 0;
    return lower + range == upper ? 'G' : upper - range == lower ? 'L' : 0;
}

static bool takes_range(double lower, double upper) {
    return exact_range_type(lower, upper) != 0;
}

static bool is_ranged(const TableauRow *row) {
    return isfinite(row->lower) && isfinite(row->upper) && row->lower != row->upper;
}

/* A free row is an L row, since readers drop further N rows. */
static char row_type(const TableauRow *row) {
    if (is_ranged(row))
        return exact_range_type(row->lower, row->upper);
    return row->lower == row->upper ? 'E' : isfinite(row->lower) ? 'G' : 'L';
}

/* Short names fall into the columns of the fixed format. */
static void write_card(Sink *sink, const char *type, const char *first, const char *second, double value) {
    sink_print(sink, " %-2s %-8s  %-8s  ", type, first, second);
    sink_bound(sink, value);
    sink_text(sink, "\n");
}

/* A counting sort. Column j gets the entries from starts[j] up to starts[j + 1], each a row with its coefficient. */
static Entry *group_by_column(const Tableau *tableau, size_t **column_starts) {
    Arena *arena = tableau->export->arena;
    size_t *starts = *column_starts = ALLOCATE(arena, size_t, tableau->column_count + 2);
    for (int i = 0; i < tableau->rows.count; i++)
        for (int k = 0; k < tableau->rows.items[i].terms.linear.count; k++)
            starts[tableau->rows.items[i].terms.linear.items[k].index + 2]++;
    for (int j = 2; j <= tableau->column_count + 1; j++)
        starts[j] += starts[j - 1];
    Entry *entries = ALLOCATE(arena, Entry, starts[tableau->column_count + 1]);
    for (int i = 0; i < tableau->rows.count; i++)
        for (int k = 0; k < tableau->rows.items[i].terms.linear.count; k++) {
            Entry term = tableau->rows.items[i].terms.linear.items[k];
            entries[starts[term.index + 1]++] = (Entry){i, term.value};
        }
    return entries;
}

static void write_marker(Sink *sink, bool opens) {
    sink_print(sink, "    MARKER    'MARKER'                 '%s'\n", opens ? "INTORG" : "INTEND");
}

static void write_columns(Sink *sink, const Tableau *tableau) {
    size_t *starts = NULL;
    const Entry *entries = group_by_column(tableau, &starts);
    const TableauRow *rows = tableau->rows.items;
    bool is_between_markers = false;
    sink_text(sink, "COLUMNS\n");
    for (int j = 0; j < tableau->column_count; j++) {
        const TableauColumn *column = &tableau->columns[j];
        if (column->is_integer != is_between_markers)
            write_marker(sink, column->is_integer);
        is_between_markers = column->is_integer;
        if (starts[j] == starts[j + 1])
            write_card(sink, "", column->name, rows[OBJECTIVE_ROW].name, 0.0);
        for (size_t k = starts[j]; k < starts[j + 1]; k++)
            write_card(sink, "", column->name, rows[entries[k].index].name, entries[k].value);
    }
    if (is_between_markers)
        write_marker(sink, false);
}

static void write_sides(Sink *sink, const Tableau *tableau) {
    bool has_ranges = false;
    sink_text(sink, "RHS\n");
    for (int i = 0; i < tableau->rows.count; i++) {
        const TableauRow *row = &tableau->rows.items[i];
        double side = i == OBJECTIVE_ROW ? -row->terms.constant : row_type(row) == 'G' ? row->lower : row->upper;
        if (side != 0.0)
            write_card(sink, "", "RHS", row->name, side);
        has_ranges |= is_ranged(row);
    }
    sink_text(sink, has_ranges ? "RANGES\n" : "");
    for (const TableauRow *row = tableau->rows.items; row < tableau->rows.items + tableau->rows.count; row++)
        if (is_ranged(row))
            write_card(sink, "", "RANGE", row->name, row->upper - row->lower);
}

static void write_bound_type(Sink *sink, const char *type, const TableauColumn *column) {
    sink_print(sink, " %s BOUND     %s\n", type, column->name);
}

static void write_bounds(Sink *sink, const TableauColumn *column) {
    if (column->lower == column->upper && !column->is_semicontinuous) {
        write_card(sink, "FX", "BOUND", column->name, column->lower);
        return;
    }
    if (column->lower == -INFINITY)
        write_bound_type(sink, column->upper == INFINITY ? "FR" : "MI", column);
    else if (column->lower != 0.0 || column->upper < 0.0)
        write_card(sink, "LO", "BOUND", column->name, column->lower);
    if (column->is_semicontinuous || column->upper < INFINITY)
        write_card(sink, column->is_semicontinuous ? "SC" : "UP", "BOUND", column->name, column->upper);
    else if (column->is_integer && column->lower > -INFINITY)
        write_bound_type(sink, "PL", column);
}

static void write_sets(Sink *sink, const Tableau *tableau) {
    const Model *model = tableau->export->model;
    sink_text(sink, model->ordered_sets.count > 0 ? "SOS\n" : "");
    for (int k = 0; k < model->ordered_sets.count; k++) {
        const OrderedSet *set = &model->ordered_sets.items[k];
        sink_print(sink, " S%d set%-5d  %d\n", set->order, k, set->priority);
        for (const Entry *member = set->members; member < set->members + set->count; member++) {
            sink_print(sink, "    %-8s  ", tableau->columns[member->index].name);
            sink_real(sink, member->value);
            sink_text(sink, "\n");
        }
    }
}

/* QUADOBJ has one triangle of Q in ½ x'Qx, and QCMATRIX both triangles of Q in x'Qx. */
static void write_products(Sink *sink, const Tableau *tableau, int row) {
    const ProductList *products = &tableau->rows.items[row].terms.products;
    if (products->count > 0 && row == OBJECTIVE_ROW)
        sink_text(sink, "QUADOBJ\n");
    else if (products->count > 0)
        sink_print(sink, "QCMATRIX   %s\n", tableau->rows.items[row].name);
    for (int k = 0; k < products->count; k++) {
        Product product = products->items[k];
        const char *left = tableau->columns[product.left].name, *right = tableau->columns[product.right].name;
        bool is_square = product.left == product.right;
        double factor = (row == OBJECTIVE_ROW ? 2.0 : 1.0) * (is_square ? 1.0 : 0.5);
        write_card(sink, "", left, right, factor * product.weight);
        if (!is_square && row != OBJECTIVE_ROW)
            write_card(sink, "", right, left, factor * product.weight);
    }
}

static void write_sections(Sink *sink, void *data) {
    const Tableau *tableau = data;
    sink_print(sink, "NAME          model\n%sROWS\n", tableau->export->model->maximize ? "OBJSENSE\n    MAX\n" : "");
    for (int i = 0; i < tableau->rows.count; i++)
        sink_print(sink, " %c  %s\n", i == OBJECTIVE_ROW ? 'N' : row_type(&tableau->rows.items[i]),
                   tableau->rows.items[i].name);
    write_columns(sink, tableau);
    write_sides(sink, tableau);
    sink_text(sink, "BOUNDS\n");
    for (int j = 0; j < tableau->column_count; j++)
        write_bounds(sink, &tableau->columns[j]);
    write_sets(sink, tableau);
    for (int i = 0; i < tableau->rows.count; i++)
        write_products(sink, tableau, i);
    sink_text(sink, "ENDATA\n");
}

void write_mps(const Export *export) {
    sink_write_file(export->arena, export->path, write_sections, tableau_create(export, &SPELLING, takes_range));
}
