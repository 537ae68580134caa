// SPDX-License-Identifier: GPL-2.0-only
/* A short seeded run of what `make fuzz` does at length: damaged copies of real programs. */
#include <glob.h>
#include <setjmp.h>
#include <unistd.h>

#include "support/microcode_trial.h"

#include <cmocka.h>

#define ROUNDS	600	/* for each program and form */
#define ROOM	8192

/* Returns the new size. */
static size_t damage(u8 *bytes, size_t size)
{
	size_t at = random() % size, from = random() % size;
	size_t length = min(1 + (size_t)random() % 24, size - max(at, from));

	switch (random() % 4) {
	case 0:
		bytes[at] ^= 1 << random() % 8;
		return size;
	case 1:
		memmove(bytes + at, bytes + from, length);
		return size;
	case 2:
		memmove(bytes + at, bytes + at + length, size - at - length);
		return size - length;
	default:
		memmove(bytes + at + length, bytes + at, size - at);
		memmove(bytes + at, bytes + from, length);
		return size + length;
	}
}

static void fuzz(const void *original, size_t original_size)
{
	int accepted = 0;

	assert_in_range(original_size, 128, ROOM / 2);
	assert_true(microcode_trial(original, original_size));
	for (int round = 0; round < ROUNDS; round++) {
		size_t size = original_size;
		u8 bytes[ROOM];

		memcpy(bytes, original, size);
		for (int n = round % 4; n >= 0; n--)
			size = damage(bytes, size);
		accepted += microcode_trial(bytes, size);
	}
	assert_in_range(accepted, 1, ROUNDS - 1);
}

static void damaged_source_and_binary(void **state)
{
	glob_t found;

	srandom(3);
	assert_int_equal(chdir(getenv("TOP") ?: "."), 0);
	assert_int_equal(glob("{driver/chip/microcode/rom/*.asm,userspace-tools/examples/*.s}",
			      GLOB_BRACE, NULL, &found), 0);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct vcrtc_programs programs;
		struct vcrtc_buffer source;
		char binary[ROOM];
		FILE *out = fmemopen(binary, sizeof(binary), "w");

		assert_int_equal(vcrtc_file_read(found.gl_pathv[i], ROOM, &source), 0);
		fuzz(source.data, source.size);
		free(source.data);

		assert_int_equal(vcrtc_programs_read(&programs, found.gl_pathv[i], NULL), 0);
		vcrtc_programs_pack(&programs, out);
		fflush(out);
		fuzz(binary, ftell(out));
		fclose(out);
	}
	globfree(&found);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(damaged_source_and_binary) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
