// SPDX-License-Identifier: GPL-2.0-only
/*
 * Generates an EDID 1.4, with a DisplayID 1.3 extension if the base block cannot hold the
 * timing. edid_cta.c writes the CTA-861 extension.
 */
#include "chip/registers/cta.h"
#include "monitor/edid.h"
#include "monitor/modes.h"

#define BLOCK		VCRTC_EDID_BLOCK_SIZE

#define MAKER		"LNX"		/* the PNP ID of the Linux Foundation */
#define PRODUCT		0x5643
#define NAME		"vcrtc"
#define YEAR		2024
#define GAMMA		(220 - 100)
#define DOTS_PER_INCH	96
#define SMALLEST_MM	100		/* parsers distrust smaller sizes, so give none */

/* The base block */
#define INPUT_DIGITAL_8_BITS	0xa0
#define INPUT_DIGITAL_10_BITS	0xb0
#define FEATURE_SRGB		BIT(2)
#define FEATURE_NATIVE_FIRST	BIT(1)
#define FEATURE_CONTINUOUS	BIT(0)
#define ESTABLISHED_VGA		BIT(5)
#define SYNC_SEPARATE		0x18
#define DESCRIPTOR_SIZE		18
#define DESCRIPTOR_SERIAL	0xff
#define DESCRIPTOR_RANGES	0xfd
#define DESCRIPTOR_NAME		0xfc
#define DESCRIPTOR_UNUSED	0x10

/* The range limits. A rate is a byte, to which a flag can add 255. */
#define RANGES_WITHOUT_FORMULA	0x01
#define RANGE_OFFSET		255
#define RANGE_CLOCK_STEPS	1000		/* the unit of the highest clock */
#define VGA_KHZ			31
#define VGA_STEPS		2518

/* This code is for a computer's timing, which needs no CTA-861 extension. */
#define CTA_CODE_VGA		1

/* The DisplayID extension */
#define EXTENSION_DISPLAYID	0x70
#define DISPLAYID_VERSION	0x13
#define DISPLAYID_MONITOR	3
#define DISPLAYID_PRODUCT	0x00
#define DISPLAYID_PARAMETERS	0x01
#define DISPLAYID_TIMING	0x03
#define DISPLAYID_INTERFACE	0x0f
#define TIMING_PREFERRED	BIT(7)
#define TIMING_ANY_ASPECT	8
#define TIMING_MAX_FRONT	0x8000
#define TIMING_MAX_STEPS	0x1000000

/* One direction of a timing, in the terms that EDID and DisplayID use. */
struct axis {
	u32 active, blank, front, sync;
	bool positive;
	u32 mm;
};

struct monitor {
	u32 steps;		/* the clock, in units of VCRTC_EDID_CLOCK_STEP */
	struct axis h, v;
};

/* All that one EDID says. */
struct contents {
	u32 serial;
	struct vcrtc_connector_regs regs;
	struct monitor preferred;
	struct monitor base;	/* the same, unless only a DisplayID extension can hold that */
	u8 cta_code;		/* of the preferred timing, or 0 */
	bool has_cta, has_displayid;
};

static struct axis axis_of(u32 total, u32 sync, u32 back, u32 active, s32 polarity)
{
	return (struct axis) {
		.active = active,
		.blank = total - active,
		.front = total - active - sync - back,
		.sync = sync,
		.positive = polarity == VCRTC_POLARITY_POSITIVE,
		.mm = active * 254 / (DOTS_PER_INCH * 10),
	};
}

static struct monitor monitor_of(const struct vcrtc_timing *t)
{
	struct monitor m = {
		.steps = ((u32)t->clock + VCRTC_EDID_CLOCK_STEP / 2) / VCRTC_EDID_CLOCK_STEP,
		.h = axis_of(t->hc, t->hsw, t->hbs, t->hbw, t->hsync),
		.v = axis_of(t->vc, t->vsw, t->vbs, t->vbw, t->vsync),
	};

	if (m.h.mm < SMALLEST_MM || m.v.mm < SMALLEST_MM) {
		m.h.mm = 0;
		m.v.mm = 0;
	}
	return m;
}

static bool axis_is_encodable(const struct axis *a)
{
	return a->front && a->front <= TIMING_MAX_FRONT && a->sync &&
	       a->front + a->sync < a->blank;
}

