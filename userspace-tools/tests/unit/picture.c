// SPDX-License-Identifier: GPL-2.0-only
/* How a picture is captured and converted, with this file standing in for the driver. */
#include <math.h>
#include <sys/mman.h>

#include "support/cases.h"
#include "support/dice.h"

#define MAX_PIXELS	40000
#define PQ		{ .colorspace = VCRTC_COLORSPACE_BT2020_RGB, .eotf = VCRTC_EOTF_PQ }
#define HLG		{ .colorspace = VCRTC_COLORSPACE_BT2020_RGB, .eotf = VCRTC_EOTF_HLG }
#define picture_test(test)	cmocka_unit_test_setup_teardown(test, setup, teardown)

static struct driver {
	u32 api_version;
	u32 width, height;
	u64 pixels[MAX_PIXELS];
	struct vcrtc_signal signal;
	u64 last_token;		/* the one that it gave */
	u64 seen_token;
	u32 seen_flags;
	u64 captures;
	int error;
} driver;

static struct vcrtc_picture *picture;
static struct vcrtc *device;

/* Every path opens the stand-in. */
int open(const char *path, int flags, ...)
{
	return memfd_create("node", MFD_CLOEXEC);
}

static u32 high_bytes(u64 pixel)
{
	return 0xff000000 | (u8)(pixel >> 40) << 16 | (u8)(pixel >> 24) << 8 | (u8)(pixel >> 8);
}

/* With a token, only row 1 has changed. */
static int capture(struct vcrtc_capture *call)
{
	bool deep = call->flags & VCRTC_CAPTURE_DEEP;
	void *to = (void *)(uintptr_t)call->pixels;

	if (driver.api_version < 5 && call->flags)
		return -EINVAL;
	call->width = driver.width;
	call->height = driver.height;
	if (call->size < driver.width * driver.height * (deep ? sizeof(u64) : sizeof(u32)))
		return -ENOSPC;
	for (u32 i = 0; i < driver.width * driver.height; i++) {
		if (call->picture && i / driver.width != 1)
			continue;
		if (deep)
			((u64 *)to)[i] = driver.pixels[i];
		else
			((u32 *)to)[i] = high_bytes(driver.pixels[i]);
	}
	driver.seen_token = call->picture;
	driver.seen_flags = call->flags;
	*(u8 *)(uintptr_t)call->changed = call->picture ? BIT(1) : 0xff;
	call->picture = ++driver.last_token;
	call->flips = ++driver.captures;
	call->signal = driver.signal;
	return driver.error;
}

int ioctl(int fd, unsigned long request, void *argument)
{
	errno = 0;
	if (request == VCRTC_IOCTL_CAPTURE)
		errno = -capture(argument);
	else
		*(struct vcrtc_info *)argument = (struct vcrtc_info){
			.api_version = driver.api_version,
			.timing = { .hbw = driver.width, .vbw = driver.height },
			.signal = driver.signal,
		};
	return errno ? -1 : 0;
}

static u64 rgb(u64 red, u64 green, u64 blue)
{
	return 0xffffULL << 48 | red << 32 | green << 16 | blue;
}

static void fill(u64 pixel)
{
	for (u32 i = 0; i < MAX_PIXELS; i++)
		driver.pixels[i] = pixel;
}

static int setup(void **state)
{
	driver = (struct driver){ .api_version = VCRTC_API_VERSION, .width = 4, .height = 2 };
	fill(rgb(0x8123, 0x7456, 0x6789));
	return vcrtc_open(0, &device) ?: vcrtc_picture_new(&picture);
}

static int teardown(void **state)
{
	vcrtc_picture_free(picture);
	vcrtc_close(device);
	return 0;
}

static const u32 *take(unsigned int flags)
{
	unsigned int width, height;

	assert_done(vcrtc_picture_capture(picture, device, flags));
	return vcrtc_picture_pixels(picture, &width, &height);
}

static bool sends_token(unsigned int flags)
{
	take(flags);
	assert_true(!driver.seen_token || driver.seen_token == driver.last_token - 1);
	assert_int_equal(vcrtc_picture_row_changed(picture, 0), !driver.seen_token);
	assert_true(vcrtc_picture_row_changed(picture, 1));
	assert_false(vcrtc_picture_row_changed(picture, driver.height));
	return driver.seen_token;
}

