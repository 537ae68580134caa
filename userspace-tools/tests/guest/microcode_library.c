// SPDX-License-Identifier: GPL-2.0-only
/* The library's way to a device's programs, with no file. */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include "vcrtc.h"

#include <cmocka.h>

static struct vcrtc_microcode assemble(const char *source)
{
	struct vcrtc_microcode program;

	assert_int_equal(vcrtc_microcode_assemble(source, strlen(source), VCRTC_BLOB_DISPLAY,
						  &program), 0);
	return program;
}

static void check_running(struct vcrtc *device, const struct vcrtc_microcode *expected)
{
	struct vcrtc_microcode running;

	assert_int_equal(vcrtc_microcode_get(device, VCRTC_BLOB_DISPLAY, &running), 0);
	assert_memory_equal(&running, expected, sizeof(running));
}

static void set_and_get(void **state)
{
	struct vcrtc_microcode shift = assemble(".var n\nraster: alm = beam_y, als = n, scan, end");
	struct vcrtc_microcode endless = assemble("raster: goto raster");
	struct vcrtc_microcode built_in;
	struct vcrtc *device;

	assert_int_equal(vcrtc_open(0, &device), 0);
	for (shift.constants[0] = 0; shift.constants[0] < 3; shift.constants[0]++) {
		assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_DISPLAY, &shift), 0);
		check_running(device, &shift);
	}
	shift.constants[0]--;

	assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_DISPLAY, &endless), -EINVAL);
	assert_non_null(strstr(vcrtc_last_error(), "microaddress 1: the program never ends"));
	assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_EDID, &shift), -EINVAL);
	check_running(device, &shift);

	assert_int_equal(vcrtc_microcode_set(device, VCRTC_BLOB_DISPLAY, NULL), 0);
	assert_int_equal(vcrtc_microcode_get(NULL, VCRTC_BLOB_DISPLAY, &built_in), 0);
	check_running(device, &built_in);
	vcrtc_close(device);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(set_and_get) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
