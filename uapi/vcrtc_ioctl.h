/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The interface of the control node, /dev/vcrtcN.
 *
 * Structures have one layout for 32 and 64 bits, and pointers travel as __u64.
 * Unknown flags and reserved fields must be zero. An ioctl's structure may grow
 * at its end: the driver reads a short one as if padded with zeros, and takes a
 * long one if the part that it does not know is zero.
 *
 * mmap() at offset 0 maps the refresh memory. poll() reports POLLIN when a
 * vblank has passed since the file's last VCRTC_IOCTL_VBLANK, and POLLHUP once
 * the device is gone, when every ioctl fails with ENODEV.
 */
#ifndef _UAPI_VCRTC_IOCTL_H
#define _UAPI_VCRTC_IOCTL_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* Rises when something is added. Nothing is ever changed or taken away. */
#define VCRTC_API_VERSION	2

#define VCRTC_SOURCES		16
#define VCRTC_WINDOWS		6
#define VCRTC_MAX_CUTS		15
#define VCRTC_MAX_BLOCKS	256
#define VCRTC_PALETTE_SIZE	256
#define VCRTC_MAX_SIZE		8192	/* of the active area, each way */
#define VCRTC_MAX_FONT_HEIGHT	64
#define VCRTC_MAX_EDID_SIZE	32768
#define VCRTC_MAX_REGS		4096	/* in one ioctl */
#define VCRTC_MAX_BLOBS		256	/* in one ioctl */

/* A register's id is its unit, which one of that unit, and the field in it. */
#define VCRTC_REG(unit, index, field)	((unit) << 24 | (index) << 8 | (field))
#define VCRTC_REG_UNIT(id)		((id) >> 24)
#define VCRTC_REG_INDEX(id)		((id) >> 8 & 0xffff)
#define VCRTC_REG_FIELD(id)		((id) & 0xff)

enum vcrtc_unit {
	VCRTC_UNIT_TIMING = 1,
	VCRTC_UNIT_SOURCE = 2,		/* index 0 to 15 */
	VCRTC_UNIT_LATTICE = 3,
	VCRTC_UNIT_WINDOW = 4,		/* index 1 to 6 */
	VCRTC_UNIT_BUS = 5,
	VCRTC_UNIT_CONNECTOR = 6,
	VCRTC_UNIT_PALETTE = 7,		/* index 0 to 255, field 0 */
};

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
	VCRTC_TIMING_HSYNC = 9,		/* enum vcrtc_polarity */
	VCRTC_TIMING_VSYNC = 10,
};

enum vcrtc_source_field {
	VCRTC_SOURCE_START = 0,
	VCRTC_SOURCE_PITCH = 1,
	VCRTC_SOURCE_FORMAT = 2,	/* a DRM fourcc, or VCRTC_FORMAT_* */
	VCRTC_SOURCE_PAN_X = 3,
	VCRTC_SOURCE_PAN_Y = 4,
	VCRTC_SOURCE_WRAP_X = 5,
	VCRTC_SOURCE_WRAP_Y = 6,
	VCRTC_SOURCE_ZOOM = 7,
	VCRTC_SOURCE_FG = 8,		/* 0xrrggbb, like every colour */
	VCRTC_SOURCE_BG = 9,
	VCRTC_SOURCE_BLINK = 10,
	VCRTC_SOURCE_CURSOR = 11,	/* -1 is off */
};

/* These three are lists: see struct vcrtc_reg. */
enum vcrtc_lattice_field {
	VCRTC_LATTICE_COLUMNS = 0,
	VCRTC_LATTICE_ROWS = 1,
	VCRTC_LATTICE_BLOCKS = 2,
};

enum vcrtc_window_field {
	VCRTC_WINDOW_SOURCE = 0,
	VCRTC_WINDOW_X = 1,
	VCRTC_WINDOW_Y = 2,
	VCRTC_WINDOW_WIDTH = 3,
	VCRTC_WINDOW_HEIGHT = 4,
	VCRTC_WINDOW_MIX = 5,		/* enum vcrtc_mix */
	VCRTC_WINDOW_KEY = 6,
	VCRTC_WINDOW_HWS = 7,
	VCRTC_WINDOW_HWW = 8,
	VCRTC_WINDOW_VWS = 9,
	VCRTC_WINDOW_VWW = 10,
};

