// SPDX-License-Identifier: GPL-2.0-only
/* A KMS plane: how its place lies over its source, and how it blends. */
#include "chip/compose/composer.h"

static void axis_init(struct vcrtc_axis *axis, u32 start, u32 length, u32 size, bool reversed)
{
	axis->start = start;
	axis->length = length;
	axis->first = start >> 16;
	axis->last = (start + length - 1) >> 16;
	axis->size = size;
	axis->reversed = reversed;
	axis->whole = length == size << 16 && !(start & U16_MAX);
}

static void orient(struct vcrtc_plane_sampler *sampler, const struct vcrtc_plane *plane)
{
	const unsigned int turns = plane->rotation % 4;
	const bool down = turns % 2;

	/* Counter-clockwise: after one turn, the source's right edge is on top. */
	axis_init(down ? &sampler->across : &sampler->along, plane->src_x, plane->src_width,
		  down ? plane->rect.height : plane->rect.width,
		  (turns == 1 || turns == 2) != !!(plane->reflect & VCRTC_REFLECT_X));
	axis_init(down ? &sampler->along : &sampler->across, plane->src_y, plane->src_height,
		  down ? plane->rect.width : plane->rect.height,
		  (turns >= 2) != !!(plane->reflect & VCRTC_REFLECT_Y));

	sampler->down = down;
	sampler->sharp = plane->nearest || (sampler->along.whole && sampler->across.whole);
	if (sampler->sharp && sampler->along.whole) {
		sampler->mirrored = sampler->along.reversed;
		sampler->straight = !sampler->along.reversed;
	}
}

u32 vcrtc_plane_line(const struct vcrtc_plane *plane, u32 row)
{
	struct vcrtc_plane_sampler sampler;

	orient(&sampler, plane);
	return vcrtc_tap_at(&sampler.across, row, sampler.sharp).index;
}

bool vcrtc_plane_is_sharp(const struct vcrtc_plane *plane)
{
	struct vcrtc_plane_sampler sampler;

	orient(&sampler, plane);
	return sampler.sharp;
}

static int make_room(struct vcrtc_plane_sampler *sampler, u32 width)
{
	const struct vcrtc_reader *reader = &sampler->reader;
	struct vcrtc_turned *turned = &sampler->turned;

	if (sampler->down && reader->format->kind == VCRTC_KIND_RGB && reader->format->bits == 32) {
		/* An odd number of cache lines, or the columns would all meet in one set. */
		turned->stride = (DIV_ROUND_UP(sampler->along.last - sampler->along.first + 1, 16) |
				  1) * 16;
		turned->pixels = kvmalloc_array(VCRTC_TURNED_COLUMNS * turned->stride, sizeof(u32),
						GFP_KERNEL_ACCOUNT);
		if (!turned->pixels)
			return -ENOMEM;
	}
	if (sampler->straight)
		return 0;

	sampler->tap_room = min(width, sampler->along.size);
	sampler->taps = kvmalloc_array(sampler->tap_room, sizeof(*sampler->taps),
				       GFP_KERNEL_ACCOUNT);
	sampler->stretched[0].pixels = kvmalloc_array(2 * sampler->tap_room, sizeof(u64),
						      GFP_KERNEL_ACCOUNT);
	if (!sampler->taps || !sampler->stretched[0].pixels)
		return -ENOMEM;
	sampler->stretched[1].pixels = sampler->stretched[0].pixels + sampler->tap_room;
	return 0;
}

int vcrtc_plane_sampler_init(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     const struct vcrtc_plane *plane)
{
	const struct vcrtc_frame *frame = composer->frame;
	struct vcrtc_reader *reader = &sampler->reader;

	sampler->plane = plane;
	sampler->blend = vcrtc_plane_has_alpha(plane) ? plane->blend : VCRTC_BLEND_NONE;

	vcrtc_reader_init(reader, composer->path, plane->format);
	memcpy(reader->pixels, plane->pixels, sizeof(reader->pixels));
	memcpy(reader->pitch, plane->pitch, sizeof(reader->pitch));
	reader->palette = frame->planes->own_palette ? frame->planes->palette :
						       (const u32 *)frame->plan->regs->palette;
	if (plane->format->kind == VCRTC_KIND_YUV)
		vcrtc_reader_set_yuv(reader, plane->encoding, plane->full_range);

	orient(sampler, plane);
	return make_room(sampler, composer->width);
}

void vcrtc_plane_sampler_free(struct vcrtc_plane_sampler *sampler)
{
	kvfree(sampler->turned.pixels);
	kvfree(sampler->taps);
	kvfree(sampler->stretched[0].pixels);
}

void vcrtc_plane_paint(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
		       u32 dot, u32 row, u32 count, u32 *dst, bool on_black)
{
	const struct vcrtc_path *path = composer->path;
	const struct vcrtc_plane *plane = sampler->plane;
	const bool solid = plane->alpha == U16_MAX;
	const bool premultiplied = solid && sampler->blend == VCRTC_BLEND_PREMULTIPLIED;
	const void *src;

	if ((solid && sampler->blend == VCRTC_BLEND_NONE) || (premultiplied && on_black)) {
		if (!sampler->sharp) {
			vcrtc_plane_filter_into(composer, sampler, dot, row, count, dst);
			return;
		}
		src = vcrtc_plane_pick(composer, sampler, dot, row, count, dst);
		/* Only a conversion makes a format without alpha opaque. */
		if (src != dst || plane->format->a.bits || sampler->reader.direct)
			path->copy(dst, src, count);
	} else if (premultiplied && sampler->sharp && !sampler->reader.deep) {
		src = vcrtc_plane_pick(composer, sampler, dot, row, count, composer->plane_row);
		path->mix_alpha(dst, src, count);
	} else {
		if (on_black)
			path->fill(dst, VCRTC_OPAQUE, count);
		path->blend(dst, vcrtc_plane_filter(composer, sampler, dot, row, count), count,
			    plane->alpha, sampler->blend);
	}
}
