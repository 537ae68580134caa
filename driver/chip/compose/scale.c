// SPDX-License-Identifier: GPL-2.0-only
/*
 * Samples a KMS plane: scaling, reflection and rotation.
 *
 * A table of taps gives the position of each dot in a source line. The bilinear filter scales
 * two lines horizontally, and then interpolates between them. The scaled lines are cached,
 * because the next raster usually needs at least one of them again. Channels are filtered as
 * they are stored, whatever the blend mode. In wide rows, rounding after each direction
 * would be too coarse, so each dot is interpolated straight from its four pixels.
 *
 * A single dot may cost a whole line of taps or of source pixels, and vector paths run with
 * preemption off. All of that is therefore added to @composer->work, which decides when to
 * reschedule.
 */
#include "chip/compose/composer.h"

/* A position in a source line has this many fractional bits. A tap keeps the first 16. */
#define FINE_BITS	24
#define HALF_PIXEL	BIT_ULL(FINE_BITS - 1)
#define FINE_ONE	BIT_ULL(FINE_BITS)

static u64 position_at(const struct vcrtc_axis *axis, u32 n, bool nearest)
{
	const u32 extra = FINE_BITS - 16;
	u64 position;

	if (axis->reversed)
		n = axis->size - 1 - n;
	if (axis->unscaled)
		return (axis->first + n) * FINE_ONE;
	position = ((u64)axis->start << extra) +
		   div_u64((u64)(2 * n + 1) * axis->length << extra, 2 * axis->size);
	if (nearest)
		return position & ~(FINE_ONE - 1);

	/* Measure from the centres of the pixels, and clamp to the edges of the source. */
	position = max(position, axis->first * FINE_ONE + HALF_PIXEL) - HALF_PIXEL;
	return min(position, axis->last * FINE_ONE);
}

static struct vcrtc_tap tap_of(u64 position)
{
	return (struct vcrtc_tap){ position >> FINE_BITS, position >> (FINE_BITS - 16) };
}

struct vcrtc_tap vcrtc_tap_at(const struct vcrtc_axis *axis, u32 n, bool nearest)
{
	return tap_of(position_at(axis, n, nearest));
}

/* Return the taps for @count dots from @dot on. The table is rebuilt if it lacks any of them. */
static const struct vcrtc_tap *get_taps(struct vcrtc_composer *composer,
					struct vcrtc_plane_sampler *sampler, u32 dot, u32 count)
{
	const struct vcrtc_axis *axis = &sampler->h_axis;
	u32 i;

	if (dot >= sampler->tap_start && dot + count <= sampler->tap_start + sampler->tap_count)
		return sampler->taps + (dot - sampler->tap_start);

	/*
	 * Fill the whole table, which is as wide as the screen or the plane. Start at the
	 * screen's left edge, or as near to it as still covers the requested dots.
	 */
	sampler->tap_count = sampler->tap_capacity;
	sampler->tap_start = clamp_t(s64, -(s64)sampler->plane->rect.x,
				     max_t(s32, dot + count - sampler->tap_count, 0),
				     min(dot, axis->size - sampler->tap_count));
	for (i = 0; i < sampler->tap_count; i++) {
		u64 position = position_at(axis, sampler->tap_start + i, sampler->nearest);

		/*
		 * The loops read a tap's second pixel even if its weight is 0. Express the
		 * last pixel as the second of a pair, so that both are inside the source.
		 */
		if (position == axis->last * FINE_ONE && axis->last > axis->first)
			position--;
		sampler->taps[i] = tap_of(position);
		if (sampler->fine_weights)
			sampler->fine_weights[i] = position;
	}
	composer->work += sampler->tap_count;
	return sampler->taps + (dot - sampler->tap_start);
}

/* Describe @count pixels of a source line, starting at pixel @from. */
static struct vcrtc_line source_line(const struct vcrtc_plane_sampler *sampler, u32 number,
				     u32 from, u32 count)
{
	return (struct vcrtc_line){
		.x = sampler->transposed ? number : from,
		.y = sampler->transposed ? from : number,
		.count = count,
		.is_column = sampler->transposed,
	};
}

static const void *read_line(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     const struct vcrtc_line *line, u32 *buf)
{
	if (line->is_column)
		return vcrtc_read_column(composer, sampler, line, buf);
	return vcrtc_read_line(&sampler->reader, line, buf);
}

/*
 * Return how many of the @count taps can be served by one read, and set @line to the pixels to
 * read. Pixels that need conversion must fit in @composer->segment.
 */
