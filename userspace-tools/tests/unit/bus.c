// SPDX-License-Identifier: GPL-2.0-only
/* The arbiter and the bus's limits, against an oracle that takes one slot at a time. */
#include "chip/bus/arbiter.h"
#include "chip/plan/planes.h"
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
		.regs = vcrtc_regs_reset(&(struct vcrtc_config){ 1 << 20, timing, 0 }),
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
};

/* With one bank, drawing gets every slot that the display leaves. */
static void oracle_draw(const struct rig *rig, struct beam *beam)
{
	const struct vcrtc_timing *timing = &rig->layout.timing;
	const struct vcrtc_bus *bus = &rig->regs->bus;

	do {
		if (beam->slot < bus->slots)
			continue;
		beam->slot = 0;
		if (++beam->cycle * bus->dots >= timing->hc) {
			beam->cycle = 0;
			beam->raster++;
		}
	} while (beam->slot++ < display_slots(rig, beam->cycle, beam->raster % timing->vc));
}

static void draw_words(struct vcrtc_arbiter *arbiter, u32 count)
{
	while (count) {
		u32 given = vcrtc_arbiter_draw(arbiter, VCRTC_BUS_WRITE, 0, count);

		if (!given)
			vcrtc_arbiter_next_raster(arbiter);
		count -= given;
	}
}

static void ignore_event(struct vcrtc_bus_probe *probe, const struct vcrtc_bus_event *event)
{
}

static void ignore_raster(struct vcrtc_bus_probe *probe, const struct vcrtc_arbiter *arbiter)
{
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
	bus->banks = dice_pick(dice, 1, 1, 1, 2, 3, 4);
	bus->refresh = bus->banks > 2 && dice_below(dice, 2);
	for (int n = 0; n < VCRTC_WINDOWS; n++)
		random_rect(dice, &rig->regs->window[n].rect);
	for (int n = 0; n < VCRTC_UPPER_PLANES; n += 4)
		random_rect(dice, &rig->layout.plane[n].rect);
}

/* The arbiter gives many slots at once, but only one at a time while a probe watches. */
static void check_drawing(struct dice *dice, const struct rig *rig, const struct vcrtc_plan *plan)
{
	const struct vcrtc_timing *timing = &rig->layout.timing;
	const struct vcrtc_bus *bus = &rig->regs->bus;
	s32 start = dice_below(dice, 2 * timing->hc * timing->vc);
	struct beam beam = { start / timing->hc, DIV_ROUND_UP(start % timing->hc, bus->dots) - 1,
			     bus->slots };
	struct vcrtc_bus_probe probe = { ignore_event, ignore_raster };
	bool watched = dice_one_in(dice, 2);
	struct vcrtc_schedule *schedule = vcrtc_schedule_create(plan, watched);
	struct vcrtc_arbiter arbiter;

	vcrtc_arbiter_start(&arbiter, schedule, 0, start);
	arbiter.probe = watched ? &probe : NULL;
	for (int n = 0; n < 20; n++) {
		u32 count = 1 + dice_below(dice, n % 2 ? 3 : 60);
		s32 dot;

		draw_words(&arbiter, count);
		while (count--)
			oracle_draw(rig, &beam);
		dot = beam.cycle * bus->dots;
		dot += beam.slot * min(bus->dots, timing->hc - dot) / bus->slots;
		assert_int_equal(vcrtc_arbiter_ns(&arbiter),
				 (beam.raster * timing->hc + dot - start) * 1000ULL);
	}
	vcrtc_schedule_destroy(schedule);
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
		assert_int_equal(vcrtc_bus_stats(plan, &stats), 0);
		assert_int_equal(stats.slots_total, cycles * rig.regs->bus.slots);
		assert_int_equal(stats.slots_display, display);
		assert_int_equal(stats.slots_draw, stats.slots_total - display);
		assert_int_equal(stats.slots_refresh, rig.regs->bus.refresh ? cycles : 0);
		assert_int_equal(stats.cycle_least_draw, rig.regs->bus.slots - most);
		if (rig.regs->bus.banks == 1)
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
	assert_int_equal(vcrtc_bus_stats(plan, &stats), 0);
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
	struct vcrtc_plan *plan;
	struct rig rig;

	rig_open(&rig, 64, 60, 16, 16);
	rig.regs->bus.access = VCRTC_ACCESS_SINGLE;
	plan = make(&rig, ANY_FAULT);
	assert_int_equal(vcrtc_bus_check_pacing(plan, &rig.why), -EINVAL);
	rig.regs->bus.slots = 2;
	assert_int_equal(vcrtc_bus_check_pacing(plan, &rig.why), 0);
	vcrtc_plan_put(plan);
	vcrtc_regs_put(rig.regs);
}

