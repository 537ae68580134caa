// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of registers, and the functions that look them up. Documentation/registers.rst is
 * generated from this table, including each .meaning string.
 */
#include "chip/format.h"
#include "chip/registers/regs.h"
#include "chip/registers/regtable.h"
#include "chip/registers/timing.h"

#define FIELD(unit, member, text)	.name = text, .offset = offsetof(struct unit, member)
#define TIMING(member)			FIELD(vcrtc_timing, member, #member)
#define SOURCE(member)			FIELD(vcrtc_source, member, #member)
#define WINDOW(member, text)		FIELD(vcrtc_window, member, text)
#define BUS(member)			FIELD(vcrtc_bus, member, #member)

#define RANGE(low, high)		.min = (low), .max = (high)
#define SWITCH				.kind = VCRTC_VALUE_SWITCH, .max = 1
#define COLOUR				.kind = VCRTC_VALUE_COLOUR, .max = 0xffffff
#define CHOICE(words, last)		.kind = VCRTC_VALUE_CHOICE, .choices = words, .max = last

static const char *const polarities[] = { "negative", "positive" };
static const char *const mixes[] = { "replace", "or", "xor", "key", "alpha" };
static const char *const accesses[] = { "single", "interleaved", "superimposed" };
static const char *const orders[] = { "columns", "rows" };
static const char *const links[] = { "good", "bad" };
static const char *const errors[] = { "EINVAL", "EBUSY", "ENOMEM", "ENOSPC", "EIO" };

static const struct vcrtc_field_info timing_fields[] = {
	[VCRTC_TIMING_CLOCK] = { TIMING(clock), RANGE(1, S32_MAX),
		.meaning = "The dot clock, in kHz." },
	[VCRTC_TIMING_HC] = { TIMING(hc), RANGE(1, VCRTC_MAX_TOTAL),
		.meaning = "Dots in a raster, blanking included." },
	[VCRTC_TIMING_HSW] = { TIMING(hsw), RANGE(0, VCRTC_MAX_TOTAL),
		.meaning = "Dots of horizontal sync." },
	[VCRTC_TIMING_HBS] = { TIMING(hbs), RANGE(0, VCRTC_MAX_TOTAL),
		.meaning = "Dots from the end of horizontal sync to the base screen." },
	[VCRTC_TIMING_HBW] = { TIMING(hbw), RANGE(1, VCRTC_MAX_SIZE),
		.meaning = "The base screen's width, in dots." },
	[VCRTC_TIMING_VC] = { TIMING(vc), RANGE(1, VCRTC_MAX_TOTAL),
		.meaning = "Rasters in a frame, blanking included." },
	[VCRTC_TIMING_VSW] = { TIMING(vsw), RANGE(0, VCRTC_MAX_TOTAL),
		.meaning = "Rasters of vertical sync." },
	[VCRTC_TIMING_VBS] = { TIMING(vbs), RANGE(0, VCRTC_MAX_TOTAL),
		.meaning = "Rasters from the end of vertical sync to the base screen." },
	[VCRTC_TIMING_VBW] = { TIMING(vbw), RANGE(1, VCRTC_MAX_SIZE),
		.meaning = "The base screen's height, in rasters." },
	[VCRTC_TIMING_HSYNC] = { TIMING(hsync), CHOICE(polarities, VCRTC_POLARITY_POSITIVE),
		.meaning = "The polarity of horizontal sync in the connector's mode." },
	[VCRTC_TIMING_VSYNC] = { TIMING(vsync), CHOICE(polarities, VCRTC_POLARITY_POSITIVE),
		.meaning = "The polarity of vertical sync in the connector's mode." },
};

