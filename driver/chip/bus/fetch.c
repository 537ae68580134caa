// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lists the words that the display reads on a raster, and the slots that it asks for.
 *
 * With a bus.width, words lie at multiples of their size. A stream reads a word whenever the next
 * byte that it shows is not in the word that it read last, and each read takes a slot. The shifter
 * keeps the pixel that it is showing, so a pixel in two words is not read again for a later dot.
 *
 * Under bus.width = auto, a screen takes bus.fetches slots in each display cycle that its gate
 * touches. Each of those slots reads the bytes of its share of the dots, wherever they begin.
 */
#include "chip/bus/stream.h"
#include "chip/plan/planes.h"

/* The bytes that a stream has. The ends are exclusive. */
struct last_word {
	u32 from, to;			/* the word that it read last */
	u32 pixel_from, pixel_to;	/* with a bus.width, the pixel that it showed last */
};

/* The state while one stream is listed. */
struct lister {
	struct vcrtc_streams *streams;
	const struct vcrtc_bus *bus;
	struct vcrtc_cycle_demand *demand;
	unsigned int stream;
	const struct vcrtc_stream_span *span, *end;
	u32 cycle;
	struct last_word in_memory;
	struct last_word in_plane[VCRTC_PLANES];
};

static struct vcrtc_fetch *add_fetch(struct lister *list, unsigned int screen)
{
	struct vcrtc_streams *streams = list->streams;
	struct vcrtc_fetch *fetch = &streams->fetch[streams->fetch_count++];

	*fetch = (struct vcrtc_fetch){
		.first_read = streams->read_count,
		.cycle = list->cycle,
		.stream = list->stream,
		.screen = screen,
	};
	return fetch;
}

/* Add the word at @address to @fetch. A word that overhangs the memory is cut off there. */
static void add_read(struct lister *list, struct vcrtc_fetch *fetch, u32 address, u32 size, s32 x)
{
	struct vcrtc_streams *streams = list->streams;
	const struct vcrtc_span *span = &list->span->span;
	const u32 banks = list->bus->banks;
	u32 bank = banks > 1 ? address / streams->layer[span->layer].word_size % banks : 0;

	streams->read[streams->read_count++] = (struct vcrtc_word_read){
		.address = address,
		.size = min(size, streams->plan->regs->config.memory_size - address),
		.x = x,
		.bank = bank,
		.screen = span->screen,
	};
	fetch->reads++;
	fetch->banks |= BIT(bank);
}

/* Under bus.width = auto: make @fetch read the pixels of @run, which start at dot @x. */
static void read_run(struct lister *list, struct vcrtc_fetch *fetch, struct vcrtc_pixel_run run,
		     s32 x)
{
	const struct vcrtc_layer *layer = &list->streams->layer[list->span->span.layer];
	struct last_word *last = &list->in_memory;
	u32 from, to, offset;

	vcrtc_pixel_run_bytes(layer, list->span, run, &from, &to);
	if (fetch->reads && from >= last->from && to <= last->to)
		return;

	/*
	 * Words count from the start of the row, and each is in the bank of its first byte. Read a
	 * whole word if that holds all the pixels.
	 */
	offset = vcrtc_mod_floor(from - list->span->row_address, layer->word_size);
	if (offset <= from && to - from + offset <= layer->word_size)
		from -= offset;
	last->from = from;
	last->to = max(to, from + layer->word_size);
	add_read(list, fetch, from, last->to - from, x);
}

/* Under bus.width = auto: make @fetch read dots @x0 to @x1 (exclusive) of the stream. */
static void read_dots(struct lister *list, struct vcrtc_fetch *fetch, s32 x0, s32 x1)
{
	for (; list->span < list->end && list->span->span.x0 < x1; list->span++) {
		const struct vcrtc_span *span = &list->span->span;
		const struct vcrtc_layer *layer = &list->streams->layer[span->layer];
		s32 x = max(x0, span->x0), limit = min(x1, span->x1);

		while (layer->format && x < limit) {
			struct vcrtc_pixel_run run = vcrtc_pixel_run_at(layer, span, x, limit);

			read_run(list, fetch, run, x);
			x += run.dots;
		}
		if (span->x1 > x1)
			return;
	}
}

static void list_auto_width(struct lister *list)
{
	const struct vcrtc_bus *bus = list->bus;
	const u32 cycles = DIV_ROUND_UP(list->streams->plan->layout.timing.hbw, bus->dots);
	const u32 mine = bus->access == VCRTC_ACCESS_SUPERIMPOSED ? BIT(list->stream) : U32_MAX;

	for (list->cycle = 0; list->cycle < cycles; list->cycle++) {
		const u32 screens = list->demand[list->cycle].screens & mine;
		const s32 left = list->cycle * bus->dots;
		s32 n, x0 = left, x1;

		for (n = 1; screens && n <= bus->fetches; n++, x0 = x1) {
			x1 = left + (n < bus->fetches ? DIV_ROUND_UP(n * bus->dots, bus->fetches) :
							bus->dots);
			read_dots(list, add_fetch(list, __fls(screens)), x0, x1);
		}
	}
}

