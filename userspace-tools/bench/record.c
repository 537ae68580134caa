// SPDX-License-Identifier: GPL-2.0-only
/* Times how `vcrtc record` converts a whole 1080p picture to YCbCr, against libyuv. */
#include <err.h>
#include <fcntl.h>
#include <libyuv.h>

#include "../cli/y4m.h"
#include "measure.h"
#include "picture.h"
#include "scenes.h"

#define WIDTH	1920
#define HEIGHT	1080
#define PLANE	(WIDTH * HEIGHT)
#define ROUNDS	101
/* libyuv's weights have 7 or 8 bits. */
#define TOLERANCE	2

static struct vcrtc_picture *picture;
static const u8 *pixels;

static void convert(void *y4m)
{
	y4m_convert(y4m, picture);
}

static void convert_with_libyuv(void *planes)
{
	ARGBToI444(pixels, 4 * WIDTH, planes, WIDTH, planes + PLANE, WIDTH, planes + 2 * PLANE,
		   WIDTH, WIDTH, HEIGHT);
}

int main(void)
{
	struct y4m y4m = { open("/dev/null", O_WRONLY), "/dev/null", .format = { WIDTH, HEIGHT } };
	u8 *theirs = bench_buffer(3 * PLANE);
	struct bench_case pair[] = { { convert, &y4m }, { convert_with_libyuv, theirs } };
	struct vcrtc_change *change;
	unsigned int width, height;

	if (vcrtc_picture_new(&picture) || vcrtc_change_new(0, &change) ||
	    vcrtc_picture_render(picture, change, 0, "1080p60") ||
	    y4m_start(&y4m, vcrtc_picture_timing(picture)))
		errx(1, "%s", vcrtc_last_error());
	pixels = (const u8 *)vcrtc_picture_pixels(picture, &width, &height);
	bench_noise((u8 *)pixels, 4 * PLANE, 0);

	bench_measure(pair, ARRAY_SIZE(pair), ROUNDS);
	for (size_t i = 0; i < 3 * PLANE; i++)
		if (abs(y4m.frame[y4m.frame_size - 3 * PLANE + i] - theirs[i]) > TOLERANCE)
			errx(1, "record: libyuv's sample %zu differs", i);
	bench_row("native", "record", pair[0].ms, "libyuv", pair[1].ms);
	return 0;
}