static void the_token_is_sent_only_while_the_buffer_holds_its_picture(void **state)
{
	assert_false(sends_token(0));
	assert_true(sends_token(0));
	assert_false(sends_token(VCRTC_PICTURE_WHOLE));

	driver.height = 6;
	assert_false(sends_token(0));
	assert_true(sends_token(0));

	driver.error = -ENODEV;
	assert_refused(vcrtc_picture_capture(picture, device, 0), "/dev/vcrtc0 has been removed");
	driver.error = 0;
	assert_false(sends_token(0));

	vcrtc_close(device);
	assert_done(vcrtc_open(1, &device));
	assert_false(sends_token(0));

	assert_false(sends_token(VCRTC_PICTURE_DEEP));
	assert_true(sends_token(VCRTC_PICTURE_DEEP));
	assert_false(sends_token(0));
}

static void a_deep_picture_has_both_depths(void **state)
{
	unsigned int width, height;

	driver.signal = (struct vcrtc_signal)PQ;
	take(0);
	driver.width = 37;
	assert_int_equal(take(VCRTC_PICTURE_DEEP)[36], 0xff817467);
	driver.pixels[37] = rgb(0xffff, 0x00ff, 0x0100);
	assert_int_equal(take(VCRTC_PICTURE_DEEP)[37], 0xffff0001);
	assert_memory_equal(vcrtc_picture_deep_pixels(picture, &width, &height), driver.pixels,
			    37 * 2 * sizeof(u64));
	assert_int_equal(width, 37);
	assert_int_equal(vcrtc_picture_flips(picture), 3);

	take(VCRTC_PICTURE_SRGB);
	assert_null(vcrtc_picture_deep_pixels(picture, &width, &height));
	assert_int_equal(vcrtc_picture_signal(picture)->eotf, VCRTC_EOTF_PQ);
	assert_refused(vcrtc_picture_capture(picture, device,
					     VCRTC_PICTURE_DEEP | VCRTC_PICTURE_SRGB),
		       "*cannot be sRGB");
}

/*
 * The oracle has the formulas of BT.2100 and of the manual, in double precision. It derives its
 * matrices from the chromaticities of the primaries.
 */
static const double srgb_xy[3][2] = { { 0.64, 0.33 }, { 0.30, 0.60 }, { 0.15, 0.06 } };
static const double bt2020_xy[3][2] = { { 0.708, 0.292 }, { 0.170, 0.797 }, { 0.131, 0.046 } };

/* Solve for the amounts of three primaries, each with X + Y + Z = 1, that add up to @xyz. */
static void amounts_of(const double xy[3][2], const double xyz[3], double amount[3])
{
	double sum = xyz[0] + xyz[1] + xyz[2];

	for (int i = 0; i < 3; i++) {
		const double *a = xy[i], *b = xy[(i + 1) % 3], *c = xy[(i + 2) % 3];

		amount[i] = ((xyz[0] - sum * b[0]) * (c[1] - b[1]) -
			     (xyz[1] - sum * b[1]) * (c[0] - b[0])) /
			    ((a[0] - b[0]) * (c[1] - b[1]) - (a[1] - b[1]) * (c[0] - b[0]));
	}
}

static const double d65[3] = { 0.3127 / 0.3290, 1, (1 - 0.3127 - 0.3290) / 0.3290 };

static void to_xyz(const double xy[3][2], const double light[3], double xyz[3])
{
	double white[3];

	amounts_of(xy, d65, white);
	memset(xyz, 0, 3 * sizeof(*xyz));
	for (int i = 0; i < 3; i++) {
		xyz[0] += light[i] * white[i] * xy[i][0];
		xyz[1] += light[i] * white[i] * xy[i][1];
		xyz[2] += light[i] * white[i] * (1 - xy[i][0] - xy[i][1]);
	}
}

/* In cd/m², except that HLG's light is the scene's, from 0 to 1. */
static double light_of(u32 eotf, double code)
{
	const double a = 0.17883277, power = pow(code, 4096 / (2523.0 * 128));

	if (eotf == VCRTC_EOTF_PQ)
		return 10000 * pow(fmax(power - 107 / 128.0, 0) / ((2413 - 2392 * power) / 128),
				   16384 / 2610.0);
	if (eotf == VCRTC_EOTF_HLG && code > 0.5)
		return (exp((code - 0.5) / a + log(4 * a)) + 1 - 4 * a) / 12;
	if (eotf == VCRTC_EOTF_HLG)
		return code * code / 3;
	return 203 * (code > 0.04045 ? pow((200 * code + 11) / 211, 2.4) : code / 12.92);
}

