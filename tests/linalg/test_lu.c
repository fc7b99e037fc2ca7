#include "support/testing.h"

#include "linalg/lu_factors.h"

typedef struct Fixture {
    Arena *arena;
    Random random;
    int size;
    SparseMatrix columns;
    int *basis;
    Lu *lu;
    SparseVector vector;
} Fixture;

/* Twice as many columns as rows; column j always has an entry in row j modulo the size. */
static Fixture random_fixture(Arena *arena, int size, int entries_per_column, uint64_t seed) {
    Fixture fixture = {.arena = arena, .random = {seed}, .size = size, .lu = lu_create(arena)};
    Entry *entries = ALLOCATE(arena, Entry, entries_per_column + 1);
    for (int column = 0; column < 2 * size; column++) {
        entries[0] = (Entry){column % size, random_real(&fixture.random, 1.0, 2.0)};
        for (int k = 1; k <= entries_per_column; k++)
            entries[k] = (Entry){random_below(&fixture.random, size), random_real(&fixture.random, -1.0, 1.0)};
        sparse_append_line(arena, &fixture.columns, entries, merge_entries(entries, entries_per_column + 1));
    }
    fixture.basis = ALLOCATE(arena, int, 3 * size);
    for (int row = 0; row < size; row++)
        fixture.basis[row] = row + size * random_below(&fixture.random, 3);
    vector_reserve(arena, &fixture.vector, size);
    return fixture;
}

static void add_variable(const Fixture *fixture, int variable, double factor, SparseVector *vector) {
    const SparseMatrix *columns = &fixture->columns;
    if (variable < columns->line_count)
        vector_add_entries(vector, sparse_line(columns, variable), sparse_line_length(columns, variable), factor);
    else
        vector_add(vector, variable - columns->line_count, factor);
}

static double dot_variable(const Fixture *fixture, int variable, const double *values) {
    const SparseMatrix *columns = &fixture->columns;
    if (variable >= columns->line_count)
        return values[variable - columns->line_count];
    return entries_dot(sparse_line(columns, variable), sparse_line_length(columns, variable), values);
}

static void assert_nonzeros_are_listed(const SparseVector *vector, int size) {
    int count = 0;
    for (int i = 0; i < size; i++)
        count += vector->values[i] != 0.0;
    assert_int_equal(vector->count, count);
    for (int k = 0; k < count; k++)
        assert_true(vector->values[vector->indices[k]] != 0.0);
}

/* Both with a sparse and with a dense vector, so that each method of solving is used. */
static void assert_solves_invert_the_basis(Fixture *fixture, Lu *lu) {
    int size = fixture->size;
    SparseVector *vector = &fixture->vector;
    double *expected = ALLOCATE(fixture->arena, double, size);
    for (int dense = 0; dense <= 1; dense++) {
        for (int k = 0; k < (dense ? size : 2); k++)
            expected[random_below(&fixture->random, size)] = random_real(&fixture->random, -1.0, 1.0);
        vector_clear(vector);
        vector->density = dense;
        for (int i = 0; i < size; i++)
            if (expected[i] != 0.0)
                add_variable(fixture, fixture->basis[i], expected[i], vector);
        lu_solve(lu, vector);
        assert_nonzeros_are_listed(vector, size);
        for (int i = 0; i < size; i++)
            assert_near(vector->values[i], expected[i], 1e-7);

        COPY(vector->values, expected, size);
        vector_reindex(vector, size);
        lu_solve_transposed(lu, vector);
        assert_nonzeros_are_listed(vector, size);
        for (int i = 0; i < size; i++)
            assert_near(dot_variable(fixture, fixture->basis[i], vector->values), expected[i], 1e-7);
    }
    arena_free(fixture->arena, expected);
}

static int factor(Fixture *fixture, int count) {
    return lu_factor(fixture->lu, &fixture->columns, fixture->size, fixture->basis, count);
}

/* Brings in a random variable at its largest pivot. */
static void exchange(Fixture *fixture, bool with_inverse_row) {
    SparseVector *column = &fixture->vector;
    int entering = random_below(&fixture->random, fixture->columns.line_count + fixture->size), position = 0;
    vector_clear(column);
    add_variable(fixture, entering, 1.0, column);
    lu_solve_entering(fixture->lu, column);
    for (int i = 0; i < fixture->size; i++)
        if (fabs(column->values[i]) > fabs(column->values[position]))
            position = i;
    double pivot = column->values[position];
    if (with_inverse_row) {
        lu_inverse_row(fixture->lu, position, column);
        assert_near(dot_variable(fixture, entering, column->values), pivot, 1e-8 * fabs(pivot));
    }
    assert_true(lu_update(fixture->lu, position, pivot));
    fixture->basis[position] = entering;
}

