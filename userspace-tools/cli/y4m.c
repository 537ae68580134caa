// SPDX-License-Identifier: GPL-2.0-only
/* Converts pictures from RGB to YCbCr, and writes them as the frames of a Y4M video. */
#include <unistd.h>

#include "y4m.h"

#define MARKER		"FRAME\n"
#define MARKER_SIZE	(sizeof(MARKER) - 1)
#define PLANES		3

/*
 * The BT.601 matrix in 16.16 fixed point, scaled to 219 levels of luma and 224 of chroma. The
 * offsets include 0.5 for rounding.
 */
#define LUMA(r, g, b)	((16829 * (r) + 33039 * (g) + 6416 * (b) + 0x108000) >> 16)
#define BLUE(r, g, b)	((-9714 * (r) - 19070 * (g) + 28784 * (b) + 0x808000) >> 16)
#define RED(r, g, b)	((28784 * (r) - 24103 * (g) - 4681 * (b) + 0x808000) >> 16)

static u64 common_divisor(u64 a, u64 b)
{
	return b ? common_divisor(b, a % b) : a;
}

/* Bypass stdio, which would lose the rest of a frame if a signal interrupted the write. */
static int write_all(struct y4m *y4m, const void *data, size_t size)
{
	int fd = fileno(y4m->out->stream);

	for (size_t done = 0; done < size;) {
		ssize_t count = write(fd, (const u8 *)data + done, size - done);

		if (count < 0 && errno != EINTR) {
			int error = vcrtc_fail_errno("%s", y4m->out->path ?: "standard output");

			if (!y4m->out->in_place && ftruncate(fd, y4m->complete_size))
				y4m->frames = 0;
			return error;
		}
		done += max_t(ssize_t, count, 0);
	}
	y4m->complete_size += size;
	return 0;
}

int y4m_start(struct y4m *y4m, struct vcrtc_output_file *out, u32 width, u32 height,
	      const struct vcrtc_timing *timing)
{
	u64 hertz = timing->clock * 1000ULL, dots = (u64)timing->hc * timing->vc;
	u64 divisor = common_divisor(hertz, dots);
	char header[128];

	*y4m = (struct y4m){ .out = out, .width = width, .height = height };
	y4m->frame_size = MARKER_SIZE + (size_t)PLANES * width * height;
	y4m->frame = malloc(y4m->frame_size);
	if (!y4m->frame)
		return vcrtc_fail_memory();
	memcpy(y4m->frame, MARKER, MARKER_SIZE);

	/* Players read the numerator and the denominator of the rate into an int each. */
	while (hertz / divisor > INT_MAX)
		divisor *= 2;
	return write_all(y4m, header,
			 scnprintf(header, sizeof(header),
				   "YUV4MPEG2 W%u H%u F%llu:%llu Ip A1:1 C444 XCOLORRANGE=LIMITED\n",
				   width, height, hertz / divisor, dots / divisor));
}

void y4m_free(struct y4m *y4m)
{
	free(y4m->frame);
}

static void convert_row(struct y4m *y4m, u32 y, const u32 *pixels, u32 count)
{
	size_t plane_size = (size_t)y4m->width * y4m->height;
	u8 *luma = y4m->frame + MARKER_SIZE + (size_t)y * y4m->width;
	u8 *blue = luma + plane_size, *red = blue + plane_size;

	for (u32 x = 0, width = y4m->width; x < width; x++) {
		u32 pixel = x < count ? pixels[x] : 0;
		s32 r = pixel >> 16 & 0xff, g = pixel >> 8 & 0xff, b = pixel & 0xff;

		luma[x] = LUMA(r, g, b);
		blue[x] = BLUE(r, g, b);
		red[x] = RED(r, g, b);
	}
}

void y4m_convert(struct y4m *y4m, const struct vcrtc_picture *picture)
{
	unsigned int width, height;
	const u32 *pixels = vcrtc_picture_pixels(picture, &width, &height);
	bool resized = width != y4m->last_width || height != y4m->last_height;

	for (u32 y = 0; y < y4m->height; y++) {
		if (y >= height && resized)
			convert_row(y4m, y, NULL, 0);
		else if (resized || vcrtc_picture_row_changed(picture, y))
			convert_row(y4m, y, pixels + (size_t)y * width, width);
	}
	y4m->last_width = width;
	y4m->last_height = height;
}

int y4m_write(struct y4m *y4m)
{
	int error = write_all(y4m, y4m->frame, y4m->frame_size);

	y4m->frames += !error;
	return error;
}
