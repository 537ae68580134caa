/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The microword formats of both processors. This file includes nothing, so that the assembler
 * can use it while the kernel is being built.
 *
 * There is no program counter: the ADF field of every word holds the address of the next one.
 * Besides the word's operation, its FLAG field can do one thing: change a signal, end the run,
 * or test a condition. A condition that holds sets the lowest bit of the next address. A
 * condition on a value tests the word's own result, or the value that the word transfers.
 *
 * Arithmetic wraps at 32 bits. Fields that a word does not use must be 0, so that each
 * instruction has only one encoding.
 */
#ifndef VCRTC_CHIP_MICROCODE_MICROWORD_H
#define VCRTC_CHIP_MICROCODE_MICROWORD_H

/* Describe a field of a microword by its lowest bit and its width. */
#define VCRTC_FIELD(low, bits)	((low) << 8 | (bits))

/**
 * vcrtc_word_get() - extract a field from a microword
 * @word: the microword
 * @field: the field, made by VCRTC_FIELD()
 *
 * Return: the field's value.
 */
static inline unsigned int vcrtc_word_get(unsigned int word, unsigned int field)
{
	return word >> (field >> 8) & ~(~0U << (field & 0xff));
}

/**
 * vcrtc_word_put() - encode a field of a microword
 * @value: the field's value; bits that do not fit are dropped
 * @field: the field, made by VCRTC_FIELD()
 *
 * Return: a word that has @value in that field, and 0 in all others.
 */
static inline unsigned int vcrtc_word_put(unsigned int value, unsigned int field)
{
	return (value & ~(~0U << (field & 0xff))) << (field >> 8);
}

/*
 * In each processor's data RAM, the program's constants start at this address. The addresses
 * below it hold the screen's registers, and are read-only.
 */
#define VCRTC_RAM_CONSTANTS	16

/**
 * enum vcrtc_input - the values that both processors can read from outside their RAM
 * @VCRTC_INPUT_PARAM0: the register microcode.param0; param1 to param7 follow it
 * @VCRTC_INPUT_FRAME: the low 31 bits of the frame's number
 * @VCRTC_INPUTS: the number of inputs
 *
 * Nothing can be stored below %VCRTC_RAM_CONSTANTS, so a transfer with W set and such an address
 * has another meaning: it loads the input of that number. It takes no index register.
 */
enum vcrtc_input {
	VCRTC_INPUT_PARAM0,
	VCRTC_INPUT_FRAME = 8,
	VCRTC_INPUTS,
};

/**
 * enum vcrtc_flag - the values of a microword's FLAG field
 * @VCRTC_FLAG_NONE: do nothing
 * @VCRTC_IF_ZERO: branch if the result is 0
 * @VCRTC_IF_NONZERO: branch if the result is not 0
 * @VCRTC_IF_NEGATIVE: branch if the result is less than 0
 * @VCRTC_IF_NONNEGATIVE: branch if the result is 0 or more
 * @VCRTC_IF_POSITIVE: branch if the result is more than 0
 * @VCRTC_IF_NONPOSITIVE: branch if the result is 0 or less
 * @VCRTC_IF_ODD: branch if the result is odd
 * @VCRTC_IF_EVEN: branch if the result is even
 * @VCRTC_IF_DISP: branch if VDISP is high (timing), or if dots are left to fetch (display)
 * @VCRTC_IF_NODISP: branch if %VCRTC_IF_DISP would not
 * @VCRTC_FLAG_END: end the run; ADF must be 0 (display only)
 * @VCRTC_RAISE_SYNC: set the sync signal high (timing only)
 * @VCRTC_LOWER_SYNC: set the sync signal low (timing only)
 * @VCRTC_RAISE_DISP: set the display signal high (timing only)
 * @VCRTC_LOWER_DISP: set the display signal low (timing only)
 */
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
	VCRTC_IF_DISP,
	VCRTC_IF_NODISP,
	VCRTC_FLAG_END = 15,
	VCRTC_RAISE_SYNC,
	VCRTC_LOWER_SYNC,
	VCRTC_RAISE_DISP,
	VCRTC_LOWER_DISP,
};

/**
 * vcrtc_flag_is_condition() - test whether a FLAG makes its word a branch
 * @flag: the value of the FLAG field
 *
 * Return: nonzero for a condition.
 */
static inline int vcrtc_flag_is_condition(unsigned int flag)
{
	return flag >= VCRTC_IF_ZERO && flag <= VCRTC_IF_NODISP;
}

