/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the display reads on one raster: the spans of each screen, and the words that hold their
 * pixels. This header is private to the bus.
 *
 * A stream is everything that passes through one fetch buffer, from left to right. Under
 * superimposed access each screen is a stream, and is fetched even where it is hidden. The other
 * access modes have only stream 0, which takes each dot from the topmost screen.
 */
#ifndef VCRTC_CHIP_BUS_STREAM_H
#define VCRTC_CHIP_BUS_STREAM_H

#include "chip/format.h"
#include "chip/plan/plan.h"

/* Under bus.width = auto, a fetch that is not aligned is at most this many bytes longer. */
#define VCRTC_UNALIGNED_BYTES	4

/* How the logical addresses of a source or a plane become addresses of bytes. */
struct vcrtc_layer {
	s32 zoom, wrap_x;
	const struct vcrtc_format *format;	/* NULL unless it is in the refresh memory */
	u32 cell_shift;				/* 3 for text, whose cells are 8 pixels wide */
	u32 word_size;
	struct vcrtc_font font;
};

/* A span on one raster. */
struct vcrtc_stream_span {
	struct vcrtc_span span;
	s32 y;			/* the row of pixels, after zoom and wrap */
	s64 row_address;	/* the address of that row's pixel 0, in the refresh memory */
};

/* Dots of a span that show successive pixels. */
struct vcrtc_pixel_run {
	u32 dots;
	s32 first;		/* the first pixel */
	u32 count;		/* the number of pixels */
	u32 phase;		/* how many zoomed dots of the first pixel precede the run */
};

/* A read of the refresh memory by the display. */
struct vcrtc_word_read {
	u32 address;
	u16 size;
	u16 x;			/* the first dot that needs it */
	u8 bank;
	u8 screen;
};

/*
 * One slot's work for the display. It reads no word if the pixels are in a KMS plane's own
 * buffer. It reads several only under bus.width = auto, where its addresses jump.
 */
struct vcrtc_fetch {
	u32 first_read;
	u16 reads;
	u16 banks;		/* a bit for the bank of each of its reads */
	u16 cycle;		/* the display cycle that shows it, from the first displayed one */
	u8 stream, screen, layer;
};

/* Each of these is a range of the arrays in struct vcrtc_streams. */
struct vcrtc_stream {
	u32 first_span, end_span;
	u32 first_fetch, end_fetch;
	u32 first_read;
};

/* What the display needs in one display cycle. */
struct vcrtc_cycle_demand {
	u32 screens;		/* a bit for each screen that fetches */
	u32 slots;
};

/* The streams of one raster at a time. The arrays are large enough for any raster of @plan. */
struct vcrtc_streams {
	const struct vcrtc_plan *plan;
	struct vcrtc_layer layer[VCRTC_LAYER_BLACK + 1];
	u32 max_word_size;

	s32 raster;
	u32 cursor[VCRTC_SCREENS], base_cursor[VCRTC_SOURCES];	/* for vcrtc_bands_at() */

	u32 active;		/* a bit for each stream that may have spans */
	struct vcrtc_stream stream[VCRTC_SCREENS];
	struct vcrtc_stream_span *span;
	struct vcrtc_fetch *fetch;
	struct vcrtc_word_read *read;
	u32 span_count, fetch_count, read_count;
	u32 fetch_capacity, read_capacity;
	bool overflow;		/* the raster needs more fetches than it has slots */
	struct vcrtc_fetch dropped;	/* in that case, the first that was left out */
	bool reads_planes;	/* under a bus.width, some fetch is for a KMS plane */
};

/*
 * Set up zeroed @streams for @plan, with room for @slots fetches on a raster. Returns 0 or
 * -ENOMEM. Call vcrtc_streams_free() in either case.
 */
int vcrtc_streams_init(struct vcrtc_streams *streams, const struct vcrtc_plan *plan, u32 slots);
void vcrtc_streams_free(struct vcrtc_streams *streams);

/* Find the spans of each stream on @raster. */
void vcrtc_streams_find_spans(struct vcrtc_streams *streams, s32 raster);

/*
 * List the fetches of those spans. @demand has an entry for each displayed cycle. It is an input
 * under bus.width = auto, and is otherwise filled in from zero.
 */
void vcrtc_streams_list_fetches(struct vcrtc_streams *streams, struct vcrtc_cycle_demand *demand);

/* Return the longest run of pixels that starts at dot @x of @span, and ends by dot @limit. */
static inline struct vcrtc_pixel_run vcrtc_pixel_run_at(const struct vcrtc_layer *layer,
							const struct vcrtc_span *span, s32 x,
							s32 limit)
{
	struct vcrtc_pixel_run run = { .dots = limit - x, .first = span->dot + (x - span->x0) };

	if (layer->zoom > 1) {
		run.phase = vcrtc_mod_floor(run.first, layer->zoom);
		run.first = vcrtc_div_floor(run.first, layer->zoom);
	}
	if (layer->wrap_x) {
		run.first = vcrtc_mod_floor(run.first, layer->wrap_x);
		run.dots = min_t(u32, run.dots,
				 (layer->wrap_x - run.first) * layer->zoom - run.phase);
	}
	run.count = layer->zoom > 1 ? DIV_ROUND_UP(run.phase + run.dots, layer->zoom) : run.dots;
	return run;
}

/* Return the last pixel of @run, as a run of its own. */
static inline struct vcrtc_pixel_run vcrtc_last_pixel(struct vcrtc_pixel_run run)
{
	const s32 last = run.first + run.count - 1;

	return (struct vcrtc_pixel_run){ .dots = 1, .first = last, .count = 1 };
}

/* Find the bytes that hold @run. The plan has checked that they are inside the memory. */
static inline void vcrtc_pixel_run_bytes(const struct vcrtc_layer *layer,
					 const struct vcrtc_stream_span *span,
					 struct vcrtc_pixel_run run, u32 *from, u32 *to)
{
	const s64 first = run.first >> layer->cell_shift;
	const s64 last = (s32)(run.first + run.count - 1) >> layer->cell_shift;

	*from = span->row_address + (first * layer->format->bits >> 3);
	*to = span->row_address + (((last + 1) * layer->format->bits + 7) >> 3);
}

#endif
