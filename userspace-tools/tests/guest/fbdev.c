// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/fb0 as programs use it. The guest boots with drm_fbdev_overalloc=200.
 * module: unloaded
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support/harness.h"
#include "vcrtc.h"

#include <cmocka.h>

static struct vcrtc *device;
static struct fb_fix_screeninfo fix;
static struct fb_var_screeninfo var;
static uint8_t *mapped;
static int fb = -1;

static void set_console_mode(int mode)
{
	int tty = open("/dev/tty0", O_RDWR);

	assert_int_equal(ioctl(tty, KDSETMODE, mode), 0);
	close(tty);
}

static int close_all(void **state)
{
	if (mapped)
		munmap(mapped, fix.smem_len);
	close(fb);
	vcrtc_close(device);
	mapped = NULL;
	fb = -1;
	device = NULL;
	set_console_mode(KD_TEXT);
	return 0;
}

static void load(const char *parameters)
{
	close_all(NULL);
	assert_int_equal(harness_reload(parameters), 0);
	assert_int_equal(vcrtc_open(0, &device), 0);
	set_console_mode(KD_GRAPHICS);
	fb = open("/dev/fb0", O_RDWR);
	assert_int_equal(ioctl(fb, FBIOGET_FSCREENINFO, &fix), 0);
	assert_int_equal(ioctl(fb, FBIOGET_VSCREENINFO, &var), 0);
	mapped = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	assert_ptr_not_equal(mapped, MAP_FAILED);
}

static void program_mode(const char *mode)
{
	struct vcrtc_change *change;

	assert_int_equal(vcrtc_change_new(0, &change), 0);
	assert_int_equal(vcrtc_change_set(change, "timing.mode", mode), 0);
	assert_int_equal(vcrtc_apply(device, change, 0), 0);
	vcrtc_change_free(change);
}

static void fill_with_noise(uint8_t *bytes)
{
	unsigned int i;

	for (i = 0; i < fix.smem_len; i++)
		bytes[i] = lrand48();
}

/* Entry i has i in each colour's high bits, inverted in blue. */
static void set_palette(void)
{
	uint16_t red[256], blue[256];
	struct fb_cmap cmap = { 0, 1 << var.bits_per_pixel, red, red, blue, NULL };

	for (unsigned int i = 0; i < cmap.len; i++) {
		red[i] = (i << (8 - var.bits_per_pixel)) * 0x101;
		blue[i] = ~red[i];
	}
	assert_int_equal(ioctl(fb, FBIOPUTCMAP, &cmap), fix.visual == FB_VISUAL_MONO10 ? -1 : 0);
}

static uint32_t colour_at(const uint8_t *bytes, unsigned int x, unsigned int y)
{
	const unsigned int bits = var.bits_per_pixel;
	const uint8_t *p = bytes + y * fix.line_length + x * bits / 8;
	unsigned int red, green, blue;

	if (bits <= 8) {
		red = (uint8_t)(*p << x * bits % 8) >> (8 - bits) << (8 - bits);
		return bits == 1 ? (red ? 0xffffff : 0) : red * 0x010101 ^ 0xff;
	}
	if (bits >= 24)
		return p[2] << 16 | p[1] << 8 | p[0];
	if (var.green.length == 5)
		return ((p[1] >> 2 & 31) * 33 / 4) << 16 |
		       (((p[1] & 3) << 3 | p[0] >> 5) * 33 / 4) << 8 | (p[0] & 31) * 33 / 4;
	red = p[1] >> 3;
	green = (p[1] & 7) << 3 | p[0] >> 5;
	blue = p[0] & 31;
	return (red * 33 / 4) << 16 | (green * 65 / 16) << 8 | blue * 33 / 4;
}

/* The very next picture is @bytes from row @top on, and black beyond; or all black for NULL. */
static void assert_shows(const uint8_t *bytes, unsigned int top, unsigned int width,
			 unsigned int height)
{
	struct vcrtc_picture *picture;
	const uint32_t *pixels;
	unsigned int x, y;

	assert_int_equal(vcrtc_picture_new(&picture), 0);
	assert_int_equal(vcrtc_picture_capture(picture, device, 0), 0);
	pixels = vcrtc_picture_pixels(picture, &x, &y);
	assert_int_equal(x, width);
	assert_int_equal(y, height);

	for (y = 0; y < height; y++) {
		for (x = 0; x < width; x++) {
			bool inside = bytes && x < var.xres && y < var.yres;
			uint32_t wanted = inside ? colour_at(bytes, x, top + y) : 0;

			if (*pixels++ != (0xff000000 | wanted))
				fail_msg("at %u,%u: %08x, not %06x", x, y, pixels[-1], wanted);
		}
	}
	vcrtc_picture_free(picture);
}

