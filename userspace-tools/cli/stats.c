// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc stats: prints how the memory bus shares out its slots, for a device or for a scene. */
#include "cli.h"
#include "trace/trace.h"

/* One number in the report. */
struct figure {
	const char *group;	/* NULL at the top level; the figures of a group are adjacent */
	const char *name;
	double value;
	const char *meaning;
};

static void print_table(const struct figure *figures, size_t count)
{
	for (const struct figure *figure = figures; figure < figures + count; figure++) {
		char name[32];

		snprintf(name, sizeof(name), "%s%s%s", figure->group ?: "",
			 figure->group ? "." : "", figure->name);
		printf("%-20s %12.15g  %s\n", name, figure->value, figure->meaning);
	}
}

static bool same_group(const struct figure *a, const struct figure *b)
{
	return a->group && b->group && !strcmp(a->group, b->group);
}

static void print_json(const struct figure *figures, size_t count)
{
	puts("{");
	for (size_t i = 0; i < count; i++) {
		const struct figure *figure = &figures[i];
		bool opens = figure->group && (!i || !same_group(figure - 1, figure));
		bool closes = figure->group && (i + 1 == count || !same_group(figure, figure + 1));

		if (opens)
			printf("  \"%s\": {\n", figure->group);
		printf("%s\"%s\": %.15g%s%s\n", figure->group ? "    " : "  ", figure->name,
		       figure->value, closes ? "\n  }" : "", i + 1 < count ? "," : "");
	}
	puts("}");
}

static void print_stats(const struct vcrtc_stats *stats, bool json)
{
	const struct vcrtc_counters *done = &stats->counters;
	u64 share = (stats->slots_draw * 10000 + stats->slots_total / 2) / stats->slots_total;
	const struct figure figures[] = {
		{ "slots", "total", stats->slots_total, "slots in a frame" },
		{ "slots", "display", stats->slots_display, "of them, taken by the display" },
		{ "slots", "draw", stats->slots_draw, "of them, left to drawing" },
		{ "slots", "draw_percent", share / 100.0, "% of all slots left to drawing" },
		{ "slots", "refresh", stats->slots_refresh, "refresh cycles, which take no slot" },
		{ "cycle", "slots", stats->cycle_slots, "slots in a display cycle" },
		{ "cycle", "least_draw", stats->cycle_least_draw,
		  "fewest slots that a cycle leaves to drawing" },
		{ NULL, "memory_cycle_ns", (stats->memory_cycle_ps + 500) / 1000,
		  "ns that a bank has for one access" },
		{ NULL, "memory_cycle_ps", stats->memory_cycle_ps, "the same in ps" },
		{ NULL, "frame_ns", stats->frame_ns, "ns in a frame" },
		{ "lattice", "blocks", stats->blocks, "blocks on the base screen" },
		{ "lattice", "starts", stats->starts, "start addresses that they use" },
		{ "draw", "queued", stats->queued, "batches not yet finished" },
		{ "draw", "commands", done->commands, "commands run since reset" },
		{ "draw", "pixels", done->pixels, "pixels written" },
		{ "draw", "reads", done->reads, "slots used to read" },
		{ "draw", "writes", done->writes, "slots used to write" },
		{ "draw", "stretches", done->stretches,
		  "cycles spent waiting for a bank, while paced" },
		{ "draw", "bus_ns", done->bus_ns, "ns that the slots took, while paced" },
		{ "glyph", "masks", done->glyph_masks, "mask settings of the glyph writer" },
		{ "glyph", "writes", done->glyph_writes, "bytes that it wrote" },
		{ "glyph", "write_address", done->glyph_write_address,
		  "where its last glyph began, by columns" },
		{ "glyph", "read_address", done->glyph_read_address, "the same byte, by rows" },
	};

	(json ? print_json : print_table)(figures, ARRAY_SIZE(figures));
}

struct stats_args {
	bool json;
	const char *script;
	s64 source, raster;	/* -1 if not given */
	struct cli_chip chip;
};

static int report_model(struct vcrtc_model *model, const struct stats_args *args)
{
	struct vcrtc_stats stats = { };

	if (args->raster >= 0)
		return vcrtc_cycles_write(model->plan, args->raster, stdout);

	if (args->script) {
		struct vcrtc_script *script;
		int error = vcrtc_script_read(args->script, &script) ?:
			    vcrtc_model_draw(model, args->source, script, &stats.counters);

		vcrtc_script_free(script);
		if (error)
			return error;
	}
	if (vcrtc_bus_stats(model->plan, &stats))
		return vcrtc_fail_memory();
	print_stats(&stats, args->json);
	return 0;
}

static int report_scene(const char *path, const struct stats_args *args)
{
	struct vcrtc_model model;
	int error = vcrtc_model_load(&model, path, args->chip.memory_mb, args->chip.mode);

	if (error)
		return error;
	error = report_model(&model, args);
	vcrtc_model_free(&model);
	return error;
}

static int report_device(bool json)
{
	struct vcrtc_stats stats;
	struct vcrtc *device;
	int error = cli_open(&device);

	if (error)
		return error;
	error = vcrtc_get_stats(device, &stats, sizeof(stats));
	if (!error)
		print_stats(&stats, json);
	vcrtc_close(device);
	return error;
}

static int run(int argc, char **argv)
{
	struct stats_args args = { .source = -1, .raster = -1 };
	const struct cli_option options[] = {
		{ "json", .flag = &args.json },
		{ "draw", .text = &args.script },
		{ "source", 's', .number = &args.source, .max = VCRTC_SOURCES - 1 },
		{ "raster", .number = &args.raster, .max = VCRTC_MAX_TOTAL - 1 },
		CLI_MEMORY_OPTION(&args.chip),
		CLI_MODE_OPTION(&args.chip),
		{ }
	};
	int count = cli_parse(argc, argv, options, 0, 1);

	if (args.script ? args.source < 0 : args.source >= 0)
		return cli_usage_error("--draw and --source go together");
	if (args.raster >= 0 && (args.json || args.script))
		return cli_usage_error("--raster goes with neither --json nor --draw");
	if (count)
		return cli_finish(report_scene(argv[0], &args));
	if (args.script || args.raster >= 0 || args.chip.memory_mb || args.chip.mode)
		return cli_usage_error("every option but --json needs a SCENE");
	return cli_finish(report_device(args.json));
}

const struct cli_command cli_stats = {
	.name = "stats",
	.arguments = "[SCENE] [--json] [--draw SCRIPT --source N] [--raster Y]",
	.summary = "show how the memory bus divides its time",
	.help = "Reports the slots that the arbiter gives out in a frame, and what the drawing\n"
		"processor has done since the last reset. With a SCENE it needs no device.\n\n"
		"  --json           print JSON, with slots.draw as {\"slots\": {\"draw\": ...}}\n\n"
		"With a SCENE:\n"
		"  --draw SCRIPT    run this draw script first\n"
		"  -s, --source N   the source that the script draws in\n"
		"  --raster Y       list the cycles of raster Y while a fill is drawn, with the\n"
		"                   banks in use and the user of each slot: B the base screen,\n"
		"                   1 to 6 a window, d drawing, . lost to a busy bank\n"
		CLI_CHIP_HELP,
	.example = "  vcrtc stats\n"
		   "  vcrtc stats scene.ini --json\n",
	.run = run,
};
