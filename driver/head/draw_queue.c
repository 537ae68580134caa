// SPDX-License-Identifier: GPL-2.0-only
/* The queue of drawing batches, and the thread that works through it. */
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/memcontrol.h>
#include <linux/sched/mm.h>
#include <linux/sched/signal.h>

#include "head/head.h"

static size_t batch_bytes(const struct vcrtc_batch *batch)
{
	return batch->command_count * sizeof(*batch->commands) + batch->data_size;
}

/* Returns -EAGAIN while the queue is full. The largest batch fits into an empty queue. */
static int reserve_room(struct vcrtc_draw_queue *queue, size_t bytes)
{
	int ret = 0;

	BUILD_BUG_ON(VCRTC_MAX_COMMANDS * sizeof(struct vcrtc_command) + VCRTC_MAX_DRAW_DATA >
		     VCRTC_QUEUE_BYTES);

	spin_lock(&queue->lock);
	if (queue->stopped) {
		ret = -ENODEV;
	} else if (queue->batches == VCRTC_QUEUE_BATCHES ||
		   queue->bytes + bytes > VCRTC_QUEUE_BYTES) {
		ret = -EAGAIN;
	} else {
		queue->batches++;
		queue->bytes += bytes;
	}
	spin_unlock(&queue->lock);
	return ret;
}

static void release_room(struct vcrtc_draw_queue *queue, size_t bytes)
{
	lockdep_assert_held(&queue->lock);

	queue->batches--;
	queue->bytes -= bytes;
	wake_up_all(&queue->wait);
}

struct vcrtc_draw_job *vcrtc_draw_job_create(struct vcrtc_draw_queue *queue,
					     const struct vcrtc_batch *sizes, bool nonblock)
{
	size_t bytes = batch_bytes(sizes);
	struct vcrtc_draw_job *job;
	int signal, ret;

	signal = wait_event_interruptible(queue->wait,
					  (ret = reserve_room(queue, bytes)) != -EAGAIN ||
					  nonblock);
	if (signal || ret)
		return ERR_PTR(signal ?: ret);

	job = kvmalloc(sizeof(*job) + bytes, GFP_KERNEL_ACCOUNT);
	if (!job) {
		spin_lock(&queue->lock);
		release_room(queue, bytes);
		spin_unlock(&queue->lock);
		return ERR_PTR(-ENOMEM);
	}
	*job = (struct vcrtc_draw_job){ .batch = *sizes };
	job->memcg = get_mem_cgroup_from_mm(current->mm);
	job->batch.commands = job->storage;
	job->batch.data = (u8 *)(job->storage + sizes->command_count);
	return job;
}

static void free_job(struct vcrtc_draw_job *job)
{
	vcrtc_regs_put(job->regs);
	mem_cgroup_put(job->memcg);
	kvfree(job);
}

void vcrtc_draw_job_destroy(struct vcrtc_draw_queue *queue, struct vcrtc_draw_job *job)
{
	spin_lock(&queue->lock);
	release_room(queue, batch_bytes(&job->batch));
	spin_unlock(&queue->lock);
	free_job(job);
}

int vcrtc_draw_queue_add(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client,
			 struct vcrtc_draw_job *job, u64 *number)
{
	int ret = -ENODEV;

	spin_lock(&queue->lock);
	if (!queue->stopped) {
		job->client = client;
		job->number = ++client->batches;
		*number = job->number;
		list_add_tail(&job->link, &queue->jobs);
		wake_up(&queue->kick);
		ret = 0;
	}
	spin_unlock(&queue->lock);
	return ret;
}

/* The caller frees @job, once it has dropped the lock. */
static void end_job(struct vcrtc_draw_queue *queue, struct vcrtc_draw_job *job, int error)
{
	if (!job->client->error)
		job->client->error = error;
	list_del(&job->link);
	release_room(queue, batch_bytes(&job->batch));
}

/* Cancel the jobs of @client up to @number, or all jobs if @client is NULL. */
static void cancel(struct vcrtc_draw_queue *queue, const struct vcrtc_draw_client *client,
		   u64 number)
{
	struct vcrtc_draw_job *job, *next;
	LIST_HEAD(ended);

	spin_lock(&queue->lock);
	list_for_each_entry_safe(job, next, &queue->jobs, link) {
		if (client && (job->client != client || job->number > number))
			continue;
		if (list_is_first(&job->link, &queue->jobs)) {
			WRITE_ONCE(job->cancelled, true);
			wake_up(&queue->kick);
		} else {
			end_job(queue, job, -ECANCELED);
			list_add(&job->link, &ended);
		}
	}
	spin_unlock(&queue->lock);

	list_for_each_entry_safe(job, next, &ended, link)
		free_job(job);
}

static bool has_ended(struct vcrtc_draw_queue *queue, const struct vcrtc_draw_client *client,
		      u64 number)
{
	const struct vcrtc_draw_job *job;
	bool ended = true;

	spin_lock(&queue->lock);
	list_for_each_entry(job, &queue->jobs, link)
		if (job->client == client && job->number <= number)
			ended = false;
	spin_unlock(&queue->lock);
	return ended;
}

