// SPDX-License-Identifier: GPL-2.0-only
/* The capture ioctl. The scan work composes straight into the caller's pages. */
#include <linux/bitmap.h>
#include <linux/completion.h>
#include <linux/highmem.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "control/ioctls.h"
#include "head/render.h"

/* Twice the largest picture. A buffer whose rows lie farther apart is not pinned. */
#define MAX_PINNED	SZ_512M

/* The caller's, but the scan work's from the request until @done. */
struct capture {
	struct vcrtc_request request;
	struct completion done;
	struct vcrtc_head *head;
	struct vcrtc_capture *args;
	int result;

	/* The caller's buffer, or with no @pages a stand-in, for @width x @height. */
	u32 width, height;
	struct page **pages;
	unsigned int page_count;
	void *mapping;
	u32 *pixels;
	size_t pitch;

	bool few_rows;		/* are expected, so the stand-in is made once they are known */
	DECLARE_BITMAP(rows, VCRTC_MAX_SIZE);	/* those that are written */
};

static size_t user_pitch(const struct capture *capture)
{
	return capture->args->pitch ?: capture->width * sizeof(u32);
}

static u64 user_extent(const struct capture *capture)
{
	return (u64)(capture->height - 1) * user_pitch(capture) + capture->width * sizeof(u32);
}

static void unmap_buffer(struct capture *capture)
{
	if (capture->pages) {
		flush_kernel_vmap_range(capture->pixels, user_extent(capture));
		vunmap(capture->mapping);
		unpin_user_pages_dirty_lock(capture->pages, capture->page_count, true);
		kvfree(capture->pages);
		capture->pages = NULL;
	} else {
		kvfree(capture->mapping);
	}
}

static bool pin_buffer(struct capture *capture)
{
	unsigned long address = (unsigned long)u64_to_user_ptr(capture->args->pixels);
	int count = DIV_ROUND_UP(offset_in_page(address) + (size_t)user_extent(capture), PAGE_SIZE);
	struct page **pages = kvmalloc_array(count, sizeof(*pages), GFP_KERNEL_ACCOUNT);
	int pinned;

	if (!pages)
		return false;
	pinned = pin_user_pages_fast(address & PAGE_MASK, count, FOLL_WRITE, pages);
	capture->mapping = pinned == count ? vmap(pages, count, VM_MAP, PAGE_KERNEL) : NULL;
	if (!capture->mapping) {
		unpin_user_pages(pages, max(pinned, 0));
		kvfree(pages);
		return false;
	}
	capture->pages = pages;
	capture->page_count = count;
	capture->pixels = capture->mapping + offset_in_page(address);
	capture->pitch = user_pitch(capture);
	return true;
}

