/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Seeded random trials that compare a path's loops with those of the general path. KUnit and
 * the host's unit tests both include this file. The caller supplies pages with unmapped pages
 * on both sides, so that a loop faults if it overruns either end of a buffer.
 */
#ifndef VCRTC_TESTS_PATH_TRIALS_H
#define VCRTC_TESTS_PATH_TRIALS_H

#include "chip/compose/reader.h"

#define TRIAL_INPUTS	3
#define TRIAL_PAGES	(TRIAL_INPUTS + 2)
#define TRIAL_WIDTHS	70	/* two iterations of the widest vector loop, and a remainder */
#define TRIAL_MARGINS	32	/* every alignment of the widest vector */

struct trial {
	u8 *page[TRIAL_PAGES];	/* the inputs, then one output for each of the two paths */
	size_t page_size;
	u64 seed;
	u32 count;		/* the width to try, in pixels or cells */
	u32 margin;		/* elements between each buffer and the edge of its page */
	bool at_end;		/* that edge is the page's end, not its start */
	u8 *out;
	const struct vcrtc_path *path;
};

/* Return a pseudo-random number that is less than @limit. */
static u32 trial_random(struct trial *t, u32 limit)
{
	t->seed = t->seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (t->seed >> 32) * limit >> 32;
}

/*
 * Return a value from 0 to @highest. Half of the results are one of those extremes, where
 * arithmetic overflows and which uniform values would seldom hit.
 */
static u32 trial_value(struct trial *t, u32 highest)
{
	u32 kind = trial_random(t, 4);

	return kind > 1 ? trial_random(t, highest + 1) : kind * highest;
}

/* Position a buffer in @page as the trial asks, and fill it with random bytes. */
static void *trial_buffer(struct trial *t, u8 *page, size_t size, size_t alignment)
{
	size_t margin = t->margin * alignment, i;
	u8 *buffer = page + (t->at_end ? t->page_size - size - margin : margin);

	for (i = 0; i < size; i++)
		buffer[i] = trial_value(t, 0xff);
	return buffer;
}

static void *trial_in(struct trial *t, unsigned int which, size_t size, size_t alignment)
{
	return trial_buffer(t, t->page[which], size, alignment);
}

static void *trial_out(struct trial *t, size_t count, size_t size)
{
	return trial_buffer(t, t->out, count * size, size);
}

/* Odd variants are for wide rows. */
static const struct vcrtc_row_loops *trial_rows(struct trial *t, unsigned int variant, size_t *size)
{
	*size = variant % 2 ? sizeof(u64) : sizeof(u32);
	return variant % 2 ? t->path->wide_rows : t->path->narrow_rows;
}

static void try_mixes(struct trial *t, unsigned int variant)
{
	size_t size;
	const struct vcrtc_row_loops *rows = trial_rows(t, variant, &size);
	const typeof(rows->copy) mixes[] = {
		rows->copy, rows->mix_or, rows->mix_xor, rows->mix_alpha,
	};
	const void *src = trial_in(t, 0, size * t->count, 1);
	void *dst = trial_out(t, t->count, size);

	if (variant / 2 < ARRAY_SIZE(mixes))
		mixes[variant / 2](dst, src, t->count);
	else
		rows->copy(dst, dst, t->count);
}

static void try_colours(struct trial *t, unsigned int variant)
{
	size_t size;
	const struct vcrtc_row_loops *rows = trial_rows(t, variant, &size);
	const void *src = trial_in(t, 0, size * t->count, 1);
	u64 colour = vcrtc_load_packed(src + size * trial_random(t, t->count), size);

	if (variant / 2)
		rows->mix_key(trial_out(t, t->count, size), src, t->count, colour & 0xffffff);
	else
		rows->fill(trial_out(t, t->count, size), colour, t->count);
}

static void try_blend(struct trial *t, unsigned int variant)
{
	size_t size;
	const struct vcrtc_row_loops *rows = trial_rows(t, variant, &size);
	const u64 *src = trial_in(t, 0, 8 * t->count, 8);
	u32 alpha = trial_value(t, U16_MAX);

	rows->blend(trial_out(t, t->count, size), src, t->count, alpha, variant / 2);
}

static void try_mirror(struct trial *t, unsigned int variant)
{
	const void *src = trial_in(t, 0, 4 * t->count, 1);

	t->path->mirror(trial_out(t, t->count, 4), src, t->count);
}

static const struct vcrtc_format *trial_format(struct trial *t, enum vcrtc_format_kind kind)
{
	const struct vcrtc_format *format;

	do
		format = &vcrtc_formats[trial_random(t, vcrtc_format_count)];
	while (format->kind != kind);
	return format;
}

