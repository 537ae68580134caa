// SPDX-License-Identifier: GPL-2.0-only
/* The rasters that are said to have changed, against those whose pixels really have. */
#include <drm_fourcc.h>

#include "chip/compose/changes.h"
#include "chip/draw/draw.h"
#include "support/cases.h"
#include "support/dice.h"
#include "support/draw_oracle.h"

#define INDEXED(bits)	VCRTC_FOURCC('C', bits, ' ', ' ')

#define WIDTH		64
#define HEIGHT		48
#define MEMORY		(1 << 16)
#define PLANES		3
#define PLANE_SIDE	32
#define PLANE_PITCH	(4 * PLANE_SIDE)

static const struct vcrtc_timing timing = {
	.clock = 1000, .hc = 100, .hbw = WIDTH, .vc = 100, .vbw = HEIGHT,
};

struct shot {
	struct vcrtc_regs *regs;
	struct vcrtc_planes planes;
	struct vcrtc_plan *plan;
	struct vcrtc_frame frame;
	u32 pixels[HEIGHT][WIDTH];
};

static struct dice dice;
static u8 memory[MEMORY], buffers[PLANES][2][PLANE_SIDE * PLANE_PITCH];
static struct shot old, new;

static s32 roll(s32 low, s32 high)
{
	return dice_between(&dice, low, high);
}

static void take(struct shot *shot)
{
	struct vcrtc_composer *composer;
	struct vcrtc_layout layout;

	vcrtc_planes_layout(&shot->planes, &timing, &layout);
	shot->plan = vcrtc_plan_make(shot->regs, &layout, NULL, 0, NULL);
	assert_false(IS_ERR(shot->plan));
	shot->frame.plan = shot->plan;
	shot->frame.memory = memory;
	shot->frame.planes = &shot->planes;
	composer = vcrtc_composer_create(&shot->frame);
	vcrtc_compose(composer, 0, HEIGHT, shot->pixels[0], sizeof(shot->pixels[0]));
	vcrtc_composer_destroy(composer);
}

static void drop(struct shot *shot)
{
	vcrtc_plan_put(shot->plan);
	vcrtc_regs_put(shot->regs);
}

static void begin(u64 seed)
{
	dice = (struct dice){ .state = seed };
	dice_fill(&dice, memory, sizeof(memory));
	dice_fill(&dice, buffers[0][0], sizeof(buffers));
	memset(&old, 0, sizeof(old));
	old.regs = vcrtc_regs_reset(&(struct vcrtc_config){ MEMORY, timing, 0 });
}

static void begin_change(void)
{
	take(&old);
	new = old;
	new.regs = vcrtc_regs_copy(old.regs);
}

/* Returns the rasters that were stamped, a bit for each. */
static u64 end_change(struct vcrtc_changes *changes)
{
	u64 stamps[HEIGHT] = {}, stamped = 0;

	take(&new);
	changes->old = &old.frame;
	changes->new = &new.frame;
	vcrtc_changes_stamp(changes, stamps, 1);
	for (int y = 0; y < HEIGHT; y++) {
		if (!stamps[y] && memcmp(old.pixels[y], new.pixels[y], sizeof(new.pixels[y])))
			fail_msg("raster %d has changed, and has no stamp", y);
		stamped |= stamps[y] << y;
	}
	drop(&old);
	drop(&new);
	return stamped;
}

static struct vcrtc_rect roll_rect(void)
{
	return (struct vcrtc_rect){ roll(-9, WIDTH), roll(-9, HEIGHT), roll(1, 50), roll(1, 30) };
}

static void roll_source(struct vcrtc_source *source)
{
	source->format = dice_pick(&dice, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB888, INDEXED('1'),
				   INDEXED('4'), VCRTC_FORMAT_TEXT, VCRTC_FORMAT_TEXT16);
	source->start = roll(8000, 9000);
	source->pitch = roll(1, 200);
	source->pan_x = roll(-20, 20);
	source->pan_y = roll(-20, 20);
	source->wrap_x = roll(0, 1) * roll(1, 40);
	source->wrap_y = roll(0, 1) * roll(1, 40);
	source->zoom = roll(1, 3);
	source->blink = roll(0, 1);
	source->cursor = roll(-1, 5);
}

static void roll_window(struct vcrtc_window *window)
{
	*window = (struct vcrtc_window){ roll_rect(), roll(0, 3), roll(0, VCRTC_MIX_ALPHA), 0 };
}

