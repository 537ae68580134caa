/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/**
 * DOC: Conventions
 *
 * This header is the interface of a head's control node, /dev/vcrtcN.
 *
 * Every structure has the same layout in 32-bit and 64-bit programs, and pointers are passed
 * as __u64. Unknown flags and reserved fields must be zero. An ioctl's structure may grow at
 * its end: the driver reads a shorter one as if it were padded with zeros, and accepts a
 * longer one if the part that it does not know is zero.
 *
 * mmap() at offset 0 maps the refresh memory. poll() reports POLLIN when a vblank has passed
 * since the file's last VCRTC_IOCTL_VBLANK. Once the device has been removed, poll() reports
 * POLLHUP and every ioctl fails with ENODEV.
 *
 * VCRTC_IOCTL_COMMIT and VCRTC_IOCTL_DRAW fail with EACCES unless the descriptor is open for
 * writing, or the process that opened it had permission to write to the node.
 */
#ifndef _UAPI_VCRTC_IOCTL_H
#define _UAPI_VCRTC_IOCTL_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * define VCRTC_API_VERSION - the version of this interface
 *
 * It rises when something is added. Nothing is ever changed or removed.
 */
#define VCRTC_API_VERSION	5

/**
 * define VCRTC_SOURCES - the number of sources, source0 included
 */
#define VCRTC_SOURCES		16

/**
 * define VCRTC_WINDOWS - the number of windows
 */
#define VCRTC_WINDOWS		6

/**
 * define VCRTC_MAX_CUTS - the most cuts that the lattice has in each direction
 */
#define VCRTC_MAX_CUTS		15

/**
 * define VCRTC_MAX_BLOCKS - the most blocks that the lattice has
 */
#define VCRTC_MAX_BLOCKS	256

/**
 * define VCRTC_PALETTE_SIZE - the number of colours in the palette
 */
#define VCRTC_PALETTE_SIZE	256

/**
 * define VCRTC_PARAMS - the number of parameter registers that microcode can read
 */
#define VCRTC_PARAMS		8

/**
 * define VCRTC_MAX_SIZE - the largest width or height of the active area
 */
#define VCRTC_MAX_SIZE		8192

/**
 * define VCRTC_MAX_FONT_HEIGHT - the most rows that a glyph has
 */
#define VCRTC_MAX_FONT_HEIGHT	64

/**
 * define VCRTC_MAX_FONT_WIDTH - the most dots in a row of a glyph
 */
#define VCRTC_MAX_FONT_WIDTH	64

/**
 * define VCRTC_MAX_FONT_SIZE - the size of the largest VCRTC_BLOB_FULL_FONT, in bytes
 */
#define VCRTC_MAX_FONT_SIZE	1048576

/**
 * define VCRTC_MAX_EDID_SIZE - the size of the largest EDID, in bytes
 */
#define VCRTC_MAX_EDID_SIZE	32768

/**
 * define VCRTC_EDID_NONE - in place of an EDID, these four bytes say that the monitor has none
 */
#define VCRTC_EDID_NONE		"none"

/**
 * define VCRTC_MAX_MODES - the most modes in a monitor's list
 */
#define VCRTC_MAX_MODES		128

/**
 * define VCRTC_CARD_NAME_SIZE - room for a card's name and the zero that ends it
 */
#define VCRTC_CARD_NAME_SIZE	64

/**
 * define VCRTC_MAX_REGS - the most registers that one ioctl takes
 */
#define VCRTC_MAX_REGS		4096

/**
 * define VCRTC_MAX_BLOBS - the most blobs that one ioctl takes
 */
#define VCRTC_MAX_BLOBS		256

/**
 * VCRTC_REG() - make a register's id
 * @unit: an &enum vcrtc_unit
 * @index: which source, window or palette entry; 0 for the other units
 * @field: the register within the unit, such as VCRTC_WINDOW_X
 */
#define VCRTC_REG(unit, index, field)	((unit) << 24 | (index) << 8 | (field))

/**
 * VCRTC_REG_UNIT() - extract the unit from a register's id
 * @id: from VCRTC_REG()
 */
#define VCRTC_REG_UNIT(id)		((id) >> 24)

/**
 * VCRTC_REG_INDEX() - extract the index from a register's id
 * @id: from VCRTC_REG()
 */
#define VCRTC_REG_INDEX(id)		((id) >> 8 & 0xffff)

/**
 * VCRTC_REG_FIELD() - extract the field from a register's id
 * @id: from VCRTC_REG()
 */
#define VCRTC_REG_FIELD(id)		((id) & 0xff)

/**
 * enum vcrtc_unit - the groups of registers
 * @VCRTC_UNIT_TIMING: the programmed timing; see &enum vcrtc_timing_field
 * @VCRTC_UNIT_SOURCE: a source, with index 0 to 15; see &enum vcrtc_source_field
 * @VCRTC_UNIT_LATTICE: the lattice; see &enum vcrtc_lattice_field
 * @VCRTC_UNIT_WINDOW: a window, with index 1 to 6; see &enum vcrtc_window_field
 * @VCRTC_UNIT_BUS: the memory bus; see &enum vcrtc_bus_field
 * @VCRTC_UNIT_CONNECTOR: the monitor; see &enum vcrtc_connector_field
 * @VCRTC_UNIT_PALETTE: a palette entry, with index 0 to 255 and field 0
 * @VCRTC_UNIT_GLYPH: the glyph writer; see &enum vcrtc_glyph_field
 * @VCRTC_UNIT_MICROCODE: the programs' parameters, with index 0. Field N, below VCRTC_PARAMS, is
 *	the signed 32-bit value that both processors read as paramN.
 * @VCRTC_UNIT_FAULT: faults on demand; see &enum vcrtc_fault_field
 *
 * A register that holds a colour holds it as 0xrrggbb.
 */
enum vcrtc_unit {
	VCRTC_UNIT_TIMING = 1,
	VCRTC_UNIT_SOURCE = 2,
	VCRTC_UNIT_LATTICE = 3,
	VCRTC_UNIT_WINDOW = 4,
	VCRTC_UNIT_BUS = 5,
	VCRTC_UNIT_CONNECTOR = 6,
	VCRTC_UNIT_PALETTE = 7,
	VCRTC_UNIT_GLYPH = 8,
	VCRTC_UNIT_MICROCODE = 9,
	VCRTC_UNIT_FAULT = 10,
};

