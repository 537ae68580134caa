// SPDX-License-Identifier: GPL-2.0-only
/* Whole files in, and whole files out. */
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "output_file.h"
#include "support/cases.h"
#include "text.h"

static void large_files_are_refused(void **state)
{
	struct vcrtc_buffer buffer;
	struct vcrtc_text text;

	files_write_text("four", "abcd");
	assert_done(vcrtc_file_read("four", 4, &buffer));
	assert_string_equal((char *)buffer.data, "abcd");
	free(buffer.data);
	assert_refused(vcrtc_file_read("four", 3, &buffer),
		       "four: larger than the limit of 3 bytes");

	assert_int_equal(truncate("four", 1LL << 36), 0);
	assert_refused(vcrtc_text_read(&text, "four"), "four: larger than the limit of 16 MiB");
	unlink("four");
	assert_refused(vcrtc_text_read(&text, "/dev/zero"), "*larger than the limit of 16 MiB");
	assert_refused(vcrtc_text_read(&text, "."), ".: Is a directory");
}

static void output_appears_whole_or_not_at_all(void **state)
{
	struct vcrtc_output_file out;
	struct stat status;
	char text[8];

	assert_int_equal(mkdir("out", 0777), 0);
	files_write_text("out/file", "old");
	assert_int_equal(chmod("out/file", 0640) || symlink("out/file", "link"), 0);

	assert_done(vcrtc_output_open(&out, "link"));
	fputs("lost", out.stream);
	assert_int_equal(vcrtc_output_close(&out, -EIO), -EIO);
	assert_int_equal(files_read("out/file", text, sizeof(text)), 3);

	assert_done(vcrtc_output_open(&out, "link"));
	fputs("newer", out.stream);
	assert_done(vcrtc_output_close(&out, 0));
	assert_int_equal(files_read("out/file", text, sizeof(text)), 5);
	assert_int_equal(stat("out/file", &status), 0);
	assert_int_equal(status.st_mode & 0777, 0640);
	assert_int_equal(files_count("out"), 1);
}

static void standard_input_serves_one_file(void **state)
{
	struct vcrtc_buffer buffer;

	files_write_text("input", "abcd");
	assert_non_null(freopen("input", "r", stdin));
	assert_done(vcrtc_file_read("-", 4, &buffer));
	assert_string_equal((char *)buffer.data, "abcd");
	free(buffer.data);
	assert_refused(vcrtc_file_read("-", 4, &buffer), "standard input: already read*");
}

static void a_link_to_nothing_stays_a_link(void **state)
{
	struct vcrtc_output_file out;
	char text[8];

	assert_int_equal(mkdir("far", 0777), 0);
	assert_int_equal(symlink("far/second", "first") || symlink("file", "far/second"), 0);
	assert_done(vcrtc_output_open(&out, "first"));
	fputs("new", out.stream);
	assert_done(vcrtc_output_close(&out, 0));
	assert_int_equal(files_read("far/file", text, sizeof(text)), 3);
	assert_int_equal(readlink("far/second", text, sizeof(text)), 4);

	assert_int_equal(symlink("loop", "loop"), 0);
	assert_refused(vcrtc_output_open(&out, "loop"), "loop: Too many levels*");
}

/* Where the file system has no files without a name, a hidden one stays. */
static void a_killed_writer_leaves_nothing(void **state)
{
	struct vcrtc_output_file out;
	int unnamed, status;

	assert_int_equal(mkdir("killed", 0777), 0);
	if (!fork()) {
		if (!vcrtc_output_open(&out, "killed/file") && fputs("half", out.stream) >= 0 &&
		    !vcrtc_output_flush(&out))
			raise(SIGKILL);
		_exit(1);
	}
	assert_true(wait(&status) > 0 && WIFSIGNALED(status));
	unnamed = open("killed", O_WRONLY | O_TMPFILE, 0600);
	assert_int_equal(files_count("killed"), unnamed < 0);
	close(unnamed);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(large_files_are_refused),
		cmocka_unit_test(standard_input_serves_one_file),
		cmocka_unit_test(output_appears_whole_or_not_at_all),
		cmocka_unit_test(a_link_to_nothing_stays_a_link),
		cmocka_unit_test(a_killed_writer_leaves_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
