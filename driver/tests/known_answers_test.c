// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks the figures that the patents give against real transactions, the bus arbiter and the
 * glyph writer.
 */
#include <kunit/test.h>

#include "chip/draw/draw.h"
#include "chip/registers/transaction.h"

#define MEMORY_SIZE	65536
#define MAX_SETTINGS	8

#define SET(unit, index, field, to) \
	{ VCRTC_REG(VCRTC_UNIT_##unit, index, VCRTC_##unit##_##field), 0, to }
#define BUS(field, to)	SET(BUS, 0, field, to)
#define FORMAT_C1	VCRTC_FOURCC('C', '1', ' ', ' ')

/* A timing in which 75% of the frame is displayed. */
#define THREE_QUARTERS	{ .clock = 24576, .hc = 800, .hbw = 640, .vc = 512, .vbw = 480 }
/* Timings for 80 and 32 columns of text. The line rate of each is 15.75 kHz. */
#define COLUMNS_80	{ .clock = 15120, .hc = 960, .hbw = 640, .vc = 262, .vbw = 192 }
#define COLUMNS_32	{ .clock = 6048, .hc = 384, .hbw = 256, .vc = 262, .vbw = 192 }

static void put_plan(struct kunit *test)
{
	vcrtc_plan_put(test->priv);
	test->priv = NULL;
}

/*
 * Apply @regs to a chip that was just reset, and return the plan. An entry with id 0 ends
 * @regs. The plan is valid until the next call or the end of the test.
 */
static struct vcrtc_plan *make_plan(struct kunit *test, struct vcrtc_timing timing,
				    const struct vcrtc_reg *regs)
{
	struct vcrtc_refusal *why = kunit_kzalloc(test, sizeof(*why), GFP_KERNEL);
	struct vcrtc_transaction transaction = { .regs = (struct vcrtc_reg *)regs };
	struct vcrtc_config config = { MEMORY_SIZE, timing };
	struct vcrtc_plan *reset;

	KUNIT_ASSERT_NOT_NULL(test, why);
	while (regs[transaction.reg_count].id)
		transaction.reg_count++;
	put_plan(test);

	reset = vcrtc_power_on(&config, why);
	KUNIT_ASSERT_FALSE_MSG(test, IS_ERR(reset), "%s", why->message);
	test->priv = vcrtc_transaction_check(&transaction, reset, NULL, why);
	vcrtc_plan_put(reset);
	KUNIT_ASSERT_FALSE_MSG(test, IS_ERR(test->priv), "%s", why->message);
	return test->priv;
}

/*
 * Bus settings, the share of a frame's slots that drawing should get with them, and the fewest
 * slots that it should get in any display cycle.
 */
static const struct share {
	const char *name;
	struct vcrtc_reg regs[MAX_SETTINGS];
	u32 draw_per_10000, least_draw;
} shares[] = {
	{ "single", { BUS(ACCESS, VCRTC_ACCESS_SINGLE) }, 2500, 0 },
	{ "interleaved", { BUS(ACCESS, VCRTC_ACCESS_INTERLEAVED) }, 6250, 1 },
	{ "superimposed, with a window", {
		BUS(SLOTS, 2), SET(WINDOW, 1, WIDTH, 320), SET(WINDOW, 1, HEIGHT, 480),
	}, 4375, 0 },
	{ "three time slots", {
		BUS(ACCESS, VCRTC_ACCESS_INTERLEAVED), BUS(SLOTS, 3), BUS(FETCHES, 2),
	}, 5000, 1 },
};

static void share_describe(const struct share *share, char *name)
{
	strscpy(name, share->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(share, shares, share_describe);

static void drawing_gets_its_share(struct kunit *test)
{
	const struct share *share = test->param_value;
	struct vcrtc_plan *plan = make_plan(test, (struct vcrtc_timing)THREE_QUARTERS, share->regs);
	struct vcrtc_schedule *schedule;
	struct vcrtc_arbiter arbiter;
	struct vcrtc_stats stats;
	u32 left;

	KUNIT_ASSERT_EQ(test, vcrtc_bus_stats(plan, &stats), 0);
	KUNIT_EXPECT_EQ(test, stats.slots_total, 50ULL * 512 * stats.cycle_slots);
	KUNIT_EXPECT_EQ(test, stats.slots_draw * 10000, stats.slots_total * share->draw_per_10000);
	KUNIT_EXPECT_EQ(test, stats.cycle_least_draw, share->least_draw);

	/* Drawing that needs exactly that many slots takes exactly one frame, or 1/60 s. */
	schedule = vcrtc_schedule_create(plan, false);
	KUNIT_ASSERT_NOT_NULL(test, schedule);
	vcrtc_arbiter_start(&arbiter, schedule, 0, 480 * 800);
	left = stats.slots_draw;
	while (left -= vcrtc_arbiter_draw(&arbiter, VCRTC_BUS_WRITE, 0, left))
		vcrtc_arbiter_next_raster(&arbiter);
	KUNIT_EXPECT_EQ(test, vcrtc_arbiter_ns(&arbiter), 16666666ULL);
	vcrtc_schedule_destroy(schedule);
}

static u64 memory_cycle_ns(struct kunit *test, struct vcrtc_timing timing, s32 banks)
{
	const struct vcrtc_reg regs[] = {
		BUS(ACCESS, VCRTC_ACCESS_INTERLEAVED), BUS(DOTS, 8), BUS(BANKS, banks), { }
	};
	struct vcrtc_stats stats;

	KUNIT_EXPECT_EQ(test, vcrtc_bus_stats(make_plan(test, timing, regs), &stats), 0);
	return DIV_ROUND_CLOSEST_ULL(stats.memory_cycle_ps, 1000);
}

static void banks_lengthen_the_memory_cycle(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, memory_cycle_ns(test, (struct vcrtc_timing)COLUMNS_80, 1), 265);
	KUNIT_EXPECT_EQ(test, memory_cycle_ns(test, (struct vcrtc_timing)COLUMNS_80, 2), 529);
	KUNIT_EXPECT_EQ(test, memory_cycle_ns(test, (struct vcrtc_timing)COLUMNS_80, 16), 529);
	KUNIT_EXPECT_EQ(test, memory_cycle_ns(test, (struct vcrtc_timing)COLUMNS_32, 1), 661);
}

static void three_banks_are_used_in_rotation(struct kunit *test)
{
	static const struct vcrtc_reg regs[] = {
		BUS(ACCESS, VCRTC_ACCESS_INTERLEAVED), BUS(DOTS, 8), BUS(BANKS, 3), BUS(REFRESH, 1),
		SET(SOURCE, 1, FORMAT, FORMAT_C1), SET(SOURCE, 1, PITCH, 80),
		SET(LATTICE, 0, BLOCKS, 1), { }
	};
	struct vcrtc_plan *plan = make_plan(test, (struct vcrtc_timing)COLUMNS_80, regs);
	struct vcrtc_schedule *schedule = vcrtc_schedule_create(plan, true);
	struct vcrtc_arbiter arbiter;
	u32 word;

	/*
	 * Word 0 is in the bank that the display is using, so drawing waits for one cycle. From
	 * then on it writes a word in each cycle, beside the display and refresh in the other
	 * banks.
	 */
	KUNIT_ASSERT_NOT_NULL(test, schedule);
	vcrtc_arbiter_start(&arbiter, schedule, 0, 0);
	for (word = 0; word < 8; word++) {
		const u32 cycle = schedule->grid.blank + word + 1;

		KUNIT_EXPECT_EQ(test, vcrtc_arbiter_draw(&arbiter, VCRTC_BUS_WRITE, word, 1), 1);
		KUNIT_EXPECT_EQ(test, arbiter.slot, 2 * cycle + 2);
		KUNIT_EXPECT_EQ(test, vcrtc_refresh_bank(schedule, cycle), (word + 2) % 3);
		KUNIT_EXPECT_EQ(test, schedule->busy[cycle], 7 - BIT(word % 3));
	}
	KUNIT_EXPECT_EQ(test, arbiter.stretches, 1);
	vcrtc_schedule_destroy(schedule);
}

static void glyphs_go_column_by_column(struct kunit *test)
{
	static const struct vcrtc_reg regs[] = {
		SET(SOURCE, 1, FORMAT, FORMAT_C1), SET(SOURCE, 1, PITCH, 64), { }
	};
	struct vcrtc_plan *plan = make_plan(test, (struct vcrtc_timing)THREE_QUARTERS, regs);
	struct vcrtc_font font = vcrtc_regs_font(plan->regs, 1);
	u8 *memory = kunit_kmalloc(test, MEMORY_SIZE, GFP_KERNEL);
	u32 shift, row;

	KUNIT_ASSERT_NOT_NULL(test, memory);
	for (shift = 0; shift < 8; shift++) {
		struct vcrtc_command text = { VCRTC_DRAW_TEXT, .arg = { 16 + shift, 7, 0, 1 } };
		struct vcrtc_batch batch = { 1, &text, 1, (const u8 *)"A", 1 };
		struct vcrtc_draw_host host = { .memory = memory };

		memset(memory, 0xff, MEMORY_SIZE);
		KUNIT_ASSERT_EQ(test, vcrtc_batch_check(&batch, plan->regs, NULL), 0);
		KUNIT_ASSERT_EQ(test, vcrtc_batch_run(&batch, plan->regs, &host), 0);
		KUNIT_EXPECT_EQ(test, host.counters.glyph_write_address, 1031);
		KUNIT_EXPECT_EQ(test, host.counters.glyph_read_address, 450);
		KUNIT_EXPECT_EQ(test, host.counters.glyph_masks, shift ? 2 : 0);
		KUNIT_EXPECT_EQ(test, host.counters.glyph_writes, (shift ? 2 : 1) * font.height);

		for (row = 0; row < font.height; row++) {
			const u8 *bytes = memory + 450 + 64 * row;
			u32 clear_bits = (u8)~font.glyphs['A' * font.height + row];

			KUNIT_EXPECT_EQ(test, bytes[0] << 8 | bytes[1],
					0xffff ^ clear_bits << (8 - shift));
		}
	}
}

static void blocks_share_start_addresses(struct kunit *test)
{
	struct vcrtc_reg *regs = kunit_kcalloc(test, 32, sizeof(*regs), GFP_KERNEL), *reg = regs;
	u32 lattice = VCRTC_REG(VCRTC_UNIT_LATTICE, 0, 0), n, panned = 0;
	struct vcrtc_stats stats;
	struct vcrtc_plan *plan;

	KUNIT_ASSERT_NOT_NULL(test, regs);
	*reg++ = (struct vcrtc_reg){ lattice | VCRTC_LATTICE_COLUMNS, VCRTC_LIST_LENGTH, 3 };
	*reg++ = (struct vcrtc_reg){ lattice | VCRTC_LATTICE_ROWS, VCRTC_LIST_LENGTH, 3 };
	*reg++ = (struct vcrtc_reg){ lattice | VCRTC_LATTICE_BLOCKS, VCRTC_LIST_LENGTH, 16 };
	for (n = 0; n < 3; n++) {
		*reg++ = (struct vcrtc_reg){ lattice | VCRTC_LATTICE_COLUMNS, n, 4 * (n + 1) };
		*reg++ = (struct vcrtc_reg){ lattice | VCRTC_LATTICE_ROWS, n, 2 * (n + 1) };
	}
	for (n = 0; n < 16; n++)
		*reg++ = (struct vcrtc_reg){ lattice | VCRTC_LATTICE_BLOCKS, n,
					     1 + (n + n / 4) % 4 };
	*reg = (struct vcrtc_reg)SET(SOURCE, 2, PAN_X, 5);

	plan = make_plan(test, (struct vcrtc_timing){ 12, 20, 0, 0, 16, 10, 0, 0, 8 }, regs);
	KUNIT_EXPECT_EQ(test, vcrtc_bus_stats(plan, &stats), 0);
	KUNIT_EXPECT_EQ(test, stats.blocks, 16);
	KUNIT_EXPECT_EQ(test, stats.starts, 4);

	KUNIT_ASSERT_EQ(test, plan->bands.span_count, 16);
	for (n = 0; n < 16; n++) {
		const struct vcrtc_span *span = &plan->bands.span[n];

		KUNIT_EXPECT_EQ(test, span->dot - span->x0, span->layer == 2 ? 5 : 0);
		panned += span->layer == 2;
	}
	KUNIT_EXPECT_EQ(test, panned, 4);
}

static struct kunit_case known_answers[] = {
	KUNIT_CASE_PARAM(drawing_gets_its_share, share_gen_params),
	KUNIT_CASE(banks_lengthen_the_memory_cycle),
	KUNIT_CASE(three_banks_are_used_in_rotation),
	KUNIT_CASE(glyphs_go_column_by_column),
	KUNIT_CASE(blocks_share_start_addresses),
	{ }
};

static struct kunit_suite known_answers_suite = {
	.name = "vcrtc_known_answers",
	.exit = put_plan,
	.test_cases = known_answers,
};

kunit_test_suite(known_answers_suite);