/**
 * enum vcrtc_timing_field - the timing registers
 * @VCRTC_TIMING_CLOCK: the dot clock, in kHz
 * @VCRTC_TIMING_HC: dots in a raster, blanking included
 * @VCRTC_TIMING_HSW: dots of horizontal sync
 * @VCRTC_TIMING_HBS: dots from the end of horizontal sync to the base screen
 * @VCRTC_TIMING_HBW: the width of the base screen, in dots
 * @VCRTC_TIMING_VC: rasters in a frame, blanking included
 * @VCRTC_TIMING_VSW: rasters of vertical sync
 * @VCRTC_TIMING_VBS: rasters from the end of vertical sync to the base screen
 * @VCRTC_TIMING_VBW: the height of the base screen, in rasters
 * @VCRTC_TIMING_HSYNC: the polarity of horizontal sync, an &enum vcrtc_polarity
 * @VCRTC_TIMING_VSYNC: the polarity of vertical sync, an &enum vcrtc_polarity
 */
enum vcrtc_timing_field {
	VCRTC_TIMING_CLOCK = 0,
	VCRTC_TIMING_HC = 1,
	VCRTC_TIMING_HSW = 2,
	VCRTC_TIMING_HBS = 3,
	VCRTC_TIMING_HBW = 4,
	VCRTC_TIMING_VC = 5,
	VCRTC_TIMING_VSW = 6,
	VCRTC_TIMING_VBS = 7,
	VCRTC_TIMING_VBW = 8,
	VCRTC_TIMING_HSYNC = 9,
	VCRTC_TIMING_VSYNC = 10,
};

/**
 * enum vcrtc_source_field - the registers of a source
 * @VCRTC_SOURCE_START: the byte of the refresh memory at which the source begins
 * @VCRTC_SOURCE_PITCH: bytes from one row of pixels, or of text cells, to the next
 * @VCRTC_SOURCE_FORMAT: a DRM fourcc, VCRTC_FORMAT_TEXT or VCRTC_FORMAT_TEXT16
 * @VCRTC_SOURCE_PAN_X: the pixel that is shown at the screen's left edge
 * @VCRTC_SOURCE_PAN_Y: the row that is shown at the screen's top
 * @VCRTC_SOURCE_WRAP_X: if not 0, the source repeats after this many pixels across
 * @VCRTC_SOURCE_WRAP_Y: if not 0, the source repeats after this many rows
 * @VCRTC_SOURCE_ZOOM: dots across and rasters down for each pixel
 * @VCRTC_SOURCE_FG: the colour of set bits in c1 and text
 * @VCRTC_SOURCE_BG: the colour of clear bits in c1 and text
 * @VCRTC_SOURCE_BLINK: 1 makes the text cursor blink, and text16 cells with attribute bit 7
 * @VCRTC_SOURCE_CURSOR: the text cell that is underlined, or -1 for none
 */
enum vcrtc_source_field {
	VCRTC_SOURCE_START = 0,
	VCRTC_SOURCE_PITCH = 1,
	VCRTC_SOURCE_FORMAT = 2,
	VCRTC_SOURCE_PAN_X = 3,
	VCRTC_SOURCE_PAN_Y = 4,
	VCRTC_SOURCE_WRAP_X = 5,
	VCRTC_SOURCE_WRAP_Y = 6,
	VCRTC_SOURCE_ZOOM = 7,
	VCRTC_SOURCE_FG = 8,
	VCRTC_SOURCE_BG = 9,
	VCRTC_SOURCE_BLINK = 10,
	VCRTC_SOURCE_CURSOR = 11,
};

/**
 * enum vcrtc_lattice_field - the registers of the lattice
 * @VCRTC_LATTICE_COLUMNS: the dots at which a new column of blocks starts, in rising order
 * @VCRTC_LATTICE_ROWS: the rasters at which a new row of blocks starts, in rising order
 * @VCRTC_LATTICE_BLOCKS: the source of each block, row by row
 *
 * Each of these registers is a list: see &struct vcrtc_reg.
 */
enum vcrtc_lattice_field {
	VCRTC_LATTICE_COLUMNS = 0,
	VCRTC_LATTICE_ROWS = 1,
	VCRTC_LATTICE_BLOCKS = 2,
};

/**
 * enum vcrtc_window_field - the registers of a window
 * @VCRTC_WINDOW_SOURCE: the source that the window shows
 * @VCRTC_WINDOW_X: dots from the left edge of the base screen to the window
 * @VCRTC_WINDOW_Y: rasters from the top of the base screen to the window
 * @VCRTC_WINDOW_WIDTH: the width in dots; 0 turns the window off
 * @VCRTC_WINDOW_HEIGHT: the height in rasters
 * @VCRTC_WINDOW_MIX: an &enum vcrtc_mix
 * @VCRTC_WINDOW_KEY: the colour that is transparent under VCRTC_MIX_KEY
 * @VCRTC_WINDOW_HWS: the same register as X, counted from the end of horizontal sync
 * @VCRTC_WINDOW_HWW: the patent's name for the width
 * @VCRTC_WINDOW_VWS: the same register as Y, counted from the end of vertical sync
 * @VCRTC_WINDOW_VWW: the patent's name for the height
 */
enum vcrtc_window_field {
	VCRTC_WINDOW_SOURCE = 0,
	VCRTC_WINDOW_X = 1,
	VCRTC_WINDOW_Y = 2,
	VCRTC_WINDOW_WIDTH = 3,
	VCRTC_WINDOW_HEIGHT = 4,
	VCRTC_WINDOW_MIX = 5,
	VCRTC_WINDOW_KEY = 6,
	VCRTC_WINDOW_HWS = 7,
	VCRTC_WINDOW_HWW = 8,
	VCRTC_WINDOW_VWS = 9,
	VCRTC_WINDOW_VWW = 10,
};

/**
 * enum vcrtc_bus_field - the registers of the memory bus
 * @VCRTC_BUS_ACCESS: an &enum vcrtc_access
 * @VCRTC_BUS_SLOTS: slots in a display cycle, or 0 for the access mode's default
 * @VCRTC_BUS_FETCHES: words that the display fetches for each screen in a display cycle
 * @VCRTC_BUS_DOTS: dots in a display cycle
 * @VCRTC_BUS_BANKS: the number of banks that successive words are spread over
 * @VCRTC_BUS_REFRESH: 1 makes each display cycle refresh a third bank
 * @VCRTC_BUS_PACED: 1 makes drawing wait for its slots
 * @VCRTC_BUS_EXACT: 1 makes the picture come from the exact engine instead of the composer
 * @VCRTC_BUS_WIDTH: bits in a memory word, or 0 for words that fit the pixels of one fetch
 */
