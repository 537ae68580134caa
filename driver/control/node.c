// SPDX-License-Identifier: GPL-2.0-only
/*
 * The control node's file operations. They touch only what lives as long as the
 * DRM device, so removal need not wait for them: it only has to wake them.
 */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include <drm/drm_file.h>

#include "compat.h"
#include "control/control.h"
#include "kms/kms.h"

static int vcrtc_ioctl_info(struct vcrtc_client *client, void *data)
{
	struct vcrtc_device *vcrtc = client->vcrtc;
	struct vcrtc_info *info = data;
	struct vcrtc_plan *plan;
	bool master;

	plan = vcrtc_latch_plan(vcrtc, &master);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	*info = (struct vcrtc_info){
		.api_version = VCRTC_API_VERSION,
		.index = vcrtc->index,
		.card = vcrtc->drm.primary->index,
		.fb = vcrtc_kms_fb_index(vcrtc),
		.serial = vcrtc->serial,
		.status = master ? VCRTC_STATUS_MASTER : 0,
		.memory_size = vcrtc->config.memory_size,
		.frame = vcrtc_clock_read(vcrtc).frame,
		.compositions = atomic64_read(&vcrtc->scan.compositions),
		.timing = plan->layout.timing,
		.black_windows = plan->black_screens & GENMASK(VCRTC_WINDOWS, 1),
		.black_planes = plan->black_screens >> VCRTC_SCREEN_OVERLAY,
	};
	memcpy(info->black_blocks, plan->black_blocks, sizeof(info->black_blocks));
	vcrtc_plan_put(plan);
	return 0;
}

static int vcrtc_ioctl_vblank(struct vcrtc_client *client, void *data)
{
	struct vcrtc_device *vcrtc = client->vcrtc;
	struct vcrtc_vblank *vblank = data;
	struct vcrtc_tick tick;
	int ret;

	if (vblank->flags || vblank->reserved)
		return -EINVAL;
	ret = wait_event_interruptible(vcrtc->clock.wait,
				       vcrtc_clock_read(vcrtc).frame >= vblank->frame ||
				       drm_dev_is_unplugged(&vcrtc->drm));
	if (ret)
		return ret;
	if (drm_dev_is_unplugged(&vcrtc->drm))
		return -ENODEV;

	tick = vcrtc_clock_read(vcrtc);
	atomic64_set(&client->frame, tick.frame);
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
	int (*run)(struct vcrtc_client *client, void *data);
} ioctls[] = {
	{ VCRTC_IOCTL_INFO, vcrtc_ioctl_info },
	{ VCRTC_IOCTL_COMMIT, vcrtc_ioctl_commit },
	{ VCRTC_IOCTL_READ, vcrtc_ioctl_read },
	{ VCRTC_IOCTL_VBLANK, vcrtc_ioctl_vblank },
	{ VCRTC_IOCTL_CAPTURE, vcrtc_ioctl_capture },
	{ VCRTC_IOCTL_DRAW, vcrtc_ioctl_draw },
	{ VCRTC_IOCTL_DRAW_WAIT, vcrtc_ioctl_draw_wait },
	{ VCRTC_IOCTL_STATS, vcrtc_ioctl_stats },
};

/* The size in @number is the caller's, which may be older or newer than ours. */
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
	struct vcrtc_client *client = file->private_data;
	bool results = _IOC_DIR(number) & _IOC_READ;
	void __user *user = (void __user *)address;
	union ioctl_argument argument;
	size_t size;
	int ret;

	if (!entry)
		return -ENOTTY;
	if (drm_dev_is_unplugged(&client->vcrtc->drm))
		return -ENODEV;

	size = min_t(size_t, _IOC_SIZE(entry->number), sizeof(argument));
	memset(&argument, 0, sizeof(argument));
	if (_IOC_DIR(number) & _IOC_WRITE) {
		ret = copy_struct_from_user(&argument, size, user, _IOC_SIZE(number));
		/* Find out that the results cannot be stored before anything has changed. */
		if (!ret && results)
			ret = copy_result(user, _IOC_SIZE(number), &argument, size);
		if (ret)
			return ret;
	}

	ret = entry->run(client, &argument);
	if (results && (!ret || ret == -ENOSPC))
		return copy_result(user, _IOC_SIZE(number), &argument, size) ?: ret;
	return ret;
}

static __poll_t control_poll(struct file *file, poll_table *table)
{
	struct vcrtc_client *client = file->private_data;
	struct vcrtc_device *vcrtc = client->vcrtc;
	__poll_t events = vcrtc_queue_poll(&vcrtc->queue, &client->drawer, file, table);

	poll_wait(file, &vcrtc->clock.wait, table);
	if (drm_dev_is_unplugged(&vcrtc->drm))
		return EPOLLHUP | EPOLLERR;
	if (vcrtc_clock_read(vcrtc).frame > atomic64_read(&client->frame))
		events |= EPOLLIN | EPOLLRDNORM;
	return events;
}

static int control_mmap(struct file *file, struct vm_area_struct *vma)
{
	struct vcrtc_client *client = file->private_data;
	int ret;

	if (drm_dev_is_unplugged(&client->vcrtc->drm))
		return -ENODEV;
	ret = remap_vmalloc_range(vma, client->vcrtc->memory, vma->vm_pgoff);
	if (!ret)
		vcrtc_damage_mapping(client->vcrtc, vma);
	return ret;
}

/* The misc core's lock keeps the device from going while this runs. */
static int control_open(struct inode *inode, struct file *file)
{
	struct vcrtc_device *vcrtc = container_of(file->private_data, struct vcrtc_device, control);
	struct vcrtc_client *client = kzalloc(sizeof(*client), GFP_KERNEL);

	if (!client)
		return -ENOMEM;
	drm_dev_get(&vcrtc->drm);
	client->vcrtc = vcrtc;
	client->file = file;
	atomic64_set(&client->frame, vcrtc_clock_read(vcrtc).frame);
	file->private_data = client;
	return nonseekable_open(inode, file);
}

static int control_release(struct inode *inode, struct file *file)
{
	struct vcrtc_client *client = file->private_data;

	vcrtc_queue_leave(&client->vcrtc->queue, &client->drawer);
	drm_dev_put(&client->vcrtc->drm);
	kfree(client);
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

static void control_unregister(void *control)
{
	misc_deregister(control);
}

int vcrtc_control_register(struct vcrtc_device *vcrtc)
{
	snprintf(vcrtc->control_name, sizeof(vcrtc->control_name), "vcrtc%u", vcrtc->index);
	vcrtc->control = (struct miscdevice){
		.minor = MISC_DYNAMIC_MINOR,
		.name = vcrtc->control_name,
		.fops = &control_fops,
		.parent = vcrtc->drm.dev,
		.mode = 0600,		/* it reads the screen */
	};
	return misc_register(&vcrtc->control) ?:
	       devm_add_action_or_reset(vcrtc->drm.dev, control_unregister, &vcrtc->control);
}
