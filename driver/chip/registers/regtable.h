/* SPDX-License-Identifier: GPL-2.0-only */
/* The one table of registers, for validation, the command's names and the manual. */
#ifndef VCRTC_CHIP_REGTABLE_H
#define VCRTC_CHIP_REGTABLE_H

#include "chip/env.h"

#define VCRTC_REG_NAME_SIZE	32

enum vcrtc_value_kind {
	VCRTC_VALUE_NUMBER,
	VCRTC_VALUE_SWITCH,	/* off or on */
	VCRTC_VALUE_CHOICE,	/* an index into choices */
	VCRTC_VALUE_COLOUR,
	VCRTC_VALUE_FORMAT,
};

struct vcrtc_field_info {
	const char *name;		/* NULL in the palette, whose keys are its indices */
	enum vcrtc_value_kind kind;
	s32 min, max;
	s32 reset;			/* the timing's and the palette's are computed */
	const char *const *choices;
	const char *min_name;		/* a word for the lowest value: "off", "auto" */
	u16 offset;			/* in the unit's structure */
	u16 capacity;			/* of a list; 0 for a single value */
	bool alias;			/* another form of a field above it */
	bool memory_only;		/* source0, which is KMS's, lacks it */
	const char *meaning;
};

struct vcrtc_unit_info {
	const char *name;
	u16 first, count;		/* its indices */
	u16 offset, size;		/* in struct vcrtc_regs, and of one of it */
	const struct vcrtc_field_info *fields;	/* by field number */
	unsigned int field_count;
};

/* Both are NULL if there is no such thing. */
const struct vcrtc_unit_info *vcrtc_unit_info(u32 unit);
const struct vcrtc_field_info *vcrtc_field_info(u32 id);

/* The register after @id; 0 before the first and after the last. */
u32 vcrtc_reg_next(u32 id);

/* "source1.pan_x", "palette.7" */
void vcrtc_reg_name(u32 id, char name[VCRTC_REG_NAME_SIZE]);

/* What a field accepts, in words: "1 to 16", "replace, or, xor, key or alpha". */
void vcrtc_field_range(const struct vcrtc_field_info *field, char *text, size_t size);

#endif
