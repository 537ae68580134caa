// SPDX-License-Identifier: GPL-2.0-only
/* Converts pictures from RGB to YCbCr, and writes them as the frames of a Y4M video. */
#include <endian.h>
#include <math.h>
#include <unistd.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "vectorise.h"
#include "y4m.h"

#define MARKER		"FRAME\n"
#define MARKER_SIZE	(sizeof(MARKER) - 1)
#define DEEP_MAX	1023

enum { LUMA, BLUE, RED, PLANES };

/* The shares of red and of blue in luma, which define a matrix. */
static const struct {
	double red, blue;
} matrices[] = {
	[Y4M_BT601] = { 0.299, 0.114 },
	[Y4M_BT709] = { 0.2126, 0.0722 },
	[Y4M_BT2020] = { 0.2627, 0.0593 },
};

/*
 * Floats multiply faster than 32-bit integers do. At 8 bits each weight is a multiple of 1/65536,
 * so every sum fits a float's 24 bits, and a video has the same bytes on any machine.
 */
static float scale_weight(bool deep, double weight)
{
	return deep ? weight / 0xffff : round(weight / 0xff * 65536) / 65536;
}

/* @levels is the sample's change for a weight of 1, and @black is the sample of black. */
static struct y4m_weights weigh(bool deep, double levels, u32 black, double red, double green,
				double blue)
{
	struct y4m_weights weights = {
		.red = scale_weight(deep, red * levels),
		.blue = scale_weight(deep, blue * levels),
		.offset = black + 0.5,
	};

	/* Green makes up for the others' rounding, so that a grey has no chroma at all. */
	weights.green = scale_weight(deep, (red + green + blue) * levels) - weights.red -
			weights.blue;
	return weights;
}

static void find_weights(struct y4m *y4m)
{
	const struct y4m_format *format = &y4m->format;
	double red = matrices[format->matrix].red, blue = matrices[format->matrix].blue;
	double green = 1 - red - blue;
	u32 unit = format->deep ? 4 : 1;
	u32 luma = format->full_range ? DEEP_MAX : 219 * unit;
	u32 chroma = format->full_range ? DEEP_MAX : 224 * unit;

	y4m->weights[LUMA] = weigh(format->deep, luma, format->full_range ? 0 : 16 * unit,
				   red, green, blue);
	y4m->weights[BLUE] = weigh(format->deep, chroma / (2 * (1 - blue)), 128 * unit,
				   -red, -green, 1 - blue);
	y4m->weights[RED] = weigh(format->deep, chroma / (2 * (1 - red)), 128 * unit,
				  1 - red, -green, -blue);
}

static size_t row_size(const struct y4m *y4m)
{
	return y4m->format.width * (y4m->format.deep ? sizeof(u16) : sizeof(u8));
}

static u64 common_divisor(u64 a, u64 b)
{
	return b ? common_divisor(b, a % b) : a;
}

/* Bypass stdio, which would lose the rest of a frame if a signal interrupted the write. */
static int write_all(struct y4m *y4m, const void *data, size_t size)
{
	for (size_t done = 0; done < size;) {
		ssize_t count = write(y4m->fd, (const u8 *)data + done, size - done);

		if (count < 0 && errno != EINTR) {
			int error = vcrtc_fail_errno("%s", y4m->name);

			if (y4m->may_truncate && ftruncate(y4m->fd, y4m->complete_size))
				y4m->frames = 0;
			return error;
		}
		done += max_t(ssize_t, count, 0);
	}
	y4m->complete_size += size;
	return 0;
}

int y4m_start(struct y4m *y4m, const struct vcrtc_timing *timing)
{
	const struct y4m_format *format = &y4m->format;
	u64 hertz = timing->clock * 1000ULL, dots = (u64)timing->hc * timing->vc;
	u64 divisor = common_divisor(hertz, dots);
	char header[128];

	find_weights(y4m);
	y4m->frame_size = MARKER_SIZE + PLANES * row_size(y4m) * format->height;
	y4m->frame = malloc(y4m->frame_size);
	if (!y4m->frame)
		return vcrtc_fail_memory();
	memcpy(y4m->frame, MARKER, MARKER_SIZE);

	/* Players read the numerator and the denominator of the rate into an int each. */
	while (hertz / divisor > INT_MAX)
		divisor *= 2;
	return write_all(y4m, header,
			 scnprintf(header, sizeof(header),
				   "YUV4MPEG2 W%u H%u F%llu:%llu Ip A1:1 C444%s XCOLORRANGE=%s\n",
				   format->width, format->height, hertz / divisor, dots / divisor,
				   format->deep ? "p10" : "",
				   format->full_range ? "FULL" : "LIMITED"));
}

void y4m_free(struct y4m *y4m)
{
	free(y4m->frame);
}

static __always_inline s32 weighted_sum(struct y4m_weights weights, s32 red, s32 green, s32 blue)
{
	return weights.red * red + weights.green * green + weights.blue * blue + weights.offset;
}

static VECTORISED void convert_pixels(const struct y4m_weights *restrict weights,
				      u8 *restrict luma, u8 *restrict blue, u8 *restrict red,
				      const u32 *restrict pixels, size_t count)
{
	for (size_t x = 0; x < count; x++) {
		s32 r = pixels[x] >> 16 & 0xff, g = pixels[x] >> 8 & 0xff, b = pixels[x] & 0xff;

		luma[x] = weighted_sum(weights[LUMA], r, g, b);
		blue[x] = weighted_sum(weights[BLUE], r, g, b);
		red[x] = weighted_sum(weights[RED], r, g, b);
	}
}

