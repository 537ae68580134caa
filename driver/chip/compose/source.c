// SPDX-License-Identifier: GPL-2.0-only
/*
 * Samples a source. A logical address from the plan is divided by the zoom and wrapped, and
 * then the pixel there is converted from the source's format.
 */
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
	sampler->zero_copy = reader->native && !composer->wide && !is_zoomed_or_wrapped(source);
}

/* Read source0, which is the primary plane in its destination rectangle, over the background. */
static void read_primary(struct vcrtc_composer *composer, const struct vcrtc_line *line, void *dst)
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
		composer->rows->fill(dst, composer->background, from);
	if (from < to)
		vcrtc_plane_paint(composer, &composer->primary, dot + from, row, to - from,
				  vcrtc_dot_at(composer, dst, from));
	if (to < line->count)
		composer->rows->fill(vcrtc_dot_at(composer, dst, to), composer->background,
				     line->count - to);
}

/*
 * Translate @line from source0 to the primary plane's buffer. Returns false unless @rows rows
 * from @line on are inside the plane and are shown exactly as they are stored.
 */
static bool map_to_primary(const struct vcrtc_plane_sampler *primary, struct vcrtc_line *line,
			   u32 rows)
{
	const struct vcrtc_plane *plane = primary->plane;
	s64 dot, row;

	if (!plane || !primary->contiguous || primary->transposed || !primary->v_axis.unscaled ||
	    primary->v_axis.reversed || plane->pipeline || !primary->hides)
		return false;

	dot = (s64)line->x - plane->rect.x;
	row = (s64)line->y - plane->rect.y;
	line->x = primary->h_axis.first + dot;
	line->y = primary->v_axis.first + row;
	return dot >= 0 && dot + line->count <= plane->rect.width &&
	       row >= 0 && row + rows <= plane->rect.height;
}

const void *vcrtc_source_in_place(const struct vcrtc_composer *composer, unsigned int number,
				  struct vcrtc_line line, u32 rows, size_t *pitch)
{
	const struct vcrtc_source_sampler *sampler = &composer->source[number];
	const struct vcrtc_reader *reader = number ? &sampler->reader : &composer->primary.reader;

	if (!reader->native || is_zoomed_or_wrapped(sampler->regs) ||
	    (!number && !map_to_primary(&composer->primary, &line, rows)))
		return NULL;
	*pitch = reader->pitch[0];
	return vcrtc_line_address(reader, &line);
}

static const void *read_line(struct vcrtc_composer *composer,
			     const struct vcrtc_source_sampler *sampler,
			     const struct vcrtc_line *line, void *buf)
{
	const struct vcrtc_format *format = sampler->reader.format;

	if (!format) {
		read_primary(composer, line, buf);
	} else if (format->kind == VCRTC_KIND_TEXT || format->bits == 1) {
		vcrtc_cell_read(composer, sampler, line,
				composer->wide ? composer->plane_row : buf);
		if (composer->wide)
			composer->path->widen(buf, composer->plane_row, line->count, 0);
	} else if (composer->wide) {
		vcrtc_read_wide(&sampler->reader, line, buf);
	} else {
		return vcrtc_read_line(&sampler->reader, line, buf);
	}
	return buf;
}

/* Like read_line(), but the pixels always end up in @dst. */
static void read_into(struct vcrtc_composer *composer, const struct vcrtc_source_sampler *sampler,
		      const struct vcrtc_line *line, void *dst)
{
	const void *src = read_line(composer, sampler, line, dst);
	u32 i;

	if (src == dst)
		return;
	if (!sampler->has_alpha) {
		composer->rows->copy(dst, src, line->count);
		return;
	}
	for (i = 0; i < line->count; i++)
		((u32 *)dst)[i] = vcrtc_load32(src + 4 * i);
}

static const void *read_wrapped(struct vcrtc_composer *composer,
				const struct vcrtc_source_sampler *sampler, struct vcrtc_line line,
				void *buf)
{
	const u32 wrap = sampler->regs->wrap_x, count = line.count;
	const u32 words = composer->pixel_size / sizeof(u32);
	u32 done, *word = buf;

	if (sampler->regs->wrap_y)
		line.y = vcrtc_mod_floor(line.y, sampler->regs->wrap_y);
	if (wrap)
		line.x = vcrtc_mod_floor(line.x, wrap);
	if (!wrap || line.x + count <= wrap)
		return read_line(composer, sampler, &line, buf);

	/* Read one period of the wrap: up to its end, then from its start. The rest is copies. */
	done = wrap - line.x;
	line.count = done;
	read_into(composer, sampler, &line, buf);
	line.x = 0;
	line.count = min(count, wrap) - done;
	if (line.count)
		read_into(composer, sampler, &line, vcrtc_dot_at(composer, buf, done));
	for (done = wrap * words; done < count * words; done++)
		word[done] = word[done - wrap * words];
	return buf;
}

/* Fill @count dots with each pixel of @src @zoom times, but with the first only @repeats times. */
static __always_inline void repeat_pixels(void *dst, const void *src, u32 count, u32 zoom,
					  u32 repeats, u32 opaque, bool wide)
{
	u32 done, end;

	for (done = 0, end = repeats; done < count; end += zoom, src += wide ? 8 : 4) {
		const u64 pixel = wide ? vcrtc_load64(src) : vcrtc_load32(src) | opaque;

		for (end = min(end, count); done < end; done++) {
			if (wide)
				((u64 *)dst)[done] = pixel;
			else
				((u32 *)dst)[done] = pixel;
		}
	}
}

const void *vcrtc_source_sample(struct vcrtc_composer *composer, unsigned int number, s32 dot,
				s32 row, u32 count, void *buf)
{
	const struct vcrtc_source_sampler *sampler = &composer->source[number];
	const u32 zoom = sampler->regs->zoom, opaque = sampler->has_alpha ? 0 : VCRTC_OPAQUE;
	struct vcrtc_line line = { .x = dot, .y = row, .count = count };
	const void *src;
	u32 phase;

	if (zoom == 1)
		return read_wrapped(composer, sampler, line, buf);

	phase = vcrtc_mod_floor(dot, zoom);
	line.x = vcrtc_div_floor(dot, zoom);
	line.y = vcrtc_div_floor(row, zoom);
	line.count = DIV_ROUND_UP(phase + count, zoom);
	src = read_wrapped(composer, sampler, line, composer->unzoomed_row);

	/* The first @phase repeats are before @dot. */
	if (composer->wide)
		repeat_pixels(buf, src, count, zoom, zoom - phase, 0, true);
	else
		repeat_pixels(buf, src, count, zoom, zoom - phase, opaque, false);
	return buf;
}