/* For rows @y0 to @y1. */
static int make_stand_in(struct capture *capture, u32 y0, u32 y1)
{
	capture->pitch = capture->width * sizeof(u32);
	capture->mapping = kvmalloc_array(y1 - y0, capture->pitch,
					  GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	capture->pixels = capture->mapping - y0 * capture->pitch;
	return capture->mapping ? 0 : -ENOMEM;
}

/* Some memory cannot be pinned, such as another card's buffer, and gets a copy instead. */
static int map_buffer(struct capture *capture)
{
	if (user_pitch(capture) < capture->width * sizeof(u32) ||
	    user_extent(capture) > capture->args->size)
		return -ENOSPC;
	capture->mapping = NULL;
	if (capture->few_rows || (user_extent(capture) <= MAX_PINNED && pin_buffer(capture)))
		return 0;
	return make_stand_in(capture, 0, capture->height);
}

static int copy_out(const struct capture *capture)
{
	const struct vcrtc_capture *args = capture->args;
	u8 changed[VCRTC_MAX_SIZE / 8 / 8];
	unsigned int y, i;

	for_each_set_bit(y, capture->rows, capture->pages ? 0 : capture->height) {
		if (copy_to_user(u64_to_user_ptr(args->pixels + (u64)y * user_pitch(capture)),
				 (void *)capture->pixels + y * capture->pitch, capture->pitch))
			return -EFAULT;
		cond_resched();
	}
	for (y = 0; args->changed && y < VCRTC_MAX_SIZE; y += 8 * sizeof(changed)) {
		for (i = 0; i < sizeof(changed); i++)
			changed[i] = bitmap_get_value8(capture->rows, y + 8 * i);
		if (copy_to_user(u64_to_user_ptr(args->changed + y / 8), changed, sizeof(changed)))
			return -EFAULT;
	}
	return 0;
}

static int compose(struct capture *capture, const struct vcrtc_frame *frame, struct vcrtc_tick tick)
{
	const struct vcrtc_timing *timing = &frame->plan->layout.timing;
	struct vcrtc_capture *args = capture->args;

	args->width = timing->hbw;
	args->height = timing->vbw;
	if (args->width != capture->width || args->height != capture->height)
		return -EAGAIN;

	args->frame = tick.frame;
	args->time_ns = tick.time;
	args->picture = vcrtc_damage_rows(capture->head, frame, args->picture, capture->rows);
	if (bitmap_empty(capture->rows, capture->height))
		return 0;
	if (capture->few_rows &&
	    make_stand_in(capture, find_first_bit(capture->rows, capture->height),
			  find_last_bit(capture->rows, capture->height) + 1))
		return -ENOMEM;
	return vcrtc_render_to(capture->head, frame, capture->pixels, capture->pitch,
			       capture->rows);
}

static void serve(struct vcrtc_request *request, const struct vcrtc_frame *frame,
		  struct vcrtc_tick tick)
{
	struct capture *capture = container_of(request, struct capture, request);

	capture->result = IS_ERR(frame) ? PTR_ERR(frame) : compose(capture, frame, tick);
	complete(&capture->done);
}

/* -EAGAIN if the frame has another size than the one in the arguments, which it updates. */
static int capture_once(struct capture *capture)
{
	int ret;

	capture->width = capture->args->width;
	capture->height = capture->args->height;
	ret = map_buffer(capture);
	if (ret)
		return ret;

	init_completion(&capture->done);
	vcrtc_scan_request(capture->head, &capture->request);
	if (wait_for_completion_interruptible(&capture->done)) {
		if (vcrtc_scan_cancel(capture->head, &capture->request))
			capture->result = -ERESTARTSYS;
		else
			wait_for_completion(&capture->done);
	}
	ret = capture->result ?: copy_out(capture);
	unmap_buffer(capture);
	return ret;
}

/* Copying so few costs less than pinning the whole buffer, and the next frame is often alike. */
static bool has_few_rows(const struct capture *capture)
{
	u32 first = find_first_bit(capture->rows, capture->height);

	return first == capture->height ||
	       find_last_bit(capture->rows, capture->height) - first < capture->height / 8;
}

int vcrtc_ioctl_capture(struct vcrtc_control_file *cfile, void *data)
{
	struct vcrtc_capture *args = data;
	struct capture *capture;
	struct vcrtc_plan *plan;
	int ret;

	if (args->flags || (args->pitch | args->pixels) & (sizeof(u32) - 1))
		return -EINVAL;
	plan = vcrtc_head_get_plan(cfile->head, NULL);
	if (IS_ERR(plan))
		return PTR_ERR(plan);
	args->width = plan->layout.timing.hbw;
	args->height = plan->layout.timing.vbw;
	vcrtc_plan_put(plan);

	capture = kzalloc(sizeof(*capture), GFP_KERNEL);
	if (!capture)
		return -ENOMEM;
	capture->head = cfile->head;
	capture->args = args;
	capture->request.serve = serve;
	capture->few_rows = args->picture && args->picture == atomic64_read(&cfile->quiet_token);
	do {
		ret = capture_once(capture);
	} while (ret == -EAGAIN);
	if (!ret && has_few_rows(capture))
		atomic64_set(&cfile->quiet_token, args->picture);
	kfree(capture);
	return ret;
}
