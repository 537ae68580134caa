// SPDX-License-Identifier: GPL-2.0-only
/* The arbiter and the bus's limits, against an oracle that takes one slot at a time. */
#include "chip/bus/bus.h"
#include "support/cases.h"
#include "support/dice.h"

#define ANY_FAULT	(VCRTC_FAULT_REGS | VCRTC_FAULT_PLANES)

struct rig {
	struct vcrtc_regs *regs;
	struct vcrtc_layout layout;
	struct vcrtc_refusal why;
};

static void rig_open(struct rig *rig, s32 hc, s32 hbw, s32 vc, s32 vbw)
{
	struct vcrtc_timing timing = { .clock = 1000, .hc = hc, .hbw = hbw, .vc = vc, .vbw = vbw };

	*rig = (struct rig){
		.regs = vcrtc_regs_reset(&(struct vcrtc_config){ 1 << 20, timing }),
		.layout.timing = timing,
	};
}

static struct vcrtc_plan *make(struct rig *rig, unsigned int refuse)
{
	return vcrtc_plan_make(rig->regs, &rig->layout, NULL, refuse, &rig->why);
}

static bool touches(const struct rig *rig, const struct vcrtc_rect *rect, s32 cycle, s32 y)
{
	s32 dots = rig->regs->bus.dots;

	for (s32 x = cycle * dots; x < (cycle + 1) * dots && x < rig->layout.timing.hbw; x++)
		if (x >= rect->x && x < rect->x + rect->width && y >= rect->y &&
		    y < rect->y + rect->height && y < rig->layout.timing.vbw)
			return true;
	return false;
}

static s32 display_slots(const struct rig *rig, s32 cycle, s32 y)
{
	const struct vcrtc_bus *bus = &rig->regs->bus;
	s32 depth = touches(rig, &(struct vcrtc_rect){ 0, 0, 9999, 9999 }, cycle, y);

	for (int n = 0; n < VCRTC_WINDOWS; n++)
		depth += touches(rig, &rig->regs->window[n].rect, cycle, y);
	for (int n = 0; n < VCRTC_UPPER_PLANES; n++)
		depth += touches(rig, &rig->layout.plane[n].rect, cycle, y);
	return bus->fetches * (bus->access == VCRTC_ACCESS_SUPERIMPOSED ? depth : !!depth);
}

/* Rasters count on from frame to frame. */
struct beam {
	s32 raster, cycle, slot;
	u32 stretches;
};

static void oracle_draw(const struct rig *rig, struct beam *beam, u32 word)
{
	const struct vcrtc_timing *timing = &rig->layout.timing;
	const struct vcrtc_bus *bus = &rig->regs->bus;
	bool waited = false;

	for (;; beam->slot++) {
		bool busy = false;
		s32 display;

		if (beam->slot >= bus->slots) {
			beam->slot = 0;
			if (++beam->cycle * bus->dots >= timing->hc) {
				beam->cycle = 0;
				beam->raster++;
			}
		}
		display = display_slots(rig, beam->cycle, beam->raster % timing->vc);
		if (beam->slot < display)
			continue;
		for (s32 n = 0; n < display; n++)
			busy |= beam->slot < n + bus->banks &&
				(beam->cycle * bus->fetches + n % bus->fetches) % bus->banks ==
				word % bus->banks;
		if (waited || !busy)
			break;
		waited = true;
		beam->stretches++;
		beam->slot = bus->slots;
	}
	beam->slot++;
}

static void random_rect(struct dice *dice, struct vcrtc_rect *rect)
{
	if (dice_below(dice, 3))
		return;
	rect->x = (s32)dice_below(dice, 90) - 15;
	rect->y = (s32)dice_below(dice, 24) - 6;
	rect->width = 1 + dice_below(dice, 50);
	rect->height = 1 + dice_below(dice, 12);
}

static void random_rig(struct dice *dice, struct rig *rig)
{
	s32 hbw = 20 + dice_below(dice, 50), vbw = 5 + dice_below(dice, 12);
	s32 hc = hbw + dice_below(dice, 20);
	struct vcrtc_bus *bus;

	rig_open(rig, hc, hbw, vbw + 1 + dice_below(dice, 3), vbw);
	bus = &rig->regs->bus;
	bus->access = min(dice_below(dice, 4), 2);
	bus->fetches = 1 + dice_below(dice, 3);
	bus->slots = bus->fetches + (bus->access == VCRTC_ACCESS_INTERLEAVED) +
		     dice_below(dice, bus->access == VCRTC_ACCESS_SUPERIMPOSED ? 7 : 2);
	bus->dots = 3 + dice_below(dice, 14);
	bus->banks = 1 + dice_below(dice, 4);
	bus->refresh = bus->banks > 2 && dice_below(dice, 2);
	for (int n = 0; n < VCRTC_WINDOWS; n++)
		random_rect(dice, &rig->regs->window[n].rect);
	for (int n = 0; n < VCRTC_UPPER_PLANES; n += 4)
		random_rect(dice, &rig->layout.plane[n].rect);
}

