// SPDX-License-Identifier: GPL-2.0-only
/* The drawing processor against its oracle, and its bounds on work. */
#include "chip/draw/draw.h"
#include "support/cases.h"
#include "support/draw_oracle.h"
#include "support/exact.h"

#define GUARD	64

#define COMMAND(name, ...) \
	((struct vcrtc_command){ VCRTC_DRAW_##name, .arg = { __VA_ARGS__ } })
#define INKED(name, ...) \
	((struct vcrtc_command){ VCRTC_DRAW_##name, VCRTC_COLOUR_INDEX | 1, { __VA_ARGS__ } })

/* One or two commands, and the letters as their data. */
#define LIST(number, ...) \
	(&(struct draw_list){ { __VA_ARGS__ }, number, { 0x64636261, 0x68676665 }, 8 })

/* Source 1 starts after a guard, and the memory ends where its allocation does. */
struct rig {
	struct vcrtc_regs *regs;
	struct vcrtc_draw_host host;
	struct draw_canvas canvas;
	unsigned int pauses, stop_after;
};

static int count_pause(struct vcrtc_draw_host *host)
{
	struct rig *rig = container_of(host, struct rig, host);

	return ++rig->pauses == rig->stop_after ? -ECANCELED : 0;
}

static void rig_open(struct rig *rig, const char *format, u32 pitch, size_t size)
{
	struct vcrtc_config config = { .memory_size = GUARD + size };
	struct vcrtc_regs *regs = vcrtc_regs_reset(&config);
	struct vcrtc_font font = vcrtc_regs_font(regs, 1);

	regs->source[1].start = GUARD;
	regs->source[1].pitch = pitch;
	regs->source[1].fg = 0xffd040;
	regs->source[1].bg = 0x1020a0;
	for (unsigned int i = 0; i < vcrtc_format_count; i++)
		if (!strcmp(vcrtc_formats[i].name, format))
			regs->source[1].format = vcrtc_formats[i].fourcc;
	*rig = (struct rig){
		.regs = regs,
		.host = { .memory = calloc(1, GUARD + size), .pause = count_pause },
		.canvas = { calloc(1, size), size, pitch, format, 0xffd040, 0x1020a0, regs->palette,
			    font.glyphs, font.height },
	};
}

static void rig_close(struct rig *rig)
{
	vcrtc_regs_put(rig->regs);
	free(rig->host.memory);
	free(rig->canvas.bytes);
}

static struct vcrtc_batch batch_of(const struct draw_list *list)
{
	return (struct vcrtc_batch){ 1, list->commands, list->count, (const u8 *)list->data,
				     list->data_size };
}

static int run(struct rig *rig, const struct draw_list *list)
{
	struct vcrtc_batch batch = batch_of(list);
	struct vcrtc_refusal why;

	if (vcrtc_batch_check(&batch, rig->regs, &why))
		fail_msg("refused: %s", why.message);
	rig->host.counters = (struct vcrtc_counters){ };
	rig->pauses = 0;
	return vcrtc_batch_run(&batch, rig->regs, &rig->host);
}

/* Both start from what the canvas holds. */
static void compare(struct rig *rig, const struct draw_list *list)
{
	static const u8 guard[GUARD];
	u8 *drawn = rig->host.memory + GUARD;
	u64 pixels;

	memcpy(drawn, rig->canvas.bytes, rig->canvas.size);
	assert_int_equal(run(rig, list), 0);
	pixels = draw_oracle_run(&rig->canvas, list);
	assert_memory_equal(rig->host.memory, guard, GUARD);
	if (pixels == rig->host.counters.pixels &&
	    !memcmp(drawn, rig->canvas.bytes, rig->canvas.size))
		return;

	for (const struct vcrtc_command *c = list->commands; c < list->commands + list->count; c++)
		print_message("%s %d %d %d %d %d %d %#x\n", vcrtc_command_info(c->type)->name,
			      c->arg[0], c->arg[1], c->arg[2], c->arg[3], c->arg[4], c->arg[5],
			      c->colour);
	fail_msg("%s, pitch %u, %zu bytes: differs; %llu pixels against the oracle's %llu",
		 rig->canvas.format, rig->canvas.pitch, rig->canvas.size,
		 rig->host.counters.pixels, pixels);
}

static void ignore_event(struct vcrtc_bus_probe *probe, const struct vcrtc_bus_event *event)
{
}

static void ignore_raster(struct vcrtc_bus_probe *probe, const struct vcrtc_arbiter *arbiter)
{
}

/*
 * Under the exact engine, each word is staged and then stored in a slot of its own. Words get
 * their slots one at a time under a probe, and in runs without one, which must take as long.
 */
static void compare_paced(struct dice *dice, struct rig *rig, const struct draw_list *list)
{
	const struct vcrtc_layout layout = {
		.timing = { .clock = 1000, .hc = 50, .hbw = 32, .vc = 6, .vbw = 4 },
	};
	struct vcrtc_bus_probe probe = { ignore_event, ignore_raster };
	struct vcrtc_arbiter in_runs, singly;
	struct vcrtc_schedule *schedule;
	struct vcrtc_plan *plan;
	u64 stretches;

	rig->regs->bus = exact_random_bus(dice);
	rig->regs->glyph.order = dice_below(dice, 2);
	plan = vcrtc_plan_make(rig->regs, &layout, NULL, 0, NULL);
	schedule = vcrtc_schedule_create(plan, true);

	vcrtc_arbiter_start(&singly, schedule, 0, 0);
	singly.probe = &probe;
	rig->host.arbiter = &singly;
	memcpy(rig->host.memory + GUARD, rig->canvas.bytes, rig->canvas.size);
	assert_int_equal(run(rig, list), 0);
	stretches = rig->host.counters.stretches;

	vcrtc_arbiter_start(&in_runs, schedule, 0, 0);
	rig->host.arbiter = &in_runs;
	compare(rig, list);
	assert_int_equal(in_runs.time, singly.time);
	assert_int_equal(rig->host.counters.stretches, stretches);

	vcrtc_schedule_destroy(schedule);
	vcrtc_plan_put(plan);
}

static void compare_random(u64 number, const char *format, u32 width, u32 rows)
{
	struct dice dice = { .state = number };
	u32 pitch = DIV_ROUND_UP(width * draw_oracle_bits(format), 8) + dice_below(&dice, 3);
	struct draw_list list;
	struct rig rig;

	rig_open(&rig, format, pitch, pitch * rows + dice_below(&dice, pitch));
	draw_random_bytes(&dice, rig.canvas.bytes, rig.canvas.size);
	draw_random_list(&dice, &rig.canvas, &list);
	compare(&rig, &list);
	compare_paced(&dice, &rig, &list);
	rig_close(&rig);
}

/* DRAW_ROUNDS=N makes a longer run of it. */
static void random_lists_match_in_every_format(void **state)
{
	unsigned int rounds = atoi(getenv("DRAW_ROUNDS") ?: "8");

	for (unsigned int i = 0; i < vcrtc_format_count; i++) {
		const struct vcrtc_format *format = &vcrtc_formats[i];
		bool indexed = format->kind == VCRTC_KIND_INDEXED;

		if (!indexed && format->kind != VCRTC_KIND_RGB)
			continue;
		for (unsigned int n = 0; n < (indexed ? 10 * rounds : rounds); n++)
			compare_random(n << 8 | i, format->name, 70 - n % 8 * 9, 24 + n % 5);
	}
}

static void very_wide_and_very_tall_sources_match(void **state)
{
	static const char *const formats[] = { "c1", "c4", "rgb888" };

	for (unsigned int n = 0; n < 12; n++) {
		compare_random(n, formats[n % 3], 17000, 2);
		compare_random(n, formats[n % 3], 12, 1100);
	}
}

static void long_rows_copy_onto_themselves(void **state)
{
	static const int shifts[] = { -8200, -64, -3, 1, 8, 8200 };
	struct dice dice = { .state = 1 };
	struct rig rig;

	for (unsigned int n = 0; n < 2 * ARRAY_SIZE(shifts); n++) {
		rig_open(&rig, n % 2 ? "c1" : "c8", n % 2 ? 2500 : 20000, n % 2 ? 2500 : 20000);
		dice_fill(&dice, rig.canvas.bytes, rig.canvas.size);
		compare(&rig, LIST(1, COMMAND(COPY, 0, 0, 20000, 1, shifts[n / 2])));
		rig_close(&rig);
	}
}

static void every_small_curve_matches(void **state)
{
	struct rig rig;

	rig_open(&rig, "c8", 19, 19 * 19);
	for (int n = 0; n < 100; n++) {
		compare(&rig, LIST(2, COMMAND(OP, VCRTC_OP_XOR),
				   INKED(ELLIPSE, 9, 9, n / 10, n % 10)));
		compare(&rig, LIST(2, COMMAND(OP, VCRTC_OP_XOR),
				   INKED(ARC, 9, 9, n % 3 * 4, n / 10 * 45, n % 10 * 45)));
	}
	rig_close(&rig);
}

static void glyphs_leave_their_neighbours_at_every_alignment(void **state)
{
	struct rig rig;

	rig_open(&rig, "c1", 5, 5 * 530);
	for (int x = 8; x < 16; x++) {
		memset(rig.canvas.bytes, x % 2 ? 0xff : 0xa5, rig.canvas.size);
		compare(&rig, LIST(1, COMMAND(TEXT, x, 505, 6, 1)));
		assert_int_equal(rig.host.counters.glyph_masks, x % 8 ? 2 : 0);
		assert_int_equal(rig.host.counters.glyph_writes, x % 8 ? 32 : 16);
	}
	rig_close(&rig);
}

/* Each tooth is a run of its own, and there are more than the ring holds. */
static void paint_outgrows_its_ring(void **state)
{
	struct rig rig;

	rig_open(&rig, "c1", 3000, 3000 * 9);
	memset(rig.canvas.bytes, 0x55, rig.canvas.size);
	memset(rig.canvas.bytes + 4 * 3000, 0, 3000);
	compare(&rig, LIST(2, COMMAND(OP, VCRTC_OP_XOR), INKED(PAINT, 9, 4)));
	assert_int_equal(rig.host.counters.pixels, 24000 + 8 * 12000);
	rig_close(&rig);
}

/* All work counts towards a pause, so few pauses mean that the rows were not walked. */
static void work_follows_the_pixels(void **state)
{
	const s32 far = S32_MAX;
	const struct draw_list list = {
		.commands = {
			INKED(LINE, -far, -far, far, far), INKED(LINE, 9, -far, 10, far),
			INKED(CIRCLE, 0, 0, far), INKED(CIRCLE, 0, far, far - 3),
			INKED(ELLIPSE, 0, 0, 100, far), INKED(ARC, -far, 0, far, 90, 180),
			INKED(RECT, -9, -9, far, far), INKED(FILL, 8, 0, far, far),
			INKED(POLYGON, 0, 4), INKED(POLYGON, 32, 3),
			COMMAND(COPY, -far, 0, far, far, 0, 0),
		},
		.count = 11,
		.data = { -9, -far, -1, -far, -1, far, -far, 0, 8, -far, far, far, 9, far },
		.data_size = 56,
	};
	struct rig rig;

	rig_open(&rig, "c8", 8, 8 << 20);
	assert_int_equal(run(&rig, &list), 0);
	assert_int_equal(rig.host.counters.pixels, 8 + 8);
	assert_in_range(rig.pauses, 0, 1);
	rig_close(&rig);
}

static void long_work_pauses_and_can_be_stopped(void **state)
{
	const struct vcrtc_command commands[] = {
		INKED(FILL, 0, 0, S32_MAX, S32_MAX), COMMAND(COPY, 0, 0, S32_MAX, S32_MAX, 1, 0),
		INKED(PAINT, 0, 0), INKED(LINE, 0, 0, 0, S32_MAX), INKED(POLYGON, 0, 3),
		INKED(ELLIPSE, 0, 0, 1, S32_MAX), INKED(LINE, 0, 0, S32_MAX, 0),
	};
	struct draw_list list = { .count = 2, .data = { 0, 0, S32_MAX, 0, 0, S32_MAX }, 24 };
	struct rig rig;

	for (unsigned int n = 0; n < 2 * ARRAY_SIZE(commands); n++) {
		bool one_row = n % 2;

		/* The lines and the ellipse are long one way only. */
		if (one_row ? n / 2 == 3 || n / 2 == 5 : n / 2 == 6)
			continue;
		rig_open(&rig, "c8", one_row ? 1 << 20 : 4, 1 << 20);
		list.commands[0] = commands[n / 2];
		list.commands[1] = INKED(DOT, 0, 0);
		rig.stop_after = 2;
		assert_int_equal(run(&rig, &list), -ECANCELED);
		assert_int_equal(rig.pauses, 2);
		assert_int_equal(rig.host.counters.commands, 1);
		assert_in_range(rig.host.counters.pixels, 0, 1 << 19);
		rig_close(&rig);
	}
}

static void words_take_slots(void **state)
{
	struct rig rig;

	rig_open(&rig, "c8", 64, 64 * 4);
	run(&rig, LIST(1, INKED(FILL, 15, 0, 18, 2)));
	assert_int_equal(rig.host.counters.reads, 0);
	assert_int_equal(rig.host.counters.writes, 2 * 3);

	rig.regs->bus.fetches = 2;
	run(&rig, LIST(2, COMMAND(OP, VCRTC_OP_OR), COMMAND(COPY, 0, 0, 16, 1, 1, 1)));
	assert_int_equal(rig.host.counters.reads, 2 + 3);
	assert_int_equal(rig.host.counters.writes, 3);
	rig_close(&rig);
}

static void text_sources_take_cells(void **state)
{
	static const u8 coloured[] = { 0, 0, 'b', 0x1e, 'c', 0x4f, 0, 0 };
	struct rig rig;

	rig_open(&rig, "text", 4, 12);
	run(&rig, LIST(1, COMMAND(TEXT, -8, 16, 0, 8)));
	assert_memory_equal(rig.host.memory + GUARD, "\0\0\0\0bcde\0\0\0\0", 12);
	rig_close(&rig);

	rig_open(&rig, "text16", 8, 16);
	rig.regs->source[1].fg = rig.regs->palette[14];
	rig.regs->source[1].bg = rig.regs->palette[1];
	rig.host.memory[GUARD + 13] = 0x4f;
	run(&rig, LIST(2, COMMAND(CLIP, 1, 0, 23, 32), COMMAND(TEXT, 7, 31, 0, 8)));
	assert_memory_equal(rig.host.memory + GUARD + 8, coloured, 8);
	rig_close(&rig);
}

static void a_bad_command_is_refused_by_its_place(void **state)
{
	const struct {
		struct vcrtc_command command;
		const char *message;
	} cases[] = {
		{ { .type = 0 }, "no command 0" },
		{ { .type = 19 }, "no command 19" },
		{ COMMAND(MASK, 0), "needs c1" },
		{ COMMAND(STORE, 0), "needs c1" },
		{ INKED(DOT, 0, 0, 1), "the rest must be 0" },
		{ INKED(FILL, 0, 0, 1, -1), "0 or more, not -1" },
		{ INKED(ARC, 0, 0, S32_MIN), "0 or more" },
		{ INKED(COPY, 0), "takes no colour" },
		{ { VCRTC_DRAW_DOT, .colour = VCRTC_COLOUR_INDEX | 4 }, "c2 takes 0 to 3" },
		{ { VCRTC_DRAW_DOT, .colour = 1U << 31 }, "unknown flags" },
		{ INKED(POLYGON, 0, 2), "3 to 65536 points" },
		{ INKED(POLYLINE, 0, -1), "2 to 65536 points" },
		{ INKED(POLYLINE, 2, 2), "multiple of 4" },
		{ INKED(POLYLINE, 4, 2), "run past" },
		{ INKED(POLYLINE, -4, 2), "run past" },
		{ COMMAND(TEXT, 0, 0, 1, -1), "run past" },
		{ COMMAND(WIDE_TEXT, 0, 0, 2, 8), "run past" },
		{ COMMAND(WIDE_TEXT, 0, 0, 0, S32_MIN), "run past" },
		{ COMMAND(WIDE_TEXT, 0, 0, 1, 1), "multiple of 2" },
		{ COMMAND(OP, -1), "no op" },
	};
	struct vcrtc_refusal why;
	struct rig rig;

	rig_open(&rig, "c2", 4, 16);
	for (unsigned int n = 0; n < ARRAY_SIZE(cases); n++) {
		struct draw_list list = { { INKED(DOT, 0), cases[n].command }, 2, .data_size = 16 };
		struct vcrtc_batch batch = batch_of(&list);

		assert_int_equal(vcrtc_batch_check(&batch, rig.regs, &why), -EINVAL);
		assert_int_equal(why.item, 1);
		if (!strstr(why.message, cases[n].message))
			fail_msg("'%s' lacks '%s'", why.message, cases[n].message);
	}
	rig_close(&rig);
}

static void work_that_draws_nothing_pauses_too(void **state)
{
	static s32 points[VCRTC_MAX_POINTS][2];
	const struct vcrtc_command polygon = INKED(POLYGON, 0, VCRTC_MAX_POINTS);
	const struct vcrtc_command commands[] = { COMMAND(CLIP, 0), polygon, polygon, polygon };
	const struct vcrtc_batch batch = { 1, commands, 4, (const u8 *)points, sizeof(points) };
	struct rig rig;

	/* The memory ends eight pixels into a row of 2^30. */
	rig_open(&rig, "c8", 1 << 30, 8);
	rig.stop_after = 1;
	assert_int_equal(run(&rig, LIST(1, INKED(LINE, 0, 0, 1 << 20, 0))), -ECANCELED);
	assert_int_equal(rig.host.counters.pixels, 8);

	rig.pauses = 0;
	assert_int_equal(vcrtc_batch_run(&batch, rig.regs, &rig.host), -ECANCELED);
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_lists_match_in_every_format),
		cmocka_unit_test(very_wide_and_very_tall_sources_match),
		cmocka_unit_test(long_rows_copy_onto_themselves),
		cmocka_unit_test(every_small_curve_matches),
		cmocka_unit_test(glyphs_leave_their_neighbours_at_every_alignment),
		cmocka_unit_test(paint_outgrows_its_ring),
		cmocka_unit_test(work_follows_the_pixels),
		cmocka_unit_test(long_work_pauses_and_can_be_stopped),
		cmocka_unit_test(words_take_slots),
		cmocka_unit_test(text_sources_take_cells),
		cmocka_unit_test(a_bad_command_is_refused_by_its_place),
		cmocka_unit_test(work_that_draws_nothing_pauses_too),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
