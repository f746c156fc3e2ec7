#include "check.h"
#include "host_fixture.h"
#include "scratch.h"
#include "support/output_file.h"

#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static bool save(const char *path, const char *text, unicycle_error *error) {
    unicycle_output_file file;
    if (!unicycle_output_open(&file, path, error)) {
        return false;
    }
    fputs(text, file.stream);
    return unicycle_output_commit(&file, error);
}

static void assert_no_temporary_file(void) {
    glob_t found;
    assert_int_equal(glob(".unicycle-*", 0, NULL, &found), GLOB_NOMATCH);
    globfree(&found);
}

static void a_new_file_takes_the_place_and_the_mode_of_the_old(void **state) {
    (void)state;
    unicycle_error error;
    assert_true(save("out", "old", &error));
    assert_int_equal(chmod("out", 0640), 0);
    assert_true(save("out", "new", &error));
    assert_string_equal(scratch_read("out"), "new");
    struct stat status;
    assert_int_equal(stat("out", &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
    assert_no_temporary_file();
}

static void a_discarded_file_leaves_the_old_one(void **state) {
    (void)state;
    unicycle_error error;
    assert_true(save("out", "old", &error));
    unicycle_output_file file;
    assert_true(unicycle_output_open(&file, "out", &error));
    fputs("new", file.stream);
    unicycle_output_discard(&file);
    assert_string_equal(scratch_read("out"), "old");
    assert_no_temporary_file();
}

static void a_write_that_runs_out_of_room_leaves_the_old_file(void **state) {
    (void)state;
    unicycle_error error;
    assert_true(save("out", "old", &error));
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    const bool saved = save("out", "more than four bytes", &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(saved);
    assert_contains(error.text, "out: cannot write");
    assert_string_equal(scratch_read("out"), "old");
    assert_no_temporary_file();
}

static void a_link_stays_a_link_even_before_its_file_exists(void **state) {
    (void)state;
    unicycle_error error;
    assert_int_equal(symlink("target", "link"), 0);
    assert_true(save("link", "first", &error));
    assert_true(save("./link", "second", &error));
    assert_string_equal(scratch_read("target"), "second");
}

static void a_pipe_is_written_in_place(void **state) {
    (void)state;
    assert_int_equal(mkfifo("pipe", 0600), 0);
    const int reading_end = open("pipe", O_RDONLY | O_NONBLOCK);
    unicycle_error error;
    assert_true(save("pipe", "text", &error));
    char text[8] = "";
    assert_int_equal(read(reading_end, text, sizeof text - 1), 4);
    assert_string_equal(text, "text");
    close(reading_end);
}

static void a_path_that_cannot_be_a_file_is_refused_with_the_cause(void **state) {
    (void)state;
    unicycle_error error;
    assert_false(save("absent/out", "", &error));
    assert_contains(error.text, "absent/out: cannot write: No such file");
    assert_false(save(".", "", &error));
    assert_contains(error.text, "Is a directory");
    assert_int_equal(symlink("loop", "loop"), 0);
    assert_false(save("loop", "", &error));
}

static void the_input_is_recognised_under_any_name(void **state) {
    (void)state;
    unicycle_error error;
    assert_true(save("in", "", &error));
    assert_int_equal(symlink("in", "soft"), 0);
    assert_int_equal(link("in", "hard"), 0);
    assert_false(unicycle_output_spares("./in", "in", &error));
    assert_false(unicycle_output_spares("soft", "in", &error));
    assert_false(unicycle_output_spares("hard", "in", &error));
    assert_true(unicycle_output_spares("other", "in", &error));
    assert_true(unicycle_output_spares(NULL, "in", &error));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, scratch_enter, scratch_leave)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_new_file_takes_the_place_and_the_mode_of_the_old),
        TEST(a_discarded_file_leaves_the_old_one),
        TEST(a_write_that_runs_out_of_room_leaves_the_old_file),
        TEST(a_link_stays_a_link_even_before_its_file_exists),
        TEST(a_pipe_is_written_in_place),
        TEST(a_path_that_cannot_be_a_file_is_refused_with_the_cause),
        TEST(the_input_is_recognised_under_any_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
