/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: The drawing queue
 *
 * Each head has one kernel thread that draws batches, one at a time, in the order in which
 * they were queued. A *job* is a batch in the queue, and a *client* is an open control node.
 */
#ifndef VCRTC_HEAD_DRAW_QUEUE_H
#define VCRTC_HEAD_DRAW_QUEUE_H

#include <linux/list.h>
#include <linux/poll.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "chip/draw/draw.h"

struct mem_cgroup;
struct vcrtc_head;

/**
 * struct vcrtc_draw_client - what the queue knows of one open file
 * @batches: how many batches it has queued
 * @error: the error of a batch that stopped early, until a wait reports it
 *
 * It starts as all zeros, and the queue's lock guards it.
 */
struct vcrtc_draw_client {
	u64 batches;
	int error;
};

/**
 * struct vcrtc_draw_job - a batch in the queue
 * @link: in &vcrtc_draw_queue.jobs
 * @client: who queued it. A client waits for its jobs before it is freed.
 * @number: counts the client's batches from 1
 * @cancelled: tells the thread to stop. It is the only member that changes once queued.
 * @memcg: the cgroup that pays for what drawing allocates
 * @regs: the registers that the batch was checked with
 * @batch: the batch, which points into @storage
 * @storage: the commands, followed by their data
 */
struct vcrtc_draw_job {
	struct list_head link;
	struct vcrtc_draw_client *client;
	u64 number;
	bool cancelled;
	struct mem_cgroup *memcg;
	struct vcrtc_regs *regs;
	struct vcrtc_batch batch;
	struct vcrtc_command storage[];
};

/**
 * struct vcrtc_draw_queue - the drawing queue of a head
 * @thread: the thread that draws
 * @kick: wakes the thread for a new job or a cancelled one
 * @wait: wakes the clients when a job ends, or the queue stops
 * @lock: guards the members below. Only wake-ups nest inside.
 * @jobs: the jobs. The first is being drawn, and only the thread may remove it.
 * @batches: how many jobs exist, including those that are still being copied in
 * @bytes: the size of their commands and data
 * @counters: the drawing processor's statistics
 * @stopped: the head is unplugged
 */
struct vcrtc_draw_queue {
	struct task_struct *thread;
	wait_queue_head_t kick;
	wait_queue_head_t wait;

	spinlock_t lock;	/* never taken in the timer */
	struct list_head jobs;
	u32 batches;
	size_t bytes;
	struct vcrtc_counters counters;
	bool stopped;
};

void vcrtc_draw_queue_init(struct vcrtc_draw_queue *queue);
int vcrtc_draw_queue_start(struct vcrtc_head *head);

/* End all jobs and the thread, if it runs. Waiters, and all later calls, get -ENODEV. */
void vcrtc_draw_queue_stop(struct vcrtc_draw_queue *queue);

/**
 * vcrtc_draw_job_create() - reserve room in the queue, and allocate a job
 * @queue: the queue
 * @sizes: the source and the sizes of the batch
 * @nonblock: fail with -EAGAIN instead of waiting while the queue is full
 *
 * Return: the job, whose storage and registers the caller fills in, or an ERR_PTR().
 */
struct vcrtc_draw_job *vcrtc_draw_job_create(struct vcrtc_draw_queue *queue,
					     const struct vcrtc_batch *sizes, bool nonblock);

/**
 * vcrtc_draw_job_destroy() - free a job that was not queued
 * @queue: the queue
 * @job: the job
 */
void vcrtc_draw_job_destroy(struct vcrtc_draw_queue *queue, struct vcrtc_draw_job *job);

/**
 * vcrtc_draw_queue_add() - queue a job
 * @queue: the queue
 * @client: who queues it
 * @job: a job whose batch has been checked. The refresh memory must be allocated.
 * @number: receives its number
 *
 * Return: 0 if the queue has taken @job over, or -ENODEV.
 */
int vcrtc_draw_queue_add(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client,
			 struct vcrtc_draw_job *job, u64 *number);

/**
 * vcrtc_draw_queue_wait() - wait until a client's jobs have ended
 * @queue: the queue
 * @client: the client
 * @number: the last job to wait for, or 0 for all
 *
 * Return: 0, the error of a job that stopped early, -EINVAL, -ERESTARTSYS or -ENODEV.
 */
int vcrtc_draw_queue_wait(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client,
			  u64 number);

/**
 * vcrtc_draw_queue_poll() - the queue's part of poll()
 * @queue: the queue
 * @client: the client
 * @file: its file
 * @table: the poll table
 *
 * Return: EPOLLOUT and EPOLLWRNORM if all the client's jobs have ended, or else 0.
 */
__poll_t vcrtc_draw_queue_poll(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client,
			       struct file *file, poll_table *table);

/**
 * vcrtc_draw_queue_leave() - stop a client's jobs, and wait until it can be freed
 * @queue: the queue
 * @client: the client
 */
void vcrtc_draw_queue_leave(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client);

/**
 * vcrtc_draw_queue_clear_counters() - zero the statistics, as a reset does
 * @queue: the queue
 */
void vcrtc_draw_queue_clear_counters(struct vcrtc_draw_queue *queue);

/**
 * vcrtc_draw_queue_stats() - read the statistics
 * @queue: the queue
 * @stats: receives ``queued`` and ``counters``
 */
void vcrtc_draw_queue_stats(struct vcrtc_draw_queue *queue, struct vcrtc_stats *stats);

/* For the thread: add @counters to those of the queue, and clear them. */
void vcrtc_draw_queue_count(struct vcrtc_draw_queue *queue, struct vcrtc_counters *counters);

/* For the thread: draw one job. This is in draw_run.c. */
int vcrtc_draw_job_run(struct vcrtc_head *head, const struct vcrtc_draw_job *job);

#endif