/* Return the index of the KMS plane that @layer shows, as for vcrtc_plane_at(). */
static unsigned int plane_of(unsigned int layer)
{
	return layer ? 1 + layer - VCRTC_LAYER_PLANE : 0;
}

/*
 * Find the bytes of a KMS plane's row that @run shows. The plane's buffer is outside the banks,
 * so only their number matters: the row's bits are taken to be spread evenly over its dots.
 */
static void find_plane_bytes(const struct lister *list, struct vcrtc_pixel_run run, u32 *from,
			     u32 *to)
{
	const struct vcrtc_layout *layout = &list->streams->plan->layout;
	const unsigned int plane = plane_of(list->span->span.layer);
	const struct vcrtc_rect *rect = plane ? &layout->plane[plane - 1].rect : &layout->primary;
	const u64 bits = layout->row_bits[plane];
	s64 x0 = run.first, x1;

	*from = 0;
	*to = 0;
	if (!plane) {
		if (list->span->y < rect->y || list->span->y >= rect->y + rect->height)
			return;
		x0 -= rect->x;
	}
	x1 = min_t(s64, x0 + run.count, rect->width);
	x0 = max_t(s64, x0, 0);
	if (x0 >= x1)
		return;
	*from = div_u64(x0 * bits, 8 * rect->width);
	*to = div_u64(x1 * bits + 8 * rect->width - 1, 8 * rect->width);
}

static void find_bytes(const struct lister *list, struct vcrtc_pixel_run run, u32 *from, u32 *to)
{
	const struct vcrtc_layer *layer = &list->streams->layer[list->span->span.layer];

	if (layer->format)
		vcrtc_pixel_run_bytes(layer, list->span, run, from, to);
	else
		find_plane_bytes(list, run, from, to);
}

/* With a bus.width: ask for a slot for each new word of @run, which starts at dot @x. */
static void fetch_run(struct lister *list, struct vcrtc_pixel_run run, s32 x)
{
	struct vcrtc_streams *streams = list->streams;
	const struct vcrtc_span *span = &list->span->span;
	const struct vcrtc_layer *layer = &streams->layer[span->layer];
	struct vcrtc_cycle_demand *demand = &list->demand[list->cycle];
	struct last_word *last = layer->format ? &list->in_memory :
						 &list->in_plane[plane_of(span->layer)];
	const u32 size = list->bus->width / 8;
	u32 from, to, words;

	find_bytes(list, run, &from, &to);
	if (from == last->pixel_from && to >= last->pixel_to)
		from = last->pixel_to;
	find_bytes(list, vcrtc_last_pixel(run), &last->pixel_from, &last->pixel_to);
	if (from >= last->from && from < last->to)
		from = last->to;
	if (from >= to)
		return;

	from -= from % size;
	words = DIV_ROUND_UP(to - from, size);
	last->to = from + words * size;
	last->from = last->to - size;
	demand->screens |= BIT(span->screen);
	demand->slots += words;
	streams->reads_planes |= !layer->format;

	/* After an overflow only the demand is counted, so that a refusal can name its peak. */
	if (!streams->overflow && words > streams->fetch_capacity - streams->fetch_count) {
		streams->overflow = true;
		streams->dropped.cycle = list->cycle;
		streams->dropped.layer = span->layer;
	}
	for (; !streams->overflow && words; words--, from += size) {
		struct vcrtc_fetch *fetch = add_fetch(list, span->screen);

		fetch->layer = span->layer;
		if (layer->format)
			add_read(list, fetch, from, size, x);
	}
}

static void list_fixed_width(struct lister *list)
{
	const s32 dots = list->bus->dots;

	for (; list->span < list->end; list->span++) {
		const struct vcrtc_span *span = &list->span->span;
		const struct vcrtc_layer *layer = &list->streams->layer[span->layer];
		struct vcrtc_pixel_run run;
		s32 x;

		if (span->layer == VCRTC_LAYER_BLACK)
			continue;
		for (x = span->x0; x < span->x1; x += run.dots) {
			list->cycle = x / dots;
			run = vcrtc_pixel_run_at(layer, span, x,
						 min_t(s32, span->x1, (list->cycle + 1) * dots));
			fetch_run(list, run, x);
		}
	}
}

void vcrtc_streams_list_fetches(struct vcrtc_streams *streams, struct vcrtc_cycle_demand *demand)
{
	u32 active;

	streams->fetch_count = 0;
	streams->read_count = 0;
	streams->overflow = false;
	streams->reads_planes = false;

	for (active = streams->active; active; active &= active - 1) {
		struct vcrtc_stream *stream = &streams->stream[__ffs(active)];
		struct lister list = {
			.streams = streams,
			.bus = &streams->plan->regs->bus,
			.demand = demand,
			.stream = __ffs(active),
			.span = &streams->span[stream->first_span],
			.end = &streams->span[stream->end_span],
		};

		stream->first_fetch = streams->fetch_count;
		stream->first_read = streams->read_count;
		if (list.bus->width)
			list_fixed_width(&list);
		else
			list_auto_width(&list);
		stream->end_fetch = streams->fetch_count;
	}
}
