// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns the bytes in the shift register into pixels, through the palette or the character
 * generator. Each pixel is then repeated by the zoom, and mixed with the screens below it.
 */
#include "chip/bus/shifter.h"

#define OPAQUE			0xff000000U
#define CURSOR_ROWS		2
#define ATTRIBUTE_BLINK		0x80

void vcrtc_shifter_init(struct vcrtc_shifter *shifter, const struct vcrtc_frame *frame)
{
	u32 bits, value;
	s32 shift;

	shifter->frame = frame;
	/* A format without alpha is opaque. */
	shifter->widened[0][0] = 0xff;
	for (bits = 1; bits <= 8; bits++) {
		for (value = 0; value < BIT(bits); value++) {
			u32 repeated = 0;

			for (shift = 16 - bits; shift >= 0; shift -= bits)
				repeated |= value << shift;
			shifter->widened[bits][value] = repeated >> 8;
		}
	}
}

/* Return the top bits of one channel of @pixel, widened to 8. */
static __always_inline u32 channel_of(const struct vcrtc_shifter *shifter,
				      struct vcrtc_channel channel, u64 pixel)
{
	const u32 bits = min_t(u32, channel.bits, 8);

	return shifter->widened[bits][pixel >> (channel.shift + channel.bits - bits) &
				      (BIT(bits) - 1)];
}

static void decode_rgb(struct vcrtc_shifter *shifter, const struct vcrtc_format *format, u32 count)
{
	const struct vcrtc_channel r = format->r, g = format->g, b = format->b, a = format->a;
	const u32 size = format->bits / 8;
	const u8 *bytes = shifter->bytes;
	u32 n;

	/* The commonest formats have their channels where the dots have them. */
	if (size == 4 && r.shift == 16 && g.shift == 8 && g.bits == 8) {
		for (n = 0; n < count; n++, bytes += size)
			shifter->pixels[n] = vcrtc_load_le64(bytes) | (a.bits ? 0 : OPAQUE);
		return;
	}

	/* The bytes after a pixel belong to no channel, so each load can take eight. */
	for (n = 0; n < count; n++, bytes += size) {
		const u64 pixel = vcrtc_load_le64(bytes);

		shifter->pixels[n] = channel_of(shifter, a, pixel) << 24 |
				     channel_of(shifter, r, pixel) << 16 |
				     channel_of(shifter, g, pixel) << 8 |
				     channel_of(shifter, b, pixel);
	}
}

static void decode_indexed(struct vcrtc_shifter *shifter, const struct vcrtc_source *source,
			   u32 bits, struct vcrtc_pixel_run run)
{
	const s32 two_colours[] = { source->bg, source->fg };
	const s32 *colours = bits == 1 ? two_colours : shifter->frame->plan->regs->palette;
	u32 bit = run.first * bits % 8, n;

	if (bits == 8) {
		for (n = 0; n < run.count; n++)
			shifter->pixels[n] = OPAQUE | colours[shifter->bytes[n]];
		return;
	}
	for (n = 0; n < run.count; n++, bit += bits)
		shifter->pixels[n] = OPAQUE |
			colours[shifter->bytes[bit / 8] >> (8 - bits - bit % 8) & (BIT(bits) - 1)];
}

/* Find the colours of the clear and the set dots of a cell that has a VGA attribute. */
static void attribute_colours(const struct vcrtc_frame *frame, const struct vcrtc_source *source,
			      u32 attribute, u32 colours[2])
{
	const bool blinks = source->blink && attribute & ATTRIBUTE_BLINK;
	const s32 *palette = frame->plan->regs->palette;

	colours[0] = palette[(blinks ? attribute - ATTRIBUTE_BLINK : attribute) >> 4];
	colours[1] = blinks && frame->blink_hidden ? colours[0] : palette[attribute & 0xf];
}

