/* Writes CPLEX's LP format, in the part of it on which programs agree: no ranges, no subscripts, short lines. */
#include "base/text.h"
#include "io/draft.h"
#include "io/write/tableau.h"

/* With a suffix, a name stays within the 255 bytes that other programs take. */
enum { LONGEST_NAME = 230, LINE_WIDTH = 100, NUMBER_CAPACITY = 40 };

typedef struct LpWriter {
    Sink *sink;
    const Tableau *tableau;
    size_t line_length;
} LpWriter;

/* Readers that try a number first see one at the start of "inflow" and "nano". */
static bool is_reserved(const char *name) {
    return skip_prefix(name, "inf") || skip_prefix(name, "nan") ||
           is_among(name,
                    "min minimize minimise minimum max maximize maximise maximum subject such st s.t. st. lazy user "
                    "bound bounds free gen general generals int integer integers bin binary binaries semi semis sos "
                    "gencons pwl pwlobj scenario end");
}

static const Spelling SPELLING = {" +-*/^:[]\\<>=", "0123456789.;", is_reserved, true, LONGEST_NAME};

static bool takes_range(double lower, double upper) {
    (void)lower;
    (void)upper;
    return false;
}

static void begin_line(LpWriter *writer, const char *text) {
    sink_print(writer->sink, "\n%s", text);
    writer->line_length = strlen(text);
}

/* The three parts stay on one line. */
static void put_parts(LpWriter *writer, const char *first, const char *second, const char *third) {
    size_t length = 1 + strlen(first) + strlen(second) + strlen(third);
    if (writer->line_length + length > LINE_WIDTH && writer->line_length > 0)
        begin_line(writer, "  ");
    sink_print(writer->sink, " %s%s%s", first, second, third);
    writer->line_length += length;
}

static void put(LpWriter *writer, const char *word) {
    put_parts(writer, word, "", "");
}

/* BEFORE, the number, then AFTER. */
static const char *spell(char buffer[NUMBER_CAPACITY], const char *before, double value, const char *after) {
    Text text = text_start(buffer, NUMBER_CAPACITY);
    text_append(&text, "%s", before);
    text_append_real(&text, value + 0.0);
    text_append(&text, "%s", after);
    return buffer;
}

static void put_term(LpWriter *writer, double weight, int column, const char *ending) {
    char buffer[NUMBER_CAPACITY];
    const char *sign = weight < 0.0 ? "- " : "+ ";
    put_parts(writer, fabs(weight) == 1.0 ? sign : spell(buffer, sign, fabs(weight), " "),
              writer->tableau->columns[column].name, ending);
}

static void put_products(LpWriter *writer, const ProductList *products, bool is_objective) {
    if (products->count == 0)
        return;
    put(writer, "+ [");
    for (const Product *product = products->items; product < products->items + products->count; product++) {
        bool is_square = product->left == product->right;
        put_term(writer, (is_objective ? 2.0 : 1.0) * product->weight, product->left, is_square ? " ^2" : " *");
        if (!is_square)
            put(writer, writer->tableau->columns[product->right].name);
    }
    put(writer, is_objective ? "] / 2" : "]");
}

static void put_label(LpWriter *writer, const char *name) {
    begin_line(writer, "");
    put_parts(writer, name, ":", "");
}

/* It lists every variable, since they are numbered as they first appear. */
static void write_objective(LpWriter *writer) {
    const TableauRow *objective = &writer->tableau->rows.items[OBJECTIVE_ROW];
    const EntryList *linear = &objective->terms.linear;
    sink_text(writer->sink, writer->tableau->export->model->maximize ? "Maximize" : "Minimize");
    put_label(writer, objective->name);
    for (int j = 0, k = 0; j < writer->tableau->column_count; j++)
        put_term(writer, k < linear->count && linear->items[k].index == j ? linear->items[k++].value : 0.0, j, "");
    put_products(writer, &objective->terms.products, true);
    char buffer[NUMBER_CAPACITY];
    if (objective->terms.constant != 0.0)
        put(writer, spell(buffer, objective->terms.constant < 0.0 ? "- " : "+ ", fabs(objective->terms.constant), ""));
}

