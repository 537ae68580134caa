// SPDX-License-Identifier: GPL-2.0-only
/* Creates, copies, reads and writes a register state, using the table in regtable.c. */
#include "chip/microcode/processor.h"
#include "chip/microcode/rom.h"
#include "chip/registers/edid_timings.h"
#include "chip/registers/refusal.h"
#include "chip/registers/regs.h"
#include "chip/registers/regtable.h"
#include "chip/registers/timing.h"

/*
 * Return the offset of register @id in struct vcrtc_regs. For a list, its length is stored
 * there.
 */
static size_t reg_offset(u32 id, const struct vcrtc_field_info *field)
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(VCRTC_REG_UNIT(id));
	u32 index = array_index_nospec(VCRTC_REG_INDEX(id) - unit->first, unit->count);

	return unit->offset + index * unit->size + field->offset;
}

static s32 *reg_at(struct vcrtc_regs *regs, size_t offset)
{
	return (s32 *)((u8 *)regs + offset);
}

/* Return xterm's colour for @index. The first sixteen are in the order of VGA's attributes. */
static s32 reset_colour(unsigned int index)
{
	static const s32 vga_colours[] = {
		0x000000, 0x0000ee, 0x00cd00, 0x00cdcd, 0xcd0000, 0xcd00cd, 0xcdcd00, 0xe5e5e5,
		0x7f7f7f, 0x5c5cff, 0x00ff00, 0x00ffff, 0xff0000, 0xff00ff, 0xffff00, 0xffffff,
	};
	static const u8 level[] = { 0, 95, 135, 175, 215, 255 };

	if (index < 16)
		return vga_colours[index];
	if (index >= 232)
		return 0x010101 * (8 + 10 * (index - 232));
	index -= 16;
	return level[index / 36] << 16 | level[index / 6 % 6] << 8 | level[index % 6];
}

struct vcrtc_regs *vcrtc_regs_reset(const struct vcrtc_config *config)
{
	struct vcrtc_regs *regs = kvzalloc(sizeof(*regs), GFP_KERNEL_ACCOUNT);
	u32 id, i;

	if (!regs)
		return NULL;
	kref_init(&regs->ref);
	regs->config = *config;
	for (id = vcrtc_reg_next(0); id; id = vcrtc_reg_next(id)) {
		const struct vcrtc_field_info *field = vcrtc_field_info(id);
		s32 *reg = reg_at(regs, reg_offset(id, field));

		*reg = field->reset;
	}
	regs->timing = config->reset_timing;
	regs->lattice.block_count = 1;
	for (i = 0; i < VCRTC_PALETTE_SIZE; i++)
		regs->palette[i] = reset_colour(i);
	return regs;
}

static void bytes_get(struct vcrtc_bytes *bytes)
{
	if (bytes)
		kref_get(&bytes->ref);
}

static void bytes_release(struct kref *ref)
{
	kvfree(container_of(ref, struct vcrtc_bytes, ref));
}

static void bytes_put(struct vcrtc_bytes *bytes)
{
	if (bytes)
		kref_put(&bytes->ref, bytes_release);
}

static void visit_blobs(struct vcrtc_regs *regs, void (*action)(struct vcrtc_bytes *bytes))
{
	unsigned int i;

	for (i = 0; i < VCRTC_SOURCES; i++) {
		action(regs->font[i]);
		action(regs->full_font[i]);
	}
	action(regs->timing_program);
	action(regs->display_program);
	action(regs->edid);
	action(regs->modes);
}

struct vcrtc_regs *vcrtc_regs_copy(const struct vcrtc_regs *old)
{
	const size_t first = offsetof(struct vcrtc_regs, config);
	struct vcrtc_regs *regs = kvmalloc(sizeof(*regs), GFP_KERNEL_ACCOUNT);

	if (!regs)
		return NULL;
	/* Skip the old reference count: other threads may be changing it. */
	kref_init(&regs->ref);
	memcpy((u8 *)regs + first, (const u8 *)old + first, sizeof(*regs) - first);
	visit_blobs(regs, bytes_get);
	return regs;
}

