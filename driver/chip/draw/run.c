// SPDX-License-Identifier: GPL-2.0-only
/* Runs a batch that has passed the check, one command at a time. */
#include "chip/draw/pen.h"

/* The fixed cost of a command, even one that draws nothing, as the equivalent number of pixels. */
#define COMMAND_WORK	256

/*
 * Convert an edge of the clip from pixels to the surface's units, and clamp it. This rounds
 * up, so that a text cell is inside the clip if its top left pixel is.
 */
static s32 clip_edge(s64 position, u32 unit, s32 limit)
{
	if (position <= 0)
		return 0;
	return min_t(u64, div_u64(position + unit - 1, unit), limit);
}

/* Return the part of the surface that a rectangle of pixels covers, in the surface's units. */
static struct vcrtc_box box_of(const struct vcrtc_pen *pen, const struct vcrtc_rect *rect)
{
	const struct vcrtc_surface *surface = &pen->surface;
	bool cells = surface->format->kind == VCRTC_KIND_TEXT;
	u32 unit_width = cells ? VCRTC_GLYPH_WIDTH : 1;
	u32 unit_height = cells ? pen->font.height : 1;

	return (struct vcrtc_box){
		.x0 = clip_edge(rect->x, unit_width, surface->width),
		.y0 = clip_edge(rect->y, unit_height, surface->rows),
		.x1 = clip_edge((s64)rect->x + rect->width, unit_width, surface->width),
		.y1 = clip_edge((s64)rect->y + rect->height, unit_height, surface->rows),
	};
}

/* On a text source, this makes cells blank. */
static void fill(struct vcrtc_pen *pen, const struct vcrtc_rect *rect, u32 colour)
{
	const struct vcrtc_box box = box_of(pen, rect);

	if (pen->surface.format->kind == VCRTC_KIND_TEXT)
		pen->value = vcrtc_pen_blank_cell(pen, colour);
	vcrtc_pen_box(pen, box.x0, box.y0, box.x1, box.y1, pen->pattern);
}

/*
 * The sides leave out the corners, because a pixel that was drawn twice would cancel out under
 * xor.
 */
static void draw_rect(struct vcrtc_pen *pen, const struct vcrtc_rect *rect)
{
	s64 x0 = rect->x, x1 = x0 + rect->width;
	s64 y0 = rect->y, y1 = y0 + rect->height;

	if (rect->width <= 2 || rect->height <= 2) {
		vcrtc_pen_box(pen, x0, y0, x1, y1, VCRTC_SOLID);
		return;
	}
	vcrtc_pen_span(pen, y0, x0, x1, VCRTC_SOLID);
	vcrtc_pen_box(pen, x0, y0 + 1, x0 + 1, y1 - 1, VCRTC_SOLID);
	vcrtc_pen_box(pen, x1 - 1, y0 + 1, x1, y1 - 1, VCRTC_SOLID);
	vcrtc_pen_span(pen, y1 - 1, x0, x1, VCRTC_SOLID);
}

static void run_command(struct vcrtc_pen *pen, const struct vcrtc_command *command,
			const u8 *data)
{
	const s32 *arg = command->arg;
	struct vcrtc_rect rect = { arg[0], arg[1], arg[2], arg[3] };
	struct vcrtc_point at = { arg[0], arg[1] };

	switch (command->type) {
	case VCRTC_DRAW_DOT:
		vcrtc_pen_span(pen, at.y, at.x, at.x + 1LL, VCRTC_SOLID);
		break;
	case VCRTC_DRAW_LINE:
		vcrtc_pen_line(pen, at, (struct vcrtc_point){ arg[2], arg[3] });
		break;
	case VCRTC_DRAW_POLYLINE:
		vcrtc_pen_polyline(pen, (const void *)(data + arg[0]), arg[1]);
		break;
	case VCRTC_DRAW_POLYGON:
		vcrtc_pen_polygon(pen, (const void *)(data + arg[0]), arg[1]);
		break;
	case VCRTC_DRAW_RECT:
		draw_rect(pen, &rect);
		break;
	case VCRTC_DRAW_FILL:
		fill(pen, &rect, command->colour);
		break;
	case VCRTC_DRAW_COPY:
		vcrtc_pen_copy(pen, &rect, (struct vcrtc_point){ arg[4], arg[5] });
		break;
	case VCRTC_DRAW_PAINT:
		vcrtc_pen_paint(pen, at);
		break;
	case VCRTC_DRAW_CIRCLE:
		vcrtc_pen_ellipse(pen, at, arg[2], arg[2]);
		break;
	case VCRTC_DRAW_ELLIPSE:
		vcrtc_pen_ellipse(pen, at, arg[2], arg[3]);
		break;
	case VCRTC_DRAW_ARC:
		vcrtc_pen_arc(pen, at, arg[2], arg[3], arg[4]);
		break;
	case VCRTC_DRAW_TEXT:
	case VCRTC_DRAW_WIDE_TEXT:
		if (arg[3])
			vcrtc_pen_text(pen, at, data + arg[2], arg[3],
				       command->type == VCRTC_DRAW_WIDE_TEXT);
		break;
	case VCRTC_DRAW_OP:
		pen->op = arg[0];
		break;
	case VCRTC_DRAW_CLIP:
		pen->clip = box_of(pen, &rect);
		break;
	case VCRTC_DRAW_PATTERN:
		pen->pattern = (u64)(u32)arg[0] << 32 | (u32)arg[1];
		break;
	case VCRTC_DRAW_MASK:
		vcrtc_pen_set_mask(pen, arg[0]);
		break;
	case VCRTC_DRAW_STORE:
		if (arg[2])
			vcrtc_pen_store(pen, (u32)arg[0], data + arg[1], arg[2]);
		break;
	}
}

int vcrtc_batch_run(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
		    struct vcrtc_draw_host *host)
{
	struct vcrtc_pen pen = {
		.host = host,
		.regs = regs,
		.source = &regs->source[batch->source],
		.font = vcrtc_regs_font(regs, batch->source),
		.op = VCRTC_OP_REPLACE,
		.pattern = VCRTC_SOLID,
		.mask = 0xff,
	};
	u32 n;

	vcrtc_surface_init(&pen.surface, regs, batch->source, host->memory);
	vcrtc_pen_init_words(&pen);
	pen.clip.x1 = pen.surface.width;
	pen.clip.y1 = pen.surface.rows;

	for (n = 0; n < batch->command_count && !pen.error; n++) {
		const struct vcrtc_command *command = &batch->commands[n];

		if (vcrtc_command_info(command->type)->coloured)
			pen.value = vcrtc_pen_pixel_value(&pen, command->colour);
		pen.tile.valid = false;
		run_command(&pen, command, batch->data);
		host->counters.commands++;
		vcrtc_pen_add_work(&pen, COMMAND_WORK);
	}
	kvfree(pen.staging);
	return pen.error;
}
