// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the spans that each stream fetches on a raster, from the display processor's tracks. For
 * the base screen, the lattice first chooses the track, and so the start address, of each block.
 */
#include "chip/bus/grid.h"
#include "chip/bus/stream.h"
#include "chip/registers/lattice.h"

static bool is_superimposed(const struct vcrtc_plan *plan)
{
	return plan->regs->bus.access == VCRTC_ACCESS_SUPERIMPOSED;
}

static void init_layers(struct vcrtc_streams *streams)
{
	const struct vcrtc_regs *regs = streams->plan->regs;
	unsigned int n;

	for (n = 0; n < ARRAY_SIZE(streams->layer); n++) {
		struct vcrtc_layer *layer = &streams->layer[n];

		layer->zoom = n < VCRTC_SOURCES ? regs->source[n].zoom : 1;
		layer->wrap_x = n < VCRTC_SOURCES ? regs->source[n].wrap_x : 0;
		if (!n || n >= VCRTC_SOURCES)
			continue;
		layer->format = vcrtc_format_find(regs->source[n].format);
		layer->cell_shift = layer->format->kind == VCRTC_KIND_TEXT ? 3 : 0;
		layer->word_size = vcrtc_word_size(&regs->bus, layer->format->bits,
						   BIT(layer->cell_shift));
		layer->font = vcrtc_regs_font(regs, n);
		streams->max_word_size = max(streams->max_word_size, layer->word_size);
	}
	if (!regs->bus.width)
		streams->max_word_size += VCRTC_UNALIGNED_BYTES;
}

/* Return the most spans that any raster of @bands has. */
static u32 most_spans(const struct vcrtc_bands *bands)
{
	u32 most = 0, n;

	for (n = 0; n < bands->band_count; n++)
		most = max(most, bands->band[n].count);
	return most;
}

/* Return the run that says where a window or a plane is shown, or NULL if it is off. */
static const struct vcrtc_run *shown_run(const struct vcrtc_plan *plan, unsigned int screen)
{
	if (!plan->gate[screen] || plan->black_screens & BIT(screen))
		return plan->gate[screen];
	return plan->track[screen];
}

/* Choose the active streams, and return the most spans that they can have on a raster. */
static u32 find_streams(struct vcrtc_streams *streams)
{
	const struct vcrtc_plan *plan = streams->plan;
	unsigned int n;
	u32 spans = 0;

	streams->active = BIT(VCRTC_SCREEN_BASE);
	if (!is_superimposed(plan))
		return most_spans(&plan->bands);

	for (n = 0; n < VCRTC_SOURCES; n++)
		if (plan->base_track[n])
			spans = max(spans, most_spans(&plan->base_track[n]->bands));
	spans *= plan->regs->lattice.column_count + 1;

	for (n = VCRTC_SCREEN_WINDOW1; n < VCRTC_SCREENS; n++) {
		if (!shown_run(plan, n))
			continue;
		streams->active |= BIT(n);
		spans += most_spans(&shown_run(plan, n)->bands);
	}
	return spans;
}

int vcrtc_streams_init(struct vcrtc_streams *streams, const struct vcrtc_plan *plan, u32 slots)
{
	const struct vcrtc_bus *bus = &plan->regs->bus;
	u32 spans;

	streams->plan = plan;
	init_layers(streams);
	spans = find_streams(streams);

	streams->fetch_capacity = slots;
	streams->read_capacity = slots;
	if (!bus->width) {
		streams->fetch_capacity = hweight32(streams->active) * bus->fetches *
					  DIV_ROUND_UP(plan->layout.timing.hbw, bus->dots);
		/* Within a fetch, a span reads one word, and a second one if it wraps. */
		streams->read_capacity = 2 * (streams->fetch_capacity + spans);
	}

	streams->span = kvmalloc_array(spans + 1, sizeof(*streams->span), GFP_KERNEL_ACCOUNT);
	streams->fetch = kvmalloc_array(streams->fetch_capacity, sizeof(*streams->fetch),
					GFP_KERNEL_ACCOUNT);
	streams->read = kvmalloc_array(streams->read_capacity, sizeof(*streams->read),
				       GFP_KERNEL_ACCOUNT);
	return streams->span && streams->fetch && streams->read ? 0 : -ENOMEM;
}

