// SPDX-License-Identifier: GPL-2.0-only
/*
 * The timing processor's interpreter. From a screen's registers it generates the sync and
 * display signals, and records the display signals as the screen's gate.
 *
 * A program can only count forwards. For a window that starts before the end of sync, the back
 * porches are therefore lengthened, and for one that ends after the raster, the raster is
 * lengthened. The plan clips the window to the base screen afterwards.
 */
#include "chip/microcode/sequencer.h"

/* The dot counter saturates here, far beyond any screen, so that it cannot overflow. */
#define MAX_BEAM	0x100000

struct timing_processor {
	struct vcrtc_sequencer seq;
	s32 t[VCRTC_TP_REGISTERS];
	s32 ram[VCRTC_TP_RAM_SIZE];	/* includes the dot and raster counters */
	u32 vertical;			/* the vertical program's next microaddress */
	bool level[VCRTC_SIGNALS];
	bool base;			/* this run is for the base screen */
	s32 lead_x, lead_y;		/* dots and rasters added to the back porches */
	s32 left, top;			/* the counters' values at the base screen's corner */

	/* The pulses of HDISP on the current raster. */
	struct vcrtc_span pulse[VCRTC_RASTER_PULSES];
	u32 pulses;
	s32 rise;			/* the dot at which HDISP last rose */
};

static void load_ram(struct timing_processor *tp, const struct vcrtc_microcode *program)
{
	const struct vcrtc_screen *screen = tp->seq.screen;
	const struct vcrtc_timing *timing = &screen->timing;
	const struct vcrtc_rect *rect = &screen->rect;
	s32 *ram = tp->ram;

	tp->lead_x = max(0, -(timing->hbs + rect->x));
	tp->lead_y = max(0, -(timing->vbs + rect->y));
	ram[VCRTC_TP_HSW] = timing->hsw;
	ram[VCRTC_TP_HBS] = timing->hbs + tp->lead_x;
	ram[VCRTC_TP_HBW] = timing->hbw;
	ram[VCRTC_TP_HWS] = ram[VCRTC_TP_HBS] + rect->x;
	ram[VCRTC_TP_HWW] = rect->width;
	ram[VCRTC_TP_VSW] = timing->vsw;
	ram[VCRTC_TP_VBS] = timing->vbs + tp->lead_y;
	ram[VCRTC_TP_VBW] = timing->vbw;
	ram[VCRTC_TP_VWS] = ram[VCRTC_TP_VBS] + rect->y;
	ram[VCRTC_TP_VWW] = rect->height;
	ram[VCRTC_TP_SCREEN] = screen->number;

	tp->left = timing->hsw + ram[VCRTC_TP_HBS];
	tp->top = timing->vsw + ram[VCRTC_TP_VBS];
	ram[VCRTC_TP_HC] = max(timing->hc + tp->lead_x, tp->left + rect->x + rect->width);
	ram[VCRTC_TP_VC] = timing->vc + tp->lead_y;
	memcpy(&ram[VCRTC_RAM_CONSTANTS], program->constants,
	       (VCRTC_TP_RAM_SIZE - VCRTC_RAM_CONSTANTS) * sizeof(*ram));
}

/* Record the pulse of HDISP that has just ended. */
static int end_pulse(struct timing_processor *tp)
{
	s32 x0 = tp->rise - tp->left, x1 = tp->ram[VCRTC_TP_HCOUNT] - tp->left;

	if (x0 == x1)
		return 0;
	if (tp->base && (x0 < 0 || x1 > tp->ram[VCRTC_TP_HBW]))
		return vcrtc_sequencer_fail(&tp->seq,
					    "HBDISP is high from dot %d to %d; the active area is 0 to %d",
					    x0, x1 - 1, tp->ram[VCRTC_TP_HBW] - 1);
	if (tp->pulses == VCRTC_RASTER_PULSES)
		return vcrtc_sequencer_fail(&tp->seq, "a raster may have %u display pulses",
					    VCRTC_RASTER_PULSES);
	tp->pulse[tp->pulses].x0 = x0;
	tp->pulse[tp->pulses++].x1 = x1;
	return 0;
}

