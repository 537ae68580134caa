// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc set, reset, mode and load, which change a head's registers, and vcrtc save. */
#include "cli.h"
#include "mode.h"
#include "node.h"

#define CHECK_HELP	"  --check     only say whether it would be accepted\n"

/* Tell the user if the new timing cannot run yet, because a DRM master has set another mode. */
static void note_waiting(struct vcrtc *device)
{
	char running[VCRTC_MODE_NAME_SIZE], waiting[VCRTC_MODE_NAME_SIZE];
	struct vcrtc_regs *regs;
	struct vcrtc_info info;

	if (vcrtc_get_info(device, &info, sizeof(info)) || vcrtc_read_regs(device, &regs))
		return;
	vcrtc_mode_name(&info.timing, running);
	vcrtc_mode_name(&regs->timing, waiting);
	if (memcmp(&info.timing, &regs->timing, sizeof(info.timing)))
		fprintf(stderr,
			"vcrtc: a DRM master is showing %s, so %s must wait until the master takes it or ends\n",
			running, waiting);
	vcrtc_regs_put(regs);
}

/*
 * Apply @change unless @error is set. In either case free @change, close @device, and return the
 * exit status.
 */
static int apply_and_close(struct vcrtc *device, struct vcrtc_change *change, int error,
			   bool check, bool sets_timing)
{
	int result;

	vcrtc_print_notes(stderr);
	result = error ?: vcrtc_apply(device, change, check ? VCRTC_COMMIT_TEST_ONLY : 0);
	if (result >= 0 && result & VCRTC_STATUS_MASTER && sets_timing && !check)
		note_waiting(device);
	vcrtc_change_free(change);
	vcrtc_close(device);
	return cli_finish(result);
}

static int run_set(int argc, char **argv)
{
	bool check = false, sets_timing = false;
	const struct cli_option options[] = { { "check", .flag = &check }, { } };
	int count = cli_parse(argc, argv, options, 1, INT_MAX);
	struct vcrtc_change *change = NULL;
	struct vcrtc *device;
	int error;

	for (int i = 0; i < count; i++)
		if (!strchr(argv[i], '=') || *argv[i] == '=')
			return cli_usage_error("'%s' is not NAME=VALUE; quote a value with spaces",
					       argv[i]);

	error = cli_open(&device) ?: vcrtc_change_new(0, &change);
	for (int i = 0; i < count && !error; i++) {
		char *value = argv[i], *name = strsep(&value, "=");

		sets_timing |= !strncasecmp(name, "timing.", strlen("timing.")) ||
			       !strcasecmp(name, "connector.edid");
		error = vcrtc_change_set(change, name, value);
	}
	return apply_and_close(device, change, error, check, sets_timing);
}

const struct cli_command cli_set = {
	.name = "set",
	.arguments = "[--check] NAME=VALUE...",
	.summary = "write registers, pictures, fonts and microcode",
	.help = "All the settings are one transaction: shown together from one vblank on, or\n"
		"refused with nothing changed. Their order does not matter.\n\n"
		"A name is a register, or one of timing.mode, sourceN.image, sourceN.data,\n"
		"sourceN.text, sourceN.font, microcode.timing, microcode.display, connector.edid,\n"
		"connector.modes and memory.contents. The value 'default' resets a mode, a font,\n"
		"a program, an EDID or the modes. 'vcrtc regs --reference' describes them all.\n\n"
		CHECK_HELP,
	.example = "  vcrtc set source1.pitch=4096 source1.image=hills.png lattice.blocks=1\n"
		   "  vcrtc set lattice.columns=320 lattice.blocks='1 0'\n",
	.run = run_set,
};

static int run_reset(int argc, char **argv)
{
	struct vcrtc_change *change = NULL;
	struct vcrtc *device;
	int error;

	cli_parse(argc, argv, NULL, 0, 0);
	error = cli_open(&device) ?: vcrtc_change_new(VCRTC_CHANGE_RESET, &change);
	return apply_and_close(device, change, error, false, false);
}

