// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitmap.h>
#include <linux/cpumask.h>
#include <linux/workqueue.h>

#include "head/head.h"
#include "head/render.h"
#include "head/simd.h"

/* More CPUs than this only wait for the memory. */
#define MAX_CPUS	8U
/* Fewer dots than this are done before another CPU has woken. */
#define DOTS_FOR_A_CPU	(256 * 1024)
/* Rasters that a CPU claims at a time: it costs a slow or late CPU's fellows no more. */
#define STRIP_RASTERS	32U
/* Rasters that a consumer without a buffer is handed at a time. */
#define TAKEN_RASTERS	4U

/* One picture. All who work on it claim strips from @next; the rest is constant. */
struct job {
	struct vcrtc_scan *scan;
	const struct vcrtc_frame *frame;
	const struct vcrtc_path *path;
	u32 *pixels;
	size_t pitch;
	const unsigned long *rows;
	atomic_t next;
};

struct helper {
	struct work_struct work;
	struct job *job;
};

static struct workqueue_struct *helper_queue;

int vcrtc_render_init(void)
{
	int ret = vcrtc_simd_init();

	if (ret)
		return ret;
	helper_queue = alloc_workqueue("vcrtc-compose", WQ_UNBOUND, 0);
	return helper_queue ? 0 : -ENOMEM;
}

void vcrtc_render_exit(void)
{
	destroy_workqueue(helper_queue);
}

static void compose_strip(const struct job *job, struct vcrtc_composer *composer, u32 y, u32 end)
{
	u32 until = end;

	for (; y < end; y = until) {
		if (job->rows) {
			y = find_next_bit(job->rows, end, y);
			until = find_next_zero_bit(job->rows, end, y);
		}
		if (y < until)
			vcrtc_compose(composer, y, until, (void *)job->pixels + y * job->pitch,
				      job->pitch);
	}
}

static void compose_strips(struct job *job, struct vcrtc_composer *composer)
{
	u32 height = job->frame->plan->layout.timing.vbw, y;

	while ((y = atomic_fetch_add(STRIP_RASTERS, &job->next)) < height) {
		compose_strip(job, composer, y, min(y + STRIP_RASTERS, height));
		atomic_inc(&job->scan->progress);
	}
}

/* One that lacks memory, or comes late, leaves its share to the others. */
static void help(struct work_struct *work)
{
	struct job *job = container_of(work, struct helper, work)->job;
	struct vcrtc_composer *composer = vcrtc_composer_create_on(job->frame, job->path);

	if (composer)
		compose_strips(job, composer);
	vcrtc_composer_destroy(composer);
}

int vcrtc_render_to(struct vcrtc_head *head, const struct vcrtc_frame *frame, u32 *pixels,
		    size_t pitch, const unsigned long *rows)
{
	const struct vcrtc_timing *timing = &frame->plan->layout.timing;
	u32 dots = timing->hbw * (rows ? bitmap_weight(rows, timing->vbw) : timing->vbw);
	struct job job = { &head->scan, frame, vcrtc_simd_path(), pixels, pitch, rows };
	struct vcrtc_composer *composer;
	struct helper *helpers = NULL;
	unsigned int cpus, i;

	if (!dots)
		return 0;
	composer = vcrtc_composer_create_on(frame, job.path);
	if (!composer)
		return -ENOMEM;

	cpus = min3(num_online_cpus(), MAX_CPUS, dots / DOTS_FOR_A_CPU);
	if (cpus > 1)
		helpers = kcalloc(cpus - 1, sizeof(*helpers), GFP_KERNEL);
	for (i = 0; helpers && i < cpus - 1; i++) {
		helpers[i].job = &job;
		INIT_WORK(&helpers[i].work, help);
		queue_work(helper_queue, &helpers[i].work);
	}
	compose_strips(&job, composer);
	while (i--)
		cancel_work_sync(&helpers[i].work);

	kfree(helpers);
	vcrtc_composer_destroy(composer);
	atomic64_inc(&head->scan.compositions);
	return 0;
}

int vcrtc_render_through(struct vcrtc_head *head, const struct vcrtc_frame *frame,
			 vcrtc_take_fn take, void *context)
{
	struct vcrtc_composer *composer = vcrtc_composer_create_on(frame, vcrtc_simd_path());
	u32 height = frame->plan->layout.timing.vbw, y, count;
	size_t pitch = frame->plan->layout.timing.hbw * sizeof(u32);
	u32 *pixels = kvmalloc_array(TAKEN_RASTERS, pitch, GFP_KERNEL);
	int ret = composer && pixels ? 0 : -ENOMEM;

	for (y = 0; !ret && y < height; y += count) {
		count = min(height - y, TAKEN_RASTERS);
		vcrtc_compose(composer, y, y + count, pixels, pitch);
		take(context, y, count, pixels);
		atomic_inc(&head->scan.progress);
	}
	if (!ret)
		atomic64_inc(&head->scan.compositions);
	kvfree(pixels);
	vcrtc_composer_destroy(composer);
	return ret;
}
