// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scaling, reflecting and turning a KMS plane. Taps say where in a source line each
 * dot lies. For the bilinear filter, lines are stretched along the raster first, and
 * kept for the next raster, which usually lies between the same two or the next two.
 * Channels are filtered as they are stored, whatever the blend mode.
 *
 * One dot may cost a whole line of taps or of source pixels, and vector paths run with
 * preemption off. So all that is added to the composer's work.
 */
#include "chip/compose/composer.h"

#define HALF_PIXEL	0x8000

struct vcrtc_tap vcrtc_tap_at(const struct vcrtc_axis *axis, u32 n, bool sharp)
{
	u32 position;

	if (axis->reversed)
		n = axis->size - 1 - n;
	if (axis->whole)
		return (struct vcrtc_tap){ .index = axis->first + n };
	position = axis->start + div_u64((u64)(2 * n + 1) * axis->length, 2 * axis->size);
	if (sharp)
		return (struct vcrtc_tap){ .index = position >> 16 };

	position = max_t(u32, position, (axis->first << 16) + HALF_PIXEL) - HALF_PIXEL;
	position = min(position, axis->last << 16);
	return (struct vcrtc_tap){ .index = position >> 16, .weight = position & U16_MAX };
}

static const struct vcrtc_tap *find_taps(struct vcrtc_composer *composer,
					 struct vcrtc_plane_sampler *sampler, u32 dot, u32 count)
{
	const struct vcrtc_axis *axis = &sampler->along;
	u32 i;

	if (dot >= sampler->tap_dot && dot + count <= sampler->tap_dot + sampler->tap_count)
		return sampler->taps + (dot - sampler->tap_dot);

	/* All that the screen can show at once, as near its left edge as holds these dots. */
	sampler->tap_count = sampler->tap_room;
	sampler->tap_dot = clamp_t(s64, -(s64)sampler->plane->rect.x,
				   max_t(s32, dot + count - sampler->tap_count, 0),
				   min(dot, axis->size - sampler->tap_count));
	for (i = 0; i < sampler->tap_count; i++) {
		struct vcrtc_tap tap = vcrtc_tap_at(axis, sampler->tap_dot + i, sampler->sharp);

		/* A tap's second pixel is read whatever its weight, so keep that inside too. */
		if (tap.index == axis->last && axis->last > axis->first) {
			tap.index--;
			tap.weight = U16_MAX;
		}
		sampler->taps[i] = tap;
	}
	composer->work += sampler->tap_count;
	return sampler->taps + (dot - sampler->tap_dot);
}

static struct vcrtc_line line_of(const struct vcrtc_plane_sampler *sampler, u32 number, u32 from,
				 u32 count)
{
	return (struct vcrtc_line){
		.x = sampler->down ? number : from,
		.y = sampler->down ? from : number,
		.count = count,
		.down = sampler->down,
	};
}

/* Walking down one column would use a sixteenth of each cache line, so take its neighbours. */
static const u32 *turned_column(struct vcrtc_composer *composer,
				struct vcrtc_plane_sampler *sampler, const struct vcrtc_line *line)
{
	const struct vcrtc_reader *reader = &sampler->reader;
	struct vcrtc_turned *turned = &sampler->turned;
	const u32 group = line->x - line->x % VCRTC_TURNED_COLUMNS, end = line->y + line->count;
	u32 *origin = turned->pixels - sampler->along.first;
	const u8 *src;

	if (line->x - turned->column >= turned->columns) {
		turned->column = max(group, sampler->across.first);
		turned->columns = min(group + VCRTC_TURNED_COLUMNS, sampler->across.last + 1) -
				  turned->column;
		turned->y0 = line->y;
		turned->y1 = line->y;
	}

	src = reader->pixels[0] + turned->column * sizeof(u32);
	if (line->y < turned->y0) {
		reader->path->turn(origin + line->y, turned->stride,
				   src + (size_t)line->y * reader->pitch[0], reader->pitch[0],
				   turned->columns, turned->y0 - line->y);
		composer->work += turned->columns * (turned->y0 - line->y);
		turned->y0 = line->y;
	}
	if (end > turned->y1) {
		reader->path->turn(origin + turned->y1, turned->stride,
				   src + (size_t)turned->y1 * reader->pitch[0], reader->pitch[0],
				   turned->columns, end - turned->y1);
		composer->work += turned->columns * (end - turned->y1);
		turned->y1 = end;
	}
	return origin + (line->x - turned->column) * turned->stride + line->y;
}

static const void *read_line(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     const struct vcrtc_line *line, u32 *room)
{
	if (sampler->turned.pixels)
		return vcrtc_read_packed(&sampler->reader, turned_column(composer, sampler, line),
					 line->count, room);
	return vcrtc_read(&sampler->reader, line, room);
}

