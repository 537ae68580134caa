// SPDX-License-Identifier: GPL-2.0-only
#include "support/microcode_trial.h"

static void require(bool holds, const char *what, const char *detail)
{
	if (holds)
		return;
	fprintf(stderr, "%s\nlast error: %s\n%s\n", what, vcrtc_last_error(), detail);
	abort();
}

void microcode_round_trip(enum vcrtc_blob_type type, const struct vcrtc_microcode *program)
{
	struct vcrtc_microcode again;
	char *source;

	require(!vcrtc_microcode_disassemble(program, type, &source), "no disassembly", "");
	require(!vcrtc_microcode_assemble(source, strlen(source), type, &again),
		"the disassembly does not assemble", source);
	require(!memcmp(program, &again, sizeof(again)), "it gives other words", source);
	free(source);
}

/* A run ends, and a refusal says where. */
static void run(const struct vcrtc_programs *programs)
{
	static const struct vcrtc_screen screen = {
		.timing = { 1000, 24, 2, 2, 16, 10, 1, 1, 6 }, .rect = { 0, 0, 16, 6 },
	};
	struct vcrtc_microcode code[VCRTC_ASM_PROCESSORS];
	struct vcrtc_bands gate = { }, track = { };
	struct vcrtc_refusal why = { };

	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++) {
		code[i] = programs->code[i];
		if (!programs->present[i])
			vcrtc_microcode_get(NULL, vcrtc_blob_type_of(i), &code[i]);
	}
	if (vcrtc_timing_run(&code[VCRTC_ASM_TIMING], &screen, &gate, NULL, &why) ||
	    vcrtc_display_run(&code[VCRTC_ASM_DISPLAY], &screen, &gate, &track, NULL, &why))
		require(strstr(why.message, "raster") && strstr(why.message, "microaddress"),
			"a refusal does not say where", why.message);
	vcrtc_bands_free(&gate);
	vcrtc_bands_free(&track);
}

bool microcode_trial(const void *bytes, size_t size)
{
	bool binary = vcrtc_programs_are_binary(bytes, size);
	struct vcrtc_programs programs;
	FILE *listing = fopen("/dev/null", "w");
	int error = vcrtc_programs_decode(&programs, "trial", bytes, size, binary ? NULL : listing);

	fclose(listing);
	if (error) {
		require(!strncmp(vcrtc_last_error(), "trial:", strlen("trial:")) &&
			!strstr(vcrtc_last_error(), "trial:0:"), "an error has no place", "");
		return false;
	}
	for (int i = 0; i < VCRTC_ASM_PROCESSORS; i++)
		if (programs.present[i])
			microcode_round_trip(vcrtc_blob_type_of(i), &programs.code[i]);
	run(&programs);
	return true;
}
