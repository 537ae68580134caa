/* SPDX-License-Identifier: GPL-2.0-only */
/* The table of registers, from which validation, the command's names and the manual all come. */
#ifndef VCRTC_CHIP_REGISTERS_REGTABLE_H
#define VCRTC_CHIP_REGISTERS_REGTABLE_H

#include "chip/env.h"

#define VCRTC_REG_NAME_SIZE	32

/* What a register of the kind VCRTC_VALUE_DECIMAL holds for 1. */
#define VCRTC_DECIMAL_ONE	10000

/**
 * enum vcrtc_value_kind - how a register's value is written and printed
 * @VCRTC_VALUE_NUMBER: an integer
 * @VCRTC_VALUE_SWITCH: 0 for off or 1 for on
 * @VCRTC_VALUE_CHOICE: an index into the field's list of choices
 * @VCRTC_VALUE_COLOUR: a colour, as 0xrrggbb
 * @VCRTC_VALUE_FORMAT: the fourcc of a pixel format
 * @VCRTC_VALUE_DECIMAL: a number with four decimals, in units of 1 / %VCRTC_DECIMAL_ONE
 * @VCRTC_VALUE_RATES: a range of frame rates from VCRTC_VRR(), or 0 for off
 */
enum vcrtc_value_kind {
	VCRTC_VALUE_NUMBER,
	VCRTC_VALUE_SWITCH,
	VCRTC_VALUE_CHOICE,
	VCRTC_VALUE_COLOUR,
	VCRTC_VALUE_FORMAT,
	VCRTC_VALUE_DECIMAL,
	VCRTC_VALUE_RATES,
};

/**
 * struct vcrtc_field_info - the description of one field of a unit
 * @name: the field's name, or NULL in the palette, whose registers are named by their index
 * @kind: the kind of value
 * @min: the lowest value
 * @max: the highest value
 * @reset: the value after a reset; not used for the timing and the palette, which are computed
 * @choices: for %VCRTC_VALUE_CHOICE, the name of each value
 * @min_name: a word that stands for the lowest value, such as "off" or "auto", or NULL
 * @offset: the field's offset in the unit's structure
 * @capacity: the greatest length of a list, or 0 for a single value
 * @alias: the field is another way to access an earlier field, and shares its storage
 * @memory_only: only sources in the refresh memory have the field. source0 does not, because it
 *   is the KMS primary plane.
 * @transient: the driver changes the value by itself, or it belongs with such a field. A saved
 *   scene leaves it out.
 * @since: the API version that added the field, or 0 if every driver has it
 * @meaning: the description in the register reference
 */
struct vcrtc_field_info {
	const char *name;
	enum vcrtc_value_kind kind;
	s32 min, max;
	s32 reset;
	const char *const *choices;
	const char *min_name;
	u16 offset;
	u16 capacity;
	bool alias;
	bool memory_only;
	bool transient;
	u8 since;
	const char *meaning;
};

/**
 * struct vcrtc_unit_info - the description of a unit, such as the windows or the bus
 * @name: the unit's name
 * @first: the index of the first instance
 * @count: the number of instances
 * @offset: the offset of the first instance in &struct vcrtc_regs
 * @size: the size of one instance, in bytes
 * @fields: the fields, indexed by field number
 * @field_count: the length of @fields
 */
struct vcrtc_unit_info {
	const char *name;
	u16 first, count;
	u16 offset, size;
	const struct vcrtc_field_info *fields;
	unsigned int field_count;
};

/**
 * vcrtc_unit_info() - look up a unit
 * @unit: the unit's number, which may come straight from user space
 *
 * Return: the description, or NULL if there is no such unit.
 */
const struct vcrtc_unit_info *vcrtc_unit_info(u32 unit);

/**
 * vcrtc_field_info() - look up the field of a register
 * @id: the register's id, which may come straight from user space
 *
 * Return: the description, or NULL if there is no such register.
 */
const struct vcrtc_field_info *vcrtc_field_info(u32 id);

/**
 * vcrtc_reg_next() - iterate over all registers
 * @id: a valid register id, or 0 to get the first
 *
 * Return: the next register's id, or 0 after the last.
 */
u32 vcrtc_reg_next(u32 id);

/**
 * vcrtc_reg_name() - format a register's name, such as "source1.pan_x" or "palette.7"
 * @id: the register's id; an unknown one is printed in hexadecimal
 * @name: receives the name
 */
void vcrtc_reg_name(u32 id, char name[VCRTC_REG_NAME_SIZE]);

/**
 * vcrtc_field_accepts() - test whether a field can hold a value
 * @field: the field
 * @value: the value, which may come straight from user space
 *
 * Return: true if @value is in the field's range, and is one of its kind.
 */
bool vcrtc_field_accepts(const struct vcrtc_field_info *field, s64 value);

/**
 * vcrtc_field_range() - describe the values that a field accepts, such as "1 to 16"
 * @field: the field
 * @text: receives the description
 * @size: the size of @text
 */
void vcrtc_field_range(const struct vcrtc_field_info *field, char *text, size_t size);

#endif
