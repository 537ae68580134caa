// SPDX-License-Identifier: GPL-2.0-only
/* The queue of writeback jobs, which keeps the rules for code that signals a fence. */
#include <linux/dma-fence.h>
#include <linux/memcontrol.h>
#include <linux/sched/mm.h>

#include "head/head.h"

#define MAX_JOBS	16

static void free_frame(struct vcrtc_prepared_frame *prepared)
{
	vcrtc_render_destroy(prepared->render);
	vcrtc_plan_put(prepared->plan);
	*prepared = (struct vcrtc_prepared_frame){};
}

/*
 * Prepare @job for the registers of its queue. It has the scanout's mode, master or not.
 * Running microcode allocates, so the job is planned for the frame that is current now.
 */
static int prepare_frame(struct vcrtc_writeback_job *job, struct vcrtc_prepared_frame *prepared)
{
	struct mem_cgroup *old_memcg = set_active_memcg(job->memcg);
	const struct vcrtc_scanout *scanout = job->scanout;
	struct vcrtc_head *head = job->head;
	struct vcrtc_tick tick = vcrtc_clock_read(&head->clock);
	struct vcrtc_layout layout;
	struct vcrtc_frame frame;
	struct vcrtc_plan *plan;

	lockdep_assert_held(&head->writeback.prepare_lock);
	vcrtc_planes_layout(&scanout->planes, &scanout->timing, &layout);
	plan = vcrtc_planner_combine(head, head->writeback.regs, &layout, 0, NULL);
	prepared->plan = IS_ERR(plan) ? plan : vcrtc_planner_for_frame(head, plan, tick.frame);
	vcrtc_plan_put(plan);
	if (!IS_ERR(prepared->plan)) {
		vcrtc_frame_init(&frame, head, prepared->plan, &scanout->planes, tick.time);
		prepared->render = vcrtc_render_create(head, &frame, &job->target);
	}
	set_active_memcg(old_memcg);
	if (prepared->render)
		return 0;
	free_frame(prepared);
	return -ENOMEM;
}

static int compose_job(struct vcrtc_writeback_job *job)
{
	struct vcrtc_scanout *scanout = job->scanout;
	int ret;

	/* After an unplug the commit may have stopped waiting for the buffers' fences. */
	if (vcrtc_head_is_unplugged(job->head))
		return -ENODEV;
	if (!job->frame.render)
		return -ENOMEM;

	ret = scanout->ops->begin_read(scanout);
	if (ret)
		return ret;
	/* The client must leave the planes' buffers alone until the job's fence signals. */
	ret = vcrtc_render_run(job->frame.render, NULL, vcrtc_clock_read(&job->head->clock).frame);
	scanout->ops->end_read(scanout);
	return ret;
}

static void run_job(struct work_struct *work)
{
	struct vcrtc_writeback_job *job = container_of(work, struct vcrtc_writeback_job, work);
	struct vcrtc_writeback_queue *queue = &job->head->writeback;
	bool cookie = dma_fence_begin_signalling();
	int ret;

	mutex_lock(&queue->run_lock);
	ret = compose_job(job);
	WRITE_ONCE(job->finished, true);
	mutex_unlock(&queue->run_lock);
	job->ops->signal(job, ret);

	llist_add(&job->release_node, &queue->finished);
	queue_work(vcrtc_release_wq, &queue->release_work);
	dma_fence_end_signalling(cookie);
}

static void release_jobs(struct work_struct *work)
{
	struct vcrtc_writeback_queue *queue = container_of(work, typeof(*queue), release_work);
	struct llist_node *first = llist_del_all(&queue->finished);
	struct vcrtc_writeback_job *job, *next;

	llist_for_each_entry_safe(job, next, first, release_node)
		job->ops->release(job);
}

int vcrtc_writeback_prepare(struct vcrtc_head *head, struct vcrtc_writeback_job *job)
{
	struct vcrtc_writeback_queue *queue = &head->writeback;
	int ret;

	ret = wait_event_interruptible(queue->wait, atomic_dec_if_positive(&queue->room) >= 0);
	if (ret)
		return ret;
	job->head = head;
	job->memcg = get_mem_cgroup_from_mm(current->mm);
	INIT_WORK(&job->work, run_job);

	mutex_lock(&queue->prepare_lock);
	list_add_tail(&job->link, &queue->jobs);
	ret = prepare_frame(job, &job->frame);
	mutex_unlock(&queue->prepare_lock);
	if (ret)
		vcrtc_writeback_cleanup(job);
	return ret;
}

void vcrtc_writeback_submit(struct vcrtc_writeback_job *job)
{
	queue_work(job->head->writeback.wq, &job->work);
}

void vcrtc_writeback_cleanup(struct vcrtc_writeback_job *job)
{
	struct vcrtc_writeback_queue *queue = &job->head->writeback;

	mutex_lock(&queue->prepare_lock);
	list_del(&job->link);
	mutex_unlock(&queue->prepare_lock);
	free_frame(&job->frame);
	mem_cgroup_put(job->memcg);

	atomic_inc(&queue->room);
	wake_up(&queue->wait);
}

void vcrtc_writeback_pause(struct vcrtc_head *head, struct vcrtc_regs *regs)
{
	struct vcrtc_writeback_queue *queue = &head->writeback;
	struct vcrtc_writeback_job *job;

	mutex_lock(&queue->prepare_lock);
	vcrtc_regs_put(queue->regs);
	queue->regs = vcrtc_regs_get(regs);

	/* A job that is left without a frame here fails with -ENOMEM. */
	list_for_each_entry(job, &queue->jobs, link)
		if (!READ_ONCE(job->finished))
			prepare_frame(job, &job->spare);
	mutex_lock(&queue->run_lock);
}

void vcrtc_writeback_resume(struct vcrtc_head *head)
{
	struct vcrtc_writeback_queue *queue = &head->writeback;
	struct vcrtc_writeback_job *job;

	list_for_each_entry(job, &queue->jobs, link)
		swap(job->frame, job->spare);
	mutex_unlock(&queue->run_lock);

	list_for_each_entry(job, &queue->jobs, link)
		free_frame(&job->spare);
	mutex_unlock(&queue->prepare_lock);
}

int vcrtc_writeback_queue_init(struct vcrtc_head *head)
{
	struct vcrtc_writeback_queue *queue = &head->writeback;

	mutex_init(&queue->prepare_lock);
	INIT_LIST_HEAD(&queue->jobs);
	queue->regs = vcrtc_head_get_regs(head, NULL);
	mutex_init(&queue->run_lock);
	atomic_set(&queue->room, MAX_JOBS);
	init_waitqueue_head(&queue->wait);
	init_llist_head(&queue->finished);
	INIT_WORK(&queue->release_work, release_jobs);

	/* With WQ_MEM_RECLAIM a job can start even when no new worker thread can be made. */
	queue->wq = alloc_ordered_workqueue("vcrtc%u-writeback", WQ_MEM_RECLAIM, head->index);
	return queue->wq ? 0 : -ENOMEM;
}

void vcrtc_writeback_queue_flush(struct vcrtc_head *head)
{
	flush_workqueue(head->writeback.wq);
	flush_work(&head->writeback.release_work);
}

void vcrtc_writeback_queue_fini(struct vcrtc_head *head)
{
	if (head->writeback.wq)
		destroy_workqueue(head->writeback.wq);
	vcrtc_regs_put(head->writeback.regs);
}
