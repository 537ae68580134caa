// SPDX-License-Identifier: GPL-2.0-only
/* Paced drawing's side of the bus: it waits for a slot for each word, and stores staged words. */
#include "chip/draw/pen.h"

/* The cost of moving the beam through a raster, as the equivalent number of pixels. */
#define RASTER_WORK	128

/* One word of the memory. */
struct word {
	u32 address, size;
	u32 number;		/* its address in words, which gives its bank */
};

void vcrtc_pen_init_words(struct vcrtc_pen *pen)
{
	const u32 bits = pen->surface.format->bits, cell_dots = BIT(pen->surface.cell_shift);
	const struct vcrtc_bus *bus = &pen->regs->bus;

	pen->word_size = vcrtc_word_size(bus, bits, cell_dots);

	/* Under auto, a word that ends inside a pixel or a byte overlaps the next. */
	pen->successive_banks = bus->banks == 1 || bus->width ||
				8 * pen->word_size * bus->fetches * cell_dots == bus->dots * bits;
}

u8 *vcrtc_pen_stage(struct vcrtc_pen *pen, s32 y, s32 x0, s32 x1)
{
	const u32 bits = pen->surface.format->bits;
	const u32 first = (u64)x0 * bits / 8, size = ((u64)x1 * bits + 7) / 8 - first;
	u8 *row = vcrtc_surface_row(&pen->surface, y);

	if (!pen->staging)
		pen->staging = kvmalloc(VCRTC_PEN_CHUNK / 8 * bits + 1, GFP_KERNEL_ACCOUNT);
	if (!pen->staging) {
		pen->error = -ENOMEM;
		return row;
	}
	pen->staged.bytes = memcpy(pen->staging, row + first, size);
	pen->staged.from = row + first - pen->host->memory;
	pen->staged.to = pen->staged.from + size;
	return pen->staging - first;
}

/* Find word @n of row @y, as vcrtc_pen_words() numbers it. The memory's end may cut it short. */
static struct word find_word(const struct vcrtc_pen *pen, s32 y, u64 n)
{
	const struct vcrtc_format *format = pen->surface.format;
	const u32 shift = pen->surface.cell_shift, size = pen->word_size;
	const struct vcrtc_bus *bus = &pen->regs->bus;
	u64 from = n * size, to = from + size;

	if (!bus->width) {
		const u64 row = pen->source->start + (u64)y * pen->surface.pitch;
		const u64 first_dot = div_u64(n * bus->dots + bus->fetches - 1, bus->fetches);
		const u64 last_dot = div_u64((n + 1) * bus->dots - 1, bus->fetches);

		from = row + (first_dot >> shift) * format->bits / 8;
		to = row + (((last_dot >> shift) + 1) * format->bits + 7) / 8;
	}
	to = min_t(u64, to, pen->regs->config.memory_size);
	return (struct word){ from, to - from, (u32)from / size };
}

/*
 * Move the beam on until drawing has a slot, for @word and perhaps the @count - 1 words after it.
 * Return the number of slots given. That is all of them if pacing has ended meanwhile.
 */
static u32 wait_for_slot(struct vcrtc_pen *pen, enum vcrtc_bus_op op, u32 word, u32 count)
{
	struct vcrtc_draw_host *host = pen->host;
	struct vcrtc_arbiter *arbiter;
	u32 rasters = 0, given;

	while ((arbiter = host->arbiter) && !pen->error) {
		const struct vcrtc_plan *plan = arbiter->own->plan;

		given = vcrtc_arbiter_draw(arbiter, op, word, count);
		host->counters.stretches += arbiter->stretches;
		arbiter->stretches = 0;
		if (given)
			return given;

		/* After this many frames, refresh has been through all its positions. */
		if (++rasters > (plan->regs->bus.banks + 1) * plan->layout.timing.vc) {
			pen->error = -EBUSY;
			break;
		}
		vcrtc_arbiter_next_raster(arbiter);
		if (!arbiter->raster || arbiter->raster == plan->layout.timing.vbw)
			vcrtc_pen_pause(pen);
		else
			vcrtc_pen_add_work(pen, RASTER_WORK);
	}
	return count;
}

/* Store the staged bytes that lie before address @end. */
static void store_staged(struct vcrtc_pen *pen, u32 end)
{
	struct vcrtc_staged_bytes *staged = &pen->staged;
	const u32 size = clamp(end, staged->from, staged->to) - staged->from;

	memcpy(pen->host->memory + staged->from, staged->bytes, size);
	staged->bytes += size;
	staged->from += size;
}

void vcrtc_pen_take_slots(struct vcrtc_pen *pen, enum vcrtc_bus_op op, s32 y,
			  struct vcrtc_words words)
{
	struct vcrtc_draw_host *host = pen->host;

	while (words.count && !pen->error) {
		const struct word word = find_word(pen, y, words.first);
		const u32 wanted = pen->successive_banks ? words.count : 1;
		const u32 given = wait_for_slot(pen, op, word.number, wanted);
		struct word last = word;

		if (pen->error)
			return;
		words.first += given;
		words.count -= given;
		if (op == VCRTC_BUS_WRITE && pen->staged.bytes) {
			if (given > 1)
				last = find_word(pen, y, words.first - 1);
			store_staged(pen, last.address + last.size);
		}
		if (host->arbiter)
			vcrtc_arbiter_report(host->arbiter, op, word.number, word.address,
					     host->memory + word.address, word.size);
	}
}

void vcrtc_pen_take_mask_slot(struct vcrtc_pen *pen)
{
	wait_for_slot(pen, VCRTC_BUS_MASK, 0, 1);
	if (pen->host->arbiter && !pen->error)
		vcrtc_arbiter_report(pen->host->arbiter, VCRTC_BUS_MASK, 0, 0, &pen->mask, 1);
}
