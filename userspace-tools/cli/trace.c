// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc trace: writes a scene's signals and bus accesses, or lists the microwords of one raster. */
#include "cli.h"
#include "file.h"
#include "output_file.h"
#include "trace/trace.h"

#define UNSET		S32_MIN
#define VCD_FRAMES	2

enum output { STEPS, VCD, SVG, CSV, UNKNOWN };

struct trace_args {
	struct cli_scene scene;
	enum output output;
	bool no_bus, no_signals;
	s64 raster, frame_raster, dot, window, frames;
};

static bool has_raster(const struct trace_args *args)
{
	return args->raster != UNSET || args->frame_raster != UNSET;
}

static struct vcrtc_raster chosen_raster(const struct trace_args *args)
{
	if (args->frame_raster != UNSET)
		return (struct vcrtc_raster){ args->frame_raster, true };
	return (struct vcrtc_raster){ args->raster == UNSET ? 0 : args->raster, false };
}

static int write_steps(const struct trace_args *args, const struct vcrtc_model *model, FILE *out)
{
	const struct vcrtc_steps steps = { chosen_raster(args), args->window, args->scene.source };

	return vcrtc_steps_write(model, args->scene.change, &steps, out);
}

/* The signals can be traced in a frame of any size, so a large one only loses the bus. */
static bool shows_bus(const struct trace_args *args, const struct vcrtc_plan *plan)
{
	if (args->no_bus)
		return false;
	if (!vcrtc_bus_check_size(&plan->regs->bus, &plan->layout.timing, NULL))
		return true;
	fprintf(stderr, "vcrtc: leaving the bus out, since the frame has over %u dots or slots\n",
		VCRTC_MAX_EXACT);
	return false;
}

static int write_diagram(const struct trace_args *args, const struct vcrtc_bus_trace *trace,
			 FILE *out)
{
	const struct vcrtc_timing *timing = &trace->model->plan->layout.timing;
	struct vcrtc_diagram diagram = { args->window ?: VCRTC_SCREEN_WINDOW1, -1, -1,
					 args->no_signals };

	if (has_raster(args)) {
		diagram.raster = vcrtc_raster_in_frame(chosen_raster(args), timing);
		if (diagram.raster < 0)
			return diagram.raster;
	}
	if (args->dot >= timing->hc)
		return vcrtc_fail(-EINVAL, "there is no dot %lld; a raster has 0 to %d", args->dot,
				  timing->hc - 1);
	if (args->no_signals || shows_bus(args, trace->model->plan))
		diagram.x = args->dot == UNSET ? 0 : args->dot;
	return vcrtc_trace_write_svg(trace, &diagram, out);
}

static int write_frames(const struct trace_args *args, struct vcrtc_model *model, FILE *out)
{
	const struct vcrtc_bus_trace trace = {
		.model = model,
		.script = args->scene.script,
		.source = args->scene.source,
		.frames = args->frames ?: args->output == VCD ? VCD_FRAMES : 1,
	};

	if (args->output == CSV)
		return vcrtc_trace_write_csv(&trace, out);
	if (args->output == SVG)
		return write_diagram(args, &trace, out);
	return vcrtc_trace_write_vcd(&trace, args->window ?: VCRTC_SCREEN_WINDOW1,
				     shows_bus(args, model->plan), out);
}

static int trace(struct trace_args *args, const char *scene, const char *path)
{
	struct vcrtc_output_file out;
	struct vcrtc_model model;
	int error;

	error = vcrtc_model_init(&model, args->scene.chip.memory_mb, args->scene.chip.mode) ?:
		cli_scene_read(&args->scene, scene) ?: vcrtc_output_open(&out, path);
	if (!error) {
		if (args->output == STEPS)
			error = write_steps(args, &model, out.stream);
		else
			error = vcrtc_model_apply(&model, args->scene.change) ?:
				write_frames(args, &model, out.stream);
		/* Flush, so that the steps appear before any error message. */
		fflush(out.stream);
		error = vcrtc_output_close(&out, error);
	}
	cli_scene_free(&args->scene);
	vcrtc_model_free(&model);
	return error;
}

static enum output output_of(const char *path)
{
	if (!strcmp(path, "-") || vcrtc_file_has_extension(path, ".vcd"))
		return VCD;
	if (vcrtc_file_has_extension(path, ".svg"))
		return SVG;
	return vcrtc_file_has_extension(path, ".csv") ? CSV : UNKNOWN;
}

