// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applies a transaction to a copy of the registers, checks the rules that involve several
 * registers, and makes the plan. The writes to the refresh memory are a separate step.
 */
#include "chip/bus/bus.h"
#include "chip/format.h"
#include "chip/registers/edid_check.h"
#include "chip/registers/lattice.h"
#include "chip/registers/refusal.h"
#include "chip/registers/timing.h"
#include "chip/registers/transaction.h"

/* A long write to the refresh memory calls cond_resched() after this many bytes. */
#define STORE_CHUNK	0x100000

/* Make the plan for @regs with their own timing and no KMS planes. */
static struct vcrtc_plan *plan_without_kms(struct vcrtc_regs *regs, struct vcrtc_plan *old,
					   struct vcrtc_refusal *why)
{
	struct vcrtc_layout layout = { .timing = regs->timing };

	return vcrtc_plan_make(regs, &layout, old, VCRTC_FAULT_REGS, why);
}

struct vcrtc_plan *vcrtc_power_on(const struct vcrtc_config *config, struct vcrtc_refusal *why)
{
	int ret = vcrtc_timing_check(&config->reset_timing, why);
	struct vcrtc_regs *regs;
	struct vcrtc_plan *plan;

	if (ret)
		return ERR_PTR(ret);
	regs = vcrtc_regs_reset(config);
	if (!regs)
		return ERR_PTR(-ENOMEM);
	plan = plan_without_kms(regs, NULL, why);
	vcrtc_regs_put(regs);
	return plan;
}

/* Write the registers of the timing and the connector if @monitor is set, or else all others. */
static int write_regs(struct vcrtc_regs *regs, const struct vcrtc_transaction *transaction,
		      bool monitor, struct vcrtc_refusal *why)
{
	int ret = 0;
	u32 i;

	for (i = 0; !ret && i < transaction->reg_count; i++) {
		const u32 unit = VCRTC_REG_UNIT(transaction->regs[i].id);

		if ((unit == VCRTC_UNIT_TIMING || unit == VCRTC_UNIT_CONNECTOR) == monitor)
			ret = vcrtc_regs_write(regs, &transaction->regs[i], why);
		regs->timing_programmed |= unit == VCRTC_UNIT_TIMING;
	}
	return ret;
}

/* Check that a write to the refresh memory, contiguous or in rows, lies inside that memory. */
static int check_store(const struct vcrtc_blob *blob, u32 memory_size, struct vcrtc_refusal *why)
{
	u64 extent = blob->size;

	if (blob->index || (!blob->row_size && blob->pitch))
		return vcrtc_refuse_blob(why, VCRTC_BLOB_MEMORY,
					 "memory has no index, and a pitch only with a row size");
	if (blob->row_size > blob->pitch)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_MEMORY,
					 "rows of %u bytes are wider than the pitch, %u; it takes at least %u",
					 blob->row_size, blob->pitch, blob->row_size);
	if (blob->row_size && blob->size && blob->size <= memory_size) {
		u32 size = blob->size;

		if (size % blob->row_size)
			return vcrtc_refuse_blob(why, VCRTC_BLOB_MEMORY,
						 "%u bytes are not whole rows of %u", size,
						 blob->row_size);
		extent = (u64)(size / blob->row_size - 1) * blob->pitch + blob->row_size;
	}

	if (extent > memory_size)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_MEMORY,
					 "%llu bytes run past the memory's end: it holds %u",
					 extent, memory_size);
	if (blob->start > memory_size - extent)
		return vcrtc_refuse_blob(why, VCRTC_BLOB_MEMORY,
					 "%llu bytes from start %llu run past the memory's end, at %u; start takes 0 to %llu",
					 extent, blob->start, memory_size, memory_size - extent);
	return 0;
}

static int write_blobs(struct vcrtc_regs *regs, const struct vcrtc_transaction *transaction,
		       struct vcrtc_refusal *why)
{
	u32 i;

	for (i = 0; i < transaction->blob_count; i++) {
		const struct vcrtc_blob *blob = &transaction->blobs[i];
		int ret;

		if (blob->type == VCRTC_BLOB_MEMORY)
			ret = check_store(blob, regs->config.memory_size, why);
		else
			ret = vcrtc_regs_write_blob(regs, blob, vcrtc_blob_data(blob), why);
		if (ret == -EINVAL && why)
			why->item = i;
		if (ret)
			return ret;
	}
	return 0;
}

/*
 * The order matters. connector.edid_check decides whether an EDID is accepted, the EDID may decide
 * the timing, and a window's hws and vws are relative to the timing's back porches.
 */
int vcrtc_transaction_write(const struct vcrtc_transaction *transaction, struct vcrtc_regs *regs,
			    struct vcrtc_refusal *why)
{
	int ret = write_regs(regs, transaction, true, why) ?: write_blobs(regs, transaction, why);

	if (ret)
		return ret;
	if (transaction->reset_timing)
		regs->config.reset_timing = *transaction->reset_timing;
	if (!regs->timing_programmed && (transaction->blob_count || transaction->reset_timing))
		regs->timing = vcrtc_regs_default_timing(regs);
	return write_regs(regs, transaction, false, why);
}