static void factors_and_updates_solve_both_systems(void **state) {
    for (int seed = 0; seed < 60; seed++) {
        Fixture fixture = random_fixture(*state, 1 + 3 * seed, seed % 6, (uint64_t)seed);
        assert_int_equal(factor(&fixture, fixture.size), 0);
        for (int step = 0; step < 40; step++) {
            assert_solves_invert_the_basis(&fixture, fixture.lu);
            exchange(&fixture, step % 2 == 0);
        }
        assert_int_equal(lu_update_count(fixture.lu), 40);
    }
}

/* Gives the matrix and its factors one more row, with entries in a few columns. */
static void append_row(Fixture *fixture) {
    SparseMatrix old = fixture->columns;
    Entry *line = ALLOCATE(fixture->arena, Entry, fixture->size + 1),
          *by_position = ALLOCATE(fixture->arena, Entry, fixture->size);
    int row = fixture->size++, count = 0;
    fixture->columns = (SparseMatrix){0};
    for (int column = 0; column < old.line_count; column++) {
        int length = sparse_line_length(&old, column);
        COPY(line, sparse_line(&old, column), length);
        line[length] = (Entry){row, random_below(&fixture->random, 4) ? 0.0 : 0.5};
        sparse_append_line(fixture->arena, &fixture->columns, line, length + (line[length].value != 0.0));
        for (int position = 0; position < row; position++)
            if (fixture->basis[position] == column && line[length].value != 0.0)
                by_position[count++] = (Entry){position, line[length].value};
    }
    vector_reserve(fixture->arena, &fixture->vector, fixture->size);
    fixture->basis[row] = old.line_count + row;
    lu_append_row(fixture->lu, by_position, count);
}

static void the_inverse_solves_updates_and_grows(void **state) {
    for (int seed = 0; seed < 40; seed++) {
        Fixture fixture = random_fixture(*state, 10 + 3 * seed, seed % 4, (uint64_t)seed);
        Lu *copy = lu_create(*state);
        lu_allow_inverse(fixture.lu, true);
        assert_int_equal(factor(&fixture, fixture.size), 0);
        for (int step = 0; step < 40; step++) {
            assert_true(lu_can_append_row(fixture.lu));
            if (step % 4 == 0)
                append_row(&fixture);
            exchange(&fixture, step % 2 == 0);
            lu_copy(copy, fixture.lu);
            assert_solves_invert_the_basis(&fixture, step % 3 ? fixture.lu : copy);
        }
    }
}

static void every_processor_gets_the_same_inverse(void **state) {
    const Kernels *variants[] = {portable_kernels(), avx2_kernels(), avx512_kernels()};
    const Inverse *first = NULL;
    for (int v = 0; v < COUNT_OF(variants) && variants[v]; v++) {
        Fixture fixture = random_fixture(*state, 123, 3, 5);
        fixture.lu->inverse.kernels = variants[v];
        lu_allow_inverse(fixture.lu, true);
        factor(&fixture, fixture.size);
        for (int step = 0; step < 50; step++)
            exchange(&fixture, true);
        const Inverse *inverse = &fixture.lu->inverse;
        first = first ? first : inverse;
        assert_true(fixture.lu->has_inverse);
        assert_int_equal(inverse->slot_count, first->slot_count);
        assert_memory_equal(inverse->columns, first->columns, sizeof(double) * inverse->slot_count * inverse->width);
    }
}

static void an_ill_conditioned_basis_gets_factors(void **state) {
    SparseMatrix columns = {0};
    sparse_append_line(*state, &columns, (Entry[]){{0, 1.0}, {1, 1.0}}, 2);
    sparse_append_line(*state, &columns, (Entry[]){{0, 1.0}, {1, 1.0 + 1e-8}}, 2);
    Lu *lu = lu_create(*state);
    lu_allow_inverse(lu, true);
    assert_int_equal(lu_factor(lu, &columns, 2, (int[]){0, 1}, 2), 0);
    assert_false(lu->has_inverse);
}

static void two_vectors_solved_together_come_out_as_they_do_alone(void **state) {
    Fixture fixture = random_fixture(*state, 100, 2, 9);
    factor(&fixture, 100);
    SparseVector column = {0}, other = {0};
    vector_reserve(*state, &column, 100);
    vector_reserve(*state, &other, 100);
    for (int trial = 0; trial < 40; trial++) {
        exchange(&fixture, true);
        vector_clear(&column);
        vector_clear(&other);
        add_variable(&fixture, 200 + trial, 1.0, &column);
        add_variable(&fixture, trial, 1.0, &other);
        column.density = trial % 2;
        double solution[100];
        lu_solve_entering_with(fixture.lu, &column, &other, solution);
        assert_nonzeros_are_listed(&column, 100);
        lu_solve(fixture.lu, &other);
        for (int k = 0; k < column.count; k++)
            assert_near(solution[column.indices[k]], other.values[column.indices[k]], 1e-10);
    }
}

