// SPDX-License-Identifier: GPL-2.0-only
/* The table of drawing commands, and the check that a batch must pass before any of it is drawn. */
#include "chip/draw/pen.h"
#include "chip/registers/refusal.h"

#define WIDTH_AND_HEIGHT	(BIT(2) | BIT(3))

static const struct vcrtc_command_info commands[] = {
	[VCRTC_DRAW_DOT] = { "dot", "X Y C", 2, .coloured = true },
	[VCRTC_DRAW_LINE] = { "line", "X0 Y0 X1 Y1 C", 4, .coloured = true },
	[VCRTC_DRAW_POLYLINE] = { "polyline", "X Y X Y ... C", 2, 0, 2, .coloured = true },
	[VCRTC_DRAW_POLYGON] = { "polygon", "X Y X Y X Y ... C", 2, 0, 3, .coloured = true },
	[VCRTC_DRAW_RECT] = { "rect", "X Y W H C", 4, WIDTH_AND_HEIGHT, .coloured = true },
	[VCRTC_DRAW_FILL] = { "fill", "X Y W H C", 4, WIDTH_AND_HEIGHT, .coloured = true,
			      .for_text = true },
	[VCRTC_DRAW_COPY] = { "copy", "X Y W H TO_X TO_Y", 6, .sizes = WIDTH_AND_HEIGHT },
	[VCRTC_DRAW_PAINT] = { "paint", "X Y C", 2, .coloured = true },
	[VCRTC_DRAW_CIRCLE] = { "circle", "X Y R C", 3, BIT(2), .coloured = true },
	[VCRTC_DRAW_ELLIPSE] = { "ellipse", "X Y RX RY C", 4, BIT(2) | BIT(3), .coloured = true },
	[VCRTC_DRAW_ARC] = { "arc", "X Y R FROM TO C", 5, BIT(2), .coloured = true },
	[VCRTC_DRAW_TEXT] = { "text", "X Y STRING", 4, .for_text = true },
	[VCRTC_DRAW_OP] = { "op", "replace|or|and|xor", 1, .for_text = true },
	[VCRTC_DRAW_CLIP] = { "clip", "X Y W H", 4, WIDTH_AND_HEIGHT, .for_text = true },
	[VCRTC_DRAW_PATTERN] = { "pattern", "16-HEX-DIGITS", .args = 2 },
	[VCRTC_DRAW_MASK] = { "mask", "HH", 1, .glyph_writer = true },
	[VCRTC_DRAW_STORE] = { "store", "ADDRESS HEX-BYTES", 3, .glyph_writer = true },
	[VCRTC_DRAW_WIDE_TEXT] = { "text", "X Y STRING", .args = 4 },
};

const struct vcrtc_command_info *vcrtc_command_info(u32 type)
{
	if (!type || type >= ARRAY_SIZE(commands))
		return NULL;
	return &commands[array_index_nospec(type, ARRAY_SIZE(commands))];
}

int vcrtc_batch_check_size(const struct vcrtc_batch *batch, struct vcrtc_refusal *why)
{
	if (!batch->source)
		return vcrtc_refuse(why, 0, "source0 is KMS's picture; draw on sources 1 to %d",
				    VCRTC_SOURCES - 1);
	if (batch->source >= VCRTC_SOURCES)
		return vcrtc_refuse(why, 0, "there is no source%u; draw on sources 1 to %d",
				    batch->source, VCRTC_SOURCES - 1);
	if (batch->command_count > VCRTC_MAX_COMMANDS)
		return vcrtc_refuse(why, 0, "%u commands in one batch; at most %d",
				    batch->command_count, VCRTC_MAX_COMMANDS);
	if (batch->data_size > VCRTC_MAX_DRAW_DATA)
		return vcrtc_refuse(why, 0, "%u bytes of points and text in one batch; at most %d",
				    batch->data_size, VCRTC_MAX_DRAW_DATA);
	return 0;
}

static int check_colour(u32 colour, const struct vcrtc_command_info *info,
			const struct vcrtc_format *format, struct vcrtc_refusal *why)
{
	u32 indices = format->kind == VCRTC_KIND_INDEXED ? BIT(format->bits) : VCRTC_PALETTE_SIZE;

	if (!info->coloured)
		return colour ? vcrtc_refuse(why, 0, "%s takes no colour", info->name) : 0;
	if (colour >= 2 * VCRTC_COLOUR_INDEX)
		return vcrtc_refuse(why, 0, "%s: colour %#x has unknown flags", info->name, colour);
	if (colour >= VCRTC_COLOUR_INDEX + indices)
		return vcrtc_refuse(why, 0,
				    "%s: colour %u is out of range: %s takes 0 to %u, or #rrggbb",
				    info->name, colour - VCRTC_COLOUR_INDEX, format->name,
				    indices - 1);
	return 0;
}

static int check_data(const struct vcrtc_batch *batch, const struct vcrtc_command_info *info,
		      u32 offset, u64 size, struct vcrtc_refusal *why)
{
	if (offset + size > batch->data_size)
		return vcrtc_refuse(why, 0, "%s: %llu bytes at offset %u run past the batch's %u",
				    info->name, size, offset, batch->data_size);
	return 0;
}