enum vcrtc_bus_field {
	VCRTC_BUS_ACCESS = 0,
	VCRTC_BUS_SLOTS = 1,
	VCRTC_BUS_FETCHES = 2,
	VCRTC_BUS_DOTS = 3,
	VCRTC_BUS_BANKS = 4,
	VCRTC_BUS_REFRESH = 5,
	VCRTC_BUS_PACED = 6,
	VCRTC_BUS_EXACT = 7,
	VCRTC_BUS_WIDTH = 8,
};

/**
 * enum vcrtc_glyph_field - the registers of the glyph writer
 * @VCRTC_GLYPH_ORDER: an &enum vcrtc_glyph_order
 */
enum vcrtc_glyph_field {
	VCRTC_GLYPH_ORDER = 0,
};

/**
 * enum vcrtc_connector_field - the registers of the connector
 * @VCRTC_CONNECTOR_CONNECTED: 1 while the monitor is plugged in
 * @VCRTC_CONNECTOR_LINK: an &enum vcrtc_link. A modeset makes it good again.
 * @VCRTC_CONNECTOR_HDR: 1 makes the generated EDID that of an HDR monitor. This field and all
 *	later ones need API version 5.
 * @VCRTC_CONNECTOR_MAX_NITS: that monitor's highest luminance, in cd/m²
 * @VCRTC_CONNECTOR_AVERAGE_NITS: its highest frame-average luminance, in cd/m²
 * @VCRTC_CONNECTOR_MIN_NITS: its lowest luminance, in units of 0.0001 cd/m²
 * @VCRTC_CONNECTOR_VRR: the monitor's range of variable refresh, from VCRTC_VRR(), or 0 for none
 * @VCRTC_CONNECTOR_EDID_CHECK: 1 refuses a broken EDID, and 0 serves it as it is
 */
enum vcrtc_connector_field {
	VCRTC_CONNECTOR_CONNECTED = 0,
	VCRTC_CONNECTOR_LINK = 1,
	VCRTC_CONNECTOR_HDR = 2,
	VCRTC_CONNECTOR_MAX_NITS = 3,
	VCRTC_CONNECTOR_AVERAGE_NITS = 4,
	VCRTC_CONNECTOR_MIN_NITS = 5,
	VCRTC_CONNECTOR_VRR = 6,
	VCRTC_CONNECTOR_EDID_CHECK = 7,
};

/**
 * VCRTC_VRR() - make a value for VCRTC_CONNECTOR_VRR
 * @min: the lowest rate in Hz, which is at least 1
 * @max: the highest rate in Hz, which is above @min and at most 1000
 */
#define VCRTC_VRR(min, max)	((min) << 16 | (max))

/**
 * VCRTC_VRR_MIN() - extract the lowest rate from a range of variable refresh
 * @value: from VCRTC_VRR()
 */
#define VCRTC_VRR_MIN(value)	((value) >> 16)

/**
 * VCRTC_VRR_MAX() - extract the highest rate from a range of variable refresh
 * @value: from VCRTC_VRR()
 */
#define VCRTC_VRR_MAX(value)	((value) & 0xffff)

/**
 * enum vcrtc_link - the connector's link-status property
 * @VCRTC_LINK_GOOD: the link works
 * @VCRTC_LINK_BAD: the link needs a modeset
 */
enum vcrtc_link {
	VCRTC_LINK_GOOD = 0,
	VCRTC_LINK_BAD = 1,
};

/**
 * enum vcrtc_fault_field - the registers that make KMS misbehave
 * @VCRTC_FAULT_COMMITS: how many of the next real commits on this head fail
 * @VCRTC_FAULT_TESTS: how many of the next TEST_ONLY commits on this head fail
 * @VCRTC_FAULT_ERROR: the error with which they fail, an &enum vcrtc_fault_error
 * @VCRTC_FAULT_LATE: how many vblanks late the next flip completes
 *
 * These take effect as soon as their transaction is accepted, and read back as they run down.
 */
enum vcrtc_fault_field {
	VCRTC_FAULT_COMMITS = 0,
	VCRTC_FAULT_TESTS = 1,
	VCRTC_FAULT_ERROR = 2,
	VCRTC_FAULT_LATE = 3,
};

/**
 * enum vcrtc_fault_error - the error of a commit that is made to fail
 * @VCRTC_ERROR_EINVAL: EINVAL
 * @VCRTC_ERROR_EBUSY: EBUSY
 * @VCRTC_ERROR_ENOMEM: ENOMEM
 * @VCRTC_ERROR_ENOSPC: ENOSPC
 * @VCRTC_ERROR_EIO: EIO
 */
enum vcrtc_fault_error {
	VCRTC_ERROR_EINVAL = 0,
	VCRTC_ERROR_EBUSY = 1,
	VCRTC_ERROR_ENOMEM = 2,
	VCRTC_ERROR_ENOSPC = 3,
	VCRTC_ERROR_EIO = 4,
};

/**
 * enum vcrtc_polarity - the polarity of a sync signal
 * @VCRTC_POLARITY_NEGATIVE: active low
 * @VCRTC_POLARITY_POSITIVE: active high
 */
enum vcrtc_polarity {
	VCRTC_POLARITY_NEGATIVE = 0,
	VCRTC_POLARITY_POSITIVE = 1,
};

/**
 * enum vcrtc_mix - how a window is combined with what lies under it
 * @VCRTC_MIX_REPLACE: the window is opaque
 * @VCRTC_MIX_OR: bitwise OR of the two colours
 * @VCRTC_MIX_XOR: bitwise XOR of the two colours
 * @VCRTC_MIX_KEY: the window is transparent where it has the key colour
 * @VCRTC_MIX_ALPHA: the window is blended by its premultiplied alpha
 */
enum vcrtc_mix {
	VCRTC_MIX_REPLACE = 0,
	VCRTC_MIX_OR = 1,
	VCRTC_MIX_XOR = 2,
	VCRTC_MIX_KEY = 3,
	VCRTC_MIX_ALPHA = 4,
};

/**
 * enum vcrtc_access - how the display and drawing share a display cycle
 * @VCRTC_ACCESS_SINGLE: a window is fetched instead of the base screen. With the default of
 *	one slot, drawing has only blanking.
 * @VCRTC_ACCESS_INTERLEAVED: a window is fetched instead of the base screen, and at least one
 *	slot of every cycle is left for drawing
 * @VCRTC_ACCESS_SUPERIMPOSED: a window is fetched as well as what lies under it, so the two
 *	can be mixed
 */
enum vcrtc_access {
	VCRTC_ACCESS_SINGLE = 0,
	VCRTC_ACCESS_INTERLEAVED = 1,
	VCRTC_ACCESS_SUPERIMPOSED = 2,
};

