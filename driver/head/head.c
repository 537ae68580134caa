// SPDX-License-Identifier: GPL-2.0-only
/* The life of a head, from its creation to its last reference. */
#include <linux/vmalloc.h>

#include "head/head.h"

static void head_release(struct kref *ref)
{
	struct vcrtc_head *head = container_of(ref, struct vcrtc_head, ref);

	vcrtc_scan_fini(head);
	vcrtc_latch_fini(head);
	vcrtc_damage_fini(head);
	vfree(head->memory);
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
	vcrtc_clock_init(head);
	vcrtc_damage_init(head);
	vcrtc_draw_queue_init(&head->draw_queue);

	head->memory = vmalloc_user(config->memory_size);
	ret = head->memory ? vcrtc_latch_init(head) ?: vcrtc_scan_init(head) : -ENOMEM;
	if (ret) {
		vcrtc_head_put(head);
		return ERR_PTR(ret);
	}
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
	vcrtc_clock_start(head);
	return vcrtc_draw_queue_start(head);
}

void vcrtc_head_unplug(struct vcrtc_head *head)
{
	mutex_lock(&head->unplug_lock);
	WRITE_ONCE(head->unplugged, true);
	mutex_unlock(&head->unplug_lock);
	vcrtc_draw_queue_stop(&head->draw_queue);
}

void vcrtc_head_stop(struct vcrtc_head *head)
{
	vcrtc_head_unplug(head);
	vcrtc_clock_stop(head);
	vcrtc_scan_stop(head);
	vcrtc_latch_close(head);
}

/* The registers and the refresh memory are ordinary kernel memory, so only the clock stops. */
void vcrtc_head_suspend(struct vcrtc_head *head)
{
	vcrtc_clock_stop(head);
	flush_work(&head->scan.work);
}

void vcrtc_head_resume(struct vcrtc_head *head)
{
	vcrtc_clock_start(head);
}

void vcrtc_head_monitor_changed(struct vcrtc_head *head)
{
	mutex_lock(&head->unplug_lock);
	if (!head->unplugged)
		head->ops->monitor_changed(head->ops_data);
	mutex_unlock(&head->unplug_lock);
}
