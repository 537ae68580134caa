// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into the parser of modes and their lists, which also runs in the kernel. */
#include "chip/registers/timing.h"
#include "monitor/edid.h"
#include "monitor/modes.h"

static void check(const struct vcrtc_timing *timing)
{
	const struct vcrtc_connector_regs regs = { .hdr = 1, .vrr = VCRTC_VRR(48, 144) };
	u8 edid[VCRTC_EDID_GENERATED_SIZE];
	u32 size;

	if (vcrtc_timing_check(timing, NULL))
		abort();
	size = vcrtc_edid_generate(timing, &(struct vcrtc_edid_monitor){ .regs = &regs }, edid);
	if (vcrtc_edid_check(edid, size, NULL))
		abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct vcrtc_timing modes[VCRTC_MAX_MODES];
	char *text = strndup((const char *)bytes, size);
	struct vcrtc_refusal why;

	if (!vcrtc_mode_parse(text, modes, &why))
		check(modes);
	for (int i = vcrtc_mode_list_parse((const char *)bytes, size, modes, &why); i > 0; i--)
		check(&modes[i - 1]);
	free(text);
	return 0;
}