static u32 next_segment(const struct vcrtc_plane_sampler *sampler, u32 number,
			const struct vcrtc_tap *taps, u32 count, struct vcrtc_line *line)
{
	const bool in_place = sampler->reader.native && !sampler->reader.exact;
	u32 low, high;

	for (;; count /= 2) {
		low = min(taps[0].index, taps[count - 1].index);
		high = max(taps[0].index, taps[count - 1].index) + 1;
		if (in_place || high - low < VCRTC_SEGMENT)
			break;
	}
	*line = source_line(sampler, number, low, min(high, sampler->h_axis.last) - low + 1);
	return count;
}

static u32 line_start(const struct vcrtc_line *line)
{
	return line->is_column ? line->y : line->x;
}

const void *vcrtc_plane_sample_nearest(struct vcrtc_composer *composer,
				       struct vcrtc_plane_sampler *sampler, u32 dot, u32 row,
				       u32 count, u32 *buf)
{
	const u32 number = vcrtc_tap_at(&sampler->v_axis, row, true).index;
	const struct vcrtc_tap *taps;
	struct vcrtc_line line;
	u32 done, end, first;
	const void *src;

	if (sampler->contiguous) {
		line = source_line(sampler, number, sampler->h_axis.first + dot, count);
		return read_line(composer, sampler, &line, buf);
	}
	if (sampler->mirrored) {
		line = source_line(sampler, number, sampler->h_axis.last + 1 - dot - count, count);
		src = read_line(composer, sampler, &line, (u32 *)composer->wide_row);
		composer->path->mirror(buf, src, count);
		return buf;
	}

	taps = get_taps(composer, sampler, dot, count);
	for (done = 0; done < count;) {
		end = done + next_segment(sampler, number, taps + done, count - done, &line);
		src = read_line(composer, sampler, &line, (u32 *)composer->segment);
		composer->work += line.count;
		first = line_start(&line);
		/* The weight is 0, or U16_MAX where get_taps() selects the second pixel. */
		for (; done < end; done++)
			buf[done] = vcrtc_load32(src + 4 * (taps[done].index - first +
							    (taps[done].weight & 1)));
	}
	return buf;
}

static void read_wide(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
		      const struct vcrtc_line *line, u64 *dst)
{
	const struct vcrtc_reader *reader = &sampler->reader;

	if (line->is_column)
		vcrtc_read_column_wide(composer, sampler, line, dst);
	else
		vcrtc_read_wide(reader, line, dst);
	if (reader->pipeline)
		vcrtc_add_work(composer, line->count * reader->pipeline->count * VCRTC_WORK_PER_OP);
}

/* Read the pixels of @line for the taps, each of which reads two. */
static void read_segment(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			 const struct vcrtc_line *line, u64 *dst)
{
	read_wide(composer, sampler, line, dst);
	if (line->count == 1)
		dst[1] = dst[0];
	composer->work += line->count;
}

/* Is the plane scaled with the path's loops for opaque images? */
static bool scales_opaque(const struct vcrtc_plane_sampler *sampler)
{
	return sampler->hides && !sampler->reader.high_depth;
}

static void scale_segment(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			  const struct vcrtc_line *line, const struct vcrtc_tap *taps, u32 count,
			  u64 *dst)
{
	const struct vcrtc_path *path = composer->path;
	u32 *narrow = (u32 *)composer->segment;
	const void *src;

	if (sampler->reader.high_depth) {
		read_segment(composer, sampler, line, composer->segment);
		path->hscale_wide(dst, composer->segment, line_start(line), taps, count);
		return;
	}

	src = read_line(composer, sampler, line, narrow);
	composer->work += line->count;
	if (line->count == 1) {
		narrow[0] = vcrtc_load32(src);
		narrow[1] = narrow[0];
		src = narrow;
	}
	if (scales_opaque(sampler))
		path->hscale_opaque(dst, src, line_start(line), taps, count);
	else
		path->hscale(dst, src, line_start(line), taps, count);
}

/*
 * Return a source line, scaled horizontally. Odd and even lines have separate cache entries,
 * so fetching a line never evicts the neighbour that it is interpolated with.
 */
