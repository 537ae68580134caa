// SPDX-License-Identifier: GPL-2.0-only
/* Makes a whole frame: with the composer, shared among the CPUs, or with the exact engine. */
#include <linux/bitmap.h>
#include <linux/cpumask.h>
#include <linux/workqueue.h>

#include "chip/bus/engine.h"
#include "chip/compose/path.h"
#include "head/head.h"
#include "head/render.h"
#include "head/simd.h"
#include "head/trace.h"

/* With more CPUs than this, memory bandwidth is the limit. */
#define MAX_CPUS	8U
/* One CPU composes this many dots in the time that it takes to wake another. */
#define DOTS_PER_CPU	(256 * 1024)
/* CPUs take this many rasters at a time, so a slow CPU delays the frame by at most one strip. */
#define STRIP_RASTERS	32U
/* A target without a buffer gets this many rasters at a time, which stay in the cache. */
#define BOUNCE_RASTERS	4U

struct render_worker {
	struct work_struct work;
	struct vcrtc_render *render;
	struct vcrtc_composer *composer;
	void *bounce_buffer;		/* only for a target without a buffer */
};

/* Only @next_raster changes while the workers run. Worker 0 is the caller itself. */
struct vcrtc_render {
	struct vcrtc_head *head;
	struct vcrtc_frame frame;
	struct vcrtc_target target;
	const struct vcrtc_scanout *scanout;
	struct vcrtc_engine *engine;	/* if this is set, there are no workers */
	u64 *wide_row;			/* for the engine, if the target is deep */
	atomic_t next_raster;
	unsigned int worker_count;
	struct render_worker workers[];
};

static struct workqueue_struct *worker_wq;

int vcrtc_render_init(void)
{
	int ret = vcrtc_simd_init();

	if (ret)
		return ret;
	/* The writeback queue flushes this work, and has WQ_MEM_RECLAIM itself. */
	worker_wq = alloc_workqueue("vcrtc-compose", WQ_UNBOUND | WQ_MEM_RECLAIM, 0);
	return worker_wq ? 0 : -ENOMEM;
}

void vcrtc_render_exit(void)
{
	destroy_workqueue(worker_wq);
}

void vcrtc_frame_init(struct vcrtc_frame *frame, struct vcrtc_head *head,
		      const struct vcrtc_plan *plan, const struct vcrtc_planes *planes,
		      ktime_t time)
{
	*frame = (struct vcrtc_frame){
		.plan = plan,
		.memory = vcrtc_memory_bytes(&head->memory),
		.planes = planes,
		.blink_hidden = vcrtc_blink_is_hidden(time),
	};
}

static size_t row_size(const struct vcrtc_render *render)
{
	return render->frame.plan->layout.timing.hbw * vcrtc_depth_pixel_size(render->target.depth);
}

static void compose_to_buffer(const struct vcrtc_target *target, struct vcrtc_composer *composer,
			      u32 y, u32 end)
{
	u32 until = end;

	for (; y < end; y = until) {
		if (target->rows) {
			y = find_next_bit(target->rows, end, y);
			until = find_next_zero_bit(target->rows, end, y);
		}
		if (y < until)
			vcrtc_compose(composer, y, until, target->pixels + y * target->pitch,
				      target->pitch);
	}
}

static void compose_to_consumer(const struct render_worker *worker, u32 y, u32 end)
{
	const struct vcrtc_render *render = worker->render;
	u32 count;

	for (; y < end; y += count) {
		count = min(end - y, BOUNCE_RASTERS);
		vcrtc_compose(worker->composer, y, y + count, worker->bounce_buffer,
			      row_size(render));
		render->target.consume(render->target.context, y, count, worker->bounce_buffer);
	}
}

/* Take strips until none is left. A worker that starts late leaves its share to the others. */
static void compose_strips(struct render_worker *worker)
{
	struct vcrtc_render *render = worker->render;
	u32 height = render->frame.plan->layout.timing.vbw, y, end;

	while (!vcrtc_flip_is_given_back(render->head, render->scanout)) {
		y = atomic_fetch_add(STRIP_RASTERS, &render->next_raster);
		if (y >= height)
			break;
		end = min(y + STRIP_RASTERS, height);
		if (render->target.pixels)
			compose_to_buffer(&render->target, worker->composer, y, end);
		else
			compose_to_consumer(worker, y, end);
	}
}

static void worker_work(struct work_struct *work)
{
	compose_strips(container_of(work, struct render_worker, work));
}

static unsigned int count_workers(const struct vcrtc_timing *timing,
				  const struct vcrtc_target *target)
{
	u32 rows = target->rows ? bitmap_weight(target->rows, timing->vbw) : timing->vbw;

	return clamp(timing->hbw * rows / DOTS_PER_CPU, 1U, min(num_online_cpus(), MAX_CPUS));
}