/**
 * enum vcrtc_glyph_order - the order in which a glyph across a byte boundary is written
 * @VCRTC_ORDER_COLUMNS: the whole left part and then the whole right part, with two mask settings
 * @VCRTC_ORDER_ROWS: row by row, with two mask settings for each row
 */
enum vcrtc_glyph_order {
	VCRTC_ORDER_COLUMNS = 0,
	VCRTC_ORDER_ROWS = 1,
};

/**
 * define VCRTC_FORMAT_TEXT - the fourcc "TXT8", whose cells are one byte, a glyph
 */
#define VCRTC_FORMAT_TEXT	0x38545854

/**
 * define VCRTC_FORMAT_TEXT16 - the fourcc "TX16", whose cells are a glyph and a VGA attribute
 */
#define VCRTC_FORMAT_TEXT16	0x36315854

/**
 * define VCRTC_LIST_LENGTH - the element number that stands for the length of a list
 */
#define VCRTC_LIST_LENGTH	0xffffffffU

/**
 * struct vcrtc_reg - one register and its value
 * @id: from VCRTC_REG()
 * @element: 0, unless the register is a list. In a list it is the position of the element,
 *	from 0, or VCRTC_LIST_LENGTH for the number of elements in use.
 * @value: the value
 */
struct vcrtc_reg {
	__u32 id;
	__u32 element;
	__s64 value;
};

/**
 * enum vcrtc_blob_type - what a blob holds
 * @VCRTC_BLOB_MEMORY: bytes for the refresh memory. Read them through mmap().
 * @VCRTC_BLOB_FONT: 256 glyphs, one after another, a byte for each row. The
 *	blob's index is the source.
 * @VCRTC_BLOB_TIMING: the timing program, a &struct vcrtc_microcode
 * @VCRTC_BLOB_DISPLAY: the display program, a &struct vcrtc_microcode
 * @VCRTC_BLOB_EDID: an EDID to use in place of the card's, or VCRTC_EDID_NONE without its zero.
 *	Until a timing register is written after a reset, the EDID's preferred timing is the timing.
 * @VCRTC_BLOB_MODES: the modes that the connector offers, up to VCRTC_MAX_MODES of &struct
 *	vcrtc_timing
 * @VCRTC_BLOB_FULL_FONT: a &struct vcrtc_font_header, and what follows it. The blob's index is the
 *	source. It replaces a VCRTC_BLOB_FONT, and the reverse. If its glyphs are 8 dots wide, the
 *	first 256 can be read as a VCRTC_BLOB_FONT. This type and the next need API version 5.
 * @VCRTC_BLOB_OFFER: a &struct vcrtc_offer, which can only be read
 *
 * Except for memory, an empty blob stands for the built-in default, both when it
 * is written and when it is read.
 */
enum vcrtc_blob_type {
	VCRTC_BLOB_MEMORY = 1,
	VCRTC_BLOB_FONT = 2,
	VCRTC_BLOB_TIMING = 3,
	VCRTC_BLOB_DISPLAY = 4,
	VCRTC_BLOB_EDID = 5,
	VCRTC_BLOB_MODES = 6,
	VCRTC_BLOB_FULL_FONT = 7,
	VCRTC_BLOB_OFFER = 8,
};

/**
 * struct vcrtc_font_header - the start of a font of any width and length, with its Unicode table
 * @width: dots in a row of a glyph, 1 to VCRTC_MAX_FONT_WIDTH. A text source needs 8.
 * @height: rows in a glyph, 1 to VCRTC_MAX_FONT_HEIGHT
 * @glyph_count: the number of glyphs, 256 to 65536
 * @character_count: the length of the Unicode table, or 0 for a font in code page 437's order
 *
 * The table follows, as an array of &struct vcrtc_font_character in rising order of code. The
 * glyphs come last. Each of their rows takes whole bytes, and starts in the high bit.
 */
struct vcrtc_font_header {
	__u32 width;
	__u32 height;
	__u32 glyph_count;
	__u32 character_count;
};

/**
 * struct vcrtc_font_character - one entry of a font's Unicode table
 * @code: the character's code point
 * @glyph: the number of the glyph that shows it
 */
struct vcrtc_font_character {
	__u32 code;
	__u32 glyph;
};

/**
 * struct vcrtc_blob - programming that is larger than a register
 * @type: an &enum vcrtc_blob_type
 * @index: the source, for a font; else 0
 * @data: pointer to the bytes
 * @size: the number of bytes
 * @start: memory only: the address at which the first byte is stored
 * @row_size: memory only: if not 0, the data consists of rows of this many bytes
 * @pitch: memory only: bytes from one stored row to the next. The memory between the rows is
 *	left unchanged.
 */
struct vcrtc_blob {
	__u32 type;
	__u32 index;
	__aligned_u64 data;
	__aligned_u64 size;
	__aligned_u64 start;
	__u32 row_size;
	__u32 pitch;
};

/**
 * define VCRTC_MICROCODE_WORDS - the number of microwords in a program
 */
#define VCRTC_MICROCODE_WORDS		128

/**
 * define VCRTC_MICROCODE_CONSTANTS - the number of constants in a program
 */
#define VCRTC_MICROCODE_CONSTANTS	112

/**
 * define VCRTC_WORD_EMPTY - marks a microaddress that holds no microword
 */
#define VCRTC_WORD_EMPTY		0xffffffffU

/**
 * struct vcrtc_microcode - a program for either processor
 * @words: the microwords, by microaddress; VCRTC_WORD_EMPTY where there is none. The timing
 *	processor has only the first 64.
 * @constants: the contents of the data RAM from address 16 on, at the start of each frame.
 *	The timing processor has only the first 16, and the others must be 0.
 */
struct vcrtc_microcode {
	__u32 words[VCRTC_MICROCODE_WORDS];
	__s32 constants[VCRTC_MICROCODE_CONSTANTS];
};

/**
 * struct vcrtc_refusal - why a request was refused
 * @reg: the register at fault, or 0
 * @blob_type: the kind of blob at fault, or 0
 * @item: the position of the blob or command at fault in its array, or -1
 * @reserved: 0
 * @message: one line of English that names the cause and what would be accepted
 */
struct vcrtc_refusal {
	__u32 reg;
	__u32 blob_type;
	__s32 item;
	__u32 reserved;
	char message[496];
};

