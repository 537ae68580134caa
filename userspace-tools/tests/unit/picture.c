// SPDX-License-Identifier: GPL-2.0-only
/* What a picture tells the driver about its buffer, with this file standing in for the driver. */
#include <sys/mman.h>

#include "support/cases.h"

static struct {
	u32 width, height;
	u64 last_token;		/* the one that it gave */
	u64 seen_token;
	int error;
} driver = { .width = 4, .height = 2 };

/* Every path opens the stand-in. */
int open(const char *path, int flags, ...)
{
	return memfd_create("node", MFD_CLOEXEC);
}

/* With a token, only row 1 has changed. */
static int capture(struct vcrtc_capture *call)
{
	call->width = driver.width;
	call->height = driver.height;
	if (call->size < driver.width * driver.height * sizeof(u32))
		return -ENOSPC;
	driver.seen_token = call->picture;
	*(u8 *)(uintptr_t)call->changed = call->picture ? BIT(1) : 0xff;
	call->picture = ++driver.last_token;
	return driver.error;
}

int ioctl(int fd, unsigned long request, void *argument)
{
	struct vcrtc_info *info = argument;

	errno = 0;
	if (request == VCRTC_IOCTL_CAPTURE)
		errno = -capture(argument);
	else
		info->timing = (struct vcrtc_timing){ .hbw = driver.width, .vbw = driver.height };
	return errno ? -1 : 0;
}

static bool sends_token(struct vcrtc_picture *picture, struct vcrtc *device, unsigned int flags)
{
	assert_done(vcrtc_picture_capture(picture, device, flags));
	assert_true(!driver.seen_token || driver.seen_token == driver.last_token - 1);
	assert_int_equal(vcrtc_picture_row_changed(picture, 0), !driver.seen_token);
	assert_true(vcrtc_picture_row_changed(picture, 1));
	assert_false(vcrtc_picture_row_changed(picture, driver.height));
	return driver.seen_token;
}

static void the_token_is_sent_only_while_the_buffer_holds_its_picture(void **state)
{
	struct vcrtc_picture *picture;
	struct vcrtc *device;

	assert_done(vcrtc_open(0, &device));
	assert_done(vcrtc_picture_new(&picture));
	assert_false(sends_token(picture, device, 0));
	assert_true(sends_token(picture, device, 0));
	assert_false(sends_token(picture, device, VCRTC_PICTURE_WHOLE));

	driver.height = 6;
	assert_false(sends_token(picture, device, 0));
	assert_true(sends_token(picture, device, 0));

	driver.error = -ENODEV;
	assert_refused(vcrtc_picture_capture(picture, device, 0), "/dev/vcrtc0 has been removed");
	driver.error = 0;
	assert_false(sends_token(picture, device, 0));

	vcrtc_close(device);
	assert_done(vcrtc_open(1, &device));
	assert_false(sends_token(picture, device, 0));
	vcrtc_picture_free(picture);
	vcrtc_close(device);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_token_is_sent_only_while_the_buffer_holds_its_picture),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