enum vcrtc_bus_field {
	VCRTC_BUS_ACCESS = 0,		/* enum vcrtc_access */
	VCRTC_BUS_SLOTS = 1,		/* 0 is the access mode's own number */
	VCRTC_BUS_FETCHES = 2,
	VCRTC_BUS_DOTS = 3,
	VCRTC_BUS_BANKS = 4,
	VCRTC_BUS_REFRESH = 5,
	VCRTC_BUS_PACED = 6,
};

enum vcrtc_connector_field {
	VCRTC_CONNECTOR_CONNECTED = 0,
};

enum vcrtc_polarity {
	VCRTC_POLARITY_NEGATIVE = 0,
	VCRTC_POLARITY_POSITIVE = 1,
};

enum vcrtc_mix {
	VCRTC_MIX_REPLACE = 0,
	VCRTC_MIX_OR = 1,
	VCRTC_MIX_XOR = 2,
	VCRTC_MIX_KEY = 3,
	VCRTC_MIX_ALPHA = 4,
};

enum vcrtc_access {
	VCRTC_ACCESS_SINGLE = 0,
	VCRTC_ACCESS_INTERLEAVED = 1,
	VCRTC_ACCESS_SUPERIMPOSED = 2,
};

#define VCRTC_FORMAT_TEXT	0x38545854	/* "TXT8" */
#define VCRTC_FORMAT_TEXT16	0x36315854	/* "TX16" */

#define VCRTC_LIST_LENGTH	0xffffffffU

/**
 * struct vcrtc_reg - one register and its value
 * @id: from VCRTC_REG()
 * @element: 0, except in a list, where it counts from 0, or is
 *	VCRTC_LIST_LENGTH for the number of elements in use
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
 * @VCRTC_BLOB_DISPLAY: the display program, likewise
 * @VCRTC_BLOB_EDID: an EDID to use in place of the generated one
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
};

/**
 * struct vcrtc_blob - programming that is larger than a register
 * @type: an &enum vcrtc_blob_type
 * @index: the source, for a font; else 0
 * @data: pointer to the bytes
 * @size: how many there are
 * @start: memory only: where the first goes
 * @row_size: memory only: if not 0, the bytes are rows of this size...
 * @pitch: ...which are stored this far apart, leaving what lies between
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

#define VCRTC_MICROCODE_WORDS		128
#define VCRTC_MICROCODE_CONSTANTS	112
#define VCRTC_WORD_EMPTY		0xffffffffU

/**
 * struct vcrtc_microcode - a program for either processor
 * @words: by microaddress; VCRTC_WORD_EMPTY where there is none. The timing
 *	processor has only the first 64.
 * @constants: the data RAM from address 16 on, as each frame finds it. The
 *	timing processor has only the first 16, and the others must be 0.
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
 * @hsync: an &enum vcrtc_polarity
 * @vsync: likewise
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

/* A DRM master's mode runs, and the programmed timing waits. */
#define VCRTC_STATUS_MASTER	0x1U

/**
 * struct vcrtc_info - the device and what it is doing; all are outputs
 * @api_version: VCRTC_API_VERSION of the driver
 * @index: N of /dev/vcrtcN
 * @card: N of /dev/dri/cardN
 * @fb: N of /dev/fbN, or -1
 * @serial: the serial number in the generated EDID
 * @status: VCRTC_STATUS_*
 * @memory_size: bytes of refresh memory
 * @frame: vblanks so far
 * @compositions: pictures composed so far
 * @timing: the timing that runs
 * @black_windows: bit N: windowN cannot be shown, and is black
 * @black_planes: the same for KMS: bits 0 to 7 the overlays from the bottom up,
 *	bit 8 the cursor
 * @black_blocks: the same for the lattice's blocks, 32 to an element
 * @head: which of the card's heads this is, from 0. It is the index of its CRTC.
 *	This field and the next two are zero before API version 2.
 * @connector_id: the DRM object id of the head's connector
 * @connector: that connector's name, such as "Virtual-2"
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
};

/* Start from the reset state and a cleared memory, not from the present ones. */
#define VCRTC_COMMIT_RESET	0x1U
/* Give the answer, and change nothing. */
#define VCRTC_COMMIT_TEST_ONLY	0x2U
/* Return once the transaction is accepted, without waiting for its vblank. */
#define VCRTC_COMMIT_NO_WAIT	0x4U