static void too_many_or_too_few_variables_are_repaired(void **state) {
    for (int count = 0; count <= 90; count += 5) {
        Fixture fixture = random_fixture(*state, 30, 2, (uint64_t)count);
        for (int k = 0; k < count; k++)
            fixture.basis[k] = k;
        assert_int_equal(factor(&fixture, count), count > 30 ? count - 30 : 30 - count);
        assert_solves_invert_the_basis(&fixture, fixture.lu);
    }
}

static void a_dependent_column_gives_way_to_a_slack(void **state) {
    Fixture fixture = random_fixture(*state, 3, 0, 1);
    fixture.columns.line_count = 0;
    sparse_append_line(*state, &fixture.columns, (Entry[]){{0, 0.1}, {1, 0.7}, {2, 0.3}}, 3);
    sparse_append_line(*state, &fixture.columns, (Entry[]){{0, 0.2}, {1, -0.1}, {2, 0.6}}, 3);
    sparse_append_line(*state, &fixture.columns, (Entry[]){{0, 0.3}, {1, 0.6}, {2, 0.9}}, 3);
    COPY(fixture.basis, ((int[]){0, 1, 2}), 3);
    assert_int_equal(factor(&fixture, 3), 2);
    assert_int_equal((fixture.basis[0] >= 3) + (fixture.basis[1] >= 3) + (fixture.basis[2] >= 3), 1);
    assert_solves_invert_the_basis(&fixture, fixture.lu);
}

static void an_inaccurate_pivot_is_refused(void **state) {
    Fixture fixture = random_fixture(*state, 10, 2, 1);
    factor(&fixture, 10);
    add_variable(&fixture, fixture.basis[4], 2.0, &fixture.vector);
    lu_solve_entering(fixture.lu, &fixture.vector);
    assert_false(lu_update(fixture.lu, 4, 2.001));
}

static void a_copy_outlives_changes_to_its_source(void **state) {
    Fixture fixture = random_fixture(*state, 50, 3, 7);
    factor(&fixture, 50);
    for (int step = 0; step < 10; step++)
        exchange(&fixture, true);
    Lu *copy = lu_create(*state);
    lu_copy(copy, fixture.lu);
    int *basis = DUPLICATE(*state, int, fixture.basis, 50);
    exchange(&fixture, true);
    factor(&fixture, 50);
    fixture.basis = basis;
    fixture.lu = copy;
    exchange(&fixture, false);
    assert_solves_invert_the_basis(&fixture, copy);
}

static void updates_go_stale_and_steady_use_allocates_nothing(void **state) {
    Fixture fixture = random_fixture(*state, 40, 3, 3);
    int *first_basis = DUPLICATE(*state, int, fixture.basis, 40);
    int64_t allocations[2];
    for (int round = 0; round < 2; round++) {
        COPY(fixture.basis, first_basis, 40);
        fixture.random.state = 5;
        factor(&fixture, 40);
        while (!lu_is_stale(fixture.lu))
            exchange(&fixture, true);
        assert_in_range(lu_update_count(fixture.lu), 5, 200);
        allocations[round] = arena_context(*state)->allocations;
    }
    assert_int_equal(allocations[1], allocations[0]);
}

static void a_stopped_factorisation_still_gives_a_regular_basis(void **state) {
    Fixture fixture = random_fixture(*state, 20, 3, 3);
    context_stop(arena_context(*state), LEADLINE_INTERRUPTED);
    assert_true(factor(&fixture, 20) > 0);
    assert_solves_invert_the_basis(&fixture, fixture.lu);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(factors_and_updates_solve_both_systems),
        ARENA_TEST(the_inverse_solves_updates_and_grows),
        ARENA_TEST(every_processor_gets_the_same_inverse),
        ARENA_TEST(an_ill_conditioned_basis_gets_factors),
        ARENA_TEST(two_vectors_solved_together_come_out_as_they_do_alone),
        ARENA_TEST(too_many_or_too_few_variables_are_repaired),
        ARENA_TEST(a_dependent_column_gives_way_to_a_slack),
        ARENA_TEST(an_inaccurate_pivot_is_refused),
        ARENA_TEST(a_copy_outlives_changes_to_its_source),
        ARENA_TEST(updates_go_stale_and_steady_use_allocates_nothing),
        ARENA_TEST(a_stopped_factorisation_still_gives_a_regular_basis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