static void check_drawing(struct dice *dice, const struct rig *rig, const struct vcrtc_plan *plan)
{
	const struct vcrtc_timing *timing = &rig->layout.timing;
	const struct vcrtc_bus *bus = &rig->regs->bus;
	s32 dots = dice_below(dice, 2 * timing->hc * timing->vc);
	s32 start = timing->vbw * timing->hc + dots;
	struct beam beam = { start / timing->hc, DIV_ROUND_UP(start % timing->hc, bus->dots) - 1,
			     bus->slots, 0 };
	struct vcrtc_arbiter arbiter;
	u32 stretches = 0;

	vcrtc_arbiter_start(&arbiter, plan, dots);
	for (int n = 0; n < 20; n++) {
		u32 word = dice_below(dice, 9), count = 1 + dice_below(dice, n % 2 ? 3 : 60);
		s32 dot;

		stretches += vcrtc_arbiter_draw(&arbiter, word, count);
		while (count--)
			oracle_draw(rig, &beam, word++);
		dot = min(beam.cycle * bus->dots + beam.slot * bus->dots / bus->slots, timing->hc);
		assert_int_equal(vcrtc_arbiter_ns(&arbiter),
				 (beam.raster * timing->hc + dot - start) * 1000ULL);
		assert_int_equal(stretches, beam.stretches);
	}
}

static void random_programming_matches(void **state)
{
	unsigned int accepted = 0, refused = 0;

	for (uint64_t n = 0; n < 500; n++) {
		s32 cycles, most = 0, display = 0;
		struct vcrtc_stats stats;
		struct vcrtc_plan *plan;
		struct dice dice = { .state = n };
		struct rig rig;
		char advice[48];

		random_rig(&dice, &rig);
		cycles = DIV_ROUND_UP(rig.layout.timing.hc, rig.regs->bus.dots);
		for (s32 i = 0; i < cycles * rig.layout.timing.vc; i++) {
			display += display_slots(&rig, i % cycles, i / cycles);
			most = max(most, display_slots(&rig, i % cycles, i / cycles));
		}
		cycles *= rig.layout.timing.vc;

		plan = make(&rig, ANY_FAULT);
		assert_int_equal(IS_ERR(plan), most > rig.regs->bus.slots);
		if (IS_ERR(plan)) {
			sprintf(advice, "set bus.slots=%d or more", most);
			assert_non_null(strstr(rig.why.message, advice));
			rig.regs->bus.slots = most;
			plan = make(&rig, ANY_FAULT);
			refused++;
		} else {
			accepted++;
		}

		assert_false(IS_ERR(plan));
		vcrtc_arbiter_frame(plan, &stats);
		assert_int_equal(stats.slots_total, cycles * rig.regs->bus.slots);
		assert_int_equal(stats.slots_display, display);
		assert_int_equal(stats.slots_draw, stats.slots_total - display);
		assert_int_equal(stats.slots_refresh, rig.regs->bus.refresh ? cycles : 0);
		assert_int_equal(stats.cycle_least_draw, rig.regs->bus.slots - most);
		check_drawing(&dice, &rig, plan);
		vcrtc_plan_put(plan);
		vcrtc_regs_put(rig.regs);
	}
	assert_in_range(accepted, 50, 450);
	assert_in_range(refused, 50, 450);
}

static void every_screen_fits_after_reset(void **state)
{
	const struct vcrtc_rect rect = { 3, 2, 20, 5 };
	struct vcrtc_stats stats;
	struct vcrtc_plan *plan;
	struct rig rig;

	rig_open(&rig, 80, 64, 20, 16);
	for (int n = 0; n < VCRTC_WINDOWS; n++)
		rig.regs->window[n] = (struct vcrtc_window){ rect, .mix = VCRTC_MIX_XOR };
	for (int n = 0; n < VCRTC_UPPER_PLANES; n++)
		rig.layout.plane[n].rect = rect;
	plan = make(&rig, ANY_FAULT);
	assert_false(IS_ERR(plan));
	vcrtc_arbiter_frame(plan, &stats);
	assert_int_equal(stats.cycle_least_draw, 0);
	vcrtc_plan_put(plan);
	vcrtc_regs_put(rig.regs);
}