/*
 * A word of the timing processor has 21 bits.
 *
 *	 20   19   18   16 15   13 12   10 9      5 4     0
 *	| HV |  0 |  AUF  | S-REG | D-REG |  FLAG  |  ADF  |	operation
 *	| HV |  1 | W |    RAM    |  REG  |  FLAG  |  ADF  |	transfer
 *
 * AUF selects the arithmetic function. A transfer loads REG from the RAM or, if W is set,
 * stores it there. See &enum vcrtc_input for the third kind of transfer.
 *
 * Words 0 to 31 are the horizontal program, and words 32 to 63 the vertical program. ADF is
 * relative to the first word of its own program. In each raster the vertical program continues
 * from where it stopped, and then the horizontal program runs from word 0. Each runs until a
 * word hands over to the other. A word hands over if HV is set and its condition, if it has
 * one, holds. A horizontal word that always hands over must have ADF 0.
 *
 * The horizontal program drives HSYNC and HDISP, and the vertical program VSYNC and VDISP. A
 * horizontal signal that is still high at the end of the raster falls there.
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
#define VCRTC_TP_REGISTERS	8	/* t0 to t7, shared by both programs; initially 0 */
#define VCRTC_TP_RAM_SIZE	32

/**
 * enum vcrtc_tp_op - the timing processor's operations, on the registers S and D
 * @VCRTC_TP_MOV: D = S
 * @VCRTC_TP_ADD: D = D + S
 * @VCRTC_TP_SUB: D = D - S
 * @VCRTC_TP_AND: D = D & S
 * @VCRTC_TP_INC: D = S + 1
 * @VCRTC_TP_DEC: D = S - 1
 * @VCRTC_TP_HALF: D = S / 2, rounded down
 * @VCRTC_TP_COUNT: D = S - 1, and the beam moves on one dot if S > 0 (horizontal program only)
 */
enum vcrtc_tp_op {
	VCRTC_TP_MOV,
	VCRTC_TP_ADD,
	VCRTC_TP_SUB,
	VCRTC_TP_AND,
	VCRTC_TP_INC,
	VCRTC_TP_DEC,
	VCRTC_TP_HALF,
	VCRTC_TP_COUNT,
};

/**
 * enum vcrtc_tp_ram - the read-only addresses in the timing processor's RAM
 * @VCRTC_TP_HC: dots in a raster
 * @VCRTC_TP_HSW: dots of horizontal sync
 * @VCRTC_TP_HWS: dots from the end of sync to this screen; hbs for the base screen
 * @VCRTC_TP_HWW: this screen's width; hbw for the base screen
 * @VCRTC_TP_VC: rasters in a frame
 * @VCRTC_TP_VSW: rasters of vertical sync
 * @VCRTC_TP_VWS: rasters from the end of sync to this screen; vbs for the base screen
 * @VCRTC_TP_VWW: this screen's height; vbw for the base screen
 * @VCRTC_TP_HBS: dots from the end of sync to the base screen
 * @VCRTC_TP_HBW: the base screen's width
 * @VCRTC_TP_VBS: rasters from the end of sync to the base screen
 * @VCRTC_TP_VBW: the base screen's height
 * @VCRTC_TP_SCREEN: this screen's number: 0 for the base screen, 1 to 6 for the windows, 7 to
 *   14 for the overlays and 15 for the cursor
 * @VCRTC_TP_HCOUNT: dots since the raster began
 * @VCRTC_TP_VCOUNT: rasters since the frame began
 * @VCRTC_TP_NAMED: the number of named addresses; the rest, up to the constants, are reserved
 */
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
	VCRTC_TP_SCREEN,
	VCRTC_TP_HCOUNT,
	VCRTC_TP_VCOUNT,
	VCRTC_TP_NAMED,
};

/*
 * A word of the display processor has 28 bits.
 *
 *	 27  26   23 22  19 18  15 14  11 10     7 6     0
 *	| 0 |  AUF  |   X  |   Y  |   Z  |  FLAG  |  ADF  |	operation
 *	| 1 | W |    RAM   |   Y  |   Z  |  FLAG  |  ADF  |	transfer, at RAM + Y
 *
 * A run starts at word 0 before each frame, and at word 1 for each raster on which the screen's
 * VDISP is high. It lasts until a word whose FLAG is END.
 *
 * A fetch sends the logical address (ALM, ALS), a row and a dot, to the memory address register
 * (MAR), and adds 1 to ALS. That address is shown on the next dot on which the screen's HDISP
 * is high. If the raster has no such dot left, the fetch does nothing. The screen is not shown
 * on dots for which nothing was fetched.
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

/**
 * enum vcrtc_dp_register - the display processor's registers, all 0 when a frame begins
 * @VCRTC_DP_ZERO: always reads as 0
 * @VCRTC_DP_BRS: the row for the next raster
 * @VCRTC_DP_BMW: the amount that each raster adds to BRS
 * @VCRTC_DP_ALM: the row of the address that is fetched next
 * @VCRTC_DP_ALS: the dot of the address that is fetched next
 * @VCRTC_DP_T0: the first of the general registers, t0 to t10
 */
