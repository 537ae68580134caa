/* SPDX-License-Identifier: GPL-2.0-only */
/* How the time of a raster is divided into display cycles, slots and memory cycles. */
#ifndef VCRTC_CHIP_BUS_GRID_H
#define VCRTC_CHIP_BUS_GRID_H

#include "chip/registers/regs.h"

/**
 * DOC: Cycles and slots
 *
 * A raster is divided into *display cycles*, counted from its first displayed dot, and each
 * display cycle into *slots*. One access to the memory can be made for each slot.
 *
 * With several banks, a *memory cycle* lasts for several slots. The accesses of those slots run
 * side by side, each in a bank of its own, and each takes the whole memory cycle::
 *
 *     display cycle   |       -1      |       0       |       1       |
 *     slot            | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 |10 |11 |
 *     memory cycle    |   0   |   1   |   2   |   3   |   4   |   5   |     two banks
 *                         blanking    ^ the first displayed dot
 *
 * The bus counts horizontal blanking with the raster that follows it, because the display may
 * fetch its first words then. Slots and memory cycles are numbered from the start of that
 * blanking. A memory cycle always begins at the first displayed dot.
 */

/**
 * struct vcrtc_grid - the slots of a raster
 * @slots: slots in a display cycle
 * @hold: slots in a memory cycle: the number of banks, but no more than @slots
 * @dots: dots in a display cycle
 * @hc: dots in a raster. If @dots does not divide this, the cycle before the first displayed
 *	dot is short, and its slots are shorter in proportion.
 * @cycles: display cycles in a raster
 * @blank: how many of those have no displayed dot
 * @begin: the first slot of the raster's first whole memory cycle
 * @end: the slot after the memory cycle in which the display ends
 */
struct vcrtc_grid {
	u32 slots, hold;
	u32 dots, hc;
	u32 cycles, blank;
	u32 begin, end;
};

/**
 * vcrtc_grid_init() - divide a raster
 * @grid: receives the result
 * @bus: the bus registers
 * @timing: the timing
 */
void vcrtc_grid_init(struct vcrtc_grid *grid, const struct vcrtc_bus *bus,
		     const struct vcrtc_timing *timing);

/**
 * vcrtc_slot_time() - find when a slot begins
 * @grid: the grid
 * @slot: the slot, up to and including &vcrtc_grid.end
 *
 * Return: the time from the raster's first displayed dot, which is negative in blanking. The
 * unit is a dot divided by &vcrtc_grid.slots, so that the result is exact.
 */
s64 vcrtc_slot_time(const struct vcrtc_grid *grid, u32 slot);

/* Return the number of the memory cycle that contains @slot. */
static inline u32 vcrtc_memory_cycle_of(const struct vcrtc_grid *grid, u32 slot)
{
	return (slot - grid->begin) / grid->hold;
}

/* Return the first slot of memory cycle @number, or the raster's end if that comes earlier. */
static inline u32 vcrtc_memory_cycle_start(const struct vcrtc_grid *grid, u32 number)
{
	return min(grid->begin + number * grid->hold, grid->end);
}

/* Return the number of the first memory cycle that starts at or after @slot. */
static inline u32 vcrtc_memory_cycle_from(const struct vcrtc_grid *grid, u32 slot)
{
	return vcrtc_memory_cycle_of(grid, max(slot, grid->begin) + grid->hold - 1);
}

/* Return a mask of the first @count slots of a display cycle. */
static inline u64 vcrtc_first_slots(u32 count)
{
	return count ? ~0ULL >> (64 - count) : 0;
}

/**
 * vcrtc_word_size() - find the size of a memory word
 * @bus: the bus registers
 * @bits: the size of a pixel, or of a text cell
 * @cell_dots: 1, or the width of a text cell
 *
 * Return: bytes in a word. Under ``bus.width = auto``, that is enough for the dots of one fetch.
 */
static inline u32 vcrtc_word_size(const struct vcrtc_bus *bus, u32 bits, u32 cell_dots)
{
	if (bus->width)
		return bus->width / 8;
	return DIV_ROUND_UP(DIV_ROUND_UP((u32)bus->dots, bus->fetches * cell_dots) * bits, 8);
}

#endif
