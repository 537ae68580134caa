/* SPDX-License-Identifier: GPL-2.0-only */
/* The arbiter, which moves the beam through the slots and gives drawing its share. */
#ifndef VCRTC_CHIP_BUS_ARBITER_H
#define VCRTC_CHIP_BUS_ARBITER_H

#include "chip/bus/schedule.h"

/**
 * DOC: The arbiter
 *
 * The *beam* is the arbiter's position: a frame, a raster and a slot. Whoever owns the arbiter
 * moves the beam, by asking for drawing's next slot or by going on to the next raster. If an
 * exact engine is attached, it makes each display fetch that the beam passes, and shifts out each
 * display cycle that ends. So drawing and the display act in the order of their slots.
 *
 * Drawing gets the next slot that the display has not taken, provided that its word's bank is free
 * in that memory cycle. Otherwise it is *stretched*: it waits, and the slot is lost. A write also
 * waits until a read or a mask setting before it has ended.
 */

struct vcrtc_engine;

/**
 * enum vcrtc_bus_op - what happens in a slot
 * @VCRTC_BUS_READ: a word is read
 * @VCRTC_BUS_WRITE: a word is written
 * @VCRTC_BUS_MASK: the glyph writer's bit mask is set, which needs no bank
 * @VCRTC_BUS_REFRESHED: a bank is refreshed, which needs no slot
 * @VCRTC_BUS_FETCH: the display takes the slot. Its reads, if any, are reported next.
 * @VCRTC_BUS_STRETCH: drawing loses the slot, because its bank is busy
 * @VCRTC_BUS_BUFFER: at the end of the slot, the level of a fetch buffer has changed
 */
enum vcrtc_bus_op {
	VCRTC_BUS_READ,
	VCRTC_BUS_WRITE,
	VCRTC_BUS_MASK,
	VCRTC_BUS_REFRESHED,
	VCRTC_BUS_FETCH,
	VCRTC_BUS_STRETCH,
	VCRTC_BUS_BUFFER,
};

/* An event's owner is the number of a screen, or one of these. */
#define VCRTC_OWNER_DRAW	VCRTC_SCREENS
#define VCRTC_OWNER_REFRESH	(VCRTC_SCREENS + 1)

#define VCRTC_NO_BANK		(-1)

/**
 * struct vcrtc_bus_event - something that a probe sees
 * @op: what happened
 * @owner: who did it. For %VCRTC_BUS_BUFFER it is the stream: the screen under superimposed
 *	access, and otherwise 0.
 * @slot: the slot of the beam's raster
 * @bank: the bank that is held for the memory cycle of @slot, or %VCRTC_NO_BANK
 * @shared: under ``bus.width = auto``, other reads or refreshes with this flag may hold the same
 *	bank in the same memory cycle. They then divide its time equally.
 * @address: the first byte of the word
 * @size: the size of the word in bytes; for %VCRTC_BUS_BUFFER, the number of words that wait
 * @data: the word or the mask after the access, valid during the call. It is NULL for a display
 *	read while no engine is attached.
 */
struct vcrtc_bus_event {
	enum vcrtc_bus_op op;
	u32 owner;
	u32 slot;
	s32 bank;
	bool shared;
	u32 address, size;
	const u8 *data;
};

struct vcrtc_arbiter;

/**
 * struct vcrtc_bus_probe - callbacks that trace the bus
 * @event: called for each event, in the order of the slots. Refreshes come last in a raster.
 * @raster_done: called after the last event of a raster, before the beam moves on
 */
struct vcrtc_bus_probe {
	void (*event)(struct vcrtc_bus_probe *probe, const struct vcrtc_bus_event *event);
	void (*raster_done)(struct vcrtc_bus_probe *probe, const struct vcrtc_arbiter *arbiter);
};

/**
 * struct vcrtc_arbiter - the beam, and drawing's use of the current memory cycle
 * @own: the schedule that the arbiter was started with
 * @schedule: the schedule of the beam's raster: @own, or that of @engine
 * @engine: the attached engine, or NULL
 * @probe: the probe, or NULL. The owner sets it, and needs a schedule that has addresses.
 * @frame: the number of the frame modulo the number of banks, which is all that refresh needs
 * @raster: the raster, counted from the first displayed one
 * @slot: the first slot that the beam has not passed
 * @raster_time: when the raster's first displayed dot comes. Times count from the arbiter's
 *	start, in the unit of vcrtc_slot_time().
 * @time: when drawing's last access ends, or the raster begins if that is later
 * @memory_cycle: the memory cycle that @held and @write_waits describe
 * @held: a bit for each bank that drawing holds
 * @write_waits: drawing has made a read or a mask setting
 * @stretched: the display cycle of this raster in which drawing was last stretched
 * @stretches: counts the display cycles in which drawing was stretched. The owner may clear it.
 *
 * An arbiter belongs to one caller, and has no lock. It owns no memory.
 */
