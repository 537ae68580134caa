/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The composer's parts. compose.c walks the plan and mixes. It asks source.c for
 * the dots of a source and plane.c for those of a KMS plane; they ask reader.c,
 * text.c and scale.c. All end in the loops of path.h.
 */
#ifndef VCRTC_COMPOSE_COMPOSER_H
#define VCRTC_COMPOSE_COMPOSER_H

#include "chip/compose/reader.h"

/* Source pixels that the scaler converts at a time. */
#define VCRTC_SEGMENT		512
/* Columns of a turned plane that are fetched together: a cache line of each row. */
#define VCRTC_TURNED_COLUMNS	16

struct vcrtc_source_sampler {
	const struct vcrtc_source *regs;
	struct vcrtc_reader reader;	/* unused in source0 */
	struct vcrtc_font font;
	bool has_alpha;
	bool plain;			/* its bytes are the dots, with no zoom or wrap */
};

/* How one direction of a plane's place runs through its source rectangle. */
struct vcrtc_axis {
	u32 start, length;	/* in the source, 16.16 */
	u32 first, last;	/* the source pixels that this touches */
	u32 size;		/* in the place */
	bool reversed;
	bool whole;		/* each dot is exactly one pixel */
};

/* Part of one source line, scaled along the raster. */
struct vcrtc_stretched {
	u64 *pixels;
	u32 line, dot, count;
};

/* Source columns, laid out as rows. */
struct vcrtc_turned {
	u32 *pixels;		/* NULL if they are read where they lie */
	size_t stride;
	u32 column, columns;
	u32 y0, y1;
};

/* A line of a plane's source is a row, or a column after an odd number of quarter turns. */
struct vcrtc_plane_sampler {
	const struct vcrtc_plane *plane;
	struct vcrtc_reader reader;
	enum vcrtc_blend blend;		/* VCRTC_BLEND_NONE if the format has no alpha */
	struct vcrtc_axis along, across;
	bool down;			/* lines are columns */
	bool sharp;			/* each dot shows just one pixel... */
	bool straight;			/* ...and successive dots successive ones... */
	bool mirrored;			/* ...or the same, backwards */

	/* For dots @tap_dot on, unless the plane is straight. */
	struct vcrtc_tap *taps;
	u32 tap_dot, tap_count, tap_room;
	struct vcrtc_stretched stretched[2];
	struct vcrtc_turned turned;
};

struct vcrtc_colour_stage;

/* One thread's alone. Each row of scratch has one user, and is as wide as the screen. */
struct vcrtc_composer {
	const struct vcrtc_frame *frame;
	const struct vcrtc_path *path;
	u32 width;
	/* Since the last chance to reschedule: dots painted, and what the scaler did for them. */
	u32 work;

	struct vcrtc_source_sampler source[VCRTC_SOURCES];
	struct vcrtc_plane_sampler primary;
	struct vcrtc_plane_sampler upper[VCRTC_UPPER_PLANES];
	struct vcrtc_colour_stage *colour;	/* NULL if it would change nothing */

	u32 *window_row;	/* a source's dots, before they are mixed */
	u32 *unzoomed_row;
	u32 *plane_row;		/* a plane's dots, before they are blended... */
	u64 *wide_row;		/* ...and the same, wide */
	u64 *segment;		/* VCRTC_SEGMENT pixels of a plane's source */
};

void vcrtc_source_sampler_init(struct vcrtc_composer *composer, unsigned int number);

/* Returns the dots in @room, or where they lie, as vcrtc_read() does. */
const void *vcrtc_source_sample(struct vcrtc_composer *composer, unsigned int number, s32 dot,
				s32 row, u32 count, u32 *room);

/*
 * If @rows rows of a source, from @line on, lie in memory as the dots that they show
 * but for the top byte: the first of those, and in @pitch their distance. Else NULL.
 */
const void *vcrtc_source_in_place(const struct vcrtc_composer *composer, unsigned int number,
				  struct vcrtc_line line, u32 rows, size_t *pitch);

/* For text, text16 and c1 sources. */
void vcrtc_cell_read(const struct vcrtc_composer *composer,
		     const struct vcrtc_source_sampler *sampler, const struct vcrtc_line *line,
		     u32 *dst);

/* A sampler that is all zeros, or has failed, may be freed too. */
int vcrtc_plane_sampler_init(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     const struct vcrtc_plane *plane);
void vcrtc_plane_sampler_free(struct vcrtc_plane_sampler *sampler);

/* The first source line that a row of the plane's place shows. A sharp plane's shows no other. */
u32 vcrtc_plane_line(const struct vcrtc_plane *plane, u32 row);
bool vcrtc_plane_is_sharp(const struct vcrtc_plane *plane);

/* Where the centre of dot or raster @n lies. A sharp plane's weights are 0. */
struct vcrtc_tap vcrtc_tap_at(const struct vcrtc_axis *axis, u32 n, bool sharp);

/* Blends dots of the plane's place into @dst, or, if @on_black, into black in its stead. */
void vcrtc_plane_paint(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
		       u32 dot, u32 row, u32 count, u32 *dst, bool on_black);

/* The same dots, unblended: of a sharp plane, in @room or where they lie; of any, wide. */
const void *vcrtc_plane_pick(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     u32 dot, u32 row, u32 count, u32 *room);
const u64 *vcrtc_plane_filter(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			      u32 dot, u32 row, u32 count);

/* For a plane that is not sharp: filtered, and opaque. */
void vcrtc_plane_filter_into(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     u32 dot, u32 row, u32 count, u32 *dst);

/* An ERR_PTR(), or NULL if @colour is off. kvfree() frees it. */
struct vcrtc_colour_stage *vcrtc_colour_stage_create(const struct vcrtc_colour *colour);
void vcrtc_colour_apply(const struct vcrtc_colour_stage *stage, u32 *pixels, u32 count);

#endif