struct vcrtc_regs *vcrtc_regs_get(struct vcrtc_regs *regs)
{
	kref_get(&regs->ref);
	return regs;
}

static void regs_release(struct kref *ref)
{
	struct vcrtc_regs *regs = container_of(ref, struct vcrtc_regs, ref);

	visit_blobs(regs, bytes_put);
	kvfree(regs);
}

void vcrtc_regs_put(struct vcrtc_regs *regs)
{
	if (regs)
		kref_put(&regs->ref, regs_release);
}

/* Return the offset in struct vcrtc_regs of the value that @reg names, or -EINVAL. */
static long locate_reg(const struct vcrtc_reg *reg, const struct vcrtc_field_info *field,
		       struct vcrtc_refusal *why)
{
	size_t offset;

	if (!field)
		return vcrtc_refuse(why, reg->id, "there is no such register");
	offset = reg_offset(reg->id, field);
	if (!field->capacity)
		return reg->element ? vcrtc_refuse(why, reg->id, "it is not a list") : (long)offset;
	if (reg->element == VCRTC_LIST_LENGTH)
		return offset;
	if (reg->element >= field->capacity)
		return vcrtc_refuse(why, reg->id, "it holds at most %u values", field->capacity);
	return offset + (1 + array_index_nospec(reg->element, field->capacity)) * sizeof(s32);
}

/*
 * Return what must be added to the stored value to get register @id. A window stores only x and
 * y. Its hws and vws registers are the same positions counted from the end of sync.
 */
static s32 alias_origin(const struct vcrtc_regs *regs, u32 id)
{
	if (VCRTC_REG_UNIT(id) == VCRTC_UNIT_WINDOW && VCRTC_REG_FIELD(id) == VCRTC_WINDOW_HWS)
		return regs->timing.hbs;
	if (VCRTC_REG_UNIT(id) == VCRTC_UNIT_WINDOW && VCRTC_REG_FIELD(id) == VCRTC_WINDOW_VWS)
		return regs->timing.vbs;
	return 0;
}

int vcrtc_regs_write(struct vcrtc_regs *regs, const struct vcrtc_reg *reg,
		     struct vcrtc_refusal *why)
{
	const struct vcrtc_field_info *field = vcrtc_field_info(reg->id);
	s32 origin = alias_origin(regs, reg->id);
	long offset = locate_reg(reg, field, why);
	struct vcrtc_field_info allowed;
	char range[96];

	if (offset < 0)
		return offset;
	if (reg->element == VCRTC_LIST_LENGTH) {
		if (reg->value < 0 || reg->value > field->capacity)
			return vcrtc_refuse(why, reg->id, "it holds at most %u values, not %lld",
					    field->capacity, reg->value);
		*reg_at(regs, offset) = reg->value;
		return 0;
	}

	/* The ranges of hws and vws are those of x and y, shifted by the back porch. */
	allowed = *field;
	if (field->alias && field->min < 0) {
		allowed.min = origin - VCRTC_MAX_WINDOW;
		allowed.max = origin + VCRTC_MAX_WINDOW;
	}
	if (!vcrtc_field_accepts(&allowed, reg->value)) {
		vcrtc_field_range(&allowed, range, sizeof(range));
		return vcrtc_refuse(why, reg->id, "%lld is out of range; it takes %s", reg->value,
				    range);
	}
	*reg_at(regs, offset) = reg->value - origin;
	return 0;
}

int vcrtc_regs_read(const struct vcrtc_regs *regs, struct vcrtc_reg *reg, struct vcrtc_refusal *why)
{
	long offset = locate_reg(reg, vcrtc_field_info(reg->id), why);

	if (offset < 0)
		return offset;
	reg->value = *(const s32 *)((const u8 *)regs + offset) + alias_origin(regs, reg->id);
	return 0;
}

static bool is_font(const struct vcrtc_blob *blob)
{
	return blob->type == VCRTC_BLOB_FONT || blob->type == VCRTC_BLOB_FULL_FONT;
}

