/* SPDX-License-Identifier: GPL-2.0-only */
/**
 * DOC: Writeback jobs
 *
 * A writeback job composes one scanout into a buffer as soon as its commit is made,
 * without waiting for a vblank. A fence depends on it, and memory reclaim may wait for
 * any fence. So the job's plan and memory are prepared during the ioctl, and the job runs
 * on a queue of its own, where nothing allocates or takes a reservation lock.
 *
 * A job shows the registers that are latched when it runs. The vblank work therefore
 * prepares the waiting jobs again whenever it latches a transaction.
 */
#ifndef VCRTC_HEAD_WRITEBACK_H
#define VCRTC_HEAD_WRITEBACK_H

#include <linux/list.h>
#include <linux/llist.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "head/render.h"

struct mem_cgroup;
struct vcrtc_writeback_job;

/**
 * struct vcrtc_writeback_ops - what a head tells the owner of a writeback job
 * @signal: The job has ended with @result, which is 0 or a negative errno. The rules for
 *	signalling a fence apply.
 * @release: Called after @signal, from work that is free of those rules. It must call
 *	vcrtc_writeback_cleanup(), and may free the job.
 */
struct vcrtc_writeback_ops {
	void (*signal)(struct vcrtc_writeback_job *job, int result);
	void (*release)(struct vcrtc_writeback_job *job);
};

/* A plan and its render. Both are NULL if there was no memory for either. */
struct vcrtc_prepared_frame {
	struct vcrtc_plan *plan;
	struct vcrtc_render *render;
};

/**
 * struct vcrtc_writeback_job - one frame to compose for the writeback connector
 * @ops: the owner's operations
 * @scanout: the planes and the mode. The owner holds the reference.
 * @target: where the pixels go
 * @head: the head
 * @memcg: the cgroup that pays for @frame
 * @frame: what the job composes
 * @spare: the replacement for @frame while a transaction is being latched
 * @finished: the job has run
 * @link: in &vcrtc_writeback_queue.jobs
 * @work: runs the job
 * @release_node: in &vcrtc_writeback_queue.finished
 *
 * The owner sets the first three members, and zeroes the others.
 */
struct vcrtc_writeback_job {
	const struct vcrtc_writeback_ops *ops;
	struct vcrtc_scanout *scanout;
	struct vcrtc_target target;

	struct vcrtc_head *head;
	struct mem_cgroup *memcg;
	struct vcrtc_prepared_frame frame, spare;
	bool finished;
	struct list_head link;
	struct work_struct work;
	struct llist_node release_node;
};

/**
 * struct vcrtc_writeback_queue - the writeback jobs of a head
 * @wq: an ordered queue that runs the jobs
 * @prepare_lock: guards @jobs, @regs and each job's spare frame. Memory is allocated
 *	under it, so a running job never takes it.
 * @jobs: all jobs from vcrtc_writeback_prepare() to vcrtc_writeback_cleanup()
 * @regs: the registers for which they are prepared
 * @run_lock: held while a job composes, and while a transaction is stored. It guards
 *	each job's frame. It nests in @prepare_lock, and nothing is allocated under it.
 * @room: how many more jobs may be prepared
 * @wait: woken when @room rises
 * @finished: jobs that have run and are yet to be released
 * @release_work: releases them
 */
struct vcrtc_writeback_queue {
	struct workqueue_struct *wq;
	struct mutex prepare_lock;	/* no fence may depend on it */
	struct list_head jobs;
	struct vcrtc_regs *regs;
	struct mutex run_lock;		/* fences depend on it */
	atomic_t room;
	wait_queue_head_t wait;
	struct llist_head finished;
	struct work_struct release_work;
};

int vcrtc_writeback_queue_init(struct vcrtc_head *head);
void vcrtc_writeback_queue_fini(struct vcrtc_head *head);

/* Wait until every submitted job has been released. */
void vcrtc_writeback_queue_flush(struct vcrtc_head *head);

/**
 * vcrtc_writeback_prepare() - allocate all that a job needs
 * @head: the head
 * @job: the job
 *
 * Context: Sleeps while the head has 16 unfinished jobs.
 * Return: 0, -ERESTARTSYS or -ENOMEM. After 0, vcrtc_writeback_cleanup() must follow.
 */
int vcrtc_writeback_prepare(struct vcrtc_head *head, struct vcrtc_writeback_job *job);

/**
 * vcrtc_writeback_submit() - queue a prepared job. Jobs run in this order.
 * @job: the job, which belongs to the head until &vcrtc_writeback_ops.release
 */
void vcrtc_writeback_submit(struct vcrtc_writeback_job *job);

/**
 * vcrtc_writeback_cleanup() - undo vcrtc_writeback_prepare()
 * @job: a job that was never submitted, or one that is being released
 */
void vcrtc_writeback_cleanup(struct vcrtc_writeback_job *job);

/*
 * For the vblank work, around the stores of a transaction. No job runs between the two
 * calls, and all jobs that run afterwards show @regs.
 */
void vcrtc_writeback_pause(struct vcrtc_head *head, struct vcrtc_regs *regs);
void vcrtc_writeback_resume(struct vcrtc_head *head);

#endif
