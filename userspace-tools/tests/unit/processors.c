// SPDX-License-Identifier: GPL-2.0-only
/* The interpreters and the plan, under programs that nobody would write. */
#include "chip/microcode/rom.h"
#include "support/cases.h"
#include "support/wild.h"
#include "vcrtc.h"

/* Sums up all that a run shows of itself, but for the steps inside a loop. */
struct witness {
	struct vcrtc_probe probe;
	u32 registers;
	u64 digest, state, steps;
	u32 longest, word;
	struct vcrtc_bands bands;
	int ret;
};

static u64 fold(u64 digest, u32 value)
{
	return (digest ^ value) * 0x100000001b3ULL;
}

static void saw_step(struct vcrtc_probe *probe, const struct vcrtc_step *step)
{
	struct witness *w = container_of(probe, struct witness, probe);

	if (step->word != w->word)
		w->digest = fold(w->digest + w->state, w->steps);
	w->word = step->word;
	w->steps += step->repeats;
	w->longest = max(w->longest, step->repeats);
	w->state = fold(step->raster, step->dot);
	for (u32 i = 0; i < w->registers; i++)
		w->state = fold(w->state, step->registers[i]);
}

static void saw_edge(struct vcrtc_probe *probe, enum vcrtc_pin signal, bool high, s32 raster,
		     s32 dot)
{
	struct witness *w = container_of(probe, struct witness, probe);

	w->digest = fold(fold(fold(w->digest, signal * 2 + high), raster), dot);
}

static void witness(struct witness *w, const struct vcrtc_microcode *program,
		    const struct vcrtc_screen *screen, const struct vcrtc_bands *gate, bool single)
{
	*w = (struct witness){
		.probe = { saw_step, saw_edge, single },
		.registers = gate ? VCRTC_DP_REGISTERS : VCRTC_TP_REGISTERS,
	};
	w->ret = gate ? vcrtc_display_run(program, screen, gate, &w->bands, &w->probe, NULL) :
			vcrtc_timing_run(program, screen, &w->bands, &w->probe, NULL);
}

/* Returns whether the program ran to its end, and took a stride on the way. */
static bool compare_runs(const struct vcrtc_microcode *program, const struct vcrtc_screen *screen,
			 const struct vcrtc_bands *gate)
{
	struct witness strides, steps = {};

	witness(&strides, program, screen, gate, false);
	/* Single steps through a count of millions would only take long. */
	if (strides.steps < 1000000 && (!strides.ret || gate)) {
		witness(&steps, program, screen, gate, true);
		assert_int_equal(steps.ret, strides.ret);
		assert_in_range(steps.longest, 0, 1);
	}
	if (!strides.ret && steps.steps) {
		assert_int_equal(steps.steps, strides.steps);
		assert_int_equal(steps.digest + steps.state, strides.digest + strides.state);
		assert_int_equal(steps.bands.band_count, strides.bands.band_count);
		assert_int_equal(steps.bands.span_count, strides.bands.span_count);
		for (u32 i = 0; i < steps.bands.band_count; i++)
			assert_memory_equal(&steps.bands.band[i], &strides.bands.band[i],
					    sizeof(struct vcrtc_band));
		for (u32 i = 0; i < steps.bands.span_count; i++)
			assert_memory_equal(&steps.bands.span[i], &strides.bands.span[i],
					    offsetof(struct vcrtc_span, word));
	}
	vcrtc_bands_free(&strides.bands);
	vcrtc_bands_free(&steps.bands);
	return !strides.ret && steps.steps && strides.longest > 1;
}

static struct vcrtc_screen any_screen(struct dice *dice)
{
	struct vcrtc_screen screen = {
		.timing = { .hc = 50, .hsw = 3, .hbs = 4, .hbw = 40,
			    .vc = 20, .vsw = 2, .vbs = 2, .vbw = 14 },
		.rect = { 0, 0, 40, 14 },
		.number = dice_pick(dice, VCRTC_SCREEN_BASE, 1, VCRTC_SCREEN_CURSOR),
		.bsa_row = dice_between(dice, -5, 5),
		.bsa_dot = dice_between(dice, -5, 5),
	};