void vcrtc_streams_free(struct vcrtc_streams *streams)
{
	kvfree(streams->span);
	kvfree(streams->fetch);
	kvfree(streams->read);
}

/* Turn the row of a span's logical address into a row of pixels, and that into an address. */
static void locate_row(const struct vcrtc_streams *streams, struct vcrtc_stream_span *span)
{
	const struct vcrtc_layer *layer = &streams->layer[span->span.layer];
	const struct vcrtc_source *source;
	s32 row;

	if (span->span.layer >= VCRTC_SOURCES)
		return;
	source = &streams->plan->regs->source[span->span.layer];
	span->y = vcrtc_div_floor(span->span.row, source->zoom);
	if (source->wrap_y)
		span->y = vcrtc_mod_floor(span->y, source->wrap_y);
	row = layer->cell_shift ? vcrtc_div_floor(span->y, layer->font.height) : span->y;
	span->row_address = source->start + (s64)row * source->pitch;
}

/*
 * Append the raster's spans of @bands, clipped to @x0 and @x1. They take their screen, layer and
 * mix from @like, unless that is NULL.
 */
static void add_spans(struct vcrtc_streams *streams, const struct vcrtc_bands *bands, u32 *cursor,
		      s32 x0, s32 x1, const struct vcrtc_span *like)
{
	s32 until = S32_MAX;
	const struct vcrtc_band *band = vcrtc_bands_at(bands, cursor, streams->raster, &until);
	u32 n;

	for (n = 0; band && n < band->count; n++) {
		struct vcrtc_stream_span *added = &streams->span[streams->span_count];

		if (!vcrtc_span_clip(&added->span, &bands->span[band->first + n], band,
				     streams->raster, x0, x1))
			continue;
		if (like) {
			added->span.screen = like->screen;
			added->span.layer = like->layer;
			added->span.mix = like->mix;
		}
		locate_row(streams, added);
		streams->span_count++;
	}
}

static void add_blocks(struct vcrtc_streams *streams)
{
	const struct vcrtc_plan *plan = streams->plan;
	const struct vcrtc_lattice *lattice = &plan->regs->lattice;
	const s32 cuts = lattice->column_count, width = plan->layout.timing.hbw;
	s32 row = 0, column;

	while (row < lattice->row_count && lattice->rows[row] <= streams->raster)
		row++;

	for (column = 0; column <= cuts; column++) {
		const s32 block = row * (cuts + 1) + column;
		const struct vcrtc_span like = { .layer = lattice->blocks[block] };

		if (!vcrtc_plan_block_is_black(plan, block))
			add_spans(streams, &plan->base_track[like.layer]->bands,
				  &streams->base_cursor[like.layer],
				  vcrtc_cut(lattice->columns, cuts, column, width),
				  vcrtc_cut(lattice->columns, cuts, column + 1, width), &like);
	}
}

static void add_screen(struct vcrtc_streams *streams, unsigned int screen)
{
	const struct vcrtc_plan *plan = streams->plan;
	struct vcrtc_span like = { .screen = screen, .layer = VCRTC_LAYER_BLACK };

	if (!(plan->black_screens & BIT(screen))) {
		like.layer = vcrtc_plan_layer(plan, screen);
		like.mix = vcrtc_plan_mix(plan, screen);
	}
	add_spans(streams, &shown_run(plan, screen)->bands, &streams->cursor[screen], 0,
		  plan->layout.timing.hbw, &like);
}

void vcrtc_streams_find_spans(struct vcrtc_streams *streams, s32 raster)
{
	const struct vcrtc_plan *plan = streams->plan;
	u32 active;

	if (raster < streams->raster) {
		memset(streams->cursor, 0, sizeof(streams->cursor));
		memset(streams->base_cursor, 0, sizeof(streams->base_cursor));
	}
	streams->raster = raster;
	streams->span_count = 0;

	for (active = streams->active; active; active &= active - 1) {
		const unsigned int n = __ffs(active);

		streams->stream[n].first_span = streams->span_count;
		if (!is_superimposed(plan))
			add_spans(streams, &plan->bands, streams->cursor, 0,
				  plan->layout.timing.hbw, NULL);
		else if (n != VCRTC_SCREEN_BASE)
			add_screen(streams, n);
		else if (raster < plan->layout.timing.vbw)
			add_blocks(streams);
		streams->stream[n].end_span = streams->span_count;
	}
}
