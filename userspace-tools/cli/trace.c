// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc trace: writes a scene's signals as VCD or SVG, or lists the microwords of one raster. */
#include "cli.h"
#include "file.h"
#include "output_file.h"
#include "trace/trace.h"

#define UNSET		S32_MIN
#define DEFAULT_FRAMES	2

struct trace_args {
	struct cli_chip chip;
	bool steps;
	s64 raster, frame_raster, window, source, frames;
};

static struct vcrtc_raster chosen_raster(const struct trace_args *args)
{
	if (args->frame_raster != UNSET)
		return (struct vcrtc_raster){ args->frame_raster, true };
	return (struct vcrtc_raster){ args->raster == UNSET ? 0 : args->raster, false };
}

static int write_steps(const struct trace_args *args, const struct vcrtc_model *model,
		       const struct vcrtc_change *change, FILE *out)
{
	const struct vcrtc_steps steps = { chosen_raster(args), args->window, args->source };

	return vcrtc_steps_write(model, change, &steps, out);
}

static int write_signals(const struct trace_args *args, const struct vcrtc_plan *plan, bool svg,
			 FILE *out)
{
	struct vcrtc_signals signals;
	int raster = -1, error;

	if (args->raster != UNSET || args->frame_raster != UNSET) {
		raster = vcrtc_raster_in_frame(chosen_raster(args), &plan->layout.timing);
		if (raster < 0)
			return raster;
	}
	error = vcrtc_signals_record(&signals, plan, args->window ?: VCRTC_SCREEN_WINDOW1);
	if (!error && svg)
		vcrtc_signals_write_svg(&signals, raster, out);
	else if (!error)
		vcrtc_signals_write_vcd(&signals, args->frames ?: DEFAULT_FRAMES, out);
	vcrtc_signals_free(&signals);
	return error;
}

static int trace(const struct trace_args *args, const char *scene, const char *path)
{
	struct vcrtc_change *change = NULL;
	struct vcrtc_output_file out;
	struct vcrtc_model model;
	int error;

	error = vcrtc_model_init(&model, args->chip.memory_mb, args->chip.mode) ?:
		vcrtc_change_from_scene(scene, &change) ?: vcrtc_output_open(&out, path);
	if (!error) {
		if (args->steps)
			error = write_steps(args, &model, change, out.stream);
		else
			error = vcrtc_model_apply(&model, change) ?:
				write_signals(args, model.plan,
					      vcrtc_file_has_extension(path, ".svg"), out.stream);
		/* Flush, so that the steps appear before any error message. */
		fflush(out.stream);
		error = vcrtc_output_close(&out, error);
	}
	vcrtc_change_free(change);
	vcrtc_model_free(&model);
	return error;
}

static int run_trace(int argc, char **argv)
{
	struct trace_args args = { .raster = UNSET, .frame_raster = UNSET, .source = UNSET };
	const struct cli_option options[] = {
		{ "steps", .flag = &args.steps },
		{ "raster", .number = &args.raster, .min = -VCRTC_MAX_TOTAL,
		  .max = VCRTC_MAX_TOTAL },
		{ "frame-raster", .number = &args.frame_raster, .max = VCRTC_MAX_TOTAL },
		{ "window", .number = &args.window, .min = 1, .max = VCRTC_WINDOWS },
		{ "source", .number = &args.source, .max = VCRTC_SOURCES - 1 },
		{ "frames", .number = &args.frames, .min = 1, .max = 100 },
		CLI_MEMORY_OPTION(&args.chip),
		CLI_MODE_OPTION(&args.chip),
		{ }
	};
	int count = cli_parse(argc, argv, options, 1, 2);
	const char *path = count == 2 ? argv[1] : "-";
	bool vcd = !args.steps && (!strcmp(path, "-") || vcrtc_file_has_extension(path, ".vcd"));

	if (args.steps && count == 2)
		return cli_usage_error("--steps prints its list, and takes no OUT");
	if (!args.steps && (count < 2 || (!vcd && !vcrtc_file_has_extension(path, ".svg"))))
		return cli_usage_error("give --steps, or an OUT that ends in .vcd or .svg");
	if (args.raster != UNSET && args.frame_raster != UNSET)
		return cli_usage_error("give --raster or --frame-raster, not both");
	if (vcd && (args.raster != UNSET || args.frame_raster != UNSET))
		return cli_usage_error("a VCD has every raster; choose one for --steps or an SVG");
	if (!vcd && args.frames)
		return cli_usage_error("--frames is for a VCD");
	if (args.source != UNSET && (!args.steps || args.window))
		return cli_usage_error("--source is for --steps on the base screen");
	return cli_finish(trace(&args, argv[0], path));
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
		"  --raster Y       the raster to list or draw, counted from the picture's top;\n"
		"                   by default 0 for --steps, and the window's middle for an SVG\n"
		"  --frame-raster N like --raster, but counted from the start of vertical sync\n"
		"  --window N       the window that HWDISP and VWDISP belong to (1); with --steps,\n"
		"                   list this window instead of the base screen\n"
		"  --source N       with --steps, the source of the base screen to list; by\n"
		"                   default that of the first block\n"
		"  --frames N       how many frames a VCD holds (2)\n"
		CLI_CHIP_HELP,
	.example = "  vcrtc trace slant.ini signals.vcd\n"
		   "  vcrtc trace slant.ini diagram.svg\n"
		   "  vcrtc trace --steps --raster 100 wobble.ini\n",
	.run = run_trace,
};
