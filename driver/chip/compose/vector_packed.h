/* SPDX-License-Identifier: GPL-2.0-only */
/* The vector loops that convert packed formats and glyphs. vector_loops.h includes this file. */
#ifndef VCRTC_CHIP_COMPOSE_VECTOR_PACKED_H
#define VCRTC_CHIP_COMPOSE_VECTOR_PACKED_H

#ifdef VECTOR_HAS_SHUFFLE
/*
 * Convert pixels of @in bytes, whose channels are whole bytes, to pixels of @out bytes. Returns
 * their number, which leaves out the last few if a lane is longer than the pixels that fill it.
 */
static __always_inline VECTOR u32 shuffle_pixels(void *dst, const void *src, u32 count, u32 in,
						 u32 out, u64 byte_order, vec opaque)
{
	const u32 lane_pixels = 16 / out, step = lane_pixels * in, pixels = VECTOR_BYTES / out;
	const size_t reach = (pixels - lane_pixels) * in + max(step, 16U);
	const u64 next = in * 0x0101010101010101ULL;
	const u64 first = out == 8 ? byte_order : (u32)byte_order | (byte_order + next) << 32;
	const vec order = zip64_low(splat64(first), splat64(first + next * (8 / out)));
	size_t done;
	vec v;

	for (done = 0; done * in + reach <= count * in; done += pixels) {
		const void *from = src + done * in;

		prefetch_ahead(from);
		prefetch_ahead(dst + done * out);
		v = shuffle8(step == 16 ? load(from) : load_lanes(from, step), order);
		if (step > 16)
			v = zip64_low(v, shuffle8(load_lanes(from + 16, step), order));
		store(dst + done * out, v | opaque);
	}
	return done;
}

static __always_inline VECTOR u32 shuffle(void *dst, const void *src, u32 count, u32 in, u32 out,
					  u64 byte_order, vec opaque)
{
	if (byte_order == VCRTC_NOT_BYTES)
		return 0;
	if (in == 4)
		return shuffle_pixels(dst, src, count, 4, out, byte_order, opaque);
	if (in == 8)
		return shuffle_pixels(dst, src, count, 8, out, byte_order, opaque);
	if (in == 3)
		return shuffle_pixels(dst, src, count, 3, out, byte_order, opaque);
	return shuffle_pixels(dst, src, count, 1, out, byte_order, opaque);
}

/* The result is packed as signed, so it is first moved into that range. */
static __always_inline VECTOR vec load_levels(const void *from)
{
	vec value = load_halves(from);

	return sar32(value - (value >> 16) + (0x80 - 0x800000U), 8);
}

static VECTOR void halves(u64 *pixels, u32 count)
{
	for (; count >= WIDE_PIXELS; count -= WIDE_PIXELS, pixels += WIDE_PIXELS) {
		vec levels = pack32_signed(load_levels(pixels),
					   load_levels(pixels + WIDE_PIXELS / 2));

		store(pixels, fix_lane_order(levels) ^ splat16(0x8000));
	}
	general.halves(pixels, count);
}
#else
static __always_inline VECTOR u32 shuffle(void *dst, const void *src, u32 count, u32 in, u32 out,
					  u64 byte_order, vec opaque)
{
	return 0;
}

static void halves(u64 *pixels, u32 count)
{
	general.halves(pixels, count);
}
#endif

static __always_inline VECTOR
vec unpack_channel(vec words, const struct vcrtc_unpacker *unpacker, unsigned int i)
{
	vec value = words >> unpacker->channel[i].shift & unpacker->channel[i].mask;

	/* In a pixel of 32 bits, only alpha can have fewer than 8. */
	if (i == 3)
		value = mul16_low(value, splat32(unpacker->channel[i].repeat)) >>
			unpacker->channel[i].excess;
	return value << 8 * i;
}

static __always_inline VECTOR u32 unpack_32(u32 *dst, const void *src, u32 count,
					    const struct vcrtc_unpacker *u, bool has_alpha)
{
	size_t i;

	for (i = 0; i + PIXELS <= count; i += PIXELS) {
		vec words = load(src + 4 * i);

		prefetch_ahead(src + 4 * i);
		prefetch_ahead(dst + i);
		store(dst + i, unpack_channel(words, u, 0) | unpack_channel(words, u, 1) |
			       unpack_channel(words, u, 2) |
			       (has_alpha ? unpack_channel(words, u, 3) : splat32(VCRTC_OPAQUE)));
	}
	return i;
}

