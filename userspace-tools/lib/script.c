// SPDX-License-Identifier: GPL-2.0-only
/* Stores the commands of a draw script, and reads script files. script_parse.c parses a line. */
#include "script.h"

int vcrtc_script_new(struct vcrtc_script **script)
{
	*script = calloc(1, sizeof(**script));
	return *script ? 0 : vcrtc_fail_memory();
}

void vcrtc_script_free(struct vcrtc_script *script)
{
	if (!script)
		return;
	free(script->name);
	free(script->commands);
	free(script->lines);
	free(script->data);
	free(script);
}

static int grow_commands(struct vcrtc_script *script)
{
	size_t capacity = max_t(size_t, 2 * script->capacity, 16);
	struct vcrtc_command *commands;
	unsigned int *lines;

	commands = reallocarray(script->commands, capacity, sizeof(*commands));
	if (!commands)
		return vcrtc_fail_memory();
	script->commands = commands;

	lines = reallocarray(script->lines, capacity, sizeof(*lines));
	if (!lines)
		return vcrtc_fail_memory();
	script->lines = lines;
	script->capacity = capacity;
	return 0;
}

int vcrtc_script_append(struct vcrtc_script *script, const struct vcrtc_command *command,
			unsigned int line)
{
	if (script->count == VCRTC_MAX_COMMANDS)
		return vcrtc_fail(-EINVAL, "a batch has at most %d commands", VCRTC_MAX_COMMANDS);
	if (script->count == script->capacity && grow_commands(script))
		return -ENOMEM;
	script->commands[script->count] = *command;
	script->lines[script->count++] = line;
	return 0;
}

int vcrtc_script_append_data(struct vcrtc_script *script, const void *bytes, size_t size)
{
	size_t end = script->data_size + size;

	if (!size)
		return 0;
	if (end > VCRTC_MAX_DRAW_DATA)
		return vcrtc_fail(-EINVAL, "a batch has at most %d bytes of points and text",
				  VCRTC_MAX_DRAW_DATA);
	if (end > script->data_capacity) {
		u8 *data = realloc(script->data, 2 * end);

		if (!data)
			return vcrtc_fail_memory();
		script->data = data;
		script->data_capacity = 2 * end;
	}
	memcpy(script->data + script->data_size, bytes, size);
	script->data_size = end;
	return 0;
}

int vcrtc_script_align_data(struct vcrtc_script *script, size_t size)
{
	return vcrtc_script_append_data(script, &(s32){ 0 }, -script->data_size % size);
}

int vcrtc_script_fail_at(const struct vcrtc_script *script, size_t index, int error)
{
	if (script->lines[index])
		return vcrtc_fail_within(error, "%s:%u", script->name, script->lines[index]);
	return script->count > 1 ? vcrtc_fail_within(error, "command %zu", index + 1) : error;
}

int vcrtc_script_add(struct vcrtc_script *script, const char *format, ...)
{
	size_t data_size = script->data_size;
	va_list args;
	char *line;
	int error;

	va_start(args, format);
	error = vasprintf(&line, format, args);
	va_end(args);
	if (error < 0)
		return vcrtc_fail_memory();

	error = vcrtc_script_parse(script, line, 0);
	if (error)
		script->data_size = data_size;
	free(line);
	return error;
}

static int parse_lines(struct vcrtc_script *script, struct vcrtc_text *text)
{
	char *line;

	script->name = strdup(text->name);
	if (!script->name)
		return vcrtc_fail_memory();

	while ((line = vcrtc_text_line(text))) {
		int error = vcrtc_script_parse(script, line, text->line);

		if (error)
			return vcrtc_fail_within(error, "%s:%u", text->name, text->line);
	}
	return 0;
}

int vcrtc_script_from_text(struct vcrtc_text *text, struct vcrtc_script **script)
{
	int error = vcrtc_script_new(script) ?: parse_lines(*script, text);

	if (error) {
		vcrtc_script_free(*script);
		*script = NULL;
	}
	return error;
}

int vcrtc_script_read(const char *path, struct vcrtc_script **script)
{
	struct vcrtc_text text;
	int error;

	*script = NULL;
	error = vcrtc_text_read(&text, path);
	if (error)
		return error;
	error = vcrtc_script_from_text(&text, script);
	vcrtc_text_free(&text);
	return error;
}
