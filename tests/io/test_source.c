/* However a file was saved, every reader finds the same model in it. */
#include <unistd.h>

#include "io/source.h"
#include "support/encodings.h"
#include "support/files.h"

static const char *const SAMPLES[] = {"tank.nl", "plant.mps", "plant.lp", "spaces.mps", "disc.dat-s", "mixed.cbf"};

static void assert_reads_as_sample(Arena *arena, const char *name, Span bytes) {
    Reading reading = try_reading(arena, name, bytes);
    assert_string_equal(reading.message, "");
    assert_same_model(reading.file->model, read_text(arena, name, sample(arena, name).start)->model);
}

static Span joined(Arena *arena, Span first, Span second) {
    char *bytes = ALLOCATE(arena, char, first.length + second.length + 1);
    COPY(bytes, first.start, first.length);
    COPY(bytes + first.length, second.start, second.length);
    return (Span){bytes, first.length + second.length};
}

static Span with_each(Arena *arena, Span text, char old, const char *replacement) {
    char *bytes = ALLOCATE(arena, char, text.length *strlen(replacement) + 1), *out = bytes;
    for (const char *c = text.start; c < span_end(text); c++) {
        Span piece = *c == old ? SPAN_OF(replacement) : (Span){c, 1};
        COPY(out, piece.start, piece.length);
        out += piece.length;
    }
    return span_between(bytes, out);
}

static Span as_utf16(Arena *arena, Span ascii, bool is_big_endian) {
    char *bytes = ALLOCATE(arena, char, 2 * ascii.length);
    for (size_t i = 0; i < ascii.length; i++)
        bytes[2 * i + is_big_endian] = ascii.start[i];
    return (Span){bytes, 2 * ascii.length};
}

static void line_ends_and_blanks(void **state) {
    Arena *arena = *state;
    const char *const ends[] = {"\r\n", "\r", "\r\r\n", " \t\n", "\n\n"};
    for (int i = 0; i < COUNT_OF(SAMPLES); i++) {
        Span text = sample(arena, SAMPLES[i]);
        for (int k = 0; k < COUNT_OF(ends); k++)
            assert_reads_as_sample(arena, SAMPLES[i], with_each(arena, text, '\n', ends[k]));
        assert_reads_as_sample(arena, SAMPLES[i], (Span){text.start, text.length - 1});
        assert_reads_as_sample(arena, SAMPLES[i], joined(arena, text, SPAN_OF("\x1a")));
        assert_reads_as_sample(arena, SAMPLES[i], with_each(arena, text, ' ', "\u2009"));
        if (strcmp(SAMPLES[i], "spaces.mps") == 0)
            continue;
        assert_reads_as_sample(arena, SAMPLES[i], with_each(arena, text, ' ', "\t"));
        assert_reads_as_sample(arena, SAMPLES[i], with_each(arena, text, ' ', "\u200b\u00a0\xa0"));
    }
}

static void encodings(void **state) {
    Arena *arena = *state;
    const char *const marks[] = {"\xff\xfe", "\xfe\xff"};
    for (int i = 0; i < COUNT_OF(SAMPLES); i++) {
        Span text = sample(arena, SAMPLES[i]);
        assert_reads_as_sample(arena, SAMPLES[i], joined(arena, SPAN_OF("\xef\xbb\xbf"), text));
        for (int order = 0; order < 2; order++) {
            Span wide = as_utf16(arena, text, order);
            assert_reads_as_sample(arena, SAMPLES[i], wide);
            assert_reads_as_sample(arena, SAMPLES[i], gzipped(arena, joined(arena, SPAN_OF(marks[order]), wide)));
        }
    }
}

static void pasted_characters_are_named_or_harmless(void **state) {
    const struct {
        char plain;
        const char *pasted, *name;
    } cases[] = {{'-', "\u2212", "minus sign (U+2212): type a plain -"},
                 {'-', "\x96", "en dash"},
                 {'\'', "\u2019", "typographic quote"}};
    int named = 0;
    for (int i = 0; i < COUNT_OF(SAMPLES); i++) {
        Span text = sample(*state, SAMPLES[i]);
        for (const char *c = text.start; *c; c++)
            for (int k = 0; k < COUNT_OF(cases); k++) {
                if (*c != cases[k].plain)
                    continue;
                Arena *arena = arena_create(*state);
                Span bytes =
                    joined(arena, joined(arena, span_between(text.start, c), SPAN_OF(cases[k].pasted)), SPAN_OF(c + 1));
                Reading reading = try_reading(arena, SAMPLES[i], bytes);
                if (reading.file)
                    assert_reads_as_sample(arena, SAMPLES[i], bytes);
                else
                    assert_contains(reading.message, cases[k].name);
                named += !reading.file;
                arena_destroy(arena);
            }
    }
    assert_true(named > 50);
}