#ifdef __SSE2__
/* A plane's weights in 65536ths. Green's is too large for 16 bits, so it is applied in halves. */
struct integer_weights {
	__m128i blue_red, green, offset;
};

static struct integer_weights to_integers(struct y4m_weights weights)
{
	const s32 green = weights.green * 65536;

	return (struct integer_weights){
		_mm_unpacklo_epi16(_mm_set1_epi16(weights.blue * 65536),
				   _mm_set1_epi16(weights.red * 65536)),
		_mm_unpacklo_epi16(_mm_set1_epi16(green / 2), _mm_set1_epi16(green - green / 2)),
		_mm_set1_epi32(weights.offset * 65536),
	};
}

static __always_inline __m128i four_samples(const struct integer_weights *weights, __m128i pixels)
{
	const __m128i blue_red = _mm_and_si128(pixels, _mm_set1_epi16(0xff));
	const __m128i green_alpha = _mm_srli_epi16(pixels, 8);
	const __m128i green = _mm_shufflehi_epi16(_mm_shufflelo_epi16(green_alpha, 0xa0), 0xa0);
	const __m128i sum = _mm_add_epi32(_mm_madd_epi16(blue_red, weights->blue_red),
					  _mm_madd_epi16(green, weights->green));

	return _mm_srli_epi32(_mm_add_epi32(sum, weights->offset), 16);
}

static __always_inline void store_eight(u8 *to, const struct integer_weights *weights, __m128i left,
					__m128i right)
{
	const __m128i words = _mm_packs_epi32(four_samples(weights, left),
					      four_samples(weights, right));

	_mm_storel_epi64((__m128i *)to, _mm_packus_epi16(words, words));
}

/* Convert groups of eight pixels to the bytes of convert_pixels(), faster. Returns their number. */
static VECTORISED size_t convert_eights(const struct y4m_weights *given, u8 *luma,
					size_t plane_size, const u32 *pixels, size_t count)
{
	const struct integer_weights weights[PLANES] = {
		to_integers(given[LUMA]), to_integers(given[BLUE]), to_integers(given[RED]),
	};
	size_t x;

	for (x = 0; x + 8 <= count; x += 8) {
		const __m128i left = _mm_loadu_si128((const __m128i *)(pixels + x));
		const __m128i right = _mm_loadu_si128((const __m128i *)(pixels + x + 4));

		store_eight(luma + x, &weights[LUMA], left, right);
		store_eight(luma + plane_size + x, &weights[BLUE], left, right);
		store_eight(luma + 2 * plane_size + x, &weights[RED], left, right);
	}
	return x;
}
#else
static size_t convert_eights(const struct y4m_weights *given, u8 *luma, size_t plane_size,
			     const u32 *pixels, size_t count)
{
	return 0;
}
#endif

/* With the full range, the chroma of pure blue or red rounds up to one more than fits. */
static __always_inline u16 deep_sample(struct y4m_weights weights, s32 red, s32 green, s32 blue)
{
	return htole16(min(weighted_sum(weights, red, green, blue), DEEP_MAX));
}

static VECTORISED void convert_deep_pixels(const struct y4m_weights *restrict weights,
					   u16 *restrict luma, u16 *restrict blue,
					   u16 *restrict red, const uint64_t *restrict pixels,
					   size_t count)
{
	for (size_t x = 0; x < count; x++) {
		u32 high = pixels[x] >> 32, low = pixels[x];
		s32 r = high & 0xffff, g = low >> 16, b = low & 0xffff;

		luma[x] = deep_sample(weights[LUMA], r, g, b);
		blue[x] = deep_sample(weights[BLUE], r, g, b);
		red[x] = deep_sample(weights[RED], r, g, b);
	}
}

/* Convert @count pixels, which have the video's depth, to the start of row @y. */
static void convert_row(struct y4m *y4m, size_t y, const void *pixels, u32 count)
{
	size_t plane_size = row_size(y4m) * y4m->format.height;
	void *luma = y4m->frame + MARKER_SIZE + y * row_size(y4m);
	size_t done;

	if (y4m->format.deep) {
		convert_deep_pixels(y4m->weights, luma, luma + plane_size, luma + 2 * plane_size,
				    pixels, count);
		return;
	}
	done = convert_eights(y4m->weights, luma, plane_size, pixels, count);
	luma += done;
	convert_pixels(y4m->weights, luma, luma + plane_size, luma + 2 * plane_size,
		       (const u32 *)pixels + done, count - done);
}

void y4m_convert(struct y4m *y4m, const struct vcrtc_picture *picture)
{
	static u64 black[VCRTC_MAX_SIZE];
	const struct y4m_format *format = &y4m->format;
	unsigned int width, height;
	const u32 *pixels = vcrtc_picture_pixels(picture, &width, &height);
	const uint64_t *deep_pixels = vcrtc_picture_deep_pixels(picture, &width, &height);
	bool resized = width != y4m->last_width || height != y4m->last_height;

	for (size_t y = 0; y < format->height; y++) {
		if (resized && (y >= height || width < format->width))
			convert_row(y4m, y, black, format->width);
		if (y < height && (resized || vcrtc_picture_row_changed(picture, y)))
			convert_row(y4m, y, format->deep ? (const void *)(deep_pixels + y * width) :
							   pixels + y * width,
				    min(width, format->width));
	}
	y4m->last_width = width;
	y4m->last_height = height;
}

int y4m_write(struct y4m *y4m)
{
	int error = write_all(y4m, y4m->frame, y4m->frame_size);

	y4m->frames += !error;
	return error;
}