static void oracle(const struct vcrtc_signal *signal, double peak, u64 pixel, double level[3])
{
	double light[3], xyz[3], white[3], gain = 1, top = 0, shown;

	for (int i = 0; i < 3; i++)
		light[i] = light_of(signal->eotf, (pixel >> (32 - 16 * i) & 0xffff) / 65535.0);
	to_xyz(signal->colorspace ? bt2020_xy : srgb_xy, light, xyz);
	if (signal->eotf == VCRTC_EOTF_HLG)
		gain = 1000 * pow(xyz[1], 0.2);
	amounts_of(srgb_xy, xyz, light);
	amounts_of(srgb_xy, d65, white);
	for (int i = 0; i < 3; i++) {
		light[i] = fmax(light[i] / white[i] * gain / 203, 0);
		top = fmax(top, light[i]);
	}

	shown = top;
	if (top > 0.8) {
		double t = (top - 0.8) / 0.2, w = (peak / 203 - 0.8) / 0.2;

		shown = fmin(0.8 + 0.2 * t * (1 + t / (w * w)) / (1 + t), 1);
	}
	for (int i = 0; i < 3; i++) {
		double part = top ? light[i] * shown / top : 0;

		level[i] = 255 * (part > 0.0031308 ? 1.055 * pow(part, 1 / 2.4) - 0.055 :
						     12.92 * part);
	}
}

/* Rounding to a level accounts for 0.5, and the tables for the rest. */
static void assert_mapped(u32 mapped, u64 pixel, double peak)
{
	double level[3];

	oracle(&driver.signal, peak, pixel, level);
	assert_int_equal(mapped >> 24, 0xff);
	for (int i = 0; i < 3; i++)
		if (!(fabs((u8)(mapped >> (16 - 8 * i)) - level[i]) <= 0.75))
			fail_msg("%#llx with EOTF %u gives %#x, not %.2f, %.2f, %.2f", pixel,
				 driver.signal.eotf, mapped, level[0], level[1], level[2]);
}

static void tone_mapping_agrees_with_the_oracle(void **state)
{
	static const struct {
		struct vcrtc_signal signal;
		double peak;
	} cases[] = {
		{ PQ, 1000 },
		{ { 0, 9, .eotf = VCRTC_EOTF_PQ, .max_luminance = 4000 }, 4000 },
		{ { 0, 10, .eotf = VCRTC_EOTF_PQ, .max_luminance = 4000, .max_cll = 400 }, 400 },
		{ { 0, 0, .eotf = VCRTC_EOTF_PQ, .max_cll = 400 }, 400 },
		{ { 0, 9, .eotf = VCRTC_EOTF_PQ, .max_cll = 1 }, 203 },
		{ { 0, 9, .eotf = VCRTC_EOTF_PQ, .max_cll = 65535 }, 10000 },
		{ HLG, 1000 },
		{ { 0, 0, .eotf = VCRTC_EOTF_HLG, .max_cll = 400 }, 1000 },
		{ { 0, 9, .eotf = VCRTC_EOTF_SDR, .max_cll = 400 }, 203 },
	};
	struct dice dice = { .state = 1 };

	/* A grey ramp, the corners of the cube, and then random colours, many of them pale. */
	driver.width = 4999;
	driver.height = 8;
	for (u32 i = 0; i < MAX_PIXELS; i++) {
		u64 random = dice_roll(&dice), grey = i << 6 | i >> 4;

		random = random << 32 | dice_roll(&dice);
		if (i < 1024)
			driver.pixels[i] = rgb(grey, grey, grey);
		else if (i < 1032)
			driver.pixels[i] = rgb(i & 1 ? 0xffff : 0, i & 2 ? 0xffff : 0,
					       i & 4 ? 0xffff : 0);
		else if (i % 2)
			driver.pixels[i] = random | rgb(0, 0, 0);
		else
			driver.pixels[i] = (random & 0x1fff1fff1fff) +
					   (random >> 48) % 0xe000 * 0x100010001 + rgb(0, 0, 0);
	}
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const u32 *pixels;

		driver.signal = cases[i].signal;
		pixels = take(VCRTC_PICTURE_SRGB);
		for (u32 at = 0; at < driver.width * driver.height; at++)
			assert_mapped(pixels[at], driver.pixels[at], cases[i].peak);
	}
}

static u32 map_grey(double code)
{
	u64 value = lround(code * 65535);

	fill(rgb(value, value, value));
	return take(VCRTC_PICTURE_SRGB | VCRTC_PICTURE_WHOLE)[0] & 0xffffff;
}

/* PQ has 100, 203 and 1000 cd/m² at these code values, and HLG its reference white at 0.75. */
static void sdr_white_looks_white(void **state)
{
	driver.signal = (struct vcrtc_signal)PQ;
	assert_int_equal(map_grey(0), 0);
	assert_int_equal(map_grey(0.5081), 0xbababa);
	assert_int_equal(map_grey(0.5807), 0xf3f3f3);
	assert_int_equal(map_grey(0.7518), 0xffffff);
	driver.signal.max_cll = 203;
	assert_int_equal(map_grey(0.5807), 0xffffff);
	driver.signal = (struct vcrtc_signal)HLG;
	assert_int_equal(map_grey(0.75), 0xf3f3f3);
}

