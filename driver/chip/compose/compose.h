/* SPDX-License-Identifier: GPL-2.0-only */
/* The composer's interface: it makes the picture from a plan and the pixels that it refers to. */
#ifndef VCRTC_CHIP_COMPOSE_COMPOSE_H
#define VCRTC_CHIP_COMPOSE_COMPOSE_H

#include "chip/plan/planes.h"

/**
 * DOC: The composer
 *
 * A *raster* is a row of the output picture, and a *dot* is one of its pixels. The *plan*
 * divides the picture into *bands*, which are runs of rasters that have the same *spans*. A span
 * is a horizontal run of dots that shows one *source* or one KMS plane, or black. A *path* is a
 * set of inner loops for one instruction set: plain C (the *general* path), SSE2 or AVX2. Every
 * path produces the same bytes.
 *
 * The composer paints the spans of each raster in order, directly into the caller's buffer, and
 * then applies the CRTC's colour management. It needs only a few rows of scratch memory, and no
 * intermediate frame. The plan has already been checked against the refresh memory, so the
 * composer does not check a source's addresses again.
 *
 * A frame's rows are either *narrow*, with 8 bits a channel, or *wide*, with 16. The same code
 * paints both, through the path's loops for that depth. The rows are wide if the caller wants 16
 * bits, or if the CRTC's colour management has more than 8 bits to work on.
 *
 * A composer belongs to one thread and one frame, and takes no lock. To share a frame among
 * CPUs, create a composer for each and give them different rasters, in any order.
 */

/**
 * enum vcrtc_depth - the pixels that a caller wants
 * @VCRTC_DEPTH_8: a u32, 0xffrrggbb
 * @VCRTC_DEPTH_16: a u64, 0xffffrrrrggggbbbb
 * @VCRTC_DEPTH_SOURCE: like %VCRTC_DEPTH_16, but a dot is rounded to 8 bits unless the extra
 *	bits of its sources make a difference to it. So a picture that 8 bits can hold comes out the
 *	same from a deep format as from any other, whatever the colour management.
 */
enum vcrtc_depth {
	VCRTC_DEPTH_8,
	VCRTC_DEPTH_16,
	VCRTC_DEPTH_SOURCE,
};

/**
 * vcrtc_depth_pixel_size() - get the size of a composed pixel
 * @depth: the depth
 *
 * Return: the size in bytes.
 */
static inline size_t vcrtc_depth_pixel_size(enum vcrtc_depth depth)
{
	return depth == VCRTC_DEPTH_8 ? sizeof(u32) : sizeof(u64);
}

/**
 * struct vcrtc_frame - everything that one picture is composed from
 * @plan: the plan, which also refers to the registers
 * @memory: the refresh memory
 * @planes: the KMS planes that the plan's layout was made from, or NULL if there are none
 * @blink_hidden: blinking text and cursors are in the hidden phase of their cycle
 * @depth: the pixels to make
 * @bpc: the bits of each channel that reach the monitor, or 0 for all. The others are dropped, and
 *	the rest are repeated in their place.
 */
struct vcrtc_frame {
	const struct vcrtc_plan *plan;
	const u8 *memory;
	const struct vcrtc_planes *planes;
	bool blink_hidden;
	enum vcrtc_depth depth;
	u32 bpc;
};

/**
 * vcrtc_frame_is_deep() - test whether a frame shows anything with more than 8 bits a channel
 * @frame: the frame
 *
 * Return: true if a source, a plane or the background colour that it shows has extra bits.
 */
bool vcrtc_frame_is_deep(const struct vcrtc_frame *frame);

/**
 * vcrtc_blink_is_hidden() - find the phase of blinking text, which blinks once a second
 * @time_ns: when the frame begins
 *
 * Return: the value for &vcrtc_frame.blink_hidden.
 */
static inline bool vcrtc_blink_is_hidden(u64 time_ns)
{
	return div_u64(time_ns, NSEC_PER_SEC / 2) & 1;
}

struct vcrtc_composer;
struct vcrtc_path;

/**
 * vcrtc_path_get() - enumerate the paths that this CPU can run
 * @number: 0 for the general path. Higher numbers have wider vectors.
 *
 * Return: the path, or NULL if @number is beyond the last one.
 */
const struct vcrtc_path *vcrtc_path_get(unsigned int number);

/**
 * vcrtc_composer_create() - create a composer that uses this CPU's widest path
 * @frame: the frame to compose, which must outlive the composer
 *
 * Context: May sleep.
 * Return: the composer, or NULL if there is no memory.
 */
struct vcrtc_composer *vcrtc_composer_create(const struct vcrtc_frame *frame);

/**
 * vcrtc_composer_create_on() - create a composer that uses a given path
 * @frame: the frame to compose, which must outlive the composer
 * @path: a path from vcrtc_path_get()
 *
 * Context: May sleep.
 * Return: the composer, or NULL if there is no memory.
 */
struct vcrtc_composer *vcrtc_composer_create_on(const struct vcrtc_frame *frame,
						const struct vcrtc_path *path);

/**
 * vcrtc_composer_destroy() - free a composer
 * @composer: the composer, or NULL
 *
 * Context: May sleep.
 */
void vcrtc_composer_destroy(struct vcrtc_composer *composer);

/**
 * vcrtc_compose() - compose a range of rasters
 * @composer: the composer
 * @y0: the first raster
 * @y1: the raster after the last
 * @pixels: where raster @y0 goes. Each pixel has the frame's depth, and is aligned.
 * @pitch: bytes from one raster to the next in @pixels
 *
 * Context: May sleep.
 */
void vcrtc_compose(struct vcrtc_composer *composer, u32 y0, u32 y1, void *pixels, size_t pitch);

/**
 * vcrtc_compose_kms_span() - paint one raster of a span whose pixels are in a KMS plane
 * @composer: a composer on the general path, for a frame of %VCRTC_DEPTH_8
 * @span: a span of source0 or of an upper plane, which the plan must show somewhere
 * @raster: the whole raster, with which the span is mixed
 *
 * This and vcrtc_compose_colour() serve the exact engine, which has no scaler of its own.
 *
 * Context: May sleep.
 */
void vcrtc_compose_kms_span(struct vcrtc_composer *composer, const struct vcrtc_span *span,
			    u32 *raster);

/**
 * vcrtc_compose_colour() - apply the CRTC's colour management and the frame's bpc to a raster
 * @composer: the composer
 * @raster: the whole raster
 */
void vcrtc_compose_colour(const struct vcrtc_composer *composer, u32 *raster);

/**
 * vcrtc_drop_bits_wide() - keep the top bits of each channel, and repeat them below
 * @pixels: pixels of 16 bits a channel
 * @count: their number
 * @bpc: the bits to keep, from 6 to 15
 */
void vcrtc_drop_bits_wide(u64 *pixels, u32 count, u32 bpc);

#endif
