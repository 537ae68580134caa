/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting the value of a register to and from text. */
#ifndef VCRTC_LIB_VALUE_H
#define VCRTC_LIB_VALUE_H

#include "chip/registers/regs.h"
#include "key.h"

/**
 * struct vcrtc_value - the value of one register
 * @count: the number of elements, which is 1 unless the register is a list
 * @element: the elements, as the numbers that the ioctls use
 */
struct vcrtc_value {
	u32 count;
	s32 element[VCRTC_MAX_BLOCKS];
};

/* Parse @text for register @id, and append it to @value, so that a list can span several lines. */
int vcrtc_value_parse(u32 id, const char *text, struct vcrtc_value *value);

/* Set @value to @number, or fail if that is outside the range of register @id. */
int vcrtc_value_from_number(u32 id, s64 number, struct vcrtc_value *value);

/**
 * vcrtc_value_read() - get the value of a register
 * @regs: the register state
 * @id: the register, which must exist
 * @value: receives the value
 */
void vcrtc_value_read(const struct vcrtc_regs *regs, u32 id, struct vcrtc_value *value);

/**
 * vcrtc_value_equal() - compare two values
 * @a: one value
 * @b: the other value
 *
 * Return: true if they have the same elements.
 */
bool vcrtc_value_equal(const struct vcrtc_value *a, const struct vcrtc_value *b);

/**
 * vcrtc_value_print() - print a value in a form that parses back to the same value
 * @out: the stream
 * @id: the register, which decides the notation
 * @value: the value
 * @per_line: the number of list elements on each line, or 0 to print all on one line
 */
void vcrtc_value_print(FILE *out, u32 id, const struct vcrtc_value *value, u32 per_line);

/**
 * vcrtc_key_print() - print the effective value of a key, as ``vcrtc get`` does
 * @out: the stream
 * @regs: the register state
 * @key: the key
 *
 * Return: 0, or -EINVAL for a key that only writes to memory, such as ``source1.image``.
 */
int vcrtc_key_print(FILE *out, const struct vcrtc_regs *regs, struct vcrtc_key key);

#endif
