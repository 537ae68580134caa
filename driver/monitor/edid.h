/* SPDX-License-Identifier: GPL-2.0-only */
/* Generates the virtual monitor's EDID from the programmed timing. */
#ifndef VCRTC_MONITOR_EDID_H
#define VCRTC_MONITOR_EDID_H

#include "chip/registers/edid_check.h"
#include "chip/registers/regs.h"

#define VCRTC_EDID_GENERATED_SIZE (3 * VCRTC_EDID_BLOCK_SIZE)	/* at most */

/*
 * The resolution of an EDID's clock, and the lowest clock for the base block, both in kHz. EDID
 * parsers treat a detailed timing with a slower clock as invalid data.
 */
#define VCRTC_EDID_CLOCK_STEP	10
#define VCRTC_EDID_MIN_CLOCK	10000

/**
 * struct vcrtc_edid_monitor - what an EDID says of a monitor, apart from its timing
 * @serial: the serial number
 * @width_mm: the width of the picture, up to 2550, or 0 for that of 96 dots to the inch
 * @height_mm: its height, which is 0 only if @width_mm is
 * @regs: the connector's registers, for HDR and variable refresh, or NULL for neither
 */
struct vcrtc_edid_monitor {
	u32 serial;
	u32 width_mm, height_mm;
	const struct vcrtc_connector_regs *regs;
};

/**
 * vcrtc_edid_generate() - generate the EDID of a monitor that prefers a timing
 * @timing: a timing that has passed vcrtc_timing_check()
 * @monitor: the rest of the monitor
 * @edid: receives the EDID
 *
 * If no EDID can express @timing, the EDID has another timing of the same size and rate.
 *
 * Return: the size in bytes. The base block is followed by a CTA-861 extension for HDR or for a
 * television's timing, and by a DisplayID extension if the timing needs one.
 */
u32 vcrtc_edid_generate(const struct vcrtc_timing *timing, const struct vcrtc_edid_monitor *monitor,
			u8 edid[VCRTC_EDID_GENERATED_SIZE]);

/**
 * vcrtc_edid_fill_cta() - write the CTA-861 extension of a generated EDID
 * @block: a zeroed block, which receives all but its checksum
 * @code: CTA-861's code for the preferred timing, or 0
 * @in_base_block: the preferred timing is the base block's detailed timing
 * @regs: the connector's registers
 */
void vcrtc_edid_fill_cta(u8 block[VCRTC_EDID_BLOCK_SIZE], u8 code, bool in_base_block,
			 const struct vcrtc_connector_regs *regs);

#endif