/* The check cannot be turned on again while an EDID that would fail it is loaded. */
static int check_edid(const struct vcrtc_regs *regs, const struct vcrtc_regs *old,
		      struct vcrtc_refusal *why)
{
	if (!regs->edid || !regs->connector.edid_check || old->connector.edid_check)
		return 0;
	return vcrtc_edid_check_blob(regs->edid->data, regs->edid->size, why);
}

static int check_font_width(const struct vcrtc_regs *regs, u32 source, struct vcrtc_refusal *why)
{
	const u32 width = vcrtc_regs_font(regs, source).width;
	const struct vcrtc_format *format;

	if (width == VCRTC_GLYPH_WIDTH)
		return 0;
	format = vcrtc_format_find(regs->source[source].format);
	if (format->kind != VCRTC_KIND_TEXT)
		return 0;
	return vcrtc_refuse(why, VCRTC_REG(VCRTC_UNIT_SOURCE, source, VCRTC_SOURCE_FORMAT),
			    "the cells of %s are %d dots wide, and the font's glyphs are %u; draw such a font into pixels, in a format such as c1",
			    format->name, VCRTC_GLYPH_WIDTH, width);
}

static int check_pan(u32 reg, s32 pan, s32 wrap, struct vcrtc_refusal *why)
{
	if (wrap || (pan >= -VCRTC_MAX_PAN && pan <= VCRTC_MAX_PAN))
		return 0;
	return vcrtc_refuse(why, reg, "%d is out of range; without a wrap it takes %d to %d", pan,
			    -VCRTC_MAX_PAN, VCRTC_MAX_PAN);
}

static int check_sources(const struct vcrtc_regs *regs, struct vcrtc_refusal *why)
{
	int ret = 0;
	u32 i;

	for (i = 0; !ret && i < VCRTC_SOURCES; i++) {
		const struct vcrtc_source *source = &regs->source[i];

		if (source->start >= regs->config.memory_size)
			return vcrtc_refuse(why,
					    VCRTC_REG(VCRTC_UNIT_SOURCE, i, VCRTC_SOURCE_START),
					    "%d is past the memory's end; it takes 0 to %u",
					    source->start, regs->config.memory_size - 1);
		ret = check_pan(VCRTC_REG(VCRTC_UNIT_SOURCE, i, VCRTC_SOURCE_PAN_X), source->pan_x,
				source->wrap_x, why) ?:
		      check_pan(VCRTC_REG(VCRTC_UNIT_SOURCE, i, VCRTC_SOURCE_PAN_Y), source->pan_y,
				source->wrap_y, why) ?:
		      check_font_width(regs, i, why);
	}
	return ret;
}

/*
 * Check the lattice only if it or the screen's size has changed. Cuts that were accepted for a
 * DRM master's larger mode must not cause unrelated writes to be refused after that mode has
 * gone.
 */
static int check_lattice(const struct vcrtc_regs *regs, const struct vcrtc_regs *old,
			 const struct vcrtc_timing *master, struct vcrtc_refusal *why)
{
	s32 width = regs->timing.hbw, height = regs->timing.vbw;

	if (width == old->timing.hbw && height == old->timing.vbw &&
	    !memcmp(&regs->lattice, &old->lattice, sizeof(regs->lattice)))
		return 0;
	if (master) {
		width = max(width, master->hbw);
		height = max(height, master->vbw);
	}
	return vcrtc_lattice_check(&regs->lattice, width, height, why);
}

struct vcrtc_plan *vcrtc_transaction_check(const struct vcrtc_transaction *transaction,
					   struct vcrtc_plan *old,
					   const struct vcrtc_timing *master,
					   struct vcrtc_refusal *why)
{
	struct vcrtc_regs *regs;
	struct vcrtc_plan *plan;
	int ret;

	regs = transaction->reset ? vcrtc_regs_reset(&old->regs->config) :
				    vcrtc_regs_copy(old->regs);
	if (!regs)
		return ERR_PTR(-ENOMEM);

	ret = vcrtc_transaction_write(transaction, regs, why) ?:
	      vcrtc_timing_check(&regs->timing, why) ?:
	      check_sources(regs, why) ?:
	      vcrtc_bus_check(&regs->bus, why) ?:
	      check_edid(regs, old->regs, why) ?:
	      check_lattice(regs, old->regs, master, why);
	plan = ret ? ERR_PTR(ret) : plan_without_kms(regs, old, why);
	vcrtc_regs_put(regs);
	return plan;
}

/* Copy @size bytes from @data, or write zeros if @data is NULL. */
static void store(u8 *to, const u8 *data, size_t size)
{
	size_t done, chunk;

	for (done = 0; done < size; done += chunk) {
		chunk = min_t(size_t, size - done, STORE_CHUNK);
		if (data)
			memcpy(to + done, data + done, chunk);
		else
			memset(to + done, 0, chunk);
		cond_resched();
	}
}

void vcrtc_transaction_store(const struct vcrtc_transaction *transaction, u8 *memory, u32 size)
{
	u32 i;

	if (transaction->reset)
		store(memory, NULL, size);
	for (i = 0; i < transaction->blob_count; i++) {
		const struct vcrtc_blob *blob = &transaction->blobs[i];
		size_t row = blob->row_size ?: blob->size, at = blob->start, done;
		const u8 *data = vcrtc_blob_data(blob);

		if (blob->type != VCRTC_BLOB_MEMORY)
			continue;
		for (done = 0; done < blob->size; done += row, at += blob->pitch)
			store(memory + at, data + done, row);
	}
}
