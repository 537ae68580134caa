// SPDX-License-Identifier: GPL-2.0-only
#include "chip/format.h"
#include "chip/microcode/rom.h"
#include "chip/registers/regtable.h"
#include "exact.h"
#include "wild.h"

s64 wild_extreme(struct dice *dice)
{
	u64 power = 1ULL << dice_pick(dice, 0, 4, 8, 12, 13, 15, 16, 20, 24, 30, 31, 32, 63);

	return (dice_one_in(dice, 3) ? -power : power) + dice_between(dice, -1, 1);
}

/* Successors are kept near the default program's words, where there is something to run. */
static u32 wild_word(struct dice *dice, enum vcrtc_blob_type type, u32 address, u32 old)
{
	bool timing = type == VCRTC_BLOB_TIMING;
	u32 next = timing ? vcrtc_word_put(~0U, VCRTC_TP_ADF) : vcrtc_word_put(~0U, VCRTC_DP_ADF);
	u32 flag = timing ? vcrtc_word_put(~0U, VCRTC_TP_FLAG) : vcrtc_word_put(~0U, VCRTC_DP_FLAG);
	u32 bits = timing ? VCRTC_TP_BITS : VCRTC_DP_BITS;

	for (;;) {
		u32 word = dice_roll(dice) & (BIT(bits) - 1) & ~(next & ~15U);

		if (old != VCRTC_WORD_EMPTY && dice_one_in(dice, 3))
			word = old ^ BIT(dice_roll(dice) % bits);
		else if (old != VCRTC_WORD_EMPTY && !dice_one_in(dice, 4))
			word = (word & ~(next | flag)) | (old & (next | flag));
		if (!(timing ? vcrtc_timing_word_error : vcrtc_display_word_error)(address, word))
			return word;
	}
}

void wild_program(struct dice *dice, enum vcrtc_blob_type type, struct vcrtc_microcode *program)
{
	bool timing = type == VCRTC_BLOB_TIMING;

	*program = timing ? vcrtc_rom_timing : vcrtc_rom_display;
	for (int n = dice_pick(dice, 1, 1, 2, 4, 40); n--;) {
		u32 address = dice_roll(dice) % 16;

		if (timing && dice_one_in(dice, 2))
			address += VCRTC_TP_VERTICAL;
		program->words[address] = wild_word(dice, type, address, program->words[address]);
	}
	for (int i = 0; i < (timing ? 16 : 24); i++)
		program->constants[i] = dice_one_in(dice, 6) ? wild_extreme(dice) :
							       dice_between(dice, -4, 40);
}

static void put(struct wild_transaction *wild, u32 id, u32 element, s64 value)
{
	if (wild->t.reg_count < WILD_REGS)
		wild->regs[wild->t.reg_count++] = (struct vcrtc_reg){ id, element, value };
}

static void put_timing(struct dice *dice, struct wild_transaction *wild)
{
	s64 dots = 1;

	for (u32 total = VCRTC_TIMING_HC; total <= VCRTC_TIMING_VC; total += 4) {
		s32 sum = dice_between(dice, 0, 3);

		for (u32 part = 1; part <= 3; part++) {
			s32 value = part < 3 ? dice_between(dice, 0, 5) : dice_between(dice, 2, 96);

			put(wild, VCRTC_REG(VCRTC_UNIT_TIMING, 0, total + part), 0, value);
			sum += value;
		}
		put(wild, VCRTC_REG(VCRTC_UNIT_TIMING, 0, total), 0, sum);
		dots *= sum;
	}
	put(wild, VCRTC_REG(VCRTC_UNIT_TIMING, 0, VCRTC_TIMING_CLOCK), 0,
	    dice_one_in(dice, 8) ? dots + 1 : dots);
}

static void put_lattice(struct dice *dice, struct wild_transaction *wild)
{
	s32 blocks = 1;
	u32 id;

	for (u32 field = VCRTC_LATTICE_COLUMNS; field <= VCRTC_LATTICE_ROWS; field++) {
		s32 cuts = dice_between(dice, 0, 3), at = 0;

		id = VCRTC_REG(VCRTC_UNIT_LATTICE, 0, field);
		put(wild, id, VCRTC_LIST_LENGTH, cuts);
		for (s32 i = 0; i < cuts; i++)
			put(wild, id, i, at += dice_between(dice, 1, 12));
		blocks *= cuts + 1;
	}
	id = VCRTC_REG(VCRTC_UNIT_LATTICE, 0, VCRTC_LATTICE_BLOCKS);
	put(wild, id, VCRTC_LIST_LENGTH, blocks);
	for (s32 i = 0; i < blocks; i++)
		put(wild, id, i, dice_between(dice, 0, 3));
}