/**
 * struct vcrtc_commit - one transaction
 * @flags: VCRTC_COMMIT_*
 * @status: out: VCRTC_STATUS_*
 * @reg_count: how many @regs there are
 * @blob_count: how many @blobs there are; together at most twice the memory
 * @regs: pointer to &struct vcrtc_reg, written in order, the timing first
 * @blobs: pointer to &struct vcrtc_blob, stored in order
 * @refusal: pointer to a &struct vcrtc_refusal to fill on EINVAL, or 0
 * @frame: out: the first frame that shows the transaction
 *
 * It is checked whole, and shown whole from the next vblank on, or refused with
 * nothing changed. Each transaction has a vblank of its own, so a call first
 * waits until the one before it is latched.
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
 * @reg_count: how many @regs there are
 * @blob_count: how many @blobs there are
 * @regs: pointer to &struct vcrtc_reg, whose values are filled in
 * @blobs: pointer to &struct vcrtc_blob. Each one's size is its room on the way
 *	in, and the true size on the way out; one that does not fit is not copied.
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
 * @frame: in: wait until this one has begun (0 never waits); out: the latest
 * @time_ns: out: when that one began, by CLOCK_MONOTONIC
 */
struct vcrtc_vblank {
	__u32 flags;
	__u32 reserved;
	__aligned_u64 frame;
	__aligned_u64 time_ns;
};

/**
 * struct vcrtc_capture - the next frame, as XRGB8888 with X = 0xff
 * @flags: 0
 * @pitch: bytes from row to row in @pixels, a multiple of 4; 0 for no gaps
 * @pixels: pointer to the buffer, aligned to 4 bytes
 * @size: its size. If it is too small the call fails with ENOSPC, and still
 *	reports @width and @height.
 * @width: out
 * @height: out
 * @frame: out: the frame's number
 * @time_ns: out: when it began, by CLOCK_MONOTONIC
 * @picture: in: 0, or what the last capture into this buffer gave here: rows
 *	that are known not to have changed since are then left alone. out: a
 *	token for the picture that the buffer now holds.
 * @changed: pointer to VCRTC_MAX_SIZE / 8 bytes, or 0. Bit y % 8 of byte y / 8
 *	is set if row y was written.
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
};

#define VCRTC_MAX_COMMANDS	1048576		/* in one batch */
#define VCRTC_MAX_DRAW_DATA	16777216	/* bytes of points and strings in one batch */
#define VCRTC_MAX_POINTS	65536		/* of one polyline or polygon */
#define VCRTC_QUEUE_BATCHES	64		/* on one device, with the one being drawn... */
#define VCRTC_QUEUE_BYTES	67108864	/* ...and all their commands and data */

/*
 * The commands, with their arguments. Those marked C have a colour. OFFSET counts
 * bytes in the batch's data, where a point is X and Y as two __s32, aligned to 4
 * bytes, and a string is a byte for each glyph.
 */
enum vcrtc_command_type {
	VCRTC_DRAW_DOT = 1,		/* X Y, C */
	VCRTC_DRAW_LINE = 2,		/* X0 Y0 X1 Y1, C */
	VCRTC_DRAW_POLYLINE = 3,	/* OFFSET POINTS, C */
	VCRTC_DRAW_POLYGON = 4,		/* OFFSET POINTS, C */
	VCRTC_DRAW_RECT = 5,		/* X Y W H, C */
	VCRTC_DRAW_FILL = 6,		/* X Y W H, C */
	VCRTC_DRAW_COPY = 7,		/* X Y W H TO_X TO_Y */
	VCRTC_DRAW_PAINT = 8,		/* X Y, C */
	VCRTC_DRAW_CIRCLE = 9,		/* X Y R, C */
	VCRTC_DRAW_ELLIPSE = 10,	/* X Y RX RY, C */
	VCRTC_DRAW_ARC = 11,		/* X Y R FROM TO, C */
	VCRTC_DRAW_TEXT = 12,		/* X Y OFFSET LENGTH */
	VCRTC_DRAW_OP = 13,		/* an enum vcrtc_op */
	VCRTC_DRAW_CLIP = 14,		/* X Y W H */
	VCRTC_DRAW_PATTERN = 15,	/* rows 0 to 3, rows 4 to 7; the first in the high byte */
};