static const struct vcrtc_field_info source_fields[] = {
	[VCRTC_SOURCE_START] = { SOURCE(start), RANGE(0, VCRTC_MAX_MEMORY - 1), .memory_only = true,
		.meaning = "The offset of the source's first byte in the refresh memory." },
	[VCRTC_SOURCE_PITCH] = { SOURCE(pitch), RANGE(0, VCRTC_MAX_MEMORY), .reset = 4096,
		.memory_only = true,
		.meaning = "Bytes from one row of pixels, or of text cells, to the next." },
	[VCRTC_SOURCE_FORMAT] = { SOURCE(format), .kind = VCRTC_VALUE_FORMAT, .max = S32_MAX,
		.reset = VCRTC_FORMAT_XRGB8888, .memory_only = true,
		.meaning = "The pixel format." },
	[VCRTC_SOURCE_PAN_X] = { SOURCE(pan_x), RANGE(S32_MIN, S32_MAX),
		.meaning = "The leftmost pixel that is shown. Beyond 2^24, wrap_x must be set." },
	[VCRTC_SOURCE_PAN_Y] = { SOURCE(pan_y), RANGE(S32_MIN, S32_MAX),
		.meaning = "The topmost row that is shown. Beyond 2^24, wrap_y must be set." },
	[VCRTC_SOURCE_WRAP_X] = { SOURCE(wrap_x), RANGE(0, VCRTC_MAX_PAN),
		.meaning = "The width in pixels after which the source repeats, or 0 for none." },
	[VCRTC_SOURCE_WRAP_Y] = { SOURCE(wrap_y), RANGE(0, VCRTC_MAX_PAN),
		.meaning = "The height in pixels after which the source repeats, or 0 for none." },
	[VCRTC_SOURCE_ZOOM] = { SOURCE(zoom), RANGE(1, VCRTC_MAX_ZOOM), .reset = 1,
		.meaning = "Each pixel is shown this many dots wide and this many rasters high." },
	[VCRTC_SOURCE_FG] = { SOURCE(fg), COLOUR, .reset = 0xffffff, .memory_only = true,
		.meaning = "The colour of set bits in the formats c1 and text." },
	[VCRTC_SOURCE_BG] = { SOURCE(bg), COLOUR, .memory_only = true,
		.meaning = "The colour of clear bits in the formats c1 and text." },
	[VCRTC_SOURCE_BLINK] = { SOURCE(blink), SWITCH, .memory_only = true,
		.meaning = "Whether the cursor, and text16 cells with attribute bit 7, blink." },
	[VCRTC_SOURCE_CURSOR] = { SOURCE(cursor), RANGE(-1, VCRTC_MAX_MEMORY - 1), .reset = -1,
		.min_name = "off", .memory_only = true,
		.meaning = "The text cell that the cursor underlines, counted from start." },
};

static const struct vcrtc_field_info lattice_fields[] = {
	[VCRTC_LATTICE_COLUMNS] = { FIELD(vcrtc_lattice, column_count, "columns"),
		RANGE(1, VCRTC_MAX_SIZE - 1), .capacity = VCRTC_MAX_CUTS,
		.meaning = "The dots at which a new column of blocks starts, in rising order." },
	[VCRTC_LATTICE_ROWS] = { FIELD(vcrtc_lattice, row_count, "rows"),
		RANGE(1, VCRTC_MAX_SIZE - 1), .capacity = VCRTC_MAX_CUTS,
		.meaning = "The rasters at which a new row of blocks starts, in rising order." },
	[VCRTC_LATTICE_BLOCKS] = { FIELD(vcrtc_lattice, block_count, "blocks"),
		RANGE(0, VCRTC_SOURCES - 1), .capacity = VCRTC_MAX_BLOCKS,
		.meaning = "Each block's source, row by row. A reset leaves one block, source0." },
};

#define POSITION	RANGE(-VCRTC_MAX_WINDOW, VCRTC_MAX_WINDOW)
#define FROM_SYNC	RANGE(-VCRTC_MAX_WINDOW, VCRTC_MAX_WINDOW + VCRTC_MAX_TOTAL)
#define EXTENT		RANGE(0, VCRTC_MAX_WINDOW)