enum vcrtc_dp_register {
	VCRTC_DP_ZERO,
	VCRTC_DP_BRS,
	VCRTC_DP_BMW,
	VCRTC_DP_ALM,
	VCRTC_DP_ALS,
	VCRTC_DP_T0,
};

/**
 * enum vcrtc_dp_op - the display processor's operations, on the registers X, Y and Z
 * @VCRTC_DP_ADD: Z = X + Y
 * @VCRTC_DP_SUB: Z = X - Y
 * @VCRTC_DP_MUL: Z = X times Y
 * @VCRTC_DP_DIV: Z = X / Y, rounded down; Y must be positive
 * @VCRTC_DP_MOD: Z = X modulo Y, from 0 to Y - 1; Y must be positive
 * @VCRTC_DP_AND: Z = X & Y
 * @VCRTC_DP_OR: Z = X | Y
 * @VCRTC_DP_XOR: Z = X ^ Y
 * @VCRTC_DP_SHL: Z = X << (Y & 31)
 * @VCRTC_DP_SHR: Z = X >> (Y & 31), keeping the sign
 * @VCRTC_DP_MOV: Z = X; this and the later operations do not use Y
 * @VCRTC_DP_INC: Z = X + 1
 * @VCRTC_DP_DEC: Z = X - 1
 * @VCRTC_DP_HALF: Z = X / 2, rounded down
 * @VCRTC_DP_COUNT: fetch if X > 0, then Z = X - 1
 * @VCRTC_DP_FETCH: fetch; X and Z are unused, and the result is 0
 */
enum vcrtc_dp_op {
	VCRTC_DP_ADD,
	VCRTC_DP_SUB,
	VCRTC_DP_MUL,
	VCRTC_DP_DIV,
	VCRTC_DP_MOD,
	VCRTC_DP_AND,
	VCRTC_DP_OR,
	VCRTC_DP_XOR,
	VCRTC_DP_SHL,
	VCRTC_DP_SHR,
	VCRTC_DP_MOV,
	VCRTC_DP_INC,
	VCRTC_DP_DEC,
	VCRTC_DP_HALF,
	VCRTC_DP_COUNT,
	VCRTC_DP_FETCH,
};

/**
 * vcrtc_dp_calculate() - do the display processor's arithmetic
 * @op: the operation; one that fetches is not handled here
 * @x: the value of X
 * @y: the value of Y, which must be positive for a division or a remainder
 *
 * The assembler folds constants with this function too, so its results match the processor's.
 *
 * Return: the value for Z.
 */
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

/**
 * enum vcrtc_dp_ram - the read-only addresses in the display processor's RAM
 * @VCRTC_DP_BSA_ROW: the row of the start address, from the source's pan_y
 * @VCRTC_DP_BSA_DOT: the dot of the start address, from the source's pan_x
 * @VCRTC_DP_WIDTH: the patent's memory width; always 1, because logical addresses count rows
 * @VCRTC_DP_HWW: this screen's width
 * @VCRTC_DP_VWW: this screen's height
 * @VCRTC_DP_HBW: the base screen's width
 * @VCRTC_DP_VBW: the base screen's height
 * @VCRTC_DP_SCREEN: this screen's number, as in %VCRTC_TP_SCREEN
 * @VCRTC_DP_BEAM_X: the dot that the next fetch is for, counted from this screen's left edge
 * @VCRTC_DP_BEAM_Y: the current raster, counted from this screen's top edge
 * @VCRTC_DP_NAMED: the number of named addresses; the rest, up to the constants, are reserved
 */
enum vcrtc_dp_ram {
	VCRTC_DP_BSA_ROW,
	VCRTC_DP_BSA_DOT,
	VCRTC_DP_WIDTH,
	VCRTC_DP_HWW,
	VCRTC_DP_VWW,
	VCRTC_DP_HBW,
	VCRTC_DP_VBW,
	VCRTC_DP_SCREEN,
	VCRTC_DP_BEAM_X,
	VCRTC_DP_BEAM_Y,
	VCRTC_DP_NAMED,
};

#endif
