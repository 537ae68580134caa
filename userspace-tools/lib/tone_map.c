// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tone mapping. A pixel is decoded to light, in units of SDR white, and converted to sRGB's
 * primaries. Its highlights are compressed, and it is encoded as sRGB. The transfer functions are
 * tables, and the arithmetic between them runs on a few hundred pixels at a time, as vectors.
 */
#include <math.h>

#include "tone_map.h"
#include "vectorise.h"

/* Luminances, in cd/m². An HLG signal is relative, so it is decoded for BT.2100's own display. */
#define SDR_WHITE	203.0
#define PQ_PEAK		10000.0
#define HLG_PEAK	1000.0
#define DEFAULT_PEAK	1000.0
#define HLG_GAMMA	1.2

/*
 * Light up to this part of SDR white is kept as it is, and all that is brighter shares the rest.
 * A higher knee would leave highlights too few levels, and a lower one would make white look grey.
 */
#define KNEE		0.8F

/* In the darkest part, where sRGB is steepest, a step is two fifths of a level. */
#define LIGHT_STEPS	8192

/* HLG's gain is looked up by the exponent of a float, and the first 7 bits of its fraction. */
#define GAIN_SHIFT	16
#define GAIN_FIRST	(0x33800000 >> GAIN_SHIFT)	/* 2 to the power of -24 */
#define GAIN_LAST	(0x3f800000 >> GAIN_SHIFT)	/* 1 */

#define CHUNK		256

enum { RED, GREEN, BLUE, CHANNELS };

struct primaries {
	float to_srgb[CHANNELS][CHANNELS];
	float luminance[CHANNELS];
};

static const struct primaries srgb = {
	.to_srgb = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } },
	.luminance = { 0.2126, 0.7152, 0.0722 },
};

static const struct primaries bt2020 = {
	.to_srgb = {
		{ 1.660491, -0.587641, -0.072850 },
		{ -0.124550, 1.132900, -0.008350 },
		{ -0.018151, -0.100579, 1.118730 },
	},
	.luminance = { 0.2627, 0.6780, 0.0593 },
};

struct vcrtc_tone_map {
	enum vcrtc_eotf eotf;
	const struct primaries *primaries;
	float peak;			/* the light that becomes 255, in units of SDR white */
	float light[U16_MAX + 1];	/* by code value; for HLG, the scene's light from 0 to 1 */
	float gain[GAIN_LAST - GAIN_FIRST + 1];		/* from that to the display's light */
	u8 level[LIGHT_STEPS + 1];	/* sRGB's code value, by light */
};

struct chunk {
	float light[CHANNELS][CHUNK];
	float scale[CHUNK];		/* from light to steps */
	s32 step[CHANNELS][CHUNK];
};

union float_bits {
	float value;
	s32 bits;
};

bool vcrtc_signal_is_bt2020(const struct vcrtc_signal *signal)
{
	return signal->colorspace == VCRTC_COLORSPACE_BT2020_RGB ||
	       signal->colorspace == VCRTC_COLORSPACE_BT2020_YCC;
}

bool vcrtc_signal_is_srgb(const struct vcrtc_signal *signal)
{
	return signal->eotf != VCRTC_EOTF_PQ && signal->eotf != VCRTC_EOTF_HLG &&
	       !vcrtc_signal_is_bt2020(signal);
}

static double decode_pq(double code)
{
	double root = pow(code, 1 / 78.84375);

	return pow(fmax(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root), 1 / 0.1593017578125) *
	       (PQ_PEAK / SDR_WHITE);
}

