// SPDX-License-Identifier: GPL-2.0-only
/* The register table, and what a transaction checks between registers. */
#include "chip/registers/regtable.h"
#include "chip/registers/transaction.h"
#include "monitor/modes.h"
#include "support/cases.h"
#include "support/control.h"

#define LIST(field, n, number) \
	{ VCRTC_REG(VCRTC_UNIT_LATTICE, 0, VCRTC_LATTICE_##field), n, number }
#define APPLY(...) ({						\
	struct vcrtc_reg regs_[] = { __VA_ARGS__ };		\
	apply(regs_, COUNT_OF(regs_));				\
})

static const struct vcrtc_timing *master;
static struct vcrtc_refusal why;
static struct vcrtc_plan *plan;

/* 640x480@60 has hsw 96, hbs 48 and hc 800; vsw 2, vbs 33 and vc 525. */
static int set_up(void **state)
{
	struct vcrtc_config config = { .memory_size = 4 << 20 };

	vcrtc_mode_parse("640x480@60", &config.reset_timing, NULL);
	plan = vcrtc_power_on(&config, NULL);
	master = NULL;
	return IS_ERR(plan);
}

static int tear_down(void **state)
{
	vcrtc_plan_put(plan);
	return 0;
}

/* Returns the refusal, or "" if there was none. */
static const char *apply(struct vcrtc_reg *regs, u32 count)
{
	struct vcrtc_transaction transaction = { .regs = regs, .reg_count = count };
	struct vcrtc_plan *next = vcrtc_transaction_check(&transaction, plan, master, &why);

	if (IS_ERR(next))
		return why.message;
	vcrtc_plan_put(plan);
	plan = next;
	return "";
}

static s64 value_of(struct vcrtc_reg reg)
{
	assert_int_equal(vcrtc_regs_read(plan->regs, &reg, NULL), 0);
	return reg.value;
}

static void each_register_takes_its_range_and_has_a_place_of_its_own(void **state)
{
	struct vcrtc_regs *regs = vcrtc_regs_copy(plan->regs);
	u32 id, other, count = 0;

	for (id = vcrtc_reg_next(0); id; id = vcrtc_reg_next(id)) {
		const struct vcrtc_field_info *field = vcrtc_field_info(id);
		struct vcrtc_reg reg = { .id = id }, back = reg;

		count++;
		if (field->alias || field->kind == VCRTC_VALUE_FORMAT)
			continue;
		reg.value = field->min - 1LL;
		assert_int_equal(vcrtc_regs_write(regs, &reg, &why), -EINVAL);
		reg.value = field->max + 1LL;
		assert_int_equal(vcrtc_regs_write(regs, &reg, &why), -EINVAL);
		assert_int_equal(why.reg, id);

		reg.value = value_of(reg) == field->max ? field->min : field->max;
		assert_int_equal(vcrtc_regs_write(regs, &reg, NULL), 0);
		for (other = vcrtc_reg_next(0); other; other = vcrtc_reg_next(other)) {
			back.id = other;
			assert_int_equal(vcrtc_regs_read(regs, &back, NULL), 0);
			if (!vcrtc_field_info(other)->alias)
				assert_int_equal(back.value,
						 other == id ? reg.value : value_of(back));
		}
		vcrtc_regs_put(regs);
		regs = vcrtc_regs_copy(plan->regs);
	}
	assert_int_equal(count, 11 + 5 + 15 * 12 + 3 + 6 * 11 + 9 + 8 + 256 + 1 + 8 + 4);
	vcrtc_regs_put(regs);
}

static void the_palette_is_xterms_in_vga_order(void **state)
{
	static const s32 known[][2] = {
		{ 1, 0x0000ee }, { 4, 0xcd0000 }, { 15, 0xffffff }, { 17, 0x00005f },
		{ 110, 0x87afd7 }, { 196, 0xff0000 }, { 232, 0x080808 }, { 255, 0xeeeeee },
	};

	for (size_t i = 0; i < COUNT_OF(known); i++)
		assert_int_equal(plan->regs->palette[known[i][0]], known[i][1]);
}

static void a_window_keeps_x_and_y_and_its_aliases_follow(void **state)
{
	assert_string_equal(APPLY(REG(WINDOW, 2, HWS, 50), REG(WINDOW, 2, VWS, 3),
				  REG(WINDOW, 2, HWW, 7), REG(TIMING, 0, HBS, 40)), "");
	assert_int_equal(value_of((struct vcrtc_reg)REG(WINDOW, 2, X, 0)), 10);
	assert_int_equal(value_of((struct vcrtc_reg)REG(WINDOW, 2, Y, 0)), -30);
	assert_int_equal(value_of((struct vcrtc_reg)REG(WINDOW, 2, WIDTH, 0)), 7);
	assert_string_equal(APPLY(REG(TIMING, 0, HBS, 20)), "");
	assert_int_equal(value_of((struct vcrtc_reg)REG(WINDOW, 2, X, 0)), 10);
	assert_int_equal(value_of((struct vcrtc_reg)REG(WINDOW, 2, HWS, 0)), 30);
	assert_string_equal(APPLY(REG(WINDOW, 2, HWS, 32788)),
			    "window2.hws: 32788 is out of range; it takes -32747 to 32787");
}

