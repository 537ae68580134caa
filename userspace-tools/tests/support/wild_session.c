// SPDX-License-Identifier: GPL-2.0-only
#undef NDEBUG	/* the assertions are the test */
#include <assert.h>

#include "chip/bus/bus.h"
#include "exact.h"
#include "wild.h"

/* Small, so that its ends are soon reached. The sanitizer guards both. */
#define MEMORY_SIZE	(1 << 19)

/* On an even memory, a span with a wrong address would show the right pixels. */
static void fill_with_noise(u8 *memory)
{
	static u8 noise[MEMORY_SIZE];
	static bool made;

	if (!made)
		dice_fill(&(struct dice){ .state = 1 }, noise, MEMORY_SIZE);
	made = true;
	memcpy(memory, noise, MEMORY_SIZE);
}

static void check_contract(const struct vcrtc_plan *plan)
{
	s32 y = 0;

	for (u32 b = 0; b < plan->bands.band_count; b++) {
		const struct vcrtc_band *band = &plan->bands.band[b];
		const struct vcrtc_span *span = &plan->bands.span[band->first];
		const struct vcrtc_span *end = span + band->count;
		s32 x = 0;

		assert(band->y0 == y && band->y1 > y);
		y = band->y1;
		for (; span < end && span->mix == VCRTC_MIX_REPLACE; x = span++->x1)
			assert(span->x0 == x && span->x1 > x);
		assert(x == plan->layout.timing.hbw);
		for (; span < end; span++)
			assert(span->mix && span->x0 >= 0 && span->x0 < span->x1 && span->x1 <= x);
	}
	assert(y == plan->layout.timing.vbw);
}

/* Only a sync that is missing or out of place may make the exact engine's picture differ. */
static void check_engine(const struct vcrtc_frame *frame, const u32 *composed)
{
	const struct vcrtc_timing *timing = &frame->plan->layout.timing;
	const struct vcrtc_run *base = frame->plan->gate[VCRTC_SCREEN_BASE];
	u32 *stepped = exact_picture(frame);

	if (!base || (base->sync.locked && !base->sync.late_rasters && !base->sync.late_dots))
		assert(!memcmp(stepped, composed, timing->hbw * timing->vbw * sizeof(u32)));
	free(stepped);
}

static u32 *picture_of(const struct vcrtc_plan *plan, const u8 *memory)
{
	const struct vcrtc_timing *timing = &plan->layout.timing;
	struct vcrtc_frame frame = { .plan = plan, .memory = memory };
	struct vcrtc_composer *composer = vcrtc_composer_create(&frame);
	u32 *pixels = malloc(timing->hbw * timing->vbw * sizeof(u32));

	check_contract(plan);
	vcrtc_compose(composer, 0, timing->vbw, pixels, timing->hbw * sizeof(u32));
	vcrtc_composer_destroy(composer);
	if (plan->exact)
		check_engine(&frame, pixels);
	return pixels;
}

/* A plan that took runs over from another must show what one made from nothing does. */
static void check_reuse(struct vcrtc_plan *plan, const u8 *memory)
{
	struct vcrtc_plan *fresh = vcrtc_plan_make(plan->regs, &plan->layout, NULL, 0, NULL);
	size_t size = plan->layout.timing.hbw * plan->layout.timing.vbw * sizeof(u32);
	u32 *ours = picture_of(plan, memory), *theirs = picture_of(fresh, memory);

	assert(plan->faults == fresh->faults && !memcmp(ours, theirs, size));
	vcrtc_plan_put(fresh);
	free(ours);
	free(theirs);
}

/* Under a master's mode nothing is refused, so all that does not fit must be black. */
static void check_other_mode(struct dice *dice, struct vcrtc_plan *plan, const u8 *memory)
{
	struct vcrtc_layout layout = plan->layout;
	struct vcrtc_plan *other;

	layout.timing.hbw = dice_between(dice, 1, 200);
	layout.timing.vbw = dice_between(dice, 1, 200);
	layout.timing.hc += 200;
	layout.timing.vc += 200;
	other = vcrtc_plan_make(plan->regs, &layout, plan, 0, NULL);
	assert(!IS_ERR(other));
	check_reuse(other, memory);
	vcrtc_plan_put(other);
}

/* Nothing refuses a later frame either, whatever the programs make of its number. */
static void check_later_frame(struct vcrtc_plan *plan, u64 frame, const u8 *memory)
{
	struct vcrtc_plan *later = vcrtc_plan_for_frame(plan, frame, NULL);

	assert(!IS_ERR(later) && !later->faults == !later->why.message[0]);
	if (later != plan)
		free(picture_of(later, memory));
	vcrtc_plan_put(later);
}

unsigned int wild_session(struct dice *dice, unsigned int transactions)
{
	static const struct vcrtc_config config = {
		.memory_size = MEMORY_SIZE,
		.reset_timing = { .clock = 4000, .hc = 80, .hsw = 4, .hbs = 4, .hbw = 64,
				  .vc = 56, .vsw = 2, .vbs = 2, .vbw = 48 },
	};
	struct vcrtc_plan *plan = vcrtc_power_on(&config, NULL), *next;
	struct wild_transaction *wild = malloc(sizeof(*wild));
	u8 *memory = malloc(MEMORY_SIZE);
	unsigned int accepted = 0;
	struct vcrtc_refusal why;

	fill_with_noise(memory);
	while (transactions--) {
		wild_transaction(dice, MEMORY_SIZE, wild);
		why.message[0] = 0;
		next = vcrtc_transaction_check(&wild->t, plan, NULL, &why);
		if (IS_ERR(next)) {
			assert(PTR_ERR(next) == -EINVAL && why.message[0]);
			continue;
		}
		vcrtc_transaction_store(&wild->t, memory, MEMORY_SIZE);
		if (wild->t.reset)
			fill_with_noise(memory);
		vcrtc_plan_put(plan);
		plan = next;
		assert(!plan->faults);
		check_reuse(plan, memory);
		check_later_frame(plan, 1ULL << accepted % 32, memory);
		if (dice_one_in(dice, 4))
			check_other_mode(dice, plan, memory);
		accepted++;
	}
	vcrtc_plan_put(plan);
	free(memory);
	free(wild);
	return accepted;
}
