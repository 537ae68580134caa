/* SPDX-License-Identifier: GPL-2.0-only */
/* The registers' half of the chip's state. regtable.c says what each one means. */
#ifndef VCRTC_CHIP_REGS_H
#define VCRTC_CHIP_REGS_H

#include "chip/env.h"

/* Bounds that keep every position and logical address well inside 32 bits. */
#define VCRTC_MAX_TOTAL		65535
#define VCRTC_MAX_WINDOW	32767
#define VCRTC_MAX_PAN		0x1000000
#define VCRTC_MAX_ZOOM		16
#define VCRTC_MAX_ADDRESS	0x40000000
#define VCRTC_MAX_MEMORY	0x40000000

#define VCRTC_GLYPHS		256
#define VCRTC_GLYPH_WIDTH	8

/* The bytes of a blob: immutable, and shared by every state that has them. */
struct vcrtc_bytes {
	struct kref ref;
	u32 size;
	u8 data[] __aligned(8);
};

struct vcrtc_source {
	s32 start, pitch, format;
	s32 pan_x, pan_y, wrap_x, wrap_y, zoom;
	s32 fg, bg, blink, cursor;
};

/* Each list is its length, and then its elements. */
struct vcrtc_lattice {
	s32 column_count, columns[VCRTC_MAX_CUTS];
	s32 row_count, rows[VCRTC_MAX_CUTS];
	s32 block_count, blocks[VCRTC_MAX_BLOCKS];
};

/* A screen's rectangle, from the base screen's top left corner. */
struct vcrtc_rect {
	s32 x, y, width, height;
};

struct vcrtc_window {
	struct vcrtc_rect rect;
	s32 source, mix, key;
};

struct vcrtc_bus {
	s32 access, slots, fetches, dots, banks, refresh, paced;
};

struct vcrtc_connector_regs {
	s32 connected;
};

/* What a chip is made with. */
struct vcrtc_config {
	u32 memory_size;
	struct vcrtc_timing reset_timing;
};

/* Written only by the transaction that makes it; immutable once that is accepted. */
struct vcrtc_regs {
	struct kref ref;
	struct vcrtc_config config;

	struct vcrtc_timing timing;
	struct vcrtc_source source[VCRTC_SOURCES];
	struct vcrtc_lattice lattice;
	struct vcrtc_window window[VCRTC_WINDOWS];	/* [0] is window1 */
	struct vcrtc_bus bus;
	struct vcrtc_connector_regs connector;
	s32 palette[VCRTC_PALETTE_SIZE];

	/* NULL stands for the built-in default. */
	struct vcrtc_bytes *font[VCRTC_SOURCES];
	struct vcrtc_bytes *timing_program;
	struct vcrtc_bytes *display_program;
	struct vcrtc_bytes *edid;
};

/* Glyph g is the @height bytes from @glyphs + g * @height, leftmost dot in bit 7. */
struct vcrtc_font {
	const u8 *glyphs;
	u32 height;
};

/* Both return NULL for lack of memory. */
struct vcrtc_regs *vcrtc_regs_reset(const struct vcrtc_config *config);
struct vcrtc_regs *vcrtc_regs_copy(const struct vcrtc_regs *old);
struct vcrtc_regs *vcrtc_regs_get(struct vcrtc_regs *regs);
void vcrtc_regs_put(struct vcrtc_regs *regs);

/* One register, checked against its own range alone. */
int vcrtc_regs_write(struct vcrtc_regs *regs, const struct vcrtc_reg *reg,
		     struct vcrtc_refusal *why);
int vcrtc_regs_read(const struct vcrtc_regs *regs, struct vcrtc_reg *reg,
		    struct vcrtc_refusal *why);

/* Any blob but memory. Reading gives NULL for a default, or an ERR_PTR(). */
int vcrtc_regs_write_blob(struct vcrtc_regs *regs, const struct vcrtc_blob *blob,
			  const void *data, struct vcrtc_refusal *why);
const struct vcrtc_bytes *vcrtc_regs_read_blob(const struct vcrtc_regs *regs,
					       const struct vcrtc_blob *blob,
					       struct vcrtc_refusal *why);

/* These give what is in effect, defaults included. */
struct vcrtc_font vcrtc_regs_font(const struct vcrtc_regs *regs, unsigned int source);
const struct vcrtc_microcode *vcrtc_regs_timing_program(const struct vcrtc_regs *regs);
const struct vcrtc_microcode *vcrtc_regs_display_program(const struct vcrtc_regs *regs);
s32 vcrtc_bus_slots(const struct vcrtc_bus *bus);

#endif
