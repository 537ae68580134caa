// SPDX-License-Identifier: GPL-2.0-only
/* The exact engine's fetch buffers, its walk over a display cycle, and its model monitor. */
#include "chip/bus/arbiter.h"
#include "chip/bus/engine.h"
#include "chip/bus/shifter.h"

#define BLACK	0xff000000U

/*
 * The fetch buffer of one stream: a queue of words. Its positions are indices into the raster's
 * reads, which say where each word came from.
 */
struct fetch_buffer {
	u32 in;			/* the next word to arrive */
	u32 out;		/* the next word to be handed on */
	u32 from, to;		/* the addresses of the word that was handed on last */
	const u8 *word;		/* and its bytes */
	u32 pixel_from, pixel_to;	/* with a bus.width, the pixel that was shown last */
	u8 pixel[sizeof(u64)];
	u32 span;		/* the first span that the shifter has not finished */
};

struct vcrtc_engine {
	const struct vcrtc_frame *frame;
	struct vcrtc_row_sink sink;
	struct vcrtc_schedule *schedule;
	struct vcrtc_composer *kms;	/* samples KMS's planes */

	u8 order[VCRTC_SCREENS];	/* the active streams, from the bottom up */
	u32 stream_count;
	struct fetch_buffer buffer[VCRTC_SCREENS];
	u8 *words;			/* the storage of all the buffers */
	struct vcrtc_shifter shifter;

	u32 *raster;			/* the dots that the chip puts out */
	u32 *row;			/* a row of the monitor */
	s32 rows_done;
};

static void add_streams(struct vcrtc_engine *engine, unsigned int first, unsigned int end)
{
	for (; first < end; first++)
		if (engine->schedule->streams.active & BIT(first))
			engine->order[engine->stream_count++] = first;
}

static int init_engine(struct vcrtc_engine *engine)
{
	const struct vcrtc_frame *frame = engine->frame;
	const u32 width = frame->plan->layout.timing.hbw;
	const struct vcrtc_streams *streams;

	engine->schedule = vcrtc_schedule_create(frame->plan, true);
	if (!engine->schedule)
		return -ENOMEM;
	streams = &engine->schedule->streams;

	add_streams(engine, VCRTC_SCREEN_BASE, VCRTC_SCREEN_WINDOW1);
	add_streams(engine, VCRTC_SCREEN_OVERLAY, VCRTC_SCREEN_CURSOR);
	add_streams(engine, VCRTC_SCREEN_WINDOW1, VCRTC_SCREEN_OVERLAY);
	add_streams(engine, VCRTC_SCREEN_CURSOR, VCRTC_SCREENS);
	vcrtc_shifter_init(&engine->shifter, frame);

	engine->words = kvmalloc_array(streams->read_capacity, streams->max_word_size,
				       GFP_KERNEL_ACCOUNT);
	engine->raster = kvmalloc_array(width, sizeof(u32), GFP_KERNEL_ACCOUNT);
	engine->row = kvmalloc_array(width, sizeof(u32), GFP_KERNEL_ACCOUNT);
	engine->kms = vcrtc_composer_create_on(frame, vcrtc_path_get(0));
	return engine->words && engine->raster && engine->row && engine->kms ? 0 : -ENOMEM;
}

struct vcrtc_engine *vcrtc_engine_create(const struct vcrtc_frame *frame,
					 struct vcrtc_row_sink sink)
{
	struct vcrtc_engine *engine = kvzalloc(sizeof(*engine), GFP_KERNEL_ACCOUNT);

	if (!engine)
		return NULL;
	engine->frame = frame;
	engine->sink = sink;
	if (!init_engine(engine))
		return engine;
	vcrtc_engine_destroy(engine);
	return NULL;
}

void vcrtc_engine_destroy(struct vcrtc_engine *engine)
{
	if (!engine)
		return;
	vcrtc_composer_destroy(engine->kms);
	vcrtc_schedule_destroy(engine->schedule);
	kvfree(engine->words);
	kvfree(engine->raster);
	kvfree(engine->row);
	kvfree(engine);
}

const struct vcrtc_plan *vcrtc_engine_plan(const struct vcrtc_engine *engine)
{
	return engine->frame->plan;
}

