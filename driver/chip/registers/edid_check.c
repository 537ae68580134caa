// SPDX-License-Identifier: GPL-2.0-only
/* The check that an EDID must pass before the connector.edid blob accepts it. */
#include "chip/registers/edid_check.h"
#include "chip/registers/refusal.h"

#define BLOCK		VCRTC_EDID_BLOCK_SIZE

const u8 vcrtc_edid_header[8] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };

u8 vcrtc_edid_sum(const u8 *bytes, size_t size)
{
	u8 total = 0;

	while (size--)
		total += *bytes++;
	return total;
}

/*
 * HDMI 2.1 lets the first extension, if it is a CTA block, begin with a count that overrides the
 * one in the base block.
 */
u32 vcrtc_edid_stated_size(const u8 *data, u32 size)
{
	const u8 *cta = data + BLOCK;

	if (size >= 2 * BLOCK && data[VCRTC_EDID_EXTENSIONS] && cta[0] == 0x02 && cta[1] >= 3 &&
	    cta[2] >= 7 && cta[4] >> 5 == 7 && (cta[4] & 0x1f) >= 2 && cta[5] == 0x78 && cta[6])
		return (1 + cta[6]) * BLOCK;
	return (1 + data[VCRTC_EDID_EXTENSIONS]) * BLOCK;
}

int vcrtc_edid_check(const u8 *data, u32 size, struct vcrtc_refusal *why)
{
	const u8 *block;
	u32 blocks;

	if (size < sizeof(vcrtc_edid_header) ||
	    memcmp(data, vcrtc_edid_header, sizeof(vcrtc_edid_header)))
		return vcrtc_refuse_blob(why, VCRTC_BLOB_EDID,
					 "not a binary EDID, which begins with the bytes 00 ff ff ff ff ff ff 00");
	if (size % BLOCK || size > VCRTC_MAX_EDID_SIZE)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_EDID,
					 "the EDID has %u bytes; it must be 1 to %d whole blocks of %d",
					 size, VCRTC_MAX_EDID_SIZE / BLOCK, BLOCK);
	if (data[VCRTC_EDID_VERSION] != 1)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_EDID,
					 "the EDID is of version %u; it must be of version 1",
					 data[VCRTC_EDID_VERSION]);

	for (block = data; block < data + size; block += BLOCK)
		if (vcrtc_edid_sum(block, BLOCK))
			return vcrtc_refuse_blob(why, VCRTC_BLOB_EDID,
						 "block %u of the EDID has checksum 0x%02x; its bytes need 0x%02x",
						 (u32)(block - data) / BLOCK, block[BLOCK - 1],
						 (u8)-vcrtc_edid_sum(block, BLOCK - 1));

	blocks = vcrtc_edid_stated_size(data, size) / BLOCK;
	if (size != blocks * BLOCK)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_EDID,
					 "the EDID has %u bytes, but its count of extensions, %u, needs %u",
					 size, blocks - 1, blocks * BLOCK);
	return 0;
}

int vcrtc_edid_check_blob(const u8 *data, u64 size, struct vcrtc_refusal *why)
{
	if (size > VCRTC_MAX_EDID_SIZE)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_EDID, "it takes at most %u bytes",
					 VCRTC_MAX_EDID_SIZE);
	return vcrtc_edid_is_none(data, size) ? 0 : vcrtc_edid_check(data, size, why);
}
