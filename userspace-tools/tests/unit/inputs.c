// SPDX-License-Identifier: GPL-2.0-only
/* Programs that read frame and the parameters: what they show, and which runs are repeated. */
#include "support/cases.h"

#define SCENE	"[lattice]\nblocks = 1\n[source1]\npitch = 256\n" \
		"[window1]\nsource = 1\nx = 20\ny = 10\nwidth = 8\nheight = 4\n" \
		"[microcode]\ntiming = t.s\ndisplay = d.s\n"

/* The timing program moves the window right by @shift dots, and leaves the base screen. */
#define TIMING(shift) \
	"horizontal: t0 = hsw + hws\nif screen == 0 goto go\nt0 += " shift "\n" \
	"go: wait t0\nraise disp\nwait hww\nlower disp\nend\n" \
	"vertical: wait vsw + vws\nraise disp\nwait vww\nlower disp\nend\n"

/* The display program starts each raster of the base screen at @dot, and leaves the window. */
#define DISPLAY(dot) \
	"raster: alm = beam_y, als = 0\nif screen != 0 goto show\nals = " dot "\nshow: scan, end\n"

static void load(struct vcrtc_model *model, const char *timing, const char *display)
{
	files_write_text("t.s", timing);
	files_write_text("d.s", display);
	assert_done(load_scene(model, SCENE));
}

static int set(struct vcrtc_model *model, const char *name, s64 value)
{
	struct vcrtc_change *change;
	int error;

	assert_done(vcrtc_change_new(0, &change));
	error = vcrtc_change_set_number(change, name, value) ?: vcrtc_model_apply(model, change);
	vcrtc_change_free(change);
	return error;
}

/* Return the first span that @plan shows of @screen. */
static const struct vcrtc_span *first_span(const struct vcrtc_plan *plan, unsigned int screen)
{
	const struct vcrtc_span *span = plan->bands.span;

	while (span->screen != screen)
		assert_true(++span < plan->bands.span + plan->bands.span_count);
	return span;
}

static void both_processors_read_each_parameter(void **state)
{
	for (int n = 0; n < VCRTC_PARAMS; n++) {
		char timing[512], display[512], name[32];
		struct vcrtc_model model;

		snprintf(timing, sizeof(timing), TIMING("param%d"), n);
		snprintf(display, sizeof(display), DISPLAY("param%d"), n);
		load(&model, timing, display);
		assert_int_equal(first_span(model.plan, 0)->dot, 0);
		for (int i = 0; i < VCRTC_PARAMS; i++) {
			snprintf(name, sizeof(name), "microcode.param%d", i);
			assert_done(set(&model, name, 3 + i));
		}
		assert_int_equal(first_span(model.plan, 0)->dot, 3 + n);
		assert_int_equal(first_span(model.plan, 1)->x0, 23 + n);
		vcrtc_model_free(&model);
	}
}

static void a_parameter_takes_any_32_bits(void **state)
{
	struct vcrtc_model model;

	load(&model, TIMING("0"), DISPLAY("param7 >> 28 & 15"));
	assert_done(set(&model, "microcode.param7", S32_MIN));
	assert_int_equal(first_span(model.plan, 0)->dot, 8);
	assert_done(set(&model, "microcode.param7", S32_MAX));
	assert_int_equal(first_span(model.plan, 0)->dot, 7);
	assert_refused(set(&model, "microcode.param7", S32_MAX + 1LL), "*microcode.param7*");
	assert_refused(set(&model, "microcode.param8", 0), "*no register*");
	vcrtc_model_free(&model);
}

/* Return a letter for each run of @plan that @old does not share: capitals for the gates. */
static const char *new_runs(const struct vcrtc_plan *old, const struct vcrtc_plan *plan)
{
	static char runs[8];

	snprintf(runs, sizeof(runs), "%s%s%s%s", old->gate[0] != plan->gate[0] ? "B" : "",
		 old->base_track[1] != plan->base_track[1] ? "b" : "",
		 old->gate[1] != plan->gate[1] ? "W" : "",
		 old->track[1] != plan->track[1] ? "w" : "");
	return runs;
}

static void a_parameter_repeats_only_the_runs_that_read_it(void **state)
{
	static const char *const cases[][2] = {
		{ "microcode.param0", "Ww" }, { "microcode.param1", "b" },
		{ "microcode.param2", "" },
	};
	struct vcrtc_model model;

	load(&model, TIMING("param0"), DISPLAY("param1"));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct vcrtc_plan *old = vcrtc_plan_get(model.plan);

		assert_done(set(&model, cases[i][0], 2));
		assert_string_equal(new_runs(old, model.plan), cases[i][1]);
		vcrtc_plan_put(old);
	}
	assert_ptr_equal(vcrtc_plan_for_frame(model.plan, 77, NULL), model.plan);
	vcrtc_plan_put(model.plan);
	vcrtc_model_free(&model);
}