/*
 * Return true if an EDID can express @m, with a clock within 0.1% of @clock. The registers
 * allow timings that it cannot, such as one without a porch, or with a clock of a few kHz.
 */
static bool is_encodable(const struct monitor *m, u32 clock)
{
	u32 encoded = m->steps * VCRTC_EDID_CLOCK_STEP;

	return axis_is_encodable(&m->h) && axis_is_encodable(&m->v) &&
	       m->steps <= TIMING_MAX_STEPS &&
	       (max(encoded, clock) - min(encoded, clock)) * 1000 <= clock;
}

static bool fits_base_block(const struct monitor *m)
{
	return m->steps >= VCRTC_EDID_MIN_CLOCK / VCRTC_EDID_CLOCK_STEP && m->steps <= U16_MAX &&
	       (m->h.active | m->h.blank | m->v.active | m->v.blank) < BIT(12) &&
	       (m->h.front | m->h.sync) < BIT(10) && (m->v.front | m->v.sync) < BIT(6);
}

/*
 * Each put*() function writes at *@at and advances it. The buffer starts zeroed, so skipped
 * bytes are 0. Numbers are little-endian.
 */
static void put(u8 **at, u32 value, unsigned int size)
{
	for (; size--; value >>= 8)
		*(*at)++ = value;
}

static void put_bytes(u8 **at, const void *bytes, size_t size)
{
	memcpy(*at, bytes, size);
	*at += size;
}

/* Write two 12-bit numbers: the low byte of each, then a byte with both high nibbles. */
static void put_pair(u8 **at, u32 first, u32 second)
{
	put(at, first, 1);
	put(at, second, 1);
	put(at, first >> 8 << 4 | second >> 8, 1);
}

static void put_checksum(u8 **at, const u8 *start)
{
	put(at, 256 - vcrtc_edid_sum(start, *at - start), 1);
}

/*
 * Write the x and y of sRGB's red, green, blue and white, in units of 1/1024. The low two bits
 * of all eight values come first, then their high bytes.
 */
static void put_chromaticity(u8 **at)
{
	static const u16 xy[] = { 655, 338, 307, 614, 154, 61, 320, 337 };
	const u16 *c;

	for (c = xy; c < xy + ARRAY_SIZE(xy); c += 4)
		put(at, (c[0] & 3) << 6 | (c[1] & 3) << 4 | (c[2] & 3) << 2 | (c[3] & 3), 1);
	for (c = xy; c < xy + ARRAY_SIZE(xy); c++)
		put(at, *c >> 2, 1);
}

static void put_detailed_timing(u8 **at, const struct monitor *m)
{
	const struct axis *h = &m->h, *v = &m->v;

	put(at, m->steps, 2);
	put_pair(at, h->active, h->blank);
	put_pair(at, v->active, v->blank);
	put(at, h->front, 1);
	put(at, h->sync, 1);
	put(at, v->front << 4 | (v->sync & 0xf), 1);
	put(at, h->front >> 8 << 6 | h->sync >> 8 << 4 | v->front >> 4 << 2 | v->sync >> 4, 1);
	put_pair(at, h->mm, v->mm);
	put(at, 0, 2);					/* no borders */
	put(at, SYNC_SEPARATE | v->positive << 2 | h->positive << 1, 1);
}

/* Write a display descriptor. @text is NULL, or has at most 12 characters. */
static void put_descriptor(u8 **at, u8 tag, const char *text)
{
	u8 *end = *at + DESCRIPTOR_SIZE;

	put(at, 0, 3);
	put(at, tag, 2);
	if (text) {
		put_bytes(at, text, strlen(text));
		put(at, '\n', 1);
		memset(*at, ' ', end - *at);
	}
	*at = end;
}

/* Write a range of rates, and return the two bits that say which of its ends have the offset. */
static u8 put_range(u8 **at, u32 low, u32 high)
{
	low = clamp_t(u32, low, 1, 2 * RANGE_OFFSET - 1);
	high = clamp_t(u32, high, low, 2 * RANGE_OFFSET);
	put(at, low > RANGE_OFFSET ? low - RANGE_OFFSET : low, 1);
	put(at, high > RANGE_OFFSET ? high - RANGE_OFFSET : high, 1);
	return (high > RANGE_OFFSET) << 1 | (low > RANGE_OFFSET);
}

