// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc get and vcrtc regs: print the values and names of registers. */
#include "cli.h"
#include "node.h"
#include "reference.h"
#include "value.h"

static int run_get(int argc, char **argv)
{
	int count = cli_parse(argc, argv, NULL, 1, INT_MAX);
	struct vcrtc_regs *regs = NULL;
	struct vcrtc_key key;
	struct vcrtc *device;
	int error;

	error = cli_open(&device);
	for (int i = 0; i < count && !error; i++)
		error = vcrtc_key_find(argv[i], &key);
	error = error ?: vcrtc_read_regs(device, &regs);
	for (int i = 0; i < count && !error; i++) {
		error = vcrtc_key_find(argv[i], &key) ?: vcrtc_key_print(stdout, regs, key);
		if (!error)
			putchar('\n');
	}
	vcrtc_regs_put(regs);
	vcrtc_close(device);
	return cli_finish(error);
}

const struct cli_command cli_get = {
	.name = "get",
	.arguments = "NAME...",
	.summary = "print a register's value, without its name",
	.help = "Prints decimal numbers, on and off, lower-case names, #rrggbb, and lists with\n"
		"spaces. Several names are read together, and printed one to a line. timing.mode\n"
		"is WxH@HZ. A font, a program or the EDID is 'default' or 'custom', and the EDID\n"
		"may be 'none'. connector.modes is 'default', or a list with commas.\n",
	.example = "  vcrtc get source1.pan_x\n",
	.run = run_get,
};

/* Print the registers of @section, or every register if @section is 0. */
static void print_section(const struct vcrtc_regs *regs, u32 section)
{
	char name[VCRTC_REG_NAME_SIZE];
	u32 id;

	for (id = vcrtc_reg_next(0); id; id = vcrtc_reg_next(id)) {
		if (section && vcrtc_section_of(id) != section)
			continue;
		vcrtc_reg_name(id, name);
		printf("%s = ", name);
		vcrtc_key_print(stdout, regs, (struct vcrtc_key){ VCRTC_KEY_REGISTER, id });
		putchar('\n');
	}
}

static int print_regs(int count, char **sections)
{
	struct vcrtc_regs *regs = NULL;
	struct vcrtc *device;
	u32 section;
	int error;

	error = cli_open(&device) ?: vcrtc_read_regs(device, &regs);
	if (!error && !count)
		print_section(regs, 0);
	for (int i = 0; i < count && !error; i++) {
		error = vcrtc_section_find(sections[i], &section);
		if (!error)
			print_section(regs, section);
	}
	vcrtc_regs_put(regs);
	vcrtc_close(device);
	return error;
}

static void print_names(void)
{
	char name[VCRTC_REG_NAME_SIZE];
	struct vcrtc_key key = { };

	while (vcrtc_key_next(&key)) {
		vcrtc_key_name(key, name);
		puts(name);
	}
}

static int run_regs(int argc, char **argv)
{
	bool names = false, reference = false;
	const struct cli_option options[] = {
		{ "names", .flag = &names },
		{ "reference", .flag = &reference },
		{ }
	};
	int count = cli_parse(argc, argv, options, 0, INT_MAX);

	if (names + reference + !!count > 1)
		return cli_usage_error("give only one of SECTION, --names and --reference");
	if (reference)
		return cli_finish(cli_print_reference());
	if (!names)
		return cli_finish(print_regs(count, argv));
	print_names();
	return CLI_DONE;
}

const struct cli_command cli_regs = {
	.name = "regs",
	.arguments = "[SECTION...] | --names | --reference",
	.summary = "list the registers and their values",
	.help = "Prints NAME = VALUE for every register, or for those of the given sections.\n"
		"The options need no device:\n\n"
		"  --names       every name that 'vcrtc set' takes\n"
		"  --reference   the range, reset value and meaning of each name\n",
	.example = "  vcrtc regs timing window1\n",
	.run = run_regs,
};