static int check_points(const struct vcrtc_batch *batch, const struct vcrtc_command_info *info,
			u32 offset, u32 count, struct vcrtc_refusal *why)
{
	if (count < info->min_points || count > VCRTC_MAX_POINTS)
		return vcrtc_refuse(why, 0, "%s takes %u to %d points, not %u", info->name,
				    info->min_points, VCRTC_MAX_POINTS, count);
	if (offset % sizeof(s32))
		return vcrtc_refuse(why, 0, "%s: offset %u is not a multiple of 4", info->name,
				    offset);
	return check_data(batch, info, offset, count * sizeof(struct vcrtc_point), why);
}

static int check_store(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
		       const s32 *arg, struct vcrtc_refusal *why)
{
	const struct vcrtc_source *source = &regs->source[batch->source];
	const u32 address = arg[0], count = arg[2];
	u64 last;

	if (arg[0] < 0)
		return vcrtc_refuse(why, 0, "store: an address is 0 or more, not %d", arg[0]);
	if (!count)
		return 0;
	last = source->start + vcrtc_store_last_byte(source->pitch, address, count);
	if (last >= regs->config.memory_size)
		return vcrtc_refuse(why, 0,
				    "store: write addresses %u to %llu reach byte %llu, and the memory is 0 to %u",
				    address, address + (count - 1ULL), last,
				    regs->config.memory_size - 1);
	return check_data(batch, vcrtc_command_info(VCRTC_DRAW_STORE), arg[1], count, why);
}

static int check_command(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
			 const struct vcrtc_command *command, const struct vcrtc_format *format,
			 struct vcrtc_refusal *why)
{
	const struct vcrtc_command_info *info = vcrtc_command_info(command->type);
	const s32 *arg = command->arg;
	unsigned int n;
	int error;

	if (!info)
		return vcrtc_refuse(why, 0, "there is no command %u; they are 1 to %zu",
				    command->type, ARRAY_SIZE(commands) - 1);
	if (info->glyph_writer && format->bits != 1)
		return vcrtc_refuse(why, 0, "%s: source%u is %s, and the glyph writer needs c1",
				    info->name, batch->source, format->name);
	if (format->kind == VCRTC_KIND_TEXT && command->type == VCRTC_DRAW_WIDE_TEXT)
		return vcrtc_refuse(why, 0, "text: a cell of %s holds one byte for its glyph",
				    format->name);
	if (format->kind == VCRTC_KIND_TEXT && !info->for_text)
		return vcrtc_refuse(why, 0,
				    "%s: source%u is %s, which takes only text, fill, op and clip",
				    info->name, batch->source, format->name);

	for (n = 0; n < ARRAY_SIZE(command->arg); n++) {
		if (n >= info->args && arg[n])
			return vcrtc_refuse(why, 0, "%s has %u arguments, and the rest must be 0",
					    info->name, info->args);
		if ((info->sizes & BIT(n)) && arg[n] < 0)
			return vcrtc_refuse(why, 0, "%s: a size or radius is 0 or more, not %d",
					    info->name, arg[n]);
	}

	error = check_colour(command->colour, info, format, why);
	if (error)
		return error;
	if (info->min_points)
		return check_points(batch, info, arg[0], arg[1], why);
	if (command->type == VCRTC_DRAW_TEXT)
		return check_data(batch, info, arg[2], (u32)arg[3], why);
	if (command->type == VCRTC_DRAW_WIDE_TEXT && arg[2] % sizeof(u16))
		return vcrtc_refuse(why, 0, "text: offset %u is not a multiple of 2", arg[2]);
	if (command->type == VCRTC_DRAW_WIDE_TEXT)
		return check_data(batch, info, arg[2], (u64)(u32)arg[3] * sizeof(u16), why);
	if (command->type == VCRTC_DRAW_STORE)
		return check_store(batch, regs, arg, why);
	if (command->type == VCRTC_DRAW_MASK && (u32)arg[0] > 0xff)
		return vcrtc_refuse(why, 0, "mask: %#x is more than a byte", arg[0]);
	if (command->type == VCRTC_DRAW_OP && (u32)arg[0] > VCRTC_OP_XOR)
		return vcrtc_refuse(why, 0, "there is no op %d; they are %s", arg[0], info->usage);
	return 0;
}

static int check_surface(const struct vcrtc_surface *surface, u32 source,
			 struct vcrtc_refusal *why)
{
	if (!surface->width)
		return vcrtc_refuse(why, VCRTC_REG(VCRTC_UNIT_SOURCE, source, VCRTC_SOURCE_PITCH),
				    "%u leaves no room to draw in; %s needs %u or more",
				    surface->pitch, surface->format->name,
				    DIV_ROUND_UP(surface->format->bits, 8));
	if (!surface->rows)
		return vcrtc_refuse(why, VCRTC_REG(VCRTC_UNIT_SOURCE, source, VCRTC_SOURCE_START),
				    "leaves no room to draw in before the memory's end");
	return 0;
}

int vcrtc_batch_check(const struct vcrtc_batch *batch, const struct vcrtc_regs *regs,
		      struct vcrtc_refusal *why)
{
	struct vcrtc_surface surface;
	int error;
	u32 n;

	error = vcrtc_batch_check_size(batch, why);
	if (error)
		return error;
	vcrtc_surface_init(&surface, regs, batch->source, NULL);
	error = check_surface(&surface, batch->source, why);
	if (error)
		return error;

	for (n = 0; n < batch->command_count; n++) {
		error = check_command(batch, regs, &batch->commands[n], surface.format, why);
		if (error) {
			if (why)
				why->item = n;
			return error;
		}
		if (!(n % 1024))
			cond_resched();
	}
	return 0;
}