static struct vcrtc_plane *plane_of(struct shot *shot, int n)
{
	return n ? &shot->planes.upper[n - 1] : &shot->planes.primary;
}

static void roll_plane(struct shot *shot, int n)
{
	struct vcrtc_plane *plane = plane_of(shot, n);

	plane->format = vcrtc_format_find(dice_pick(&dice, DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888,
						    DRM_FORMAT_NV12, DRM_FORMAT_C8));
	for (int i = 0; i < 2; i++) {
		plane->pixels[i] = buffers[n][i];
		plane->pitch[i] = PLANE_PITCH;
	}
	plane->src_x = roll(0, 4) << 15;
	plane->src_y = roll(0, 4) << 15;
	plane->src_width = 30 << 16;
	plane->src_height = 30 << 16;
	plane->rect = roll_rect();
	plane->reflect = roll(0, 3);
	plane->rotation = roll(0, 3);
	plane->nearest = roll(0, 1);
	plane->alpha = dice_pick(&dice, U16_MAX, 0x8000);
}

/* One pixel, and with it the chroma that it shares. Returns its line. */
static struct vcrtc_range touch_plane(int n)
{
	const struct vcrtc_plane *plane = plane_of(&new, n);
	u32 x = roll(0, PLANE_SIDE - 1), y = roll(0, PLANE_SIDE - 1);
	u32 bytes = plane->format->bits / 8, line = plane->rotation % 2 ? x : y;

	dice_fill(&dice, &buffers[n][0][y * PLANE_PITCH + x * bytes], bytes);
	dice_fill(&dice, &buffers[n][1][y / 2 * PLANE_PITCH + x / 2 * 2], 2);
	return (struct vcrtc_range){ line, line + 1 };
}

static void change_something(struct vcrtc_changes *changes)
{
	u32 n = roll(0, PLANES - 1);

	switch (roll(0, 9)) {
	case 0:
		roll_source(&new.regs->source[roll(0, 3)]);
		break;
	case 1:
		roll_window(&new.regs->window[n]);
		break;
	case 2:
		roll_plane(&new, n);
		break;
	case 3:
		new.regs->palette[roll(0, 15)] ^= 0x808080;
		break;
	case 4:
		new.frame.blink_hidden = true;
		break;
	case 5:
		new.planes.colour.ctm_on = true;
		new.planes.colour.version++;
		new.planes.background ^= roll(0, 1) * 0x8080;
		break;
	case 6:
		new.regs->window[n].key = 0xffffff;
		break;
	case 7:
		*(n ? &changes->upper[n - 1] : &changes->primary) = touch_plane(n);
		break;
	default:
		for (n = roll(1, 12); n; n--) {
			u32 from = roll(6000, 14000), to = from + roll(1, 9);

			dice_fill(&dice, memory + from, to - from);
			vcrtc_writes_add(&changes->writes, (struct vcrtc_range){ from, to });
		}
	}
}

static void no_change_is_missed(void **state)
{
	unsigned int telling = 0;

	for (u64 seed = 1; seed <= 2500; seed++) {
		struct vcrtc_changes changes = {};

		begin(seed);
		for (int n = 0; n <= 3; n++)
			roll_source(&old.regs->source[n]);
		old.regs->lattice.blocks[0] = roll(0, 1);
		for (int n = 0; n < PLANES; n++) {
			roll_window(&old.regs->window[n]);
			roll_plane(&old, n);
		}
		begin_change();
		change_something(&changes);
		/* A round tells nothing if all is stamped, or if no pixel has changed. */
		telling += end_change(&changes) != BIT_ULL(HEIGHT) - 1 &&
			   memcmp(old.pixels, new.pixels, sizeof(new.pixels));
	}
	assert_in_range(telling, 100, 2500);
}

static void begin_simple(void)
{
	begin(1);
	old.regs->source[1].pitch = 4 * WIDTH;
	old.regs->lattice.blocks[0] = 1;
	old.regs->window[0] = (struct vcrtc_window){ .rect = { 5, 10, 8, 4 } };
	begin_change();
}

static void other_rasters_are_left_alone(void **state)
{
	struct vcrtc_changes changes = {};

	begin_simple();
	assert_int_equal(end_change(&changes), 0);

	begin_simple();
	new.regs->window[0].rect.y = 30;
	assert_int_equal(end_change(&changes), 0xfULL << 10 | 0xfULL << 30);

	begin_simple();
	vcrtc_writes_add(&changes.writes, (struct vcrtc_range){ 3 * 4 * WIDTH, 5 * 4 * WIDTH });
	vcrtc_writes_add(&changes.writes, (struct vcrtc_range){ 40 * 4 * WIDTH, 41 * 4 * WIDTH });
	assert_int_equal(end_change(&changes), 3ULL << 3 | 1ULL << 40);
}