static const struct vcrtc_field_info window_fields[] = {
	[VCRTC_WINDOW_SOURCE] = { WINDOW(source, "source"), RANGE(0, VCRTC_SOURCES - 1),
		.meaning = "The source that the window shows." },
	[VCRTC_WINDOW_X] = { WINDOW(rect.x, "x"), POSITION,
		.meaning = "Dots from the base screen's left edge to the window's left edge." },
	[VCRTC_WINDOW_Y] = { WINDOW(rect.y, "y"), POSITION,
		.meaning = "Rasters from the base screen's top edge to the window's top edge." },
	[VCRTC_WINDOW_WIDTH] = { WINDOW(rect.width, "width"), EXTENT,
		.meaning = "The window's width in dots. The window is off while this is 0." },
	[VCRTC_WINDOW_HEIGHT] = { WINDOW(rect.height, "height"), EXTENT,
		.meaning = "The window's height in rasters." },
	[VCRTC_WINDOW_MIX] = { WINDOW(mix, "mix"), CHOICE(mixes, VCRTC_MIX_ALPHA),
		.meaning = "How the window is combined with the screens below it." },
	[VCRTC_WINDOW_KEY] = { WINDOW(key, "key"), COLOUR,
		.meaning = "The colour that is transparent when mix is key." },
	[VCRTC_WINDOW_HWS] = { WINDOW(rect.x, "hws"), FROM_SYNC, .alias = true,
		.meaning = "The window's x, counted from the end of horizontal sync: hbs + x." },
	[VCRTC_WINDOW_HWW] = { WINDOW(rect.width, "hww"), EXTENT, .alias = true,
		.meaning = "The patent's name for width." },
	[VCRTC_WINDOW_VWS] = { WINDOW(rect.y, "vws"), FROM_SYNC, .alias = true,
		.meaning = "The window's y, counted from the end of vertical sync: vbs + y." },
	[VCRTC_WINDOW_VWW] = { WINDOW(rect.height, "vww"), EXTENT, .alias = true,
		.meaning = "The patent's name for height." },
};

static const struct vcrtc_field_info bus_fields[] = {
	[VCRTC_BUS_ACCESS] = { BUS(access), CHOICE(accesses, VCRTC_ACCESS_SUPERIMPOSED),
		.reset = VCRTC_ACCESS_SUPERIMPOSED,
		.meaning = "How the display and drawing share a display cycle." },
	[VCRTC_BUS_SLOTS] = { BUS(slots), RANGE(0, VCRTC_MAX_SLOTS), .min_name = "auto",
		.meaning = "Slots in a display cycle. auto is 1, 2 or 16, depending on access." },
	[VCRTC_BUS_FETCHES] = { BUS(fetches), RANGE(1, 32), .reset = 1,
		.meaning = "Words that the display fetches for one screen in a display cycle." },
	[VCRTC_BUS_DOTS] = { BUS(dots), RANGE(1, VCRTC_MAX_CYCLE_DOTS), .reset = 16,
		.meaning = "Dots in a display cycle." },
	[VCRTC_BUS_BANKS] = { BUS(banks), RANGE(1, VCRTC_MAX_BANKS), .reset = 1,
		.meaning = "The number of memory banks over which successive words are spread." },
	[VCRTC_BUS_REFRESH] = { BUS(refresh), SWITCH,
		.meaning = "Whether each display cycle also refreshes a bank that is not in use." },
	[VCRTC_BUS_PACED] = { BUS(paced), SWITCH,
		.meaning = "Whether drawing is slowed to the rate at which it gets bus slots." },
	[VCRTC_BUS_EXACT] = { BUS(exact), SWITCH, .since = 3,
		.meaning = "Whether the picture is made cycle by cycle, from the words fetched." },
	[VCRTC_BUS_WIDTH] = { BUS(width), RANGE(0, 1024), .min_name = "auto", .since = 3,
		.meaning = "Bits in a word, a multiple of 8. auto fits the pixels of one fetch." },
};

static const struct vcrtc_field_info glyph_fields[] = {
	[VCRTC_GLYPH_ORDER] = { FIELD(vcrtc_glyph_regs, order, "order"),
		CHOICE(orders, VCRTC_ORDER_ROWS), .since = 3,
		.meaning = "The order in which text writes a glyph that crosses a byte boundary." },
};

