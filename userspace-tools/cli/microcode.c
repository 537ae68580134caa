// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc asm and vcrtc disasm: convert between assembler source and microcode. */
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "microcode.h"
#include "output_file.h"

static bool same_file(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && S_ISREG(first.st_mode) &&
	       first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static int write_binary(const struct vcrtc_programs *programs, const char *path)
{
	struct vcrtc_output_file out;
	int error = vcrtc_output_open(&out, path);

	if (error)
		return error;
	vcrtc_programs_pack(programs, out.stream);
	return vcrtc_output_close(&out, 0);
}

static int run_asm(int argc, char **argv)
{
	const char *output = NULL;
	bool listing = false;
	const struct cli_option options[] = {
		{ "output", 'o', .text = &output },
		{ "listing", 'l', .flag = &listing },
		{ }
	};
	struct vcrtc_programs programs;
	int error;

	if (cli_parse(argc, argv, options, 1, 2) == 2) {
		if (output)
			return cli_usage_error("give OUT or --output, not both");
		output = argv[1];
	}
	if (output && same_file(argv[0], output))
		return cli_usage_error("OUT would overwrite SOURCE");
	if (output && !strcmp(output, "-") && (listing || isatty(STDOUT_FILENO)))
		return cli_usage_error("binary microcode needs a file, or a pipe of its own");

	error = vcrtc_programs_read(&programs, argv[0], listing || !output ? stdout : NULL);
	if (!error && output)
		error = write_binary(&programs, output);
	return cli_finish(error);
}

const struct cli_command cli_asm = {
	.name = "asm",
	.arguments = "[--listing] SOURCE [OUT]",
	.summary = "assemble microcode",
	.help = "Assembles a timing program, a display program, or a file that holds both, and\n"
		"writes binary microcode to OUT. With no OUT it prints the listing: each line\n"
		"with its microaddresses and words. \"-\" is standard input, or output.\n\n"
		"Scenes and `vcrtc set microcode.display=FILE` take source as well as binary.\n\n"
		"  -l, --listing      print the listing even when OUT is given\n"
		"  -o, --output OUT   another way to give OUT\n",
	.example = "  vcrtc asm wobble.s\n"
		   "  vcrtc asm wobble.s wobble.vmc\n",
	.run = run_asm,
};

static int read_running(struct vcrtc_programs *programs, enum vcrtc_asm_processor processor,
			bool built_in)
{
	struct vcrtc *device = NULL;
	int error = built_in ? 0 : cli_open(&device);

	/* With no device, fall back to the default program, unless --device asked for one. */
	if (error && (error != -ENODEV || cli_device_index() >= 0))
		return error;
	programs->present[processor] = true;
	error = vcrtc_microcode_get(device, vcrtc_blob_type_of(processor),
				    &programs->code[processor]);
	vcrtc_close(device);
	return error;
}

static int run_disasm(int argc, char **argv)
{
	bool built_in = false;
	const struct cli_option options[] = { { "default", .flag = &built_in }, { } };
	struct vcrtc_programs programs = { };
	int processor = 0, error;

	cli_parse(argc, argv, options, 1, 1);
	while (processor < VCRTC_ASM_PROCESSORS &&
	       strcasecmp(argv[0], vcrtc_asm_machines[processor].name))
		processor++;

	if (processor == VCRTC_ASM_PROCESSORS && built_in)
		return cli_usage_error("--default goes with 'timing' or 'display'");
	if (processor < VCRTC_ASM_PROCESSORS)
		error = read_running(&programs, processor, built_in);
	else
		error = vcrtc_programs_read(&programs, argv[0], NULL);

	for (int i = 0; i < VCRTC_ASM_PROCESSORS && !error; i++) {
		if (!programs.present[i])
			continue;
		if (i && programs.present[i - 1])
			putchar('\n');
		error = vcrtc_microcode_write(stdout, vcrtc_blob_type_of(i), &programs.code[i]);
	}
	return cli_finish(error);
}

const struct cli_command cli_disasm = {
	.name = "disasm",
	.arguments = "[--default] timing|display|FILE",
	.summary = "print microcode as source",
	.help = "With 'timing' or 'display', prints that program as the device runs it, or the\n"
		"default program if there is no device. With FILE, prints the programs in that\n"
		"file, which is binary microcode or source. The output assembles to the same\n"
		"words at the same microaddresses.\n\n"
		"  --default   print the built-in program, whatever the device runs\n",
	.example = "  vcrtc disasm display > mine.s\n"
		   "  vcrtc disasm wobble.vmc\n",
	.run = run_disasm,
};
