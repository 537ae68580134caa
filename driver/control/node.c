// SPDX-License-Identifier: GPL-2.0-only
/*
 * The control node's file operations. An open file uses only the head, to which it
 * holds a reference. Removing the card therefore wakes its users, but never waits
 * for them.
 */
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/uaccess.h>

#include "control/ioctls.h"
#include "control/node.h"

/* Lives as long as the card is bound. */
struct control_node {
	struct miscdevice misc;
	char name[16];
	struct vcrtc_head *head;
	struct vcrtc_info identity;
};

static int vcrtc_ioctl_info(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_head *head = cfile->head;
	struct vcrtc_info *info = data;
	u64 frame = vcrtc_clock_read(&head->clock).frame;
	struct vcrtc_plan *first, *plan;
	bool master;

	first = vcrtc_head_get_plan(head, &master);
	plan = IS_ERR(first) ? first : vcrtc_planner_for_frame(head, first, frame);
	vcrtc_plan_put(first);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	*info = cfile->identity;
	info->api_version = VCRTC_API_VERSION;
	info->index = head->index;
	info->serial = head->serial;
	info->status = (master ? VCRTC_STATUS_MASTER : 0) | vcrtc_plan_sync_status(plan);
	info->memory_size = head->config.memory_size;
	info->reset_timing = head->config.reset_timing;
	info->frame = frame;
	info->frame_plans = vcrtc_planner_frame_plans(head);
	info->compositions = atomic64_read(&head->compositions);
	info->timing = plan->layout.timing;
	info->black_windows = plan->black_screens & GENMASK(VCRTC_WINDOWS, 1);
	info->black_planes = plan->black_screens >> VCRTC_SCREEN_OVERLAY;
	memcpy(info->black_blocks, plan->black_blocks, sizeof(info->black_blocks));
	strscpy(info->black_reason, plan->why.message, sizeof(info->black_reason));
	vcrtc_flip_latest_signal(head, &info->signal);
	vcrtc_plan_put(plan);
	return 0;
}

static int vcrtc_ioctl_vblank(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_head *head = cfile->head;
	struct vcrtc_vblank *vblank = data;
	struct vcrtc_tick tick;
	int ret;

	if (vblank->flags || vblank->reserved)
		return -EINVAL;
	ret = vcrtc_head_wait_frame(head, vblank->frame);
	if (ret)
		return ret;

	tick = vcrtc_clock_read(&head->clock);
	atomic64_set(&cfile->frame, tick.frame);
	vblank->frame = tick.frame;
	vblank->time_ns = tick.time;
	return 0;
}

int vcrtc_control_explain(int ret, const struct vcrtc_refusal *why, u64 pointer)
{
	if (ret == -EINVAL && pointer && copy_to_user(u64_to_user_ptr(pointer), why, sizeof(*why)))
		return -EFAULT;
	return ret;
}

union ioctl_argument {
	struct vcrtc_info info;
	struct vcrtc_commit commit;
	struct vcrtc_read read;
	struct vcrtc_vblank vblank;
	struct vcrtc_capture capture;
	struct vcrtc_draw draw;
	struct vcrtc_draw_wait draw_wait;
	struct vcrtc_stats stats;
};

static const struct ioctl_entry {
	unsigned int number;
	int (*run)(struct vcrtc_control_file *cfile, void *data);
	bool writes;		/* it can change what the head shows */
} ioctls[] = {
	{ VCRTC_IOCTL_INFO, vcrtc_ioctl_info },
	{ VCRTC_IOCTL_COMMIT, vcrtc_ioctl_commit, .writes = true },
	{ VCRTC_IOCTL_READ, vcrtc_ioctl_read },
	{ VCRTC_IOCTL_VBLANK, vcrtc_ioctl_vblank },
	{ VCRTC_IOCTL_CAPTURE, vcrtc_ioctl_capture },
	{ VCRTC_IOCTL_DRAW, vcrtc_ioctl_draw, .writes = true },
	{ VCRTC_IOCTL_DRAW_WAIT, vcrtc_ioctl_draw_wait },
	{ VCRTC_IOCTL_STATS, vcrtc_ioctl_stats },
};

/* Ignore the size in @number: the caller's structure may be older or newer than ours. */
static const struct ioctl_entry *find_ioctl(unsigned int number)
{
	const struct ioctl_entry *entry;

	for (entry = ioctls; entry < ioctls + ARRAY_SIZE(ioctls); entry++)
		if (!((entry->number ^ number) & ~IOCSIZE_MASK))
			return entry;
	return NULL;
}

static int copy_result(void __user *to, size_t room, const union ioctl_argument *from, size_t size)
{
	size = min3(size, room, sizeof(*from));
	return copy_to_user(to, from, size) || clear_user(to + size, room - size) ? -EFAULT : 0;
}