static void fortran_exponents(void **state) {
    const char *const cases[][3] = {{"disc.dat-s", "0.25\n2", "2.5D-1\n2"}, {"mixed.cbf", "7.5", "75d-1"}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_reads_as_sample(*state, cases[i][0],
                               SPAN_OF(replaced(*state, sample(*state, cases[i][0]).start, cases[i][1], cases[i][2])));
    const char *plain =
        "min\n 1000 x + 0.25 y + 2 d1 + 3 d + 4 y\nst\n x + 2 d1 >= -100\nbounds\n 10 <= y <= 20\nend\n";
    const char *fortran =
        "min\n 1D3 x + 2.5D-01 y + 2d1 + 3d+4 y\nst\n x + 2d1 >= -1D+2\nbounds\n 1D1 <= y <= 2D1\nend\n";
    assert_same_model(read_text(*state, "a.lp", fortran)->model, read_text(*state, "a.lp", plain)->model);
}

static void sizes_are_limited(void **state) {
    Arena *arena = *state;
    const char *path = temporary_path(arena, "huge.mps");
    write_bytes(path, SPAN_OF("NAME"));
    assert_int_equal(truncate(path, (off_t)LARGEST_FILE + 1), 0);
    assert_contains(try_reading_path(arena, path).message, "huge.mps: the file is larger than the limit of 2000 MB");
    remove_temporary(arena, path);

    Span bomb = gzipped(arena, (Span){ALLOCATE(arena, char, MEGABYTE), MEGABYTE});
    for (int doubling = 0; doubling < 7; doubling++)
        bomb = joined(arena, bomb, bomb);
    assert_contains(try_reading(arena, "a.lp.gz", bomb).message, "the file unpacks to more than 100 MB");
    assert_true(arena_context(arena)->bytes_in_use < 10 * MEGABYTE);

    assert_rejected(arena, "a.dat-s", "1\n1\n10001\n1\n1 1 1 1 1\n", LEADLINE_ERROR_INPUT, 3,
                    "to 10000, but found 10001");
}

static void utf16_names_become_utf8(void **state) {
    Arena *arena = *state;
    Span start = as_utf16(arena, SPAN_OF("min\n"), true), end = as_utf16(arena, SPAN_OF("\nend\n"), true);
    Span name = SPAN_OF("\x03\xb1\x6c\x34\xd8\x35\xdc\x65"); /* of two, three and four bytes in UTF-8 */
    Reading reading = try_reading(arena, "a.lp", joined(arena, joined(arena, start, name), end));
    assert_string_equal(reading.file->model->variables.items[0].name, "\xce\xb1\xe6\xb0\xb4\xf0\x9d\x91\xa5");
    name.length -= 2;
    assert_contains(try_reading(arena, "a.lp", joined(arena, joined(arena, start, name), end)).message,
                    "a.lp:2: the UTF-16");
}

static void gzip_of_several_members_and_high_ratio(void **state) {
    Arena *arena = *state;
    Span text = with_each(arena, sample(arena, "plant.lp"), '\n', "\n \n");
    for (int doubling = 0; doubling < 8; doubling++)
        text = with_each(arena, text, '\n', "\n\n");
    Span first = gzipped(arena, (Span){text.start, 100});
    Span packed = joined(arena, first, gzipped(arena, (Span){text.start + 100, text.length - 100}));
    assert_reads_as_sample(arena, "plant.lp", packed);
    assert_reads_as_sample(arena, "plant.lp", joined(arena, packed, (Span){"\0\0\0", 3}));
    assert_contains(try_reading(arena, "a.lp", joined(arena, packed, SPAN_OF("junk"))).message, "is damaged");
    assert_contains(try_reading(arena, "a.lp", (Span){packed.start, packed.length - 1}).message, "is cut short");
}

static void extensions(void **state) {
    Arena *arena = *state;
    Span text = sample(arena, "plant.mps");
    const char *const good[] = {"a.MPS", "a.b.Qps", "a.mps.GZ", "a.lp.mps"};
    const char *const bad[] = {"a", "mps", "a.gz", "a.mps.txt", "a.mpsx", "a.mp"};
    for (int i = 0; i < COUNT_OF(good); i++)
        assert_int_equal(try_reading(arena, good[i], text).error, LEADLINE_OK);
    for (int i = 0; i < COUNT_OF(bad); i++)
        assert_contains(try_reading(arena, bad[i], text).message, "must end in .nl");
}

static void files_that_hold_no_text(void **state) {
    Arena *arena = *state;
    Reading missing = try_reading_path(arena, TEST_DATA "/io/missing.nl");
    assert_int_equal(missing.error, LEADLINE_ERROR_INPUT);
    assert_contains(missing.message, "missing.nl: cannot open it: ");
    assert_rejected(arena, "a.nl", "", LEADLINE_ERROR_INPUT, 1, "empty");
    assert_rejected(arena, "a.mps", " \n\n", LEADLINE_ERROR_INPUT, 1, "empty");
    assert_rejected(arena, "a.lp", "BZh91AY", LEADLINE_ERROR_INPUT, 1, "bzip2");
    assert_contains(try_reading(arena, "a.lp", (Span){"min x\n\0end\n", 11}).message, "a.lp:2: found a zero byte");
}

static void messages_hold_no_control_characters(void **state) {
    assert_rejected(*state, "a.mps", "\x1b[2J\n", LEADLINE_ERROR_INPUT, 1, "'?[2J'");
}

int main(void) {
    const struct CMUnitTest tests[] = {ARENA_TEST(line_ends_and_blanks),
                                       ARENA_TEST(encodings),
                                       ARENA_TEST(pasted_characters_are_named_or_harmless),
                                       ARENA_TEST(fortran_exponents),
                                       ARENA_TEST(sizes_are_limited),
                                       ARENA_TEST(utf16_names_become_utf8),
                                       ARENA_TEST(gzip_of_several_members_and_high_ratio),
                                       ARENA_TEST(extensions),
                                       ARENA_TEST(files_that_hold_no_text),
                                       ARENA_TEST(messages_hold_no_control_characters)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