static void timing_keeps_to_its_totals_and_the_rates(void **state)
{
	assert_string_equal(APPLY(REG(TIMING, 0, HC, 783)),
			    "timing.hc: 783 is less than hsw + hbs + hbw = 96 + 48 + 640; it takes at least 784");
	assert_string_equal(APPLY(REG(TIMING, 0, VBW, 491)),
			    "timing.vc: 525 is less than vsw + vbs + vbw = 2 + 33 + 491; it takes at least 526");
	assert_non_null(strstr(APPLY(REG(TIMING, 0, CLOCK, 419)), "it takes 420 to 420000"));
	assert_non_null(strstr(APPLY(REG(TIMING, 0, CLOCK, 420001)), "it takes 420 to 420000"));
	assert_string_equal(APPLY(REG(TIMING, 0, CLOCK, 420)), "");
	assert_string_equal(APPLY(REG(TIMING, 0, CLOCK, 420000)), "");
	assert_string_equal(APPLY(REG(TIMING, 0, CLOCK, 25000), REG(TIMING, 0, HC, 784),
				  REG(TIMING, 0, VC, 515)), "");
}

static void a_cut_may_lie_on_a_masters_larger_screen(void **state)
{
	struct vcrtc_reg cut[] = {
		LIST(COLUMNS, VCRTC_LIST_LENGTH, 1), LIST(COLUMNS, 0, 640),
		LIST(BLOCKS, VCRTC_LIST_LENGTH, 2),
	};
	struct vcrtc_timing wide = { .hbw = 641, .vbw = 100 };

	assert_string_equal(apply(cut, 3),
			    "lattice.columns: 640 is outside the screen; a cut takes 1 to 639");
	master = &wide;
	assert_string_equal(apply(cut, 2),
			    "lattice.blocks: the cuts make 2 x 1 blocks, so it takes 2 sources, not 1");
	assert_string_equal(apply(cut, 3), "");
	master = NULL;
	assert_string_equal(APPLY(REG(SOURCE, 1, PAN_X, 1)), "");
	assert_int_equal(plan->black_blocks[0], 2);
}

static void a_picture_may_end_on_the_memorys_last_byte(void **state)
{
	const s32 last = (4 << 20) - 479 * 4096 - 640 * 4;

	assert_string_equal(APPLY(LIST(BLOCKS, 0, 1), REG(SOURCE, 1, START, last)), "");
	assert_non_null(strstr(APPLY(REG(SOURCE, 1, START, last + 1)),
			       "source1.start: from raster 479 on, the base screen would show"));
	assert_non_null(strstr(why.message, "4191745 to 4194304, and the memory is 0 to 4194303"));
	assert_non_null(strstr(APPLY(REG(SOURCE, 1, PAN_Y, 1)), "source1.pan_y: "));
	assert_non_null(strstr(APPLY(REG(SOURCE, 1, PAN_X, 1)), "source1.pan_x: "));
	assert_non_null(strstr(APPLY(REG(SOURCE, 1, START, 0), REG(SOURCE, 1, PAN_Y, -1)),
			       "source1.pan_y: from raster 0 on"));
	assert_string_equal(APPLY(REG(SOURCE, 1, PAN_Y, S32_MAX), REG(SOURCE, 1, WRAP_Y, 480)), "");
	assert_non_null(strstr(APPLY(REG(SOURCE, 1, WRAP_Y, 0)), "without a wrap it takes"));
}

static void panning_runs_only_that_sources_display_program(void **state)
{
	struct vcrtc_plan *before;

	assert_string_equal(APPLY(LIST(ROWS, VCRTC_LIST_LENGTH, 1), LIST(ROWS, 0, 100),
				  LIST(BLOCKS, VCRTC_LIST_LENGTH, 2), LIST(BLOCKS, 1, 1)), "");
	before = vcrtc_plan_get(plan);
	assert_string_equal(APPLY(REG(SOURCE, 1, PAN_Y, 5)), "");
	assert_ptr_equal(plan->gate[0], before->gate[0]);
	assert_ptr_equal(plan->base_track[0], before->base_track[0]);
	assert_int_equal(plan->bands.span[1].row, 105);
	assert_int_equal(before->bands.span[1].row, 100);
	vcrtc_plan_put(before);
}

#define TEST(name)	cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(each_register_takes_its_range_and_has_a_place_of_its_own),
		TEST(the_palette_is_xterms_in_vga_order),
		TEST(a_window_keeps_x_and_y_and_its_aliases_follow),
		TEST(timing_keeps_to_its_totals_and_the_rates),
		TEST(a_cut_may_lie_on_a_masters_larger_screen),
		TEST(a_picture_may_end_on_the_memorys_last_byte),
		TEST(panning_runs_only_that_sources_display_program),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