#define PARAM(n) {									\
	FIELD(vcrtc_microcode_regs, param[n], "param" #n), RANGE(S32_MIN, S32_MAX),	\
	.since = 3, .meaning = "The value that both programs read as param" #n "." }

static const struct vcrtc_field_info microcode_fields[VCRTC_PARAMS] = {
	PARAM(0), PARAM(1), PARAM(2), PARAM(3), PARAM(4), PARAM(5), PARAM(6), PARAM(7),
};

#define MONITOR(member)	FIELD(vcrtc_connector_regs, member, #member), .since = 5

/* An EDID can state no less, and PQ can code no more. */
#define NITS		RANGE(51, 10000)

static const struct vcrtc_field_info connector_fields[] = {
	[VCRTC_CONNECTOR_CONNECTED] = { FIELD(vcrtc_connector_regs, connected, "connected"), SWITCH,
		.reset = 1, .meaning = "Whether the monitor is plugged in." },
	[VCRTC_CONNECTOR_LINK] = { FIELD(vcrtc_connector_regs, link, "link"),
		CHOICE(links, VCRTC_LINK_BAD), .transient = true, .since = 4,
		.meaning = "The link-status. bad sends a hotplug event, and a modeset ends it." },
	[VCRTC_CONNECTOR_HDR] = { MONITOR(hdr), SWITCH,
		.meaning = "Whether the generated EDID offers 10 bits, BT.2020, PQ and HLG." },
	[VCRTC_CONNECTOR_MAX_NITS] = { MONITOR(max_nits), NITS, .reset = 1000,
		.meaning = "The HDR monitor's highest luminance, in cd/m2." },
	[VCRTC_CONNECTOR_AVERAGE_NITS] = { MONITOR(average_nits), NITS, .reset = 400,
		.meaning = "The HDR monitor's highest luminance over a whole frame, in cd/m2." },
	[VCRTC_CONNECTOR_MIN_NITS] = { MONITOR(min_nits), .kind = VCRTC_VALUE_DECIMAL,
		.max = 100 * VCRTC_DECIMAL_ONE, .reset = VCRTC_DECIMAL_ONE / 20,
		.meaning = "The HDR monitor's lowest luminance, in cd/m2." },
	[VCRTC_CONNECTOR_VRR] = { MONITOR(vrr), .kind = VCRTC_VALUE_RATES,
		.max = VCRTC_VRR(VCRTC_MAX_HZ - 1, VCRTC_MAX_HZ),
		.meaning = "The monitor's range of variable refresh, such as 48-144." },
	[VCRTC_CONNECTOR_EDID_CHECK] = { MONITOR(edid_check), SWITCH, .reset = 1,
		.meaning = "Whether a broken EDID is refused. If not, it is served as it is." },
};

#define FAULT(member)	FIELD(vcrtc_fault_regs, member, #member), .transient = true, .since = 4

static const struct vcrtc_field_info fault_fields[] = {
	[VCRTC_FAULT_COMMITS] = { FAULT(commits), RANGE(0, S32_MAX),
		.meaning = "How many of the next real commits fail, with nothing changed." },
	[VCRTC_FAULT_TESTS] = { FAULT(tests), RANGE(0, S32_MAX),
		.meaning = "How many of the next TEST_ONLY commits fail." },
	[VCRTC_FAULT_ERROR] = { FAULT(error), CHOICE(errors, VCRTC_ERROR_EIO),
		.meaning = "The error with which those commits fail." },
	[VCRTC_FAULT_LATE] = { FAULT(late), RANGE(0, S32_MAX),
		.meaning = "How many vblanks late the next flip completes, up to five seconds." },
};

static const struct vcrtc_field_info palette_fields[] = {
	{ COLOUR, .meaning = "The colour for this index in the formats c2, c4, c8 and text16." },
};

#define UNIT(member, type, from, many) {						\
	.name = #member, .first = from, .count = many, .size = sizeof(type),		\
	.offset = offsetof(struct vcrtc_regs, member),					\
	.fields = member##_fields, .field_count = ARRAY_SIZE(member##_fields) }

static const struct vcrtc_unit_info units[] = {
	[VCRTC_UNIT_TIMING] = UNIT(timing, struct vcrtc_timing, 0, 1),
	[VCRTC_UNIT_SOURCE] = UNIT(source, struct vcrtc_source, 0, VCRTC_SOURCES),
	[VCRTC_UNIT_LATTICE] = UNIT(lattice, struct vcrtc_lattice, 0, 1),
	[VCRTC_UNIT_WINDOW] = UNIT(window, struct vcrtc_window, 1, VCRTC_WINDOWS),
	[VCRTC_UNIT_BUS] = UNIT(bus, struct vcrtc_bus, 0, 1),
	[VCRTC_UNIT_CONNECTOR] = UNIT(connector, struct vcrtc_connector_regs, 0, 1),
	[VCRTC_UNIT_PALETTE] = UNIT(palette, s32, 0, VCRTC_PALETTE_SIZE),
	[VCRTC_UNIT_GLYPH] = UNIT(glyph, struct vcrtc_glyph_regs, 0, 1),
	[VCRTC_UNIT_MICROCODE] = UNIT(microcode, struct vcrtc_microcode_regs, 0, 1),
	[VCRTC_UNIT_FAULT] = UNIT(fault, struct vcrtc_fault_regs, 0, 1),
};

const struct vcrtc_unit_info *vcrtc_unit_info(u32 unit)
{
	if (!unit || unit >= ARRAY_SIZE(units))
		return NULL;
	return &units[array_index_nospec(unit, ARRAY_SIZE(units))];
}

const struct vcrtc_field_info *vcrtc_field_info(u32 id)
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(VCRTC_REG_UNIT(id));
	u32 index = VCRTC_REG_INDEX(id), number = VCRTC_REG_FIELD(id);
	const struct vcrtc_field_info *field;

	if (!unit || index - unit->first >= unit->count || number >= unit->field_count)
		return NULL;
	field = &unit->fields[array_index_nospec(number, unit->field_count)];
	return field->memory_only && !index ? NULL : field;
}