/* A channel of a pixel of up to 16 bits. A product moves it to the top, and another repeats it. */
struct small_channel {
	u16 to_top, mask, repeat;
};

static __always_inline struct small_channel small_channel(const struct vcrtc_unpacker *unpacker,
							  unsigned int i)
{
	const typeof(*unpacker->channel) *c = &unpacker->channel[i];
	const u32 bits = hweight32(c->mask);

	return (struct small_channel){
		1 << (16 - c->shift - bits), c->mask << (16 - bits), c->repeat << bits >> c->excess,
	};
}

static __always_inline VECTOR vec widen_small(vec words, struct small_channel c)
{
	return mul16_high(mul16_low(words, splat16(c.to_top)) & splat16(c.mask), splat16(c.repeat));
}

/* Load 2 * PIXELS pixels of one or two bytes, ready for a zip. */
static __always_inline VECTOR vec load_small(const void *src, u32 bytes)
{
	return fix_lane_order(bytes == 2 ? load(src) : zip8_low(load_half(src), splat32(0)));
}

static __always_inline VECTOR u32 unpack_small(u32 *dst, const void *src, u32 count,
					       const struct vcrtc_unpacker *u)
{
	const struct small_channel blue = small_channel(u, 0), green = small_channel(u, 1);
	const struct small_channel red = small_channel(u, 2), alpha = small_channel(u, 3);
	size_t i;

	for (i = 0; i + 2 * PIXELS <= count; i += 2 * PIXELS) {
		vec words = load_small(src + i * u->bytes, u->bytes);
		vec low = widen_small(words, blue) | shl16(widen_small(words, green), 8);
		vec high = widen_small(words, red) | shl16(widen_small(words, alpha), 8) |
			   splat16(u->opaque >> 16);

		prefetch_ahead(dst + i);
		store(dst + i, zip16_low(low, high));
		store(dst + i + PIXELS, zip16_high(low, high));
	}
	return i;
}

static VECTOR void unpack(u32 *dst, const void *src, u32 count, const struct vcrtc_unpacker *given)
{
	const struct vcrtc_unpacker u = *given;
	u32 done = shuffle(dst, src, count, u.bytes, 4, u.byte_order, splat32(u.opaque));

	if (!done && u.bytes <= 2)
		done = unpack_small(dst, src, count, &u);
	else if (!done && u.bytes == 4)
		done = u.opaque ? unpack_32(dst, src, count, &u, false) :
				  unpack_32(dst, src, count, &u, true);
	if (done < count)
		general.unpack(dst + done, src + done * u.bytes, count - done, given);
}

static VECTOR void rgb565(u32 *dst, const void *src, u32 count)
{
	for (; count >= 2 * PIXELS; count -= 2 * PIXELS, dst += 2 * PIXELS, src += VECTOR_BYTES) {
		/* One multiplication both repeats a channel's bits and shifts them. */
		vec words = fix_lane_order(load(src));
		vec red = mul16_high(words & splat16(0xf800), splat16(0x21 << 3));
		vec green = mul16_high(words & splat16(0x07e0), splat16(0x41 << 7));
		vec blue = mul16_high(shl16(words, 11), splat16(0x21 << 3));
		vec low = blue | shl16(green, 8), high = red | splat16(0xff00);

		prefetch_ahead(src);
		prefetch_ahead(dst);
		store(dst, zip16_low(low, high));
		store(dst + PIXELS, zip16_high(low, high));
	}
	if (count)
		general.rgb565(dst, src, count);
}

/* Two neighbouring channels of an unpacker, for the two halves of each 32-bit element. */
struct channel_pair {
	u32 low_shift, high_shift;	/* to the left, until a channel is at the element's top */
	u32 low_mask, high_mask, repeat;
};