static u64 display_words(struct rig *rig, const struct vcrtc_planes *planes)
{
	struct vcrtc_stats stats;
	struct vcrtc_plan *plan;

	vcrtc_planes_layout(planes, &rig->regs->timing, &rig->layout);
	plan = make(rig, ANY_FAULT);
	assert_false(IS_ERR(plan));
	assert_int_equal(vcrtc_bus_stats(plan, &stats), 0);
	vcrtc_plan_put(plan);
	return stats.slots_display;
}

static struct vcrtc_plane plane_of(u32 fourcc, u32 width, u32 height, struct vcrtc_rect rect)
{
	return (struct vcrtc_plane){
		.format = vcrtc_format_find(fourcc),
		.src_width = width << 16,
		.src_height = height << 16,
		.rect = rect,
		.alpha = U16_MAX,
	};
}

static void planes_cost_the_words_of_their_source_lines(void **state)
{
	static struct vcrtc_planes planes;
	const struct vcrtc_rect rect = { 16, 2, 32, 4 };
	struct rig rig;

	rig_open(&rig, 80, 64, 20, 16);
	rig.regs->bus.width = 64;
	assert_int_equal(display_words(&rig, &planes), 0);

	planes.primary = plane_of(VCRTC_FORMAT_XRGB8888, 64, 10,
				  (struct vcrtc_rect){ 0, 0, 64, 10 });
	assert_int_equal(display_words(&rig, &planes), 10 * 32);
	rig.regs->source[0].zoom = 2;
	assert_int_equal(display_words(&rig, &planes), 16 * 16);
	planes.primary.format = NULL;

	planes.upper[0] = plane_of(VCRTC_FOURCC('R', 'G', '1', '6'), 32, 4, rect);
	assert_int_equal(display_words(&rig, &planes), 4 * 8);
	planes.upper[0] = plane_of(VCRTC_FOURCC('N', 'V', '1', '2'), 96, 4, rect);
	assert_int_equal(display_words(&rig, &planes), 4 * 24);
	planes.upper[0] = plane_of(VCRTC_FORMAT_XRGB8888, 96, 8, rect);
	planes.upper[0].rotation = 1;
	assert_int_equal(display_words(&rig, &planes), 4 * 4);
	vcrtc_regs_put(rig.regs);
}

static void a_primary_plane_that_is_too_wide_is_refused_or_black(void **state)
{
	static struct vcrtc_planes planes;
	struct vcrtc_plan *plan;
	struct rig rig;

	rig_open(&rig, 80, 64, 20, 16);
	rig.regs->bus.width = 16;
	planes.primary = plane_of(VCRTC_FORMAT_XRGB8888, 64, 16,
				  (struct vcrtc_rect){ 0, 0, 64, 16 });
	vcrtc_planes_layout(&planes, &rig.regs->timing, &rig.layout);
	expect_refusal(&rig, VCRTC_FAULT_PLANES,
		       "bus.width: 16 bits are too few: with the base screen on top, the display reads 32 words in the cycle at x=0, y=0, and has 16 slots; set bus.slots=32 or more, or a wider bus.width");

	plan = make(&rig, VCRTC_FAULT_REGS);
	assert_int_equal(plan->layers, BIT(VCRTC_LAYER_BLACK));
	assert_non_null(strstr(plan->why.message, "16 bits are too few"));
	vcrtc_plan_put(plan);
	vcrtc_regs_put(rig.regs);
}

static void a_mode_that_is_too_large_for_the_engine_is_black(void **state)
{
	struct vcrtc_plan *plan;
	struct rig rig;

	rig_open(&rig, 4096, 4000, 4096, 4000);
	rig.regs->bus.exact = 1;
	plan = make(&rig, ANY_FAULT);
	assert_true(plan->exact);
	vcrtc_plan_put(plan);

	rig.layout.timing.vc++;
	plan = make(&rig, VCRTC_FAULT_PLANES);
	assert_false(plan->exact);
	assert_int_equal(plan->layers, BIT(VCRTC_LAYER_BLACK));
	assert_non_null(strstr(plan->why.message, "bus.exact: a frame of 4000x4000 has 16781312"));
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
		cmocka_unit_test(planes_cost_the_words_of_their_source_lines),
		cmocka_unit_test(a_primary_plane_that_is_too_wide_is_refused_or_black),
		cmocka_unit_test(a_mode_that_is_too_large_for_the_engine_is_black),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
