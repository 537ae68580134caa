// SPDX-License-Identifier: GPL-2.0-only
/* Divides a raster into display cycles, slots and memory cycles. */
#include "chip/bus/grid.h"

void vcrtc_grid_init(struct vcrtc_grid *grid, const struct vcrtc_bus *bus,
		     const struct vcrtc_timing *timing)
{
	const u32 displayed = DIV_ROUND_UP(timing->hbw, bus->dots);
	u32 overhang;

	grid->slots = vcrtc_bus_slots(bus);
	grid->hold = min_t(u32, bus->banks, grid->slots);
	grid->dots = bus->dots;
	grid->hc = timing->hc;
	grid->cycles = DIV_ROUND_UP(timing->hc, bus->dots);
	grid->blank = grid->cycles - displayed;

	/*
	 * The display's last memory cycle may overhang into the next raster's blanking: 40 cycles
	 * of 16 slots with three banks end two slots short of a whole one. Memory cycles are
	 * aligned to the first displayed dot, so a few more slots after the overhang belong to
	 * none.
	 */
	overhang = grid->blank ? vcrtc_mod_floor(-(s32)(displayed * grid->slots), grid->hold) : 0;
	grid->end = grid->cycles * grid->slots + overhang;
	grid->begin = overhang + (grid->blank * grid->slots - overhang) % grid->hold;
}

s64 vcrtc_slot_time(const struct vcrtc_grid *grid, u32 slot)
{
	s32 cycle = slot / grid->slots - grid->blank;
	s32 rasters = vcrtc_div_floor(cycle, grid->cycles);
	u32 dot = (cycle - rasters * grid->cycles) * grid->dots;

	return ((s64)rasters * grid->hc + dot) * grid->slots +
	       slot % grid->slots * min(grid->dots, grid->hc - dot);
}
