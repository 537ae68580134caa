/* SPDX-License-Identifier: GPL-2.0-only */
/* The register state: the values of all registers. regtable.c describes each register. */
#ifndef VCRTC_CHIP_REGISTERS_REGS_H
#define VCRTC_CHIP_REGISTERS_REGS_H

#include "chip/registers/font.h"

/**
 * DOC: Registers and transactions
 *
 * A *register* is a 32-bit value, or a list of them. Its id consists of a *unit* (such as
 * "window"), an index (which window) and a *field* (such as "width"). A *blob* is a string of
 * bytes that is written whole: a font, a microprogram, an EDID, or a piece of the refresh
 * memory. A *transaction* is a set of register and blob writes. A *refusal* says why a
 * transaction was not accepted.
 *
 * What a head shows depends on two states. The *register state* is &struct vcrtc_regs, and
 * comes from the control node. The *KMS state* is &struct vcrtc_planes, and comes from atomic
 * commits.
 *
 * A register state is never changed once it is in use. vcrtc_transaction_check() copies it,
 * writes to the copy, and checks the result. If a check fails, the copy is dropped, so nothing
 * has to be undone. A reader holds a reference and needs no lock.
 *
 * One table, in regtable.c, declares the name, range, reset value and meaning of every
 * register. Validation, the command's names and the register reference all come from that
 * table.
 */

/* These limits keep every position and logical address well inside 32 bits. */
#define VCRTC_MAX_TOTAL		65535
#define VCRTC_MAX_WINDOW	32767
#define VCRTC_MAX_PAN		0x1000000
#define VCRTC_MAX_ZOOM		16
#define VCRTC_MAX_ADDRESS	0x40000000
#define VCRTC_MAX_MEMORY	0x40000000

#define VCRTC_MAX_SLOTS		64
#define VCRTC_MAX_CYCLE_DOTS	256
#define VCRTC_MAX_BANKS		16

/**
 * struct vcrtc_bytes - the contents of a blob other than memory
 * @ref: counts the register states that share these bytes
 * @size: the length of @data
 * @data: the bytes, which never change
 */
struct vcrtc_bytes {
	struct kref ref;
	u32 size;
	u8 data[] __aligned(8);
};

/**
 * struct vcrtc_source - the registers of a source, which is a picture that screens can show
 * @start: the offset of the first byte in the refresh memory
 * @pitch: bytes from one row of pixels, or of text cells, to the next
 * @format: the fourcc of the pixel format
 * @pan_x: the pixel shown at the screen's left edge
 * @pan_y: the row shown at the screen's top edge
 * @wrap_x: the width in pixels after which the source repeats, or 0
 * @wrap_y: the height in pixels after which the source repeats, or 0
 * @zoom: how many dots wide, and rasters high, each pixel is shown
 * @fg: the colour of set bits in the formats c1 and text
 * @bg: the colour of clear bits in those formats
 * @blink: whether the cursor, and text16 cells with attribute bit 7, blink
 * @cursor: the index of the underlined text cell, counted from @start, or -1
 */
struct vcrtc_source {
	s32 start, pitch, format;
	s32 pan_x, pan_y, wrap_x, wrap_y, zoom;
	s32 fg, bg, blink, cursor;
};

/**
 * struct vcrtc_lattice - the registers that divide the base screen into blocks
 * @column_count: the number of cuts in @columns
 * @columns: the dots at which a new column of blocks starts
 * @row_count: the number of cuts in @rows
 * @rows: the rasters at which a new row of blocks starts
 * @block_count: the number of entries in @blocks
 * @blocks: the source of each block, row by row
 *
 * Each list must directly follow its length, because regs.c finds the elements that way.
 */
struct vcrtc_lattice {
	s32 column_count, columns[VCRTC_MAX_CUTS];
	s32 row_count, rows[VCRTC_MAX_CUTS];
	s32 block_count, blocks[VCRTC_MAX_BLOCKS];
};

/**
 * struct vcrtc_rect - a rectangle, relative to the base screen's top left corner
 * @x: the left edge, in dots
 * @y: the top edge, in rasters
 * @width: the width, in dots
 * @height: the height, in rasters
 */
struct vcrtc_rect {
	s32 x, y, width, height;
};

/**
 * struct vcrtc_window - the registers of a window
 * @rect: the window's position and size; the window is off while this is empty
 * @source: the number of the source that it shows
 * @mix: how it is combined with the screens below it, an &enum vcrtc_mix
 * @key: the colour that is transparent with %VCRTC_MIX_KEY
 */
struct vcrtc_window {
	struct vcrtc_rect rect;
	s32 source, mix, key;
};