static const u64 *get_scaled_line(struct vcrtc_composer *composer,
				  struct vcrtc_plane_sampler *sampler, u32 number, u32 dot,
				  u32 count)
{
	struct vcrtc_scaled_line *entry = &sampler->scaled[number % 2];
	const struct vcrtc_tap *taps;
	struct vcrtc_line line;
	u32 done, step;

	if (entry->line == number && entry->dot == dot && entry->count == count)
		return entry->pixels;

	taps = get_taps(composer, sampler, dot, count);
	for (done = 0; done < count; done += step) {
		step = next_segment(sampler, number, taps + done, count - done, &line);
		scale_segment(composer, sampler, &line, taps + done, step, entry->pixels + done);
	}
	entry->line = number;
	entry->dot = dot;
	entry->count = count;
	return entry->pixels;
}

/* Interpolate among two pixels of @upper and two of @lower. The weights have FINE_BITS. */
static __always_inline u64 interpolate(const u64 *upper, const u64 *lower, u64 right, u64 down)
{
	const u64 left = FINE_ONE - right;
	u64 pixel = 0, top, bottom;
	u32 shift;

	for (shift = 0; shift < 64; shift += 16) {
		top = (u16)(upper[0] >> shift) * left + (u16)(upper[1] >> shift) * right;
		bottom = (u16)(lower[0] >> shift) * left + (u16)(lower[1] >> shift) * right;
		pixel |= (top * (FINE_ONE - down) + bottom * down + FINE_ONE * HALF_PIXEL) >>
			 2 * FINE_BITS << shift;
	}
	return pixel;
}

void vcrtc_plane_sample_exact(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			      u32 dot, u32 row, u32 count, u64 *dst)
{
	const u64 position = position_at(&sampler->v_axis, row, sampler->nearest);
	const u32 number = position >> FINE_BITS, down = position & (FINE_ONE - 1);
	u64 *upper = composer->segment, *lower = down ? upper + VCRTC_SEGMENT : upper;
	const struct vcrtc_tap *taps;
	struct vcrtc_line line;
	u32 done, end, i;
	const u8 *fine;

	if (sampler->contiguous) {
		line = source_line(sampler, number, sampler->h_axis.first + dot, count);
		read_wide(composer, sampler, &line, dst);
		return;
	}

	taps = get_taps(composer, sampler, dot, count);
	fine = sampler->fine_weights + (taps - sampler->taps);
	for (done = 0; done < count;) {
		end = done + next_segment(sampler, number, taps + done, count - done, &line);
		read_segment(composer, sampler, &line, upper);
		if (down) {
			line = source_line(sampler, number + 1, line_start(&line), line.count);
			read_segment(composer, sampler, &line, lower);
		}
		for (; done < end; done++) {
			i = taps[done].index - line_start(&line);
			dst[done] = sampler->nearest ? upper[i + (taps[done].weight & 1)] :
				    interpolate(upper + i, lower + i,
						taps[done].weight << 8 | fine[done], down);
		}
	}
}

const u64 *vcrtc_plane_sample_wide(struct vcrtc_composer *composer,
				   struct vcrtc_plane_sampler *sampler, u32 dot, u32 row, u32 count)
{
	const struct vcrtc_tap tap = vcrtc_tap_at(&sampler->v_axis, row, sampler->nearest);
	u64 *buf = composer->wide_row;
	struct vcrtc_line line;
	const u64 *upper;

	if (composer->wide) {
		vcrtc_plane_sample_exact(composer, sampler, dot, row, count, buf);
		return buf;
	}
	if (sampler->nearest && !sampler->reader.high_depth) {
		composer->path->widen(buf,
				      vcrtc_plane_sample_nearest(composer, sampler, dot, row, count,
								 composer->plane_row),
				      count, 0);
		return buf;
	}
	if (sampler->contiguous) {
		line = source_line(sampler, tap.index, sampler->h_axis.first + dot, count);
		read_wide(composer, sampler, &line, buf);
		return buf;
	}

	upper = get_scaled_line(composer, sampler, tap.index, dot, count);
	if (!tap.weight)
		return upper;
	composer->path->vscale(buf, upper,
			       get_scaled_line(composer, sampler, tap.index + 1, dot, count),
			       tap.weight, count);
	return buf;
}

void vcrtc_plane_copy_bilinear(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			       u32 dot, u32 row, u32 count, u32 *dst)
{
	const struct vcrtc_tap tap = vcrtc_tap_at(&sampler->v_axis, row, false);
	const u64 *upper = get_scaled_line(composer, sampler, tap.index, dot, count);
	const u64 *lower = get_scaled_line(composer, sampler, tap.index + !!tap.weight, dot, count);

	if (scales_opaque(sampler))
		composer->path->vscale_opaque(dst, upper, lower, tap.weight, count);
	else
		composer->path->vscale_narrow(dst, upper, lower, tap.weight, count);
}
