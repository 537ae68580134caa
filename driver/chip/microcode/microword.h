/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The microwords of both processors. This file includes nothing, so that the
 * assembler can use it while the kernel is being built.
 *
 * Every word names its successor in ADF. A word's FLAG does one thing beside its
 * operation: it moves a signal, ends the run, or tests a condition, which sets
 * the lowest bit of ADF if it holds. Conditions on a value look at the word's
 * own result, or at the value that it transfers. Arithmetic wraps at 32 bits.
 * Fields that a word does not use must be 0, so that it has only one spelling.
 */
#ifndef VCRTC_CHIP_MICROWORD_H
#define VCRTC_CHIP_MICROWORD_H

/* A field is its lowest bit and its width. */
#define VCRTC_FIELD(low, bits)	((low) << 8 | (bits))

static inline unsigned int vcrtc_word_get(unsigned int word, unsigned int field)
{
	return word >> (field >> 8) & ~(~0U << (field & 0xff));
}

static inline unsigned int vcrtc_word_put(unsigned int value, unsigned int field)
{
	return (value & ~(~0U << (field & 0xff))) << (field >> 8);
}

/* In both data RAMs the screen's registers, read-only, lie below the constants. */
#define VCRTC_RAM_CONSTANTS	16

enum vcrtc_flag {
	VCRTC_FLAG_NONE,
	VCRTC_IF_ZERO,
	VCRTC_IF_NONZERO,
	VCRTC_IF_NEGATIVE,
	VCRTC_IF_NONNEGATIVE,
	VCRTC_IF_POSITIVE,
	VCRTC_IF_NONPOSITIVE,
	VCRTC_IF_ODD,
	VCRTC_IF_EVEN,
	VCRTC_IF_DISP,		/* timing: VDISP is high. display: dots are left to fetch */
	VCRTC_IF_NODISP,
	VCRTC_FLAG_END = 15,	/* display only: the run is over; ADF is 0 */
	VCRTC_RAISE_SYNC,	/* timing only, like the next three */
	VCRTC_LOWER_SYNC,
	VCRTC_RAISE_DISP,
	VCRTC_LOWER_DISP,
};

static inline int vcrtc_flag_is_condition(unsigned int flag)
{
	return flag >= VCRTC_IF_ZERO && flag <= VCRTC_IF_NODISP;
}

/*
 * The timing processor: 21 bits.
 *
 *	 20   19   18   16 15   13 12   10 9      5 4     0
 *	| HV |  0 |  AUF  | S-REG | D-REG |  FLAG  |  ADF  |	operation
 *	| HV |  1 | W |    RAM    |  REG  |  FLAG  |  ADF  |	transfer
 *
 * Words 0 to 31 are the horizontal program, and 32 to 63 the vertical one; ADF
 * counts within its own half. In each raster the vertical program goes on from
 * where it stopped, and then the horizontal one runs from its word 0. Each runs
 * until a word hands over: one with HV set, whose condition holds if it has one.
 * A horizontal word that always hands over has ADF 0.
 *
 * The signals that a program moves are those of its own direction. A horizontal
 * one that is still high falls at the raster's end.
 */
#define VCRTC_TP_HV		VCRTC_FIELD(20, 1)
#define VCRTC_TP_FORMAT		VCRTC_FIELD(19, 1)
#define VCRTC_TP_AUF		VCRTC_FIELD(16, 3)
#define VCRTC_TP_SREG		VCRTC_FIELD(13, 3)
#define VCRTC_TP_DREG		VCRTC_FIELD(10, 3)	/* REG in a transfer */
#define VCRTC_TP_STORE		VCRTC_FIELD(18, 1)
#define VCRTC_TP_RAM		VCRTC_FIELD(13, 5)
#define VCRTC_TP_FLAG		VCRTC_FIELD(5, 5)
#define VCRTC_TP_ADF		VCRTC_FIELD(0, 5)

#define VCRTC_TP_BITS		21
#define VCRTC_TP_VERTICAL	32
#define VCRTC_TP_WORDS		64
#define VCRTC_TP_REGISTERS	8	/* t0 to t7, shared by both programs; 0 at first */
#define VCRTC_TP_RAM_SIZE	32

enum vcrtc_tp_op {
	VCRTC_TP_MOV,		/* D = S */
	VCRTC_TP_ADD,		/* D = D + S */
	VCRTC_TP_SUB,		/* D = D - S */
	VCRTC_TP_AND,		/* D = D & S */
	VCRTC_TP_INC,		/* D = S + 1 */
	VCRTC_TP_DEC,		/* D = S - 1 */
	VCRTC_TP_HALF,		/* D = S / 2, rounded down */
	VCRTC_TP_COUNT,		/* D = S - 1, and a dot passes if S > 0; horizontal only */
};

/* For the base screen, HWS, HWW, VWS and VWW hold hbs, hbw, vbs and vbw. */
enum vcrtc_tp_ram {
	VCRTC_TP_HC,
	VCRTC_TP_HSW,
	VCRTC_TP_HWS,
	VCRTC_TP_HWW,
	VCRTC_TP_VC,
	VCRTC_TP_VSW,
	VCRTC_TP_VWS,
	VCRTC_TP_VWW,
	VCRTC_TP_HBS,
	VCRTC_TP_HBW,
	VCRTC_TP_VBS,
	VCRTC_TP_VBW,
	VCRTC_TP_SCREEN,	/* 0 the base, 1 to 6 windows, 7 to 14 overlays, 15 the cursor */
	VCRTC_TP_HCOUNT,	/* dots since the raster began */
	VCRTC_TP_VCOUNT,	/* rasters since the frame began */
	VCRTC_TP_NAMED,		/* from here to the constants: reserved */
};

