// SPDX-License-Identifier: GPL-2.0-only
/* Walks an EDID's base block, and its CTA-861 and DisplayID extensions, to find their timings. */
#include "chip/registers/cta.h"
#include "chip/registers/edid_timings.h"

#define BLOCK			VCRTC_EDID_BLOCK_SIZE
#define DESCRIPTOR		VCRTC_EDID_DESCRIPTOR_SIZE

#define DETAILED_INTERLACED	BIT(7)

#define EXTENSION_CTA		0x02
#define CTA_VIDEO		2
#define CTA_VENDOR		3
#define CTA_EXTENDED		7
#define CTA_PREFERENCES		13
#define CTA_VIDEO_420		14

/* In the list of preferences, this plus N stands for the Nth detailed timing, up to the 16th. */
#define REFERENCE_DETAILED	128
#define REFERENCED_TIMINGS	16

#define HDMI_LATENCY		BIT(7)
#define HDMI_INTERLACED_LATENCY	BIT(6)
#define HDMI_VIDEO		BIT(5)

#define EXTENSION_DISPLAYID	0x70
#define DISPLAYID_TYPE_1	0x03
#define DISPLAYID_TYPE_7	0x22
#define DISPLAYID_CTA		0x81
#define DISPLAYID_TIMING_SIZE	20
#define DISPLAYID_PREFERRED	BIT(7)
#define DISPLAYID_INTERLACED	BIT(4)

/* How strongly the monitor prefers a timing. Lower is stronger. */
enum rank {
	MARKED,
	LISTED,			/* the position in the list of preferences is added */
	FIRST_DETAILED = LISTED + BLOCK,
	OTHER,			/* the largest of these wins; in the other ranks, the first does */
	NO_RANK,
};

struct walk {
	void (*visit)(void *context, const struct vcrtc_timing *timing);	/* may be NULL */
	void *context;
	u32 detailed_count;

	const u8 *preferences;
	u32 preference_count;
	struct vcrtc_timing best;
	u32 best_rank;
};

/* @reference is the number by which the list of preferences would name @timing, or 0. */
static void found(struct walk *walk, struct vcrtc_timing timing, u32 rank, u8 reference)
{
	u32 i;

	if (vcrtc_timing_check(&timing, NULL))
		return;
	if (walk->visit)
		walk->visit(walk->context, &timing);
	for (i = 0; reference && i < walk->preference_count; i++)
		if (walk->preferences[i] == reference)
			rank = min(rank, LISTED + i);
	if (rank < walk->best_rank || (rank == OTHER && walk->best_rank == OTHER &&
				       timing.hbw * timing.vbw > walk->best.hbw * walk->best.vbw)) {
		walk->best = timing;
		walk->best_rank = rank;
	}
}

/* Some monitors state a sync that runs past the blanking. DRM cuts it short, and so does this. */
static bool set_blanking(struct vcrtc_blanking *blanking, u32 blank, u32 front, u32 sync,
			 bool positive)
{
	if (blank > U16_MAX || front >= blank || !sync)
		return false;
	sync = min(sync, blank - front);
	*blanking = (struct vcrtc_blanking){ front, sync, blank - front - sync, positive };
	return true;
}