/**
 * struct vcrtc_timing - the timing registers, as the manual describes them
 * @clock: dot clock in kHz
 * @hc: dots in a raster
 * @hsw: dots of horizontal sync
 * @hbs: dots from the end of sync to the base screen
 * @hbw: width of the base screen
 * @vc: rasters in a frame
 * @vsw: rasters of vertical sync
 * @vbs: rasters from the end of sync to the base screen
 * @vbw: height of the base screen
 * @hsync: polarity of horizontal sync, an &enum vcrtc_polarity
 * @vsync: polarity of vertical sync, an &enum vcrtc_polarity
 * @reserved: 0
 */
struct vcrtc_timing {
	__s32 clock;
	__s32 hc;
	__s32 hsw;
	__s32 hbs;
	__s32 hbw;
	__s32 vc;
	__s32 vsw;
	__s32 vbs;
	__s32 vbw;
	__s32 hsync;
	__s32 vsync;
	__s32 reserved;
};

/**
 * enum vcrtc_edid_origin - where the EDID that a connector reports comes from
 * @VCRTC_EDID_ABSENT: there is none
 * @VCRTC_EDID_GENERATED: the driver made it from the registers
 * @VCRTC_EDID_LOADED: it is a VCRTC_BLOB_EDID, or is from the card's description
 * @VCRTC_EDID_OVERRIDE: it is from DRM's drm.edid_firmware or edid_override
 */
enum vcrtc_edid_origin {
	VCRTC_EDID_ABSENT = 0,
	VCRTC_EDID_GENERATED = 1,
	VCRTC_EDID_LOADED = 2,
	VCRTC_EDID_OVERRIDE = 3,
};

/**
 * struct vcrtc_offer - what the connector reported when it was last probed while connected
 * @edid_origin: an &enum vcrtc_edid_origin
 * @reserved: 0
 * @preferred: the preferred mode, or all zeros if there is none
 */
struct vcrtc_offer {
	__u32 edid_origin;
	__u32 reserved;
	struct vcrtc_timing preferred;
};

/**
 * define VCRTC_STATUS_MASTER - a DRM master's mode is running
 *
 * The programmed timing takes effect once that mode is no longer shown.
 */
#define VCRTC_STATUS_MASTER	0x1U

/**
 * define VCRTC_STATUS_NO_SIGNAL - the picture is black, because the monitor gets no sync
 *
 * This is set only under the exact engine, and only in &struct vcrtc_info.
 */
#define VCRTC_STATUS_NO_SIGNAL	0x2U

/**
 * define VCRTC_STATUS_SYNC_IGNORED - the composer ignores a sync that would change the picture
 *
 * The exact engine would move the picture, or show none. This is set only in &struct vcrtc_info.
 */
#define VCRTC_STATUS_SYNC_IGNORED	0x4U

/**
 * enum vcrtc_eotf - how a monitor is to turn code values into light, with CTA-861's numbers
 * @VCRTC_EOTF_SDR: traditional gamma, with standard dynamic range
 * @VCRTC_EOTF_HDR_GAMMA: traditional gamma, with high dynamic range
 * @VCRTC_EOTF_PQ: the perceptual quantiser of SMPTE ST 2084
 * @VCRTC_EOTF_HLG: hybrid log-gamma, of ITU-R BT.2100
 */
enum vcrtc_eotf {
	VCRTC_EOTF_SDR = 0,
	VCRTC_EOTF_HDR_GAMMA = 1,
	VCRTC_EOTF_PQ = 2,
	VCRTC_EOTF_HLG = 3,
};

/**
 * enum vcrtc_colorspace - the values of the connector's Colorspace property, with DRM's numbers
 * @VCRTC_COLORSPACE_DEFAULT: "Default", the monitor's own primaries, which are taken for sRGB's
 * @VCRTC_COLORSPACE_BT2020_RGB: "BT2020_RGB"
 * @VCRTC_COLORSPACE_BT2020_YCC: "BT2020_YCC". The picture is RGB all the same.
 */
enum vcrtc_colorspace {
	VCRTC_COLORSPACE_DEFAULT = 0,
	VCRTC_COLORSPACE_BT2020_RGB = 9,
	VCRTC_COLORSPACE_BT2020_YCC = 10,
};

/**
 * define VCRTC_SIGNAL_METADATA - the connector's HDR_OUTPUT_METADATA is set
 */
#define VCRTC_SIGNAL_METADATA	0x1U

/**
 * define VCRTC_SIGNAL_VRR_ENABLED - the CRTC's VRR_ENABLED is set
 */
#define VCRTC_SIGNAL_VRR_ENABLED	0x2U

/**
 * struct vcrtc_signal - what a KMS client has said about the signal that goes to the monitor
 * @flags: any of VCRTC_SIGNAL_METADATA and VCRTC_SIGNAL_VRR_ENABLED
 * @colorspace: the Colorspace property, an &enum vcrtc_colorspace
 * @max_bpc: the "max bpc" property, or 0 if the CRTC is off or its connector lacks the property
 * @eotf: an &enum vcrtc_eotf. This field and the later ones are from HDR_OUTPUT_METADATA, and are
 *	zero without it.
 * @primaries: x and y of each primary of the mastering display, in units of 0.00002
 * @white_point: x and y of its white, likewise
 * @max_luminance: its highest luminance, in cd/m²
 * @min_luminance: its lowest luminance, in units of 0.0001 cd/m²
 * @max_cll: the content's highest light level, in cd/m²
 * @max_fall: the content's highest frame-average light level, in cd/m²
 */
struct vcrtc_signal {
	__u32 flags;
	__u32 colorspace;
	__u32 max_bpc;
	__u32 eotf;
	__u16 primaries[3][2];
	__u16 white_point[2];
	__u16 max_luminance;
	__u16 min_luminance;
	__u16 max_cll;
	__u16 max_fall;
};