/* Return what is wrong with the combination of options, or NULL. */
static const char *find_misuse(const struct trace_args *args)
{
	const bool diagram = args->output == SVG || args->output == VCD;
	const struct cli_scene *scene = &args->scene;

	if (args->output == UNKNOWN)
		return "give --steps, or an OUT that ends in .csv, .vcd or .svg";
	if (args->raster != UNSET && args->frame_raster != UNSET)
		return "give --raster or --frame-raster, not both";
	if (has_raster(args) && (args->output == VCD || args->output == CSV))
		return "a VCD or a CSV has every raster; choose one for --steps or an SVG";
	if (args->frames && args->output != VCD && args->output != CSV)
		return "--frames is for a VCD or a CSV";
	if ((args->dot != UNSET || args->no_signals) && (args->output != SVG || args->no_bus))
		return "--dot and --no-signals are for the bus in an SVG";
	if (args->no_bus && (!diagram || scene->script_path))
		return "--no-bus is for a VCD or an SVG without --draw";
	if (args->output == CSV && args->window)
		return "a CSV has every window; choose one for a VCD, an SVG or --steps";
	if (args->output == STEPS && scene->script_path)
		return "--draw does not go with --steps";
	if (scene->script_path && scene->source < 0)
		return "--draw and --source go together";
	if (scene->source >= 0 && !scene->script_path && (args->output != STEPS || args->window))
		return "--source is for --draw, or for --steps on the base screen";
	return NULL;
}

static int run_trace(int argc, char **argv)
{
	struct trace_args args = {
		.scene.source = -1, .raster = UNSET, .frame_raster = UNSET, .dot = UNSET,
	};
	bool steps = false;
	const struct cli_option options[] = {
		{ "steps", .flag = &steps },
		{ "raster", .number = &args.raster, .min = -VCRTC_MAX_TOTAL,
		  .max = VCRTC_MAX_TOTAL },
		{ "frame-raster", .number = &args.frame_raster, .max = VCRTC_MAX_TOTAL },
		{ "dot", .number = &args.dot, .max = VCRTC_MAX_TOTAL },
		{ "window", .number = &args.window, .min = 1, .max = VCRTC_WINDOWS },
		{ "frames", .number = &args.frames, .min = 1, .max = 100 },
		{ "no-bus", .flag = &args.no_bus },
		{ "no-signals", .flag = &args.no_signals },
		CLI_DRAW_OPTION(&args.scene),
		CLI_SOURCE_OPTION(&args.scene),
		CLI_EXACT_OPTION(&args.scene),
		CLI_PACED_OPTION(&args.scene),
		CLI_MEMORY_OPTION(&args.scene.chip),
		CLI_MODE_OPTION(&args.scene.chip),
		{ }
	};
	int count = cli_parse(argc, argv, options, 1, 2);

	if (steps && count == 2)
		return cli_usage_error("--steps prints its list, and takes no OUT");
	args.output = steps ? STEPS : count == 2 ? output_of(argv[1]) : UNKNOWN;
	if (find_misuse(&args))
		return cli_usage_error("%s", find_misuse(&args));
	return cli_finish(trace(&args, argv[0], steps ? "-" : argv[1]));
}

const struct cli_command cli_trace = {
	.name = "trace",
	.arguments = "[OPTION...] SCENE OUT.vcd|OUT.svg|OUT.csv|--steps",
	.summary = "show a scene's signals, its bus, or the microwords that run",
	.help = "Runs a scene with no device. OUT.vcd, or \"-\", gets the sync and display\n"
		"signals, the slots, the banks and the fetch buffers, for GTKWave or sigrok.\n"
		"OUT.svg is a timing diagram of a frame, a raster, and the bus in a few cycles.\n"
		"OUT.csv lists every access to the memory, with its time and its data.\n\n"
		"  --steps          list each word that runs on one raster, and what it changes;\n"
		"                   a program that is refused is listed as far as it gets\n"
		"  --raster Y       the raster to list or draw, counted from the picture's top;\n"
		"                   by default 0, or the window's middle in an SVG with no --draw\n"
		"  --frame-raster N like --raster, but counted from the start of vertical sync\n"
		"  --dot X          where on that raster the SVG shows the bus (0)\n"
		"  --window N       the window that HWDISP and VWDISP belong to (1); with --steps,\n"
		"                   list this window instead of the base screen\n"
		"  --frames N       how many frames a VCD (2) or a CSV (1) holds\n"
		"  --no-bus         leave the bus out of a VCD or an SVG; not with --draw\n"
		"  --no-signals     draw only the bus in an SVG\n"
		CLI_SCENE_HELP
		"  -s, --source N   the source that the script draws in; with --steps, the source\n"
		"                   of the base screen to list, by default that of the first block\n"
		CLI_CHIP_HELP,
	.example = "  vcrtc trace slant.ini signals.vcd\n"
		   "  vcrtc trace slant.ini diagram.svg\n"
		   "  vcrtc trace --exact --draw banks.draw --source 1 banks.ini accesses.csv\n"
		   "  vcrtc trace --steps --raster 100 wobble.ini\n",
	.run = run_trace,
};
