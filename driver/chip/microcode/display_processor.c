// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display processor's interpreter. From a screen's start address it computes the logical
 * address of each dot in the screen's gate, and records the addresses as the screen's track.
 */
#include "chip/microcode/sequencer.h"

struct display_processor {
	struct vcrtc_sequencer seq;
	s32 r[VCRTC_DP_REGISTERS];
	s32 ram[VCRTC_DP_RAM_SIZE];

	/* The pulses of HDISP that still have dots to fetch for, and the next such dot. */
	const struct vcrtc_span *pulse, *end;
	s32 x;

	/* The spans that have been fetched on the current raster. */
	struct vcrtc_span span[VCRTC_RASTER_SPANS];
	u32 spans;
};

static void load_ram(struct display_processor *dp, const struct vcrtc_microcode *program)
{
	const struct vcrtc_screen *screen = dp->seq.screen;

	dp->ram[VCRTC_DP_BSA_ROW] = screen->bsa_row;
	dp->ram[VCRTC_DP_BSA_DOT] = screen->bsa_dot;
	dp->ram[VCRTC_DP_WIDTH] = 1;
	dp->ram[VCRTC_DP_HWW] = screen->rect.width;
	dp->ram[VCRTC_DP_VWW] = screen->rect.height;
	dp->ram[VCRTC_DP_HBW] = screen->timing.hbw;
	dp->ram[VCRTC_DP_VBW] = screen->timing.vbw;
	dp->ram[VCRTC_DP_SCREEN] = screen->number;
	memcpy(&dp->ram[VCRTC_RAM_CONSTANTS], program->constants, sizeof(program->constants));
}

static void move_beam(struct display_processor *dp, s32 x)
{
	dp->x = x;
	dp->ram[VCRTC_DP_BEAM_X] = x - dp->seq.screen->rect.x;
}

static bool is_address(s64 value)
{
	return value > -VCRTC_MAX_ADDRESS && value < VCRTC_MAX_ADDRESS;
}

/* Record that the next @dots dots show the addresses from (ALM, ALS) on. */
static int add_span(struct display_processor *dp, s32 dots)
{
	const struct vcrtc_screen *screen = dp->seq.screen;
	s32 row = dp->r[VCRTC_DP_ALM], dot = dp->r[VCRTC_DP_ALS], x = dp->x;
	struct vcrtc_span *span = &dp->span[dp->spans];

	if (!is_address(row) || !is_address(dot) || !is_address((s64)dot + dots - 1))
		return vcrtc_sequencer_fail(&dp->seq, "row %d, dot %d is far outside the memory",
					    row, dot);

	/* A KMS plane has no pixels outside its rectangle, so clip the span to that. */
	if (screen->number >= VCRTC_SCREEN_OVERLAY) {
		s32 first = max(dot, 0);

		dots = min(dot + dots, screen->rect.width) - first;
		if (dots <= 0 || row < 0 || row >= screen->rect.height)
			return 0;
		x += first - dot;
		dot = first;
	}

	if (dp->spans && span[-1].x1 == x && span[-1].row == row &&
	    span[-1].dot + (x - span[-1].x0) == dot) {
		span[-1].x1 += dots;
		return 0;
	}
	if (dp->spans == VCRTC_RASTER_SPANS)
		return vcrtc_sequencer_fail(&dp->seq,
					    "a raster may start at %u different addresses",
					    VCRTC_RASTER_SPANS);
	*span = (struct vcrtc_span){
		.x0 = x, .x1 = x + dots, .dot = dot, .row = row, .word = dp->seq.address,
	};
	dp->spans++;
	return 0;
}

/* Fetch for up to @wanted dots. Return the number of dots fetched, or -EINVAL. */
static s32 fetch(struct display_processor *dp, s32 wanted)
{
	s32 done = 0;

	while (done < wanted && dp->pulse != dp->end) {
		s32 dots = min(wanted - done, dp->pulse->x1 - dp->x);
		int ret = add_span(dp, dots);

		if (ret)
			return ret;
		done += dots;
		dp->r[VCRTC_DP_ALS] += dots;
		move_beam(dp, dp->x + dots);
		if (dp->x == dp->pulse->x1 && ++dp->pulse != dp->end)
			move_beam(dp, dp->pulse->x0);
	}
	return done;
}