static void both_processors_read_the_frame(void **state)
{
	static const u64 frames[] = { 0, 1, 13, S32_MAX, S32_MAX + 6ULL, UINT64_MAX };
	struct vcrtc_model model;

	load(&model, TIMING("frame & 15"), DISPLAY("frame >> 27"));
	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		struct vcrtc_plan *plan = vcrtc_plan_for_frame(model.plan, frames[i], NULL), *first;

		assert_int_equal(first_span(plan, 1)->x0, 20 + frames[i] % 16);
		assert_int_equal(first_span(plan, 0)->dot, (frames[i] >> 27) % 16);
		assert_string_equal(new_runs(model.plan, plan), frames[i] ? "bWw" : "");

		/* Whatever plan a new one starts from, it is of frame 0. */
		first = vcrtc_plan_make(plan->regs, &plan->layout, plan, 0, NULL);
		assert_int_equal(first_span(first, 1)->x0, 20);
		vcrtc_plan_put(first);
		vcrtc_plan_put(plan);
	}
	vcrtc_model_free(&model);
}

static void a_shared_run_still_moves(void **state)
{
	struct vcrtc_model model;
	struct vcrtc_plan *plan;

	load(&model, TIMING("0"), DISPLAY("frame"));
	assert_done(set(&model, "palette.0", 1));
	plan = vcrtc_plan_for_frame(model.plan, 9, NULL);
	assert_int_equal(first_span(plan, 0)->dot, 9);
	vcrtc_plan_put(plan);
	vcrtc_model_free(&model);
}

static void a_later_failure_is_black_and_has_a_reason(void **state)
{
	struct vcrtc_plan *bad, *good;
	struct vcrtc_refusal why = { };
	struct vcrtc_model model;

	/* In frame 5 the base screen fails, and then the window does too. */
	load(&model, TIMING("0\nt1 = frame - 5\nif t1 != 0 goto go\nspin: goto spin"),
	     DISPLAY("9 / (frame ^ 5)"));
	bad = vcrtc_plan_for_frame(model.plan, 5, &why);
	assert_int_equal(bad->faults, VCRTC_FAULT_REGS);
	assert_int_equal(bad->black_blocks[0], 1);
	assert_int_equal(bad->black_screens, BIT(1));
	assert_int_equal(bad->layers & BIT(1), 0);
	assert_refused(vcrtc_fail_refusal(-EINVAL, &why),
		       "microcode.display: the base screen, *divides by 0*(in frame 5)");

	good = vcrtc_plan_for_frame(bad, 6, &why);
	assert_int_equal(good->faults | good->black_blocks[0] | good->black_screens, 0);
	assert_int_equal(first_span(good, 0)->dot, 3);
	vcrtc_plan_put(good);
	vcrtc_plan_put(bad);
	vcrtc_model_free(&model);
}

static void a_later_frame_is_checked_against_the_memory_and_the_bus(void **state)
{
	struct vcrtc_refusal why = { };
	struct vcrtc_model model;
	struct vcrtc_plan *plan;

	load(&model, TIMING("0"), DISPLAY("-frame"));
	plan = vcrtc_plan_for_frame(model.plan, 1, &why);
	assert_int_equal(plan->black_blocks[0], 1);
	assert_non_null(strstr(why.message, "outside the memory"));
	vcrtc_plan_put(plan);
	vcrtc_model_free(&model);

	/* window2 stays where it is, and window1 slides under it. */
	files_write_text("t.s", TIMING("frame & screen - 2"));
	files_write_text("d.s", DISPLAY("0"));
	assert_done(load_scene(&model, SCENE "[bus]\nslots = 2\n"
			       "[window2]\nx = 50\ny = 10\nwidth = 8\nheight = 4\n"));
	plan = vcrtc_plan_for_frame(model.plan, 30, &why);
	assert_int_equal(plan->black_screens, BIT(2));
	assert_non_null(strstr(why.message, "bus.slots"));
	vcrtc_plan_put(plan);
	vcrtc_model_free(&model);
}

static void a_programs_own_names_hide_the_inputs(void **state)
{
	static const char *const programs[] = {
		".const frame = 4, param0 = 3\n" DISPLAY("frame + param0"),
		".reg frame\n.var param1 = 2\nframe: frame = 5, end\n" DISPLAY("frame + param1"),
		DISPLAY("frame[1]\ngoto param0\nparam0: nop") ".table frame = 0, 7\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(programs); i++) {
		struct vcrtc_model model;

		load(&model, TIMING("0"), programs[i]);
		assert_int_equal(first_span(model.plan, 0)->dot, 7);
		assert_int_equal(model.plan->base_track[1]->bands.inputs_read, 0);
		vcrtc_model_free(&model);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(both_processors_read_each_parameter),
		cmocka_unit_test(a_parameter_takes_any_32_bits),
		cmocka_unit_test(a_parameter_repeats_only_the_runs_that_read_it),
		cmocka_unit_test(both_processors_read_the_frame),
		cmocka_unit_test(a_shared_run_still_moves),
		cmocka_unit_test(a_later_failure_is_black_and_has_a_reason),
		cmocka_unit_test(a_later_frame_is_checked_against_the_memory_and_the_bus),
		cmocka_unit_test(a_programs_own_names_hide_the_inputs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