struct vcrtc_arbiter {
	struct vcrtc_schedule *own, *schedule;
	struct vcrtc_engine *engine;
	struct vcrtc_bus_probe *probe;

	u32 frame;
	s32 raster;
	u32 slot;
	s64 raster_time, time;

	u32 memory_cycle;
	u32 held;
	bool write_waits;
	u32 stretched;
	u64 stretches;
};

/**
 * vcrtc_arbiter_start() - start an arbiter at a given position of the beam
 * @arbiter: the arbiter to initialise
 * @schedule: a schedule, which must have addresses if drawing is to use several banks
 * @frame: the number of a frame
 * @dots: the position, in dots from that frame's first displayed dot. It may be negative.
 *
 * The beam moves on to the next display cycle, unless one begins at @dots.
 *
 * Context: May sleep.
 */
void vcrtc_arbiter_start(struct vcrtc_arbiter *arbiter, struct vcrtc_schedule *schedule, u64 frame,
			 s64 dots);

/**
 * vcrtc_arbiter_start_raster() - start an arbiter in the blanking before a raster
 * @arbiter: the arbiter to initialise
 * @schedule: as for vcrtc_arbiter_start()
 * @raster: the raster, counted from the first displayed one of frame 0. It may be negative.
 *
 * Times then count from the first displayed dot of frame 0.
 *
 * Context: May sleep.
 */
void vcrtc_arbiter_start_raster(struct vcrtc_arbiter *arbiter, struct vcrtc_schedule *schedule,
				s32 raster);

/**
 * vcrtc_arbiter_attach() - let an exact engine follow the beam through one picture
 * @arbiter: an arbiter whose beam has just entered raster 0
 * @engine: an engine that has not run. Its plan must have the arbiter's timing and bus registers.
 *
 * The arbiter lets go of the engine when the beam leaves the last displayed raster.
 *
 * Context: May sleep.
 */
void vcrtc_arbiter_attach(struct vcrtc_arbiter *arbiter, struct vcrtc_engine *engine);

/**
 * vcrtc_arbiter_pass() - move the beam along its raster, with no drawing
 * @arbiter: the arbiter
 * @slot: the first slot that is not passed. It must not be before the beam.
 */
void vcrtc_arbiter_pass(struct vcrtc_arbiter *arbiter, u32 slot);

/**
 * vcrtc_arbiter_next_raster() - pass the rest of the raster, and enter the next
 * @arbiter: the arbiter
 *
 * Context: May sleep.
 */
void vcrtc_arbiter_next_raster(struct vcrtc_arbiter *arbiter);

/**
 * vcrtc_arbiter_draw() - move the beam on until drawing has been given a slot
 * @arbiter: the arbiter
 * @op: %VCRTC_BUS_READ, %VCRTC_BUS_WRITE or %VCRTC_BUS_MASK
 * @word: the address of the word, in words
 * @count: how many words drawing wants in a row. With several banks, their addresses must be
 *	successive. While an engine or a probe is attached, each call gives only one slot.
 *
 * Return: the number of slots given, or 0 if the raster has none left. The caller must then go
 * on to the next raster, and ask again.
 */
u32 vcrtc_arbiter_draw(struct vcrtc_arbiter *arbiter, enum vcrtc_bus_op op, u32 word, u32 count);

/**
 * vcrtc_arbiter_report() - tell the probe, if any, what drawing did in the slot that it was given
 * @arbiter: the arbiter
 * @op: as for vcrtc_arbiter_draw()
 * @word: as for vcrtc_arbiter_draw()
 * @address: the first byte of the word
 * @data: the word or the mask, after the access
 * @size: the length of @data
 */
void vcrtc_arbiter_report(struct vcrtc_arbiter *arbiter, enum vcrtc_bus_op op, u32 word,
			  u32 address, const u8 *data, u32 size);

/**
 * vcrtc_arbiter_ns() - get the time that has passed on the modelled bus
 * @arbiter: the arbiter
 *
 * Return: &vcrtc_arbiter.time in nanoseconds, after rounding it down to a whole dot.
 */
u64 vcrtc_arbiter_ns(const struct vcrtc_arbiter *arbiter);

#endif