static bool loops_on_itself(const struct display_processor *dp, u32 word)
{
	return dp->seq.words[vcrtc_word_get(word, VCRTC_DP_ADF) | 1] == word;
}

/*
 * Execute a FETCH word. Return how many times it ran, which is more than once if its loop was
 * fast-forwarded, or -EINVAL.
 */
static s64 run_fetch(struct display_processor *dp, u32 word)
{
	bool loop = vcrtc_word_get(word, VCRTC_DP_FLAG) == VCRTC_IF_DISP &&
		    loops_on_itself(dp, word);
	s32 done = fetch(dp, loop && dp->seq.fast_forward ? S32_MAX : 1);

	/* When single-stepping, charge only the loop's last iteration to the budget. */
	dp->seq.raster_steps -= loop && dp->pulse != dp->end;
	return done ?: 1;
}

/* Execute a COUNT word on the counter *@value. The return value is as for run_fetch(). */
static s64 run_count(struct display_processor *dp, u32 word, s32 *value)
{
	u32 flag = vcrtc_word_get(word, VCRTC_DP_FLAG), z = vcrtc_word_get(word, VCRTC_DP_Z);
	bool past_zero = flag == VCRTC_IF_NONNEGATIVE;
	s32 from = *value, ret;
	bool loop;

	*value = from - 1U;
	if (from <= 0)
		return 1;
	loop = vcrtc_flag_counts_down(flag) && z == vcrtc_word_get(word, VCRTC_DP_X) &&
	       z != VCRTC_DP_ALM && z != VCRTC_DP_ALS && loops_on_itself(dp, word);
	if (loop && dp->seq.fast_forward) {
		*value = -past_zero;
		ret = fetch(dp, from);
		return ret < 0 ? ret : (s64)from + past_zero;
	}
	/* When single-stepping, charge only the loop's last iteration to the budget. */
	dp->seq.raster_steps -= loop && (from > 1 || past_zero);
	ret = fetch(dp, 1);
	return ret < 0 ? ret : 1;
}

/* Execute an operation, and store its result in *@value. Return as run_fetch() does. */
static s64 operate(struct display_processor *dp, u32 word, s32 *value)
{
	enum vcrtc_dp_op op = vcrtc_word_get(word, VCRTC_DP_AUF);
	s32 y = dp->r[vcrtc_word_get(word, VCRTC_DP_Y)];

	*value = dp->r[vcrtc_word_get(word, VCRTC_DP_X)];
	if (op == VCRTC_DP_FETCH)
		return run_fetch(dp, word);
	if (op == VCRTC_DP_COUNT)
		return run_count(dp, word, value);
	if ((op == VCRTC_DP_DIV || op == VCRTC_DP_MOD) && y <= 0)
		return vcrtc_sequencer_fail(&dp->seq,
					    "it divides by %d; a divisor must be positive",
					    y);
	*value = vcrtc_dp_calculate(op, *value, y);
	return 1;
}

/* Execute a load or a store, and put the value that it moved in *@value. Return 1 or -EINVAL. */
static s64 transfer(struct display_processor *dp, u32 word, s32 *value)
{
	s64 address = (s64)dp->r[vcrtc_word_get(word, VCRTC_DP_Y)] +
		      vcrtc_word_get(word, VCRTC_DP_RAM);
	bool store = vcrtc_word_get(word, VCRTC_DP_STORE);
	s32 *cell;

	if (store && vcrtc_word_get(word, VCRTC_DP_RAM) < VCRTC_RAM_CONSTANTS) {
		*value = vcrtc_sequencer_input(&dp->seq, vcrtc_word_get(word, VCRTC_DP_RAM));
		return 1;
	}
	if (address < 0 || address >= VCRTC_DP_RAM_SIZE ||
	    (address < VCRTC_RAM_CONSTANTS && (store || address >= VCRTC_DP_NAMED)))
		return vcrtc_sequencer_fail(&dp->seq,
					    "it %s RAM address %lld; the constants are %u to %u",
					    store ? "writes" : "reads", address,
					    VCRTC_RAM_CONSTANTS, VCRTC_DP_RAM_SIZE - 1);
	cell = &dp->ram[array_index_nospec((u32)address, VCRTC_DP_RAM_SIZE)];
	if (store)
		*cell = dp->r[vcrtc_word_get(word, VCRTC_DP_Z)];
	*value = *cell;
	return 1;
}