/* The character generator. Its font is not in the refresh memory, and takes no slot. */
static void decode_text(struct vcrtc_shifter *shifter, const struct vcrtc_layer *layer,
			const struct vcrtc_stream_span *span, struct vcrtc_pixel_run run)
{
	const struct vcrtc_frame *frame = shifter->frame;
	const struct vcrtc_source *source = &frame->plan->regs->source[span->span.layer];
	const u32 height = layer->font.height, row = vcrtc_mod_floor(span->y, height);
	const u32 has_attribute = layer->format->bits > 8;
	const bool shows_cursor = source->cursor >= 0 && row + CURSOR_ROWS >= height &&
				  !(source->blink && frame->blink_hidden);
	s64 cell = ((span->row_address - source->start) >> has_attribute) + (run.first >> 3);
	u32 colours[2] = { source->bg, source->fg }, dot = run.first & 7, n = 0;
	const u8 *bytes;

	for (bytes = shifter->bytes; n < run.count; bytes += 1 + has_attribute, cell++, dot = 0) {
		u32 pattern = layer->font.glyphs[bytes[0] * height + row];

		if (shows_cursor && cell == source->cursor)
			pattern = 0xff;
		if (has_attribute)
			attribute_colours(frame, source, bytes[1], colours);
		for (; dot < VCRTC_GLYPH_WIDTH && n < run.count; dot++)
			shifter->pixels[n++] = OPAQUE | colours[pattern >> (7 - dot) & 1];
	}
}

/* Return @pixel's blue, green and red, each in 16 bits of its own. */
static __always_inline u64 spread(u32 pixel)
{
	return (pixel & 0xff00ff) | (u64)(pixel & 0xff00) << 24;
}

/* All three channels are computed at once. (t + t / 256) / 256 rounds a division by 255. */
static __always_inline u32 blend(u32 above, u32 below)
{
	const u64 ones = 0x000100010001ULL;
	u64 sum = spread(below) * (255 - (above >> 24)) + 128 * ones;

	sum = ((sum + (sum >> 8 & 255 * ones)) >> 8 & 255 * ones) + spread(above);
	/* A channel that has carried into its bit 8 saturates. */
	sum |= (sum >> 8 & ones) * 255;
	return OPAQUE | (sum & 0xff00ff) | (sum >> 24 & 0xff00);
}

static __always_inline u32 mix_dot(enum vcrtc_mix mix, u32 key, u32 above, u32 below)
{
	switch (mix) {
	case VCRTC_MIX_OR:
		return above | below;
	case VCRTC_MIX_XOR:
		return (above ^ below) | OPAQUE;
	case VCRTC_MIX_KEY:
		return (above & ~OPAQUE) == key ? below : above | OPAQUE;
	case VCRTC_MIX_ALPHA:
		return blend(above, below);
	default:
		return above | OPAQUE;
	}
}

void vcrtc_shift_run(struct vcrtc_shifter *shifter, const struct vcrtc_layer *layer,
		     const struct vcrtc_stream_span *span, struct vcrtc_pixel_run run, u32 *dots)
{
	const struct vcrtc_regs *regs = shifter->frame->plan->regs;
	const enum vcrtc_mix mix = span->span.mix;
	const u32 zoom = layer->zoom, *pixel = shifter->pixels;
	u32 key = 0, n;

	if (layer->format->kind == VCRTC_KIND_TEXT)
		decode_text(shifter, layer, span, run);
	else if (layer->format->kind == VCRTC_KIND_INDEXED)
		decode_indexed(shifter, &regs->source[span->span.layer], layer->format->bits, run);
	else
		decode_rgb(shifter, layer->format, run.count);

	if (mix == VCRTC_MIX_REPLACE && zoom == 1) {
		for (n = 0; n < run.dots; n++)
			dots[n] = pixel[n] | OPAQUE;
		return;
	}

	if (mix == VCRTC_MIX_KEY)
		key = regs->window[span->span.screen - VCRTC_SCREEN_WINDOW1].key;
	for (n = 0; n < run.dots; n++) {
		dots[n] = mix_dot(mix, key, *pixel, dots[n]);
		if (++run.phase == zoom) {
			run.phase = 0;
			pixel++;
		}
	}
}