static u32 little16(const u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static void read_detailed(struct walk *walk, const u8 *d)
{
	struct vcrtc_mode mode = {
		.clock = little16(d) * 10,
		.width = d[2] | d[4] >> 4 << 8,
		.height = d[5] | d[7] >> 4 << 8,
	};

	if (!mode.clock)
		return;
	walk->detailed_count++;
	if (!(d[17] & DETAILED_INTERLACED) &&
	    set_blanking(&mode.h, d[3] | (d[4] & 0xf) << 8, d[8] | d[11] >> 6 << 8,
			 d[9] | (d[11] >> 4 & 3) << 8, d[17] & BIT(1)) &&
	    set_blanking(&mode.v, d[6] | (d[7] & 0xf) << 8, d[10] >> 4 | (d[11] >> 2 & 3) << 4,
			 (d[10] & 0xf) | (d[11] & 3) << 4, d[17] & BIT(2)))
		found(walk, vcrtc_timing_of(&mode),
		      walk->detailed_count == 1 ? FIRST_DETAILED : OTHER,
		      walk->detailed_count > REFERENCED_TIMINGS ?
		      0 : REFERENCE_DETAILED + walk->detailed_count);
}

static void read_code(struct walk *walk, u8 code)
{
	const struct vcrtc_mode *mode = vcrtc_cta_mode(code);

	if (!mode)
		return;
	found(walk, vcrtc_timing_of(mode), OTHER, code);
	found(walk, vcrtc_cta_other_timing(mode), NO_RANK, 0);
}

/* With the codes up to 64, the high bit marks a native format. */
static void read_codes(struct walk *walk, const u8 *codes, u32 count)
{
	for (; count; count--, codes++)
		read_code(walk, *codes > 128 && *codes <= 128 + 64 ? *codes - 128 : *codes);
}

/* HDMI 1.4 has four codes of its own for 4K, after fields that may be absent. */
static void read_hdmi(struct walk *walk, const u8 *data, u32 size)
{
	static const u8 cta_codes[] = { 0, 95, 94, 93, 98 };
	u32 at, count;

	if (size < 10 || memcmp(data, "\x03\x0c\x00", 3) || !(data[7] & HDMI_VIDEO))
		return;
	at = 9 + (data[7] & HDMI_LATENCY ? 2 : 0) + (data[7] & HDMI_INTERLACED_LATENCY ? 2 : 0);
	for (count = at < size ? data[at] >> 5 : 0; count && ++at < size; count--)
		if (data[at] < ARRAY_SIZE(cta_codes))
			read_code(walk, cta_codes[data[at]]);
}

static void read_cta_blocks(struct walk *walk, const u8 *at, const u8 *end)
{
	while (at < end && (*at & 0x1f) < end - at) {
		const u32 tag = *at >> 5, size = *at & 0x1f;
		const u8 *data = at + 1;

		if (tag == CTA_VIDEO) {
			read_codes(walk, data, size);
		} else if (tag == CTA_VENDOR) {
			read_hdmi(walk, data, size);
		} else if (tag == CTA_EXTENDED && size && *data == CTA_VIDEO_420) {
			read_codes(walk, data + 1, size - 1);
		} else if (tag == CTA_EXTENDED && size && *data == CTA_PREFERENCES) {
			walk->preferences = data + 1;
			walk->preference_count = size - 1;
		}
		at = data + size;
	}
}

/* Byte 2 says where the data blocks end and the detailed timings begin. */
static void read_cta(struct walk *walk, const u8 *block)
{
	u32 at = block[2];

	if (at < 4 || at >= BLOCK)
		return;
	if (block[1] >= 3)
		read_cta_blocks(walk, block + 4, block + at);
	for (; at + DESCRIPTOR < BLOCK; at += DESCRIPTOR)
		read_detailed(walk, block + at);
}

/* DisplayID stores each number less 1. */
static bool read_displayid_axis(const u8 *d, u16 *active, struct vcrtc_blanking *blanking)
{
	*active = little16(d) + 1;
	return set_blanking(blanking, little16(d + 2) + 1, (little16(d + 4) & 0x7fff) + 1,
			    little16(d + 6) + 1, d[5] & BIT(7));
}

/* Type VII's clock is in kHz and type I's in tens. Revision 2 of type VII has no preferred bit. */
static void read_displayid_timings(struct walk *walk, const u8 *block)
{
	const bool type_7 = block[0] == DISPLAYID_TYPE_7;
	const bool marks = !type_7 || (block[1] & 7) < 2;
	const u32 step = DISPLAYID_TIMING_SIZE + (type_7 ? block[1] >> 4 & 7 : 0);
	u32 at;

	for (at = 0; at + step <= block[2]; at += step) {
		const u8 *d = block + 3 + at;
		struct vcrtc_mode mode = {
			.clock = ((little16(d) | d[2] << 16) + 1) * (type_7 ? 1 : 10),
		};

		if (!(d[3] & DISPLAYID_INTERLACED) &&
		    read_displayid_axis(d + 4, &mode.width, &mode.h) &&
		    read_displayid_axis(d + 12, &mode.height, &mode.v))
			found(walk, vcrtc_timing_of(&mode),
			      marks && d[3] & DISPLAYID_PREFERRED ? MARKED : OTHER, 0);
	}
}

/* A data block is a tag, a revision, a length, and that many bytes. */
static void read_displayid(struct walk *walk, const u8 *block)
{
	const u8 *at = block + 5, *end = at + min_t(u32, block[2], BLOCK - 7);

	for (; end - at >= 3 && at[2] <= end - at - 3; at += 3 + at[2]) {
		if (*at == DISPLAYID_TYPE_1 || *at == DISPLAYID_TYPE_7)
			read_displayid_timings(walk, at);
		else if (*at == DISPLAYID_CTA)
			read_cta_blocks(walk, at + 3, at + 3 + at[2]);
	}
}

/* DRM repairs up to two wrong bytes in the header, before it tests the checksum. */
bool vcrtc_edid_is_readable(const u8 *edid, u32 size)
{
	const u32 header = sizeof(vcrtc_edid_header);
	u32 wrong = 0, i;
	u8 sum;

	if (size < BLOCK)
		return false;
	for (i = 0; i < header; i++)
		wrong += edid[i] != vcrtc_edid_header[i];
	sum = vcrtc_edid_sum(vcrtc_edid_header, header) +
	      vcrtc_edid_sum(edid + header, BLOCK - header);
	return wrong <= 2 && !sum && edid[VCRTC_EDID_VERSION] == 1;
}

/* Like DRM, this drops an extension with a wrong checksum, unless it is CTA-861's. */
static void read_edid(struct walk *walk, const u8 *edid, u32 size)
{
	u32 at;

	walk->detailed_count = 0;
	walk->best_rank = NO_RANK;
	if (!vcrtc_edid_is_readable(edid, size))
		return;
	for (at = VCRTC_EDID_DESCRIPTORS; at < VCRTC_EDID_DESCRIPTORS_END; at += DESCRIPTOR)
		read_detailed(walk, edid + at);

	size = min(size, vcrtc_edid_stated_size(edid, size));
	for (at = BLOCK; at + BLOCK <= size; at += BLOCK) {
		if (edid[at] == EXTENSION_CTA)
			read_cta(walk, edid + at);
		else if (edid[at] == EXTENSION_DISPLAYID && !vcrtc_edid_sum(edid + at, BLOCK))
			read_displayid(walk, edid + at);
		cond_resched();
	}
}

void vcrtc_edid_each_timing(const u8 *edid, u32 size,
			    void (*visit)(void *context, const struct vcrtc_timing *timing),
			    void *context)
{
	struct walk walk = { .visit = visit, .context = context };

	read_edid(&walk, edid, size);
}

bool vcrtc_edid_preferred(const u8 *edid, u32 size, struct vcrtc_timing *timing)
{
	struct walk walk = {};

	/* The list of preferences comes after the timings that it names. */
	read_edid(&walk, edid, size);
	if (walk.preference_count)
		read_edid(&walk, edid, size);
	if (walk.best_rank == NO_RANK)
		return false;
	*timing = walk.best;
	return true;
}