static int pan_to(unsigned int row)
{
	struct fb_var_screeninfo panned = var;

	panned.yoffset = row;
	return ioctl(fb, FBIOPAN_DISPLAY, &panned);
}

static uint64_t frame_now(void)
{
	struct vcrtc_info info;

	assert_int_equal(vcrtc_get_info(device, &info, sizeof(info)), 0);
	return info.frame;
}

static void assert_vsync_waits(void)
{
	uint64_t before = frame_now();
	uint32_t crtc = 0;

	assert_int_equal(ioctl(fb, FBIO_WAITFORVSYNC, &crtc), 0);
	assert_true(frame_now() > before);
}

static void check_geometry(unsigned int width, unsigned int height, unsigned int depth)
{
	const unsigned int bpp = depth == 15 ? 16 : depth, row = (width * bpp + 7) / 8;
	char parameters[64];
	uint8_t *bytes;

	snprintf(parameters, sizeof(parameters), "memory_mb=1 mode=%ux%u@60 fbdev_bpp=%u", width,
		 height, depth);
	load(parameters);
	assert_int_equal(var.xres, width);
	assert_int_equal(var.yres, height);
	assert_int_equal(var.yres_virtual, 2 * height);
	assert_int_equal(var.bits_per_pixel, bpp);
	assert_int_equal(var.green.length, bpp > 16 ? 8 : bpp == 16 ? depth - 10 : bpp);
	assert_in_range(fix.line_length, row, row + 7);
	assert_int_equal(fix.smem_len, fix.line_length * var.yres_virtual);

	if (bpp <= 8)
		set_palette();
	bytes = malloc(fix.smem_len);
	fill_with_noise(bytes);
	assert_int_equal(write(fb, bytes, fix.smem_len), fix.smem_len);
	assert_int_equal(write(fb, bytes, 1), -1);
	assert_shows(bytes, 0, width, height);

	fill_with_noise(mapped);
	assert_int_equal(pread(fb, bytes, fix.smem_len, 0), fix.smem_len);
	assert_int_equal(memcmp(bytes, mapped, fix.smem_len), 0);
	assert_shows(bytes, 0, width, height);
	free(bytes);
}

static void writes_and_mappings_show_at_odd_widths(void **state)
{
	check_geometry(376, 240, 32);
	assert_int_equal(fix.line_length, 1504);
	check_geometry(333, 111, 32);
	check_geometry(333, 111, 16);
}

/* The console has scrolled, and shows the left half of a block. That tells the order of bits. */
static void assert_console_shows(void)
{
	static const char text[] = "\033[?25l\033[m\033[2J\033[2H\u258c\033[99H\n";
	const int tty = open("/dev/tty0", O_WRONLY);
	struct vcrtc_picture *picture;
	const uint32_t *pixels;
	unsigned int width, height;

	set_console_mode(KD_TEXT);
	assert_int_equal(write(tty, text, strlen(text)), strlen(text));
	close(tty);
	assert_int_equal(vcrtc_picture_new(&picture), 0);
	assert_int_equal(vcrtc_picture_capture(picture, device, 0), 0);
	pixels = vcrtc_picture_pixels(picture, &width, &height);
	for (unsigned int x = 0; x < 16; x++) {
		assert_int_equal(pixels[3 * width + x] != 0xff000000, x < 4);
		assert_int_equal(pixels[19 * width + x], 0xff000000);
	}
	vcrtc_picture_free(picture);
}

/* Each depth loads the module again, so the last four run only with ALL_DEPTHS set. */
static void small_panels_have_their_depths(void **state)
{
	static const unsigned int depths[] = { 24, 1, 8, 2, 4, 15 };

	for (unsigned int i = 0; i < (getenv("ALL_DEPTHS") ? 6 : 2); i++) {
		print_message("# fbdev_bpp=%u\n", depths[i]);
		check_geometry(83, 50, depths[i]);
		assert_console_shows();
	}
}

