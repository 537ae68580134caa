// SPDX-License-Identifier: GPL-2.0-only
/* Prints the tables of registers and attributes as reStructuredText that also suits a terminal. */
#include "card/profile.h"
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
	"must make sense as a whole. The timing after reset is the monitor's first mode, or else the\n"
	"module's ``mode``, which is ``%s`` here. The palette after reset is xterm's, its first\n"
	"16 in VGA's order.\n";

static const char attributes_introduction[] =
	".. SPDX-License-%s: GPL-2.0-only\n"
	".. The attribute table makes this page: vcrtc create --reference >Documentation/attributes.rst\n"
	"\n"
	"Card attributes\n"
	"===============\n"
	"\n"
	"These are the keys of a card description, which :doc:`cards` explains. In :doc:`configfs`, an\n"
	"attribute that vkms has too is a number in the part's own folder, and the others are text in its\n"
	"subfolder ``options``.\n";

/* The keys of a card description that are not in the attribute table. */
static const struct {
	enum vcrtc_part_kind kind;
	const char *name, *text;
} other_keys[] = {
	{ VCRTC_PART_CARD, "heads",
	  "The number of heads, if ``--heads`` is not given. Takes 1 to 8. Not in configfs." },
	{ VCRTC_PART_PLANE, "possible_crtcs",
	  "The names of the CRTCs that can use the plane. Only an overlay may have several." },
	{ VCRTC_PART_ENCODER, "possible_crtcs",
	  "The names of the CRTCs that can drive the encoder. Default: all." },
	{ VCRTC_PART_CONNECTOR, "possible_encoders",
	  "The names of the encoders that can drive the connector." },
	{ VCRTC_PART_CONNECTOR, "edid",
	  "The monitor's EDID. Takes a binary file, none, or default for a generated one." },
	{ VCRTC_PART_CONNECTOR, "edid_hex",
	  "The monitor's EDID in hexadecimal, in place of edid. Not in configfs." },
	{ VCRTC_PART_CONNECTOR, "modes",
	  "The only modes to offer, the preferred one first. Takes up to 128, or default." },
};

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

static void print_kind(enum vcrtc_part_kind kind)
{
	const struct vcrtc_attribute *attribute;
	char range[VCRTC_ATTRIBUTE_TEXT_SIZE], text[TEXT_SIZE];
	int length;

	putchar('\n');
	length = printf("[%s%s]\n", vcrtc_part_info(kind)->name,
			kind == VCRTC_PART_CARD ? "" : " NAME");
	printf("%.*s\n", length - 1, "--------------------------------");

	vcrtc_for_each_attribute(attribute, kind) {
		vcrtc_attribute_range(attribute, range, sizeof(range));
		scnprintf(text, sizeof(text), "%s Takes %s. Default: %s.%s", attribute->meaning,
			  range, attribute->initial, attribute->vkms ? " vkms has it too." : "");
		printf("\n``%s``\n", attribute->name);
		print_wrapped(text);
	}
	for (size_t i = 0; i < ARRAY_SIZE(other_keys); i++) {
		if (other_keys[i].kind != kind)
			continue;
		printf("\n``%s``\n", other_keys[i].name);
		print_wrapped(other_keys[i].text);
	}
}

void cli_print_attributes(void)
{
	printf(attributes_introduction, "Identifier");
	print_kind(VCRTC_PART_CARD);
	for (int kind = 0; kind < VCRTC_PART_CARD; kind++)
		print_kind(kind);
}