	if (screen.number)
		screen.rect = (struct vcrtc_rect){
			dice_between(dice, -30, 45), dice_between(dice, -10, 15),
			dice_between(dice, 1, 60), dice_between(dice, 1, 20),
		};
	return screen;
}

static void timing_strides_equal_single_steps(void **state)
{
	struct dice dice = { .state = 1 };
	struct vcrtc_microcode program;
	int compared = 0;

	for (int i = 0; i < 3000; i++) {
		struct vcrtc_screen screen = any_screen(&dice);

		wild_program(&dice, VCRTC_BLOB_TIMING, &program);
		compared += compare_runs(&program, &screen, NULL);
	}
	assert_in_range(compared, 1000, 3000);
}

static void assemble(const char *source, enum vcrtc_blob_type type, struct vcrtc_microcode *program)
{
	if (vcrtc_microcode_assemble(source, strlen(source), type, program))
		fail_msg("%s", vcrtc_last_error());
}

static void display_strides_equal_single_steps(void **state)
{
	struct vcrtc_microcode program, counting, pulses;
	struct dice dice = { .state = 2 };
	int compared = 0, wild = 0;

	assemble(".display\nframe: end\n"
		 "raster: alm = beam_y\n t0 = beam_y\n scan t0\n als += 7\n scan 9\n"
		 "alm += 1\n scan\n scan 3\n end\n", VCRTC_BLOB_DISPLAY, &counting);
	assemble(".timing\nhorizontal: wait 7\n raise disp\n wait 5\n lower disp\n wait 2\n"
		 "raise disp\n wait 20\n lower disp\n end\n"
		 "vertical: wait 4\n raise disp\n wait 14\n lower disp\n end\n",
		 VCRTC_BLOB_TIMING, &pulses);

	for (int i = 0; i < 3000; i++) {
		struct vcrtc_screen screen = any_screen(&dice);
		struct vcrtc_bands gate = {};
		bool strode;

		assert_int_equal(vcrtc_timing_run(i % 2 ? &pulses : &vcrtc_rom_timing, &screen,
						  &gate, NULL, NULL), 0);
		wild_program(&dice, VCRTC_BLOB_DISPLAY, &program);
		strode = compare_runs(i % 3 ? &program : &counting, &screen, &gate);
		compared += strode;
		wild += strode && i % 3;
		vcrtc_bands_free(&gate);
	}
	assert_in_range(compared, 1000, 3000);
	assert_in_range(wild, 400, 2000);
}

/* The largest frame, with a window that starts as early as any can, is within the budget. */
static void the_default_programs_fit_every_screen(void **state)
{
	struct vcrtc_screen screen = {
		.timing = { .hc = 65535, .hsw = 1, .hbs = 1, .hbw = 8192,
			    .vc = 65535, .vsw = 1, .vbs = 1, .vbw = 8192 },
		.rect = { -32766, -32766, 32767, 32767 },
		.number = 1,
	};
	struct vcrtc_bands gate = {}, track = {};

	assert_int_equal(vcrtc_timing_run(&vcrtc_rom_timing, &screen, &gate, NULL, NULL), 0);
	assert_int_equal(vcrtc_display_run(&vcrtc_rom_display, &screen, &gate, &track, NULL, NULL),
			 0);
	assert_int_equal(track.band_count, 1);
	assert_int_equal(track.band->y0, 0);
	assert_int_equal(track.band->y1, 1);
	assert_int_equal(track.span->row, 32766);
	assert_int_equal(track.span->x1, 1);
	vcrtc_bands_free(&gate);
	vcrtc_bands_free(&track);
}

static void wild_programming_keeps_the_plans_contract(void **state)
{
	unsigned int accepted = 0;

	for (int seed = 0; seed < 15; seed++)
		accepted += wild_session(&(struct dice){ .state = seed }, 200);
	assert_in_range(accepted, 750, 2500);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(timing_strides_equal_single_steps),
		cmocka_unit_test(display_strides_equal_single_steps),
		cmocka_unit_test(the_default_programs_fit_every_screen),
		cmocka_unit_test(wild_programming_keeps_the_plans_contract),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