enum vcrtc_op {
	VCRTC_OP_REPLACE = 0,
	VCRTC_OP_OR = 1,
	VCRTC_OP_AND = 2,
	VCRTC_OP_XOR = 3,
};

/* A command's colour is 0xrrggbb, or this flag and a palette index. */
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
 * @source: where to draw, 1 to 15, by the registers that were last accepted
 * @command_count: how many @commands there are
 * @data_size: bytes of @data
 * @commands: pointer to &struct vcrtc_command
 * @data: pointer to the points and strings
 * @refusal: pointer to a &struct vcrtc_refusal to fill on EINVAL, or 0
 * @batch: out: its number, which counts from 1 in each open file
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
 * struct vcrtc_draw_wait - wait until a batch has ended, and all before it
 * @flags: 0
 * @reserved: 0
 * @batch: its number, or 0 for the file's last
 *
 * Fails, once, with the error of a batch of this file that stopped early: ENOMEM,
 * ECANCELED, or EBUSY if it was paced and the display came to take every slot. A
 * caller that is killed while it waits stops the batches that it waited for.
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
 * @writes: slots taken to write one
 * @stretches: while paced: display cycles in which it waited for a busy bank
 * @bus_ns: while paced: the time that its slots took to come
 * @glyph_masks: settings of the glyph writer's bit mask
 * @glyph_writes: bytes that the glyph writer wrote
 * @glyph_write_address: where it began its last glyph, counted column by column
 * @glyph_read_address: the same byte as the display counts, row by row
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
 * struct vcrtc_stats - what the memory bus gives out in a frame; all are outputs
 * @slots_display: slots that the display takes
 * @slots_draw: slots that are drawing's, used or not
 * @slots_refresh: refresh cycles, which take no slot
 * @slots_total: @slots_display and @slots_draw together
 * @memory_cycle_ps: the time that a bank has for one access
 * @frame_ns: the frame's length
 * @cycle_slots: slots in a display cycle
 * @cycle_least_draw: the fewest of them that any cycle leaves to drawing
 * @blocks: blocks of the lattice
 * @starts: different sources that they name
 * @queued: batches in the queue, with the one being drawn
 * @counters: the drawing processor's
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

#define VCRTC_IOCTL_BASE	0xDC

#define VCRTC_IOCTL_INFO	_IOR(VCRTC_IOCTL_BASE, 0x00, struct vcrtc_info)
#define VCRTC_IOCTL_COMMIT	_IOWR(VCRTC_IOCTL_BASE, 0x01, struct vcrtc_commit)
#define VCRTC_IOCTL_READ	_IOWR(VCRTC_IOCTL_BASE, 0x02, struct vcrtc_read)
#define VCRTC_IOCTL_VBLANK	_IOWR(VCRTC_IOCTL_BASE, 0x03, struct vcrtc_vblank)
#define VCRTC_IOCTL_CAPTURE	_IOWR(VCRTC_IOCTL_BASE, 0x04, struct vcrtc_capture)
#define VCRTC_IOCTL_DRAW	_IOWR(VCRTC_IOCTL_BASE, 0x10, struct vcrtc_draw)
#define VCRTC_IOCTL_DRAW_WAIT	_IOW(VCRTC_IOCTL_BASE, 0x11, struct vcrtc_draw_wait)
#define VCRTC_IOCTL_STATS	_IOR(VCRTC_IOCTL_BASE, 0x12, struct vcrtc_stats)

#endif /* _UAPI_VCRTC_IOCTL_H */
