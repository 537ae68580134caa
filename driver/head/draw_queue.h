/* SPDX-License-Identifier: GPL-2.0-only */
/* The drawing processor's queue. One thread draws its batches, in order and one at a time. */
#ifndef VCRTC_DRAW_H
#define VCRTC_DRAW_H

#include <linux/list.h>
#include <linux/poll.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "chip/draw/draw.h"

struct vcrtc_head;

/* An open file's part, all zeros at first. The queue's lock guards it. */
struct vcrtc_draw_client {
	u64 batches;			/* queued so far */
	int error;			/* of one that stopped early, until a wait reports it */
};

/* A batch, with its commands and data after it. Fixed once queued, but for @cancelled. */
struct vcrtc_draw_job {
	struct list_head link;
	struct vcrtc_draw_client *client;	/* which waits for its jobs before it goes */
	u64 number;
	bool cancelled;			/* set under the queue's lock */
	struct vcrtc_regs *regs;	/* that it was checked with */
	struct vcrtc_batch batch;
	struct vcrtc_command storage[];
};

struct vcrtc_draw_queue {
	struct task_struct *thread;
	wait_queue_head_t kick;		/* the thread's: a new job, or a cancelled one */
	wait_queue_head_t wait;		/* the clients': a job has ended, or the device has */

	/* Guards what follows. Never taken in the timer, and only wake-ups nest inside. */
	spinlock_t lock;
	struct list_head jobs;		/* the first is the thread's, which alone removes it */
	u32 batches;			/* these two count jobs that are being copied in too */
	size_t bytes;
	struct vcrtc_counters counters;
	bool stopped;
};

/* draw_queue.c */

/* Managed: removal ends the jobs and the thread. Waiters, and all later calls, get -ENODEV. */
void vcrtc_draw_queue_init(struct vcrtc_draw_queue *queue);
int vcrtc_draw_queue_start(struct vcrtc_head *head);
void vcrtc_draw_queue_stop(struct vcrtc_draw_queue *queue);

/* Takes room in the queue for a batch of @sizes, and allocates it. Or an ERR_PTR(). */
struct vcrtc_draw_job *vcrtc_draw_job_create(struct vcrtc_draw_queue *queue, const struct vcrtc_batch *sizes,
				   bool nonblock);
void vcrtc_draw_job_destroy(struct vcrtc_draw_queue *queue, struct vcrtc_draw_job *job);

/* Takes @job over if it returns 0. */
int vcrtc_draw_queue_add(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client, struct vcrtc_draw_job *job,
		    u64 *number);

/* For the jobs of @client up to @number, or with 0 for all. */
int vcrtc_draw_queue_wait(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client, u64 number);
__poll_t vcrtc_draw_queue_poll(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client,
			  struct file *file, poll_table *table);

/* Stops the jobs of @client, and returns when the thread has let go of it. */
void vcrtc_draw_queue_leave(struct vcrtc_draw_queue *queue, struct vcrtc_draw_client *client);

/* Adds @counters to the queue's, and clears them. */
void vcrtc_draw_queue_count(struct vcrtc_draw_queue *queue, struct vcrtc_counters *counters);
void vcrtc_draw_queue_clear_counters(struct vcrtc_draw_queue *queue);
void vcrtc_draw_queue_stats(struct vcrtc_draw_queue *queue, struct vcrtc_stats *stats);

/* draw_run.c: in the thread. */
int vcrtc_draw_job_run(struct vcrtc_head *head, const struct vcrtc_draw_job *job);

#endif