struct vcrtc_schedule *vcrtc_engine_schedule(const struct vcrtc_engine *engine)
{
	return engine->schedule;
}

void vcrtc_engine_run(struct vcrtc_engine *engine)
{
	struct vcrtc_arbiter arbiter;

	if (engine->rows_done)
		return;
	vcrtc_arbiter_start_raster(&arbiter, engine->schedule, 0);
	vcrtc_arbiter_attach(&arbiter, engine);
	while (arbiter.engine)
		vcrtc_arbiter_next_raster(&arbiter);
}

static void fill_black(u32 *dots, s32 count)
{
	while (count-- > 0)
		*dots++ = BLACK;
}

void vcrtc_engine_begin_raster(struct vcrtc_engine *engine)
{
	u32 n;

	for (n = 0; n < engine->stream_count; n++) {
		const struct vcrtc_stream *stream =
			&engine->schedule->streams.stream[engine->order[n]];

		engine->buffer[engine->order[n]] = (struct fetch_buffer){
			.in = stream->first_read,
			.out = stream->first_read,
			.span = stream->first_span,
		};
	}
	fill_black(engine->raster, engine->frame->plan->layout.timing.hbw);
}

static u8 *word_storage(const struct vcrtc_engine *engine, u32 position)
{
	return engine->words + (size_t)position * engine->schedule->streams.max_word_size;
}

const u8 *vcrtc_engine_read(struct vcrtc_engine *engine, unsigned int stream,
			    const struct vcrtc_word_read *read)
{
	return memcpy(word_storage(engine, engine->buffer[stream].in++),
		      engine->frame->memory + read->address, read->size);
}

u32 vcrtc_engine_level(const struct vcrtc_engine *engine, unsigned int stream)
{
	return engine->buffer[stream].in - engine->buffer[stream].out;
}

/* Hand the oldest word of @buffer on to the shifter. */
static void hand_on(const struct vcrtc_engine *engine, struct fetch_buffer *buffer)
{
	const struct vcrtc_word_read *read = &engine->schedule->streams.read[buffer->out];

	buffer->word = word_storage(engine, buffer->out++);
	buffer->from = read->address;
	buffer->to = read->address + read->size;
}

/*
 * Under bus.width = auto, each word is for the dots from its own up to those of the next word.
 * Hand on the word for dot @x, and return where its dots end, or @limit if that is earlier.
 */
static s32 take_word_for_dot(const struct vcrtc_engine *engine, struct fetch_buffer *buffer, s32 x,
			     s32 limit)
{
	const struct vcrtc_word_read *read = engine->schedule->streams.read;

	if (buffer->out < buffer->in && read[buffer->out].x <= x)
		hand_on(engine, buffer);
	return buffer->out < buffer->in ? min_t(s32, limit, read[buffer->out].x) : limit;
}

/* Load the bytes at addresses @from to @to into the shift register. Returns false on underrun. */
static bool load_shifter(struct vcrtc_engine *engine, struct fetch_buffer *buffer, u32 from, u32 to)
{
	u8 *bytes = engine->shifter.bytes;

	if (from == buffer->pixel_from && to >= buffer->pixel_to) {
		memcpy(bytes, buffer->pixel, sizeof(buffer->pixel));
		bytes += buffer->pixel_to - from;
		from = buffer->pixel_to;
	}
	while (from < to) {
		u32 count;

		if (from < buffer->from || from >= buffer->to) {
			if (buffer->out == buffer->in)
				return false;
			hand_on(engine, buffer);
			continue;
		}
		count = min(to, buffer->to) - from;
		memcpy(bytes, buffer->word + (from - buffer->from), count);
		bytes += count;
		from += count;
	}
	return true;
}

