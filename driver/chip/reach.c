// SPDX-License-Identifier: GPL-2.0-only
/* The rows that a batch of drawing commands may touch, from their coordinates alone. */
#include "chip/changes.h"
#include "chip/draw/pen.h"

/* Both ends are inclusive. */
struct rows {
	s64 top, bottom;
};

static void include(struct rows *rows, s64 y, s64 height)
{
	rows->top = min(rows->top, y);
	rows->bottom = max(rows->bottom, y + height - 1);
}

static void include_command(struct rows *rows, const struct vcrtc_command *command, const u8 *data,
			    u32 font_height)
{
	const s32 *arg = command->arg;
	s32 i;

	switch (command->type) {
	case VCRTC_DRAW_OP:
	case VCRTC_DRAW_CLIP:
	case VCRTC_DRAW_PATTERN:
		break;
	case VCRTC_DRAW_LINE:
		include(rows, arg[3], 1);
		fallthrough;
	case VCRTC_DRAW_DOT:
		include(rows, arg[1], 1);
		break;
	case VCRTC_DRAW_POLYLINE:
	case VCRTC_DRAW_POLYGON:
		for (i = 0; i < arg[1]; i++)
			include(rows, ((const struct vcrtc_point *)(data + arg[0]))[i].y, 1);
		break;
	case VCRTC_DRAW_RECT:
	case VCRTC_DRAW_FILL:
		include(rows, arg[1], arg[3]);
		break;
	case VCRTC_DRAW_COPY:
		include(rows, arg[5], arg[3]);
		break;
	case VCRTC_DRAW_CIRCLE:
	case VCRTC_DRAW_ARC:
		include(rows, (s64)arg[1] - arg[2], 2LL * arg[2] + 1);
		break;
	case VCRTC_DRAW_ELLIPSE:
		include(rows, (s64)arg[1] - arg[3], 2LL * arg[3] + 1);
		break;
	case VCRTC_DRAW_TEXT:
		include(rows, arg[1], font_height);
		break;
	default:
		include(rows, 0, S32_MAX);
	}
}

struct vcrtc_range vcrtc_batch_reach(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs)
{
	const struct vcrtc_source *source = &regs->source[batch->source];
	const u32 font_height = vcrtc_regs_font(regs, batch->source).height;
	const s64 size = regs->config.memory_size;
	struct rows rows = { S32_MAX, -1 };
	u32 i;

	for (i = 0; i < batch->command_count; i++)
		include_command(&rows, &batch->commands[i], batch->data, font_height);
	rows.top = max_t(s64, rows.top, 0);
	if (rows.bottom < rows.top)
		return (struct vcrtc_range){};

	if (vcrtc_format_find(source->format)->kind == VCRTC_KIND_TEXT) {
		rows.top = div_u64(rows.top, font_height);
		rows.bottom = div_u64(rows.bottom, font_height);
	}
	return (struct vcrtc_range){
		min(source->start + rows.top * source->pitch, size),
		min(source->start + (rows.bottom + 1) * source->pitch, size),
	};
}