/**
 * struct vcrtc_info - a head and what it is doing; every field is an output
 * @api_version: VCRTC_API_VERSION of the driver
 * @index: N of /dev/vcrtcN
 * @card: N of /dev/dri/cardN
 * @fb: N of /dev/fbN, or -1
 * @serial: the serial number in the generated EDID
 * @status: any of VCRTC_STATUS_MASTER, VCRTC_STATUS_NO_SIGNAL and VCRTC_STATUS_SYNC_IGNORED
 * @memory_size: bytes of refresh memory
 * @frame: vblanks so far
 * @compositions: pictures composed so far
 * @timing: the timing that is running
 * @black_windows: bit N is set if windowN cannot be shown, and is black instead
 * @black_planes: a bit for each KMS plane that is black for that reason: bits 0 to 7 are the
 *	overlays from the bottom up, and bit 8 is the cursor
 * @black_blocks: a bit for each block of the lattice that is black for that reason, 32 blocks
 *	to an element
 * @head: which of the card's heads this is, from 0. It is the index of its CRTC.
 *	This field and the next two are zero before API version 2.
 * @connector_id: the DRM object id of the head's connector, or 0 if the card has none left for it
 * @connector: that connector's name, such as "Virtual-2"
 * @frame_plans: frames for which microcode that reads ``frame`` has run again so far. This
 *	field and the next are zero before API version 3.
 * @black_reason: one line of English on the first fault that makes something black, or empty
 * @card_name: the card's name: that of its folder in configfs, or such as "vcrtc.0" for one of
 *	the module's own. This field and all later ones are zero before API version 4.
 * @reset_timing: the values of the timing registers after a reset
 * @heads: how many heads the card has
 * @reserved: 0
 * @signal: what the last commit set. This field and all later ones are zero before API version 5.
 *
 * What is black is reported for frame @frame. So if the microcode reads ``frame``, the ioctl runs
 * it for that frame.
 */
struct vcrtc_info {
	__u32 api_version;
	__u32 index;
	__s32 card;
	__s32 fb;
	__u32 serial;
	__u32 status;
	__aligned_u64 memory_size;
	__aligned_u64 frame;
	__aligned_u64 compositions;
	struct vcrtc_timing timing;
	__u32 black_windows;
	__u32 black_planes;
	__u32 black_blocks[VCRTC_MAX_BLOCKS / 32];
	__u32 head;
	__u32 connector_id;
	char connector[32];
	__aligned_u64 frame_plans;
	char black_reason[496];
	char card_name[VCRTC_CARD_NAME_SIZE];
	struct vcrtc_timing reset_timing;
	__u32 heads;
	__u32 reserved;
	struct vcrtc_signal signal;
};

/**
 * define VCRTC_COMMIT_RESET - reset the registers and clear the memory first
 *
 * The reset is part of the transaction.
 */
#define VCRTC_COMMIT_RESET	0x1U

/**
 * define VCRTC_COMMIT_TEST_ONLY - check the transaction, and change nothing
 */
#define VCRTC_COMMIT_TEST_ONLY	0x2U

/**
 * define VCRTC_COMMIT_NO_WAIT - do not wait for the transaction's vblank
 *
 * The call returns as soon as the transaction is accepted.
 */
#define VCRTC_COMMIT_NO_WAIT	0x4U

/**
 * struct vcrtc_commit - one transaction
 * @flags: any of VCRTC_COMMIT_RESET, VCRTC_COMMIT_TEST_ONLY and VCRTC_COMMIT_NO_WAIT
 * @status: out: VCRTC_STATUS_MASTER, or 0
 * @reg_count: the number of @regs
 * @blob_count: the number of @blobs. Their sizes may add up to twice the size of the memory.
 * @regs: pointer to an array of &struct vcrtc_reg. They are written in order, except that the
 *	timing's and the connector's registers are written first.
 * @blobs: pointer to an array of &struct vcrtc_blob, which are stored in order
 * @refusal: pointer to a &struct vcrtc_refusal to fill on EINVAL, or 0
 * @frame: out: the first frame that shows the transaction
 *
 * The driver checks the transaction as a whole. It then shows all of it from the next vblank
 * on, or refuses it and changes nothing. Each transaction is latched at a vblank of its own, so
 * the call first waits until the previous transaction has been latched.
 */
struct vcrtc_commit {
	__u32 flags;
	__u32 status;
	__u32 reg_count;
	__u32 blob_count;
	__aligned_u64 regs;
	__aligned_u64 blobs;
	__aligned_u64 refusal;
	__aligned_u64 frame;
};

/**
 * struct vcrtc_read - read the programming that was last accepted, all at once
 * @flags: 0
 * @reserved: 0
 * @reg_count: the number of @regs
 * @blob_count: the number of @blobs
 * @regs: pointer to an array of &struct vcrtc_reg, whose values are filled in
 * @blobs: pointer to an array of &struct vcrtc_blob. The caller sets each size to that of its
 *	buffer, and the driver sets it to that of the blob. A blob that does not fit is not copied.
 * @refusal: pointer to a &struct vcrtc_refusal to fill on EINVAL, or 0
 * @generation: out: transactions accepted so far
 */
struct vcrtc_read {
	__u32 flags;
	__u32 reserved;
	__u32 reg_count;
	__u32 blob_count;
	__aligned_u64 regs;
	__aligned_u64 blobs;
	__aligned_u64 refusal;
	__aligned_u64 generation;
};

/**
 * struct vcrtc_vblank - wait for a frame
 * @flags: 0
 * @reserved: 0
 * @frame: in: the frame whose start to wait for, or 0 not to wait; out: the latest frame
 * @time_ns: out: when the latest frame began, by CLOCK_MONOTONIC
 */
struct vcrtc_vblank {
	__u32 flags;
	__u32 reserved;
	__aligned_u64 frame;
	__aligned_u64 time_ns;
};

/**
 * define VCRTC_CAPTURE_DEEP - capture 16 bits a channel
 *
 * Each pixel is then a __u64, 0xffffrrrrggggbbbb. A token is valid only for the depth that it
 * came from, and stands for no rows at the other.
 */
#define VCRTC_CAPTURE_DEEP	0x1U

/**
 * define VCRTC_CAPTURE_EVERY_FLIP - hold each page flip until the one before it has been captured
 *
 * This lasts from the first capture with the flag, until the file makes one without it or is
 * closed. No flip is held for more than VCRTC_MAX_HOLD_MS. Only one file at a time can do this
 * on a head, and another gets EBUSY. It delays KMS, so it needs the same permission as
 * VCRTC_IOCTL_COMMIT.
 */
#define VCRTC_CAPTURE_EVERY_FLIP	0x2U

/**
 * define VCRTC_MAX_HOLD_MS - the longest that VCRTC_CAPTURE_EVERY_FLIP holds one flip
 */
#define VCRTC_MAX_HOLD_MS	3000

