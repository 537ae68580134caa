// SPDX-License-Identifier: GPL-2.0-only
/* vcrtc draw: runs one drawing command from the arguments, or a script from standard input. */
#include "cli.h"

static void put_quoted(FILE *line, const char *word)
{
	for (; *word; word++) {
		if (*word == '"' || *word == '\\')
			fputc('\\', line);
		fputc(*word, line);
	}
}

/*
 * Join the arguments into one line of a script. The string of a "text" command is quoted, because
 * the shell has already handled quotes and comments, and the parser must not do so again.
 */
static void put_words(FILE *line, int count, char **words)
{
	int plain = count > 3 && !strcasecmp(words[0], "text") ? 3 : count;

	for (int i = 0; i < plain; i++)
		fprintf(line, "%s ", words[i]);
	for (int i = plain; i < count; i++) {
		fputc(i == plain ? '"' : ' ', line);
		put_quoted(line, words[i]);
	}
	if (plain < count)
		fputc('"', line);
}

static int script_from_words(int count, char **words, struct vcrtc_script **script)
{
	char *text = NULL;
	size_t size;
	FILE *line = open_memstream(&text, &size);
	int error;

	if (!line)
		return vcrtc_fail_memory();
	put_words(line, count, words);
	error = fclose(line) ? vcrtc_fail_memory() : vcrtc_script_new(script);
	if (!error)
		error = vcrtc_script_add(*script, "%s", text);
	free(text);
	return error;
}

static int run(int argc, char **argv)
{
	s64 source = -1;
	const struct cli_option options[] = {
		{ "source", 's', .number = &source, .max = VCRTC_SOURCES - 1 },
		{ }
	};
	int count = cli_parse(argc, argv, options, 1, INT_MAX);
	struct vcrtc_script *script = NULL;
	struct vcrtc *device = NULL;
	int error;

	if (source < 0)
		return cli_usage_error("draw needs --source N");

	if (count == 1 && !strcmp(argv[0], "-"))
		error = vcrtc_script_read("-", &script);
	else
		error = script_from_words(count, argv, &script);
	if (!error)
		error = cli_open(&device) ?: vcrtc_script_draw(script, device, source, 0);
	vcrtc_close(device);
	vcrtc_script_free(script);
	return cli_finish(error);
}

const struct cli_command cli_draw = {
	.name = "draw",
	.arguments = "--source N COMMAND... | -",
	.summary = "draw into a source with the drawing processor",
	.help = "Runs one command or, with -, a command from each line of standard input. Returns\n"
		"when all are drawn. If any command is invalid, nothing is drawn. Coordinates are\n"
		"in pixels of the source.\n"
		"A colour C is #rrggbb, which the shell needs in quotes, or a palette index.\n\n"
		"  dot X Y C                  line X0 Y0 X1 Y1 C       polyline X Y X Y ... C\n"
		"  rect X Y W H C             fill X Y W H C           polygon X Y X Y X Y ... C\n"
		"  circle X Y R C             ellipse X Y RX RY C      arc X Y R FROM TO C\n"
		"  copy X Y W H TO_X TO_Y     paint X Y C              text X Y STRING\n\n"
		"text looks each character up in the source's font. On a text source, fill makes\n"
		"cells blank.\n\n"
		"These settings apply to all the commands that follow them:\n\n"
		"  op replace|or|and|xor      clip X Y W H             pattern 16-HEX-DIGITS\n\n"
		"The glyph writer, on a c1 source. Write addresses run down the columns:\n\n"
		"  mask HH                    store ADDRESS HEX-BYTES\n\n"
		"  -s, --source N   the source to draw in, 1 to 15\n",
	.example = "  vcrtc draw --source 1 circle 320 240 100 '#ffcc00'\n"
		   "  printf 'op xor\\nfill 0 0 64 64 15\\n' | vcrtc draw --source 1 -\n",
	.run = run,
};
