// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer's way into the reader of EDID files, and into the driver's reading of their timings. */
#include "chip/registers/edid_timings.h"
#include "chip/registers/timing.h"
#include "edid_file.h"
#include "monitor/modes.h"
#include "support/files.h"

/* The checksums are put right, since the fuzzer would seldom find them. */
static void read_timings(const u8 *bytes, size_t size)
{
	struct vcrtc_bytes *edid = malloc(sizeof(*edid) + size);
	struct vcrtc_timing timing;

	edid->size = size;
	memcpy(edid->data, bytes, size);
	for (u8 *block = edid->data; edid->data + size - block >= VCRTC_EDID_BLOCK_SIZE;
	     block += VCRTC_EDID_BLOCK_SIZE)
		block[VCRTC_EDID_BLOCK_SIZE - 1] -= vcrtc_edid_sum(block, VCRTC_EDID_BLOCK_SIZE);

	vcrtc_edid_check(edid->data, size, NULL);
	if (vcrtc_edid_preferred(edid->data, size, &timing) &&
	    (vcrtc_timing_check(&timing, NULL) ||
	     !vcrtc_edid_mode_timing(edid, timing.hbw, timing.vbw, 0, &timing)))
		abort();
	if (vcrtc_edid_mode_timing(edid, 1152, 864, 0, &timing) &&
	    vcrtc_timing_check(&timing, NULL))
		abort();
	free(edid);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct vcrtc_buffer edid;

	files_write("edid.input", bytes, size);
	if (!vcrtc_edid_file_read("edid.input", true, &edid))
		read_timings(edid.data, edid.size);
	free(edid.data);
	return 0;
}