static u32 raster_khz(const struct monitor *m)
{
	return m->steps * VCRTC_EDID_CLOCK_STEP / (m->h.active + m->h.blank);
}

/*
 * DRM takes the vertical limits for the range of variable refresh only if they come without a
 * timing formula. The other limits just admit the timings that the EDID lists.
 */
static void put_range_limits(u8 **at, const struct contents *c)
{
	const u32 preferred = raster_khz(&c->preferred), base = raster_khz(&c->base);
	u32 low = min(preferred, base), high = max(preferred, base);
	u32 steps = max(c->preferred.steps, c->base.steps);
	u8 *offsets;

	if (c->has_cta) {
		low = min_t(u32, low, VGA_KHZ);
		high = max_t(u32, high, VGA_KHZ);
		steps = max_t(u32, steps, VGA_STEPS);
	}
	put(at, 0, 3);
	put(at, DESCRIPTOR_RANGES, 1);
	offsets = (*at)++;
	*offsets = put_range(at, VCRTC_VRR_MIN(c->regs.vrr), VCRTC_VRR_MAX(c->regs.vrr));
	*offsets |= put_range(at, low, high + 1) << 2;
	put(at, min_t(u32, DIV_ROUND_UP(steps, RANGE_CLOCK_STEPS), 0xff), 1);
	put(at, RANGES_WITHOUT_FORMULA, 1);
	put_bytes(at, "\n      ", 7);
}

static void put_base_block(u8 **at, const struct contents *c)
{
	const struct monitor *m = &c->base;
	u16 maker = (MAKER[0] - '@') << 10 | (MAKER[1] - '@') << 5 | (MAKER[2] - '@');
	const u8 *start = *at;
	char number[11];
	unsigned int i;

	put_bytes(at, vcrtc_edid_header, sizeof(vcrtc_edid_header));
	put(at, maker >> 8, 1);
	put(at, maker, 1);
	put(at, PRODUCT, 2);
	put(at, c->serial, 4);
	put(at, 0, 1);					/* no week */
	put(at, YEAR - 1990, 1);
	put(at, 1, 1);					/* version 1.4 */
	put(at, 4, 1);

	put(at, c->regs.hdr ? INPUT_DIGITAL_10_BITS : INPUT_DIGITAL_8_BITS, 1);
	put(at, (m->h.mm + 5) / 10, 1);
	put(at, (m->v.mm + 5) / 10, 1);
	put(at, GAMMA, 1);
	put(at, FEATURE_SRGB | (c->has_displayid ? 0 : FEATURE_NATIVE_FIRST) |
		(c->regs.vrr ? FEATURE_CONTINUOUS : 0), 1);
	put_chromaticity(at);
	put(at, c->has_cta ? ESTABLISHED_VGA : 0, 3);	/* CTA-861 requires 640x480 */
	for (i = 0; i < 8; i++)
		put(at, 0x0101, 2);			/* no standard timings */

	scnprintf(number, sizeof(number), "%u", c->serial);
	put_detailed_timing(at, m);
	put_descriptor(at, DESCRIPTOR_NAME, NAME);
	put_descriptor(at, DESCRIPTOR_SERIAL, number);
	if (c->regs.vrr)
		put_range_limits(at, c);
	else
		put_descriptor(at, DESCRIPTOR_UNUSED, NULL);

	put(at, c->has_cta + c->has_displayid, 1);
	put_checksum(at, start);
}

static void put_cta(u8 **at, const struct contents *c)
{
	u8 *start = *at;

	vcrtc_edid_fill_cta(start, c->cta_code, !c->has_displayid, &c->regs);
	*at = start + BLOCK - 1;
	put_checksum(at, start);
}

static void put_data_block_header(u8 **at, u8 tag, u8 size)
{
	put(at, tag, 2);				/* the tag, then revision 0 */
	put(at, size, 1);
}

static void put_displayid_product(u8 **at, u32 serial)
{
	put_data_block_header(at, DISPLAYID_PRODUCT, 12 + strlen(NAME));
	put_bytes(at, MAKER, 3);
	put(at, PRODUCT, 2);
	put(at, serial, 4);
	put(at, 0, 1);					/* no week */
	put(at, YEAR - 2000, 1);
	put(at, strlen(NAME), 1);
	put_bytes(at, NAME, strlen(NAME));
}