static void try_packed(struct trial *t, unsigned int variant)
{
	struct vcrtc_reader reader;
	void *dst = trial_out(t, t->count, variant > 2 ? 8 : 4);

	vcrtc_reader_init(&reader, t->path, trial_format(t, VCRTC_KIND_RGB));
	if (variant > 2)
		t->path->unpack_wide(dst, trial_in(t, 0, t->count * reader.unpacker.bytes, 1),
				     t->count, &reader.wide_unpacker);
	else if (variant)
		t->path->unpack(dst, trial_in(t, 0, t->count * reader.unpacker.bytes, 1), t->count,
				&reader.unpacker);
	else
		t->path->rgb565(dst, trial_in(t, 0, 2 * t->count, 1), t->count);
}

/* Return the first sample of a component, in a buffer that has all of its plane's last group. */
static const u8 *trial_samples(struct trial *t, const struct vcrtc_format *format, u32 phase,
			       struct vcrtc_component component, const u8 *planes[3])
{
	const bool groups = component.plane || !format->cb.plane;
	const size_t size = groups ?
				    DIV_ROUND_UP(phase + t->count, format->hsub) * format->cb.step :
				    (phase + t->count) * format->y.step;

	if (!planes[component.plane])
		planes[component.plane] = trial_in(t, component.plane, size, 1);
	return planes[component.plane] + component.offset;
}

static void try_yuv(struct trial *t, unsigned int variant)
{
	const struct vcrtc_format *format = trial_format(t, VCRTC_KIND_YUV);
	const u8 *planes[3] = { NULL };
	struct vcrtc_reader reader;
	struct vcrtc_yuv_run run = {
		.matrix = &reader.matrix,
		.y_step = format->y.step,
		.cb_step = format->cb.step,
		.cr_step = format->cr.step,
		.subsampling = format->hsub,
		.phase = trial_random(t, format->hsub),
		.sample_mask = format->sample_bits > 8 ? 0xffc0 : 0,
	};

	vcrtc_reader_init(&reader, t->path, format);
	vcrtc_reader_set_yuv(&reader, variant / 2, trial_random(t, 2));
	run.y = trial_samples(t, format, run.phase, format->y, planes) + run.phase * run.y_step;
	run.cb = trial_samples(t, format, run.phase, format->cb, planes);
	run.cr = trial_samples(t, format, run.phase, format->cr, planes);
	if (variant % 2)
		t->path->yuv_wide(trial_out(t, t->count, 8), &run, t->count);
	else
		t->path->yuv(trial_out(t, t->count, 4), &run, t->count);
}

static void try_halves(struct trial *t, unsigned int variant)
{
	t->path->halves(trial_out(t, t->count, 8), t->count);
}

/* Return a copy of @src in which no channel exceeds its alpha. It takes the third input. */
static const void *premultiplied(struct trial *t, const void *src)
{
	u32 *pixels = trial_in(t, 2, 4 * t->count, 4), i, shift;

	for (i = 0; i < t->count; i++) {
		const u32 pixel = vcrtc_load32(src + 4 * i), alpha = pixel >> 24;

		pixels[i] = alpha << 24;
		for (shift = 0; shift < 24; shift += 8)
			pixels[i] |= min(pixel >> shift & 0xff, alpha) << shift;
	}
	return pixels;
}

static void try_from_elsewhere(struct trial *t, unsigned int variant)
{
	const void *src = trial_in(t, 0, 4 * t->count, 1), *under = trial_in(t, 1, 4 * t->count, 1);
	const struct vcrtc_matrix *given = trial_in(t, 2, sizeof(*given), 2);
	struct vcrtc_matrix matrix = *given;
	void *dst = trial_out(t, t->count, variant >= 3 ? 8 : 4);
	u32 i;

	/* Most results would saturate unless the factors are small. */
	for (i = 0; i < 12 && variant == 2; i++)
		matrix.factor[i / 4][i % 4] /= 8;
	if (variant >= 3)
		t->path->over_wide(dst, variant == 3 ? src : premultiplied(t, src), under,
				   t->count);
	else if (variant)
		t->path->matrix(dst, src, t->count, &matrix);
	else
		t->path->over(dst, src, under, t->count);
}

static void try_glyphs(struct trial *t, unsigned int colour_step)
{
	const u8 *bits = trial_in(t, 0, t->count, 1);
	const size_t size = (colour_step ? t->count : 1) * sizeof(struct vcrtc_cell_colours);
	const void *colours = trial_in(t, 1, size, 4);

	t->path->glyphs(trial_out(t, t->count * VCRTC_GLYPH_WIDTH, 4), bits, t->count, colours,
			colour_step);
}