int vcrtc_draw_queue_wait(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client,
			  u64 number)
{
	u64 last;
	int ret;

	spin_lock(&queue->lock);
	last = client->batches;
	spin_unlock(&queue->lock);
	if (number > last)
		return -EINVAL;
	if (!number)
		number = last;

	ret = wait_event_interruptible(queue->wait, has_ended(queue, client, number));
	if (ret) {
		/* Another process may share the file, so do not rely on its being closed. */
		if (fatal_signal_pending(current))
			cancel(queue, client, number);
		return ret;
	}

	spin_lock(&queue->lock);
	ret = queue->stopped ? -ENODEV : client->error;
	client->error = 0;
	spin_unlock(&queue->lock);
	return ret;
}

__poll_t vcrtc_draw_queue_poll(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client,
			       struct file *file, poll_table *table)
{
	poll_wait(file, &queue->wait, table);
	return has_ended(queue, client, U64_MAX) ? EPOLLOUT | EPOLLWRNORM : 0;
}

void vcrtc_draw_queue_leave(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client)
{
	cancel(queue, client, U64_MAX);
	wait_event(queue->wait, has_ended(queue, client, U64_MAX));
}

void vcrtc_draw_queue_count(struct vcrtc_draw_queue *queue, struct vcrtc_counters *counters)
{
	struct vcrtc_counters *total = &queue->counters;

	spin_lock(&queue->lock);
	total->commands += counters->commands;
	total->pixels += counters->pixels;
	total->reads += counters->reads;
	total->writes += counters->writes;
	total->stretches += counters->stretches;
	total->bus_ns += counters->bus_ns;
	total->glyph_masks += counters->glyph_masks;
	total->glyph_writes += counters->glyph_writes;
	if (counters->glyph_writes) {
		total->glyph_write_address = counters->glyph_write_address;
		total->glyph_read_address = counters->glyph_read_address;
	}
	spin_unlock(&queue->lock);

	/* Keep the addresses, because their glyph may not be finished. */
	*counters = (struct vcrtc_counters){
		.glyph_write_address = counters->glyph_write_address,
		.glyph_read_address = counters->glyph_read_address,
	};
}

void vcrtc_draw_queue_clear_counters(struct vcrtc_draw_queue *queue)
{
	spin_lock(&queue->lock);
	queue->counters = (struct vcrtc_counters){ };
	spin_unlock(&queue->lock);
}

void vcrtc_draw_queue_stats(struct vcrtc_draw_queue *queue, struct vcrtc_stats *stats)
{
	spin_lock(&queue->lock);
	stats->queued = queue->batches;
	stats->counters = queue->counters;
	spin_unlock(&queue->lock);
}

static struct vcrtc_draw_job *first_job(struct vcrtc_draw_queue *queue)
{
	struct vcrtc_draw_job *job;

	spin_lock(&queue->lock);
	job = list_first_entry_or_null(&queue->jobs, struct vcrtc_draw_job, link);
	spin_unlock(&queue->lock);
	return job;
}

/*
 * This is a thread and not a work item, because a paced batch may sleep for hours, and
 * must freeze in the middle for a suspend.
 */
static int draw_thread(void *data)
{
	struct vcrtc_head *head = data;
	struct vcrtc_draw_queue *queue = &head->draw_queue;

	set_freezable();
	while (!kthread_should_stop()) {
		struct vcrtc_draw_job *job = first_job(queue);
		struct mem_cgroup *old_memcg;
		int error;

		if (!job) {
			wait_event_freezable(queue->kick,
					     first_job(queue) || kthread_should_stop());
			continue;
		}
		old_memcg = set_active_memcg(job->memcg);
		error = vcrtc_draw_job_run(head, job);
		set_active_memcg(old_memcg);
		spin_lock(&queue->lock);
		end_job(queue, job, error);
		spin_unlock(&queue->lock);
		free_job(job);
	}
	return 0;
}

void vcrtc_draw_queue_init(struct vcrtc_draw_queue *queue)
{
	init_waitqueue_head(&queue->kick);
	init_waitqueue_head(&queue->wait);
	spin_lock_init(&queue->lock);
	INIT_LIST_HEAD(&queue->jobs);
}

int vcrtc_draw_queue_start(struct vcrtc_head *head)
{
	struct task_struct *thread = kthread_run(draw_thread, head, "vcrtc%u-draw", head->index);

	if (IS_ERR(thread))
		return PTR_ERR(thread);
	head->draw_queue.thread = thread;
	return 0;
}

void vcrtc_draw_queue_stop(struct vcrtc_draw_queue *queue)
{
	if (!queue->thread)
		return;

	spin_lock(&queue->lock);
	queue->stopped = true;
	spin_unlock(&queue->lock);
	wake_up_all(&queue->wait);

	cancel(queue, NULL, 0);
	wait_event(queue->wait, !first_job(queue));
	kthread_stop(queue->thread);
	queue->thread = NULL;
}
