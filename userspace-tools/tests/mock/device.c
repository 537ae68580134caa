// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes the place of the control node and of uinput, so that the command runs on the host. The
 * linker's --wrap sends the calls here. A test drives it through files in the current folder, with
 * support/mock_screen.py:
 *
 * frame	the width, the height and the pixels, as words. Without it the device is removed.
 * master	if it exists, a DRM master's mode is running
 * moving	if it exists, pixel 0,0 is another in every capture
 * coarse	if it exists, a capture reports every row as changed
 * silent	if it exists, a capture that is not whole reports no row as changed
 * pq		if it exists, the signal is HDR
 * captures	gets a byte for each capture
 * events	gets what is written to uinput
 */
#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "device.h"
#include "errors.h"

#define FRAME_US	5000
#define LOG_FLAGS	(O_WRONLY | O_CREAT | O_APPEND)

static bool exists(const char *name)
{
	return !access(name, F_OK);
}

int __wrap_open(const char *path, int flags, mode_t mode)
{
	if (!strncmp(path, "/dev/vcrtc", strlen("/dev/vcrtc")))
		return __real_open("/dev/null", flags);
	if (!strcmp(path, "/dev/uinput"))
		return __real_open("events", LOG_FLAGS, 0600);
	return __real_open(path, flags, mode);
}

static struct vcrtc_signal signal_now(void)
{
	if (!exists("pq"))
		return (struct vcrtc_signal){ };
	return (struct vcrtc_signal){ .flags = VCRTC_SIGNAL_METADATA, .eotf = VCRTC_EOTF_PQ };
}

static int get_info(struct vcrtc_info *info, const u32 size[2])
{
	*info = (struct vcrtc_info){
		.api_version = VCRTC_API_VERSION,
		.status = exists("master") ? VCRTC_STATUS_MASTER : 0,
		.card_name = "mock",
		.timing = { .hbw = size[0], .hc = 1000, .vbw = size[1], .vc = 1000, .clock = 5000 },
		.signal = signal_now(),
	};
	return 0;
}

static void widen(u64 *to, const u32 *from, u32 width)
{
	for (u32 x = 0; x < width; x++) {
		to[x] = 0;
		for (int i = 0; i < sizeof(*from); i++)
			to[x] |= (from[x] >> 8 * i & 0xff) * 0x101ULL << 16 * i;
	}
}

static int capture_rows(struct vcrtc_capture *capture, size_t pitch, FILE *frame)
{
	const bool all = !capture->picture || exists("coarse"), silent = exists("silent");
	u8 *changed = (u8 *)(uintptr_t)capture->changed;
	static u32 row[VCRTC_MAX_SIZE], count;
	static u64 deep_row[VCRTC_MAX_SIZE];
	const void *from = capture->flags & VCRTC_CAPTURE_DEEP ? (void *)deep_row : row;

	memset(changed, 0, VCRTC_MAX_SIZE / 8);
	for (size_t y = 0; y < capture->height; y++) {
		u8 *to = (u8 *)(uintptr_t)capture->pixels + y * pitch;

		if (!fread(row, capture->width * sizeof(*row), 1, frame))
			return -EIO;
		if (!y && exists("moving"))
			row[0] = 0xff000000 | ++count;
		if (from == deep_row)
			widen(deep_row, row, capture->width);
		if (all || (!silent && memcmp(to, from, pitch))) {
			memcpy(to, from, pitch);
			changed[y / 8] |= BIT(y % 8);
		}
	}
	return 0;
}

static int capture_frame(struct vcrtc_capture *capture, const u32 size[2], FILE *frame)
{
	const size_t pitch = size[0] * (capture->flags & VCRTC_CAPTURE_DEEP ? 8 : 4);
	const u64 token = (u64)pitch << 32 | size[1];
	int log, error;

	capture->width = size[0];
	capture->height = size[1];
	capture->signal = signal_now();
	if (capture->size < pitch * size[1])
		return -ENOSPC;
	if (capture->picture != token)
		capture->picture = 0;
	error = capture_rows(capture, pitch, frame);
	capture->picture = token;

	log = __real_open("captures", LOG_FLAGS, 0600);
	if (write(log, "", 1) != 1)
		error = -EIO;
	close(log);
	return error;
}

static int control(unsigned long request, void *argument)
{
	struct vcrtc_vblank *vblank = argument;
	int error = -ENOTTY;
	FILE *frame;
	u32 size[2];

	if (request == VCRTC_IOCTL_CAPTURE || (request == VCRTC_IOCTL_VBLANK && vblank->frame))
		usleep(FRAME_US);
	frame = fopen("frame", "re");
	if (!frame)
		return -ENODEV;

	if (!fread(size, sizeof(size), 1, frame))
		error = -EIO;
	else if (request == VCRTC_IOCTL_INFO)
		error = get_info(argument, size);
	else if (request == VCRTC_IOCTL_CAPTURE)
		error = capture_frame(argument, size, frame);
	else if (request == VCRTC_IOCTL_VBLANK)
		error = 0;
	fclose(frame);
	return error;
}

int __wrap_ioctl(int fd, unsigned long request, void *argument)
{
	if (_IOC_TYPE(request) == UINPUT_IOCTL_BASE)
		return 0;
	if (_IOC_TYPE(request) != VCRTC_IOCTL_BASE)
		return __real_ioctl(fd, request, argument);
	errno = -control(request, argument);
	return errno ? -1 : 0;
}

static void show(const struct vcrtc_picture *picture)
{
	FILE *frame = fopen("applied", "we");
	u32 size[2];
	const u32 *pixels = vcrtc_picture_pixels(picture, &size[0], &size[1]);

	fwrite(size, sizeof(size), 1, frame);
	fwrite(pixels, size[0] * sizeof(*pixels), size[1], frame);
	fclose(frame);
	rename("applied", "frame");
}

/* The model checks the change and paints the frame. A master's mode keeps running. */
int __wrap_vcrtc_apply(struct vcrtc *device, const struct vcrtc_change *change, unsigned int flags)
{
	struct vcrtc_picture *picture;
	int result = vcrtc_picture_new(&picture) ?: vcrtc_picture_render(picture, change, 1, "8x8");

	if (!result && exists("master"))
		result = VCRTC_STATUS_MASTER;
	if (!result && !(flags & VCRTC_COMMIT_TEST_ONLY))
		show(picture);
	vcrtc_picture_free(picture);
	return result;
}