static void a_history_adds_up_and_then_forgets(void **state)
{
	struct vcrtc_history history = {};

	for (u32 number = 1; number <= 9; number++)
		vcrtc_history_add(&history, number, (struct vcrtc_range){ number, number + 1 });
	assert_int_equal(vcrtc_history_since(&history, 9).to, 0);
	assert_int_equal(vcrtc_history_since(&history, 2).from, 3);
	assert_int_equal(vcrtc_history_since(&history, 2).to, 10);
	assert_int_equal(vcrtc_history_since(&history, 1).to, U32_MAX);
	assert_int_equal(vcrtc_history_since(&history, 0).to, U32_MAX);
}

static void drawing_stays_within_its_reach(void **state)
{
	struct vcrtc_regs *regs = vcrtc_regs_reset(&(struct vcrtc_config){ MEMORY, timing, 0 });
	struct vcrtc_font font = vcrtc_regs_font(regs, 1);
	struct draw_canvas canvas = {
		memory, 80 * 100, 80, "rgb565", 0xffffff, 0, regs->palette, font.glyphs, font.height
	};
	static u8 before[MEMORY];
	unsigned int narrow = 0;

	dice = (struct dice){ .state = 1 };
	regs->config.memory_size = 100 + canvas.size;
	regs->source[1].start = 100;
	regs->source[1].pitch = canvas.pitch;
	for (int round = 0; round < 3000; round++) {
		struct vcrtc_draw_host host = { .memory = memory };
		struct vcrtc_refusal why;
		struct vcrtc_batch batch;
		struct vcrtc_range reach;
		struct draw_list list;

		regs->source[1].format = round % 3 ? DRM_FORMAT_RGB565 : VCRTC_FORMAT_TEXT16;
		draw_random_list(&dice, &canvas, &list);
		batch = (struct vcrtc_batch){ 1, list.commands, 1 + round % 2,
					      (const u8 *)list.data, list.data_size };
		if (batch.command_count > list.count || vcrtc_batch_check(&batch, regs, &why))
			continue;
		dice_fill(&dice, memory, regs->config.memory_size);
		memcpy(before, memory, regs->config.memory_size);
		assert_int_equal(vcrtc_batch_run(&batch, regs, &host), 0);

		reach = vcrtc_batch_extent(&batch, regs);
		for (u32 at = 0; at < regs->config.memory_size; at++)
			if (memory[at] != before[at] && (at < reach.from || at >= reach.to))
				fail_msg("round %d wrote byte %u, outside %u to %u", round, at,
					 reach.from, reach.to);
		narrow += host.counters.pixels && reach.to - reach.from < canvas.size / 2;
	}
	assert_true(narrow > 100);
	vcrtc_regs_put(regs);
}

/* As many points as a batch can hold are read. Beyond that, any row may be written. */
static void points_that_are_shared_are_not_read_for_ever(void **state)
{
	struct vcrtc_regs *regs = vcrtc_regs_reset(&(struct vcrtc_config){ MEMORY, timing, 0 });
	static s32 points[VCRTC_MAX_POINTS][2];
	struct vcrtc_command commands[VCRTC_MAX_DRAW_DATA / sizeof(points) + 1];
	struct vcrtc_batch batch = {
		1, commands, ARRAY_SIZE(commands), (const u8 *)points, sizeof(points)
	};

	for (unsigned int n = 0; n < ARRAY_SIZE(commands); n++)
		commands[n] = (struct vcrtc_command){
			VCRTC_DRAW_POLYLINE, .arg = { 0, VCRTC_MAX_POINTS }
		};
	assert_int_equal(vcrtc_batch_check(&batch, regs, NULL), 0);
	assert_int_equal(vcrtc_batch_extent(&batch, regs).to, MEMORY);
	batch.command_count--;
	assert_int_equal(vcrtc_batch_extent(&batch, regs).to, regs->source[1].pitch);
	vcrtc_regs_put(regs);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_change_is_missed),
		cmocka_unit_test(other_rasters_are_left_alone),
		cmocka_unit_test(a_history_adds_up_and_then_forgets),
		cmocka_unit_test(drawing_stays_within_its_reach),
		cmocka_unit_test(points_that_are_shared_are_not_read_for_ever),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