/**
 * struct vcrtc_capture - the next frame, as XRGB8888 with X = 0xff, or deeper
 * @flags: any of VCRTC_CAPTURE_DEEP and VCRTC_CAPTURE_EVERY_FLIP, from API version 5 on
 * @pitch: bytes from row to row in @pixels, a multiple of a pixel's size; 0 for no gaps
 * @pixels: pointer to the buffer, aligned to a pixel's size
 * @size: the size of the buffer in bytes. If it is too small the call fails with ENOSPC, and
 *	still reports @width and @height.
 * @width: out: the frame's width
 * @height: out: the frame's height
 * @frame: out: the frame's number
 * @time_ns: out: when the frame began, by CLOCK_MONOTONIC
 * @picture: in: 0, or the token from the last capture into this buffer. With a token, the driver
 *	skips the rows that it knows have not changed since. out: a token for the picture that
 *	the buffer now holds.
 * @changed: pointer to VCRTC_MAX_SIZE / 8 bytes, or 0. Bit y % 8 of byte y / 8
 *	is set if row y was written.
 * @flips: out: how many commits KMS had made on this head, up to the one that the frame shows.
 *	Moving the cursor alone does not count. This field and the next need API version 5.
 * @signal: out: what that commit said about the signal, which tells how to read the pixels
 *
 * A capture is always a frame that was really shown. If a page flip gives a buffer back to its
 * KMS client during the composition, the driver discards the picture and tries again on a later
 * frame. @frame says which frame was captured.
 */
struct vcrtc_capture {
	__u32 flags;
	__u32 pitch;
	__aligned_u64 pixels;
	__aligned_u64 size;
	__u32 width;
	__u32 height;
	__aligned_u64 frame;
	__aligned_u64 time_ns;
	__aligned_u64 picture;
	__aligned_u64 changed;
	__aligned_u64 flips;
	struct vcrtc_signal signal;
};

/**
 * define VCRTC_MAX_COMMANDS - the most commands in one batch
 */
#define VCRTC_MAX_COMMANDS	1048576

/**
 * define VCRTC_MAX_DRAW_DATA - the most bytes of points and strings in one batch
 */
#define VCRTC_MAX_DRAW_DATA	16777216

/**
 * define VCRTC_MAX_POINTS - the most points in one polyline or polygon
 */
#define VCRTC_MAX_POINTS	65536

/**
 * define VCRTC_QUEUE_BATCHES - the most batches in a head's drawing queue
 *
 * The batch that is being drawn counts as one.
 */
#define VCRTC_QUEUE_BATCHES	64

/**
 * define VCRTC_QUEUE_BYTES - the most bytes of commands and data in a head's drawing queue
 */
#define VCRTC_QUEUE_BYTES	67108864

/**
 * enum vcrtc_command_type - the drawing commands, with their arguments
 * @VCRTC_DRAW_DOT: X Y, and a colour. Draws one pixel.
 * @VCRTC_DRAW_LINE: X0 Y0 X1 Y1, and a colour. Draws a line, both ends included.
 * @VCRTC_DRAW_POLYLINE: OFFSET POINTS, and a colour. Joins the points with lines.
 * @VCRTC_DRAW_POLYGON: OFFSET POINTS, and a colour. Fills a polygon.
 * @VCRTC_DRAW_RECT: X Y W H, and a colour. Draws the outline of a rectangle.
 * @VCRTC_DRAW_FILL: X Y W H, and a colour. Fills a rectangle. On a text source it makes cells
 *	blank, from API version 5 on.
 * @VCRTC_DRAW_COPY: X Y W H TO_X TO_Y. Copies a rectangle within the source.
 * @VCRTC_DRAW_PAINT: X Y, and a colour. Flood-fills from that pixel.
 * @VCRTC_DRAW_CIRCLE: X Y R, and a colour. Draws the outline of a circle.
 * @VCRTC_DRAW_ELLIPSE: X Y RX RY, and a colour. Draws the outline of an ellipse.
 * @VCRTC_DRAW_ARC: X Y R FROM TO, and a colour. Draws part of a circle; angles are in degrees.
 * @VCRTC_DRAW_TEXT: X Y OFFSET LENGTH. Draws a string in the source's font and colours.
 * @VCRTC_DRAW_OP: an &enum vcrtc_op. Sets the operation for later commands.
 * @VCRTC_DRAW_CLIP: X Y W H. Sets the clip rectangle for later commands.
 * @VCRTC_DRAW_PATTERN: rows 0 to 3, then rows 4 to 7, each argument with its first row in the
 *	high byte. Sets the fill pattern for later commands.
 * @VCRTC_DRAW_MASK: a byte. Sets the glyph writer's bit mask, whose set bits are written.
 * @VCRTC_DRAW_STORE: ADDRESS OFFSET LENGTH. Writes bytes to successive write addresses of a c1
 *	source, through the bit mask and the address converter.
 * @VCRTC_DRAW_WIDE_TEXT: X Y OFFSET LENGTH. Like VCRTC_DRAW_TEXT, with a __u16 for each glyph,
 *	aligned to 2 bytes. A number beyond the font's last glyph draws nothing. It is not for a
 *	text source, and needs API version 5.
 *
 * OFFSET counts bytes in the batch's data. There, a point is X and Y as two __s32, aligned to
 * 4 bytes, and a string has one byte for each glyph.
 */
enum vcrtc_command_type {
	VCRTC_DRAW_DOT = 1,
	VCRTC_DRAW_LINE = 2,
	VCRTC_DRAW_POLYLINE = 3,
	VCRTC_DRAW_POLYGON = 4,
	VCRTC_DRAW_RECT = 5,
	VCRTC_DRAW_FILL = 6,
	VCRTC_DRAW_COPY = 7,
	VCRTC_DRAW_PAINT = 8,
	VCRTC_DRAW_CIRCLE = 9,
	VCRTC_DRAW_ELLIPSE = 10,
	VCRTC_DRAW_ARC = 11,
	VCRTC_DRAW_TEXT = 12,
	VCRTC_DRAW_OP = 13,
	VCRTC_DRAW_CLIP = 14,
	VCRTC_DRAW_PATTERN = 15,
	VCRTC_DRAW_MASK = 16,
	VCRTC_DRAW_STORE = 17,
	VCRTC_DRAW_WIDE_TEXT = 18,
};

/**
 * enum vcrtc_op - how a drawn pixel is combined with the pixel in memory
 * @VCRTC_OP_REPLACE: the drawn pixel replaces it
 * @VCRTC_OP_OR: bitwise OR
 * @VCRTC_OP_AND: bitwise AND
 * @VCRTC_OP_XOR: bitwise XOR
 */
enum vcrtc_op {
	VCRTC_OP_REPLACE = 0,
	VCRTC_OP_OR = 1,
	VCRTC_OP_AND = 2,
	VCRTC_OP_XOR = 3,
};

/**
 * define VCRTC_COLOUR_INDEX - marks a command's colour as a palette index
 *
 * A command's colour is either 0xrrggbb, or this flag ORed with an index.
 */
#define VCRTC_COLOUR_INDEX	0x1000000U

