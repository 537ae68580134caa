// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works out which rows of the refresh memory a batch may write, for damage tracking. It looks
 * only at the commands' coordinates, so the result may be larger than what is drawn.
 */
#include "chip/draw/pen.h"

/*
 * Commands may share their points, so a batch can refer to far more points than it holds.
 * After this many, give up and assume that every row is written.
 */
#define MAX_POINTS_READ	(VCRTC_MAX_DRAW_DATA / sizeof(struct vcrtc_point))

/* A range of rows. @top and @bottom are inclusive. */
struct rows {
	s64 top, bottom;
};

static void include(struct rows *rows, s64 y, s64 height)
{
	rows->top = min(rows->top, y);
	rows->bottom = max(rows->bottom, y + height - 1);
}

static void include_all(struct rows *rows)
{
	include(rows, 0, S32_MAX);
}

static void include_points(struct rows *rows, const struct vcrtc_point *points, u32 count,
			   u32 *points_left)
{
	if (count > *points_left) {
		include_all(rows);
		return;
	}
	*points_left -= count;
	while (count--)
		include(rows, points[count].y, 1);
}

static void include_command(struct rows *rows, const struct vcrtc_command *command, const u8 *data,
			    u32 font_height, u32 *points_left)
{
	const s32 *arg = command->arg;

	switch (command->type) {
	case VCRTC_DRAW_OP:
	case VCRTC_DRAW_CLIP:
	case VCRTC_DRAW_PATTERN:
	case VCRTC_DRAW_MASK:
		break;
	case VCRTC_DRAW_LINE:
		include(rows, arg[3], 1);
		fallthrough;
	case VCRTC_DRAW_DOT:
		include(rows, arg[1], 1);
		break;
	case VCRTC_DRAW_POLYLINE:
	case VCRTC_DRAW_POLYGON:
		include_points(rows, (const void *)(data + arg[0]), arg[1], points_left);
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
	case VCRTC_DRAW_WIDE_TEXT:
		include(rows, arg[1], font_height);
		break;
	default:
		include_all(rows);
	}
}

struct vcrtc_range vcrtc_batch_extent(const struct vcrtc_batch *batch,
				      const struct vcrtc_regs *regs)
{
	const struct vcrtc_source *source = &regs->source[batch->source];
	const u32 font_height = vcrtc_regs_font(regs, batch->source).height;
	const s64 size = regs->config.memory_size;
	struct rows rows = { S32_MAX, -1 };
	u32 i, points_left = MAX_POINTS_READ;

	for (i = 0; i < batch->command_count; i++) {
		include_command(&rows, &batch->commands[i], batch->data, font_height, &points_left);
		if (!(i % 1024))
			cond_resched();
	}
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