static int set_signal(struct timing_processor *tp, enum vcrtc_pin signal, bool high)
{
	struct vcrtc_probe *probe = tp->seq.probe;

	if (tp->level[signal] == high)
		return 0;
	tp->level[signal] = high;
	if (unlikely(probe) && probe->edge)
		probe->edge(probe, signal, high, tp->ram[VCRTC_TP_VCOUNT] - tp->lead_y,
			    tp->ram[VCRTC_TP_HCOUNT] - (signal < VCRTC_VSYNC ? tp->lead_x : 0));
	if (signal != VCRTC_HDISP)
		return 0;
	if (!high)
		return end_pulse(tp);
	tp->rise = tp->ram[VCRTC_TP_HCOUNT];
	return 0;
}

static void advance_beam(struct timing_processor *tp, s32 dots)
{
	tp->ram[VCRTC_TP_HCOUNT] = min(tp->ram[VCRTC_TP_HCOUNT] + min(dots, MAX_BEAM), MAX_BEAM);
}

/*
 * Execute a COUNT word on the counter value @from, and return the new value. If @word is a loop
 * that can be fast-forwarded, count to its end and store the iterations in *@repeats.
 */
static s32 count(struct timing_processor *tp, u32 word, s32 from, u32 *repeats)
{
	u32 flag = vcrtc_word_get(word, VCRTC_TP_FLAG);

	if (from <= 0)
		return from - 1U;
	if (vcrtc_flag_counts_down(flag) && !vcrtc_word_get(word, VCRTC_TP_HV) &&
	    vcrtc_word_get(word, VCRTC_TP_SREG) == vcrtc_word_get(word, VCRTC_TP_DREG) &&
	    tp->seq.words[vcrtc_word_get(word, VCRTC_TP_ADF) | 1] == word) {
		bool past_zero = flag == VCRTC_IF_NONNEGATIVE;

		if (tp->seq.fast_forward) {
			advance_beam(tp, from);
			*repeats = (u32)from + past_zero;
			return -past_zero;
		}
		/* When single-stepping, charge only the loop's last iteration to the budget. */
		tp->seq.raster_steps -= from > 1 || past_zero;
	}
	advance_beam(tp, 1);
	return from - 1;
}

/* Execute the operation or transfer in @word, and return the value that a condition tests. */
static s32 operate(struct timing_processor *tp, u32 word, u32 *repeats)
{
	s32 *d = &tp->t[vcrtc_word_get(word, VCRTC_TP_DREG)];
	s32 s;

	if (vcrtc_word_get(word, VCRTC_TP_FORMAT)) {
		u32 address = vcrtc_word_get(word, VCRTC_TP_RAM);

		if (!vcrtc_word_get(word, VCRTC_TP_STORE))
			*d = tp->ram[address];
		else if (address < VCRTC_RAM_CONSTANTS)
			*d = vcrtc_sequencer_input(&tp->seq, address);
		else
			tp->ram[address] = *d;
		return *d;
	}

	s = tp->t[vcrtc_word_get(word, VCRTC_TP_SREG)];
	switch (vcrtc_word_get(word, VCRTC_TP_AUF)) {
	case VCRTC_TP_MOV:
		*d = s;
		break;
	case VCRTC_TP_ADD:
		*d = (u32)*d + s;
		break;
	case VCRTC_TP_SUB:
		*d = (u32)*d - s;
		break;
	case VCRTC_TP_AND:
		*d &= s;
		break;
	case VCRTC_TP_INC:
		*d = s + 1U;
		break;
	case VCRTC_TP_DEC:
		*d = s - 1U;
		break;
	case VCRTC_TP_HALF:
		*d = s >> 1;
		break;
	case VCRTC_TP_COUNT:
		*d = count(tp, word, s, repeats);
		break;
	}
	return *d;
}

static void report_step(struct timing_processor *tp, u32 word, u32 repeats)
{
	struct vcrtc_step step = {
		.address = tp->seq.address,
		.word = word,
		.repeats = repeats,
		.raster = tp->ram[VCRTC_TP_VCOUNT] - tp->lead_y,
		.dot = tp->ram[VCRTC_TP_HCOUNT] - tp->lead_x,
		.registers = tp->t,
		.ram = tp->ram,
	};

	tp->seq.probe->step(tp->seq.probe, &step);
}

/*
 * Run the horizontal or the vertical program from *@next until it hands over to the other.
 * Store the address at which it would continue in *@next.
 */