u32 vcrtc_reg_next(u32 id)
{
	u32 unit = VCRTC_REG_UNIT(id), index = VCRTC_REG_INDEX(id), field = VCRTC_REG_FIELD(id);

	do {
		if (++field >= units[unit].field_count) {
			field = 0;
			if (++index >= units[unit].first + units[unit].count) {
				if (++unit == ARRAY_SIZE(units))
					return 0;
				index = units[unit].first;
			}
		}
		id = VCRTC_REG(unit, index, field);
	} while (!vcrtc_field_info(id));
	return id;
}

void vcrtc_reg_name(u32 id, char name[VCRTC_REG_NAME_SIZE])
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(VCRTC_REG_UNIT(id));
	const struct vcrtc_field_info *field = vcrtc_field_info(id);
	u32 index = VCRTC_REG_INDEX(id);

	if (!field)
		scnprintf(name, VCRTC_REG_NAME_SIZE, "register 0x%08x", id);
	else if (!field->name)
		scnprintf(name, VCRTC_REG_NAME_SIZE, "%s.%u", unit->name, index);
	else if (unit->count > 1)
		scnprintf(name, VCRTC_REG_NAME_SIZE, "%s%u.%s", unit->name, index, field->name);
	else
		scnprintf(name, VCRTC_REG_NAME_SIZE, "%s.%s", unit->name, field->name);
}

bool vcrtc_field_accepts(const struct vcrtc_field_info *field, s64 value)
{
	if (value < field->min || value > field->max)
		return false;
	if (field->kind == VCRTC_VALUE_RATES && value)
		return VCRTC_VRR_MIN(value) >= VCRTC_MIN_HZ &&
		       VCRTC_VRR_MIN(value) < VCRTC_VRR_MAX(value) &&
		       VCRTC_VRR_MAX(value) <= VCRTC_MAX_HZ;
	return field->kind != VCRTC_VALUE_FORMAT ||
	       vcrtc_format_is_for_sources(vcrtc_format_find(value));
}

void vcrtc_field_range(const struct vcrtc_field_info *field, char *text, size_t size)
{
	size_t used = 0;
	s32 i;

	switch (field->kind) {
	case VCRTC_VALUE_NUMBER:
		if (field->min_name)
			used = scnprintf(text, size, "%s, or ", field->min_name);
		scnprintf(text + used, size - used, "%d to %d", field->min + !!field->min_name,
			  field->max);
		break;
	case VCRTC_VALUE_SWITCH:
		scnprintf(text, size, "on or off");
		break;
	case VCRTC_VALUE_CHOICE:
		for (i = 0; i <= field->max; i++)
			used += scnprintf(text + used, size - used, "%s%s",
					  !i ? "" : i < field->max ? ", " : " or ",
					  field->choices[i]);
		break;
	case VCRTC_VALUE_COLOUR:
		scnprintf(text, size, "#000000 to #ffffff");
		break;
	case VCRTC_VALUE_FORMAT:
		scnprintf(text, size, "%s, c1, c2, c4, c8, text or text16",
			  "xrgb8888, argb8888, rgb565 or another packed RGB format");
		break;
	case VCRTC_VALUE_DECIMAL:
		scnprintf(text, size, "%d to %d, with up to four decimals",
			  field->min / VCRTC_DECIMAL_ONE, field->max / VCRTC_DECIMAL_ONE);
		break;
	case VCRTC_VALUE_RATES:
		scnprintf(text, size, "off, or MIN-MAX in whole Hz from %d to %d, MIN below MAX",
			  VCRTC_MIN_HZ, VCRTC_MAX_HZ);
		break;
	}
}
