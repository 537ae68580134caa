// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded command lists through the ioctl, in every format, against the oracle.
 *
 * kernel: stock
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "chip/format.h"
#include "node.h"
#include "support/draw_oracle.h"

#define GUARD	64
#define WIDTH	53
#define ROWS	21

static void place_source(struct vcrtc *device, const struct draw_canvas *canvas, size_t start)
{
	struct vcrtc_change *change;

	assert_int_equal(vcrtc_change_new(0, &change), 0);
	assert_int_equal(vcrtc_change_set(change, "source7.format", canvas->format), 0);
	assert_int_equal(vcrtc_change_set_number(change, "source7.start", start), 0);
	assert_int_equal(vcrtc_change_set_number(change, "source7.pitch", canvas->pitch), 0);
	assert_int_equal(vcrtc_change_set_number(change, "source7.fg", canvas->fg), 0);
	assert_int_equal(vcrtc_change_set_number(change, "source7.bg", canvas->bg), 0);
	assert_int_equal(vcrtc_change_set_number(change, "source7.pan_x", 5), 0);
	assert_int_equal(vcrtc_change_set_number(change, "bus.paced", start % 2), 0);
	assert_true(vcrtc_apply(device, change, 0) >= 0);
	vcrtc_change_free(change);
}

/* Returns how many pixels the oracle wrote. */
static u64 compare(struct vcrtc *device, const struct draw_canvas *canvas, u8 *mapped,
		   struct dice *dice)
{
	static const u8 guard[GUARD];
	struct draw_list list;
	struct vcrtc_draw draw = {
		.source = 7,
		.commands = (uintptr_t)list.commands,
		.data = (uintptr_t)list.data,
	};
	u64 pixels;

	draw_random_bytes(dice, canvas->bytes, canvas->size);
	draw_random_list(dice, canvas, &list);
	memset(mapped - GUARD, 0, GUARD);
	memcpy(mapped, canvas->bytes, canvas->size);

	draw.command_count = list.count;
	draw.data_size = list.data_size;
	assert_int_equal(vcrtc_ioctl(device, VCRTC_IOCTL_DRAW, &draw, NULL), 0);
	pixels = draw_oracle_run(canvas, &list);
	assert_int_equal(vcrtc_wait_drawn(device), 0);

	assert_memory_equal(mapped - GUARD, guard, GUARD);
	if (memcmp(mapped, canvas->bytes, canvas->size))
		fail_msg("%s differs from the oracle", canvas->format);
	return pixels;
}

/* The source ends with the memory, part of the way along a row. */
static u64 compare_format(struct vcrtc *device, const struct vcrtc_regs *regs,
			  const struct vcrtc_format *format)
{
	struct vcrtc_font font = vcrtc_regs_font(regs, 7);
	struct dice dice = { .state = format->fourcc };
	u32 pitch = DIV_ROUND_UP(WIDTH * format->bits, 8) + dice_below(&dice, 3);
	size_t size = pitch * ROWS + dice_below(&dice, pitch), memory_size;
	struct draw_canvas canvas = {
		malloc(size), size, pitch, format->name, 0x20e0c0, 0x500010, regs->palette,
		font.glyphs, font.height,
	};
	u64 pixels = 0;
	void *memory;

	assert_int_equal(vcrtc_map(device, &memory, &memory_size), 0);
	place_source(device, &canvas, memory_size - size);
	for (int n = format->kind == VCRTC_KIND_INDEXED ? 40 : 8; n; n--)
		pixels += compare(device, &canvas, (u8 *)memory + memory_size - size, &dice);
	free(canvas.bytes);
	return pixels;
}

static void random_lists_match_in_every_format(void **state)
{
	struct vcrtc_stats stats;
	struct vcrtc_regs *regs;
	struct vcrtc *device;
	u64 pixels = 0;

	assert_int_equal(vcrtc_open(0, &device), 0);
	assert_int_equal(vcrtc_read_regs(device, &regs), 0);
	for (unsigned int i = 0; i < vcrtc_format_count; i++)
		if (vcrtc_formats[i].kind == VCRTC_KIND_RGB ||
		    vcrtc_formats[i].kind == VCRTC_KIND_INDEXED)
			pixels += compare_format(device, regs, &vcrtc_formats[i]);

	assert_int_equal(vcrtc_get_stats(device, &stats, sizeof(stats)), 0);
	assert_int_equal(stats.counters.pixels, pixels);
	assert_true(pixels > 100000);
	vcrtc_regs_put(regs);
	vcrtc_close(device);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_lists_match_in_every_format),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