/* Return the offset in struct vcrtc_regs of the pointer to @blob's bytes, or -EINVAL. */
static long locate_blob(const struct vcrtc_blob *blob, struct vcrtc_refusal *why)
{
	if (blob->start || blob->row_size || blob->pitch)
		return vcrtc_refuse(why, 0, "only memory has a start, a row size and a pitch");
	if (is_font(blob)) {
		if (!blob->index || blob->index >= VCRTC_SOURCES)
			return vcrtc_refuse_blob(why, blob->type,
						 "source%u has no font; sources 1 to %u have",
						 blob->index, VCRTC_SOURCES - 1);
		return (blob->type == VCRTC_BLOB_FONT ? offsetof(struct vcrtc_regs, font) :
							offsetof(struct vcrtc_regs, full_font)) +
		       array_index_nospec(blob->index, VCRTC_SOURCES) * sizeof(void *);
	}
	if (blob->index)
		return vcrtc_refuse(why, 0, "only a font has an index");

	switch (blob->type) {
	case VCRTC_BLOB_TIMING:
		return offsetof(struct vcrtc_regs, timing_program);
	case VCRTC_BLOB_DISPLAY:
		return offsetof(struct vcrtc_regs, display_program);
	case VCRTC_BLOB_EDID:
		return offsetof(struct vcrtc_regs, edid);
	case VCRTC_BLOB_MODES:
		return offsetof(struct vcrtc_regs, modes);
	default:
		return vcrtc_refuse(why, 0,
				    "blob type %u is not a font, microcode, an EDID or modes",
				    blob->type);
	}
}

/* Hold each mode to the ranges and the rules of the timing registers. */
static int check_mode(const struct vcrtc_timing *mode, struct vcrtc_refusal *why)
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(VCRTC_UNIT_TIMING);
	const struct vcrtc_field_info *field;

	for (field = unit->fields; field < unit->fields + unit->field_count; field++)
		if (!vcrtc_field_accepts(field, *(const s32 *)((const u8 *)mode + field->offset)))
			return vcrtc_refuse(why, 0, "%s is out of range", field->name);
	if (mode->reserved)
		return vcrtc_refuse(why, 0, "reserved must be 0");
	return vcrtc_timing_check(mode, why);
}

static int check_modes(const struct vcrtc_timing *modes, u64 size, struct vcrtc_refusal *why)
{
	struct vcrtc_refusal fault;
	u32 i;

	if (size > VCRTC_MAX_MODES * sizeof(*modes) || (u32)size % sizeof(*modes))
		return vcrtc_refuse_blob(why, VCRTC_BLOB_MODES,
					 "it takes up to %u timings of %zu bytes, not %llu bytes",
					 VCRTC_MAX_MODES, sizeof(*modes), size);
	for (i = 0; i < (u32)size / sizeof(*modes); i++)
		if (check_mode(&modes[i], &fault))
			return vcrtc_refuse_blob(why, VCRTC_BLOB_MODES, "mode %u: %.400s", i + 1,
						 fault.message);
	return 0;
}

static int check_blob(const struct vcrtc_regs *regs, const struct vcrtc_blob *blob,
		      const void *data, struct vcrtc_refusal *why)
{
	switch (blob->type) {
	case VCRTC_BLOB_FONT:
	case VCRTC_BLOB_FULL_FONT:
		return vcrtc_font_check(blob, data, why);
	case VCRTC_BLOB_EDID:
		if (!regs->connector.edid_check && blob->size <= VCRTC_MAX_EDID_SIZE)
			return 0;
		return vcrtc_edid_check_blob(data, blob->size, why);
	case VCRTC_BLOB_MODES:
		return check_modes(data, blob->size, why);
	default:
		if (blob->size != sizeof(struct vcrtc_microcode))
			return vcrtc_refuse_blob(why, blob->type,
						 "a program is %zu bytes, not %llu",
						 sizeof(struct vcrtc_microcode), blob->size);
		return vcrtc_program_check(blob->type, data, why);
	}
}

