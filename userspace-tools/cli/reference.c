// SPDX-License-Identifier: GPL-2.0-only
/* Prints the register table as reStructuredText that is also readable in a terminal. */
#include "model.h"
#include "monitor/modes.h"
#include "reference.h"
#include "value.h"

#define WIDTH		96
#define INDENT		4
#define TEXT_SIZE	2048

static const char introduction[] =
	".. SPDX-License-%s: GPL-2.0-only\n"
	".. The register table makes this page: vcrtc regs --reference >Documentation/registers.rst\n"
	"\n"
	"Registers\n"
	"=========\n"
	"\n"
	"A name is a section and a key, as in ``source1.pan_x``. A write takes effect at the next vblank,\n"
	"with the rest of its transaction. Each register must be in its own range, and the programming\n"
	"must make sense as a whole. The timing after reset is the module's ``mode``, which is\n"
	"``%s`` here. The palette after reset is xterm's, its first 16 in VGA's order.\n";

static void print_wrapped(const char *text)
{
	int column = 0;

	while (*text) {
		int length = strcspn(text, " ");

		if (column && column + 1 + length > WIDTH) {
			putchar('\n');
			column = 0;
		}
		column += printf("%*s%.*s", column ? 1 : INDENT, "", length, text);
		text += length + strspn(text + length, " ");
	}
	putchar('\n');
}

static void describe_register(FILE *out, const struct vcrtc_regs *reset, u32 id)
{
	const struct vcrtc_field_info *field = vcrtc_field_info(id);
	struct vcrtc_value value;
	char range[TEXT_SIZE];

	vcrtc_field_range(field, range, sizeof(range));
	if (field->capacity)
		fprintf(out, "%s Takes up to %u of %s.", field->meaning, field->capacity, range);
	else
		fprintf(out, "%s Takes %s.", field->meaning, range);

	vcrtc_value_read(reset, id, &value);
	if (!field->alias && !field->capacity && field->name) {
		fputs(" After reset: ", out);
		vcrtc_value_print(out, id, &value, 0);
		fputc('.', out);
	}
	if (field->memory_only)
		fputs(" Not in source0.", out);
}

static void print_key(const struct vcrtc_regs *reset, struct vcrtc_key key)
{
	const struct vcrtc_key_info *info = &vcrtc_key_info[key.kind];
	char name[VCRTC_REG_NAME_SIZE], text[TEXT_SIZE] = "";
	FILE *out = fmemopen(text, sizeof(text), "w");

	if (!out)
		return;
	if (key.kind == VCRTC_KEY_REGISTER)
		describe_register(out, reset, key.id);
	else
		fprintf(out, "%s Takes %s.%s", info->meaning, info->accepts,
			info->unit == VCRTC_UNIT_SOURCE ? " Not in source0." : "");
	fclose(out);

	vcrtc_key_name(key, name);
	if (VCRTC_REG_UNIT(key.id) == VCRTC_UNIT_PALETTE)
		printf("\n``0`` to ``%s``\n", strchr(name, '.') + 1);
	else
		printf("\n``%s``\n", strchr(name, '.') + 1);
	print_wrapped(text);
}

static void print_heading(u32 first, u32 last)
{
	char from[VCRTC_REG_NAME_SIZE], to[VCRTC_REG_NAME_SIZE];
	int length;

	vcrtc_section_name(first, from);
	vcrtc_section_name(last, to);
	putchar('\n');
	length = strcmp(from, to) ? printf("[%s] to [%s]\n", from, to) : printf("[%s]\n", from);
	while (--length)
		putchar('-');
	putchar('\n');
}

/* Describe a unit by its last instance, because the first source, source0, lacks some keys. */
static void print_unit(const struct vcrtc_regs *reset, u32 number)
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(number);
	u32 first = unit ? unit->first : 0, last = unit ? first + unit->count - 1 : 0;
	struct vcrtc_key key = { };

	print_heading(VCRTC_REG(number, first, 0), VCRTC_REG(number, last, 0));
	while (vcrtc_key_next(&key))
		if (VCRTC_REG_UNIT(key.id) == number && VCRTC_REG_INDEX(key.id) == last)
			print_key(reset, key);
}

int cli_print_reference(void)
{
	struct vcrtc_model model;
	int error = vcrtc_model_init(&model, 0, NULL);

	if (error)
		return error;
	/* The SPDX tag is printed in two parts, so that tools do not read it as this file's. */
	printf(introduction, "Identifier", VCRTC_DEFAULT_MODE);
	for (u32 unit = 1; vcrtc_unit_info(unit); unit++)
		print_unit(model.plan->regs, unit);
	print_unit(model.plan->regs, VCRTC_SECTION_MEMORY);
	vcrtc_model_free(&model);
	return 0;
}