/* Show dots @x to @end of a span that is in the refresh memory. */
static void shift_memory(struct vcrtc_engine *engine, struct fetch_buffer *buffer,
			 const struct vcrtc_stream_span *span, s32 x, s32 end)
{
	const struct vcrtc_layer *layer = &engine->schedule->streams.layer[span->span.layer];
	const bool fixed_width = engine->frame->plan->regs->bus.width;
	struct vcrtc_pixel_run run;
	u32 from, to;

	for (; x < end; x += run.dots) {
		s32 limit = fixed_width ? end : take_word_for_dot(engine, buffer, x, end);

		run = vcrtc_pixel_run_at(layer, &span->span, x, limit);
		vcrtc_pixel_run_bytes(layer, span, run, &from, &to);
		if (!load_shifter(engine, buffer, from, to))
			continue;
		vcrtc_shift_run(&engine->shifter, layer, span, run, engine->raster + x);
		if (fixed_width) {
			vcrtc_pixel_run_bytes(layer, span, vcrtc_last_pixel(run),
					      &buffer->pixel_from, &buffer->pixel_to);
			memcpy(buffer->pixel, engine->shifter.bytes + (buffer->pixel_from - from),
			       sizeof(buffer->pixel));
		}
	}
}

/* Show dots @x to @end of a span that is black, or whose pixels are in a KMS plane. */
static void shift_other(struct vcrtc_engine *engine, const struct vcrtc_span *span, s32 x, s32 end)
{
	struct vcrtc_span part = *span;

	if (span->layer == VCRTC_LAYER_BLACK) {
		fill_black(engine->raster + x, end - x);
	} else if (engine->frame->plan->layers & BIT(span->layer)) {
		/* The composer cannot sample a plane that is hidden everywhere, and need not. */
		part.dot += x - span->x0;
		part.x0 = x;
		part.x1 = end;
		vcrtc_compose_kms_span(engine->kms, &part, engine->raster);
	}
}

static void shift_stream(struct vcrtc_engine *engine, unsigned int stream, s32 x0, s32 x1)
{
	const struct vcrtc_streams *streams = &engine->schedule->streams;
	struct fetch_buffer *buffer = &engine->buffer[stream];

	for (; buffer->span < streams->stream[stream].end_span; buffer->span++) {
		const struct vcrtc_stream_span *span = &streams->span[buffer->span];
		const s32 x = max(x0, span->span.x0), end = min(x1, span->span.x1);

		if (x >= x1)
			return;
		if (streams->layer[span->span.layer].format)
			shift_memory(engine, buffer, span, x, end);
		else
			shift_other(engine, &span->span, x, end);
		if (span->span.x1 > x1)
			return;
	}
}

void vcrtc_engine_shift(struct vcrtc_engine *engine, u32 cycle)
{
	const u32 dots = engine->schedule->grid.dots;
	u32 n;

	for (n = 0; n < engine->stream_count; n++)
		shift_stream(engine, engine->order[n], cycle * dots, (cycle + 1) * dots);
}

/* Put out black rows up to, but not including, row @end of the monitor. */
static void put_black_rows(struct vcrtc_engine *engine, s32 end)
{
	if (engine->rows_done < end)
		fill_black(engine->row, engine->frame->plan->layout.timing.hbw);
	for (; engine->rows_done < end; engine->rows_done++) {
		engine->sink.row(engine->sink.context, engine->rows_done, engine->row);
		cond_resched();
	}
}

/* Put out the raster as the monitor's next row, moved @late dots to the left. */
static void put_row(struct vcrtc_engine *engine, s32 late)
{
	const s32 width = engine->frame->plan->layout.timing.hbw, kept = width - abs(late);

	if (late) {
		fill_black(engine->row, width);
		if (kept > 0)
			memcpy(engine->row + max(-late, 0), engine->raster + max(late, 0),
			       kept * sizeof(u32));
	}
	engine->sink.row(engine->sink.context, engine->rows_done++,
			 late ? engine->row : engine->raster);
}

void vcrtc_engine_end_raster(struct vcrtc_engine *engine)
{
	static const struct vcrtc_sync on_time = { .locked = true };
	const struct vcrtc_plan *plan = engine->frame->plan;
	const struct vcrtc_run *base = plan->gate[VCRTC_SCREEN_BASE];
	const struct vcrtc_sync *sync = base ? &base->sync : &on_time;
	const s32 raster = engine->schedule->raster, height = plan->layout.timing.vbw;
	const s32 y = raster - sync->late_rasters;

	if (sync->locked && y >= 0 && y < height) {
		vcrtc_compose_colour(engine->kms, engine->raster);
		put_black_rows(engine, y);
		put_row(engine, sync->late_dots ? sync->late_dots[raster] : 0);
	}
	if (raster == height - 1)
		put_black_rows(engine, height);
}
