// SPDX-License-Identifier: GPL-2.0-only
/* The life of a head, from its creation to its last reference. */
#include "chip/registers/timing.h"
#include "head/head.h"
#include "head/render.h"
#include "head/trace.h"

struct workqueue_struct *vcrtc_release_wq;

int vcrtc_heads_init(void)
{
	int ret;

	vcrtc_release_wq = alloc_workqueue("vcrtc-release", WQ_UNBOUND, 0);
	if (!vcrtc_release_wq)
		return -ENOMEM;
	ret = vcrtc_render_init();
	if (ret)
		destroy_workqueue(vcrtc_release_wq);
	return ret;
}

void vcrtc_heads_exit(void)
{
	vcrtc_render_exit();
	destroy_workqueue(vcrtc_release_wq);
}

static bool head_vblank(struct vcrtc_clock *clock, struct vcrtc_tick tick)
{
	struct vcrtc_head *head = container_of(clock, struct vcrtc_head, clock);
	bool holding;

	trace_vcrtc_vblank(head->index, tick.frame, tick.time);
	head->ops->vblank(head->ops_data);
	holding = vcrtc_flip_vblank(head, tick);
	return vcrtc_scan_vblank(head, tick) || holding;
}

/* Also frees a head that is only partly initialised. */
static void head_release(struct kref *ref)
{
	struct vcrtc_head *head = container_of(ref, struct vcrtc_head, ref);

	vcrtc_writeback_queue_fini(head);
	vcrtc_scan_fini(head);
	vcrtc_reg_latch_fini(head);
	vcrtc_planner_fini(head);
	vcrtc_damage_fini(&head->damage);
	vcrtc_memory_fini(head);
	kvfree(head);
}

struct vcrtc_head *vcrtc_head_create(const struct vcrtc_config *config, unsigned int index)
{
	struct vcrtc_head *head = kvzalloc(sizeof(*head), GFP_KERNEL);
	int ret;

	if (!head)
		return ERR_PTR(-ENOMEM);
	kref_init(&head->ref);
	head->index = index;
	head->serial = index + 1;
	head->config = *config;
	mutex_init(&head->unplug_lock);

	vcrtc_memory_init(head);
	vcrtc_clock_init(&head->clock, vcrtc_timing_period_ns(&config->reset_timing), head_vblank);
	vcrtc_flip_queue_init(head);
	vcrtc_damage_init(&head->damage);
	vcrtc_draw_queue_init(&head->draw_queue);
	vcrtc_draw_race_init(&head->draw_race);
	vcrtc_faults_init(&head->faults);
	ret = vcrtc_planner_init(head) ?: vcrtc_scan_init(head) ?: vcrtc_writeback_queue_init(head);
	if (ret) {
		vcrtc_head_put(head);
		return ERR_PTR(ret);
	}
	vcrtc_reg_latch_init(head);
	return head;
}

struct vcrtc_head *vcrtc_head_get(struct vcrtc_head *head)
{
	kref_get(&head->ref);
	return head;
}

void vcrtc_head_put(struct vcrtc_head *head)
{
	kref_put(&head->ref, head_release);
}

int vcrtc_head_start(struct vcrtc_head *head, const struct vcrtc_head_ops *ops, void *data)
{
	head->ops = ops;
	head->ops_data = data;
	vcrtc_clock_start(&head->clock);
	return vcrtc_draw_queue_start(head);
}

void vcrtc_head_unplug(struct vcrtc_head *head)
{
	mutex_lock(&head->unplug_lock);
	WRITE_ONCE(head->unplugged, true);
	mutex_unlock(&head->unplug_lock);

	vcrtc_flip_end_delay(head);
	wake_up_all(&head->clock.wait);
	wake_up_all(&head->reg_latch.wait);
	vcrtc_draw_queue_stop(&head->draw_queue);
}

void vcrtc_head_stop(struct vcrtc_head *head)
{
	vcrtc_head_unplug(head);
	vcrtc_clock_stop(&head->clock);
	vcrtc_scan_stop(head);
	vcrtc_writeback_queue_flush(head);
	vcrtc_flip_queue_close(head);
}

/* The registers and the refresh memory are ordinary kernel memory, and need no saving. */
void vcrtc_head_suspend(struct vcrtc_head *head)
{
	vcrtc_clock_stop(&head->clock);
	flush_work(&head->scan.work);
	vcrtc_writeback_queue_flush(head);
}

void vcrtc_head_resume(struct vcrtc_head *head)
{
	vcrtc_clock_start(&head->clock);
}

int vcrtc_head_wait_frame(struct vcrtc_head *head, u64 frame)
{
	int ret = wait_event_interruptible(head->clock.wait,
					   vcrtc_clock_reached_or_arm(&head->clock, frame) ||
					   vcrtc_head_is_unplugged(head));

	return vcrtc_head_is_unplugged(head) ? -ENODEV : ret;
}