const struct cli_command cli_reset = {
	.name = "reset",
	.arguments = "",
	.summary = "return to the state after loading the module",
	.help = "Resets every register, the fonts, the microcode, the EDID and the modes, and\n"
		"clears the faults and the refresh memory. The screen then shows source0: the\n"
		"picture of KMS or the console.\n",
	.example = "  vcrtc reset\n",
	.run = run_reset,
};

/* A modeline that is pasted into a shell arrives as many words, so join them again. */
static int set_mode(struct vcrtc_change *change, int count, char **words)
{
	char *mode = NULL;
	size_t size;
	FILE *out = open_memstream(&mode, &size);
	int error;

	if (!out)
		return vcrtc_fail_memory();
	for (int i = 0; i < count; i++)
		fprintf(out, count > 1 && strchr(words[i], ' ') ? "%s\"%s\"" : "%s%s", i ? " " : "",
			words[i]);
	error = fclose(out) ? vcrtc_fail_memory() : vcrtc_change_set(change, "timing.mode", mode);
	free(mode);
	return error;
}

static int run_mode(int argc, char **argv)
{
	int count = cli_parse(argc, argv, NULL, 1, INT_MAX);
	struct vcrtc_change *change = NULL;
	struct vcrtc *device;
	int error;

	error = cli_open(&device) ?: vcrtc_change_new(0, &change) ?: set_mode(change, count, argv);
	return apply_and_close(device, change, error, false, true);
}

const struct cli_command cli_mode = {
	.name = "mode",
	.arguments = "WxH[@HZ] | NAME | MODELINE | default",
	.summary = "set the timing, and with it the monitor's preferred mode",
	.help = "The size is exact, and the rate is 60 Hz unless given. A mode that the loaded\n"
		"EDID lists gets its timing, and one that VESA lists gets VESA's. Any other gets\n"
		"reduced blanking, within 0.1% of the rate. A name such as 720p50, 1080p60 or 4k\n"
		"gets CTA-861's timing. The kernel's video= form is taken too, and a modeline may\n"
		"be as cvt, gtf, Xorg's log or dmesg prints it.\n"
		"If a DRM master has set a mode, that mode keeps running, and the master gets a\n"
		"hotplug event for the new one.\n",
	.example = "  vcrtc mode 376x240@59.94\n"
		   "  vcrtc mode 1080p50\n"
		   "  vcrtc mode Modeline vga 25.175 640 656 752 800 480 490 492 525 -hsync -vsync\n",
	.run = run_mode,
};

static int run_load(int argc, char **argv)
{
	bool check = false;
	const struct cli_option options[] = { { "check", .flag = &check }, { } };
	struct vcrtc_change *change = NULL;
	struct vcrtc *device;
	int error;

	cli_parse(argc, argv, options, 1, 1);
	error = cli_open(&device) ?: vcrtc_change_from_scene(argv[0], &change);
	return apply_and_close(device, change, error, check, true);
}

const struct cli_command cli_load = {
	.name = "load",
	.arguments = "[--check] SCENE",
	.summary = "reset, and program a scene, in one transaction",
	.help = "SCENE is an INI file, or - for standard input. If it is refused, the screen\n"
		"stays as it is.\n\n" CHECK_HELP,
	.example = "  vcrtc load showcase.ini\n",
	.run = run_load,
};

static int run_save(int argc, char **argv)
{
	struct vcrtc *device;
	int error;

	cli_parse(argc, argv, NULL, 1, 1);
	if (!strcmp(argv[0], "-"))
		return cli_usage_error("a scene needs a name, since its memory is saved beside it");
	/* Catch signals, so that one cannot end the save with only some of the files replaced. */
	cli_catch_signals();
	error = cli_open(&device) ?: vcrtc_save(device, argv[0]);
	vcrtc_close(device);
	return cli_finish(error);
}

const struct cli_command cli_save = {
	.name = "save",
	.arguments = "SCENE",
	.summary = "write the registers and the memory as a scene",
	.help = "The whole memory goes to SCENE.mem, and any fonts, microcode and EDID to further\n"
		"files whose names begin with SCENE. Faults are not saved. A failure leaves an\n"
		"older scene as it was.\n",
	.example = "  vcrtc save desk.ini\n",
	.run = run_save,
};