static void put_bus(struct dice *dice, struct wild_transaction *wild)
{
	const struct vcrtc_unit_info *unit = vcrtc_unit_info(VCRTC_UNIT_BUS);
	struct vcrtc_bus bus = exact_random_bus(dice);

	bus.exact = !dice_one_in(dice, 3);
	bus.paced = dice_one_in(dice, 2);
	for (u32 field = 0; field < unit->field_count; field++)
		put(wild, VCRTC_REG(VCRTC_UNIT_BUS, 0, field), 0,
		    *(s32 *)((u8 *)&bus + unit->fields[field].offset));
}

static s64 wild_value(struct dice *dice, const struct vcrtc_field_info *field, u32 memory_size)
{
	if (!field || dice_one_in(dice, 12))
		return wild_extreme(dice);
	if (field->kind == VCRTC_VALUE_FORMAT)
		return vcrtc_formats[dice_roll(dice) % vcrtc_format_count].fourcc;
	if (dice_one_in(dice, 8))
		return dice_one_in(dice, 2) ? field->min : field->max;
	if (field->max >= memory_size && dice_one_in(dice, 4))
		return memory_size - dice_between(dice, 0, 2000);
	return dice_between(dice, max(field->min, -20), field->max > 100 ? 100 : field->max);
}

/* Few sources are used, so that what is written is likely to be shown. */
static void put_register(struct dice *dice, struct wild_transaction *wild, u32 memory_size)
{
	u32 unit = dice_pick(dice, VCRTC_UNIT_SOURCE, VCRTC_UNIT_SOURCE, VCRTC_UNIT_SOURCE,
			     VCRTC_UNIT_WINDOW, VCRTC_UNIT_WINDOW, VCRTC_UNIT_WINDOW,
			     dice_between(dice, VCRTC_UNIT_SOURCE, VCRTC_UNIT_PALETTE));
	const struct vcrtc_unit_info *info = vcrtc_unit_info(unit);
	u32 index = info->first + dice_roll(dice) % (unit == VCRTC_UNIT_SOURCE ? 4 : info->count);
	u32 id = VCRTC_REG(unit, index, dice_roll(dice) % info->field_count);
	s64 value;

	if (dice_one_in(dice, 50))
		id = dice_roll(dice) | 2U << 24;
	value = wild_value(dice, vcrtc_field_info(id), memory_size);
	if (unit == VCRTC_UNIT_WINDOW && VCRTC_REG_FIELD(id) == VCRTC_WINDOW_SOURCE && value < 16)
		value %= 4;
	put(wild, id, dice_one_in(dice, 50) ? wild_extreme(dice) : 0, value);
}

static void put_blob(struct dice *dice, struct wild_transaction *wild, u32 memory_size)
{
	u32 n = wild->t.blob_count++;
	struct vcrtc_blob *blob = &wild->blobs[n];

	*blob = (struct vcrtc_blob){
		.type = dice_one_in(dice, 20) ? wild_extreme(dice) : dice_between(dice, 1, 5),
		.data = (uintptr_t)&wild->data[n],
		.size = 128 * dice_between(dice, 0, sizeof(wild->data[n]) / 128),
	};
	memset(&wild->data[n], dice_roll(dice), sizeof(wild->data[n]));
	if (blob->type == VCRTC_BLOB_TIMING || blob->type == VCRTC_BLOB_DISPLAY) {
		wild_program(dice, blob->type, &wild->data[n].program);
		if (!dice_one_in(dice, 20))
			blob->size = dice_one_in(dice, 3) ? 0 : sizeof(struct vcrtc_microcode);
	} else if (blob->type == VCRTC_BLOB_FONT) {
		blob->index = dice_one_in(dice, 8) ? wild_extreme(dice) : dice_between(dice, 1, 3);
	} else if (blob->type == VCRTC_BLOB_MEMORY) {
		blob->start = dice_pick(dice, 0, memory_size - blob->size,
					memory_size - blob->size + 1, wild_extreme(dice));
		if (dice_one_in(dice, 2)) {
			blob->row_size = dice_pick(dice, 1, 64, 128, wild_extreme(dice));
			blob->pitch = dice_pick(dice, 128, 4096, wild_extreme(dice));
		}
	}
}

void wild_transaction(struct dice *dice, u32 memory_size, struct wild_transaction *wild)
{
	wild->t = (struct vcrtc_transaction){
		.reset = dice_one_in(dice, 60), .regs = wild->regs, .blobs = wild->blobs,
	};
	if (dice_one_in(dice, 10))
		put_timing(dice, wild);
	if (dice_one_in(dice, 10))
		put_lattice(dice, wild);
	if (dice_one_in(dice, 10))
		put_bus(dice, wild);
	for (int n = dice_between(dice, 0, 5); n--;)
		put_register(dice, wild, memory_size);
	while (wild->t.blob_count < WILD_BLOBS && dice_one_in(dice, 4))
		put_blob(dice, wild, memory_size);
}
