// SPDX-License-Identifier: GPL-2.0-only
#undef NDEBUG	/* the assertions are part of the tests */
#include <assert.h>

#include "chip/bus/engine.h"
#include "exact.h"

struct picture {
	u32 *pixels;
	u32 width, rows;
};

static void store_row(void *context, u32 y, const u32 *pixels)
{
	struct picture *picture = context;

	assert(y == picture->rows++);
	memcpy(picture->pixels + y * picture->width, pixels, picture->width * sizeof(u32));
}

u32 *exact_picture(const struct vcrtc_frame *frame)
{
	const struct vcrtc_timing *timing = &frame->plan->layout.timing;
	struct picture picture = {
		.pixels = malloc(timing->hbw * timing->vbw * sizeof(u32)),
		.width = timing->hbw,
	};
	struct vcrtc_engine *engine;

	engine = vcrtc_engine_create(frame, (struct vcrtc_row_sink){ store_row, &picture });
	vcrtc_engine_run(engine);
	vcrtc_engine_destroy(engine);
	assert(picture.rows == timing->vbw);
	return picture.pixels;
}

struct vcrtc_bus exact_random_bus(struct dice *dice)
{
	struct vcrtc_bus bus = { .exact = 1 };

	bus.access = min(dice_below(dice, 5), VCRTC_ACCESS_SUPERIMPOSED);
	bus.dots = dice_pick(dice, 1, 2, 3, 8, 8, 13, 16, 16, 256);
	bus.fetches = min(dice_pick(dice, 1, 1, 2, 3, 7), bus.dots);
	bus.slots = max(dice_pick(dice, 2, 3, 8, 16, 33, 64, 64), bus.fetches + 1);
	bus.banks = dice_pick(dice, 1, 1, 2, 3, 4, 7, 16);
	bus.refresh = bus.banks > 2 && dice_one_in(dice, 2);
	bus.width = dice_pick(dice, 0, 0, 0, 8, 24, 64, 256, 1024);
	return bus;
}