static void write_constraint(LpWriter *writer, const TableauRow *row) {
    put_label(writer, row->name);
    for (int k = 0; k < row->terms.linear.count; k++)
        put_term(writer, row->terms.linear.items[k].value, row->terms.linear.items[k].index, "");
    put_products(writer, &row->terms.products, false);
    if (row->terms.linear.count + row->terms.products.count == 0)
        put_parts(writer, "0 ", writer->tableau->column_count > 0 ? writer->tableau->columns[0].name : "+ 0", "");
    sink_text(writer->sink, row->lower == row->upper ? " = " : isfinite(row->lower) ? " >= " : " <= ");
    sink_bound(writer->sink, isfinite(row->lower) ? row->lower : row->upper);
}

static bool is_binary(const TableauColumn *column) {
    return column->is_integer && column->lower == 0.0 && column->upper == 1.0;
}

static bool is_general(const TableauColumn *column) {
    return column->is_integer && !is_binary(column);
}

static bool is_semicontinuous(const TableauColumn *column) {
    return column->is_semicontinuous;
}

static void write_bounds(Sink *sink, const TableauColumn *column) {
    char lower[NUMBER_CAPACITY], upper[NUMBER_CAPACITY];
    spell(lower, "", column->lower, "");
    spell(upper, "", column->upper, "");
    if (column->lower == column->upper)
        sink_print(sink, "\n %s = %s", column->name, lower);
    else if (column->upper < INFINITY && !is_binary(column))
        sink_print(sink, "\n %s <= %s <= %s", lower, column->name, upper);
    else if (column->lower == -INFINITY)
        sink_print(sink, "\n %s free", column->name);
    else if (column->lower != 0.0)
        sink_print(sink, "\n %s >= %s", column->name, lower);
}

static void write_list(LpWriter *writer, const char *heading, bool (*belongs)(const TableauColumn *column)) {
    for (int j = 0, listed = 0; j < writer->tableau->column_count; j++) {
        if (!belongs(&writer->tableau->columns[j]))
            continue;
        if (listed++ == 0) {
            begin_line(writer, heading);
            begin_line(writer, "");
        }
        put(writer, writer->tableau->columns[j].name);
    }
}

static void write_sets(LpWriter *writer) {
    const Model *model = writer->tableau->export->model;
    if (model->ordered_sets.count > 0)
        begin_line(writer, "SOS");
    char buffer[NUMBER_CAPACITY];
    for (int k = 0; k < model->ordered_sets.count; k++) {
        const OrderedSet *set = &model->ordered_sets.items[k];
        put_label(writer, spell(buffer, "set", k, ""));
        put(writer, set->order == 1 ? "S1::" : "S2::");
        for (const Entry *member = set->members; member < set->members + set->count; member++)
            put_parts(writer, writer->tableau->columns[member->index].name, spell(buffer, ":", member->value, ""), "");
    }
}

static void write_sections(Sink *sink, void *data) {
    const Tableau *tableau = data;
    LpWriter writer = {sink, tableau, 0};
    write_objective(&writer);
    begin_line(&writer, "Subject To");
    for (int i = OBJECTIVE_ROW + 1; i < tableau->rows.count; i++)
        write_constraint(&writer, &tableau->rows.items[i]);
    begin_line(&writer, "Bounds");
    for (int j = 0; j < tableau->column_count; j++)
        write_bounds(sink, &tableau->columns[j]);
    write_list(&writer, "Binaries", is_binary);
    write_list(&writer, "Generals", is_general);
    write_list(&writer, "Semi-Continuous", is_semicontinuous);
    write_sets(&writer);
    begin_line(&writer, "End\n");
}

void write_lp(const Export *export) {
    sink_write_file(export->arena, export->path, write_sections, tableau_create(export, &SPELLING, takes_range));
}
