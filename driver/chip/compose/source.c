// SPDX-License-Identifier: GPL-2.0-only
/* From a source's logical addresses to its pixels: zoom, then wrap, then the format. */
#include "chip/compose/composer.h"

static bool is_zoomed_or_wrapped(const struct vcrtc_source *source)
{
	return source->zoom != 1 || source->wrap_x || source->wrap_y;
}

void vcrtc_source_sampler_init(struct vcrtc_composer *composer, unsigned int number)
{
	struct vcrtc_source_sampler *sampler = &composer->source[number];
	const struct vcrtc_regs *regs = composer->frame->plan->regs;
	const struct vcrtc_source *source = &regs->source[number];
	struct vcrtc_reader *reader = &sampler->reader;

	sampler->regs = source;
	if (!number)
		return;

	vcrtc_reader_init(reader, composer->path, vcrtc_format_find(source->format));
	reader->pixels[0] = composer->frame->memory + source->start;
	reader->pitch[0] = source->pitch;
	reader->palette = (const u32 *)regs->palette;
	sampler->font = vcrtc_regs_font(regs, number);
	sampler->has_alpha = reader->format->a.bits;
	sampler->plain = reader->direct && !is_zoomed_or_wrapped(source);
}

/* source0: the primary plane at its place, over black. */
static void read_primary(struct vcrtc_composer *composer, const struct vcrtc_line *line, u32 *dst)
{
	const struct vcrtc_plane *plane = composer->primary.plane;
	s64 dot = 0, row = 0, from = 0, to = 0;

	if (plane) {
		dot = (s64)line->x - plane->rect.x;
		row = (s64)line->y - plane->rect.y;
		if (row >= 0 && row < plane->rect.height) {
			from = clamp_t(s64, -dot, 0, line->count);
			to = clamp_t(s64, plane->rect.width - dot, 0, line->count);
		}
	}

	if (from)
		composer->path->fill(dst, VCRTC_OPAQUE, from);
	if (from < to)
		vcrtc_plane_paint(composer, &composer->primary, dot + from, row, to - from,
				  dst + from, true);
	if (to < line->count)
		composer->path->fill(dst + to, VCRTC_OPAQUE, line->count - to);
}

/* Moves @line from source0 to the primary plane's buffer, if that is all it takes. */
static bool enter_primary(const struct vcrtc_plane_sampler *primary, struct vcrtc_line *line,
			  u32 rows)
{
	const struct vcrtc_plane *plane = primary->plane;
	s64 dot, row;

	if (!plane || !primary->straight || primary->down || !primary->across.whole ||
	    primary->across.reversed || plane->alpha != U16_MAX ||
	    primary->blend == VCRTC_BLEND_COVERAGE)
		return false;

	dot = (s64)line->x - plane->rect.x;
	row = (s64)line->y - plane->rect.y;
	line->x = primary->along.first + dot;
	line->y = primary->across.first + row;
	return dot >= 0 && dot + line->count <= plane->rect.width &&
	       row >= 0 && row + rows <= plane->rect.height;
}

const void *vcrtc_source_in_place(const struct vcrtc_composer *composer, unsigned int number,
				  struct vcrtc_line line, u32 rows, size_t *pitch)
{
	const struct vcrtc_source_sampler *sampler = &composer->source[number];
	const struct vcrtc_reader *reader = number ? &sampler->reader : &composer->primary.reader;

	if (!reader->direct || is_zoomed_or_wrapped(sampler->regs) ||
	    (!number && !enter_primary(&composer->primary, &line, rows)))
		return NULL;
	*pitch = reader->pitch[0];
	return vcrtc_first_byte(reader, &line);
}

static const void *read_line(struct vcrtc_composer *composer,
			     const struct vcrtc_source_sampler *sampler,
			     const struct vcrtc_line *line, u32 *room)
{
	const struct vcrtc_format *format = sampler->reader.format;

	if (!format)
		read_primary(composer, line, room);
	else if (format->kind == VCRTC_KIND_TEXT || format->bits == 1)
		vcrtc_cell_read(composer, sampler, line, room);
	else
		return vcrtc_read(&sampler->reader, line, room);
	return room;
}

static void read_into(struct vcrtc_composer *composer, const struct vcrtc_source_sampler *sampler,
		      const struct vcrtc_line *line, u32 *dst)
{
	const void *src = read_line(composer, sampler, line, dst);
	u32 i;

	if (src == dst)
		return;
	if (!sampler->has_alpha) {
		composer->path->copy(dst, src, line->count);
		return;
	}
	for (i = 0; i < line->count; i++)
		dst[i] = vcrtc_load32(src + 4 * i);
}

static const void *read_wrapped(struct vcrtc_composer *composer,
				const struct vcrtc_source_sampler *sampler, struct vcrtc_line line,
				u32 *room)
{
	const u32 wrap = sampler->regs->wrap_x, count = line.count;
	u32 done;

	if (sampler->regs->wrap_y)
		line.y = vcrtc_mod_floor(line.y, sampler->regs->wrap_y);
	if (wrap)
		line.x = vcrtc_mod_floor(line.x, wrap);
	if (!wrap || line.x + count <= wrap)
		return read_line(composer, sampler, &line, room);

	/* Read one period, in its two pieces. The rest repeats it. */
	done = wrap - line.x;
	line.count = done;
	read_into(composer, sampler, &line, room);
	line.x = 0;
	line.count = min(count, wrap) - done;
	if (line.count)
		read_into(composer, sampler, &line, room + done);
	for (done = wrap; done < count; done++)
		room[done] = room[done - wrap];
	return room;
}

const void *vcrtc_source_sample(struct vcrtc_composer *composer, unsigned int number, s32 dot,
				s32 row, u32 count, u32 *room)
{
	const struct vcrtc_source_sampler *sampler = &composer->source[number];
	const u32 zoom = sampler->regs->zoom, opaque = sampler->has_alpha ? 0 : VCRTC_OPAQUE;
	struct vcrtc_line line = { .x = dot, .y = row, .count = count };
	u32 phase, done, end;
	const void *src;

	if (zoom == 1)
		return read_wrapped(composer, sampler, line, room);

	phase = vcrtc_mod_floor(dot, zoom);
	line.x = vcrtc_div_floor(dot, zoom);
	line.y = vcrtc_div_floor(row, zoom);
	line.count = DIV_ROUND_UP(phase + count, zoom);
	src = read_wrapped(composer, sampler, line, composer->unzoomed_row);

	for (done = 0, end = zoom - phase; done < count; end += zoom, src += 4) {
		u32 pixel = vcrtc_load32(src) | opaque;

		for (end = min(end, count); done < end; done++)
			room[done] = pixel;
	}
	return room;
}