/**
 * struct vcrtc_bus - the registers of the memory bus
 * @access: how the display and drawing share a display cycle, one of the ``VCRTC_ACCESS_``
 *   values
 * @slots: memory accesses in a display cycle, or 0 for the default; see vcrtc_bus_slots()
 * @fetches: words that the display fetches for one screen in a display cycle
 * @dots: the length of a display cycle, in dots
 * @banks: the number of banks over which successive words are spread
 * @refresh: whether each display cycle also refreshes an idle bank
 * @paced: whether drawing is slowed down to the speed of the modelled bus
 * @exact: whether the exact engine makes the picture, instead of the composer
 * @width: bits in a memory word, or 0 if a word holds the pixels of one fetch in any format
 */
struct vcrtc_bus {
	s32 access, slots, fetches, dots, banks, refresh, paced, exact, width;
};

/**
 * struct vcrtc_glyph_regs - the registers of the glyph writer
 * @order: how a glyph across a byte boundary is written, an &enum vcrtc_glyph_order
 */
struct vcrtc_glyph_regs {
	s32 order;
};

/**
 * struct vcrtc_microcode_regs - the registers that only the microprograms give a meaning to
 * @param: the values that both processors read as param0 to param7
 */
struct vcrtc_microcode_regs {
	s32 param[VCRTC_PARAMS];
};

/**
 * struct vcrtc_connector_regs - the registers of the connector
 * @connected: whether the monitor is plugged in
 * @link: an &enum vcrtc_link, as it was last written
 * @hdr: whether the generated EDID is that of an HDR monitor
 * @max_nits: that monitor's highest luminance, in cd/m²
 * @average_nits: its highest frame-average luminance, in cd/m²
 * @min_nits: its lowest luminance, in units of 0.0001 cd/m²
 * @vrr: the range of variable refresh, from VCRTC_VRR(), or 0 for none
 * @edid_check: whether a broken EDID is refused
 */
struct vcrtc_connector_regs {
	s32 connected, link;
	s32 hdr, max_nits, average_nits, min_nits;
	s32 vrr, edid_check;
};

/**
 * struct vcrtc_fault_regs - the registers that make KMS misbehave
 * @commits: real commits that are to fail
 * @tests: TEST_ONLY commits that are to fail
 * @error: their error, an &enum vcrtc_fault_error
 * @late: vblanks by which the next flip is to be late
 *
 * A register state has the values that were last written. The head counts a copy of them down.
 */
struct vcrtc_fault_regs {
	s32 commits, tests, error, late;
};

/**
 * struct vcrtc_config - the properties of a chip that are fixed when it is created
 * @memory_size: the size of the refresh memory, in bytes
 * @reset_timing: the values of the timing registers after a reset
 * @api_version: in the library's copy of a driver's registers, that driver's version; else 0
 */
struct vcrtc_config {
	u32 memory_size;
	struct vcrtc_timing reset_timing;
	u32 api_version;
};

/**
 * struct vcrtc_regs - the register state
 * @ref: the reference count
 * @config: the chip's fixed configuration
 * @timing: the timing registers
 * @source: the registers of each source
 * @lattice: the lattice registers
 * @window: the registers of each window; element 0 is window1
 * @bus: the bus registers
 * @connector: the connector registers
 * @palette: the colours of the indexed formats, as 0xrrggbb
 * @glyph: the registers of the glyph writer
 * @microcode: the parameters of the microprograms
 * @fault: the fault registers
 * @timing_programmed: a timing register has been written since the reset
 * @font: the glyphs for each source's text cells, or NULL for the built-in ones
 * @full_font: each source's %VCRTC_BLOB_FULL_FONT, or NULL if @font is all that it has
 * @timing_program: the timing microprogram, or NULL for the built-in one
 * @display_program: the display microprogram, or NULL for the built-in one
 * @edid: the EDID that the user loaded, or NULL for the card's
 * @modes: the modes that the user listed, or NULL for the card's
 *
 * Only the transaction that creates a state writes to it. Once accepted, the state is immutable
 * and needs no lock.
 */
struct vcrtc_regs {
	struct kref ref;
	struct vcrtc_config config;

	struct vcrtc_timing timing;
	struct vcrtc_source source[VCRTC_SOURCES];
	struct vcrtc_lattice lattice;
	struct vcrtc_window window[VCRTC_WINDOWS];
	struct vcrtc_bus bus;
	struct vcrtc_connector_regs connector;
	s32 palette[VCRTC_PALETTE_SIZE];
	struct vcrtc_glyph_regs glyph;
	struct vcrtc_microcode_regs microcode;
	struct vcrtc_fault_regs fault;
	bool timing_programmed;

	struct vcrtc_bytes *font[VCRTC_SOURCES];
	struct vcrtc_bytes *full_font[VCRTC_SOURCES];
	struct vcrtc_bytes *timing_program;
	struct vcrtc_bytes *display_program;
	struct vcrtc_bytes *edid;
	struct vcrtc_bytes *modes;
};

