// SPDX-License-Identifier: GPL-2.0-only
/*
 * A host program that runs during the build. It assembles the default programs and reads the
 * font, all from chip/microcode/rom/, and prints the tables that chip/microcode/rom.h declares.
 */
#include <err.h>
#include <stdio.h>
#include <string.h>

#include "tools/asm/microasm.h"

#define GLYPHS		256
#define GLYPH_WIDTH	8
#define GLYPH_HEIGHT	16
#define LINE_GLYPHS	8
#define FONT_LINES	(GLYPHS / LINE_GLYPHS * GLYPH_HEIGHT)
#define LINE_LENGTH	(LINE_GLYPHS * (GLYPH_WIDTH + 1) - 1)

/* Return the text of a file, in a static buffer that the next call overwrites. */
static char *read_source(const char *path)
{
	static char text[1 << 18];
	FILE *file = fopen(path, "r");
	size_t size;

	if (!file)
		err(1, "%s", path);
	size = fread(text, 1, sizeof(text) - 1, file);
	if (ferror(file))
		err(1, "%s", path);
	if (!feof(file))
		errx(1, "%s: expected fewer than %zu bytes", path, size);
	fclose(file);
	text[size] = '\0';
	return text;
}

static void print_program(const char *path, enum vcrtc_asm_processor processor)
{
	const char *name = vcrtc_asm_machines[processor].name;
	const char *text = read_source(path);
	struct vcrtc_asm_result result;
	const struct vcrtc_asm_code *code = &result.program[processor].code;
	int i;

	if (vcrtc_asm(text, strlen(text), &result))
		errx(1, "%s:%u:%u: %s", path, result.line, result.column,
		     result.line ? result.message : "out of memory");
	if (!result.program[processor].present)
		errx(1, "%s: expected a %s program", path, name);

	printf("\nconst struct vcrtc_microcode vcrtc_rom_%s = {\n\t.words = {", name);
	for (i = 0; i < VCRTC_ASM_WORDS; i++)
		printf("%s0x%08x,", i % 4 ? " " : "\n\t\t", code->words[i]);
	printf("\n\t},\n\t.constants = {");
	for (i = 0; i < VCRTC_ASM_CONSTANTS; i++)
		printf("%s%d,", i % 16 ? " " : "\n\t\t", code->constants[i]);
	printf("\n\t},\n};\n");
}

/* Parse the @index-th line of dots into @font. Return the column of an error, or 0. */
static int read_dots(uint8_t font[GLYPHS][GLYPH_HEIGHT], const char *line, int index)
{
	int first_glyph = index / GLYPH_HEIGHT * LINE_GLYPHS, row = index % GLYPH_HEIGHT;
	int i;

	for (i = 0; i < LINE_LENGTH; i++) {
		int glyph = first_glyph + i / (GLYPH_WIDTH + 1), dot = i % (GLYPH_WIDTH + 1);

		if (dot == GLYPH_WIDTH ? line[i] != ' ' : line[i] != '#' && line[i] != '.')
			return i + 1;
		if (line[i] == '#')
			font[glyph][row] |= 0x80 >> dot;
	}
	return line[i] ? i + 1 : 0;
}

static void print_font(const char *path)
{
	uint8_t font[GLYPHS][GLYPH_HEIGHT] = { };
	char *rest = read_source(path);
	int number, glyph, row, lines = 0;

	for (number = 1; rest; number++) {
		char *line = strsep(&rest, "\n");
		int column;

		line[strcspn(line, "\r")] = '\0';
		if (!*line || *line == ';')
			continue;
		if (lines == FONT_LINES)
			errx(1, "%s:%d: expected only %d lines of dots", path, number, FONT_LINES);
		column = read_dots(font, line, lines++);
		if (column)
			errx(1, "%s:%d:%d: expected %d groups of %d dots, each '#' or '.'", path,
			     number, column, LINE_GLYPHS, GLYPH_WIDTH);
	}
	if (lines != FONT_LINES)
		errx(1, "%s: expected %d lines of dots, not %d", path, FONT_LINES, lines);

	printf("\nconst u8 vcrtc_rom_font[%zu] = {", sizeof(font));
	for (glyph = 0; glyph < GLYPHS; glyph++)
		for (row = 0; row < GLYPH_HEIGHT; row++)
			printf("%s0x%02x,", row ? " " : "\n\t", font[glyph][row]);
	printf("\n};\n");
}

int main(int argc, char **argv)
{
	if (argc != 4)
		errx(2, "usage: mkrom timing.asm display.asm font.txt > tables.h");

	printf("/* Made by mkrom. Edit its sources, not this. */\n");
	print_program(argv[1], VCRTC_ASM_TIMING);
	print_program(argv[2], VCRTC_ASM_DISPLAY);
	print_font(argv[3]);
	if (fflush(stdout) || ferror(stdout))
		err(1, "standard output");
	return 0;
}