/**
 * struct vcrtc_command - one command for the drawing processor
 * @type: an &enum vcrtc_command_type
 * @colour: 0 if the command has none
 * @arg: its arguments, and then zeros
 */
struct vcrtc_command {
	__u32 type;
	__u32 colour;
	__s32 arg[6];
};

/**
 * struct vcrtc_draw - queue one batch of commands
 * @flags: 0
 * @source: the source to draw in, 1 to 15. The batch uses that source's registers as they were
 *	last accepted.
 * @command_count: the number of @commands
 * @data_size: bytes of @data
 * @commands: pointer to an array of &struct vcrtc_command
 * @data: pointer to the points and strings
 * @refusal: pointer to a &struct vcrtc_refusal to fill on EINVAL, or 0
 * @batch: out: the batch's number, which counts from 1 in each open file
 *
 * The batch is copied and checked whole, and the call returns before it is drawn.
 * While the queue is full the call waits, or under O_NONBLOCK fails with EAGAIN.
 * poll() reports POLLOUT when all of the file's batches have ended. Closing the
 * file stops them.
 */
struct vcrtc_draw {
	__u32 flags;
	__u32 source;
	__u32 command_count;
	__u32 data_size;
	__aligned_u64 commands;
	__aligned_u64 data;
	__aligned_u64 refusal;
	__aligned_u64 batch;
};

/**
 * struct vcrtc_draw_wait - wait until a batch and all earlier ones have ended
 * @flags: 0
 * @reserved: 0
 * @batch: the batch's number, or 0 for the last batch that this file queued
 *
 * If a batch of this file stopped early, the call fails with that batch's error, and reports each
 * error only once. The error is ENOMEM, ECANCELED, or EBUSY if the batch was paced and the
 * display left it no slot or bank. If the caller is killed while it waits, the batches
 * that it was waiting for are stopped.
 */
struct vcrtc_draw_wait {
	__u32 flags;
	__u32 reserved;
	__aligned_u64 batch;
};

/**
 * struct vcrtc_counters - what the drawing processor has done since the last reset
 * @commands: commands run
 * @pixels: pixels written, or cells of a text source
 * @reads: slots taken to read a word
 * @writes: slots taken to write a word
 * @stretches: display cycles in which paced drawing lost a slot to a busy bank
 * @bus_ns: the time that paced drawing spent on the bus, waiting for its slots included
 * @glyph_masks: settings of the glyph writer's bit mask
 * @glyph_writes: bytes that the glyph writer wrote
 * @glyph_write_address: the address of the last glyph's first byte as the glyph writer counts
 *	it, column by column
 * @glyph_read_address: the address of the same byte as the display counts it, row by row
 */
struct vcrtc_counters {
	__aligned_u64 commands;
	__aligned_u64 pixels;
	__aligned_u64 reads;
	__aligned_u64 writes;
	__aligned_u64 stretches;
	__aligned_u64 bus_ns;
	__aligned_u64 glyph_masks;
	__aligned_u64 glyph_writes;
	__aligned_u64 glyph_write_address;
	__aligned_u64 glyph_read_address;
};

/**
 * struct vcrtc_stats - how the memory bus divides a frame; every field is an output
 * @slots_display: slots that the display takes
 * @slots_draw: slots that are left for drawing, whether it uses them or not
 * @slots_refresh: refresh cycles, which take no slot
 * @slots_total: @slots_display and @slots_draw together
 * @memory_cycle_ps: the time that a bank has for one access
 * @frame_ns: the frame's length
 * @cycle_slots: slots in a display cycle
 * @cycle_least_draw: the fewest slots that any display cycle leaves to drawing
 * @blocks: blocks of the lattice
 * @starts: the number of different sources that the blocks show
 * @queued: batches in the queue, including the one that is being drawn
 * @counters: the drawing processor's counters
 */
struct vcrtc_stats {
	__aligned_u64 slots_display;
	__aligned_u64 slots_draw;
	__aligned_u64 slots_refresh;
	__aligned_u64 slots_total;
	__aligned_u64 memory_cycle_ps;
	__u32 frame_ns;
	__u32 cycle_slots;
	__u32 cycle_least_draw;
	__u32 blocks;
	__u32 starts;
	__u32 queued;
	struct vcrtc_counters counters;
};

/**
 * define VCRTC_IOCTL_BASE - the type byte of every ioctl number
 */
#define VCRTC_IOCTL_BASE	0xDC

/**
 * define VCRTC_IOCTL_INFO - describe the head; see &struct vcrtc_info
 */
#define VCRTC_IOCTL_INFO	_IOR(VCRTC_IOCTL_BASE, 0x00, struct vcrtc_info)

/**
 * define VCRTC_IOCTL_COMMIT - make one transaction; see &struct vcrtc_commit
 */
#define VCRTC_IOCTL_COMMIT	_IOWR(VCRTC_IOCTL_BASE, 0x01, struct vcrtc_commit)

/**
 * define VCRTC_IOCTL_READ - read registers and blobs; see &struct vcrtc_read
 */
#define VCRTC_IOCTL_READ	_IOWR(VCRTC_IOCTL_BASE, 0x02, struct vcrtc_read)

/**
 * define VCRTC_IOCTL_VBLANK - wait for a frame; see &struct vcrtc_vblank
 */
#define VCRTC_IOCTL_VBLANK	_IOWR(VCRTC_IOCTL_BASE, 0x03, struct vcrtc_vblank)

/**
 * define VCRTC_IOCTL_CAPTURE - capture a frame; see &struct vcrtc_capture
 */
#define VCRTC_IOCTL_CAPTURE	_IOWR(VCRTC_IOCTL_BASE, 0x04, struct vcrtc_capture)

/**
 * define VCRTC_IOCTL_DRAW - queue a batch of drawing commands; see &struct vcrtc_draw
 */
#define VCRTC_IOCTL_DRAW	_IOWR(VCRTC_IOCTL_BASE, 0x10, struct vcrtc_draw)

/**
 * define VCRTC_IOCTL_DRAW_WAIT - wait for a batch; see &struct vcrtc_draw_wait
 */
#define VCRTC_IOCTL_DRAW_WAIT	_IOW(VCRTC_IOCTL_BASE, 0x11, struct vcrtc_draw_wait)

/**
 * define VCRTC_IOCTL_STATS - read the bus statistics; see &struct vcrtc_stats
 */
#define VCRTC_IOCTL_STATS	_IOR(VCRTC_IOCTL_BASE, 0x12, struct vcrtc_stats)

#endif /* _UAPI_VCRTC_IOCTL_H */