static double decode_hlg(double code)
{
	if (code <= 0.5)
		return code * code / 3;
	return (exp((code - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

static double decode_srgb(double code)
{
	return code <= 0.04045 ? code / 12.92 : pow((code + 0.055) / 1.055, 2.4);
}

static void fill_light(struct vcrtc_tone_map *map)
{
	double (*decode)(double code) = map->eotf == VCRTC_EOTF_PQ ? decode_pq :
					map->eotf == VCRTC_EOTF_HLG ? decode_hlg : decode_srgb;

	for (u32 code = 0; code <= U16_MAX; code++)
		map->light[code] = decode((double)code / U16_MAX);
}

static void fill_gains(struct vcrtc_tone_map *map)
{
	for (s32 i = GAIN_FIRST; i <= GAIN_LAST; i++) {
		union float_bits middle = { .bits = i << GAIN_SHIFT | 1 << (GAIN_SHIFT - 1) };

		map->gain[i - GAIN_FIRST] = HLG_PEAK / SDR_WHITE * pow(middle.value, HLG_GAMMA - 1);
	}
}

/* Each level lasts until the light that lies halfway to the next. A step goes by its middle. */
static void fill_levels(struct vcrtc_tone_map *map)
{
	for (u32 level = 0, step = 0; level <= 255; level++) {
		double end = decode_srgb((level + 0.5) / 255) * LIGHT_STEPS;

		while (step + 0.5 < end && step <= LIGHT_STEPS)
			map->level[step++] = level;
	}
}

static float find_peak(const struct vcrtc_signal *signal)
{
	double nits = signal->max_cll ?: signal->max_luminance ?: DEFAULT_PEAK;

	if (signal->eotf == VCRTC_EOTF_PQ)
		return clamp(nits, SDR_WHITE, PQ_PEAK) / SDR_WHITE;
	return signal->eotf == VCRTC_EOTF_HLG ? HLG_PEAK / SDR_WHITE : 1;
}

int vcrtc_tone_map_prepare(struct vcrtc_tone_map **tone_map, const struct vcrtc_signal *signal)
{
	const struct primaries *primaries = vcrtc_signal_is_bt2020(signal) ? &bt2020 : &srgb;
	struct vcrtc_tone_map *map = *tone_map;
	float peak = find_peak(signal);

	if (map && map->eotf == signal->eotf && map->primaries == primaries && map->peak == peak)
		return 0;
	if (!map) {
		map = malloc(sizeof(*map));
		if (!map)
			return vcrtc_fail_memory();
		fill_gains(map);
		fill_levels(map);
	}
	if (!*tone_map || map->eotf != signal->eotf) {
		map->eotf = signal->eotf;
		fill_light(map);
	}
	map->primaries = primaries;
	map->peak = peak;
	*tone_map = map;
	return 1;
}

static void decode(const struct vcrtc_tone_map *map, struct chunk *chunk, const u64 *from,
		   u32 count)
{
#pragma GCC unroll 4
	for (size_t x = 0; x < count; x++) {
		u64 pixel = from[x];

		chunk->light[RED][x] = map->light[(u16)(pixel >> 32)];
		chunk->light[GREEN][x] = map->light[(u16)(pixel >> 16)];
		chunk->light[BLUE][x] = map->light[(u16)pixel];
	}
}

/* This is HLG's OOTF, which raises the scene's luminance to a power and keeps its colour. */
static VECTORISED void apply_gain(const struct vcrtc_tone_map *restrict map,
				  struct chunk *restrict chunk, u32 count)
{
	const struct primaries primaries = *map->primaries;

	for (size_t x = 0; x < count; x++) {
		union float_bits luminance = {
			.value = primaries.luminance[RED] * chunk->light[RED][x] +
				 primaries.luminance[GREEN] * chunk->light[GREEN][x] +
				 primaries.luminance[BLUE] * chunk->light[BLUE][x],
		};
		s32 index = clamp(luminance.bits >> GAIN_SHIFT, GAIN_FIRST, GAIN_LAST);
		float gain = map->gain[index - GAIN_FIRST];

		chunk->light[RED][x] *= gain;
		chunk->light[GREEN][x] *= gain;
		chunk->light[BLUE][x] *= gain;
	}
}

/* A colour outside sRGB's gamut has a negative channel, which is clipped. */
static __always_inline float mix(const float *weight, const struct chunk *chunk, size_t x)
{
	return max(weight[RED] * chunk->light[RED][x] + weight[GREEN] * chunk->light[GREEN][x] +
		   weight[BLUE] * chunk->light[BLUE][x], 0.0F);
}

static VECTORISED void convert_primaries(const struct vcrtc_tone_map *map, struct chunk *chunk,
					 u32 count)
{
	const struct primaries primaries = *map->primaries;

	for (size_t x = 0; x < count; x++) {
		float red = mix(primaries.to_srgb[RED], chunk, x);
		float green = mix(primaries.to_srgb[GREEN], chunk, x);
		float blue = mix(primaries.to_srgb[BLUE], chunk, x);

		chunk->light[RED][x] = red;
		chunk->light[GREEN][x] = green;
		chunk->light[BLUE][x] = blue;
	}
}

/*
 * Above the knee, the brightest channel follows Reinhard's curve, which starts with a slope of 1
 * and reaches white at the peak. The other two are scaled alike, so that the hue stays.
 */
static VECTORISED void compress(const struct vcrtc_tone_map *map, struct chunk *chunk, u32 count)
{
	const float room = 1 - KNEE, range = map->peak - KNEE;
	const float constant = LIGHT_STEPS * KNEE * room;
	const float square = LIGHT_STEPS * room * room / (range * range);

	for (size_t x = 0; x < count; x++) {
		float brightest = max(chunk->light[RED][x], chunk->light[GREEN][x]), over;

		brightest = max(brightest, chunk->light[BLUE][x]);
		brightest = max(brightest, KNEE);
		over = min(brightest - KNEE, range);
		/* This is the manual's formula divided by @brightest, with only one division. */
		chunk->scale[x] = (constant + over * (LIGHT_STEPS + over * square)) /
				  ((room + over) * brightest);
	}
	/* In a loop of their own, these do not wait for the division. */
	for (size_t x = 0; x < count; x++) {
		chunk->step[RED][x] = chunk->light[RED][x] * chunk->scale[x];
		chunk->step[GREEN][x] = chunk->light[GREEN][x] * chunk->scale[x];
		chunk->step[BLUE][x] = chunk->light[BLUE][x] * chunk->scale[x];
	}
}

static void encode(const struct vcrtc_tone_map *map, u32 *to, const struct chunk *chunk, u32 count)
{
#pragma GCC unroll 4
	for (size_t x = 0; x < count; x++)
		to[x] = 0xff000000 | map->level[chunk->step[RED][x]] << 16 |
			map->level[chunk->step[GREEN][x]] << 8 | map->level[chunk->step[BLUE][x]];
}

void vcrtc_tone_map_row(const struct vcrtc_tone_map *map, u32 *to, const u64 *from, u32 count)
{
	struct chunk chunk;

	for (u32 x = 0; x < count; x += CHUNK) {
		u32 length = min_t(u32, count - x, CHUNK);

		decode(map, &chunk, from + x, length);
		if (map->eotf == VCRTC_EOTF_HLG)
			apply_gain(map, &chunk, length);
		convert_primaries(map, &chunk, length);
		compress(map, &chunk, length);
		encode(map, to + x, &chunk, length);
	}
}
