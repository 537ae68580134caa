// SPDX-License-Identifier: GPL-2.0-only
/* The CTA-861 extension of a generated EDID, for a television's timing and for HDR. */
#include "chip/registers/regtable.h"
#include "monitor/edid.h"

#define EXTENSION_CTA		0x02
#define REVISION		3
#define HEADER_SIZE		4
#define UNDERSCANS		BIT(7)
#define ONE_NATIVE_TIMING	1

/* A data block starts with its tag and its length. Tag 7 has a second tag in the next byte. */
#define EXTENDED(size)		(7 << 5 | (1 + (size)))
#define ONE_VIDEO_CODE		(2 << 5 | 1)
#define TAG_CAPABILITY		0
#define TAG_COLORIMETRY		5
#define TAG_HDR			6
#define TAG_PREFERENCES		13

/* The RGB range can be selected, and no format is overscanned. */
#define CAPABILITIES		(BIT(6) | 2 << 2 | 2)

#define BT2020_RGB		BIT(7)
#define DEFAULT_IS_SRGB		BIT(4)
#define STATIC_METADATA_TYPE_1	BIT(0)

/* A luminance's code stands for 50 cd/m² times 2^(code / 32). The step is in units of 2^-30. */
#define LEVEL_SHIFT		16
#define LOWEST_LEVEL		(50ULL << LEVEL_SHIFT)
#define LEVEL_STEP		1097253708

static u64 next_level(u64 level)
{
	return level * LEVEL_STEP >> 30;
}

/* Return the nearest code to @nits, and in @level the luminance that it stands for. */
static u8 luminance_code(u32 nits, u64 *level)
{
	u8 code = 0;

	for (*level = LOWEST_LEVEL; *level + next_level(*level) < (u64)nits << (LEVEL_SHIFT + 1);
	     code++)
		*level = next_level(*level);
	return code;
}

/* The lowest luminance's code stands for (code / 255)² hundredths of the highest, @peak. */
static u8 black_code(u32 min_nits, u64 peak)
{
	const u64 wanted = (u64)min_nits * 510 * 510 << LEVEL_SHIFT;
	u32 code = 0;

	while (code < 255 &&
	       peak * (VCRTC_DECIMAL_ONE / 100) * (2 * code + 1) * (2 * code + 1) < wanted)
		code++;
	return code;
}

static u8 *append(u8 *at, const u8 *bytes, size_t size)
{
	memcpy(at, bytes, size);
	return at + size;
}

static u8 *append_hdr(u8 *at, const struct vcrtc_connector_regs *regs)
{
	u64 peak, average;
	const u8 peak_code = luminance_code(regs->max_nits, &peak);
	const u8 blocks[] = {
		EXTENDED(5), TAG_HDR,
		BIT(VCRTC_EOTF_SDR) | BIT(VCRTC_EOTF_PQ) | BIT(VCRTC_EOTF_HLG),
		STATIC_METADATA_TYPE_1,
		peak_code,
		luminance_code(min(regs->average_nits, regs->max_nits), &average),
		black_code(regs->min_nits, peak),
	};

	return append(at, blocks, sizeof(blocks));
}

void vcrtc_edid_fill_cta(u8 block[VCRTC_EDID_BLOCK_SIZE], u8 code, bool in_base_block,
			 const struct vcrtc_connector_regs *regs)
{
	const u8 video[] = { ONE_VIDEO_CODE, code };
	const u8 preference[] = { EXTENDED(1), TAG_PREFERENCES, code };
	const u8 colours[] = {
		EXTENDED(1), TAG_CAPABILITY, CAPABILITIES,
		EXTENDED(2), TAG_COLORIMETRY, regs->hdr ? BT2020_RGB : 0, DEFAULT_IS_SRGB,
	};
	u8 *at = block + HEADER_SIZE;

	if (code)
		at = append(at, video, sizeof(video));
	if (code && !in_base_block)
		at = append(at, preference, sizeof(preference));
	at = append(at, colours, sizeof(colours));
	if (regs->hdr)
		at = append_hdr(at, regs);
	block[0] = EXTENSION_CTA;
	block[1] = REVISION;
	block[2] = at - block;
	block[3] = UNDERSCANS | (in_base_block ? ONE_NATIVE_TIMING : 0);
}