static void only_changed_rows_are_mapped_until_the_signal_changes(void **state)
{
	const u32 *pixels;

	driver.signal = (struct vcrtc_signal)PQ;
	fill(rgb(0xa000, 0x9000, 0x8800));
	take(VCRTC_PICTURE_SRGB);
	assert_int_equal(driver.captures, 1);

	driver.pixels[4] = rgb(0x4000, 0x5000, 0x6000);
	driver.signal.max_fall = 100;
	assert_true(sends_token(VCRTC_PICTURE_SRGB));
	pixels = take(VCRTC_PICTURE_SRGB);
	assert_mapped(pixels[0], driver.pixels[0], 1000);
	assert_mapped(pixels[4], driver.pixels[4], 1000);

	driver.signal.max_cll = 300;
	assert_mapped(take(VCRTC_PICTURE_SRGB)[0], driver.pixels[0], 300);
	assert_true(driver.seen_token && vcrtc_picture_row_changed(picture, 0));
	assert_int_equal(take(VCRTC_PICTURE_DEEP)[0], 0xffa09088);
	assert_true(driver.seen_token && vcrtc_picture_row_changed(picture, 0));
	assert_mapped(take(VCRTC_PICTURE_SRGB)[0], driver.pixels[0], 300);
	assert_int_equal(take(0)[0], 0xffa09088);
}

static void only_hdr_is_captured_deep(void **state)
{
	driver.signal.eotf = VCRTC_EOTF_HDR_GAMMA;
	assert_int_equal(take(VCRTC_PICTURE_SRGB)[0], 0xff817467);
	assert_int_equal(driver.seen_flags, 0);

	driver.signal = (struct vcrtc_signal)PQ;
	assert_mapped(take(VCRTC_PICTURE_SRGB)[0], driver.pixels[0], 1000);
	assert_int_equal(driver.seen_flags, VCRTC_CAPTURE_DEEP);

	driver.signal = (struct vcrtc_signal){ };
	assert_int_equal(take(VCRTC_PICTURE_SRGB)[0], 0xff817467);
	assert_int_equal(driver.seen_flags, 0);
}

static void a_change_of_signal_loses_no_flip(void **state)
{
	const unsigned int flags = VCRTC_PICTURE_SRGB | VCRTC_PICTURE_EVERY_FLIP;

	take(flags);
	assert_int_equal(driver.seen_flags, VCRTC_CAPTURE_EVERY_FLIP);
	driver.signal = (struct vcrtc_signal)PQ;
	assert_mapped(take(flags)[0], rgb(0x8181, 0x7474, 0x6767), 1000);
	assert_true(vcrtc_picture_row_changed(picture, 0));
	assert_mapped(take(flags)[0], driver.pixels[0], 1000);
	driver.signal = (struct vcrtc_signal){ };
	assert_int_equal(take(flags)[0], 0xff817467);
	assert_int_equal(vcrtc_picture_flips(picture), 4);

	/* The buffer that the driver filled has since been converted. */
	take(flags);
	driver.signal = (struct vcrtc_signal)PQ;
	take(flags);
	assert_int_equal(take(0)[0], 0xff817467);

	driver.error = -EBUSY;
	assert_refused(vcrtc_picture_capture(picture, device, flags),
		       "another program is capturing every flip of /dev/vcrtc0");
	driver.error = -EACCES;
	assert_refused(vcrtc_picture_capture(picture, device, flags), "*needs write permission*");
}

static void an_older_driver_does_what_it_can(void **state)
{
	driver.api_version = 4;
	assert_int_equal(take(VCRTC_PICTURE_SRGB)[0], 0xff817467);
	assert_refused(vcrtc_picture_capture(picture, device, VCRTC_PICTURE_DEEP),
		       "*too old to capture more than 8 bits: its API version is 4, not 5");
	assert_refused(vcrtc_picture_capture(picture, device, VCRTC_PICTURE_EVERY_FLIP),
		       "*too old to hold flips*");
	assert_int_equal(take(0)[0], 0xff817467);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		picture_test(the_token_is_sent_only_while_the_buffer_holds_its_picture),
		picture_test(a_deep_picture_has_both_depths),
		picture_test(tone_mapping_agrees_with_the_oracle),
		picture_test(sdr_white_looks_white),
		picture_test(only_changed_rows_are_mapped_until_the_signal_changes),
		picture_test(only_hdr_is_captured_deep),
		picture_test(a_change_of_signal_loses_no_flip),
		picture_test(an_older_driver_does_what_it_can),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