/*
 * The display processor: 28 bits.
 *
 *	 27  26   23 22  19 18  15 14  11 10     7 6     0
 *	| 0 |  AUF  |   X  |   Y  |   Z  |  FLAG  |  ADF  |	operation
 *	| 1 | W |    RAM   |   Y  |   Z  |  FLAG  |  ADF  |	transfer, at RAM + Y
 *
 * A run starts at word 0 before each frame, and at word 1 for each raster on
 * which the screen's VDISP is high. It lasts until a word whose FLAG is END.
 *
 * To fetch is to send (ALM, ALS), a row and a dot, to MAR for the next dot on
 * which the screen's HDISP is high, and to add 1 to ALS. With no such dot left it
 * does nothing. Dots for which nothing was fetched do not show the screen.
 */
#define VCRTC_DP_FORMAT		VCRTC_FIELD(27, 1)
#define VCRTC_DP_AUF		VCRTC_FIELD(23, 4)
#define VCRTC_DP_X		VCRTC_FIELD(19, 4)
#define VCRTC_DP_Y		VCRTC_FIELD(15, 4)
#define VCRTC_DP_Z		VCRTC_FIELD(11, 4)
#define VCRTC_DP_STORE		VCRTC_FIELD(26, 1)
#define VCRTC_DP_RAM		VCRTC_FIELD(19, 7)
#define VCRTC_DP_FLAG		VCRTC_FIELD(7, 4)
#define VCRTC_DP_ADF		VCRTC_FIELD(0, 7)

#define VCRTC_DP_BITS		28
#define VCRTC_DP_FRAME		0
#define VCRTC_DP_RASTER		1
#define VCRTC_DP_WORDS		128
#define VCRTC_DP_REGISTERS	16
#define VCRTC_DP_RAM_SIZE	128

/* All are 0 when a frame begins. */
enum vcrtc_dp_register {
	VCRTC_DP_ZERO,		/* stays 0 */
	VCRTC_DP_BRS,		/* the row for the next raster */
	VCRTC_DP_BMW,		/* what each raster adds to it */
	VCRTC_DP_ALM,		/* the address being shown: its row */
	VCRTC_DP_ALS,		/* and its dot */
	VCRTC_DP_T0,		/* t0 to t10 are free */
};

enum vcrtc_dp_op {
	VCRTC_DP_ADD,		/* Z = X + Y */
	VCRTC_DP_SUB,
	VCRTC_DP_MUL,
	VCRTC_DP_DIV,		/* rounds down; Y must be positive */
	VCRTC_DP_MOD,		/* 0 to Y - 1; Y must be positive */
	VCRTC_DP_AND,
	VCRTC_DP_OR,
	VCRTC_DP_XOR,
	VCRTC_DP_SHL,		/* by Y & 31 */
	VCRTC_DP_SHR,		/* likewise, keeping the sign */
	VCRTC_DP_MOV,		/* Z = X; from here on Y is unused */
	VCRTC_DP_INC,
	VCRTC_DP_DEC,
	VCRTC_DP_HALF,
	VCRTC_DP_COUNT,		/* fetch if X > 0; then Z = X - 1 */
	VCRTC_DP_FETCH,		/* fetch; X and Z are unused, and the result is 0 */
};

/* Also the assembler's, to fold constants. */
static inline int vcrtc_dp_calculate(enum vcrtc_dp_op op, int x, int y)
{
	switch (op) {
	case VCRTC_DP_ADD:
		return (unsigned int)x + y;
	case VCRTC_DP_SUB:
		return (unsigned int)x - y;
	case VCRTC_DP_MUL:
		return (unsigned int)x * y;
	case VCRTC_DP_DIV:
		return x / y - (x % y < 0);
	case VCRTC_DP_MOD:
		return x % y + (x % y < 0 ? y : 0);
	case VCRTC_DP_AND:
		return x & y;
	case VCRTC_DP_OR:
		return x | y;
	case VCRTC_DP_XOR:
		return x ^ y;
	case VCRTC_DP_SHL:
		return (unsigned int)x << (y & 31);
	case VCRTC_DP_SHR:
		return x >> (y & 31);
	case VCRTC_DP_INC:
		return x + 1U;
	case VCRTC_DP_DEC:
		return x - 1U;
	case VCRTC_DP_HALF:
		return x >> 1;
	default:
		return x;
	}
}

enum vcrtc_dp_ram {
	VCRTC_DP_BSA_ROW,	/* the start address: the source's pan */
	VCRTC_DP_BSA_DOT,
	VCRTC_DP_WIDTH,		/* the memory's width: 1, since addresses count rows */
	VCRTC_DP_HWW,		/* the screen's size */
	VCRTC_DP_VWW,
	VCRTC_DP_HBW,		/* the base screen's */
	VCRTC_DP_VBW,
	VCRTC_DP_SCREEN,	/* as VCRTC_TP_SCREEN */
	VCRTC_DP_BEAM_X,	/* the next dot to fetch for, from the screen's corner */
	VCRTC_DP_BEAM_Y,	/* this raster, likewise */
	VCRTC_DP_NAMED,		/* from here to the constants: reserved */
};

#endif