static void expect_black(struct rig *rig, unsigned int refuse, unsigned int faults, u32 screens)
{
	struct vcrtc_plan *plan = make(rig, refuse);

	assert_false(IS_ERR(plan));
	assert_int_equal(plan->faults, faults);
	assert_int_equal(plan->black_screens, screens);
	vcrtc_plan_put(plan);
}

static void expect_refusal(struct rig *rig, unsigned int refuse, const char *message)
{
	assert_int_equal(PTR_ERR(make(rig, refuse)), -EINVAL);
	assert_string_equal(rig->why.message, message);
}

static void too_deep_is_refused_or_black(void **state)
{
	struct rig rig;

	rig_open(&rig, 80, 64, 20, 16);
	rig.regs->bus.slots = 2;
	rig.regs->window[0].rect = (struct vcrtc_rect){ 0, 0, 20, 8 };
	rig.regs->window[3].rect = (struct vcrtc_rect){ 32, 4, 20, 8 };
	expect_black(&rig, ANY_FAULT, 0, 0);

	/* They do not overlap, but they share a cycle. */
	rig.regs->window[3].rect.x = 30;
	expect_refusal(&rig, VCRTC_FAULT_REGS,
		       "bus.slots: 2 is too few: with window4 on top, 3 screens share the display cycle at x=30, y=4; set bus.slots=3 or more");
	expect_black(&rig, VCRTC_FAULT_PLANES, VCRTC_FAULT_REGS, BIT(4));

	rig.regs->window[3].rect.x = 32;
	rig.layout.plane[VCRTC_OVERLAYS].rect = (struct vcrtc_rect){ 40, 10, 4, 4 };
	assert_int_equal(PTR_ERR(make(&rig, VCRTC_FAULT_PLANES)), -EINVAL);
	expect_black(&rig, VCRTC_FAULT_REGS, VCRTC_FAULT_PLANES, BIT(VCRTC_SCREEN_CURSOR));

	/* Overlays lie under the windows. */
	swap(rig.layout.plane[VCRTC_OVERLAYS], rig.layout.plane[0]);
	expect_black(&rig, VCRTC_FAULT_REGS, VCRTC_FAULT_PLANES, BIT(4));
	vcrtc_regs_put(rig.regs);
}

static void only_superimposed_mixes(void **state)
{
	struct rig rig;

	rig_open(&rig, 80, 64, 20, 16);
	rig.regs->bus.access = VCRTC_ACCESS_INTERLEAVED;
	rig.regs->window[1] = (struct vcrtc_window){ { 64, 3, 9, 9 }, .mix = VCRTC_MIX_XOR };
	expect_black(&rig, ANY_FAULT, 0, 0);

	rig.regs->window[1].rect.x = 21;
	expect_refusal(&rig, VCRTC_FAULT_REGS,
		       "window2.mix: window2 mixes by xor at x=21, y=3, but bus.access=interleaved fetches only the top screen; use replace, or set bus.access=superimposed");

	rig.layout.plane[2].rect = rig.regs->window[1].rect;
	rig.layout.plane[2].mix = VCRTC_MIX_ALPHA;
	assert_int_equal(PTR_ERR(make(&rig, VCRTC_FAULT_PLANES)), -EINVAL);
	assert_non_null(strstr(rig.why.message, "bus.access: overlay"));
	expect_black(&rig, 0, VCRTC_FAULT_REGS | VCRTC_FAULT_PLANES,
		     BIT(2) | BIT(VCRTC_SCREEN_OVERLAY + 2));
	vcrtc_regs_put(rig.regs);
}

static void no_blanking_may_leave_no_slot(void **state)
{
	struct vcrtc_cycle cycle;
	struct vcrtc_plan *plan;
	struct rig rig;

	rig_open(&rig, 64, 60, 16, 16);
	rig.regs->bus.access = VCRTC_ACCESS_SINGLE;
	plan = make(&rig, ANY_FAULT);
	assert_int_equal(vcrtc_arbiter_check(plan, &rig.why), -EINVAL);
	vcrtc_arbiter_trace(plan, 0, &cycle, 1);
	assert_int_equal(cycle.draw_slots, 0);
	rig.regs->bus.slots = 2;
	assert_int_equal(vcrtc_arbiter_check(plan, &rig.why), 0);
	vcrtc_plan_put(plan);
	vcrtc_regs_put(rig.regs);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_programming_matches),
		cmocka_unit_test(every_screen_fits_after_reset),
		cmocka_unit_test(too_deep_is_refused_or_black),
		cmocka_unit_test(only_superimposed_mixes),
		cmocka_unit_test(no_blanking_may_leave_no_slot),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