/* How many of @count taps one read can serve, and in @line what it must read. */
static u32 next_segment(const struct vcrtc_plane_sampler *sampler, u32 number,
			const struct vcrtc_tap *taps, u32 count, struct vcrtc_line *line)
{
	const bool in_place = sampler->reader.direct && (!sampler->down || sampler->turned.pixels);
	u32 low, high;

	for (;; count /= 2) {
		low = min(taps[0].index, taps[count - 1].index);
		high = max(taps[0].index, taps[count - 1].index) + 1;
		if (in_place || high - low < VCRTC_SEGMENT)
			break;
	}
	*line = line_of(sampler, number, low, min(high, sampler->along.last) - low + 1);
	return count;
}

static u32 line_start(const struct vcrtc_line *line)
{
	return line->down ? line->y : line->x;
}

const void *vcrtc_plane_pick(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     u32 dot, u32 row, u32 count, u32 *room)
{
	const u32 number = vcrtc_tap_at(&sampler->across, row, true).index;
	const struct vcrtc_tap *taps;
	struct vcrtc_line line;
	u32 done, end, first;
	const void *src;

	if (sampler->straight) {
		line = line_of(sampler, number, sampler->along.first + dot, count);
		return read_line(composer, sampler, &line, room);
	}
	if (sampler->mirrored) {
		line = line_of(sampler, number, sampler->along.last + 1 - dot - count, count);
		src = read_line(composer, sampler, &line, (u32 *)composer->wide_row);
		composer->path->mirror(room, src, count);
		return room;
	}

	taps = find_taps(composer, sampler, dot, count);
	for (done = 0; done < count;) {
		end = done + next_segment(sampler, number, taps + done, count - done, &line);
		src = read_line(composer, sampler, &line, (u32 *)composer->segment);
		composer->work += line.count;
		first = line_start(&line);
		for (; done < end; done++)
			room[done] = vcrtc_load32(src + 4 * (taps[done].index - first +
							     (taps[done].weight & 1)));
	}
	return room;
}

static void stretch_segment(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			    const struct vcrtc_line *line, const struct vcrtc_tap *taps, u32 count,
			    u64 *dst)
{
	u64 *wide = composer->segment;
	u32 *narrow = (u32 *)composer->segment;
	const void *src;

	/* A source one pixel wide is its own neighbour. */
	if (sampler->reader.deep) {
		vcrtc_read_wide(&sampler->reader, line, wide);
		if (line->count == 1)
			wide[1] = wide[0];
		vcrtc_stretch_wide(dst, wide, line_start(line), taps, count);
		return;
	}

	src = read_line(composer, sampler, line, narrow);
	if (line->count == 1) {
		narrow[0] = vcrtc_load32(src);
		narrow[1] = narrow[0];
		src = narrow;
	}
	composer->path->stretch(dst, src, line_start(line), taps, count);
}

/* Neighbouring lines have different slots, so fetching one never drops the other. */
static const u64 *stretched_line(struct vcrtc_composer *composer,
				 struct vcrtc_plane_sampler *sampler, u32 number, u32 dot,
				 u32 count)
{
	struct vcrtc_stretched *slot = &sampler->stretched[number % 2];
	const struct vcrtc_tap *taps;
	struct vcrtc_line line;
	u32 done, some;

	if (slot->line == number && slot->dot == dot && slot->count == count)
		return slot->pixels;

	taps = find_taps(composer, sampler, dot, count);
	for (done = 0; done < count; done += some) {
		some = next_segment(sampler, number, taps + done, count - done, &line);
		stretch_segment(composer, sampler, &line, taps + done, some, slot->pixels + done);
		composer->work += line.count;
	}
	slot->line = number;
	slot->dot = dot;
	slot->count = count;
	return slot->pixels;
}

const u64 *vcrtc_plane_filter(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			      u32 dot, u32 row, u32 count)
{
	const struct vcrtc_tap tap = vcrtc_tap_at(&sampler->across, row, sampler->sharp);
	u64 *room = composer->wide_row;
	struct vcrtc_line line;
	const u64 *upper;

	if (sampler->sharp && !sampler->reader.deep) {
		composer->path->widen(room, vcrtc_plane_pick(composer, sampler, dot, row, count,
							     composer->plane_row), count);
		return room;
	}
	if (sampler->straight) {
		line = line_of(sampler, tap.index, sampler->along.first + dot, count);
		vcrtc_read_wide(&sampler->reader, &line, room);
		return room;
	}

	upper = stretched_line(composer, sampler, tap.index, dot, count);
	if (!tap.weight)
		return upper;
	composer->path->between(room, upper,
				stretched_line(composer, sampler, tap.index + 1, dot, count),
				tap.weight, count);
	return room;
}

void vcrtc_plane_filter_into(struct vcrtc_composer *composer, struct vcrtc_plane_sampler *sampler,
			     u32 dot, u32 row, u32 count, u32 *dst)
{
	const struct vcrtc_tap tap = vcrtc_tap_at(&sampler->across, row, false);
	const u64 *upper = stretched_line(composer, sampler, tap.index, dot, count);
	const u64 *lower = stretched_line(composer, sampler, tap.index + !!tap.weight, dot, count);

	composer->path->narrow_between(dst, upper, lower, tap.weight, count);
}
