/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The composer's internal interface.
 *
 * compose.c walks the plan and mixes the spans. It gets the dots of a source from source.c,
 * and has plane.c paint those of a KMS plane. A sampler is the state that those files keep
 * for one source or plane. They convert formats with reader.c, expand text with text.c, and
 * scale and rotate with scale.c and columns.c. colour.c finishes each raster. The inner loops of
 * all of them are declared in path.h.
 */
#ifndef VCRTC_CHIP_COMPOSE_COMPOSER_H
#define VCRTC_CHIP_COMPOSE_COMPOSER_H

#include "chip/compose/reader.h"

/* The scaler converts at most this many source pixels at a time. */
#define VCRTC_SEGMENT		512
/* A colour operation on a pixel takes as long as painting about this many dots. */
#define VCRTC_WORK_PER_OP	8

struct vcrtc_colour_tables;

struct vcrtc_source_sampler {
	const struct vcrtc_source *regs;
	struct vcrtc_reader reader;	/* unused for source0, which shows the primary plane */
	struct vcrtc_font font;
	bool has_alpha;
	bool zero_copy;			/* the rows' format, no zoom, no wrap: mix it from memory */
};

/* How one axis of a plane's destination rectangle maps to its source rectangle. */
struct vcrtc_axis {
	u32 start, length;	/* the range in the source, in 16.16 */
	u32 first, last;	/* the source pixels that the range touches, inclusive */
	u32 size;		/* the length in the destination, in dots or rasters */
	bool reversed;		/* source coordinates fall as destination coordinates rise */
	bool unscaled;		/* each dot or raster covers exactly one source pixel */
};

/* Source line number @line, scaled horizontally to @count pixels from @dot on. */
struct vcrtc_scaled_line {
	u64 *pixels;
	u32 line, dot, count;
};

/* A copy of a group of neighbouring source columns. */
struct vcrtc_column_cache {
	void *storage;		/* NULL unless the source lines are columns */
	size_t stride;		/* pixels from one column to the next, if they are transposed */
	struct vcrtc_reader reader;	/* reads the copy, if they are not */
	u32 column, columns;	/* the first cached column, and how many there are */
	u32 y0, y1;		/* the source rows that are cached; @y1 is exclusive */
};

/*
 * The state for sampling one KMS plane. A source line is what one raster of the plane shows:
 * a row of the source, or a column if the plane is rotated by 90 or 270 degrees.
 */
struct vcrtc_plane_sampler {
	const struct vcrtc_plane *plane;
	struct vcrtc_reader reader;
	enum vcrtc_blend blend;		/* VCRTC_BLEND_NONE if the format has no alpha */
	struct vcrtc_axis h_axis;	/* maps a dot to a position within a source line */
	struct vcrtc_axis v_axis;	/* maps a raster to a source line */
	bool hides;			/* nothing shows through the plane */
	bool transposed;		/* source lines are columns */
	bool nearest;			/* no interpolation: nearest filter, or no scaling */
	bool contiguous;		/* @nearest, and consecutive dots show consecutive pixels */
	bool mirrored;			/* like @contiguous, but in reverse order */

	/* The taps of @tap_count dots from @tap_start on. NULL if @contiguous. */
	struct vcrtc_tap *taps;
	u8 *fine_weights;		/* for wide rows: 8 more bits of each tap's weight */
	u32 tap_start, tap_count, tap_capacity;
	struct vcrtc_scaled_line scaled[2];	/* the latest even and odd source lines */
	struct vcrtc_column_cache column_cache;

	/* The pipeline of a plane that only has to be copied through it, or NULL. */
	struct vcrtc_colour_tables *tables;
};

struct vcrtc_colour_stage;

/* One thread's state for composing one frame. No other thread uses it, so it has no lock. */
struct vcrtc_composer {
	const struct vcrtc_frame *frame;
	const struct vcrtc_path *path;
	u32 width;
	bool wide;				/* the rows consist of wide pixels */
	size_t pixel_size;			/* in a row */
	const struct vcrtc_row_loops *rows;
	u64 black, background;			/* as pixels of a row */
	/* The dots painted, plus the scaler's taps and pixels, since the last cond_resched(). */
	u32 work;

	struct vcrtc_source_sampler source[VCRTC_SOURCES];
	struct vcrtc_plane_sampler primary;
	struct vcrtc_plane_sampler upper[VCRTC_UPPER_PLANES];
	struct vcrtc_colour_stage *colour;	/* NULL if colour management is off */

	/* Scratch rows, each @width long. Every stage has its own, because the stages nest. */
	void *window_row;	/* a source's dots, before they are mixed */
	void *unzoomed_row;	/* a source's pixels, before the zoom repeats them */
	u32 *plane_row;		/* a plane's dots, before they are blended */
	u64 *wide_row;		/* the same as wide pixels, or before they are mirrored */
	u64 *raster;		/* a wide raster for a caller who wants 8 bits; else NULL */

	u64 *segment;		/* VCRTC_SEGMENT converted pixels, for each of two source lines */
};

/* Return the address of dot @n of a row. */
static inline void *vcrtc_dot_at(const struct vcrtc_composer *composer, void *row, size_t n)
{
	return row + n * composer->pixel_size;
}

/* Account for @dots of work. After enough of it, release the vector registers and reschedule. */
void vcrtc_add_work(struct vcrtc_composer *composer, u32 dots);