static long control_ioctl(struct file *file, unsigned int number, unsigned long address)
{
	const struct ioctl_entry *entry = find_ioctl(number);
	struct vcrtc_control_file *cfile = file->private_data;
	bool results = _IOC_DIR(number) & _IOC_READ;
	void __user *user = (void __user *)address;
	union ioctl_argument argument;
	size_t size;
	int ret;

	if (!entry)
		return -ENOTTY;
	if (vcrtc_head_is_unplugged(cfile->head))
		return -ENODEV;
	if (entry->writes && !cfile->may_write)
		return -EACCES;

	size = min_t(size_t, _IOC_SIZE(entry->number), sizeof(argument));
	memset(&argument, 0, sizeof(argument));
	if (_IOC_DIR(number) & _IOC_WRITE) {
		ret = copy_struct_from_user(&argument, size, user, _IOC_SIZE(number));
		/* If the results cannot be stored, fail now, before anything has changed. */
		if (!ret && results)
			ret = copy_result(user, _IOC_SIZE(number), &argument, size);
		if (ret)
			return ret;
	}

	ret = entry->run(cfile, &argument);
	if (results && (!ret || ret == -ENOSPC))
		return copy_result(user, _IOC_SIZE(number), &argument, size) ?: ret;
	return ret;
}

static __poll_t control_poll(struct file *file, poll_table *table)
{
	struct vcrtc_control_file *cfile = file->private_data;
	struct vcrtc_head *head = cfile->head;
	__poll_t events;

	events = vcrtc_draw_queue_poll(&head->draw_queue, &cfile->draw_client, file, table);
	poll_wait(file, &head->clock.wait, table);
	vcrtc_clock_request_vblank(&head->clock);
	if (vcrtc_head_is_unplugged(head))
		return EPOLLHUP | EPOLLERR;
	if (vcrtc_clock_read(&head->clock).frame > atomic64_read(&cfile->frame))
		events |= EPOLLIN | EPOLLRDNORM;
	return events;
}

static int control_mmap(struct file *file, struct vm_area_struct *vma)
{
	struct vcrtc_control_file *cfile = file->private_data;

	if (vcrtc_head_is_unplugged(cfile->head))
		return -ENODEV;
	return vcrtc_memory_mmap(cfile->head, vma);
}

/* The misc core holds a lock that keeps the node registered while this runs. */
static int control_open(struct inode *inode, struct file *file)
{
	struct control_node *node = container_of(file->private_data, struct control_node, misc);
	struct vcrtc_control_file *cfile = kzalloc(sizeof(*cfile), GFP_KERNEL);

	if (!cfile)
		return -ENOMEM;
	cfile->head = vcrtc_head_get(node->head);
	cfile->identity = node->identity;
	cfile->file = file;
	/* Programs commit through read-only descriptors too, so the node's permissions decide. */
	cfile->may_write = file->f_mode & FMODE_WRITE || !file_permission(file, MAY_WRITE);
	atomic64_set(&cfile->frame, vcrtc_clock_read(&node->head->clock).frame);
	file->private_data = cfile;
	return nonseekable_open(inode, file);
}

static int control_release(struct inode *inode, struct file *file)
{
	struct vcrtc_control_file *cfile = file->private_data;

	vcrtc_flip_end_recording(cfile->head, cfile);
	vcrtc_draw_queue_leave(&cfile->head->draw_queue, &cfile->draw_client);
	vcrtc_head_put(cfile->head);
	kfree(cfile);
	return 0;
}

static const struct file_operations control_fops = {
	.owner = THIS_MODULE,
	.open = control_open,
	.release = control_release,
	.unlocked_ioctl = control_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.poll = control_poll,
	.mmap = control_mmap,
};

static void control_unregister(void *misc)
{
	misc_deregister(misc);
}

int vcrtc_control_register(struct device *dev, struct vcrtc_head *head,
			   const struct vcrtc_info *identity)
{
	struct control_node *node = devm_kzalloc(dev, sizeof(*node), GFP_KERNEL);

	if (!node)
		return -ENOMEM;
	node->head = head;
	node->identity = *identity;
	snprintf(node->name, sizeof(node->name), "vcrtc%u", head->index);
	node->misc = (struct miscdevice){
		.minor = MISC_DYNAMIC_MINOR,
		.name = node->name,
		.fops = &control_fops,
		.parent = dev,
		.mode = 0600,		/* whoever can open it can read the screen */
	};
	return misc_register(&node->misc) ?:
	       devm_add_action_or_reset(dev, control_unregister, &node->misc);
}