static bool worker_init(struct render_worker *worker, struct vcrtc_render *render)
{
	worker->render = render;
	INIT_WORK(&worker->work, worker_work);
	if (!render->target.pixels) {
		worker->bounce_buffer = kvmalloc_array(BOUNCE_RASTERS, row_size(render),
						       GFP_KERNEL_ACCOUNT);
		if (!worker->bounce_buffer)
			return false;
	}
	worker->composer = vcrtc_composer_create_on(&render->frame, vcrtc_simd_path());
	if (!worker->composer)
		kvfree(worker->bounce_buffer);
	return worker->composer;
}

static bool create_workers(struct vcrtc_render *render, unsigned int wanted)
{
	render->frame.depth = render->target.depth;

	/* If memory is short, fewer workers will do. */
	while (render->worker_count < wanted &&
	       worker_init(&render->workers[render->worker_count], render))
		render->worker_count++;
	return render->worker_count;
}

/* The exact engine's dots have 8 bits a channel, and are widened for a deeper target. */
static void store_row(void *context, u32 y, const u32 *dots)
{
	const struct vcrtc_render *render = context;
	const struct vcrtc_target *target = &render->target;
	const u32 width = render->frame.plan->layout.timing.hbw, bpc = render->frame.bpc;
	const void *pixels = dots;

	if (target->depth != VCRTC_DEPTH_8) {
		vcrtc_general_path.widen(render->wide_row, dots, width, 0);
		if (target->depth == VCRTC_DEPTH_16 && bpc && bpc < 16)
			vcrtc_drop_bits_wide(render->wide_row, width, bpc);
		pixels = render->wide_row;
	}
	if (!target->pixels)
		target->consume(target->context, y, 1, pixels);
	else if (!target->rows || test_bit(y, target->rows))
		memcpy(target->pixels + y * target->pitch, pixels, row_size(render));
}

static bool create_engine(struct vcrtc_render *render)
{
	if (render->target.depth != VCRTC_DEPTH_8) {
		render->wide_row = kvmalloc(row_size(render), GFP_KERNEL_ACCOUNT);
		if (!render->wide_row)
			return false;
	}
	render->engine = vcrtc_engine_create(&render->frame,
					     (struct vcrtc_row_sink){ store_row, render });
	return render->engine;
}

struct vcrtc_render *vcrtc_render_create(struct vcrtc_head *head, const struct vcrtc_frame *frame,
					 const struct vcrtc_target *target)
{
	const struct vcrtc_plan *plan = frame->plan;
	unsigned int workers = plan->exact ? 0 : count_workers(&plan->layout.timing, target);
	struct vcrtc_render *render;

	render = kzalloc(struct_size(render, workers, workers), GFP_KERNEL_ACCOUNT);
	if (!render)
		return NULL;
	render->head = head;
	render->frame = *frame;
	render->target = *target;
	if (plan->exact ? create_engine(render) : create_workers(render, workers))
		return render;
	vcrtc_render_destroy(render);
	return NULL;
}

void vcrtc_render_destroy(struct vcrtc_render *render)
{
	unsigned int i;

	if (!render)
		return;
	for (i = 0; i < render->worker_count; i++) {
		vcrtc_composer_destroy(render->workers[i].composer);
		kvfree(render->workers[i].bounce_buffer);
	}
	vcrtc_engine_destroy(render->engine);
	kvfree(render->wide_row);
	kfree(render);
}

void vcrtc_render_with_drawing(struct vcrtc_render *render)
{
	if (render->engine)
		vcrtc_draw_race_offer(&render->head->draw_race, render->engine);
}

static void run_workers(struct vcrtc_render *render)
{
	unsigned int i;

	for (i = 1; i < render->worker_count; i++)
		queue_work(worker_wq, &render->workers[i].work);
	compose_strips(&render->workers[0]);
	for (i = 1; i < render->worker_count; i++)
		cancel_work_sync(&render->workers[i].work);
}

int vcrtc_render_run(struct vcrtc_render *render, const struct vcrtc_scanout *scanout, u64 number)
{
	const struct vcrtc_timing *timing = &render->frame.plan->layout.timing;
	struct vcrtc_head *head = render->head;
	ktime_t start = ktime_get();

	render->scanout = scanout;
	if (render->engine)
		vcrtc_engine_run(render->engine);
	else
		run_workers(render);
	if (vcrtc_flip_is_given_back(head, scanout))
		return -ESTALE;

	atomic64_inc(&head->compositions);
	trace_vcrtc_compose(head->index, number, timing->hbw, timing->vbw, ktime_get() - start);
	return 0;
}