static void put_displayid_parameters(u8 **at, const struct monitor *m, bool hdr)
{
	u32 aspect = 100 * max(m->h.active, m->v.active) / min(m->h.active, m->v.active);

	put_data_block_header(at, DISPLAYID_PARAMETERS, 12);
	put(at, m->h.mm * 10, 2);
	put(at, m->v.mm * 10, 2);
	put(at, m->h.active, 2);
	put(at, m->v.active, 2);
	put(at, 0, 1);					/* no features */
	put(at, GAMMA, 1);
	put(at, min_t(u32, aspect - 100, 0xff), 1);
	put(at, hdr ? 0x99 : 0x77, 1);			/* bits less 1, overall and native */
}

static void put_displayid_interface(u8 **at, bool hdr)
{
	put_data_block_header(at, DISPLAYID_INTERFACE, 10);
	put(at, 0xb1, 2);				/* one proprietary digital link */
	put(at, BIT(1) | hdr << 2, 1);			/* RGB of 8 bits, and of 10 */
	*at += 7;
}

static void put_displayid_axis(u8 **at, const struct axis *a)
{
	put(at, a->active - 1, 2);
	put(at, a->blank - 1, 2);
	put(at, (a->front - 1) | a->positive << 15, 2);
	put(at, a->sync - 1, 2);
}

static void put_displayid_timing(u8 **at, const struct monitor *m)
{
	put_data_block_header(at, DISPLAYID_TIMING, 20);
	put(at, m->steps - 1, 3);
	put(at, TIMING_PREFERRED | TIMING_ANY_ASPECT, 1);
	put_displayid_axis(at, &m->h);
	put_displayid_axis(at, &m->v);
}

static void put_displayid(u8 **at, const struct contents *c)
{
	u8 *start = *at, *section = start + 1, *blocks;

	put(at, EXTENSION_DISPLAYID, 1);
	put(at, DISPLAYID_VERSION, 2);			/* then the length, set below */
	put(at, DISPLAYID_MONITOR, 2);			/* then 0 further sections */
	blocks = *at;
	put_displayid_product(at, c->serial);
	put_displayid_parameters(at, &c->preferred, c->regs.hdr);
	put_displayid_interface(at, c->regs.hdr);
	put_displayid_timing(at, &c->preferred);
	section[1] = *at - blocks;
	put_checksum(at, section);

	*at = start + BLOCK - 1;
	put_checksum(at, start);
}

/* Return the base block's timing, which a parser without DisplayID support will prefer. */
static struct monitor fallback_for(const struct monitor *m)
{
	struct vcrtc_timing timing;
	struct monitor fallback;

	vcrtc_mode_timing(min_t(u32, m->h.active, 1920), min_t(u32, m->v.active, 1080), 60000,
			  &timing, NULL);
	fallback = monitor_of(&timing);
	fallback.h.mm = m->h.mm;
	fallback.v.mm = m->v.mm;
	return fallback;
}

u32 vcrtc_edid_generate(const struct vcrtc_timing *timing, const struct vcrtc_edid_monitor *monitor,
			u8 edid[VCRTC_EDID_GENERATED_SIZE])
{
	struct monitor m = monitor_of(timing);
	struct contents c = { .serial = monitor->serial };
	struct vcrtc_timing similar;
	u8 *at = edid;

	if (!is_encodable(&m, timing->clock) &&
	    !vcrtc_mode_timing(timing->hbw, timing->vbw, vcrtc_timing_millihertz(timing), &similar,
			       NULL))
		m = monitor_of(&similar);
	if (monitor->width_mm) {
		m.h.mm = monitor->width_mm;
		m.v.mm = monitor->height_mm;
	}

	if (monitor->regs)
		c.regs = *monitor->regs;
	c.cta_code = vcrtc_cta_code(timing);
	c.has_cta = c.regs.hdr || c.cta_code > CTA_CODE_VGA;
	c.has_displayid = !fits_base_block(&m);
	c.preferred = m;
	c.base = c.has_displayid ? fallback_for(&m) : m;

	memset(edid, 0, VCRTC_EDID_GENERATED_SIZE);
	put_base_block(&at, &c);
	if (c.has_cta)
		put_cta(&at, &c);
	if (c.has_displayid)
		put_displayid(&at, &c);
	return at - edid;
}