/**
 * vcrtc_regs_reset() - allocate a register state that holds the reset values
 * @config: the chip's configuration
 *
 * Context: May sleep.
 * Return: the state, with one reference, or NULL if there is no memory.
 */
struct vcrtc_regs *vcrtc_regs_reset(const struct vcrtc_config *config);

/**
 * vcrtc_regs_copy() - allocate a copy of a register state, to be written to
 * @old: the state to copy; the copy shares its blobs
 *
 * Context: May sleep.
 * Return: the copy, with one reference, or NULL if there is no memory.
 */
struct vcrtc_regs *vcrtc_regs_copy(const struct vcrtc_regs *old);

/**
 * vcrtc_regs_get() - take a reference to a register state
 * @regs: the state
 *
 * Return: @regs.
 */
struct vcrtc_regs *vcrtc_regs_get(struct vcrtc_regs *regs);

/**
 * vcrtc_regs_put() - drop a reference to a register state
 * @regs: the state, or NULL
 *
 * Context: May sleep.
 */
void vcrtc_regs_put(struct vcrtc_regs *regs);

/**
 * vcrtc_regs_write() - write one register, or one element or the length of a list
 * @regs: a state that is not yet shared
 * @reg: the register and its new value
 * @why: receives the reason for a refusal; may be NULL
 *
 * Only the register's own range is checked. vcrtc_transaction_check() checks the rules that
 * involve several registers.
 *
 * Return: 0 or -EINVAL.
 */
int vcrtc_regs_write(struct vcrtc_regs *regs, const struct vcrtc_reg *reg,
		     struct vcrtc_refusal *why);

/**
 * vcrtc_regs_read() - read one register, or one element or the length of a list
 * @regs: the state
 * @reg: names the register, and receives its value
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: 0, or -EINVAL if there is no such register or element.
 */
int vcrtc_regs_read(const struct vcrtc_regs *regs, struct vcrtc_reg *reg,
		    struct vcrtc_refusal *why);

/**
 * vcrtc_regs_write_blob() - check and store a blob other than memory
 * @regs: a state that is not yet shared
 * @blob: the blob's type, index and size; a size of 0 restores the default
 * @data: the bytes, which are copied
 * @why: receives the reason for a refusal; may be NULL
 *
 * Context: May sleep.
 * Return: 0, -EINVAL or -ENOMEM.
 */
int vcrtc_regs_write_blob(struct vcrtc_regs *regs, const struct vcrtc_blob *blob,
			  const void *data, struct vcrtc_refusal *why);

/**
 * vcrtc_regs_read_blob() - look up a blob other than memory
 * @regs: the state
 * @blob: the blob's type and index
 * @why: receives the reason for a refusal; may be NULL
 *
 * Return: the bytes, which live as long as @regs; NULL if the default is in effect; or
 * ERR_PTR(-EINVAL).
 */
const struct vcrtc_bytes *vcrtc_regs_read_blob(const struct vcrtc_regs *regs,
					       const struct vcrtc_blob *blob,
					       struct vcrtc_refusal *why);

/**
 * vcrtc_regs_default_timing() - get the timing that runs unless one is programmed
 * @regs: the state
 *
 * Return: the preferred timing of the loaded EDID, or else the timing after a reset.
 */
struct vcrtc_timing vcrtc_regs_default_timing(const struct vcrtc_regs *regs);

/**
 * vcrtc_regs_font() - get the font that is in effect for a source
 * @regs: the state
 * @source: the source's number
 *
 * Return: the loaded font, or else the built-in one. In an accepted state, the font of a text
 * source is %VCRTC_GLYPH_WIDTH dots wide.
 */
struct vcrtc_font vcrtc_regs_font(const struct vcrtc_regs *regs, unsigned int source);

/**
 * vcrtc_regs_timing_program() - get the timing microprogram that is in effect
 * @regs: the state
 *
 * Return: the loaded program, or else the built-in one.
 */
const struct vcrtc_microcode *vcrtc_regs_timing_program(const struct vcrtc_regs *regs);

/**
 * vcrtc_regs_display_program() - get the display microprogram that is in effect
 * @regs: the state
 *
 * Return: the loaded program, or else the built-in one.
 */
const struct vcrtc_microcode *vcrtc_regs_display_program(const struct vcrtc_regs *regs);

/**
 * vcrtc_bus_slots() - get the number of slots in a display cycle
 * @bus: the bus registers
 *
 * Return: the slots register or, if that is 0, the default for the access mode.
 */
s32 vcrtc_bus_slots(const struct vcrtc_bus *bus);

#endif