static void report_step(struct display_processor *dp, u32 word, u32 repeats)
{
	const struct vcrtc_timing *timing = &dp->seq.screen->timing;
	struct vcrtc_step step = {
		.address = dp->seq.address,
		.word = word,
		.repeats = repeats,
		.raster = timing->vsw + timing->vbs + dp->seq.raster,
		.dot = timing->hsw + timing->hbs + dp->x,
		.registers = dp->r,
		.ram = dp->ram,
	};

	dp->seq.probe->step(dp->seq.probe, &step);
}

/* Execute words from @address on, up to and including one whose FLAG is END. */
static int run_from(struct display_processor *dp, u32 address)
{
	struct vcrtc_sequencer *seq = &dp->seq;
	u32 word, flag;

	do {
		s32 value = 0;
		s64 repeats;

		seq->address = address;
		word = seq->words[address];
		if (!vcrtc_sequencer_may_run(seq, word))
			return vcrtc_sequencer_refuse_word(seq);
		seq->raster_steps++;

		repeats = vcrtc_word_get(word, VCRTC_DP_FORMAT) ? transfer(dp, word, &value) :
								  operate(dp, word, &value);
		if (repeats < 0)
			return repeats;
		dp->r[vcrtc_word_get(word, VCRTC_DP_Z)] = value;
		dp->r[VCRTC_DP_ZERO] = 0;

		flag = vcrtc_word_get(word, VCRTC_DP_FLAG);
		address = vcrtc_word_get(word, VCRTC_DP_ADF) |
			  vcrtc_condition_holds(flag, value, dp->pulse != dp->end);
		if (unlikely(seq->probe) && seq->probe->step)
			report_step(dp, word, repeats);
	} while (flag != VCRTC_FLAG_END);

	return vcrtc_sequencer_end_raster(seq);
}

static int run_band(struct display_processor *dp, const struct vcrtc_band *band,
		    const struct vcrtc_span *pulses, struct vcrtc_bands *track)
{
	const struct vcrtc_rect *rect = &dp->seq.screen->rect;
	int ret = 0;
	s32 y;

	for (y = band->y0; !ret && y < band->y1; y++) {
		dp->seq.raster = y;
		dp->ram[VCRTC_DP_BEAM_Y] = y - rect->y;
		dp->pulse = pulses;
		dp->end = pulses + band->count;
		move_beam(dp, band->count ? pulses->x0 : rect->x);
		dp->spans = 0;
		ret = run_from(dp, VCRTC_DP_RASTER);
		if (!ret && dp->spans && y >= 0)
			ret = vcrtc_sequencer_emit(&dp->seq, track, y, dp->span, dp->spans);
	}
	return ret;
}

int vcrtc_display_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		      const struct vcrtc_bands *gate, struct vcrtc_bands *track,
		      struct vcrtc_probe *probe, struct vcrtc_refusal *why)
{
	struct display_processor *dp = kvzalloc(sizeof(*dp), GFP_KERNEL_ACCOUNT);
	int ret;
	u32 i;

	if (!dp)
		return -ENOMEM;
	vcrtc_sequencer_init(&dp->seq, VCRTC_BLOB_DISPLAY, program, screen, probe, why);
	load_ram(dp, program);

	/* Run the program's frame part with the beam at the start of sync, before the picture. */
	dp->seq.raster = -(screen->timing.vsw + screen->timing.vbs);
	dp->x = -(screen->timing.hsw + screen->timing.hbs);
	ret = run_from(dp, VCRTC_DP_FRAME);
	for (i = 0; !ret && i < gate->band_count; i++)
		ret = run_band(dp, &gate->band[i], &gate->span[gate->band[i].first], track);
	track->inputs_read = dp->seq.inputs_read;
	kvfree(dp);
	return ret;
}