static __always_inline struct channel_pair channel_pair(const struct vcrtc_wide_unpacker *unpacker,
							unsigned int low)
{
	const typeof(*unpacker->channel) *c = unpacker->channel + low;

	return (struct channel_pair){
		.low_shift = (32 - c[0].shift - c[0].bits) % 32,
		.high_shift = (32 - c[1].shift - c[1].bits) % 32,
		.low_mask = 0xffff0000U >> c[0].bits & 0xffff,
		.high_mask = 0xffff0000U >> c[1].bits << 16,
		.repeat = c[0].repeat | c[1].repeat << 16,
	};
}

static __always_inline VECTOR vec widen_pair(vec words, struct channel_pair pair)
{
	vec tops = (words << pair.low_shift >> 16 & pair.low_mask) |
		   (words << pair.high_shift & pair.high_mask);

	return add16(tops, mul16_high(tops, splat32(pair.repeat)));
}

/* @words has PIXELS pixels, each in an element of 32 bits. */
static __always_inline VECTOR void store_unpacked(u64 *dst, vec words,
						  struct channel_pair blue_green,
						  struct channel_pair red_alpha, u32 opaque)
{
	vec ordered = fix_lane_order(words), low = widen_pair(ordered, blue_green);
	vec high = widen_pair(ordered, red_alpha) | opaque;

	prefetch_ahead(dst);
	store(dst, zip32_low(low, high));
	store(dst + WIDE_PIXELS, zip32_high(low, high));
}

static VECTOR void unpack_wide(u64 *dst, const void *src, u32 count,
			       const struct vcrtc_wide_unpacker *unpacker)
{
	const struct channel_pair low = channel_pair(unpacker, 0), high = channel_pair(unpacker, 2);
	const u32 bytes = unpacker->bytes, opaque = unpacker->opaque >> 32;
	size_t i = shuffle(dst, src, count, bytes, 8, unpacker->byte_order,
			   splat64(unpacker->opaque));

	for (; bytes == 4 && i + PIXELS <= count; i += PIXELS)
		store_unpacked(dst + i, load(src + 4 * i), low, high, opaque);
	for (; bytes <= 2 && i + 2 * PIXELS <= count; i += 2 * PIXELS) {
		vec words = load_small(src + i * bytes, bytes);

		store_unpacked(dst + i, zip16_low(words, splat32(0)), low, high, opaque);
		store_unpacked(dst + i + PIXELS, zip16_high(words, splat32(0)), low, high, opaque);
	}
	if (i < count)
		general.unpack_wide(dst + i, src + i * bytes, count - i, unpacker);
}

static VECTOR void widen(u64 *dst, const void *src, u32 count, u32 opaque)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += VECTOR_BYTES) {
		vec pixels = fix_lane_order(load(src) | opaque);

		store(dst, zip8_low(pixels, pixels));
		store(dst + WIDE_PIXELS, zip8_high(pixels, pixels));
	}
	if (count)
		general.widen(dst, src, count, opaque);
}

static VECTOR void narrow(u32 *dst, const u64 *src, u32 count)
{
	for (; count >= PIXELS; count -= PIXELS, dst += PIXELS, src += PIXELS) {
		prefetch_ahead(dst);
		store_narrow(dst, load(src), load(src + WIDE_PIXELS));
	}
	if (count)
		general.narrow(dst, src, count);
}

static __always_inline VECTOR void glyph(u32 *dst, u32 bits, vec bg, vec fg)
{
	static const u32 dots[VCRTC_GLYPH_WIDTH] = { 128, 64, 32, 16, 8, 4, 2, 1 };
	unsigned int i;

	for (i = 0; i < VCRTC_GLYPH_WIDTH; i += PIXELS)
		store(dst + i,
		      fg ^ ((fg ^ bg) & equal32(splat32(bits) & load(dots + i), splat32(0))));
}

static VECTOR void glyphs(u32 *dst, const u8 *bits, u32 cells,
			  const struct vcrtc_cell_colours *colours, u32 colour_step)
{
	const struct vcrtc_cell_colours first = *colours;

	for (; cells && colour_step; cells--, dst += VCRTC_GLYPH_WIDTH, colours++)
		glyph(dst, *bits++, splat32(colours->bg), splat32(colours->fg));
	for (; cells; cells--, dst += VCRTC_GLYPH_WIDTH)
		glyph(dst, *bits++, splat32(first.bg), splat32(first.fg));
}

#endif