static void a_mapping_starts_at_its_offset_and_ends_with_the_buffer(void **state)
{
	size_t page = getpagesize();
	uint8_t *part;

	load("memory_mb=1 mode=376x240");
	fill_with_noise(mapped);
	part = mmap(NULL, page, PROT_READ, MAP_SHARED, fb, 5 * page);
	assert_ptr_not_equal(part, MAP_FAILED);
	assert_memory_equal(part, mapped + 5 * page, page);
	munmap(part, page);
	assert_ptr_equal(mmap(NULL, fix.smem_len + page, PROT_READ, MAP_SHARED, fb, 0), MAP_FAILED);
}

static void panning_flips_and_blanking_blacks_out(void **state)
{
	load("memory_mb=1 mode=376x240");
	fill_with_noise(mapped);
	assert_int_equal(pan_to(240), 0);
	assert_shows(mapped, 240, 376, 240);
	assert_int_equal(pan_to(241), -1);
	assert_shows(mapped, 240, 376, 240);
	assert_int_equal(pan_to(7), 0);
	assert_shows(mapped, 7, 376, 240);
	assert_vsync_waits();

	assert_int_equal(ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN), 0);
	assert_shows(NULL, 0, 376, 240);
	assert_vsync_waits();
	program_mode("400x250");
	assert_shows(NULL, 0, 400, 250);
	assert_int_equal(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
	assert_shows(mapped, 7, 400, 250);
}

static void another_timing_cuts_or_pads(void **state)
{
	struct fb_var_screeninfo now;

	load("memory_mb=1 mode=376x240");
	fill_with_noise(mapped);
	program_mode("101x55");
	assert_shows(mapped, 0, 101, 55);
	program_mode("500x100");
	assert_int_equal(pan_to(240), 0);
	assert_shows(mapped, 240, 500, 100);
	program_mode("640x480");
	assert_shows(mapped, 240, 640, 480);

	assert_int_equal(ioctl(fb, FBIOGET_VSCREENINFO, &now), 0);
	assert_int_equal(now.xres, 376);
	assert_int_equal(now.yres, 240);
}

/* The harness fails a test in which the kernel warns, as DRM's own waits would. */
static void all_of_it_works_at_one_frame_a_second(void **state)
{
	load("memory_mb=1 mode=64x48");
	fill_with_noise(mapped);
	program_mode("64x48@1");
	assert_vsync_waits();
	assert_int_equal(pan_to(48), 0);
	assert_int_equal(ioctl(fb, FBIOBLANK, FB_BLANK_NORMAL), 0);
	assert_int_equal(ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK), 0);
	assert_shows(mapped, 48, 64, 48);
	program_mode("64x48");
}

static void the_console_survives_a_screen_smaller_than_a_glyph(void **state)
{
	load("memory_mb=1 mode=3x2");
	set_console_mode(KD_TEXT);
	assert_int_equal(system("seq -f %99g 99 >/dev/tty0; printf '\\033[2J' >/dev/tty0"), 0);
	set_console_mode(KD_GRAPHICS);
	fill_with_noise(mapped);
	assert_shows(mapped, 0, 3, 2);
}

static void an_open_fb_keeps_the_module_and_other_depths_are_refused(void **state)
{
	load("memory_mb=1");
	vcrtc_close(device);
	device = NULL;
	assert_int_not_equal(system("rmmod vcrtc 2>/dev/null"), 0);

	close_all(state);
	assert_int_equal(harness_expect_message("fbdev_bpp"), 0);
	assert_int_equal(harness_reload("fbdev_bpp=30"), -1);
	assert_int_equal(system("dmesg | grep -q 'fbdev_bpp must be 1, 2, 4'"), 0);
}

#define fbdev_test(name) cmocka_unit_test_teardown(name, close_all)

int main(void)
{
	const struct CMUnitTest tests[] = {
		fbdev_test(writes_and_mappings_show_at_odd_widths),
		fbdev_test(small_panels_have_their_depths),
		fbdev_test(a_mapping_starts_at_its_offset_and_ends_with_the_buffer),
		fbdev_test(panning_flips_and_blanking_blacks_out),
		fbdev_test(another_timing_cuts_or_pads),
		fbdev_test(all_of_it_works_at_one_frame_a_second),
		fbdev_test(the_console_survives_a_screen_smaller_than_a_glyph),
		fbdev_test(an_open_fb_keeps_the_module_and_other_depths_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
