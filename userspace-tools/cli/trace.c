// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc trace: a scene's signals as a VCD or an SVG, or the microwords of one raster. */
#include "cli.h"
#include "file.h"
#include "output_file.h"
#include "trace/trace.h"

#define UNSET		S32_MIN
#define DEFAULT_FRAMES	2

struct call {
	struct cli_chip chip;
	bool steps;
	s64 raster, frame_raster, window, source, frames;
};

static struct vcrtc_raster chosen_raster(const struct call *call)
{
	if (call->frame_raster != UNSET)
		return (struct vcrtc_raster){ call->frame_raster, true };
	return (struct vcrtc_raster){ call->raster == UNSET ? 0 : call->raster, false };
}

static int write_steps(const struct call *call, const struct vcrtc_model *model,
		       const struct vcrtc_change *change, FILE *out)
{
	const struct vcrtc_steps steps = { chosen_raster(call), call->window, call->source };

	return vcrtc_steps_write(model, change, &steps, out);
}

static int write_signals(const struct call *call, const struct vcrtc_plan *plan, bool svg,
			 FILE *out)
{
	struct vcrtc_signals signals;
	int raster = -1, error;

	if (call->raster != UNSET || call->frame_raster != UNSET) {
		raster = vcrtc_raster_in_frame(chosen_raster(call), &plan->layout.timing);
		if (raster < 0)
			return raster;
	}
	error = vcrtc_signals_record(&signals, plan, call->window ?: VCRTC_SCREEN_WINDOW1);
	if (!error && svg)
		vcrtc_signals_write_svg(&signals, raster, out);
	else if (!error)
		vcrtc_signals_write_vcd(&signals, call->frames ?: DEFAULT_FRAMES, out);
	vcrtc_signals_free(&signals);
	return error;
}

static int trace(const struct call *call, const char *scene, const char *path)
{
	struct vcrtc_change *change = NULL;
	struct vcrtc_output_file out;
	struct vcrtc_model model;
	int error;

	error = vcrtc_model_init(&model, call->chip.memory_mb, call->chip.mode) ?:
		vcrtc_change_from_scene(scene, &change) ?: vcrtc_output_open(&out, path);
	if (!error) {
		if (call->steps)
			error = write_steps(call, &model, change, out.stream);
		else
			error = vcrtc_model_apply(&model, change) ?:
				write_signals(call, model.plan,
					      vcrtc_file_has_extension(path, ".svg"), out.stream);
		/* What ran comes before the reason why it stopped. */
		fflush(out.stream);
		error = vcrtc_output_close(&out, error);
	}
	vcrtc_change_free(change);
	vcrtc_model_free(&model);
	return error;
}

static int run_trace(int argc, char **argv)
{
	struct call call = { .raster = UNSET, .frame_raster = UNSET, .source = UNSET };
	const struct cli_option options[] = {
		{ "steps", .flag = &call.steps },
		{ "raster", .number = &call.raster, .min = -VCRTC_MAX_TOTAL,
		  .max = VCRTC_MAX_TOTAL },
		{ "frame-raster", .number = &call.frame_raster, .max = VCRTC_MAX_TOTAL },
		{ "window", .number = &call.window, .min = 1, .max = VCRTC_WINDOWS },
		{ "source", .number = &call.source, .max = VCRTC_SOURCES - 1 },
		{ "frames", .number = &call.frames, .min = 1, .max = 100 },
		CLI_MEMORY_OPTION(&call.chip),
		CLI_MODE_OPTION(&call.chip),
		{ }
	};
	int count = cli_parse(argc, argv, options, 1, 2);
	const char *path = count == 2 ? argv[1] : "-";
	bool vcd = !call.steps && (!strcmp(path, "-") || vcrtc_file_has_extension(path, ".vcd"));

	if (call.steps && count == 2)
		return cli_wrong_call("--steps prints its list, and takes no OUT");
	if (!call.steps && (count < 2 || (!vcd && !vcrtc_file_has_extension(path, ".svg"))))
		return cli_wrong_call("give --steps, or an OUT that ends in .vcd or .svg");
	if (call.raster != UNSET && call.frame_raster != UNSET)
		return cli_wrong_call("give --raster or --frame-raster, not both");
	if (vcd && (call.raster != UNSET || call.frame_raster != UNSET))
		return cli_wrong_call("a VCD holds every raster; choose one for --steps or an SVG");
	if (!vcd && call.frames)
		return cli_wrong_call("--frames is for a VCD");
	if (call.source != UNSET && (!call.steps || call.window))
		return cli_wrong_call("--source is for --steps on the base screen");
	return cli_finish(trace(&call, argv[0], path));
}

const struct cli_command cli_trace = {
	.name = "trace",
	.arguments = "[OPTION...] SCENE OUT.vcd|OUT.svg|--steps",
	.summary = "show a scene's signals, or the microwords that run",
	.help = "Runs a scene's microcode, with no device. OUT.vcd, or \"-\", gets HSYNC, VSYNC,\n"
		"HBDISP, VBDISP, HWDISP and VWDISP for GTKWave or sigrok, high while active.\n"
		"OUT.svg is a timing diagram of one raster and one frame.\n\n"
		"  --steps          list each word that runs on one raster, and what it changes;\n"
		"                   a program that is refused is listed as far as it gets\n"
		"  --raster Y       that raster (0), or the diagram's (the window's middle one),\n"
		"                   from the picture's top\n"
		"  --frame-raster N the same, from the start of vertical sync\n"
		"  --window N       whose HWDISP and VWDISP (1), or whose steps (the base's)\n"
		"  --source N       which of the base screen's sources to step (the first block's)\n"
		"  --frames N       how many frames a VCD holds (2)\n"
		CLI_CHIP_HELP,
	.example = "  vcrtc trace slant.ini signals.vcd\n"
		   "  vcrtc trace slant.ini diagram.svg\n"
		   "  vcrtc trace --steps --raster 100 wobble.ini\n",
	.run = run_trace,
};