static void try_transpose(struct trial *t, unsigned int variant)
{
	u32 columns = 1 + trial_random(t, 16), rows = (t->count + 1) / 2;
	size_t pitch = 4 * columns + trial_random(t, 8), stride = rows + trial_random(t, 4);
	const void *src = trial_in(t, 0, (rows - 1) * pitch + 4 * columns, 1);

	t->path->transpose(trial_out(t, (columns - 1) * stride + rows, 4), stride, src, pitch,
			   columns, rows);
}

static void try_hscale(struct trial *t, unsigned int variant)
{
	struct vcrtc_tap *taps = trial_in(t, 1, t->count * sizeof(*taps), 2);
	u32 pixels = 2 + trial_random(t, 2 * t->count), first = trial_value(t, 60000), i;
	const void *src = variant == 1 ? trial_in(t, 0, 8 * pixels, 8) :
					 trial_in(t, 0, 4 * pixels, 1);
	u64 *lines = trial_in(t, 2, 16 * t->count, 8);

	for (i = 0; i < t->count; i++)
		taps[i].index = first + trial_value(t, pixels - 2);
	if (variant == 0) {
		t->path->hscale(trial_out(t, t->count, 8), src, first, taps, t->count);
	} else if (variant == 1) {
		t->path->hscale_wide(trial_out(t, t->count, 8), src, first, taps, t->count);
	} else {
		/* Each path has its own layout between these two steps. */
		t->path->hscale_opaque(lines, src, first, taps, t->count);
		for (i = 0; i < t->count; i++)
			taps[i].index = first + trial_value(t, pixels - 2);
		t->path->hscale_opaque(lines + t->count, src, first, taps, t->count);
		t->path->vscale_opaque(trial_out(t, t->count, 4), lines, lines + t->count,
				       variant == 2 ? trial_value(t, U16_MAX) : 0x8000, t->count);
	}
}

static void try_wide(struct trial *t, unsigned int variant)
{
	const u64 *a = trial_in(t, 0, 8 * t->count, 8), *b = trial_in(t, 1, 8 * t->count, 8);
	const void *narrow = trial_in(t, 2, 4 * t->count, 1);
	u32 weight = trial_value(t, U16_MAX);

	if (variant == 0)
		t->path->widen(trial_out(t, t->count, 8), narrow, t->count,
			       weight & 1 ? VCRTC_OPAQUE : 0);
	else if (variant == 1)
		t->path->vscale(trial_out(t, t->count, 8), a, b, weight, t->count);
	else if (variant == 2)
		t->path->vscale_narrow(trial_out(t, t->count, 4), a, b, weight, t->count);
	else
		t->path->narrow(trial_out(t, t->count, 4), a, t->count);
}

static const struct trial_loop {
	const char *name;
	void (*run)(struct trial *t, unsigned int variant);
	unsigned int variants;
} trial_loops[] = {
	{ "mixes", try_mixes, 10 },
	{ "colours", try_colours, 4 },
	{ "blend", try_blend, 6 },
	{ "mirror", try_mirror, 1 },
	{ "packed", try_packed, 5 },
	{ "yuv", try_yuv, 6 },
	{ "halves", try_halves, 1 },
	{ "from elsewhere", try_from_elsewhere, 5 },
	{ "glyphs", try_glyphs, 2 },
	{ "transpose", try_transpose, 2 },
	{ "hscale", try_hscale, 4 },
	{ "wide", try_wide, 4 },
};

/* Run one trial on both paths from the same seed, and compare their whole output pages. */
static bool trial_agrees(struct trial *t, const struct vcrtc_path *path,
			 const struct trial_loop *loop, unsigned int variant)
{
	const u64 seed = t->seed;
	unsigned int i;

	for (i = 0; i < 2; i++) {
		t->seed = seed;
		t->path = i ? path : &vcrtc_general_path;
		t->out = t->page[TRIAL_INPUTS + i];
		vcrtc_path_begin(t->path);
		loop->run(t, variant);
		vcrtc_path_end(t->path);
	}
	return !memcmp(t->page[TRIAL_INPUTS], t->out, t->page_size);
}

/*
 * Try every width and variant at both edges of the page, with margins from 0 upwards in steps
 * of @margin_step. Returns -1 if all agree. Otherwise returns the variant that differed, and
 * @t describes the failed trial.
 */
static int trial_sweep(struct trial *t, const struct vcrtc_path *path,
		       const struct trial_loop *loop, u32 margin_step)
{
	unsigned int n;

	for (t->count = 1; t->count <= TRIAL_WIDTHS; t->count++) {
		for (t->margin = 0; t->margin < TRIAL_MARGINS; t->margin += margin_step) {
			for (n = 0; n < 2 * loop->variants; n++) {
				t->at_end = n % 2;
				if (!trial_agrees(t, path, loop, n / 2))
					return n / 2;
			}
		}
		cond_resched();
	}
	return -1;
}

#endif
