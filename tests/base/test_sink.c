#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/sink.h"
#include "io/source.h"
#include "support/files.h"
#include "support/folder.h"

enum { LONG_TEXT = 200000 };

typedef struct Attempt {
    Arena *arena;
    const char *path, *text;
    bool gives_up;
} Attempt;

static void fill(Sink *sink, void *data) {
    const Attempt *attempt = data;
    sink_print(sink, "%s", attempt->text);
    sink_real(sink, 0.1);
    if (attempt->gives_up)
        context_raise(arena_context(attempt->arena), LEADLINE_ERROR_UNSUPPORTED, "it does not fit");
}

static void write_attempt(void *data) {
    Attempt *attempt = data;
    sink_write_file(attempt->arena, attempt->path, fill, attempt);
}

static leadline_error try_writing(Attempt attempt) {
    return context_protect(arena_context(attempt.arena), write_attempt, &attempt);
}

static const char *long_text(Arena *arena) {
    char *text = ALLOCATE(arena, char, LONG_TEXT + 1);
    Random random = {1};
    for (int i = 0; i < LONG_TEXT; i++)
        text[i] = (char)('a' + random_below(&random, 26));
    return text;
}

static void assert_no_temporary_file(void) {
    DIR *folder = opendir(".");
    for (const struct dirent *entry = NULL; (entry = readdir(folder));)
        assert_null(strstr(entry->d_name, ".tmp"));
    closedir(folder);
}

static void long_text_reads_back_plain_and_compressed(void **state) {
    const char *text = long_text(*state), *const paths[] = {"long", "long.GZ"};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        assert_int_equal(try_writing((Attempt){*state, paths[i], .text = text}), LEADLINE_OK);
        const Source *source = source_load(*state, paths[i]);
        assert_memory_equal(source->text, text, LONG_TEXT);
        assert_string_equal(source->text + LONG_TEXT, "0.1");
    }
    assert_true(read_bytes(*state, paths[1]).length < LONG_TEXT);
}

static void failures_leave_the_old_file_whole(void **state) {
    put_file("kept", "old");
    assert_int_equal(try_writing((Attempt){*state, "kept", long_text(*state), true}), LEADLINE_ERROR_UNSUPPORTED);

    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    (void)signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){LONG_TEXT / 2, limit.rlim_max});
    leadline_error error = try_writing((Attempt){*state, "kept", .text = long_text(*state)});
    setrlimit(RLIMIT_FSIZE, &limit);
    assert_int_equal(error, LEADLINE_ERROR_OUTPUT);
    assert_string_equal(arena_context(*state)->message, "kept: cannot write it: File too large");

    assert_string_equal(read_bytes(*state, "kept").start, "old");
    assert_no_temporary_file();
}

static void errors_name_the_path_and_the_cause(void **state) {
    const char *const cases[][2] = {{"nowhere/file", "nowhere/file: cannot create it: No such file or directory"},
                                    {".", ".: cannot create it: Is a directory"},
                                    {"/dev/full", "/dev/full: cannot write it: No space left on device"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(try_writing((Attempt){*state, cases[i][0], .text = ""}), LEADLINE_ERROR_OUTPUT);
        assert_string_equal(arena_context(*state)->message, cases[i][1]);
    }
}

static void links_and_permissions_stay(void **state) {
    put_file("private", "old");
    assert_int_equal(chmod("private", 0600) | symlink("private", "link"), 0);
    assert_int_equal(try_writing((Attempt){*state, "link", .text = "new "}), LEADLINE_OK);
    assert_string_equal(read_bytes(*state, "private").start, "new 0.1");
    struct stat status;
    assert_true(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat("private", &status) == 0 && (status.st_mode & 0777) == 0600);
}

static void a_descriptor_is_continued(void **state) {
    FILE *stream = fopen("continued", "w");
    assert_true(fputs("first ", stream) >= 0 && fflush(stream) == 0);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", fileno(stream));
    assert_int_equal(try_writing((Attempt){*state, path, .text = "then "}), LEADLINE_OK);
    assert_true(fputs(" last", stream) >= 0 && fclose(stream) == 0);
    assert_string_equal(read_bytes(*state, "continued").start, "first then 0.1 last");
}

static void a_trial_writes_nothing(void **state) {
    sink_require_writable(*state, "tried");
    assert_int_not_equal(access("tried", F_OK), 0);
    assert_no_temporary_file();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        ARENA_TEST(long_text_reads_back_plain_and_compressed),
        ARENA_TEST(failures_leave_the_old_file_whole),
        ARENA_TEST(errors_name_the_path_and_the_cause),
        ARENA_TEST(links_and_permissions_stay),
        ARENA_TEST(a_descriptor_is_continued),
        ARENA_TEST(a_trial_writes_nothing),
    };
    return cmocka_run_group_tests(tests, enter_temporary_folder, leave_temporary_folder);
}