/* Return whether the rows of @frame are wide. */
bool vcrtc_frame_has_wide_rows(const struct vcrtc_frame *frame);

/* Return whether the bpc of @frame is less than its depth. */
static inline bool vcrtc_frame_drops_bits(const struct vcrtc_frame *frame)
{
	return frame->bpc && frame->bpc < (frame->depth == VCRTC_DEPTH_8 ? 8 : 16);
}

void vcrtc_source_sampler_init(struct vcrtc_composer *composer, unsigned int number);

/*
 * Return @count dots of source @number, from the logical address (@dot, @row) on. As with
 * vcrtc_read_line(), the result is @buf, or points into the source if no conversion is needed.
 * The dots have the depth of the rows.
 */
const void *vcrtc_source_sample(struct vcrtc_composer *composer, unsigned int number, s32 dot,
				s32 row, u32 count, void *buf);

/*
 * Find out whether @rows rows of a source, from @line on, are stored exactly as they are
 * shown, apart from the top byte of each pixel. If so, return the address of the first and
 * set @pitch. Otherwise return NULL.
 */
const void *vcrtc_source_in_place(const struct vcrtc_composer *composer, unsigned int number,
				  struct vcrtc_line line, u32 rows, size_t *pitch);

/* Convert @line of a text, text16 or c1 source to pixels in @dst. */
void vcrtc_cell_read(const struct vcrtc_composer *composer,
		     const struct vcrtc_source_sampler *sampler, const struct vcrtc_line *line,
		     u32 *dst);

/* Set up a zeroed @sampler for @plane. Returns 0 or -ENOMEM. */
int vcrtc_plane_sampler_init(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     const struct vcrtc_plane *plane);

/* This is also safe on a sampler that is still zeroed, or whose set-up failed. */
void vcrtc_plane_sampler_free(struct vcrtc_plane_sampler *sampler);

/*
 * Return the first source line that @row of the plane's destination rectangle shows. An
 * interpolated plane may mix in the next line too.
 */
u32 vcrtc_plane_line(const struct vcrtc_plane *plane, u32 row);

/* Allocate the column cache of a sampler that has its reader and its axes. Returns 0 or -ENOMEM. */
int vcrtc_column_cache_init(struct vcrtc_plane_sampler *sampler);

/* These are vcrtc_read_line() and vcrtc_read_wide() for a column, through that cache. */
const void *vcrtc_read_column(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			      const struct vcrtc_line *line, u32 *buf);
void vcrtc_read_column_wide(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			    const struct vcrtc_line *line, u64 *dst);

/* Return whether each dot of @plane shows a single source pixel, with no interpolation. */
bool vcrtc_plane_is_nearest(const struct vcrtc_plane *plane);

/* Return the source position of the centre of dot or raster @n. If @nearest, its weight is 0. */
struct vcrtc_tap vcrtc_tap_at(const struct vcrtc_axis *axis, u32 n, bool nearest);

/*
 * Blend @count dots of a plane over @dst. Those of the primary plane are blended over the
 * background colour instead, and overwrite @dst. Here and below, @dot and @row are relative to the
 * plane's destination rectangle.
 */
void vcrtc_plane_paint(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
		       u32 dot, u32 row, u32 count, void *dst);

/* Return unblended dots of a plane that is not interpolated: in @buf, or wherever they are. */
const void *vcrtc_plane_sample_nearest(struct vcrtc_composer *composer,
				       struct vcrtc_plane_sampler *sampler, u32 dot, u32 row,
				       u32 count, u32 *buf);

/* Return unblended dots of any plane as wide pixels, which are valid until the next call. */
const u64 *vcrtc_plane_sample_wide(struct vcrtc_composer *composer,
				   struct vcrtc_plane_sampler *sampler, u32 dot, u32 row,
				   u32 count);

/* For wide rows: write unblended dots to @dst as wide pixels, which are rounded once. */
void vcrtc_plane_sample_exact(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			      u32 dot, u32 row, u32 count, u64 *dst);

/*
 * If the plane is a premultiplied one that the path's over loops can blend, return its dots like
 * vcrtc_plane_sample_nearest(). Otherwise return NULL.
 */
const void *vcrtc_plane_sample_premultiplied(struct vcrtc_composer *composer,
					     struct vcrtc_plane_sampler *sampler, u32 dot, u32 row,
					     u32 count);

/* Write dots of an interpolated plane to @dst as opaque pixels, without blending. */
void vcrtc_plane_copy_bilinear(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			       u32 dot, u32 row, u32 count, u32 *dst);

/*
 * Prepare @colour for wide or narrow rows. Returns a stage, NULL if all of @colour is off, or
 * ERR_PTR(-ENOMEM).
 */
struct vcrtc_colour_stage *vcrtc_colour_stage_create(const struct vcrtc_colour *colour, bool wide);
void vcrtc_colour_stage_destroy(struct vcrtc_colour_stage *stage);

/*
 * Apply the colour management and the frame's bpc to a painted @raster, and leave the result in
 * @dst at the frame's depth. A wide raster is @dst, unless the composer has one of its own. A
 * narrow one may be anywhere, and need be opaque only if it is @dst.
 */
void vcrtc_finish_wide(const struct vcrtc_composer *composer, u64 *raster, void *dst);
void vcrtc_finish_narrow(const struct vcrtc_composer *composer, const void *raster, u32 *dst);

/* Return the work that those do for each dot. */
u32 vcrtc_finish_work(const struct vcrtc_composer *composer);

#endif
