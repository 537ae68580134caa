/* SPDX-License-Identifier: GPL-2.0-only */
/* A register's value, to and from words. */
#ifndef VCRTC_LIB_VALUE_H
#define VCRTC_LIB_VALUE_H

#include "chip/registers/regs.h"
#include "key.h"

/* A register that is not a list has one element. */
struct vcrtc_value {
	u32 count;
	s32 element[VCRTC_MAX_BLOCKS];
};

/* Appends what @text holds, so that a list may come in parts. */
int vcrtc_value_parse(u32 id, const char *text, struct vcrtc_value *value);
int vcrtc_value_from_number(u32 id, s64 number, struct vcrtc_value *value);

void vcrtc_value_read(const struct vcrtc_regs *regs, u32 id, struct vcrtc_value *value);
bool vcrtc_value_equal(const struct vcrtc_value *a, const struct vcrtc_value *b);

/* In a form that parses to the same. A list is broken after each @per_line, unless that is 0. */
void vcrtc_value_print(FILE *out, u32 id, const struct vcrtc_value *value, u32 per_line);

/* What is in effect, as `vcrtc get` prints it. Keys that only write to memory fail. */
int vcrtc_key_print(FILE *out, const struct vcrtc_regs *regs, struct vcrtc_key key);

#endif