/* Replace the bytes in @slot with a copy of @data, or with none if @size is 0. */
static int store_bytes(struct vcrtc_bytes **slot, const void *data, u32 size)
{
	struct vcrtc_bytes *bytes = NULL;

	if (size) {
		bytes = kvmalloc(sizeof(*bytes) + size, GFP_KERNEL_ACCOUNT);
		if (!bytes)
			return -ENOMEM;
		kref_init(&bytes->ref);
		bytes->size = size;
		memcpy(bytes->data, data, size);
	}
	bytes_put(*slot);
	*slot = bytes;
	return 0;
}

/* A source has one font, so a write to either type of font blob decides the other. */
static int match_fonts(struct vcrtc_regs *regs, const struct vcrtc_blob *blob, const void *data)
{
	const u32 source = array_index_nospec(blob->index, VCRTC_SOURCES);
	struct vcrtc_font font = {};

	if (blob->type == VCRTC_BLOB_FONT)
		return store_bytes(&regs->full_font[source], NULL, 0);
	if (blob->size)
		font = vcrtc_font_of(data);
	return store_bytes(&regs->font[source], font.glyphs,
			   font.width == VCRTC_GLYPH_WIDTH ? VCRTC_GLYPHS * font.height : 0);
}

int vcrtc_regs_write_blob(struct vcrtc_regs *regs, const struct vcrtc_blob *blob, const void *data,
			  struct vcrtc_refusal *why)
{
	long offset = locate_blob(blob, why);
	int ret;

	if (offset < 0)
		return offset;
	ret = blob->size ? check_blob(regs, blob, data, why) : 0;
	if (!ret && is_font(blob))
		ret = match_fonts(regs, blob, data);
	return ret ?: store_bytes((struct vcrtc_bytes **)((u8 *)regs + offset), data, blob->size);
}

const struct vcrtc_bytes *vcrtc_regs_read_blob(const struct vcrtc_regs *regs,
					       const struct vcrtc_blob *blob,
					       struct vcrtc_refusal *why)
{
	long offset = locate_blob(blob, why);

	if (offset < 0)
		return ERR_PTR(offset);
	return *(struct vcrtc_bytes *const *)((const u8 *)regs + offset);
}

struct vcrtc_timing vcrtc_regs_default_timing(const struct vcrtc_regs *regs)
{
	struct vcrtc_timing timing = regs->config.reset_timing;

	if (regs->edid)
		vcrtc_edid_preferred(regs->edid->data, regs->edid->size, &timing);
	return timing;
}

struct vcrtc_font vcrtc_regs_font(const struct vcrtc_regs *regs, unsigned int source)
{
	const struct vcrtc_bytes *font = regs->font[source];

	if (regs->full_font[source])
		return vcrtc_font_of(regs->full_font[source]->data);
	return (struct vcrtc_font){
		.glyphs = font ? font->data : vcrtc_rom_font,
		.height = font ? font->size / VCRTC_GLYPHS : VCRTC_ROM_FONT_HEIGHT,
		.width = VCRTC_GLYPH_WIDTH,
		.glyph_count = VCRTC_GLYPHS,
	};
}

const struct vcrtc_microcode *vcrtc_regs_timing_program(const struct vcrtc_regs *regs)
{
	return regs->timing_program ? (const void *)regs->timing_program->data : &vcrtc_rom_timing;
}

const struct vcrtc_microcode *vcrtc_regs_display_program(const struct vcrtc_regs *regs)
{
	return regs->display_program ? (const void *)regs->display_program->data :
				       &vcrtc_rom_display;
}

s32 vcrtc_bus_slots(const struct vcrtc_bus *bus)
{
	static const u8 defaults[] = {
		[VCRTC_ACCESS_SINGLE] = 1,
		[VCRTC_ACCESS_INTERLEAVED] = 2,
		[VCRTC_ACCESS_SUPERIMPOSED] = VCRTC_SCREENS,
	};

	return bus->slots ?: defaults[bus->access];
}
