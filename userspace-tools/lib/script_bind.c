// SPDX-License-Identifier: GPL-2.0-only
/* Turns the characters of a draw script into the glyphs of the font that it is drawn with. */
#include "glyph.h"
#include "script.h"
#include "unicode.h"

static int take_glyph(const struct vcrtc_glyphs *glyphs, const u8 **at, const u8 *end)
{
	if (**at != VCRTC_SCRIPT_GLYPH)
		return vcrtc_glyph_find(glyphs, vcrtc_utf8_take_composed(at, end));
	*at += 2;
	return (*at)[-1];
}

/* Return the highest glyph of the string, or an error. */
static int highest_glyph(const struct vcrtc_glyphs *glyphs, const u8 *at, const u8 *end)
{
	int highest = 0;

	while (at < end) {
		const int glyph = take_glyph(glyphs, &at, end);

		if (glyph < 0)
			return vcrtc_fail_within(glyph, "text");
		highest = max(highest, glyph);
	}
	return highest;
}

/* A glyph takes two bytes only in a string that needs them, so any driver can draw the others. */
static int bind_text(struct vcrtc_script *bound, struct vcrtc_command *command, const u8 *at,
		     const struct vcrtc_glyphs *glyphs)
{
	const u8 *end = at + command->arg[3];
	const int highest = highest_glyph(glyphs, at, end);
	const bool wide = highest >= VCRTC_GLYPHS;
	int error = highest < 0 ? highest : vcrtc_script_align_data(bound, 1 + wide);

	command->type = wide ? VCRTC_DRAW_WIDE_TEXT : VCRTC_DRAW_TEXT;
	command->arg[2] = bound->data_size;
	for (command->arg[3] = 0; !error && at < end; command->arg[3]++) {
		const u16 glyph = take_glyph(glyphs, &at, end);

		error = wide ? vcrtc_script_append_data(bound, &glyph, sizeof(glyph)) :
			       vcrtc_script_append_data(bound, &(u8){ glyph }, 1);
	}
	return error;
}

/* Copy the @size bytes at *@offset of @data, and set *@offset to their new place. */
static int move_data(struct vcrtc_script *bound, const u8 *data, s32 *offset, size_t size,
		     size_t alignment)
{
	const int error = vcrtc_script_align_data(bound, alignment);
	const s32 from = *offset;

	*offset = bound->data_size;
	return error || !size ? error : vcrtc_script_append_data(bound, data + from, size);
}

static int bind_command(struct vcrtc_script *bound, struct vcrtc_command *command, const u8 *data,
			const struct vcrtc_glyphs *glyphs)
{
	s32 *arg = command->arg;

	if (command->type == VCRTC_DRAW_TEXT && arg[3])
		return bind_text(bound, command, data + arg[2], glyphs);
	if (command->type == VCRTC_DRAW_TEXT)
		arg[2] = 0;
	if (command->type == VCRTC_DRAW_STORE)
		return move_data(bound, data, &arg[1], arg[2], 1);
	if (vcrtc_command_info(command->type)->min_points)
		return move_data(bound, data, &arg[0], arg[1] * 2 * sizeof(s32), sizeof(s32));
	return 0;
}

int vcrtc_script_bind(const struct vcrtc_script *script, const struct vcrtc_regs *regs,
		      unsigned int source, struct vcrtc_script **bound)
{
	/* The chip will refuse a source that does not exist. */
	const struct vcrtc_glyphs glyphs = vcrtc_glyphs_of(regs, source % VCRTC_SOURCES);
	int error = vcrtc_script_new(bound);

	for (size_t i = 0; !error && i < script->count; i++) {
		struct vcrtc_command command = script->commands[i];

		error = bind_command(*bound, &command, script->data, &glyphs) ?:
			vcrtc_script_append(*bound, &command, script->lines[i]);
		if (error)
			return vcrtc_script_fail_at(script, i, error);
	}
	return error;
}
