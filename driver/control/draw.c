// SPDX-License-Identifier: GPL-2.0-only
/* The control node's ioctls for the drawing processor and the memory bus. */
#include <linux/fs.h>
#include <linux/uaccess.h>

#include "chip/registers/refusal.h"
#include "control/ioctls.h"

static int fill_job(struct vcrtc_head *head, struct vcrtc_draw_job *job,
		    const struct vcrtc_draw *draw, struct vcrtc_refusal *why)
{
	struct vcrtc_plan *plan;
	int ret;

	if (copy_from_user(job->storage, u64_to_user_ptr(draw->commands),
			   array_size(draw->command_count, sizeof(*job->storage))) ||
	    copy_from_user(job->storage + draw->command_count, u64_to_user_ptr(draw->data),
			   draw->data_size))
		return -EFAULT;

	job->regs = vcrtc_head_get_regs(head, NULL);
	ret = vcrtc_batch_check(&job->batch, job->regs, why);
	if (ret || !job->regs->bus.paced)
		return ret;

	plan = vcrtc_head_get_plan(head, NULL);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	ret = vcrtc_bus_check_pacing(plan, why);
	vcrtc_plan_put(plan);
	return ret;
}

static int queue_batch(struct vcrtc_control_file *cfile, struct vcrtc_draw *draw,
		       struct vcrtc_refusal *why)
{
	struct vcrtc_draw_queue *queue = &cfile->head->draw_queue;
	const struct vcrtc_batch sizes = {
		.source = draw->source,
		.command_count = draw->command_count,
		.data_size = draw->data_size,
	};
	struct vcrtc_draw_job *job;
	int ret;

	if (draw->flags)
		return vcrtc_refuse(why, 0, "unknown flags %#x", draw->flags);
	ret = vcrtc_batch_check_size(&sizes, why);
	if (ret)
		return ret;

	job = vcrtc_draw_job_create(queue, &sizes, cfile->file->f_flags & O_NONBLOCK);
	if (IS_ERR(job))
		return PTR_ERR(job);
	ret = fill_job(cfile->head, job, draw, why) ?:
	      vcrtc_memory_allocate(cfile->head) ?:
	      vcrtc_draw_queue_add(queue, &cfile->draw_client, job, &draw->batch);
	if (ret)
		vcrtc_draw_job_destroy(queue, job);
	return ret;
}

int vcrtc_ioctl_draw(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_refusal why = { .item = -1 };
	struct vcrtc_draw *draw = data;

	return vcrtc_control_explain(queue_batch(cfile, draw, &why), &why, draw->refusal);
}

int vcrtc_ioctl_draw_wait(struct vcrtc_control_file *cfile, void *data)
{
	const struct vcrtc_draw_wait *wait = data;

	if (wait->flags || wait->reserved)
		return -EINVAL;
	return vcrtc_draw_queue_wait(&cfile->head->draw_queue, &cfile->draw_client, wait->batch);
}

int vcrtc_ioctl_stats(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_plan *plan = vcrtc_head_get_plan(cfile->head, NULL);
	int ret;

	if (IS_ERR(plan))
		return PTR_ERR(plan);
	ret = vcrtc_bus_stats(plan, data);
	vcrtc_plan_put(plan);
	vcrtc_draw_queue_stats(&cfile->head->draw_queue, data);
	return ret;
}