static int run_until_hand_over(struct timing_processor *tp, u32 *next)
{
	const u32 origin = *next & VCRTC_TP_VERTICAL;
	const enum vcrtc_pin sync = origin ? VCRTC_VSYNC : VCRTC_HSYNC;
	const enum vcrtc_pin disp = origin ? VCRTC_VDISP : VCRTC_HDISP;
	struct vcrtc_sequencer *seq = &tp->seq;
	u32 word, flag, address = *next;
	bool taken;

	do {
		u32 repeats = 1;
		s32 value;
		int ret;

		seq->address = address;
		word = seq->words[address];
		if (!vcrtc_sequencer_may_run(seq, word))
			return vcrtc_sequencer_refuse_word(seq);
		seq->raster_steps++;

		value = operate(tp, word, &repeats);
		if (tp->base && tp->ram[VCRTC_TP_HCOUNT] > tp->ram[VCRTC_TP_HC])
			return vcrtc_sequencer_fail(seq, "the program counts past hc, %d dots",
						    tp->ram[VCRTC_TP_HC]);

		flag = vcrtc_word_get(word, VCRTC_TP_FLAG);
		if (flag >= VCRTC_RAISE_SYNC) {
			ret = set_signal(tp, flag >= VCRTC_RAISE_DISP ? disp : sync,
					 flag == VCRTC_RAISE_SYNC || flag == VCRTC_RAISE_DISP);
			if (ret)
				return ret;
		}
		taken = vcrtc_condition_holds(flag, value, tp->level[VCRTC_VDISP]);
		address = origin | vcrtc_word_get(word, VCRTC_TP_ADF) | taken;
		if (unlikely(seq->probe) && seq->probe->step)
			report_step(tp, word, repeats);
	} while (!vcrtc_word_get(word, VCRTC_TP_HV) || (vcrtc_flag_is_condition(flag) && !taken));

	*next = address;
	return 0;
}

static int run_raster(struct timing_processor *tp, struct vcrtc_bands *gate)
{
	s32 y = tp->ram[VCRTC_TP_VCOUNT] - tp->top;
	u32 horizontal = 0;
	int ret;

	tp->ram[VCRTC_TP_HCOUNT] = 0;
	tp->pulses = 0;
	ret = run_until_hand_over(tp, &tp->vertical);
	if (ret)
		return ret;
	if (tp->base && tp->level[VCRTC_VDISP] && (y < 0 || y >= tp->ram[VCRTC_TP_VBW]))
		return vcrtc_sequencer_fail(&tp->seq,
					    "VBDISP is high outside the active area, rasters %d to %d",
					    tp->top, tp->top + tp->ram[VCRTC_TP_VBW] - 1);
	ret = run_until_hand_over(tp, &horizontal);
	if (ret)
		return ret;

	tp->ram[VCRTC_TP_HCOUNT] = max(tp->ram[VCRTC_TP_HCOUNT], tp->ram[VCRTC_TP_HC]);
	ret = set_signal(tp, VCRTC_HSYNC, false) ?: set_signal(tp, VCRTC_HDISP, false);
	if (!ret && tp->level[VCRTC_VDISP] && y < tp->ram[VCRTC_TP_VBW])
		ret = vcrtc_sequencer_emit(&tp->seq, gate, y, tp->pulse, tp->pulses);
	return ret ?: vcrtc_sequencer_end_raster(&tp->seq);
}

int vcrtc_timing_run(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
		     struct vcrtc_bands *gate, struct vcrtc_probe *probe, struct vcrtc_refusal *why)
{
	struct timing_processor *tp = kvzalloc(sizeof(*tp), GFP_KERNEL_ACCOUNT);
	s32 raster;
	int ret = 0;

	if (!tp)
		return -ENOMEM;
	vcrtc_sequencer_init(&tp->seq, VCRTC_BLOB_TIMING, program, screen, probe, why);
	tp->base = screen->number == VCRTC_SCREEN_BASE;
	tp->vertical = VCRTC_TP_VERTICAL;
	load_ram(tp, program);

	for (raster = 0; !ret && raster < tp->ram[VCRTC_TP_VC]; raster++) {
		tp->ram[VCRTC_TP_VCOUNT] = raster;
		tp->seq.raster = raster - tp->lead_y;
		ret = run_raster(tp, gate);
	}
	gate->inputs_read = tp->seq.inputs_read;
	kvfree(tp);
	return ret;
}
